//! Values in pieces, as each system writes them.

use super::Parser;
use super::recording::term_of;
use crate::error::Remedy;
use crate::expression::{Binary, Expression, Kind, Node, Op};
use crate::input::format::Format;
use crate::input::token::{Call, END_OF_CASES, Token};
use crate::input::{Fault, Parsed};
use crate::typeset::Head;

#[derive(Default)]
struct Pieces {
    /// Each is a condition and a value.
    branches: Vec<[Vec<Node>; 2]>,
    default: Option<Vec<Node>>,
}

impl Pieces {
    /// With no condition, the piece is the default. What follows that is never chosen.
    fn add(&mut self, condition: Option<Vec<Node>>, value: Vec<Node>) {
        match condition {
            _ if self.default.is_some() => {}
            Some(condition) => self.branches.push([condition, value]),
            None => self.default = Some(value),
        }
    }
}

impl Parser<'_> {
    fn finish(&mut self, pieces: Pieces, at: usize) -> Parsed<()> {
        let parts = pieces.branches.iter().flatten().chain(&pieces.default);
        let term = self.record.add(Head::Cases, &Vec::from_iter(parts.map(|part| term_of(part))));
        let value = self.lowering.choose(pieces.branches, pieces.default, at, self.budget)?;
        self.nodes.extend(value);
        self.mark(term);
        Ok(())
    }

    fn item(&mut self, at: usize) -> Parsed<Vec<Node>> {
        self.nested(at, Self::any)?;
        Ok(self.pop())
    }

    /// `None` for `True` or `otherwise`.
    fn condition_of_piece(&mut self, at: usize) -> Parsed<Option<Vec<Node>>> {
        if self.skip(&Token::Otherwise)? { Ok(None) } else { self.item(at).map(Some) }
    }

    fn number(&mut self, number: i64, at: usize) -> Parsed<Vec<Node>> {
        self.push(Op::Integer(number), at)?;
        Ok(self.pop())
    }

    fn close(&mut self, closer: char, opened_at: usize) -> Parsed<()> {
        self.expect_closer(closer, opened_at)?;
        self.advance().map(drop)
    }

    /// Moves past an opening bracket, and returns its closer.
    fn open(&mut self) -> Parsed<char> {
        let Token::Open(closer, None) = self.next.token else {
            return Err(Fault::new(
                self.next.at,
                "expected a piece in brackets, such as (x, x > 0)",
            ));
        };
        self.advance().map(|_| closer)
    }

    /// `if(c, a, b)` or `piecewise(c, a, d, b, …)`, whose `count` arguments have been read.
    pub(super) fn alternating(&mut self, call: Call, count: usize, at: usize) -> Parsed<()> {
        if count < 2 || call == Call::If && count > 3 {
            return Err(Fault::new(
                at,
                "this takes a condition, its value, and perhaps the value elsewhere",
            ));
        }
        let (mut pieces, mut items) = (Pieces::default(), self.pop_several(count).into_iter());
        while let Some(first) = items.next() {
            match items.next() {
                Some(value) => pieces.add(Some(first), value),
                None => pieces.add(None, first),
            }
        }
        if call == Call::Piecewise && pieces.default.is_none() {
            match self.format() {
                Format::Maple => pieces.default = Some(self.number(0, at)?),
                Format::Auto => {
                    let cause = "ambiguous: where no condition holds, this is 0 in Maple and undefined in MATLAB; \
                        add a last value";
                    return Err(Fault::with_remedy(at, cause, Remedy::Format));
                }
                _ => {}
            }
        }
        self.finish(pieces, at)
    }

    /// SymPy's `Piecewise((a, c), …)`, or Mathematica's `Piecewise[{{a, c}, …}, default]`.
    pub(super) fn piecewise(&mut self) -> Parsed<()> {
        let (at, mut pieces) = (self.advance()?, Pieces::default());
        let closer = self.open()?;
        let list_closer = if closer == ']' { Some(self.open()?) } else { None };
        loop {
            let (opened_at, piece_closer) = (self.next.at, self.open()?);
            let value = self.item(at)?;
            if !self.skip(&Token::Comma)? {
                return Err(Fault::new(
                    self.next.at,
                    "expected a comma, and the piece's condition",
                ));
            }
            pieces.add(self.condition_of_piece(at)?, value);
            self.close(piece_closer, opened_at)?;
            if !self.skip(&Token::Comma)? {
                break;
            }
        }
        if let Some(list_closer) = list_closer {
            self.close(list_closer, at)?;
            let default =
                if self.skip(&Token::Comma)? { self.item(at)? } else { self.number(0, at)? };
            pieces.add(None, default);
        }
        self.close(closer, at)?;
        self.finish(pieces, at)
    }

    /// At the colon of Desmos's `{c: a, d: b, default}`, after c. It stops at the closing brace.
    pub(super) fn braced_pieces(&mut self, at: usize) -> Parsed<()> {
        let (mut pieces, mut first) = (Pieces::default(), self.pop());
        loop {
            if self.spelling() == ":" {
                self.advance()?;
                pieces.add(Some(first), self.item(at)?);
            } else if Expression::new(&first).root().kind == Kind::Condition {
                pieces.add(Some(first), self.number(1, at)?);
            } else {
                pieces.add(None, first);
                break;
            }
            if !self.skip(&Token::Comma)? {
                break;
            }
            first = self.item(at)?;
        }
        self.finish(pieces, at)
    }

    /// Desmos's `{c}` or `{c, d}` after a value, which is then defined only where one of them holds.
    pub(super) fn restriction(&mut self) -> Parsed<()> {
        let at = self.advance()?;
        self.nested(at, Self::any)?;
        while self.skip(&Token::Comma)? {
            self.nested(at, Self::any)?;
            self.push(Op::Or, at)?;
        }
        self.close('}', at)?;
        let condition = self.pop();
        if self.last().kind == Kind::Condition {
            self.nodes.extend(condition);
            return self.conjoin(at);
        }
        self.notice_bound_on_time(Expression::new(&condition).root());
        let mut pieces = Pieces::default();
        pieces.add(Some(condition), self.pop());
        self.finish(pieces, at)
    }

    /// Desmos's `{c}` before a value is the factor 1, which is defined only where c holds.
    pub(super) fn restricted_one(&mut self, at: usize) -> Parsed<()> {
        let (condition, mut pieces) = (self.pop(), Pieces::default());
        self.notice_bound_on_time(Expression::new(&condition).root());
        pieces.add(Some(condition), self.number(1, at)?);
        self.finish(pieces, at)
    }

    /// LaTeX's `cases`. Each row is a value and its condition, or else each is one relation of a system.
    pub(super) fn cases(&mut self) -> Parsed<()> {
        let (at, mut pieces, mut relations) = (self.advance()?, Pieces::default(), 0);
        while self.next.token != Token::Close(END_OF_CASES) {
            self.nested(at, Self::any)?;
            let has_comma = self.skip(&Token::Comma)?;
            if self.last().kind == Kind::Condition && pieces.branches.is_empty() {
                relations += 1;
                if relations > 1 {
                    self.conjoin(at)?;
                }
            } else if relations == 0 && (self.skip(&Token::Column)? || has_comma) {
                let value = self.pop();
                self.skip(&Token::Call(Call::If))?;
                pieces.add(self.condition_of_piece(at)?, value);
                self.skip(&Token::Comma)?;
            } else {
                return Err(Fault::new(
                    self.next.at,
                    "expected `&`, and the condition of this row",
                ));
            }
            if !self.skip(&Token::Row)? && self.next.token != Token::Close(END_OF_CASES) {
                return Err(Fault::new(self.next.at, "expected `\\\\` or `\\end{cases}`"));
            }
        }
        self.advance()?;
        if relations == 0 && pieces.branches.is_empty() {
            return Err(Fault::new(at, "expected a row with a value and its condition"));
        }
        if relations > 0 { Ok(()) } else { self.finish(pieces, at) }
    }

    /// At the `\over` of `{a \over b}`, after a.
    pub(super) fn over(&mut self) -> Parsed<()> {
        let at = self.advance()?;
        self.nested(at, Self::sum)?;
        self.push(Op::Binary(Binary::Divide), at)
    }
}
