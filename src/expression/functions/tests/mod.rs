//! Every function against MPFR. This file has the true values, and the arguments to try.

mod batches;
mod ranges;
mod special;
mod strips;
mod table;

use rug::Float;
use rug::float::{Constant, Round};
use rug::ops::Pow;

use super::{Binary, Unary};
use crate::expression::{Step, Tape};
use crate::number::{Bound, Interval, Range, exp2};
use crate::testing::Random;

const EXACT: u32 = 400;

pub const UNARY: [Unary; 28] = {
    use Unary::*;
    [
        Negate,
        Abs,
        Sign,
        Floor,
        Ceil,
        Power(0),
        Power(1),
        Power(2),
        Power(6),
        Power(7),
        Root(2),
        Root(3),
        Root(4),
        Exp,
        Ln,
        Log2,
        Log10,
        Sin,
        Cos,
        Asin,
        Acos,
        Atan,
        Sinh,
        Cosh,
        Tanh,
        Asinh,
        Acosh,
        Atanh,
    ]
};

pub const BINARY: [Binary; 9] = {
    use Binary::*;
    [Add, Subtract, Multiply, Divide, Power, PositivePower, Min, Max, Atan2]
};

fn undefined_if(undefined: bool, value: Float) -> Float {
    if undefined { Float::with_val(EXACT, f64::NAN) } else { value }
}

/// NaN stands for undefined. A function that is new here belongs in [`UNARY`] too.
pub fn of_one(function: Unary, x: &Float) -> Float {
    let x = x.clone();
    match function {
        Unary::Negate => -x,
        Unary::Abs => x.abs(),
        Unary::Sign if x.is_zero() => x,
        Unary::Sign => x.signum(),
        Unary::Floor => x.floor(),
        Unary::Ceil => x.ceil(),
        Unary::Power(exponent) => x.pow(exponent),
        Unary::Root(index) => x.root(index),
        Unary::Exp => x.exp(),
        Unary::Ln => undefined_if(x == 0, x.ln()),
        Unary::Log2 => undefined_if(x == 0, x.log2()),
        Unary::Log10 => undefined_if(x == 0, x.log10()),
        Unary::Sin => x.sin(),
        Unary::Cos => x.cos(),
        Unary::Asin => x.asin(),
        Unary::Acos => x.acos(),
        Unary::Atan => x.atan(),
        Unary::Sinh => x.sinh(),
        Unary::Cosh => x.cosh(),
        Unary::Tanh => x.tanh(),
        Unary::Asinh => x.asinh(),
        Unary::Acosh => x.acosh(),
        Unary::Atanh => undefined_if(x == 1 || x == -1, x.atanh()),
        Unary::LogIntegral | Unary::Special(_) => {
            panic!("the special functions have their own tests")
        }
    }
}

/// As [`of_one`].
pub fn of_two(function: Binary, a: &Float, b: &Float) -> Float {
    let a = a.clone();
    match function {
        Binary::Add => a + b,
        Binary::Subtract => a - b,
        Binary::Multiply => a * b,
        Binary::Divide => undefined_if(*b == 0, a / b),
        Binary::Power => undefined_if(a == 0 && *b < 0, a.pow(b)),
        Binary::PositivePower => undefined_if(a <= 0, a.pow(b)),
        Binary::Min => a.min(b),
        Binary::Max => a.max(b),
        Binary::Atan2 => undefined_if(a == 0 && *b == 0, a.atan2(b)),
        Binary::Gcd | Binary::Lcm if a.is_integer() && b.is_integer() => {
            let [a, b] = [&a, b].map(|whole| whole.to_integer().unwrap());
            let value = if function == Binary::Gcd { a.gcd(&b) } else { a.lcm(&b) };
            Float::with_val(EXACT, value)
        }
        Binary::Gcd | Binary::Lcm => undefined_if(true, a),
    }
}

/// A value's tape, at the precision of the `point`.
pub fn value_by_mpfr(tape: &Tape, point: &[Float]) -> Float {
    let (mut values, precision) = (Vec::new(), point[0].prec());
    for step in tape.steps() {
        values.push(match *step {
            Step::Number(ref number) => Float::with_val(precision, number.exact()),
            Step::Pi => Float::with_val(precision, Constant::Pi),
            Step::Variable(axis) => point[axis].clone(),
            Step::Unary(function, a) => of_one(function, &values[a]),
            Step::Binary(function, a, b) => of_two(function, &values[a], &values[b]),
            _ => panic!("{step:?} has no one value"),
        });
    }
    values.pop().unwrap()
}

/// Domain edges, poles, jumps, and huge and tiny numbers are all likely.
fn special(random: &mut Random) -> f64 {
    let magnitude = match random.below(8) {
        0 => 0.0,
        1 => random.between(1, 4) as f64 / 2.0,
        2 => 1.0 + random.between(-2, 2) as f64 * f64::EPSILON,
        3 => random.between(1, 9) as f64 * std::f64::consts::FRAC_PI_2,
        4 => random.unit() * exp2(random.between(-1022, 1023)),
        5 => random.unit() * exp2(random.between(-30, 60)),
        _ => random.unit() * 5.0,
    };
    if random.chance(2) { magnitude } else { -magnitude }
}

/// An interval, sometimes unbounded, and points in it.
fn interval<B: Bound>(random: &mut Random, precision: u32) -> (Range<B>, Vec<Float>) {
    let a = special(random);
    let b =
        [a, special(random), a + random.unit(), a * (1.0 + random.unit() * 1e-9)][random.below(4)];
    let (low, high) = (a.min(b).max(f64::MIN), a.max(b).min(f64::MAX));
    let inner = [0.0, 1.0, -1.0, low.ceil(), low.midpoint(high), low + (random.unit() + 1.0) * 3.0];
    let points = inner.into_iter().chain([low, high]).filter(|t| (low..=high).contains(t));
    let points = points.map(|t| Float::with_val(EXACT, t + 0.0)).collect();
    let mut end = |value: f64, far: f64| {
        B::from_float(
            Float::with_val(precision, if random.chance(20) { far } else { value }),
            Round::Up,
        )
    };
    (
        Range::new(Interval { low: end(low, f64::NEG_INFINITY), high: end(high, f64::INFINITY) }),
        points,
    )
}
