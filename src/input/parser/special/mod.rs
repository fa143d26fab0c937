//! Calls of the special functions: what each system means by them, and the nodes that they come to.

mod disputed;

use rug::Rational;

use super::Parser;
use super::power::check_is_no_inverse;
use crate::error::Remedy;
use crate::expression::{Binary, Expression, Node, Op, Unary};
use crate::input::format::Format;
use crate::input::special::Name;
use crate::input::token::{Call, Token};
use crate::input::{Fault, Parsed};
use crate::number::Family::{self, *};
use crate::number::Special;

const NEGATE: Op = Op::Unary(Unary::Negate);
const ADD: Op = Op::Binary(Binary::Add);
const SUBTRACT: Op = Op::Binary(Binary::Subtract);
const MULTIPLY: Op = Op::Binary(Binary::Multiply);
const POWER: Op = Op::Binary(Binary::Power);

const fn of(family: Family) -> Op {
    Op::Unary(Unary::Special(Special::new(family)))
}

/// A call whose arguments are the last expressions.
struct Written<'a> {
    at: usize,
    count: usize,
    /// Mathematica, if the brackets are square and the text shows no other system.
    format: Format,
    /// What stands before the name, such as a Python module.
    before: &'a str,
}

impl Written<'_> {
    fn is_from(&self, modules: &[&str]) -> bool {
        modules.iter().any(|module| self.before.ends_with(module))
    }

    fn ambiguous(&self, cause: &str) -> Parsed<()> {
        Err(Fault::with_remedy(self.at, format!("ambiguous: {cause}"), Remedy::Format))
    }
}

