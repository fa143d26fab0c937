//! Intervals with operators, so that a formula reads as it is printed.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Float;
use rug::float::{Constant, Round};

use super::Parameter;
use crate::number::{Bound, Interval, greater, waves};

/// A result has the precision of its first operand. Where it may be undefined, it holds the values that it has.
#[derive(Clone, Debug)]
pub struct Real<B>(pub Interval<B>);

pub type Big = Real<Float>;

impl<B: Bound> Real<B> {
    pub fn point(value: B) -> Self {
        Self(Interval::point(value))
    }

    /// This and the next three take only their precision from `self`.
    pub fn number(&self, value: impl Into<f64>) -> Self {
        Self::point(self.0.low.like(value.into()))
    }

    pub(super) fn ratio(&self, value: Parameter) -> Self {
        self.number(value.numerator) / f64::from(value.denominator)
    }

    pub fn pi(&self) -> Self {
        Self(B::pi(self.precision()))
    }

    pub fn anything(&self) -> Self {
        Self(self.0.like(f64::NEG_INFINITY, f64::INFINITY))
    }

    pub fn precision(&self) -> u32 {
        self.0.low.precision()
    }

    /// Rounded outward.
    pub fn converted<C: Bound>(&self, precision: u32) -> Real<C> {
        Real(Interval::from_ends(|round| {
            let end = self.0.end(round).to_float();
            C::from_float(Float::with_val_round(precision, end, round).0, round)
        }))
    }

    pub fn is_point(&self) -> bool {
        self.0.low == self.0.high
    }

    pub fn is_zero(&self) -> bool {
        self.is_point() && self.0.low == 0.0
    }

    /// Whether it is proved to be at most `other`.
    pub fn is_at_most(&self, other: &Self) -> bool {
        self.0.high <= other.0.low
    }

    /// The greatest magnitude, rounded up.
    pub fn size_upper(&self) -> f64 {
        self.0.reach().to_double(Round::Up)
    }

    /// All that is no larger in magnitude.
    pub fn either_way(&self) -> Self {
        Self(Interval { low: -self.0.reach(), high: self.0.reach() })
    }

    pub fn hull(self, other: Self) -> Self {
        Self(self.0.hull(other.0))
    }

    pub fn abs(&self) -> Self {
        Self(self.0.abs())
    }

    pub fn square(&self) -> Self {
        Self(self.0.abs().to_the(2))
    }

    /// This and the next three are for a value that is not negative.
    pub fn to_the(&self, exponent: usize) -> Self {
        Self(self.0.abs().to_the(exponent as u32))
    }

    pub fn sqrt(&self) -> Self {
        Self(self.0.abs().sqrt())
    }

    pub fn ln(&self) -> Self {
        let Interval { low, high } = self.0.abs().ln();
        Self(Interval { high: greater(high, low.like(f64::MIN)), low })
    }

    pub fn power(&self, exponent: &Self) -> Self {
        if self.is_zero() && exponent.0.low > 0.0 {
            return self.clone();
        }
        (self.ln() * exponent).exp()
    }

    pub fn exp(&self) -> Self {
        Self(self.0.exp())
    }

    pub fn sine_and_cosine(&self) -> [Self; 2] {
        waves(&self.0).map(Self)
    }

    /// Negated `times` times.
    pub fn flipped(self, times: usize) -> Self {
        if times % 2 == 1 { -self } else { self }
    }

    fn quotient(a: &Interval<B>, b: &Interval<B>) -> Interval<B> {
        match b.signs() {
            [false, _, true] => a.over_positive(b),
            [true, _, false] => a.negated().over_positive(&b.negated()),
            _ => a.like(f64::NEG_INFINITY, f64::INFINITY),
        }
    }
}

impl Big {
    pub fn euler_gamma(&self) -> Self {
        let end = |round| Float::with_val_round(self.precision(), Constant::Euler, round).0;
        Self(Interval::from_ends(end))
    }

    /// Whether it is below 2^−`bits` in magnitude.
    pub fn is_below_bits(&self, bits: u32) -> bool {
        (self.0.reach() << bits) < 1
    }

    /// Through one of MPFR's correctly rounded functions, which is monotone here.
    pub fn through(&self, function: impl Fn(&mut Float, Round) -> Ordering) -> Self {
        let at = |x: &Float| {
            let mut low = x.clone();
            let is_exact = function(&mut low, Round::Down).is_eq();
            let mut high = low.clone();
            if !is_exact {
                high.next_up();
            }
            let is_number = low < f64::INFINITY && high > f64::NEG_INFINITY;
            if is_number { Self(Interval { low, high }) } else { self.anything() }
        };
        if self.is_point() { at(&self.0.low) } else { at(&self.0.low).hull(at(&self.0.high)) }
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $operation:expr) => {
        operator!($name, $method, $operation, Real<B>);
        operator!($name, $method, $operation, &Real<B>);
    };
    ($name:ident, $method:ident, $operation:expr, $left:ty) => {
        impl<B: Bound> $name<&Real<B>> for $left {
            type Output = Real<B>;
            fn $method(self, other: &Real<B>) -> Real<B> {
                Real($operation(&self.0, &other.0))
            }
        }

        impl<B: Bound> $name<Real<B>> for $left {
            type Output = Real<B>;
            fn $method(self, other: Real<B>) -> Real<B> {
                Real($operation(&self.0, &other.0))
            }
        }

        impl<B: Bound> $name<f64> for $left {
            type Output = Real<B>;
            fn $method(self, other: f64) -> Real<B> {
                Real($operation(&self.0, &self.0.like(other, other)))
            }
        }
    };
}

operator!(Add, add, Interval::plus);
operator!(Sub, sub, Interval::minus);
operator!(Mul, mul, Interval::times);
operator!(Div, div, Real::quotient);

impl<B: Bound> Neg for Real<B> {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.negated())
    }
}

impl<B: Bound> Neg for &Real<B> {
    type Output = Real<B>;
    fn neg(self) -> Real<B> {
        Real(self.0.negated())
    }
}
