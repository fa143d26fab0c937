//! Dropping the values of the parameters that give no solution in a box.

use std::collections::VecDeque;

use super::Members;
use crate::control::Stoppable;
use crate::expression::{Choice, Verdict};
use crate::grid::{Cell, Coordinates};
use crate::number::{Bound, Interval, Range};

/// A box holds at most this many choices, and halves at most this many.
const MOST_CHOICES: usize = 32;
const MOST_HALVINGS: usize = 48;

/// Halving a real parameter never ends, and its parts are joined again, so it gets less.
const MOST_REAL_HALVINGS: usize = 12;

pub fn is_crowded(choices: &[Choice<f64>]) -> bool {
    2 * choices.len() > MOST_CHOICES
}

struct Sieve<'a, B> {
    members: &'a Members<'a>,
    sides: [Interval<B>; 2],
    precision: u32,
}

impl Members<'_> {
    /// Whether every point of the box is a solution or none is, if that shows. If not, narrows the `choices`.
    pub(super) fn sieve(
        &self,
        cell: Cell<2>,
        choices: &mut Vec<Choice<f64>>,
    ) -> Stoppable<Option<bool>> {
        match self.general.interpolator.doubles() {
            Some(doubles) => self.sieve_on(doubles, cell).narrow(choices),
            None => self.sieve_on(self.general.interpolator.bigfloats(), cell).narrow(choices),
        }
    }

    fn sieve_on<B: Bound>(&self, coordinates: &Coordinates<B, 2>, cell: Cell<2>) -> Sieve<'_, B> {
        let sides = coordinates.of_region(cell.region().intersection(self.general.region));
        Sieve { members: self, sides, precision: coordinates.precision() }
    }
}

impl<B: Bound> Sieve<'_, B> {
    fn ranges(&self, choice: &Choice<f64>) -> Stoppable<Vec<Range<B>>> {
        let general = self.members.general;
        general.control.check()?;
        let number = &self.sides[0];
        let parameters = choice.0.iter().map(|side| number.like(side.values.low, side.values.high));
        let place = Vec::from_iter(self.sides.iter().cloned().chain(parameters));
        general.program.tape.ranges(&place, self.precision, general.control)
    }

    fn verdict(&self, choice: &Choice<f64>) -> Stoppable<Verdict> {
        Ok(self.members.general.program.tape.verdict_by(&self.ranges(choice)?))
    }

    fn narrow(&self, choices: &mut Vec<Choice<f64>>) -> Stoppable<Option<bool>> {
        let is_line = self.members.choice.is_line();
        let most_halvings =
            if is_line { MOST_REAL_HALVINGS + choices.len() } else { MOST_HALVINGS };
        let mut pending = VecDeque::from_iter(choices.iter().map(|choice| (choice.clone(), 0)));
        let (mut kept, mut halvings) = (Vec::new(), 0);
        while let Some((choice, turn)) = pending.pop_front() {
            match self.verdict(&choice)? {
                Verdict::Nowhere => continue,
                Verdict::Everywhere => return Ok(Some(true)),
                _ => {}
            }
            let has_room =
                kept.len() + pending.len() + 2 <= MOST_CHOICES && halvings < most_halvings;
            match has_room.then(|| halves(&choice, turn)).flatten() {
                Some(halves) => {
                    halvings += 1;
                    pending.extend(halves.map(|half| (half, turn + 1)));
                }
                None => kept.push(choice),
            }
        }
        *choices = joined(kept);
        for choice in choices.iter().filter(|choice| !choice.is_point()) {
            if self.serves_every_point(choice)? {
                return Ok(Some(true));
            }
        }
        Ok(choices.is_empty().then_some(false))
    }

    /// By its middle, or by the line through that along a real parameter.
    fn serves_every_point(&self, choice: &Choice<f64>) -> Stoppable<bool> {
        let middle = choice.middle();
        if self.verdict(&middle)? == Verdict::Everywhere {
            return Ok(true);
        }
        let line = middle.with(0, choice.0[0].values.clone());
        let Some([first, last]) = line.ends() else { return Ok(false) };
        let (whole, faces) = (self.ranges(&line)?, [self.ranges(&first)?, self.ranges(&last)?]);
        Ok(self.members.general.program.tape.holds_on_each_line(&whole, [&faces[0], &faces[1]]))
    }
}

/// Whole parameters come first while they have few values, since they can be settled for good.
fn halves(choice: &Choice<f64>, turn: usize) -> Option<[Choice<f64>; 2]> {
    let is_short = |&index: &usize| {
        let side = &choice.0[index];
        side.is_whole && !side.is_point() && side.values.width_upper() < MOST_CHOICES as f64
    };
    choice.halves_in_turn((0..choice.0.len()).find(is_short).unwrap_or(turn))
}

/// Joins neighbours along a real parameter. The ends that remain border on dropped values, and so have signs.
fn joined(mut choices: Vec<Choice<f64>>) -> Vec<Choice<f64>> {
    let key =
        |choice: &Choice<f64>| Vec::from_iter(choice.0.iter().rev().map(|side| side.values.low));
    choices.sort_by(|a, b| key(a).partial_cmp(&key(b)).expect("a bound is never NaN"));
    choices.dedup_by(|next, kept| {
        let (first, second) = (&kept.0[0], &next.0[0]);
        let is_neighbour =
            !first.is_whole && first.values.high == second.values.low && kept.0[1..] == next.0[1..];
        if is_neighbour {
            kept.0[0].values.high = next.0[0].values.high;
        }
        is_neighbour
    });
    choices
}
