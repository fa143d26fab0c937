//! Fast multipoint evaluation: at the nodes, and by Taylor models around them.

use std::sync::Arc;

use rustfft::num_complex::Complex;
use rustfft::{Fft, FftPlannerScalar};

use super::rough::Rough;
use crate::error::{Error, Result};
use crate::expression::{Binary, Unary};
use crate::number::{Interval, Range, upper};

pub const MAX_NODES: usize = 1 << 16;

/// The order of the Taylor models, which Herath finds best.
const ORDER: usize = 3;

/// The nodes −cos(π(2k + 1)/2N), which rise with k.
pub struct Nodes {
    pub places: Vec<Rough>,
    fft: Arc<dyn Fft<Rough>>,
    /// e^(iπn/2N), over one period of n.
    turns: Vec<Complex<Rough>>,
}

impl Nodes {
    pub fn new(count: usize) -> Self {
        let half_turn = Range::new(Interval {
            low: std::f64::consts::PI,
            high: std::f64::consts::PI.next_up(),
        });
        let whole = |value: usize| Range::new(Interval::point(value as f64));
        let turn = |n: usize| {
            let angle =
                Binary::Divide.of(&Binary::Multiply.of(&half_turn, &whole(n)), &whole(2 * count));
            let [re, im] = [Unary::Cos, Unary::Sin].map(|wave| {
                wave.of(&angle)
                    .single()
                    .cloned()
                    .map_or(Rough { centre: 0.0, radius: 1.0 }, Rough::spanning)
            });
            Complex { re, im }
        };
        let turns: Vec<_> = (0..4 * count).map(turn).collect();
        let places = (0..count).map(|k| -turns[2 * k + 1].re).collect();
        Self { places, fft: FftPlannerScalar::new().plan_fft_inverse(count), turns }
    }

    /// The values of the polynomial with these monomial coefficients.
    ///
    /// Output k of the transform of cₙ·e^(iπn/2N) has the real part Σ cₙ·cos(πn(4k + 1)/2N). Those are
    /// the values at every second node from the right, and then at the others from the left (Makhoul).
    pub fn evaluate(&self, monomials: &[Rough]) -> Vec<Rough> {
        let count = self.places.len();
        let mut buffer = vec![Complex::<Rough>::default(); count];
        for (n, c) in chebyshev_series(monomials).into_iter().enumerate() {
            buffer[n % count] = buffer[n % count] + self.turns[n % (4 * count)] * c;
        }
        self.fft.process(&mut buffer);
        (0..count)
            .rev()
            .map(|k| buffer[if k % 2 == 0 { k / 2 } else { count - 1 - k / 2 }].re)
            .collect()
    }

    /// For each node, the range from halfway to the node before to halfway to the next.
    ///
    /// Remainder: with |aᵢ| ≤ b and |ξ| ≤ 1, the next Taylor coefficient at ξ is at most
    /// b·Σ C(i, m + 1)·|ξ|^(i − m − 1), which is below both b·C(d + 1, m + 2) and b/(1 − |ξ|)^(m + 2).
    pub fn evaluate_around(&self, monomials: &[Rough]) -> Vec<Rough> {
        let next = |(order, p): &(usize, Vec<Rough>)| {
            let scaled = |(power, &c): (usize, &Rough)| {
                c * Rough::exact(power as f64) / Rough::exact((order + 1) as f64)
            };
            Some((order + 1, p.iter().enumerate().skip(1).map(scaled).collect()))
        };
        let terms: Vec<Vec<Rough>> = std::iter::successors(Some((0, monomials.to_vec())), next)
            .take(ORDER + 1)
            .map(|(_, p)| self.evaluate(&p))
            .collect();
        let largest = monomials.iter().fold(0.0, |largest, c| {
            if c.centre.is_nan() { f64::INFINITY } else { c.magnitude_upper().max(largest) }
        });
        let everywhere = upper(
            (0..ORDER + 2)
                .map(|k| monomials.len().saturating_sub(k) as f64 / (k + 1) as f64)
                .product(),
        );
        let range = |(k, &node): (usize, &Rough)| {
            let neighbours = [k.saturating_sub(1), (k + 1).min(self.places.len() - 1)];
            let reach = neighbours
                .map(|other| (self.places[other] - node).magnitude_upper() / 2.0)
                .into_iter()
                .fold(0.0, f64::max);
            let room = (1.0 - upper(node.magnitude_upper() + reach)).max(0.0);
            let growth = everywhere.min(upper(room.recip().powi(ORDER as i32 + 2)));
            let remainder = Rough {
                centre: 0.0,
                radius: upper(largest * growth * reach.powi(ORDER as i32 + 1)),
            };
            terms.iter().rfold(Rough::default(), |sum, term| {
                sum * Rough { centre: 0.0, radius: reach } + term[k]
            }) + remainder
        };
        self.places.iter().enumerate().map(range).collect()
    }
}

