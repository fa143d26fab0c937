//! A whole text: declarations and definitions, and last a relation or a plotting call.

use std::borrow::Cow;

use rug::Rational;

use super::dialect::Dialect;
use super::equation::Equation;
use super::format::Format;
use super::lexer::Lexer;
use super::literal::Cursor;
use super::names::Names;
use super::parser::Parser;
use super::prelude::Prelude;
use super::{Fault, Parsed, pasted};
use crate::expression::limits::Budget;
use crate::expression::{Expression, Node};
use crate::typeset::Record;

pub struct Script {
    pub nodes: Vec<Node>,
    pub record: Record,
    pub equation: Equation,
    /// The sides of the window that a plotting call gives.
    pub window: Option<Vec<Rational>>,
}

/// A single statement is tried first, so that a line break inside a formula never starts a definition.
pub fn read(text: &str, format: Format, names: &Names, budget: &mut Budget) -> Parsed<Script> {
    let text = &*with_plain_letters(text);
    let may_have_several =
        || text.contains('=') && text.trim_end().contains([';', ':', '\n', '\r', '\\']);
    match statements(text, format, names.clone(), false, budget) {
        Err(Fault::At(..) | Fault::Remediable(..) | Fault::Complex(_)) if may_have_several() => {
            statements(text, format, names.clone(), true, budget)
        }
        outcome => outcome,
    }
}

/// Mathematica copies θ as `\[Theta]`. Blanks before each letter keep all places in the text as they were.
fn with_plain_letters(text: &str) -> Cow<'_, str> {
    const LETTERS: [(&str, char); 8] = [
        (r"\[Theta]", 'θ'),
        (r"\[Pi]", 'π'),
        (r"\[Phi]", 'ϕ'),
        (r"\[CurlyPhi]", 'φ'),
        (r"\[Rho]", 'ρ'),
        (r"\[Alpha]", 'α'),
        (r"\[Beta]", 'β'),
        (r"\[Omega]", 'ω'),
    ];
    let mut text = Cow::from(text);
    for (name, letter) in LETTERS {
        if text.contains(name) {
            let blanks = " ".repeat(name.len() - letter.len_utf8());
            text = text.replace(name, &format!("{blanks}{letter}")).into();
        }
    }
    text
}

fn statements(
    text: &str,
    format: Format,
    names: Names,
    has_definitions: bool,
    budget: &mut Budget,
) -> Parsed<Script> {
    let mut cursor = Cursor::new(text);
    let mut parser = Parser::new(Lexer::new(cursor, names, Dialect::named(format)), budget);
    let mut prelude = Prelude::start(&mut cursor, format)?;
    let settle_dialect = |parser: &mut Parser<'_>, cursor, prelude: &Prelude| {
        if format == Format::Auto {
            parser.lexer.dialect = Dialect::detect(cursor, prelude.format, &parser.lexer.names);
        }
    };
    if has_definitions {
        // The definitions may use the variables of the call that follows them.
        if let Some(plot) = pasted::find(cursor) {
            parser.bind_variables(&plot)?;
        }
        prelude.skip(&mut cursor, false, &mut parser.lexer.names, parser.budget)?;
        settle_dialect(&mut parser, cursor, &prelude);
        while parser.definition(&mut cursor)? {
            prelude.skip(&mut cursor, false, &mut parser.lexer.names, parser.budget)?;
        }
    }
    prelude.skip(&mut cursor, true, &mut parser.lexer.names, parser.budget)?;
    if parser.lexer.names.definitions == 0 {
        settle_dialect(&mut parser, cursor, &prelude);
    }
    parser.record.start_relation();
    if let Some(plot) = pasted::read(cursor)? {
        let window = parser.plot(plot)?;
        return parser.finished().map(|(nodes, record, equation)| Script {
            nodes,
            record,
            equation,
            window,
        });
    }
    parser.statement(cursor)?;
    if let Some(at) = prelude.label.filter(|_| Expression::new(parser.nodes()).root().is_constant())
    {
        let cause = "ambiguous: this may define a constant, or be an equation in a name that is not defined; \
            write the formula in place of the name";
        return Err(Fault::new(at, cause));
    }
    prelude.graph.into_iter().try_for_each(|graph| parser.graph(graph))?;
    parser.finished().map(|(nodes, record, equation)| Script {
        nodes,
        record,
        equation,
        window: None,
    })
}
