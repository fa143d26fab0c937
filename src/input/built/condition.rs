//! The public condition, and the way from it to a relation.

use std::fmt;
use std::sync::Arc;

use super::term::{Operation, Operator, Term};
use super::{Expr, print};
use crate::control::Control;
use crate::error::{Error, Remedy, Result};
use crate::input::{Reader, Relation};

/// Comparisons of [`Expr`] values, joined by `&`, `|` and `!`. It converts to a [`Relation`]. Clones are cheap.
///
/// Where a value is undefined, a comparison of it fails, and so does the comparison's negation.
#[derive(Clone)]
#[must_use]
pub struct Condition(pub(super) Arc<Term>);

/// Comparisons.
impl Expr {
    /// `self` = `other`
    pub fn eq(&self, other: impl Into<Self>) -> Condition {
        Condition(self.joined(Operator::EQUAL, other.into()))
    }

    /// `self` ≠ `other`
    pub fn ne(&self, other: impl Into<Self>) -> Condition {
        Condition(self.joined(Operator::comparison(" != "), other.into()))
    }

    /// `self` < `other`
    pub fn lt(&self, other: impl Into<Self>) -> Condition {
        Condition(self.joined(Operator::comparison(" < "), other.into()))
    }

    /// `self` ≤ `other`
    pub fn le(&self, other: impl Into<Self>) -> Condition {
        Condition(self.joined(Operator::comparison(" <= "), other.into()))
    }

    /// `self` > `other`
    pub fn gt(&self, other: impl Into<Self>) -> Condition {
        Condition(self.joined(Operator::comparison(" > "), other.into()))
    }

    /// `self` ≥ `other`
    pub fn ge(&self, other: impl Into<Self>) -> Condition {
        Condition(self.joined(Operator::comparison(" >= "), other.into()))
    }
}

impl Expr {
    /// The value of the first piece whose condition holds. Where none does it is `otherwise`, or undefined.
    pub fn piecewise(
        pieces: impl IntoIterator<Item = (Condition, Self)>,
        otherwise: Option<Self>,
    ) -> Self {
        let pairs = pieces.into_iter().flat_map(|(condition, value)| [condition.0, value.0]);
        let mut operands = Vec::from_iter(pairs);
        let last = match otherwise {
            Some(value) => value.0,
            None if operands.is_empty() => {
                return Self::leaf(Operation::Invalid("a value in pieces needs a piece".into()));
            }
            // In text, only `if` may go without a last value.
            None => Term::new(Operation::Choice("if"), operands.split_off(operands.len() - 2)),
        };
        if operands.is_empty() {
            return Self(last);
        }
        operands.push(last);
        Self(Term::new(Operation::Choice("piecewise"), operands))
    }
}

impl Condition {
    /// Like `Relation::try_from`, and can be stopped.
    pub fn to_relation(&self, control: &Control) -> Result<Relation> {
        if let Some(relation) = self.level_set() {
            return Ok(relation);
        }
        let reader = Reader::new().control(control);
        match reader.parse(&print::text(&self.0, "i")?) {
            // In `y == i*x` the reader suspects a constant that lacks a value. Beside `conj` it has no doubt.
            Err(error) if error.remedy() == Some(Remedy::Parameter("i".into())) => {
                reader.parse(&print::text(&self.0, "conj(-i)")?)
            }
            outcome => outcome,
        }
    }

    /// The relation, if this sets an array's polynomial equal to a number, and that needs no reading.
    fn level_set(&self) -> Option<Relation> {
        let (Operation::Operator(Operator::EQUAL), [left, right]) =
            (&self.0.operation, &self.0.operands[..])
        else {
            return None;
        };
        match (&left.operation, &right.operation) {
            (Operation::Polynomial(polynomial), Operation::Number(level)) => {
                polynomial.level_set(level)
            }
            _ => None,
        }
    }
}

impl TryFrom<Condition> for Relation {
    type Error = Error;
    fn try_from(condition: Condition) -> Result<Self> {
        condition.to_relation(&Control::new())
    }
}

/// The value is to equal zero.
impl TryFrom<Expr> for Relation {
    type Error = Error;
    fn try_from(value: Expr) -> Result<Self> {
        value.eq(0).try_into()
    }
}

impl From<&Self> for Condition {
    fn from(condition: &Self) -> Self {
        condition.clone()
    }
}

impl fmt::Debug for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::debug("Condition", &self.0, out)
    }
}
