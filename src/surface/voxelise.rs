//! The order of the stages for voxels.

use std::time::Instant;

use super::probe::zeros_of;
use super::{Rest, Surface, faces};
use crate::control::{Control, Stoppable};
use crate::descent::{Findings, General, Tried, VoxelMarks};
use crate::expression::Aim;
use crate::grid::{Stage, Volume, Voxels};
use crate::kernel::Processor;
use crate::model::Function;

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

impl Job<'_> {
    /// Fails if a stop keeps some part from being started.
    fn add_surface(&mut self, surface: &Surface) -> Stoppable<()> {
        for function in surface.factors.iter() {
            self.control.check()?;
            self.add_zeros(function);
        }
        if let Some(rest) = &surface.rest {
            self.control.check()?;
            self.add_rest(rest);
        }
        Ok(())
    }

    fn add_zeros(&mut self, function: &Function<3>) {
        let subject = zeros_of(function, self.volume.lattice(), self.control);
        let hard = subject.over(self.volume.region()).voxelise(self.processor, &mut self.findings);
        faces::settle(&subject, &hard.concat(), &mut self.findings);
    }

    fn add_rest(&mut self, rest: &Rest) {
        let (volume, findings, mut clock) = (self.volume, &mut self.findings, Instant::now());
        let (mut graph, written) = rest.relation.graph(&rest.condition);
        let smooth = graph.rewritten(written, Aim::Smooth, self.control);
        let tape = graph.tape(smooth);
        let subject =
            General::new(tape, volume.lattice(), volume.region(), self.effort, self.control);
        findings.report.lap(Stage::Model, &mut clock);
        let groups = subject.descent().voxelise(self.processor, findings);

        let (phase, mut clock) = (self.control.phase("voxels", 4), Instant::now());
        let mut record = |tried: Tried<3>| {
            phase.advance(1);
            tried.record(findings)
        };
        let cells = record(subject.simplify_all(groups));
        for cell in subject.search_patiently(cells, Some(graph.tape(written)), record) {
            findings.give_up(cell.at);
        }
        findings.report.lap(Stage::Intervals, &mut clock);
    }
}
