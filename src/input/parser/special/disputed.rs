//! The special functions whose arguments or whose scale differ between the systems.

use super::{ADD, MULTIPLY, NEGATE, POWER, SUBTRACT, Written, of};
use crate::expression::{Expression, Op, Unary};
use crate::input::parser::Parser;
use crate::input::special::Name;
use crate::input::{Fault, Format, Parsed};
use crate::number::Family::*;
use crate::typeset::Head;

impl Parser<'_> {
    /// Γ(a) − Γ(a, x), or one of the two over Γ(a).
    pub(super) fn incomplete_gamma(&mut self, name: Name, call: &Written<'_>) -> Parsed<()> {
        if name == Name::RegularLowerGamma && call.format == Format::Matlab {
            self.swap_arguments();
        } else if name == Name::RegularLowerGamma && !call.is_from(&["special."]) {
            return call.ambiguous(
                "gammainc differs in SciPy, MATLAB and mpmath; write lowergamma(a, x)/gamma(a) or uppergamma(a, x)",
            );
        }
        let letter = match name {
            Name::LowerGamma => "γ",
            Name::RegularUpperGamma => "Q",
            _ => "P",
        };
        self.shown_as(Head::Function(letter), 2, |parser| parser.push_incomplete_gamma(name, call))
    }

    /// With a first, and then x.
    fn push_incomplete_gamma(&mut self, name: Name, call: &Written<'_>) -> Parsed<()> {
        let at = call.at;
        let a = self.first_as_number(at)?;
        if a <= 0 {
            return Err(Fault::new(at, "this function's parameter must be positive"));
        } else if name != Name::LowerGamma && call.format != Format::Mathematica {
            // SciPy and MATLAB have these for x ≥ 0 only.
            self.push_all([Op::Unary(Unary::Root(2)), Op::Integer(2), POWER], at)?;
        }
        self.push_with_parameter(UpperGamma, &a, at)?;
        self.push_all([Op::number(a), of(ReciprocalGamma)], at)?;
        match name {
            Name::LowerGamma => self.push_all([Op::Integer(-1), POWER, SUBTRACT, NEGATE], at),
            Name::RegularUpperGamma => self.push(MULTIPLY, at),
            _ => self.push_all([MULTIPLY, NEGATE, Op::Integer(1), ADD], at),
        }
    }

    /// The systems differ in which argument is the branch. If just one is a whole number, it is that one.
    pub(super) fn lambert_branch(&mut self, name: Name, call: &Written<'_>) -> Parsed<()> {
        let last = Expression::new(&self.nodes);
        let first = Expression::new(&self.nodes[..self.nodes.len() - last.nodes().len()]);
        let are_whole = [first, last].map(|part| matches!(part.root().op, Op::Integer(_)));
        match (call.format, are_whole) {
            _ if name == Name::ProductLog => {}
            (Format::Maple | Format::Matlab, _) => {}
            (Format::Sympy, _) | (_, [false, true]) => self.swap_arguments(),
            (_, [true, true]) => {
                return call.ambiguous("either argument may be the branch; write ProductLog(k, x)");
            }
            _ => {}
        }
        let family = match self.first_as_whole(-1..=0, call.at) {
            Ok(0) => UpperW,
            Ok(_) => LowerW,
            Err(_) => {
                return Err(Fault::new(
                    call.at,
                    "the branch of Lambert's W must be 0 or -1; no other is real",
                ));
            }
        };
        self.apply_special(Name::Plain(family), &Written { count: 1, ..*call })
    }

    /// sin(x)/x, or in NumPy, SciPy and MATLAB, sin(πx)/(πx).
    pub(super) fn sinc(&mut self, call: &Written<'_>) -> Parsed<()> {
        let text = self.lexer.cursor.text;
        let may_be_numpy = call.is_from(&["sp."]) && call.format != Format::Sympy
            || ["np.", "numpy", "scipy"].iter().any(|module| text.contains(module))
                && !call.is_from(&["sympy."]);
        if call.format == Format::Matlab || call.is_from(&["np.", "numpy.", "special."]) {
            self.push_all([Op::Pi, MULTIPLY], call.at)?;
        } else if may_be_numpy {
            return call.ambiguous(
                "sinc(x) may be sin(x)/x, or NumPy's sin(pi x)/(pi x); write sympy.sinc or np.sinc",
            );
        }
        self.push_derivative(Si, 1, call.at)
    }

    fn swap_arguments(&mut self) {
        let (second, first) = (self.pop(), self.pop());
        self.nodes.extend(second.into_iter().chain(first));
    }
}
