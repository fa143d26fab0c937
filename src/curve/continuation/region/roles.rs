//! Cutting a line into stretches, by what each is to the region.

use super::probe::{ASIDE, Probe, Reading, Survey, Values, holds};
use super::stretches::{Role, Stretches};
use crate::control::Stoppable;
use crate::curve::continuation::segment::{Position, between, distance, offset};
use crate::expression::Tape;
use crate::number::Wide;

/// A part of a line with at most this many segments is read at each point.
const FEW_SEGMENTS: usize = 6;

/// Where only the line's own tests matter, three readings speak for this many segments.
const MOST_SEGMENTS_ALIKE: usize = 128;

/// Zeros that are this share of a segment apart are at the same point.
const SAME_ZERO: f64 = 1.0 / 64.0;

/// A line of at least two points, none of which repeats the one before.
pub struct Line<'a> {
    pub probe: &'a Probe<'a>,
    pub positions: &'a [Position],
    /// It is a part of the set, whatever the condition says.
    pub is_member: bool,
}

impl Line<'_> {
    pub fn stretches(&self, condition: &Tape) -> Stoppable<Stretches> {
        let mut stretches = Stretches::starting_at(self.positions[0]);
        self.add_part(condition, [0, self.positions.len() - 1], &mut stretches)?;
        Ok(stretches)
    }

    /// Halves the part between two points until it has one role, or is short. Tests drop out on the way.
    fn add_part(
        &self,
        tape: &Tape,
        [first, last]: [usize; 2],
        stretches: &mut Stretches,
    ) -> Stoppable<()> {
        self.probe.control.check()?;
        let part = &self.positions[first..=last];
        let role = match self.probe.survey(tape, corners_around(part))? {
            Survey::Decided(holds) => Role::new(holds || self.is_member, [holds; 2]),
            Survey::Open(tape, continuous) if last - first <= FEW_SEGMENTS => {
                return self.add_each_segment(&tape, &continuous, [first, last], stretches);
            }
            Survey::Open(tape, _) => match self.only_role(&tape, [first, last])? {
                Some(role) => role,
                None => {
                    let middle = first.midpoint(last);
                    self.add_part(&tape, [first, middle], stretches)?;
                    return self.add_part(&tape, [middle, last], stretches);
                }
            },
        };
        part[1..].iter().for_each(|&position| stretches.go_to(position, role));
        Ok(())
    }

    /// The role of a whole part, if all the tests that matter near it vanish along it.
    fn only_role(&self, tape: &Tape, [first, last]: [usize; 2]) -> Stoppable<Option<Role>> {
        if last - first > MOST_SEGMENTS_ALIKE {
            return Ok(None);
        }
        let mut role = None;
        // Off the middle, where a symmetric curve would cross.
        for index in [first + (last - first) * 3 / 7, first, last] {
            let reading = self.read(tape, index)?;
            let own = self.role(tape, &reading);
            let all_vanish = reading.on.iter().all(|value| value.is_some_and(Wide::is_zero));
            if !all_vanish || *role.get_or_insert(own) != own {
                return Ok(None);
            }
        }
        Ok(role)
    }

    fn add_each_segment(
        &self,
        tape: &Tape,
        continuous: &[bool],
        [first, last]: [usize; 2],
        stretches: &mut Stretches,
    ) -> Stoppable<()> {
        let mut before = self.read(tape, first)?;
        for index in first..last {
            let after = self.read(tape, index + 1)?;
            let at = |share: f64| between(self.positions[index], self.positions[index + 1], share);
            let roles = [&before, &after].map(|reading| self.role(tape, reading));
            if roles[0] != roles[1] {
                stretches.go_to(at(share_at_change(&before, &after)), roles[0]);
            } else if !self.is_member {
                // Where another curve crosses, a single point may differ.
                for (share, values) in crossings(&before.on, &after.on, continuous) {
                    if holds(tape, &values) != roles[0].is_member() {
                        stretches.go_to(at(share), roles[0]);
                        stretches.go_to(at(share), roles[0].of_opposite_point());
                        break;
                    }
                }
            }
            stretches.go_to(self.positions[index + 1], roles[1]);
            before = after;
        }
        Ok(())
    }

    fn read(&self, tape: &Tape, index: usize) -> Stoppable<Reading> {
        // The chord to the next point, or from the one before, is near enough to the tangent.
        let start = index.min(self.positions.len() - 2);
        let (from, to) = (self.positions[start], self.positions[start + 1]);
        let ([dx, dy], length) = (offset(from, to), distance(from, to));
        self.probe.read(tape, self.positions[index], [-dy / length, dx / length])
    }

    fn role(&self, tape: &Tape, reading: &Reading) -> Role {
        let sides = reading.sides.each_ref().map(|side| holds(tape, side));
        Role::new(self.is_member || holds(tape, &reading.on), sides)
    }
}

/// Of a box that holds the positions, and the places beside them that are read.
fn corners_around(positions: &[Position]) -> [Position; 2] {
    let along = |axis: usize| positions.iter().map(move |position| position[axis]);
    [
        [0, 1].map(|axis| along(axis).fold(f64::INFINITY, f64::min) - 2.0 * ASIDE),
        [0, 1].map(|axis| along(axis).fold(f64::NEG_INFINITY, f64::max) + 2.0 * ASIDE),
    ]
}

/// The share of the way at which a value is zero, if its sign differs at the two ends.
fn share_at_zero(from: Option<Wide>, to: Option<Wide>) -> Option<f64> {
    let (from, to, zero) = (from?, to?, Wide::from(0.0));
    (from.partial_cmp(&zero) != to.partial_cmp(&zero))
        .then(|| (from.abs() / (from.abs() + to.abs())).scaled(0))
}

/// Where between two readings a sign changes: on the line, or else beside it.
fn share_at_change(before: &Reading, after: &Reading) -> f64 {
    let first_zero = |(from, to): (&Values, &Values)| {
        from.iter().zip(to).find_map(|(&from, &to)| share_at_zero(from, to))
    };
    let sides = before.sides.iter().zip(&after.sides);
    [(&before.on, &after.on)].into_iter().chain(sides).find_map(first_zero).unwrap_or(0.5)
}

/// Each share of the way at which a continuous value passes through zero, with values that have the signs there.
fn crossings(from: &Values, to: &Values, continuous: &[bool]) -> Vec<(f64, Values)> {
    let zeros = Vec::from_iter(from.iter().zip(to).map(|(&from, &to)| share_at_zero(from, to)));
    let values_at = |share: f64| {
        let value = |index: usize| match zeros[index] {
            Some(own) if continuous[index] && (own - share).abs() <= SAME_ZERO => Some(0.0.into()),
            Some(own) if own < share => to[index],
            _ => from[index],
        };
        (share, (0..zeros.len()).map(value).collect())
    };
    let shares =
        zeros.iter().zip(continuous).filter_map(|(&zero, &continuous)| zero.filter(|_| continuous));
    shares.filter(|&share| share > 0.0 && share < 1.0).map(values_at).collect()
}
