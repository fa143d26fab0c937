//! Each function's first Taylor coefficients, in bigfloats: its value, and what its differential equation needs.

use rug::Float;

use super::Family::{self, *};
use super::real::Big;
use super::sums::{Asymptotic, Series};
use super::{Parameter, Special, bessel, inverse};
use crate::number::Bound;

/// An argument beyond 2 to this power, or below its reciprocal, could take MPFR very long.
const MOST_EXPONENT: u32 = 4000;

/// The bits that are added against cancellation, one attempt after another.
const GUARD_BITS: [u32; 5] = [32, 128, 384, 1024, 3072];

/// How closely an asymptotic series is summed on an interval.
const ROUGH_BITS: u32 = 6;

impl Special {
    /// Of the underived function. At a point they have about `bits` bits. On an interval they are crude, and it must
    /// lie in the closure of the domain with no pole inside.
    pub(super) fn first_terms(self, x: &Big, bits: u32) -> Option<Vec<Big>> {
        let exponents = [&x.0.low, &x.0.high].map(|end| end.get_exp().unwrap_or(0));
        exponents.iter().all(|e| e.unsigned_abs() <= MOST_EXPONENT).then_some(())?;
        // A phase needs the bits before the point too.
        let start = bits.max(x.precision()) + 2 * exponents[0].max(exponents[1]).max(0) as u32;
        if !x.is_point() {
            return self.by_formula(&x.converted(start), ROUGH_BITS);
        }
        let mut best: Option<(Vec<Big>, Float)> = None;
        for guard in GUARD_BITS {
            let terms = self.by_formula(&x.converted(start + guard), bits + 16)?;
            // One derivative may be exactly zero, so they are measured together.
            let size = terms[1..].iter().map(Big::abs).reduce(Big::hull);
            let of_derivatives =
                terms[1..].iter().filter_map(|term| Some(relative_width(term, size.as_ref()?)));
            let blur = of_derivatives.fold(relative_width(&terms[0], &terms[0]), |a, b| a.max(&b));
            // Below 1/2 some bits are right. If more precision did not add to them, a series' tail is the limit.
            let is_stuck =
                best.as_ref().is_some_and(|best| blur < 0.5 && blur.clone() * 4 > best.1);
            let is_done = is_stuck || x.is_zero() || blur.clone() << bits <= 1;
            best = Some((terms, blur));
            if is_done {
                break;
            }
        }
        best.map(|best| best.0)
    }

    /// At the precision of `x`. Asymptotic series are summed to `bits`.
    pub(super) fn by_formula(self, x: &Big, bits: u32) -> Option<Vec<Big>> {
        let (family, parameter) = (self.family, self.parameter);
        if let Some(parity) = self.underived().parity().filter(|_| x.0.low < 0.0) {
            let mirrored = self.by_formula(&(x.0.high <= 0.0).then(|| -x)?, bits)?;
            return Some((parity..).zip(mirrored).map(|(k, term)| term.flipped(k)).collect());
        } else if let Some(terms) = x.is_zero().then(|| self.at_zero(x)).flatten() {
            return Some(terms);
        }
        let gaussian = |exponent: Big| exponent.exp() * 2.0 / x.pi().sqrt();
        Some(match family {
            ReciprocalGamma | LogGamma | Zeta if !x.is_point() => return None,
            ReciprocalGamma if x.0.low <= 0 && x.0.low.is_integer() => vec![x.number(0)],
            ReciprocalGamma => vec![x.number(1) / x.through(Float::gamma_round)],
            LogGamma => vec![
                x.through(|x, round| x.ln_abs_gamma_round(round).1),
                x.through(Float::digamma_round),
            ],
            Zeta => vec![(x.0.low > -1e4).then(|| x.through(Float::zeta_round))?],
            UpperGamma => {
                let slope = -(power(x, parameter.plus(-1)) * (-x).exp());
                vec![upper_gamma(parameter, x, bits)?, slope]
            }
            Erf => vec![x.through(Float::erf_round), gaussian(-x.square())],
            ErfPlusOne => vec![(-x).through(Float::erfc_round), gaussian(-x.square())],
            Erfi => {
                let below = [x.number(1.5), x.number(1)];
                let sum = Series::new(x.square(), Some(0.5), &below).sum()?;
                vec![sum * x * gaussian(x.number(0)), gaussian(x.square())]
            }
            InverseErf | InverseErfPlusOne | UpperW | LowerW => {
                vec![inverse::value(family, x, bits)?]
            }
            BesselJ | BesselY | BesselI | BesselK => {
                bessel::with_slope(family, parameter, x, bits)?
            }
            AiryAi | AiryBi => bessel::airy(family, x, bits)?,
            Ei => vec![exponential_integral(x, bits), x.exp() / x],
            Si | Ci | Shi | Chi => wave_integral(family, x, bits)?,
            FresnelS | FresnelC => fresnel(family, x, bits)?,
            EllipticK | EllipticE => elliptic(family, x)?,
        })
    }

