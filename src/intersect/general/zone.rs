//! The boxes of the search, at any depth, and their forms in doubles, bigfloats and rationals.

use rug::float::Round;
use rug::{Float, Rational};

use super::problem::Place;
use crate::algebra::Bounds;
use crate::number::{Bound, Interval, Wide, exp2, power_of_two};

/// The precision that stands for doubles.
pub const DOUBLES: u32 = 53;

pub fn next_precision(precision: u32) -> u32 {
    (2 * precision).max(128)
}

/// A closed box that has a width along both axes.
#[derive(Clone)]
pub struct Zone {
    sides: Place<Float>,
    pub widths: [Wide; 2],
}

impl Zone {
    /// It holds `bounds`, and barely more.
    pub fn around(bounds: &Bounds) -> Self {
        let sides: Place<Float> = [0, 1].map(|axis| {
            let size = Wide::from_rational(&bounds[0][axis]).exponent();
            let width = width_of(bounds, axis).exponent();
            side_of(bounds, axis, 64 + (size - width).max(0) as u32)
        });
        Self { widths: sides.each_ref().map(|side| side.width_upper().to_wide()), sides }
    }

    /// How many bits it takes to tell the ends of a side apart.
    fn bits(&self, axis: usize) -> u32 {
        let Interval { low, high } = &self.sides[axis];
        let size = low.get_exp().max(high.get_exp()).unwrap_or(0);
        (i64::from(size) - self.widths[axis].exponent()).max(0) as u32
    }

    /// The least precision to work in. It rounds an end by less than 2⁻¹² of the width.
    pub fn precision(&self) -> u32 {
        let bits = self.bits(0).max(self.bits(1));
        let is_moderate = self.widths.iter().all(|width| width.exponent().abs() < 300);
        if bits < 40 && is_moderate { DOUBLES } else { (bits + 64).next_multiple_of(64).max(128) }
    }

    pub fn place<B: Bound>(&self, precision: u32) -> Place<B> {
        self.sides.each_ref().map(|side| {
            Interval::from_ends(|round| {
                B::from_float(Float::with_val_round(precision, side.end(round), round).0, round)
            })
        })
    }

    pub fn bounds(&self) -> Bounds {
        let exact = |end: &Float| end.to_rational().unwrap_or_default();
        [Round::Down, Round::Up].map(|end| self.sides.each_ref().map(|side| exact(side.end(end))))
    }

    pub fn halves(self, axis: usize) -> [Self; 2] {
        let Interval { low, high } = &self.sides[axis];
        let middle = Float::with_val(self.bits(axis) + 64, low + high) >> 1u32;
        let [mut first, mut second] = [self.clone(), self];
        (first.sides[axis].high, second.sides[axis].low) = (middle.clone(), middle);
        [first, second].map(|mut half| {
            half.widths[axis] = half.widths[axis] * Wide::exp2(-1);
            half
        })
    }
}

pub fn width_of(bounds: &Bounds, axis: usize) -> Wide {
    Wide::from_rational(&Rational::from(&bounds[1][axis] - &bounds[0][axis]))
}

fn side_of<B: Bound>(bounds: &Bounds, axis: usize, precision: u32) -> Interval<B> {
    let [low, high] = bounds.each_ref().map(|corner| Interval::around(&corner[axis], precision));
    low.hull(high)
}

/// Rounded outward.
pub fn place_of<B: Bound>(bounds: &Bounds, precision: u32) -> Place<B> {
    [0, 1].map(|axis| side_of(bounds, axis, precision))
}

/// Of a finite `place`. An end that is smaller than 2^`least` moves outward, since a number such as exp(−10⁸) is
/// too long as a rational.
pub fn bounds_of<B: Bound>(place: &Place<B>, least: i64) -> Bounds {
    [(Round::Down, -1), (Round::Up, 1)].map(|(round, outward)| {
        place.each_ref().map(|side| match side.end(round).to_float() {
            end if end.get_exp().is_some_and(|size| i64::from(size) < least) => {
                power_of_two(least) * outward
            }
            end => end.to_rational().unwrap_or_default(),
        })
    })
}

/// `place`, with a margin on each side of 2^`share` of the width of `measure`.
pub fn widened<B: Bound>(place: &Place<B>, measure: &Place<B>, share: i64) -> Place<B> {
    [0, 1].map(|axis| {
        let width = measure[axis].width_upper();
        let margin = width.times(&width.like(exp2(share)), Round::Up);
        place[axis].plus(&Interval { low: -margin.clone(), high: margin })
    })
}

pub fn common_part<B: Bound>(a: &Place<B>, b: &Place<B>) -> Option<Place<B>> {
    Some([a[0].intersection(&b[0])?, a[1].intersection(&b[1])?])
}

pub fn is_strictly_inside<B: Bound>(inner: &Place<B>, outer: &Place<B>) -> bool {
    inner.iter().zip(outer).all(|(inner, outer)| outer.low < inner.low && inner.high < outer.high)
}

/// Whether each side of `place` is at most 2^`share` of that of `measure`.
pub fn is_narrower<B: Bound>(place: &Place<B>, measure: &Place<B>, share: i64) -> bool {
    place.iter().zip(measure).all(|(side, measure)| {
        let width = measure.width_upper();
        side.width_upper() <= width.times(&width.like(exp2(share)), Round::Up)
    })
}
