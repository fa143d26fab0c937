//! Enclosures of positions in the view, and the closed pixels that they meet.

use rug::float::Round;

use crate::grid::Region;
use crate::number::{Bound, Interval};

/// A box of positions, counted in pixels from the view's top left corner.
#[derive(Clone, Debug, PartialEq)]
pub struct Spot(pub [Interval<f64>; 2]);

impl Spot {
    pub const ANYWHERE: Self =
        Self([const { Interval { low: f64::NEG_INFINITY, high: f64::INFINITY } }; 2]);

    /// In doubles. An end that is just off a grid line stays off it, so the same pixels are met.
    pub fn around<B: Bound>(sides: &[Interval<B>; 2]) -> Self {
        let in_doubles = |end: &B, round: Round| {
            let rounded = end.to_double(round);
            match round {
                _ if *end == rounded || rounded.fract() != 0.0 => rounded,
                Round::Down => rounded.next_up(),
                _ => rounded.next_down(),
            }
        };
        Self(
            sides
                .each_ref()
                .map(|side| Interval::from_ends(|round| in_doubles(side.end(round), round))),
        )
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self([0, 1].map(|axis| self.0[axis].clone().hull(other.0[axis].clone())))
    }

    pub fn width(&self, axis: usize) -> f64 {
        self.0[axis].high - self.0[axis].low
    }

    /// Its longer side.
    pub fn extent(&self) -> f64 {
        self.width(0).max(self.width(1))
    }

    pub fn centre(&self) -> [f64; 2] {
        self.0.each_ref().map(|side| 0.5 * side.low + 0.5 * side.high)
    }

    /// The pixels that have some of it. Pixel k has the positions from k to k + 1.
    #[inline]
    pub fn reach(&self, size: [u32; 2]) -> Region<2> {
        self.pixels(size, |side| [side.low, side.high])
    }

    /// The pixels that have all of it. One position on a grid line is in two, or in four.
    #[inline]
    pub fn proved(&self, size: [u32; 2]) -> Region<2> {
        self.pixels(size, |side| [side.high, side.low])
    }

    /// From the first pixel that ends at one position or later, to the last that starts at another or earlier. The
    /// conversions saturate, and the sums are exact wherever they matter.
    #[inline]
    fn pixels(&self, size: [u32; 2], ends: impl Fn(&Interval<f64>) -> [f64; 2]) -> Region<2> {
        let ends = self.0.each_ref().map(ends);
        Region {
            start: [0, 1].map(|axis| (ends[axis][0].ceil() - 1.0) as u32),
            end: [0, 1].map(|axis| ((ends[axis][1].floor() + 1.0) as u32).min(size[axis])),
        }
    }

    /// Whether it may lie on either side of a grid line across `axis`, or on it.
    pub fn meets_a_line(&self, axis: usize) -> bool {
        let Interval { low, high } = self.0[axis];
        low < high && low.ceil() <= high
    }
}
