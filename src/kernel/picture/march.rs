//! The first zero of a polynomial along a ray. The twin of `shaders/picture/march.wgsl`.

use crate::kernel::{Series, TERMS};

/// A simple zero takes about four steps, and one of the highest order some twenty.
const MOST_STEPS: u32 = 64;

/// The first place from `start` to `end` where `p` is within 1, its error, of zero. Both ends are
/// within 1.001 of the origin.
///
/// No step can pass a zero. So two sheets are found however close they are, even when f32 cannot tell
/// that the sign changes between them.
pub fn first_zero(p: Series, start: f32, end: f32) -> Option<f32> {
    if p[0].abs() > 1.0 + 1.01 * p[1..].iter().map(|c| c.abs()).sum::<f32>() {
        return None;
    }
    let mut taylor = about(p, start);
    let sign = if taylor[0] < 0.0 { -1.0 } else { 1.0 };
    let (mut place, mut reach) = (start, end - start);
    for _ in 0..MOST_STEPS {
        if sign * taylor[0] <= 1.0 {
            return Some(place);
        }
        let step = safe_step(taylor.map(|c| sign * c), reach);
        if step >= end - place {
            return None;
        }
        place += step;
        reach = (3.0 * step).min(2.0);
        taylor = about(p, place);
    }
    None
}

/// The coefficients of p(`place` + h) in h.
#[inline]
fn about(mut p: Series, place: f32) -> Series {
    // Each round of Horner's rule settles one more coefficient. Fixed lengths keep them all in registers.
    fn round<const LOWEST: usize>(p: &mut Series, place: f32) {
        for k in (LOWEST..TERMS - 1).rev() {
            p[k] += place * p[k + 1];
        }
    }
    round::<0>(&mut p, place);
    round::<1>(&mut p, place);
    round::<2>(&mut p, place);
    round::<3>(&mut p, place);
    round::<4>(&mut p, place);
    round::<5>(&mut p, place);
    round::<6>(&mut p, place);
    p
}

/// How far, up to `reach`, the polynomial stays above ½. Stopping short of zero leaves a gradient to shade by.
///
/// Within reach it is above the parabola `height + slope·h − bend·h²`, whose zero this is.
#[inline]
fn safe_step(taylor: Series, reach: f32) -> f32 {
    let (height, slope) = (taylor[0] - 0.5, taylor[1]);
    let bend = taylor[2..].iter().rfold(0.0, |sum, c| sum * reach + (-c).max(0.0)) + 1e-6;
    let sum = slope.abs() + (slope * slope + 4.0 * bend * height).sqrt();
    reach.min(if slope < 0.0 { 2.0 * height / sum } else { sum / (2.0 * bend) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, multiplied};

    /// With these zeros, and scaled as a cube's polynomial is.
    fn with_zeros(zeros: &[f64]) -> Series {
        let mut p = [0.0; TERMS];
        p[0] = 1.0;
        for zero in zeros {
            p = std::array::from_fn(|k| if k > 0 { p[k - 1] } else { 0.0 } - zero * p[k]);
        }
        let norm: f64 = p.iter().map(|c| c.abs()).sum();
        p.map(|c| (c / norm * f64::from(1 << 21)) as f32)
    }

    #[test]
    fn no_zero_is_passed_whatever_its_order() {
        let mut random = Random::new(15);
        for _ in 0..multiplied(20_000) {
            // So few places that many zeros are repeated.
            let count = 1 + random.below(TERMS - 1);
            let zeros = Vec::from_iter((0..count).map(|_| random.below(9) as f64 * 0.31 - 0.97));
            let (p, least) = (with_zeros(&zeros), zeros.iter().copied().fold(2.0, f64::min));
            match first_zero(p, -1.0, 1.0) {
                Some(found) => {
                    assert!(f64::from(found) < least + 1e-4, "{zeros:?}");
                    assert!(about(p, found)[0].abs() <= 2.0, "{zeros:?}");
                }
                None => assert!(least > 1.0, "{zeros:?}"),
            }
        }
    }

    #[test]
    fn a_near_miss_is_a_miss() {
        let mut p = with_zeros(&[0.3, 0.3]);
        assert!(first_zero(p, -1.0, 1.0).is_some_and(|found| (found - 0.3).abs() < 2e-3));
        assert_eq!(first_zero(p, -1.0, 0.29), None);
        p[0] += 2.0;
        assert_eq!(first_zero(p, -1.0, 1.0), None);
    }
}
