//! Catches a device that miscompiles a kernel, or computes with less than f32.

use crate::kernel::Kernel;
use crate::kernel::layout::{Limits, STRIP, TERMS};
use crate::model::indices;

/// Planes that pass through a row of corners or 2⁻¹⁹ from it, a dip that only the bend reveals, and a wave
/// for each Chebyshev degree along each axis, in every size. No value is so near a threshold that a
/// conforming device may differ from the CPU.
pub fn kernels<const N: usize, K: Kernel<N>>() -> Vec<K> {
    let unit = 1.0 / (1 << 20) as f32;
    let near_miss = |side: f32| {
        let slopes = (0..N).map(|axis| (axis, 1, [0.5, -0.25, 0.25][axis]));
        kernel(0.25 + side * 2.0 * unit, slopes, [unit, unit, 0.0], [K::LEVEL; N])
    };
    // (w − middle)² − cell²/2 is negative only around the middle of one strip.
    let cell = 2.0 / (1 << K::LEVEL) as f32;
    let middle = cell * (STRIP / 2) as f32;
    let dip = kernel(
        0.5 + middle * middle - cell * cell / 2.0,
        [(N - 1, 1, -2.0 * middle), (N - 1, 2, 0.5)],
        [unit, unit, cell * cell / 4.0],
        [K::LEVEL; N],
    );
    // With a margin that no strip can meet, only the signs at corners count, so the result does not
    // depend on the path of the subdivision.
    let wave = |k: usize| {
        let terms = (0..N).map(|axis| (axis, (k + 3 * axis) % TERMS, [0.4, -0.7, 0.3][axis]));
        let level = |axis: usize| ((k + 2 * axis + 3) % (usize::from(K::LEVEL) + 1)) as u8;
        kernel(0.123, terms, [1e-3, 4.0, 0.0], std::array::from_fn(level))
    };
    [-1.0, 0.0, 1.0]
        .map(near_miss)
        .into_iter()
        .chain([dip])
        .chain((0..2 * TERMS).map(wave))
        .collect()
}

/// Each term is an axis, a degree and a coefficient.
fn kernel<const N: usize, K: Kernel<N>>(
    constant: f32,
    terms: impl IntoIterator<Item = (usize, usize, f32)>,
    [error, margin, bend]: [f32; 3],
    level: [u8; N],
) -> K {
    let mut kernel = K::zeroed();
    let (coefficients, limits) = kernel.parts_mut();
    coefficients[0] = constant;
    for (axis, degree, c) in terms {
        coefficients[degree * TERMS.pow((N - 1 - axis) as u32)] += c;
    }
    *limits = Limits { error, margin, bend, levels: Limits::packed(level) };
    kernel
}

pub fn check<const N: usize, K: Kernel<N>>(kernel: &K, theirs: &K::Signs) -> Result<(), String> {
    let (ours, mut cells) =
        (kernel.on_cpu(), indices(std::array::from_fn(|axis| kernel.limits().cells(axis))));
    if cells.all(|cell| K::proved(&ours, cell) == K::proved(theirs, cell)) {
        Ok(())
    } else {
        Err("the self-test gave wrong signs".into())
    }
}
