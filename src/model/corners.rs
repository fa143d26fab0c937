//! The signs of a model on single cells, from its values at their corners.
//!
//! The kernel allows for the model's curvature in full. But where the model rises steeply across a cell, it cannot
//! dip below the lowest corner. Knowing that settles most cells that the curve only just misses.

use std::sync::LazyLock;

use super::{Model, indices};
use crate::number::{UNIT, exp2, upper};

/// Terms along each axis. Any others go into the error.
const TERMS: usize = 8;

type Row = [f64; TERMS];

/// A box has at most 2⁶ cells a side.
const MOST_LEVEL: u8 = 6;

/// Each Tₖ on the grid lines of the largest box. The lines are multiples of 1/32, so the recurrence is exact.
pub static CHEBYSHEV_ON_LINES: LazyLock<[Row; (1 << MOST_LEVEL) + 1]> = LazyLock::new(|| {
    std::array::from_fn(|line| {
        let u = line as f64 * exp2(1 - i64::from(MOST_LEVEL)) - 1.0;
        let mut row = [u; TERMS];
        row[0] = 1.0;
        (2..TERMS).for_each(|k| row[k] = 2.0 * u * row[k - 1] - row[k - 2]);
        row
    })
});

/// In two or three dimensions.
pub struct CornerTest<const N: usize> {
    /// The coefficients of a polynomial p, in rows along the last axis.
    rows: Vec<Row>,
    level: [u8; N],
    /// The function is within this of a polynomial that has just the computed values at a cell's corners, and the
    /// second derivatives of p.
    error: f64,
    /// Along each axis, at least p's second derivative, with a cell as the unit of length.
    bend: [f64; N],
}

impl<const N: usize> Model<N> {
    /// For a box with 2^`level` cells along each axis.
    ///
    /// A second derivative is at most the sum of its coefficients' sizes. As Tₖ″(1) < 2¹⁰, and a term is rounded at
    /// most 16 times, that sum is off by under 2¹⁵ units of p's norm. In a value, a term meets one product and 7
    /// additions along each axis.
    pub fn corner_test(&self, level: [u8; N]) -> CornerTest<N> {
        let (mut rows, mut dropped) = (vec![[0.0; TERMS]; TERMS.pow(N as u32 - 1)], 0.0);
        let lines = self.coefficients().chunks(self.shape()[N - 1]);
        let leading: [usize; N] =
            std::array::from_fn(|k| if k + 1 == N { 1 } else { self.shape()[k] });
        for (degrees, line) in indices(leading).zip(lines) {
            let is_kept = degrees.iter().all(|&degree| degree < TERMS);
            let (kept, rest) = line.split_at(if is_kept { line.len().min(TERMS) } else { 0 });
            dropped += rest.iter().map(|c| c.abs()).sum::<f64>();
            if is_kept {
                let row = degrees[..N - 1].iter().fold(0, |row, degree| row * TERMS + degree);
                rows[row][..kept.len()].copy_from_slice(kept);
            }
        }
        let unit = UNIT * self.norm_upper();
        let bend = std::array::from_fn(|axis| {
            let second = norm(&derivative::<N>(&derivative::<N>(&rows, axis), axis));
            upper((second + exp2(15) * unit) * exp2(2 - 2 * i64::from(level[axis])))
        });
        CornerTest {
            rows,
            level,
            error: upper((8 * N) as f64 * unit + dropped + self.radius()),
            bend,
        }
    }
}

fn norm(rows: &[Row]) -> f64 {
    let add = |sums: Row, row: &Row| std::array::from_fn(|k| sums[k] + row[k].abs());
    rows.iter().fold([0.0; TERMS], add).iter().sum()
}

/// The coefficients d of a derivative follow from dₖ₋₁ = dₖ₊₁ + 2k·cₖ, with d₀ halved at the end.
fn derivative<const N: usize>(rows: &[Row], axis: usize) -> Vec<Row> {
    let mut result = vec![[0.0; TERMS]; rows.len()];
    if axis + 1 == N {
        for (slope, row) in result.iter_mut().zip(rows) {
            for k in (1..TERMS).rev() {
                slope[k - 1] = slope.get(k + 1).unwrap_or(&0.0) + (2 * k) as f64 * row[k];
            }
            slope[0] *= 0.5;
        }
        return result;
    }
    let stride = TERMS.pow((N - 2 - axis) as u32);
    for index in (0..rows.len()).rev() {
        let k = index / stride % TERMS + 1;
        if k < TERMS {
            let later = if k + 1 < TERMS { result[index + 2 * stride] } else { [0.0; TERMS] };
            let (row, scale) = (&rows[index + stride], if k == 1 { 0.5 } else { 1.0 });
            result[index] = std::array::from_fn(|j| scale * (later[j] + (2 * k) as f64 * row[j]));
        }
    }
    result
}

