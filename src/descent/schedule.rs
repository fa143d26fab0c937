//! Taking blocks of the tree through the kernel.

use std::marker::PhantomData;
use std::time::Instant;

use super::findings::{Finished, Sink};
use super::offload::Blocks;
use super::refine::Open;
use super::subject::Subject;
use super::tree::{Descent, Frontier, Node};
use crate::grid::{Mask, Stage};
use crate::kernel::{Kernel, Processor};

/// A block cut into boxes for the kernel.
pub struct Prepared<const N: usize, State, K> {
    pub frontier: Frontier<N, State>,
    /// One for each model of each leaf, in order.
    pub kernels: Vec<K>,
}

impl<const N: usize, S: Subject<N>> Descent<'_, N, S> {
    pub(super) fn is_leaf<K: Kernel<N>>(&self, node: &Node<N, S::State>) -> bool {
        node.cell.top_level() <= K::LEVEL && self.subject.is_leaf(node.cell, &node.state)
    }

    pub fn prepare<K: Kernel<N>>(&self, block: Node<N, S::State>) -> Prepared<N, S::State, K> {
        self.with_kernels(self.descend(block, |node| self.is_leaf::<K>(node)))
    }

    pub(super) fn with_kernels<K: Kernel<N>>(
        &self,
        mut frontier: Frontier<N, S::State>,
    ) -> Prepared<N, S::State, K> {
        let (mut kernels, mut clock) = (Vec::with_capacity(frontier.leaves.len()), Instant::now());
        for leaf in &frontier.leaves {
            let models = self.subject.models(&leaf.state);
            kernels.extend(models.map(|model| K::new(model, leaf.cell.level)));
        }
        frontier.report.lap(Stage::Model, &mut clock);
        Prepared { frontier, kernels }
    }

    /// The whole descent, with its progress shown as `phase`. The first result is what was decided above the
    /// blocks. The order of the rest is the same on every run.
    pub(super) fn run<Out: Sink<N>>(
        &self,
        processor: Processor<'_>,
        block_level: u8,
        phase: &'static str,
    ) -> Vec<Finished<N, Out, S::Hard>> {
        let top = self.blocks(block_level);
        let (mut findings, mut blocks) = (top.findings::<Out>(), top.leaves);
        // A batch of neighbours in the order of the output has whole rows of it.
        blocks.sort_by_key(|block| Mask::<N>::order_of_lines(block.cell.corner));
        let work =
            Blocks { descent: self, blocks: &blocks, sheet: processor.sheet, sink: PhantomData };
        let mut finished =
            processor.share(&work, (phase, blocks.len()), self.control, &mut findings.report);
        finished.insert(0, Finished { findings, hard: Vec::new() });
        finished
    }

    /// Records what the kernel proves of each leaf of a block, and refines what it leaves open.
    pub(super) fn finish<Out: Sink<N>>(
        &self,
        block: &Prepared<N, S::State, Out::Kernel>,
    ) -> Finished<N, Out, S::Hard> {
        let (mut work, mut clock) =
            (self.refinement(block.frontier.findings::<Out>()), Instant::now());
        let mut kernels = block.kernels.iter();
        for leaf in &block.frontier.leaves {
            let signs_of =
                |kernel: &Out::Kernel| Out::Kernel::masks(&kernel.on_cpu(), leaf.cell.level);
            let model_count = self.subject.models(&leaf.state).count();
            let signs = kernels.by_ref().take(model_count).map(signs_of).collect();
            let cells = Mask::of(leaf.cell, self.region);
            let open = Open { cells, count: self.clip(leaf.cell).area() };
            // The clock is read only where the stage changes, since most leaves take a microsecond.
            let rest = if model_count > 0 {
                work.record(leaf, signs, open, Stage::Kernel)
            } else {
                work.findings.report.lap(Stage::Kernel, &mut clock);
                let rest = work.record(leaf, signs, open, Stage::Intervals);
                work.findings.report.lap(Stage::Intervals, &mut clock);
                rest
            };
            if let Some(rest) = rest {
                work.findings.report.lap(Stage::Kernel, &mut clock);
                work.refine(leaf, &rest);
                work.findings.report.lap(Stage::Refine, &mut clock);
            }
        }
        let mut findings = work.findings;
        findings.report.lap(Stage::Kernel, &mut clock);
        let hard = self.subject.after_block(work.hard, &mut findings);
        Finished { findings, hard }
    }
}
