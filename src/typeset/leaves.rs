//! Numbers and names.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::{Notation, Operator};

/// A longer row of digits loses its middle.
const MOST_DIGITS: usize = 40;

/// With more zeros before or after its digits, a decimal is written with a power of ten.
const MOST_ZEROS: i64 = 6;

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ \
    nu ν xi ξ rho ρ sigma σ tau τ upsilon υ phi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ \
    Sigma Σ Phi Φ Psi Ψ Omega Ω";

/// `theta` is θ, and `a_1` has a subscript.
pub fn name(name: &str) -> Notation {
    match name.split_once('_') {
        Some((base, below)) if !base.is_empty() && !below.is_empty() => {
            word(base).with_subscript(word(below))
        }
        _ => word(name),
    }
}

fn word(word: &str) -> Notation {
    let mut from_its_name = GREEK.split(' ').skip_while(|known| *known != word);
    let word = from_its_name.nth(1).filter(|_| word.is_ascii()).unwrap_or(word);
    let mut letters = word.chars();
    match (letters.next(), letters.next()) {
        _ if word.bytes().all(|c| c.is_ascii_digit()) => Notation::Number(word.into()),
        (Some(letter), None) => Notation::Letter(letter),
        _ => Notation::Word(word.into()),
    }
}

/// A decimal, perhaps with a power of ten, or else a fraction. `value` is not negative.
pub fn number(value: &Rational) -> Notation {
    let Some((digits, exponent)) = decimal(value) else {
        return whole(value.numer()).over(whole(value.denom()));
    };
    let before_point = digits.len() as i64 + exponent;
    let zeros = |count: i64| "0".repeat(count as usize);
    if exponent > MOST_ZEROS || before_point < -MOST_ZEROS {
        scientific(&digits, before_point - 1)
    } else if exponent >= 0 {
        Notation::Number(shortened(&(digits + &zeros(exponent))))
    } else if before_point > 0 {
        Notation::Number(with_point(&digits, before_point as usize))
    } else {
        Notation::Number(format!("0.{}{}", zeros(-before_point), shortened(&digits)))
    }
}

fn whole(value: &Integer) -> Notation {
    number(&value.into())
}

/// Digits that do not end in zeros, and the power of ten that multiplies them.
fn decimal(value: &Rational) -> Option<(String, i64)> {
    if value.is_zero() {
        return Some(("0".into(), 0));
    }
    let (odd, twos) = value.denom().clone().remove_factor(&2.into());
    let (rest, fives) = odd.remove_factor(&5.into());
    let places = (rest == 1).then_some(twos.max(fives))?;
    let scaled = value.numer() * Integer::from(10).pow(places) / value.denom();
    let (digits, zeros) = scaled.remove_factor(&10.into());
    Some((digits.to_string(), i64::from(zeros) - i64::from(places)))
}

fn scientific(digits: &str, exponent: i64) -> Notation {
    let sign = (exponent < 0).then_some(Operator::NEGATIVE.into());
    let exponent = sign.into_iter().chain([Notation::Number(exponent.abs().to_string())]);
    let power = Notation::Number("10".into()).with_superscript(Notation::row(exponent));
    match digits {
        "1" => power,
        _ => {
            Notation::row([Notation::Number(with_point(digits, 1)), Operator::CROSS.into(), power])
        }
    }
}

fn with_point(digits: &str, before_point: usize) -> String {
    match digits.split_at(before_point) {
        (whole, "") => shortened(whole),
        (whole, fraction) => format!("{}.{}", shortened(whole), shortened(fraction)),
    }
}

fn shortened(digits: &str) -> String {
    if digits.len() <= MOST_DIGITS {
        return digits.into();
    }
    format!("{}…{}", &digits[..8], &digits[digits.len() - 4..])
}
