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

/// It stops at the limit on text.
fn written(sum: &Sparse<3>) -> Result<String> {
    struct Limited(String);
    impl Write for Limited {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            self.0.push_str(piece);
            check_length(self.0.len()).map_err(|_| fmt::Error)
        }
    }
    let mut text = Limited(String::with_capacity(32 * sum.terms().len().min(MOST_UNREAD_TERMS)));
    // Only the limit can stop this, and the check after it tells of that.
    let _ = write!(text, "{sum}");
    check_length(text.0.len()).map(|()| text.0)
}
