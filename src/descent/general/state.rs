//! What is known of a relation on one box.

use std::ops::Range;
use std::sync::Arc;

use super::program::Program;
use crate::expression::{Cut, Id, Shortened, Step, Test};
use crate::grid::{Lattice, Region};
use crate::model::{Model, indices};

#[derive(Clone)]
pub struct State<const N: usize> {
    /// A condition that means the same as the whole one on this box.
    pub(super) program: Arc<Program>,
    /// For each of its values.
    pub(super) knowledge: Vec<Knowledge<N>>,
    /// Whether its denominators have been cleared, as far as they can be.
    pub(super) is_whole: bool,
}

#[derive(Clone)]
pub enum Knowledge<const N: usize> {
    /// Only intervals can say anything.
    Nothing,
    Cut(GridCut),
    /// `first_accuracy` is the relative radius that it had before any halving.
    Model {
        model: Model<N>,
        first_accuracy: f64,
    },
    /// It cannot be told from zero, so no smaller box would help.
    Noise,
}

/// Where a [`Cut`] lies among the grid lines.
#[derive(Clone, Copy)]
pub struct GridCut {
    pub axis: usize,
    /// 2k on line k, and 2k + 1 between that and the next.
    place: i64,
    /// Whether the coordinate grows with the index.
    is_forwards: bool,
}

impl GridCut {
    fn new<const N: usize>(Cut { axis, at }: Cut, lattice: &Lattice<N>) -> Self {
        let position = lattice.position(axis, at.exact());
        let is_between = !position.is_integer();
        let line = position.floor().clamp(&-1, &u32::MAX).to_f64() as i64;
        Self {
            axis,
            place: 2 * line + i64::from(is_between),
            is_forwards: lattice.step(axis).is_positive(),
        }
    }

    /// Exactly the signs that the value takes on these closed cells.
    #[inline]
    pub fn signs_on(self, cells: Range<u32>) -> [bool; 3] {
        let [start, end] = [cells.start, cells.end].map(|line| 2 * i64::from(line));
        let (before, after) = (start < self.place, end > self.place);
        let zero = start <= self.place && self.place <= end;
        if self.is_forwards { [before, zero, after] } else { [after, zero, before] }
    }

    /// For each sign, as bits, those of the 64 cells from `first` on that have it.
    pub fn slices_with_signs(self, first: u32) -> [u64; 3] {
        // The cells k with 2·(`first` + k) < `place` + `shift`.
        let up_to = |shift: i64| {
            let count = (self.place + shift - 2 * i64::from(first) + 1).div_euclid(2);
            !u64::MAX.unbounded_shl(count.clamp(0, 64) as u32)
        };
        let (before, zero, after) = (up_to(0), up_to(1) & !up_to(-2), !up_to(-1));
        if self.is_forwards { [before, zero, after] } else { [after, zero, before] }
    }
}

impl<const N: usize> Knowledge<N> {
    fn at_first(program: &Program, value: Id, lattice: &Lattice<N>) -> Self {
        program
            .tape
            .as_cut(value)
            .map_or(Self::Nothing, |cut| Self::Cut(GridCut::new(cut, lattice)))
    }

    pub fn model(&self) -> Option<&Model<N>> {
        if let Self::Model { model, .. } = self { Some(model) } else { None }
    }

    /// The signs that the value may take, unless that is for intervals to say.
    pub fn signs_on(&self, region: Region<N>) -> Option<[bool; 3]> {
        match self {
            Self::Nothing | Self::Noise => None,
            Self::Cut(cut) => Some(cut.signs_on(region.start[cut.axis]..region.end[cut.axis])),
            Self::Model { model, .. } => {
                Some(model.sign().map_or([true; 3], |sign| [sign.is_lt(), false, sign.is_gt()]))
            }
        }
    }

    /// A model that was no better when it was new is kept, since its samples were the limit.
    pub fn wants_a_model(&self, tolerance: f64) -> bool {
        match self {
            Self::Nothing => true,
            Self::Cut(_) | Self::Noise => false,
            Self::Model { model, first_accuracy } => {
                model.relative_radius() > tolerance.max(64.0 * first_accuracy)
            }
        }
    }
}

