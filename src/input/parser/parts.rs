//! A polar or parametric curve whose parts are set apart by commas, semicolons or lines, and not by `and`.

use super::parameters::uses;
use super::{Parser, SEVERAL};
use crate::expression::variables::{ANGLE, RADIUS, TIME};
use crate::expression::{Comparison, Expression, Kind, Node, Op};
use crate::input::{Fault, Parsed};

const EQUATION: Op = Op::Compare(Comparison::Equal);

impl Parser<'_> {
    /// Joins `y = g(t)` to `x = f(t)`, or a range to a curve. Returns false if nothing could be joined.
    /// `t = x` is a definition, so only a text that `starts_with_axis` can be half of a pair.
    pub(super) fn further_part(&mut self, starts_with_axis: bool) -> Parsed<bool> {
        let (curve, at) = (self.last().clone(), self.next.at);
        let is_polar = uses(&curve, RADIUS) && uses(&curve, ANGLE);
        let half = axis_of_half(&curve).filter(|_| starts_with_axis);
        let parameter = if is_polar { ANGLE } else { TIME };
        let is_range = |node: &Node| {
            node.kind == Kind::Condition
                && node.degrees == [0; 3]
                && node.parameters == 1 << parameter
        };
        // A second range may be meant as a choice.
        let may_take_range = (is_polar || self.is_parametric) && !self.nodes.iter().any(is_range);
        if curve.kind != Kind::Condition
            || half.is_none() && !may_take_range
            || !self.next.token.starts_value() && !self.next.token.is_sign()
        {
            return Ok(false);
        }
        self.any()?;
        let part = Expression::new(&self.nodes);
        let fits = match half {
            Some(axis) => axis_of_half(part.root()) == Some(1 - axis),
            None => is_range(part.root()) && part.nodes().iter().all(|node| node.op != EQUATION),
        };
        if !fits {
            return Err(Fault::new(
                at,
                format!("{SEVERAL}; join the parts of one curve with `and`"),
            ));
        }
        self.conjoin(at).map(|()| true)
    }
}

/// The axis, if `node` is an equation between t and one axis.
fn axis_of_half(node: &Node) -> Option<usize> {
    let axis = (0..2).find(|&axis| node.degrees[axis] > 0 && node.degrees[1 - axis] == 0)?;
    (node.op == EQUATION && uses(node, TIME)).then_some(axis)
}
