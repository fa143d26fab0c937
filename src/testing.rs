//! Seeded generators for the unit tests.

#[path = "../tests/suite/multiplier.rs"]
mod multiplier;

use rug::{Integer, Rational};

use crate::algebra::{Bivariate, Sparse, Univariate};
pub use multiplier::{multiplied, repeated};

pub fn exact(value: f64) -> Rational {
    Rational::from_f64(value).unwrap()
}

/// The expanded polynomial that `text` spells.
pub fn polynomial(text: &str) -> Bivariate {
    Bivariate::from(&crate::input::expanded(text))
}

pub struct Random(fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        self.0.i64(low..=high)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.usize(..bound)
    }

    pub fn chance(&mut self, one_in: usize) -> bool {
        self.below(one_in) == 0
    }

    /// Uniform in [−1, 1).
    pub fn unit(&mut self) -> f64 {
        self.0.f64() * 2.0 - 1.0
    }

    pub fn integer(&mut self, bits: u32) -> Integer {
        let words = (0..bits.div_ceil(64)).fold(Integer::new(), |n, _| (n << 64) + self.0.u64(..));
        words.keep_bits(bits) * if self.0.bool() { 1 } else { -1 }
    }

    pub fn rational(&mut self, bits: u32) -> Rational {
        Rational::from((self.integer(bits), self.integer(bits).abs() + 1))
    }

    /// Of exactly this degree.
    pub fn univariate(&mut self, degree: usize, bits: u32) -> Univariate {
        let mut coefficients: Vec<Integer> = (0..degree).map(|_| self.integer(bits)).collect();
        coefficients.push(self.integer(bits) | 1);
        Univariate::new(coefficients)
    }

    /// Of exactly this total degree.
    pub fn bivariate(&mut self, degree: usize, bits: u32) -> Bivariate {
        Bivariate::new((0..=degree).map(|j| self.univariate(degree - j, bits)).collect())
    }

    pub fn sparse(&mut self, degree: usize, bits: u32) -> Sparse<2> {
        self.bivariate(degree, bits).to_sparse()
    }
}
