//! Each function's domain, as guards.

use std::ops::Bound::{Excluded, Included, Unbounded};

use super::Graph;
use crate::expression::{Binary, Id, Test, Unary};
use crate::number::Poles;

impl Graph {
    pub(super) fn guarded_unary(&mut self, function: Unary, a: Id, guards: &mut Vec<Id>) -> Id {
        let [low, high] = function.facts().domain;
        for (end, side) in [(low, Test::Positive), (high, Test::Negative)] {
            let (limit, test) = match end {
                Included(limit) => (limit, side.mirrored().negated()),
                Excluded(limit) => (limit, side),
                Unbounded => continue,
            };
            let distance = self.minus_number(a, limit);
            guards.push(self.test(test, distance));
        }
        if function.facts().poles != Poles::None {
            guards.push(self.is_among(function.facts().poles, a, false));
        }
        self.unary(function, a)
    }

    /// The condition that `a` is one of the `poles`, or unless `is_wanted`, that it is none.
    pub fn is_among(&mut self, poles: Poles, a: Id, is_wanted: bool) -> Id {
        let tests = match poles {
            Poles::None => return self.truth(!is_wanted),
            Poles::At(pole) => vec![(Test::Zero, self.minus_number(a, pole))],
            Poles::WholeUpToZero => {
                vec![(Test::NonPositive, a), (Test::Zero, self.fractional_part(a))]
            }
        };
        let wanted = |(test, value): (Test, Id)| {
            self.test(if is_wanted { test } else { test.negated() }, value)
        };
        let parts = Vec::from_iter(tests.into_iter().map(wanted));
        self.joined(is_wanted, parts)
    }

    fn fractional_part(&mut self, a: Id) -> Id {
        let whole_part = self.unary(Unary::Floor, a);
        self.minus(a, whole_part)
    }

    pub(super) fn guarded_binary(
        &mut self,
        function: Binary,
        a: Id,
        b: Id,
        guards: &mut Vec<Id>,
    ) -> Id {
        match function {
            Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Min | Binary::Max => {}
            Binary::Divide => guards.push(self.test(Test::NonZero, b)),
            Binary::PositivePower => guards.push(self.test(Test::Positive, a)),
            Binary::Power => guards.push(self.domain_of_power(a, b)),
            Binary::Gcd | Binary::Lcm => {
                for operand in [a, b] {
                    let fraction = self.fractional_part(operand);
                    guards.push(self.test(Test::Zero, fraction));
                }
            }
            Binary::Atan2 => {
                let off_axes = [a, b].map(|coordinate| self.test(Test::NonZero, coordinate));
                guards.push(self.any(off_axes));
            }
        }
        self.binary(function, a, b)
    }

    fn domain_of_power(&mut self, base: Id, exponent: Id) -> Id {
        let fraction = self.fractional_part(exponent);
        let on_zero = [self.test(Test::Zero, base), self.test(Test::NonNegative, exponent)];
        let below_zero = [self.test(Test::Negative, base), self.test(Test::Zero, fraction)];
        let cases = [self.test(Test::Positive, base), self.all(on_zero), self.all(below_zero)];
        self.any(cases)
    }
}
