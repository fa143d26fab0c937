//! A polynomial as a field, from its model on one leaf of the descent.

use rug::Rational;

use super::{Approximation, Field};
use crate::descent::Polynomial;
use crate::grid::Cell;
use crate::model::Model;
use crate::number::exp2;
use crate::surface::mesh::geometry::Point;

/// Points that are evaluated together.
const LANES: usize = 16;
type Lanes = [f64; LANES];

pub struct Series<'a> {
    subject: &'a Polynomial<'a, 3>,
    cell: Cell<3>,
    shape: [usize; 3],
    /// The degrees in x and y of each line of coefficients along z. Negligible ends are cut off.
    lines: Vec<([usize; 2], &'a [f64])>,
    /// A computed value that is larger than this has the polynomial's sign.
    error: f64,
}

impl<'a> Series<'a> {
    pub fn new(subject: &'a Polynomial<'a, 3>, cell: Cell<3>, model: &'a Model<3>) -> Self {
        let (shape, norm) = (model.shape(), model.norm_upper());
        let (mut lines, mut dropped) = (Vec::new(), 0.0);
        for (index, line) in model.coefficients().chunks(shape[2]).enumerate() {
            let kept = line.iter().rposition(|c| c.abs() > exp2(-44) * norm).map_or(0, |k| k + 1);
            dropped += line[kept..].iter().map(|c| c.abs()).sum::<f64>();
            lines.extend((kept > 0).then(|| ([index / shape[1], index % shape[1]], &line[..kept])));
        }
        let error = Approximation { model, cell, margin: dropped }.error();
        Self { subject, cell, shape, lines, error }
    }

    /// `bases` has room for Tₖ along each axis, and T₀ filled in.
    #[inline(always)]
    fn estimates(&self, points: &[Point], bases: &mut [Vec<Lanes>; 3]) -> Lanes {
        for (axis, basis) in bases.iter_mut().enumerate() {
            let corner = f64::from(self.cell.corner[axis]);
            let scale = exp2(1 - i64::from(self.cell.level[axis]));
            let mut u = [0.0; LANES];
            for (u, point) in u.iter_mut().zip(points) {
                *u = (point[axis] - corner) * scale - 1.0;
            }
            let (mut before, mut last) = (u, [1.0; LANES]);
            for next in &mut basis[1..] {
                for k in 0..LANES {
                    next[k] = 2.0 * u[k] * last[k] - before[k];
                }
                (before, last) = (last, *next);
            }
        }
        let mut sum = [0.0; LANES];
        for &([i, j], line) in &self.lines {
            let mut along_z = [0.0; LANES];
            for (c, basis) in line.iter().zip(&bases[2]) {
                for k in 0..LANES {
                    along_z[k] += c * basis[k];
                }
            }
            let (of_x, of_y) = (&bases[0][i], &bases[1][j]);
            for k in 0..LANES {
                sum[k] += along_z[k] * of_x[k] * of_y[k];
            }
        }
        sum
    }

    /// A tiny value of the true sign, with zero counted as positive.
    #[cold]
    fn exactly(&self, point: Point) -> f64 {
        let Polynomial { lattice, function, control, .. } = self.subject;
        let exact = [0, 1, 2].map(|axis| {
            Rational::from_f64(point[axis]).unwrap_or_default() * lattice.step(axis)
                + lattice.line(axis, 0)
        });
        let sign =
            control.check().and_then(|()| function.polynomial().try_sign_at(&exact, control));
        if sign.is_ok_and(|sign| sign.is_lt()) { -f64::MIN_POSITIVE } else { f64::MIN_POSITIVE }
    }
}

/// The estimates at all the points, compiled for each kind of vector.
struct Estimating<'a> {
    series: &'a Series<'a>,
    points: &'a [Point],
}

impl pulp::WithSimd for Estimating<'_> {
    type Output = Vec<f64>;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Vec<f64> {
        let mut bases = self.series.shape.map(|count| vec![[1.0; LANES]; count]);
        let mut values = Vec::with_capacity(self.points.len() + LANES);
        for points in self.points.chunks(LANES) {
            values.extend_from_slice(&self.series.estimates(points, &mut bases));
        }
        values.truncate(self.points.len());
        values
    }
}

impl Field for Series<'_> {
    fn values(&self, points: &[Point]) -> Vec<f64> {
        let mut values = pulp::Arch::new().dispatch(Estimating { series: self, points });
        for (value, &point) in values.iter_mut().zip(points) {
            if value.abs() <= self.error {
                *value = self.exactly(point);
            }
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Control;
    use crate::grid::{Cuboid, Volume};
    use crate::model::Function;
    use crate::surface::probe::zeros_of;
    use crate::testing::multiplied;

    #[test]
    fn signs_are_exact_next_to_a_zero_of_high_order() {
        let f =
            Function::new(crate::input::expanded::<3>("(3x - y + z/7)^9 (x y z + 11) + 1e-40 y"));
        let (volume, control) = (Volume::new(&Cuboid::default(), [8; 3]).unwrap(), Control::new());
        let (subject, cell) = (zeros_of(&f, volume.lattice(), &control), volume.region().root());
        let local = f.on(&volume.lattice().spans(cell));
        let (series, mut random) =
            (Series::new(&subject, cell, &local.model), fastrand::Rng::with_seed(1));
        let points = Vec::from_iter(
            (0..multiplied(2000)).map(|_| [(); 3].map(|()| f64::from(random.u32(..=512)) / 64.0)),
        );
        let values = series.values(&points);
        let estimated = values.iter().filter(|value| value.abs() > f64::MIN_POSITIVE).count();
        assert!((multiplied(1500)..multiplied(1990)).contains(&estimated), "{estimated}");
        for (point, value) in points.into_iter().zip(values) {
            let exact = point.map(|index| Rational::from_f64(index / 2.0 - 2.0).unwrap());
            assert_eq!(value < 0.0, f.polynomial().sign_at(&exact).is_lt());
        }
    }
}
