//! Points that are known by a box that can shrink, and by an exact test against lines.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::long_step;
use crate::control::{Control, Stoppable};
use crate::number::{Exact, Wide, midpoint, nearest_f64, simplest_between};

/// The least and the greatest corner of a closed box.
pub type Bounds = [[Rational; 2]; 2];

/// The function `normal`·(x, y) − `offset`, and the line where it is zero.
#[derive(Clone, Debug)]
pub struct Line {
    pub normal: [Rational; 2],
    pub offset: Rational,
}

impl Line {
    /// Where the coordinate along `axis` equals `value`.
    pub fn across(axis: usize, value: Rational) -> Self {
        Self { normal: [0, 1].map(|k| u32::from(k == axis).into()), offset: value }
    }

    /// Positive to the left, looking from `from` to `to`.
    pub fn through(from: &[Rational; 2], to: &[Rational; 2]) -> Self {
        let normal = [Rational::from(&from[1] - &to[1]), Rational::from(&to[0] - &from[0])];
        Self {
            offset: Self { normal: normal.clone(), offset: Rational::new() }.value(from),
            normal,
        }
    }

    pub fn value(&self, [x, y]: &[Rational; 2]) -> Rational {
        Rational::from(x * &self.normal[0]) + Rational::from(y * &self.normal[1]) - &self.offset
    }

    /// The sign on the whole box, if there is one.
    pub fn sign_on(&self, bounds: &Bounds) -> Option<Ordering> {
        let extreme = |greatest: bool| {
            [0, 1].map(|k| bounds[usize::from(self.normal[k].is_positive() == greatest)][k].clone())
        };
        let [least, greatest] = [false, true].map(|greatest| self.value(&extreme(greatest)).cmp0());
        (least == greatest).then_some(least)
    }

    /// An axis along which the line runs, and the range of that coordinate on the line's part in the box.
    pub fn part_in(&self, bounds: &Bounds) -> Option<(usize, [Rational; 2])> {
        let axis = usize::from(self.normal[1] == 0);
        let mut range = bounds.each_ref().map(|corner| corner[axis].clone());
        if self.normal[axis] != 0 {
            let mut other = bounds
                .each_ref()
                .map(|corner| self.point_at(1 - axis, corner[1 - axis].clone())[axis].clone());
            other.sort();
            let ([low, high], [other_low, other_high]) = (range, other);
            range = [low.max(other_low), high.min(other_high)];
        }
        (range[0] <= range[1] && self.sign_on(bounds).is_none()).then_some((axis, range))
    }

    /// The point of the line whose coordinate along `axis` is `value`. There must be just one.
    pub fn point_at(&self, axis: usize, value: Rational) -> [Rational; 2] {
        let other =
            (&self.offset - Rational::from(&value * &self.normal[axis])) / &self.normal[1 - axis];
        if axis == 0 { [value, other] } else { [other, value] }
    }
}

pub trait Locate {
    fn bounds(&self) -> Bounds;

    /// Repeated, it shrinks the box to the point.
    fn narrow(&mut self, control: &Control) -> Stoppable<()>;

    fn lies_on(&mut self, line: &Line, control: &Control) -> Stoppable<bool>;

    /// The exact sign of `line` at the point.
    fn side(&mut self, line: &Line, control: &Control) -> Stoppable<Ordering> {
        if line.sign_on(&self.bounds()).is_none() && self.lies_on(line, control)? {
            return Ok(Ordering::Equal);
        }
        loop {
            match line.sign_on(&self.bounds()) {
                Some(sign) => return Ok(sign),
                None => self.narrow(control)?,
            }
        }
    }

