//! The ends of intervals: doubles or bigfloats, with directed rounding.

use std::f64::consts::PI;
use std::ops::Neg;

use rug::Float;
use rug::float::{self, Round};

use super::{Constant, Interval, directed, elementary, trigonometry};
use crate::number::{Wide, exp2};

/// It may be infinite, and is never NaN. `round` is `Down` or `Up`.
pub trait Bound: Clone + PartialOrd + PartialOrd<f64> + Neg<Output = Self> + Send + Sync {
    fn from_float(value: Float, round: Round) -> Self;
    fn to_float(&self) -> Float;
    fn to_double(&self, round: Round) -> f64;
    /// In bits.
    fn precision(&self) -> u32;
    /// Rounds a finite one to nearest.
    fn to_wide(&self) -> Wide;
    fn enclose(constant: &Constant, precision: u32) -> Interval<Self>;
    fn pi(precision: u32) -> Interval<Self>;
    /// `value` exactly, at the precision of `self`.
    fn like(&self, value: f64) -> Self;
    fn plus(&self, other: &Self, round: Round) -> Self;
    fn times(&self, other: &Self, round: Round) -> Self;
    fn over(&self, other: &Self, round: Round) -> Self;
    fn rounded_down(&self) -> Self;

    /// Enclosures that have the true signs.
    fn sine_and_cosine(&self) -> [Interval<Self>; 2] {
        trigonometry::by_mpfr(self)
    }

    /// Whether `exp` and `ln` are so fast that powers should go through them, though that loses exact
    /// results such as 4^0.5.
    const HAS_FAST_EXP: bool = false;

    fn exponential(&self, round: Round) -> Self {
        self.mapped(round, Float::exp_round)
    }

    fn logarithm(&self, round: Round) -> Self {
        self.mapped(round, Float::ln_round)
    }

    fn square_root(&self, round: Round) -> Self {
        self.mapped(round, Float::sqrt_round)
    }

    fn arctangent(&self, round: Round) -> Self {
        self.mapped(round, Float::atan_round)
    }

    /// Through one of MPFR's correctly rounded functions.
    fn mapped<T>(&self, round: Round, function: impl FnOnce(&mut Float, Round) -> T) -> Self {
        let mut value = self.to_float();
        function(&mut value, round);
        Self::from_float(value, round)
    }
}

impl Bound for f64 {
    fn from_float(value: Float, round: Round) -> Self {
        value.to_f64_round(round)
    }

    fn to_float(&self) -> Float {
        Float::with_val(53, *self)
    }

    fn to_double(&self, _: Round) -> f64 {
        *self
    }

    fn precision(&self) -> u32 {
        53
    }

    fn to_wide(&self) -> Wide {
        Wide::from(*self)
    }

    #[inline]
    fn enclose(constant: &Constant, _: u32) -> Interval<Self> {
        constant.in_doubles()
    }

    fn pi(_: u32) -> Interval<Self> {
        Interval { low: PI, high: PI.next_up() }
    }

    fn like(&self, value: f64) -> Self {
        value
    }

    #[inline]
    fn plus(&self, other: &Self, round: Round) -> Self {
        directed::add(*self, *other, round)
    }

    #[inline]
    fn times(&self, other: &Self, round: Round) -> Self {
        directed::multiply(*self, *other, round)
    }

    #[inline]
    fn over(&self, other: &Self, round: Round) -> Self {
        directed::divide(*self, *other, round)
    }

    fn rounded_down(&self) -> Self {
        self.floor()
    }

    fn sine_and_cosine(&self) -> [Interval<Self>; 2] {
        trigonometry::by_taylor(*self).unwrap_or_else(|| trigonometry::by_mpfr(self))
    }

    const HAS_FAST_EXP: bool = true;

    fn exponential(&self, round: Round) -> Self {
        match self.abs() < elementary::EXP_REACH {
            true if *self == 0.0 => 1.0,
            true => *elementary::around(elementary::exp(*self)).end(round),
            false => self.mapped(round, Float::exp_round),
        }
    }

    fn logarithm(&self, round: Round) -> Self {
        match elementary::LN_DOMAIN.contains(self) {
            true => *elementary::around(elementary::ln(*self)).end(round),
            false => self.mapped(round, Float::ln_round),
        }
    }

    /// The hardware's root is correctly rounded, so a bound is it or its neighbour. Its square tells which.
    fn square_root(&self, round: Round) -> Self {
        let root = self.sqrt();
        match round {
            Round::Down if root.times(&root, Round::Up) > *self => root.next_down(),
            Round::Up if root.times(&root, Round::Down) < *self => root.next_up(),
            _ => root,
        }
    }

    fn arctangent(&self, round: Round) -> Self {
        match self.abs() > exp2(-500) {
            true => *elementary::around(elementary::atan(*self)).end(round),
            false => self.mapped(round, Float::atan_round),
        }
    }
}

impl Bound for Float {
    fn from_float(value: Float, _: Round) -> Self {
        value
    }

    fn to_float(&self) -> Float {
        self.clone()
    }

    fn to_double(&self, round: Round) -> f64 {
        self.to_f64_round(round)
    }

    fn precision(&self) -> u32 {
        self.prec()
    }

    fn to_wide(&self) -> Wide {
        Wide::from_float(self)
    }

    fn enclose(constant: &Constant, precision: u32) -> Interval<Self> {
        Interval::around(constant.exact(), precision)
    }

    fn pi(precision: u32) -> Interval<Self> {
        Interval::from_ends(|round| Self::with_val_round(precision, float::Constant::Pi, round).0)
    }

    fn like(&self, value: f64) -> Self {
        Self::with_val(self.prec(), value)
    }

    fn plus(&self, other: &Self, round: Round) -> Self {
        Self::with_val_round(self.prec(), self + other, round).0
    }

    fn times(&self, other: &Self, round: Round) -> Self {
        Self::with_val_round(self.prec(), self * other, round).0
    }

    fn over(&self, other: &Self, round: Round) -> Self {
        Self::with_val_round(self.prec(), self / other, round).0
    }

    fn rounded_down(&self) -> Self {
        self.clone().floor()
    }
}
