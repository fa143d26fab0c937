//! Random formulas with shared parts, against their values in 300-bit arithmetic.

use crate::multiplier::multiplied;
use fastrand::Rng;
use rug::Float;
use rug::ops::Pow;
use zeroset::{Condition, Expr, Pixel, Relation};

use super::{at, is_near, ratio};

const BITS: u32 = 300;

/// A formula, and its value at the point. That is NaN where it is undefined.
type Known = (Expr, Float);

fn number(value: f64) -> Float {
    Float::with_val(BITS, value)
}

/// A condition and its truth. `None` if the values are too near each other to tell it for a whole pixel.
fn comparison(random: &mut Rng, (a, u): &Known, (b, v): &Known) -> Option<(Condition, bool)> {
    (Float::with_val(BITS, u - v).abs() > 0.01).then(|| match random.u8(..5) {
        0 => (a.lt(b), u < v),
        1 => (!a.le(b), u > v),
        2 => (a.ge(b) | a.eq(b), u > v),
        3 => (a.gt(b) & a.ne(b), u > v),
        _ => (!(a.gt(b) | a.lt(b) & a.eq(b)), u < v),
    })
}

/// `None` near a place where the formula is steep or jumps.
fn step(random: &mut Rng, known: &[Known]) -> Option<Known> {
    let last = &known[known.len() - 1 - random.usize(..2)];
    let mut pair = [last, &known[random.usize(..known.len())]];
    random.shuffle(&mut pair);
    let [(a, u), (b, v)] = pair;
    let (u, v) = (u.clone(), v.clone());
    let (formula, value) = match random.u8(..16) {
        0 | 1 => (a + b, u + v),
        2 | 3 => (a - b, u - v),
        4 | 5 => (a * b, u * v),
        6 | 7 => (a / b, u / v),
        8 => (-a, -u),
        9 => {
            let exponent = random.i32(-2..=3);
            (a.pow(exponent), if u.is_nan() { u } else { u.pow(exponent) })
        }
        10 => (a.pow(ratio(-1, 3)), u.cbrt().recip()),
        11 if u > 0 && !v.is_nan() => (a.pow(b), u.pow(v)),
        12 => (a.sin(), u.sin()),
        13 if random.bool() => (a.sqrt(), u.sqrt()),
        14 => (Expr::call("atan2", [a, b]), u.atan2(&v)),
        // Pieces within pieces multiply, and many of them would pass the limits.
        _ if !known.len().is_multiple_of(5) => return None,
        _ => {
            let (condition, holds) = comparison(random, pair[0], pair[1])?;
            (Expr::piecewise([(condition, a + 1)], Some(b * 2)), if holds { u + 1 } else { v * 2 })
        }
    };
    let size = value.to_f64().abs();
    (size.is_nan() || (0.05..20.0).contains(&size)).then_some((formula, value))
}

#[test]
fn random_formulas_have_the_right_values() {
    let mut random = Rng::with_seed(19);
    let (mut undefined, mut with_definitions) = (0, 0);
    for _ in 0..multiplied(200) {
        let point = [(); 2].map(|()| f64::from(2 * random.i32(-20..20) + 1) / 16.0);
        let double = random.f64() - 1.5;
        let mut known = vec![
            (Expr::from(-3), number(-3.0)),
            (ratio(2, 7).into(), number(2.0) / 7),
            (double.into(), number(double)),
            (Expr::x(), number(point[0])),
            (Expr::y(), number(point[1])),
        ];
        while known.len() < 18 {
            known.extend(step(&mut random, &known));
        }
        let (formula, value) = known.pop().unwrap();
        let text = Relation::try_from(formula.clone()).unwrap().text().to_owned();
        with_definitions += usize::from(text.contains(';'));
        if value.is_nan() {
            undefined += 1;
            assert_eq!(at(formula.gt(0) | formula.le(0), point), Pixel::White, "{text}");
        } else {
            let is_right = is_near(&formula, value.to_f64());
            assert_eq!(at(is_right, point), Pixel::Black, "{text} at {point:?}");
        }
    }
    assert!(
        (multiplied(5)..multiplied(100)).contains(&undefined) && with_definitions > multiplied(20)
    );
}
