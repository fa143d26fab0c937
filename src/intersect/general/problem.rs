//! A condition in the plane, and what it comes down to on one box.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::cases::{cases, parts_of};
use crate::algebra::reduced;
use crate::control::{Control, Stoppable};
use crate::descent::{Linear, Program};
use crate::error::{Error, Result};
use crate::expression::{Aim, Graph, Step, Sum, Tape, Test, Verdict, split_at_jumps};
use crate::input::Relation;
use crate::number::{Bound, Interval, Range};

/// A box, in the numbers that the work on it is done in.
pub type Place<B> = [Interval<B>; 2];

/// Step functions are split on a box where they make at most this many cases.
const MOST_JUMP_CASES: usize = 4;

/// Boxes share their problems, up to this many steps in all.
const MOST_REMEMBERED_STEPS: usize = 1 << 19;

/// The condition that a point is on the curve with this `index`.
pub fn condition_of(curve: &Relation, index: usize, control: &Control) -> Result<Tape> {
    curve.check_planar()?;
    let (graph, root) = if curve.has_formula() {
        curve.graph(curve.condition())
    } else {
        let mut graph = Graph::default();
        let axes = [0, 1].map(|axis| graph.variable(axis));
        let polynomial = reduced(&curve.polynomial(control)?, control)?;
        let value = graph.add_sum(&Sum::of_sparse(&polynomial, &axes));
        let root = graph.test(Test::Zero, value);
        (graph, root)
    };
    let fault = if curve.has_parameters() {
        "has r, theta, t or a whole parameter; write it as an equation in x and y"
    } else if !curve.is_curve() {
        "is a region; this needs an equation, which inequalities may restrict with `and`"
    } else {
        return Ok(graph.tape(root));
    };
    Err(Error::invalid(format!("curve {index} {fault}")))
}

pub struct Problem {
    pub program: Program,
    /// For each tested value, a test that it passes at every solution.
    pub demands: Vec<Test>,
    /// The values that are zero at every solution.
    pub equations: Vec<usize>,
    /// Whether it is a case already, and so is not parted again.
    pub is_case: bool,
    cases: OnceLock<Option<Vec<Arc<Problem>>>>,
    cleared: OnceLock<Arc<Problem>>,
}

impl Problem {
    fn new(tape: Tape, is_case: bool) -> Self {
        let program = Program::new(tape);
        let mut demands = vec![Test::Defined; program.values.len()];
        for part in parts_of(&program.tape, program.tape.root()) {
            if let Step::Test(test, value) = program.tape[part]
                && demands[program.index_of(value)] != Test::Zero
            {
                demands[program.index_of(value)] = test;
            }
        }
        let equations = (0..demands.len()).filter(|&index| demands[index] == Test::Zero).collect();
        let (cases, cleared) = (OnceLock::new(), OnceLock::new());
        Self { program, demands, equations, is_case, cases, cleared }
    }

    /// For each value, whether it is analytic on the closed box that has these `ranges`.
    pub fn smooth_values<B: Bound>(&self, ranges: &[Range<B>]) -> Vec<bool> {
        let is_smooth = self.program.tape.smooth_inside(ranges, 0);
        self.program.values.iter().map(|&value| is_smooth[value]).collect()
    }

    /// The mean value forms on a finite box. That of a value holds only if the value is smooth there.
    pub fn linearised<B: Bound>(
        &self,
        place: &Place<B>,
        precision: u32,
        control: &Control,
    ) -> Stoppable<Linearised<B>> {
        let derived = self.program.for_search(2);
        let centre = place.each_ref().map(Interval::near_middle);
        let at_centre = self.program.tape.ranges(&centre, precision, control)?;
        let slopes = derived.slopes.ranges(place, precision, control)?;
        let finite = |range: &Range<B>| range.hull().filter(Interval::is_finite);
        let form = |(index, &value): (usize, &usize)| {
            let gradient = derived.gradients[index].as_ref()?;
            Some(Linear {
                test: self.demands[index],
                at_centre: finite(&at_centre[value])?,
                slopes: gradient.iter().map(|&id| finite(&slopes[id])).collect::<Option<_>>()?,
            })
        };
        Ok(Linearised {
            forms: self.program.values.iter().enumerate().map(form).collect(),
            offsets: [0, 1].map(|axis| place[axis].minus(&centre[axis])),
            centre,
        })
    }
}

