//! Notes what is read, so that it can be typeset.
//!
//! The root of each expression that the parser holds has that expression's term in the record. So a term goes
//! along when its nodes are moved or repeated. An operator's term follows from its operands', and what is written
//! out as other operators is given its term by [`Parser::shown_as`].

use super::Parser;
use crate::expression::{Binary, Expression, Node, Op, Part, Unary};
use crate::input::names::FUNCTIONS;
use crate::input::special::Name;
use crate::input::token::Call;
use crate::input::{Format, Parsed};
use crate::number::{Family, Special};
use crate::typeset::{Bracket, Head, Record, TermId};

pub(super) fn term_of(nodes: &[Node]) -> TermId {
    Expression::new(nodes).root().term
}

impl Parser<'_> {
    /// Gives the last expression its term.
    pub(super) fn mark(&mut self, term: TermId) {
        let root = self.nodes.len() - 1;
        self.nodes[root].term = term;
    }

    /// The terms of the last `count` expressions, in order.
    pub(super) fn last_terms(&self, count: usize) -> Vec<TermId> {
        let (mut rest, mut terms) = (&self.nodes[..], vec![Record::OMITTED; count]);
        for term in terms.iter_mut().rev() {
            *term = term_of(rest);
            rest = &rest[..rest.len() - Expression::new(rest).nodes().len()];
        }
        terms
    }

    /// `rule` makes one expression of the last `count`, which is shown as `head` of them.
    pub(super) fn shown_as(
        &mut self,
        head: Head,
        count: usize,
        rule: impl FnOnce(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        let term = self.record.add(head, &self.last_terms(count));
        rule(self).map(|()| self.mark(term))
    }

    /// The term of `op`, applied to the last expressions.
    #[inline]
    pub(super) fn term_of_operator(&mut self, op: &Op) -> TermId {
        let (arity, mut both) = (op.arity(), [Record::OMITTED; 2]);
        if arity > 0 {
            let right = Expression::new(&self.nodes);
            both[1] = right.root().term;
            if arity == 2 {
                both[0] = self.nodes[self.nodes.len() - 1 - right.nodes().len()].term;
            }
        }
        let operands = &both[2 - arity..];
        if self.record.omits(operands) {
            return Record::OMITTED;
        }
        operator(&mut self.record, op, operands)
    }

    /// The term of `call` with the last `count` expressions, unless its operators show it as it is written.
    pub(super) fn term_of_call(&mut self, call: Call, count: usize) -> Option<TermId> {
        let mut operands = self.last_terms(count);
        let head = match (call, count) {
            (Call::Log, 2) => {
                operands.reverse();
                Head::SubscriptedFunction("log")
            }
            (Call::PrincipalCubeRoot, _) => Head::Root(3),
            (Call::Mod, _) => Head::Function("mod"),
            (Call::Rem, _) => Head::Function("rem"),
            (Call::Round, _) => Head::Function("round"),
            (Call::RoundToEven, _) => Head::Function("rint"),
            (Call::Hypot, _) => Head::Function("hypot"),
            (Call::Part(Part::Real), _) => Head::Function("Re"),
            (Call::Part(Part::Imaginary), _) => Head::Function("Im"),
            (Call::Part(Part::Argument), _) => Head::Function("arg"),
            (Call::Part(Part::Conjugate) | Call::Overline, _) => Head::Function("conj"),
            (Call::OfTwo(function @ (Binary::Min | Binary::Max)), _) => binary(function),
            (Call::Reciprocal(_) | Call::OfReciprocal(_) | Call::Ratio(..), _) => named(call),
            _ => return None,
        };
        Some(self.record.add(head, &operands))
    }

    /// Likewise for a special function whose arguments are in the usual order.
    pub(super) fn term_of_special(
        &mut self,
        name: Name,
        count: usize,
        format: Format,
    ) -> Option<TermId> {
        let mut operands = self.last_terms(count);
        let mut subscripted = |name, subscript| {
            operands = vec![self.record.whole_number(subscript), operands[count - 1]];
            Head::SubscriptedFunction(name)
        };
        let head = match (name, count) {
            (Name::Plain(Family::UpperW), 1) => Head::Function("W"),
            (Name::Plain(Family::LowerW), 1) => subscripted("W", -1),
            (Name::ExponentialIntegral, 1 | 2) => subscripted("E", 1),
            (Name::Gamma | Name::SmallGamma, _) => Head::Function("Γ"),
            (Name::Factorial, 1) => Head::Factorial,
            (Name::LogAbsGamma, 1) => {
                let gamma = self.record.add(Head::Function("Γ"), &operands);
                let is_of_size = format != Format::Matlab;
                let size = is_of_size.then(|| self.record.add(unary(Unary::Abs), &[gamma]));
                operands = vec![size.unwrap_or(gamma)];
                Head::Function("ln")
            }
            (Name::Erfc, _) => Head::Function("erfc"),
            (Name::InverseErfc, _) => Head::Function("erfcinv"),
            (Name::OfWholeNumbers(function), _) => binary(function),
            _ => return None,
        };
        Some(self.record.add(head, &operands))
    }
}

