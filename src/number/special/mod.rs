//! The special functions, and their derivatives, by one mechanism.
//!
//! `values` encloses a function at a point, in bigfloats. From there `expansion` gives its Taylor series on a
//! complex disc, with a bound on all the terms that are left out. `piece` keeps such series in doubles, and
//! `enclose` answers every question from them. `outline` has what is known of each graph as a whole.

mod bessel;
mod enclose;
mod equation;
mod expansion;
mod gamma;
mod inverse;
mod outline;
mod piece;
mod real;
mod series;
mod sums;
mod values;
mod zeta;

use rug::Rational;

pub use gamma::bernoulli_over_factorial;
pub use outline::{Extent, Poles, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// 1/Γ, which has no poles.
    ReciprocalGamma,
    /// Its derivatives are digamma and the polygammas, which go on between the poles below zero.
    LogGamma,
    /// Γ(a, x), where a is the parameter.
    UpperGamma,
    Zeta,
    Erf,
    /// 1 + erf(x), which is erfc(−x). Unlike erfc it increases.
    ErfPlusOne,
    Erfi,
    InverseErf,
    InverseErfPlusOne,
    /// The parameter of these four is the order. A whole order is not negative.
    BesselJ,
    BesselY,
    BesselI,
    BesselK,
    AiryAi,
    AiryBi,
    Ei,
    /// Its derivative is sinc.
    Si,
    Ci,
    Shi,
    Chi,
    FresnelS,
    FresnelC,
    /// These two are functions of m = k².
    EllipticK,
    EllipticE,
    /// Lambert's W(x/e), so that the branch point is at a rational, −1.
    UpperW,
    /// Likewise for the branch W₋₁.
    LowerW,
}

/// A special function of one real variable, or a derivative of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Special {
    pub family: Family,
    pub derivative: u8,
    parameter: Parameter,
}

/// A rational that needs no allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Parameter {
    numerator: i32,
    denominator: i32,
}

impl Parameter {
    /// In lowest terms, with a positive `denominator`.
    const fn new(numerator: i32, denominator: i32) -> Self {
        Self { numerator, denominator }
    }

    fn whole(self) -> Option<i32> {
        (self.denominator == 1).then_some(self.numerator)
    }

    fn plus(self, whole: i32) -> Self {
        Self::new(self.numerator + whole * self.denominator, self.denominator)
    }

    fn negated(self) -> Self {
        Self::new(-self.numerator, self.denominator)
    }

    fn roughly(self) -> f64 {
        f64::from(self.numerator) / f64::from(self.denominator)
    }
}

impl Special {
    /// The work grows with a parameter's size.
    pub const MAX_PARAMETER: i32 = 200;
    pub const MAX_DENOMINATOR: i32 = 1_000_000;
    pub const MAX_DERIVATIVE: u8 = 24;

    pub const fn new(family: Family) -> Self {
        Self { family, derivative: 0, parameter: Parameter::new(0, 1) }
    }

    /// `None` beyond the limits above.
    pub fn with_parameter(family: Family, parameter: &Rational) -> Option<Self> {
        let denominator = parameter.denom().to_i32().filter(|&d| d <= Self::MAX_DENOMINATOR)?;
        let numerator = parameter.numer().to_i32()?;
        (*parameter.as_abs() <= Self::MAX_PARAMETER).then(|| Self {
            parameter: Parameter::new(numerator, denominator),
            ..Self::new(family)
        })
    }

    /// `None` beyond `MAX_DERIVATIVE`.
    pub fn differentiated(self, times: u8) -> Option<Self> {
        let derivative = self.derivative.checked_add(times)?;
        (derivative <= Self::MAX_DERIVATIVE).then_some(Self { derivative, ..self })
    }

    pub fn exact_parameter(self) -> Rational {
        (self.parameter.numerator, self.parameter.denominator).into()
    }

    pub fn whole_parameter(self) -> Option<i32> {
        self.parameter.whole()
    }

    /// The function of which this is a derivative.
    fn underived(self) -> Self {
        Self { derivative: 0, ..self }
    }
}

#[cfg(test)]
mod tests;