impl<const N: usize> State<N> {
    pub(super) fn new(program: Arc<Program>, lattice: &Lattice<N>) -> Self {
        let at_first = |&value: &Id| Knowledge::at_first(&program, value, lattice);
        Self { knowledge: program.values.iter().map(at_first).collect(), program, is_whole: false }
    }

    /// The model of a value whose zeros are the solutions in the box, if there is one. Guards that some
    /// other value is not zero are passed over, since they take only points from a curve.
    pub fn equation_model(&self) -> Option<&Model<N>> {
        let tape = &self.program.tape;
        let mut tests = tape.tests().filter(|(test, _)| *test != Test::NonZero);
        let has_alternatives = || tape.steps().iter().any(|step| matches!(step, Step::Or(..)));
        match (tests.next(), tests.next()) {
            (Some((Test::Zero, value)), None) if !has_alternatives() => {
                self.knowledge_of(value).model()
            }
            _ => None,
        }
    }

    pub(super) fn models(&self) -> impl Iterator<Item = &Model<N>> {
        self.knowledge.iter().filter_map(Knowledge::model)
    }

    /// A condition that means the same as the whole one on this box.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// For the value with this `index` among the program's.
    pub fn model_of(&self, index: usize) -> Option<&Model<N>> {
        self.knowledge[index].model()
    }

    pub(super) fn knowledge_of(&self, value: Id) -> &Knowledge<N> {
        &self.knowledge[self.program.index_of(value)]
    }

    pub(super) fn needs_intervals(&self) -> bool {
        let needs =
            |knowledge: &Knowledge<N>| matches!(knowledge, Knowledge::Nothing | Knowledge::Noise);
        self.program.has_jumps || self.knowledge.iter().any(needs)
    }

    /// Whether every value has a model that may be zero, so that there is nothing to decide.
    pub(super) fn has_only_open_models(&self) -> bool {
        let is_open = |knowledge: &Knowledge<N>| {
            knowledge.model().is_some_and(|model| !model.excludes_zero())
        };
        !self.knowledge.is_empty() && self.knowledge.iter().all(is_open)
    }

    pub fn has_noise(&self) -> bool {
        self.knowledge.iter().any(|knowledge| matches!(knowledge, Knowledge::Noise))
    }

    pub(super) fn is_all_noise(&self) -> bool {
        self.knowledge.iter().all(|knowledge| matches!(knowledge, Knowledge::Noise))
    }

    /// Takes the shorter tape, and keeps what is known of the values that are left.
    pub(super) fn shorten(&mut self, Shortened { tape, places }: Shortened, lattice: &Lattice<N>) {
        let program = Program::new(tape);
        let mut kept = vec![Knowledge::Nothing; program.values.len()];
        for (&old, knowledge) in self.program.values.iter().zip(self.knowledge.drain(..)) {
            if let Some(index) = places[old].and_then(|new| program.values.binary_search(&new).ok())
            {
                kept[index] = knowledge;
            }
        }
        for (&value, knowledge) in program.values.iter().zip(&mut kept) {
            if matches!(knowledge, Knowledge::Nothing) {
                *knowledge = Knowledge::at_first(&program, value, lattice);
            }
        }
        (self.program, self.knowledge) = (Arc::new(program), kept);
    }

    /// As [`Model::split`].
    pub(super) fn split(
        &self,
        cut: [bool; N],
        wanted: &impl Fn(&[usize]) -> bool,
        emit: &mut impl FnMut([usize; N], Self),
    ) {
        let is_wanted = |sides: &[usize; N]| (1..=N).all(|count| wanted(&sides[..count]));
        let mut parts: Vec<([usize; N], Vec<Knowledge<N>>)> =
            indices(cut.map(|is_cut| 1 + usize::from(is_cut)))
                .filter(is_wanted)
                .map(|sides| (sides, Vec::with_capacity(self.knowledge.len())))
                .collect();
        for knowledge in &self.knowledge {
            let &Knowledge::Model { ref model, first_accuracy } = knowledge else {
                parts.iter_mut().for_each(|part| part.1.push(knowledge.clone()));
                continue;
            };
            model.split(cut, wanted, &mut |sides, model| {
                let part = parts.iter_mut().find(|part| part.0 == sides).expect("it is wanted");
                part.1.push(Knowledge::Model { model, first_accuracy });
            });
        }
        for (sides, knowledge) in parts {
            emit(sides, Self { program: self.program.clone(), knowledge, is_whole: self.is_whole });
        }
    }
}
