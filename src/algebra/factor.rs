//! Greatest common divisors and square-free factors in several variables.

use super::Sparse;
use super::brown::likely_gcd;
use super::division::{factor_bits, quotient};
use super::images::{coprime_modulo_a_prime, square_free_modulo_a_prime};
use super::modular::{Field, Lifter, PRIME_BITS};
use crate::control::{Control, Stoppable};

/// The gcd over the integers, content included, with a positive last term.
///
/// Candidates are lifted from gcds modulo primes (Brown). The proof does not rest on those: a
/// common divisor that leaves coprime cofactors is the gcd.
pub fn common_divisor<const N: usize>(
    a: &Sparse<N>,
    b: &Sparse<N>,
    control: &Control,
) -> Stoppable<Sparse<N>> {
    let ((content_a, a), (content_b, b)) = (a.clone().split_content(), b.clone().split_content());
    let content = Sparse::new(vec![([0; N], content_a.gcd(&content_b))]);
    if a.is_zero() || b.is_zero() {
        return Ok(if a.is_zero() { b } else { a }.times(&content));
    }
    if coprime_modulo_a_prime(&a, &b, Field::nth(0)) {
        return Ok(content);
    }
    // A multiple of the gcd's last coefficient. Scaled by it, the images are of one polynomial.
    let [last_a, last_b] = [&a, &b].map(|p| &p.terms()[p.terms().len() - 1].1);
    let leading = last_a.clone().gcd(last_b);
    let bits = factor_bits(&a).min(factor_bits(&b)) + leading.significant_bits() as usize;
    let (mut support, mut lifter, mut primes) = (Vec::new(), Lifter::new(0), 0);
    for field in (0..).map(Field::nth) {
        control.check()?;
        let Some(image) = likely_gcd([&a, &b], field, control)? else { continue };
        let (powers, residues): (Vec<_>, Vec<_>) = image.into_iter().unzip();
        // Other terms, or no end where one was due, mean that some image was unlucky. Few are.
        if powers != support || primes > bits / PRIME_BITS + 2 {
            support = powers;
            (lifter, primes) = (Lifter::new(support.len()), 0);
        }
        primes += 1;
        let scale = field.residue(&leading);
        let scaled: Vec<u64> = residues.iter().map(|&c| field.mul(c, scale)).collect();
        if lifter.absorb(field, &scaled) {
            continue;
        }
        let terms = support.iter().copied().zip(lifter.polynomial().into_coefficients());
        let (_, candidate) = Sparse::new(terms.collect()).split_content();
        if let Some(a) = quotient(&a, &candidate, control)?
            && let Some(b) = quotient(&b, &candidate, control)?
            && coprime_modulo_a_prime(&a, &b, field)
        {
            return Ok(candidate.times(&content));
        }
    }
    unreachable!("the primes do not run out")
}

/// Coprime square-free factors of a non-zero polynomial, with their multiplicities. Their product is it,
/// up to a constant.
pub fn square_free_factors<const N: usize>(
    mut rest: Sparse<N>,
    control: &Control,
) -> Stoppable<Vec<(Sparse<N>, usize)>> {
    let mut factors = Vec::new();
    for axis in 0..N {
        if let Some(order @ 1..) = rest.terms().iter().map(|term| term.0[axis]).min() {
            let mut terms = rest.into_terms();
            terms.iter_mut().for_each(|term| term.0[axis] -= order);
            rest = Sparse::new(terms);
            let variable = std::array::from_fn(|k| usize::from(k == axis));
            factors.push((Sparse::new(vec![(variable, 1.into())]), order));
        }
    }
    if square_free_modulo_a_prime(&rest) {
        factors.extend((!rest.is_constant()).then_some((rest, 1)));
        return Ok(factors);
    }
    // Musser's method: `repeated` has each factor once less than `rest`, and `distinct` has it once.
    let mut repeated = rest.clone();
    for axis in 0..N {
        repeated = common_divisor(&repeated, &rest.derivative(axis), control)?;
    }
    let mut distinct = cofactor(&rest, &repeated, control)?;
    for multiplicity in 1.. {
        control.check()?;
        if distinct.is_constant() {
            break;
        } else if let Some(quotient) = quotient(&repeated, &distinct, control)? {
            repeated = quotient;
            continue;
        }
        let remaining = common_divisor(&distinct, &repeated, control)?;
        let factor = cofactor(&distinct, &remaining, control)?;
        factors.extend((!factor.is_constant()).then_some((factor, multiplicity)));
        (repeated, distinct) = (cofactor(&repeated, &remaining, control)?, remaining);
    }
    Ok(factors)
}

