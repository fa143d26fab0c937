//! The survey of any relation.
//!
//! All that can be seen of a relation lies on the zeros of its tested values, its *sheets*. A solid is capped by
//! joining the clip to its condition, so a cap is one more sheet. On most boxes the shortened condition is one
//! test, whose sheet becomes a cube as a polynomial's does (`boxes`). Where tests meet, or a value has no model,
//! the host follows each ray itself (`trace`). So edges are as sharp as the rays are fine.

mod boxes;
mod sides;
mod trace;
mod value;

use std::sync::atomic::{AtomicBool, Ordering};

use super::camera::Frame;
use super::survey::survey_columns;
use crate::control::{Control, Stoppable};
use crate::descent::{General, Node, Subject};
use crate::expression::{Aim, Binary, Condition, Step, Tape, Test, Unary, Verdict};
use crate::grid::{Cell, Region};
use crate::input::Relation;
use crate::kernel::picture::{COLUMN_LEVEL, COLUMN_SIDE, Paint, Scene};
use crate::number::exp2;
use crate::surface::Rest;
use boxes::Surveyor;
use sides::Equation;

/// A model may misplace its sheet by about this share of a ray.
const RADIUS_PER_RAY: f64 = exp2(-14);

/// Returns whether nothing had to be left out.
pub fn add_rest(
    scene: &mut Scene,
    rest: &Rest,
    frame: &Frame,
    paint: Paint,
    control: &Control,
) -> Stoppable<bool> {
    // Each equation has its own two sides, so it is surveyed by itself.
    let alternatives = rest.condition.alternatives().iter().cloned();
    let (mut parts, solids): (Vec<_>, Vec<_>) = alternatives.partition(Condition::is_curve);
    parts.extend((!solids.is_empty()).then_some(Condition::Any(solids)));
    let mut is_complete = true;
    for part in &parts {
        is_complete &= add_part(scene, &rest.relation, part, frame, paint, control)?;
    }
    Ok(is_complete)
}

fn add_part(
    scene: &mut Scene,
    relation: &Relation,
    part: &Condition,
    frame: &Frame,
    paint: Paint,
    control: &Control,
) -> Stoppable<bool> {
    let (tape, region) = (turned(relation, part, frame, control), Region::of_size(frame.size));
    let subject =
        General::new(tape, &frame.lattice, region, 1, control).with_radius_per_cell(RADIUS_PER_RAY);
    let equation = Equation::of(relation, part, frame);
    let across = scene.columns_across();
    let corner = |index: usize| [index % across, index / across].map(|k| k as u32 * COLUMN_SIDE);
    let corners = Vec::from_iter((0..scene.columns.len()).map(corner));
    let level = region.root().level.map(|level| level.min(COLUMN_LEVEL));
    let is_complete = AtomicBool::new(true);
    survey_columns(scene, &subject.descent(), frame, paint, corners, |survey, [x, y]| {
        let mut surveyor = Surveyor::new(equation.as_ref());
        // Each block starts from the whole condition, so that no hidden one is ever modelled.
        for front in (0..frame.size[2]).step_by(COLUMN_SIDE as usize) {
            let cell = Cell { corner: [x, y, front], level };
            if survey.is_wanted(cell) {
                let block = Node { cell, state: subject.root(cell) };
                survey.visit(vec![block], &mut |survey, node| surveyor.look(survey, node))?;
            }
        }
        is_complete.fetch_and(surveyor.is_complete, Ordering::Relaxed);
        Ok(())
    })?;
    Ok(is_complete.into_inner())
}

/// The rewritten condition in the camera's coordinates, with caps if it may need them.
fn turned(relation: &Relation, part: &Condition, frame: &Frame, control: &Control) -> Tape {
    let (mut graph, written) = relation.graph(part);
    // Rewriting knows more of x than of a sum that stands for it, so it comes first.
    let smooth = graph.rewritten(written, Aim::Smooth, control);
    let mut condition = frame.turned_step(&mut graph, smooth);
    if may_be_solid(&graph.tape(smooth)) {
        let caps = frame.within_caps(&mut graph);
        condition = graph.all([condition, caps]);
    }
    graph.tape(condition)
}

/// With steps or kinks, even an equation may fill space, as floor(x) = 0 does.
fn may_be_solid(tape: &Tape) -> bool {
    let is_kink = |step: &Step| {
        matches!(step, Step::Unary(Unary::Abs, _) | Step::Binary(Binary::Min | Binary::Max, ..))
    };
    let off_sheets = |test, _| if test == Test::Zero { Verdict::Nowhere } else { Verdict::Unknown };
    tape.verdict(off_sheets) != Verdict::Nowhere
        || (0..tape.len()).any(|id| tape.jumps_at(id) || is_kink(&tape[id]))
}
