//! Pairs, and the rules that tell `r`, `theta` and `t` from constants that lack a value.

use super::Parser;
use crate::error::Remedy;
use crate::expression::variables::{ANGLE, RADIUS, TIME};
use crate::expression::{Comparison, Expression, Kind, Node, Op};
use crate::input::token::Token;
use crate::input::{Fault, Parsed};

pub(super) fn uses(node: &Node, parameter: usize) -> bool {
    node.parameters >> parameter & 1 == 1
}

impl Parser<'_> {
    /// At the comma of `(f, g)`, after f: makes `x = f and y = g`.
    pub(super) fn pair(&mut self) -> Parsed<()> {
        let at = self.advance()?;
        let first = self.pop();
        self.nested(at, Self::sum)?;
        let sides = [first, self.pop()];
        let roots = sides.each_ref().map(|side| Expression::new(side).root());
        if roots.iter().all(|root| root.parameters == 0)
            || roots.iter().any(|root| root.degrees != [0; 3] || root.kind == Kind::Condition)
            || self.next.token == Token::Comma
        {
            let cause = "unexpected `,`; write decimals with a point, and give one curve; \
                a pair is two functions of t, as in (cos t, sin t)";
            return Err(Fault::new(at, cause));
        }
        self.is_parametric = true;
        for (axis, side) in sides.into_iter().enumerate() {
            self.push(Op::Variable(axis), at)?;
            self.nodes.extend(side);
            self.compare(Comparison::Equal, at)?;
        }
        self.push(Op::And, at)
    }

    /// Joins the last two conditions by an `and` that was written out.
    pub(super) fn conjoin(&mut self, at: usize) -> Parsed<()> {
        self.push(Op::And, at)?;
        let both = Expression::new(&self.nodes);
        self.is_parametric |= uses(both.left().root(), TIME) && uses(both.right().root(), TIME);
        Ok(())
    }

    /// `y = t x` and `x^2 + y^2 = r^2` hold nearly everywhere, and most likely lack a value for a constant.
    pub(super) fn check_parameters(&self) -> Parsed<()> {
        let root = self.last();
        let is_beside_axes = |node: &Node| {
            (uses(node, RADIUS) || uses(node, ANGLE))
                && node.degrees != [0; 3]
                && node.kind != Kind::Condition
        };
        let (parameter, rule) = if uses(root, TIME) && !self.is_parametric {
            (
                TIME,
                "it is a parameter only in a pair such as (cos t, sin t), or on both sides of an `and`",
            )
        } else if uses(root, RADIUS) != uses(root, ANGLE) && self.nodes.iter().any(is_beside_axes) {
            let parameter = if uses(root, RADIUS) { RADIUS } else { ANGLE };
            (parameter, "beside x or y, it is a polar coordinate only if both r and theta occur")
        } else {
            return Ok(());
        };
        let (name, at) = self.lexer.names.first_use(parameter);
        let cause = format!("unknown name `{name}`; {rule}");
        Err(Fault::with_remedy(at, cause, Remedy::Parameter(name.into())))
    }
}
