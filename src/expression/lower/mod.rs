//! From values in pieces and complex values to plain real postfix.
//!
//! Such a value is one leaf, a [`Compound`](postfix::Compound). An operation on it makes another, until a real value or a
//! comparison comes out. So nothing after the parser meets one.

mod complex;
mod elementary;
mod modulus;
mod pieces;
mod terms;
#[cfg(test)]
mod tests;

use terms::Terms;

use super::limits::Budget;
use super::postfix::{self, Complex, Expression, Kind, Node, Op, Pieces};
use super::{Binary, Parsed, Unary};

/// The functions that take a complex value apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Real,
    Imaginary,
    Argument,
    Conjugate,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Lowering {
    /// A root, a logarithm and the like have their complex value where they have no real one.
    pub is_complex: bool,
    /// Lengths are compared by their squares, which are often polynomials.
    pub squares_lengths: bool,
}

impl Lowering {
    /// Like [`postfix::push`], for operands of any sort.
    #[inline]
    pub fn push(
        &self,
        nodes: &mut Vec<Node>,
        op: Op,
        at: usize,
        budget: &mut Budget,
    ) -> Parsed<()> {
        if self.is_plain(nodes, &op) {
            postfix::push(nodes, op, at, budget)
        } else {
            self.lower(nodes, op, &mut self.terms(at, budget))
        }
    }

    fn lower(&self, nodes: &mut Vec<Node>, op: Op, terms: &mut Terms<'_>) -> Parsed<()> {
        let last = terms.pieces(pop(nodes))?;
        let value = match op {
            Op::Compare(comparison) => {
                nodes.extend(terms.compare_pieces(&last, comparison)?);
                return Ok(());
            }
            Op::Unary(function) => terms.map(&last, |terms, z| terms.unary(function, z))?,
            Op::Binary(function) => {
                let first = terms.pieces(pop(nodes))?;
                terms.combine(first, last, function)?
            }
            _ => unreachable!("all else is plain"),
        };
        nodes.extend(value.into_nodes(terms.at));
        Ok(())
    }

    #[inline]
    fn is_plain(&self, nodes: &[Node], op: &Op) -> bool {
        if !matches!(op, Op::Unary(_) | Op::Binary(_) | Op::Compare(_)) {
            return true;
        }
        let right = Expression::new(nodes);
        let left = match op {
            Op::Binary(_) => &nodes[nodes.len() - 1 - right.nodes().len()],
            _ => right.root(),
        };
        let operands = [left, right.root()];
        let is_special = match op {
            _ if operands.iter().any(|node| matches!(node.op, Op::Compound(_))) => true,
            Op::Unary(function) => self.is_complex && !function.is_total(),
            Op::Binary(Binary::Power) if matches!(right.root().op, Op::Integer(_)) => {
                self.squares_lengths && matches!(left.op, Op::Unary(Unary::Root(2)) | Op::Shared(_))
            }
            Op::Binary(Binary::Power) => self.is_complex,
            Op::Compare(_) => self.squares_lengths && left.kind != Kind::Polynomial,
            _ => false,
        };
        !is_special || operands.iter().any(|node| node.kind == Kind::Condition)
    }

    fn terms<'a>(&self, at: usize, budget: &'a mut Budget) -> Terms<'a> {
        Terms { at, budget, is_complex: self.is_complex, squares_lengths: self.squares_lengths }
    }

    pub fn imaginary_unit(&self, at: usize, budget: &mut Budget) -> Parsed<Vec<Node>> {
        Ok(Pieces::whole(self.terms(at, budget).unit()?).into_nodes(at))
    }

    pub fn part(
        &self,
        part: Part,
        value: Vec<Node>,
        at: usize,
        budget: &mut Budget,
    ) -> Parsed<Vec<Node>> {
        let terms = &mut self.terms(at, budget);
        let value = terms.pieces(value)?;
        Ok(terms.map(&value, |terms, z| terms.part(part, z))?.into_nodes(at))
    }

    /// The value of the first branch whose condition holds. A branch is a condition and a value.
    pub fn choose(
        &self,
        branches: Vec<[Vec<Node>; 2]>,
        default: Option<Vec<Node>>,
        at: usize,
        budget: &mut Budget,
    ) -> Parsed<Vec<Node>> {
        Ok(self.terms(at, budget).choose(branches, default)?.into_nodes(at))
    }
}

/// Takes the last expression off.
pub fn pop(nodes: &mut Vec<Node>) -> Vec<Node> {
    nodes.split_off(nodes.len() - Expression::new(nodes).nodes().len())
}

impl Node {
    /// The last nodes of the real and the imaginary part, for each piece that has both.
    pub fn complex_parts(&self) -> impl Iterator<Item = [&Node; 2]> {
        let values = match &self.op {
            Op::Compound(compound) => Some(compound.values()),
            _ => None,
        };
        (values.into_iter().flatten())
            .filter_map(|Complex { re, im, .. }| Some([re.last()?, im.as_ref()?.last()?]))
    }

    /// Whether some piece is a fraction with an odd denominator.
    pub fn has_odd_fraction_in_pieces(&self) -> bool {
        let Op::Compound(compound) = &self.op else { return false };
        let mut numbers = compound.values().filter_map(|z| terms::root(&z.re).op.value());
        numbers.any(|number| !number.is_integer() && number.denom().is_odd())
    }
}
