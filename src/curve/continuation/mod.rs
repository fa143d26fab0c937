//! Ordered polylines for any equation, by Gomes's predictor–corrector continuation.
//!
//! The certified drawing supplies a seed wherever the curve is proved to be, and it fences the walk in,
//! so no polyline enters a white pixel. Within the other pixels the path is numerical, and not proved.

mod atlas;
mod cover;
mod fence;
mod join;
mod region;
mod sampler;
mod seeds;
mod segment;
mod square;
mod walk;

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::job::Job;
use super::tiles;
use crate::algebra::square_free_factors;
use crate::control::Stoppable;
use crate::descent::{General, Goal};
use crate::expression::{Aim, Atom, Condition, Test};
use crate::grid::{Drawing, Pixel, Polyline};
use crate::input::Form;
use crate::model::Function;
use atlas::Atlas;
use cover::Cover;
use fence::Fence;
pub use region::{Beside, trace_region};
use sampler::{ACCURACY, Sampler};
use seeds::Seeds;
use segment::{Position, centre_of};
use walk::Walker;

/// A black pixel with no line this near its centre gets a dot.
const DOT_DISTANCE: f64 = 1.25;

/// The lines of a `condition` that is a curve, as far as they are in the pixels that `drawing` does not prove white.
pub fn trace_curve(
    job: &Job<'_>,
    condition: &Condition,
    drawing: &Drawing,
) -> Stoppable<Vec<Polyline>> {
    let parts = condition.alternatives();
    let is_equation =
        |part: &Condition| matches!(part, Condition::Atom(Atom { test: Test::Zero, .. }));
    let mut lines = Vec::new();
    if parts.len() == 1 || parts.iter().all(is_equation) {
        lines = Tracing::new(job, drawing, drawing).lines(&equated_values(condition))?;
    } else {
        // One part's pixels would let the walk on another's curve run past its end.
        for part in parts {
            let own = job.draw(part);
            lines.extend(Tracing::new(job, &own, &own).lines(&equated_values(part))?);
        }
    }
    job.control.check()?;
    Ok(lines.into_iter().map(|positions| Polyline::new(job.view, positions)).collect())
}

/// A dot for each black pixel of `drawing` that is near none of the `lines`, and not deep inside an area.
pub fn dots_beside(
    job: &Job<'_>,
    lines: &[Polyline],
    drawing: &Drawing,
) -> Stoppable<Vec<Polyline>> {
    let mut traced = Atlas::default();
    lines.iter().for_each(|line| traced.add_positions(line.positions()));
    let dots = Tracing::new(job, drawing, drawing).dots(&[traced])?;
    Ok(dots.lines().iter().map(|dot| Polyline::new(job.view, dot.clone())).collect())
}

/// Each solution of a curve is a zero of one of these, so its drawing serves for their zeros too.
fn equated_values(condition: &Condition) -> Vec<usize> {
    let equations = condition.atoms().into_iter().filter(|atom| atom.test == Test::Zero);
    Vec::from_iter(BTreeSet::from_iter(equations.map(|atom| atom.value)))
}

/// One function whose zeros are followed.
enum Followed {
    Polynomial(Box<Function<2>>),
    /// A value of the relation.
    General(usize),
}

/// Following zeros within the solutions of a condition, given a drawing of each.
struct Tracing<'a> {
    job: &'a Job<'a>,
    zeros: &'a Drawing,
    solutions: &'a Drawing,
    seeds: Seeds,
}

impl<'a> Tracing<'a> {
    fn new(job: &'a Job<'a>, zeros: &'a Drawing, solutions: &'a Drawing) -> Self {
        Self { job, zeros, solutions, seeds: Seeds::new(zeros, solutions) }
    }

