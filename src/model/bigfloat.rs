//! The top of the precision ladder: expanding the exact polynomial about a box's own centre.
//!
//! This removes the cancellation that f64 could not hold. The expansion is kept in f64 as the
//! source for every box inside, so bigfloats are seldom needed twice on one path down the tree.

use rug::{Assign, Float};

use super::chebyshev::{indices, offset};
use super::source::{Scaled, Source};
use super::{Function, Model};
use crate::control::{Control, Stoppable};
use crate::grid::Span;
use crate::number::{UNIT, Wide, upper};

/// Two limbs, the most for which MPFR has its fastest code.
const LEAST_PRECISION: u32 = 127;

/// A source and a model for the box, at a precision that doubles from `precision` until the
/// bigfloat error is 2⁻⁶⁴ of the model. That ends, since the polynomial is not zero.
///
/// Error: let A = Σ|a|·(|centre| + |half width|)ⁱ…, which bounds the sum of the magnitudes of all
/// intermediate terms, because the shift and the change of basis both preserve that sum. Along an
/// axis with n coefficients a term is rounded at most 4n times in the shift, 2n in the scaling and
/// 3n in the change of basis, and the dropped tail counts once. So the error is at most
/// (Σ10n + 1)·2^−precision·A.
pub fn expand<const N: usize>(
    function: &Function<N>,
    spans: &[Span; N],
    precision: u32,
    control: &Control,
) -> Stoppable<(Source<N>, Model<N>)> {
    let mut precision = precision.max(LEAST_PRECISION);
    loop {
        let sharper = function.at_precision(precision);
        // Irrational coefficients end at the limit on numbers; the model is then as good as it gets.
        let is_last = !function.is_exact() && sharper.is_none();
        let function = sharper.as_ref().unwrap_or(function);
        let origin = function.about_origin();
        let axes = std::array::from_fn(|axis| Scaled::new(&spans[axis], &origin.centre[axis]));
        let majorant =
            origin.reaches(&origin.terms, &axes).fold(Wide::ZERO, |sum, term| sum + term.abs());
        let roundings = Wide::from((10 * origin.shape.iter().sum::<usize>() + 1) as f64);
        let radius = (majorant * roundings * Wide::exp2(-i64::from(precision))
            + origin.radius_upper(&axes))
        .upper();
        let mut tensor = Tensor::of(function, precision);
        for (span, axis) in spans.iter().zip(&axes) {
            let kept = terms_to_keep(tensor.shape[0], axis.slope.abs(), precision);
            let centre = Float::with_val(precision, &span.centre);
            tensor = tensor.map_lines(kept, control, |line| shift(line, &centre, kept, control))?;
        }
        let (shape, rounded) = (tensor.shape, tensor.rounded());
        for span in spans {
            let (kept, half_width) =
                (tensor.shape[0], Float::with_val(precision, &span.half_width));
            tensor =
                tensor.map_lines(kept, control, |line| to_chebyshev(line, &half_width, control))?;
        }
        let coefficients = tensor.rounded();
        let norm = coefficients.iter().fold(Wide::ZERO, |sum, c| sum + c.abs());
        if radius < norm * Wide::exp2(-64) || is_last {
            let terms = indices(shape).zip(rounded).filter(|term| !term.1.is_zero()).collect();
            let centre = spans.each_ref().map(|span| span.centre.clone());
            let scaled = |value: Wide| value.scaled((norm + radius).exponent());
            let model_radius = upper(scaled(radius) + UNIT * scaled(norm));
            let model =
                Model::new(coefficients.into_iter().map(scaled).collect(), shape, model_radius);
            return Ok((
                Source { centre, terms, errors: Vec::new(), shape, radius, precision },
                model,
            ));
        }
        precision = 2 * precision + 1;
    }
}

/// How many of `count` Taylor terms leave a tail below 2^−precision·A.
///
/// Proof: by Lagrange's remainder, the terms of (c + t)ⁱ from tᵏ on sum to at most
/// C(i, k)·rᵏ·(|c| + r)ⁱ⁻ᵏ for |t| ≤ r. That is C(i, k)·`ratio`ᵏ of the term's share of A.
fn terms_to_keep(count: usize, ratio: Wide, precision: u32) -> usize {
    let mut tail = Wide::ONE;
    let negligible = |&k: &usize| {
        tail = tail * ratio * Wide::from((count - k) as f64 / k as f64);
        tail.upper() < Wide::exp2(-i64::from(precision))
    };
    (1..count).find(negligible).unwrap_or(count)
}