    /// Where the equation is singular at zero and the function is not: all the terms that the equation leaves free.
    fn at_zero(self, zero: &Big) -> Option<Vec<Big>> {
        let after_zeros =
            |count: usize, last: Big| [vec![zero.clone(); count], vec![last]].concat();
        Some(match self.family {
            BesselJ | BesselI => {
                let order = self.parameter.whole()?;
                let last = (1..=order).fold(zero.number(1), |term, k| term / f64::from(2 * k));
                after_zeros(usize::try_from(order).ok()?, last)
            }
            Si | Shi => after_zeros(1, zero.number(1)),
            FresnelS => after_zeros(3, zero.pi() / 6.0),
            FresnelC => [0, 1, 0, 0].map(|term| zero.number(term)).into(),
            EllipticK | EllipticE => vec![zero.pi() * 0.5],
            _ => return None,
        })
    }
}

fn relative_width(value: &Big, size: &Big) -> Float {
    let width = value.0.width_upper();
    // What has overflowed or underflowed gains nothing from more bits.
    let is_extreme = |end: &Float| end.get_exp().is_some_and(|e| e.unsigned_abs() > 1 << 29);
    if width.is_zero() || is_extreme(&value.0.low) || is_extreme(&value.0.high) {
        return width.like(0.0);
    }
    if width.is_finite() { width / size.0.reach() } else { width.like(2.0) }
}

/// A negative x needs a whole exponent that is not negative.
fn power(x: &Big, exponent: Parameter) -> Big {
    match exponent.whole().filter(|&whole| whole >= 0) {
        Some(whole) => (0..whole).fold(x.number(1), |power, _| power * x),
        None => x.power(&x.ratio(exponent)),
    }
}

fn far_upper_gamma(a: Parameter, x: &Big, bits: u32) -> Option<Big> {
    let sum = Asymptotic::new(&x.number(1), &x.ratio(a.negated().plus(1)), x, bits)?;
    Some(power(x, a.plus(-1)) * (-x).exp() * sum.on_axis())
}

/// For a whole a, by Γ(a + 1, x) = a·Γ(a, x) + xᵃ·e⁻ˣ.
fn upper_gamma(a: Parameter, x: &Big, bits: u32) -> Option<Big> {
    if let Some(value) = far_upper_gamma(a, x, bits) {
        return Some(value);
    }
    let decay = (-x).exp();
    let term = |a: i32| power(x, Parameter::new(a, 1)) * &decay;
    Some(match a.whole() {
        Some(whole @ 1..) => (1..whole).fold(decay.clone(), |sum, a| sum * f64::from(a) + term(a)),
        Some(whole) => (whole..0)
            .rev()
            .fold(-(-x).through(Float::eint_round), |sum, a| (sum - term(a)) / f64::from(a)),
        None => {
            let sum = Series::new(x.clone(), None, &[x.ratio(a.plus(1))]).sum()?;
            bessel::gamma(x, a) - power(x, a) * decay * sum / x.ratio(a)
        }
    })
}

/// To one side of zero. MPFR is slow far to the left.
fn exponential_integral(x: &Big, bits: u32) -> Big {
    far_upper_gamma(Parameter::new(0, 1), &-x, bits)
        .map_or_else(|| x.through(Float::eint_round), |value| -value)
}

