//! The range of each function, with what it does to domain and continuity.

use std::ops::Bound::{Excluded, Unbounded};

use rug::Float;
use rug::float::Round::{self, Down, Up};
use rug::ops::PowAssignRound;

use super::{Binary, Extent, REALS, Unary, limits, special};
use crate::number::Regularity::{Defined, Unknown};
use crate::number::{Bound, Interval, Range, greater, lesser, waves};

const INFINITY: f64 = f64::INFINITY;

impl Unary {
    #[inline]
    pub fn of<B: Bound>(self, x: &Range<B>) -> Range<B> {
        let mut result = Range::empty(x.regularity);
        x.pieces().for_each(|piece| self.add_range(piece, &mut result));
        result
    }

    fn add_range<B: Bound>(self, x: &Interval<B>, result: &mut Range<B>) {
        let Some(x) = &on_domain(x, self.facts().domain, result) else { return };
        let range = match self {
            Self::Negate => x.negated(),
            Self::Abs => x.abs(),
            Self::Sign | Self::Floor | Self::Ceil => return self.add_steps(x, result),
            Self::Power(exponent) => {
                whole_power(x, exponent % 2 == 1, |base| base.to_the(exponent))
            }
            Self::Root(2) => x.sqrt(),
            Self::Root(index) => x.mapped(|value, round| value.root_round(index, round)),
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Log2 => x.mapped(Float::log2_round),
            Self::Log10 => x.mapped(Float::log10_round),
            Self::Sin | Self::Cos => {
                let [sine, cosine] = waves(x);
                if self == Self::Sin { sine } else { cosine }
            }
            Self::Asin => x.mapped(Float::asin_round),
            Self::Acos => Interval {
                low: x.high.mapped(Down, Float::acos_round),
                high: x.low.mapped(Up, Float::acos_round),
            },
            Self::Atan => x.atan(),
            Self::Sinh => x.mapped(Float::sinh_round),
            Self::Cosh => x.abs().mapped(Float::cosh_round),
            Self::Tanh => x.mapped(Float::tanh_round),
            Self::Asinh => x.mapped(Float::asinh_round),
            Self::Acosh => x.mapped(Float::acosh_round),
            Self::Atanh => x.mapped(Float::atanh_round),
            Self::LogIntegral => return special::add_logarithmic_integral(x, result),
            Self::Special(function) => return special::add_range(function, x, result),
        };
        result.add(range);
    }

    /// The values are whole numbers, so there is a gap after the lowest and before the highest.
    fn add_steps<B: Bound>(self, x: &Interval<B>, result: &mut Range<B>) {
        let step = |end: &B| match self {
            Self::Floor => end.rounded_down(),
            Self::Ceil => -(-end.clone()).rounded_down(),
            _ => end.like(f64::from(i8::from(*end > 0.0) - i8::from(*end < 0.0))),
        };
        let (low, high) = (step(&x.low), step(&x.high));
        if low != high {
            result.at_most(Defined);
        }
        let between =
            Interval { low: low.plus(&low.like(1.0), Down), high: high.plus(&high.like(-1.0), Up) };
        let ends = [low, high]
            .into_iter()
            .filter(|end| *end > -INFINITY && *end < INFINITY)
            .map(Interval::point);
        ends.chain((between.low <= between.high).then_some(between))
            .for_each(|piece| result.add(piece));
    }
}

/// The part of `x` in the closure of `domain`, if some of `x` is in `domain`.
#[inline]
fn on_domain<B: Bound>(
    x: &Interval<B>,
    domain: Extent,
    result: &mut Range<B>,
) -> Option<Interval<B>> {
    if domain == REALS {
        return Some(x.clone());
    }
    let [low, high] = limits(domain);
    let is_left_out = |end: &B| {
        domain.iter().any(|limit| matches!(limit, Excluded(at) if *end == f64::from(*at)))
    };
    if x.low < low || x.high > high || is_left_out(&x.low) || is_left_out(&x.high) {
        result.at_most(Unknown);
    }
    x.within(low, high).filter(|part| !(part.low == part.high && is_left_out(&part.low)))
}

/// From the power of a piece with no negative member.
fn whole_power<B: Bound>(
    x: &Interval<B>,
    is_odd: bool,
    power: impl Fn(&Interval<B>) -> Interval<B>,
) -> Interval<B> {
    if !is_odd || x.low >= 0.0 {
        return power(&x.abs());
    }
    let below =
        power(&Interval { low: greater(-x.high.clone(), x.low.like(0.0)), high: -x.low.clone() })
            .negated();
    x.within(0.0, INFINITY).into_iter().fold(below, |below, above| below.hull(power(&above)))
}

impl Binary {
    #[inline(always)]
    pub fn of<B: Bound>(self, a: &Range<B>, b: &Range<B>) -> Range<B> {
        let regularity = a.regularity.min(b.regularity);
        // Nearly all steps are of these kinds, and the general way takes twice as long.
        let plain = match (self, a.single(), b.single()) {
            (Self::Add, Some(a), Some(b)) => a.plus(b),
            (Self::Subtract, Some(a), Some(b)) => a.minus(b),
            (Self::Multiply, Some(a), Some(b)) => a.times(b),
            _ => return self.piece_by_piece(a, b),
        };
        Range::with_regularity(plain, regularity)
    }

