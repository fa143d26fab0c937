//! Making the condition as simple on one box as intervals can.

use std::sync::{Arc, PoisonError};

use super::state::State;
use super::{BATCH_LEVEL, Depth, General, MOST_CASES, OpenCell, Program};
use crate::control::Stoppable;
use crate::expression::{Aim, Verdict, split_at_jumps};
use crate::grid::{Cell, Coordinates};
use crate::kernel::TILE_LEVEL;
use crate::number::Bound;

/// The tapes of the boxes of one level take about 200 MB at most.
const MOST_HELD_STEPS: usize = 1 << 22;

/// Rewritten tapes are kept up to this number, and this length.
const MOST_REMEMBERED: usize = 1024;

/// What intervals made of a box.
enum Narrowed {
    Decided(bool),
    /// The condition has changed, and another look may help.
    Changed,
    Done,
}

impl Narrowed {
    fn changed_if(has_changed: bool) -> Self {
        if has_changed { Self::Changed } else { Self::Done }
    }
}

impl<const N: usize> General<'_, N> {
    /// Shortens the cell's condition and splits it at its jumps. Returns whether it has a solution, if that shows.
    pub fn simplify(&self, open: &mut OpenCell<N>) -> Stoppable<Option<bool>> {
        self.control.check()?;
        let mut state = State::new(open.program.clone(), self.lattice);
        let holds = self.narrow(Cell::single(open.at), &mut state, MOST_CASES)?;
        open.program = state.program;
        Ok(holds)
    }

    /// A search for a condition that has not been shortened to the cell.
    pub fn search_anew(&self, open: OpenCell<N>, depth: Depth) -> Stoppable<Option<bool>> {
        let mut state = State::new(open.program, self.lattice);
        if let Some(holds) = self.narrow(Cell::single(open.at), &mut state, 0)? {
            return Ok(Some(holds));
        }
        self.search(&state.program, open.at, depth)
    }

    /// Whether the condition holds everywhere in the box or nowhere, if that is proved. If not, makes it as
    /// simple there as intervals and the models at hand can.
    pub(super) fn narrow(
        &self,
        cell: Cell<N>,
        state: &mut State<N>,
        most_cases: usize,
    ) -> Stoppable<Option<bool>> {
        // Each round removes a layer of step functions.
        for _ in 0..32 {
            let narrowed = match self.interpolator.doubles() {
                Some(doubles) => self.narrow_once(doubles, cell, state, most_cases)?,
                None => self.narrow_once(self.interpolator.bigfloats(), cell, state, most_cases)?,
            };
            match narrowed {
                Narrowed::Decided(holds) => return Ok(Some(holds)),
                Narrowed::Changed => {}
                Narrowed::Done => break,
            }
        }
        Ok(None)
    }

    fn narrow_once<B: Bound>(
        &self,
        coordinates: &Coordinates<B, N>,
        cell: Cell<N>,
        state: &mut State<N>,
        most_cases: usize,
    ) -> Stoppable<Narrowed> {
        if state.has_only_open_models() {
            return Ok(Narrowed::Done);
        }
        let (tape, region) = (&state.program.tape, cell.region().intersection(self.region));
        let ranges = match state.needs_intervals() {
            true => {
                tape.ranges(&coordinates.of_region(region), coordinates.precision(), self.control)?
            }
            false => Vec::new(),
        };
        let verdicts = tape.verdicts(|test, value| {
            let known = state.knowledge_of(value).signs_on(region);
            Verdict::of(test, known.unwrap_or_else(|| ranges[value].signs()))
        });
        if let Some(holds) = verdicts[tape.root()].has_solution() {
            return Ok(Narrowed::Decided(holds));
        }
        let longest = self.longest_own_tape(cell);
        // On a larger box, a divisor often only seems to reach zero.
        let is_for_models = (BATCH_LEVEL..=TILE_LEVEL + 1).contains(&cell.top_level());
        let has_poles = is_for_models
            && !ranges.is_empty()
            && !state.is_whole
            && tape.has_divisor_across_zero(&ranges);
        let has_cut = (0..ranges.len()).any(|id| tape.crosses_cut(id, &ranges));
        let shortened =
            tape.shortened(&ranges, &verdicts).filter(|shortened| shortened.tape.len() <= longest);
        if let Some(shortened) = shortened {
            state.shorten(shortened, self.lattice);
            return Ok(Narrowed::changed_if(state.program.has_jumps || has_cut || has_poles));
        } else if tape.len() > longest {
            return Ok(Narrowed::Done);
        }
        if (state.program.has_jumps || has_cut)
            && most_cases > 0
            && let Some(split) = split_at_jumps(tape, &ranges, most_cases, self.control)
        {
            *state = State::new(Arc::new(Program::new(split)), self.lattice);
            return Ok(Narrowed::Changed);
        }
        if has_poles && !tape.has_bounds() {
            let has_changed = self.rewrite(state, Aim::Whole);
            state.is_whole = true;
            return Ok(Narrowed::changed_if(has_changed));
        }
        Ok(Narrowed::Done)
    }

    /// A box with a longer tape than this shares its parent's. Thousands of boxes are held at once, and each might
    /// otherwise have a copy of a huge tape that it has barely shortened.
    fn longest_own_tape(&self, cell: Cell<N>) -> usize {
        let boxes = self.region.area() / cell.region().area();
        let held = if cell.top_level() < BATCH_LEVEL { 1 << 14 } else { boxes.clamp(1, 1 << 12) };
        MOST_HELD_STEPS / held as usize
    }

    /// `program`, rewritten for `aim`.
    pub fn rewritten(&self, program: &Program, aim: Aim) -> Arc<Program> {
        let known = || self.rewritten.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (program.tape.clone(), aim);
        if let Some(rewritten) = known().get(&key) {
            return rewritten.clone();
        }
        let rewritten = Arc::new(Program::new(program.tape.rewritten(aim, self.control)));
        let mut known = known();
        if known.len() < MOST_REMEMBERED && key.0.len() + rewritten.tape.len() <= MOST_REMEMBERED {
            known.insert(key, rewritten.clone());
        }
        rewritten
    }

    /// Returns whether that changed the condition.
    pub fn rewrite(&self, state: &mut State<N>, aim: Aim) -> bool {
        let program = self.rewritten(&state.program, aim);
        let is_new = program.tape != state.program.tape;
        if is_new {
            *state = State::new(program, self.lattice);
        }
        is_new
    }
}
