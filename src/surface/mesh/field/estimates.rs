//! A model's values at all the grid vertices of a brick. One axis at a time, each costs a few operations, and
//! its neighbours then tell where the surface passes with no further evaluation.

use crate::grid::{Cell, Region};
use crate::kernel::BRICK_SIDE;
use crate::model::Model;
use crate::number::{UNIT, exp2, upper};
use crate::surface::mesh::geometry::{Point, between, dot, minus, moved};

/// A line along z has one more vertex beyond each end of the brick, and is padded to whole vectors.
const ROW: usize = (BRICK_SIDE + 3).next_multiple_of(8);
type Row = [f64; ROW];

/// A model that has the sign of a field on `cell`, wherever it is over `margin` beyond its radius.
#[derive(Clone, Copy)]
pub struct Approximation<'a> {
    pub model: &'a Model<3>,
    pub cell: Cell<3>,
    pub margin: f64,
}

impl Approximation<'_> {
    /// A computed value at a dyadic point of the cell that is larger than this has the field's sign.
    ///
    /// Proof: the point's coordinates in the cell are exact. A step of the recurrence for Tₖ errs by at most 3
    /// units, and j steps later that has grown at most j + 1 times. So Tₖ is off by under 2k² units. A term then
    /// meets 3 products and at most n + 2 sums, for n terms. The factor 2 pays for all that is of second order.
    pub fn error(self) -> f64 {
        let in_bases: usize = self.model.shape().iter().map(|count| 2 * count * count).sum();
        let units = 2 * (in_bases + 5 + self.model.coefficients().len());
        upper(self.model.radius() + self.margin + units as f64 * UNIT * self.model.norm_upper())
    }

    /// Each Tₖ along `axis`, on the grid lines of `region` and one more to each side.
    fn basis(self, axis: usize, region: Region<3>) -> Vec<Row> {
        let first = f64::from(region.start[axis] - self.cell.corner[axis]) - 1.0;
        let scale = exp2(1 - i64::from(self.cell.level[axis]));
        let mut u = [0.0; ROW];
        for (line, u) in u[..lines_along(axis, region)].iter_mut().enumerate() {
            *u = (first + line as f64) * scale - 1.0;
        }
        let mut basis = vec![[1.0; ROW], u];
        for k in 2..self.model.shape()[axis] {
            basis.push(std::array::from_fn(|j| 2.0 * u[j] * basis[k - 1][j] - basis[k - 2][j]));
        }
        basis
    }
}

fn lines_along(axis: usize, region: Region<3>) -> usize {
    (region.end[axis] - region.start[axis]) as usize + 3
}

/// Places are counted from the start of the brick.
pub struct Estimates {
    values: Vec<Row>,
    strides: [usize; 3],
    error: f64,
}

#[inline(always)]
fn weighted_sum<'a>(terms: impl Iterator<Item = (f64, &'a Row)>) -> Row {
    let mut sum = [0.0; ROW];
    for (weight, row) in terms {
        for k in 0..ROW {
            sum[k] += weight * row[k];
        }
    }
    sum
}

impl Estimates {
    /// `region` is at most a brick, and lies in the approximation's cell.
    #[inline(always)]
    pub fn new(approximation: Approximation<'_>, region: Region<3>) -> Self {
        let [of_x, of_y, of_z] = [0, 1, 2].map(|axis| approximation.basis(axis, region));
        let [_, terms_in_y, terms_in_z] = approximation.model.shape();
        let [width, depth] = [0, 1].map(|axis| lines_along(axis, region));
        // A row of values along z, for each pair of degrees in x and y.
        let mut by_degrees = Vec::new();
        for line in approximation.model.coefficients().chunks(terms_in_z) {
            by_degrees.push(weighted_sum(line.iter().copied().zip(&of_z)));
        }
        let mut values = Vec::with_capacity(width * depth);
        let mut by_degree_in_y = vec![[0.0; ROW]; terms_in_y];
        for x in 0..width {
            for (degree, row) in by_degree_in_y.iter_mut().enumerate() {
                let rows = by_degrees[degree..].iter().step_by(terms_in_y);
                *row = weighted_sum(of_x.iter().map(|basis| basis[x]).zip(rows));
            }
            for y in 0..depth {
                values.push(weighted_sum(of_y.iter().map(|basis| basis[y]).zip(&by_degree_in_y)));
            }
        }
        Self { values, strides: [depth * ROW, ROW, 1], error: approximation.error() }
    }

    #[inline(always)]
    fn index(&self, [x, y, z]: [usize; 3]) -> usize {
        (x + 1) * self.strides[0] + (y + 1) * ROW + z + 1
    }

    /// A bit for each vertex of a grid line at which the field is surely negative, and the same for positive.
    #[inline(always)]
    pub fn signs(&self, x: usize, y: usize) -> [u64; 2] {
        let (row, mut negative, mut positive) = (&self.values[self.index([x, y, 0]) / ROW], 0, 0);
        for (z, &value) in row.iter().enumerate() {
            negative |= u64::from(value < -self.error) << z;
            positive |= u64::from(value > self.error) << z;
        }
        [negative >> 1, positive >> 1]
    }

