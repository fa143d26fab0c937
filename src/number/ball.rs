//! Bigfloat balls: a centre of any precision, and a short radius.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use rug::float::Round;
use rug::ops::AssignRound;
use rug::{Float, Integer, Rational};

use super::{Wide, midpoint};

/// The reals within `radius` of `centre`. A result has the larger precision of its operands.
#[derive(Clone, Debug)]
pub struct Ball {
    centre: Float,
    radius: Wide,
}

impl Ball {
    /// Encloses every real within `radius` of `value`. Rounding to nearest moves the centre by at
    /// most 2^−precision of its size.
    fn around<T>(value: T, precision: u32, radius: Wide) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let (centre, direction) = Float::with_val_round(precision, value, Round::Nearest);
        let rounding = match (direction, centre.get_exp()) {
            (Ordering::Equal, _) | (_, None) => Wide::ZERO,
            (_, Some(exponent)) => Wide::exp2(i64::from(exponent) - i64::from(precision)),
        };
        Self { centre, radius: (radius + rounding).upper() }
    }

    pub fn zero(precision: u32) -> Self {
        Self { centre: Float::new(precision), radius: Wide::ZERO }
    }

    pub fn from_integer(value: &Integer, precision: u32) -> Self {
        Self::around(value, precision, Wide::ZERO)
    }

    pub fn from_rational(value: &Rational, precision: u32) -> Self {
        Self::around(value, precision, Wide::ZERO)
    }

    /// Encloses the interval from `low` to `high`.
    pub fn spanning(low: &Rational, high: &Rational, precision: u32) -> Self {
        let radius = Wide::from_rational(&(Rational::from(high - low) >> 1u32)).abs();
        Self::around(midpoint(low, high), precision, radius)
    }

    /// The same centre with another radius: not an enclosure of anything that `self` held.
    pub fn with_radius(&self, radius: Wide) -> Self {
        Self { centre: self.centre.clone(), radius }
    }

    pub fn centre(&self) -> &Float {
        &self.centre
    }

    pub fn precision(&self) -> u32 {
        self.centre.prec()
    }

    pub fn radius(&self) -> Wide {
        self.radius
    }

    /// The centre's, rounded to nearest.
    pub fn magnitude(&self) -> Wide {
        Wide::from_float(&self.centre).abs()
    }

    /// The sign that every member has, if they agree.
    pub fn sign(&self) -> Option<Ordering> {
        (self.radius.is_zero() || self.magnitude().lower() > self.radius)
            .then(|| self.centre.cmp0())
            .flatten()
    }

    pub fn excludes_zero(&self) -> bool {
        self.sign().is_some_and(Ordering::is_ne)
    }

    /// Exact ends of the ball.
    pub fn bounds(&self) -> (Rational, Rational) {
        let centre = self.centre.to_rational().unwrap_or_default();
        let radius = self.radius.to_rational();
        (Rational::from(&centre - &radius), centre + radius)
    }

    /// `None` when the ball comes too near zero.
    ///
    /// Proof: for |t| ≤ r ≤ |c|/2, |1/(c + t) − 1/c| = |t|/(|c|·|c + t|) ≤ 2r/c².
    pub fn reciprocal(&self) -> Option<Self> {
        let (magnitude, twice) = (self.magnitude(), self.radius * Wide::exp2(1));
        (magnitude.lower() > twice).then(|| {
            Self::around(self.centre.recip_ref(), self.precision(), twice / (magnitude * magnitude))
        })
    }

    pub fn plus_integer(&self, value: &Integer) -> Self {
        Self::around(&self.centre + value, self.precision(), self.radius)
    }

    pub fn times(&self, factor: usize) -> Self {
        let radius = self.radius * Wide::from(factor as f64);
        Self::around(&self.centre * factor as u64, self.precision(), radius)
    }
}

impl Add for &Ball {
    type Output = Ball;
    fn add(self, other: Self) -> Ball {
        let precision = self.precision().max(other.precision());
        Ball::around(&self.centre + &other.centre, precision, self.radius + other.radius)
    }
}

impl Sub for &Ball {
    type Output = Ball;
    fn sub(self, other: Self) -> Ball {
        let precision = self.precision().max(other.precision());
        Ball::around(&self.centre - &other.centre, precision, self.radius + other.radius)
    }
}

impl Mul for &Ball {
    type Output = Ball;
    /// Proof: |(a + s)(b + t) − ab| ≤ |a||t| + |s|(|b| + |t|).
    fn mul(self, other: Self) -> Ball {
        let radius =
            self.magnitude() * other.radius + self.radius * (other.magnitude() + other.radius);
        Ball::around(&self.centre * &other.centre, self.precision().max(other.precision()), radius)
    }
}

impl Neg for Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        Ball { centre: -self.centre, radius: self.radius }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, multiplied};

    #[test]
    fn operations_contain_the_exact_result() {
        let mut random = Random::new(3);
        for _ in 0..multiplied(2000) {
            let precision = random.between(8, 200) as u32;
            let [(a, x), (b, y)] = [(); 2].map(|()| {
                let end = random.rational(40);
                let width = random.rational(10).abs() >> random.between(0, 220) as u32;
                let other = &end + width;
                let ball = Ball::spanning(&end, &other, precision);
                (ball, if random.chance(2) { end } else { other })
            });
            let holds = |ball: Ball, value: Rational| {
                let (low, high) = ball.bounds();
                assert!(low <= value && value <= high);
                assert!(ball.sign().is_none_or(|sign| sign == value.cmp0()));
            };
            holds(&a + &b, x.clone() + &y);
            holds(&a - &b, x.clone() - &y);
            holds(&a * &b, x.clone() * &y);
            holds(a.times(77), x.clone() * 77);
            holds(a.plus_integer(&Integer::from(-5)), x.clone() - 5);
            if let Some(reciprocal) = a.reciprocal() {
                holds(reciprocal, x.recip());
            }
        }
    }

    #[test]
    fn radii_stay_near_the_precision() {
        let third = Ball::from_rational(&Rational::from((1, 3)), 100);
        let (low, high) = (&third * &third.reciprocal().unwrap()).bounds();
        assert!((high - low) << 94u32 < 1);
    }
}
