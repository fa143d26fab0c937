//! From a relation to the conditions that are meshed: one for its solid, and two for each of its sheets.

use std::ops::Bound::{Excluded, Included, Unbounded};

use rug::Rational;

use super::field::SHELL_DISTANCE;
use crate::expression::{Atom, Binary, Condition, Graph, Id, Step, Tape, Test, Unary};
use crate::grid::Cuboid;
use crate::input::Relation;
use crate::surface::Clip;

/// The zeros of one value, where a condition holds.
pub struct Sheet {
    /// That the value is negative.
    pub below: Tape,
    pub kept: Tape,
}

/// What a mesh is cut to.
#[derive(Clone, Copy)]
pub struct Bounds<'a> {
    pub window: &'a Cuboid,
    pub clip: Clip,
}

impl Bounds<'_> {
    /// The inside of the clip. For a box that is everything, since the grid ends there.
    fn add_clip(self, graph: &mut Graph) -> Id {
        if self.clip == Clip::Box {
            return graph.truth(true);
        }
        let ([low, high], mut sum) = (&self.window.corners, graph.number(-1));
        for axis in 0..3 {
            let variable = graph.variable(axis);
            let offset = graph.minus_number(variable, Rational::from(&low[axis] + &high[axis]) / 2);
            let scaled = graph.times_number(offset, 2 / Rational::from(&high[axis] - &low[axis]));
            let square = graph.times(scaled, scaled);
            sum = graph.plus(sum, square);
        }
        graph.test(Test::Negative, sum)
    }

    /// `condition`, strictly inside the window and the clip.
    fn capped(self, graph: &mut Graph, condition: Id) -> Tape {
        let mut parts = vec![condition, self.add_clip(graph)];
        for (corner, test) in self.window.corners.iter().zip([Test::Positive, Test::Negative]) {
            // A ball is inside the window already.
            for (axis, side) in corner.iter().enumerate().filter(|_| self.clip == Clip::Box) {
                let variable = graph.variable(axis);
                let offset = graph.minus_number(variable, side);
                parts.push(graph.test(test, offset));
            }
        }
        let root = graph.all(parts);
        graph.tape(root)
    }

    pub fn clip(self) -> Tape {
        let mut graph = Graph::default();
        let root = self.add_clip(&mut graph);
        graph.tape(root)
    }

    pub fn shell(self) -> Tape {
        let mut graph = Graph::default();
        let distance = graph.variable(SHELL_DISTANCE);
        let inside = graph.test(Test::Negative, distance);
        self.capped(&mut graph, inside)
    }

    /// The part of `condition` that has volume, if there can be any. It is closed if it `has_caps`.
    pub fn solid(self, relation: &Relation, condition: &Condition, has_caps: bool) -> Option<Tape> {
        (!condition.is_curve()).then(|| {
            let (mut graph, root) = relation.graph(&on_zeros_of(None, condition));
            if has_caps { self.capped(&mut graph, root) } else { graph.tape(root) }
        })
    }

    /// One for each equation in `condition`, unless it counts only together with another.
    pub fn sheets(self, relation: &Relation, condition: &Condition) -> impl Iterator<Item = Sheet> {
        let sheet = move |alternative: &Condition, value: usize| {
            let (mut graph, root) = relation.graph(&on_zeros_of(Some(value), alternative));
            let clip = self.add_clip(&mut graph);
            let kept = graph.all([root, clip]);
            let below = || below_zero(relation, value);
            (graph.as_truth(kept) != Some(false))
                .then(|| Sheet { below: below(), kept: graph.tape(kept) })
        };
        condition.alternatives().iter().flat_map(move |alternative| {
            let equations = alternative.atoms().into_iter().filter(|atom| atom.test == Test::Zero);
            equations.filter_map(move |atom| sheet(alternative, atom.value))
        })
    }
}

/// What `condition` comes to where the `chosen` equation holds, and no other does.
fn on_zeros_of(chosen: Option<usize>, condition: &Condition) -> Condition {
    let each = |parts: &[Condition]| parts.iter().map(|part| on_zeros_of(chosen, part)).collect();
    stacker::maybe_grow(32 << 10, 1 << 20, || match *condition {
        Condition::Atom(Atom { test: Test::Zero, value }) if Some(value) == chosen => {
            Condition::Atom(Atom { test: Test::Defined, value })
        }
        Condition::Atom(Atom { test: Test::Zero, .. }) => Condition::Any(Vec::new()),
        Condition::Atom(atom) => Condition::Atom(atom),
        Condition::All(ref parts) => Condition::All(each(parts)),
        Condition::Any(ref parts) => Condition::Any(each(parts)),
    })
}

/// That a value with the same zeros is negative. It goes on past the edges of its domain, so that the sheet
/// reaches them and is cut cleanly there.
fn below_zero(relation: &Relation, value: usize) -> Tape {
    let (written, mut root) = relation.value_graph(value);
    while let Step::Unary(Unary::Abs | Unary::Power(_), inner) = written[root] {
        root = inner;
    }
    let (mut graph, mut new) = (Graph::default(), Vec::<Id>::new());
    for step in written.tape(root).steps() {
        new.push(match step.renumbered(|old| new[old]) {
            Step::Unary(function, a) => continued(&mut graph, function, a),
            step => graph.make(step),
        });
    }
    let root = graph.test(Test::Negative, new[new.len() - 1]);
    graph.tape(root)
}

/// `function` of `argument`, with a value outside its domain too. Where it ends at a point, as a square root
/// does, it is reflected in that point, so that the sheet goes straight on.
fn continued(graph: &mut Graph, function: Unary, argument: Id) -> Id {
    let nearest = clamped(graph, function, argument);
    let value = graph.unary(function, nearest);
    if !function.facts().domain.iter().any(|end| matches!(end, Included(_))) {
        return value;
    }
    let [twice_nearest, twice_value] = [nearest, value].map(|id| graph.times_number(id, 2));
    let reflected = graph.minus(twice_nearest, argument);
    let at_reflected = graph.unary(function, reflected);
    graph.minus(twice_value, at_reflected)
}

/// `argument`, kept within the domain of `function`.
fn clamped(graph: &mut Graph, function: Unary, mut argument: Id) -> Id {
    let ends = function.facts().domain.into_iter().zip([(Binary::Max, 1), (Binary::Min, -1)]);
    for (end, (keep, inwards)) in ends {
        let limit = match end {
            Included(limit) => graph.number(limit),
            Excluded(0) => graph.number(Rational::from(inwards) >> 900u32),
            Excluded(limit) => graph.number((Rational::from(inwards) >> 48u32) + limit),
            Unbounded => continue,
        };
        argument = graph.binary(keep, argument, limit);
    }
    argument
}
