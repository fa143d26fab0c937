//! The two classical families of random curves.

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Family {
    /// Kac: all coefficients alike
    Kac,
    /// Kostlan–Shub–Smale: weighted by the roots of the multinomial coefficients
    Kss,
}

impl Family {
    pub fn name(self) -> &'static str {
        if self == Self::Kac { "kac" } else { "kss" }
    }

    pub fn curve(self, degree: u32, seed: u64) -> String {
        let mut random = fastrand::Rng::with_seed(seed);
        let choose =
            |n: u32, k: u32| (0..k).map(|i| f64::from(n - i) / f64::from(i + 1)).product::<f64>();
        let term = |(i, j): (u32, u32)| {
            let weight = if self == Self::Kac {
                1.0
            } else {
                (choose(degree, i) * choose(degree - i, j)).sqrt()
            };
            format!("{:+.0} x^{i} y^{j} ", f64::from(random.i32(-100..=100)) * weight)
        };
        (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j))).map(term).collect()
    }
}
