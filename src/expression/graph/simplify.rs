//! Building values. Each rule here keeps the value wherever it was defined.

use rug::Rational;

use super::Graph;
use crate::expression::functions::Symmetry;
use crate::expression::limits::{MAX_NUMBER_BITS, bits};
use crate::expression::step::{Id, Step};
use crate::expression::{Binary, Unary};
use crate::number::Family;

/// A larger index would make a root slow.
const MAX_ROOT_INDEX: u32 = 1024;

impl Graph {
    pub fn unary(&mut self, function: Unary, a: Id) -> Id {
        if let Some(value) = self.as_number(a).and_then(|a| function.exactly(a)) {
            return self.number(value);
        } else if !self.varies(a)
            && let Some(value) = self.special_value(function, a)
        {
            return value;
        } else if let Unary::Special(special) = function
            && (special.family, special.derivative) == (Family::UpperGamma, 0)
            && let Some(whole @ 1..) = special.whole_parameter()
        {
            return self.elementary_upper_gamma(whole, a);
        }
        let symmetry = function.facts().symmetry;
        match (function, self[a].clone()) {
            (Unary::Power(0), _) => self.number(1),
            (
                Unary::Floor,
                Step::Unary(Unary::Floor | Unary::Ceil, _)
                | Step::Binary(Binary::Gcd | Binary::Lcm, ..),
            ) => a,
            (Unary::Power(1) | Unary::Root(1), _) => a,
            (Unary::Negate, Step::Unary(Unary::Negate, inner)) => inner,
            (Unary::Power(n), Step::Unary(Unary::Root(index), inner)) if n % index == 0 => {
                self.unary(Unary::Power(n / index), inner)
            }
            (Unary::Root(2), Step::Unary(Unary::Power(2), inner)) => self.unary(Unary::Abs, inner),
            (_, Step::Unary(Unary::Abs | Unary::Negate, inner)) if symmetry == Symmetry::Even => {
                self.unary(function, inner)
            }
            (_, Step::Unary(Unary::Negate, inner)) if symmetry == Symmetry::Odd => {
                let value = self.unary(function, inner);
                self.negated(value)
            }
            (_, Step::Unary(first, inner)) if undoes(function, first) => inner,
            _ => self.insert(Step::Unary(function, a)),
        }
    }

    /// Γ(n, x) is e⁻ˣ·Σ xᵏ·(n − 1)!/k!, over k < n.
    fn elementary_upper_gamma(&mut self, n: i32, x: Id) -> Id {
        let (mut sum, mut coefficient) = (self.number(1), Rational::from(-1));
        for k in (1..n).rev() {
            coefficient *= k;
            let raised = self.times(sum, x);
            sum = self.minus_number(raised, &coefficient);
        }
        let negated = self.negated(x);
        let decay = self.unary(Unary::Exp, negated);
        self.times(sum, decay)
    }

    pub fn binary(&mut self, function: Binary, a: Id, b: Id) -> Id {
        let numbers = self.as_number(a).zip(self.as_number(b));
        let short = numbers.filter(|(a, b)| bits(a) + bits(b) <= 2 * MAX_NUMBER_BITS);
        if let Some(value) = short.and_then(|(a, b)| function.exactly(a, b)) {
            return self.number(value);
        }
        let simpler = match function {
            Binary::Add if self.is_number(a, 0) => Some(b),
            Binary::Add | Binary::Subtract if self.is_number(b, 0) => Some(a),
            Binary::Subtract if self.is_number(a, 0) => Some(self.negated(b)),
            Binary::Subtract if a == b => Some(self.number(0)),
            Binary::Add | Binary::Subtract | Binary::Gcd | Binary::Lcm => None,
            Binary::Atan2 => self.angle_of_point(a, b),
            Binary::Multiply => self.simpler_product(a, b).or_else(|| self.simpler_product(b, a)),
            Binary::Divide => self.simpler_quotient(a, b),
            Binary::Power | Binary::PositivePower => self.simpler_power(function, a, b),
            Binary::Min | Binary::Max => (a == b).then_some(a),
        };
        let commutes =
            matches!(function, Binary::Add | Binary::Multiply | Binary::Min | Binary::Max);
        let (a, b) = if commutes && b < a { (b, a) } else { (a, b) };
        simpler.unwrap_or_else(|| self.insert(Step::Binary(function, a, b)))
    }

