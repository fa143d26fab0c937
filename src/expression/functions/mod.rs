//! The functions of the language, and all that is known of each.
//!
//! Every match on a function here is exhaustive, so a new one does not compile until it has its
//! [`Facts`], its enclosure (`range`), its form in basic operations (`analytic`), its rational values
//! (`exact`) and its derivative.

mod analytic;
mod exact;
mod range;
mod special;

use std::ops::Bound::{Excluded, Included, Unbounded};

pub use crate::number::{Extent, limits};
use crate::number::{Poles, Special};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Abs,
    Sign,
    Floor,
    Ceil,
    /// A whole power.
    Power(u32),
    /// The real root: of any number if the index is odd.
    Root(u32),
    Exp,
    Ln,
    Log2,
    Log10,
    Sin,
    Cos,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    /// li(x), which is Ei(ln x) with its limit at zero.
    LogIntegral,
    Special(Special),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Defined for a positive base, for zero to a power of 0 or more, and for any whole exponent.
    Power,
    /// The power of a positive base alone, which is continuous wherever it is defined.
    PositivePower,
    Min,
    Max,
    /// Of y and x, in (−π, π].
    Atan2,
    /// These two are of whole numbers, and are never negative.
    Gcd,
    Lcm,
}

const REALS: Extent = [Unbounded, Unbounded];

/// How a function behaves inside its domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Analytic,
    /// Continuous, and analytic except at zero.
    AnalyticOffZero,
    /// Constant between jumps.
    Steps,
}

/// Whether f(−x) is f(x) or −f(x).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symmetry {
    None,
    Even,
    Odd,
}

#[derive(Clone, Copy, Debug)]
pub struct Facts {
    /// Apart from the `poles`.
    pub domain: Extent,
    pub poles: Poles,
    /// Holds every value.
    pub image: Extent,
    pub shape: Shape,
    pub symmetry: Symmetry,
    /// Whether the value has the sign of the argument.
    pub keeps_sign: bool,
    /// Given only if the function increases and takes every value of `image`.
    pub inverse: Option<Unary>,
}

impl Unary {
    #[inline]
    pub fn facts(self) -> Facts {
        const NON_NEGATIVE: Extent = [Included(0), Unbounded];
        const POSITIVE: Extent = [Excluded(0), Unbounded];
        const FROM_ONE: Extent = [Included(1), Unbounded];
        const CLOSED_UNIT: Extent = [Included(-1), Included(1)];
        const OPEN_UNIT: Extent = [Excluded(-1), Excluded(1)];
        let (smooth, off_zero, steps) = (Shape::Analytic, Shape::AnalyticOffZero, Shape::Steps);
        let (none, even, odd) = (Symmetry::None, Symmetry::Even, Symmetry::Odd);
        let (domain, image, shape, symmetry, keeps_sign, inverse) = match self {
            Self::Negate => (REALS, REALS, smooth, odd, false, None),
            Self::Abs => (REALS, NON_NEGATIVE, off_zero, even, false, None),
            Self::Sign => (REALS, CLOSED_UNIT, steps, odd, true, None),
            Self::Floor | Self::Ceil => (REALS, REALS, steps, none, false, None),
            Self::Power(n) if n % 2 == 0 => (REALS, NON_NEGATIVE, smooth, even, false, None),
            Self::Power(_) => (REALS, REALS, smooth, odd, true, None),
            Self::Root(n) if n % 2 == 0 => {
                (NON_NEGATIVE, NON_NEGATIVE, smooth, none, true, Some(Self::Power(n)))
            }
            Self::Root(n) => (REALS, REALS, off_zero, odd, true, Some(Self::Power(n))),
            Self::Exp => (REALS, POSITIVE, smooth, none, false, Some(Self::Ln)),
            Self::Ln => (POSITIVE, REALS, smooth, none, false, Some(Self::Exp)),
            Self::Log2 | Self::Log10 => (POSITIVE, REALS, smooth, none, false, None),
            Self::Sin => (REALS, CLOSED_UNIT, smooth, odd, false, None),
            Self::Cos => (REALS, CLOSED_UNIT, smooth, even, false, None),
            Self::Asin => (CLOSED_UNIT, REALS, smooth, odd, true, None),
            Self::Acos => (CLOSED_UNIT, NON_NEGATIVE, smooth, none, false, None),
            Self::Atan => (REALS, REALS, smooth, odd, true, None),
            Self::Sinh => (REALS, REALS, smooth, odd, true, Some(Self::Asinh)),
            Self::Cosh => (REALS, FROM_ONE, smooth, even, false, None),
            Self::Tanh => (REALS, OPEN_UNIT, smooth, odd, true, Some(Self::Atanh)),
            Self::Asinh => (REALS, REALS, smooth, odd, true, Some(Self::Sinh)),
            Self::Acosh => (FROM_ONE, NON_NEGATIVE, smooth, none, false, Some(Self::Cosh)),
            Self::Atanh => (OPEN_UNIT, REALS, smooth, odd, true, Some(Self::Tanh)),
            Self::LogIntegral => (NON_NEGATIVE, REALS, smooth, none, false, None),
            Self::Special(function) => return special::facts(function),
        };
        let poles = if self == Self::LogIntegral { Poles::At(1) } else { Poles::None };
        Facts { domain, poles, image, shape, symmetry, keeps_sign, inverse }
    }

    /// Whether it is defined for every real.
    pub fn is_total(self) -> bool {
        self.facts().domain == REALS && self.facts().poles == Poles::None
    }

    pub fn is_never_negative(self) -> bool {
        limits(self.facts().image)[0] >= 0.0
    }

    /// The base of a logarithm other than the natural one.
    pub fn base(self) -> Option<u32> {
        [(Self::Log2, 2), (Self::Log10, 10)].into_iter().find(|log| log.0 == self).map(|log| log.1)
    }
}

impl Binary {
    /// Whether it is defined for all reals.
    pub fn is_total(self) -> bool {
        match self {
            Self::Add | Self::Subtract | Self::Multiply | Self::Min | Self::Max => true,
            Self::Divide | Self::Power | Self::PositivePower | Self::Atan2 => false,
            Self::Gcd | Self::Lcm => false,
        }
    }
}

#[cfg(test)]
pub mod tests;