impl<const N: usize> CornerTest<N> {
    /// As [`Self::signs`], for a block of 2^`depth` cells a side. `at` counts in such blocks.
    pub fn signs_of_parts(&self, at: [u32; N], depth: u8) -> [bool; 2] {
        let (mut seen, mut is_complete) = ([false; 2], true);
        for part in indices([1 << depth; N]) {
            let signs =
                self.signs(std::array::from_fn(|axis| (at[axis] << depth) + part[axis] as u32));
            seen = [seen[0] || signs[0], seen[1] || signs[1]];
            is_complete &= signs[0] || signs[1];
        }
        if is_complete || seen == [true; 2] { seen } else { [false; 2] }
    }
    /// Whether the cell is proved to have a positive value, and a negative one. As in the kernel, one alone is
    /// proved throughout the cell.
    fn signs(&self, at: [u32; N]) -> [bool; 2] {
        let lines = &*CHEBYSHEV_ON_LINES;
        let basis: [[&Row; 2]; N] = std::array::from_fn(|axis| {
            [0, 1].map(|side| &lines[(at[axis] as usize + side) << (MOST_LEVEL - self.level[axis])])
        });
        // Bit N − 1 − k of a corner's number is its side along axis k.
        let mut values = [0.0; 8];
        for first in 0..1 << (N - 2) {
            let plane: [Row; TERMS] = std::array::from_fn(|j| match N {
                2 => self.rows[j],
                _ => summed(basis[0][first], |i| &self.rows[i * TERMS + j]),
            });
            for second in 0..2 {
                let row = summed(basis[N - 2][second], |j| &plane[j]);
                for last in 0..2 {
                    values[4 * first + 2 * second + last] =
                        row.iter().zip(basis[N - 1][last]).map(|(c, t)| c * t).sum();
                }
            }
        }
        let values = &values[..1 << N];
        let least = values.iter().fold(f64::MAX, |least, &value| least.min(value));
        let greatest = values.iter().fold(f64::MIN, |greatest, &value| greatest.max(value));
        if least < -self.error && greatest > self.error {
            return [true; 2];
        }
        let margin = upper(self.error + (0..N).map(|axis| self.dip(values, axis)).sum::<f64>());
        [least > margin, greatest < -margin]
    }

    /// At least how far the curvature along `axis` can take the function beyond its corners' `values`.
    ///
    /// Proof: at t of the way across, p is within `bend`·t(1 − t)/2 of its chord. If every edge along the axis rises
    /// by at least r, then the chord has gained r·t on the lowest corner. The difference of the two is at most
    /// (`bend`/2 − r)²/(2·`bend`), and is nowhere positive if r ≥ `bend`/2. The highest corner is alike.
    fn dip(&self, values: &[f64], axis: usize) -> f64 {
        let bit = 1 << (N - 1 - axis);
        let rises = (0..values.len())
            .filter(|corner| corner & bit == 0)
            .map(|corner| values[corner | bit] - values[corner]);
        let (least, greatest) =
            rises.fold((f64::MAX, f64::MIN), |(a, b), rise| (a.min(rise), b.max(rise)));
        let rise_lower = least.max(-greatest).max(0.0) * (1.0 - 4.0 * UNIT);
        let excess = (0.5 * self.bend[axis] - rise_lower).max(0.0);
        excess * (excess / (2.0 * self.bend[axis]))
    }
}

/// The sum of each `row` times its factor.
#[inline(always)]
fn summed<'a>(factors: &Row, row: impl Fn(usize) -> &'a Row) -> Row {
    let mut sums = [0.0; TERMS];
    for (index, factor) in factors.iter().enumerate() {
        let row = row(index);
        sums = std::array::from_fn(|k| sums[k] + factor * row[k]);
    }
    sums
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::model::tests::value;
    use crate::testing::{Random, exact, multiplied};

    /// Each model is shifted so that it only just reaches zero, at a point of one cell.
    #[test]
    fn a_cell_with_a_zero_never_gets_one_sign() {
        let (mut random, mut settled) = (Random::new(61), 0);
        for _ in 0..multiplied(2000) {
            let shape = [(); 2].map(|()| [1, 2, 3, 4, 10][random.below(5)]);
            let level = [(); 2].map(|()| random.below(4) as u8);
            let at = level.map(|level| random.below(1 << level) as u32);
            let term = |_| if random.chance(2) { 0.0 } else { random.unit() };
            let mut coefficients = Vec::from_iter((0..shape[0] * shape[1]).map(term));
            let depth = random.below(2) as u8;
            let radius = if random.chance(2) { 0.0 } else { 1e-3 };
            let in_cell = |axis: usize, quarters: usize| {
                Rational::from((4 * at[axis] + quarters as u32, 2u32 << level[axis])) - 1
            };
            let unshifted = Model::new(coefficients.clone(), shape, 0.0);
            let values =
                indices([5, 5]).map(|[i, j]| value(&unshifted, &[in_cell(0, i), in_cell(1, j)]));
            let least: Rational =
                values.min().unwrap() - exact(unshifted.coefficients()[0]) - exact(radius);
            coefficients[0] = (-least.to_f64()).next_down();
            let signs = |coefficients| {
                Model::new(coefficients, shape, radius)
                    .corner_test(level.map(|level| level + depth))
                    .signs_of_parts(at, depth)
            };
            assert_ne!(signs(coefficients.clone()), [true, false]);
            coefficients[0] += 1e-9 + radius;
            let clear = signs(coefficients);
            assert!(!clear[1]);
            settled += usize::from(clear[0]);
        }
        assert!(settled > multiplied(600), "{settled}");
    }

    #[test]
    fn a_crossing_within_the_radius_is_not_proved() {
        let signs = |shift: f64| {
            Model::new(vec![shift, 1.0], [1, 2], 0.2).corner_test([0; 2]).signs([0; 2])
        };
        assert_eq!([-0.9, 0.0, 0.9].map(signs), [[false; 2], [true; 2], [false; 2]]);
    }

    /// At −1 the value is exactly zero, but the two small terms are lost in the sum.
    #[test]
    fn rounding_does_not_hide_a_zero_at_a_corner() {
        let model = Model::new(vec![1.0, exp2(-54), -exp2(-54), 1.0 - exp2(-53)], [1, 4], 0.0);
        assert_eq!(model.corner_test([MOST_LEVEL; 2]).signs([0; 2]), [false; 2]);
    }
}
