//! What is known of each graph as a whole: its domain and image, where it is monotone, and how fast it changes.

use std::ops::Bound::{Excluded, Included, Unbounded};

use rug::float::Round::{Down, Up};

use super::Family::*;
use super::Special;
use crate::number::{Bound, Interval, Wide, exp2};

const INFINITY: f64 = f64::INFINITY;

/// An interval of the reals, by its low and its high end.
pub type Extent = [std::ops::Bound<i8>; 2];

/// The points inside a domain's extent at which a function has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Poles {
    None,
    At(i8),
    /// 0, −1, −2 and so on.
    WholeUpToZero,
}

impl Poles {
    /// The least and the greatest of those in `x`, if there are any.
    pub fn among<B: Bound>(self, x: &Interval<B>) -> Option<Interval<B>> {
        match self {
            Self::None => None,
            Self::At(pole) => x.within(pole.into(), pole.into()),
            Self::WholeUpToZero => x.within(-INFINITY, 0.0)?.whole_numbers(),
        }
    }
}

/// A stretch on which a function is monotone.
pub(super) struct Trend {
    pub rises: bool,
    /// They hold its values there.
    pub limits: [f64; 2],
}

impl Special {
    /// The function is continuous on it, apart from the poles.
    pub fn domain(self) -> Extent {
        let end = |at: i8| if self.derivative == 0 { Included(at) } else { Excluded(at) };
        let (whole, is_positive) = (self.parameter.whole(), self.parameter.numerator > 0);
        match self.family {
            ReciprocalGamma | Zeta | Erf | ErfPlusOne | Erfi | AiryAi | AiryBi => [Unbounded; 2],
            Ei | Si | Shi | FresnelS | FresnelC => [Unbounded; 2],
            LogGamma if self.derivative > 0 => [Unbounded; 2],
            BesselJ | BesselI if whole.is_some() => [Unbounded; 2],
            UpperGamma if whole.is_some() && is_positive => [Unbounded; 2],
            BesselJ | BesselI | UpperGamma if is_positive => [end(0), Unbounded],
            BesselJ | BesselI | BesselY | BesselK => [Excluded(0), Unbounded],
            LogGamma | UpperGamma | Ci | Chi => [Excluded(0), Unbounded],
            InverseErf => [Excluded(-1), Excluded(1)],
            InverseErfPlusOne => [Excluded(0), Excluded(2)],
            EllipticK => [Unbounded, Excluded(1)],
            EllipticE => [Unbounded, end(1)],
            UpperW => [end(-1), Unbounded],
            LowerW => [end(-1), Excluded(0)],
        }
    }

    pub fn poles(self) -> Poles {
        match self.family {
            LogGamma if self.derivative > 0 => Poles::WholeUpToZero,
            Zeta => Poles::At(1),
            Ei => Poles::At(0),
            _ => Poles::None,
        }
    }

    /// Holds every value.
    pub fn image(self) -> Extent {
        let is_whole = self.parameter.whole().is_some();
        match (self.family, self.derivative) {
            (Erf, 0) | (FresnelS | FresnelC, 0) => [Excluded(-1), Excluded(1)],
            (ErfPlusOne, 0) => [Excluded(0), Excluded(2)],
            (BesselK | EllipticK, 0) | (Erf | ErfPlusOne | Erfi, 1) => [Excluded(0), Unbounded],
            (LogGamma, order @ 2..) if order % 2 == 0 => [Excluded(0), Unbounded],
            (UpperGamma, 0) if self.domain()[0] != Unbounded => [Excluded(0), Unbounded],
            (BesselI, 0) if self.parameter.numerator == 0 => [Included(1), Unbounded],
            (EllipticE, 0) => [Included(1), Unbounded],
            // Each of these is a mean of sines or cosines, times factors of at most 1.
            (BesselJ, _) if is_whole => [Included(-1), Included(1)],
            (Si, 1..) | (FresnelS | FresnelC, 1) => [Included(-1), Included(1)],
            (BesselJ, 0) if self.parameter.numerator > 0 => [Included(-1), Included(1)],
            (AiryAi, 0) => [Included(-1), Included(1)],
            (Si, 0) => [Included(-2), Included(2)],
            (UpperW, 0) => [Included(-1), Unbounded],
            (LowerW, 0) => [Unbounded, Included(-1)],
            _ => [Unbounded; 2],
        }
    }

    /// 0 for an even function, and 1 for an odd one.
    pub fn parity(self) -> Option<usize> {
        let own = match self.family {
            Erf | Erfi | InverseErf | Si | Shi | FresnelS | FresnelC => 1,
            BesselJ | BesselI => self.parameter.whole()?.unsigned_abs() as usize,
            _ => return None,
        };
        Some((own + usize::from(self.derivative)) % 2)
    }

    /// Whether all of `x` is in the interior of the domain.
    pub fn is_analytic_on<B: Bound>(self, x: &Interval<B>) -> bool {
        let [low, high] = limits(self.domain());
        x.low > low && x.high < high && self.poles().among(x).is_none()
    }

