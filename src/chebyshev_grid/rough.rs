//! Balls of doubles, on which rustfft can run.
//!
//! rustfft does not use the radix-2 scheme that Herath analyses, and its twiddle factors are not
//! correctly rounded. Running it on balls gives a proved error for whatever it does.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use rustfft::num_traits::{FromPrimitive, Num, One, Signed, Zero};

use crate::number::{Interval, UNIT, exp2, upper};

/// The reals within `radius` of `centre`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rough {
    pub centre: f64,
    pub radius: f64,
}

/// rustfft's constants are at most 1, and come from an angle below 2π with three roundings, through
/// the platform's sine. That is about 20 units. This allows 64, and a test holds it against MPFR.
pub const CONSTANT_RADIUS: f64 = exp2(-47);

impl Rough {
    pub fn exact(centre: f64) -> Self {
        Self { centre, radius: 0.0 }
    }

    /// For a `centre` that has been rounded once.
    #[inline]
    pub fn rounded(centre: f64, radius: f64) -> Self {
        Self { centre, radius: upper(radius + UNIT * centre.abs()) }
    }

    pub fn spanning(Interval { low, high }: Interval<f64>) -> Self {
        Self::rounded(low.midpoint(high), (high - low) / 2.0)
    }

    pub fn ends(self) -> [f64; 2] {
        [(self.centre - self.radius).next_down(), (self.centre + self.radius).next_up()]
    }

    pub fn magnitude_upper(self) -> f64 {
        upper(self.centre.abs() + self.radius)
    }

    /// Whether it is positive, if it has one sign. Overflow gives `None`.
    pub fn sign(self) -> Option<bool> {
        (self.centre.abs() > self.radius).then_some(self.centre > 0.0)
    }
}

impl Add for Rough {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::rounded(self.centre + other.centre, self.radius + other.radius)
    }
}

impl Neg for Rough {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { centre: -self.centre, ..self }
    }
}

impl Sub for Rough {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::rounded(self.centre - other.centre, self.radius + other.radius)
    }
}

impl Mul for Rough {
    type Output = Self;
    /// Proof: |(a + s)(b + t) − ab| ≤ |a||t| + |s|(|b| + |t|).
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::rounded(
            self.centre * other.centre,
            self.centre.abs() * other.radius + self.radius * (other.centre.abs() + other.radius),
        )
    }
}

impl Div for Rough {
    type Output = Self;
    /// Proof: for |t| ≤ r ≤ |c|/2, |1/(c + t) − 1/c| ≤ 2r/c².
    fn div(self, other: Self) -> Self {
        let is_safe = 2.0 * other.radius < other.centre.abs();
        self.mul(Self::rounded(
            other.centre.recip(),
            if is_safe { 2.0 * other.radius / other.centre.powi(2) } else { f64::INFINITY },
        ))
    }
}

impl FromPrimitive for Rough {
    fn from_i64(value: i64) -> Option<Self> {
        Some(Self::rounded(value as f64, 0.0))
    }

    fn from_u64(value: u64) -> Option<Self> {
        Some(Self::rounded(value as f64, 0.0))
    }

    fn from_f64(centre: f64) -> Option<Self> {
        Some(Self { centre, radius: CONSTANT_RADIUS * centre.abs().max(1.0) })
    }
}

impl Zero for Rough {
    fn zero() -> Self {
        Self::exact(0.0)
    }

    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
}

impl One for Rough {
    fn one() -> Self {
        Self::exact(1.0)
    }
}

// rustfft's number trait demands the rest, and no transform uses it. Each is still an enclosure.

impl Rem for Rough {
    type Output = Self;
    fn rem(self, _: Self) -> Self {
        Self { centre: 0.0, radius: self.magnitude_upper() }
    }
}

impl Num for Rough {
    type FromStrRadixErr = ();
    fn from_str_radix(_: &str, _: u32) -> Result<Self, ()> {
        Err(())
    }
}

impl Signed for Rough {
    fn abs(&self) -> Self {
        Self { centre: self.centre.abs(), ..*self }
    }

    fn abs_sub(&self, other: &Self) -> Self {
        let difference = *self - *other;
        Self { centre: difference.centre.max(0.0), ..difference }
    }

    fn signum(&self) -> Self {
        self.sign().map_or(Self { centre: 0.0, radius: 1.0 }, |_| Self::exact(self.centre.signum()))
    }

    fn is_positive(&self) -> bool {
        self.sign() == Some(true)
    }

    fn is_negative(&self) -> bool {
        self.sign() == Some(false)
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::testing::{Random, exact, multiplied};

    fn assert_holds(ball: Rough, value: Rational) {
        assert!(ball.sign().is_none_or(|positive| positive == (value > 0)));
        // A divisor near zero leaves the radius infinite or NaN, as overflow does.
        if ball.radius.is_finite() {
            let [low, high] = ball.ends();
            assert!((exact(ball.centre) - &value).abs() <= ball.radius);
            assert!(low <= value && value <= high);
            assert!(value.abs() <= ball.magnitude_upper());
        }
    }

    #[test]
    fn operations_contain_the_exact_result() {
        let mut random = Random::new(48);
        for _ in 0..multiplied(2000) {
            let [(a, x), (b, y)] = [(); 2].map(|()| {
                let centre = random.unit() / 3.0;
                let radius = random.unit().abs() * [0.0, exp2(-50), 0.3][random.below(3)];
                let end = exact(centre) + exact([-radius, radius][random.below(2)]);
                (Rough { centre, radius }, end)
            });
            assert_holds(a, x.clone());
            assert_holds(a + b, x.clone() + &y);
            assert_holds(a - b, x.clone() - &y);
            assert_holds(a * b, x.clone() * &y);
            assert_holds(a / b, x / y);
            let (low, high) = (a.centre.min(b.centre), a.centre.max(b.centre));
            assert_holds(Rough::spanning(Interval { low, high }), exact(a.centre));
        }
    }
}
