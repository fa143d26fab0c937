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

mod call;
mod parameters;
mod power;
mod product;
mod special;

use super::dialect::Format;
use super::lexer::Lexer;
use super::token::{Gap, Lexeme, Token};
use super::{Fault, Parsed};
use crate::expression::limits::{Budget, MAX_NESTING};
use crate::expression::{self, Binary, Comparison, Expression, Kind, Node, Op, Unary};

const SEVERAL: &str = "ambiguous: this may start another curve, or go on with the one before; \
    give one curve, join curves with `or`, or end a wrapped line with an operator";

pub struct Parser<'a> {
    lexer: Lexer<'a>,
    next: Lexeme,
    nodes: Vec<Node>,
    depth: usize,
    /// The last place where another formula could have begun: a new line or a wide gap, outside all brackets.
    last_break: usize,
    /// The text shows that t is meant as a parameter.
    is_parametric: bool,
    budget: &'a mut Budget,
}

impl<'a> Parser<'a> {
    pub fn new(mut lexer: Lexer<'a>, budget: &'a mut Budget) -> Parsed<Self> {
        let nodes = Vec::with_capacity(lexer.cursor.rest().len().min(1 << 20));
        Ok(Self {
            next: lexer.next(budget)?,
            lexer,
            nodes,
            depth: 0,
            last_break: 0,
            is_parametric: false,
            budget,
        })
    }

    /// The whole text, as one condition or one value.
    pub fn statement(mut self) -> Parsed<Vec<Node>> {
        if self.next.token == Token::End {
            return Err(Fault::new(
                0,
                "the input is empty; expected an equation such as x^2 + y^2 = 1",
            ));
        }
        self.any()?;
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
        match self.next.token {
            Token::End => self.check_parameters().map(|()| self.nodes),
            Token::Close(closer) if !ended => {
                Err(Fault::new(at, format!("this `{closer}` closes nothing")))
            }
            _ if ended || self.next.starts_line => Err(Fault::new(self.next.at, SEVERAL)),
            _ => Err(Fault::new(at, "expected an operator")),
        }
    }

