//! Products and quotients, and when two values side by side are one.

use super::Parser;
use crate::expression::{Binary, Expression, Kind, Op};
use crate::input::format::Format;
use crate::input::token::{Call, Gap, Token};
use crate::input::{Fault, Parsed};
use crate::typeset::Head;

pub(super) const LOOSE_MOD: &str =
    "ambiguous: `mod` may bind more tightly than its neighbours, or less; write mod(a, b)";

impl Parser<'_> {
    /// As in `x mod 2`, but not in `2 mod(x, 1)`.
    pub(super) fn is_at_infix_mod(&self) -> bool {
        let after = || self.lexer.cursor.rest().trim_start();
        self.next.token == Token::Call(Call::Mod)
            && (self.spelling() == "\\bmod"
                || !(after().starts_with(['(', '[', '{']) || after().starts_with("\\left(")))
    }

    /// At the `mod` of `a mod b`, after a. Systems rank it differently, so neither side may be a sum.
    pub(super) fn infix_mod(&mut self) -> Parsed<()> {
        let at = self.advance()?;
        self.signed()?;
        while matches!(self.next.token, Token::Atom(Op::Pi)) {
            self.adjacent_factor(false)?;
        }
        let next = &self.next;
        if next.token.is_sign()
            || matches!(next.token, Token::Times | Token::Slash)
            || next.token.starts_value() && !next.starts_line
        {
            return Err(Fault::new(at, LOOSE_MOD));
        }
        self.shown_as(Head::Function("mod"), 2, |parser| parser.modulo(at))
    }

    pub(super) fn product(&mut self) -> Parsed<()> {
        self.signed()?;
        let mut after_division = false;
        loop {
            let op = match &self.next.token {
                Token::Times => Binary::Multiply,
                Token::Slash => Binary::Divide,
                Token::Restriction => {
                    self.restriction()?;
                    continue;
                }
                _ if self.is_at_infix_mod() => return Ok(()),
                token
                    if !token.starts_value()
                        || self.next.starts_line && !self.next.is_in_brackets =>
                {
                    return Ok(());
                }
                _ => {
                    self.adjacent_factor(after_division)?;
                    continue;
                }
            };
            let at = self.advance()?;
            after_division = op == Binary::Divide;
            self.signed()?;
            if after_division && self.format() == Format::Singular {
                self.check_singular_quotient(at)?;
            }
            self.push(Op::Binary(op), at)?;
        }
    }

    /// Multiplies by a factor that has no operator before it.
    fn adjacent_factor(&mut self, after_division: bool) -> Parsed<()> {
        let at = self.next.at;
        if let Some(cause) = self.doubt_about_product(after_division) {
            return Err(Fault::new(at, cause));
        }
        let may_be_mixed_number = self.next.token == Token::Fraction
            && matches!(self.last().op, Op::Integer(_))
            && self.lexer.cursor.text[..at].trim_end().ends_with(|c: char| c.is_ascii_digit());
        self.signed()?;
        let cause = if self.last().kind == Kind::Condition {
            "a condition after a value restricts it only in braces; write {x > 0}, or join it with `and`"
        } else if may_be_mixed_number && self.last().op.is_number() {
            "ambiguous: 2\\frac{1}{3} may be a sum or a product; write `+` or `\\cdot`"
        } else {
            return self.push(Op::Binary(Binary::Multiply), at);
        };
        Err(Fault::new(at, cause))
    }

    fn doubt_about_product(&self, after_division: bool) -> Option<&'static str> {
        Some(match &self.next.token {
            _ if self.next.gap >= Gap::Wide => {
                "ambiguous: this gap may part two formulas or two factors; write `\\land`, `\\lor` or `\\cdot`"
            }
            Token::Atom(atom) if atom.is_number() && !self.is_at_base_of_power() => {
                "expected an operator before this number: `*` for a product, or `^` for a power"
            }
            _ if after_division && !self.quotient_ends_here() => {
                "ambiguous: a/bc may be (a/b)*c or a/(b*c); add `*` or parentheses"
            }
            Token::Open(')', None) if self.format() == Format::Maple => {
                "in Maple a(b) applies a to b, so that 2(x + 1) is 2; write `*` for a product"
            }
            _ => return None,
        })
    }

    /// At a number, as in `floor(y) 2^x`. In `x2^3` and `1 000^2` it is more likely part of what it follows.
    fn is_at_base_of_power(&self) -> bool {
        let before = &self.lexer.cursor.text[..self.next.at];
        let after = self.lexer.cursor.rest().trim_start_matches(' ');
        (after.starts_with('^') || after.starts_with("**"))
            && (!before.ends_with(|c: char| c.is_alphanumeric() || c == '.')
                || before.ends_with("\\rfloor")
                || before.ends_with("\\rceil"))
            && !(self.last().op.is_number()
                && before.trim_end().ends_with(|c: char| c.is_ascii_digit()))
    }

    /// Whether the factor that comes next, after a/b, multiplies the quotient. It does in Mathematica, and for
    /// a fraction that is set apart from a bracket, as in `1/4 (x + 1)`.
    fn quotient_ends_here(&self) -> bool {
        let before = self.lexer.cursor.text[..self.next.at].trim_end();
        let before_digits = before.trim_end_matches(|c: char| c.is_ascii_digit());
        self.format() == Format::Mathematica
            || self.last().op.is_number()
                && before_digits.ends_with('/')
                && self.next.gap > Gap::None
                && self.next.token == Token::Open(')', None)
    }

    /// Singular drops the remainder when it divides by a polynomial, or divides two integers that are not
    /// written as one fraction.
    fn check_singular_quotient(&self, at: usize) -> Parsed<()> {
        let divisor = Expression::new(&self.nodes);
        let dividend = Expression::new(&self.nodes[..self.nodes.len() - divisor.nodes().len()]);
        let cause = match (&dividend.root().op, &divisor.root().op) {
            (Op::Integer(a), Op::Integer(b)) if a.checked_rem(*b).is_some_and(|rest| rest != 0) => {
                "Singular divides these integers without the remainder; write a fraction as 3/2, with no spaces"
            }
            _ if !divisor.root().is_constant() => {
                "Singular divides by a polynomial without the remainder; multiply the division out"
            }
            _ => return Ok(()),
        };
        Err(Fault::new(at, cause))
    }
}
