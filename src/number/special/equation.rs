//! Taylor series from a linear differential equation with polynomial coefficients.

use super::Family::{self, *};
use super::Special;
use super::real::Real;
use super::series::Expansion;
use crate::number::Bound;

/// A series whose tail has no bound after this many more terms than were asked for is given up.
const MOST_EXTRA_TERMS: usize = 160;

/// Σ Pᵢ(z)·y⁽ⁱ⁾ = 0, by the coefficients of P₀, P₁ and so on.
pub struct Equation<B>(Vec<Vec<Real<B>>>);

/// One monomial `factor`·(z − centre)ʲ of Pᵢ.
struct Term<B> {
    i: usize,
    j: usize,
    factor: Real<B>,
}

impl<B: Bound> Equation<B> {
    /// At the precision of `like`. `None` if the function satisfies none.
    pub fn of(function: Special, like: &Real<B>) -> Option<Self> {
        let p = |coefficients: &[f64]| Vec::from_iter(coefficients.iter().map(|&c| like.number(c)));
        let (parameter, z) = (like.ratio(function.parameter), p(&[0.0, 1.0]));
        let is_modified = matches!(function.family, Erfi | BesselI | BesselK | Shi | Chi);
        let sign = if is_modified { -1.0 } else { 1.0 };
        Some(Self(match function.family {
            Erf | ErfPlusOne | Erfi => vec![vec![], p(&[0.0, 2.0 * sign]), p(&[1.0])],
            BesselJ | BesselY | BesselI | BesselK => {
                vec![[vec![-parameter.square()], p(&[0.0, sign])].concat(), z, p(&[0.0, 0.0, 1.0])]
            }
            AiryAi | AiryBi => vec![p(&[0.0, -1.0]), vec![], p(&[1.0])],
            UpperGamma => vec![vec![], vec![-parameter + 1.0, like.number(1)], z],
            Ei => vec![vec![], p(&[1.0, -1.0]), z],
            Si | Ci | Shi | Chi => vec![vec![], p(&[0.0, sign]), p(&[2.0]), z],
            FresnelS | FresnelC => {
                vec![vec![], [p(&[0.0; 3]), vec![like.pi().square()]].concat(), p(&[-1.0]), z]
            }
            EllipticK => vec![p(&[-0.25]), p(&[1.0, -2.0]), p(&[0.0, 1.0, -1.0])],
            EllipticE => vec![p(&[0.25]), p(&[1.0, -1.0]), p(&[0.0, 1.0, -1.0])],
            ReciprocalGamma | LogGamma | Zeta => return None,
            InverseErf | InverseErfPlusOne | UpperW | LowerW => return None,
        }))
    }

    /// That of the function whose inverse is `family`: erf, or w·exp(w + 1).
    pub fn undone_by(family: Family, like: &Real<B>) -> Self {
        let rows: [&[i32]; 3] = if matches!(family, UpperW | LowerW) {
            [&[1], &[-2], &[1]]
        } else {
            [&[], &[0, 2], &[1]]
        };
        Self(rows.map(|row| row.iter().map(|&c| like.number(c)).collect()).into())
    }

    /// The monomials around `centre` that may not be zero.
    fn terms_around(&self, centre: &Real<B>) -> Vec<Term<B>> {
        let mut terms = Vec::new();
        for (i, mut shifted) in self.0.iter().cloned().enumerate() {
            for j in 0..shifted.len() {
                for k in (j..shifted.len() - 1).rev() {
                    shifted[k] = &shifted[k] + &shifted[k + 1] * centre;
                }
                terms.push(Term { i, j, factor: shifted[j].clone() });
            }
        }
        terms.retain(|term| !term.factor.is_zero());
        terms
    }

    /// The solution whose Taylor series starts with `first`, with at least `count` more terms.
    ///
    /// Write m⁽ⁱ⁾ for m(m − 1)…(m − i + 1). Let the *top* monomial be the lowest of the highest derivative, r, and let
    /// the *lag* d of another be how far its i − j is below the top's. With each factor scaled by `radius`ᵈ, the
    /// coefficients satisfy Σ factor·(m − d)⁽ⁱ⁾·aₘ₋d = 0. That gives aₘ, from the monomials with no lag.
    ///
    /// Proof of the tail: (m − d)⁽ⁱ⁾/m⁽ʳ⁾ is at most 1/(m − i)⁽ʳ⁻ⁱ⁾, which does not grow with m. Once the other factors,
    /// times that, add up to no more than the top one, no coefficient exceeds the greatest of those that it depends on.
    pub fn solution(
        &self,
        centre: &Real<B>,
        radius: &Real<B>,
        first: &[Real<B>],
        count: usize,
    ) -> Option<Expansion<B>> {
        let (mut terms, r) = (self.terms_around(centre), self.0.len() - 1);
        let top = terms.remove(terms.iter().position(|term| term.i == r)?);
        let mut others = Vec::new();
        for Term { i, j, factor } in terms {
            let lag = (r + j).checked_sub(i + top.j)?;
            others.push((i, lag, factor / &top.factor * radius.to_the(lag)));
        }
        let falling =
            |m: usize, i: usize| (0..i).map(|k| m.saturating_sub(k) as f64).product::<f64>();
        let is_bounded_from = |m: usize| {
            let shares = others.iter().map(|(i, _, factor)| factor.abs() / falling(m - i, r - i));
            shares.fold(radius.number(0), |sum, share| sum + share).0.high <= 1.0
        };
        let least = (first.len() + count).max(r);
        is_bounded_from(least + MOST_EXTRA_TERMS).then_some(())?;
        let length = (least..).find(|&m| is_bounded_from(m))?;

        let mut a = Vec::from_iter(first.iter().enumerate().map(|(k, a)| a * radius.to_the(k)));
        for m in a.len()..length {
            let (mut own, mut earlier) = (radius.number(falling(m, r)), radius.number(0));
            for (i, lag, factor) in others.iter().filter(|other| other.1 <= m) {
                let weight = factor * falling(m - lag, *i);
                if *lag == 0 {
                    own = own + weight;
                } else {
                    earlier = earlier + weight * &a[m - lag];
                }
            }
            a.push(-earlier / own);
        }
        let memory = others.iter().map(|other| other.1).max()?;
        let later = a.iter().rev().take(memory).map(Real::abs).reduce(Real::hull)?;
        Some(Expansion { coefficients: a, later })
    }
}
