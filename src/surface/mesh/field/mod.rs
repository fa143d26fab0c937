//! What is meshed: a function that is negative on one side of the surface. Points are in grid coordinates.

mod estimates;
mod formula;
mod polynomial;
mod sites;
mod smooth;
mod space;

pub use estimates::{Approximation, Estimates};
pub use formula::{Branches, Formula, Presence};
pub use polynomial::Series;
pub use sites::{Site, Sites};
pub use smooth::Smooth;
pub use space::{SHELL_DISTANCE, Space};

use super::geometry::{Point, between};

pub trait Field {
    /// Each sign depends on the point alone, so that neighbouring bricks agree. NaN means undefined.
    fn values(&self, points: &[Point]) -> Vec<f64>;

    /// Whether it is known to be continuous between two points.
    fn is_continuous(&self, _ends: [Point; 2]) -> bool {
        false
    }

    /// The smooth parts that meet at these points of the surface, if there can be several.
    fn branches(&self, _points: &[Point]) -> Option<Branches<'_>> {
        None
    }
}

/// A segment with a negative value at just one end.
#[derive(Clone, Copy)]
pub struct Bracket {
    pub ends: [Point; 2],
    pub values: [f64; 2],
}

/// Where the sign changes on a [`Bracket`].
#[derive(Clone, Copy, Default)]
pub struct Crossing {
    /// From 0 at the first end to 1 at the second.
    pub share: f64,
    /// Whether it is a jump, a pole or an edge of the domain, and not a zero.
    pub is_break: bool,
}

const MOST_HALVINGS: i32 = 16;

/// Halves each bracket until the values on it are nearly linear twice in a row, and then interpolates. Once is
/// not enough, since a cubic looks linear from its point of inflection. Where the gradient vanishes they never
/// are, and the signs alone find the zero.
pub fn crossings(field: &dyn Field, brackets: &[Bracket]) -> Vec<Crossing> {
    let mut found = vec![Crossing::default(); brackets.len()];
    // Each bracket that is still open, with the values at the ends of what remains of it.
    let mut open = Vec::from_iter(brackets.iter().map(|bracket| bracket.values).enumerate());
    let (mut width, mut was_linear) = (1.0, vec![false; brackets.len()]);
    for _ in 0..MOST_HALVINGS {
        if open.is_empty() {
            break;
        }
        let middle_of =
            |index: usize| between(brackets[index].ends, found[index].share + width / 2.0);
        let middles = Vec::from_iter(open.iter().map(|&(index, _)| middle_of(index)));
        let mut values = field.values(&middles).into_iter();
        open.retain_mut(|(index, [start, end])| {
            let middle = values.next().unwrap_or(f64::NAN);
            let zero = zero_if_nearly_linear([*start, middle, *end]);
            let is_confirmed = std::mem::replace(&mut was_linear[*index], zero.is_some());
            if let Some(zero) = zero.filter(|_| is_confirmed) {
                found[*index].share += width * zero;
                return false;
            } else if (middle < 0.0) == (*start < 0.0) {
                found[*index].share += width / 2.0;
                *start = middle;
            } else {
                *end = middle;
            }
            true
        });
        width /= 2.0;
    }
    let gap = |[start, end]: [f64; 2]| (end - start).abs();
    for (index, values) in open {
        let (bracket, start) = (brackets[index], found[index].share);
        let is_zero = gap(values) < gap(bracket.values) / 2.0
            || field
                .is_continuous([start, start + width].map(|share| between(bracket.ends, share)));
        found[index] = Crossing { share: start + width / 2.0, is_break: !is_zero };
    }
    found
}

/// The zero of the parabola through values at 0, 1/2 and 1, by one step of Newton's method.
#[inline]
fn zero_if_nearly_linear([start, middle, end]: [f64; 3]) -> Option<f64> {
    let (rise, sag) = (end - start, 0.5 * (start + end) - middle);
    (sag.abs() < 0.02 * rise.abs()).then(|| {
        let linear = -start / rise;
        let step = 4.0 * sag * linear * (1.0 - linear) / (rise - 4.0 * sag * (1.0 - 2.0 * linear));
        (linear + step).clamp(0.0, 1.0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    impl<F: Fn(f64) -> f64> Field for F {
        fn values(&self, points: &[Point]) -> Vec<f64> {
            points.iter().map(|point| self(point[0])).collect()
        }
    }

    fn crossing(function: impl Fn(f64) -> f64) -> Crossing {
        let bracket = Bracket { ends: [[0.0; 3], [1.0; 3]], values: [0.0, 1.0].map(&function) };
        crossings(&function, &[bracket])[0]
    }

    #[test]
    fn a_point_of_inflection_in_the_middle_does_not_mislead() {
        for offset in [-0.3, -0.1, 0.05, 0.2f64] {
            let found = crossing(|x| (x - 0.5).powi(3) - offset.powi(3));
            assert!((found.share - 0.5 - offset).abs() < 1e-3, "{offset}");
        }
    }

    #[test]
    fn zeros_of_any_order_are_found_and_breaks_are_told_from_them() {
        let zeros: [fn(f64) -> f64; 5] =
            [f64::sin, f64::exp_m1, f64::cbrt, |x| x.powi(3), |x| -x.powi(7)];
        let breaks: [fn(f64) -> f64; 4] =
            [f64::recip, f64::signum, |x| x + x.signum(), |x| x.sqrt() - 2.0];
        for at in (1..200).map(|k| f64::from(k) / 200.1) {
            for (functions, is_break) in [(&zeros[..], false), (&breaks[..], true)] {
                for function in functions {
                    let found = crossing(|x| function(x - at));
                    assert!((found.share - at).abs() < 0.02 && found.is_break == is_break, "{at}");
                }
            }
        }
    }
}
