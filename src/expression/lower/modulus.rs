//! Lengths are compared by their squares, so that |p(z)| ≤ 1 is a polynomial test.

use super::terms::{Term, Terms, opened};
use crate::control::Control;
use crate::expression::postfix::{Comparison, Expression, Kind, Node, Op};
use crate::expression::{Binary, Parsed, Unary, real};

/// No search here looks at more nodes. To give up only keeps a value as it was written.
const MOST_VISITED: usize = 256;

/// What a shared leaf stands for, unless that is a polynomial too large to multiply out.
fn unshared(value: Expression<'_>) -> Expression<'_> {
    match &value.root().op {
        Op::Shared(shared) if shared.expression().root().kind == value.root().kind => {
            shared.expression()
        }
        _ => value,
    }
}

/// Whether its form shows that `value` is not negative wherever it is defined.
pub fn is_non_negative(value: Expression<'_>, control: &Control) -> bool {
    let mut pending = vec![value];
    for _ in 0..MOST_VISITED {
        let Some(part) = pending.pop() else { return true };
        let is_even =
            |exponent: Expression<'_>| matches!(exponent.root().op, Op::Integer(n) if n % 2 == 0);
        match &part.root().op {
            Op::Unary(function) if function.is_never_negative() => {}
            Op::Binary(Binary::Power) if is_even(part.right()) => {}
            Op::Binary(Binary::Multiply) if part.left().is_zero() => {}
            _ if part.root().is_constant() => {
                if real::enclose(part, 64, control).is_none_or(|range| range.low < 0) {
                    return false;
                }
            }
            Op::Shared(shared) => pending.push(shared.expression()),
            Op::Binary(Binary::Power) => pending.push(part.left()),
            Op::Binary(Binary::Add | Binary::Multiply | Binary::Divide) => {
                pending.extend([part.left(), part.right()]);
            }
            _ => return false,
        }
    }
    false
}

/// The state of a search for the square of a length.
#[derive(Default)]
struct Search {
    visited: usize,
    has_removed_root: bool,
}

impl Terms<'_> {
    /// Compares `difference` with zero. For a, b ≥ 0, a − b has the sign of a² − b².
    pub fn compare_real(&mut self, difference: &Term, comparison: Comparison) -> Parsed<Vec<Node>> {
        let mut value = unshared(Expression::new(difference));
        let is_difference = |value: Expression<'_>| value.root().op == Op::Binary(Binary::Subtract);
        if is_difference(value) && value.right().is_zero() {
            value = unshared(value.left());
        }
        let (mut nodes, search) = (opened(difference), &mut Search::default());
        if self.squares_lengths
            && is_difference(value)
            && let Some(left) = self.square_of_length(value.left(), search)?
            && let Some(right) = self.square_of_length(value.right(), search)?
            && search.has_removed_root
        {
            nodes = opened(&self.minus(&left, &right)?);
        }
        self.push(&mut nodes, Op::Compare(comparison))?;
        Ok(nodes)
    }

    /// An even power of a length needs no root.
    pub fn power_of_length(&mut self, base: &Term, exponent: i64) -> Parsed<Term> {
        let search = &mut Search::default();
        if self.squares_lengths
            && exponent % 2 == 0
            && let Some(square) = self.square_of_length(Expression::new(base), search)?
            && search.has_removed_root
        {
            return self.with_number(Binary::Power, &square, exponent / 2);
        }
        self.with_number(Binary::Power, base, exponent)
    }

    /// The square of `value`, with the same domain, if `value` is plainly not negative.
    fn square_of_length(
        &mut self,
        value: Expression<'_>,
        search: &mut Search,
    ) -> Parsed<Option<Term>> {
        search.visited += 1;
        let (value, control) = (unshared(value), self.budget.control().clone());
        let mut copy = |part: Expression<'_>| self.term(part.nodes().to_vec());
        Ok(match value.root().op {
            _ if search.visited > MOST_VISITED / 8 => None,
            Op::Unary(Unary::Root(2)) if is_non_negative(value.right(), &control) => {
                search.has_removed_root |= !value.root().is_constant();
                Some(copy(value.right())?)
            }
            Op::Unary(Unary::Abs) => {
                let inner = copy(value.right())?;
                Some(self.square(&inner)?)
            }
            Op::Binary(function @ (Binary::Multiply | Binary::Divide))
                if value.root().kind == Kind::General =>
            {
                let left = self.square_of_length(value.left(), search)?;
                let both = left.zip(self.square_of_length(value.right(), search)?);
                both.map(|(left, right)| self.of_two(function, &left, &right)).transpose()?
            }
            Op::Binary(Binary::Power)
                if value.root().kind == Kind::General
                    && matches!(value.right().root().op, Op::Integer(odd) if odd % 2 != 0) =>
            {
                let exponent = copy(value.right())?;
                let base = self.square_of_length(value.left(), search)?;
                base.map(|base| self.of_two(Binary::Power, &base, &exponent)).transpose()?
            }
            _ if is_non_negative(value, &control) => {
                let whole = copy(value)?;
                Some(self.square(&whole)?)
            }
            _ => None,
        })
    }
}