    /// The whole text, as values with commas between them.
    pub fn list(mut self) -> Parsed<Vec<Vec<Node>>> {
        let mut values = Vec::new();
        loop {
            self.sum()?;
            values.push(std::mem::take(&mut self.nodes));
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

    fn push(&mut self, op: Op, at: usize) -> Parsed<()> {
        expression::push(&mut self.nodes, op, at, self.budget)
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
        self.nodes.split_off(self.nodes.len() - Expression::new(&self.nodes).nodes().len())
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

    fn any(&mut self) -> Parsed<()> {
        let (mut long_and, mut has_single_bar) = (self.all()?, false);
        while self.next.token == Token::Or {
            has_single_bar |= self.spelling() == "|";
            let at = self.advance()?;
            long_and = long_and.or(self.all()?);
            self.push(Op::Or, at)?;
        }
        // In MATLAB and Python, `|` binds tighter than `&&` and `and`.
        match long_and.filter(|_| has_single_bar && self.format() != Format::Plain) {
            Some(at) => Err(Fault::new(
                at,
                "ambiguous: a | b && c may be (a | b) && c or a | (b && c); add parentheses",
            )),
            None => Ok(()),
        }
    }

    /// Returns the place of an `&&` or `and` among the operators.
    fn all(&mut self) -> Parsed<Option<usize>> {
        self.negated()?;
        let mut long_and = None;
        while self.next.token == Token::And {
            long_and = long_and.or((self.spelling() != "&").then_some(self.next.at));
            let at = self.advance()?;
            self.negated()?;
            self.conjoin(at)?;
        }
        Ok(long_and)
    }

    fn negated(&mut self) -> Parsed<()> {
        if self.next.token != Token::Not {
            return self.comparisons();
        }
        let at = self.advance()?;
        if self.format() == Format::Matlab && self.next.token != Token::Not {
            self.nested(at, Self::atom)?;
            if self.last().kind != Kind::Condition {
                return Err(Fault::new(at, "in MATLAB ~a > b is (~a) > b; write ~(a > b)"));
            }
        } else {
            self.nested(at, Self::negated)?;
        }
        self.push(Op::Not, at)
    }

    /// A sum, or a chain such as `a < b <= c`.
    fn comparisons(&mut self) -> Parsed<()> {
        self.sum()?;
        let mut previous: Option<(Comparison, usize, Vec<Node>)> = None;
        while let Token::Compare(comparison) = self.next.token {
            let at = self.advance()?;
            if let Some((before, before_at, middle)) = &previous {
                if self.last_break > *before_at && self.last_break <= at {
                    return Err(Fault::new(self.last_break, SEVERAL));
                }
                self.check_chain([*before, comparison], at)?;
                self.repeat(middle, at)?;
            }
            self.sum()?;
            let goes_on = matches!(self.next.token, Token::Compare(_));
            let right =
                if goes_on { Expression::new(&self.nodes).nodes().to_vec() } else { Vec::new() };
            self.compare(comparison, at)?;
            if previous.replace((comparison, at, right)).is_some() {
                self.push(Op::And, at)?;
            }
        }
        Ok(())
    }

    fn check_chain(&self, neighbours: [Comparison; 2], at: usize) -> Parsed<()> {
        let cause = match neighbours {
            [Comparison::Equal, Comparison::Equal] => {
                "a second `=`; join two equations with `and` or `or`"
            }
            [Comparison::NotEqual, Comparison::NotEqual] => {
                "ambiguous: a != b != c may or may not compare a with c; join the parts with `and`"
            }
            _ if self.format() == Format::Matlab => {
                "in MATLAB a < b < c compares the truth of a < b with c; write a < b & b < c"
            }
            _ => return Ok(()),
        };
        Err(Fault::new(at, cause))
    }

    fn compare(&mut self, comparison: Comparison, at: usize) -> Parsed<()> {
        self.push(Op::Binary(Binary::Subtract), at)?;
        self.push(Op::Compare(comparison), at)
    }

    fn sum(&mut self) -> Parsed<()> {
        self.product()?;
        loop {
            let op = match self.next.token {
                Token::Plus => Binary::Add,
                Token::Minus => Binary::Subtract,
                _ => return Ok(()),
            };
            let at = self.advance()?;
            self.product()?;
            self.push(Op::Binary(op), at)?;
        }
    }

    fn atom(&mut self) -> Parsed<()> {
        let at = self.next.at;
        match std::mem::replace(&mut self.next.token, Token::End) {
            Token::Atom(op @ Op::Variable(_)) => {
                self.push(op, at)?;
                self.advance()?;
                return self.check_not_indexed(at);
            }
            Token::Atom(op) => self.push(op, at)?,
            Token::Euler => self.push_all([Op::Integer(1), Op::Unary(Unary::Exp)], at)?,
            Token::Parameter(index) => {
                self.repeat(&self.lexer.names.parameters[index].1.clone(), at)?
            }
            Token::Open(closer, function) => {
                self.check_is_grouping()?;
                self.advance()?;
                self.nested(at, Self::any)?;
                if closer == ')' && self.next.token == Token::Comma {
                    self.pair()?;
                }
                self.expect_closer(closer, at)?;
                function.into_iter().try_for_each(|function| self.push(Op::Unary(function), at))?;
            }
            Token::Call(call) => return self.call(call),
            Token::Radical(index) => return self.radical(index),
            Token::Fraction => return self.fraction(),
            Token::End => return Err(Fault::new(at, "the input ends where a value is expected")),
            _ => return Err(Fault::new(at, "expected a number, a name or `(`")),
        }
        self.advance().map(drop)
    }

    /// After a variable: programs write `x(1)` and `x[1]` for an entry, and `y(x)` for a function.
    fn check_not_indexed(&self, at: usize) -> Parsed<()> {
        if self.next.gap == Gap::None
            && matches!(self.next.token, Token::Open(')' | ']', None))
            && let Some(word) = self.lexer.lone_word_in_brackets()
            && (word.bytes().all(|c| c.is_ascii_digit())
                || self.lexer.names.is_variable(word)
                || self.lexer.names.is_ranging(word))
        {
            let cause = "ambiguous: this may be a product, an index or a function's value; \
                write `*` for a product, or the variable alone";
            return Err(Fault::new(at, cause));
        }
        Ok(())
    }

    /// At an opening bracket: books write `[x]` for the floor, and `\{x\}` for the fractional part.
    fn check_is_grouping(&self) -> Parsed<()> {
        let cause = match self.spelling() {
            "[" => "ambiguous: [x] may be x or its floor; write x or floor(x)",
            "\\{" => "ambiguous: \\{x\\} may be x or its fractional part; write x or x - floor(x)",
            _ => return Ok(()),
        };
        let word = self.lexer.lone_word_in_brackets();
        if word.is_some_and(|word| self.lexer.names.is_variable(word)) {
            return Err(Fault::new(self.next.at, cause));
        }
        Ok(())
    }

    fn expect_closer(&self, closer: char, opened_at: usize) -> Parsed<()> {
        match self.next.token {
            Token::Close(found) if found == closer => Ok(()),
            Token::End => Err(Fault::new(opened_at, format!("this is never closed by `{closer}`"))),
            Token::Comma => Err(Fault::new(
                self.next.at,
                "unexpected `,`; write decimals with a point, and give one curve",
            )),
            Token::Stop if closer == '}' => Err(Fault::new(
                opened_at,
                "pieces in braces are not supported; join them with `and` and `or`",
            )),
            _ => Err(Fault::new(self.next.at, format!("expected `{closer}`"))),
        }
    }
}
