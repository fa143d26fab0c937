//! Dense polynomials in one variable with integer coefficients.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use rug::integer::Order;
use rug::{Float, Integer, Rational};

use super::cleared::Cleared;
use super::long_step;
use crate::control::{Control, Stoppable, unstoppable};
use crate::number::{Ball, Wide};

/// Coefficients from the constant term up. The last is never zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Univariate(Vec<Integer>);

impl Univariate {
    pub fn new(mut coefficients: Vec<Integer>) -> Self {
        while coefficients.last().is_some_and(Integer::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn constant(value: impl Into<Integer>) -> Self {
        Self::new(vec![value.into()])
    }

    pub fn coefficients(&self) -> &[Integer] {
        &self.0
    }

    pub fn into_coefficients(self) -> Vec<Integer> {
        self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Zero for every constant.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn leading(&self) -> &Integer {
        static ZERO: Integer = Integer::ZERO;
        self.0.last().unwrap_or(&ZERO)
    }

    /// The bit length of the largest coefficient.
    pub fn bits(&self) -> usize {
        self.0.iter().map(|c| c.significant_bits() as usize).max().unwrap_or(0)
    }

    pub fn derivative(&self) -> Self {
        Self(self.0.iter().zip(0u64..).skip(1).map(|(c, power)| Integer::from(c * power)).collect())
    }

    pub fn scaled(&self, factor: &Integer) -> Self {
        Self::new(self.0.iter().map(|c| Integer::from(c * factor)).collect())
    }

    /// The gcd of the coefficients, with the sign of the leading one.
    pub fn content(&self) -> Integer {
        let mut content = Integer::new();
        for coefficient in self.0.iter().rev() {
            content.gcd_mut(coefficient);
            if content == 1 {
                break;
            }
        }
        if self.leading().is_negative() { -content } else { content }
    }

    /// Without its content, so the leading coefficient is positive.
    pub fn primitive(mut self) -> Self {
        let content = self.content();
        if content != 1 {
            self.0.iter_mut().for_each(|c| c.div_exact_mut(&content));
        }
        self
    }

    /// qᵈ·self(p/q), where d is the degree.
    fn cleared_value(&self, x: &Rational, control: &Control) -> Stoppable<Integer> {
        Cleared::new(x, self.degree(), control).value(&self.0)
    }

    #[cfg(test)]
    pub fn value(&self, x: &Rational) -> Rational {
        self.0.iter().rfold(Rational::new(), |sum, c| sum * x + c)
    }

    /// By Horner's rule, crossing each run of zero coefficients by squaring.
    pub fn enclose(&self, x: &Ball) -> Ball {
        let runs = self.0.chunk_by(|_, next| next.is_zero());
        runs.rfold(Ball::zero(x.precision()), |sum, run| {
            times_power(&sum, x, run.len()).plus_integer(&run[0])
        })
    }

    /// [`Self::enclose`], for work that can be stopped.
    pub fn try_enclose(&self, x: &Ball, control: &Control) -> Stoppable<Ball> {
        long_step::run(self.degree() * x.precision() as usize, (self, x), control, Self::enclose)
    }

    /// The value, to about `bits` significant bits.
    pub fn approximate(&self, x: &Rational, bits: u32, control: &Control) -> Stoppable<Float> {
        let length = x.numer().significant_bits().max(x.denom().significant_bits());
        let mut precision = length + bits + 96;
        while (precision as usize) < self.degree() * length as usize {
            control.check()?;
            let value = self.try_enclose(&Ball::from_rational(x, precision), control)?;
            if value.radius() * Wide::exp2(bits.into()) < value.magnitude() {
                return Ok(Float::with_val(bits, value.centre()));
            }
            precision *= 2;
        }
        let denominator = long_step::power(x.denom(), self.degree(), control)?;
        Ok(Float::with_val(bits, self.cleared_value(x, control)?) / denominator)
    }

    pub fn sign_at(&self, x: &Rational) -> Ordering {
        unstoppable(|control| self.try_sign_at(x, control))
    }

    /// [`Self::sign_at`], for work that can be stopped.
    pub fn try_sign_at(&self, x: &Rational, control: &Control) -> Stoppable<Ordering> {
        // The exact value has degree × length bits. Balls are tried while they are far shorter.
        let length = x.numer().significant_bits().max(x.denom().significant_bits());
        let exact_bits = self.degree() * length as usize;
        let mut precision = length + 128;
        // Splitting costs about as much as one ball of a few times the input's length.
        let limit = (exact_bits / 16).min(16 * precision as usize + self.bits());
        while (precision as usize) < limit {
            if let Some(sign) =
                self.try_enclose(&Ball::from_rational(x, precision), control)?.sign()
            {
                return Ok(sign);
            }
            precision *= 3;
        }
        Ok(self.cleared_value(x, control)?.cmp0())
    }

    /// The value at 2^(64·words), which holds each coefficient in its own slot (Kronecker).
    pub(super) fn pack(&self, words: usize) -> Integer {
        let side = |sign: Ordering| {
            let mut digits = vec![0u64; words * self.0.len()];
            for (c, slot) in self.0.iter().zip(digits.chunks_mut(words)) {
                if c.cmp0() == sign {
                    c.write_digits(slot, Order::Lsf);
                }
            }
            Integer::from_digits(&digits, Order::Lsf)
        };
        side(Ordering::Greater) - side(Ordering::Less)
    }

    /// The inverse of [`Self::pack`], for coefficients of magnitude below half a slot.
    pub(super) fn unpack(packed: &Integer, words: usize) -> Self {
        let bits = 64 * words as u32;
        let base = Integer::from(1) << bits;
        let mut digits = packed.to_digits::<u64>(Order::Lsf);
        digits.resize(digits.len() + words, 0);
        let mut carry = false;
        let coefficients = digits.chunks(words).map(|slot| {
            let mut digit = Integer::from_digits(slot, Order::Lsf) + u32::from(carry);
            carry = digit.significant_bits() >= bits;
            if carry {
                digit -= &base;
            }
            if packed.is_negative() { -digit } else { digit }
        });
        Self::new(coefficients.collect())
    }

    /// Bits that hold any coefficient of the product, with its sign.
    pub(super) fn product_bits(&self, other: &Self) -> usize {
        self.bits() + other.bits() + self.0.len().min(other.0.len()).max(1).ilog2() as usize + 2
    }

    /// The product, for work that can be stopped.
    pub fn try_times(&self, other: &Self, control: &Control) -> Stoppable<Self> {
        let cost = self.product_bits(other) * (self.0.len() + other.0.len());
        long_step::run(cost, (self, other), control, |a, b| a * b)
    }

    fn combine(&self, other: &Self, apply: impl Fn(&mut Integer, &Integer)) -> Self {
        let mut result = self.0.clone();
        result.resize(self.0.len().max(other.0.len()), Integer::new());
        result.iter_mut().zip(&other.0).for_each(|(a, b)| apply(a, b));
        Self::new(result)
    }
}

/// `value`·x^`exponent`, for a positive exponent.
fn times_power(value: &Ball, x: &Ball, exponent: usize) -> Ball {
    match exponent {
        1 => value * x,
        _ if exponent % 2 == 1 => times_power(&(value * x), x, exponent - 1),
        _ => times_power(value, &(x * x), exponent / 2),
    }
}

/// Multiplies the kth value by base^(`first` + k), with one running power that skips the zeros.
pub(super) fn scale_by_powers<'a>(
    values: impl Iterator<Item = &'a mut Integer>,
    base: &Integer,
    first: usize,
    control: &Control,
) -> Stoppable<()> {
    let (mut power, mut reached) = (Integer::from(1), 0);
    for (exponent, value) in (first..).zip(values).filter(|term| !term.1.is_zero()) {
        control.check()?;
        match exponent - reached {
            1 => long_step::multiply(&mut power, base, control)?,
            gap => {
                long_step::multiply(&mut power, &long_step::power(base, gap, control)?, control)?
            }
        }
        reached = exponent;
        long_step::multiply(value, &power, control)?;
    }
    Ok(())
}

impl Add for &Univariate {
    type Output = Univariate;
    fn add(self, other: Self) -> Univariate {
        self.combine(other, |a, b| *a += b)
    }
}

impl Sub for &Univariate {
    type Output = Univariate;
    fn sub(self, other: Self) -> Univariate {
        self.combine(other, |a, b| *a -= b)
    }
}

impl Mul for &Univariate {
    type Output = Univariate;
    fn mul(self, other: Self) -> Univariate {
        let words = self.product_bits(other).div_ceil(64);
        Univariate::unpack(&(self.pack(words) * other.pack(words)), words)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, multiplied, repeated};

    #[test]
    fn products_and_quotients_agree_with_values() {
        let mut random = Random::new(4);
        for round in repeated(0..300) {
            let bits = [1, 31, 63, 64, 65, 200][round % 6];
            let a = random.univariate(round % 17, bits);
            let b = random.univariate(1 + round % 5, bits);
            let (product, x) = (&a * &b, random.rational(30));
            assert_eq!(product.value(&x), a.value(&x) * b.value(&x));
            assert_eq!(product.divided_by(&b), Some(a));
            assert_eq!((&product + &Univariate::constant(1)).divided_by(&b), None);
        }
    }

    #[test]
    fn a_quotient_with_fractions_is_refused() {
        let always_even = Univariate::new(vec![0.into(), 1.into(), 1.into()]);
        assert_eq!(always_even.divided_by(&Univariate::constant(2)), None);
    }

    #[test]
    fn filtered_signs_are_exact_on_and_beside_a_root() {
        let mut random = Random::new(5);
        for _ in 0..multiplied(1) {
            let root = random.rational(300);
            let linear = Univariate::new(vec![-root.numer().clone(), root.denom().clone()]);
            let p = &random.univariate(200, 50) * &linear;
            for x in
                [root.clone(), root.clone() + (Rational::from(1) >> 900u32), random.rational(99)]
            {
                assert_eq!(p.sign_at(&x), p.value(&x).cmp0());
            }
        }
    }
}
