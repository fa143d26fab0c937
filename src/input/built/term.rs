//! What values and conditions are made of: an operation, and operands that others may share.

use std::borrow::Cow;
use std::sync::Arc;

use rug::Rational;

use super::polynomial::Polynomial;

/// How tightly a piece of text holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Rank {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Signed,
    Power,
    Atom,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Operator {
    pub symbol: &'static str,
    pub rank: Rank,
    /// The loosest last operand that needs no parentheses.
    pub last: Rank,
}

/// Arithmetic is exact, so a + (b − c) is a + b − c. A long chain thus needs no nesting, whichever way it leans.
impl Operator {
    pub const OR: Self = Self { symbol: " or ", rank: Rank::Or, last: Rank::Or };
    pub const AND: Self = Self { symbol: " and ", rank: Rank::And, last: Rank::And };
    pub const NOT: Self = Self { symbol: "not ", rank: Rank::Not, last: Rank::Atom };
    /// With a single `=`, a text such as `hypot(x, y) = 1` would start like a definition.
    pub const EQUAL: Self = Self::comparison(" == ");
    pub const ADD: Self = Self { symbol: " + ", rank: Rank::Sum, last: Rank::Sum };
    pub const SUBTRACT: Self = Self { symbol: " - ", rank: Rank::Sum, last: Rank::Product };
    pub const MULTIPLY: Self = Self { symbol: "*", rank: Rank::Product, last: Rank::Product };
    pub const DIVIDE: Self = Self { symbol: "/", rank: Rank::Product, last: Rank::Power };
    pub const NEGATE: Self = Self { symbol: "-", rank: Rank::Signed, last: Rank::Power };
    pub const POWER: Self = Self { symbol: "^", rank: Rank::Power, last: Rank::Atom };

    pub const fn comparison(symbol: &'static str) -> Self {
        Self { symbol, rank: Rank::Comparison, last: Rank::Sum }
    }
}

pub enum Operation {
    Name(&'static str),
    ImaginaryUnit,
    Number(Rational),
    Polynomial(Polynomial),
    /// Before its one operand, or between its two.
    Operator(Operator),
    /// A function of values, whose name is yet to be checked.
    Call(Cow<'static, str>),
    /// `if` or `piecewise`.
    Choice(&'static str),
    /// Why there is no such value. It is told when the relation is made, so that operators cannot fail.
    Invalid(String),
}

pub struct Term {
    pub operation: Operation,
    pub operands: Vec<Arc<Term>>,
}

impl Term {
    pub fn new(operation: Operation, operands: Vec<Arc<Self>>) -> Arc<Self> {
        Arc::new(Self { operation, operands })
    }
}

/// A long chain is freed without recursion.
impl Drop for Term {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.operands);
        while let Some(operand) = pending.pop() {
            if let Some(mut unshared) = Arc::into_inner(operand) {
                pending.append(&mut unshared.operands);
            }
        }
    }
}
