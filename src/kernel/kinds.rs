//! The two kernels behind one interface: tiles of pixels, and bricks of voxels.

use bytemuck::Pod;

use super::layout::{BRICK_LEVEL, Brick, Limits, TILE_LEVEL, Tile};
use super::{Signs, TileSigns, TubeSigns, cpu, limits};
use crate::grid::Mask;
use crate::model::Model;

pub trait Kernel<const N: usize>: Pod + Send + Sync {
    type Signs;

    /// log₂ of the longest side.
    const LEVEL: u8;

    fn parts_mut(&mut self) -> (&mut [f32], &mut Limits);
    fn on_cpu(&self) -> Self::Signs;

    /// The signs of a box of these levels, in the form that all dimensions share.
    fn masks(signs: &Self::Signs, level: [u8; N]) -> Signs<N>;

    /// Whether the cell is proved to have a positive value, and a negative one.
    #[cfg(test)]
    fn proved(signs: &Self::Signs, cell: [usize; N]) -> [bool; 2];

    fn new(model: &Model<N>, level: [u8; N]) -> Self {
        let mut kernel = Self::zeroed();
        let (coefficients, limits) = kernel.parts_mut();
        *limits = limits::prepare(model, level, coefficients);
        kernel
    }
}

impl Kernel<2> for Tile {
    type Signs = TileSigns;
    const LEVEL: u8 = TILE_LEVEL;

    fn parts_mut(&mut self) -> (&mut [f32], &mut Limits) {
        (self.coefficients.as_flattened_mut(), &mut self.limits)
    }

    fn on_cpu(&self) -> TileSigns {
        cpu::tile(pulp::Arch::new(), self)
    }

    fn masks(signs: &TileSigns, level: [u8; 2]) -> Signs<2> {
        Signs {
            positive: Mask::from_lines(level, &signs.positive),
            negative: Mask::from_lines(level, &signs.negative),
        }
    }

    #[cfg(test)]
    fn proved(signs: &TileSigns, [column, row]: [usize; 2]) -> [bool; 2] {
        [signs.positive[row], signs.negative[row]].map(|mask| mask >> column & 1 == 1)
    }
}

impl Kernel<3> for Brick {
    type Signs = TubeSigns;
    const LEVEL: u8 = BRICK_LEVEL;

    fn parts_mut(&mut self) -> (&mut [f32], &mut Limits) {
        (self.coefficients.as_flattened_mut().as_flattened_mut(), &mut self.limits)
    }

    fn on_cpu(&self) -> TubeSigns {
        cpu::brick(pulp::Arch::new(), self)
    }

    fn masks(signs: &TubeSigns, level: [u8; 3]) -> Signs<3> {
        let depth = 1 << level[1];
        let mut tubes = Vec::with_capacity(signs.len() * depth);
        let mut mask_of = |sign: usize| {
            tubes.clear();
            signs
                .iter()
                .for_each(|plane| tubes.extend(plane[..depth].iter().map(|tube| tube[sign])));
            Mask::from_lines(level, &tubes)
        };
        Signs { positive: mask_of(0), negative: mask_of(1) }
    }

    #[cfg(test)]
    fn proved(signs: &TubeSigns, [x, y, z]: [usize; 3]) -> [bool; 2] {
        signs[x][y].map(|mask| mask >> z & 1 == 1)
    }
}
