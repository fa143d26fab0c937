//! Moving about in a text that has several statements.

use std::mem::{replace, take};

use super::Lexer;
use super::bars::Bars;
use crate::expression::limits::Budget;
use crate::input::Parsed;
use crate::input::literal::Cursor;
use crate::input::token::Token;

/// Where a lexer was.
pub struct Place<'a> {
    cursor: Cursor<'a>,
    after_value: bool,
    after_variable: bool,
    bars: Bars,
}

impl<'a> Lexer<'a> {
    /// Starts afresh at `cursor`.
    pub fn move_to(&mut self, cursor: Cursor<'a>) -> Place<'a> {
        Place {
            cursor: replace(&mut self.cursor, cursor),
            after_value: take(&mut self.after_value),
            after_variable: take(&mut self.after_variable),
            bars: take(&mut self.bars),
        }
    }

    pub fn return_to(&mut self, place: Place<'a>) {
        Place {
            cursor: self.cursor,
            after_value: self.after_value,
            after_variable: self.after_variable,
            bars: self.bars,
        } = place;
    }

    /// Moves to the next statement, and returns where this one ends. A new line starts one, unless a bracket is
    /// open or an operator joins the lines.
    pub fn skip_statement(&mut self, budget: &mut Budget) -> Parsed<usize> {
        loop {
            let (end, may_end) =
                (self.cursor.position, self.after_value && !self.bars.is_in_brackets());
            let mut line = self.cursor;
            let starts_line = may_end && skip_to_line(&mut line)?;
            let lexeme = self.next(budget);
            // The name that the next line defines is not known yet.
            let goes_on = lexeme
                .as_ref()
                .is_ok_and(|next| !next.token.starts_value() && next.token != Token::Not);
            if starts_line
                && (!goes_on
                    || line.rest().starts_with(">>")
                    || line.rest().starts_with("> ") && line.rest().contains(":="))
            {
                self.cursor = line;
                return Ok(end);
            }
            let lexeme = lexeme?;
            if lexeme.token == Token::End || lexeme.token == Token::Stop && !lexeme.is_in_brackets {
                return Ok(end);
            }
        }
    }
}

/// Skips blanks and LaTeX's `\\`, and tells whether a line ended among them.
fn skip_to_line(cursor: &mut Cursor<'_>) -> Parsed<bool> {
    cursor.take_while(|c| c == '$');
    let line_ended = cursor.skip_blank()?;
    let row_ended = cursor.skip("\\\\");
    Ok(cursor.skip_blank()? || line_ended || row_ended)
}