pub struct Linearised<B> {
    /// One for each tested value.
    pub forms: Vec<Option<Linear<B>>>,
    /// The box less its centre.
    pub offsets: Place<B>,
    centre: Place<B>,
}

impl<B: Bound> Linearised<B> {
    /// Krawczyk's box for a `pair` of smooth values: see [`Linear::image`].
    pub fn image(&self, pair: [usize; 2]) -> Option<Place<B>> {
        let [f, g] = pair.map(|index| self.forms[index].as_ref());
        let image = f?.image(g?, &self.offsets)?;
        Some([0, 1].map(|axis| self.centre[axis].plus(&image[axis])))
    }
}

pub enum OnBox<B> {
    /// The condition holds everywhere, or nowhere.
    Decided(bool),
    /// A problem that has the same solutions on the box, and the ranges of its steps there.
    Open(Arc<Problem>, Vec<Range<B>>),
}

/// Makes problems, and remembers them, so that boxes share what is derived from each.
pub struct Problems<'a> {
    known: Mutex<Known>,
    control: &'a Control,
}

#[derive(Default)]
struct Known {
    problems: FxHashMap<(Tape, bool), Arc<Problem>>,
    steps: usize,
}

impl<'a> Problems<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { known: Mutex::default(), control }
    }

    fn get(&self, tape: Tape, is_case: bool) -> Arc<Problem> {
        let key = (tape, is_case);
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(problem) = known.problems.get(&key) {
            return problem.clone();
        }
        let problem = Arc::new(Problem::new(key.0.clone(), is_case));
        if known.steps < MOST_REMEMBERED_STEPS {
            known.steps += key.0.len();
            known.problems.insert(key, problem.clone());
        }
        problem
    }

    pub fn of_one(&self, curve: &Tape) -> Arc<Problem> {
        self.get(curve.rewritten(Aim::Smooth, self.control), false)
    }

    pub fn of_both(&self, curves: [&Tape; 2]) -> Arc<Problem> {
        let mut graph = Graph::default();
        let roots = curves.map(|curve| graph.add_tape(curve, |_, _| None)[curve.root()]);
        let both = graph.all(roots);
        self.of_one(&graph.tape(both))
    }

    /// The cases whose union `problem` is, unless it is one itself, or has too many.
    pub fn cases<'p>(&self, problem: &'p Problem) -> Option<&'p [Arc<Problem>]> {
        let parted = || {
            let tapes =
                (!problem.is_case).then(|| cases(&problem.program.tape, self.control))??;
            Some(tapes.into_iter().map(|tape| self.get(tape, true)).collect())
        };
        problem.cases.get_or_init(parted).as_deref()
    }

    /// The same, without the quotients, roots and logarithms that can be removed.
    pub fn cleared(&self, problem: &Problem) -> Arc<Problem> {
        let rewritten = || {
            let tape = problem.program.tape.rewritten(Aim::Cleared, self.control);
            // It is not remembered, since it could then be its own cleared form and never be freed.
            Arc::new(Problem::new(tape, false))
        };
        problem.cleared.get_or_init(rewritten).clone()
    }

    /// Drops the branches that do not matter on the box, and splits the step functions.
    pub fn on_box<B: Bound>(
        &self,
        problem: &Arc<Problem>,
        place: &Place<B>,
        precision: u32,
    ) -> Stoppable<OnBox<B>> {
        let mut problem = problem.clone();
        // Each round removes a layer of branches or of step functions.
        let mut rounds = 0..64;
        loop {
            self.control.check()?;
            let Program { tape, has_jumps, .. } = &problem.program;
            let ranges = tape.ranges(place, precision, self.control)?;
            let verdicts = tape.verdicts(|test, value| Verdict::of(test, ranges[value].signs()));
            let split = || split_at_jumps(tape, &ranges, MOST_JUMP_CASES, self.control);
            problem = if let Some(holds) = verdicts[tape.root()].has_solution() {
                return Ok(OnBox::Decided(holds));
            } else if rounds.next().is_none() {
                return Ok(OnBox::Open(problem, ranges));
            } else if let Some(shortened) = tape.shortened(&ranges, &verdicts) {
                self.get(shortened.tape, problem.is_case)
            } else if let Some(split) = has_jumps.then(split).flatten() {
                self.get(split, false)
            } else {
                return Ok(OnBox::Open(problem, ranges));
            };
        }
    }
}
