//! Stage 2, the twin of `shaders/subdivide.wgsl`. Neighbouring walls are subdivided together, and a
//! strip is cut into its rows if any of them needs it.

use std::ops::{BitAnd, BitOr};

use pulp::Simd;

use super::evaluate::{Lines, value};
use super::{lanes, load};
use crate::kernel::layout::{BASIS, Limits, STRIP, Series, TERMS, TILE_SIDE};

/// Masks of the rows of a wall: it is above the margin throughout the row; it is below; it has a
/// positive corner there; it has a negative one.
pub type Facts<Mask> = [Mask; 4];

/// The least and the greatest value across each wall.
#[inline(always)]
fn cross_section<S: Simd, const EDGES: usize>(
    simd: S,
    edges: &[[S::f32s; TERMS]; EDGES],
    at: &Series,
) -> [S::f32s; 2] {
    let mut range = [value(simd, &edges[0], at); 2];
    for edge in &edges[1..] {
        let value = value(simd, edge, at);
        range = [simd.min_f32s(range[0], value), simd.max_f32s(range[1], value)];
    }
    range
}

/// The facts of `pieces` pieces, a bit each. They start at `row`, and are `rows` long.
#[inline(always)]
fn test_pieces<S: Simd, const EDGES: usize>(
    simd: S,
    (limits, axis): (&Limits, usize),
    edges: &[[S::f32s; TERMS]; EDGES],
    [row, rows, pieces]: [usize; 3],
) -> Facts<S::u32s> {
    let (basis, step) = (&*BASIS, TILE_SIDE / limits.cells(axis));
    let margin = limits.margin + limits.bend * (rows * rows) as f32;
    let mut top = [simd.splat_u32s(0); 4];
    for k in 0..pieces + 1 {
        let [least, greatest] =
            cross_section(simd, edges, &basis[((row + k * rows) * step).min(TILE_SIDE)]);
        let holds = [
            simd.greater_than_f32s(least, simd.splat_f32s(margin)),
            simd.less_than_f32s(greatest, simd.splat_f32s(-margin)),
            simd.greater_than_f32s(greatest, simd.splat_f32s(limits.error)),
            simd.less_than_f32s(least, simd.splat_f32s(-limits.error)),
        ];
        for (fact, holds) in top.iter_mut().zip(holds) {
            *fact = simd.select_u32s(holds, simd.or_u32s(*fact, simd.splat_u32s(1 << k)), *fact);
        }
    }
    for (index, fact) in top.iter_mut().enumerate() {
        let bottom = simd.wrapping_dyn_shr_u32s(*fact, simd.splat_u32s(1));
        let joined =
            if index < 2 { simd.and_u32s(*fact, bottom) } else { simd.or_u32s(*fact, bottom) };
        *fact = simd.and_u32s(joined, simd.splat_u32s((1 << pieces) - 1));
    }
    top
}

/// Makes a byte of each of the four lowest bits.
#[inline(always)]
fn widen<S: Simd>(simd: S, bits: S::u32s) -> S::u32s {
    let spread =
        simd.mul_u32s(simd.and_u32s(bits, simd.splat_u32s(0xf)), simd.splat_u32s(0x0020_4081));
    simd.mul_u32s(simd.and_u32s(spread, simd.splat_u32s(0x0101_0101)), simd.splat_u32s(0xff))
}

/// The facts along `axis`, for rows 0 to 31 and 32 to 63. `long_edges` gives the first lane's line for
/// each edge that a wall has.
#[inline(always)]
pub fn subdivide<S: Simd, const EDGES: usize>(
    simd: S,
    limits: &Limits,
    axis: usize,
    long_edges: [(&Lines, usize); EDGES],
) -> [Facts<S::u32s>; 2] {
    let mut edges = [[simd.splat_f32s(0.0); TERMS]; EDGES];
    for (edge, (lines, first)) in edges.iter_mut().zip(long_edges) {
        for (term, line) in edge.iter_mut().zip(lines) {
            *term = load::<S>(line, first);
        }
    }
    let height = limits.cells(axis);
    let strips = height.div_ceil(STRIP);
    let [above, below, ..] = test_pieces(simd, (limits, axis), &edges, [0, STRIP, strips]);
    let mut wall = [[above; 4]; 2];
    for (half, facts) in (0..).zip(&mut wall) {
        let shift = simd.splat_u32s(4 * half);
        let above = widen(simd, simd.wrapping_dyn_shr_u32s(above, shift));
        let below = widen(simd, simd.wrapping_dyn_shr_u32s(below, shift));
        *facts = [above, below, above, below];
    }
    let clear = simd.or_u32s(above, below);
    let all_strips = (1 << strips) - 1;
    let mut doubtful =
        all_strips & !lanes::<S>(&clear).iter().fold(all_strips, |all, lane| all & lane);
    while doubtful != 0 {
        let row = doubtful.trailing_zeros() as usize * STRIP;
        let facts = test_pieces(simd, (limits, axis), &edges, [row, 1, STRIP.min(height)]);
        for (mask, fact) in wall[row / 32].iter_mut().zip(facts) {
            *mask = simd
                .or_u32s(*mask, simd.wrapping_dyn_shl_u32s(fact, simd.splat_u32s(row as u32 % 32)));
        }
        doubtful &= doubtful - 1;
    }
    wall
}

/// The positive and the negative mask of the cells between two walls.
#[inline(always)]
pub fn signs_between<Mask: Copy + BitAnd<Output = Mask> + BitOr<Output = Mask>>(
    a: Facts<Mask>,
    b: Facts<Mask>,
) -> [Mask; 2] {
    let crossing = (a[2] | b[2]) & (a[3] | b[3]);
    [a[0] & b[0] | crossing, a[1] & b[1] | crossing]
}
