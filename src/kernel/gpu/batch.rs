//! Blocks on their way through the device, and the accounts that it must give of them.

use std::time::{Duration, Instant};

use super::block::{Block, cell_from};
use super::device::{Device, Program, Submission};
use super::plan::{HEAD_WORDS, Head, Layout, PLAN_WORDS, Plan, RETURNED_WORDS};
use super::{Gpu, Shaded, Sheet};
use crate::control::Control;
use crate::grid::{Cell, Region, Report, Stage};

pub(super) const CELLS_MISSING: &str = "it did not account for every cell";
pub(super) const WRONG_CELLS: &str = "the self-test gave wrong cells";

/// Why a batch gave nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setback {
    /// It needs more room, or fewer items.
    Full,
    /// There was a fault, or the work was stopped.
    Failed,
}

pub struct Batch<const N: usize> {
    layout: Layout,
    region: Region<N>,
    cells: Vec<Cell<N>>,
    submission: Submission,
    time_in_line: Duration,
}

/// What a batch gave, with every cell accounted for.
pub struct Decided<const N: usize, Black> {
    pub black: Black,
    pub report: Report,
    /// The leaves that the host must draw, each after the index of its block. The rest of the blocks is white.
    pub returned: Vec<(usize, Cell<N>)>,
}

impl Gpu {
    /// Starts the work, with `room` times the usual room. With a `sheet`, the black pixels go there.
    pub fn submit<const N: usize, K: Shaded<N>>(
        &self,
        blocks: &[Block<'_, N>],
        region: Region<N>,
        (room, sheet): (usize, Option<&Sheet>),
        control: &Control,
    ) -> Result<Batch<N>, Setback> {
        let program = self.program(K::shader(sheet.is_some())).ok_or(Setback::Failed)?;
        let layout = lay_out::<N, K>(blocks, region, room, sheet).ok_or(Setback::Full)?;
        let start = Instant::now();
        let submit = |device: &Device| {
            let time_in_line = start.elapsed();
            Ok(Batch {
                time_in_line,
                ..Batch::submit(device, program, layout, blocks, region, sheet)?
            })
        };
        self.when_there_is_room(control, submit).ok_or(Setback::Failed)
    }

    /// Whether [`Self::wait`] would return at once.
    pub fn has_finished<const N: usize>(&self, batch: &Batch<N>) -> bool {
        let ask =
            |device: &Device| Ok(!device.is_in_use() && device.has_finished(&batch.submission)?);
        self.attempt(ask).unwrap_or(true)
    }

    /// A stop is no fault: the device may only be busy.
    pub fn wait<const N: usize>(&self, batch: &Batch<N>, control: &Control) -> Result<(), Setback> {
        let waited = self.attempt(|device| device.wait(&batch.submission, control));
        waited.and(control.check().ok()).ok_or(Setback::Failed)
    }

    pub fn collect<const N: usize, K: Shaded<N>>(
        &self,
        batch: Batch<N>,
    ) -> Result<Decided<N, K::Black>, Setback> {
        self.attempt(|device| batch.collect::<K>(device))
            .ok_or(Setback::Failed)?
            .ok_or(Setback::Full)
    }
}

pub(super) fn lay_out<const N: usize, K: Shaded<N>>(
    blocks: &[Block<'_, N>],
    region: Region<N>,
    room: usize,
    sheet: Option<&Sheet>,
) -> Option<Layout> {
    let mut layout = Layout::new::<N, K>(blocks, region, room)?;
    K::add_output(&mut layout, blocks, room, sheet.is_some())?;
    layout.input[..PLAN_WORDS].copy_from_slice(bytemuck::cast_slice(&[layout.plan]));
    Some(layout)
}

impl<const N: usize> Batch<N> {
    pub(super) fn submit(
        device: &Device,
        program: &Program,
        layout: Layout,
        blocks: &[Block<'_, N>],
        region: Region<N>,
        sheet: Option<&Sheet>,
    ) -> Result<Self, String> {
        let input = device.filled(bytemuck::cast_slice(&layout.input))?;
        let models = device.scratch(1, 4 * layout.model_words)?;
        let work = device.scratch(2, 4 * layout.work_words)?;
        let output = match sheet {
            Some(sheet) => sheet.buffer(),
            None => &device.scratch(3, 4 * layout.output_words)?,
        };
        let to_read =
            [0, 0, layout.plan.nodes as usize, layout.output_words].map(|words| 4 * words);
        let submission =
            device.submit(program, [&input, &models, &work, output], &layout.passes, to_read)?;
        let cells = blocks.iter().map(|block| block.cell).collect();
        Ok(Self { layout, region, cells, submission, time_in_line: Duration::ZERO })
    }

    /// How much of submitting it was spent waiting for the device.
    pub fn time_waiting(&self) -> Duration {
        self.time_in_line + self.submission.time_working
    }

    /// `None` if a list was full.
    pub(super) fn collect<K: Shaded<N>>(
        self,
        device: &Device,
    ) -> Result<Option<Decided<N, K::Black>>, String> {
        let Self { layout, region, cells, submission, .. } = self;
        device.read(submission, |bytes| {
            let (work, output) = bytemuck::cast_slice(bytes).split_at(layout.plan.nodes as usize);
            let head: &Head = bytemuck::from_bytes(bytemuck::cast_slice(&work[..HEAD_WORDS]));
            if is_full(head, &layout.plan) {
                return Ok(None);
            }
            let decided = || {
                let returned = returned_leaves(head, &work[HEAD_WORDS..], &cells)?;
                let (black, written) = match layout.output_words {
                    0 => (K::Black::default(), head.painted.into()),
                    _ => K::read_output(&layout, output)?,
                };
                let wanted = |cell: &Cell<N>| cell.region().intersection(region).area();
                let left: u64 = returned.iter().map(|leaf| wanted(&leaf.1)).sum();
                let all: u64 = cells.iter().map(wanted).sum();
                let report = audited(head, all.checked_sub(left)?, written)?;
                Some(Decided { black, report, returned })
            };
            decided().map(Some).ok_or_else(|| CELLS_MISSING.into())
        })
    }
}

/// A full list of doubts needs no second try, since the leaves that it had no room for are returned.
fn is_full(head: &Head, plan: &Plan) -> bool {
    head.pending_count > plan.most_pending()
        || head.leaf_count > plan.most_leaves
        || head.run_count > plan.most_runs
        || head.crowded_strips > 0
}

/// `None` if one is not in its block.
fn returned_leaves<const N: usize>(
    head: &Head,
    list: &[u32],
    blocks: &[Cell<N>],
) -> Option<Vec<(usize, Cell<N>)>> {
    let entries = list.as_chunks::<RETURNED_WORDS>().0.get(..head.returned_count as usize)?;
    let read = |entry: &[u32; RETURNED_WORDS]| {
        let (index, leaf) = (entry[4] as usize, cell_from::<N>(entry));
        let block = blocks.get(index)?;
        let fits = (0..N).all(|axis| leaf.level[axis] <= block.level[axis]);
        (fits && block.region().contains(leaf.corner)).then_some((index, leaf))
    };
    entries.iter().map(read).collect()
}

/// The stages' figures, if the tallies have just the `expected` cells, and their black ones were all `written`.
///
/// Work that is lost at any stage leaves its cells out of the tallies, or its black cells out of the output. Work is
/// done twice only if an `advance` is lost, and then either the tallies are too large or a round was not run.
fn audited(head: &Head, expected: u64, written: u64) -> Option<Report> {
    let mut report = Report::default();
    let [mut white_sum, mut black_sum] = [0; 2];
    let culled = [0, 1].map(|k| u64::from(head.culled_wraps[k]) << 32 | u64::from(head.culled[k]));
    let tallies = [culled, head.by_kernel.map(u64::from), head.refined.map(u64::from)];
    for (stage, [white, black]) in
        [Stage::Model, Stage::Kernel, Stage::Refine].into_iter().zip(tallies)
    {
        report.count(stage, false, white);
        report.count(stage, true, black);
        (white_sum, black_sum) = (white_sum + white, black_sum + black);
    }
    let has_run_all = head.round_end == head.pending_count;
    (has_run_all && white_sum + black_sum == expected && black_sum == written).then_some(report)
}
