//! Passes that turn a test into a condition with the same solutions, and one that is easier to prove.
//!
//! Each pass keeps the test's truth wherever its value is defined. The guards beside the test (see
//! [`Step`]) keep the domain.

mod angles;
mod cancel;
mod clear;
mod isolate;
mod jumps;
mod kinks;
mod outer;
mod removable;
mod touching;

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

pub use jumps::{cases_of_a_step, split_at_jumps};

use super::graph::Sum;
use super::{Graph, Id, Step, Tape, Test};
use crate::control::Control;

/// What the condition is rewritten for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Aim {
    /// Logic over smooth values that change sign, for the models and the kernel.
    Smooth,
    /// Also no quotients, so that a model can span a pole. It is for boxes that have no 0/0.
    Whole,
    /// Also no roots or logarithms where they can be removed. That raises degrees and adds
    /// tests, so it is for single pixels.
    Cleared,
}

/// Gives a condition in place of the test, if it applies.
type Pass = fn(&mut Graph, &Question) -> Option<Id>;

/// The first that applies is taken, and its result is rewritten in turn.
const PASSES: [(Aim, Pass); 13] = [
    (Aim::Smooth, outer::outer_function),
    (Aim::Smooth, isolate::single_term),
    (Aim::Smooth, angles::side_of_a_ray),
    (Aim::Smooth, touching::terms_at_extremes),
    (Aim::Smooth, cancel::cancelling_terms),
    (Aim::Smooth, cancel::common_factor),
    (Aim::Smooth, cancel::repeated_factors),
    (Aim::Smooth, cancel::repeated_in_half_angles),
    (Aim::Smooth, kinks::cases_of_a_kink),
    (Aim::Whole, clear::denominators),
    (Aim::Cleared, clear::signs_of_factors),
    (Aim::Cleared, clear::outermost_root),
    (Aim::Cleared, clear::logarithm),
];

/// The passes that search a whole value leave one with more steps alone.
const MOST_SEARCHED: usize = 400;

/// A test, with the forms of its value that several passes need.
struct Question {
    test: Test,
    value: Id,
    linear: OnceCell<Option<Sum>>,
    expanded: OnceCell<Option<(Sum, Vec<Id>)>>,
}

impl Question {
    fn new(test: Test, value: Id) -> Self {
        Self { test, value, linear: OnceCell::new(), expanded: OnceCell::new() }
    }

    fn linear_terms(&self, graph: &Graph) -> Option<&Sum> {
        self.linear.get_or_init(|| graph.linear_terms(self.value)).as_ref()
    }

    /// See [`Graph::expanded_from`].
    fn expanded(&self, graph: &Graph) -> Option<&(Sum, Vec<Id>)> {
        self.expanded.get_or_init(|| graph.expanded_from(self.value)).as_ref()
    }

    /// Whether all that matters is if the value is zero.
    fn is_about_zero(&self) -> bool {
        matches!(self.test, Test::Zero | Test::NonZero)
    }
}

struct Rewriter<'a> {
    graph: &'a mut Graph,
    aim: Aim,
    control: &'a Control,
    /// A condition that is still being rewritten stands for itself, so no pass can cause a cycle.
    done: FxHashMap<Id, Id>,
    /// Cases within cases could multiply without end, so rewriting stops when the graph is this large.
    room: usize,
}

impl Graph {
    /// A condition with the same solutions. After a stop, the rest is left as it is.
    pub fn rewritten(&mut self, condition: Id, aim: Aim, control: &Control) -> Id {
        let room = self.len() + 20_000 + (8 * self.len()).min(1 << 19);
        Rewriter { graph: self, aim, control, done: FxHashMap::default(), room }
            .condition(condition)
    }

    /// The same value, whose range stays narrow where it comes to 0/0.
    pub fn bounded(&mut self, value: Id) -> Id {
        removable::with_bounds(self, value).unwrap_or(value)
    }
}

impl Tape {
    /// See [`Graph::rewritten`].
    pub fn rewritten(&self, aim: Aim, control: &Control) -> Self {
        let (mut graph, root) = Graph::of_tape(self);
        let root = graph.rewritten(root, aim, control);
        graph.tape(root)
    }
}

impl Rewriter<'_> {
    fn condition(&mut self, id: Id) -> Id {
        if let Some(&done) = self.done.get(&id) {
            return done;
        }
        self.done.insert(id, id);
        let result = stacker::maybe_grow(128 << 10, 1 << 20, || match self.graph[id].clone() {
            Step::Test(test, value) => self.test(&Question::new(test, value)).unwrap_or(id),
            step @ (Step::And(a, b) | Step::Or(a, b)) => {
                let parts = [self.condition(a), self.condition(b)];
                self.graph.joined(matches!(step, Step::And(..)), parts)
            }
            _ => id,
        });
        self.done.insert(id, result);
        result
    }

    fn test(&mut self, question: &Question) -> Option<Id> {
        let is_final = isolate::is_cut(self.graph, question.value);
        if is_final || self.graph.len() > self.room || self.control.check().is_err() {
            return None;
        }
        let mut passes = PASSES.iter().filter(|(aim, _)| *aim <= self.aim);
        Some(match passes.find_map(|(_, pass)| pass(self.graph, question)) {
            Some(condition) => self.condition(condition),
            None => {
                let value = removable::with_bounds(self.graph, question.value)?;
                self.graph.insert(Step::Test(question.test, value))
            }
        })
    }
}

#[cfg(test)]
mod tests;
