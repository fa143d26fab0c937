//! A short cut for the commonest large input: a long sum such as `25*x^100 - 62*x^99*y + …`.
//!
//! Threads do not share the reading, and this is five times as fast as the
//! parser. It takes only text that the parser would read the same way, and leaves it every error.

use rug::Integer;

use super::literal::Cursor;
use crate::algebra::Sparse;
use crate::expression::limits::MAX_DEGREE;

/// Up to this length the parser takes no time worth saving; beyond the other, it must count its work.
const LENGTHS: std::ops::Range<usize> = 2048..1 << 22;

const MOST_DIGITS: usize = 1000;

pub fn read(text: &str) -> Option<Sparse<3>> {
    let mut cursor = Cursor::new(LENGTHS.contains(&text.len()).then(|| text.trim_ascii())?);
    cursor.text = cursor.text.strip_suffix(" = 0").unwrap_or(cursor.text);
    let mut terms = Vec::with_capacity(text.len() / 12);
    while !cursor.rest().is_empty() {
        let negative = cursor.skip("-");
        if !(negative || cursor.skip("+") || terms.is_empty()) {
            return None;
        }
        cursor.take_while(|c| c == ' ');
        let (powers, coefficient) = term(&mut cursor)?;
        terms.push((powers, if negative { -coefficient } else { coefficient }));
        cursor.take_while(|c| c == ' ');
    }
    Some(Sparse::new(terms)).filter(|sum| sum.terms().len() > 1)
}

fn term(cursor: &mut Cursor<'_>) -> Option<([usize; 3], Integer)> {
    let (digits, mut powers) = (cursor.take_while(|c| c.is_ascii_digit()), [0; 3]);
    let coefficient = match digits.len() {
        0 => Integer::from(1),
        1..=38 => digits.parse::<u128>().ok()?.into(),
        39..=MOST_DIGITS => digits.parse().ok()?,
        _ => return None,
    };
    let mut has_factor = digits.is_empty() || cursor.skip("*");
    while has_factor {
        let axis = ["x", "y", "z"].iter().position(|name| cursor.skip(name))?;
        let power = if cursor.skip("^") {
            cursor.take_while(|c| c.is_ascii_digit()).parse::<u16>().ok()?
        } else {
            1
        };
        powers[axis] += usize::from(power);
        if powers[axis] > MAX_DEGREE {
            return None;
        }
        has_factor = cursor.skip("*");
    }
    Some((powers, coefficient))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, multiplied, repeated};

    #[test]
    fn whatever_it_takes_the_parser_reads_alike() {
        let (mut random, mut taken) = (Random::new(30), 0);
        for round in repeated(0..600) {
            let mut text = random.sparse(14, 40 + round % 150).to_string();
            let at = random.below(text.len());
            text.insert_str(
                at,
                ["", " ", "-", "*", "^", "2", "x", "+ ", "^2", "\n", "e", "."][random.below(12)],
            );
            if let Some(sum) = read(&text) {
                assert_eq!(sum, crate::input::expanded(&text), "{text}");
                taken += 1;
            }
        }
        assert!(taken > multiplied(100));
    }
}