    fn piece_by_piece<B: Bound>(self, a: &Range<B>, b: &Range<B>) -> Range<B> {
        let mut result = Range::empty(a.regularity.min(b.regularity));
        a.pieces().for_each(|a| b.pieces().for_each(|b| self.add_range(a, b, &mut result)));
        result
    }

    #[inline]
    fn add_range<B: Bound>(self, a: &Interval<B>, b: &Interval<B>, result: &mut Range<B>) {
        let each_end = |pick: fn(B, B) -> B| {
            Interval::from_ends(|round| pick(a.end(round).clone(), b.end(round).clone()))
        };
        match self {
            Self::Add => result.add(a.plus(b)),
            Self::Subtract => result.add(a.minus(b)),
            Self::Multiply => result.add(a.times(b)),
            Self::Divide => add_quotient(a, b, result),
            Self::Power => add_power(a, b, result),
            Self::PositivePower => {
                if let Some(base) = on_domain(a, [Excluded(0), Unbounded], result) {
                    add_power(&base, b, result);
                }
            }
            Self::Min => result.add(each_end(lesser)),
            Self::Max => result.add(each_end(greater)),
            Self::Atan2 => add_angle(a, b, result),
            Self::Gcd | Self::Lcm => special::add_of_whole_numbers(self, [a, b], result),
        }
    }
}

fn add_quotient<B: Bound>(a: &Interval<B>, b: &Interval<B>, result: &mut Range<B>) {
    if b.holds_zero() {
        result.at_most(Unknown);
    }
    if b.high > 0.0 {
        result.add(a.over_positive(b));
    }
    if b.low < 0.0 {
        result.add(a.negated().over_positive(&b.negated()));
    }
}

fn add_power<B: Bound>(base: &Interval<B>, exponent: &Interval<B>, result: &mut Range<B>) {
    // Away from negative bases it is monotone along each axis, and MPFR gives its limits at the ends.
    let magnitude = |base: &Interval<B>| {
        if B::HAS_FAST_EXP && base.high > 0.0 {
            return Some(base.ln().times(exponent).exp());
        }
        let corner = |x: &B, y: &B, round| {
            x.mapped(round, |x, round| (x.abs_mut(), x.pow_assign_round(y.to_float(), round)))
        };
        let range = base.by_corners(exponent, corner);
        // Only the undefined 0^negative has no finite value at all.
        (range.low < INFINITY).then_some(range)
    };
    let holds_whole = exponent.high.rounded_down() >= exponent.low;
    let is_whole = holds_whole && exponent.low == exponent.high;
    if base.low < 0.0 && !is_whole || base.holds_zero() && exponent.low < 0.0 {
        result.at_most(Unknown);
    } else if base.holds_zero() && exponent.low == 0.0 && !is_whole {
        result.at_most(Defined);
    }
    base.within(0.0, INFINITY)
        .and_then(|base| magnitude(&base))
        .into_iter()
        .for_each(|range| result.add(range));
    if base.low < 0.0
        && holds_whole
        && let Some(range) = base.negated().within(0.0, INFINITY).and_then(|base| magnitude(&base))
    {
        let is_even = is_whole.then(|| (exponent.low.to_float() >> 1u32).is_integer());
        [(true, range.clone()), (false, range.negated())]
            .into_iter()
            .filter(|(even, _)| is_even.is_none_or(|is_even| is_even == *even))
            .for_each(|(_, range)| result.add(range));
    }
}

/// The angle is monotone along each side of a box that meets neither the origin nor the cut.
fn add_angle<B: Bound>(y: &Interval<B>, x: &Interval<B>, result: &mut Range<B>) {
    let above = |y: &Interval<B>| {
        // The arctangent of doubles is far faster than MPFR's.
        match x.signs() {
            [false, false, true] if B::HAS_FAST_EXP => return y.over_positive(x).atan(),
            [true, false, false] if B::HAS_FAST_EXP => {
                return B::pi(53).minus(&y.over_positive(&x.negated()).atan());
            }
            _ => {}
        }
        let corner = |y: &B, x: &B, round: Round| {
            y.mapped(round, |y, round| (y.abs_mut(), y.atan2_round(&x.to_float(), round)))
        };
        y.by_corners(x, corner)
    };
    if x.holds_zero() && y.holds_zero() {
        result.at_most(Unknown);
        let half_turn = x.low.like(-1.0).mapped(Up, Float::acos_round);
        return result.add(Interval { low: -half_turn.clone(), high: half_turn });
    } else if x.low < 0.0 && y.low < 0.0 && y.high >= 0.0 {
        result.at_most(Defined);
    }
    y.within(0.0, INFINITY).into_iter().for_each(|y| result.add(above(&y)));
    y.negated()
        .within(0.0, INFINITY)
        .filter(|_| y.low < 0.0)
        .into_iter()
        .for_each(|y| result.add(above(&y).negated()));
}
