//! A text that holds several equations.

use std::io::Read;
use std::ops::Range;

use super::literal::Cursor;
use super::{Reader, Relation, prelude, text};
use crate::error::{ParseError, Result};

impl Reader {
    /// Reads a system: in msolve's format, or with one equation a line.
    ///
    /// ```
    /// let curves = zeroset::Reader::new().parse_system("u, v\n0\nu^2 + v^2 - 1,\nu - v")?;
    /// assert_eq!(curves.len(), 2);
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn parse_system(&self, text: &str) -> Result<Vec<Relation>> {
        text::check_length(text.len())?;
        let mut cursor = Cursor::new(text);
        cursor.skip_blank().map_err(|fault| fault.within(text))?;
        let (header, places) = match prelude::msolve_header(&mut cursor) {
            Some(_) => (cursor.position, between_commas(text, cursor.position)),
            None => (0, lines(text)?),
        };
        let equation = |place: Range<usize>| {
            let (header, skipped, own) =
                (&text[..header], &text[header..place.start], &text[place]);
            let separator = if header.is_empty() { "" } else { "\n" };
            self.parse(&[header, separator, own].concat()).map_err(|error| {
                // With blanks in place of the other equations, the error has its true line and column.
                let blanks = skipped.replace(|c| c != '\n', " ");
                self.parse(&[header, &blanks, own].concat()).err().unwrap_or(error)
            })
        };
        places.into_iter().map(equation).collect()
    }

    /// Like [`Self::parse_system`], from a file or a stream in UTF-8, UTF-16 or Windows-1252.
    pub fn read_system(&self, source: impl Read) -> Result<Vec<Relation>> {
        self.parse_system(&text::read_text(source)?)
    }
}

/// The places of msolve's polynomials. A comma may follow the last.
fn between_commas(text: &str, mut start: usize) -> Vec<Range<usize>> {
    let mut places = Vec::new();
    for part in text[start..].trim_end().split_terminator(',') {
        places.push(start..start + part.len());
        start += part.len() + 1;
    }
    places
}

/// The places of the lines that have more than comments, each without a comma at its end.
fn lines(text: &str) -> Result<Vec<Range<usize>>> {
    let (mut cursor, mut places) = (Cursor::new(text), Vec::new());
    loop {
        cursor.skip_blank().map_err(|fault| fault.within(text))?;
        let (start, line) = (cursor.position, cursor.skip_line());
        if line.is_empty() {
            return Ok(places);
        } else if line.starts_with('+') && !places.is_empty() {
            let cause = "this may go on from the line before; write each equation on one line";
            return Err(ParseError::new(text, start, cause).into());
        }
        places.push(start..start + line.trim_end().trim_end_matches(',').len());
    }
}
