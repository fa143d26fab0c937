//! A straight-line program: just the steps that one value or condition needs, ready to be run many times.

mod evaluate;
mod shorten;
mod smooth;
mod verdict;

pub use shorten::Shortened;
pub use verdict::Verdict;

use super::functions::Shape;
use super::step::{Id, Step};
use super::{Axes, Binary, Test};
use crate::number::{Bound, Constant, Range};

/// Its result is its last step.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tape {
    steps: Vec<Step>,
    axes: Vec<Axes>,
}

/// A value that is one coordinate minus a number, so that its sign on a box can be found exactly.
#[derive(Clone, Debug)]
pub struct Cut {
    pub axis: usize,
    pub at: Constant,
}

impl std::ops::Index<Id> for Tape {
    type Output = Step;
    #[inline]
    fn index(&self, id: Id) -> &Step {
        &self.steps[id]
    }
}

impl Tape {
    pub(super) fn new(steps: Vec<Step>) -> Self {
        let mut axes = Vec::with_capacity(steps.len());
        steps.iter().for_each(|step| axes.push(step.axes(&axes)));
        Self { steps, axes }
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn root(&self) -> Id {
        self.steps.len() - 1
    }

    pub fn uses(&self, axis: usize) -> bool {
        self.axes[self.root()] >> axis & 1 == 1
    }

    /// Whether the step is a step function of something that varies.
    pub fn jumps_at(&self, id: Id) -> bool {
        self.axes[id] != 0
            && matches!(self[id], Step::Unary(function, _) if function.facts().shape == Shape::Steps)
    }

    /// Whether the step is an `atan2` that jumps on the box with these `ranges`, away from its origin.
    pub fn crosses_cut<B: Bound>(&self, id: Id, ranges: &[Range<B>]) -> bool {
        let Step::Binary(Binary::Atan2, y, x) = self[id] else { return false };
        let [negative, zero, positive] = ranges[y].signs();
        ranges[x].signs() == [true, false, false] && negative && (zero || positive)
    }

    /// Each test, with its value.
    pub fn tests(&self) -> impl Iterator<Item = (Test, Id)> {
        self.steps.iter().filter_map(|step| match *step {
            Step::Test(test, value) => Some((test, value)),
            _ => None,
        })
    }

    /// The values that are tested, each once, in order.
    pub fn tested_values(&self) -> Vec<Id> {
        let mut values: Vec<Id> = self.tests().map(|(_, value)| value).collect();
        values.sort_unstable();
        values.dedup();
        values
    }

    pub fn as_cut(&self, value: Id) -> Option<Cut> {
        match self[value] {
            Step::Variable(axis) => Some(Cut { axis, at: Constant::new(0.into()) }),
            Step::Binary(Binary::Subtract, a, b) => match (&self[a], &self[b]) {
                (&Step::Variable(axis), Step::Number(at)) => Some(Cut { axis, at: at.clone() }),
                _ => None,
            },
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests;
