//! Blocks as work that the CPU and a GPU share.
//!
//! For a GPU, the host follows a block down only until the model is short enough. The device does the rest, and
//! returns the leaves that it cannot decide in full. Those, and all boxes that are more than one test of one model,
//! take the CPU's usual way. So the same cells end up hard, whichever processor had the block.

use std::time::Instant;

use super::findings::{Finished, Sink};
use super::subject::Subject;
use super::tree::{Descent, Frontier, Node};
use crate::grid::{Cell, Report, Stage};
use crate::kernel::{
    Batch, Block, Gpu, Kernel, Setback, Shaded, Shader, Sheet, Work, suits_device,
};

pub struct Blocks<'a, const N: usize, S: Subject<N>, Out> {
    pub descent: &'a Descent<'a, N, S>,
    pub blocks: &'a [Node<N, S::State>],
    pub sheet: Option<&'a Sheet>,
    pub sink: std::marker::PhantomData<fn() -> Out>,
}

pub struct Flight<const N: usize, State> {
    /// For each block, what the host has decided, and the leaves that it keeps.
    frontiers: Vec<Frontier<N, State>>,
    /// The boxes that the device has, each after the index of its block's frontier.
    given: Vec<(usize, Node<N, State>)>,
    /// `None` if it has none.
    batch: Option<Batch<N>>,
    report: Report,
}

impl<const N: usize, S: Subject<N>, Out: Sink<N>> Blocks<'_, N, S, Out> {
    fn as_block<'a>(&self, node: &'a Node<N, S::State>) -> Option<Block<'a, N>> {
        let (model, passes) = self.descent.subject.single_test(&node.state)?;
        Some(Block { cell: node.cell, model, passes })
    }

    fn stops_at(&self, node: &Node<N, S::State>) -> bool {
        match node.cell.top_level() > Out::Kernel::LEVEL {
            true => self.as_block(node).is_some_and(|block| suits_device(block.model, block.cell)),
            false => self.descent.is_leaf::<Out::Kernel>(node),
        }
    }

    /// Follows `node` down to the `leaves` that the device has returned of it, and adds them to `frontier`.
    fn revisit(
        &self,
        node: &Node<N, S::State>,
        leaves: &[Cell<N>],
        frontier: &mut Frontier<N, S::State>,
    ) {
        let inside =
            |cell: Cell<N>| leaves.iter().filter(move |leaf| cell.region().contains(leaf.corner));
        let is_wanted = |sides: &[usize]| inside(node.cell.child(sides)).next().is_some();
        let mut children = Vec::new();
        self.descent.split_where(node, is_wanted, |child| children.push(child));
        for mut child in children {
            let leaves = Vec::from_iter(inside(child.cell).copied());
            if child.cell.top_level() <= Out::Kernel::LEVEL {
                let is_leaf = |node: &Node<N, S::State>| self.descent.is_leaf::<Out::Kernel>(node);
                frontier.absorb(self.descent.descend(child, is_leaf));
            } else if let Some(pixel) = self.descent.verdict(&mut child, frontier) {
                leaves.into_iter().for_each(|leaf| self.descent.settle_box(leaf, pixel, frontier));
            } else {
                self.revisit(&child, &leaves, frontier);
            }
        }
    }
}

impl<const N: usize, S: Subject<N>, Out: Sink<N>> Work for Blocks<'_, N, S, Out> {
    type Output = Finished<N, Out, S::Hard>;
    type Flight = Flight<N, S::State>;

    fn shader(&self) -> Shader {
        Out::Kernel::shader(self.sheet.is_some())
    }

    fn share_of_a_batch(&self, item: usize) -> f64 {
        let (node, leaf_level) = (&self.blocks[item], Out::Kernel::LEVEL);
        let on_one_side =
            1 << (usize::from(node.cell.top_level().saturating_sub(leaf_level)) * (N - 1));
        let leaves =
            self.as_block(node).map_or(on_one_side, |block| block.expected_leaves(leaf_level));
        leaves as f64 / f64::from(1 << Out::Kernel::BATCH_LEVEL)
    }

    fn on_cpu(&self, item: usize) -> Self::Output {
        self.descent.finish(&self.descent.prepare(self.blocks[item].clone()))
    }

    fn launch(&self, gpu: &Gpu, items: &[usize], room: usize) -> Result<Self::Flight, Setback> {
        let (mut frontiers, mut given) = (Vec::new(), Vec::new());
        for (index, &item) in items.iter().enumerate() {
            let mut frontier =
                self.descent.descend(self.blocks[item].clone(), |node| self.stops_at(node));
            let for_device = frontier.leaves.extract_if(.., |node| self.as_block(node).is_some());
            given.extend(for_device.map(|node| (index, node)));
            frontiers.push(frontier);
        }
        let (mut report, mut clock) = (Report::default(), Instant::now());
        let blocks = Vec::from_iter(given.iter().filter_map(|(_, node)| self.as_block(node)));
        let (region, control) = (self.descent.region, self.descent.control);
        let submit = || gpu.submit::<N, Out::Kernel>(&blocks, region, (room, self.sheet), control);
        let batch = (!blocks.is_empty()).then(submit).transpose()?;
        report.lap(Stage::Transfer, &mut clock);
        batch
            .iter()
            .for_each(|batch| report.shift(batch.time_waiting(), Stage::Transfer, Stage::Kernel));
        Ok(Flight { frontiers, given, batch, report })
    }

    fn has_arrived(&self, gpu: &Gpu, flight: &Self::Flight) -> bool {
        flight.batch.as_ref().is_none_or(|batch| gpu.has_finished(batch))
    }

    fn land(&self, gpu: &Gpu, flight: Self::Flight) -> Result<Vec<Self::Output>, Setback> {
        let Flight { mut frontiers, given, batch, mut report } = flight;
        let (mut black, mut clock) = (Default::default(), Instant::now());
        if let Some(batch) = batch {
            gpu.wait(&batch, self.descent.control)?;
            report.lap(Stage::Kernel, &mut clock);
            let mut decided = gpu.collect::<N, Out::Kernel>(batch)?;
            report.absorb(&decided.report);
            report.lap(Stage::Transfer, &mut clock);
            black = decided.black;
            decided.returned.sort_unstable_by_key(|(block, _)| *block);
            for of_one in decided.returned.chunk_by(|a, b| a.0 == b.0) {
                let (index, node) = &given[of_one[0].0];
                if node.cell.top_level() <= Out::Kernel::LEVEL {
                    frontiers[*index].leaves.push(node.clone());
                } else {
                    let leaves = Vec::from_iter(of_one.iter().map(|(_, leaf)| *leaf));
                    self.revisit(node, &leaves, &mut frontiers[*index]);
                }
            }
        }
        let finish = |mut frontier: Frontier<N, S::State>| {
            frontier.leaves.sort_by(|a, b| a.cell.order_in_tree(b.cell));
            let mut finished = self.descent.finish::<Out>(&self.descent.with_kernels(frontier));
            // The kernel's time tells how long the host has waited for the device.
            let on_host = finished.findings.report.stage(Stage::Kernel).time;
            finished.findings.report.shift(on_host, Stage::Kernel, Stage::Refine);
            finished
        };
        let mut finished = Vec::from_iter(frontiers.into_iter().map(finish));
        finished[0].findings.sink.add_black(black);
        finished[0].findings.report.absorb(&report);
        Ok(finished)
    }
}
