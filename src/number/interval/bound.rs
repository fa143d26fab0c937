//! The ends of intervals: doubles or bigfloats, with directed rounding.

use std::ops::Neg;

use rug::Float;
use rug::float::Round;

use super::{Constant, Interval};
use crate::number::Wide;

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
    fn sine_and_cosine(&self) -> [Interval<Self>; 2];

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
