//! What the mean value theorem adds to the evidence.

use std::cmp::Ordering;

use super::{Evidence, Judge, Point};
use crate::control::Stoppable;
use crate::descent::general::pairs::Linear;
use crate::descent::general::part::Part;
use crate::expression::{Axes, Step, Verdict};
use crate::model::indices;
use crate::number::{Bound, Interval, Range, Regularity};

type Gradient<B> = Vec<Interval<B>>;

impl<B: Bound, const N: usize> Judge<'_, B, N> {
    /// For each value that may be zero, its gradient on the part, if the mean value theorem applies.
    pub(super) fn gradients(
        &self,
        part: &Part<B, N>,
        hull: &[Interval<B>; N],
        ranges: &[Range<B>],
        evidence: &[Evidence],
    ) -> Stoppable<Vec<Option<Gradient<B>>>> {
        let wide = (0..N).fold(0, |axes, axis| axes | Axes::from(part.is_wide[axis]) << axis);
        let is_smooth = self.program.tape.smooth_inside(ranges, wide);
        let slopes = self.derived.slopes.ranges(hull, self.precision, self.control)?;
        let gradient = |(index, &value): (usize, &usize)| {
            let is_wanted = is_smooth[value] && evidence[index].possible[1];
            let places = self.derived.gradients[index].as_ref().filter(|_| is_wanted)?;
            places.iter().map(|&id| slopes[id].hull()).collect()
        };
        Ok(self.program.values.iter().enumerate().map(gradient).collect())
    }

    /// Whether the part has a solution, if that follows from two tests of a conjunction together.
    pub(super) fn by_pairs(
        &self,
        part: &Part<B, N>,
        gradients: &[Option<Gradient<B>>],
        evidence: &[Evidence],
    ) -> Stoppable<Option<bool>> {
        let (tape, wide) = (&self.program.tape, || (0..N).filter(|&axis| part.is_wide[axis]));
        if self.derived.conjunctions.is_empty()
            || gradients.iter().flatten().count() < 2
            || wide().count() == 0
        {
            return Ok(None);
        }
        let (centre, hull) = (part.centre(), part.hull());
        let at_centre = self.visit(&centre, &mut [])?.ranges;
        let offsets = Vec::from_iter(wide().map(|axis| hull[axis].minus(&centre[axis].around)));
        let room = Vec::from_iter(wide().map(|axis| {
            let [low, high] =
                part.sides[axis].each_ref().map(|end| end.around.minus(&centre[axis].around));
            Interval { low: low.high, high: high.low }
        }));
        let evidence_of = |value| &evidence[self.program.index_of(value)];
        let of_test = |test, value| Verdict::of(test, evidence_of(value).possible);
        let linear = |id: usize| {
            let Step::Test(test, value) = tape[id] else { return None };
            let gradient = gradients[self.program.index_of(value)].as_ref()?;
            let at_centre = at_centre[value].hull().filter(|_| evidence_of(value).is_continuous)?;
            Some(Linear {
                test,
                at_centre,
                slopes: wide().map(|axis| gradient[axis].clone()).collect(),
            })
        };
        let (verdicts, mut known) = (tape.verdicts(of_test), Vec::new());
        for (whole, parts) in
            self.derived.conjunctions.iter().filter(|c| verdicts[c.0] == Verdict::Unknown)
        {
            let open = Vec::from_iter(
                parts.iter().copied().filter(|&id| verdicts[id] == Verdict::Unknown),
            );
            let tests = Vec::from_iter(open.iter().copied().filter_map(linear));
            let conflicts =
                |[f, g]: [usize; 2]| f != g && tests[f].fails_given(&tests[g], &offsets);
            if indices([tests.len(); 2]).any(conflicts) {
                known.push((*whole, Verdict::Nowhere));
            } else if let ([f, g], 2) = (&tests[..], open.len())
                && tests.iter().all(|linear| linear.test.accepts(Ordering::Equal))
                && f.meets(g, &offsets, &room)
            {
                known.push((*whole, Verdict::Somewhere));
            }
        }
        Ok(tape.verdicts_given(&known, of_test)[tape.root()].has_solution())
    }

    /// Rules out signs by the mean value theorem. Returns whether it came upon a solution.
    pub(super) fn narrow_by_slopes(
        &self,
        part: &Part<B, N>,
        hull: &[Interval<B>; N],
        gradients: &[Option<Gradient<B>>],
        evidence: &mut [Evidence],
    ) -> Stoppable<bool> {
        for (index, &value) in self.program.values.iter().enumerate() {
            let (Some(gradient), None) = (&gradients[index], &self.cuts[index]) else { continue };
            // Whether the value can be negative, and then whether it can be positive.
            for (side, sign) in [0, 2].into_iter().enumerate() {
                if !evidence[index].possible[1] {
                    break;
                } else if evidence[index].strict_witnesses[side] {
                    continue;
                }
                let (point, rest) = extreme_point(part, hull, gradient, side);
                let there = self.visit(&point, evidence)?;
                if self.is_solution(&there) {
                    return Ok(true);
                }
                let range = &there.ranges[value];
                let Some(at_point) =
                    range.hull().filter(|_| range.regularity >= Regularity::Defined)
                else {
                    continue;
                };
                let extreme = rest.map_or(there.signs[index], |rest| at_point.plus(&rest).signs());
                let Evidence { possible, possible_inside, .. } = &mut evidence[index];
                for possible in [possible, possible_inside] {
                    possible[sign] &= extreme[sign];
                    possible[1] &= extreme[sign] || extreme[1];
                }
            }
        }
        Ok(false)
    }
}

/// A point p, and a range for how far the least (`side` 0) or the greatest (1) value can be from f(p).
///
/// Proof: f(q) − f(p) is the sum over the axes of a slope times q − p. Along an axis where the slope keeps its
/// sign, p is at the end that makes that term harmless. Along the others it is in the middle.
fn extreme_point<B: Bound, const N: usize>(
    part: &Part<B, N>,
    hull: &[Interval<B>; N],
    gradient: &[Interval<B>],
    side: usize,
) -> (Point<B, N>, Option<Interval<B>>) {
    let mut rest: Option<Interval<B>> = None;
    let point = std::array::from_fn(|axis| {
        let (ends, slope) = (&part.sides[axis], &gradient[axis]);
        if !part.is_wide[axis] || slope.low >= 0.0 {
            return ends[side].clone();
        } else if slope.high <= 0.0 {
            return ends[1 - side].clone();
        }
        let middle = part.middle(axis).unwrap_or_else(|| ends[0].clone());
        let term = slope.times(&hull[axis].minus(&middle.around));
        rest = Some(rest.as_ref().map_or(term.clone(), |rest| rest.plus(&term)));
        middle
    });
    (point, rest)
}
