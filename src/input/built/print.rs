//! Terms as text, with a definition for each long part that is shared. Nothing here is recursive.
//!
//! The text is one line. It has no decimal point, square bracket, brace or backslash, and an operator between any two
//! values. So it shows no sign of a table or a dialect, and is read as plain text.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::FxHashMap;

use super::spelling::spelling;
use super::term::{Operation, Operator, Rank, Term};
use crate::error::{Error, Result};
use crate::expression::limits::{MAX_NESTING, MAX_TEXT_BYTES};
use crate::input::parser::MOST_DEFINITIONS;
use crate::input::text::check_length;

/// A shared part of up to this many bytes is written out each time.
const SHORT: usize = 40;

/// A part that is nested deeper becomes a definition. One more step adds at most two levels.
const DEEPEST: usize = MAX_NESTING - 4;

/// The most bytes in a definition's name.
const NAME_LENGTH: usize = 5;

/// `unit` is the text for the imaginary unit.
pub fn text(root: &Term, unit: &'static str) -> Result<String> {
    let parts = parts_of(root, unit)?;
    // The reader takes only so many definitions, so with more shared parts the shorter ones are written out.
    let lengths = std::iter::successors(Some(SHORT), |length| Some(2 * length));
    let plan = (lengths.take_while(|&length| length < MAX_TEXT_BYTES))
        .find_map(|longest_repeated| Plan::new(&parts, longest_repeated))
        .ok_or_else(|| {
            Error::invalid(format!(
                "this needs over {MOST_DEFINITIONS} definitions for its shared or deeply nested parts, the limit"
            ))
        })?;
    check_length(plan.length)?;
    let mut text = String::with_capacity(plan.length);
    for (index, name) in plan.names.iter().enumerate() {
        if let Some(name) = name {
            text.extend([name, " = "]);
            plan.write(&parts, index, &mut text);
            text.push_str("; ");
        }
    }
    plan.write(&parts, parts.len() - 1, &mut text);
    Ok(text)
}

pub fn debug(name: &str, root: &Term, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(out, "{name}({})", text(root, "i").unwrap_or_else(|error| error.to_string()))
}

/// One distinct term. Its text is `opening`, the operands with `separator` between them, and `closing`.
struct Part {
    opening: Cow<'static, str>,
    separator: &'static str,
    closing: &'static str,
    rank: Rank,
    operands: Vec<Operand>,
    /// The levels of the reader's nesting around each operand, apart from that operand's parentheses.
    nesting: usize,
    uses: usize,
}

#[derive(Clone, Copy)]
struct Operand {
    /// Among the parts.
    index: usize,
    /// Unless it has a name.
    needs_parentheses: bool,
}

/// Each term once, after its operands.
fn parts_of(root: &Term, unit: &'static str) -> Result<Vec<Part>> {
    let (mut parts, mut indices) = (Vec::<Part>::new(), FxHashMap::<*const Term, usize>::default());
    let mut pending = vec![(root, false)];
    while let Some((term, has_operands)) = pending.pop() {
        if indices.contains_key(&std::ptr::from_ref(term)) {
            continue;
        } else if !has_operands {
            pending.push((term, true));
            pending.extend(term.operands.iter().rev().map(|operand| (&**operand, false)));
            continue;
        }
        let mut part = Part::new(term, unit)?;
        for (place, operand) in term.operands.iter().enumerate() {
            let index = indices[&std::ptr::from_ref(&**operand)];
            let needs_parentheses = parts[index].rank < loosest_operand(term, place);
            part.operands.push(Operand { index, needs_parentheses });
            parts[index].uses += 1;
        }
        indices.insert(term, parts.len());
        parts.push(part);
    }
    Ok(parts)
}

/// The loosest operand that can stand at `place` without parentheses.
fn loosest_operand(term: &Term, place: usize) -> Rank {
    match term.operation {
        Operation::Operator(Operator::POWER) => Rank::Atom,
        Operation::Operator(operator) if place + 1 == term.operands.len() => operator.last,
        Operation::Operator(operator) => operator.rank,
        _ => Rank::Or,
    }
}