impl Parser<'_> {
    pub(super) fn special_call(&mut self, name: Name) -> Parsed<()> {
        let (spelling, text) = (self.spelling(), self.lexer.cursor.text);
        let at = self.advance()?;
        let has_subscript = name == Name::SubscriptedBessel && self.order_in_subscript(at)?;
        let exponent = self.exponent()?.map(|_| self.pop());
        // Without brackets, a Greek letter is a constant. So is LaTeX's small gamma with them.
        if !matches!(self.next.token, Token::Open(_, None)) || spelling == "\\gamma" {
            let word = spelling.trim_start_matches('\\');
            let is_letter = word.chars().count() <= 2
                || ["gamma", "zeta", "psi"].contains(&&*word.to_lowercase());
            let cause = "this function needs its argument, in parentheses";
            return Err(if is_letter {
                self.lexer.names.unknown(word, "", at)
            } else {
                Fault::new(at, cause)
            });
        }
        check_is_no_inverse(exponent.as_deref(), "erfinv(x) or 1/erf(x)", at)?;
        let (count, is_square) = self.arguments(Call::Special(name), at)?;
        let format = match self.format() {
            Format::Auto if is_square => Format::Mathematica,
            format => format,
        };
        let count = count + usize::from(has_subscript);
        self.apply_special(name, &Written { at, count, format, before: &text[..at] })?;
        self.raise_call(exponent, at)
    }

    /// Appends the n of Jₙ, if there is one.
    fn order_in_subscript(&mut self, at: usize) -> Parsed<bool> {
        if self.next.token != Token::Underscore {
            return Ok(false);
        }
        self.advance()?;
        if self.is_unbraced_number() {
            return Err(Fault::new(at, "ambiguous: in LaTeX J_12 is J_{1} 2; write J_{12}"));
        }
        self.nested(at, Self::atom).map(|()| true)
    }

    fn apply_special(&mut self, name: Name, call: &Written<'_>) -> Parsed<()> {
        let term = self.term_of_special(name, call.count, call.format);
        self.push_special(name, call)?;
        term.into_iter().for_each(|term| self.mark(term));
        Ok(())
    }

    fn push_special(&mut self, name: Name, call: &Written<'_>) -> Parsed<()> {
        let (at, format) = (call.at, call.format);
        let gamma = [of(ReciprocalGamma), Op::Integer(-1), POWER];
        match (name, call.count) {
            (Name::Refused(cause), _) => Err(Fault::new(at, cause)),
            (Name::Plain(family @ (UpperW | LowerW)), 1) => {
                self.push_all([Op::Integer(1), Op::Unary(Unary::Exp), MULTIPLY, of(family)], at)
            }
            (Name::Plain(family), 1) => self.push(of(family), at),
            (Name::Slope(family), 1) => self.push_derivative(family, 1, at),
            (Name::SmallGamma, _) if format == Format::Maple => {
                Err(Fault::new(at, "Maple's gamma(n) is a Stieltjes constant; write GAMMA(x)"))
            }
            (Name::Gamma | Name::SmallGamma, 1) => self.push_all(gamma, at),
            (Name::SmallGamma, 2) if format != Format::Sage => {
                call.ambiguous("gamma(a, x) may be uppergamma(a, x) or lowergamma(a, x); write one of those")
            }
            (Name::Gamma | Name::SmallGamma | Name::UpperGamma, 2) => {
                let a = self.first_as_number(at)?;
                self.push_with_parameter(UpperGamma, &a, at)
            }
            (Name::Factorial, 1) => {
                self.push_all([Op::Integer(1), ADD], at)?;
                self.push_all(gamma, at)
            }
            (Name::LogAbsGamma, 1) if format == Format::Matlab => self.push(of(LogGamma), at),
            (Name::LogAbsGamma, 1) => self.push_all(
                [of(ReciprocalGamma), Op::Unary(Unary::Abs), Op::Unary(Unary::Ln), NEGATE],
                at,
            ),
            (Name::Polygamma, 1) => self.push_derivative(LogGamma, 1, at),
            (Name::Trigamma, 1) => self.push_derivative(LogGamma, 2, at),
            (Name::Polygamma, 2) => {
                let order = self.first_as_whole(0..=20, at)?;
                self.push_derivative(LogGamma, order as u8 + 1, at)
            }
            (Name::LowerGamma | Name::RegularUpperGamma | Name::RegularLowerGamma, 2) => {
                self.incomplete_gamma(name, call)
            }
            (Name::Erfc, 1) => self.push_all([NEGATE, of(ErfPlusOne)], at),
            (Name::InverseErfc, 1) => self.push_all([of(InverseErfPlusOne), NEGATE], at),
            (Name::SubscriptedBessel, 2) => self.apply_special(Name::Bessel(BesselJ), call),
            (Name::Bessel(family), 2) => {
                let order = self.first_as_number(at)?;
                self.bessel(family, order, at)
            }
            (Name::BesselOfOrder(family, order), 1) => self.bessel(family, order.into(), at),
            (Name::Airy, 1) if format == Format::Matlab => self.push(of(AiryAi), at),
            (Name::Airy, 1) => {
                call.ambiguous("airy(x) is Ai in MATLAB, and four values in SciPy; write airyai(x)")
            }
            (Name::Airy, 2) => {
                let which = self.first_as_whole(0..=3, at)? as u8;
                self.push_derivative(if which < 2 { AiryAi } else { AiryBi }, which % 2, at)
            }
            (Name::ExponentialIntegral, count @ (1 | 2)) => {
                if count == 2 && self.first_as_number(at)? != 1 {
                    let cause = "only the order 1 is supported; write x^(n - 1)*uppergamma(1 - n, x)";
                    return Err(Fault::new(at, cause));
                }
                self.push(of(UpperGamma), at)
            }
            (Name::LogIntegral, 1) => self.push(Op::Unary(Unary::LogIntegral), at),
            (Name::CapitalLogIntegral, 1) => {
                let li = Op::Unary(Unary::LogIntegral);
                match format {
                    Format::Maple => self.push(li, at),
                    Format::Sympy | Format::Sage => {
                        self.push_all([li.clone(), Op::Integer(2), li, SUBTRACT], at)
                    }
                    _ => call.ambiguous("Li(x) may be li(x) or li(x) - li(2); write one of those"),
                }
            }
            (Name::CapitalElliptic(family), 1) => match format {
                Format::Mathematica => self.push(of(family), at),
                Format::Maple => self.push_all([Op::Integer(2), POWER, of(family)], at),
                _ => call.ambiguous(
                    "this takes m in Mathematica, and k in Maple, where m = k^2; write elliptic_k(m) or elliptic_e(m)",
                ),
            },
            (Name::LambertW | Name::ProductLog, 1) => self.apply_special(Name::Plain(UpperW), call),
            (Name::LambertW | Name::ProductLog, 2) => self.lambert_branch(name, call),
            (Name::Sinc, 1) => self.sinc(call),
            (Name::OfWholeNumbers(function), count @ 2..) => {
                (1..count).try_for_each(|_| self.push(Op::Binary(function), at))
            }
            (_, count) => {
                Err(Fault::new(at, format!("this function takes {}; got {count}", arity(name))))
            }
        }
    }

    fn push_derivative(&mut self, family: Family, order: u8, at: usize) -> Parsed<()> {
        let function = Special::new(family).differentiated(order);
        let function = function.ok_or_else(|| Fault::new(at, "this order is too high"))?;
        self.push(Op::Unary(Unary::Special(function)), at)
    }

    fn push_with_parameter(&mut self, family: Family, value: &Rational, at: usize) -> Parsed<()> {
        let function = Special::with_parameter(family, value).ok_or_else(|| {
            let (size, denominator) = (Special::MAX_PARAMETER, Special::MAX_DENOMINATOR);
            Fault::new(at, format!("an order or a parameter must be from -{size} to {size}, with a denominator of at most {denominator}"))
        })?;
        self.push(Op::Unary(Unary::Special(function)), at)
    }

    /// Takes off the first of two arguments.
    fn first_as_number(&mut self, at: usize) -> Parsed<Rational> {
        let (second, first) = (self.pop(), self.pop());
        self.nodes.extend(second);
        number(&first).ok_or_else(|| {
            Fault::new(
                at,
                "this function's order or parameter must be a rational constant, such as 2 or 1/3",
            )
        })
    }

    fn first_as_whole(&mut self, range: std::ops::RangeInclusive<i32>, at: usize) -> Parsed<i32> {
        let value = self.first_as_number(at)?;
        let whole =
            value.numer().to_i32().filter(|whole| value.is_integer() && range.contains(whole));
        whole.ok_or_else(|| {
            let (least, greatest) = range.into_inner();
            Fault::new(at, format!("this order must be a whole number from {least} to {greatest}"))
        })
    }

    /// K is even in its order. So is I at whole orders, where J and Y change sign with an odd one.
    fn bessel(&mut self, family: Family, order: Rational, at: usize) -> Parsed<()> {
        let is_mirrored = order < 0 && (order.is_integer() || family == BesselK);
        let is_negated =
            is_mirrored && matches!(family, BesselJ | BesselY) && order.numer().is_odd();
        self.push_with_parameter(family, &if is_mirrored { -order } else { order }, at)?;
        if is_negated { self.push(NEGATE, at) } else { Ok(()) }
    }
}

fn number(nodes: &[Node]) -> Option<Rational> {
    Expression::new(nodes).root().op.value()
}

fn arity(name: Name) -> &'static str {
    use Name::*;
    match name {
        Gamma | SmallGamma | Polygamma | Airy | ExponentialIntegral | LambertW | ProductLog => {
            "1 or 2 arguments"
        }
        UpperGamma | LowerGamma | RegularUpperGamma | RegularLowerGamma | Bessel(_) => {
            "2 arguments"
        }
        SubscriptedBessel => "an order and 1 argument",
        OfWholeNumbers(_) => "2 or more arguments",
        _ => "1 argument",
    }
}
