//! MPFR's bigfloats as the ends of intervals.

use rug::Float;
use rug::float::{self, Round};

use super::{Bound, Constant, Interval, trigonometry};
use crate::number::Wide;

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

    fn sine_and_cosine(&self) -> [Interval<Self>; 2] {
        trigonometry::by_mpfr(self)
    }
}
