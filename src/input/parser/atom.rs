//! Numbers, names and what stands in brackets.

use super::Parser;
use crate::expression::{Binary, Kind, Op, Unary};
use crate::input::token::{Call, Gap, Token};
use crate::input::{Fault, Parsed};
use crate::typeset::Head;

impl Parser<'_> {
    pub(super) fn atom(&mut self) -> Parsed<()> {
        let at = self.next.at;
        match std::mem::replace(&mut self.next.token, Token::End) {
            Token::Atom(op @ Op::Variable(_)) => {
                self.push(op, at)?;
                self.advance()?;
                return self.check_not_indexed(false, at);
            }
            Token::Atom(op) => self.push(op, at)?,
            Token::Euler => self.shown_as(Head::Constant("e"), 0, |parser| {
                parser.push_all([Op::Integer(1), Op::Unary(Unary::Exp)], at)
            })?,
            Token::Degree => {
                self.push_all([Op::Pi, Op::Integer(180), Op::Binary(Binary::Divide)], at)?
            }
            Token::Imaginary => {
                self.shown_as(Head::Constant("i"), 0, |parser| parser.imaginary_unit(at))?
            }
            Token::Parameter(index) => {
                let may_be_function = matches!(self.spelling(), "f" | "g" | "h");
                self.parameter(index, at)?;
                self.advance()?;
                return if self.last().is_constant() {
                    Ok(())
                } else {
                    self.check_not_indexed(may_be_function, at)
                };
            }
            Token::Function(index) => return self.defined_call(index),
            Token::Cases => return self.cases(),
            Token::Call(Call::Piecewise) if self.spelling() == "Piecewise" => {
                return self.piecewise();
            }
            Token::Open(closer, function) => {
                self.check_is_grouping()?;
                let may_restrict = self.spelling() == "\\{";
                self.advance()?;
                self.nested(at, Self::any)?;
                match (closer, &self.next.token) {
                    (')', Token::Comma) => self.pair()?,
                    ('}', Token::Stop) if self.spelling() == ":" => self.braced_pieces(at)?,
                    ('}', Token::Over) => self.over()?,
                    _ => {}
                }
                self.expect_closer(closer, at)?;
                function.into_iter().try_for_each(|function| self.push(Op::Unary(function), at))?;
                self.advance()?;
                if may_restrict && self.last().kind == Kind::Condition && self.is_at_factor() {
                    self.restricted_one(at)?;
                }
                return Ok(());
            }
            Token::Call(call) => return self.call(call),
            Token::Radical(index) => return self.radical(index),
            Token::Fraction => return self.fraction(),
            Token::End => return Err(Fault::new(at, "the input ends where a value is expected")),
            _ => return Err(Fault::new(at, "expected a number, a name or `(`")),
        }
        self.advance().map(drop)
    }

    /// After a variable: programs write `x(1)` and `x[1]` for an entry, and `y(x)` for a function.
    fn check_not_indexed(&self, may_be_function: bool, at: usize) -> Parsed<()> {
        let names = &self.lexer.names;
        let is_index = |word: &str| {
            word.bytes().all(|c| c.is_ascii_digit())
                || names.is_variable(word)
                || names.is_ranging(word)
        };
        if self.next.gap == Gap::None
            && matches!(self.next.token, Token::Open(')' | ']', None))
            && (may_be_function || self.lexer.lone_word_in_brackets().is_some_and(is_index))
        {
            let cause = "ambiguous: this may be a product, an index or a function's value; \
                write `*` for a product, or the variable alone";
            return Err(Fault::new(at, cause));
        }
        Ok(())
    }

    /// At an opening bracket: books write `[x]` for the floor, and `\{x\}` for the fractional part.
    fn check_is_grouping(&self) -> Parsed<()> {
        let cause = match self.spelling() {
            "[" => "ambiguous: [x] may be x or its floor; write x or floor(x)",
            "\\{" => "ambiguous: \\{x\\} may be x or its fractional part; write x or x - floor(x)",
            _ => return Ok(()),
        };
        let word = self.lexer.lone_word_in_brackets();
        if word.is_some_and(|word| self.lexer.names.is_variable(word)) {
            return Err(Fault::new(self.next.at, cause));
        }
        Ok(())
    }

    pub(super) fn expect_closer(&self, closer: char, opened_at: usize) -> Parsed<()> {
        match self.next.token {
            Token::Close(found) if found == closer => Ok(()),
            Token::End => Err(Fault::new(opened_at, format!("this is never closed by `{closer}`"))),
            Token::Comma => Err(Fault::new(
                self.next.at,
                "unexpected `,`; write decimals with a point, and give one curve",
            )),
            _ => Err(Fault::new(self.next.at, format!("expected `{closer}`"))),
        }
    }
}
