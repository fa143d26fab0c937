//! Constants as products, in which equal factors cancel: 16/(2π) times π/8 is 1.

use std::collections::BTreeMap;

use rug::Rational;

use super::Graph;
use crate::expression::{Binary, Id, Step, Unary};

/// A constant is taken apart only to this depth.
const MOST_DEPTH: usize = 8;

/// A rational times whole powers of other constants, such as π.
#[derive(Clone, Debug)]
pub struct Multiple {
    factor: Rational,
    powers: BTreeMap<Id, i32>,
}

impl Multiple {
    pub fn number(factor: impl Into<Rational>) -> Self {
        Self { factor: factor.into(), powers: BTreeMap::new() }
    }

    pub fn as_number(&self) -> Option<&Rational> {
        (self.powers.is_empty() || self.is_zero()).then_some(&self.factor)
    }

    pub fn is_zero(&self) -> bool {
        self.factor == 0
    }

    pub fn negated(&self) -> Self {
        self.times(&Self::number(-1))
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut powers = self.powers.clone();
        other.powers.iter().for_each(|(&id, power)| *powers.entry(id).or_default() += power);
        powers.retain(|_, power| *power != 0);
        Self { factor: (&self.factor * &other.factor).into(), powers }
    }

    pub fn reciprocal(&self) -> Option<Self> {
        let powers = self.powers.iter().map(|(&id, power)| (id, -power)).collect();
        (!self.is_zero()).then(|| Self { factor: self.factor.clone().recip(), powers })
    }

    /// `join` takes the two factors. Zero leaves the other as it is.
    fn joined(&self, other: &Self, join: fn(&Rational, &Rational) -> Rational) -> Option<Self> {
        if self.is_zero() || other.is_zero() {
            return Some(if self.is_zero() { other } else { self }.clone());
        }
        let factor = (self.powers == other.powers).then(|| join(&self.factor, &other.factor))?;
        Some(Self { factor, powers: self.powers.clone() })
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        self.joined(other, |a, b| (a + b).into())
    }

    /// Of two periods, where zero stands for any.
    pub fn common_multiple(&self, other: &Self) -> Option<Self> {
        self.joined(other, |a, b| {
            (a.numer().clone().lcm(b.numer()), a.denom().clone().gcd(b.denom())).into()
        })
    }

    pub fn add_to(&self, graph: &mut Graph) -> Id {
        let mut product = graph.number(&self.factor);
        for (&constant, &power) in &self.powers {
            let raised = graph.unary(Unary::Power(power.unsigned_abs()), constant);
            let function = if power > 0 { Binary::Multiply } else { Binary::Divide };
            product = graph.binary(function, product, raised);
        }
        product
    }
}

impl Graph {
    pub fn as_multiple(&self, constant: Id) -> Multiple {
        self.multiple_at_depth(constant, 0)
    }

    fn multiple_at_depth(&self, constant: Id, depth: usize) -> Multiple {
        let of = |operand: Id| self.multiple_at_depth(operand, depth + 1);
        let parted = match self[constant] {
            Step::Number(ref number) => Some(Multiple::number(number.exact())),
            _ if depth > MOST_DEPTH => None,
            Step::Unary(Unary::Negate, a) => Some(of(a).negated()),
            Step::Binary(Binary::Multiply, a, b) => Some(of(a).times(&of(b))),
            Step::Binary(Binary::Divide, a, b) => of(b).reciprocal().map(|b| of(a).times(&b)),
            Step::Binary(Binary::Add, a, b) => of(a).plus(&of(b)),
            Step::Binary(Binary::Subtract, a, b) => of(a).plus(&of(b).negated()),
            _ => None,
        };
        parted.unwrap_or_else(|| Multiple { factor: 1.into(), powers: [(constant, 1)].into() })
    }
}
