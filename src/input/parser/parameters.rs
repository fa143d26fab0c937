//! Pairs, and the rules that tell `r`, `theta`, `t` and `i` from constants that lack a value.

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

    /// At a restriction of the last value.
    pub(super) fn notice_bound_on_time(&mut self, condition: &Node) {
        self.is_parametric |= uses(condition, TIME) && condition.degrees == [0; 3];
    }

    pub(super) fn imaginary_unit(&mut self, at: usize) -> Parsed<()> {
        if !self.lowering.is_complex {
            // What was read so far may have another meaning now.
            return Err(Fault::Complex(at));
        }
        self.imaginary_at.get_or_insert(at);
        let unit = self.lowering.imaginary_unit(at, self.budget)?;
        self.nodes.extend(unit);
        Ok(())
    }

    /// Before `abs` is applied to the last value.
    pub(super) fn notice_taken_apart(&mut self) {
        let is_complex = self.last().complex_parts().next().is_some();
        self.lexer.names.expects_complex |= is_complex;
    }

    /// After a sum, which may be x + iy.
    pub(super) fn notice_point_of_plane(&mut self) {
        let is_point = |[re, im]: [&Node; 2]| re.degrees[0] > 0 && im.degrees[1] > 0;
        let has_point = self.last().complex_parts().any(is_point);
        self.lexer.names.expects_complex |= has_point;
    }

    /// Before the last value is compared with zero. A complex equation is two real ones.
    pub(super) fn notice_complex_equation(&mut self) {
        let both_use_time = |parts: [&Node; 2]| parts.iter().all(|part| uses(part, TIME));
        let is_pair = self.last().complex_parts().any(both_use_time);
        self.is_parametric |= is_pair;
    }

    /// In `y = i x`, it is more likely a constant that lacks a value.
    pub(super) fn check_imaginary_unit(&self) -> Parsed<()> {
        if let Some(at) = self.part_of_real_at {
            let cause = "ambiguous: a formula with no imaginary unit stays real, so this may lack complex values; \
                add `+ 0 i` to its argument, or leave the function out";
            return Err(Fault::new(at, cause));
        }
        let Some(at) = self.imaginary_at.filter(|_| !self.lexer.names.expects_complex) else {
            return Ok(());
        };
        let name = if self.text[at..].starts_with('I') { "I" } else { "i" };
        let cause = format!(
            "unknown name `{name}`; it is the imaginary unit only in a formula with x + {name} y, \
            with re, im, arg or conj, or with abs of a complex value"
        );
        Err(Fault::with_remedy(at, cause, Remedy::Parameter(name.into())))
    }

    /// In `x = r cos(theta) and y = r sin(theta)`, r is more likely a constant, and theta a free parameter.
    fn polar_name_in_pair(&self) -> Option<usize> {
        if self.last().parameters == 0 || !self.nodes.iter().any(|node| node.op == Op::And) {
            return None;
        }
        let equations_in = |axis: usize| {
            self.nodes.iter().filter(move |node| {
                node.op == Op::Compare(Comparison::Equal)
                    && node.degrees[axis] > 0
                    && node.degrees[1 - axis] == 0
            })
        };
        equations_in(0).next().and(equations_in(1).next())?;
        let is_used =
            |&name: &usize| equations_in(0).chain(equations_in(1)).any(|node| uses(node, name));
        [RADIUS, ANGLE].into_iter().find(is_used)
    }

    /// In `r = cos(2t) and 0 < t < 7` nothing ties t to the angle, so whole discs would be filled.
    fn has_time_for_angle(&self) -> bool {
        let ties_time_to = |name: usize| {
            let ties = |node: &&Node| {
                matches!(node.op, Op::Compare(_)) && uses(node, name) && uses(node, TIME)
            };
            self.nodes.iter().find(ties)
        };
        uses(self.last(), TIME)
            && ties_time_to(RADIUS).is_some_and(|node| node.degrees == [0; 3])
            && ties_time_to(ANGLE).is_none()
    }

    /// `y = t x` and `x^2 + y^2 = r^2` hold nearly everywhere, and most likely lack a value for a constant.
    pub(super) fn check_parameters(&self) -> Parsed<()> {
        let root = self.last();
        let is_beside_axes = |node: &Node| {
            (uses(node, RADIUS) || uses(node, ANGLE))
                && node.degrees != [0; 3]
                && node.kind != Kind::Condition
        };
        let (parameter, rule) = if let Some(parameter) = self.polar_name_in_pair() {
            (
                parameter,
                "r and theta are polar coordinates, and the parameter of x = … and y = … is t",
            )
        } else if self.has_time_for_angle() {
            (TIME, "write `theta` for the angle of a polar curve")
        } else if uses(root, TIME) && !self.is_parametric {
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
