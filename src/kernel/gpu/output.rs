//! Checking and reading what the shaders wrote. `shaders/output.wgsl` describes the table.

use pulp::{Arch, Simd, WithSimd};

use crate::kernel::layout::{BRICK_SIDE, STRIP, TILE_SIDE};
use crate::kernel::{Brick, Signs, Tile, TubeSigns};

pub type Pair = [u32; 2];

/// A kernel as its shader shares it out. A lane is one of its invocations.
pub trait Shaded<Signs> {
    const LANES: usize;
    /// The rows of masks in its table.
    const ROWS: usize;
    /// The size of the table, with its row of tokens.
    const PAIRS: usize = (Self::ROWS + 1) * Self::LANES;

    /// How many strips this lane tests, over all its walls.
    fn strips(&self, lane: usize) -> usize;

    fn signs_from(&self, table: &[Pair]) -> Signs;

    /// Whether the table of the `index`th kernel of a dispatch has every token.
    #[inline(always)]
    fn is_complete(&self, index: usize, table: &[Pair]) -> bool {
        let (masks, tokens) = table[..Self::PAIRS].split_at(Self::ROWS * Self::LANES);
        let mut checksums = [0u32; 2 * BRICK_SIDE];
        for (row, words) in masks.as_flattened().chunks_exact(2 * Self::LANES).enumerate() {
            for (sum, word) in checksums.iter_mut().zip(words) {
                *sum = sum.wrapping_add(word.wrapping_mul(2 * row as u32 + 1));
            }
        }
        tokens.iter().enumerate().all(|(lane, token)| {
            let invocation = index * Self::LANES + lane;
            let stamp = ((invocation * 256 + self.strips(lane)) as u32).wrapping_mul(0x9e37_79b1);
            let [low, high] = [0, 1].map(|word| checksums[2 * lane + word].wrapping_add(stamp));
            *token == [low | 1 << 31, high]
        })
    }
}

const COLUMNS_PER_LANE: usize = 16;

impl Shaded<Signs> for Tile {
    const LANES: usize = TILE_SIDE / COLUMNS_PER_LANE;
    const ROWS: usize = 2 * COLUMNS_PER_LANE;

    fn strips(&self, lane: usize) -> usize {
        let walls_onwards = (self.limits.cells(0) + 1).saturating_sub(lane * COLUMNS_PER_LANE);
        walls_onwards.min(COLUMNS_PER_LANE + 1) * self.limits.cells(1).div_ceil(STRIP)
    }

    fn signs_from(&self, table: &[Pair]) -> Signs {
        Arch::new().dispatch(TileTable(table))
    }
}

/// Only so that the transposition is compiled for the widest vectors.
struct TileTable<'a>(&'a [Pair]);

impl WithSimd for TileTable<'_> {
    type Output = Signs;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Signs {
        let (table, mut signs) = (&self.0[..Tile::PAIRS], Signs::UNDECIDED);
        for (half, columns) in [&mut signs.positive, &mut signs.negative].into_iter().enumerate() {
            for lane in 0..Tile::LANES {
                for row in 0..COLUMNS_PER_LANE {
                    let [low, high] = table[(half * COLUMNS_PER_LANE + row) * Tile::LANES + lane];
                    columns[lane * COLUMNS_PER_LANE + row] = u64::from(low) | u64::from(high) << 32;
                }
            }
        }
        signs.transpose();
        signs
    }
}

impl Shaded<TubeSigns> for Brick {
    const LANES: usize = BRICK_SIDE;
    const ROWS: usize = BRICK_SIDE;

    fn strips(&self, lane: usize) -> usize {
        let walls = if lane < self.limits.cells(1) { self.limits.cells(0) + 1 } else { 0 };
        walls * self.limits.cells(2).div_ceil(STRIP)
    }

    fn signs_from(&self, table: &[Pair]) -> TubeSigns {
        table.as_chunks().0[..self.limits.cells(0)].to_vec()
    }
}