fn operator(record: &mut Record, op: &Op, operands: &[TermId]) -> TermId {
    let head = match *op {
        Op::Integer(value) => return record.whole_number(value),
        Op::Number(ref value) => return record.number((**value).clone()),
        Op::Compare(comparison) => return record.compare_with_zero(comparison, operands[0]),
        Op::Unary(Unary::Special(function)) => return special(record, function, operands[0]),
        Op::Unary(function @ (Unary::Log2 | Unary::Log10)) => {
            let base = record.whole_number(if function == Unary::Log2 { 2 } else { 10 });
            return record.add(Head::SubscriptedFunction("log"), &[base, operands[0]]);
        }
        Op::Pi => Head::Constant("π"),
        Op::Variable(index) => Head::Variable(index),
        Op::Unary(function) => unary(function),
        Op::Binary(function) => binary(function),
        Op::And => Head::And,
        Op::Or => Head::Or,
        Op::Not => Head::Not,
        Op::Shared(_) | Op::Compound(_) | Op::Twofold => unreachable!("no text spells these"),
    };
    record.add(head, operands)
}

fn unary(function: Unary) -> Head {
    match function {
        Unary::Negate => Head::Negate,
        Unary::Abs => Head::Bracketed(Bracket::Bars),
        Unary::Floor => Head::Bracketed(Bracket::Floor),
        Unary::Ceil => Head::Bracketed(Bracket::Ceiling),
        Unary::Root(index) => Head::Root(index),
        Unary::Sign => Head::Function("sgn"),
        Unary::Atan => Head::Function("arctan"),
        Unary::LogIntegral => Head::Function("li"),
        _ => named(Call::Of(function)),
    }
}

fn binary(function: Binary) -> Head {
    match function {
        Binary::Add => Head::Add,
        Binary::Subtract => Head::Subtract,
        Binary::Multiply => Head::Multiply,
        Binary::Divide => Head::Divide,
        Binary::Power | Binary::PositivePower => Head::Power,
        Binary::Gcd => Head::Function("gcd"),
        Binary::Lcm => Head::Function("lcm"),
        Binary::Min | Binary::Max | Binary::Atan2 => named(Call::OfTwo(function)),
    }
}

/// By its name in the language, but `asin` is arcsin.
fn named(call: Call) -> Head {
    const INVERSES: &str =
        "arcsin arccos arccot arcsec arccsc arcsinh arccosh arctanh arccoth arcsech arccsch";
    let Some(&(name, _)) = FUNCTIONS.iter().find(|known| known.1 == call) else {
        unreachable!("the parser found {call:?} in that table")
    };
    let inverse =
        INVERSES.split(' ').find(|long| long.strip_prefix("arc") == name.strip_prefix('a'));
    Head::Function(inverse.unwrap_or(name))
}

fn special(record: &mut Record, function: Special, argument: TermId) -> TermId {
    use Family::*;
    let name = match (function.family, function.derivative) {
        (LogGamma, 0) => "lnΓ",
        (LogGamma, _) => "ψ",
        (AiryAi, 0) => "Ai",
        (AiryAi, _) => "Ai′",
        (AiryBi, 0) => "Bi",
        (AiryBi, _) => "Bi′",
        (Si, 0) => "Si",
        (Si, _) => "sinc",
        (ReciprocalGamma, _) => "rgamma",
        (UpperGamma, _) => "Γ",
        (Zeta, _) => "ζ",
        (Erf, _) => "erf",
        (Erfi, _) => "erfi",
        (InverseErf, _) => "erfinv",
        (BesselJ, _) => "J",
        (BesselY, _) => "Y",
        (BesselI, _) => "I",
        (BesselK | EllipticK, _) => "K",
        (EllipticE, _) => "E",
        (Ei, _) => "Ei",
        (Ci, _) => "Ci",
        (Shi, _) => "Shi",
        (Chi, _) => "Chi",
        (FresnelS, _) => "S",
        (FresnelC, _) => "C",
        // These are only steps of a call, which has a term of its own.
        (ErfPlusOne | InverseErfPlusOne | UpperW | LowerW, _) => return Record::OMITTED,
    };
    let (head, first) = match function.family {
        UpperGamma => (Head::Function(name), function.exact_parameter()),
        BesselJ | BesselY | BesselI | BesselK => {
            (Head::SubscriptedFunction(name), function.exact_parameter())
        }
        LogGamma if function.derivative > 1 => {
            (Head::SubscriptedFunction(name), (function.derivative - 1).into())
        }
        _ => return record.add(Head::Function(name), &[argument]),
    };
    let first = record.number(first);
    record.add(head, &[first, argument])
}