    /// How far along a crossed edge from `start` the zero is, if the four values on its line are nearly linear. It is
    /// one step of Newton's method on their cubic.
    #[inline(always)]
    pub fn zero(&self, start: [usize; 3], axis: usize) -> Option<f64> {
        let (values, at, stride) =
            (self.values.as_flattened(), self.index(start), self.strides[axis]);
        let (low, high) = (values[at], values[at + stride]);
        let rise = high - low;
        let bends = [rise - (low - values[at - stride]), (values[at + 2 * stride] - high) - rise];
        let limit = 0.25 * rise.abs();
        let is_reliable = (bends[0].abs() < limit) & (bends[1].abs() < limit);
        (is_reliable & (rise.abs() > 1024.0 * self.error)).then(|| {
            let t = -low / rise;
            let sag = ((2.0 - t) * bends[0] + (1.0 + t) * bends[1]) * (1.0 / 6.0);
            t + t * (1.0 - t) * sag / (rise - (1.0 - 2.0 * t) * sag)
        })
    }

    /// The move within the surface that is nearest to going from share `from` of an edge to share `to`. It keeps
    /// to the axes that are `free`. `None` if the surface may have a radius under some 16 voxels.
    #[inline(always)]
    pub fn slide(
        &self,
        start: [usize; 3],
        axis: usize,
        [from, to]: [f64; 2],
        free: [bool; 3],
    ) -> Option<Point> {
        let values = self.values.as_flattened();
        let (near, far) = (self.index(start), self.index(start) + self.strides[axis]);
        // Twice the gradient at each end, and twice the second differences.
        let (mut slopes, mut bends) = ([[0.0; 3]; 2], [0.0; 3]);
        for k in 0..3 {
            let (stride, weight) = (self.strides[k], f64::from(u8::from(free[k])));
            let (before, after) = (values[near - stride], values[near + stride]);
            slopes[0][k] = weight * (after - before);
            slopes[1][k] = weight * (values[far + stride] - values[far - stride]);
            bends[k] = weight * 2.0 * (after + before - 2.0 * values[near]);
        }
        let (slope, turn) = (between(slopes, 0.5 * (from + to)), minus(slopes[1], slopes[0]));
        let steepness = dot(slope, slope);
        (64.0 * (dot(turn, turn) + dot(bends, bends)) < steepness).then(|| {
            let mut along = [0.0; 3];
            along[axis] = to - from;
            moved(along, -along[axis] * slope[axis] / steepness, slope)
        })
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::grid::{Cuboid, Volume};
    use crate::model::{Function, indices};

    /// On the whole of the default window, in 32 voxels a side.
    fn estimates(text: &str) -> (Function<3>, Estimates) {
        let f = Function::new(crate::input::expanded::<3>(text));
        let volume = Volume::new(&Cuboid::default(), [32; 3]).unwrap();
        let cell = volume.region().root();
        let model = &f.on(&volume.lattice().spans(cell)).model;
        let estimates = Estimates::new(Approximation { model, cell, margin: 0.0 }, volume.region());
        (f, estimates)
    }

    #[test]
    fn signs_are_exact_next_to_a_zero_of_high_order() {
        let (f, estimates) = estimates("(3x - y + z/7)^9 (x y z + 11) + 1e-40 y");
        let mut doubtful = 0;
        for [x, y, z] in indices([33; 3]) {
            let sign = f.polynomial().sign_at(&[x, y, z].map(|k| Rational::from((k, 8)) - 2));
            let [negative, positive] = estimates.signs(x, y).map(|bits| bits >> z & 1 == 1);
            assert!((!negative || sign.is_lt()) && (!positive || sign.is_gt()));
            doubtful += usize::from(!negative && !positive);
        }
        assert!((100..5000).contains(&doubtful), "{doubtful}");
    }

    #[test]
    fn zeros_are_on_a_sphere_and_stay_there_when_they_slide() {
        // In voxels, its centre is the first corner and its radius is 24.8.
        let (_, estimates) = estimates("(x + 2)^2 + (y + 2)^2 + (z + 2)^2 - 3.1^2");
        let is_on_sphere = |point: Point| (dot(point, point).sqrt() - 24.8).abs() < 1e-3;
        let mut slid = 0;
        for (start, axis) in indices([32; 3]).flat_map(|start| [0, 1, 2].map(|axis| (start, axis)))
        {
            let Some(share) = estimates.zero(start, axis) else { continue };
            let corner = start.map(|k| k as f64);
            if share > 0.25 || !(24.0..24.8).contains(&dot(corner, corner).sqrt()) {
                continue;
            }
            let mut point = corner;
            point[axis] += share;
            let slide = estimates.slide(start, axis, [share, 0.25], [true; 3]).unwrap();
            assert!(is_on_sphere(point) && is_on_sphere(moved(point, 1.0, slide)), "{point:?}");
            slid += 1;
        }
        assert!(slid > 200, "{slid}");
    }
}
