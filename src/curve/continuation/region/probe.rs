//! Whether a condition holds on a traced line, and on each side of it. This is numerical, and proves nothing.
//!
//! A traced point misses its curve a little, so no value is quite zero there. A value that is far smaller on the
//! line than beside it is taken as zero. That finds all the tests that share the line, however they are written.

use rug::Float;

use crate::control::{Control, Stoppable};
use crate::curve::continuation::sampler::ACCURACY;
use crate::curve::continuation::segment::{Position, moved};
use crate::curve::job::Job;
use crate::expression::{Binary, Id, Step, Tape, Test, Unary, Verdict};
use crate::grid::Coordinates;
use crate::number::{Bound, Interval, Range, Regularity, Wide};

/// How far beside a line its sides are looked at, in pixels.
pub const ASIDE: f64 = 128.0 * ACCURACY;

/// A value vanishes if it is this many times larger on the sides. So its zero is within 16 times the accuracy.
const VANISHING_RATIO: f64 = 8.0;

/// The bits that are added when doubles are not enough.
const EXTRA_PRECISION: u32 = 128;

/// The tested values of a tape at one place, in order. `None` is undefined.
pub type Values = Vec<Option<Wide>>;

/// What the tested values are at a point of a line, and beside it.
pub struct Reading {
    pub on: Values,
    pub sides: [Values; 2],
}

/// What intervals say of a condition on a box.
pub enum Survey {
    Decided(bool),
    /// With a tape that means the same there, and whether each of its tested values is continuous.
    Open(Tape, Vec<bool>),
}

pub struct Probe<'a> {
    /// Not at a deep zoom.
    doubles: Option<Coordinates<f64, 2>>,
    bigfloats: Coordinates<Float, 2>,
    pub control: &'a Control,
}

impl<'a> Probe<'a> {
    pub fn new(job: &Job<'a>) -> Self {
        let lattice = job.view.lattice();
        let deep = lattice.deep_precision(job.whole());
        Self {
            doubles: deep.is_none().then(|| Coordinates::new(lattice, 53)),
            bigfloats: Coordinates::new(lattice, deep.unwrap_or(53) + EXTRA_PRECISION),
            control: job.control,
        }
    }

    /// Of the box between two `corners`.
    pub fn survey(&self, tape: &Tape, corners: [Position; 2]) -> Stoppable<Survey> {
        Ok(match &self.doubles {
            Some(doubles) => survey(tape, &self.ranges(doubles, tape, corners)?),
            None => survey(tape, &self.ranges(&self.bigfloats, tape, corners)?),
        })
    }

    /// `normal` is a unit vector across the line.
    pub fn read(&self, tape: &Tape, position: Position, normal: [f64; 2]) -> Stoppable<Reading> {
        if let Some(doubles) = &self.doubles {
            let (reading, is_clear) = self.read_with(doubles, tape, position, normal)?;
            if is_clear {
                return Ok(reading);
            }
        }
        Ok(self.read_with(&self.bigfloats, tape, position, normal)?.0)
    }

    /// The values on the box between two `corners`. Each that may be zero there is taken as zero.
    pub fn values_on(&self, tape: &Tape, corners: [Position; 2]) -> Stoppable<Values> {
        let ranges = self.ranges(&self.bigfloats, tape, corners)?;
        Ok(tape.tested_values().into_iter().map(|id| number(&ranges[id])).collect())
    }

    fn ranges<B: Bound>(
        &self,
        coordinates: &Coordinates<B, 2>,
        tape: &Tape,
        [from, to]: [Position; 2],
    ) -> Stoppable<Vec<Range<B>>> {
        let place = [0, 1].map(|axis| match coordinates.at(axis, from[axis]) {
            point if from == to => point,
            start => start.hull(coordinates.at(axis, to[axis])),
        });
        tape.ranges(&place, coordinates.precision(), self.control)
    }

    /// With whether the precision was enough for each sign beside the line.
    fn read_with<B: Bound>(
        &self,
        coordinates: &Coordinates<B, 2>,
        tape: &Tape,
        position: Position,
        normal: [f64; 2],
    ) -> Stoppable<(Reading, bool)> {
        let at = |aside: f64| self.ranges(coordinates, tape, [moved(position, normal, aside); 2]);
        let sides = [at(-ASIDE)?, at(ASIDE)?];
        let on = on_the_line(tape, at(0.0)?, &sides);
        let tested = tape.tested_values();
        let is_clear =
            |range: &Range<B>| matches!(range.signs(), [_, false, _] | [false, true, false]);
        let is_clear = tested.iter().all(|&id| sides.iter().all(|side| is_clear(&side[id])));
        // Rounding may put the line just outside a closed domain, as that of asin. The guards know better.
        let on_or_beside = |&id: &Id| {
            [&on, &sides[0], &sides[1]].into_iter().find_map(|ranges| number(&ranges[id]))
        };
        let reading = Reading {
            on: tested.iter().map(on_or_beside).collect(),
            sides: sides
                .each_ref()
                .map(|side| tested.iter().map(|&id| number(&side[id])).collect()),
        };
        Ok((reading, is_clear))
    }
}

