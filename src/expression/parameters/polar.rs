//! From r and θ to x and y. A point is a solution if any (r, θ) that names it is one.

use super::{Elimination, POLAR_REAL, TURNS, with_algebraic_waves};
use crate::expression::variables::{ANGLE, RADIUS};
use crate::expression::{Binary, Id, Step, Test, Unary};

impl Elimination<'_> {
    /// The same solutions, if an equation gives r or θ: x = r·cos θ, y = r·sin θ, and the other is a parameter.
    pub(super) fn by_polar_equation(&mut self, condition: Id) -> Option<Id> {
        let graph = &mut self.graph;
        if graph.uses(condition, 0) || graph.uses(condition, 1) || !graph.uses(condition, ANGLE) {
            return None;
        }
        let mut parts = graph.parts(true, condition);
        let [r, theta, free] = [RADIUS, ANGLE, POLAR_REAL].map(|variable| graph.variable(variable));
        let ((solution, index), solved, other) = match graph.solution(&parts, RADIUS) {
            Some(found) => (found, r, theta),
            None => (graph.solution(&parts, ANGLE)?, theta, r),
        };
        parts.remove(index);
        for (axis, wave) in [Unary::Cos, Unary::Sin].into_iter().enumerate() {
            let (coordinate, direction) = (graph.variable(axis), graph.unary(wave, theta));
            let along = graph.times(r, direction);
            let difference = graph.minus(coordinate, along);
            parts.push(graph.test(Test::Zero, difference));
        }
        let tied = graph.all(parts);
        let tied = graph.substituted(tied, &[(solved, solution)]);
        Some(graph.substituted(tied, &[(other, free)]))
    }

    /// The solutions other than the origin, and perhaps that too. Such a point has r = ±√(x² + y²), and one θ in each
    /// turn for each sign.
    pub(super) fn off_origin(&mut self, condition: Id) -> Id {
        let graph = &mut self.graph;
        let [x, y, r, theta, turns] =
            [0, 1, RADIUS, ANGLE, TURNS].map(|index| graph.variable(index));
        let squares = [x, y].map(|coordinate| graph.unary(Unary::Power(2), coordinate));
        let square = graph.plus(squares[0], squares[1]);
        let distance = graph.unary(Unary::Root(2), square);
        let needs_guard = graph.uses(condition, ANGLE) && !self.is_for_lines;
        // That lets the exact algebra decide lines and conics.
        let condition = with_algebraic_waves(graph, condition, ANGLE, [x, y, r]);
        let (pi, direction) = (graph.insert(Step::Pi), graph.binary(Binary::Atan2, y, x));
        let sides = [(distance, 0), (graph.negated(distance), 1)].map(|(radius, half_turns)| {
            let doubled = graph.times_number(turns, 2);
            let all_half_turns = graph.minus_number(doubled, half_turns);
            let turned = graph.times(pi, all_half_turns);
            let angle = graph.plus(direction, turned);
            graph.substituted(condition, &[(r, radius), (theta, angle)])
        });
        let off_axes = [x, y].map(|coordinate| graph.test(Test::NonZero, coordinate));
        let guard = if needs_guard { graph.any(off_axes) } else { graph.truth(true) };
        let guarded = sides.map(|side| graph.all([side, guard]));
        graph.any(guarded)
    }

    /// The origin, if it is a solution. It has r = 0 and every θ.
    pub(super) fn at_origin(&mut self, condition: Id) -> Id {
        let graph = &mut self.graph;
        let [x, y, r, theta, free] =
            [0, 1, RADIUS, ANGLE, POLAR_REAL].map(|variable| graph.variable(variable));
        let zero = graph.number(0);
        let there = graph.substituted(condition, &[(x, zero), (y, zero), (r, zero), (theta, free)]);
        let parts = [graph.test(Test::Zero, x), graph.test(Test::Zero, y), there];
        graph.all(parts)
    }
}
