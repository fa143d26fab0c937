//! Bernstein forms: range bounds and root counts that survive a large dynamic range.
//!
//! A polynomial's values on a box are convex combinations of its Bernstein coefficients there, and
//! the corner coefficients are values. Halving the box takes only averages, so each coefficient
//! keeps its own relative accuracy in floating point.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::substitute::{mapped, taylor_shift};
use super::{Bivariate, Univariate};
use crate::control::{Control, Stoppable};
use crate::number::{UNDERFLOW, UNIT, Wide};

/// Two doubles around one Bernstein coefficient. Unlike an interval it has no arithmetic: a patch works on the
/// ends in plain floating point, and widens them once for a whole halving.
#[derive(Clone, Copy, Debug, Default)]
pub struct CoefficientBounds {
    pub lower: f64,
    pub upper: f64,
}

impl CoefficientBounds {
    pub fn around(centre: f64, radius: f64) -> Self {
        Self { lower: (centre - radius).next_down(), upper: (centre + radius).next_up() }
    }

    pub fn sign(self) -> Option<Ordering> {
        if self.lower > 0.0 {
            Some(Ordering::Greater)
        } else if self.upper < 0.0 {
            Some(Ordering::Less)
        } else {
            (self.lower == 0.0 && self.upper == 0.0).then_some(Ordering::Equal)
        }
    }

    /// Outwards by `units` roundings. The spare two pay for the roundings here.
    #[inline]
    fn widened(self, units: usize) -> Self {
        let relative = (units + 2) as f64 * (UNIT * 1.001);
        Self {
            lower: self.lower - (self.lower.abs() * relative + UNDERFLOW),
            upper: self.upper + (self.upper.abs() * relative + UNDERFLOW),
        }
    }
}

/// Bernstein coefficients on a box, x-major, up to one positive factor. The function lies between
/// the polynomial of the lower ends and that of the upper ends. A patch with one coefficient
/// along y is a function on an interval.
#[derive(Clone, Debug)]
pub struct Patch {
    shape: [usize; 2],
    coefficients: Vec<CoefficientBounds>,
}

impl Patch {
    pub fn new(shape: [usize; 2], coefficients: Vec<CoefficientBounds>) -> Self {
        debug_assert_eq!(shape[0] * shape[1], coefficients.len());
        Self { shape, coefficients }
    }

    /// Encloses each exact coefficient of `f` on the box from `low` to `high`.
    pub fn of_bivariate(
        f: &Bivariate,
        low: &[Rational; 2],
        high: &[Rational; 2],
        control: &Control,
    ) -> Stoppable<Self> {
        let shape = [f.degree_x() + 1, f.degree_y() + 1];
        let mut columns = vec![Vec::new(); shape[0]];
        for row in f.coefficients() {
            let row = scaled_coefficients(row, shape[0] - 1, &low[0], &high[0], control)?;
            columns.iter_mut().zip(row).for_each(|(column, c)| column.push(c));
        }
        let mut scaled = Vec::new();
        for column in columns.into_iter().map(Univariate::new) {
            scaled.extend(scaled_coefficients(&column, shape[1] - 1, &low[1], &high[1], control)?);
        }
        Ok(Self::rounded(shape, &scaled))
    }

    /// From coefficients that still carry their binomial factors.
    ///
    /// Error: 2 units for each of three truncated integers, a product and a quotient: 8 in all.
    pub(super) fn rounded(shape: [usize; 2], scaled: &[Integer]) -> Self {
        let [along_x, along_y] = shape.map(binomials);
        let divisors = along_x.iter().flat_map(|&a| along_y.iter().map(move |&b| a * b));
        let values: Vec<Wide> = scaled
            .iter()
            .zip(divisors)
            .map(|(c, divisor)| Wide::from_integer(c) / divisor)
            .collect();
        // The largest goes near the top of the range, to leave the most room below it.
        let exponent = values.iter().map(|value| value.exponent()).max().unwrap_or(0) - 900;
        let enclose = |value: &Wide| {
            let scaled = value.scaled(exponent);
            let point = CoefficientBounds { lower: scaled, upper: scaled };
            if value.is_zero() { CoefficientBounds::default() } else { point.widened(8) }
        };
        Self::new(shape, values.iter().map(enclose).collect())
    }

