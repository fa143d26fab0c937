//! Expressions as flat lists in postfix order, so that no pass over them needs recursion.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::limits::{Budget, MAX_DEGREE, bits, check_general_size, check_parts, check_size};
use super::lower::Compound;
use super::variables::AXES;
use super::{Axes, Binary, Shared, Test, Unary};
use super::{Fault, Parsed};

pub const DIVISION_BY_ZERO: &str = "division by zero";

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
    pub(super) fn standing_for(&self, op: Op) -> Self {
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

/// Appends `op`, whose operands are the last expressions of `nodes`. Arithmetic on numbers is done
/// at once, so a rational constant is always a single node.
pub fn push(nodes: &mut Vec<Node>, op: Op, at: usize, budget: &mut Budget) -> Parsed<()> {
    let (end, arity) = (nodes.len(), op.arity());
    let mut node = Node::new(op, at);
    match node.op {
        Op::Shared(ref shared) => node = shared.leaf(),
        Op::Pi => node.kind = Kind::RealPolynomial,
        Op::Variable(axis @ ..AXES) => node.degrees[axis] = 1,
        Op::Variable(parameter) => (node.kind, node.parameters) = (Kind::General, 1 << parameter),
        _ if arity == 0 => {}
        _ => {
            let right = &nodes[end - 1];
            let left = if arity == 2 { &nodes[end - 1 - right.size as usize] } else { right };
            if node.op == Op::Binary(Binary::Divide) && right.op == Op::Integer(0) {
                return Err(Fault::new(at, DIVISION_BY_ZERO));
            } else if left.op.is_number()
                && right.op.is_number()
                && let Some(value) = fold(&node.op, [left, right], at, budget)?
            {
                nodes.truncate(end + 1 - arity);
                nodes[end - arity].op = value;
                return Ok(());
            }
            node.size += right.size + if arity == 2 { left.size } else { 0 };
            classify(&mut node, left, right)?;
            if matches!(node.op, Op::And)
                || matches!(node.kind, Kind::RealPolynomial | Kind::General)
            {
                check_general_size(node.size as usize, at)?;
            }
        }
    }
    check_size(nodes.len() + 1, at)?;
    nodes.push(node);
    Ok(())
}

/// For an operator with one operand, `left` and `right` are both that one.
fn classify(node: &mut Node, left: &Node, right: &Node) -> Parsed<()> {
    let is_logic = matches!(node.op, Op::And | Op::Or | Op::Not | Op::Twofold);
    if is_logic != (left.kind == Kind::Condition) || is_logic != (right.kind == Kind::Condition) {
        let cause = if is_logic {
            "`and`, `or` and `not` join comparisons, such as x > 0"
        } else {
            "a comparison cannot be used as a number"
        };
        return Err(Fault::new(node.at(), cause));
    }
    node.parameters = left.parameters | right.parameters;
    node.uses_shared = left.uses_shared || right.uses_shared;
    let joint = left.kind.max(right.kind);
    let each = |combine: &dyn Fn(usize, usize) -> usize| {
        [0, 1, 2].map(|k| combine(left.degrees[k].into(), right.degrees[k].into()))
    };
    let exponent = right.op.natural().filter(|_| node.op == Op::Binary(Binary::Power));
    let (kind, degrees) = match (&node.op, exponent) {
        (Op::Compare(_) | Op::And | Op::Or | Op::Not | Op::Twofold, _) => {
            (Kind::Condition, each(&usize::max))
        }
        (Op::Unary(Unary::Negate) | Op::Binary(Binary::Add | Binary::Subtract), _) => {
            (joint, each(&usize::max))
        }
        (Op::Binary(Binary::Multiply), _) => (joint, each(&|a, b| a + b)),
        (Op::Binary(Binary::Divide), _) if right.is_constant() && right.kind != Kind::General => {
            (joint, each(&usize::max))
        }
        (_, Some(exponent)) if !left.is_constant() && exponent > 0 => {
            (joint, each(&|a, _| a.saturating_mul(exponent)))
        }
        (_, Some(0)) => (joint, each(&|a, _| a)),
        _ if left.is_constant() && right.is_constant() => (Kind::RealPolynomial, [0; 3]),
        _ => (Kind::General, each(&usize::max)),
    };
    let is_too_high = degrees.iter().any(|&degree| degree > MAX_DEGREE);
    let kind = if is_too_high && node.uses_shared { kind.max(Kind::General) } else { kind };
    let degrees = if kind < Kind::General { degrees } else { degrees.map(|degree| degree.min(1)) };
    if let Some(axis) = degrees.iter().position(|&degree| degree > MAX_DEGREE) {
        return Err(Fault::new(
            node.at(),
            format!("the degree in {} passes {MAX_DEGREE}, the limit", ["x", "y", "z"][axis]),
        ));
    }
    let is_total = match node.op {
        Op::Unary(function) => function.is_total(),
        Op::Binary(function) => {
            function.is_total()
                || exponent.is_some()
                || function == Binary::Divide && right.op.is_number()
        }
        _ => true,
    };
    (node.kind, node.degrees, node.is_total) =
        (kind, degrees.map(|d| d as u16), is_total && left.is_total && right.is_total);
    Ok(())
}

fn fold(op: &Op, operands: [&Node; 2], at: usize, budget: &mut Budget) -> Parsed<Option<Op>> {
    if let (Op::Unary(Unary::Negate), Op::Integer(small @ -0x7fff_ffff_ffff_ffff..)) =
        (op, &operands[0].op)
    {
        return Ok(Some(Op::Integer(-small)));
    }
    let [a, b] = operands.map(|node| node.op.value().unwrap_or_default());
    let value = match *op {
        // Special values wait for `with_exact_constants`, so that 1/sin(0) is undefined and no error.
        Op::Unary(function) if is_arithmetic(function) => function.exactly(&a),
        Op::Binary(Binary::Power) => b
            .denom()
            .to_u32()
            .and_then(|index| Unary::Root(index).exactly(&a))
            .map(|base| power(base, b.numer(), at, budget))
            .transpose()?,
        Op::Binary(Binary::Atan2) => None,
        Op::Binary(function) => function.exactly(&a, &b),
        _ => None,
    };
    value.map(|value| budget.spend(1, bits(&value), at).map(|()| Op::number(value))).transpose()
}

fn is_arithmetic(function: Unary) -> bool {
    use Unary::*;
    matches!(function, Negate | Abs | Sign | Floor | Ceil | Root(_))
}

pub fn log2(value: &Integer) -> f64 {
    let (mantissa, exponent) = value.to_f64_exp();
    mantissa.abs().log2() + f64::from(exponent)
}

pub fn power(
    base: Rational,
    exponent: &Integer,
    at: usize,
    budget: &mut Budget,
) -> Parsed<Rational> {
    if base == 0 && exponent.is_negative() {
        return Err(Fault::new(at, DIVISION_BY_ZERO));
    } else if bits(&base) <= 1 && !exponent.is_zero() {
        return Ok(if exponent.is_odd() { base } else { base.abs() });
    }
    let length = log2(base.numer()).max(log2(base.denom())) * exponent.to_f64().abs();
    budget.spend(1, length as usize, at)?;
    Ok(base.pow(exponent.to_i32_wrapping()))
}
