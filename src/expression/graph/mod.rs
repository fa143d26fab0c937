//! Expressions and conditions as a graph, in which each repeated part exists once.

mod derivative;
mod domain;
mod growth;
mod import;
mod linear;
mod logic;
mod multiple;
mod simplify;
mod special;
mod sum;

use rug::Rational;
use rustc_hash::{FxHashMap, FxHashSet};

pub use multiple::Multiple;
pub use sum::Sum;

use super::Axes;
use super::step::{Id, Step};
use super::tape::Tape;
use crate::number::Constant;

/// It only grows, so an [`Id`] keeps its meaning, and equal steps have equal ids.
#[derive(Default)]
pub struct Graph {
    steps: Vec<Step>,
    axes: Vec<Axes>,
    known: FxHashMap<Step, Id>,
    /// The value and the domain of each shared value that was added.
    shared: FxHashMap<super::Shared, (Id, Id)>,
}

impl std::ops::Index<Id> for Graph {
    type Output = Step;
    fn index(&self, id: Id) -> &Step {
        &self.steps[id]
    }
}

impl Graph {
    /// Adds `step` as it is.
    pub(super) fn insert(&mut self, step: Step) -> Id {
        *self.known.entry(step).or_insert_with_key(|step| {
            self.axes.push(step.axes(&self.axes));
            self.steps.push(step.clone());
            self.steps.len() - 1
        })
    }

    /// Adds `step`, or something simpler that equals it wherever it is defined.
    pub fn make(&mut self, step: Step) -> Id {
        match step {
            Step::Unary(function, a) => self.unary(function, a),
            Step::Binary(function, a, b) => self.binary(function, a, b),
            Step::Test(test, value) => self.test(test, value),
            Step::And(a, b) => self.all([a, b]),
            Step::Or(a, b) => self.any([a, b]),
            _ => self.insert(step),
        }
    }

    pub fn number(&mut self, value: impl Into<Rational>) -> Id {
        self.insert(Step::Number(Constant::new(value.into())))
    }

    pub fn variable(&mut self, axis: usize) -> Id {
        self.insert(Step::Variable(axis))
    }

    pub fn as_number(&self, id: Id) -> Option<&Rational> {
        if let Step::Number(constant) = &self[id] { Some(constant.exact()) } else { None }
    }

    pub fn is_number(&self, id: Id, value: i32) -> bool {
        self.as_number(id).is_some_and(|number| *number == value)
    }

    pub fn uses(&self, id: Id, axis: usize) -> bool {
        self.axes[id] >> axis & 1 == 1
    }

    pub fn varies(&self, id: Id) -> bool {
        self.axes[id] != 0
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    /// `roots` and what lies below them, in order, unless that is more than `limit` steps. It goes on
    /// only below the steps that it `enters`.
    pub fn below_where(
        &self,
        roots: &[Id],
        limit: usize,
        enters: impl Fn(&Step) -> bool,
    ) -> Option<Vec<Id>> {
        let (mut seen, mut pending, mut found) = (FxHashSet::default(), roots.to_vec(), Vec::new());
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                found.push(id);
                if found.len() > limit {
                    return None;
                } else if enters(&self[id]) {
                    pending.extend(self[id].operands());
                }
            }
        }
        found.sort_unstable();
        Some(found)
    }

    /// `root` and all that it needs, in order.
    pub fn below(&self, root: Id) -> Vec<Id> {
        self.below_where(&[root], usize::MAX, |_| true).unwrap_or_default()
    }

    /// A copy of `root` in which each first step of `pairs` is replaced by the second.
    pub fn substituted(&mut self, root: Id, pairs: &[(Id, Id)]) -> Id {
        let mut new: FxHashMap<Id, Id> = pairs.iter().copied().collect();
        for id in self.below(root) {
            if !new.contains_key(&id) && self[id].operands().any(|old| new.contains_key(&old)) {
                let copy = self.make(self[id].renumbered(|old| *new.get(&old).unwrap_or(&old)));
                new.insert(id, copy);
            }
        }
        *new.get(&root).unwrap_or(&root)
    }

    /// A copy of `root` in which one coordinate is a number.
    pub fn fixed(&mut self, root: Id, axis: usize, coordinate: &Rational) -> Id {
        let pair = (self.variable(axis), self.number(coordinate));
        self.substituted(root, &[pair])
    }

    /// What `root` needs, ending with `root`.
    pub fn tape(&self, root: Id) -> Tape {
        self.tape_of(&[root]).0
    }

    /// What all the `roots` need, and their places on that tape.
    pub fn tape_of(&self, roots: &[Id]) -> (Tape, Vec<Id>) {
        let needed = self.below_where(roots, usize::MAX, |_| true).unwrap_or_default();
        let place = |id: Id| needed.partition_point(|&other| other < id);
        let steps = needed.iter().map(|&id| self[id].renumbered(place)).collect();
        (Tape::new(steps), roots.iter().copied().map(place).collect())
    }

    /// Adds a tape without its bounds, and returns what each of its steps has become. `replace` may give
    /// something else for a step.
    pub fn add_tape(
        &mut self,
        tape: &Tape,
        mut replace: impl FnMut(&mut Self, &Step) -> Option<Id>,
    ) -> Vec<Id> {
        let mut new: Vec<Id> = Vec::with_capacity(tape.len());
        for step in tape.steps() {
            let id = match *step {
                Step::Bounded { value, .. } => new[value],
                _ => replace(self, step)
                    .unwrap_or_else(|| self.make(step.renumbered(|old| new[old]))),
            };
            new.push(id);
        }
        new
    }

    /// A graph of the tape alone, and its root.
    pub fn of_tape(tape: &Tape) -> (Self, Id) {
        let mut graph = Self::default();
        let root = graph.add_tape(tape, |_, _| None)[tape.root()];
        (graph, root)
    }
}

#[cfg(test)]
mod tests;
