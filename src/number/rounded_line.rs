//! A linear function with exact coefficients, rounded to the nearest double at many arguments.

use rug::Rational;

use super::rounding::product_error;
use super::{exp2, nearest_f64};

/// t ↦ start + slope·t
pub struct RoundedLine {
    start: Rational,
    slope: Rational,
    /// The start and the slope, each as the sum of two doubles.
    split: [[f64; 2]; 2],
}

impl RoundedLine {
    pub fn new(at_zero: Rational, at_one: Rational) -> Self {
        let (slope, start) = (at_one - &at_zero, at_zero);
        let split = [&start, &slope].map(|exact| {
            let high = nearest_f64(exact);
            [high, Rational::from_f64(high).map_or(f64::NAN, |high| nearest_f64(&(exact - high)))]
        });
        Self { start, slope, split }
    }

    pub fn at(&self, t: f64) -> f64 {
        self.in_doubles(t).unwrap_or_else(|| {
            nearest_f64(&(Rational::from_f64(t).unwrap_or_default() * &self.slope + &self.start))
        })
    }

    /// The value is `sum` plus four terms, each at most 2⁻⁵² of |start| + |product|, and two remainders that
    /// are 2⁻⁵³ of such terms. Computing `rest` and moving it by `error` therefore loses under 2⁻¹⁰⁰ of
    /// that size, or under 2⁻¹⁰⁰⁰ to underflow while |t| ≤ 2⁶⁴. Rounding is monotone, so where both ends
    /// round to one double, the value does too. An overflow gives NaN, which equals nothing, or an infinite `rest`.
    fn in_doubles(&self, t: f64) -> Option<f64> {
        let [[start, start_low], [slope, slope_low]] = self.split;
        let product = slope * t;
        let sum = start + product;
        let product_in_sum = sum - start;
        let lost_in_sum = (start - (sum - product_in_sum)) + (product - product_in_sum);
        let rest = lost_in_sum + product_error(slope, t) + start_low + slope_low * t;
        let error = exp2(-96) * (start.abs() + product.abs()) + exp2(-1000);
        let (least, greatest) = (sum + (rest - error), sum + (rest + error));
        (least == greatest && rest.is_finite() && t.abs() <= exp2(64)).then_some(least)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, exact, multiplied};

    #[test]
    fn the_value_is_the_nearest_double_at_any_scale_and_at_ties() {
        let (mut random, mut fast) = (Random::new(5), 0);
        for _ in 0..multiplied(20_000) {
            let scale = [0, 0, -1060, 1020][random.below(4)];
            let mut number = |bits: i64| {
                let denominator = [1, 3, 7][random.below(3)];
                Rational::from((random.between(-999, 999), denominator))
                    << (scale - random.between(0, bits)) as isize
            };
            let (start, slope) = (number(4), number(70));
            let t = random.between(0, 1 << 20) as f64 / [1.0, 3.0][random.below(2)];
            let line = RoundedLine::new(start.clone(), start.clone() + &slope);
            assert_eq!(line.at(t), nearest_f64(&(start + slope * exact(t))));
            fast += usize::from(line.in_doubles(t).is_some());
        }
        assert!(fast > multiplied(9000));
    }
}
