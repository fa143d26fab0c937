//! The Taylor series of ζ, by Euler and Maclaurin's sum.
//!
//! ```text
//! ζ(s) = Σ_{n<N} n⁻ˢ + N⁻ˢ·(N/(s − 1) + 1/2 + Σ_{j≤M} B₂ⱼ/(2j)!·(s)₂ⱼ₋₁/N²ʲ⁻¹) + R
//! ```
//!
//! R is the integral from N of the periodic B₂ₘ(t)/(2M)!·(s)₂ₘ·t⁻ˢ⁻²ᴹ (DLMF 25.2.10), and |B₂ₘ(t)| ≤ |B₂ₘ|. So if
//! σ + 2M > 1, where σ is the real part of s, then |R| ≤ |B₂ₘ/(2M)!·(s)₂ₘ|·N¹⁻σ⁻²ᴹ/(σ + 2M − 1).

use rug::Float;

use super::gamma::{MOST_BERNOULLI, bernoulli_over_factorial};
use super::real::Real;
use super::series::{Disc, Expansion, multiply_by_linear};
use crate::number::Bound;

pub fn expansion<B: Bound>(disc: &Disc<B>) -> Option<Expansion<B>> {
    let (precision, depth) = (disc.radius.precision(), -disc.centre.0.low.to_f64());
    if depth <= 0.0 {
        return by_summation(disc, precision);
    }
    // To the left of zero the terms cancel.
    let raised = precision + 16 + (depth < 200.0).then_some(8.0 * depth)? as u32;
    let (centre, radius) = (disc.centre.clone(), disc.radius.converted::<Float>(raised));
    let series = by_summation(&Disc { centre, radius, terms: disc.terms }, precision)?;
    let coefficients = series.coefficients.iter().map(|term| disc.lowered(term)).collect();
    Some(Expansion { coefficients, later: disc.lowered(&series.later) })
}

fn bernoulli<B: Bound>(j: usize, like: &Real<B>) -> Option<Real<B>> {
    Some(Real(B::enclose(bernoulli_over_factorial(j)?, like.precision())))
}

/// Aims at `bits` bits. By Cauchy's estimate, R adds at most its bound to each coefficient.
fn by_summation<B: Bound>(disc: &Disc<B>, bits: u32) -> Option<Expansion<B>> {
    let (s, radius) = (disc.lowered(&disc.centre), &disc.radius);
    let off_pole = &s - 1.0;
    (radius * 1.25).is_at_most(&off_pole.abs()).then_some(())?;
    // The fewest corrections for which R has a bound on the disc.
    let fewest = ((radius - &s).0.high.to_double(rug::float::Round::Up) / 2.0 + 2.0).max(1.0);
    let fewest = (fewest < MOST_BERNOULLI as f64).then_some(fewest as usize)?;
    let corrections = (fewest + bits as usize / 6).min(MOST_BERNOULLI);
    let last = s.number((bits.min(1500) / 5) as f64 + fewest as f64);

    let mut bracket = Vec::with_capacity(disc.terms);
    let (mut pole, ratio) = (&last / &off_pole, -(radius / &off_pole));
    for _ in 0..disc.terms {
        bracket.push(pole.clone());
        pole = pole * &ratio;
    }
    bracket[0] = &bracket[0] + 0.5;
    let mut rising = vec![s.number(0); disc.terms];
    rising[0] = s.number(1);
    for k in 0..2 * corrections - 1 {
        multiply_by_linear(&mut rising, &((&s + k as f64) / &last), &(radius / &last));
        if k % 2 == 0 {
            let number = bernoulli(k / 2 + 1, &s)?;
            bracket.iter_mut().zip(&rising).for_each(|(sum, term)| *sum = &*sum + term * &number);
        }
    }

    let error = remainder(&s, radius, &last, corrections)?.either_way();
    let of_last = inverse_power(&last, &s, disc);
    let product =
        |m: usize| (0..=m).fold(error.clone(), |sum, k| sum + &of_last[k] * &bracket[m - k]);
    let mut coefficients = Vec::from_iter((0..disc.terms).map(product));
    for n in (2..last.size_upper() as u32).rev() {
        let power = inverse_power(&s.number(n), &s, disc);
        coefficients.iter_mut().zip(power).for_each(|(sum, term)| *sum = &*sum + term);
    }
    coefficients[0] = &coefficients[0] + 1.0;
    Some(Expansion { coefficients, later: size_on_disc(&s, radius, fewest)? })
}

/// The series of n⁻ˢ.
fn inverse_power<B: Bound>(n: &Real<B>, s: &Real<B>, disc: &Disc<B>) -> Vec<Real<B>> {
    let logarithm = -n.ln();
    let (mut series, rate) = (vec![(&logarithm * s).exp()], logarithm * &disc.radius);
    for k in 1..disc.terms {
        series.push(&series[k - 1] * &rate / k as f64);
    }
    series
}

/// Bounds |(z)ₖ| on the disc around `s`.
fn rising_size<B: Bound>(s: &Real<B>, radius: &Real<B>, k: usize) -> Real<B> {
    (0..k).fold(s.number(1), |product, i| product * ((s + i as f64).abs() + radius))
}

/// Bounds |R| on the disc around `s`.
fn remainder<B: Bound>(s: &Real<B>, radius: &Real<B>, last: &Real<B>, m: usize) -> Option<Real<B>> {
    let decay = Some(s - radius + (2 * m - 1) as f64).filter(|decay| decay.0.low > 0.0)?;
    Some(bernoulli(m, s)?.abs() * rising_size(s, radius, 2 * m) * last.power(&-&decay) / decay)
}

/// Bounds |ζ| on the disc, and so each coefficient, by the sum with N = 1.
fn size_on_disc<B: Bound>(s: &Real<B>, radius: &Real<B>, m: usize) -> Option<Real<B>> {
    let one = s.number(1);
    let mut size = &one / ((s - 1.0).abs() - radius) + 0.5 + remainder(s, radius, &one, m)?;
    for j in 1..=m {
        size = size + bernoulli(j, s)?.abs() * rising_size(s, radius, 2 * j - 1);
    }
    Some(size)
}