    /// For an `x` in the closure of the domain, with no pole inside.
    pub(super) fn trend<B: Bound>(self, x: &Interval<B>) -> Option<Trend> {
        let (is_right, is_left) = (x.low >= 0.0, x.high <= 0.0);
        let (any, above_zero, below_zero) =
            ([-INFINITY, INFINITY], [0.0, INFINITY], [-INFINITY, 0.0]);
        let is_order_natural = self.parameter.numerator >= 0;
        let (rises, limits) = match (self.family, self.derivative) {
            (Erf | ErfPlusOne | Erfi | InverseErf | InverseErfPlusOne, 0) => (true, any),
            (Shi | Chi | EllipticK | UpperW, 0) => (true, any),
            (BesselK | EllipticE | LowerW, 0) => (false, any),
            // Γ is least at 1.46.
            (ReciprocalGamma, 0) if x.low >= 1.5 => (false, above_zero),
            (LogGamma, 0) if x.low >= 1.5 || x.high <= 1.4 => (x.low >= 1.5, any),
            // The slope is a sum of powers of 1/(x + n).
            (LogGamma, order) if order % 2 == 1 => (true, any),
            (LogGamma, 2..) if is_right => (false, any),
            // Within 1/4 of a pole, its term is more than all those of the other sign.
            (LogGamma, 2..) if x.is_finite() => {
                let fraction = x.minus(&Interval::point(x.low.rounded_down()));
                (
                    (fraction.high <= 0.25 || fraction.low >= 0.75)
                        .then_some(fraction.low >= 0.75)?,
                    any,
                )
            }
            (UpperGamma | AiryAi, 0) if is_right => (false, above_zero),
            (Zeta, 0) if x.low >= 1.0 => (false, [1.0, INFINITY]),
            // Its last turn is at −2.71.
            (Zeta, 0) if x.low >= -2.0 => (false, any),
            (BesselI, 0) if is_order_natural && is_right => (true, above_zero),
            (BesselI, 0) if is_order_natural && is_left => (self.parity()? == 1, any),
            // The first turn is at 2.19 for the order 0, and further out for a higher one.
            (BesselY, 0) if is_order_natural && x.high <= 2.0 => (true, any),
            (AiryAi, 1) if is_right => (true, below_zero),
            (AiryBi, 0 | 1) | (Ei, 0) if is_right => (true, any),
            (Ei, 0) if is_left => (false, below_zero),
            (Ci, 0) if x.high <= 1.5 => (true, any),
            _ => return None,
        };
        Some(Trend { rises, limits })
    }

    /// Beyond these arguments a double can hardly tell the value from its limit. Where there is a trend beyond one of
    /// them, it reaches back to it.
    pub(super) fn useful_arguments(self) -> [f64; 2] {
        match (self.family, self.derivative) {
            (Erf, 0) => [-6.0, 6.0],
            (ErfPlusOne, 0) => [-26.0, 6.0],
            (Erfi, 0) => [-26.0, 26.0],
            (BesselI | BesselK | Ei | Shi | Chi, 0) => [-700.0, 700.0],
            (UpperGamma, 0) => [-INFINITY, 700.0 + 8.0 * self.parameter.roughly().max(0.0).ceil()],
            (AiryAi | AiryBi, 0 | 1) => [-INFINITY, 100.0],
            (ReciprocalGamma, 0) => [-INFINITY, 170.0],
            (Zeta, 0) => [-INFINITY, 56.0],
            _ => [-INFINITY, INFINITY],
        }
    }

    /// Half the width of a piece that is centred on zero, if there is one.
    pub(super) fn half_width_at_zero(self) -> Option<f64> {
        self.is_analytic_on(&Interval::point(0.0)).then_some(match self.family {
            Zeta | EllipticK | EllipticE => 0.125,
            InverseErf | UpperW => 0.03125,
            _ => 0.25,
        })
    }

    /// A power of two, such that a series on a disc of four times that radius around about `x` converges fast. No proof
    /// rests on it.
    pub(super) fn half_width<B: Bound>(self, x: &B) -> Option<f64> {
        let size = x.to_double(Up).abs();
        if let Some(half_width) = self.half_width_at_zero().filter(|&own| size <= own) {
            return Some(half_width);
        }
        let from = |point: f64| x.plus(&x.like(-point), Down).to_double(Down).abs();
        let order = self.parameter.roughly().abs();
        // The distance to where the function or its equation is singular, and about its logarithmic derivative.
        let (distance, rate) = match self.family {
            ReciprocalGamma => (INFINITY, 2.0),
            LogGamma if *x > 0.0 => (size, 0.0),
            LogGamma => (from(x.to_double(Up).round()), 0.0),
            Zeta => (2.0 * from(1.0), if *x > 0.0 { 0.5 } else { 1.0 }),
            Erf | ErfPlusOne | Erfi => (INFINITY, 1.0 + 2.0 * size),
            InverseErf => (from(-1.0).min(from(1.0)), 0.0),
            InverseErfPlusOne => (size.min(from(2.0)), 0.0),
            BesselJ | BesselY | BesselI | BesselK | UpperGamma => (size, 1.0f64.max(order / size)),
            AiryAi | AiryBi => (INFINITY, 1.0 + size.sqrt()),
            Ei | Si | Ci | Shi | Chi => (size, 1.0),
            FresnelS | FresnelC => (size, 2.0 * size),
            EllipticK | EllipticE => (size.min(from(1.0)), 0.0),
            UpperW => (from(-1.0), 0.0),
            LowerW => (size.min(from(-1.0)), 0.0),
        };
        let most = (distance / 16.0).min(0.5 / rate);
        (exp2(-1000)..exp2(1000)).contains(&most).then(|| exp2(Wide::from(most).exponent()))
    }
}

/// The ends of `extent` as doubles.
pub fn limits(extent: Extent) -> [f64; 2] {
    [(extent[0], -INFINITY), (extent[1], INFINITY)].map(|(end, far)| match end {
        Included(end) | Excluded(end) => end.into(),
        Unbounded => far,
    })
}
