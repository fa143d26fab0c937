//! Signs and powers, on which the dialects differ most.

use rug::Rational;

use super::Parser;
use crate::error::Remedy;
use crate::expression::{Binary, Expression, Node, Op, Unary};
use crate::input::format::Format;
use crate::input::token::{Gap, Token};
use crate::input::{Fault, Parsed};
use crate::number::{Family, Special};
use crate::typeset::Head;

const POWER: Op = Op::Binary(Binary::Power);

/// For the `exponent` on a function's name.
pub(super) fn check_is_no_inverse(
    exponent: Option<&[Node]>,
    examples: &str,
    at: usize,
) -> Parsed<()> {
    if exponent.is_none_or(|nodes| Expression::new(nodes).root().op != Op::Integer(-1)) {
        return Ok(());
    }
    Err(Fault::new(
        at,
        format!("ambiguous: f^-1 may be the inverse or 1/f; write, say, {examples}"),
    ))
}

impl Parser<'_> {
    pub(super) fn signed(&mut self) -> Parsed<()> {
        self.with_signs(|parser| {
            // `√x!` may be either root, so its `!` is left over.
            let is_radical = matches!(parser.next.token, Token::Radical(_));
            if parser.format() == Format::Singular { parser.monomial() } else { parser.atom() }?;
            if parser.next.token == Token::Factorial && !is_radical {
                parser.shown_as(Head::Factorial, 1, Self::factorial)?;
            }
            parser.powers()
        })
    }

    /// At the `!` of x!, which is 1/(1/Γ(x + 1)).
    fn factorial(&mut self) -> Parsed<()> {
        let at = self.advance()?;
        let reciprocal_gamma = Op::Unary(Unary::Special(Special::new(Family::ReciprocalGamma)));
        self.push_all(
            [Op::Integer(1), Op::Binary(Binary::Add), reciprocal_gamma, Op::Integer(-1), POWER],
            at,
        )
    }

    fn with_signs(&mut self, operand: impl FnOnce(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let (at, mut negative) = (self.next.at, false);
        while self.next.token.is_sign() {
            negative ^= self.next.token == Token::Minus;
            self.advance()?;
        }
        operand(self)?;
        if negative { self.push(Op::Unary(Unary::Negate), at) } else { Ok(()) }
    }

    /// Raises the last expression to the exponents that follow.
    fn powers(&mut self) -> Parsed<()> {
        while let Some(at) = self.exponent()? {
            self.raise(at)?;
            if !self.lexer.dialect.powers_group_left() {
                break;
            }
        }
        Ok(())
    }

    /// Appends the exponent if one follows, and returns its place.
    pub(super) fn exponent(&mut self) -> Parsed<Option<usize>> {
        let at = self.next.at;
        match self.next.token {
            Token::Exponent(exponent) => {
                self.push(Op::Integer(exponent), at)?;
                self.advance()?;
            }
            Token::Caret => {
                self.advance()?;
                if self.is_unbraced_number() {
                    return Err(Fault::new(
                        at,
                        "ambiguous: in LaTeX x^23 is x^{2}*3; write x^{23}",
                    ));
                }
                let is_signed = self.next.token.is_sign();
                self.nested(at, |parser| parser.with_signs(|parser| parser.tower(at, is_signed)))?;
            }
            _ => return Ok(None),
        }
        Ok(Some(at))
    }

    /// Whether several digits come next, of which a LaTeX command would take only the first.
    pub(super) fn is_unbraced_number(&self) -> bool {
        self.format() == Format::Latex
            && matches!(self.spelling().as_bytes(), [b'0'..=b'9', b'0'..=b'9', ..])
    }

    /// The b of a^b, whose caret is at `caret`, with the exponents that belong to it.
    fn tower(&mut self, caret: usize, is_signed: bool) -> Parsed<()> {
        self.atom()?;
        if self.next.token != Token::Caret {
            return self.powers();
        }
        let is_dotted = |at: usize| self.lexer.cursor.text[..at].ends_with('.');
        let cause = "ambiguous: a^b^c may be (a^b)^c or a^(b^c); add parentheses";
        match self.format() {
            // Maple has no such power, and MATLAB's manual and Octave disagree on a^-b^c.
            Format::Maple => Err(Fault::new(self.next.at, cause)),
            Format::Matlab if is_signed => Err(Fault::new(self.next.at, cause)),
            // The point of 2.^3 may belong to the number, or to MATLAB's operator.
            Format::Auto | Format::Plain | Format::Latex
                if is_dotted(caret) || is_dotted(self.next.at) =>
            {
                Err(Fault::with_remedy(self.next.at, cause, Remedy::Format))
            }
            _ if self.lexer.dialect.powers_group_left() => Ok(()),
            _ => self.powers(),
        }
    }

    /// Raises the call that was just read, if its name had an exponent, as in sin^2 x.
    pub(super) fn raise_call(&mut self, exponent: Option<Vec<Node>>, at: usize) -> Parsed<()> {
        let Some(exponent) = exponent else { return Ok(()) };
        self.nodes.extend(exponent);
        self.raise(at)
    }

    /// Makes a power of the last two expressions.
    pub(super) fn raise(&mut self, at: usize) -> Parsed<()> {
        // An odd root is the only one that is real for a negative base, where the principal root is not.
        let odd_root = match &self.last().op {
            Op::Number(exponent) if self.lexer.dialect.takes_principal_roots() => {
                (!exponent.is_integer() && exponent.denom().is_odd()).then(|| (**exponent).clone())
            }
            _ => None,
        };
        if self.lexer.dialect.takes_principal_roots() && self.last().has_odd_fraction_in_pieces() {
            return Err(Fault::new(
                at,
                "a fraction in pieces is not supported as an exponent; put the power inside each piece",
            ));
        }
        let Some(exponent) = odd_root else { return self.push(POWER, at) };
        self.shown_as(Head::Power, 2, |parser| parser.raise_by_principal_root(exponent, at))
    }

    /// The last expression is `exponent`, a fraction with an odd denominator.
    fn raise_by_principal_root(&mut self, mut exponent: Rational, at: usize) -> Parsed<()> {
        self.pop();
        let base = &self.last().op;
        if *base != Op::Unary(Unary::Abs) && base.value().is_none_or(|base| base < 0) {
            // (√a)^(2r) is a^r, for a ≥ 0 only.
            self.push(Op::Unary(Unary::Root(2)), at)?;
            exponent *= 2;
        }
        self.push_all([Op::number(exponent), POWER], at)
    }

    /// Singular forms a monomial such as `3/2xy2` before it applies any operator.
    fn monomial(&mut self) -> Parsed<()> {
        let at = self.next.at;
        let is_name =
            |token: &Token| matches!(token, Token::Atom(Op::Variable(_)) | Token::Parameter(_));
        if is_name(&self.next.token) {
            self.variable_power()?;
        } else if matches!(self.next.token, Token::Atom(_)) {
            self.atom()?;
            if self.next.token == Token::Slash
                && self.next.gap == Gap::None
                && self.lexer.cursor.rest().starts_with(|c: char| c.is_ascii_digit())
            {
                let slash = self.advance()?;
                self.atom()?;
                self.push(Op::Binary(Binary::Divide), slash)?;
            }
        } else {
            return self.atom();
        }
        while is_name(&self.next.token) && self.next.gap == Gap::None {
            self.variable_power()?;
            self.push(Op::Binary(Binary::Multiply), at)?;
        }
        Ok(())
    }

    /// A variable of a monomial, with the digits after it.
    fn variable_power(&mut self) -> Parsed<()> {
        self.atom()?;
        if let Token::Exponent(exponent) = self.next.token {
            let at = self.advance()?;
            self.push_all([Op::Integer(exponent), POWER], at)?;
        }
        Ok(())
    }
}
