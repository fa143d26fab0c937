//! From tokens to expressions, by recursive descent.
//!
//! ```text
//! any     = all {"or" all}
//! all     = negated {"and" negated}
//! negated = "not" negated | sum {comparison sum}
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed | power}
//! signed  = {"+" | "-"} power
//! power   = atom ["^" signed | superscript]
//! atom    = number | name | call | "(" any ")"
//! ```
//!
//! Powers group to the left in some dialects, and in Singular a whole monomial is an atom.

mod atom;
mod call;
mod definitions;
mod derived;
mod logic;
mod parameters;
mod parts;
mod pieces;
mod plots;
mod power;
mod product;
mod radical;
mod recording;
mod special;

use std::collections::HashMap;

pub use definitions::MOST_DEFINITIONS;

use super::equation::Equation;
use super::format::Format;
use super::lexer::Lexer;
use super::literal::Cursor;
use super::prelude::Graph;
use super::token::{Gap, Lexeme, Token};
use super::{Fault, Parsed};
use crate::expression::limits::{Budget, MAX_NESTING};
use crate::expression::{self, Binary, Comparison, Expression, Kind, Lowering, Node, Op, Unary};
use crate::typeset::Record;

const SEVERAL: &str = "ambiguous: this may start another curve, or go on with the one before; \
    give one curve, join curves with `or`, or end a wrapped line with an operator";

pub struct Parser<'a> {
    text: &'a str,
    pub lexer: Lexer<'a>,
    next: Lexeme,
    nodes: Vec<Node>,
    pub record: Record,
    lowering: Lowering,
    equation: Equation,
    depth: usize,
    /// The last place where another formula could have begun: a new line or a wide gap, outside all brackets.
    last_break: usize,
    /// The text shows that t is meant as a parameter.
    is_parametric: bool,
    /// Where the imaginary unit first stands.
    imaginary_at: Option<usize>,
    /// Where `re` or the like takes a value that is real, and would be complex in a complex formula.
    part_of_real_at: Option<usize>,
    /// The definitions that nothing has used so far, with their places.
    unused: Vec<(String, usize)>,
    /// The value of each defined function, for each list of arguments so far.
    calls: HashMap<(usize, Vec<Op>), Vec<Node>>,
    pub budget: &'a mut Budget,
}

pub fn check_is_constant(nodes: &[Node]) -> Parsed<()> {
    let root = Expression::new(nodes).root();
    if root.is_constant() && root.kind != Kind::Condition && !matches!(root.op, Op::Compound(_)) {
        return Ok(());
    }
    Err(Fault::new(root.at(), "expected a constant"))
}

