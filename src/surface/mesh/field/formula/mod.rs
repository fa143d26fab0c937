//! A condition as a field that is negative where it holds: `and` is the greater value, and `or` the lesser.
//!
//! Only volume counts here. So a test for zero always fails, and a test against zero always passes.

mod branches;

use std::sync::Arc;

use rug::float::Round;

pub use branches::Branches;

use super::{Field, Space};
use crate::descent::Program;
use crate::expression::{Id, Step, Tape, Test, Verdict};
use crate::number::{Bound, Range, Regularity, exp2};
use crate::surface::mesh::geometry::{Extent, Point, extent_of, widened};

/// The least and the greatest that a value can be.
type Bounds = [f64; 2];

const UNKNOWN: Bounds = [f64::NEG_INFINITY, f64::INFINITY];

/// So many lanes stay in the cache.
const LANES: usize = 512;

/// In voxels: a point whose sign is in doubt moves this little, in no special direction. That takes it off
/// any face or pole that passes exactly through it.
pub(super) const NUDGE: Point = [exp2(-24), 0.7548776662 * exp2(-24), 0.5698402910 * exp2(-24)];

/// The bits to try where doubles leave a sign in doubt.
const PRECISIONS: [u32; 2] = [192, 1024];

#[derive(Clone)]
pub struct Formula<'a> {
    pub(super) program: Arc<Program>,
    pub(super) space: &'a Space<'a>,
}

/// Where a condition holds on a box.
pub enum Presence<'a> {
    Nowhere,
    Everywhere,
    /// With a formula that means the same there, and may be shorter.
    Unknown(Formula<'a>),
}

/// The outcome of a test that is the same on all but a set of no volume.
pub(super) fn almost_everywhere(test: Test) -> Option<bool> {
    let [on_negative, _, on_positive] = test.passes();
    (on_negative == on_positive).then_some(on_positive)
}

/// The window's sides move outwards, so that they stay outside a solid that is capped there.
pub(super) fn nudged(point: Point) -> Point {
    [0, 1, 2].map(|k| if point[k] == 0.0 { -NUDGE[k] } else { point[k] + NUDGE[k] })
}

/// A number of the sign that all within the bounds have, or else NaN.
#[inline]
fn signed_value([low, high]: Bounds) -> f64 {
    match 0.5 * low + 0.5 * high {
        _ if low <= 0.0 && high >= 0.0 => f64::NAN,
        middle if middle.is_finite() => middle,
        _ if low > 0.0 => low,
        _ => high,
    }
}

impl<'a> Formula<'a> {
    pub fn new(condition: Tape, space: &'a Space<'a>) -> Self {
        Self { program: Arc::new(Program::new(condition)), space }
    }