/// Whether the tape's condition holds where its tested values are these.
pub fn holds(tape: &Tape, values: &Values) -> bool {
    let tested = tape.tested_values();
    let passes = |test: Test, id: Id| {
        let value = values[tested.partition_point(|&other| other < id)];
        value
            .and_then(|value| value.partial_cmp(&0.0.into()))
            .is_some_and(|sign| test.accepts(sign))
    };
    tape.verdict(|test, id| passes(test, id).into()) == Verdict::Everywhere
}

fn survey<B: Bound>(tape: &Tape, ranges: &[Range<B>]) -> Survey {
    let verdicts = tape.verdicts(|test, id| Verdict::of(test, ranges[id].signs()));
    if let Some(holds) = verdicts[tape.root()].has_solution() {
        return Survey::Decided(holds);
    }
    let is_continuous = |id: Id| ranges[id].regularity == Regularity::Continuous;
    // Only tests are dropped, so that each value stays the same step.
    let Some(short) = tape.shortened::<B>(&[], &verdicts) else {
        return Survey::Open(
            tape.clone(),
            tape.tested_values().into_iter().map(is_continuous).collect(),
        );
    };
    let mut continuous = vec![false; short.tape.len()];
    for (id, place) in short.places.iter().enumerate() {
        place.iter().for_each(|&place| continuous[place] = is_continuous(id));
    }
    let continuous = short.tape.tested_values().into_iter().map(|id| continuous[id]).collect();
    Survey::Open(short.tape, continuous)
}

/// The range of each step on the line itself, from those at a point `near` it and on its `sides`. Each step that
/// vanishes is made zero before it is used, so that a root is defined, a quotient is not, and a jump takes its own value.
fn on_the_line<B: Bound>(
    tape: &Tape,
    near: Vec<Range<B>>,
    sides: &[Vec<Range<B>>; 2],
) -> Vec<Range<B>> {
    let (mut ranges, mut is_changed) = (near, vec![false; tape.len()]);
    for (id, step) in tape.steps().iter().enumerate() {
        let beside = |id: Id| sides.each_ref().map(|side| &side[id]);
        let has_changed_operand = step.operands().any(|operand| is_changed[operand]);
        let mut new = match *step {
            Step::Unary(function @ (Unary::Floor | Unary::Ceil), a) => Some(
                whole_number_reached(&ranges[a], beside(a))
                    .unwrap_or_else(|| function.of(&ranges[a])),
            ),
            Step::Unary(function, a) if has_changed_operand => Some(function.of(&ranges[a])),
            Step::Binary(function, a, b) if has_changed_operand => {
                Some(function.of(&ranges[a], &ranges[b]))
            }
            _ => None,
        };
        let range = new.as_ref().unwrap_or(&ranges[id]);
        if let Some(value) = range.single().filter(|_| vanishes(range, beside(id))) {
            new = Some(Range::new(value.like(0.0, 0.0)));
        }
        if let Some(new) = new {
            (ranges[id], is_changed[id]) = (new, true);
        }
    }
    ranges
}

fn vanishes<B: Bound>(on: &Range<B>, sides: [&Range<B>; 2]) -> bool {
    let Some(on) = number(on) else { return false };
    let least = on.abs() * Wide::from(VANISHING_RATIO);
    let sides = sides.map(number);
    sides.iter().any(Option::is_some) && sides.iter().flatten().all(|side| side.abs() >= least)
}

/// The whole number that a value takes on the line, if it takes one.
fn whole_number_reached<B: Bound>(on: &Range<B>, sides: [&Range<B>; 2]) -> Option<Range<B>> {
    let value = on.single().filter(|value| value.is_finite())?;
    let whole = Range::new(Interval::point(value.plus(&value.like(0.5, 0.5)).low.rounded_down()));
    let excess = |range: &Range<B>| Binary::Subtract.of(range, &whole);
    vanishes(&excess(on), sides.map(excess).each_ref()).then_some(whole)
}

/// A number in the range, and zero if that is one. Past the range of its bounds, only the sign is kept.
fn number<B: Bound>(range: &Range<B>) -> Option<Wide> {
    if range.signs()[1] {
        return Some(0.0.into());
    }
    let piece = range.pieces().next()?;
    let (nearest, limit) =
        if piece.low > 0.0 { (&piece.low, f64::MAX) } else { (&piece.high, f64::MIN) };
    let is_finite = *nearest > f64::NEG_INFINITY && *nearest < f64::INFINITY;
    Some(if is_finite { nearest.to_wide() } else { limit.into() })
}
