//! The curves on which a region's boundary can lie: where a tested value vanishes, a domain ends, or a function jumps.

use std::collections::{BTreeSet, HashSet};

use crate::control::Stoppable;
use crate::curve::continuation::segment::{Position, are_within, pixel_of};
use crate::curve::continuation::{Tracing, equated_values};
use crate::curve::job::Job;
use crate::expression::{Atom, Binary, Condition, Graph, Id, Step, Test, Unary};
use crate::grid::{Drawing, Pixel};
use crate::input::Form;

#[derive(Default)]
pub struct Candidates {
    pub lines: Vec<Vec<Position>>,
    /// Zeros that are alone, and at most a pixel across.
    pub points: Vec<Position>,
}

impl Candidates {
    /// As far as they are in pixels that `solutions` does not prove white.
    pub fn new(job: &Job<'_>, solutions: &Drawing) -> Stoppable<Self> {
        let (relation, mut candidates) = (job.relation, Self::default());
        let (mut seen, mut general) = (HashSet::new(), Vec::new());
        for Atom { test, value } in relation.condition().atoms() {
            let equation = Condition::Atom(Atom { test: Test::Zero, value });
            let (graph, root) = relation.graph(&equation);
            if test != Test::Defined && graph.varies(root) && seen.insert(graph.tape(root)) {
                candidates.add_zeros(job, &equation, solutions)?;
            }
            if matches!(relation.form(value), Form::General) {
                general.push(Condition::Atom(Atom { test: Test::Defined, value }));
            }
        }
        let (mut graph, _) = relation.graph(&Condition::Any(general));
        for value in values_at_breaks(&mut graph) {
            let equation = graph.test(Test::Zero, value);
            if graph.varies(equation)
                && seen.insert(graph.tape(equation))
                && let Some(breaks) = relation.with_condition(&mut graph, equation, job.control)
            {
                let job = Job { relation: &breaks, ..*job };
                candidates.add_zeros(&job, breaks.condition(), solutions)?;
            }
        }
        Ok(candidates)
    }

    fn add_zeros(
        &mut self,
        job: &Job<'_>,
        equation: &Condition,
        solutions: &Drawing,
    ) -> Stoppable<()> {
        job.control.check()?;
        // The drawing of a region does not show where in it a value vanishes.
        let zeros = job.draw(equation);
        for mut line in Tracing::new(job, &zeros, solutions).lines(&equated_values(equation))? {
            line.dedup();
            let is_speck = line.iter().all(|&position| are_within(position, line[0], 1.0));
            if is_speck && is_alone(&zeros, line[0]) {
                self.points.push(line[0]);
            } else if line.len() > 1 {
                self.lines.push(line);
            }
        }
        Ok(())
    }
}

/// Values that vanish wherever a function in the graph has an end of its domain, a pole or a jump. All the graph's
/// tests are guards.
fn values_at_breaks(graph: &mut Graph) -> BTreeSet<Id> {
    let mut values = BTreeSet::new();
    for id in 0..graph.len() {
        match graph[id] {
            Step::Test(_, value) if is_fractional_part(graph, value) => {}
            Step::Test(_, value)
            | Step::Unary(Unary::Sign, value)
            | Step::Binary(Binary::Atan2, value, _) => {
                values.insert(value);
            }
            Step::Unary(Unary::Floor | Unary::Ceil, argument) => {
                let pi = graph.make(Step::Pi);
                let angle = graph.times(pi, argument);
                values.insert(graph.unary(Unary::Sin, angle));
            }
            _ => {}
        }
    }
    values
}

/// Its zeros are the jumps of its floor, which are easier to follow.
fn is_fractional_part(graph: &Graph, value: Id) -> bool {
    matches!(graph[value], Step::Binary(Binary::Subtract, a, b) if graph[b] == Step::Unary(Unary::Floor, a))
}

/// Whether white pixels enclose the position, three pixels away.
fn is_alone(zeros: &Drawing, position: Position) -> bool {
    let [column, row] = pixel_of(position);
    let is_white = |[across, down]: [i32; 2]| {
        let pixel = zeros.pixel(column.wrapping_add_signed(across), row.wrapping_add_signed(down));
        pixel.is_none_or(|pixel| pixel == Pixel::White)
    };
    (-3..=3).flat_map(|k| [[k, -3], [k, 3], [-3, k], [3, k]]).all(is_white)
}
