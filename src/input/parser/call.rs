//! Calls of functions.

use super::Parser;
use super::parameters::uses;
use super::power::check_is_no_inverse;
use crate::error::Remedy;
use crate::expression::variables::{ANGLE, TIME};
use crate::expression::{Binary, Expression, Node, Op, Unary};
use crate::input::format::Format;
use crate::input::names::built_in;
use crate::input::token::{Call, Gap, Token};
use crate::input::{Fault, Parsed};

const DIVIDE: Op = Op::Binary(Binary::Divide);

impl Parser<'_> {
    pub(super) fn call(&mut self, call: Call) -> Parsed<()> {
        if let Call::Special(name) = call {
            return self.special_call(name);
        }
        let spelling = self.spelling();
        let call = self.meaning_in_dialect(call)?;
        let at = self.advance()?;
        let mut base = if call == Call::Log { self.subscript(at)? } else { None };
        // As in sin^2 x.
        let exponent = self.exponent()?.map(|_| self.pop());
        check_is_no_inverse(exponent.as_deref(), "asin(x) or 1/sin(x)", at)?;
        let has_brackets = matches!(self.next.token, Token::Open(_, None));
        let (mut count, square) = self.arguments(call, at)?;
        self.check_is_no_product(spelling, has_brackets, at)?;
        if spelling == "log" && square && count == 1 && base.is_none() && self.is_at_factor() {
            base = Some(self.bracketed_base(at)?);
            (count, _) = self.arguments(call, at)?;
        }
        if let Some(base) = base {
            self.nodes.extend(base);
            count += 1;
        } else if count == 2 && call == Call::Log && self.format() == Format::Matlab {
            let cause = "ambiguous: either argument may be the base; write log(x)/log(b)";
            return Err(Fault::new(at, cause));
        } else if count == 2
            && matches!(call, Call::Log | Call::Atan)
            && (square
                || spelling.starts_with(char::is_uppercase) && self.format() == Format::Mathematica)
        {
            // Mathematica has these two the other way round.
            let (second, first) = (self.pop(), self.pop());
            self.nodes.extend(second.into_iter().chain(first));
        }
        let term = self.term_of_call(call, count);
        self.apply(call, count, at)?;
        term.into_iter().for_each(|term| self.mark(term));
        self.raise_call(exponent, at)
    }

    /// After the argument of a function such as `acos`, which may be a·cos.
    fn check_is_no_product(&self, spelling: &str, has_brackets: bool, at: usize) -> Parsed<()> {
        let Some(function) = spelling.strip_prefix(['a', 'A']) else { return Ok(()) };
        let (names, factor) = (&self.lexer.names, &spelling[..1]);
        let is_of_angle = uses(self.last(), ANGLE) || uses(self.last(), TIME);
        let is_doubtful = if names.is_defined(factor) {
            // Who writes `*` elsewhere would write it here.
            is_of_angle || !has_brackets || !self.text.contains('*')
        } else {
            is_of_angle && (names.is_parameter(factor) || !has_brackets)
        };
        if is_doubtful
            && matches!(built_in(function), Some(Token::Call(_)))
            && !self.text[..at].ends_with('.')
        {
            let cause = format!(
                "ambiguous: `{spelling}` may be a product or an inverse function; write {factor}*{function} or arc{function}"
            );
            return Err(Fault::new(at, cause));
        }
        Ok(())
    }

    /// The function that the next token names in this dialect. `Arccot` is left only for Maple's.
    fn meaning_in_dialect(&self, call: Call) -> Parsed<Call> {
        let at = self.next.at;
        let before = &self.lexer.cursor.text[..at];
        match (call, self.format()) {
            (Call::Arccot, Format::Maple) => Ok(call),
            (Call::Arccot, Format::Auto | Format::Latex) => Err(Fault::with_remedy(
                at,
                "ambiguous: for x < 0, arccot(x) may be atan(1/x), or pi/2 - atan(x) as in Maple; write one of those",
                Remedy::Format,
            )),
            (Call::Arccot, _) => Ok(Call::OfReciprocal(Unary::Atan)),
            (Call::Round, Format::Sympy | Format::Mathematica) => Ok(Call::RoundToEven),
            (Call::Round, _) if ["np.", "numpy."].iter().any(|module| before.ends_with(module)) => {
                Ok(Call::RoundToEven)
            }
            (Call::Rem, Format::Maple | Format::Sympy | Format::Sage)
                if self.spelling() == "rem" =>
            {
                Err(Fault::new(
                    at,
                    "in this system `rem` divides polynomials; write `mod` or `fmod` for numbers",
                ))
            }
            (_, Format::Maple) if self.spelling() == "sign" => Err(Fault::new(
                at,
                "Maple's `sign` is that of the leading coefficient; write `signum` for the sign of the value",
            )),
            (_, Format::Sympy)
                if self.spelling() == "cbrt"
                    && !["np.", "numpy.", "math."]
                        .iter()
                        .any(|module| before.ends_with(module)) =>
            {
                Ok(Call::PrincipalCubeRoot)
            }
            _ => Ok(call),
        }
    }

    /// The b of `log_b`.
    fn subscript(&mut self, at: usize) -> Parsed<Option<Vec<Node>>> {
        if self.next.token != Token::Underscore {
            return Ok(None);
        }
        self.advance()?;
        if self.is_unbraced_number() && self.spelling() != "10" {
            return Err(Fault::new(
                at,
                "ambiguous: in LaTeX \\log_23 is \\log_{2} 3; write \\log_{23}",
            ));
        }
        self.nested(at, Self::atom)?;
        Ok(Some(self.pop()))
    }

    /// Whether a value comes next, on the same line.
    pub(super) fn is_at_factor(&self) -> bool {
        self.next.token.starts_value() && !self.next.starts_line
    }

    /// Takes off the b of Maple's `log[b](x)`. Elsewhere those brackets could hold the argument.
    fn bracketed_base(&mut self, at: usize) -> Parsed<Vec<Node>> {
        let is_base = match self.format() {
            Format::Maple => true,
            Format::Auto | Format::Plain => self.last().is_constant(),
            _ => false,
        };
        if is_base && self.next.token == Token::Open(')', None) {
            return Ok(self.pop());
        }
        let cause =
            "ambiguous: log[b] x may have the base b, or be a product; write log(x, b) or log(b)*x";
        Err(Fault::new(at, cause))
    }

    /// How many there are, and whether they are in square brackets.
    pub(super) fn arguments(&mut self, call: Call, at: usize) -> Parsed<(usize, bool)> {
        // SymPy puts braces around the brackets of atan2.
        if call == Call::OfTwo(Binary::Atan2)
            && self.spelling() == "{"
            && self.lexer.cursor.rest().starts_with("\\left(")
        {
            let brace = self.advance()?;
            let arguments = self.arguments(call, at)?;
            self.expect_closer('}', brace)?;
            return self.advance().map(|_| arguments);
        }
        if !matches!(self.next.token, Token::Open(_, None)) {
            if !self.next.token.starts_value() || matches!(call, Call::And | Call::Or) {
                return Err(Fault::new(at, "this function needs its argument, in parentheses"));
            }
            return self.bare_argument(at).map(|()| (1, false));
        }
        self.listed_arguments(at)
    }

    /// The same, at an opening bracket.
    pub(super) fn listed_arguments(&mut self, at: usize) -> Parsed<(usize, bool)> {
        let Token::Open(closer, None) = self.next.token else { return Ok((0, false)) };
        let (opened_at, mut count) = (self.next.at, 0);
        while count == 0 || self.next.token == Token::Comma {
            self.advance()?;
            self.nested(at, Self::any)?;
            count += 1;
        }
        self.expect_closer(closer, opened_at)?;
        self.advance()?;
        Ok((count, closer == ']'))
    }

    /// Without brackets the argument is a run of numbers and names, as in sin 2x cos y. It must be plain
    /// where the run ends.
    fn bare_argument(&mut self, at: usize) -> Parsed<()> {
        self.nested(at, Self::signed)?;
        while matches!(
            self.next.token,
            Token::Atom(Op::Variable(_) | Op::Pi) | Token::Parameter(_) | Token::Imaginary
        ) && !self.next.starts_line
            && self.next.gap < Gap::Spaced
        {
            self.nested(at, Self::signed)?;
            self.push(Op::Binary(Binary::Multiply), at)?;
        }
        let may_go_on = match self.next.token {
            // As in sin x^2!.
            Token::Factorial => true,
            Token::Slash => {
                let cause = "ambiguous: f a/b may be f(a)/b or f(a/b); add parentheses";
                return Err(Fault::new(self.next.at, cause));
            }
            // As in sin 2*x or sin x*y, but not sin x * y or sin x*cos y.
            Token::Times => {
                (self.last().is_constant() || self.next.gap == Gap::None && self.spelling() == "*")
                    && !self.lexer.function_follows()
            }
            Token::Call(_) | Token::Function(_) => false,
            _ => self.is_at_factor() && self.next.gap < Gap::Wide,
        };
        if may_go_on {
            let cause = "ambiguous: f a b may be f(a)*b or f(a*b); add parentheses";
            return Err(Fault::new(self.next.at, cause));
        }
        Ok(())
    }

    fn apply(&mut self, call: Call, count: usize, at: usize) -> Parsed<()> {
        let mut fold = |op: Op| (1..count).try_for_each(|_| self.push(op.clone(), at));
        match (call, count) {
            (Call::And, _) => (1..count).try_for_each(|_| self.conjoin(at)),
            (Call::Or, _) => fold(Op::Or),
            (Call::OfTwo(Binary::Power), 2) => self.raise(at),
            (Call::OfTwo(function), 2)
            | (Call::OfTwo(function @ (Binary::Min | Binary::Max)), 3..) => {
                fold(Op::Binary(function))
            }
            (Call::Mod, 2) => self.modulo(at),
            (Call::Rem, 2) => self.remainder(at),
            (Call::Round, 1) => self.round_away(at),
            (Call::RoundToEven, 1) => self.round_to_even(at),
            (Call::Hypot, 2..) => self.hypot(count, at),
            (Call::Part(part), 1) => self.complex_part(part, at),
            (Call::Overline, 1) => self.overline(at),
            (Call::If | Call::Piecewise, _) => self.alternating(call, count, at),
            (Call::Atan, 2) => fold(Op::Binary(Binary::Atan2)),
            (Call::Compare(comparison), 2) => self.compare(comparison, at),
            (Call::Not, 1) => self.push(Op::Not, at),
            (Call::Atan, 1) => self.push(Op::Unary(Unary::Atan), at),
            (Call::Arccot, 1) => {
                self.push_all([Op::Unary(Unary::Atan), Op::Unary(Unary::Negate)], at)?;
                self.push_all([Op::Pi, Op::Integer(2), DIVIDE, Op::Binary(Binary::Add)], at)
            }
            (Call::PrincipalCubeRoot, 1) => {
                self.push(Op::number((1, 3).into()), at)?;
                self.raise(at)
            }
            (Call::Log, 1) => self.push(Op::Unary(Unary::Ln), at),
            (Call::Log, 2) => {
                let base = self.pop();
                match Expression::new(&base).root().op {
                    Op::Integer(2) => self.push(Op::Unary(Unary::Log2), at),
                    Op::Integer(10) => self.push(Op::Unary(Unary::Log10), at),
                    _ => {
                        self.push(Op::Unary(Unary::Ln), at)?;
                        self.nodes.extend(base);
                        self.push_all([Op::Unary(Unary::Ln), DIVIDE], at)
                    }
                }
            }
            (Call::Of(function), 1) => self.push(Op::Unary(function), at),
            (Call::Reciprocal(function), 1) => {
                self.push_all([Op::Unary(function), Op::Integer(-1), Op::Binary(Binary::Power)], at)
            }
            (Call::OfReciprocal(function), 1) => {
                self.push_all([Op::Integer(-1), Op::Binary(Binary::Power), Op::Unary(function)], at)
            }
            (Call::Ratio(above, below), 1) => {
                let argument = Expression::new(&self.nodes).nodes().to_vec();
                self.push(Op::Unary(above), at)?;
                self.repeat(&argument, at)?;
                self.push_all([Op::Unary(below), DIVIDE], at)
            }
            (Call::OfTwo(_) | Call::Compare(_) | Call::Mod | Call::Rem | Call::Hypot, _) => {
                Err(Fault::new(at, format!("this function takes 2 arguments; got {count}")))
            }
            _ => Err(Fault::new(at, format!("this function takes 1 argument; got {count}"))),
        }
    }
}