    pub fn shape(&self) -> [usize; 2] {
        self.shape
    }

    pub fn coefficients(&self) -> &[CoefficientBounds] {
        &self.coefficients
    }

    /// The function's values at the four corners.
    pub fn corners(&self) -> [CoefficientBounds; 4] {
        let (all, column) = (self.coefficients.len(), self.shape[1]);
        [0, column - 1, all - column, all - 1].map(|index| self.coefficients[index])
    }

    /// The function on each side of the box.
    pub fn sides(&self) -> [Self; 4] {
        let [columns, rows] = self.shape;
        let line = |start: usize, stride: usize, count: usize| {
            let picked = self.coefficients[start..].iter().step_by(stride).take(count);
            Self::new([count, 1], picked.copied().collect())
        };
        let last_column = (columns - 1) * rows;
        [(0, 1, rows), (last_column, 1, rows), (0, rows, columns), (rows - 1, rows, columns)]
            .map(|(start, stride, count)| line(start, stride, count))
    }

    pub fn negate(&mut self) {
        for c in &mut self.coefficients {
            *c = CoefficientBounds { lower: -c.upper, upper: -c.lower };
        }
    }

    /// Windows of `width` neighbours along `axis`, as their first index, and the stride in them.
    pub fn runs_along(&self, axis: usize, width: usize) -> (impl Iterator<Item = usize>, usize) {
        let mut counts = self.shape;
        counts[axis] = (counts[axis] + 1).saturating_sub(width);
        let rows = self.shape[1];
        let starts = (0..counts[0]).flat_map(move |i| i * rows..i * rows + counts[1]);
        (starts, if axis == 0 { rows } else { 1 })
    }

    /// The two halves along `axis`, by de Casteljau's algorithm.
    ///
    /// Proof: a result is Σ wₖbₖ(1 + θₖ) with weights wₖ ≥ 0 and at most n roundings in θₖ, so
    /// moving each bₖ outwards by n roundings beforehand keeps both bounds.
    pub fn halves(&self, axis: usize) -> [Self; 2] {
        let count = self.shape[axis];
        let stride = if axis == 0 { self.shape[1] } else { 1 };
        let mut second: Vec<CoefficientBounds> =
            self.coefficients.iter().map(|c| c.widened(count)).collect();
        let mut first = second.clone();
        let lines = first.chunks_mut(count * stride).zip(second.chunks_mut(count * stride));
        for (first, work) in lines {
            for step in 1..count {
                let live = &mut work[..(count - step + 1) * stride];
                for k in stride..live.len() {
                    let (a, b) = (live[k - stride], live[k]);
                    live[k - stride] = CoefficientBounds {
                        lower: 0.5 * (a.lower + b.lower),
                        upper: 0.5 * (a.upper + b.upper),
                    };
                }
                first[step * stride..][..stride].copy_from_slice(&work[..stride]);
            }
        }
        [first, second].map(|coefficients| Self::new(self.shape, coefficients))
    }
}

fn binomials(count: usize) -> Vec<Wide> {
    let mut binomial = Integer::from(1);
    let next = |k: usize| {
        let rounded = Wide::from_integer(&binomial);
        binomial *= (count - 1 - k) as u64;
        binomial.div_exact_u_mut(k as u32 + 1);
        rounded
    };
    (0..count).map(next).collect()
}

