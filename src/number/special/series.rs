//! Taylor series on a complex disc, with a bound on the terms that are left out.

use super::real::{Big, Real};
use crate::number::{Bound, Interval};

/// Where a series is wanted, and how long.
pub struct Disc<B> {
    /// A point, as is `radius`. That has the precision of the work.
    pub centre: Big,
    pub radius: Real<B>,
    /// At least 3.
    pub terms: usize,
}

impl<B: Bound> Disc<B> {
    /// At the precision of the work.
    pub fn lowered(&self, value: &Big) -> Real<B> {
        value.converted(self.radius.precision())
    }
}

/// A series in u = (z − centre)/radius. It proves that the function is analytic for |u| < 1.
pub struct Expansion<B> {
    pub coefficients: Vec<Real<B>>,
    /// Its greatest magnitude bounds every later coefficient.
    pub later: Real<B>,
}

impl<B: Bound> Expansion<B> {
    /// A polynomial that holds the derivative by u of this order, for |u| ≤ `reach` < 1. Its last coefficient stands
    /// for the tail, and off the real axis for a complex number of that size. `order` is below the number of terms.
    ///
    /// Proof: with n terms and d = `order`, C(n + j, d) ≤ C(n, d)·C(j + d, d). So the tail's derivative is at most
    /// `later`·n!/(n − d)!·|u|ⁿ⁻ᵈ/(1 − |u|)ᵈ⁺¹.
    pub fn derivative(&self, order: usize, reach: f64) -> Vec<Real<B>> {
        let tail = self.later.either_way() / (-self.later.number(reach) + 1.0).to_the(order + 1);
        let all = self.coefficients.iter().cloned().chain([tail]).enumerate().skip(order);
        all.map(|(k, term)| (0..order).fold(term, |term, i| term * (k - i) as f64)).collect()
    }
}

pub fn horner<B: Bound>(polynomial: &[Real<B>], u: &Real<B>) -> Real<B> {
    polynomial.iter().rev().fold(u.number(0), |sum, coefficient| sum * u + coefficient)
}

/// At least the magnitude of the polynomial at any complex u with |u| ≤ `reach`.
pub fn size_upper(polynomial: &[Real<f64>], reach: f64) -> f64 {
    let sizes = Vec::from_iter(polynomial.iter().map(Real::abs));
    horner(&sizes, &Real(Interval::point(reach))).0.high
}

/// Multiplies a series by `constant` + `slope`·u, and keeps its length.
pub fn multiply_by_linear<B: Bound>(series: &mut [Real<B>], constant: &Real<B>, slope: &Real<B>) {
    for k in (0..series.len()).rev() {
        let own = &series[k] * constant;
        series[k] = if k == 0 { own } else { own + &series[k - 1] * slope };
    }
}
