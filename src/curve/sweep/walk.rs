//! Following an arc along which both coordinates are monotone.
//!
//! Between two of its points, such an arc stays in the box that they span. So if they are inside one pixel, or inside two
//! with a common side, the arc between them meets no other. All other steps are halved, many at a time.

use rug::Float;

use super::chart::Chart;
use super::spot::Spot;
use super::stretch::Stretch;
use crate::control::Stoppable;
use crate::expression::Side;
use crate::number::{Batch, Bound, Interval};

/// A step that is open and shorter than this, in pixels, is at a grid line's corner or along one.
const SHORTEST_STEP: f64 = 1.0 / 1024.0;

/// A batch is less exact than one range at a time, and fails at the edge of a domain.
const WIDEST_SPOT: f64 = SHORTEST_STEP / 16.0;

/// An arc that runs along a grid line would have no end of open steps.
const MOST_POINTS_PER_PIXEL: f64 = 16.0;

pub trait Sampled: Bound {
    /// The positions at these values of the parameter.
    fn spots(chart: &Chart<'_>, values: &[Self], precision: u32) -> Stoppable<Vec<Spot>>;
}

fn spot_at<B: Bound>(chart: &Chart<'_>, value: &B, precision: u32) -> Stoppable<Spot> {
    chart.control.check()?;
    let sides = chart.point(&[Interval::point(value.clone())], precision)?;
    Ok(sides.as_ref().map_or(Spot::ANYWHERE, Spot::around))
}

impl Sampled for Float {
    fn spots(chart: &Chart<'_>, values: &[Self], precision: u32) -> Stoppable<Vec<Spot>> {
        values.iter().map(|value| spot_at(chart, value, precision)).collect()
    }
}

impl Sampled for f64 {
    fn spots(chart: &Chart<'_>, values: &[Self], precision: u32) -> Stoppable<Vec<Spot>> {
        let (count, points) = (values.len(), values.iter().copied().map(Interval::point));
        let place = [Batch::<1>::along(0, &Vec::from_iter(points))];
        let batch = |axis: usize| chart.coordinates[axis].by_basics(&place, 53, chart.control);
        let batches = [batch(0)?, batch(1)?];
        let ends = batches.each_ref().map(|batch| batch.ends_on([count]));
        let spot = |k: usize| {
            let spot =
                Spot(ends.each_ref().map(|all| Interval { low: all[k], high: all[count + k] }));
            // A failure is NaN.
            let is_plain = |axis| spot.width(axis) < WIDEST_SPOT && !spot.meets_a_line(axis);
            if is_plain(0) && is_plain(1) {
                Ok(spot)
            } else {
                spot_at(chart, &values[k], precision)
            }
        };
        (0..count).map(spot).collect()
    }
}

pub struct Point<B> {
    pub value: B,
    pub spot: Spot,
    /// What is known of the step to the next point.
    pub step: Step,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    /// It meets only the pixels of its ends.
    Settled,
    OutOfView,
    Open,
}

/// Points of an arc, in order.
pub struct Walk<B> {
    pub points: Vec<Point<B>>,
}

impl<B: Sampled> Walk<B> {
    /// No step that is settled is longer than `longest_step` pixels along an axis.
    pub fn along(
        chart: &Chart<'_>,
        stretch: &Stretch<B>,
        precision: u32,
        longest_step: f64,
    ) -> Stoppable<Self> {
        let Interval { low, high } = stretch.choice.0[0].values.clone();
        let mut points = located(chart, vec![low, high], precision)?;
        points[1].step = Step::Settled;
        let most_points = (MOST_POINTS_PER_PIXEL * (stretch.extent + 4.0)) as usize;
        while points.len() <= most_points {
            let (mut halved, mut middles) = (Vec::new(), Vec::new());
            for index in 0..points.len() - 1 {
                if points[index].step != Step::Open {
                    continue;
                }
                let [from, to] = [&points[index], &points[index + 1]];
                let (span, middle) = (from.spot.hull(&to.spot), middle_between(from, to));
                let step = judged(&from.spot, &to.spot, chart.size, longest_step);
                points[index].step = step;
                if let Some(middle) =
                    middle.filter(|_| step == Step::Open && span.extent() > SHORTEST_STEP)
                {
                    halved.push(index);
                    middles.push(middle);
                }
            }
            if middles.is_empty() {
                break;
            }
            let mut new = halved.into_iter().zip(located(chart, middles, precision)?).peekable();
            let mut merged = Vec::with_capacity(points.len() + new.len());
            for (index, point) in points.into_iter().enumerate() {
                merged.push(point);
                merged.extend(new.next_if(|(after, _)| *after == index).map(|(_, point)| point));
            }
            points = merged;
        }
        Ok(Self { points })
    }

    pub fn open_steps(&self) -> impl Iterator<Item = [&Point<B>; 2]> {
        let steps = self.points.windows(2).filter(|pair| pair[0].step == Step::Open);
        steps.map(|pair| [&pair[0], &pair[1]])
    }
}

fn located<B: Sampled>(
    chart: &Chart<'_>,
    values: Vec<B>,
    precision: u32,
) -> Stoppable<Vec<Point<B>>> {
    let spots = B::spots(chart, &values, precision)?;
    let point = |(value, spot)| Point { value, spot, step: Step::Open };
    Ok(values.into_iter().zip(spots).map(point).collect())
}

fn middle_between<B: Bound>(from: &Point<B>, to: &Point<B>) -> Option<B> {
    let values = Interval { low: from.value.clone(), high: to.value.clone() };
    let middle = Side { values, is_whole: false }.middle();
    (from.value < middle && middle < to.value).then_some(middle)
}

fn judged(from: &Spot, to: &Spot, size: [u32; 2], longest_step: f64) -> Step {
    let span = from.hull(to);
    let (reach, [first, last]) = (span.reach(size), [from, to].map(|end| end.proved(size)));
    // Both ends' pixels are among those that the step reaches.
    let proved = first.area() + last.area() - first.intersection(last).area();
    match reach.area() {
        0 => Step::OutOfView,
        area if area == proved && span.extent() <= longest_step => Step::Settled,
        _ => Step::Open,
    }
}
