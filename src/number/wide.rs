//! Doubles with a separate exponent, for magnitudes such as 10⁴⁰⁰.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul};

use rug::{Float, Integer, Rational};

use super::rounding::{SLACK, exp2};

/// `mantissa · 2^exponent`, with the mantissa zero or of magnitude in [1, 2). Each operation has a
/// relative error of at most `UNIT`, and nothing overflows or underflows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wide {
    mantissa: f64,
    exponent: i64,
}

impl Wide {
    /// Zero's exponent is below any other, even after a few are added to it.
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: i64::MIN / 16 };
    pub const ONE: Self = Self::exp2(0);

    pub const fn exp2(exponent: i64) -> Self {
        Self { mantissa: 1.0, exponent }
    }

    /// Exact, for a finite `value`.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        const EXPONENT_BITS: u64 = 0x7ff << 52;
        if value == 0.0 {
            return Self::ZERO;
        }
        let (value, exponent) = if value.is_subnormal() {
            (value * exp2(64), exponent - 64)
        } else {
            (value, exponent)
        };
        let bits = value.to_bits();
        Self {
            mantissa: f64::from_bits(bits & !EXPONENT_BITS | 1f64.to_bits()),
            exponent: exponent + ((bits & EXPONENT_BITS) >> 52) as i64 - 1023,
        }
    }

    /// Rounds towards zero: relative error below 2·`UNIT`.
    pub fn from_integer(value: &Integer) -> Self {
        let (mantissa, exponent) = value.to_f64_exp();
        Self::new(mantissa, exponent.into())
    }

    /// Relative error below 3·`UNIT`: the two truncations err in the same direction.
    pub fn from_rational(value: &Rational) -> Self {
        Self::from_integer(value.numer()) / Self::from_integer(value.denom())
    }

    /// Rounds to nearest.
    pub fn from_float(value: &Float) -> Self {
        let (mantissa, exponent) = value.to_f64_exp();
        Self::new(mantissa, exponent.into())
    }

    /// The same as multiplying one by one, and faster.
    #[inline]
    pub fn times_all<const N: usize>(self, factors: [Self; N]) -> Self {
        let mantissa =
            factors.iter().fold(self.mantissa, |product, factor| product * factor.mantissa);
        Self::new(mantissa, factors.iter().fold(self.exponent, |sum, factor| sum + factor.exponent))
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// ⌊log₂|self|⌋.
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    pub fn abs(self) -> Self {
        Self { mantissa: self.mantissa.abs(), ..self }
    }

    /// See [`upper`](super::upper).
    pub fn upper(self) -> Self {
        Self::new(self.mantissa * SLACK, self.exponent)
    }

    /// The mirror of [`Self::upper`].
    pub fn lower(self) -> Self {
        Self::new(self.mantissa / SLACK, self.exponent)
    }

    /// `self / 2^exponent`: exact, except that what is below 2⁻¹⁰⁰⁰ becomes zero and what is above
    /// 2¹⁰⁰¹ infinite.
    #[inline]
    pub fn scaled(self, exponent: i64) -> f64 {
        match self.exponent - exponent {
            ..-1000 => 0.0,
            shift @ -1000..=1000 => self.mantissa * exp2(shift),
            _ => self.mantissa * f64::INFINITY,
        }
    }

    /// Exact.
    pub fn to_rational(self) -> Rational {
        match Rational::from_f64(self.mantissa) {
            Some(mantissa) if !self.is_zero() => mantissa << self.exponent as isize,
            _ => Rational::new(),
        }
    }
}

impl From<f64> for Wide {
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Div for Wide {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        Self::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self::new(self.scaled(exponent) + other.scaled(exponent), exponent)
    }
}

impl PartialOrd for Wide {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let exponent = self.exponent.max(other.exponent);
        self.scaled(exponent).partial_cmp(&other.scaled(exponent))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::UNIT;
    use crate::testing::{Random, exact, repeated};

    #[test]
    fn operations_err_by_the_stated_units() {
        let close = |got: Wide, want: Rational, units: f64| {
            assert!((got.to_rational() - &want).abs() <= want.abs() * exact(units * UNIT));
        };
        let mut random = Random::new(2);
        for round in repeated(0..2000) {
            let spread = if round % 2 == 0 { 3 } else { 3000 };
            let [a, b] =
                [(); 2].map(|()| Wide::new(random.unit(), random.between(-spread, spread)));
            close(a * b, a.to_rational() * b.to_rational(), 1.0);
            close(a / b, a.to_rational() / b.to_rational(), 1.0);
            close(a + b, a.to_rational() + b.to_rational(), 1.0);
            assert_eq!(a < b, a.to_rational() < b.to_rational());
            let ratio = Rational::from((random.integer(2000), random.integer(900).abs() + 1));
            close(Wide::from_rational(&ratio), ratio, 3.0);
        }
        assert_eq!(Wide::from(5e-324), Wide::exp2(-1074));
    }

    #[test]
    fn upper_and_lower_cover_a_sum_that_rounds_one_way_every_time() {
        let (count, start) = (1 << 22, Wide::from(1.5));
        for step in [UNIT, -UNIT] {
            assert_eq!(start + Wide::from(step), start);
            let sum = exact(step) * count + start.to_rational();
            assert!(start.lower().to_rational() <= sum && sum <= start.upper().to_rational());
        }
    }
}