    pub fn on(&self, extent: Extent) -> Presence<'a> {
        let tape = &self.program.tape;
        let Some(ranges) = self.space.ranges(tape, widened(extent, 2.0 * NUDGE[0])) else {
            return Presence::Nowhere;
        };
        let verdicts = tape.verdicts(|test, value| {
            almost_everywhere(test)
                .map_or_else(|| Verdict::of(test, ranges[value].signs()), Verdict::from)
        });
        match verdicts[tape.root()] {
            Verdict::Nowhere => Presence::Nowhere,
            Verdict::Everywhere => Presence::Everywhere,
            _ => Presence::Unknown(match tape.shortened(&ranges, &verdicts) {
                Some(shortened) => Self::new(shortened.tape, self.space),
                None => self.clone(),
            }),
        }
    }

    /// Whether the condition holds on all of each box, or on none of it, where that is quickly seen.
    pub fn holds_on(&self, extents: &[Extent]) -> Vec<Option<bool>> {
        let mut outcomes = Vec::with_capacity(extents.len());
        for extents in extents.chunks(LANES) {
            let bounds =
                self.in_lanes(extents.iter().map(|&extent| widened(extent, 2.0 * NUDGE[0])));
            let values = bounds.into_iter().map(signed_value);
            outcomes.extend(values.map(|value| (!value.is_nan()).then_some(value < 0.0)));
        }
        outcomes
    }

    /// Bounds for the field in each of `count` lanes, given those of each tested value.
    fn combined(&self, count: usize, of_value: impl Fn(Id) -> Vec<Bounds>) -> Vec<Bounds> {
        let constant = |holds: bool| vec![[UNKNOWN[usize::from(!holds)]; 2]; count];
        let mut results: Vec<Vec<Bounds>> = Vec::with_capacity(self.program.tape.len());
        for step in self.program.tape.steps() {
            let pick = |a: Id, b: Id, one_of: fn(f64, f64) -> f64| {
                let pairs = results[a].iter().zip(&results[b]);
                pairs.map(|(a, b)| [one_of(a[0], b[0]), one_of(a[1], b[1])]).collect()
            };
            results.push(match *step {
                Step::Truth(holds) => constant(holds),
                Step::Test(test, value) => match almost_everywhere(test) {
                    Some(holds) => constant(holds),
                    None => oriented(test, of_value(value)),
                },
                Step::And(a, b) => pick(a, b, f64::max),
                Step::Or(a, b) => pick(a, b, f64::min),
                _ => Vec::new(),
            });
        }
        results.pop().unwrap_or_default()
    }

    fn in_lanes(&self, extents: impl ExactSizeIterator<Item = Extent> + Clone) -> Vec<Bounds> {
        let (count, control) = (extents.len(), self.space.control);
        let place = self.space.batches(&self.program.tape, extents);
        self.combined(count, |value| {
            let tape = self.program.value_tape(self.program.index_of(value));
            let Ok(batch) = tape.by_basics(&place, 53, control) else {
                return vec![UNKNOWN; count];
            };
            let ends = batch.ends_on([count]);
            let lanes = ends[..count].iter().zip(&ends[count..]);
            lanes.map(|(&low, &high)| if low <= high { [low, high] } else { UNKNOWN }).collect()
        })
    }

    fn value_from<B: Bound>(&self, ranges: Option<Vec<Range<B>>>) -> Option<f64> {
        let ranges = ranges?;
        // A bigfloat that is too small for a double keeps its sign.
        let double = |end: &B, round: Round| match end.to_double(round) {
            _ if *end > 0.0 && *end < f64::MIN_POSITIVE => f64::MIN_POSITIVE,
            _ if *end < 0.0 && *end > -f64::MIN_POSITIVE => -f64::MIN_POSITIVE,
            double => double,
        };
        let bounds = self.combined(1, |value| {
            let hull = ranges[value].hull();
            vec![
                hull.map_or(UNKNOWN, |x| [double(&x.low, Round::Down), double(&x.high, Round::Up)]),
            ]
        });
        Some(signed_value(bounds[0])).filter(|value| !value.is_nan())
    }

    /// For a point that the lanes leave in doubt. `nearby` is their value at the nudged point.
    #[cold]
    fn with_care(&self, point: Point, has_failed: bool, nearby: f64) -> f64 {
        let (tape, space) = (&self.program.tape, self.space);
        let in_doubles = |point: Point| self.value_from(space.ranges(tape, [point; 2]));
        let in_bigfloats =
            |bits: u32| self.value_from(space.precise_ranges(tape, nudged(point), bits));
        // Whether a lane fails can depend on the other lanes, so that alone is no reason to move.
        (has_failed.then(|| in_doubles(point)).flatten())
            .or(Some(nearby).filter(|value| !value.is_nan()))
            .or_else(|| in_doubles(nudged(point)))
            .or_else(|| PRECISIONS.into_iter().find_map(in_bigfloats))
            .unwrap_or(f64::NAN)
    }
}

/// From bounds on a value to bounds that are negative where it passes `test`, and positive where it fails.
fn oriented(test: Test, mut lanes: Vec<Bounds>) -> Vec<Bounds> {
    let [_, on_zero, on_positive] = test.passes();
    for lane in &mut lanes {
        let [low, high] = if on_positive { [-lane[1], -lane[0]] } else { *lane };
        *lane = match on_zero {
            true if high == 0.0 => [low.min(-f64::MIN_POSITIVE), -f64::MIN_POSITIVE],
            false if low == 0.0 => [f64::MIN_POSITIVE, high.max(f64::MIN_POSITIVE)],
            _ => [low, high],
        };
    }
    lanes
}

impl Field for Formula<'_> {
    fn values(&self, points: &[Point]) -> Vec<f64> {
        let mut all = Vec::with_capacity(points.len());
        for points in points.chunks(LANES) {
            if self.space.control.check().is_err() {
                break;
            }
            let (bounds, start) =
                (self.in_lanes(points.iter().map(|&point| [point; 2])), all.len());
            all.extend(bounds.iter().copied().map(signed_value));
            let values = &mut all[start..];
            let doubtful = Vec::from_iter((0..points.len()).filter(|&k| values[k].is_nan()));
            if doubtful.is_empty() {
                continue;
            }
            let nearby = self.in_lanes(doubtful.iter().map(|&k| [nudged(points[k]); 2]));
            for (k, nearby) in doubtful.into_iter().zip(nearby) {
                let has_failed = bounds[k].iter().any(|end| end.is_infinite());
                values[k] = self.with_care(points[k], has_failed, signed_value(nearby));
            }
        }
        all.resize(points.len(), f64::NAN);
        all
    }

    fn is_continuous(&self, ends: [Point; 2]) -> bool {
        let ranges =
            self.space.ranges(&self.program.tape, widened(extent_of(ends), 2.0 * NUDGE[0]));
        ranges.is_some_and(|ranges| {
            self.program
                .values
                .iter()
                .all(|&value| ranges[value].regularity == Regularity::Continuous)
        })
    }

    fn branches(&self, points: &[Point]) -> Option<Branches<'_>> {
        Some(Branches::new(self, points))
    }
}
