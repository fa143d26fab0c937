//! The special functions, the logarithmic integral, `gcd` and `lcm`: their facts, ranges and rational values.

use std::ops::Bound::Excluded;

use rug::{Integer, Rational};

use super::{Binary, Facts, Shape, Symmetry, Unary};
use crate::expression::limits::{MAX_NUMBER_BITS, bits};
use crate::number::Family::*;
use crate::number::Regularity::Unknown;
use crate::number::{Bound, Interval, Range, Special, bernoulli_over_factorial, greater, lesser};

/// Larger factorials are enclosed, and not multiplied out.
const MOST_FACTORIAL: u32 = 5000;

pub fn facts(function: Special) -> Facts {
    let family = Some(function.family).filter(|_| function.derivative == 0);
    let inverse = match family {
        Some(Erf) => Some(InverseErf),
        Some(InverseErf) => Some(Erf),
        Some(ErfPlusOne) => Some(InverseErfPlusOne),
        Some(InverseErfPlusOne) => Some(ErfPlusOne),
        _ => None,
    };
    let is_odd_order = function.parity() == Some(1);
    Facts {
        domain: function.domain(),
        poles: function.poles(),
        image: function.image(),
        shape: Shape::Analytic,
        symmetry: function.parity().map_or(Symmetry::None, |k| [Symmetry::Even, Symmetry::Odd][k]),
        keeps_sign: match family {
            Some(Erf | Erfi | InverseErf | Si | Shi | FresnelS | FresnelC | UpperW) => true,
            Some(BesselI) => is_odd_order,
            _ => false,
        },
        inverse: inverse.map(|family| Unary::Special(Special::new(family))),
    }
}

/// `x` is in the closure of the domain. Across one pole the two sides are kept apart.
pub fn add_range<B: Bound>(function: Special, x: &Interval<B>, result: &mut Range<B>) {
    let Some(poles) = function.poles().among(x) else { return result.add(function.on(x)) };
    result.at_most(Unknown);
    if poles.low != poles.high {
        return result.add(x.like(f64::NEG_INFINITY, f64::INFINITY));
    }
    let sides = [(x.low.clone(), poles.low), (poles.high, x.high.clone())];
    for (low, high) in sides.into_iter().filter(|(low, high)| low < high) {
        result.add(function.on(&Interval { low, high }));
    }
}

/// li(x) is Ei(ln x), and li(0) is its limit, 0. `x` has no negative member.
pub fn add_logarithmic_integral<B: Bound>(x: &Interval<B>, result: &mut Range<B>) {
    if x.high == 0.0 {
        return result.add(x.clone());
    }
    add_range(Special::new(Ei), &x.ln(), result);
}

/// `function` is `gcd` or `lcm`.
pub fn add_of_whole_numbers<B: Bound>(
    function: Binary,
    operands: [&Interval<B>; 2],
    result: &mut Range<B>,
) {
    let [Some(a), Some(b)] = operands.map(Interval::whole_numbers) else {
        return result.at_most(Unknown);
    };
    if operands.iter().any(|operand| operand.low != operand.high) {
        result.at_most(Unknown);
    }
    let only = |x: &Interval<B>| {
        let end = (x.low == x.high).then(|| x.low.to_float())?;
        end.get_exp().is_none_or(|bits| bits < MAX_NUMBER_BITS as i32).then(|| end.to_rational())?
    };
    if let Some(value) = only(&a).zip(only(&b)).and_then(|(a, b)| function.exactly(&a, &b)) {
        return result.add(Interval::around(&value, a.low.precision()));
    }
    let (zeros, one) = ([&a, &b].map(Interval::holds_zero), a.low.like(1.0));
    let (a, b) = (a.abs(), b.abs());
    let (may_vanish, positive) = if function == Binary::Gcd {
        // It divides each, so it is at most any that is not zero.
        let limits = [&a, &b].into_iter().filter(|x| x.low > 0.0).map(|x| x.high.clone());
        let high = limits.fold(greater(a.high.clone(), b.high.clone()), lesser);
        (zeros == [true; 2], Interval { low: one, high })
    } else {
        let high = a.times(&b).high;
        (zeros.contains(&true), Interval { low: greater(one, greater(a.low, b.low)), high })
    };
    if may_vanish {
        result.add(positive.like(0.0, 0.0));
    }
    if positive.low <= positive.high {
        result.add(positive);
    }
}

pub fn of_whole_numbers(function: Binary, a: &Rational, b: &Rational) -> Option<Rational> {
    (a.is_integer() && b.is_integer()).then_some(())?;
    let (first, second) = (a.numer().clone(), b.numer());
    Some(if function == Binary::Gcd { first.gcd(second) } else { first.lcm(second) }.into())
}

/// The values that are known to be rational. All are at whole numbers.
pub fn exactly(function: Special, x: &Rational) -> Option<Rational> {
    x.is_integer().then_some(())?;
    let value_at = |argument: i32, value: i32| (*x == argument).then(|| value.into());
    let factorial = |n: u32| Rational::from(Integer::from(Integer::factorial(n)));
    let (order, derivative) = (function.whole_parameter(), u32::from(function.derivative));
    match (function.family, derivative) {
        _ if *x == 0 && function.parity() == Some(1) => Some(Rational::new()),
        (ReciprocalGamma, 0) if *x <= 0 => Some(Rational::new()),
        (ReciprocalGamma, 0) => {
            let n = x.numer().to_u32().filter(|&n| n <= MOST_FACTORIAL)?;
            Some(factorial(n - 1).recip()).filter(|value| bits(value) <= MAX_NUMBER_BITS)
        }
        // The slope at −n is (−1)ⁿ·n!.
        (ReciprocalGamma, 1) => {
            let n = (-x.numer().clone()).to_u32().filter(|&n| n <= 200)?;
            Some(if n % 2 == 0 { factorial(n) } else { -factorial(n) })
        }
        (LogGamma, 0) => value_at(1, 0).or(value_at(2, 0)),
        (UpperGamma, 0) if *x == 0 => Some(factorial(u32::try_from(order? - 1).ok()?)),
        (Zeta, 0) if *x == 0 => Some((-1, 2).into()),
        (Zeta, 0) if *x < 0 && x.numer().is_even() => Some(Rational::new()),
        // ζ(−n) = −Bₙ₊₁/(n + 1).
        (Zeta, 0) => {
            let n = (-x.numer().clone()).to_u16().map(u32::from)?;
            Some(-factorial(n) * bernoulli_over_factorial(n.div_ceil(2) as usize)?.exact())
        }
        (ErfPlusOne | BesselJ | BesselI, 0) if order == Some(0) => value_at(0, 1),
        (BesselJ | BesselI, 0) if function.domain()[0] != Excluded(0) => value_at(0, 0),
        (BesselJ | BesselI, _) if *x == 0 && order? as u32 >= derivative => {
            Some(Rational::from(u8::from(order? as u32 == derivative)) >> derivative)
        }
        (InverseErfPlusOne, 0) => value_at(1, 0),
        (Si, _) if *x == 0 => Some((if derivative % 4 == 1 { 1 } else { -1 }, derivative).into()),
        (Shi | FresnelC, 1) => value_at(0, 1),
        (FresnelS, 1) => value_at(0, 0),
        (EllipticE, 0) => value_at(1, 1),
        (UpperW, 0) => value_at(0, 0).or(value_at(-1, -1)),
        (LowerW, 0) => value_at(-1, -1),
        _ => None,
    }
}
