//! Bernstein coefficients on a very narrow interval, from a few Taylor terms in ball arithmetic.
//!
//! On an interval of width 2⁻ᵏ the exact coefficients have degree × k bits, nearly all irrelevant.

use rug::Rational;

use super::ball_polynomial::BallPolynomial;
use super::long_step::Meter;
use super::{CoefficientBounds, Patch, Univariate};
use crate::control::{Control, Stoppable};
use crate::number::{Ball, UNIT, Wide, upper};

/// `None` when the exact coefficients would cost no more.
pub fn narrow_patch(
    p: &Univariate,
    low: &Rational,
    high: &Rational,
    control: &Control,
) -> Stoppable<Option<Patch>> {
    let width = Rational::from(high - low);
    let length = width.denom().significant_bits();
    let mut precision = 2 * length + 128;
    while length > 32 && 2 * (precision as usize) < p.degree() * length as usize {
        control.check()?;
        let Some((terms, tail)) = taylor_terms(p, low, &width, precision, control)? else { break };
        let noise = terms.0.iter().fold(Wide::ZERO, |sum, term| sum + term.radius());
        if noise < terms.scale() * NEGLIGIBLE {
            return Ok(Some(bernstein(&terms, tail, p.degree())));
        }
        precision *= 2;
    }
    Ok(None)
}

const NEGLIGIBLE: Wide = Wide::exp2(-60);

/// The first terms of p(low + width·t), and a negligible bound on the sum of the magnitudes of the
/// rest. `None` if that takes over half of the terms.
///
/// Proof of the bound: with R = |low| + width, the terms of (low + width·t)ⁱ from tᵏ on sum to at
/// most C(i, k)·(width/R)ᵏ·Rⁱ, by Lagrange's remainder.
fn taylor_terms(
    p: &Univariate,
    low: &Rational,
    width: &Rational,
    precision: u32,
    control: &Control,
) -> Stoppable<Option<(BallPolynomial, Wide)>> {
    let degree = p.degree();
    let reach = (Wide::from_rational(low).abs() + Wide::from_rational(width)).upper();
    let ratio = Wide::from_rational(width) / reach;
    let mut tail = p
        .coefficients()
        .iter()
        .rfold(Wide::ZERO, |sum, c| sum * reach + Wide::from_integer(c).abs());
    let [start, step] = [low, width].map(|value| Ball::from_rational(value, precision));
    let mut work: Vec<Ball> =
        p.coefficients().iter().map(|c| Ball::from_integer(c, precision)).collect();
    let (mut terms, mut power) =
        (BallPolynomial(Vec::new()), Ball::from_integer(&1.into(), precision));
    let mut meter = Meter::new(control);
    for k in 0..degree / 2 {
        for i in (k..degree).rev() {
            meter.charge(precision as usize)?;
            work[i] = &work[i] + &(&work[i + 1] * &start);
        }
        terms.0.push(&work[k] * &power);
        power = &power * &step;
        tail = tail * ratio * Wide::from((degree - k) as f64 / (k + 1) as f64);
        if tail < terms.scale() * NEGLIGIBLE {
            return Ok(Some((terms, tail.upper())));
        }
    }
    Ok(None)
}

/// Coefficient j is Σ C(j, i)/C(n, i)·termᵢ. The weights fall with i, so the first one that is left
/// out serves the whole tail. With m terms, each is rounded at most 3m + 1 times.
fn bernstein(terms: &BallPolynomial, tail: Wide, degree: usize) -> Patch {
    let exponent = terms.scale().exponent();
    let roundings = (3 * terms.0.len() + 1) as f64 * UNIT;
    let rounded = |term: &Ball| {
        (Wide::from_float(term.centre()).scaled(exponent), term.radius().scaled(exponent))
    };
    let terms: Vec<(f64, f64)> = terms.0.iter().map(rounded).collect();
    let coefficient = |j: usize| {
        let (mut weight, mut sum, mut error) = (1.0, 0.0, 0.0);
        for (i, (value, radius)) in terms.iter().enumerate() {
            sum += weight * value;
            error += weight * (radius + roundings * value.abs());
            weight *= j.saturating_sub(i) as f64 / (degree - i) as f64;
        }
        CoefficientBounds::around(sum, upper(error + weight * tail.scaled(exponent)))
    };
    Patch::new([degree + 1, 1], (0..=degree).map(coefficient).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, exact, repeated};

    #[test]
    fn encloses_the_exact_coefficients_tightly() {
        let mut random = Random::new(19);
        let control = Control::new();
        for round in repeated(0..30) {
            let root = random.rational(6).abs() + 1u32;
            let linear =
                Univariate::new(vec![-Rational::numer(&root).clone(), root.denom().clone()]);
            let p = (0..round % 5).fold(random.univariate(40, 30), |p, _| &p * &linear);
            let width = Rational::from(1) >> (40 + 9 * round as u32);
            let (low, high) = (root.clone() - width.clone() / 3, root + width);
            let found = narrow_patch(&p, &low, &high, &control).unwrap().unwrap();
            let scaled = crate::algebra::bernstein::scaled_coefficients(
                &p,
                p.degree(),
                &low,
                &high,
                &control,
            );
            let (mut least, mut most) = (Rational::new(), Rational::from(1) << 9999u32);
            for (k, (c, found)) in scaled.unwrap().into_iter().zip(found.coefficients()).enumerate()
            {
                let truth = Rational::from((c, rug::Integer::from(p.degree()).binomial(k as u32)));
                assert!(found.upper - found.lower < 1e-12);
                if truth != 0 {
                    let mut ends = [found.lower, found.upper].map(|end| exact(end) / &truth);
                    ends.sort();
                    (least, most) = (least.max(ends[0].clone()), most.min(ends[1].clone()));
                }
            }
            assert!(least > 0 && least <= most);
        }
    }
}
