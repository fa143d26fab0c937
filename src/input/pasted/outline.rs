//! The brackets and commas of a call, without the meaning of what is between them.

use std::ops::Range;

use crate::input::literal::Cursor;
use crate::input::names::{is_letter, is_name_part};
use crate::input::{Fault, Parsed};

/// A stretch of the text, with no blank at either end.
#[derive(Clone, Copy)]
pub struct Span<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Span<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text: text.trim(), at: at + text.len() - text.trim_start().len() }
    }

    pub fn place(self) -> Range<usize> {
        self.at..self.at + self.text.len()
    }

    /// What stands before and after the first `mark`.
    pub fn split(self, mark: &str) -> Option<[Self; 2]> {
        let (before, after) = self.text.split_once(mark)?;
        Some([Self::new(before, self.at), Self::new(after, self.at + before.len() + mark.len())])
    }

    pub fn name(self) -> Option<&'a str> {
        let is_name = self.text.starts_with(is_letter) && self.text.chars().all(is_name_part);
        is_name.then_some(self.text)
    }

    /// What is between its quotes.
    pub fn quoted(self) -> Option<Self> {
        let inside = self.text.strip_prefix(['\'', '"'])?.strip_suffix(['\'', '"'])?;
        Some(Self::new(inside, self.at + 1))
    }

    /// Its items, if all of it is one list that starts with `opener`.
    pub fn list(self, opener: char) -> Option<Vec<Self>> {
        let (items, rest) = self.text.starts_with(opener).then(|| self.items().ok())??;
        rest.text.is_empty().then_some(items)
    }

    /// The items in the brackets that it starts with, and what follows those.
    pub fn items(self) -> Parsed<(Vec<Self>, Self)> {
        let (mut cursor, mut depth) = (Cursor::new(self.text), 0usize);
        let (mut items, mut start) = (Vec::new(), 1);
        loop {
            let at = cursor.position;
            let next = cursor.peek().ok_or_else(|| Fault::new(self.at, "this is never closed"))?;
            if cursor.rest().starts_with("(*") && cursor.skip_blank().is_ok() {
                continue;
            }
            cursor.position = at + next.len_utf8();
            match next {
                '\'' | '"' => {
                    cursor.take_while(|c| c != next);
                    cursor.position += usize::from(cursor.peek().is_some());
                }
                '(' | '[' | '{' => depth += 1,
                ',' | ')' | ']' | '}' => {
                    if depth == 1 {
                        items.push(Self::new(&self.text[start..at], self.at + start));
                        start = cursor.position;
                    }
                    depth -= usize::from(next != ',');
                    if depth == 0 {
                        return Ok((items, Self::new(cursor.rest(), self.at + cursor.position)));
                    }
                }
                _ => {}
            }
        }
    }

    /// Its parts between blanks.
    pub fn words(self) -> impl Iterator<Item = Self> {
        let offset = move |word: &str| word.as_ptr().addr() - self.text.as_ptr().addr();
        self.text.split_whitespace().map(move |word| Self::new(word, self.at + offset(word)))
    }
}
