//! The two kinds of sum that give values: convergent near zero, and asymptotic far from it.

use super::real::Big;

/// A series that needs more terms is given up.
const MOST_TERMS: usize = 4000;

/// Σ wₖ·tₖ, where t₀ = 1 and tₖ₊₁ = tₖ·z·(`above` + k)/Π(`below` + k).
pub struct Series<'a> {
    pub z: Big,
    /// It is positive, and at most the first of `below`.
    pub above: Option<f64>,
    pub below: &'a [Big],
    /// Whether wₖ is 1 + 1/2 + … + 1/k, and not 1.
    pub is_harmonic: bool,
}

impl<'a> Series<'a> {
    pub fn new(z: Big, above: Option<f64>, below: &'a [Big]) -> Self {
        Self { z, above, below, is_harmonic: false }
    }

    /// To the precision of z, relative to the largest term.
    ///
    /// Proof of the tail: once every `below` + k is positive, the factor `above` + k is at most the first of them.
    /// So |z| over the product of the others bounds this ratio of terms and all later ones. If that is at most 1/4,
    /// and since wₖ₊₁ ≤ 2wₖ for k ≥ 1, the terms from here on add up to at most twice this one.
    pub fn sum(&self) -> Option<Big> {
        let (z, skipped) = (&self.z, usize::from(self.above.is_some()));
        let degree = (self.below.len() - skipped) as f64;
        ((4.0 * z.size_upper()).powf(1.0 / degree) < MOST_TERMS as f64).then_some(())?;
        let (mut term, mut sum, mut largest) = (z.number(1), z.number(0), z.number(1).0.high);
        let mut weight = z.number(u8::from(!self.is_harmonic));
        for k in (0..2 * MOST_TERMS).map(|k| k as f64) {
            let weighted = if self.is_harmonic { &term * &weight } else { term.clone() };
            let size = term.0.reach();
            if k > 0.0 && size.clone() << tolerance_bits(z.precision()) <= largest {
                let factors = Vec::from_iter(self.below.iter().map(|below| below + k));
                let ratio = factors[skipped..].iter().fold(z.abs(), |ratio, factor| ratio / factor);
                if factors.iter().all(|factor| factor.0.low > 0.0) && ratio.0.high <= 0.25 {
                    return Some(sum + weighted.either_way() * 2.0);
                }
            }
            (sum, largest) = (sum + weighted, largest.max(&size));
            term = self.above.into_iter().fold(term * z, |term, above| term * (above + k));
            term = self.below.iter().fold(term, |term, below| term / (below + k));
            if self.is_harmonic {
                weight = weight + z.number(1) / (k + 1.0);
            }
        }
        None
    }
}

/// Rounding errors would hide a tail that is smaller still, and then no test could show that it is counted.
fn tolerance_bits(precision: u32) -> u32 {
    precision - 12
}

/// F(z) = ∫₀^∞ e⁻ᵗ·tᵃ⁻¹·(1 + t/z)⁻ᵇ dt/Γ(a), for a > 0, at z = x > 0 and at z = −ix.
///
/// Its asymptotic series has the terms (a)ₖ(b)ₖ/(k!·(−z)ᵏ). For Re w ≥ 0 and k + b ≥ 0, the kth derivative of
/// (1 + w)⁻ᵇ is greatest in magnitude at w = 0. So by Taylor's theorem under the integral, the series errs by at
/// most its first omitted term.
pub struct Asymptotic {
    /// The terms at z = x, added up by their index modulo 4.
    sums: [Big; 4],
    error: Big,
}

impl Asymptotic {
    /// `None` unless the error gets below 2^−`bits`.
    pub fn new(a: &Big, b: &Big, x: &Big, bits: u32) -> Option<Self> {
        (x.0.low >= 2.0).then_some(())?;
        let (mut sums, mut term) = ([0; 4].map(|zero| x.number(zero)), x.number(1));
        for index in 0..MOST_TERMS {
            let k = index as f64;
            let is_bounded = b.0.low >= -k;
            if is_bounded && term.is_below_bits(bits) {
                return Some(Self { sums, error: term.either_way() });
            }
            let ratio = -((a + k) * (b + k) / (k + 1.0) / x);
            if b.0.low >= 1.0 - k && ratio.size_upper() > 1.0 {
                return None;
            }
            sums[index % 4] = &sums[index % 4] + &term;
            term = term * ratio;
        }
        None
    }

    /// F(x).
    pub fn on_axis(&self) -> Big {
        self.sums.iter().fold(self.error.clone(), |total, sum| total + sum)
    }

    /// The real and the imaginary part of exp(i·`phase`)·F(−ix). There the kth term has the factor iᵏ.
    pub fn turned(&self, phase: &Big) -> [Big; 2] {
        let [p, q] = [0, 1].map(|k| &self.sums[k] - &self.sums[k + 2] + &self.error);
        let [sine, cosine] = phase.sine_and_cosine();
        [&p * &cosine - &q * &sine, p * sine + q * cosine]
    }
}
