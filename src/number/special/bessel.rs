//! Values of the Bessel and Airy functions. The formulas are those of DLMF chapters 9 and 10.

use rug::Float;

use super::Family::{self, AiryAi, BesselI, BesselJ, BesselK, BesselY};
use super::Parameter;
use super::real::Big;
use super::sums::{Asymptotic, Series};

/// The value and the slope, for x ≥ 0.
pub fn with_slope(family: Family, order: Parameter, x: &Big, bits: u32) -> Option<Vec<Big>> {
    let (here, next) = (value(family, order, x, bits)?, value(family, order.plus(1), x, bits)?);
    let slope = x.ratio(order) / x * &here + next.flipped(usize::from(family != BesselI));
    Some(vec![here, slope])
}

fn value(family: Family, order: Parameter, x: &Big, bits: u32) -> Option<Big> {
    if let Some(value) = far(family, order, x, bits) {
        return Some(value);
    }
    let first_kind = if matches!(family, BesselJ | BesselY) { BesselJ } else { BesselI };
    if family == first_kind {
        return by_series(family, order, x);
    } else if let Some(whole) = order.whole() {
        return of_whole_order(first_kind, whole, x);
    }
    let own = by_series(first_kind, order, x)?;
    let opposite = by_series(first_kind, order.negated(), x)?;
    let [sine, cosine] = (x.pi() * x.ratio(order)).sine_and_cosine();
    Some(match family {
        // The cosine is zero, and `own` may be unbounded.
        BesselY if order.denominator == 2 => -opposite / sine,
        BesselY => (own * cosine - opposite) / sine,
        _ => (opposite - own) * x.pi() / (sine * 2.0),
    })
}

/// Hankel's expansions.
fn far(family: Family, order: Parameter, x: &Big, bits: u32) -> Option<Big> {
    (family != BesselI && x.0.low >= order.roughly().abs()).then_some(())?;
    let order = x.ratio(order);
    let sum = Asymptotic::new(&(order.abs() + 0.5), &(-order.abs() + 0.5), &(x * 2.0), bits)?;
    if family == BesselK {
        return Some((x.pi() / (x * 2.0)).sqrt() * (-x).exp() * sum.on_axis());
    }
    let [j, y] = sum.turned(&(x - (order * 0.5 + 0.25) * x.pi()));
    Some((x.number(2) / (x.pi() * x)).sqrt() * if family == BesselJ { j } else { y })
}

/// The variable of the series of J or I.
fn quarter_square(first_kind: Family, x: &Big) -> Big {
    (x.square() * 0.25).flipped(usize::from(first_kind == BesselJ))
}

fn by_series(first_kind: Family, order: Parameter, x: &Big) -> Option<Big> {
    let below = [x.number(1), x.ratio(order.plus(1))];
    let sum = Series::new(quarter_square(first_kind, x), None, &below).sum()?;
    let power = match order.whole() {
        Some(whole) => (x * 0.5).to_the(usize::try_from(whole).ok()?),
        None => (x * 0.5).power(&x.ratio(order)),
    };
    Some(power * sum / gamma(x, order.plus(1)))
}

/// Γ(`at`) at the precision of `like`, away from the poles. It is reduced to (0, 1], where it is monotone.
pub fn gamma(like: &Big, at: Parameter) -> Big {
    let shift = (at.numerator - 1).div_euclid(at.denominator);
    let start = like.ratio(at.plus(-shift)).through(Float::gamma_round);
    let raised = (1..=shift).fold(start, |value, k| value * like.ratio(at.plus(-k)));
    (0..-shift).fold(raised, |value, k| value / like.ratio(at.plus(k)))
}

/// Y or K, as `first_kind` is J or I. The order 0 has a series, the order 1 follows from the Wronskian, and the
/// others from the recurrence.
fn of_whole_order(first_kind: Family, order: i32, x: &Big) -> Option<Big> {
    let [zeroth, first] = [0, 1].map(|n| by_series(first_kind, Parameter::new(n, 1), x));
    let (zeroth, first, ones) = (zeroth?, first?, [x.number(1), x.number(1)]);
    let plain = Series::new(quarter_square(first_kind, x), None, &ones);
    let harmonic = Series { is_harmonic: true, ..plain }.sum()?;
    // These are K, or −π/2 times Y.
    let is_y = usize::from(first_kind == BesselJ);
    let mut here = harmonic - ((x * 0.5).ln() + x.euler_gamma()) * &zeroth;
    let mut next = (x.number(1) / x - (first * &here).flipped(is_y)) / zeroth;
    for n in 1..=order {
        let after = &next * f64::from(2 * n) / x + here.flipped(is_y);
        (here, next) = (next, after);
    }
    Some(if is_y == 1 { here * -2.0 / x.pi() } else { here })
}

/// The value and the slope of Ai or Bi, at zero or to one side of it.
pub fn airy(family: Family, x: &Big, bits: u32) -> Option<Vec<Big>> {
    let (root, third) = (x.number(3).sqrt(), |n: i32| Parameter::new(n, 3));
    if x.is_zero() {
        let [value, slope] = [2, 1]
            .map(|n| x.number(1) / (x.number(3).power(&x.ratio(third(n))) * gamma(x, third(n))));
        let is_ai = family == AiryAi;
        return Some(if is_ai { vec![value, -slope] } else { vec![value * &root, slope * root] });
    }
    (!x.0.holds_zero()).then_some(())?;
    let size = x.abs();
    let phase = &size * size.sqrt() * 2.0 / 3.0;
    let of = |family: Family, thirds: i32| value(family, third(thirds), &phase, bits);
    let [value, slope] = match (family == AiryAi, x.0.low > 0.0) {
        (true, true) => [of(BesselK, 1)? / x.pi(), -of(BesselK, 2)? / x.pi()],
        (false, true) => [of(BesselI, -1)? + of(BesselI, 1)?, of(BesselI, -2)? + of(BesselI, 2)?],
        (true, false) => [
            (of(BesselJ, 1)? + of(BesselJ, -1)?) / &root,
            (of(BesselJ, 2)? - of(BesselJ, -2)?) / &root,
        ],
        (false, false) => [of(BesselJ, -1)? - of(BesselJ, 1)?, of(BesselJ, -2)? + of(BesselJ, 2)?],
    };
    Some(vec![value * size.sqrt() / &root, slope * size / root])
}
