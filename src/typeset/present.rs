//! From a record to notation: where parentheses and signs are needed, and where a long formula ends.

use super::record::{Head, Record, Term, TermId};
use super::{Bracket, Notation, Operator, leaves};
use crate::expression::Comparison;

/// The terms that are worth showing on a line.
pub const MOST_SHOWN: usize = 300;

/// The further terms that may finish a product or a call, once a formula is to end.
const GRACE: usize = 12;

const DEEPEST: usize = 24;

/// How tightly notation holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rank {
    /// `and` or `or`. Either gets parentheses inside the other, so that nobody need know which binds tighter.
    Logic,
    Not,
    Comparison,
    Sum,
    Product,
    /// Can be a factor, but not the base of a power.
    Factor,
    Atom,
}

impl Record {
    /// The relation and its definitions, cut short after about `most` terms.
    pub fn notation(&self, most: usize) -> Notation {
        let mut presenter = Presenter { record: self, most, shown: 0, depth: 0 };
        let mut parts = vec![presenter.show(self.relation)];
        for (index, &(_, equation)) in self.definitions.iter().enumerate() {
            parts.push(if index == 0 { Operator::WHERE } else { Operator::COMMA }.into());
            if presenter.is_done() || equation == Self::OMITTED {
                parts.push(Notation::ELLIPSIS);
                break;
            }
            parts.push(presenter.show(equation));
        }
        Notation::row(parts)
    }

    /// The same, and then the settings that it uses.
    pub fn notation_with_settings(&self, most: usize) -> Notation {
        let mut parts = vec![self.notation(most)];
        for (index, (name, value)) in self.used_settings().into_iter().enumerate() {
            let is_first = index == 0 && self.definitions.is_empty();
            parts.extend([
                if is_first { Operator::WHERE } else { Operator::COMMA }.into(),
                leaves::name(name),
                Operator::spaced("=", 0.28).into(),
                Notation::Word(printable(value)),
            ]);
        }
        Notation::row(parts)
    }
}

/// A value may hold line breaks, and in a comment even characters that XML forbids.
fn printable(value: &str) -> String {
    let is_unprintable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    value.replace(is_unprintable, " ").replace('-', "−")
}

struct Presenter<'a> {
    record: &'a Record,
    most: usize,
    shown: usize,
    depth: usize,
}

