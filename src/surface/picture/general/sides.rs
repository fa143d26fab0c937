//! Which side of a sheet is the positive one. Rewriting keeps an equation's zeros, but not its signs, and differs
//! from box to box. So the sides are read from the equation as it was written.

use super::value::{Formula, Point, Value};
use crate::expression::{Condition, Tape, Test};
use crate::input::Relation;
use crate::number::exp2;
use crate::surface::picture::camera::Frame;

/// How far to each side of a sheet the equation's signs are taken, in rays.
const REACH: f64 = exp2(-4);

/// The value that is to be zero, in the camera's coordinates.
pub struct Equation(Tape);

impl Equation {
    /// `None` for a solid.
    pub fn of(relation: &Relation, part: &Condition, frame: &Frame) -> Option<Self> {
        let equation = part.atoms().into_iter().find(|atom| atom.test == Test::Zero);
        let (mut graph, value) = relation.value_graph(equation.filter(|_| part.is_curve())?.value);
        let turned = frame.turned_step(&mut graph, value);
        Some(Self(graph.tape(turned)))
    }

    /// Whether the equation rises with `value`, as 1 or −1, at a `point` of that one's sheet.
    pub fn sign_beside(&self, value: &Value<'_>, point: impl FnOnce() -> Point) -> f64 {
        if *value.formula.tape == self.0 {
            return 1.0;
        }
        let (written, point) = (Formula { tape: &self.0, ..value.formula }, point());
        let normal = value.normal(point);
        let [below, above] =
            [-REACH, REACH].map(|step| written.at([0, 1, 2].map(|k| point[k] + step * normal[k])));
        // One side may be outside the domain. An equation that only touches zero has no sides to keep.
        let falls = match (below.is_nan(), above.is_nan()) {
            (true, _) => above < 0.0,
            (_, true) => below > 0.0,
            _ => above < below && (above < 0.0) != (below < 0.0),
        };
        if falls { -1.0 } else { 1.0 }
    }
}
