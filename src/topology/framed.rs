//! The tracer's range test: is a straight segment free of the curve?

use rug::Rational;

use crate::algebra::{Bivariate, Univariate, has_root_between};
use crate::control::{Control, Stoppable};
use crate::number::{UNIT, Wide, exp2, midpoint, upper};

/// The curve in coordinates in which the window is [−1, 1]². So deep zoom costs one exact change of
/// variables, and no extra precision afterwards.
pub struct Framed {
    pub exact: Bivariate,
    /// `[j][i]` multiplies xⁱyʲ. Scaled below 1, and each within 2·`UNIT` of its size.
    rounded: Vec<Vec<f64>>,
    degree: usize,
}

impl Framed {
    pub fn new(
        f: &Bivariate,
        centre: &[Rational; 2],
        corner: &[Rational; 2],
        control: &Control,
    ) -> Stoppable<Self> {
        let along_x = f.with_x_mapped(&centre[0], &corner[0], control)?;
        let exact =
            along_x.transposed().with_x_mapped(&centre[1], &corner[1], control)?.transposed();
        let scale = exact.bits() as i64;
        let round = |row: &Univariate| {
            row.coefficients().iter().map(|c| Wide::from_integer(c).scaled(scale)).collect()
        };
        Ok(Self {
            rounded: exact.coefficients().iter().map(round).collect(),
            degree: exact.total_degree(),
            exact,
        })
    }

    /// Moves `y` towards the curve by Newton's method. This only guides: the rails decide.
    pub fn corrected(&self, x: f64, mut y: f64) -> f64 {
        let fiber: Vec<f64> =
            self.rounded.iter().map(|row| row.iter().rfold(0.0, |sum, c| sum * x + c)).collect();
        // Enough for a bundle of branches, where it converges only linearly.
        for _ in 0..24 {
            let (value, slope) = fiber
                .iter()
                .rfold((0.0, 0.0), |(value, slope), c| (value * y + c, slope * y + value));
            y -= if slope == 0.0 { 0.0 } else { value / slope };
        }
        y
    }

    /// `true` is a proof that the curve misses the closed segment. A short enough segment that it
    /// misses gets `true`. Exact arithmetic is used only where rounding is what stands in the way.
    pub fn is_clear(
        &self,
        from: &[Rational; 2],
        to: &[Rational; 2],
        control: &Control,
    ) -> Stoppable<bool> {
        if let Some(clear) = self.is_clear_in_doubles(from, to) {
            return Ok(clear);
        }
        let on_line = self.exact.on_line(from, to, control)?;
        Ok(!on_line.is_zero() && !has_root_between(&on_line, [0, 1].map(Rational::from), control)?)
    }

    /// Expands f along the segment as q(t) on [−1, 1]: an affine form with all its higher terms. Even
    /// powers lie in [0, 1]. Failing that, a derivative that keeps its sign makes the ends decide.
    ///
    /// Error: a term of degree d meets d factors m + h·t, each with 3 units from rounding m and h and
    /// 3 from its product and sums. The tests add at most d + 1 roundings, and the stored coefficient
    /// 2. So (8d + 8)·`UNIT` of f's majorant covers everything.
    fn is_clear_in_doubles(&self, from: &[Rational; 2], to: &[Rational; 2]) -> Option<bool> {
        let forms = [0, 1].map(|k| {
            [midpoint(&from[k], &to[k]), Rational::from(&to[k] - &from[k]) / 2u32]
                .map(|part| Wide::from_rational(&part).scaled(0))
        });
        let reach = forms.map(|[middle, half]| middle.abs() + half.abs());
        // Beyond this, powers of the reach could magnify what underflow lost past `upper`'s allowance.
        if reach[0].max(reach[1]).powi(self.degree as i32) > exp2(60) {
            return None;
        }
        let times = |q: &mut Vec<f64>, [middle, half]: [f64; 2]| {
            q.push(0.0);
            (1..q.len()).rev().for_each(|k| q[k] = q[k] * middle + q[k - 1] * half);
            q[0] *= middle;
        };
        let (mut q, mut majorant) = (Vec::new(), 0.0);
        for row in self.rounded.iter().rev() {
            let mut along = Vec::with_capacity(row.len());
            for c in row.iter().rev() {
                times(&mut along, forms[0]);
                along[0] += c;
            }
            times(&mut q, forms[1]);
            q.resize(q.len().max(along.len()), 0.0);
            q.iter_mut().zip(along).for_each(|(sum, term)| *sum += term);
            majorant =
                majorant * reach[1] + row.iter().rfold(0.0, |sum, c| sum * reach[0] + c.abs());
        }
        let error = upper((8 * self.degree + 8) as f64 * UNIT * majorant);
        let sign = q[0].signum();
        let worst = |(k, c): (usize, &f64)| if k % 2 == 0 { (-sign * c).max(0.0) } else { c.abs() };
        let by_range =
            q[0].abs() > upper(q.iter().enumerate().skip(1).map(worst).sum::<f64>() + error);
        let bend: f64 = q.iter().enumerate().skip(2).map(|(k, c)| k as f64 * c.abs()).sum();
        let monotone = q.get(1).is_some_and(|slope| slope.abs() > upper(bend));
        let by_ends = monotone
            && [-1.0, 1.0].iter().all(|t| sign * q.iter().rfold(0.0, |sum, c| sum * t + c) > error);
        let norm: f64 = q.iter().map(|c| c.abs()).sum();
        (by_range || by_ends || norm > 1024.0 * error).then_some(by_range || by_ends)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, repeated};

    #[test]
    fn a_segment_that_touches_the_curve_is_never_clear() {
        let (mut random, control) = (Random::new(22), Control::new());
        for round in repeated(0..400) {
            let point = [(); 2].map(|()| Rational::from((random.between(-999, 999), 1000)));
            let g = random.bivariate(1 + round % 12, 20);
            let (above, below) = g.value(&point[0], &point[1]).into_numer_denom();
            let mut terms: Vec<_> =
                g.to_sparse().into_terms().into_iter().map(|(i, c)| (i, c * &below)).collect();
            terms.push(([0, 0], -above));
            let f = Bivariate::from(&crate::algebra::Sparse::new(terms));
            let framed =
                Framed::new(&f, &[0.into(), 0.into()], &[1.into(), 1.into()], &control).unwrap();
            let step = point.clone().map(|_| random.rational(8) >> (6 + round as u32 % 70));
            let along = |t: i32| [0, 1].map(|k| step[k].clone() * t + &point[k]);
            assert!(!framed.is_clear(&along(round as i32 % 2), &along(-1), &control).unwrap());
        }
    }
}