    fn fence(&self) -> Fence<'a> {
        Fence::new([self.zeros, self.solutions])
    }

    /// The lines on which one of these values of the relation vanishes.
    fn lines(&self, values: &[usize]) -> Stoppable<Vec<Vec<Position>>> {
        let follow = |function: &Followed| self.follow(function);
        let traced: Vec<Atlas> =
            self.functions(values)?.par_iter().map(follow).collect::<Stoppable<_>>()?;
        let (mut lines, mut fence) = (Vec::new(), self.fence());
        for atlas in &traced {
            lines.extend(join::joined(atlas.lines(), |from, to| fence.may_pass(from, to)));
        }
        lines.extend_from_slice(self.dots(&traced)?.lines());
        Ok(lines)
    }

    /// A polynomial is followed by its square-free factors, so that each has a sign change.
    fn functions(&self, values: &[usize]) -> Stoppable<Vec<Followed>> {
        let mut functions = Vec::new();
        for &value in values {
            match self.job.relation.form(value) {
                Form::Polynomial(factored) => {
                    for (written, _) in &factored.factors {
                        for (factor, _) in
                            square_free_factors(written.clone().narrowed(), self.job.control)?
                        {
                            functions.push(Followed::Polynomial(Box::new(Function::new(factor))));
                        }
                    }
                }
                Form::Real(real) => functions
                    .push(Followed::Polynomial(Box::new(Function::real(real.clone(), false)))),
                Form::General => functions.push(Followed::General(value)),
            }
        }
        Ok(functions)
    }

    fn follow(&self, function: &Followed) -> Stoppable<Atlas> {
        let job = self.job;
        match function {
            Followed::Polynomial(function) => {
                let subject = tiles::subject(job, function, Goal::Zero);
                let cover = Cover::new(&subject.over(job.whole()), &self.seeds, |local| {
                    Some(&local.model)
                })?;
                self.walk_all(&cover, Sampler::of_polynomial(job, &cover, function))
            }
            Followed::General(value) => {
                let equation = Condition::Atom(Atom { test: Test::Zero, value: *value });
                let (mut graph, written) = job.relation.graph(&equation);
                let smooth = graph.rewritten(written, Aim::Smooth, job.control);
                let (lattice, tape) = (job.view.lattice(), graph.tape(smooth));
                let subject = General::new(tape, lattice, job.whole(), job.effort, job.control)
                    .with_radius_per_cell(ACCURACY / 2.0);
                let cover =
                    Cover::new(&subject.descent(), &self.seeds, |state| state.equation_model())?;
                let (graph, root) = job.relation.value_graph(*value);
                self.walk_all(&cover, Sampler::of_tape(job, &cover, graph.tape(root)))
            }
        }
    }

    /// Tries each seed in turn, on one thread, so that which of them starts a branch is the same on every run.
    fn walk_all(&self, cover: &Cover, sampler: Sampler<'_>) -> Stoppable<Atlas> {
        let control = self.job.control;
        let mut walker = Walker::new(sampler, self.fence(), control);
        let phase = control.phase("tracing", cover.boxes().len());
        for part in cover.boxes() {
            control.check()?;
            let (index, seeds) = (part.square(), self.seeds.in_box(part.cell));
            let mut exhausted = walker.traced.exhausted(index);
            for pixel in index.pixels(square::without(seeds, exhausted)) {
                if !square::has(&exhausted, pixel) && walker.follow_from(centre_of(pixel))? {
                    exhausted = walker.traced.exhausted(index);
                }
            }
            phase.advance(1);
        }
        Ok(walker.traced)
    }

    /// What the corrector could not reach is still shown, where the pixel holds a zero and a solution.
    fn dots(&self, traced: &[Atlas]) -> Stoppable<Atlas> {
        let is_proved = |&[column, row]: &[u32; 2]| {
            [self.zeros, self.solutions]
                .iter()
                .all(|drawing| drawing.pixel(column, row) == Some(Pixel::Black))
        };
        let mut dots = Atlas::default();
        for (index, &seeds) in self.seeds.squares() {
            self.job.control.check()?;
            let missed =
                traced.iter().map(|atlas| atlas.crossed(index)).fold(seeds, square::without);
            for centre in index.pixels(missed).filter(is_proved).map(centre_of) {
                if !traced.iter().chain([&dots]).any(|atlas| atlas.is_within(centre, DOT_DISTANCE))
                {
                    dots.add_positions(&[centre]);
                }
            }
        }
        Ok(dots)
    }
}
