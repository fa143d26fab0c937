//! The two sides of an equation, where its nodes no longer show them.

use crate::expression::{Comparison, Expression, Kind, Lowering, Node, Op};

/// Lowering keeps an equation's solutions, but not the difference of its sides: |z| = 2 becomes |z|² − 4 = 0, and
/// pieces become logic. Level sets need that difference.
#[derive(Clone, Debug, Default)]
pub enum Equation {
    /// No equation was lowered, so the nodes are as they were written.
    #[default]
    Plain,
    /// The last one that was: its left side minus its right, and the operators that it became.
    Lowered { difference: Vec<Node>, lowering: Lowering, condition: Vec<Op> },
    /// That one is only a part of the relation.
    Part,
}

impl Equation {
    /// The last value of `nodes`, if `op` sets it to zero and may lower it.
    pub fn difference_at_risk(nodes: &[Node], op: &Op, lowering: Lowering) -> Option<Vec<Node>> {
        let value = (*op == Op::Compare(Comparison::Equal)).then(|| Expression::new(nodes))?;
        let is_at_risk = lowering.squares_lengths || matches!(value.root().op, Op::Compound(_));
        is_at_risk.then(|| value.nodes().to_vec())
    }

    /// `nodes` end with what became of `difference`.
    pub fn lowered(difference: Vec<Node>, lowering: Lowering, nodes: &[Node]) -> Self {
        let condition = Expression::new(nodes).nodes().iter().map(|node| node.op.clone()).collect();
        Self::Lowered { difference, lowering, condition }
    }

    /// For the finished relation, which has these `nodes`.
    pub fn within(self, nodes: &[Node]) -> Self {
        match &self {
            _ if Expression::new(nodes).root().kind != Kind::Condition => Self::Plain,
            Self::Lowered { condition, .. } if !nodes.iter().map(|node| &node.op).eq(condition) => {
                Self::Part
            }
            _ => self,
        }
    }
}
