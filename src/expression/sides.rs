//! The sides of a window, from any constants.

use rug::ops::Pow;
use rug::{Float, Rational};

use super::limits::{Budget, MAX_NUMBER_BITS, bits};
use super::postfix::{Expression, Node, log2};
use super::{Fault, Parsed, real, with_exact_constants};

/// An irrational side moves outward by less than the window's width over ten to this power.
const DIGITS: i32 = 20;

/// `constants` are the low and the high side of each axis in turn. Rational ones stay as they are.
pub fn rounded_outward(constants: Vec<Vec<Node>>, budget: &mut Budget) -> Parsed<Vec<Rational>> {
    let exact = constants.into_iter().map(|nodes| with_exact_constants(nodes, budget));
    let (constants, mut sides) = (exact.collect::<Parsed<Vec<_>>>()?, Vec::new());
    for pair in constants.chunks(2) {
        // The caller reports a side that has no partner.
        let ends = [&pair[0], &pair[pair.len() - 1]].map(|nodes| Expression::new(nodes));
        let rounded = if pair.len() == 2 { axis(ends, budget)? } else { Default::default() };
        sides.extend(rounded.into_iter().take(pair.len()));
    }
    Ok(sides)
}

fn axis(ends: [Expression<'_>; 2], budget: &Budget) -> Parsed<[Rational; 2]> {
    let numbers = ends.iter().flat_map(|end| end.nodes()).filter_map(|node| node.op.value());
    let most_precision = 16384 + 4 * numbers.map(|number| bits(&number)).max().unwrap_or(0);
    let mut precision = 128;
    loop {
        budget.run(|control| control.check())?;
        let enclosures = ends.map(|end| enclosure(end, precision as u32, budget));
        if let [Some(low), Some(high)] = &enclosures
            && let Some(sides) = outward(low, high)
        {
            return Ok(sides);
        } else if precision > most_precision {
            let (end, cause) = match enclosures.iter().position(Option::is_none) {
                Some(end) => (end, "this side is undefined, or past the limit on numbers"),
                None => (1, "the window is empty, or too narrow to tell its sides apart"),
            };
            return Err(Fault::new(ends[end].root().at(), cause));
        }
        precision *= 2;
    }
}

/// `None` if the constant is undefined, or too large or too small to write.
pub fn enclosure(
    constant: Expression<'_>,
    precision: u32,
    budget: &Budget,
) -> Option<[Rational; 2]> {
    if let Some(number) = constant.root().op.value() {
        return Some([number.clone(), number]);
    }
    let range = real::enclose(constant, precision, budget.control())?;
    let rational = |end: &Float| {
        let size = end.get_exp().map_or(0, |exponent| exponent.unsigned_abs() as usize);
        (size < MAX_NUMBER_BITS).then(|| end.to_rational())?
    };
    Some([rational(&range.low)?, rational(&range.high)?])
}

/// `None` if the enclosures are too wide. Sides that are in the wrong order are returned so.
fn outward(low: &[Rational; 2], high: &[Rational; 2]) -> Option<[Rational; 2]> {
    let least_width = Rational::from(&high[0] - &low[1]);
    if least_width <= 0 {
        return (low[0] >= high[1]).then(|| [low[0].clone(), high[1].clone()]);
    }
    let magnitude =
        (log2(least_width.numer()) - log2(least_width.denom())) * std::f64::consts::LOG10_2;
    let step = Rational::from(10).pow(magnitude.floor() as i32 - DIGITS - 1);
    let side = |range: &[Rational; 2], end: usize, round: fn(Rational) -> Rational| {
        if range[0] == range[1] {
            return Some(range[0].clone());
        }
        let is_narrow = Rational::from(&range[1] - &range[0]) <= step;
        is_narrow.then(|| round(Rational::from(&range[end] / &step)) * &step)
    };
    Some([side(low, 0, Rational::floor)?, side(high, 1, Rational::ceil)?])
}
