//! A text that holds several equations.

use std::io::Read;
use std::ops::Range;

use super::literal::Cursor;
use super::{Parsed, Reader, Relation, prelude, text};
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
            Some(_) => {
                (cursor.position, between_commas(cursor).map_err(|fault| fault.within(text))?)
            }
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

/// The places of msolve's polynomials. A comma may follow the last, and one in a comment parts nothing.
fn between_commas(mut cursor: Cursor<'_>) -> Parsed<Vec<Range<usize>>> {
    let (mut places, mut part) = (Vec::new(), cursor.position..cursor.position);
    loop {
        cursor.skip_blank()?;
        let Some(next) = cursor.peek() else { break };
        cursor.position += next.len_utf8();
        if next == ',' {
            places.push(std::mem::replace(&mut part, cursor.position..cursor.position));
        } else {
            part.end = cursor.position;
        }
    }
    places.extend(Some(part).filter(|last| !last.is_empty()));
    Ok(places)
}

/// The places of the lines that have more than comments, each without a comma at its end.
fn lines(text: &str) -> Result<Vec<Range<usize>>> {
    let (mut cursor, mut places) = (Cursor::new(text), Vec::new());
    loop {
        cursor.skip_blank().map_err(|fault| fault.within(text))?;
        let (start, line) = (cursor.position, cursor.skip_line());
        if line.is_empty() {
            return Ok(places);
        } else if may_go_on(line) && !places.is_empty() {
            let cause = "this may go on from the line before; write each equation on one line, \
                and end one that starts with a minus sign in `= 0`";
            return Err(ParseError::new(text, start, cause).into());
        }
        places.push(start..start + line.trim_end().trim_end_matches(',').len());
    }
}

fn may_go_on(line: &str) -> bool {
    let before_comment = line.split(['#', '%']).next().unwrap_or(line);
    line.starts_with('+') || line.starts_with(['-', '−']) && !before_comment.contains('=')
}