/// C(degree, k) times the kth Bernstein coefficient of `p` on the interval, up to a positive factor
/// that depends on the interval and on `degree` alone.
pub(super) fn scaled_coefficients(
    p: &Univariate,
    degree: usize,
    low: &Rational,
    high: &Rational,
    control: &Control,
) -> Stoppable<Vec<Integer>> {
    let mut work = mapped(p, degree, low, high, control)?;
    // With q on [0, 1], (1 + t)ⁿ·q(1/(1 + t)) has the scaled coefficients in reverse order.
    work.resize(degree + 1, Integer::new());
    work.reverse();
    taylor_shift(&mut work, control, |sum, above| *sum += above)?;
    work.reverse();
    Ok(work)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::midpoint;
    use crate::testing::{Random, exact, multiplied, repeated};

    #[test]
    fn halved_patches_enclose_the_exact_corner_values() {
        let mut random = Random::new(9);
        for round in repeated(0..40) {
            let f = random.bivariate(1 + round % 14, 80);
            let mut low = [random.rational(12), random.rational(12)];
            let mut high = low.clone().map(|end| end + random.rational(12).abs() + 1);
            let mut patch = Patch::of_bivariate(&f, &low, &high, &Control::new()).unwrap();
            // The unknown common factor lies between these, and must serve every later corner.
            let (mut least, mut most) = (Rational::new(), Rational::from(1) << 9999u32);
            for _ in 0..30 {
                let points = [(&low, &low), (&low, &high), (&high, &low), (&high, &high)];
                for ((x, y), corner) in points.into_iter().zip(patch.corners()) {
                    let value = f.value(&x[0], &y[1]);
                    let mut ends = [corner.lower, corner.upper].map(|end| exact(end) / &value);
                    ends.sort();
                    let [below, above] = ends;
                    (least, most) = (least.max(below), most.min(above));
                    assert!(least > 0 && least <= most);
                }
                let (axis, half) = (random.below(2), random.below(2));
                let middle = midpoint(&low[axis], &high[axis]);
                *(if half == 0 { &mut high[axis] } else { &mut low[axis] }) = middle;
                patch = patch.halves(axis)[half].clone();
            }
        }
    }

    fn holds(enclosed: CoefficientBounds, value: &Rational) -> bool {
        enclosed.lower <= *value && *value <= enclosed.upper
    }

    #[test]
    fn ends_are_rounded_outwards() {
        let mut random = Random::new(44);
        for units in repeated(0..200) {
            let (centre, radius) = (random.unit(), random.unit().abs() / 1000.0);
            let widened = CoefficientBounds { lower: centre, upper: centre }.widened(units);
            for side in [-1.0, 1.0] {
                assert!(holds(
                    CoefficientBounds::around(centre, radius),
                    &(exact(centre) + exact(side * radius))
                ));
                assert!(holds(widened, &(exact(centre) * (exact(side * units as f64 * UNIT) + 1))));
            }
        }
    }

    /// At this size the binomials are rounded too.
    #[test]
    fn a_rounded_patch_encloses_every_coefficient() {
        let mut random = Random::new(45);
        let degree = 70;
        let binomials = Vec::from_iter((0..=degree).map(|k| Integer::from(degree).binomial(k)));
        let divisors = Vec::from_iter(
            binomials.iter().flat_map(|a| binomials.iter().map(move |b| a.clone() * b)),
        );
        for _ in 0..multiplied(1) {
            // A largest coefficient of 2⁹⁰⁰ makes the common factor 1.
            let mut scaled = Vec::from_iter(divisors.iter().map(|_| random.integer(200)));
            scaled[0] = Integer::from(1) << 900;
            let patch = Patch::rounded([binomials.len(); 2], &scaled);
            for (fraction, &found) in scaled.into_iter().zip(&divisors).zip(patch.coefficients()) {
                assert!(holds(found, &Rational::from(fraction)));
            }
        }
    }

    #[test]
    fn a_coefficient_that_underflows_keeps_room_for_its_sign() {
        let patch = Patch::rounded([3, 1], &[Integer::from(1) << 3000, 1.into(), (-1).into()]);
        assert!(patch.coefficients()[1].upper > 0.0 && patch.coefficients()[2].lower < 0.0);
    }

    #[test]
    fn halves_of_exact_coefficients_enclose_the_exact_averages() {
        let mut random = Random::new(46);
        for _ in 0..multiplied(10) {
            // Just above 1, a rounding is largest beside the value.
            let values = Vec::from_iter((0..80).map(|_| 1.1 + random.unit() / 10.0));
            let points =
                values.iter().map(|&value| CoefficientBounds { lower: value, upper: value });
            let [first, _] = Patch::new([values.len(), 1], points.collect()).halves(0);
            let mut averages = Vec::from_iter(values.into_iter().map(exact));
            for &found in first.coefficients() {
                assert!(holds(found, &averages[0]));
                averages = averages.windows(2).map(|pair| midpoint(&pair[0], &pair[1])).collect();
            }
        }
    }
}
