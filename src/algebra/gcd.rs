//! Greatest common divisors and square-free parts in one variable.

use super::modular::{Field, Lifter};
use super::{Univariate, long_step};
use crate::control::{Control, Stoppable};

/// The primitive gcd, by Brown's modular method.
///
/// Modulo a prime that divides neither leading coefficient, the gcd's degree can only rise. So a
/// candidate of that degree which divides both polynomials is the gcd.
pub fn gcd(a: &Univariate, b: &Univariate, control: &Control) -> Stoppable<Univariate> {
    if a.is_zero() || b.is_zero() {
        return Ok((a + b).primitive());
    }
    let leading = a.leading().clone().gcd(b.leading());
    let mut lifter = Lifter::new(a.degree().min(b.degree()) + 1);
    for field in (0..).map(Field::nth) {
        control.check()?;
        if field.residue(a.leading()) == 0 || field.residue(b.leading()) == 0 {
            continue;
        }
        let modular_gcd = move |a: &_, b: &_| field.gcd(field.image(a), field.image(b));
        let image = long_step::run(a.degree() * b.degree(), (a, b), control, modular_gcd)?;
        if image.len() == 1 {
            return Ok(Univariate::constant(1));
        } else if image.len() > lifter.length() {
            continue;
        } else if image.len() < lifter.length() {
            lifter = Lifter::new(image.len());
        }
        let scale = field.residue(&leading);
        let scaled: Vec<u64> = image.iter().map(|&c| field.mul(c, scale)).collect();
        if !lifter.absorb(field, &scaled) {
            let candidate = lifter.polynomial().primitive();
            if a.quotient(&candidate, control)?.is_some()
                && b.quotient(&candidate, control)?.is_some()
            {
                return Ok(candidate);
            }
        }
    }
    unreachable!("only finitely many primes are unlucky")
}

/// `a` over one of its primitive divisors.
pub(super) fn cofactor(
    a: &Univariate,
    divisor: &Univariate,
    control: &Control,
) -> Stoppable<Univariate> {
    if divisor.degree() == 0 {
        return Ok(a.clone());
    }
    let quotient = a.quotient(divisor, control)?;
    Ok(quotient.expect("by Gauss's lemma a primitive divisor divides over the integers"))
}

/// The same roots, each once.
pub fn square_free_part(p: &Univariate, control: &Control) -> Stoppable<Univariate> {
    cofactor(p, &gcd(p, &p.derivative(), control)?, control)
}

/// Coprime square-free factors with their multiplicities, by Yun's method.
pub fn square_free_decomposition(
    p: &Univariate,
    control: &Control,
) -> Stoppable<Vec<(Univariate, usize)>> {
    let zeros = p.coefficients().iter().take_while(|c| c.is_zero()).count();
    let mut factors =
        Vec::from_iter((zeros > 0).then(|| (Univariate::new(vec![0.into(), 1.into()]), zeros)));
    let mut rest = Univariate::new(p.coefficients()[zeros..].to_vec()).primitive();
    let mut slope = rest.derivative();
    for multiplicity in 0.. {
        if rest.degree() == 0 {
            break;
        }
        let factor = gcd(&rest, &slope, control)?;
        rest = cofactor(&rest, &factor, control)?;
        slope = &cofactor(&slope, &factor, control)? - &rest.derivative();
        if multiplicity > 0 && factor.degree() > 0 {
            factors.push((factor, multiplicity));
        }
    }
    Ok(factors)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, repeated};

    #[test]
    fn finds_a_planted_common_factor() {
        let mut random = Random::new(8);
        for round in repeated(0..60) {
            let common = random.univariate(round % 7, 3 + 10 * round as u32);
            let a = random.univariate(1 + round % 9, 90);
            let coprime = &(&a * &random.univariate(2, 9)) + &Univariate::constant(1);
            let found = gcd(&(&a * &common), &(&coprime * &common), &Control::new()).unwrap();
            assert_eq!(found, common.primitive());
        }
    }
}