/// The same zeros as the non-zero `p`, with no repeated factor.
pub fn reduced<const N: usize>(p: &Sparse<N>, control: &Control) -> Stoppable<Sparse<N>> {
    Sparse::product(
        square_free_factors(p.clone(), control)?.iter().map(|factor| &factor.0),
        control,
    )
}

/// `p` over one of its divisors.
pub fn cofactor<const N: usize>(
    p: &Sparse<N>,
    divisor: &Sparse<N>,
    control: &Control,
) -> Stoppable<Sparse<N>> {
    Ok(quotient(p, divisor, control)?.expect("a gcd divides its arguments"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, polynomial, repeated};

    #[test]
    fn finds_planted_common_factors() {
        let mut random = Random::new(17);
        for round in repeated(0..40) {
            let common = random.sparse(round % 5, 4 + 5 * round as u32).split_content().1;
            let (a, b) = (random.sparse(1 + round % 4, 40), random.sparse(3, 40));
            let found =
                common_divisor(&a.times(&common), &b.times(&common), &Control::new()).unwrap();
            assert_eq!(found.split_content().1, common);
        }
    }

    #[test]
    fn finds_common_factors_in_any_subset_of_three_variables() {
        let mut random = Random::new(18);
        let mut factor = |subset: usize| {
            let term = |_| {
                let powers = std::array::from_fn(|k| (subset >> k & 1) * random.below(4));
                (powers, random.integer(70))
            };
            Sparse::<3>::new((0..4).map(term).chain([([0; 3], 1.into())]).collect())
        };
        for round in repeated(0..128) {
            let common = factor(round % 8).times(&factor(round / 8)).split_content().1;
            let (a, b) = (factor(round / 3).times(&common), factor(7).times(&common));
            let found = common_divisor(&a, &b, &Control::new()).unwrap();
            assert_eq!(found.split_content().1, common);
        }
    }

    #[test]
    fn survives_unlucky_primes() {
        // The product of the first two primes.
        let n = "(2^62 - 57)(2^62 - 87)";
        for common in ["x + y".into(), format!("{n} x + y"), format!("x + {n} y + 1")] {
            let [a, b] = ["x - y".into(), format!("x - y + {n}")]
                .map(|rest| polynomial(&format!("({common})({rest})")).to_sparse());
            let found = common_divisor(&a, &b, &Control::new()).unwrap();
            assert_eq!(found, polynomial(&common).to_sparse());
        }
    }

    #[test]
    fn high_degrees_with_long_coefficients_stay_small() {
        let factors =
            ["x^1022 + y^1022 + 1e39000", "x + y"].map(|text| polynomial(text).to_sparse());
        let p = factors[0].times(&factors[1]).times(&factors[1]);
        let found = square_free_factors(p, &Control::new()).unwrap();
        assert_eq!(found, Vec::from_iter(factors.into_iter().zip(1..)));
    }

    #[test]
    fn separates_factors_by_multiplicity() {
        let p = polynomial("6 x^3 (y^2 - 2)^2 (x^2 - 3)^4 (x y - 1)^4 (x + y + 5)").to_sparse();
        let found = square_free_factors(p, &Control::new()).unwrap();
        let found: Vec<_> = found.into_iter().map(|(f, m)| (f.split_content().1, m)).collect();
        let expected = [("x", 3), ("x + y + 5", 1), ("y^2 - 2", 2), ("(x^2 - 3)(x y - 1)", 4)];
        assert_eq!(found, expected.map(|(text, m)| (polynomial(text).to_sparse(), m)));
    }
}