impl Presenter<'_> {
    fn is_done(&self) -> bool {
        self.shown >= self.most
    }

    fn is_out_of_grace(&self) -> bool {
        self.shown >= self.most + GRACE.min(self.most)
    }

    fn show(&mut self, id: TermId) -> Notation {
        self.operand(id, Rank::Logic)
    }

    /// In parentheses if it is looser than `loosest`.
    fn operand(&mut self, id: TermId, loosest: Rank) -> Notation {
        if self.is_out_of_grace() || self.depth == DEEPEST {
            return Notation::ELLIPSIS;
        }
        self.shown += 1;
        self.depth += 1;
        let (notation, rank) = self.ranked(id);
        self.depth -= 1;
        if rank < loosest { notation.in_parentheses() } else { notation }
    }

    /// An operand that follows a sign or a factor, where a minus of its own would mislead.
    fn later_operand(&mut self, id: TermId, loosest: Rank) -> Notation {
        let notation = self.operand(id, loosest);
        let is_signed = *notation.first() == Operator::NEGATIVE.into();
        if is_signed { notation.in_parentheses() } else { notation }
    }

    fn ranked(&mut self, id: TermId) -> (Notation, Rank) {
        let Term { head, operands } = self.record.term(id);
        let word = |word: &str| Notation::Word(word.into());
        match head {
            Head::Omitted => (Notation::ELLIPSIS, Rank::Atom),
            Head::Number(value) => match leaves::number(value) {
                digits @ Notation::Number(_) => (digits, Rank::Atom),
                other => (other, Rank::Factor),
            },
            Head::Constant(name) => (word(name), Rank::Atom),
            Head::Variable(index) => (leaves::name(&self.record.variables[*index]), Rank::Atom),
            Head::Name(name) if operands.is_empty() => (leaves::name(name), Rank::Atom),
            Head::Name(_) | Head::Function(_) | Head::SubscriptedFunction(_) => {
                (self.call(id, None), Rank::Factor)
            }
            Head::Negate => {
                let operand = self.later_operand(operands[0], Rank::Product);
                (Notation::row([Operator::NEGATIVE.into(), operand]), Rank::Product)
            }
            Head::Add | Head::Subtract => (self.list(id, Self::summand), Rank::Sum),
            Head::Multiply => (self.product(id), Rank::Product),
            Head::Divide => (self.show(operands[0]).over(self.show(operands[1])), Rank::Factor),
            Head::Power => (self.power(operands[0], operands[1]), Rank::Factor),
            &Head::Root(index) => {
                (Notation::Root { index, radicand: Box::new(self.show(operands[0])) }, Rank::Factor)
            }
            Head::Factorial => {
                let operand = self.operand(operands[0], Rank::Atom);
                (Notation::row([operand, Operator::FACTORIAL.into()]), Rank::Factor)
            }
            &Head::Bracketed(bracket) => {
                (Notation::Bracketed(bracket, Box::new(self.show(operands[0]))), Rank::Atom)
            }
            Head::Cases => (self.cases(operands), Rank::Factor),
            Head::Compare(_) => {
                let left = self.operand(operands[0], Rank::Sum);
                (Notation::row([left, self.right_side(id)]), Rank::Comparison)
            }
            Head::Chain => (self.list(id, Self::link), Rank::Comparison),
            Head::And | Head::Or => (self.list(id, Self::clause), Rank::Logic),
            Head::Not => {
                let operand = self.operand(operands[0], Rank::Atom);
                (Notation::row([Operator::NOT.into(), operand]), Rank::Not)
            }
        }
    }

    /// The items of a + b − c or the like, each with the head that joins it to those before. The first has the
    /// second's.
    fn items(&self, mut id: TermId) -> Vec<(Head, TermId)> {
        let mut items = Vec::new();
        loop {
            let Term { head, operands } = self.record.term(id);
            items.push((head.clone(), operands[1]));
            id = operands[0];
            if !head.continues(&self.record.term(id).head) {
                items.push((head.clone(), id));
                items.reverse();
                return items;
            }
        }
    }

    /// `item` gets each of the [`Self::items`], and whether it is the first.
    fn list(
        &mut self,
        id: TermId,
        item: fn(&mut Self, &Head, TermId, bool) -> Notation,
    ) -> Notation {
        let mut parts = Vec::new();
        for (head, mut id) in self.items(id) {
            if self.is_done() && !parts.is_empty() {
                id = Record::OMITTED;
            }
            parts.push(item(self, &head, id, parts.is_empty()));
            if id == Record::OMITTED && parts.len() > 1 {
                break;
            }
        }
        Notation::row(parts)
    }

    fn summand(&mut self, head: &Head, id: TermId, is_first: bool) -> Notation {
        let (sign, loosest) = match head {
            _ if is_first => return self.operand(id, Rank::Sum),
            Head::Add => (Operator::PLUS, Rank::Sum),
            _ => (Operator::MINUS, Rank::Product),
        };
        Notation::row([sign.into(), self.later_operand(id, loosest)])
    }

    fn link(&mut self, _: &Head, id: TermId, is_first: bool) -> Notation {
        if is_first { self.show(id) } else { self.right_side(id) }
    }

    fn clause(&mut self, head: &Head, id: TermId, is_first: bool) -> Notation {
        let is_alike = self.record.term(id).head == *head;
        let clause = self.operand(id, if is_alike { Rank::Logic } else { Rank::Not });
        let word = if *head == Head::And { Operator::AND } else { Operator::OR };
        if is_first { clause } else { Notation::row([word.into(), clause]) }
    }

    /// The sign of a comparison, and what follows it.
    fn right_side(&mut self, comparison: TermId) -> Notation {
        let Term { head: Head::Compare(comparison), operands } = self.record.term(comparison)
        else {
            return Operator::spaced("…", 0.28).into();
        };
        let symbol = match comparison {
            Comparison::Equal => "=",
            Comparison::NotEqual => "≠",
            Comparison::Less => "<",
            Comparison::LessOrEqual => "≤",
            Comparison::Greater => ">",
            Comparison::GreaterOrEqual => "≥",
        };
        // However long the left side of an outer comparison was, some of the right side is shown.
        let shown = self.shown;
        if self.depth <= 2 {
            self.shown = shown.min(self.most.saturating_sub(GRACE / 2));
        }
        let side = self.operand(operands[1], Rank::Sum);
        self.shown = self.shown.max(shown);
        Notation::row([Operator::spaced(symbol, 0.28).into(), side])
    }

    fn product(&mut self, id: TermId) -> Notation {
        let items = self.items(id);
        let mut parts = vec![self.operand(items[0].1, Rank::Product)];
        for pair in items.windows(2) {
            let factor = self.later_operand(pair[1].1, Rank::Product);
            let is_last = factor == Notation::ELLIPSIS;
            let sign =
                self.product_sign([pair[0].1, pair[1].1], [&parts[parts.len() - 1], &factor]);
            parts.extend([sign.into(), factor]);
            if is_last {
                break;
            }
        }
        Notation::row(parts)
    }

    /// Factors stand side by side, unless they would then read as one number, one name or a call.
    fn product_sign(&self, ids: [TermId; 2], [left, right]: [&Notation; 2]) -> Operator {
        use Notation::{Bracketed, Cases, Fraction, Letter, Number, Word};
        let (end, start) = (left.last(), right.first());
        let is_long = |part: &Notation| matches!(part, Word(word) if word.chars().count() > 1);
        let starts_with_call = matches!(right, Notation::Row(parts)
            if matches!(parts[..], [_, Bracketed(Bracket::Round, _), ..]));
        let ends_with_call = matches!(end, Bracketed(..)) && self.is_call(ids[0]);
        match (end, start) {
            (_, Number(_) | Fraction(_) | Cases(_) | Notation::Operator(_)) => Operator::DOT,
            (Letter('f' | 'g' | 'h'), Bracketed(Bracket::Round, _)) => Operator::DOT,
            _ if is_long(end) => Operator::DOT,
            (_, Word(_)) if starts_with_call => Operator::SPACED_TIMES,
            (Number(_), Word(_)) if is_long(start) => Operator::SPACED_TIMES,
            _ if is_long(start) => Operator::DOT,
            _ if ends_with_call => Operator::SPACED_TIMES,
            (Notation::Root { .. } | Fraction(_), _) | (_, Bracketed(Bracket::Bars, _)) => {
                Operator::SPACED_TIMES
            }
            _ => Operator::TIMES,
        }
    }

    fn is_call(&self, id: TermId) -> bool {
        matches!(self.record.term(id).head, Head::Function(_) | Head::SubscriptedFunction(_))
    }

    /// A whole power of a function stands on its name, as in sin²(x).
    fn power(&mut self, base: TermId, exponent: TermId) -> Notation {
        let head = &self.record.term(exponent).head;
        if self.is_call(base) && matches!(head, Head::Number(value) if value.is_integer()) {
            return self.call(base, Some(exponent));
        }
        self.operand(base, Rank::Atom).with_superscript(self.show(exponent))
    }

    fn call(&mut self, id: TermId, exponent: Option<TermId>) -> Notation {
        let Term { head, operands } = self.record.term(id);
        let (mut name, arguments) = match head {
            Head::Name(name) => (leaves::name(name), &operands[..]),
            Head::Function(name) => (Notation::Word((*name).into()), &operands[..]),
            Head::SubscriptedFunction(name) => {
                let subscript = self.show(operands[0]);
                (Notation::Word((*name).into()).with_subscript(subscript), &operands[1..])
            }
            _ => unreachable!("only these are called"),
        };
        if let Some(exponent) = exponent {
            name = name.with_superscript(self.show(exponent));
        }
        let mut parts = vec![self.show(arguments[0])];
        for &argument in &arguments[1..] {
            let is_last = self.is_out_of_grace();
            parts.extend([Operator::COMMA.into(), self.show(argument)]);
            if is_last {
                break;
            }
        }
        Notation::row([name, Notation::row(parts).in_parentheses()])
    }

    fn cases(&mut self, operands: &[TermId]) -> Notation {
        let mut rows = Vec::new();
        for piece in operands.chunks(2) {
            if self.is_done() && !rows.is_empty() {
                rows.push([Notation::ELLIPSIS, Notation::ELLIPSIS]);
                break;
            }
            let value = self.show(piece[piece.len() - 1]);
            rows.push(match *piece {
                [condition, _] => {
                    [value, Notation::row([Operator::IF.into(), self.show(condition)])]
                }
                _ => [value, Operator::OTHERWISE.into()],
            });
        }
        Notation::Cases(rows)
    }
}
