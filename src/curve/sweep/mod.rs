//! Drawing the points that parameters give: parametric and polar curves, and lattices of points.
//!
//! The parameters' values are cut into *stretches*. A point of a stretch proves its pixel black. A stretch is done with
//! when every pixel that it can reach is black, and is halved until then. So a pixel that no stretch reaches is white.
//!
//! 1. `chart` encloses where a stretch lies in the view.
//! 2. `walk` takes a stretch along which both coordinates are monotone, many points at a time.
//! 3. `special` finds the points that are exactly on a grid line, at values such as t = π/3.

mod chart;
mod lines;
mod pixels;
mod special;
mod spot;
mod stretch;
mod walk;

use std::time::Instant;

use rayon::prelude::*;
use rug::Float;
use rustc_hash::FxHashMap;

pub use self::chart::Chart;
pub use self::lines::trace;
pub use self::pixels::Outcome;
use self::pixels::PixelSet;
use self::stretch::Stretch;
use self::walk::{Sampled, Walk};
use crate::control::Stoppable;
use crate::error::Stopped;
use crate::expression::Choice;
use crate::grid::Region;
use crate::number::Interval;

/// How many stretches may be looked at, for each unit of effort: at first, and for each black pixel that is found.
#[derive(Clone, Copy)]
struct Allowance {
    at_first: usize,
    per_pixel: usize,
}

const IN_DOUBLES: Allowance = Allowance { at_first: 1 << 17, per_pixel: 8 };
const IN_DEEP_ZOOM: Allowance = Allowance { at_first: 1 << 15, per_pixel: 8 };
const FOR_BLURRED: Allowance = Allowance { at_first: 1 << 11, per_pixel: 32 };

/// The stretches smaller than a pixel that one pixel may use up, for each unit of effort.
const MOST_AT_ONE_PIXEL: usize = 2048;

/// More stretches than this are not held at once.
const MOST_HELD: usize = 1 << 19;

/// A walk takes about as long for this many points as one look at a stretch.
const POINTS_PER_LOOK: usize = 32;

/// A deep zoom adds twice its bits, since a curve may pass that near a corner that its tangent meets.
const BLURRED_PRECISION: u32 = 192;

struct Sweep<'a> {
    chart: &'a Chart<'a>,
    effort: usize,
    black: PixelSet,
    /// The reach of each stretch that was given up.
    undecided: Vec<Region<2>>,
    stopped: Option<Stopped>,
}

/// What came of some stretches.
struct Found<B> {
    black: Vec<Region<2>>,
    parts: Vec<Stretch<B>>,
    /// Those that the precision cannot take further.
    blurred: Vec<Stretch<B>>,
    looks: usize,
}

pub fn draw(chart: &Chart<'_>, effort: usize) -> Outcome {
    let (black, start) = (PixelSet::default(), Instant::now());
    let mut sweep = Sweep { chart, effort, black, undecided: Vec::new(), stopped: None };
    let finer = BLURRED_PRECISION + 2 * chart.deep_precision.unwrap_or(0);
    let again: Vec<Stretch<Float>> = match chart.deep_precision.map(|bits| bits + 64) {
        Some(bits) => converted(sweep.run::<Float>(chart.whole(bits), bits, IN_DEEP_ZOOM), finer),
        None => converted(sweep.run::<f64>(chart.whole(53), 53, IN_DOUBLES), finer),
    };
    let blurred = sweep.run(again, finer, FOR_BLURRED);
    sweep.undecided.extend(blurred.iter().flat_map(|stretch| chart.reach_in_parts(stretch, finer)));
    Outcome::new(sweep.black, sweep.undecided, sweep.stopped, start.elapsed())
}

fn converted<B: Sampled>(stretches: Vec<Stretch<B>>, precision: u32) -> Vec<Stretch<Float>> {
    let unseen =
        |stretch: Stretch<B>| Stretch::unseen(stretch.choice.converted(precision), stretch.reach);
    stretches.into_iter().map(unseen).collect()
}

