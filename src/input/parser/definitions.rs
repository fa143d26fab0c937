//! Definitions before the relation, and their uses.
//!
//! A value is read once, and shared. A function's body is read anew for each distinct list of arguments, so
//! that it means just what it would mean if it were written out.

use std::mem::replace;

use super::recording::term_of;
use super::{Parser, SEVERAL};
use crate::expression::{Expression, Kind, Node, Op, share, with_exact_constants};
use crate::input::literal::Cursor;
use crate::input::names::{Function, Scope};
use crate::input::prelude::Head;
use crate::input::token::Token;
use crate::input::{Fault, Parsed};
use crate::typeset;

pub const MOST_DEFINITIONS: usize = 1000;

impl<'a> Parser<'a> {
    /// If a definition starts at `cursor`, and more follows it, takes it in and moves `cursor` past it.
    pub fn definition(&mut self, cursor: &mut Cursor<'a>) -> Parsed<bool> {
        let (at, mut body) = (cursor.position, *cursor);
        let head = Head::read(&mut body).map(|head| head.with_anonymous_arguments(&mut body));
        let head = head.filter(|head| head.may_define(&self.lexer.names));
        let Some(Head { name, arguments, .. }) = head else { return Ok(false) };
        let Some((end, next)) = self.end_of_statement(body, &name, arguments.as_deref())? else {
            return self.check_is_no_second_curve(&name, at).map(|()| false);
        };
        let names = &self.lexer.names;
        if names.is_parameter(&name) || names.is_function(&name) {
            let cause =
                format!("`{name}` has a value already; define each name once, and give one curve");
            return Err(Fault::new(at, cause));
        } else if names.is_parameter_of_call(&name) {
            return Err(Fault::new(
                at,
                format!("`{name}` is the variable of the call, so it cannot be defined"),
            ));
        } else if names.definitions == MOST_DEFINITIONS {
            return Err(Fault::new(
                at,
                format!("there are over {MOST_DEFINITIONS} definitions, the limit"),
            ));
        }
        if let Some(arguments) = arguments {
            let names = &mut self.lexer.names;
            let scope =
                Scope { parameters: names.parameters.len(), functions: names.functions.len() };
            let body = body.position..end;
            names.functions.push(Function { name: name.clone(), arguments, body, scope });
            self.unused.push((name, at));
        } else {
            let nodes = self.part(body.position..end)?;
            if !Expression::new(&nodes).root().is_constant() || self.lexer.names.is_ranging(&name) {
                self.unused.push((name.clone(), at));
            }
            self.record.define(body.position, &name, &[], term_of(&nodes));
            let value = self.held(nodes)?;
            self.lexer.names.parameters.push((name, value));
        }
        self.lexer.names.definitions += 1;
        *cursor = next;
        Ok(true)
    }

    /// Where the body ends, and where the next statement starts. `None` if there is no next one.
    fn end_of_statement(
        &mut self,
        body: Cursor<'a>,
        name: &str,
        arguments: Option<&[String]>,
    ) -> Parsed<Option<(usize, Cursor<'a>)>> {
        // Only the sort of each token matters here. The name itself is refused when the body is read.
        let words = arguments.into_iter().flatten().map(String::as_str).chain([name]);
        self.lexer.names.arguments = words.map(|word| (word.into(), Vec::new())).collect();
        self.lexer.move_to(body);
        let end = self.lexer.skip_statement(self.budget)?;
        self.lexer.names.arguments.clear();
        let mut next = self.lexer.cursor;
        while next.skip_blank().map(|_| next.skip(";"))? {}
        Ok(next.peek().map(|_| (end, next)))
    }

    /// `r = 1; r = cos(theta)` is two curves, and `r = hypot(x, y); r = 1` is one.
    fn check_is_no_second_curve(&self, name: &str, at: usize) -> Parsed<()> {
        let mut defined =
            self.lexer.names.parameters.iter().rev().take(self.lexer.names.definitions);
        match defined.find(|(known, _)| known == name) {
            Some((_, value)) if Expression::new(value).root().degrees == [0; 3] => {
                Err(Fault::new(at, SEVERAL))
            }
            _ => Ok(()),
        }
    }

    /// A definition that nothing uses is more likely a curve of its own.
    pub(super) fn check_all_are_used(&self) -> Parsed<()> {
        let Some((name, at)) = self.unused.first() else { return Ok(()) };
        let cause = format!(
            "ambiguous: `{name}` is never used, so this may be another curve; give one curve, or join curves with `or`"
        );
        Err(Fault::new(*at, cause))
    }