impl<'a> Parser<'a> {
    pub fn new(lexer: Lexer<'a>, budget: &'a mut Budget) -> Self {
        let (text, is_complex) = (lexer.cursor.text, lexer.names.is_complex);
        let next = Lexeme {
            token: Token::End,
            at: 0,
            end: 0,
            gap: Gap::None,
            starts_line: false,
            is_in_brackets: false,
        };
        Self {
            text,
            lexer,
            next,
            nodes: Vec::with_capacity(text.len().min(1 << 20)),
            record: Record::new(),
            lowering: Lowering { is_complex, squares_lengths: is_complex },
            equation: Equation::Plain,
            depth: 0,
            last_break: 0,
            is_parametric: false,
            imaginary_at: None,
            part_of_real_at: None,
            unused: Vec::new(),
            calls: HashMap::new(),
            budget,
        }
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The relation, in plain real postfix, and how it was written.
    pub fn finished(mut self) -> Parsed<(Vec<Node>, Record, Equation)> {
        let (root, at) = (self.last(), self.last().at());
        let needs_lowering = matches!(root.op, Op::Compound(_)) || self.lowering.squares_lengths;
        if root.kind != Kind::Condition && needs_lowering {
            self.notice_complex_equation();
            self.push(Op::Compare(Comparison::Equal), at)?;
        }
        self.check_all_are_used()?;
        self.check_parameters()?;
        self.check_imaginary_unit()?;
        self.record.relation = match (self.last().kind, self.last().term) {
            (Kind::Condition, term) => term,
            (_, term) => self.record.compare_with_zero(Comparison::Equal, term),
        };
        self.record.variables = self.lexer.names.of_variables();
        let equation = self.equation.within(&self.nodes);
        Ok((self.nodes, self.record, equation))
    }

    /// Makes an equation of the value that was read.
    pub fn graph(&mut self, Graph { input, output, at }: Graph) -> Parsed<()> {
        let root = self.last();
        if root.kind == Kind::Condition
            || (0..3).any(|axis| axis != input && root.degrees[axis] > 0)
        {
            let cause = "ambiguous: this is no function of its one variable, and may be an equation in a name that is not defined";
            return Err(Fault::new(at, cause));
        }
        let value = self.pop();
        self.push(Op::Variable(output), at)?;
        self.nodes.extend(value);
        self.compare(Comparison::Equal, at)
    }

    /// The text from `cursor` on, as one condition or one value.
    pub fn statement(&mut self, cursor: Cursor<'a>) -> Parsed<()> {
        self.lexer.move_to(cursor);
        self.next = self.lexer.next(self.budget)?;
        if self.next.token == Token::End {
            return Err(Fault::new(
                0,
                "the input is empty; expected an equation such as x^2 + y^2 = 1",
            ));
        }
        let starts_with_axis = matches!(self.next.token, Token::Atom(Op::Variable(0 | 1)));
        self.any()?;
        let (mut at, mut ended) = (self.next.at, self.separators()?);
        while (ended || self.next.starts_line) && self.further_part(starts_with_axis)? {
            (at, ended) = (self.next.at, self.separators()?);
        }
        match self.next.token {
            Token::End => Ok(()),
            Token::Over => {
                Err(Fault::new(at, "`\\over` needs braces around it, as in {a \\over b}"))
            }
            Token::Close(closer) if !ended => {
                Err(Fault::new(at, format!("this `{closer}` closes nothing")))
            }
            _ if ended || self.next.starts_line => Err(Fault::new(self.next.at, SEVERAL)),
            _ => Err(Fault::new(at, "expected an operator")),
        }
    }

    /// Moves past commas and ends of statements, and tells whether there were any.
    fn separators(&mut self) -> Parsed<bool> {
        let (at, mut ended) = (self.next.at, false);
        let is_digit = |c: char| c.is_ascii_digit();
        let text = self.lexer.cursor.text;
        if self.next.token == Token::Comma
            && text[..at].ends_with(is_digit)
            && text[at + 1..].starts_with(is_digit)
        {
            let cause = "ambiguous: this comma may be a decimal comma, group thousands, or part two items; write 1.5 or 1500, and give one curve";
            return Err(Fault::new(at, cause));
        }
        while matches!(self.next.token, Token::Stop | Token::Comma) {
            ended = self.advance().map(|_| true)?;
        }
        Ok(ended)
    }

    /// The whole text, as values with commas between them.
    pub fn list(mut self) -> Parsed<Vec<Vec<Node>>> {
        let mut values = Vec::new();
        self.next = self.lexer.next(self.budget)?;
        loop {
            self.sum()?;
            let value = self.pop();
            let is_constant = Expression::new(&value).root().is_constant();
            values.push(if is_constant { value } else { self.held(value)? });
            match self.next.token {
                Token::Comma => self.advance()?,
                Token::End => return Ok(values),
                _ => return Err(Fault::new(self.next.at, "expected a comma")),
            };
        }
    }

    /// Moves past the next token, and returns where it was.
    fn advance(&mut self) -> Parsed<usize> {
        let (at, after_value) = (self.next.at, self.lexer.after_value);
        self.next = self.lexer.next(self.budget)?;
        let may_start_formula = self.next.token.starts_value() || self.next.token.is_sign();
        let is_set_apart = after_value && self.next.gap >= Gap::Spaced && may_start_formula;
        if !self.next.is_in_brackets && (self.next.starts_line || is_set_apart) {
            self.last_break = self.next.at;
        }
        Ok(at)
    }

    /// Moves past the next token if it is `token`.
    fn skip(&mut self, token: &Token) -> Parsed<bool> {
        if self.next.token == *token { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn push(&mut self, op: Op, at: usize) -> Parsed<()> {
        if op == Op::Unary(Unary::Abs) {
            self.notice_taken_apart();
        }
        let term = self.term_of_operator(&op);
        let difference = Equation::difference_at_risk(&self.nodes, &op, self.lowering);
        self.lowering.push(&mut self.nodes, op, at, self.budget)?;
        if let Some(difference) = difference {
            self.equation = Equation::lowered(difference, self.lowering, &self.nodes);
        }
        self.mark(term);
        Ok(())
    }

    fn push_all<const N: usize>(&mut self, ops: [Op; N], at: usize) -> Parsed<()> {
        ops.into_iter().try_for_each(|op| self.push(op, at))
    }

    fn format(&self) -> Format {
        self.lexer.dialect.format
    }

    /// The text of the next token.
    fn spelling(&self) -> &'a str {
        &self.lexer.cursor.text[self.next.at..self.next.end]
    }

    /// The root of the last expression.
    fn last(&self) -> &Node {
        Expression::new(&self.nodes).root()
    }

    /// Takes the last expression off.
    fn pop(&mut self) -> Vec<Node> {
        expression::pop(&mut self.nodes)
    }

    /// Takes the last `count` expressions off, and returns them in order.
    fn pop_several(&mut self, count: usize) -> Vec<Vec<Node>> {
        let mut values = Vec::from_iter((0..count).map(|_| self.pop()));
        values.reverse();
        values
    }

    /// Appends an expression that is needed a second time. Nested, that could double without end.
    fn repeat(&mut self, nodes: &[Node], at: usize) -> Parsed<()> {
        self.budget.spend(8 * nodes.len(), 0, at)?;
        self.nodes.extend_from_slice(nodes);
        Ok(())
    }

    fn nested(&mut self, at: usize, rule: impl FnOnce(&mut Self) -> Parsed<()>) -> Parsed<()> {
        if self.depth == MAX_NESTING {
            return Err(Fault::new(at, format!("nested deeper than {MAX_NESTING}, the limit")));
        }
        self.depth += 1;
        // The caller's thread may have a small stack.
        stacker::maybe_grow(64 << 10, 1 << 20, || rule(self))?;
        self.depth -= 1;
        Ok(())
    }

    fn sum(&mut self) -> Parsed<()> {
        self.product()?;
        if self.is_at_infix_mod() {
            return self.infix_mod();
        }
        loop {
            let op = match self.next.token {
                Token::Plus => Binary::Add,
                Token::Minus => Binary::Subtract,
                _ => return Ok(()),
            };
            let at = self.advance()?;
            self.product()?;
            if self.is_at_infix_mod() {
                return Err(Fault::new(self.next.at, product::LOOSE_MOD));
            }
            self.push(Op::Binary(op), at)?;
            self.notice_point_of_plane();
        }
    }
}
