//! A curve with one real parameter as polylines, in the order of that parameter.

use rayon::prelude::*;
use rug::Float;

use super::chart::Chart;
use super::stretch::Stretch;
use super::walk::{Sampled, Step, Walk};
use crate::control::Stoppable;
use crate::grid::{Drawing, Pixel, Region};

type Position = [f64; 2];

/// In pixels. Shorter stretches are not halved, and ends that are nearer are joined.
const SHORTEST: f64 = 1.0 / 1024.0;
const GAP: f64 = 1.0 / 32.0;

/// No segment is longer than a pixel.
const LONGEST_STEP: f64 = 0.75;

/// An arc that turns is drawn as one segment when it is this short.
const TURNING_STEP: f64 = 0.25;

/// A stretch whose box is all black, and this many pixels each way, is lost in an area of solutions.
const AREA_SIDE: u32 = 6;

/// How many stretches may be looked at: at first, and for each pixel that is not white.
const LOOKS: [u64; 2] = [1 << 16, 8];

/// Part of a line, with the value of the parameter at which it starts.
struct Run<B> {
    start: B,
    positions: Vec<Position>,
}

/// The runs of a stretch, or else its halves.
struct Followed<B> {
    runs: Vec<Run<B>>,
    halves: Vec<Stretch<B>>,
}

/// `drawing` has all the pixels of the curve. A map of other parameters has no lines.
pub fn trace(chart: &Chart<'_>, drawing: &Drawing) -> Stoppable<Vec<Vec<Position>>> {
    let runs = match chart.deep_precision {
        _ if !chart.choice.is_line() => Vec::new(),
        Some(bits) => runs_in_order::<Float>(chart, drawing, bits + 64)?,
        None => runs_in_order::<f64>(chart, drawing, 53)?,
    };
    Ok(joined(runs))
}

fn runs_in_order<B: Sampled>(
    chart: &Chart<'_>,
    drawing: &Drawing,
    precision: u32,
) -> Stoppable<Vec<Vec<Position>>> {
    let counts = drawing.counts();
    let mut left = LOOKS[0] + LOOKS[1] * counts.black;
    let (mut stretches, mut runs) = (chart.whole::<B>(precision), Vec::new());
    while let Some(rest) =
        left.checked_sub(stretches.len() as u64).filter(|_| !stretches.is_empty())
    {
        let follow = |stretch: &Stretch<B>| follow(chart, stretch, drawing, precision);
        let outcomes: Vec<_> = stretches.par_iter().map(follow).collect::<Stoppable<_>>()?;
        (stretches, left) = (Vec::new(), rest);
        for Followed { runs: own, halves } in outcomes {
            let points: usize = own.iter().map(|run| run.positions.len()).sum();
            left = left.saturating_sub(points as u64 / 4);
            runs.extend(own);
            stretches.extend(halves);
        }
    }
    runs.sort_by(|a, b| a.start.partial_cmp(&b.start).expect("a bound is never NaN"));
    Ok(runs.into_iter().map(|run| run.positions).collect())
}

fn follow<B: Sampled>(
    chart: &Chart<'_>,
    stretch: &Stretch<B>,
    drawing: &Drawing,
    precision: u32,
) -> Stoppable<Followed<B>> {
    chart.control.check()?;
    let (mut runs, mut halves) = (Vec::new(), Vec::new());
    let Some(seen) = chart.outline(stretch.choice.clone(), precision)? else {
        return Ok(Followed { runs, halves });
    };
    let is_filled = || is_filled(drawing, seen.reach);
    let is_short = seen.extent <= SHORTEST || seen.extent <= TURNING_STEP && is_filled();
    let is_wide = (0..2).all(|axis| seen.reach.end[axis] - seen.reach.start[axis] >= AREA_SIDE);
    if seen.is_short_and_monotone() || seen.is_arc && is_short {
        runs = runs_of(&Walk::along(chart, &seen, precision, LONGEST_STEP)?, chart.size);
    } else if seen.extent > SHORTEST && !(is_wide && is_filled()) {
        let choices = seen.choice.halves(0).into_iter().flatten();
        halves.extend(choices.map(|choice| Stretch::unseen(choice, seen.reach)));
    }
    Ok(Followed { runs, halves })
}

fn is_filled(drawing: &Drawing, Region { start, end }: Region<2>) -> bool {
    (start[1]..end[1]).all(|row| {
        let runs = drawing.runs(row);
        let first = runs.get(runs.partition_point(|run| run.columns().end <= start[0]));
        first.is_some_and(|run| {
            run.pixel() == Pixel::Black
                && run.columns().start <= start[0]
                && end[0] <= run.columns().end
        })
    })
}

fn runs_of<B: Sampled>(walk: &Walk<B>, size: [u32; 2]) -> Vec<Run<B>> {
    let mut runs: Vec<Run<B>> = Vec::new();
    for pair in walk.points.windows(2).filter(|pair| pair[0].step != Step::OutOfView) {
        let ends = [pair[0].spot.centre(), pair[1].spot.centre()];
        let Some([from, to]) = clipped(ends, size) else { continue };
        match runs.last_mut() {
            Some(run) if run.positions.last() == Some(&from) => run.positions.push(to),
            _ => runs.push(Run { start: pair[0].value.clone(), positions: vec![from, to] }),
        }
    }
    runs
}

/// The part of a segment that is in the view. A long one is no part of the curve, but a step that failed.
fn clipped([from, to]: [Position; 2], size: [u32; 2]) -> Option<[Position; 2]> {
    (0..2).all(|axis| (to[axis] - from[axis]).abs() <= 1.0).then_some(())?;
    let [mut first, mut last] = [0.0f64, 1.0];
    for axis in 0..2 {
        let (rise, side) = (to[axis] - from[axis], f64::from(size[axis]));
        if rise == 0.0 {
            (0.0..=side).contains(&from[axis]).then_some(())?;
            continue;
        }
        let [a, b] = [0.0, side].map(|edge| (edge - from[axis]) / rise);
        (first, last) = (first.max(a.min(b)), last.min(a.max(b)));
    }
    let at = |share: f64| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]));
    (first <= last).then(|| [at(first), if last == 1.0 { to } else { at(last) }])
}

/// Joins each run to the one before, and the last line to the first, where they meet.
fn joined(runs: Vec<Vec<Position>>) -> Vec<Vec<Position>> {
    let meet = |first: &[Position], second: &[Position]| {
        let (end, start) = (first[first.len() - 1], second[0]);
        (0..2).all(|axis| (end[axis] - start[axis]).abs() <= GAP)
    };
    let mut lines: Vec<Vec<Position>> = Vec::new();
    for run in runs {
        match lines.last_mut() {
            Some(line) if meet(line, &run) => line.extend(run),
            _ => lines.push(run),
        }
    }
    match &mut lines[..] {
        [only] if meet(only, only) => only.push(only[0]),
        [first, .., last] if meet(last, first) => {
            last.append(first);
            lines.remove(0);
        }
        _ => {}
    }
    lines
}
