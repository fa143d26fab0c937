//! Expressions as flat lists in postfix order, so that no pass over them needs recursion.

mod append;
mod compound;
mod identity;
mod shared;

use rug::Rational;

pub use append::{DIVISION_BY_ZERO, log2, power, push};
pub use compound::{Complex, Compound, Literal, Piece, Pieces};
pub use shared::{Shared, share};

use super::limits::{check_general_size, check_parts};
use super::{Axes, Binary, Parsed, Test, Unary};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// A number that needs no allocation.
    Integer(i64),
    Number(Box<Rational>),
    Pi,
    Variable(usize),
    /// A value that is held elsewhere. [`share`](super::share) makes its node.
    Shared(Shared),
    /// A value that is in pieces or complex. No finished relation has one.
    Compound(Compound),
    Unary(Unary),
    Binary(Binary),
    /// Of its one operand with zero.
    Compare(Comparison),
    And,
    Or,
    Not,
    /// Of two conditions: the first is this one, and the second is its negation.
    Twofold,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    /// The one whose [`Self::test`] is `test`, if there is one.
    pub fn of_test(test: Test) -> Option<Self> {
        use Comparison::*;
        let all = [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual];
        all.into_iter().find(|comparison| comparison.test() == test)
    }

    pub fn test(self) -> Test {
        match self {
            Self::Equal => Test::Zero,
            Self::NotEqual => Test::NonZero,
            Self::Less => Test::Negative,
            Self::LessOrEqual => Test::NonPositive,
            Self::Greater => Test::Positive,
            Self::GreaterOrEqual => Test::NonNegative,
        }
    }
}

impl Op {
    pub fn number(value: Rational) -> Self {
        match value.numer().to_i64() {
            Some(small) if value.is_integer() => Self::Integer(small),
            _ => Self::Number(Box::new(value)),
        }
    }

    pub fn value(&self) -> Option<Rational> {
        match self {
            Self::Integer(small) => Some((*small).into()),
            Self::Number(value) => Some((**value).clone()),
            _ => None,
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Integer(_) | Self::Number(_))
    }

    /// A whole number of 0 or more. It saturates.
    pub fn natural(&self) -> Option<usize> {
        match self {
            Self::Integer(small) => usize::try_from(*small).ok(),
            Self::Number(large) => {
                (large.is_integer() && large.is_positive()).then_some(usize::MAX)
            }
            _ => None,
        }
    }

    pub fn arity(&self) -> usize {
        match self {
            Self::Integer(_) | Self::Number(_) | Self::Pi | Self::Variable(_) | Self::Shared(_) => {
                0
            }
            Self::Compound(_) => 0,
            Self::Unary(_) | Self::Compare(_) | Self::Not => 1,
            Self::Binary(_) | Self::And | Self::Or | Self::Twofold => 2,
        }
    }
}

/// From the most special to the most general.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A polynomial with rational coefficients.
    Polynomial,
    /// A polynomial whose coefficients are any constants.
    RealPolynomial,
    General,
    /// True or false.
    Condition,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    /// The nodes of the expression that this one ends, itself included.
    size: u32,
    at: u32,
    /// Upper bounds, for a polynomial. For anything else, zero just where a variable is absent.
    pub degrees: [u16; 3],
    /// The variables beyond the axes that it uses.
    pub parameters: Axes,
    pub kind: Kind,
    /// Defined everywhere, as its form shows.
    pub is_total: bool,
    /// Whether it is, or is built from, a shared value.
    pub uses_shared: bool,
    /// The parser's note of how the expression that this node ends was written.
    pub term: u32,
}

// The limits on input count on this size.
const _: () = assert!(size_of::<Node>() <= 40);

impl Node {
    /// With the properties of a number.
    #[inline]
    fn new(op: Op, at: usize) -> Self {
        Self {
            op,
            size: 1,
            at: at as u32,
            degrees: [0; 3],
            parameters: 0,
            kind: Kind::Polynomial,
            is_total: true,
            uses_shared: false,
            term: 0,
        }
    }

    /// The byte of the text that this node stands for.
    pub fn at(&self) -> usize {
        self.at as usize
    }

    /// A leaf with the properties of the expression that this node ends.
    fn standing_for(&self, op: Op) -> Self {
        Self { op, size: 1, uses_shared: true, ..*self }
    }

    /// The leaf of a value that is made of `parts`.
    pub(super) fn compound<'a>(
        value: Compound,
        parts: impl Iterator<Item = &'a Self>,
        at: usize,
    ) -> Self {
        let mut node =
            Self { kind: Kind::General, is_total: false, ..Self::new(Op::Compound(value), at) };
        for part in parts {
            node.degrees = [0, 1, 2].map(|axis| node.degrees[axis].max(part.degrees[axis].min(1)));
            node.parameters |= part.parameters;
        }
        node
    }

    pub fn is_constant(&self) -> bool {
        self.degrees == [0; 3] && self.parameters == 0
    }
}

/// One whole expression, whose root is its last node.
#[derive(Clone, Copy)]
pub struct Expression<'a>(&'a [Node]);

impl<'a> Expression<'a> {
    /// The expression that ends where `nodes` ends.
    pub fn new(nodes: &'a [Node]) -> Self {
        Self(&nodes[nodes.len() - nodes[nodes.len() - 1].size as usize..])
    }

    pub fn nodes(self) -> &'a [Node] {
        self.0
    }

    pub fn root(self) -> &'a Node {
        &self.0[self.0.len() - 1]
    }

    pub fn is_zero(self) -> bool {
        self.root().op == Op::Integer(0)
    }

    /// The root's last operand.
    pub fn right(self) -> Self {
        Self::new(&self.0[..self.0.len() - 1])
    }

    /// The limits on a whole relation.
    pub fn check_limits(self) -> Parsed<()> {
        let comparisons = self.0.iter().filter(|node| matches!(node.op, Op::Compare(_)));
        (1..).zip(comparisons).try_for_each(|(count, node)| check_parts(count, node.at()))?;
        let is_algebraic = |node: &Node| {
            node.kind == Kind::Polynomial
                || matches!(node.op, Op::Or | Op::Compare(Comparison::Equal))
        };
        match self.0.iter().find(|node| !is_algebraic(node)) {
            Some(node) => check_general_size(self.0.len(), node.at()),
            None => Ok(()),
        }
    }

    /// Each greatest constant part, and each other node with its operands, in postfix order.
    pub fn parts(self) -> Vec<Self> {
        let (mut rest, mut parts) = (self.0, Vec::new());
        while !rest.is_empty() {
            let part = Self::new(rest);
            let is_whole = part.root().is_constant() && part.root().kind != Kind::Condition;
            rest = &rest[..rest.len() - if is_whole { part.0.len() } else { 1 }];
            parts.push(part);
        }
        parts.reverse();
        parts
    }

    /// The first of the root's two operands.
    pub fn left(self) -> Self {
        Self::new(&self.0[..self.0.len() - 1 - self.right().0.len()])
    }
}