impl Part {
    /// Without its operands.
    fn new(term: &Term, unit: &'static str) -> Result<Self> {
        let call = |name: &str| Self {
            separator: ", ",
            closing: ")",
            nesting: 1,
            ..Self::leaf(format!("{name}("), Rank::Atom)
        };
        Ok(match &term.operation {
            Operation::Name(name) => Self::leaf(*name, Rank::Atom),
            Operation::ImaginaryUnit => Self::leaf(unit, Rank::Atom),
            Operation::Number(number) => {
                let rank = match (number.is_integer(), number.is_negative()) {
                    (true, false) => Rank::Atom,
                    (true, true) => Rank::Signed,
                    (false, _) => Rank::Product,
                };
                Self::leaf(number.to_string(), rank)
            }
            Operation::Polynomial(polynomial) => Self::leaf(polynomial.text()?, Rank::Sum),
            Operation::Operator(operator) => {
                let is_prefix = term.operands.len() == 1;
                Self {
                    separator: operator.symbol,
                    nesting: usize::from(matches!(*operator, Operator::POWER | Operator::NOT)),
                    ..Self::leaf(if is_prefix { operator.symbol } else { "" }, operator.rank)
                }
            }
            Operation::Call(name) => call(&spelling(name, term.operands.len())?),
            Operation::Choice(name) => call(name),
            Operation::Invalid(cause) => return Err(Error::invalid(cause)),
        })
    }

    fn leaf(text: impl Into<Cow<'static, str>>, rank: Rank) -> Self {
        let (opening, operands) = (text.into(), Vec::new());
        Self { opening, separator: "", closing: "", rank, operands, nesting: 0, uses: 0 }
    }
}

/// Which parts become definitions.
struct Plan {
    /// For each part.
    names: Vec<Option<String>>,
    /// A bound on the bytes of the whole text.
    length: usize,
}

/// The text that stands for a part where it is used.
#[derive(Clone, Copy)]
struct Extent {
    length: usize,
    depth: usize,
}

impl Plan {
    /// `None` if that takes too many definitions.
    fn new(parts: &[Part], longest_repeated: usize) -> Option<Self> {
        let (mut plan, mut definitions) = (Self { names: Vec::new(), length: 0 }, 0);
        let mut extents = Vec::<Extent>::new();
        for part in parts {
            let mut own = Extent { length: part.opening.len() + part.closing.len(), depth: 0 };
            for &operand in &part.operands {
                let Extent { length, depth } = extents[operand.index];
                let pairs = usize::from(plan.has_parentheses(operand));
                own.length = own.length.saturating_add(length);
                own.length = own.length.saturating_add(2 * pairs + part.separator.len());
                own.depth = own.depth.max(depth + pairs + part.nesting);
            }
            let is_too_deep = own.depth > DEEPEST && part.uses > 0;
            let is_defined = is_too_deep || part.uses > 1 && own.length > longest_repeated;
            if is_defined {
                definitions += 1;
                (definitions <= MOST_DEFINITIONS).then_some(())?;
                plan.length = plan.length.saturating_add(own.length);
                plan.length = plan.length.saturating_add(NAME_LENGTH + " = ; ".len());
                own = Extent { length: NAME_LENGTH, depth: 0 };
            }
            plan.names.push(is_defined.then(|| format!("u{definitions}")));
            extents.push(own);
        }
        plan.length = plan.length.saturating_add(extents.last()?.length);
        Some(plan)
    }

    fn has_parentheses(&self, operand: Operand) -> bool {
        operand.needs_parentheses && self.names[operand.index].is_none()
    }

    /// Appends the part at `index` in full, even if it has a name.
    fn write(&self, parts: &[Part], index: usize, text: &mut String) {
        enum Next<'a> {
            Text(&'a str),
            Part(&'a Part),
        }
        // What is to be written comes off the end.
        let mut pending = vec![Next::Part(&parts[index])];
        while let Some(next) = pending.pop() {
            let part = match next {
                Next::Part(part) => part,
                Next::Text(piece) => {
                    text.push_str(piece);
                    continue;
                }
            };
            text.push_str(&part.opening);
            pending.push(Next::Text(part.closing));
            for (place, &operand) in part.operands.iter().enumerate().rev() {
                let inner = Next::Part(&parts[operand.index]);
                match &self.names[operand.index] {
                    Some(name) => pending.push(Next::Text(name)),
                    None if operand.needs_parentheses => {
                        pending.extend([Next::Text(")"), inner, Next::Text("(")]);
                    }
                    None => pending.push(inner),
                }
                if place > 0 {
                    pending.push(Next::Text(part.separator));
                }
            }
        }
    }
}
