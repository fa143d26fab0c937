//! The values that are rational.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::{Binary, Unary, special};
use crate::expression::limits::{MAX_NUMBER_BITS, bits};

impl Unary {
    /// The value, where it is defined, rational, and within the limit on numbers.
    pub fn exactly(self, x: &Rational) -> Option<Rational> {
        let value_at = |argument: i32, value: i32| (*x == argument).then(|| value.into());
        match self {
            Self::Negate => Some(-x.clone()),
            Self::Abs => Some(x.clone().abs()),
            Self::Sign => Some(x.clone().signum()),
            Self::Floor => Some(x.clone().floor()),
            Self::Ceil => Some(x.clone().ceil()),
            Self::Power(exponent) => {
                let length = bits(x).saturating_sub(1).saturating_mul(exponent as usize);
                (length <= MAX_NUMBER_BITS).then(|| x.pow(exponent).into())
            }
            Self::Root(index) => root(x, index),
            Self::Exp | Self::Cos | Self::Cosh => value_at(0, 1),
            Self::Ln | Self::Acos | Self::Acosh => value_at(1, 0),
            Self::Log2 | Self::Log10 => whole_logarithm(x, self.base()?),
            Self::Sin | Self::Asin | Self::Atan => value_at(0, 0),
            Self::Sinh | Self::Tanh | Self::Asinh | Self::Atanh => value_at(0, 0),
            Self::LogIntegral => value_at(0, 0),
            Self::Special(function) => special::exactly(function, x),
        }
    }
}

impl Binary {
    /// The value, where it is defined and plainly rational. Powers are left to [`Unary::Power`] and
    /// [`Unary::Root`].
    pub fn exactly(self, a: &Rational, b: &Rational) -> Option<Rational> {
        match self {
            Self::Add => Some((a + b).into()),
            Self::Subtract => Some((a - b).into()),
            Self::Multiply => Some((a * b).into()),
            Self::Divide => (*b != 0).then(|| (a / b).into()),
            Self::Min => Some(a.min(b).clone()),
            Self::Max => Some(a.max(b).clone()),
            Self::Atan2 => (*a == 0 && *b > 0).then(Rational::new),
            Self::Gcd | Self::Lcm => special::of_whole_numbers(self, a, b),
            Self::Power | Self::PositivePower => None,
        }
    }
}

fn root(value: &Rational, index: u32) -> Option<Rational> {
    let exact = |part: &Integer| {
        let (root, remainder) = (index % 2 == 1 || !part.is_negative())
            .then(|| part.clone().root_rem(Integer::new(), index))?;
        remainder.is_zero().then_some(root)
    };
    Some((exact(value.numer())?, exact(value.denom())?).into())
}

fn whole_logarithm(value: &Rational, base: u32) -> Option<Rational> {
    let of = |part: &Integer| {
        let (rest, count) = part.clone().remove_factor(&base.into());
        (rest == 1).then_some(i64::from(count))
    };
    Some((of(value.numer())? - of(value.denom())?).into())
}
