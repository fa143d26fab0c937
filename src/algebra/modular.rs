//! Arithmetic modulo word-size primes, and the way back to the integers.

use std::sync::{Mutex, PoisonError};

use rug::Integer;
use rug::integer::IsPrime;

use super::Univariate;

/// Every prime in use is above 2^PRIME_BITS.
pub const PRIME_BITS: usize = 61;

/// The integers modulo a prime below 2⁶². Elements are in Montgomery form: x·2⁶⁴ mod p.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    prime: u64,
    /// 1/p modulo 2⁶⁴.
    prime_inverse: u64,
    /// 2¹²⁸ modulo p.
    shift: u64,
}

impl Field {
    /// The field of the `index`th prime below 2⁶².
    pub fn nth(index: usize) -> Self {
        static FIELDS: Mutex<Vec<Field>> = Mutex::new(Vec::new());
        let mut fields = FIELDS.lock().unwrap_or_else(PoisonError::into_inner);
        let mut candidate = fields.last().map_or((1 << 62) + 1, |field| field.prime);
        while fields.len() <= index {
            candidate -= 2;
            // GMP runs Baillie–PSW, which no composite below 2⁶⁴ passes.
            if Integer::from(candidate).is_probably_prime(24) != IsPrime::No {
                fields.push(Self::new(candidate));
            }
        }
        fields[index]
    }

    fn new(prime: u64) -> Self {
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x)));
        let word = (1u128 << 64) % u128::from(prime);
        let shift = (word * word % u128::from(prime)) as u64;
        Self { prime, prime_inverse: (0..6).fold(prime, newton), shift }
    }

    /// `wide`/2⁶⁴ modulo p, for `wide` < p·2⁶⁴.
    #[inline]
    fn reduce(self, wide: u128) -> u64 {
        let multiple = u128::from((wide as u64).wrapping_mul(self.prime_inverse));
        self.sub((wide >> 64) as u64, ((multiple * u128::from(self.prime)) >> 64) as u64)
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a + b, self.prime)
    }

    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// a·b − c·d, with one reduction.
    #[inline]
    pub fn cross(self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b) + u128::from(self.prime - c) * u128::from(d))
    }

    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = self.element(1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.mul(result, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        result
    }

    pub fn inverse(self, a: u64) -> u64 {
        self.pow(a, self.prime - 2)
    }

    /// Inverts non-zero elements with a single inversion (Montgomery's trick).
    pub fn invert_all(self, elements: &mut [u64]) {
        let mut product = self.element(1);
        let before: Vec<u64> = elements
            .iter()
            .map(|&element| {
                let before = product;
                product = self.mul(product, element);
                before
            })
            .collect();
        let mut inverse = self.inverse(product);
        for (element, before) in elements.iter_mut().zip(before).rev() {
            (*element, inverse) = (self.mul(inverse, before), self.mul(inverse, *element));
        }
    }

    #[inline]
    pub fn element(self, value: u64) -> u64 {
        self.mul(value, self.shift)
    }

    pub fn residue(self, value: &Integer) -> u64 {
        let size = value.as_abs();
        let word =
            size.to_u64().unwrap_or_else(|| Integer::from(&*size % self.prime).to_u64_wrapping());
        let magnitude = self.element(word);
        if value.is_negative() { self.sub(0, magnitude) } else { magnitude }
    }

    /// Of the same length as `polynomial`, even where the leading coefficient vanishes.
    pub fn image(self, polynomial: &Univariate) -> Vec<u64> {
        polynomial.coefficients().iter().map(|c| self.residue(c)).collect()
    }

    pub fn value(self, polynomial: &[u64], x: u64) -> u64 {
        polynomial.iter().rfold(0, |sum, &c| self.add(self.mul(sum, x), c))
    }

    /// Scattered elements, which differ with the prime and the `stream`, so that no input is
    /// unlucky for all of them (SplitMix64).
    pub fn points(self, stream: usize) -> impl Iterator<Item = u64> {
        let mix = |z: u64| {
            let z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
            z ^ z >> 31
        };
        let seed = mix(mix(self.prime) ^ stream as u64);
        (0..).map(move |k| self.element(mix(seed.wrapping_add(k))))
    }

    /// base⁰ to base^highest.
    pub fn powers(self, base: u64, highest: usize) -> Vec<u64> {
        let next = |&power: &u64| Some(self.mul(power, base));
        std::iter::successors(Some(self.element(1)), next).take(highest + 1).collect()
    }

    pub fn product(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut product = vec![0; (a.len() + b.len()).saturating_sub(1)];
        for (k, &factor) in b.iter().enumerate() {
            product[k..]
                .iter_mut()
                .zip(a)
                .for_each(|(c, &d)| *c = self.add(*c, self.mul(factor, d)));
        }
        product
    }

    /// `a` over one of its monic divisors.
    pub fn quotient(self, mut a: Vec<u64>, divisor: &[u64]) -> Vec<u64> {
        let degree = divisor.len() - 1;
        for k in (degree..a.len()).rev() {
            let top = a[k];
            let below = a[k - degree..k].iter_mut().zip(divisor);
            below.for_each(|(c, &d)| *c = self.sub(*c, self.mul(top, d)));
        }
        a.split_off(degree)
    }

    /// The monic gcd of two polynomials whose leading coefficients are not zero.
    pub fn gcd(self, mut a: Vec<u64>, mut b: Vec<u64>) -> Vec<u64> {
        while !b.is_empty() {
            self.pseudo_remainder(&mut a, &b);
            std::mem::swap(&mut a, &mut b);
        }
        let scale = self.inverse(a.last().copied().unwrap_or(0));
        a.into_iter().map(|c| self.mul(c, scale)).collect()
    }

    /// Replaces `a` by lᵏ·(a mod b), with l the leading coefficient of `b`, and returns k. This
    /// avoids an inversion, which costs as much as a hundred products.
    pub fn pseudo_remainder(self, a: &mut Vec<u64>, b: &[u64]) -> u64 {
        let Some((&leading, rest)) = b.split_last() else { return 0 };
        let mut steps = 0;
        while a.len() >= b.len() {
            let top = a.pop().unwrap_or(0);
            let offset = a.len() - rest.len();
            let (low, high) = a.split_at_mut(offset);
            low.iter_mut().for_each(|c| *c = self.mul(*c, leading));
            high.iter_mut().zip(rest).for_each(|(c, &d)| *c = self.cross(*c, leading, top, d));
            steps += 1;
            while a.last() == Some(&0) {
                a.pop();
            }
        }
        steps
    }
}

