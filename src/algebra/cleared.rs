//! Exact values at a fraction, in memory proportional to the result.

use std::collections::btree_map::{BTreeMap, Entry};

use rug::{Integer, Rational};

use super::long_step::{multiply, power};
use crate::control::{Control, Stoppable};

/// Up to this length of result, Horner's rule beats splitting.
const HORNER_BITS: usize = 1 << 13;

/// Evaluates at p/q by binary splitting, which needs only two powers of each for every halving.
pub struct Cleared<'a> {
    x: &'a Rational,
    degree: usize,
    control: &'a Control,
    /// q⁰, q¹, …, as far as Horner's rule is used.
    short: Vec<Integer>,
    /// The powers of p and of q that have been needed, by exponent.
    long: [BTreeMap<usize, Integer>; 2],
}

impl<'a> Cleared<'a> {
    /// For polynomials of at most this degree d.
    pub fn new(x: &'a Rational, degree: usize, control: &'a Control) -> Self {
        let length = x.numer().significant_bits().max(x.denom().significant_bits());
        let mut short = vec![Integer::from(1)];
        for k in 0..degree.min(HORNER_BITS / length as usize) {
            short.push(Integer::from(&short[k] * x.denom()));
        }
        Self { x, degree, control, short, long: Default::default() }
    }

    /// qᵈ times the value.
    pub fn value(&mut self, coefficients: &[Integer]) -> Stoppable<Integer> {
        self.block(coefficients, self.degree + 1)
    }

    /// Σ cₖ·pᵏ·q^(count − 1 − k), for at most `count` coefficients.
    fn block(&mut self, coefficients: &[Integer], count: usize) -> Stoppable<Integer> {
        if coefficients.iter().all(Integer::is_zero) {
            return Ok(Integer::new());
        } else if let Some(powers) = self.short.get(..count) {
            let terms = coefficients.iter().zip(powers.iter().rev());
            return Ok(
                terms.rfold(Integer::new(), |sum, (c, power)| sum * self.x.numer() + c * power)
            );
        }
        let half = count / 2;
        let (low, high) = coefficients.split_at(half.min(coefficients.len()));
        let (low, high) = (self.block(low, half)?, self.block(high, count - half)?);
        Ok(self.times_power(high, 0, half)? + self.times_power(low, 1, count - half)?)
    }

    fn times_power(
        &mut self,
        mut value: Integer,
        which: usize,
        exponent: usize,
    ) -> Stoppable<Integer> {
        if value.is_zero() {
            return Ok(value);
        }
        let base = [self.x.numer(), self.x.denom()][which];
        let factor = match self.long[which].entry(exponent) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => slot.insert(power(base, exponent, self.control)?),
        };
        multiply(&mut value, factor, self.control)?;
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;
    use crate::algebra::Univariate;
    use crate::number::Ball;
    use crate::testing::{Random, repeated};

    #[test]
    fn split_values_agree_with_horner() {
        let mut random = Random::new(31);
        for round in repeated(0..60) {
            let x = random.rational([1, 700, 9000][round % 3]);
            let mut coefficients = random.univariate(round % 23, 40).into_coefficients();
            coefficients.iter_mut().filter(|_| !random.chance(1 + round % 4)).for_each(|c| *c *= 0);
            let degree = round % 23 + round % 5;
            let control = Control::new();
            let mut cleared = Cleared::new(&x, degree, &control);
            let value = coefficients.iter().rfold(Rational::new(), |sum, c| sum * &x + c);
            let scale = x.denom().clone().pow(degree as u32);
            assert_eq!(cleared.value(&coefficients).unwrap(), value.clone() * scale);
            assert!(cleared.long[1].len() <= 2 * (degree + 1).ilog2() as usize + 2);
            let ball = Univariate::new(coefficients).enclose(&Ball::from_rational(&x, 99));
            assert!(ball.sign().is_none_or(|sign| sign == value.cmp0()));
        }
    }

    #[test]
    fn restricting_to_a_line_can_be_stopped() {
        let mut random = Random::new(35);
        let (f, x, control) = (random.bivariate(9, 30), random.rational(3000), Control::new());
        assert!(f.try_at_x(&x, &control).is_ok());
        control.cancel();
        assert!(f.try_at_x(&x, &control).is_err());
    }
}
