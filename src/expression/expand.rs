//! From expressions to polynomials with integer coefficients.

use std::cmp::Ordering;
use std::collections::HashMap;

use rug::{Integer, Rational};

use super::Parsed;
use super::limits::{Budget, bits, check_expansion, check_number_bits};
use super::postfix::{self, Expression, Op, log2};
use super::variables::AXES;
use super::{Binary, Shared, Unary};
use crate::algebra::Sparse;

type Powers = [usize; AXES];

/// `sign` times a product of powers of distinct non-constant factors, up to a positive number.
#[derive(Clone, Debug)]
pub struct Factored {
    pub sign: Ordering,
    pub factors: Vec<(Sparse<AXES>, usize)>,
}

/// Keeps the factors as they were written, since that is far cheaper to draw.
pub fn factored(expression: Expression<'_>, budget: &mut Budget) -> Parsed<Factored> {
    let mut result = Factored { sign: Ordering::Greater, factors: Vec::new() };
    let (mut pending, mut negative) = (vec![(expression, 1)], false);
    while let Some((part, power)) = pending.pop() {
        let is_odd = power % 2 == 1;
        match part.root().op {
            Op::Shared(ref shared) => pending.push((shared.expression(), power)),
            Op::Binary(Binary::Multiply | Binary::Divide) => {
                pending.extend([(part.right(), power), (part.left(), power)])
            }
            Op::Binary(Binary::Power) if !part.right().is_zero() => {
                pending.push((part.left(), power * part.right().root().op.natural().unwrap_or(1)));
            }
            Op::Binary(Binary::Subtract) if part.right().is_zero() => {
                pending.push((part.left(), power))
            }
            Op::Unary(Unary::Negate) | Op::Binary(Binary::Subtract)
                if part.root().op.arity() == 1 || part.left().is_zero() =>
            {
                negative ^= is_odd;
                pending.push((part.right(), power));
            }
            _ => {
                let (factor, _) = expand(part, budget)?;
                let known = result.factors.iter_mut().find(|known| known.0 == factor);
                match (factor.terms(), known) {
                    ([], _) => return Ok(Factored { sign: Ordering::Equal, factors: Vec::new() }),
                    ([([0, 0, 0], constant)], _) => negative ^= is_odd && constant.is_negative(),
                    (_, Some(known)) => known.1 += power,
                    (_, None) => result.factors.push((factor, power)),
                }
            }
        }
    }
    Ok(Factored { sign: if negative { Ordering::Less } else { Ordering::Greater }, ..result })
}

/// A polynomial with rational coefficients, as an integer one and its positive denominator.
pub fn expand(expression: Expression<'_>, budget: &mut Budget) -> Parsed<(Sparse<AXES>, Integer)> {
    let value = evaluate(expression, &mut HashMap::new(), budget)?;
    Step { at: expression.root().at(), budget }.cleared(value)
}

/// `known` has the shared values that were met so far.
fn evaluate(
    expression: Expression<'_>,
    known: &mut HashMap<Shared, Value>,
    budget: &mut Budget,
) -> Parsed<Value> {
    let mut stack: Vec<Value> = Vec::new();
    let mut nodes = expression.nodes().iter().peekable();
    while let Some(node) = nodes.next() {
        let mut step = Step { at: node.at(), budget };
        let mut pop = || stack.pop().expect("the parser gave each operator its operands");
        let value = match &node.op {
            Op::Variable(_) => Value::Term(node.degrees.map(usize::from), None),
            Op::Shared(shared) => {
                if !known.contains_key(shared) {
                    let inner = || evaluate(shared.expression(), known, step.budget);
                    let value = stacker::maybe_grow(64 << 10, 1 << 20, inner)?;
                    known.insert(shared.clone(), value);
                }
                step.copy(&known[shared])?
            }
            Op::Unary(_) => step.negate(pop())?,
            Op::Binary(Binary::Add) => step.add(pop(), pop())?,
            Op::Binary(Binary::Subtract) => {
                let negated = step.negate(pop())?;
                step.add(pop(), negated)?
            }
            Op::Binary(_) => step.multiply(pop(), pop())?,
            // A divisor or an exponent is one number, and is taken together with its operator.
            number => match nodes
                .next_if(|next| matches!(next.op, Op::Binary(Binary::Divide | Binary::Power)))
            {
                Some(next) if next.op == Op::Binary(Binary::Power) => {
                    step.at = next.at();
                    step.power(pop(), number.natural().unwrap_or(0))?
                }
                Some(_) => step
                    .multiply(pop(), Value::Term([0; AXES], number.value().map(Rational::recip)))?,
                None => Value::Term([0; AXES], number.value()),
            },
        };
        stack.push(value);
    }
    Ok(stack.pop().expect("an expression has a value"))
}

#[derive(Clone)]
enum Value {
    /// Most input is a long sum of these. `None` is a coefficient of one.
    Term(Powers, Option<Rational>),
    Sum(HashMap<Powers, Rational>),
}

impl Value {
    fn term_count(&self) -> usize {
        match self {
            Self::Term(..) => 1,
            Self::Sum(terms) => terms.len() + 1,
        }
    }

    fn into_terms(self) -> impl Iterator<Item = (Powers, Rational)> {
        let (one, many) = match self {
            Self::Term(powers, c) => (Some((powers, c.unwrap_or_else(|| 1.into()))), None),
            Self::Sum(terms) => (None, Some(terms)),
        };
        one.into_iter().chain(many.into_iter().flatten())
    }
}