impl Sweep<'_> {
    /// Halves all stretches in rounds, so the result does not depend on the threads. Returns the blurred ones.
    fn run<B: Sampled>(
        &mut self,
        mut stretches: Vec<Stretch<B>>,
        precision: u32,
        allowance: Allowance,
    ) -> Vec<Stretch<B>> {
        let (mut blurred, mut uses) = (Vec::new(), FxHashMap::<[u32; 2], usize>::default());
        let mut left = allowance.at_first * self.effort;
        loop {
            stretches.retain(|stretch| self.is_worth_more(stretch, &mut uses));
            if stretches.is_empty() || left == 0 || self.stopped.is_some() {
                self.give_up(&stretches);
                return blurred;
            }
            let too_many = stretches.split_off(stretches.len().min(MOST_HELD));
            self.give_up(&too_many);
            let refine = |some: &[Stretch<B>]| refined(self.chart, some, precision);
            let outcomes: Vec<_> = stretches.par_chunks(16).map(refine).collect();
            let (mut next, mut looks, before) = (Vec::new(), 0, self.black.count());
            for (outcome, some) in outcomes.into_iter().zip(stretches.chunks(16)) {
                match outcome {
                    Ok(found) => {
                        found.black.into_iter().for_each(|pixels| self.black.insert(pixels));
                        next.extend(found.parts);
                        blurred.extend(found.blurred);
                        looks += found.looks;
                    }
                    Err(reason) => {
                        self.stopped = Some(reason);
                        self.give_up(some);
                    }
                }
            }
            let earned = (self.black.count() - before) * allowance.per_pixel * self.effort;
            (stretches, left) = (next, (left + earned).saturating_sub(looks));
        }
    }

    /// Whether it can reach a pixel that is not black, and that pixel has not had its share of the work.
    fn is_worth_more<B>(
        &mut self,
        stretch: &Stretch<B>,
        uses: &mut FxHashMap<[u32; 2], usize>,
    ) -> bool {
        let Some(open) = self.black.first_missing(stretch.reach) else { return false };
        if stretch.extent < 1.0 {
            let count = uses.entry(open).or_default();
            *count += 1;
            if *count > MOST_AT_ONE_PIXEL * self.effort {
                self.undecided.push(stretch.reach);
                return false;
            }
        }
        true
    }

    fn give_up<B>(&mut self, stretches: &[Stretch<B>]) {
        self.undecided.extend(stretches.iter().map(|stretch| stretch.reach));
    }
}

fn refined<B: Sampled>(
    chart: &Chart<'_>,
    stretches: &[Stretch<B>],
    precision: u32,
) -> Stoppable<Found<B>> {
    let mut found = Found { black: Vec::new(), parts: Vec::new(), blurred: Vec::new(), looks: 0 };
    for stretch in stretches {
        chart.control.check()?;
        if stretch.is_for_walking() {
            found.add_walk(chart, stretch, &Walk::along(chart, stretch, precision, f64::INFINITY)?);
            continue;
        }
        let choices = match stretch.is_seen {
            false => Some(vec![stretch.choice.clone()]),
            true if stretch.is_blurred => None,
            true => chart.halves(stretch, precision)?.map(Vec::from),
        };
        let Some(choices) = choices else {
            found.blurred.push(stretch.clone());
            continue;
        };
        for choice in choices {
            found.looks += 1;
            let part = chart.look(choice, precision, &mut found.black)?;
            found.parts.extend(part.map(|part| Stretch { depth: stretch.depth + 1, ..part }));
        }
    }
    Ok(found)
}

impl<B: Sampled> Found<B> {
    fn add_walk(&mut self, chart: &Chart<'_>, stretch: &Stretch<B>, walk: &Walk<B>) {
        self.looks += 1 + walk.points.len() / POINTS_PER_LOOK;
        let pixels = walk.points.iter().map(|point| point.spot.proved(chart.size));
        self.black.extend(pixels.filter(|pixels| pixels.area() > 0));
        for [from, to] in walk.open_steps() {
            let values = Interval { low: from.value.clone(), high: to.value.clone() };
            let choice: Choice<B> = stretch.choice.with(0, values);
            let reach = from.spot.hull(&to.spot).reach(chart.size);
            self.parts.push(Stretch::unseen(choice, reach));
        }
    }
}

#[cfg(test)]
mod tests;
