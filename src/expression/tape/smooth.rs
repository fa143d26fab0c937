//! Where the mean value theorem applies.

use super::Tape;
use crate::expression::functions::{Extent, Shape, limits};
use crate::expression::step::{Id, Step};
use crate::expression::{Axes, Binary, Unary};
use crate::number::{Bound, Range, Regularity};

impl Tape {
    /// For each step, whether it is analytic in the interior of the box that has these `ranges`, and
    /// continuous at each point of the boundary where it is defined. The box has a width along `wide`.
    ///
    /// So x·ln(x) passes on a box that starts at x = 0. An operand may touch the end of a function's domain
    /// if it is a coordinate up to a shift and a sign, since it can do so only on the boundary.
    pub fn smooth_inside<B: Bound>(&self, ranges: &[Range<B>], wide: Axes) -> Vec<bool> {
        let is_within = |operand: Id, [low, high]: [f64; 2]| {
            let may_touch = self.is_coordinate(operand) && self.axes[operand] & wide != 0;
            ranges[operand].hull().is_some_and(|range| {
                (range.low > low || low == f64::NEG_INFINITY || may_touch && range.low == low)
                    && (range.high < high
                        || high == f64::INFINITY
                        || may_touch && range.high == high)
            })
        };
        let is_in = |operand: Id, domain: Extent| is_within(operand, limits(domain));
        let is_positive = |operand: Id| is_within(operand, [0.0, f64::INFINITY]);
        let avoids_zero = |id: Id| is_positive(id) || is_within(id, [f64::NEG_INFINITY, 0.0]);
        let mut smooth: Vec<bool> = Vec::with_capacity(self.len());
        for (id, step) in self.steps.iter().enumerate() {
            let is_continuous = ranges[id].regularity == Regularity::Continuous;
            let is_smooth_itself = || match *step {
                Step::Variable(_) => true,
                Step::Unary(function, a) => match function.facts().shape {
                    Shape::Analytic => {
                        let has_pole = |x| function.facts().poles.among(&x).is_some();
                        is_in(a, function.facts().domain) && !ranges[a].hull().is_some_and(has_pole)
                    }
                    Shape::AnalyticOffZero => avoids_zero(a),
                    Shape::Steps => is_continuous,
                },
                Step::Binary(function, a, b) => match function {
                    Binary::Add | Binary::Subtract | Binary::Multiply => true,
                    Binary::Divide => avoids_zero(b),
                    Binary::PositivePower => is_positive(a),
                    Binary::Power => ranges[a].signs() == [false, false, true],
                    Binary::Atan2 => is_continuous,
                    Binary::Min | Binary::Max | Binary::Gcd | Binary::Lcm => false,
                },
                _ => false,
            };
            smooth.push(match *step {
                _ if self.axes[id] == 0 => is_continuous,
                Step::Bounded { value, .. } => smooth[value],
                _ => step.operands().all(|operand| smooth[operand]) && is_smooth_itself(),
            });
        }
        smooth
    }

    pub fn has_divisor_across_zero<B: Bound>(&self, ranges: &[Range<B>]) -> bool {
        self.steps.iter().any(|step| {
            matches!(*step, Step::Binary(Binary::Divide, _, b) if ranges[b].signs() == [true; 3])
        })
    }

    pub fn has_bounds(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Bounded { .. }))
    }

    /// The axes of the operands that may be at a pole, a jump or an edge of the domain.
    pub fn rough_axes<B: Bound>(&self, ranges: &[Range<B>]) -> Axes {
        let is_continuous = |id: Id| ranges[id].regularity == Regularity::Continuous;
        let cause = |(id, step): (usize, &Step)| match *step {
            _ if is_continuous(id) || !step.operands().all(is_continuous) => 0,
            Step::Unary(_, a) | Step::Binary(Binary::Divide, _, a) => self.axes[a],
            Step::Binary(Binary::Power | Binary::PositivePower, base, _) => self.axes[base],
            _ => 0,
        };
        self.steps.iter().enumerate().map(cause).fold(0, |all, axes| all | axes)
    }

    fn is_coordinate(&self, id: Id) -> bool {
        let is_variable = |id: Id| matches!(self[id], Step::Variable(_));
        let is_shifted = |a: Id, b: Id| is_variable(a) && self.axes[b] == 0;
        match self[id] {
            Step::Unary(Unary::Negate, a) => is_variable(a),
            Step::Binary(Binary::Add | Binary::Subtract, a, b) => {
                is_shifted(a, b) || is_shifted(b, a)
            }
            _ => is_variable(id),
        }
    }
}
