//! One operation of a graph or a tape.

use super::{Axes, Binary, Test, Unary};
use crate::number::Constant;

/// The place of a step. Its operands have smaller ones.
pub type Id = usize;

/// A value, or a condition on values.
///
/// A condition states its own domain: beside each test stand the *guards* that make the test's value
/// defined. So where a value is undefined, it does not matter what its test is taken to say. All code that
/// changes a condition keeps that so, and may therefore replace a value by one with a larger domain.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Number(Constant),
    Pi,
    Variable(usize),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    /// Some number between two values. It occurs only in the bound and the witness of `Bounded`.
    Between(Id, Id),
    /// Just `value`. On a box where `witness` is continuous, it also lies in the range of `bound`. That is of use
    /// where `distance` may be zero.
    Bounded {
        value: Id,
        bound: Id,
        witness: Id,
        distance: Id,
    },
    Truth(bool),
    Test(Test, Id),
    And(Id, Id),
    Or(Id, Id),
}

impl Step {
    #[inline]
    pub fn operands(&self) -> impl Iterator<Item = Id> + use<> {
        let (operands, count) = match *self {
            Self::Number(_) | Self::Pi | Self::Variable(_) | Self::Truth(_) => ([0; 4], 0),
            Self::Unary(_, a) | Self::Test(_, a) => ([a, 0, 0, 0], 1),
            Self::Binary(_, a, b) | Self::Between(a, b) | Self::And(a, b) | Self::Or(a, b) => {
                ([a, b, 0, 0], 2)
            }
            Self::Bounded { value, bound, witness, distance } => {
                ([value, bound, witness, distance], 4)
            }
        };
        operands.into_iter().take(count)
    }

    /// The same operation on other operands.
    #[inline]
    pub fn renumbered(&self, new: impl Fn(Id) -> Id) -> Self {
        match *self {
            Self::Number(_) | Self::Pi | Self::Variable(_) | Self::Truth(_) => self.clone(),
            Self::Unary(function, a) => Self::Unary(function, new(a)),
            Self::Binary(function, a, b) => Self::Binary(function, new(a), new(b)),
            Self::Between(a, b) => Self::Between(new(a), new(b)),
            Self::Bounded { value, bound, witness, distance } => Self::Bounded {
                value: new(value),
                bound: new(bound),
                witness: new(witness),
                distance: new(distance),
            },
            Self::Test(test, a) => Self::Test(test, new(a)),
            Self::And(a, b) => Self::And(new(a), new(b)),
            Self::Or(a, b) => Self::Or(new(a), new(b)),
        }
    }

    /// The axes on which it depends, given those of the earlier steps.
    #[inline]
    pub fn axes(&self, earlier: &[Axes]) -> Axes {
        match self {
            Self::Variable(axis) => 1 << axis,
            _ => self.operands().fold(0, |axes, operand| axes | earlier[operand]),
        }
    }
}
