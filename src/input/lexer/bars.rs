//! Plain vertical bars, which do not show whether they open or close.

use crate::expression::Unary;
use crate::input::literal::Cursor;
use crate::input::token::Token;
use crate::input::{Fault, Parsed};

pub const OPENING_BAR: Token = Token::Open('|', Some(Unary::Abs));
pub const CLOSING_BAR: Token = Token::Close('|');

/// The bars directly inside one pair of brackets.
#[derive(Default)]
struct Level {
    open: usize,
    has_closed: bool,
    is_cases: bool,
}

/// A bar pairs only with one inside the same brackets, and `\left| \right|` count as brackets.
#[derive(Default)]
pub struct Bars {
    current: Level,
    outer: Vec<Level>,
}

impl Bars {
    /// Follows every token but the plain bars.
    pub fn notice(&mut self, token: &Token) {
        match token {
            Token::Open(..) | Token::Restriction | Token::Cases => {
                let inner = Level { is_cases: *token == Token::Cases, ..Level::default() };
                self.outer.push(std::mem::replace(&mut self.current, inner));
            }
            Token::Close(_) => self.current = self.outer.pop().unwrap_or_default(),
            _ => {}
        }
    }

    pub fn is_in_brackets(&self) -> bool {
        !self.outer.is_empty()
    }

    pub fn is_directly_in_cases(&self) -> bool {
        self.current.is_cases
    }

    /// Closes the innermost bar, if one is open.
    pub fn close(&mut self) -> Option<Token> {
        self.current.open = self.current.open.checked_sub(1)?;
        self.current.has_closed = true;
        Some(CLOSING_BAR)
    }

    /// Opens the bar that `cursor` has just passed.
    pub fn open(&mut self, cursor: Cursor<'_>, after_value: bool, at: usize) -> Parsed<Token> {
        // Bars close as early as they can, which makes |2|·x·|−1| of |2|x|−1|.
        if after_value
            && self.current.has_closed
            && cursor.rest().trim_start().starts_with(['+', '-', '−'])
        {
            let cause = "ambiguous: this bar may open an absolute value, or close an outer one; write abs(…)";
            return Err(Fault::new(at, cause));
        }
        self.current.open += 1;
        Ok(OPENING_BAR)
    }
}
