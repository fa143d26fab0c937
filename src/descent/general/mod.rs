//! Any relation as the subject of a descent.
//!
//! On each box, intervals decide what they can, and the tape is shortened to the rest. Each value that is
//! still tested gets a model as soon as it is smooth enough. On a leaf, the kernel's signs for those models
//! go through the condition's logic as `masks`. Single cells that stay open get a `search`.

mod family;
mod judge;
mod masks;
mod modelling;
mod narrow;
mod pairs;
mod part;
mod patience;
mod program;
mod quick;
mod search;
mod slow;
mod state;

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

pub use family::Members;
pub use pairs::Linear;
pub use patience::{Patience, Tried};
pub use program::Program;
pub use search::Depth;
pub use state::State;

use self::state::Knowledge;
use super::findings::{Findings, Sink};
use super::subject::{Proved, Settled, Subject};
use super::tree::Descent;
use crate::control::{Control, Stoppable};
use crate::expression::{Aim, Step, Tape};
use crate::grid::{Cell, Lattice, Mask, Pixel, Region, Stage};
use crate::kernel::{Signs, suits_kernel};
use crate::model::{Interpolator, Model};
use crate::number::exp2;

/// A box with more values is split further, since that drops some.
const MOST_VALUES_IN_A_LEAF: usize = 48;

/// Boxes of this level are leaves whatever their models. Intervals on all their cells at once do the rest.
const BATCH_LEVEL: u8 = 3;

/// A model is made anew when its radius passes this part of its mean rise across one cell. A cell is lost to the
/// radius about that often. Each bit costs nodes, so this is looser than for a polynomial.
const MOST_RADIUS_PER_CELL: f64 = exp2(-8);

/// The cases into which step functions may split a box.
const MOST_CASES: usize = 36;

pub struct General<'a, const N: usize> {
    program: Arc<Program>,
    lattice: &'a Lattice<N>,
    region: Region<N>,
    interpolator: Interpolator<'a, N>,
    /// Multiplies the allowance of every search.
    effort: usize,
    /// Takes the place of [`MOST_RADIUS_PER_CELL`].
    radius_per_cell: f64,
    control: &'a Control,
    /// Many boxes shorten the condition to the same tape.
    rewritten: Mutex<FxHashMap<(Tape, Aim), Arc<Program>>>,
}

/// A single cell that is still open, with a condition that means the same there.
#[derive(Clone)]
pub struct OpenCell<const N: usize> {
    pub at: [u32; N],
    pub program: Arc<Program>,
}

impl<'a, const N: usize> General<'a, N> {
    /// `condition` has been rewritten.
    pub fn new(
        condition: Tape,
        lattice: &'a Lattice<N>,
        region: Region<N>,
        effort: usize,
        control: &'a Control,
    ) -> Self {
        let interpolator = Interpolator::new(lattice, region, control);
        let program = Arc::new(Program::new(condition));
        Self {
            program,
            lattice,
            region,
            interpolator,
            effort,
            radius_per_cell: MOST_RADIUS_PER_CELL,
            control,
            rewritten: Mutex::default(),
        }
    }

    /// For models that must be more accurate than the kernel needs.
    pub fn with_radius_per_cell(self, radius_per_cell: f64) -> Self {
        Self { radius_per_cell, ..self }
    }

    pub fn descent(&self) -> Descent<'_, N, Self> {
        Descent { subject: self, region: self.region, control: self.control }
    }

    /// A cell that some other stage has left open.
    pub fn open_cell(&self, at: [u32; N]) -> OpenCell<N> {
        OpenCell { at, program: self.program.clone() }
    }
}

impl<const N: usize> Subject<N> for General<'_, N> {
    type State = State<N>;
    type Hard = OpenCell<N>;

    fn root(&self, _: Cell<N>) -> State<N> {
        State::new(self.program.clone(), self.lattice)
    }

    fn examine(&self, cell: Cell<N>, state: &mut State<N>) -> Stoppable<Option<Pixel>> {
        // On a small box, a search of its few cells is cheaper than rewriting.
        let most_cases = if cell.top_level() >= BATCH_LEVEL { MOST_CASES } else { 0 };
        let mut holds = self.narrow(cell, state, most_cases)?;
        if holds.is_none() && self.improve_models(cell, state)? {
            // Shortening may have brought terms together that cancel.
            if state.has_noise() && self.rewrite(state, Aim::Smooth) {
                self.improve_models(cell, state)?;
            }
            holds = self.narrow(cell, state, most_cases)?;
        }
        Ok(match holds {
            Some(holds) => Some(if holds { Pixel::Black } else { Pixel::White }),
            None => state.is_all_noise().then_some(Pixel::Undecided),
        })
    }

    fn split(
        &self,
        state: &State<N>,
        cut: [bool; N],
        wanted: &impl Fn(&[usize]) -> bool,
        emit: &mut impl FnMut([usize; N], State<N>),
    ) {
        state.split(cut, wanted, emit);
    }

    fn is_leaf(&self, cell: Cell<N>, state: &State<N>) -> bool {
        let is_ready = |knowledge: &Knowledge<N>| match knowledge {
            Knowledge::Nothing => false,
            Knowledge::Cut(_) | Knowledge::Noise => true,
            Knowledge::Model { model, .. } => suits_kernel(model, cell.level),
        };
        cell.top_level() <= BATCH_LEVEL
            || state.knowledge.len() <= MOST_VALUES_IN_A_LEAF
                && state.knowledge.iter().all(is_ready)
    }

    fn models<'a>(&self, state: &'a State<N>) -> impl Iterator<Item = &'a Model<N>> {
        state.models()
    }

    /// A value with a model is continuous, and every test passes for some sign.
    fn single_test<'a>(&self, state: &'a State<N>) -> Option<(&'a Model<N>, [bool; 2])> {
        let tape = &state.program.tape;
        let Step::Test(test, value) = tape.steps()[tape.root()] else { return None };
        let [on_negative, _, on_positive] = test.passes();
        Some((state.knowledge_of(value).model()?, [on_negative, on_positive]))
    }

    fn combine(
        &self,
        cell: Cell<N>,
        state: &State<N>,
        signs: Vec<Signs<N>>,
        open: &Mask<N>,
    ) -> Proved<N> {
        // Below the batch level, intervals would only repeat themselves.
        let coordinates = self.interpolator.doubles().filter(|_| cell.top_level() >= BATCH_LEVEL);
        masks::proved(cell, state, signs, open, coordinates, self.control)
    }

    fn settle(&self, cell: Cell<N>, state: &State<N>) -> Stoppable<Settled<OpenCell<N>>> {
        let by_models = self.models(state).next().and_then(|_| {
            let Proved { black, white } =
                self.combine(cell, state, Vec::new(), &Mask::full(cell.level));
            (black != white).then(|| white.is_empty())
        });
        Ok(Settled::from_verdict(by_models, || OpenCell {
            at: cell.corner,
            program: state.program.clone(),
        }))
    }

    fn after_block(
        &self,
        hard: Vec<OpenCell<N>>,
        findings: &mut Findings<N, impl Sink<N>>,
    ) -> Vec<OpenCell<N>> {
        let mut clock = std::time::Instant::now();
        let rest = self.search_quickly(hard, findings);
        findings.report.lap(Stage::Intervals, &mut clock);
        rest
    }
}

#[cfg(test)]
mod tests;
