//! The searches that the open cells of a block get at once.

use super::{Depth, General, OpenCell, Patience};
use crate::descent::findings::{Findings, Sink};
use crate::expression::Aim;

/// The patience of the second search in each block, for each unit of effort.
const FAILURES_IN_A_BLOCK: usize = 16;

/// Up to this degree, the exact algebra decides a cell sooner than a search fails on it.
const EASY_DEGREE: usize = 8;

/// A block hands on at most this many cells for each unit of effort. More than that is an area, not a curve.
const MOST_KEPT: usize = 1 << 14;

/// A longer tape is not rewritten just to learn its degree.
const EASY_STEPS: usize = 256;

impl<const N: usize> General<'_, N> {
    /// The quick searches. Returns the cells that they leave.
    pub fn search_quickly(
        &self,
        mut cells: Vec<OpenCell<N>>,
        findings: &mut Findings<N, impl Sink<N>>,
    ) -> Vec<OpenCell<N>> {
        // So that a hopeless corner of the block does not use up all the patience.
        cells.sort_by_key(OpenCell::scrambled);
        let search = |depth| move |cell: &OpenCell<N>| self.search(&cell.program, cell.at, depth);
        cells = Patience::ENDLESS.try_in_turn(cells, search(Depth::GLANCE)).record(findings);
        // Where many are left, a curve is degenerate. If the exact algebra can take it, that is the faster way.
        let is_crowded = cells.len() > FAILURES_IN_A_BLOCK;
        let (algebraic, others) =
            cells.into_iter().partition(|cell| is_crowded && self.is_easy_algebra(cell));
        let patience = Patience::new(FAILURES_IN_A_BLOCK * self.effort);
        cells = patience.try_in_turn(others, search(Depth::LOOK)).record(findings);
        let mut room = MOST_KEPT * self.effort;
        cells.retain(|cell| {
            let is_kept = room > 0 || cell.program.tape.is_polynomial();
            room = room.saturating_sub(1);
            if !is_kept {
                findings.give_up(cell.at);
            }
            is_kept
        });
        [cells, algebraic].concat()
    }

    fn is_easy_algebra(&self, cell: &OpenCell<N>) -> bool {
        *cell.program.is_easy_algebra.get_or_init(|| {
            let degree = || self.rewritten(&cell.program, Aim::Cleared).tape.degree();
            cell.program.tape.len() <= EASY_STEPS
                && degree().is_some_and(|degree| degree <= EASY_DEGREE)
        })
    }
}

impl<const N: usize> OpenCell<N> {
    /// A fixed order in which neighbours are far apart.
    pub(super) fn scrambled(&self) -> u32 {
        let mix =
            |mixed: u32, index: u32| (mixed.rotate_left(13) ^ index).wrapping_mul(0x9e37_79b9);
        self.at.into_iter().fold(0, mix)
    }
}
