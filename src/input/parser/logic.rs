//! Comparisons, and the words that join them.

use super::{Parser, SEVERAL};
use crate::expression::{Binary, Comparison, Expression, Kind, Node, Op};
use crate::input::format::Format;
use crate::input::token::Token;
use crate::input::{Fault, Parsed};
use crate::typeset::Head;

impl Parser<'_> {
    pub(super) fn any(&mut self) -> Parsed<()> {
        let (mut long_and, mut has_single_bar) = (self.all()?, false);
        while self.next.token == Token::Or {
            has_single_bar |= self.spelling() == "|";
            let at = self.advance()?;
            long_and = long_and.or(self.all()?);
            self.push(Op::Or, at)?;
        }
        // In MATLAB and Python, `|` binds tighter than `&&` and `and`.
        match long_and.filter(|_| has_single_bar && self.format() != Format::Plain) {
            Some(at) => Err(Fault::new(
                at,
                "ambiguous: a | b && c may be (a | b) && c or a | (b && c); add parentheses",
            )),
            None => Ok(()),
        }
    }

    /// Returns the place of an `&&` or `and` among the operators.
    fn all(&mut self) -> Parsed<Option<usize>> {
        self.negated()?;
        let mut long_and = None;
        while self.next.token == Token::And {
            long_and = long_and.or((self.spelling() != "&").then_some(self.next.at));
            let at = self.advance()?;
            self.negated()?;
            self.conjoin(at)?;
        }
        Ok(long_and)
    }

    fn negated(&mut self) -> Parsed<()> {
        if self.next.token != Token::Not {
            return self.comparisons();
        }
        let at = self.advance()?;
        if self.format() == Format::Matlab && self.next.token != Token::Not {
            self.nested(at, Self::atom)?;
            if self.last().kind != Kind::Condition {
                return Err(Fault::new(at, "in MATLAB ~a > b is (~a) > b; write ~(a > b)"));
            }
        } else {
            self.nested(at, Self::negated)?;
        }
        self.push(Op::Not, at)
    }

    /// A sum, or a chain such as `a < b <= c`.
    fn comparisons(&mut self) -> Parsed<()> {
        self.sum()?;
        let mut previous: Option<(Comparison, usize, Vec<Node>)> = None;
        while let Token::Compare(comparison) = self.next.token {
            let at = self.advance()?;
            if let Some((before, before_at, middle)) = &previous {
                if self.last_break > *before_at && self.last_break <= at {
                    return Err(Fault::new(self.last_break, SEVERAL));
                }
                self.check_chain([*before, comparison], at)?;
                self.repeat(middle, at)?;
            }
            self.record.start_right_side(self.last().term);
            self.sum()?;
            let goes_on = matches!(self.next.token, Token::Compare(_));
            let right =
                if goes_on { Expression::new(&self.nodes).nodes().to_vec() } else { Vec::new() };
            self.compare(comparison, at)?;
            if previous.replace((comparison, at, right)).is_some() {
                self.shown_as(Head::Chain, 2, |parser| parser.push(Op::And, at))?;
            }
        }
        Ok(())
    }

    fn check_chain(&self, neighbours: [Comparison; 2], at: usize) -> Parsed<()> {
        let cause = match neighbours {
            [Comparison::Equal, Comparison::Equal] => {
                "a second `=`; join two equations with `and` or `or`"
            }
            [Comparison::NotEqual, Comparison::NotEqual] => {
                "ambiguous: a != b != c may or may not compare a with c; join the parts with `and`"
            }
            _ if self.format() == Format::Matlab => {
                "in MATLAB a < b < c compares the truth of a < b with c; write a < b & b < c"
            }
            _ => return Ok(()),
        };
        Err(Fault::new(at, cause))
    }

    pub(super) fn compare(&mut self, comparison: Comparison, at: usize) -> Parsed<()> {
        self.shown_as(Head::Compare(comparison), 2, |parser| {
            parser.push(Op::Binary(Binary::Subtract), at)?;
            parser.notice_complex_equation();
            parser.push(Op::Compare(comparison), at)
        })
    }
}
