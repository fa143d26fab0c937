//! Radicals and LaTeX's fractions.

use super::Parser;
use crate::expression::{Binary, Expression, Op, Unary};
use crate::input::token::Token;
use crate::input::{Fault, Parsed};

const DIVIDE: Op = Op::Binary(Binary::Divide);

impl Parser<'_> {
    /// `√x`, `\sqrt{x}` or `\sqrt[3]{x}`.
    pub(super) fn radical(&mut self, mut index: u32) -> Parsed<()> {
        let at = self.advance()?;
        if self.next.token == Token::Open(']', None) {
            self.nested(at, Self::atom)?;
            let given = Expression::new(&self.pop())
                .root()
                .op
                .natural()
                .filter(|index| (2..=1024).contains(index));
            index = given.ok_or_else(|| {
                Fault::new(at, "a root's index must be a whole number from 2 to 1024")
            })? as u32;
        }
        let is_grouped = matches!(self.next.token, Token::Open(..));
        let has_more_digits = self.is_unbraced_number();
        self.nested(at, Self::atom)?;
        if has_more_digits || !is_grouped && self.is_at_factor() {
            return Err(Fault::new(at, "ambiguous: √ab may be √(a)*b or √(a*b); add parentheses"));
        }
        let is_raised = matches!(self.next.token, Token::Caret | Token::Exponent(_));
        if !is_grouped && is_raised && !self.last().op.is_number() {
            return Err(Fault::new(at, "ambiguous: √a² may be (√a)² or √(a²); add parentheses"));
        }
        self.push(Op::Unary(Unary::Root(index)), at)
    }

    /// `\frac{a}{b}`, or `\frac12`.
    pub(super) fn fraction(&mut self) -> Parsed<()> {
        let at = self.advance()?;
        if let [above @ b'0'..=b'9', below @ b'0'..=b'9'] = *self.spelling().as_bytes() {
            self.advance()?;
            let [above, below] = [above, below].map(|digit| Op::Integer((digit - b'0').into()));
            return self.push_all([above, below, DIVIDE], at);
        }
        for _ in 0..2 {
            let is_number = matches!(&self.next.token, Token::Atom(atom) if atom.is_number());
            if is_number && self.spelling().len() > 1 {
                return Err(Fault::new(at, "write the fraction with braces: \\frac{a}{b}"));
            }
            self.nested(at, Self::atom)?;
        }
        self.push(DIVIDE, at)
    }
}
