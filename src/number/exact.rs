//! Exact rationals: the public type, and small helpers.

use std::fmt;

use rug::float::Round;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use crate::error::{Error, Result};

/// An exact rational number. It displays as `p/q`, or `p`, and parses from any constant that an
/// equation may contain, such as `0.1` or `1/3 + 1e-50`. It converts from integers, and from any finite double
/// without rounding.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Exact(Rational);

impl Exact {
    pub(crate) fn new(value: Rational) -> Self {
        Self(value)
    }

    pub(crate) fn value(&self) -> &Rational {
        &self.0
    }

    pub(crate) fn into_value(self) -> Rational {
        self.0
    }

    /// The quotient. A zero `denominator` is an error.
    pub fn ratio(numerator: impl Into<Self>, denominator: impl Into<Self>) -> Result<Self> {
        match denominator.into().0 {
            zero if zero.is_zero() => Err(Error::invalid("division by zero")),
            denominator => Ok(Self(numerator.into().0 / denominator)),
        }
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        nearest_f64(&self.0)
    }

    /// Rounded to at most `digits` significant digits, with an exponent if it is far from 1.
    pub fn to_decimal(&self, digits: u32) -> String {
        if self.0 == 0 {
            return "0".into();
        }
        let (digits, magnitude) = (digits.clamp(1, 1 << 20) as i32, self.0.clone().abs());
        let mut exponent = decimal_exponent(&magnitude);
        let scaled = magnitude * Rational::from(10).pow(digits - 1 - exponent);
        let text = Integer::from(scaled.round_ref()).to_string();
        exponent += text.len() as i32 - digits;
        let (sign, text) = (if self.0 < 0 { "-" } else { "" }, text.trim_end_matches('0'));
        let with_point = |whole: usize| match text.split_at_checked(whole) {
            Some((before, after)) if !after.is_empty() => format!("{before}.{after}"),
            _ => format!("{text}{}", "0".repeat(whole - text.len())),
        };
        match exponent {
            -5..0 => format!("{sign}0.{}{text}", "0".repeat((-1 - exponent) as usize)),
            0..7 => format!("{sign}{}", with_point(exponent as usize + 1)),
            _ => format!("{sign}{}e{exponent}", with_point(1)),
        }
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Exact {
            fn from(integer: $integer) -> Self {
                Self(integer.into())
            }
        }
    )*};
}

from_integers!(i32, i64, i128, u32, u64);

/// Its exact binary value, so 0.1 is a little over a tenth.
impl TryFrom<f64> for Exact {
    type Error = Error;
    fn try_from(double: f64) -> Result<Self> {
        let exact = Rational::from_f64(double).map(Self);
        exact.ok_or_else(|| Error::invalid(format!("a number must be finite; got {double}")))
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// ⌊log₁₀ `value`⌋ of a positive number.
pub fn decimal_exponent(value: &Rational) -> i32 {
    let estimate =
        (super::Wide::from_rational(value).exponent() as f64 * std::f64::consts::LOG10_2) as i32;
    (estimate - 2..estimate + 3)
        .rfind(|&exponent| Rational::from(10).pow(exponent) <= *value)
        .unwrap_or(estimate)
}

pub fn nearest_f64(value: &Rational) -> f64 {
    let (mut rounded, direction) = Float::with_val_round(53, value, Round::Nearest);
    rounded.subnormalize_ieee_round(direction, Round::Nearest);
    rounded.to_f64()
}

pub fn midpoint(a: &Rational, b: &Rational) -> Rational {
    Rational::from(a + b) >> 1u32
}

pub fn power_of_two(exponent: i64) -> Rational {
    Rational::from(1) << exponent as isize
}

/// The rational of least denominator in the closed interval, by continued fractions.
pub fn simplest_between(low: &Rational, high: &Rational) -> Rational {
    if *low <= 0 && *high >= 0 {
        return Rational::new();
    }
    if *high < 0 {
        return -simplest_between(&high.as_neg(), &low.as_neg());
    }
    let (mut low, mut high) = (low.clone(), high.clone());
    let mut quotients = Vec::new();
    let last = loop {
        let ceiling = low.clone().ceil();
        if ceiling <= high {
            break ceiling;
        }
        let floor: Rational = ceiling - 1;
        (low, high) = ((high - &floor).recip(), (low - &floor).recip());
        quotients.push(floor);
    };
    quotients.into_iter().rfold(last, |tail, quotient| quotient + tail.recip())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals() {
        let decimal = |p: i64, q: i64, digits| Exact::new((p, q).into()).to_decimal(digits);
        assert_eq!(
            [decimal(-2, 3, 3), decimal(9999, 10, 3), decimal(1, 4000, 9)],
            ["-0.667", "1000", "0.00025"]
        );
        assert_eq!([decimal(1, 30_000_000, 2), decimal(120_000_000, 1, 5)], ["3.3e-8", "1.2e8"]);
    }

    #[test]
    fn finds_the_simplest_fraction() {
        let between =
            |low: (i32, i32), high: (i32, i32)| simplest_between(&low.into(), &high.into());
        assert_eq!(between((314, 100), (315, 100)), Rational::from((22, 7)));
        assert_eq!(between((-34, 100), (-33, 100)), Rational::from((-1, 3)));
        assert_eq!(between((-1, 2), (7, 1)), 0);
        assert_eq!(between((5, 8), (5, 8)), Rational::from((5, 8)));
    }
}
