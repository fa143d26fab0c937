//! The interval Newton test on a pair of models.

use super::Model;
use super::chebyshev::offset;
use crate::number::{UNIT, exp2, upper};

/// Two combinations h₀, h₁ of two functions, chosen so that h(z) is about z plus a constant. Every
/// common zero of the functions is a zero of h, and so a fixed point of T(z) = z − h(z).
pub struct Straightened([Model<2>; 2]);

impl Straightened {
    /// `None` when the linear parts are as good as parallel.
    pub fn new(pair: [&Model<2>; 2]) -> Option<Self> {
        let [[a, b], [c, d]] =
            pair.map(|model| [[1, 0], [0, 1]].map(|degrees| coefficient(model, degrees)));
        let inverse = [[d, -b], [-c, a]].map(|row| row.map(|entry| entry / (a * d - b * c)));
        let moderate =
            |row: &[f64; 2]| (0..2).all(|k| row[k].abs() * pair[k].norm_upper() < exp2(50));
        inverse.iter().all(moderate).then(|| Self(inverse.map(|row| combination(row, pair))))
    }

    /// This sees that two nearly parallel curves miss each other, long before either model does.
    pub fn excludes_zero(&self) -> bool {
        self.0.iter().any(Model::excludes_zero)
    }

    /// At least the Lipschitz constant of T in the maximum norm, for functions of these `degrees`.
    /// As in [`Model::is_monotone`], the radius has a slope of at most degree²·radius.
    pub fn contraction_upper(&self, degrees: [usize; 2]) -> f64 {
        let steepness = |[i, j]: [usize; 2]| (i * i + j * j) as f64;
        self.greatest(steepness, steepness(degrees))
    }

    /// At least |T(z)| on the box. If this and the contraction are below 1, then by Banach's theorem h
    /// has exactly one zero, and it is not on the boundary. The Jacobian of h is then invertible, so
    /// the combination is too: the zero is the functions' own, and they cross transversally there.
    pub fn reach_upper(&self) -> f64 {
        self.greatest(|_| 1.0, 1.0)
    }

    /// The greater of the two weighted norms of T's components.
    fn greatest(&self, weight: impl Fn([usize; 2]) -> f64, radius_weight: f64) -> f64 {
        let norm = |(model, own): (&Model<2>, [usize; 2])| {
            let others = model
                .terms()
                .filter(|term| term.0 != own)
                .map(|(degrees, c)| weight(degrees) * c.abs());
            upper(
                others.sum::<f64>()
                    + (1.0 - coefficient(model, own)).abs()
                    + radius_weight * model.radius(),
            )
        };
        self.0.iter().zip([[1, 0], [0, 1]]).map(norm).fold(0.0, f64::max)
    }

    pub fn radius(&self) -> f64 {
        self.0[0].radius().max(self.0[1].radius())
    }

    /// About the fixed point, when T contracts by half or better.
    pub fn fixed_point(&self) -> [f64; 2] {
        (0..40).fold([0.0; 2], |z, _| [0, 1].map(|k| z[k] - self.0[k].value(z)))
    }
}

fn coefficient(model: &Model<2>, degrees: [usize; 2]) -> f64 {
    let present = degrees[0] < model.shape()[0] && degrees[1] < model.shape()[1];
    if present { model.coefficients()[offset(degrees, model.shape())] } else { 0.0 }
}

/// Each product is rounded twice, once on its own and once in the sum.
fn combination(factors: [f64; 2], pair: [&Model<2>; 2]) -> Model<2> {
    let shape = [0, 1].map(|axis| pair[0].shape()[axis].max(pair[1].shape()[axis]));
    let (mut sum, mut radius) = (vec![0.0; shape[0] * shape[1]], 0.0);
    for (factor, model) in factors.into_iter().zip(pair) {
        model.terms().for_each(|(degrees, c)| sum[offset(degrees, shape)] += factor * c);
        radius += factor.abs() * (model.radius() + 2.0 * UNIT * model.norm_upper());
    }
    Model::new(sum, shape, upper(radius))
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::model::tests::{chebyshev, value};
    use crate::testing::{Random, exact, repeated};

    #[test]
    fn a_combination_contains_the_exact_one() {
        let mut random = Random::new(23);
        for round in repeated(0..200) {
            let radius = [0.0, 0.01][round % 2];
            let pair = [[3, 2], [2, 4]].map(|[m, n]| {
                Model::new((0..m * n).map(|_| random.unit()).collect(), [m, n], radius)
            });
            let (factors, point) = ([random.unit(), random.unit()], [1.into(), 1.into()]);
            let term = |k: usize| exact(factors[k]) * (value(&pair[k], &point) + exact(radius));
            let combined = combination(factors, pair.each_ref());
            assert!((value(&combined, &point) - term(0) - term(1)).abs() <= combined.radius());
        }
    }

    /// All of T's terms are positive, so both bounds are attained at the corner (1, 1).
    #[test]
    fn the_reach_and_the_contraction_hold_where_they_are_attained() {
        let mut random = Random::new(42);
        let (shape, degrees, radius) = ([3, 4], [5, 6], 0.001);
        for axis in repeated([0, 1, 0, 1]) {
            let mut pair = [[1, 0], [0, 1]].map(|own| {
                let mut coefficients = vec![0.0; 12];
                coefficients[offset(own, shape)] = 1.0;
                Model::new(coefficients, shape, 0.0)
            });
            let mut coefficients = Vec::from_iter((0..12).map(|_| -random.unit().abs() / 100.0));
            coefficients[offset([1 - axis, axis], shape)] += 1.0;
            pair[axis] = Model::new(coefficients, shape, radius);
            let pair = Straightened(pair);
            let on_diagonal = |t: Rational| {
                let hidden = exact(radius) * chebyshev(degrees[0], &t) * chebyshev(degrees[1], &t);
                hidden - value(&pair.0[axis], &[t.clone(), t.clone()]) + t
            };
            let step = Rational::from((1, 1 << 20));
            let (at_corner, beside) = (on_diagonal(1.into()), on_diagonal(1 - step.clone()));
            assert!(at_corner <= pair.reach_upper());
            assert!((at_corner - beside) / step <= pair.contraction_upper(degrees));
        }
    }
}
