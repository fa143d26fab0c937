//! Polynomials with irrational coefficients, as rational ones with a proved error.

use rug::{Float, Integer, Rational};

use super::expand::expand;
use super::limits::Budget;
use super::postfix::{Expression, Node, Op, push};
use super::{Binary, Graph, Unary};
use crate::algebra::{Approximation, Sparse};
use crate::control::Control;
use crate::number::{Interval, Regularity, Wide, midpoint};

/// A polynomial that is proved not to be zero.
#[derive(Clone, Debug)]
pub struct RealPolynomial {
    nodes: Vec<Node>,
    first: Approximation<3>,
}

/// `None` unless the constant is proved to be defined.
pub fn enclose(
    constant: Expression<'_>,
    precision: u32,
    control: &Control,
) -> Option<Interval<Float>> {
    let mut graph = Graph::default();
    let (value, domain) = graph.add_value(constant);
    graph.as_truth(domain).filter(|&is_defined| is_defined)?;
    let range = graph.tape(value).ranges::<Float>(&[], precision, control).ok()?.pop()?;
    range.single().filter(|_| range.regularity >= Regularity::Defined).cloned()
}

pub fn constants_are_defined(whole: Expression<'_>, budget: &mut Budget) -> bool {
    approximate(whole, RealPolynomial::FIRST_PRECISION, budget).is_some()
}

impl RealPolynomial {
    const FIRST_PRECISION: u32 = 96;

    /// `None` if a constant is undefined or may be zero, or the whole may be.
    pub fn new(expression: Expression<'_>, budget: &mut Budget) -> Option<Self> {
        let first = approximate(expression, Self::FIRST_PRECISION, budget)?;
        let error = |powers: &[usize; 3]| {
            first
                .errors
                .binary_search_by_key(powers, |error| error.0)
                .map_or(Wide::ZERO, |k| first.errors[k].1)
        };
        let is_nonzero = first
            .polynomial
            .terms()
            .iter()
            .any(|(powers, c)| Wide::from_integer(c).abs() > error(powers));
        is_nonzero.then(|| Self { nodes: expression.nodes().to_vec(), first })
    }

    pub fn first(&self) -> &Approximation<3> {
        &self.first
    }

    /// `None` when that passes the limits on numbers.
    pub fn at_precision(&self, precision: u32) -> Option<Approximation<3>> {
        approximate(Expression::new(&self.nodes), precision, &mut Budget::new(&Control::new()))
    }
}

/// Expands with each constant replaced by a rational within a relative error ε of it.
///
/// Proof: a term of the expansion is a product of at most D constants, so it errs by at most
/// (1 + ε)ᴰ − 1 ≤ 2Dε of its size, while Dε ≤ 1. Expanding again with every sign made positive sums
/// those sizes for each coefficient.
fn approximate(
    whole: Expression<'_>,
    precision: u32,
    budget: &mut Budget,
) -> Option<Approximation<3>> {
    let (mut signed, mut sizes, mut counts) = (Vec::new(), Vec::new(), Vec::<f64>::new());
    let (parts, mut worst) = (parts_written_out(whole)?, Wide::ZERO);
    for (index, part) in parts.iter().enumerate() {
        let mut op = part.root().op.clone();
        let mut count = 0.0;
        budget.tick(64 * part.nodes().len().min(16)).ok()?;
        if part.root().is_constant() && !op.is_number() {
            let (value, error) = rational_near(*part, precision, budget.control())?;
            (op, count, worst) =
                (Op::number(value), 1.0, if error > worst { error } else { worst });
        } else {
            let operands = counts.split_off(counts.len() - op.arity());
            count += match op {
                Op::Binary(Binary::Power) => {
                    operands[0] * parts[index - 1].root().op.natural()? as f64
                }
                Op::Binary(Binary::Multiply | Binary::Divide) => operands.iter().sum(),
                _ => operands.into_iter().fold(0.0, f64::max),
            };
        }
        counts.push(count);
        let size = match &op {
            Op::Unary(Unary::Negate) => None,
            Op::Binary(Binary::Subtract) => Some(Op::Binary(Binary::Add)),
            other => Some(other.value().map_or(other.clone(), |value| Op::number(value.abs()))),
        };
        push(&mut signed, op, 0, budget).ok()?;
        size.into_iter().try_for_each(|size| push(&mut sizes, size, 0, budget)).ok()?;
    }
    let relative = (worst * Wide::from(2.0 * counts[0])).upper();
    let (polynomial, scale): (Sparse<3>, Integer) =
        expand(Expression::new(&signed), budget).ok().filter(|_| relative < Wide::ONE)?;
    let (majorant, majorant_scale) = expand(Expression::new(&sizes), budget).ok()?;
    let factor = relative * Wide::from_integer(&scale) / Wide::from_integer(&majorant_scale);
    let errors = majorant
        .terms()
        .iter()
        .map(|(powers, size)| (*powers, (Wide::from_integer(size) * factor).upper()));
    Some(Approximation { polynomial, errors: errors.collect() })
}

/// The parts of `whole`, and in place of each shared value that is no constant, its parts. `None` if that
/// gives too many more.
fn parts_written_out(whole: Expression<'_>) -> Option<Vec<Expression<'_>>> {
    let (mut pending, mut parts, mut allowance) = (whole.parts(), Vec::new(), 1usize << 16);
    while let Some(part) = pending.pop() {
        match &part.root().op {
            Op::Shared(shared) if !part.root().is_constant() => {
                allowance = allowance.checked_sub(shared.expression().nodes().len())?;
                pending.extend(shared.expression().parts());
            }
            _ => parts.push(part),
        }
    }
    parts.reverse();
    Some(parts)
}

/// A rational, and a bound on its relative error that holds for its reciprocal too.
fn rational_near(
    constant: Expression<'_>,
    precision: u32,
    control: &Control,
) -> Option<(Rational, Wide)> {
    let piece = enclose(constant, precision, control).filter(|piece| !piece.holds_zero())?;
    let moderate = |end: &Float| end.get_exp().is_some_and(|exponent| exponent.abs() < 1 << 16);
    let [low, high] =
        [&piece.low, &piece.high].map(|end| moderate(end).then(|| end.to_rational()).flatten());
    let (low, high) = (low?, high?);
    let nearest = low.clone().abs().min(high.clone().abs());
    Some((midpoint(&low, &high), Wide::from_rational(&((high - low) / nearest))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::{Form, Relation};

    #[test]
    fn the_error_of_an_irrational_constant_grows_with_its_power() {
        // The true coefficient of x²⁰⁰ is zero, so all of the computed one is error.
        let relation = Relation::parse("(sqrt(2)*x)^200 - 2^100*x^200 + y").unwrap();
        let Form::Real(real) = relation.form(0) else { panic!("not a real polynomial") };
        let Approximation { polynomial, errors } = real.first();
        let ((powers, computed), (same_powers, error)) =
            (polynomial.terms().last().unwrap(), errors.last().unwrap());
        assert_eq!([*powers, *same_powers], [[200, 0, 0]; 2]);
        assert!(*computed.as_abs() <= error.to_rational());
    }
}