    /// The one value or condition in this part of the text. The parser then goes on where it was.
    pub(super) fn part(&mut self, place: std::ops::Range<usize>) -> Parsed<Vec<Node>> {
        self.budget.spend_on_nodes(place.len().min(4096) / 2, place.start)?;
        let outer =
            self.lexer.move_to(Cursor { text: &self.text[..place.end], position: place.start });
        let first = self.lexer.next(self.budget)?;
        let (next, last_break) = (replace(&mut self.next, first), self.last_break);
        self.nested(place.start, Self::any)?;
        match self.next.token {
            Token::End => {}
            Token::Comma => {
                return Err(Fault::new(
                    self.next.at,
                    "unexpected `,`; write decimals with a point, and part definitions with `;`",
                ));
            }
            _ => return Err(Fault::new(self.next.at, "expected an operator")),
        }
        self.lexer.return_to(outer);
        (self.next, self.last_break) = (next, last_break);
        Ok(self.pop())
    }

    /// In a form that is cheap to repeat.
    pub(super) fn held(&mut self, nodes: Vec<Node>) -> Parsed<Vec<Node>> {
        let root = Expression::new(&nodes).root();
        Ok(match root.kind {
            Kind::Condition => nodes,
            _ if root.is_constant() => share(nodes),
            _ => share(with_exact_constants(nodes, self.budget)?),
        })
    }

    pub(super) fn parameter(&mut self, index: usize, at: usize) -> Parsed<()> {
        let names = &self.lexer.names;
        let (name, value) = match names.parameters.get(index) {
            Some(parameter) => {
                self.unused.retain(|unused| unused.0 != parameter.0);
                parameter.clone()
            }
            None => names.arguments[index - names.parameters.len()].clone(),
        };
        if Expression::new(&value).root().kind == Kind::Condition {
            self.budget.spend_on_nodes(value.len(), at)?;
        }
        self.shown_as(typeset::Head::Name(name), 0, |parser| parser.repeat(&value, at))
    }

    pub(super) fn defined_call(&mut self, index: usize) -> Parsed<()> {
        let function = self.lexer.names.functions[index].clone();
        let Function { name, arguments, .. } = &function;
        self.unused.retain(|unused| unused.0 != *name);
        let at = self.advance()?;
        if !matches!(self.next.token, Token::Open(_, None)) {
            return Err(Fault::new(at, "this function needs its argument, in parentheses"));
        }
        let (count, _) = self.listed_arguments(at)?;
        if count != arguments.len() {
            let (wanted, plural) = (arguments.len(), if arguments.len() == 1 { "" } else { "s" });
            return Err(Fault::new(
                at,
                format!("`{name}` takes {wanted} argument{plural}; got {count}"),
            ));
        }
        let term = self.record.add(typeset::Head::Name(name.clone()), &self.last_terms(count));
        let values = self.pop_several(count).into_iter().map(|value| self.held(value));
        let values = values.collect::<Parsed<Vec<_>>>()?;
        let ops: Vec<Op> = values.iter().flatten().map(|node| node.op.clone()).collect();
        let call = (index, ops);
        if !self.calls.contains_key(&call) {
            let value = self.value_of_body(function, values)?;
            self.calls.insert(call.clone(), value);
        }
        let value = self.calls[&call].clone();
        self.budget.spend_on_nodes(value.len(), at)?;
        self.repeat(&value, at).map(|()| self.mark(term))
    }

    /// Reads a function's body, with these `values` for its arguments.
    fn value_of_body(&mut self, function: Function, values: Vec<Vec<Node>>) -> Parsed<Vec<Node>> {
        let Function { name, arguments, body, scope } = function;
        let names = &mut self.lexer.names;
        let outer_arguments =
            replace(&mut names.arguments, arguments.iter().cloned().zip(values).collect());
        let outer_scope = names.scope.replace(scope);
        // It is written the same way each time, so only the first is recorded.
        let room = self.record.has_definition_at(body.start).then(|| self.record.pause());
        let value = self.part(body.clone())?;
        match room {
            Some(room) => self.record.resume(room),
            None => self.record.define(body.start, &name, &arguments, term_of(&value)),
        }
        (self.lexer.names.arguments, self.lexer.names.scope) = (outer_arguments, outer_scope);
        self.held(value)
    }
}
