//! The room for one batch on the device, and the passes that it needs. `shaders/layout.wgsl` is the twin.

use bytemuck::{Pod, Zeroable};

use super::Shader;
use super::block::{Block, padded};
use super::device::Pass;
use crate::grid::Region;
use crate::kernel::Kernel;

/// Of `work`, after the [`Head`].
pub const RETURNED_WORDS: usize = 5;
const NODE_WORDS: usize = 7;
const LEAF_HEAD_WORDS: usize = 12;

/// The least that any device can bind is 128 MiB.
const MOST_MODEL_BYTES: usize = 96 << 20;

/// The usual room, as a multiple of the leaves that are expected.
const GENEROSITY: usize = 2;

/// So that a small batch seldom needs a second try.
const SPARE_LEAVES: usize = 256;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Plan {
    pub size: [u32; 3],
    pub blocks: u32,
    pub most_nodes: u32,
    pub most_leaves: u32,
    pub most_doubts: u32,
    pub most_runs: u32,
    pub returned: u32,
    pub nodes: u32,
    pub pending: u32,
    pub leaves: u32,
    pub doubts: u32,
    pub table: u32,
    pub masks: u32,
    pub band_count: u32,
    pub band_tops: u32,
    pub strip_starts: u32,
    pub table_rows: u32,
    pub unused: u32,
}

pub const PLAN_WORDS: usize = size_of::<Plan>() / 4;

/// The first words of `work`. Each tally has white cells and then black ones.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Head {
    pub pending_count: u32,
    pub leaf_count: u32,
    pub doubt_count: u32,
    pub returned_count: u32,
    pub run_count: u32,
    pub round_start: u32,
    pub round_end: u32,
    pub painted: u32,
    pub culled: [u32; 2],
    pub by_kernel: [u32; 2],
    pub refined: [u32; 2],
    pub culled_wraps: [u32; 2],
    pub crowded_strips: u32,
}

pub const HEAD_WORDS: usize = size_of::<Head>() / 4;

/// All that is needed to submit a batch.
pub struct Layout {
    pub plan: Plan,
    /// Room for the plan, and then `input.words`.
    pub input: Vec<u32>,
    pub model_words: usize,
    pub work_words: usize,
    pub output_words: usize,
    pub passes: Vec<Pass>,
}

/// The part of the device's work that depends on the dimension.
pub trait Shaded<const N: usize>: Kernel<N> {
    /// Black cells, in the form that drawings keep them.
    type Black: Default + Send;

    /// Invocations of the kernel for each leaf.
    const LANES: usize;

    /// log₂ of the leaves that make a batch: milliseconds of work, far inside any device's watchdog time.
    const BATCH_LEVEL: u8;

    fn shader(has_sheet: bool) -> Shader;

    /// Adds the lists and the passes that write the output. `None` if the blocks are too many for that.
    fn add_output(
        layout: &mut Layout,
        blocks: &[Block<'_, N>],
        room: usize,
        has_sheet: bool,
    ) -> Option<()>;

    /// The cells in `output`, and how many they are. `None` if it is damaged.
    fn read_output(layout: &Layout, output: &[u32]) -> Option<(Self::Black, u64)>;

    /// For the self-test.
    fn contains(black: &Self::Black, at: [u32; N]) -> bool;
}

impl Plan {
    pub fn most_pending(&self) -> u32 {
        (self.most_nodes - self.blocks) / 2
    }
}

impl Layout {
    /// Up to the stage `close`, with `room` times the usual room. `None` if there are too many blocks.
    pub fn new<const N: usize, K: Shaded<N>>(
        blocks: &[Block<'_, N>],
        region: Region<N>,
        room: usize,
    ) -> Option<Self> {
        assert_eq!(region.start, [0; N]);
        let (coefficients, block_words) = (Block::<N>::COEFFICIENTS, Block::<N>::WORDS);
        // There are two pending nodes for each leaf, and two nodes for each of those.
        let leaf_limit = MOST_MODEL_BYTES / (5 * 8 * coefficients);
        if blocks.len() > leaf_limit {
            return None;
        }
        let [most_leaves, most_pending] = expected_counts::<N, K>(blocks, room);
        let (most_leaves, most_pending) =
            (most_leaves.min(leaf_limit), most_pending.min(2 * leaf_limit));
        let (most_nodes, most_doubts) =
            (blocks.len() + 2 * most_pending, K::LANES * (most_leaves + 64));

        let mut layout = Self {
            plan: Plan::zeroed(),
            input: vec![0; PLAN_WORDS + blocks.len() * block_words],
            model_words: most_nodes * 2 * coefficients,
            work_words: HEAD_WORDS,
            output_words: 0,
            passes: Vec::new(),
        };
        layout.plan = Plan {
            size: padded(region.end, 1),
            blocks: blocks.len() as u32,
            most_nodes: most_nodes as u32,
            most_leaves: most_leaves as u32,
            most_doubts: most_doubts as u32,
            returned: layout.reserve(most_leaves * RETURNED_WORDS),
            nodes: layout.reserve(most_nodes * NODE_WORDS),
            pending: layout.reserve(most_pending),
            leaves: layout.reserve(most_leaves * (LEAF_HEAD_WORDS + coefficients)),
            doubts: layout.reserve(2 * most_doubts),
            ..Plan::zeroed()
        };
        for (block, record) in blocks.iter().zip(layout.input[PLAN_WORDS..].chunks_mut(block_words))
        {
            block.write(K::LEVEL, record);
        }

        layout.run("start", blocks.len());
        for round in 0..blocks.iter().map(|block| block.halvings(K::LEVEL)).max().unwrap_or(0) {
            layout.run("advance", 1);
            layout.run("halve", most_pending.min(blocks.len() << round));
        }
        layout.run("prepare", most_leaves);
        layout.run("kernel", most_leaves * K::LANES);
        layout.run("refine", most_doubts);
        layout.run("close", most_leaves);
        Some(layout)
    }

    /// Where that many words of `work` start.
    pub fn reserve(&mut self, words: usize) -> u32 {
        self.work_words += words;
        (self.work_words - words) as u32
    }

    /// Where they start in `input.words`.
    pub fn append(&mut self, words: &[u32]) -> u32 {
        self.input.extend_from_slice(words);
        (self.input.len() - words.len() - PLAN_WORDS) as u32
    }

    pub fn run(&mut self, stage: &'static str, invocations: usize) {
        self.passes.push(Pass { stage, invocations });
    }
}

/// Generous guesses at the leaves and at the pending nodes. A wrong one only costs a second try.
fn expected_counts<const N: usize, K: Shaded<N>>(
    blocks: &[Block<'_, N>],
    room: usize,
) -> [usize; 2] {
    let all: usize = blocks.iter().map(|block| 1 << block.halvings(K::LEVEL)).sum();
    let expected: usize = blocks.iter().map(|block| block.expected_leaves(K::LEVEL)).sum();
    let leaves = (GENEROSITY * expected + SPARE_LEAVES) * room;
    [leaves.min(all), (2 * leaves).min(all - blocks.len())]
}
