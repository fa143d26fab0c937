//! Appending an operator: what its result is like, and arithmetic on numbers.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::{Kind, Node, Op};
use crate::expression::limits::{Budget, MAX_DEGREE, bits, check_general_size, check_size};
use crate::expression::variables::AXES;
use crate::expression::{Binary, Fault, Parsed, Unary};

pub const DIVISION_BY_ZERO: &str = "division by zero";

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