/// Leaves the first `kept` Taylor coefficients about `centre` at the start of `line`.
fn shift(line: &mut [Float], centre: &Float, kept: usize, control: &Control) -> Stoppable<()> {
    if centre.is_zero() {
        return Ok(());
    }
    let mut product = centre.clone();
    for done in 0..kept {
        check_if_long(line, control)?;
        for k in (done + 1..line.len()).rev() {
            product.assign(&line[k] * centre);
            line[k - 1] += &product;
        }
    }
    Ok(())
}

/// From powers of t = `half_width`·u to Tₖ(u), by Horner's rule: `line[start..]` is a Chebyshev
/// series, and multiplying it by u makes room for the next coefficient down.
fn to_chebyshev(line: &mut [Float], half_width: &Float, control: &Control) -> Stoppable<()> {
    let mut power = half_width.clone();
    for k in 1..line.len() {
        check_if_long(line, control)?;
        line[k] *= &power;
        power *= half_width;
    }
    for start in (1..line.len()).rev() {
        check_if_long(line, control)?;
        // u·Tₖ = (Tₖ₋₁ + Tₖ₊₁)/2, and in the longer series its own slot is that of Tₖ₊₁.
        for k in start + 1..line.len() {
            line[k] >>= 1u32;
            let (below, above) = line.split_at_mut(k);
            below[k - 2] += &above[0];
        }
    }
    Ok(())
}

/// A short line is done in microseconds, and reading the clock would slow it down.
fn check_if_long(line: &[Float], control: &Control) -> Stoppable<()> {
    let bits = line.first().map_or(0, |c| c.prec() as usize * line.len());
    if bits > 1 << 14 { control.check() } else { Ok(()) }
}

struct Tensor<const N: usize> {
    /// `None` is zero, so a sparse polynomial of high degree allocates little.
    values: Vec<Option<Float>>,
    shape: [usize; N],
    precision: u32,
}

impl<const N: usize> Tensor<N> {
    fn of(function: &Function<N>, precision: u32) -> Self {
        let shape = function.about_origin().shape;
        let mut values = vec![None; shape.iter().product()];
        for (degrees, coefficient) in function.polynomial().terms() {
            values[offset(*degrees, shape)] = Some(Float::with_val(precision, coefficient));
        }
        Self { values, shape, precision }
    }

    /// Transforms each line along the first axis, keeps its first `kept` entries, and moves that
    /// axis to the end. `transform` gets the line without its trailing zeros.
    fn map_lines(
        mut self,
        kept: usize,
        control: &Control,
        transform: impl Fn(&mut [Float]) -> Stoppable<()>,
    ) -> Stoppable<Self> {
        let lines = self.values.len() / self.shape[0];
        let mut values = Vec::with_capacity(lines * kept);
        for index in 0..lines {
            control.check()?;
            let place = |k: usize| k * lines + index;
            let last = (0..self.shape[0]).rfind(|&k| self.values[place(k)].is_some());
            let mut line: Vec<Float> = (0..last.map_or(0, |last| last + 1))
                .map(|k| self.values[place(k)].take().unwrap_or_else(|| Float::new(self.precision)))
                .collect();
            transform(&mut line)?;
            values.extend(line.into_iter().map(Some).chain(std::iter::repeat(None)).take(kept));
        }
        self.shape.rotate_left(1);
        self.shape[N - 1] = kept;
        Ok(Self { values, ..self })
    }

    fn rounded(&self) -> Vec<Wide> {
        self.values
            .iter()
            .map(|value| value.as_ref().map_or(Wide::ZERO, Wide::from_float))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;
    use rug::{Integer, Rational};

    use super::*;
    use crate::testing::Random;

    #[test]
    fn a_long_line_can_be_stopped() {
        let mut random = Random::new(34);
        let mut line: Vec<Float> = (0..100).map(|_| Float::with_val(999, random.unit())).collect();
        let (x, control) = (line[0].clone(), Control::new());
        control.cancel();
        assert!(shift(&mut line, &x, 100, &control).is_err());
        assert!(to_chebyshev(&mut line, &x, &control).is_err());
    }

    #[test]
    fn the_dropped_taylor_terms_are_negligible() {
        for (degree, zoom) in [(10, 40), (60, 8), (60, 30), (200, 12)] {
            let ratio = Wide::exp2(-zoom);
            let kept = terms_to_keep(degree as usize + 1, ratio, LEAST_PRECISION) as u32;
            let (half_width, centre) = (ratio.to_rational(), 1u32 - ratio.to_rational());
            let term = |k: u32| {
                half_width.clone().pow(k)
                    * centre.clone().pow(degree - k)
                    * Integer::from(degree).binomial(k)
            };
            let tail: Rational = (kept..=degree).map(term).sum();
            assert!(kept <= degree && tail << LEAST_PRECISION <= 1);
        }
    }
}
