//! Interval arithmetic in doubles on a whole grid at once, in SIMD chosen at run time.

use std::borrow::Cow;

use pulp::{Arch, Simd, WithSimd};

use super::Analytic;
use crate::number::interval::elementary::{self, EXP_REACH, LN_DOMAIN, WAVE_REACH, around};
use crate::number::{Bound, Constant, Interval, Special, exp2};

/// The low and the high end of one interval: both finite, or after a failure both NaN.
type Lane = [f64; 2];

const FAILED: Lane = [f64::NAN; 2];

/// An interval for each place of a grid. Along an axis on which it does not depend it has just one.
#[derive(Clone, Debug)]
pub struct Batch<const N: usize> {
    /// All the low ends, and then all the high ends. The last axis is contiguous.
    ends: Vec<f64>,
    shape: [usize; N],
}

/// Encloses the true ends, if each was rounded once to get `low` and `high`.
///
/// Proof: rounding moved an end by at most 2⁻⁵³ of its size, plus 2⁻¹⁰⁷⁵. This moves it back four times as
/// far, of which the roundings here lose at most half.
#[inline(always)]
fn outward(low: f64, high: f64) -> Lane {
    let slack = |end: f64| end.abs() * exp2(-51) + exp2(-1000);
    let lane = [low - slack(low), high + slack(high)];
    lane_if(lane[1] - lane[0] < f64::INFINITY, lane)
}

#[inline(always)]
fn lane_if(is_sound: bool, lane: Lane) -> Lane {
    if is_sound { lane } else { FAILED }
}

/// Unlike `f64::min`, one instruction. It gives `b` if either is NaN.
#[inline(always)]
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greatest(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn magnitudes([low, high]: Lane) -> Lane {
    [greatest(0.0, greatest(low, -high)), greatest(-low, high)]
}

/// The sine and the cosine.
///
/// Proof: within r of the middle, it is within r·|slope| + r²/2 of its value there. Value and slope are each
/// off by 2⁻⁵⁰. The factor pays for the roundings of r and of this bound.
#[inline(always)]
fn waves(low: f64, high: f64) -> [Lane; 2] {
    let middle = 0.5 * low + 0.5 * high;
    let r = greatest(middle - low, high - middle);
    let values = elementary::sine_and_cosine(middle);
    let is_near = middle.abs() < WAVE_REACH && r < 2.0;
    let [sine, cosine] = values;
    let lanes = [wave(sine, cosine, r, is_near), wave(cosine, sine, r, is_near)];
    [lane_if(low <= high, lanes[0]), lane_if(low <= high, lanes[1])]
}

#[inline(always)]
fn wave(value: f64, slope: f64, r: f64, is_near: bool) -> Lane {
    let slope = slope.abs() + exp2(-50);
    let reach = (r * (slope + 0.5 * r) + exp2(-50)) * (1.0 + exp2(-49));
    let [below, above] = outward(value - reach, value + reach);
    if is_near { [greatest(below, -1.0), least(above, 1.0)] } else { [-1.0, 1.0] }
}

/// [`waves`] on each lane, compiled for each kind of vector.
struct Waves<'a>(&'a [f64]);

impl WithSimd for Waves<'_> {
    type Output = [Vec<f64>; 2];

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> [Vec<f64>; 2] {
        let count = self.0.len() / 2;
        let [mut sines, mut cosines] = [vec![0.0; 2 * count], vec![0.0; 2 * count]];
        let (lows, highs) = (&self.0[..count], &self.0[count..][..count]);
        let [(a, b), (c, d)] = [sines.split_at_mut(count), cosines.split_at_mut(count)];
        let (b, d) = (&mut b[..count], &mut d[..count]);
        for k in 0..count {
            [[a[k], b[k]], [c[k], d[k]]] = waves(lows[k], highs[k]);
        }
        [sines, cosines]
    }
}

/// `function` on each pair of lanes, compiled for each kind of vector.
struct Zip<'a, F> {
    operands: [&'a [f64]; 2],
    function: F,
}

impl<F: Fn(Lane, Lane) -> Lane> WithSimd for Zip<'_, F> {
    type Output = Vec<f64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Vec<f64> {
        let count = self.operands[0].len() / 2;
        let mut ends = vec![0.0; 2 * count];
        let (lows, highs) = ends.split_at_mut(count);
        let [a, b] = self.operands.map(|ends| (&ends[..count], &ends[count..][..count]));
        let highs = &mut highs[..count];
        for k in 0..count {
            [lows[k], highs[k]] = (self.function)([a.0[k], a.1[k]], [b.0[k], b.1[k]]);
        }
        ends
    }
}

impl<const N: usize> Batch<N> {
    /// A coordinate: these intervals, one after the other along `axis`.
    pub fn along(axis: usize, intervals: &[Interval<f64>]) -> Self {
        let mut ends = vec![0.0; 2 * intervals.len()];
        let (lows, highs) = ends.split_at_mut(intervals.len());
        for ((low, high), x) in lows.iter_mut().zip(highs).zip(intervals) {
            let is_finite = (x.low > f64::NEG_INFINITY) & (x.high < f64::INFINITY);
            [*low, *high] = lane_if(is_finite, [x.low, x.high]);
        }
        let shape = std::array::from_fn(|k| if k == axis { intervals.len() } else { 1 });
        Self { ends, shape }
    }

