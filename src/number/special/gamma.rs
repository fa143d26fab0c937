//! The Taylor series of ln|Γ| and 1/Γ.

use std::sync::OnceLock;

use rug::{Float, Integer, Rational};

use super::real::{Big, Real};
use super::series::{Disc, Expansion, multiply_by_linear};
use super::{Family, Special};
use crate::number::{Bound, Constant};

pub const MOST_BERNOULLI: usize = 128;

/// 1/Γ is not expanded further to the left, since each unit takes a step.
const MOST_SHIFT: f64 = 2000.0;

/// B₂ⱼ/(2j)!, for j ≤ 128. These are the coefficients of (t/2)·coth(t/2). Multiplied by sinh(t/2)/(t/2), that is
/// cosh(t/2), which gives each from those before it.
pub fn bernoulli_over_factorial(j: usize) -> Option<&'static Constant> {
    static KNOWN: [OnceLock<Constant>; MOST_BERNOULLI + 1] = [const { OnceLock::new() }; _];
    let divisor =
        |n: usize, j: usize| Integer::from(Integer::factorial(n as u32)) << (2 * j as u32);
    Some(KNOWN.get(j)?.get_or_init(|| {
        let earlier = (0..j).filter_map(|i| {
            Some(bernoulli_over_factorial(i)?.exact().clone() / divisor(2 * (j - i) + 1, j - i))
        });
        Constant::new(Rational::from((1, divisor(2 * j, j))) - earlier.sum::<Rational>())
    }))
}

/// Σ (`radius`/(a + n))ᵏ over n ≥ 0, for a > 0 and each k in 2..`terms`.
///
/// The first terms are added, and the rest is Euler and Maclaurin's sum. Every derivative of the summand keeps its
/// sign, so that errs by at most its first omitted term (DLMF 2.10(i)).
fn power_sums<B: Bound>(a: &Real<B>, radius: &Real<B>, terms: usize) -> Option<Vec<Real<B>>> {
    let precision = radius.precision();
    let (mut sums, mut a) = (vec![a.number(0); terms - 2], a.clone());
    while a.0.low < f64::from(precision.min(1500) / 3) {
        let ratio = radius / &a;
        let mut power = ratio.clone();
        for sum in &mut sums {
            power = power * &ratio;
            *sum = &*sum + &power;
        }
        a = a + 1.0;
    }
    let count = (precision as usize / 6).min(MOST_BERNOULLI);
    let numbers =
        (1..=count).map(|j| Some(Real(B::enclose(bernoulli_over_factorial(j)?, precision))));
    let numbers = numbers.collect::<Option<Vec<_>>>()?;
    let (ratio, shrink) = (radius / &a, (a.number(1) / &a).square());
    let mut scale = radius.clone();
    for (k, sum) in (2..).map(f64::from).zip(&mut sums) {
        let mut rest = a.number(1) / (k - 1.0) + a.number(0.5) / &a;
        let mut rising = &shrink * k;
        for (j, number) in numbers.iter().enumerate() {
            let term = &rising * number;
            rest = rest + if j + 1 == count { term.either_way() } else { term };
            let next = k + 2.0 * j as f64 + 1.0;
            rising = rising * (next * (next + 1.0)) * &shrink;
        }
        scale = scale * &ratio;
        *sum = &*sum + rest * &scale;
    }
    Some(sums)
}

/// From k = 2 on, the kth coefficient is Σ (−`radius`/(centre + n))ᵏ/k over n ≥ 0.
///
/// Proof of the tail: if no pole is within twice the radius, each of those ratios is at most 1/2. So the kth
/// coefficient is at most 2²⁻ᵏ times the second.
pub fn logarithm<B: Bound>(disc: &Disc<B>) -> Option<Expansion<B>> {
    let (centre, radius) = (&disc.centre, &disc.radius);
    let sums_from = |a: &Big| {
        let a = disc.lowered(a);
        (radius * 2.0).is_at_most(&a).then(|| power_sums(&a, radius, disc.terms))?
    };
    let sums = if centre.0.low > 0 {
        sums_from(centre)?
    } else {
        // The sum over all whole n, less that over the negative ones.
        let fraction = centre - Real::point(centre.0.low.clone().floor());
        let (right, left) = (sums_from(&fraction)?, sums_from(&(-fraction + 1.0))?);
        let beyond = sums_from(&(-centre + 1.0))?;
        (0..right.len()).map(|k| &right[k] + (&left[k] - &beyond[k]).flipped(k)).collect()
    };
    let first = Special::new(Family::LogGamma).first_terms(centre, radius.precision())?;
    let mut coefficients = vec![disc.lowered(&first[0]), disc.lowered(&first[1]) * radius];
    coefficients.extend((2..).zip(sums).map(|(k, sum)| sum.flipped(k) / k as f64));
    let later = &coefficients[2] * radius.number(0.5).to_the(disc.terms - 2);
    Some(Expansion { coefficients, later })
}

/// 1/Γ(z) is z(z + 1)…(z + m − 1)·exp(−ln Γ(z + m)), for an m that takes the disc away from the poles.
///
/// Proof of the tail: on the disc, ln Γ is within |a₁| + 2|a₂| of its value at the centre, by the bound above. That
/// bounds the whole product, and so by Cauchy's estimate each coefficient.
pub fn reciprocal<B: Bound>(disc: &Disc<B>) -> Option<Expansion<B>> {
    let radius = &disc.radius;
    let shift = (4.0 * radius.size_upper() + 1.0 - disc.centre.0.low.to_f64()).ceil().max(0.0);
    (shift <= MOST_SHIFT).then_some(())?;
    // With room for the sum to be exact.
    let centre = disc.centre.converted::<Float>(disc.centre.precision() + 32);
    let shifted = Some(&centre + shift).filter(Real::is_point)?;
    let log = logarithm(&Disc { centre: shifted.clone(), radius: radius.clone(), ..*disc })?;
    let log = log.coefficients;

    // The exponential e of a series l satisfies e′ = l′·e.
    let mut series = vec![radius.number(1)];
    for m in 1..disc.terms {
        let products = (1..=m).map(|k| &log[k] * &series[m - k] * k as f64);
        series.push(-products.fold(radius.number(0), |sum, product| sum + product) / m as f64);
    }
    let mut later = (log[1].abs() + log[2].abs() * 2.0).exp();
    for step in 0..shift as u32 {
        let constant = disc.lowered(&(&centre + f64::from(step)));
        multiply_by_linear(&mut series, &constant, radius);
        later = later * (constant.abs() + radius);
    }
    let first = Special::new(Family::ReciprocalGamma).first_terms(&shifted, radius.precision())?;
    let value = disc.lowered(&first[0]);
    let coefficients = series.iter().map(|term| term * &value).collect();
    Some(Expansion { coefficients, later: later * value })
}
