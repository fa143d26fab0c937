//! What rounding loses, and turning a bound that was computed with rounding into a true bound.

/// The largest relative error of one f64 operation, 2⁻⁵³.
pub const UNIT: f64 = f64::EPSILON / 2.0;

/// Covers all that underflow can lose in one computation: 2⁻¹⁰⁷⁵ an operation, far fewer than 2⁶⁴
/// operations, and later factors below 2¹⁰⁰.
pub const UNDERFLOW: f64 = exp2(-900);

/// The factor by which [`upper`] enlarges.
pub(super) const SLACK: f64 = 1.0 + exp2(-29);

/// 2ⁿ for −1022 ≤ n ≤ 1023.
pub const fn exp2(n: i64) -> f64 {
    f64::from_bits(((n + 1023) as u64) << 52)
}

/// An upper bound on a quantity whose computed value is `value`, when that came from non-negative
/// numbers by sums and products, with at most 2²² roundings on the way of any one term.
///
/// Proof: the quantity is at most value/(1 − u)^(2²²) < value·(1 + 2⁻³⁰), plus what underflow lost.
/// The spare 2⁻³⁰ pays for the two roundings here, and for writing n·u in place of
/// γₙ = n·u/(1 − n·u) when n ≤ 2²⁰.
#[inline]
pub fn upper(value: f64) -> f64 {
    value * SLACK + UNDERFLOW
}

/// A normal f32 that is at least `value`, so that flushing subnormals cannot shrink it.
#[inline]
pub fn f32_upper(value: f64) -> f32 {
    (value as f32).next_up().max(f32::MIN_POSITIVE)
}

/// Two doubles of at most 26 significant bits each, whose sum is `value` (Veltkamp).
#[inline]
fn halves(value: f64) -> (f64, f64) {
    let scaled = value * (exp2(27) + 1.0);
    let high = scaled - (scaled - value);
    (high, value - high)
}

/// a·b less the rounded a·b, exactly (Dekker): products of halves are exact, and so is each sum.
///
/// That needs no overflow or underflow. If factors and products are zero or within 2^±801, nothing exceeds 2⁸²⁹,
/// and everything is a multiple of 2⁻⁹⁰⁷. Otherwise an overflow gives no finite result, and underflow loses a few
/// times 2⁻¹⁰⁷⁴.
#[inline]
pub(super) fn product_error(a: f64, b: f64) -> f64 {
    let ((a_high, a_low), (b_high, b_low)) = (halves(a), halves(b));
    ((a_high * b_high - a * b) + a_high * b_low + a_low * b_high) + a_low * b_low
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, exact, multiplied};

    #[test]
    fn upper_covers_a_sum_that_rounds_down_every_time() {
        let count = 1 << 22;
        let computed = (0..count).fold(1.0, |sum, _| sum + UNIT);
        assert_eq!(computed, 1.0);
        let sum = exact(UNIT) * count + 1;
        assert!(exact(upper(computed)) >= sum);
        assert!(upper(exp2(-600) * exp2(-600)) > 0.0);
    }

    #[test]
    fn f32_upper_never_rounds_down() {
        let mut random = Random::new(1);
        for _ in 0..multiplied(10_000) {
            let value = random.unit().abs() * exp2(random.between(-200, 20));
            assert!(f64::from(f32_upper(value)) >= value);
            assert!(f32_upper(value).is_normal());
        }
    }
}
