//! Doubles as the ends of intervals.

use std::f64::consts::PI;

use rug::Float;
use rug::float::Round;

use super::{Bound, Constant, Interval, directed, elementary, trigonometry};
use crate::number::{Wide, exp2};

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
