//! The crossings of a curve that is no polynomial with a segment.
//!
//! The segment is cut at points off the curve, until each piece is clear or the value is monotone along
//! it. The signs at its ends then tell whether it has a crossing, and that is transversal.

use rug::{Float, Rational};

use super::smooth::{AtPoint, Local, SmoothCurve};
use crate::control::{Control, Stoppable};
use crate::intersect::polygon::{Corner, bounds_of};
use crate::number::{Interval, midpoint, power_of_two};

/// A piece is not cut once it is 2 to the minus this of the segment.
const MOST_HALVINGS: i64 = 100;
const MOST_PIECES: usize = 100_000;

/// The same, for the length that a bracket is narrowed to.
const BRACKET_HALVINGS: i64 = 64;

/// The values of t between which there is exactly one crossing. If they are equal, it is there.
pub type Bracket = [Rational; 2];

/// Its points are `from` + t·(`to` − `from`) for t from 0 to 1.
pub struct Segment<'a> {
    pub curve: &'a SmoothCurve,
    pub from: &'a Corner,
    pub to: &'a Corner,
    pub control: &'a Control,
}

pub fn point_between(from: &Corner, to: &Corner, t: &Rational) -> Corner {
    [0, 1].map(|k| Rational::from(&to[k] - &from[k]) * t + &from[k])
}

impl Segment<'_> {
    fn at(&self, t: Rational) -> Stoppable<(Rational, AtPoint)> {
        let found = self.curve.at(&point_between(self.from, self.to, &t), self.control)?;
        Ok((t, found))
    }

    fn on(&self, piece: &Bracket) -> Stoppable<Local> {
        self.control.check()?;
        let ends = piece.each_ref().map(|t| point_between(self.from, self.to, t));
        self.curve.on(&bounds_of(ends.iter()), self.control)
    }

    /// All the crossings in order, or `None` unless each is proved transversal.
    pub fn crossings(&self) -> Stoppable<Option<Vec<Bracket>>> {
        let (mut found, mut start) = (Vec::new(), self.at(0.into())?);
        let mut ends = vec![self.at(1.into())?];
        if [start.1, ends[0].1].contains(&AtPoint::Unknown) {
            return Ok(None);
        }
        for _ in 0..MOST_PIECES {
            let Some(end) = ends.pop() else { return Ok(Some(found)) };
            let piece = [start.0.clone(), end.0.clone()];
            let local = self.on(&piece)?;
            let slope = local.slope(self.from, self.to);
            let is_monotone = local.is_unguarded && slope.is_some_and(|slope| !slope.holds_zero());
            match (start.1, end.1) {
                _ if local.is_clear => {}
                (AtPoint::On, _) if is_monotone => found.push([start.0.clone(), start.0]),
                (_, AtPoint::On) if is_monotone => found.push([end.0.clone(), end.0.clone()]),
                (AtPoint::Off(Some(a)), AtPoint::Off(Some(b))) if is_monotone => {
                    found.extend((a != b).then_some(piece));
                }
                _ => {
                    let Some(middle) = self.cut(&piece)? else { return Ok(None) };
                    ends.extend([end, middle]);
                    continue;
                }
            }
            start = end;
        }
        Ok(None)
    }

    /// A point near the middle that is off the curve, unless the piece is too short.
    fn cut(&self, [low, high]: &Bracket) -> Stoppable<Option<(Rational, AtPoint)>> {
        let width = Rational::from(high - low);
        if width > power_of_two(-MOST_HALVINGS) {
            for sixteenths in [8, 7, 9] {
                let tried = self.at(width.clone() * sixteenths / 16 + low)?;
                if matches!(tried.1, AtPoint::Off(_)) {
                    return Ok(Some(tried));
                }
            }
        }
        Ok(None)
    }

    /// Newton's method in intervals. By the mean value theorem the crossing is at m − f(m)/s, for the
    /// middle m and some slope s on the bracket. That is on one side of m, unless f(m) is lost in rounding.
    pub fn narrowed(&self, mut bracket: Bracket) -> Stoppable<Bracket> {
        let least = power_of_two(-BRACKET_HALVINGS);
        for _ in 0..2 * BRACKET_HALVINGS {
            if Rational::from(&bracket[1] - &bracket[0]) <= least {
                break;
            }
            let local = self.on(&bracket)?;
            let (Some(value), Some(slope)) = (&local.at_middle, local.slope(self.from, self.to))
            else {
                break;
            };
            let step = match slope.signs() {
                [false, false, true] => value.negated().over_positive(&slope),
                [true, false, false] => value.over_positive(&slope.negated()),
                _ => break,
            };
            let middle = midpoint(&bracket[0], &bracket[1]);
            let Some([down, up]) = on_grid(&step) else { break };
            let [low, high] = bracket;
            bracket = [low.max(down + &middle), high.min(up + middle)];
        }
        Ok(bracket)
    }
}

/// Rounded outward to a grid that is finer than a bracket, so that the numbers stay short.
fn on_grid(step: &Interval<Float>) -> Option<Bracket> {
    let bits = BRACKET_HALVINGS as u32 + 4;
    let step = step.within(-1.0, 1.0)?;
    let [low, high] = [(step.low << bits).floor(), (step.high << bits).ceil()];
    Some([low.to_rational()? >> bits, high.to_rational()? >> bits])
}
