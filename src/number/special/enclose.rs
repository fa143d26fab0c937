//! A special function on an interval, and on a complex rectangle around one.

use std::ops::Bound::Included;

use rug::Float;
use rug::float::Round::{Down, Up};

use super::Special;
use super::outline::{Trend, limits};
use super::piece::{Piece, STEEPNESS_REACH, Steepness, Store, kept};
use super::real::Real;
use crate::number::{Bound, Interval, Wide, exp2, greater, lesser};

/// An interval that spans more pieces is split, or bounded crudely.
const MOST_PIECES: usize = 48;
const MOST_PIECES_IN_A_LANE: usize = 6;

/// Where a wide interval is split. Next to zero and far out a formula is fair on any interval, and between them there
/// are few pieces.
const LANDMARKS: [f64; 9] = [0.0, 2.0, -2.0, 0.5, -0.5, 8.0, -8.0, 32.0, -32.0];

impl Special {
    /// Holds the values on an `x` that is in the closure of the domain, and has no pole inside.
    pub fn on<B: Bound>(self, x: &Interval<B>) -> Interval<B> {
        let is_inside = |mark: &&f64| x.low < **mark && x.high > **mark;
        let values =
            self.closely(x, MOST_PIECES).or_else(|| match LANDMARKS.iter().find(is_inside) {
                Some(&mark) => {
                    let [left, right] =
                        [x.within(f64::NEG_INFINITY, mark), x.within(mark, f64::INFINITY)];
                    Some(self.on(&left?).hull(self.on(&right?)))
                }
                None => self.directly(x),
            });
        self.in_image(x, values)
    }

    /// As [`Self::on`], but with little work for a wide `x`. `None` unless the function is analytic there.
    pub fn on_lane(self, x: &Interval<f64>) -> Option<Interval<f64>> {
        self.is_analytic_on(x).then(|| self.in_image(x, self.closely(x, MOST_PIECES_IN_A_LANE)))
    }

    fn in_image<B: Bound>(self, like: &Interval<B>, values: Option<Interval<B>>) -> Interval<B> {
        let [low, high] = limits(self.image());
        values.and_then(|values| values.within(low, high)).unwrap_or_else(|| like.like(low, high))
    }

    fn closely<B: Bound>(self, x: &Interval<B>, most_pieces: usize) -> Option<Interval<B>> {
        let Some(trend) = self.trend(x) else { return self.by_expansions(x, most_pieces) };
        let at_low = self.at_end(&x.low, &trend);
        let at_high = if x.low == x.high { at_low.clone() } else { self.at_end(&x.high, &trend) };
        let (least, greatest) = if trend.rises { (at_low, at_high) } else { (at_high, at_low) };
        let limits = x.like(trend.limits[0], trend.limits[1]);
        Some(Interval {
            low: greater(least.low, limits.low),
            high: lesser(greatest.high, limits.high),
        })
    }

    /// Holds the value at one end of a stretch with this `trend`, or the limit there.
    fn at_end<B: Bound>(self, x: &B, trend: &Trend) -> Interval<B> {
        let (point, [first, last]) = (Interval::point(x.clone()), self.useful_arguments());
        let anything = || point.like(f64::NEG_INFINITY, f64::INFINITY);
        let value_at = |x: &Interval<B>| {
            let is_closed_end = |end| matches!(end, Included(end) if x.low == f64::from(end));
            (self.is_analytic_on(x) || self.domain().into_iter().any(is_closed_end))
                .then_some(())?;
            if x.low.precision() == 53 {
                self.by_expansions(x, 1).or_else(|| self.directly(x))
            } else {
                self.directly(x).or_else(|| self.by_expansions(x, 1))
            }
        };
        if *x >= first && *x <= last {
            return value_at(&point).unwrap_or_else(anything);
        } else if let Some(value) = (x.precision() > 53).then(|| value_at(&point)).flatten() {
            return value;
        }
        // The value at the edge bounds it on one side.
        let edge = if *x > last { last } else { first };
        let Interval { low, high } = value_at(&point.like(edge, edge)).unwrap_or_else(anything);
        if (*x > last) == trend.rises {
            Interval { low, ..anything() }
        } else {
            Interval { high, ..anything() }
        }
    }

    /// From the formula for the value. That is slow, and a whole column of pixels may ask the same.
    fn directly<B: Bound>(self, x: &Interval<B>) -> Option<Interval<B>> {
        thread_local!(static STORE: Store<Interval<f64>> = Store::default());
        if x.low.precision() > 53 {
            return self.afresh(x);
        }
        let ends = in_doubles(x);
        let values = kept(&STORE, self, [ends.low, ends.high], || self.afresh(&ends))?;
        Some(x.like(values.low, values.high))
    }

    fn afresh<B: Bound>(self, x: &Interval<B>) -> Option<Interval<B>> {
        let (precision, order) = (x.low.precision(), usize::from(self.derivative));
        (order < 3).then_some(())?;
        let terms = self.first_terms(&Real(x.clone()).converted(precision), precision)?;
        Some((terms.get(order)? * order.max(1) as f64).converted(precision).0)
    }

