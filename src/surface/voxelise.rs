//! The order of the stages for voxels.

use std::time::Instant;

use rayon::prelude::*;

use super::probe::{positive_part_of, zeros_of};
use super::{Rest, Surface, faces};
use crate::algebra::square_free_factors;
use crate::control::{Control, Stoppable};
use crate::descent::{Findings, General, HardCell, OpenCell, Tried, VoxelMarks};
use crate::expression::{Aim, Condition, Factored, Tape};
use crate::grid::{Region, Stage, Volume, Voxels};
use crate::input::{Form, Relation};
use crate::kernel::Processor;
use crate::model::Function;

/// A box that is given up is kept as a box only if it has more voxels. Small ones may come in vast numbers.
const LARGEST_MARKED: u64 = 1 << 21;

pub fn voxelise(
    surface: &Surface,
    volume: &Volume,
    processor: Processor<'_>,
    effort: usize,
    control: &Control,
) -> Voxels {
    let mut job = Job { volume, processor, effort, control, findings: Findings::default() };
    let outcome = job.add_surface(surface);
    let Findings { sink: VoxelMarks { black, undecided, mut unreached }, mut report } =
        job.findings;
    if let Err(reason) = outcome {
        (unreached, report.stopped) = (vec![volume.region()], Some(reason));
    }
    Voxels { volume: volume.clone(), black, undecided, unreached, report }.finished()
}

struct Job<'a> {
    volume: &'a Volume,
    processor: Processor<'a>,
    effort: usize,
    control: &'a Control,
    findings: Findings<3, VoxelMarks>,
}

impl<'a> Job<'a> {
    /// Fails if a stop keeps some part from being started. So only the last part leaves boxes unreached, and
    /// they are disjoint.
    fn add_surface(&mut self, surface: &Surface) -> Stoppable<()> {
        for function in surface.factors.iter() {
            self.control.check()?;
            self.add_zeros(function);
        }
        let Some(Rest { relation, condition }) = &surface.rest else { return Ok(()) };
        let mut others = Vec::new();
        for part in condition.alternatives() {
            self.control.check()?;
            match positive_inside(relation, part, self.control)? {
                Some(function) => self.add_inequality(&function, relation, part),
                None => others.push(part.clone()),
            }
        }
        if !others.is_empty() {
            self.control.check()?;
            self.add_general(relation, &Condition::Any(others));
        }
        Ok(())
    }

    fn add_zeros(&mut self, function: &Function<3>) {
        let subject = zeros_of(function, self.volume.lattice(), self.control);
        let hard = subject.over(self.volume.region()).voxelise(self.processor, &mut self.findings);
        faces::settle(&subject, &hard.concat(), &mut self.findings);
    }

    /// The descent proves only strict signs, so it serves whether or not `part` takes in the zeros.
    fn add_inequality(&mut self, function: &Function<3>, relation: &Relation, part: &Condition) {
        let subject = positive_part_of(function, self.volume.lattice(), self.control);
        let mut hard =
            subject.over(self.volume.region()).voxelise(self.processor, &mut self.findings);
        hard.retain(|of_block| !of_block.is_empty());
        if hard.is_empty() {
            return;
        }
        let (general, written) = self.general(relation, part);
        let search = |of_block: Vec<HardCell<3>>| {
            let (mut findings, mut clock) = (Findings::<3, VoxelMarks>::default(), Instant::now());
            let cells = of_block.iter().map(|voxel| general.open_cell(voxel.at)).collect();
            let rest = general.search_quickly(cells, &mut findings);
            findings.report.lap(Stage::Intervals, &mut clock);
            (findings, rest)
        };
        let (found, groups): (Vec<_>, Vec<_>) = hard.into_par_iter().map(search).unzip();
        found.into_iter().for_each(|findings| self.findings.absorb(findings));
        self.settle(&general, groups, written);
    }

    fn add_general(&mut self, relation: &Relation, condition: &Condition) {
        let (general, written) = self.general(relation, condition);
        let groups = general.descent().voxelise(self.processor, &mut self.findings);
        if self.findings.report.stopped.is_none() {
            let VoxelMarks { undecided, unreached, .. } = &mut self.findings.sink;
            let is_small = |region: &mut Region<3>| region.area() <= LARGEST_MARKED;
            unreached.extract_if(.., is_small).for_each(|region| undecided.add_region(region));
        }
        self.settle(&general, groups, written);
    }

    /// The subject, and its condition before any rewriting.
    fn general(&mut self, relation: &Relation, condition: &Condition) -> (General<'a, 3>, Tape) {
        let (volume, mut clock) = (self.volume, Instant::now());
        let (mut graph, written) = relation.graph(condition);
        let smooth = graph.rewritten(written, Aim::Smooth, self.control);
        let tape = graph.tape(smooth);
        let general =
            General::new(tape, volume.lattice(), volume.region(), self.effort, self.control);
        self.findings.report.lap(Stage::Model, &mut clock);
        (general, graph.tape(written))
    }

    /// The slow stages. What they leave is undecided.
    fn settle(&mut self, general: &General<'_, 3>, groups: Vec<Vec<OpenCell<3>>>, written: Tape) {
        let (phase, mut clock) = (self.control.phase("voxels", 4), Instant::now());
        let mut record = |tried: Tried<3>| {
            phase.advance(1);
            tried.record(&mut self.findings)
        };
        let cells = record(general.simplify_all(groups));
        for cell in general.search_patiently(cells, Some(written), record) {
            self.findings.give_up(cell.at);
        }
        self.findings.report.lap(Stage::Intervals, &mut clock);
    }
}

/// If `part` is an inequality of one polynomial, a function that is positive where it holds strictly. A product or
/// a power is left to rewriting, which takes it apart.
fn positive_inside(
    relation: &Relation,
    part: &Condition,
    control: &Control,
) -> Stoppable<Option<Function<3>>> {
    let Condition::Atom(atom) = part else { return Ok(None) };
    let ([below, _, above], degrees) = (atom.test.passes(), relation.degrees(atom.value));
    // A side of a box is a cut, whose signs the general subject knows exactly.
    let is_linear = degrees.iter().sum::<usize>() <= 1;
    if below == above || is_linear || degrees.iter().any(|&degree| degree > Surface::MAX_DEGREE) {
        return Ok(None);
    }
    Ok(match relation.form(atom.value) {
        Form::Real(real) => Some(Function::real(real.clone(), below)),
        Form::Polynomial(Factored { sign, factors }) if sign.is_ne() => {
            let [(polynomial, 1)] = &factors[..] else { return Ok(None) };
            let parts = square_free_factors(polynomial.clone(), control)?;
            let is_square_free = parts.iter().all(|(_, multiplicity)| *multiplicity == 1);
            let polynomial = polynomial.clone();
            let signed = if sign.is_lt() == below { polynomial } else { polynomial.negated() };
            is_square_free.then(|| Function::new(signed))
        }
        _ => None,
    })
}