    fn simpler_product(&mut self, a: Id, b: Id) -> Option<Id> {
        Some(match self[b] {
            _ if self.is_number(a, 0) => a,
            _ if self.is_number(a, 1) => b,
            _ if self.is_number(a, -1) => self.negated(b),
            _ if a == b => self.unary(Unary::Power(2), a),
            Step::Binary(Binary::Divide, above, below) if below == a => above,
            Step::Unary(Unary::Negate, inner) => {
                let product = self.times(a, inner);
                self.negated(product)
            }
            _ => return None,
        })
    }

    fn simpler_quotient(&mut self, a: Id, b: Id) -> Option<Id> {
        let (above, below) = match (&self[a], &self[b]) {
            _ if self.is_number(a, 0) || self.is_number(b, 1) => return Some(a),
            _ if a == b => return Some(self.number(1)),
            (&Step::Unary(Unary::Negate, inner), _) => (inner, b),
            (_, &Step::Unary(Unary::Negate, inner)) => (a, inner),
            _ => return None,
        };
        let quotient = self.over(above, below);
        Some(self.negated(quotient))
    }

    fn simpler_power(&mut self, function: Binary, base: Id, exponent: Id) -> Option<Id> {
        let is_positive = self.as_number(base).is_some_and(Rational::is_positive);
        if let Some(exponent) = self.as_number(exponent).cloned()
            && let Some(power) = self.by_root(base, &exponent)
        {
            return Some(power);
        }
        match self[base] {
            _ if self.is_number(base, 1) => Some(base),
            Step::Unary(Unary::Exp, inner) => {
                let product = self.times(inner, exponent);
                Some(self.unary(Unary::Exp, product))
            }
            _ if is_positive && function == Binary::Power => {
                Some(self.binary(Binary::PositivePower, base, exponent))
            }
            _ => None,
        }
    }

    /// base^(p/q) as the real qth root to the p, unless p or q is too large.
    pub(super) fn by_root(&mut self, base: Id, exponent: &Rational) -> Option<Id> {
        let index = exponent.denom().to_u32().filter(|&index| index <= MAX_ROOT_INDEX)?;
        let power = exponent.numer().as_abs().to_u32()?;
        let root = self.unary(Unary::Root(index), base);
        let raised = self.unary(Unary::Power(power), root);
        Some(if exponent.is_negative() { self.reciprocal(raised) } else { raised })
    }

    pub fn negated(&mut self, a: Id) -> Id {
        self.unary(Unary::Negate, a)
    }

    pub fn plus(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Add, a, b)
    }

    pub fn minus(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Subtract, a, b)
    }

    pub fn times(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Multiply, a, b)
    }

    pub fn over(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Divide, a, b)
    }

    pub fn reciprocal(&mut self, a: Id) -> Id {
        let one = self.number(1);
        self.over(one, a)
    }

    pub fn minus_number(&mut self, a: Id, number: impl Into<Rational>) -> Id {
        let number = self.number(number);
        self.minus(a, number)
    }

    pub fn times_number(&mut self, a: Id, number: impl Into<Rational>) -> Id {
        let number = self.number(number);
        self.times(a, number)
    }
}

/// Whether `second`(`first`(x)) is x wherever it is defined.
fn undoes(second: Unary, first: Unary) -> bool {
    first.facts().inverse == Some(second)
        || matches!((second, first), (Unary::Sin, Unary::Asin) | (Unary::Cos, Unary::Acos))
}