/// By Horner's rule, with x·T₀ = T₁ and x·Tₖ = (Tₖ₋₁ + Tₖ₊₁)/2.
fn chebyshev_series(monomials: &[Rough]) -> Vec<Rough> {
    let mut series = monomials.to_vec();
    for start in (1..series.len()).rev() {
        for k in start + 1..series.len() {
            series[k] = series[k] * Rough::exact(0.5);
            series[k - 2] = series[k - 2] + series[k];
        }
    }
    series
}

/// Certified values of Σ `coefficients[i]`·xⁱ at the `count` Chebyshev nodes −cos(π(2k + 1)/2·`count`),
/// which rise with k. Each is a lower and an upper bound. It takes one fast cosine transform.
///
/// ```
/// let values = zeroset::evaluate_at_chebyshev_nodes(&[0.0, 0.0, 2.0], 2)?;
/// assert!(values.iter().all(|&[low, high]| low <= 1.0 && 1.0 <= high && high - low < 1e-13));
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn evaluate_at_chebyshev_nodes(coefficients: &[f64], count: usize) -> Result<Vec<[f64; 2]>> {
    if !(1..=MAX_NODES).contains(&count)
        || coefficients.len() > MAX_NODES / 4
        || !coefficients.iter().all(|c| c.is_finite())
    {
        return Err(Error::invalid(format!(
            "this takes 1 to {MAX_NODES} nodes, and up to {} finite coefficients",
            MAX_NODES / 4
        )));
    }
    let bounds = |value: Rough| {
        if (value.centre + value.radius).is_finite() {
            value.ends()
        } else {
            [f64::NEG_INFINITY, f64::INFINITY]
        }
    };
    Ok(Nodes::new(count)
        .evaluate(&Vec::from_iter(coefficients.iter().copied().map(Rough::exact)))
        .into_iter()
        .map(bounds)
        .collect())
}

#[cfg(test)]
mod tests {
    use rug::Float;
    use rug::float::Constant;
    use rustfft::num_traits::FromPrimitive;

    use super::*;
    use crate::testing::{Random, repeated};

    fn half_turns(numerator: usize, denominator: usize) -> Float {
        Float::with_val(300, Constant::Pi) * numerator as u32 / denominator as u32
    }

    #[test]
    fn rustfft_s_twiddles_are_well_within_their_width() {
        for length in [7, 360, 1 << 10, 1 << 14, 65_521] {
            for index in (0..length).step_by(length / 997 + 1) {
                // The very expression that rustfft uses.
                let angle = -2.0 * std::f64::consts::PI / length as f64 * index as f64;
                let (sine, cosine) = (-half_turns(2 * index, length)).sin_cos(Float::new(300));
                for (truth, computed) in [(sine, angle.sin()), (cosine, angle.cos())] {
                    let constant = Rough::from_f64(computed).unwrap();
                    assert!((truth - constant.centre).abs() < constant.radius / 3.0);
                }
            }
        }
    }

    #[test]
    fn enclosures_hold_the_values_from_mpfr() {
        let mut random = Random::new(29);
        for (count, degree) in repeated([
            (1, 3),
            (2, 0),
            (8, 40),
            (31, 7),
            (59, 20),
            (100, 100),
            (1009, 30),
            (4096, 100),
        ]) {
            let coefficients: Vec<f64> = (0..=degree).map(|_| random.unit() * 100.0).collect();
            let value =
                |x: &Float| coefficients.iter().rfold(Float::new(300), |sum, c| sum * x + c);
            let node = |k: usize| -half_turns(2 * k + 1, 2 * count).cos();
            let around = Nodes::new(count)
                .evaluate_around(&Vec::from_iter(coefficients.iter().copied().map(Rough::exact)));
            for (k, [low, high]) in
                evaluate_at_chebyshev_nodes(&coefficients, count).unwrap().into_iter().enumerate()
            {
                assert!(
                    (low..=high).contains(&value(&node(k))) && high - low < 1e-4,
                    "{count} nodes"
                );
                for other in [k.saturating_sub(1), (k + 1).min(count - 1)] {
                    let [low, high] = around[k].ends();
                    assert!((low..=high).contains(&value(&((node(k) + node(other)) / 2u32))));
                }
            }
        }
    }

    /// There the cosine is enclosed so tightly that the error of π shows.
    #[test]
    fn the_middle_node_holds_zero() {
        assert!(
            [1, 3, 5].into_iter().all(|count| Nodes::new(count).places[count / 2].sign().is_none())
        );
    }

    /// At the middle node the Taylor terms of x⁴ + x⁵ + ⋯ vanish, and all of it is remainder.
    #[test]
    fn the_remainder_holds_a_geometric_tail() {
        let coefficients = Vec::from_iter((0..40).map(|power| f64::from(power > ORDER)));
        for count in [3, 5, 9] {
            let halfway = half_turns(1, count).sin() / 2u32;
            let truth = coefficients.iter().rfold(Float::new(300), |sum, c| sum * &halfway + c);
            let around = Nodes::new(count)
                .evaluate_around(&Vec::from_iter(coefficients.iter().copied().map(Rough::exact)));
            assert!(truth <= around[count / 2].ends()[1]);
        }
    }
}
