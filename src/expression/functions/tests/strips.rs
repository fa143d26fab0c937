//! A strip holds the values at complex points, and fails where the function is not analytic.

use rug::Float;
use rug::float::Round;

use super::{BINARY, EXACT, UNARY};
use crate::expression::{Binary, Unary};
use crate::number::{Analytic, Bound, Interval, Strip, exp2};
use crate::testing::{Random, multiplied};

#[derive(Clone, Debug)]
struct Complex {
    re: Float,
    im: Float,
}

fn complex(re: f64, im: f64) -> Complex {
    Complex { re: Float::with_val(EXACT, re), im: Float::with_val(EXACT, im) }
}

impl Complex {
    fn plus(&self, other: &Self) -> Self {
        Self { re: self.re.clone() + &other.re, im: self.im.clone() + &other.im }
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.scaled(-1.0, 0.0))
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            re: self.re.clone() * &other.re - self.im.clone() * &other.im,
            im: self.re.clone() * &other.im + self.im.clone() * &other.re,
        }
    }

    fn scaled(&self, re: f64, im: f64) -> Self {
        self.times(&complex(re, im))
    }

    fn over(&self, other: &Self) -> Self {
        let norm = other.re.clone().square() + other.im.clone().square();
        self.times(&Self { re: other.re.clone() / &norm, im: -other.im.clone() / &norm })
    }

    fn exp(&self) -> Self {
        let size = self.re.clone().exp();
        Self { re: self.im.clone().cos() * &size, im: self.im.clone().sin() * &size }
    }

    fn ln(&self) -> Self {
        Self { re: self.re.clone().hypot(&self.im).ln(), im: self.im.clone().atan2(&self.re) }
    }

    fn root(&self, index: u32) -> Self {
        self.ln().over(&complex(index.into(), 0.0)).exp()
    }
}

/// The principal branch, by the textbook's formulas. `None` for a function with kinks or steps.
fn of_one(function: Unary, z: &Complex) -> Option<Complex> {
    let (one, turned) = (complex(1.0, 0.0), z.scaled(0.0, 1.0));
    let exponentials = |sign: f64| z.exp().plus(&z.scaled(-1.0, 0.0).exp().scaled(sign, 0.0));
    Some(match function {
        Unary::Abs | Unary::Sign | Unary::Floor | Unary::Ceil => return None,
        Unary::LogIntegral | Unary::Special(_) => return None,
        Unary::Negate => z.scaled(-1.0, 0.0),
        Unary::Power(exponent) => (0..exponent).fold(one, |power, _| power.times(z)),
        Unary::Root(index) if index % 2 == 1 && z.re < 0 => {
            z.scaled(-1.0, 0.0).root(index).scaled(-1.0, 0.0)
        }
        Unary::Root(index) => z.root(index),
        Unary::Exp => z.exp(),
        Unary::Ln => z.ln(),
        Unary::Log2 => z.ln().over(&complex(2.0, 0.0).ln()),
        Unary::Log10 => z.ln().over(&complex(10.0, 0.0).ln()),
        Unary::Sinh => exponentials(-1.0).scaled(0.5, 0.0),
        Unary::Cosh => exponentials(1.0).scaled(0.5, 0.0),
        Unary::Tanh => exponentials(-1.0).over(&exponentials(1.0)),
        Unary::Asinh => z.plus(&z.times(z).plus(&one).root(2)).ln(),
        Unary::Acosh => z.plus(&z.plus(&one).root(2).times(&z.minus(&one).root(2))).ln(),
        Unary::Atanh => one.plus(z).ln().minus(&one.minus(z).ln()).scaled(0.5, 0.0),
        Unary::Sin => of_one(Unary::Sinh, &turned)?.scaled(0.0, -1.0),
        Unary::Cos => of_one(Unary::Cosh, &turned)?,
        Unary::Asin => of_one(Unary::Asinh, &turned)?.scaled(0.0, -1.0),
        Unary::Acos => complex(0.0, 1.0).ln().scaled(0.0, -1.0).minus(&of_one(Unary::Asin, z)?),
        Unary::Atan => of_one(Unary::Atanh, &turned)?.scaled(0.0, -1.0),
    })
}

fn of_two(function: Binary, a: &Complex, b: &Complex) -> Option<Complex> {
    Some(match function {
        Binary::Min | Binary::Max | Binary::Gcd | Binary::Lcm => return None,
        Binary::Add => a.plus(b),
        Binary::Subtract => a.minus(b),
        Binary::Multiply => a.times(b),
        Binary::Divide => a.over(b),
        Binary::Power | Binary::PositivePower => a.ln().times(b).exp(),
        // The angle is (ln(x + iy) − ln(x − iy))/2i, each continued in a straight line from the real parts.
        Binary::Atan2 => {
            let [ahead, behind] = [1.0, -1.0].map(|sign| {
                let start = Complex { re: b.re.clone(), im: a.re.clone() * sign };
                start.ln().plus(&b.plus(&a.scaled(0.0, sign)).over(&start).ln())
            });
            ahead.minus(&behind).scaled(0.0, -0.5)
        }
    })
}

fn strip<B: Bound>([low, high]: [f64; 2], height: f64, precision: u32) -> Strip<B> {
    let end = |value: f64| B::from_float(Float::with_val(precision, value), Round::Up);
    Strip::new(Interval { low: end(low), high: end(high) }, end(height), precision)
}