/// Rebuilds integer coefficients from their residues, one prime at a time (Garner).
pub struct Lifter {
    /// The representatives of least magnitude.
    values: Vec<Integer>,
    modulus: Integer,
}

impl Lifter {
    pub fn new(length: usize) -> Self {
        Self { values: vec![Integer::new(); length], modulus: Integer::from(1) }
    }

    pub fn length(&self) -> usize {
        self.values.len()
    }

    /// Returns whether any value changed.
    pub fn absorb(&mut self, field: Field, residues: &[u64]) -> bool {
        let inverse = field.inverse(field.residue(&self.modulus));
        let mut changed = false;
        for (value, &residue) in self.values.iter_mut().zip(residues) {
            let digit = field.mul(field.sub(residue, field.residue(value)), inverse);
            let digit = field.reduce(digit.into()) as i64;
            let prime = field.prime as i64;
            *value += &self.modulus * if digit > prime / 2 { digit - prime } else { digit };
            changed |= digit != 0;
        }
        self.modulus *= field.prime;
        changed
    }

    pub fn polynomial(&self) -> Univariate {
        Univariate::new(self.values.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, repeated};

    #[test]
    fn modular_products_lift_to_the_integer_product() {
        let mut random = Random::new(7);
        for bits in repeated([1, 60, 64, 500]) {
            let [a, b, c, d] = [(); 4].map(|()| random.integer(bits));
            let mut lifter = Lifter::new(1);
            for field in (0..(2 * bits as usize + 2).div_ceil(PRIME_BITS)).map(Field::nth) {
                let [a, b, c, d] = [&a, &b, &c, &d].map(|n| field.residue(n));
                lifter.absorb(field, &[field.cross(a, b, c, d)]);
            }
            assert_eq!(lifter.polynomial(), Univariate::constant(a * b - c * d));
        }
    }
}
