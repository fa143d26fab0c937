//! Arithmetic on real values that may be copied freely.

use rug::Rational;

use crate::expression::limits::Budget;
use crate::expression::postfix::{Expression, Node, Op, push};
use crate::expression::{Binary, Parsed, Unary, share, with_exact_constants};

/// One real value in postfix, as [`share`] returns it.
pub type Term = Vec<Node>;

pub fn root(nodes: &[Node]) -> &Node {
    Expression::new(nodes).root()
}

pub fn is_number(term: &Term, number: i64) -> bool {
    root(term).op == Op::Integer(number)
}

/// The term with its outermost operation in view.
pub fn opened(term: &Term) -> Vec<Node> {
    match &root(term).op {
        Op::Shared(shared) if shared.expression().root().kind == root(term).kind => {
            shared.expression().nodes().to_vec()
        }
        _ => term.clone(),
    }
}

/// Builds the values that one operator of the text comes to.
pub struct Terms<'a> {
    pub at: usize,
    pub budget: &'a mut Budget,
    pub is_complex: bool,
    pub squares_lengths: bool,
}

impl Terms<'_> {
    pub fn push(&mut self, nodes: &mut Vec<Node>, op: Op) -> Parsed<()> {
        self.budget.spend_on_nodes(1, self.at)?;
        push(nodes, op, self.at, self.budget)
    }

    /// Constants are made exact first, since nothing looks inside a shared value later.
    pub fn term(&mut self, nodes: Vec<Node>) -> Parsed<Term> {
        let is_constant = root(&nodes).is_constant();
        Ok(share(if is_constant { nodes } else { with_exact_constants(nodes, self.budget)? }))
    }

    pub fn apply(&mut self, op: Op, operands: &[&Term]) -> Parsed<Term> {
        let mut nodes = operands.iter().copied().flatten().cloned().collect();
        self.push(&mut nodes, op)?;
        self.term(nodes)
    }

    pub fn number(&mut self, value: impl Into<Rational>) -> Parsed<Term> {
        self.apply(Op::number(value.into()), &[])
    }

    pub fn of(&mut self, function: Unary, a: &Term) -> Parsed<Term> {
        self.apply(Op::Unary(function), &[a])
    }

    pub fn of_two(&mut self, function: Binary, a: &Term, b: &Term) -> Parsed<Term> {
        self.apply(Op::Binary(function), &[a, b])
    }

    pub fn with_number(
        &mut self,
        function: Binary,
        a: &Term,
        number: impl Into<Rational>,
    ) -> Parsed<Term> {
        let number = self.number(number)?;
        self.of_two(function, a, &number)
    }

    pub fn square(&mut self, a: &Term) -> Parsed<Term> {
        self.with_number(Binary::Power, a, 2)
    }

    pub fn one_minus(&mut self, a: &Term) -> Parsed<Term> {
        let one = self.number(1)?;
        self.minus(&one, a)
    }

    pub fn plus(&mut self, a: &Term, b: &Term) -> Parsed<Term> {
        match (is_number(a, 0), is_number(b, 0)) {
            (true, _) => Ok(b.clone()),
            (_, true) => Ok(a.clone()),
            _ => self.of_two(Binary::Add, a, b),
        }
    }

    pub fn minus(&mut self, a: &Term, b: &Term) -> Parsed<Term> {
        if is_number(b, 0) { Ok(a.clone()) } else { self.of_two(Binary::Subtract, a, b) }
    }

    /// Zero times a value is undefined where that value is.
    pub fn times(&mut self, a: &Term, b: &Term) -> Parsed<Term> {
        for (one, other) in [(a, b), (b, a)] {
            if is_number(one, 1) || is_number(other, 0) && root(one).is_total {
                return Ok(other.clone());
            }
        }
        self.of_two(Binary::Multiply, a, b)
    }

    /// `value`, but only where `other` is defined too.
    pub fn where_defined(&mut self, value: &Term, other: &Term) -> Parsed<Term> {
        let zero = self.number(0)?;
        let guard = self.times(&zero, other)?;
        self.plus(value, &guard)
    }
}
