//! The polynomial of an array, and its text.

use std::fmt::{self, Write};

use rug::{Integer, Rational};

use crate::algebra::Sparse;
use crate::error::Result;
use crate::input::Relation;
use crate::input::relation::Text;
use crate::input::text::check_length;

/// Text within these two passes none of the reader's limits. A term has at most 14 nodes, of the 2²⁴ that are
/// allowed, and takes a dozen steps on numbers that are under 2²⁸ bits in all, of the 2³⁴ that are allowed.
/// Anything larger is left to the reader to judge.
const MOST_UNREAD_TERMS: usize = 1_100_000;
const MOST_UNREAD_BITS: usize = 4000;

pub struct Polynomial {
    pub numerator: Sparse<3>,
    /// Positive.
    pub denominator: Integer,
}

impl Polynomial {
    pub fn text(&self) -> Result<String> {
        let sum = written(&self.numerator)?;
        Ok(if self.denominator == 1 { sum } else { format!("({sum})/{}", self.denominator) })
    }

    /// The equation `self` = `level`, as the reader would make it from its text. `None` leaves that to the reader.
    pub fn level_set(&self, level: &Rational) -> Option<Relation> {
        let scaled = |(powers, c): &([usize; 3], Integer)| (*powers, (c * level.denom()).into());
        let constant = ([0; 3], -Integer::from(level.numer() * &self.denominator));
        let terms = self.numerator.terms().iter().map(scaled);
        let sum = Sparse::new([constant].into_iter().chain(terms).collect());
        // A single term is a product, which the reader parts into its factors.
        if !(2..=MOST_UNREAD_TERMS).contains(&sum.terms().len()) || sum.bits() > MOST_UNREAD_BITS {
            return None;
        }
        let source = written(&sum).ok()? + " = 0";
        check_length(source.len()).ok()?;
        let text = Text {
            source_length: source.len(),
            whole: source.into(),
            window: None,
            record: None,
            equation: Default::default(),
        };
        Some(Relation::of_polynomial(text, sum))
    }
}

/// In the form that `monomials` reads. It stops at the limit on text.
fn written(sum: &Sparse<3>) -> Result<String> {
    let mut text = String::with_capacity(32 * sum.terms().len().min(MOST_UNREAD_TERMS));
    for (powers, coefficient) in sum.terms().iter().rev() {
        text.push_str(match (text.is_empty(), coefficient.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        });
        write_term(&mut text, &coefficient.as_abs(), *powers).expect("a string takes any text");
        check_length(text.len())?;
    }
    Ok(if sum.is_zero() { "0".into() } else { text })
}

fn write_term(text: &mut String, coefficient: &Integer, powers: [usize; 3]) -> fmt::Result {
    let is_implied = *coefficient == 1 && powers != [0; 3];
    match coefficient.to_u128() {
        _ if is_implied => {}
        // This is faster than GMP's digits.
        Some(short) => write!(text, "{short}")?,
        None => write!(text, "{coefficient}")?,
    }
    let mut times = if is_implied { "" } else { "*" };
    for (name, power) in ["x", "y", "z"].into_iter().zip(powers).filter(|(_, power)| *power > 0) {
        text.extend([times, name]);
        if power > 1 {
            write!(text, "^{power}")?;
        }
        times = "*";
    }
    Ok(())
}