    /// `self` times `factor`, plus `shift`.
    pub fn scaled(&self, factor: &Interval<f64>, shift: &Interval<f64>) -> Self {
        let [factor, shift] = [factor, shift].map(|x| Self::along(0, std::slice::from_ref(x)));
        self.times(&factor).plus(&shift)
    }

    /// The low ends and then the high ends on the whole grid. A failure is NaN.
    pub fn ends_on(&self, shape: [usize; N]) -> Cow<'_, [f64]> {
        let (mut ends, mut inner) = (Cow::Borrowed(&self.ends[..]), 1);
        for axis in (0..N).rev() {
            if self.shape[axis] < shape[axis] {
                let mut repeated = Vec::with_capacity(ends.len() * shape[axis]);
                for part in ends.chunks(inner) {
                    match part {
                        [one] => repeated.resize(repeated.len() + shape[axis], *one),
                        _ => (0..shape[axis]).for_each(|_| repeated.extend_from_slice(part)),
                    }
                }
                ends = Cow::Owned(repeated);
            }
            inner *= shape[axis];
        }
        ends
    }

    fn zip(&self, other: &Self, function: impl Fn(Lane, Lane) -> Lane) -> Self {
        let shape = std::array::from_fn(|axis| self.shape[axis].max(other.shape[axis]));
        let [a, b] = [self.ends_on(shape), other.ends_on(shape)];
        Self { ends: Arch::new().dispatch(Zip { operands: [&a, &b], function }), shape }
    }

    /// A longer `function` is vectorised only if it is a closure that is marked to be inlined.
    fn map(&self, function: impl Fn(Lane) -> Lane) -> Self {
        self.zip(
            self,
            #[inline(always)]
            |lane, _| function(lane),
        )
    }
}

impl<const N: usize> Analytic for Batch<N> {
    fn number(&self, value: f64) -> Self {
        Self::along(0, &[Interval::point(value)])
    }

    fn constant(&self, value: &Constant) -> Self {
        Self::along(0, &[value.in_doubles()])
    }

    fn pi(&self) -> Self {
        Self::along(0, &[f64::pi(53)])
    }

    fn failed(&self) -> Self {
        self.number(f64::NAN)
    }

    fn is_positive(&self) -> bool {
        self.ends.iter().all(|&end| end > 0.0)
    }

    fn negated(&self) -> Self {
        self.map(|[low, high]| [-high, -low])
    }

    fn plus(&self, other: &Self) -> Self {
        self.zip(other, |a, b| outward(a[0] + b[0], a[1] + b[1]))
    }

    fn minus(&self, other: &Self) -> Self {
        self.zip(other, |a, b| outward(a[0] - b[1], a[1] - b[0]))
    }

    fn times(&self, other: &Self) -> Self {
        self.zip(
            other,
            #[inline(always)]
            |a, b| {
                let [p, q, r, s] = [a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]];
                outward(least(least(p, q), least(r, s)), greatest(greatest(p, q), greatest(r, s)))
            },
        )
    }

    fn square(&self) -> Self {
        self.map(|lane| {
            let [near, far] = magnitudes(lane);
            outward(near * near, far * far)
        })
    }

    fn reciprocal(&self) -> Self {
        self.map(|[low, high]| lane_if(low > 0.0 || high < 0.0, outward(1.0 / high, 1.0 / low)))
    }

    fn sqrt(&self) -> Self {
        self.map(|[low, high]| outward(low.sqrt(), high.sqrt()))
    }

    /// Far to the left, it lies between zero and its value at −`EXP_REACH`.
    fn exp(&self) -> Self {
        self.map(
            #[inline(always)]
            |[low, high]| {
                let below = if low < -EXP_REACH { 0.0 } else { around(elementary::exp(low)).low };
                let above = around(elementary::exp(greatest(-EXP_REACH, high))).high;
                lane_if(high < EXP_REACH, [below, above])
            },
        )
    }

    fn ln(&self) -> Self {
        self.map(
            #[inline(always)]
            |[low, high]| {
                let lane = [around(elementary::ln(low)).low, around(elementary::ln(high)).high];
                lane_if(low >= LN_DOMAIN.start && high < LN_DOMAIN.end, lane)
            },
        )
    }

    fn sin(&self) -> Self {
        self.map(
            #[inline(always)]
            |[low, high]| waves(low, high)[0],
        )
    }

    fn cos(&self) -> Self {
        self.map(
            #[inline(always)]
            |[low, high]| waves(low, high)[1],
        )
    }

    fn sin_and_cos(&self) -> [Self; 2] {
        Arch::new().dispatch(Waves(&self.ends)).map(|ends| Self { ends, shape: self.shape })
    }

    /// Widening once more covers underflow.
    fn atan(&self) -> Self {
        self.map(
            #[inline(always)]
            |[low, high]| {
                outward(around(elementary::atan(low)).low, around(elementary::atan(high)).high)
            },
        )
    }

    fn special(&self, function: Special) -> Self {
        self.map(|[low, high]| match function.on_lane(&Interval { low, high }) {
            Some(values) => {
                lane_if(values.high - values.low < f64::INFINITY, [values.low, values.high])
            }
            None => FAILED,
        })
    }

    fn abs(&self) -> Self {
        self.map(magnitudes)
    }

    fn floor(&self) -> Self {
        self.map(|[low, high]| lane_if(low.floor() == high.floor(), [low.floor(); 2]))
    }

    fn min(&self, other: &Self) -> Self {
        self.zip(other, |a, b| lane_if(a[0] <= a[1], [least(a[0], b[0]), least(a[1], b[1])]))
    }
}
