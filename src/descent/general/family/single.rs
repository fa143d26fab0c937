//! The search of one pixel, in which a real parameter is a third axis.

use rug::Rational;

use super::Members;
use crate::control::Stoppable;
use crate::descent::general::{Depth, General};
use crate::expression::Choice;
use crate::grid::{Cell, Lattice, Region};

/// How often the sieve runs on a pixel, from all values of the parameters.
const ROUNDS: usize = 4;

const MOST_SEARCHED: usize = 8;
const BOXES: usize = 256;

impl Members<'_> {
    /// Whether the pixel has a solution, if that is found.
    pub(super) fn search(&self, at: [u32; 2]) -> Stoppable<Option<bool>> {
        let mut choices = vec![self.choice.clone()];
        for _ in 0..ROUNDS {
            if let Some(holds) = self.sieve(Cell::single(at), &mut choices)? {
                return Ok(Some(holds));
            }
        }
        let mut is_empty = choices.len() <= MOST_SEARCHED;
        for choice in choices.iter().take(MOST_SEARCHED) {
            let outcome = self.search_member(at, choice)?;
            if outcome == Some(true) {
                return Ok(outcome);
            }
            let is_one_member = choice.0.iter().all(|side| !side.is_whole || side.is_point());
            is_empty &= is_one_member && outcome == Some(false);
        }
        Ok(is_empty.then_some(false))
    }

    /// With each whole parameter at its middle value.
    fn search_member(&self, at: [u32; 2], choice: &Choice<f64>) -> Stoppable<Option<bool>> {
        let General { lattice, effort, control, .. } = *self.general;
        let (program, depth) =
            (self.union(std::slice::from_ref(choice)), Depth::new(BOXES * effort));
        let reals = Vec::from_iter(choice.0.iter().filter(|side| !side.is_whole));
        let values = match reals[..] {
            [] => return self.general.search(&program, at, Depth::LOOK),
            [real] if !real.is_point() => &real.values,
            _ => return Ok(None),
        };
        let Some((low, high)) = Rational::from_f64(values.low).zip(Rational::from_f64(values.high))
        else {
            return Ok(None);
        };
        let step = [lattice.step(0).clone(), lattice.step(1).clone(), high - &low];
        let column = Lattice::new([lattice.line(0, at[0]), lattice.line(1, at[1]), low], step);
        let in_space =
            General::new(program.tape.clone(), &column, Region::of_size([1; 3]), effort, control);
        in_space.search(&program, [0; 3], depth)
    }
}
