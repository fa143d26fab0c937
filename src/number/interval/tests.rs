//! The fast functions of doubles against MPFR at 400 bits.

use rug::Float;

use super::{Constant, Interval, elementary, trigonometry};
use crate::number::exp2;
use crate::testing::{Random, multiplied};

const EXACT: u32 = 400;

#[test]
fn a_rational_lies_in_the_piece_around_it() {
    let mut random = Random::new(43);
    for _ in 0..multiplied(100) {
        let value = random.rational(40);
        let (double, big) =
            (Interval::<f64>::around(&value, 53), Interval::<Float>::around(&value, 150));
        assert!(double.low <= value && value <= double.high);
        assert!(big.low <= value && value <= big.high);
        let kept = Constant::new(value.clone()).in_doubles();
        assert!(kept.low <= value && value <= kept.high);
    }
}

#[test]
fn the_fast_sine_is_within_its_bound() {
    let mut random = Random::new(26);
    for _ in 0..multiplied(30_000) {
        let x = random.unit() * exp2(random.between(-3, 22));
        let truth = Float::with_val(EXACT, x).sin_cos(Float::new(EXACT));
        for (piece, truth) in
            trigonometry::by_taylor(x).into_iter().flatten().zip([truth.0, truth.1])
        {
            assert!((truth - piece.low.midpoint(piece.high)).abs() < exp2(-50));
        }
    }
}

#[test]
fn the_fast_exponential_logarithm_and_arctangent_are_within_their_bound() {
    let mut random = Random::new(27);
    for _ in 0..multiplied(30_000) {
        let x = random.unit() * exp2(random.between(-50, 9));
        let exact = |x: f64| Float::with_val(EXACT, x);
        let y = if random.chance(2) { x.exp() } else { 1.0 + random.unit() / 2.0 };
        let z = random.unit() * exp2(random.between(-8, 8) * if random.chance(8) { 40 } else { 1 });
        for (value, truth) in [
            (elementary::exp(x), exact(x).exp()),
            (elementary::ln(y), exact(y).ln()),
            (elementary::atan(z), exact(z).atan()),
        ] {
            assert!((truth.clone() - value).abs() <= truth.abs() * exp2(-49));
        }
    }
}
