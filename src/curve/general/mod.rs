//! Any relation: the descent decides nearly all, and the stages here take what it leaves.
//!
//! No method decides every pixel of every relation. Each search has an allowance that is counted in work and
//! not in time, so the result is the same on every run, and what remains stays undecided.

mod algebraic;
mod faces;

use std::time::Instant;

use rayon::prelude::*;

use super::job::Job;
use crate::descent::{Findings, General, Members, OpenCell, Tried};
use crate::expression::{Aim, Family, Graph, Id, Tape};
use crate::grid::{Canvas, Stage, Strokes};

/// The pixels of one condition that the quick searches have left.
pub struct Unsettled<'a> {
    job: &'a Job<'a>,
    subject: General<'a, 2>,
    /// The condition before any rewriting, unless it has parameters.
    written: Option<Tape>,
    /// In groups of neighbours.
    groups: Vec<Vec<OpenCell<2>>>,
}

impl<'a> Unsettled<'a> {
    fn new(job: &'a Job<'a>, tape: Tape, written: Option<Tape>) -> Self {
        let subject = General::new(tape, job.view.lattice(), job.whole(), job.effort, job.control);
        Self { job, subject, written, groups: Vec::new() }
    }

    fn of_condition(job: &'a Job<'a>, graph: &mut Graph, written: Id, canvas: &mut Canvas) -> Self {
        let mut clock = Instant::now();
        let smooth = graph.rewritten(written, Aim::Smooth, job.control);
        let unsettled = Self::new(job, graph.tape(smooth), Some(graph.tape(written)));
        canvas.report.lap(Stage::Model, &mut clock);
        unsettled
    }

    /// Paints all of `condition` that the descent can prove.
    pub fn after_descent(
        job: &'a Job<'a>,
        graph: &mut Graph,
        condition: Id,
        canvas: &mut Canvas,
    ) -> Self {
        let mut unsettled = Self::of_condition(job, graph, condition, canvas);
        unsettled.groups = unsettled.subject.descent().paint(job.processor, canvas);
        unsettled
    }

    /// The same for a condition with parameters. The pixels that are kept have conditions without.
    pub fn of_family(job: &'a Job<'a>, family: Family, canvas: &mut Canvas) -> Self {
        let mut unsettled = Self::new(job, family.condition, None);
        let members = Members::new(&unsettled.subject, family.choice.converted(53));
        unsettled.groups = members.descent().paint(job.processor, canvas);
        unsettled
    }

    /// Paints what the quick searches prove of these `pixels`.
    pub fn after_search(
        job: &'a Job<'a>,
        graph: &mut Graph,
        condition: Id,
        pixels: Vec<[u32; 2]>,
        canvas: &mut Canvas,
    ) -> Self {
        let mut unsettled = Self::of_condition(job, graph, condition, canvas);
        let search = |pixels: &[[u32; 2]]| {
            let (mut findings, mut clock) = (Findings::<2, Strokes>::default(), Instant::now());
            let cells = pixels.iter().map(|&at| unsettled.subject.open_cell(at)).collect();
            let rest = unsettled.subject.search_quickly(cells, &mut findings);
            findings.report.lap(Stage::Intervals, &mut clock);
            (findings, rest)
        };
        for (findings, rest) in pixels.par_chunks(256).map(search).collect::<Vec<_>>() {
            paint(findings, canvas);
            unsettled.groups.extend((!rest.is_empty()).then_some(rest));
        }
        unsettled
    }

    pub fn has_pixels(&self) -> bool {
        !self.groups.is_empty()
    }

    /// The slow stages. What they leave is painted red.
    pub fn settle(self, canvas: &mut Canvas) {
        if !self.has_pixels() {
            return;
        }
        let Self { job, subject, written, groups } = self;
        let (mut findings, mut clock) = (Findings::<2, Strokes>::default(), Instant::now());
        let phase = job.control.phase("pixels", 6);
        let mut record = |tried: Tried<2>| {
            phase.advance(1);
            tried.record(&mut findings)
        };
        let mut cells = record(subject.simplify_all(groups));
        cells = record(algebraic::decide(job, &subject, cells));
        let by_faces = |cell: &OpenCell<2>| faces::decide(job, &subject, cell);
        cells = record(subject.patience().try_in_parallel(cells, by_faces));
        cells = subject.search_patiently(cells, written, record);
        cells.iter().for_each(|cell| findings.give_up(cell.at));
        findings.report.lap(Stage::Intervals, &mut clock);
        paint(findings, canvas);
    }
}

fn paint(findings: Findings<2, Strokes>, canvas: &mut Canvas) {
    canvas.paint_all(findings.sink);
    canvas.report.absorb(&findings.report);
}
