//! Values in pieces. Their cases are lifted out of the arithmetic, and into the logic.

mod indicators;

use std::sync::Arc;

use super::terms::{Terms, opened, root};
use crate::expression::postfix::{
    Comparison, Complex, Compound, DIVISION_BY_ZERO, Expression, Kind, Literal, Node, Op, Piece,
    Pieces,
};
use crate::expression::{Binary, Fault, Parsed};

const MOST_PIECES: usize = 1024;

/// Beyond this many pieces, a sum of indicators is cheaper to draw.
const FEW_PIECES: usize = 32;

impl Pieces {
    pub fn whole(value: Complex) -> Self {
        Self { list: vec![Piece { case: Vec::new(), value }], is_exhaustive: true }
    }

    fn as_whole(&self) -> Option<&Complex> {
        match &self.list[..] {
            [Piece { case, value }] if case.is_empty() => Some(value),
            _ => None,
        }
    }

    pub fn into_nodes(self, at: usize) -> Vec<Node> {
        if let Some(Complex { re, im: None, .. }) = self.as_whole() {
            return opened(re);
        }
        let compound = Compound::new(self);
        let parts = compound.pieces().list.iter().flat_map(|Piece { case, value }| {
            let conditions = case.iter().map(|literal| root(&literal.condition));
            conditions.chain([root(&value.re)]).chain(value.im.as_deref().map(root))
        });
        vec![Node::compound(compound.clone(), parts, at)]
    }
}

/// Where both hold, unless they plainly exclude each other.
fn intersection(a: &[Literal], b: &[Literal]) -> Option<Vec<Literal>> {
    let mut both = a.to_vec();
    for literal in b {
        match a.iter().find(|known| Arc::ptr_eq(&known.condition, &literal.condition)) {
            Some(known) if known.holds != literal.holds => return None,
            Some(_) => {}
            None => both.push(literal.clone()),
        }
    }
    Some(both)
}