/// Si, Ci, Shi or Chi, for x ≥ 0.
fn wave_integral(family: Family, x: &Big, bits: u32) -> Option<Vec<Big>> {
    let (is_odd, is_circular) = (matches!(family, Si | Shi), matches!(family, Si | Ci));
    let [sine, cosine] = match is_circular {
        true => x.sine_and_cosine(),
        false => [x.through(Float::sinh_round), x.through(Float::cosh_round)],
    };
    let one = x.number(1);
    let z = (x.square() * 0.25).flipped(usize::from(is_circular));
    let value = if !is_circular && x.0.low >= 2.0 {
        let mirrored = exponential_integral(&-x, bits).flipped(usize::from(is_odd));
        (exponential_integral(x, bits) + mirrored) * 0.5
    } else if let Some(sum) = Asymptotic::new(&one, &one, x, bits) {
        let [real, imaginary] = sum.turned(x);
        if is_odd { x.pi() * 0.5 - real / x } else { imaginary / x }
    } else if is_odd {
        Series::new(z, Some(0.5), &[1.5, 1.5, 1.0].map(|b| x.number(b))).sum()? * x
    } else {
        let below = [2.0, 2.0, 1.5].map(|b| x.number(b));
        Series::new(z.clone(), Some(1.0), &below).sum()? * z + x.ln() + x.euler_gamma()
    };
    let (wave, its_slope) =
        if is_odd { (sine, cosine) } else { (cosine, sine.flipped(usize::from(is_circular))) };
    let slope = wave / x;
    let half_bend = (its_slope - &slope) / (x * 2.0);
    Some(vec![value, slope, half_bend])
}

/// For x ≥ 0.
fn fresnel(family: Family, x: &Big, bits: u32) -> Option<Vec<Big>> {
    let (phase, turn) = (x.square() * x.pi() * 0.5, x.pi() * x);
    let value = match Asymptotic::new(&x.number(1), &x.number(0.5), &phase, bits) {
        Some(sum) => {
            let [real, imaginary] = sum.turned(&phase);
            (if family == FresnelC { imaginary } else { -real }) / &turn + 0.5
        }
        None => {
            let (first, above, below) = match family {
                FresnelC => (x.clone(), 0.25, [1.25, 0.5, 1.0]),
                _ => (x * &phase / 3.0, 0.75, [1.75, 1.5, 1.0]),
            };
            let below = below.map(|b| x.number(b));
            Series::new(phase.square() * -0.25, Some(above), &below).sum()? * first
        }
    };
    let [sine, cosine] = phase.sine_and_cosine();
    let (slope, turned) = if family == FresnelC { (cosine, -sine) } else { (sine, cosine) };
    Some(vec![value, slope, turned * turn * 0.5])
}

/// By the arithmetic-geometric mean of 1 and √(1 − m), which lies between each pair of means. K is π over twice that,
/// and E is K·(1 − Σ 2ⁿ⁻¹·cₙ²), where c₀² = m and cₙ₊₁ is half the gap of the nth pair (DLMF 19.8). Each gap is at most
/// half the one before, so from n = 1 on the terms after one add up to no more than it.
fn elliptic(family: Family, m: &Big) -> Option<Vec<Big>> {
    let rest = -m + 1.0;
    if rest.is_zero() {
        return (family == EllipticE).then(|| vec![m.number(1)]);
    }
    let (mut a, mut b, mut weight) = (m.number(1), rest.sqrt(), m.number(1));
    let mut sum = m * 0.5;
    for _ in 0..64 {
        let gap = (&a - &b) * 0.5;
        let term = gap.square() * &weight;
        (a, b) = ((&a + &b) * 0.5, (a * b).sqrt());
        (sum, weight) = (sum + &term, weight * 2.0);
        if (gap / &a).is_below_bits(m.precision() / 2) {
            let k = m.pi() * 0.5 / a.hull(b);
            let e = &k * (-sum + 1.0 + term.either_way());
            let of_k = (&e - &rest * &k) / (m * rest * 2.0);
            let of_e = (&e - &k) / (m * 2.0);
            return Some(if family == EllipticK { vec![k, of_k] } else { vec![e, of_e] });
        }
    }
    None
}
