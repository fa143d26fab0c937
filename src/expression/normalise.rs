//! From postfix to a condition in normal form.

use super::limits::Budget;
use super::postfix::{Expression, Kind, Op};
use super::{Atom, Binary, Condition, Test, Unary};

/// Collects the values that a condition's atoms refer to.
pub struct Normaliser<'a, 'b> {
    pub values: Vec<Expression<'a>>,
    pub budget: &'b mut Budget,
}

impl<'a> Normaliser<'a, '_> {
    /// An expression that is no condition is to equal zero.
    pub fn condition(&mut self, mut expression: Expression<'a>, negated: bool) -> Condition {
        let test = match expression.root().op {
            Op::Not => return self.deeper(|this| this.condition(expression.right(), !negated)),
            ref op @ (Op::And | Op::Or) => {
                // A long chain leans to the left, and is walked without recursion.
                let mut parts = Vec::new();
                while expression.root().op == *op {
                    parts.push(expression.right());
                    expression = expression.left();
                }
                parts.push(expression);
                let parts = parts
                    .into_iter()
                    .rev()
                    .map(|part| self.deeper(|this| this.condition(part, negated)));
                return Condition::joined((*op == Op::And) != negated, parts.collect());
            }
            Op::Twofold => {
                let side = if negated { expression.right() } else { expression.left() };
                return self.deeper(|this| this.condition(side, false));
            }
            Op::Compare(comparison) => comparison.test(),
            _ => return self.zeros(expression),
        };
        match if negated { test.negated() } else { test } {
            Test::Zero => self.zeros(expression.right()),
            test => self.atom(expression.right(), test),
        }
    }

    fn deeper(&mut self, work: impl FnOnce(&mut Self) -> Condition) -> Condition {
        stacker::maybe_grow(64 << 10, 1 << 20, || work(self))
    }

    fn atom(&mut self, value: Expression<'a>, test: Test) -> Condition {
        self.values.push(value);
        Condition::Atom(Atom { value: self.values.len() - 1, test })
    }

    /// `abs(g)`, `g^2` and `g*h` have no sign change where their parts do, so the parts are drawn.
    /// A part's zero counts only where the other factors are defined, and no divisor is zero.
    fn zeros(&mut self, expression: Expression<'a>) -> Condition {
        const MOST_GUARDED_FACTORS: usize = 64;
        const MOST_FACTORS: usize = 1024;
        // Each part, with the factor that it has the zeros of.
        let (mut pending, mut parts, mut divisors) =
            (vec![(expression, expression)], Vec::new(), Vec::new());
        while let Some((part, factor)) = pending.pop() {
            let is_positive_number = |exponent: Expression<'_>| {
                exponent.root().op.value().is_some_and(|value| value > 0)
            };
            // Below a root, the sign of a product decides where the whole is defined.
            let may_split = std::ptr::eq(part.root(), factor.root());
            let mut go_on = |inner: Expression<'a>, keeps_domain: bool| {
                pending.push((inner, if keeps_domain && may_split { inner } else { factor }))
            };
            match part.root().op {
                _ if part.root().kind == Kind::Polynomial => parts.push((part, factor)),
                Op::Unary(function @ (Unary::Negate | Unary::Abs | Unary::Root(_))) => {
                    go_on(part.right(), function.is_total())
                }
                Op::Binary(Binary::Subtract) if part.right().is_zero() => go_on(part.left(), true),
                Op::Binary(Binary::Subtract) if part.left().is_zero() => go_on(part.right(), true),
                Op::Binary(Binary::Power) if is_positive_number(part.right()) => {
                    go_on(part.left(), part.right().root().op.natural().is_some())
                }
                Op::Binary(Binary::Multiply) if may_split => {
                    [part.right(), part.left()].into_iter().for_each(|inner| go_on(inner, true))
                }
                Op::Binary(Binary::Divide) if may_split => {
                    divisors.extend(
                        Some(part.right())
                            .filter(|divisor| !is_plainly_nonzero(*divisor, self.budget)),
                    );
                    go_on(part.left(), true);
                }
                _ => parts.push((part, factor)),
            }
        }
        let mut partial = Vec::from_iter(parts.iter().map(|part| part.1).enumerate());
        partial.retain(|(_, factor)| {
            !factor.root().is_total && !is_plainly_defined(*factor, self.budget)
        });
        if partial.len() + divisors.len() > MOST_GUARDED_FACTORS || parts.len() > MOST_FACTORS {
            return self.atom(expression, Test::Zero);
        }
        let mut guards: Vec<(usize, Condition)> = partial
            .into_iter()
            .map(|(index, factor)| (index, self.atom(factor, Test::Defined)))
            .collect();
        guards.extend(
            divisors.into_iter().map(|divisor| (usize::MAX, self.atom(divisor, Test::NonZero))),
        );
        let guarded = |(index, (part, _)): (usize, &(Expression<'a>, _))| {
            let others =
                guards.iter().filter(|guard| guard.0 != index).map(|guard| guard.1.clone());
            Condition::joined(
                true,
                [self.atom(*part, Test::Zero)].into_iter().chain(others).collect(),
            )
        };
        Condition::joined(false, parts.iter().enumerate().map(guarded).collect())
    }
}

/// A polynomial whose constants, such as `sqrt(5)`, can be evaluated.
fn is_plainly_defined(expression: Expression<'_>, budget: &mut Budget) -> bool {
    expression.root().kind == Kind::RealPolynomial
        && super::real::constants_are_defined(expression, budget)
}

fn is_plainly_nonzero(expression: Expression<'_>, budget: &mut Budget) -> bool {
    let root = expression.root();
    root.op.is_number()
        || root.is_constant() && super::RealPolynomial::new(expression, budget).is_some()
}