    fn by_expansions<B: Bound>(self, x: &Interval<B>, most_pieces: usize) -> Option<Interval<B>> {
        self.is_analytic_on(x).then_some(())?;
        let precision = x.low.precision();
        if precision > 53
            && let Some(value) = self.in_bigfloats(&Real(x.clone()).converted(precision))
        {
            return Some(value.converted(precision).0);
        }
        let values = self.by_pieces(&in_doubles(x), most_pieces)?;
        Some(x.like(values.low, values.high))
    }

    fn in_bigfloats(self, x: &Real<Float>) -> Option<Real<Float>> {
        // Near zero an equation that is singular there would lose digits.
        if let Some(half_width) =
            self.half_width_at_zero().filter(|own| x.size_upper() <= own / 16.0)
        {
            return self.by_series(x, x.0.low.like(0.0), half_width);
        }
        let centre = x.0.near_middle().low;
        let near_zero = self.half_width_at_zero().filter(|&own| x.size_upper() <= 2.0 * own);
        let half_width = match near_zero {
            Some(_) => exp2(Wide::from(x.size_upper()).exponent() - 5),
            None => self.half_width(&centre)?,
        };
        self.by_series(x, centre, half_width)
    }

    fn by_pieces(self, x: &Interval<f64>, most: usize) -> Option<Interval<f64>> {
        x.is_finite().then_some(())?;
        let width = x.high - x.low;
        if width > 0.0 {
            // Pieces cost too much to make them in vain.
            let widest = self.half_width(&x.low)?.max(self.half_width(&x.high)?);
            (width <= 2.0 * widest * most as f64).then_some(())?;
        }
        let (mut from, mut values) = (x.low, None::<Interval<f64>>);
        for _ in 0..most {
            let piece = Piece::holding(self, from)?;
            let to = piece.end().min(x.high);
            let own = piece.on(from, to);
            values = values.into_iter().chain([own]).reduce(Interval::hull);
            if to == x.high {
                return values;
            }
            from = to;
        }
        None
    }

    /// The real parts, and a bound on the imaginary ones, where Re z is in `x` and |Im z| ≤ `height`. `None` unless the
    /// function is proved to be analytic there.
    ///
    /// Proof: f and f′ are real at a. So by Taylor's theorem along the way up to a + ib, the real part moves by at most
    /// b²/2·max|f″|, and the imaginary one by at most |b|·max|f′|.
    pub fn off_axis<B: Bound>(self, x: &Interval<B>, height: &B) -> Option<(Interval<B>, B)> {
        self.is_analytic_on(x).then_some(())?;
        if *height == 0.0 {
            return Some((self.on(x), height.clone()));
        }
        let Steepness { slope, bend } = self.steepness(&in_doubles(x), height.to_double(Up))?;
        let moved =
            height.times(height, Up).times(&height.like(bend), Up).times(&height.like(0.5), Up);
        let real = self.on(x).plus(&Interval { low: -moved.clone(), high: moved });
        Some((real, height.times(&height.like(slope), Up)))
    }

    /// On the rectangle, from discs whose centres are half a radius apart. Each serves the part within a quarter of a
    /// radius to either side, and the height is at most 0.8 radii: 0.25² + 0.8² < `STEEPNESS_REACH`².
    fn steepness(self, x: &Interval<f64>, height: f64) -> Option<Steepness> {
        const { assert!(0.25 * 0.25 + 0.81 * 0.81 < STEEPNESS_REACH * STEEPNESS_REACH) };
        let usual = self.half_width(&x.low)?.min(self.half_width(&x.high)?);
        let radius = power_of_two_above((1.25 * height).max((x.high - x.low) / 12.0).max(usual))?;
        let [first, last] = [x.low, x.high].map(|end| (end / (0.5 * radius)).round());
        (first.abs().max(last.abs()) < exp2(52)).then_some(())?;
        let mut most = Steepness { slope: 0.0, bend: 0.0 };
        for step in first as i64..=last as i64 {
            let centre = step as f64 * 0.5 * radius;
            // Where the equation is singular at zero, a disc around zero may hold this one.
            let around_zero = || {
                self.half_width_at_zero()?;
                Steepness::around(self, 0.0, power_of_two_above(1.25 * (centre.abs() + radius))?)
            };
            let own = Steepness::around(self, centre, radius)
                .or_else(|| (step.abs() <= 8).then(around_zero)?)?;
            most = Steepness { slope: most.slope.max(own.slope), bend: most.bend.max(own.bend) };
        }
        Some(most)
    }
}

fn in_doubles<B: Bound>(x: &Interval<B>) -> Interval<f64> {
    Interval { low: x.low.to_double(Down), high: x.high.to_double(Up) }
}

fn power_of_two_above(value: f64) -> Option<f64> {
    (exp2(-1000)..exp2(900)).contains(&value).then(|| exp2(Wide::from(value).exponent() + 1))
}
