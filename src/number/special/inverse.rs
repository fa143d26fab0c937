//! The inverses of erf, of 1 + erf, and of w·exp(w + 1).

use rug::Float;

use super::Family::{self, *};
use super::Special;
use super::equation::Equation;
use super::real::{Big, Real};
use super::series::{Disc, Expansion};
use crate::number::{Bound, Interval};

/// The value and the slope of the function that `family` undoes.
fn forward(family: Family, w: &Big) -> Option<Vec<Big>> {
    let growth = || (w + 1.0).exp();
    match family {
        InverseErf => Special::new(Erf).by_formula(w, 0),
        InverseErfPlusOne => Special::new(ErfPlusOne).by_formula(w, 0),
        _ => Some(vec![w * growth(), (w + 1.0) * growth()]),
    }
}

/// At a point of the domain. Newton's method finds a guess, which counts only if the forward function is on opposite
/// sides of x at two points around it, both on the right branch.
pub fn value(family: Family, x: &Big, bits: u32) -> Option<Big> {
    x.is_point().then_some(())?;
    if x.0.low == i32::from(family == InverseErfPlusOne) {
        return Some(x.number(0));
    } else if matches!(family, UpperW | LowerW) && x.0.low == -1 {
        return Some(x.clone());
    } else if family == InverseErf && x.0.low > 0.5 {
        // Near its upper limit, erf keeps too few digits of its distance from it.
        return Some(-value(InverseErfPlusOne, &(-x + 1.0), bits)?);
    } else if family == InverseErfPlusOne && x.0.low > 1.5 {
        return Some(-value(family, &(-x + 2.0), bits)?);
    }
    let guess = guess(family, x, bits)?;
    let step = guess.clone().abs() >> bits;
    let ends = [guess.clone() - &step, guess + &step];
    let [below, above] = ends.clone().map(|end| Some(&forward(family, &Real::point(end))?[0] - x));
    let [low, high] = ends;
    let is_on_branch = (family != UpperW || low > -1) && (family != LowerW || high < -1);
    let is_proved = is_on_branch && (below? * above?).0.high < 0;
    Some(if is_proved { Real(Interval { low, high }) } else { x.anything() })
}

/// The logarithm of the forward function's magnitude is concave. So Newton's method on that converges from any start
/// at which the magnitude is too small.
fn guess(family: Family, x: &Big, bits: u32) -> Option<Float> {
    let over_e = x / x.number(1).exp();
    let start = match family {
        InverseErf => x * 0.875,
        InverseErfPlusOne => -(x * 0.5).ln().sqrt(),
        UpperW if x.0.low > 0 => &over_e / (&over_e + 1.0),
        UpperW => over_e,
        _ => over_e.ln() * 2.0 - 1.0,
    };
    let mut w = start.0.low;
    for _ in 0..x.precision() + 20 {
        let terms = forward(family, &Real::point(w.is_finite().then(|| w.clone())?))?;
        let step = ((&terms[0] / x).ln() * &terms[0] / &terms[1]).0.low;
        w -= &step;
        if step.abs() << (bits + 2) <= *w.as_abs() {
            break;
        }
    }
    w.is_finite().then_some(w)
}

/// By reverting the forward function's series F, on a disc of radius 2ρ around the value w.
///
/// Proof of the tail: if on the circle of radius ρ the linear term of F exceeds the higher ones by more than the radius
/// of `disc`, then by Rouché's theorem F takes each value in `disc` just once inside the circle. So the inverse is
/// analytic on `disc` and within ρ of w, and by Cauchy's estimate no coefficient exceeds ρ.
pub fn expansion<B: Bound>(family: Family, w: &Big, disc: &Disc<B>) -> Option<Expansion<B>> {
    let (radius, terms) = (&disc.radius, disc.terms);
    let first = Vec::from_iter(forward(family, w)?.iter().map(|term| disc.lowered(term)));
    let w = disc.lowered(w);
    let wide = radius * 4.0 / first[1].abs();
    let wide = wide.0.is_finite().then(|| Real::point(wide.0.high))?;
    let equation = Equation::undone_by(family, &w);
    let series = equation.solution(&w, &wide, &first, terms.max(12))?;
    let f = &series.coefficients;
    let higher = f[2..].iter().rev().fold(series.later.abs() * 2.0, |sum, c| sum * 0.5 + c.abs());
    ((f[1].abs() * 0.5 - higher * 0.25 - radius).0.low > 0.0).then_some(())?;

    // powers[k][m] is the mth coefficient of vᵏ, where the inverse is w + 2ρ·v.
    let mut powers = vec![vec![w.number(0); terms]; terms];
    powers[1][1] = radius / &f[1];
    for m in 2..terms {
        let mut known = w.number(0);
        for k in 2..=m {
            let products = (1..=m + 1 - k).map(|i| &powers[1][i] * &powers[k - 1][m - i]);
            powers[k][m] = products.fold(w.number(0), |sum, product| sum + product);
            known = known + &f[k] * &powers[k][m];
        }
        powers[1][m] = -known / &f[1];
    }
    let mut coefficients = Vec::from_iter(powers[1].iter().map(|v| v * &wide));
    coefficients[0] = w;
    Some(Expansion { coefficients, later: wide * 0.5 })
}
