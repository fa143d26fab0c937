//! Complex rectangles that are symmetric about the real axis.
//!
//! They bound a function off the real axis, and so bound how fast its Chebyshev series converges. Below,
//! z = a + ib is a member, v is the greatest |b|, and m is the least |a|.

use rug::float::Round::Up;

use super::Analytic;
use crate::number::{Bound, Constant, Interval, Special, lesser, waves};

/// A result that has not failed is of a function that is analytic on the whole rectangle.
#[derive(Clone, Debug)]
pub struct Strip<B> {
    real: Interval<B>,
    /// v, or infinity after a failure.
    height: B,
    precision: u32,
}

impl<B: Bound> Strip<B> {
    pub fn new(real: Interval<B>, height: B, precision: u32) -> Self {
        Self { real, height, precision }
    }

    pub fn has_failed(&self) -> bool {
        !(self.height < f64::INFINITY && self.real.is_finite())
    }

    /// At least the distance of any member from the centre.
    pub fn radius_upper(&self) -> Option<B> {
        let half_width = || self.real.width_upper().times(&self.height.like(0.5), Up);
        (!self.has_failed()).then(|| half_width().plus(&self.height, Up))
    }

    /// The real parts, and the greatest imaginary one.
    #[cfg(test)]
    pub fn parts(&self) -> (&Interval<B>, &B) {
        (&self.real, &self.height)
    }

    fn on_axis(&self, real: Interval<B>) -> Self {
        Self::new(real, self.height.like(0.0), self.precision)
    }

    /// `parts` gives the real part, and a bound on the imaginary one. It runs only if all `is_sound`.
    fn if_sound(&self, is_sound: bool, parts: impl FnOnce() -> (Interval<B>, B)) -> Self {
        if !is_sound || self.has_failed() {
            return self.failed();
        }
        let (real, height) = parts();
        Self::new(real, height, self.precision)
    }

    /// Holds every |b|.
    fn heights(&self) -> Interval<B> {
        Interval { low: self.height.like(0.0), high: self.height.clone() }
    }

    /// Holds every |b|/a, where a is positive.
    fn slopes(&self) -> Interval<B> {
        self.heights().over_positive(&self.real)
    }

    fn point(&self, value: f64) -> Interval<B> {
        self.real.like(value, value)
    }

    /// sin z = sin a·cosh b + i·cos a·sinh b, and the cosine likewise. With c = (eᵛ + 1)/2 ≥ cosh v, sinh v is
    /// at most c, and at most v·c.
    fn wave(&self, which: usize) -> Self {
        self.if_sound(true, || {
            let cosh = self.heights().exp().plus(&self.point(1.0)).times(&self.point(0.5));
            let sinh = cosh.high.times(&lesser(self.height.clone(), self.height.like(1.0)), Up);
            let waves = waves(&self.real);
            (waves[which].times(&cosh), waves[1 - which].times(&Interval::point(sinh)).reach())
        })
    }
}

fn either_way<B: Bound>(reach: B) -> Interval<B> {
    Interval { low: -reach.clone(), high: reach }
}

impl<B: Bound> Analytic for Strip<B> {
    fn number(&self, value: f64) -> Self {
        self.on_axis(self.point(value))
    }

    fn constant(&self, value: &Constant) -> Self {
        self.on_axis(B::enclose(value, self.precision))
    }

    fn pi(&self) -> Self {
        self.on_axis(B::pi(self.precision))
    }

    fn failed(&self) -> Self {
        Self::new(self.point(0.0), self.height.like(f64::INFINITY), self.precision)
    }

    fn is_positive(&self) -> bool {
        self.real.low > 0.0
    }

    fn negated(&self) -> Self {
        Self::new(self.real.negated(), self.height.clone(), self.precision)
    }

    fn plus(&self, other: &Self) -> Self {
        self.if_sound(!other.has_failed(), || {
            (self.real.plus(&other.real), self.height.plus(&other.height, Up))
        })
    }

    fn times(&self, other: &Self) -> Self {
        self.if_sound(!other.has_failed(), || {
            let across = |a: &Self, b: &Self| a.real.reach().times(&b.height, Up);
            let of_heights = either_way(self.height.times(&other.height, Up));
            let height = across(self, other).plus(&across(other, self), Up);
            (self.real.times(&other.real).plus(&of_heights), height)
        })
    }

    fn square(&self) -> Self {
        self.if_sound(true, || {
            let half_height = self.real.reach().times(&self.height, Up);
            let real = self.real.abs().to_the(2).minus(&self.heights().to_the(2));
            (real, half_height.plus(&half_height, Up))
        })
    }

    /// For a > 0, the real part of 1/z is 1/(a·(1 + b²/a²)), and the imaginary part is at most |b|/a².
    fn reciprocal(&self) -> Self {
        if self.real.high < 0.0 {
            return self.negated().reciprocal().negated();
        }
        self.if_sound(self.is_positive(), || {
            let (one, slopes) = (self.point(1.0), self.slopes());
            let real = one.over_positive(&self.real.times(&one.plus(&slopes.to_the(2))));
            (real, slopes.over_positive(&self.real).high)
        })
    }

    /// The real part r is √((|z| + a)/2), from √a to √a·(1 + b²/8a²). The imaginary part is b/2r.
    fn sqrt(&self) -> Self {
        self.if_sound(self.is_positive(), || {
            let stretch = self.point(1.0).plus(&self.slopes().to_the(2).times(&self.point(0.125)));
            let real = self.real.sqrt().times(&stretch);
            let height = self.heights().times(&self.point(0.5)).over_positive(&real).high;
            (real, height)
        })
    }

    /// eᵃ·(cos b + i·sin b), where cos b ≥ 1 − min(b²/2, 2) and |sin b| ≤ min(|b|, 1).
    fn exp(&self) -> Self {
        self.if_sound(true, || {
            let up_to = |limit: f64| Interval {
                low: self.height.like(0.0),
                high: lesser(self.height.clone(), self.height.like(limit)),
            };
            let cosine = self.point(1.0).minus(&up_to(2.0).to_the(2).times(&self.point(0.5)));
            let size = self.real.exp();
            (size.times(&cosine), size.times(&up_to(1.0)).high)
        })
    }

    /// ln|z| is ln a + ln(1 + b²/a²)/2, and the argument is at most |b|/a.
    fn ln(&self) -> Self {
        self.if_sound(self.is_positive(), || {
            let slopes = self.slopes();
            (self.real.ln().plus(&slopes.to_the(2).times(&self.point(0.5))), slopes.high)
        })
    }

    fn sin(&self) -> Self {
        self.wave(0)
    }

    fn cos(&self) -> Self {
        self.wave(1)
    }

    fn special(&self, function: Special) -> Self {
        match (!self.has_failed()).then(|| function.off_axis(&self.real, &self.height)).flatten() {
            Some((real, height)) => Self::new(real, height, self.precision),
            None => self.failed(),
        }
    }

    /// The cuts are where 1 + z² ≤ 0. Elsewhere the derivative is 1/(1 + z²), so from a to z the function
    /// moves by at most |b| over the least real part of 1 + z².
    fn atan(&self) -> Self {
        let divisor = self.square().plus(&self.number(1.0));
        self.if_sound(divisor.is_positive() && !divisor.has_failed(), || {
            let moved = self.heights().over_positive(&divisor.real).high;
            (self.real.atan().plus(&either_way(moved.clone())), moved)
        })
    }
}
