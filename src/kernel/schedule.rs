//! Taking blocks of the tree through the kernel, on whichever processor runs it.

use std::time::Instant;

use rayon::prelude::*;

use super::gpu::Results;
use super::{Accelerator, Gpu, Kernel};
use crate::grid::{Report, Stage};
use crate::model::{Descent, Node, Tree};

/// A few thousand tiles on a typical curve.
const BLOCKS_PER_BATCH: usize = 64;

/// A block cut into boxes for the kernel: `kernels` has one for each leaf.
pub struct Prepared<const N: usize, K> {
    pub descent: Descent<N>,
    pub kernels: Vec<K>,
}

impl<const N: usize, K: Kernel<N>> Prepared<N, K> {
    pub fn new(tree: &Tree<'_, N>, block: Node<N>) -> Self {
        let start = Instant::now();
        let mut descent = tree.descend(block, |node| K::suits(&node.local.model, node.cell.level));
        let kernels =
            descent.leaves.iter().map(|leaf| K::new(&leaf.local.model, leaf.cell.level)).collect();
        descent.time = start.elapsed();
        Self { descent, kernels }
    }
}

/// Gives `finish` each block's descent, and a function for the signs of its nth leaf. The blocks are one
/// of `shares` like parts of the job, whose whole size decides whether a GPU is worth starting.
pub fn run_blocks<const N: usize, K: Kernel<N>, T: Send>(
    (accelerator, shares): (&Accelerator, usize),
    tree: &Tree<'_, N>,
    blocks: Vec<Node<N>>,
    report: &mut Report,
    finish: impl Fn(Descent<N>, &dyn Fn(usize) -> K::Signs) -> T + Sync,
) -> Vec<T> {
    // The zero set crosses about as many columns or tubes as one side of a block has. A tile has 64.
    let tiles =
        |block: &Node<N>| f64::from(1u32 << block.cell.top_level()).powi(N as i32 - 1) / 64.0;
    let Some(gpu) = accelerator.gpu_for(blocks.iter().map(tiles).sum::<f64>() * shares as f64)
    else {
        return blocks
            .into_par_iter()
            .with_max_len(1)
            .map(|block| {
                let Prepared::<N, K> { descent, kernels } = Prepared::new(tree, block);
                finish(descent, &|leaf| kernels[leaf].on_cpu())
            })
            .collect();
    };
    let results = overlapped::<N, K, T>(gpu, tree, blocks, report, finish);
    report.note_gpu(gpu.name(), gpu.fault());
    results
}

/// While the GPU runs one batch, the CPU finishes the one before and prepares the one after.
fn overlapped<const N: usize, K: Kernel<N>, T: Send>(
    gpu: &Gpu,
    tree: &Tree<'_, N>,
    blocks: Vec<Node<N>>,
    report: &mut Report,
    finish: impl Fn(Descent<N>, &dyn Fn(usize) -> K::Signs) -> T + Sync,
) -> Vec<T> {
    let (mut finished, mut running, mut room) = (Vec::new(), None, Results::default());
    let mut blocks = blocks.into_iter();
    while running.is_some() || blocks.len() > 0 {
        let batch: Vec<_> = blocks.by_ref().take(BLOCKS_PER_BATCH).collect();
        let prepared: Vec<Prepared<N, K>> =
            batch.into_par_iter().map(|block| Prepared::new(tree, block)).collect();
        let kernels: Vec<K> = prepared.iter().flat_map(|block| &block.kernels).copied().collect();
        let mut clock = Instant::now();
        let next = (!prepared.is_empty()).then(|| (gpu.submit(&kernels), prepared, kernels));
        report.lap(Stage::Transfer, &mut clock);
        let Some((batch, prepared, kernels)) = std::mem::replace(&mut running, next) else {
            continue;
        };
        gpu.wait(&batch);
        report.lap(Stage::Kernel, &mut clock);
        let results = gpu.collect(batch, &kernels, &mut room);
        report.lap(Stage::Transfer, &mut clock);
        let starts: Vec<usize> = prepared
            .iter()
            .scan(0, |next, block| Some(std::mem::replace(next, *next + block.kernels.len())))
            .collect();
        finished.par_extend(prepared.into_par_iter().zip(starts).map(|(block, start)| {
            finish(block.descent, &|leaf| match results {
                Some(results) => results.signs(start + leaf, &block.kernels[leaf]),
                None => block.kernels[leaf].on_cpu(),
            })
        }));
    }
    finished
}
