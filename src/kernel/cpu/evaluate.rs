//! Stage 1, the twin of `shaders/evaluate.wgsl`: the model on every vertical grid line.

use std::sync::LazyLock;

use pulp::Simd;

use super::load;
use crate::kernel::layout::{BASIS, Brick, Series, TERMS, TILE_LEVEL, TILE_SIDE};

/// Room for a tile's grid lines, padded by the widest vector.
pub const PADDED_LINES: usize = TILE_SIDE + 16;

/// `[k][line]`.
pub type Lines = [[f32; PADDED_LINES]; TERMS];

/// For each width, Tₖ at that tile's grid lines. The padding repeats the last line.
static BASIS_BY_LEVEL: LazyLock<[Lines; TILE_LEVEL as usize + 1]> = LazyLock::new(|| {
    use std::array::from_fn;
    from_fn(|level| {
        from_fn(|k| from_fn(|line| BASIS[(line * (TILE_SIDE >> level)).min(TILE_SIDE)][k]))
    })
});

/// A brick's model on one of its grid planes across x.
#[inline(always)]
pub fn plane<S: Simd>(simd: S, brick: &Brick, x: usize) -> [Series; TERMS] {
    let mut plane = [[0.0; TERMS]; TERMS];
    for (slice, &factor) in
        brick.coefficients.iter().zip(&BASIS[x * TILE_SIDE / brick.limits.cells(0)])
    {
        let sums = S::as_mut_simd_f32s(plane.as_flattened_mut()).0;
        for (sum, &c) in sums.iter_mut().zip(S::as_simd_f32s(slice.as_flattened()).0) {
            *sum = simd.mul_add_e_f32s(simd.splat_f32s(factor), c, *sum);
        }
    }
    plane
}

/// The coefficient of Tⱼ(v) on each line.
#[inline(always)]
pub fn evaluate<S: Simd>(simd: S, coefficients: &[Series; TERMS], width: usize) -> Lines {
    let basis = &BASIS_BY_LEVEL[width.ilog2() as usize];
    let mut lines: Lines = [[0.0; _]; _];
    for first in (0..=width.next_multiple_of(S::F32_LANES)).step_by(S::F32_LANES) {
        let mut sums = [simd.splat_f32s(0.0); TERMS];
        for (series, at) in coefficients.iter().zip(basis) {
            let at = load::<S>(at, first);
            for (sum, &c) in sums.iter_mut().zip(series) {
                *sum = simd.mul_add_e_f32s(simd.splat_f32s(c), at, *sum);
            }
        }
        for (line, sum) in lines.iter_mut().zip(sums) {
            S::as_mut_simd_f32s(&mut line[first..first + S::F32_LANES]).0[0] = sum;
        }
    }
    lines
}

#[inline(always)]
pub fn value<S: Simd>(simd: S, series: &[S::f32s; TERMS], at: &[f32; TERMS]) -> S::f32s {
    // Two chains, to halve the wait for the result that the next branch depends on.
    let mut sums = [series[0], simd.mul_f32s(series[1], simd.splat_f32s(at[1]))];
    for k in 2..TERMS {
        sums[k % 2] = simd.mul_add_e_f32s(series[k], simd.splat_f32s(at[k]), sums[k % 2]);
    }
    simd.add_f32s(sums[0], sums[1])
}
