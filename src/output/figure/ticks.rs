//! Round ticks at any zoom.

use std::f64::consts::LOG10_2;

use rug::Rational;
use rug::ops::Pow;

use crate::number::{Exact, Wide, decimal_exponent, midpoint};

/// Labels with more significant digits than this count from a base instead.
const MOST_DIGITS: i32 = 6;

pub struct Ticks {
    /// Each value, with its label.
    pub marks: Vec<(Rational, String)>,
    /// Those between them, which have no labels.
    pub minor: Vec<Rational>,
    /// What the labels are to be added to, if anything.
    pub base: Option<String>,
}

/// At most about `most` ticks, 1, 2 or 5 times a power of ten apart.
pub fn ticks(low: &Rational, high: &Rational, most: u32) -> Ticks {
    let least_step = Rational::from(high - low) / most.max(2);
    let exponent = decimal_exponent(&least_step);
    let mut steps =
        [1, 2, 5, 10].into_iter().map(|factor| Rational::from(10).pow(exponent) * factor);
    let step: Rational = steps.find(|step| *step >= least_step).unwrap_or(least_step);
    let digits =
        decimal_exponent(&low.clone().abs().max(high.clone().abs())) - decimal_exponent(&step) + 1;
    // A base of all nines would be absurd, so take the roundest tick.
    let rounded_to = |unit: Rational| (midpoint(low, high) / &unit).round() * unit;
    let roundest = Some(rounded_to(Rational::from(10).pow(exponent + 2)))
        .filter(|tick| low <= tick && tick <= high);
    let base = (digits > MOST_DIGITS).then(|| roundest.unwrap_or_else(|| rounded_to(step.clone())));
    let first = Rational::from(low / &step).ceil() * &step;
    let values = std::iter::successors(Some(first), |value| Some(Rational::from(value + &step)))
        .take_while(|value| value <= high);
    let labelled = |value: Rational| {
        (value.clone(), typeset(value - base.clone().unwrap_or_default(), MOST_DIGITS))
    };
    Ticks {
        marks: values.map(labelled).collect(),
        minor: Vec::new(),
        base: base.map(|base| typeset(base, digits + 1)),
    }
}

/// The same for a logarithmic axis: powers of ten, with minor ticks between them. `low` is positive.
pub fn log_ticks(low: &Rational, high: &Rational, most: u32) -> Ticks {
    if *high < Rational::from(low * 10) {
        // Even steps crowd together at the high end.
        let is_nearly_linear = *high < Rational::from(low * 2);
        let most = if is_nearly_linear { most } else { most * 3 / 4 };
        // One number alone would not show the scale.
        let mut choices = (most..).map(|most| ticks(low, high, most));
        return choices.find(|ticks| ticks.marks.len() > 1).expect("finer steps give more ticks");
    }
    let exponents = decimal_exponent(low)..=decimal_exponent(high);
    let ratio = Wide::from_rational(&Rational::from(high / low));
    let (decades, most) = (ratio.exponent() as f64 * LOG10_2, f64::from(most.max(2)));
    // The multiples by `factors` of every `stride`th power of ten.
    let values = |stride: i32, factors: &[u32]| {
        let powers = exponents.clone().filter(|exponent| exponent % stride == 0);
        let powers = powers.map(|exponent| Rational::from(10).pow(exponent));
        let all =
            powers.flat_map(|power| factors.iter().map(move |&factor| power.clone() * factor));
        Vec::from_iter(all.filter(|value| low <= value && value <= high))
    };
    let mut strides = (0..9).flat_map(|exponent| [1, 2, 5].map(|step| step * 10i32.pow(exponent)));
    let stride = strides.find(|&stride| decades <= most * f64::from(stride)).unwrap_or(1);
    let mut minor = match stride {
        1 => values(1, &[1, 2, 3, 4, 5, 6, 7, 8, 9]),
        _ => values(10i32.pow((stride - 1).ilog10()), &[1]),
    };
    let powers = values(stride, &[1]);
    let needs_more = match powers.len() {
        0 | 1 => stride == 1,
        2 => stride == 1 && values(1, &[1, 2, 5]).len() as f64 <= most,
        _ => false,
    };
    let as_decimal = |value: Rational| (value.clone(), typeset(value, 1));
    let as_power = |value: Rational| {
        let exponent = raised(&decimal_exponent(&value).to_string());
        (value, format!("10{exponent}"))
    };
    let marks: Vec<(Rational, String)> = match needs_more {
        true => values(1, &[1, 2, 5]).into_iter().map(as_decimal).collect(),
        false => powers.into_iter().map(as_power).collect(),
    };
    minor.retain(|value| marks.iter().all(|(major, _)| major != value));
    Ticks { marks, minor, base: None }
}

/// With at most this many significant digits.
pub fn typeset(value: Rational, digits: i32) -> String {
    let text = Exact::new(value).to_decimal(digits.unsigned_abs());
    let Some((mantissa, exponent)) = text.split_once('e') else { return text.replace('-', "−") };
    format!("{}×10{}", mantissa.replace('-', "−"), raised(exponent))
}

fn raised(exponent: &str) -> String {
    let raised = |c: char| {
        c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻')
    };
    exponent.chars().map(raised).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(range: &str) -> (Vec<String>, Option<String>) {
        let ends = crate::input::parse_constants(range).unwrap();
        let found = ticks(&ends[0], &ends[1], 5);
        (found.marks.into_iter().map(|mark| mark.1).collect(), found.base)
    }

    /// The labels, and the number of minor ticks.
    fn logarithmic(range: &str) -> (String, usize) {
        let ends = crate::input::parse_constants(range).unwrap();
        let found = log_ticks(&ends[0], &ends[1], 7);
        (Vec::from_iter(found.marks.into_iter().map(|mark| mark.1)).join(" "), found.minor.len())
    }

    #[test]
    fn logarithmic_ticks_suit_any_number_of_decades() {
        for (range, labels, minor) in [
            ("0.01, 100", "10⁻² 10⁻¹ 10⁰ 10¹ 10²", 32),
            ("0.5, 20", "0.5 1 2 5 10 20", 10),
            ("1.5, 9", "2 4 6 8", 0),
            ("2, 3", "2 2.2 2.4 2.6 2.8 3", 0),
            ("1, 1e10", "10⁰ 10² 10⁴ 10⁶ 10⁸ 10¹⁰", 5),
            ("1e-30, 1e30", "10⁻³⁰ 10⁻²⁰ 10⁻¹⁰ 10⁰ 10¹⁰ 10²⁰ 10³⁰", 54),
            ("1, 1e3000", "10⁰ 10⁵⁰⁰ 10¹⁰⁰⁰ 10¹⁵⁰⁰ 10²⁰⁰⁰ 10²⁵⁰⁰ 10³⁰⁰⁰", 24),
        ] {
            assert_eq!(logarithmic(range), (labels.into(), minor), "{range}");
        }
        assert_eq!(log_ticks(&(3, 2).into(), &9.into(), 0).marks.len(), 4);
    }

    #[test]
    fn labels_stay_short_at_any_zoom() {
        assert_eq!(
            labels("-1, 1.2"),
            (["−1", "−0.5", "0", "0.5", "1"].map(String::from).into(), None)
        );
        let (marks, base) = labels("0.25 - 1e-50, 0.25 + 1e-50");
        assert_eq!((&*marks[0], &*marks[2], base.as_deref()), ("−1×10⁻⁵⁰", "0", Some("0.25")));
    }
}