/// One operation, with the place to blame if it passes a limit.
struct Step<'a> {
    at: usize,
    budget: &'a mut Budget,
}

impl Step<'_> {
    fn copy(&mut self, value: &Value) -> Parsed<Value> {
        let longest = match value {
            Value::Term(_, coefficient) => coefficient.as_ref().map(bits),
            Value::Sum(terms) => terms.values().map(bits).max(),
        };
        self.budget.spend(value.term_count(), longest.unwrap_or(0), self.at)?;
        Ok(value.clone())
    }

    fn negate(&mut self, value: Value) -> Parsed<Value> {
        self.budget.spend(value.term_count(), 0, self.at)?;
        Ok(match value {
            Value::Term(powers, c) => {
                Value::Term(powers, Some(c.map_or_else(|| (-1).into(), |c| -c)))
            }
            sum => Value::Sum(sum.into_terms().map(|(powers, c)| (powers, -c)).collect()),
        })
    }

    fn add(&mut self, a: Value, b: Value) -> Parsed<Value> {
        let (small, large) = if a.term_count() < b.term_count() { (a, b) } else { (b, a) };
        let mut terms = match large {
            Value::Sum(terms) => terms,
            term => term.into_terms().collect(),
        };
        for (powers, c) in small.into_terms() {
            let sum = terms.entry(powers).and_modify(|sum| *sum += &c).or_insert(c);
            self.budget.spend(1, bits(sum), self.at)?;
        }
        Ok(Value::Sum(terms))
    }

    fn multiply(&mut self, a: Value, b: Value) -> Parsed<Value> {
        if let (Value::Term(i, _), Value::Term(j, _)) = (&a, &b) {
            let powers = std::array::from_fn(|k| i[k] + j[k]);
            let coefficients = [a, b].into_iter().filter_map(|term| match term {
                Value::Term(_, coefficient) => coefficient,
                Value::Sum(_) => None,
            });
            let product = coefficients.reduce(|a, b| a * b);
            self.budget.spend(1, product.as_ref().map_or(0, bits), self.at)?;
            return Ok(Value::Term(powers, product));
        }
        let ((a, under_a), (b, under_b)) = (self.cleared(a)?, self.cleared(b)?);
        let denominator = under_a * under_b;
        check_number_bits(denominator.significant_bits() as usize, self.at)?;
        let product = self.product(&a, &b)?;
        self.ratio(product, &denominator.into())
    }

    fn ratio(&mut self, numerator: Sparse<AXES>, denominator: &Rational) -> Parsed<Value> {
        let divide = |(powers, c): (Powers, Integer)| {
            self.budget.spend(1, bits(denominator), self.at)?;
            Ok((powers, Rational::from(c) / denominator))
        };
        numerator.into_terms().into_iter().map(divide).collect::<Parsed<_>>().map(Value::Sum)
    }

    fn product(&mut self, a: &Sparse<AXES>, b: &Sparse<AXES>) -> Parsed<Sparse<AXES>> {
        self.budget.spend(a.product_slots(b), a.bits() + b.bits(), self.at)?;
        self.budget.run(|control| a.try_times(b, control))
    }

    fn power(&mut self, base: Value, exponent: usize) -> Parsed<Value> {
        if let Value::Term(powers, coefficient) = base {
            let raise = |c| postfix::power(c, &exponent.into(), self.at, self.budget);
            return Ok(Value::Term(
                powers.map(|p| p * exponent),
                coefficient.map(raise).transpose()?,
            ));
        }
        let (base, denominator) = self.cleared(base)?;
        let denominator =
            postfix::power(denominator.into(), &exponent.into(), self.at, self.budget)?;
        let norm: Integer = base.terms().iter().map(|term| term.1.clone().abs()).sum();
        let slots = base.degrees().iter().map(|degree| degree * exponent + 1).product::<usize>();
        let choices = (1..base.terms().len()).map(|k| 1.0 + exponent as f64 / k as f64);
        let terms = slots.min(choices.product::<f64>() as usize);
        check_expansion(terms, (log2(&norm) * exponent as f64) as usize, self.at)?;
        let mut result = Sparse::one();
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            result = self.product(&result, &result)?;
            if exponent >> bit & 1 == 1 {
                result = self.product(&result, &base)?;
            }
        }
        self.ratio(result, &denominator)
    }

    /// An integer polynomial, and the positive denominator under it.
    fn cleared(&mut self, value: Value) -> Parsed<(Sparse<AXES>, Integer)> {
        let terms: Vec<_> = value.into_terms().collect();
        let mut denominator = Integer::from(1);
        for (_, coefficient) in terms.iter().filter(|term| !term.1.is_integer()) {
            denominator.lcm_mut(coefficient.denom());
            self.budget.spend(1, denominator.significant_bits() as usize, self.at)?;
        }
        self.budget.spend(terms.len(), denominator.significant_bits() as usize, self.at)?;
        let clear = |(powers, coefficient): (Powers, Rational)| {
            let (above, below) = coefficient.into_numer_denom();
            (powers, if below == denominator { above } else { above * (&denominator / below) })
        };
        Ok((Sparse::new(terms.into_iter().map(clear).collect()), denominator))
    }
}