    /// Narrows until each coordinate has one nearest double, and `digits` significant digits.
    fn describe(&mut self, digits: u32, control: &Control) -> Stoppable<Point> {
        let mut exact = [None, None];
        loop {
            let [mut low, mut high] = self.bounds();
            let mut done = true;
            for axis in 0..2 {
                if exact[axis].is_none()
                    && let Some(suspect) = suspect(&low[axis], &high[axis], control)?
                    && self.lies_on(&Line::across(axis, suspect.clone()), control)?
                {
                    exact[axis] = Some(suspect);
                }
                if let Some(value) = &exact[axis] {
                    (low[axis], high[axis]) = (value.clone(), value.clone());
                }
                done &= is_precise(&low[axis], &high[axis], digits);
            }
            if done {
                return Ok(Point { bounds: [low, high] });
            }
            self.narrow(control)?;
        }
    }
}

/// The bits that give so many significant digits, with a few to spare.
pub fn bits_for(digits: u32) -> i64 {
    4 + (f64::from(digits) * std::f64::consts::LOG2_10) as i64
}

/// Whether the interval has one nearest double, and `digits` significant digits.
pub fn is_precise(low: &Rational, high: &Rational, digits: u32) -> bool {
    let width = Wide::from_rational(&Rational::from(high - low));
    nearest_f64(low) == nearest_f64(high)
        && width <= Wide::from_rational(low).abs() * Wide::exp2(-bits_for(digits))
}

/// [`simplest_between`], for work that can be stopped.
pub fn simplest_in(low: &Rational, high: &Rational, control: &Control) -> Stoppable<Rational> {
    let cost = long_step::length(low.denom()).saturating_pow(2) / 256;
    long_step::run(cost, (low, high), control, simplest_between)
}

/// A rational in the interval that is so simple that it may well be the coordinate. Zero, and a tie
/// between two doubles, become such in the end: narrowing alone would never settle them.
pub fn suspect(low: &Rational, high: &Rational, control: &Control) -> Stoppable<Option<Rational>> {
    // A continued fraction takes quadratic time.
    let simplest = simplest_in(low, high, control)?;
    let closeness = Rational::from(high - low) * Integer::from(simplest.denom().square_ref());
    Ok((low != high && closeness << 24u32 < 1).then_some(simplest))
}

/// A point of the plane, in an exact box that holds no other point of its kind.
///
/// Where a curve is no polynomial, a coordinate may be zero, or a tie between two doubles, with no proof of that.
/// Its box is then far narrower than the least double. It is given as zero, or as the lower of the two doubles.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    bounds: Bounds,
}

impl Point {
    /// The most significant digits that may be asked for.
    pub const MAX_DIGITS: u32 = 100_000;

    /// The double nearest to the true x.
    pub fn x(&self) -> f64 {
        self.nearest(0)
    }

    /// The double nearest to the true y.
    pub fn y(&self) -> f64 {
        self.nearest(1)
    }

    /// X0, X1, Y0, Y1 of a closed box around the point. Between polynomials, a simple rational coordinate has
    /// equal ends.
    pub fn isolating_box(&self) -> [Exact; 4] {
        [0, 1, 2, 3].map(|k| Exact::new(self.bounds[k % 2][k / 2].clone()))
    }

    /// The middle of the box. It is right to within one unit in the last digit that was asked for.
    pub fn centre(&self) -> [Exact; 2] {
        self.middle().map(Exact::new)
    }

    pub(crate) fn new(bounds: Bounds) -> Self {
        Self { bounds }
    }

    fn may_be_zero(&self, axis: usize) -> bool {
        self.bounds[0][axis] <= 0 && self.bounds[1][axis] >= 0
    }

    fn nearest(&self, axis: usize) -> f64 {
        if self.may_be_zero(axis) { 0.0 } else { nearest_f64(&self.bounds[0][axis]) }
    }

    pub(crate) fn middle(&self) -> [Rational; 2] {
        [0, 1].map(|axis| match self.may_be_zero(axis) {
            true => Rational::new(),
            false => midpoint(&self.bounds[0][axis], &self.bounds[1][axis]),
        })
    }

    pub(crate) fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    pub(crate) fn check_digits(digits: u32) -> crate::error::Result<()> {
        if digits <= Self::MAX_DIGITS {
            return Ok(());
        }
        Err(crate::error::Error::invalid(format!(
            "at most {} digits; got {digits}",
            Self::MAX_DIGITS
        )))
    }
}
