//! Exact division that can be stopped, and does not pack what is mostly empty.

use std::collections::BTreeMap;

use rug::Integer;

use super::images::may_divide;
use super::{Sparse, long_step};
use crate::control::{Control, Stoppable};

/// One division of integers this long takes a fraction of a second.
pub const PACKED_BITS: usize = 1 << 26;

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
pub fn term_by_term<const N: usize>(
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Univariate;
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
