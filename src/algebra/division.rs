//! Exact division that can be stopped, and does not pack what is mostly empty.

use std::collections::BTreeMap;

use rug::Integer;

use super::images::may_divide;
use super::{Sparse, Univariate, long_step};
use crate::control::{Control, Stoppable, unstoppable};

/// One division of integers this long takes a fraction of a second.
const PACKED_BITS: usize = 1 << 26;

/// `None` unless the quotient exists and has integer coefficients.
pub fn quotient<const N: usize>(
    p: &Sparse<N>,
    divisor: &Sparse<N>,
    control: &Control,
) -> Stoppable<Option<Sparse<N>>> {
    control.check()?;
    let slot = p.bits().max(divisor.bits()) + 128;
    let packed = p.degrees().iter().fold(slot, |bits, degree| bits.saturating_mul(degree + 1));
    if packed <= PACKED_BITS {
        return long_step::run(packed, (p, divisor), control, Sparse::divided_by);
    }
    term_by_term(p, divisor, control)
}

/// Long division, from the last term down.
fn term_by_term<const N: usize>(
    p: &Sparse<N>,
    divisor: &Sparse<N>,
    control: &Control,
) -> Stoppable<Option<Sparse<N>>> {
    let Some(((top, leading), lower)) = divisor.terms().split_last() else { return Ok(None) };
    // A division that fails can fill every slot before it does.
    if !may_divide(p, divisor) {
        return Ok(None);
    }
    let (degrees, divisor_degrees, most_bits) = (p.degrees(), divisor.degrees(), factor_bits(p));
    let mut rest: BTreeMap<[usize; N], Integer> = p.terms().iter().cloned().collect();
    let mut terms = Vec::new();
    while let Some((powers, c)) = rest.pop_last() {
        if c.is_zero() {
            continue;
        }
        control.check()?;
        let fits =
            |k: usize| powers[k] >= top[k] && powers[k] - top[k] + divisor_degrees[k] <= degrees[k];
        let (c, remainder) = <(Integer, Integer)>::from(c.div_rem_ref(leading));
        if !(0..N).all(fits) || !remainder.is_zero() || c.significant_bits() as usize > most_bits {
            return Ok(None);
        }
        let powers: [usize; N] = std::array::from_fn(|k| powers[k] - top[k]);
        for (more, d) in lower {
            control.check()?;
            *rest.entry(std::array::from_fn(|k| powers[k] + more[k])).or_default() -= &c * d;
        }
        terms.push((powers, c));
    }
    Ok(Some(Sparse::new(terms)))
}

/// Bits that hold any coefficient of a factor. By Mahler's measure it is at most 2^Σdegrees·‖p‖₂.
pub fn factor_bits<const N: usize>(p: &Sparse<N>) -> usize {
    p.bits() + p.degrees().iter().sum::<usize>() + 32
}

impl Univariate {
    /// `None` unless the quotient exists and has integer coefficients.
    pub fn divided_by(&self, divisor: &Self) -> Option<Self> {
        unstoppable(|control| self.quotient(divisor, control))
    }

    /// [`Self::divided_by`], for work that can be stopped.
    pub(super) fn quotient(&self, divisor: &Self, control: &Control) -> Stoppable<Option<Self>> {
        if self.is_zero() {
            return Ok(Some(Self::default()));
        }
        if divisor.is_zero() || divisor.degree() > self.degree() {
            return Ok(None);
        }
        let stored: usize = self.coefficients().iter().map(|c| c.significant_bits() as usize).sum();
        let few_steps = divisor.degree().min(self.degree() - divisor.degree()) < 32;
        // Mignotte: a factor's coefficients are below 2^degree·‖self‖₂.
        let enough = self.bits() + divisor.bits() + 2 * self.degree() + 64;
        let mut words = self.bits().max(divisor.bits()) / 64 + 2;
        loop {
            control.check()?;
            // A long packed division pays only if it is well filled and replaces many steps.
            let packed = 64 * words * self.coefficients().len();
            if packed > PACKED_BITS && (few_steps || packed > 16 * stored) {
                let shape = [self.coefficients().len()];
                let [p, divisor] = [self, divisor].map(|p| Sparse::unfolded(p.clone(), shape));
                return Ok(term_by_term(&p, &divisor, control)?.map(|q| q.folded(shape)));
            }
            let divide = move |a: &Self, b: &Self| a.pack(words).div_rem(b.pack(words));
            let (quotient, remainder) = long_step::run(packed, (self, divisor), control, divide)?;
            if !remainder.is_zero() {
                return Ok(None);
            }
            // If the product fits the slots, equal packed values mean equal polynomials.
            let quotient = Self::unpack(&quotient, words);
            if quotient.product_bits(divisor) <= 64 * words {
                return Ok(Some(quotient));
            }
            if 64 * words > enough {
                return Ok(None);
            }
            words *= 2;
        }
    }
}

impl<const N: usize> Sparse<N> {
    /// `None` unless the quotient exists and has integer coefficients.
    pub fn divided_by(&self, divisor: &Self) -> Option<Self> {
        let shape = self.degrees().map(|degree| degree + 1);
        let fits = |degrees: [usize; N], more: [usize; N]| {
            (0..N).all(|axis| degrees[axis] + more[axis] < shape[axis])
        };
        if !fits(divisor.degrees(), [0; N]) {
            return self.is_zero().then(|| self.clone());
        }
        let quotient =
            Self::unfolded(self.folded(shape).divided_by(&divisor.folded(shape))?, shape);
        // Folding is one-to-one only while no exponent runs over into the next variable's.
        fits(divisor.degrees(), quotient.degrees()).then_some(quotient)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, repeated};

    #[test]
    fn long_division_agrees_with_packed_division() {
        let mut random = Random::new(32);
        for round in repeated(0..100) {
            let (a, b) = (random.sparse(round % 6, 70), random.sparse(round % 4, 3));
            let product = a.times(&b);
            for divisor in [a, b.times(&random.sparse(0, 2)), random.sparse(2, 2)] {
                let found = term_by_term(&product, &divisor, &Control::new()).unwrap();
                assert_eq!(found, product.divided_by(&divisor));
            }
        }
    }

    #[test]
    fn one_long_coefficient_does_not_widen_the_others() {
        let mut coefficients = Random::new(33).univariate(1000, 9).into_coefficients();
        coefficients[0] = Integer::from(1) << (1u32 << 24);
        let p = Univariate::new(coefficients);
        assert_eq!(p.scaled(&3.into()).divided_by(&Univariate::constant(3)), Some(p));
    }
}
