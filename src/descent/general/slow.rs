//! The slow stages that need no exact algebra, and so serve in any dimension.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Depth, General, OpenCell, Patience, Program, Tried};
use crate::expression::Tape;

impl<const N: usize> General<'_, N> {
    /// The patience of each slow stage.
    pub fn patience(&self) -> Patience {
        Patience::new(16 * self.effort)
    }

    /// The first slow stage. It takes `groups` of neighbours, and leaves the cells in the order for the others.
    pub fn simplify_all(&self, groups: Vec<Vec<OpenCell<N>>>) -> Tried<N> {
        let simplify = |mut cell: OpenCell<N>| {
            let outcome = self.simplify(&mut cell);
            (cell, outcome)
        };
        Tried::new(in_turns(groups).into_par_iter().map(simplify).collect::<Vec<_>>())
    }

    /// The last three. `record` takes the result of each, and gives back the cells that are still open.
    /// `written` is the condition before any rewriting.
    pub fn search_patiently(
        &self,
        mut cells: Vec<OpenCell<N>>,
        written: Option<Tape>,
        mut record: impl FnMut(Tried<N>) -> Vec<OpenCell<N>>,
    ) -> Vec<OpenCell<N>> {
        for depth in [Depth::new(1024 * self.effort), Depth::new(32 * self.effort).in_bigfloats()] {
            let search = |cell: &OpenCell<N>| self.search(&cell.program, cell.at, depth);
            cells = record(self.patience().try_in_parallel(cells, search));
        }
        // Rewriting may have parted what the intermediate value theorem needs whole.
        if let Some(written) = written.filter(|_| !cells.is_empty()) {
            let program = Arc::new(Program::new(written));
            let search = |cell: &OpenCell<N>| {
                self.search_anew(OpenCell { at: cell.at, program: program.clone() }, Depth::LOOK)
            };
            cells = record(self.patience().try_in_parallel(cells, search));
        }
        cells
    }
}

/// One cell from each group in turn, small groups first. So the lone cells that a stage can decide come
/// before a hopeless line has used up its patience.
fn in_turns<const N: usize>(groups: Vec<Vec<OpenCell<N>>>) -> Vec<OpenCell<N>> {
    let ranked = |group: Vec<OpenCell<N>>| {
        let size = group.len();
        group.into_iter().enumerate().map(move |(turn, cell)| ((turn, size), cell))
    };
    let mut cells = Vec::from_iter(groups.into_iter().flat_map(ranked));
    cells.sort_by_key(|(rank, _)| *rank);
    cells.into_iter().map(|(_, cell)| cell).collect()
}
