//! What is known on the grid lines of a brick, as bits along z.

use crate::kernel::BRICK_SIDE;

/// Grid lines along one side of a brick.
const LINES: usize = BRICK_SIDE + 1;

/// Some places on a grid line along z, which are numbered upwards from `first`.
#[derive(Clone, Copy, Default)]
pub struct Numbered {
    pub places: u64,
    pub first: u32,
}

impl Numbered {
    #[inline(always)]
    pub fn number(self, z: usize) -> usize {
        (self.first + (self.places & ((1 << z) - 1)).count_ones()) as usize
    }
}

/// One grid line along z.
#[derive(Clone, Copy, Default)]
pub struct Line {
    /// The grid vertices at which the field was evaluated.
    pub nodes: Numbered,
    pub negative: u64,
    /// For each axis, the edges from this line on which the sign changes.
    pub edges: [Numbered; 3],
}

pub type Lines = [[Line; LINES]];

/// As one array, this takes the compiler minutes.
pub fn blank_lines() -> Vec<[Line; LINES]> {
    vec![[Line::default(); LINES]; LINES]
}

#[inline(always)]
pub fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}