impl Terms<'_> {
    pub fn pieces(&mut self, value: Vec<Node>) -> Parsed<Pieces> {
        match &root(&value).op {
            _ if root(&value).kind == Kind::Condition => {
                Err(Fault::new(self.at, "a comparison cannot be used as a number"))
            }
            Op::Compound(compound) => Ok(compound.pieces().clone()),
            _ => Ok(Pieces::whole(Complex::real(self.term(value)?))),
        }
    }

    /// A piece that divides by zero is left out: the value is undefined there.
    fn add(
        &mut self,
        pieces: &mut Pieces,
        case: Vec<Literal>,
        value: Parsed<Complex>,
    ) -> Parsed<()> {
        self.budget.spend_on_nodes(1 + case.len(), self.at)?;
        match value {
            Err(Fault::At(_, cause)) if cause == DIVISION_BY_ZERO && !case.is_empty() => {
                pieces.is_exhaustive = false;
            }
            _ if pieces.list.len() == MOST_PIECES => {
                let cause = format!("this has over {MOST_PIECES} cases, the limit");
                return Err(Fault::new(self.at, cause));
            }
            value => pieces.list.push(Piece { case, value: value? }),
        }
        Ok(())
    }

    pub fn map(
        &mut self,
        pieces: &Pieces,
        function: impl Fn(&mut Self, &Complex) -> Parsed<Complex>,
    ) -> Parsed<Pieces> {
        let mut mapped = Pieces { list: Vec::new(), ..*pieces };
        for piece in &pieces.list {
            let value = function(self, &piece.value);
            self.add(&mut mapped, piece.case.clone(), value)?;
        }
        Ok(mapped)
    }

    pub fn combine(&mut self, mut a: Pieces, mut b: Pieces, function: Binary) -> Parsed<Pieces> {
        let (few, many) = (a.list.len().min(b.list.len()), a.list.len().max(b.list.len()));
        // An exponent must stay a written fraction, for that decides its domain.
        if few > 1 && few * many > FEW_PIECES && function != Binary::Power {
            (a, b) = (self.as_sum(&a)?.unwrap_or(a), self.as_sum(&b)?.unwrap_or(b));
        }
        let is_exhaustive = a.is_exhaustive && b.is_exhaustive;
        let mut combined = Pieces { list: Vec::new(), is_exhaustive };
        for (left, right) in a.list.iter().flat_map(|left| b.list.iter().map(move |b| (left, b))) {
            self.budget.spend(1 + left.case.len() * right.case.len(), 0, self.at)?;
            if let Some(case) = intersection(&left.case, &right.case) {
                let value = self.binary(function, &left.value, &right.value);
                self.add(&mut combined, case, value)?;
            }
        }
        Ok(combined)
    }

    pub fn choose(
        &mut self,
        branches: Vec<[Vec<Node>; 2]>,
        mut default: Option<Vec<Node>>,
    ) -> Parsed<Pieces> {
        let mut chosen = Pieces { list: Vec::new(), is_exhaustive: true };
        // What holds where no branch so far is taken.
        let mut rest = Vec::new();
        for [condition, value] in branches {
            match &condition[..] {
                _ if root(&condition).kind != Kind::Condition => {
                    let cause = "expected a comparison, such as x > 0, as the condition of a piece";
                    return Err(Fault::new(root(&condition).at(), cause));
                }
                [number, Node { op: Op::Compare(comparison), .. }] if number.op.is_number() => {
                    if comparison.test().accepts(number.op.value().unwrap_or_default().cmp0()) {
                        default = Some(value);
                        break;
                    }
                }
                _ => {
                    let condition = self.with_shared_values(&condition)?.into();
                    rest.push(Literal { condition, holds: true });
                    self.add_branch(&mut chosen, &rest, value)?;
                    rest.last_mut().into_iter().for_each(|literal| literal.holds = false);
                }
            }
        }
        chosen.is_exhaustive &= default.is_some();
        default.into_iter().try_for_each(|value| self.add_branch(&mut chosen, &rest, value))?;
        Ok(chosen)
    }

    fn add_branch(
        &mut self,
        chosen: &mut Pieces,
        case: &[Literal],
        value: Vec<Node>,
    ) -> Parsed<()> {
        let inner = self.pieces(value)?;
        chosen.is_exhaustive &= inner.is_exhaustive;
        for piece in inner.list {
            if let Some(case) = intersection(case, &piece.case) {
                self.add(chosen, case, Ok(piece.value))?;
            }
        }
        Ok(())
    }

    /// The condition is copied into each case, and its values need not be.
    fn with_shared_values(&mut self, condition: &[Node]) -> Parsed<Vec<Node>> {
        let mut nodes = Vec::new();
        for (index, node) in condition.iter().enumerate() {
            if matches!(node.op, Op::Compare(_)) {
                nodes.extend(self.term(Expression::new(&condition[..index]).nodes().to_vec())?);
            }
            if node.kind == Kind::Condition {
                self.push(&mut nodes, node.op.clone())?;
            }
        }
        Ok(nodes)
    }

    /// The comparison holds where it holds for the chosen piece, and fails where it fails for that piece.
    /// Where no piece is chosen it does neither, so the two unions are both needed.
    pub fn compare_pieces(&mut self, pieces: &Pieces, comparison: Comparison) -> Parsed<Vec<Node>> {
        if let Some(value) = pieces.as_whole() {
            return self.compare(value, comparison);
        }
        let mut nodes = Vec::new();
        for holds in [true, false] {
            if pieces.list.is_empty() {
                self.push(&mut nodes, Op::Integer(1))?;
                self.push(&mut nodes, Op::Compare(Comparison::Equal))?;
            }
            for (index, piece) in pieces.list.iter().enumerate() {
                let test =
                    Literal { condition: self.compare(&piece.value, comparison)?.into(), holds };
                self.write(&mut nodes, &test)?;
                for literal in &piece.case {
                    self.write(&mut nodes, literal)?;
                    self.push(&mut nodes, Op::And)?;
                }
                if index > 0 {
                    self.push(&mut nodes, Op::Or)?;
                }
            }
        }
        self.push(&mut nodes, Op::Twofold)?;
        Ok(nodes)
    }

    fn write(&mut self, nodes: &mut Vec<Node>, literal: &Literal) -> Parsed<()> {
        self.budget.spend_on_nodes(literal.condition.len(), self.at)?;
        nodes.extend_from_slice(&literal.condition);
        if literal.holds { Ok(()) } else { self.push(nodes, Op::Not) }
    }
}