/// It is often thin, since a wide one has slack that would hide a missing term.
fn argument<B: Bound>(random: &mut Random, precision: u32) -> (Strip<B>, Vec<Complex>) {
    let mut size = |least: i64, most: i64| random.unit() * exp2(random.between(least, most));
    let (low, width, height) = (size(-1, 3), size(-8, 1).abs(), size(-6, 3).abs());
    let high = if random.chance(2) { low } else { low + width };
    let inner = (low.midpoint(high), height * random.unit());
    let points = [(low, height), (high, -height), (low, 0.0), inner];
    (strip([low, high], height, precision), points.map(|(re, im)| complex(re, im)).to_vec())
}

fn assert_holds<B: Bound>(strip: &Strip<B>, value: &Complex, case: impl Fn() -> String) {
    // The true value has its own rounding, which matters where the strip is exact.
    let slack = (value.re.clone().abs() + 1u32) >> (EXACT - 100);
    let (real, height) = strip.parts();
    let [low, high, height] =
        [&real.low, &real.high, height].map(|end| Float::with_val(2 * EXACT, end.to_float()));
    let from_centre = ((low.clone() + &high) / 2u32 - &value.re).hypot(&value.im);
    assert!(low - &slack <= value.re && value.re <= high + &slack, "real part of {}", case());
    assert!(*value.im.as_abs() <= height + &slack, "imaginary part of {}", case());
    assert!(from_centre - &slack <= strip.radius_upper().unwrap().to_float(), "{}", case());
}

fn check_functions<B: Bound>(precision: u32, rounds: usize) {
    let (mut random, rounds) = (Random::new(52), multiplied(rounds));
    for function in UNARY {
        let mut successes = 0;
        for _ in 0..rounds {
            let (argument, points) = argument::<B>(&mut random, precision);
            let result = function.by_basics(&argument);
            for z in points.iter().filter(|_| !result.has_failed()) {
                assert_holds(&result, &of_one(function, z).unwrap(), || {
                    format!("{function:?} of {z:?}")
                });
                successes += 1;
            }
        }
        let is_analytic = of_one(function, &complex(0.5, 0.0)).is_some();
        assert!(!is_analytic || successes > rounds / 4, "{function:?}: {successes}");
    }
    for function in BINARY {
        let mut successes = 0;
        for _ in 0..rounds {
            let [(a, zs), (b, ws)] = [(); 2].map(|()| argument::<B>(&mut random, precision));
            let result = function.by_basics(&a, &b);
            let pairs = zs.iter().zip(&ws).chain(zs.iter().zip(&ws[1..]));
            for (z, w) in pairs.filter(|_| !result.has_failed()) {
                let value = of_two(function, z, w).unwrap();
                assert_holds(&result, &value, || format!("{function:?} of {z:?} and {w:?}"));
                successes += 1;
            }
        }
        let is_analytic = !matches!(function, Binary::Min | Binary::Max);
        assert!(!is_analytic || successes > rounds, "{function:?}: {successes}");
    }
}

#[test]
fn strips_of_doubles_hold_the_values() {
    check_functions::<f64>(53, 200);
}

#[test]
fn strips_of_bigfloats_hold_the_values() {
    check_functions::<Float>(150, 80);
}

#[test]
fn a_strip_fails_on_a_pole_a_branch_point_or_a_cut() {
    let rectangle = |real: [f64; 2], height: f64| strip::<f64>(real, height, 53);
    for (function, real, height) in [
        (Unary::Root(2), [0.0, 1.0], 0.0),
        (Unary::Root(3), [-1.0, 1.0], 0.0),
        (Unary::Ln, [0.0, 1.0], 0.0),
        (Unary::Asin, [0.5, 1.0], 0.0),
        (Unary::Acosh, [1.0, 2.0], 0.0),
        (Unary::Atanh, [-1.0, 0.0], 0.0),
        (Unary::Atan, [-0.1, 0.1], 1.0),
        (Unary::Asinh, [-0.1, 0.1], 1.0),
        (Unary::Tanh, [-0.1, 0.1], 1.58),
    ] {
        assert!(function.by_basics(&rectangle(real, height)).has_failed(), "{function:?}");
    }
    let [around_zero, negative] = [[-0.5, 0.5], [-2.0, -1.0]].map(|real| rectangle(real, 0.0));
    assert!(Binary::Divide.by_basics(&negative, &around_zero).has_failed());
    assert!(Binary::Divide.by_basics(&rectangle([0.0; 2], 0.0), &around_zero).has_failed());
    assert!(Binary::Atan2.by_basics(&around_zero, &negative).has_failed());
    assert!(Binary::Power.by_basics(&around_zero, &negative).has_failed());
}

#[test]
fn a_strip_fails_if_its_real_part_overflows() {
    let large = strip::<f64>([1e308; 2], 0.0, 53);
    assert!(large.plus(&large).has_failed());
}

/// Zero times anything is zero, so zero is the operand that could hide a failure.
#[test]
fn a_failure_spreads_through_every_function() {
    for sound in [0.0, 0.5].map(|x| strip::<f64>([x; 2], 0.0, 53)) {
        let failed = sound.failed();
        assert!(UNARY.iter().all(|function| function.by_basics(&failed).has_failed()));
        for (a, b) in [(&sound, &failed), (&failed, &sound)] {
            assert!(BINARY.iter().all(|function| function.by_basics(a, b).has_failed()));
        }
    }
}
