//! The boundary of a region, and which parts of it belong to the region.
//!
//! Every curve that could bound it is traced (`candidates`). The condition is read on each and beside it (`probe`),
//! which cuts it into stretches (`roles`). Those that are no boundary are dropped, and the rest are put together
//! (`outline`). None of this is proved, so at the end the certified drawing adds what would otherwise not show.

mod candidates;
mod outline;
mod probe;
mod roles;
mod stretches;

use rayon::prelude::*;

use super::segment::{Position, are_within, moved};
use crate::control::Stoppable;
use crate::curve::job::Job;
use crate::expression::Tape;
use crate::grid::{Drawing, Polyline};
use candidates::Candidates;
use outline::Outline;
use probe::{Probe, holds};
use roles::Line;
use stretches::Role;

/// A zero that is alone lies within this of where it was traced, in pixels.
const POINT_REACH: f64 = 0.75;

/// The parts of a set that its condition on x and y leaves out, since they have parameters.
#[derive(Default)]
pub struct Beside {
    pub curves: Vec<Vec<Position>>,
    /// A point that may be a solution.
    pub point: Option<Position>,
    /// There are parts that only the drawing shows.
    pub has_more: bool,
}

/// The boundary of the set that `drawing` shows: the solutions of the job's relation, and what is `beside` them.
pub fn trace_region(job: &Job<'_>, drawing: &Drawing, beside: Beside) -> Stoppable<Vec<Polyline>> {
    let (graph, root) = job.relation.graph(job.relation.condition());
    let (condition, probe) = (graph.tape(root), Probe::new(job));
    let candidates = Candidates::new(job, drawing)?;
    let mut curves = beside.curves;
    curves.iter_mut().for_each(Vec::dedup);
    curves.retain(|curve| curve.len() > 1);

    let mut points = Vec::new();
    for &position in &candidates.points {
        points.push((role_of_point(&probe, &condition, position)?, position));
    }
    let line = |positions, is_member| Line { probe: &probe, positions, is_member };
    let mut lines = Vec::from_iter(candidates.lines.iter().map(|positions| line(positions, false)));
    lines.extend(curves.iter().map(|positions| line(positions, true)));
    let cut = |line: &Line<'_>| Ok(line.stretches(&condition)?.lines_and_points());
    let mut stretches = Vec::new();
    for (own_stretches, own_points) in lines.par_iter().map(cut).collect::<Stoppable<Vec<_>>>()? {
        stretches.extend(own_stretches);
        points.extend(own_points);
    }
    if let Some(solution) = beside.point {
        points.retain(|&(role, at)| role != Role::Excluded || !are_within(at, solution, 1.5));
    }

    let mut outline = Outline::new(drawing, beside.has_more, job.control);
    outline.add_boundaries(&stretches)?;
    outline.add_points(&points);
    outline.add_slivers(&stretches)?;
    outline.add_thin_pixels()?;
    job.control.check()?;
    Ok(outline.into_polylines())
}

/// Of a zero that is alone.
fn role_of_point(probe: &Probe<'_>, tape: &Tape, position: Position) -> Stoppable<Role> {
    let corners = [-POINT_REACH, POINT_REACH].map(|reach| moved(position, [1.0; 2], reach));
    let is_member = holds(tape, &probe.values_on(tape, corners)?);
    let mut around = Vec::new();
    // Off the axes and diagonals, along which other curves often run.
    for direction in [[0.8, 0.6], [-0.6, 0.8], [-0.8, -0.6], [0.6, -0.8]] {
        let near = moved(position, direction, 3.0 * POINT_REACH);
        around.push(holds(tape, &probe.values_on(tape, [near; 2])?));
    }
    Ok(Role::new(is_member, [around.contains(&true), !around.contains(&false)]))
}
