//! Symbolic derivatives.

use rustc_hash::FxHashMap;

use super::Graph;
use crate::expression::step::{Id, Step};
use crate::expression::{Binary, Unary};

impl Graph {
    /// The derivative of `value` by `variable`, which may be any step: all others are then held fixed. It is
    /// right wherever each function on the way is analytic. `None` if one of them is a step, `min` or `max`.
    pub fn derivative(&mut self, value: Id, variable: Id) -> Option<Id> {
        let (zero, one) = (self.number(0), self.number(1));
        let mut slopes: FxHashMap<Id, Id> = [(variable, one)].into_iter().collect();
        for id in self.below(value) {
            if !self[id].operands().any(|operand| slopes.contains_key(&operand)) {
                continue;
            }
            let of = |operand: Id| *slopes.get(&operand).unwrap_or(&zero);
            let slope = match self[id] {
                Step::Unary(function, a) => self.unary_slope(function, id, a, of(a))?,
                Step::Binary(function, a, b) => {
                    self.binary_slope(function, id, [a, b], [of(a), of(b)])?
                }
                _ => return None,
            };
            slopes.insert(id, slope);
        }
        Some(*slopes.get(&value).unwrap_or(&zero))
    }

    /// `value` is the function of `a`, and `slope` is the derivative of `a`.
    fn unary_slope(&mut self, function: Unary, value: Id, a: Id, slope: Id) -> Option<Id> {
        let one = self.number(1);
        let factor = match function {
            Unary::Sign | Unary::Floor | Unary::Ceil => return None,
            Unary::Abs => self.unary(Unary::Sign, a),
            Unary::Negate => self.number(-1),
            Unary::Power(n) => {
                let lower = self.unary(Unary::Power(n.saturating_sub(1)), a);
                self.times_number(lower, n)
            }
            Unary::Root(n) => {
                let power = self.unary(Unary::Power(n - 1), value);
                let divisor = self.times_number(power, n);
                self.reciprocal(divisor)
            }
            Unary::Exp => value,
            Unary::Ln => return Some(self.over(slope, a)),
            Unary::Log2 | Unary::Log10 => {
                let (base, natural) = (self.number(function.base()?), self.over(slope, a));
                let scale = self.unary(Unary::Ln, base);
                return Some(self.over(natural, scale));
            }
            Unary::Sin => self.unary(Unary::Cos, a),
            Unary::Cos => {
                let sine = self.unary(Unary::Sin, a);
                self.negated(sine)
            }
            Unary::Sinh => self.unary(Unary::Cosh, a),
            Unary::Cosh => self.unary(Unary::Sinh, a),
            Unary::Tanh => {
                let cosh = self.unary(Unary::Cosh, a);
                let square = self.unary(Unary::Power(2), cosh);
                self.over(one, square)
            }
            Unary::LogIntegral => {
                let logarithm = self.unary(Unary::Ln, a);
                return Some(self.over(slope, logarithm));
            }
            Unary::Special(function) => self.unary(Unary::Special(function.differentiated(1)?), a),
            Unary::Atan => self.over_quadratic(a, [1, 1], 1),
            Unary::Atanh => self.over_quadratic(a, [1, -1], 1),
            Unary::Asin => self.over_quadratic(a, [1, -1], 2),
            Unary::Asinh => self.over_quadratic(a, [1, 1], 2),
            Unary::Acosh => self.over_quadratic(a, [-1, 1], 2),
            Unary::Acos => {
                let of_arcsine = self.over_quadratic(a, [1, -1], 2);
                self.negated(of_arcsine)
            }
        };
        Some(self.times(factor, slope))
    }

    /// One over the root, of this index, of `constant` + `factor`·a².
    fn over_quadratic(&mut self, a: Id, [constant, factor]: [i32; 2], index: u32) -> Id {
        let square = self.unary(Unary::Power(2), a);
        let scaled = self.times_number(square, factor);
        let quadratic = self.minus_number(scaled, -constant);
        let root = self.unary(Unary::Root(index), quadratic);
        self.reciprocal(root)
    }

    fn binary_slope(
        &mut self,
        function: Binary,
        value: Id,
        [a, b]: [Id; 2],
        [slope_a, slope_b]: [Id; 2],
    ) -> Option<Id> {
        let (from_a, from_b) = (self.times(slope_a, b), self.times(a, slope_b));
        Some(match function {
            Binary::Min | Binary::Max | Binary::Gcd | Binary::Lcm => return None,
            Binary::Add | Binary::Subtract => self.binary(function, slope_a, slope_b),
            Binary::Multiply => self.plus(from_a, from_b),
            Binary::Divide => {
                let correction = self.times(value, slope_b);
                let above = self.minus(slope_a, correction);
                self.over(above, b)
            }
            Binary::Power | Binary::PositivePower => {
                let (logarithm, relative) = (self.unary(Unary::Ln, a), self.over(slope_a, a));
                let terms = [self.times(slope_b, logarithm), self.times(b, relative)];
                let of_logarithm = self.plus(terms[0], terms[1]);
                self.times(value, of_logarithm)
            }
            Binary::Atan2 => {
                let squares = [a, b].map(|side| self.unary(Unary::Power(2), side));
                let (above, below) =
                    (self.minus(from_a, from_b), self.plus(squares[0], squares[1]));
                self.over(above, below)
            }
        })
    }
}
