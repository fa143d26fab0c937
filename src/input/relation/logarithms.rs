//! A relation in the logarithms of its coordinates.

use rustc_hash::FxHashMap;

use super::Relation;
use super::derived::without_place;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::expression::limits::Budget;
use crate::expression::variables::{ANGLE, FIRST_INTEGER, RADIUS, VARIABLES};
use crate::expression::{
    Binary, Comparison, Expression, Kind, Node, Op, Parsed, Shared, Unary, pop, push, share,
};

const ADD: Op = Op::Binary(Binary::Add);
const SUBTRACT: Op = Op::Binary(Binary::Subtract);
const MULTIPLY: Op = Op::Binary(Binary::Multiply);
const EXP: Op = Op::Unary(Unary::Exp);

/// Puts values in the place of variables.
struct Substitution<'a> {
    /// Each variable, with its value in postfix.
    values: Vec<(usize, Vec<Op>)>,
    /// What has become of the shared values that were met so far.
    known: FxHashMap<Shared, Vec<Node>>,
    budget: &'a mut Budget,
}

impl Relation {
    /// The relation that holds at (u, v) just where this one holds at (eᵘ, eᵛ), under the same text. An axis that
    /// is not `is_log` stays as it is, and at least one must be.
    pub(crate) fn in_logarithms(&self, is_log: [bool; 2]) -> Result<Self> {
        // The limits on size keep this short, and a drawing that is stopped must still find its relation.
        let budget = &mut Budget::new(&Control::new());
        let mut nodes = self.nodes().map_err(without_place)?.into_owned();
        let parameters = Expression::new(&nodes).root().parameters;
        if parameters & (1 << RADIUS | 1 << ANGLE) != 0 {
            let turns = (FIRST_INTEGER..VARIABLES).find(|variable| parameters >> variable & 1 == 0);
            let cause = "on a logarithmic axis, a polar relation may have at most three integers";
            let turns = turns.ok_or_else(|| Error::invalid(cause))?;
            nodes = without_polar(&nodes, turns, budget).map_err(without_place)?;
        }
        let axes = (0..2).filter(|&axis| is_log[axis]);
        let values = axes.map(|axis| (axis, vec![Op::Variable(axis), EXP])).collect();
        substituted(&nodes, values, budget)
            .and_then(|nodes| solved_for_axes(nodes, budget))
            .and_then(|nodes| Self::new(self.0.text.clone(), nodes, budget))
            .map_err(without_place)
    }
}

/// The same solutions, but for the origin, which no logarithmic axis shows. Any other point has r = √(x² + y²) with
/// θ = atan2(y, x) + 2πk, and the opposite r half a turn further. The whole parameter `turns` is k.
fn without_polar(nodes: &[Node], turns: usize, budget: &mut Budget) -> Parsed<Vec<Node>> {
    use Op::{Integer, Pi, Variable};
    let square = |axis| [Variable(axis), Integer(2), Op::Binary(Binary::Power)];
    let distance = [&square(0)[..], &square(1), &[ADD, Op::Unary(Unary::Root(2))]].concat();
    let mut union = Vec::new();
    for half_turn in [0, 1] {
        let mut radius = distance.clone();
        radius.extend((half_turn == 1).then_some(Op::Unary(Unary::Negate)));
        let direction = [Variable(1), Variable(0), Op::Binary(Binary::Atan2)];
        let half_turns = [Integer(2), Variable(turns), MULTIPLY, Integer(half_turn), ADD];
        let angle = [&direction[..], &half_turns, &[Pi, MULTIPLY, ADD]].concat();
        union.extend(substituted(nodes, vec![(RADIUS, radius), (ANGLE, angle)], budget)?);
        if Expression::new(&union).root().kind != Kind::Condition {
            push(&mut union, Op::Compare(Comparison::Equal), 0, budget)?;
        }
    }
    push(&mut union, Op::Or, 0, budget)?;
    Ok(union)
}

/// Writes each equation eᵘ = g(t) as u = ln g(t), so that a parametric curve stays one. The two hold at the same
/// points. Their negations differ where g ≤ 0, so a relation with a negation is left alone.
fn solved_for_axes(nodes: Vec<Node>, budget: &mut Budget) -> Parsed<Vec<Node>> {
    if nodes.iter().any(|node| matches!(node.op, Op::Not | Op::Twofold)) {
        return Ok(nodes);
    }
    let mut solved: Vec<Node> = Vec::with_capacity(nodes.len());
    for node in nodes {
        if node.op == Op::Compare(Comparison::Equal)
            && let Some((axis, value)) = axis_and_value(Expression::new(&solved))
        {
            pop(&mut solved);
            push(&mut solved, Op::Variable(axis), 0, budget)?;
            solved.extend(value);
            push(&mut solved, Op::Unary(Unary::Ln), 0, budget)?;
            push(&mut solved, SUBTRACT, 0, budget)?;
        }
        push(&mut solved, node.op, 0, budget)?;
    }
    Ok(solved)
}

/// The u and the g of eᵘ − g(t). Where g is t itself, it is better to solve for that.
fn axis_and_value(difference: Expression<'_>) -> Option<(usize, Vec<Node>)> {
    (difference.root().op == SUBTRACT).then_some(())?;
    let [Node { op: Op::Variable(axis @ ..2), .. }, Node { op: EXP, .. }] =
        difference.left().nodes()
    else {
        return None;
    };
    let (value, root) = (difference.right(), difference.right().root());
    let is_wanted =
        root.parameters != 0 && root.degrees == [0; 3] && !matches!(root.op, Op::Variable(_));
    is_wanted.then(|| (*axis, value.nodes().to_vec()))
}

fn substituted(
    nodes: &[Node],
    values: Vec<(usize, Vec<Op>)>,
    budget: &mut Budget,
) -> Parsed<Vec<Node>> {
    Substitution { values, known: FxHashMap::default(), budget }.applied_to(nodes)
}

impl Substitution<'_> {
    fn applied_to(&mut self, nodes: &[Node]) -> Parsed<Vec<Node>> {
        let mut result = Vec::with_capacity(nodes.len());
        for node in nodes {
            if let Op::Shared(shared) = &node.op {
                if !self.known.contains_key(shared) {
                    let inner = || self.applied_to(shared.expression().nodes());
                    let value = share(stacker::maybe_grow(64 << 10, 1 << 20, inner)?);
                    self.known.insert(shared.clone(), value);
                }
                result.extend_from_slice(&self.known[shared]);
                continue;
            }
            let value = self.values.iter().find(|(variable, _)| node.op == Op::Variable(*variable));
            for op in value.map_or(std::slice::from_ref(&node.op), |(_, ops)| ops) {
                push(&mut result, op.clone(), 0, self.budget)?;
            }
        }
        Ok(result)
    }
}
