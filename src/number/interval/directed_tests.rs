//! Whichever directed rounding this target has, against MPFR.

use rug::Float;
use rug::float::Round;

use super::directed;
use crate::number::exp2;
use crate::testing::{Random, multiplied};

/// Exact results, near ties, and the ends of each range of exponents are all likely.
fn operand(random: &mut Random) -> f64 {
    let significand = match random.below(4) {
        0 => random.between(1, 40) as f64,
        1 => 1.0 + random.between(-3, 3) as f64 * exp2(-random.between(24, 52)),
        _ => random.unit(),
    };
    let exponent = [0, 0, 0, 400, -400, 1010, -1014][random.below(7)] + random.between(-8, 7);
    significand * exp2(exponent) * if random.chance(2) { 1.0 } else { -1.0 }
}

#[test]
fn each_result_is_the_nearest_double_on_its_side() {
    let mut random = Random::new(37);
    for _ in 0..multiplied(100_000) {
        let (a, b) = (operand(&mut random), operand(&mut random));
        let [x, y] = [a, b].map(|value| Float::with_val(53, value));
        for round in [Round::Down, Round::Up] {
            let found = [directed::add, directed::multiply, directed::divide]
                .map(|operation| operation(a, b, round));
            // Rounding twice in one direction is rounding once.
            let expected = [
                Float::with_val_round(53, &x + &y, round),
                Float::with_val_round(53, &x * &y, round),
                Float::with_val_round(53, &x / &y, round),
            ];
            assert_eq!(found, expected.map(|(value, _)| value.to_f64_round(round)), "{a:e}, {b:e}");
        }
    }
}
