//! A condition whose parameters could not be removed, as the subject of a descent.
//!
//! Each box keeps the values of the parameters that may still give a solution in it. Once those are a few whole
//! numbers, the condition there is a plain union, and the box goes on as any other. Until then it is proved black by
//! one value that serves all its points, or by a sign change along a real parameter.

mod sieve;
mod single;

use std::sync::Arc;

use super::state::State;
use super::{BATCH_LEVEL, General, OpenCell, Patience, Program};
use crate::control::Stoppable;
use crate::descent::findings::{Findings, Sink};
use crate::descent::subject::{Proved, Settled, Subject};
use crate::descent::tree::Descent;
use crate::expression::{Aim, Choice, Graph, Id};
use crate::grid::{Cell, Mask, Pixel};
use crate::kernel::Signs;
use crate::model::{Model, indices};

/// A union of up to this many members is drawn as it is.
const MOST_MEMBERS: usize = 16;

/// The patience in each block, for each unit of effort.
const FAILURES_IN_A_BLOCK: usize = 16;

pub struct Members<'a> {
    /// Its condition has the parameters, as the variables from 2 on.
    general: &'a General<'a, 2>,
    choice: Choice<f64>,
}

#[derive(Clone)]
pub enum Progress {
    /// No other values give a solution in the box.
    Choosing(Vec<Choice<f64>>),
    Plain(State<2>),
}

impl<'a> Members<'a> {
    pub fn new(general: &'a General<'a, 2>, choice: Choice<f64>) -> Self {
        Self { general, choice }
    }

    pub fn descent(&self) -> Descent<'_, 2, Self> {
        Descent { subject: self, region: self.general.region, control: self.general.control }
    }

    /// The condition that one of the `choices` holds, with each whole parameter at its middle value.
    fn union(&self, choices: &[Choice<f64>]) -> Arc<Program> {
        let (mut graph, root) = Graph::of_tape(&self.general.program.tape);
        let members = Vec::from_iter(choices.iter().map(|choice| member(&mut graph, root, choice)));
        let union = graph.any(members);
        self.general.rewritten(&Program::new(graph.tape(union)), Aim::Smooth)
    }
}

fn member(graph: &mut Graph, root: Id, choice: &Choice<f64>) -> Id {
    let wholes = (2..).zip(&choice.0).filter(|(_, side)| side.is_whole);
    let pairs = Vec::from_iter(wholes.map(|(variable, side)| {
        let value = rug::Rational::from_f64(side.middle()).expect("a middle is finite");
        (graph.variable(variable), graph.number(value))
    }));
    graph.substituted(root, &pairs)
}

impl Subject<2> for Members<'_> {
    type State = Progress;
    type Hard = OpenCell<2>;

    fn root(&self, _: Cell<2>) -> Progress {
        Progress::Choosing(vec![self.choice.clone()])
    }

    fn examine(&self, cell: Cell<2>, progress: &mut Progress) -> Stoppable<Option<Pixel>> {
        if let Progress::Choosing(choices) = progress {
            // With so many left on a small box, its pixels had better be tried one by one, while that works.
            if cell.top_level() < BATCH_LEVEL && sieve::is_crowded(choices) {
                return Ok(None);
            } else if let Some(holds) = self.sieve(cell, choices)? {
                return Ok(Some(if holds { Pixel::Black } else { Pixel::White }));
            }
            let is_whole_point = |choice: &Choice<f64>| {
                choice.is_point() && choice.0.iter().all(|side| side.is_whole)
            };
            let is_few = choices.len() <= MOST_MEMBERS || cell.top_level() <= BATCH_LEVEL;
            if is_few && choices.iter().all(is_whole_point) {
                *progress = Progress::Plain(State::new(self.union(choices), self.general.lattice));
            }
        }
        match progress {
            Progress::Choosing(_) => Ok(None),
            Progress::Plain(state) => self.general.examine(cell, state),
        }
    }

    fn split(
        &self,
        progress: &Progress,
        cut: [bool; 2],
        wanted: &impl Fn(&[usize]) -> bool,
        emit: &mut impl FnMut([usize; 2], Progress),
    ) {
        match progress {
            Progress::Choosing(_) => indices(cut.map(|is_cut| 1 + usize::from(is_cut)))
                .filter(|sides| wanted(&sides[..1]) && wanted(sides))
                .for_each(|sides| emit(sides, progress.clone())),
            Progress::Plain(state) => {
                state.split(cut, wanted, &mut |sides, part| emit(sides, Progress::Plain(part)))
            }
        }
    }

    fn is_leaf(&self, cell: Cell<2>, progress: &Progress) -> bool {
        progress
            .plain()
            .map_or(cell.top_level() <= BATCH_LEVEL, |state| self.general.is_leaf(cell, state))
    }

    fn models<'a>(&self, progress: &'a Progress) -> impl Iterator<Item = &'a Model<2>> {
        progress.plain().into_iter().flat_map(State::models)
    }

    fn single_test<'a>(&self, progress: &'a Progress) -> Option<(&'a Model<2>, [bool; 2])> {
        self.general.single_test(progress.plain()?)
    }

    fn combine(
        &self,
        cell: Cell<2>,
        progress: &Progress,
        signs: Vec<Signs<2>>,
        open: &Mask<2>,
    ) -> Proved<2> {
        match progress.plain() {
            Some(state) => self.general.combine(cell, state, signs, open),
            None => Proved { black: Mask::empty(cell.level), white: Mask::empty(cell.level) },
        }
    }

    fn settle(&self, cell: Cell<2>, progress: &Progress) -> Stoppable<Settled<OpenCell<2>>> {
        match progress.plain() {
            Some(state) => self.general.settle(cell, state),
            None => Ok(Settled::Hard(self.general.open_cell(cell.corner))),
        }
    }

    /// Returns only cells whose condition is plain.
    fn after_block(
        &self,
        hard: Vec<OpenCell<2>>,
        findings: &mut Findings<2, impl Sink<2>>,
    ) -> Vec<OpenCell<2>> {
        let has_parameters = |cell: &OpenCell<2>| Arc::ptr_eq(&cell.program, &self.general.program);
        let (mut choosing, plain): (Vec<_>, Vec<_>) = hard.into_iter().partition(has_parameters);
        choosing.sort_by_key(OpenCell::scrambled);
        let patience = Patience::new(FAILURES_IN_A_BLOCK * self.general.effort);
        let left = patience.try_in_turn(choosing, |cell| self.search(cell.at)).record(findings);
        left.iter().for_each(|cell| findings.give_up(cell.at));
        self.general.after_block(plain, findings)
    }
}

impl Progress {
    fn plain(&self) -> Option<&State<2>> {
        if let Self::Plain(state) = self { Some(state) } else { None }
    }
}
