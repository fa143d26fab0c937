//! A value with its growth in one variable taken out. Far from zero, intervals then meet no ∞ − ∞ in t² − 2t, and no
//! ∞/∞ in (1 − t²)/(1 + t²).

use rustc_hash::FxHashMap;

use super::Graph;
use crate::expression::{Binary, Id, Step, Unary};

const MOST_ORDER: i64 = 4096;

/// t^`order` times `rest`.
#[derive(Clone, Copy)]
struct Growth {
    order: i64,
    rest: Id,
}

impl Graph {
    /// Equals `value` wherever that is defined and the `variable` t is not zero.
    pub fn far_form(&mut self, value: Id, variable: usize) -> Id {
        let (t, mut growths) = (self.variable(variable), FxHashMap::<Id, Growth>::default());
        for id in self.below(value) {
            let step = self[id].clone();
            let by_rule = self.growth(&step, t, &growths);
            let growth = by_rule.filter(|own| own.order.abs() <= MOST_ORDER).unwrap_or_else(|| {
                let whole = |operand: Id| (operand, self.at_order(growths[&operand], 0, t));
                let wholes = FxHashMap::from_iter(step.operands().map(whole));
                Growth { order: 0, rest: self.make(step.renumbered(|operand| wholes[&operand])) }
            });
            growths.insert(id, growth);
        }
        self.at_order(growths[&value], 0, t)
    }

    fn growth(&mut self, step: &Step, t: Id, known: &FxHashMap<Id, Growth>) -> Option<Growth> {
        let (order, rest) = match *step {
            _ if *step == self[t] => (1, self.number(1)),
            Step::Unary(function, a) => {
                let Growth { order, rest } = known[&a];
                match function {
                    Unary::Negate => (order, self.negated(rest)),
                    Unary::Power(n) => (order * i64::from(n), self.unary(function, rest)),
                    // √(t²ᵏ·g) is |t|ᵏ·√g.
                    Unary::Root(2) if order % 2 == 0 => {
                        let (sign, root) = (self.unary(Unary::Sign, t), self.unary(function, rest));
                        (order / 2, if order % 4 == 0 { root } else { self.times(sign, root) })
                    }
                    _ => return None,
                }
            }
            Step::Binary(function, a, b) => {
                let (a, b) = (known[&a], known[&b]);
                match function {
                    Binary::Multiply => (a.order + b.order, self.times(a.rest, b.rest)),
                    Binary::Divide => (a.order - b.order, self.over(a.rest, b.rest)),
                    Binary::Add | Binary::Subtract => {
                        let order = a.order.max(b.order);
                        let [a, b] = [a, b].map(|term| self.at_order(term, order, t));
                        (order, self.binary(function, a, b))
                    }
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(Growth { order, rest })
    }

    /// The value over t^`order`.
    fn at_order(&mut self, growth: Growth, order: i64, t: Id) -> Id {
        let excess = growth.order - order;
        let power = self.unary(Unary::Power(excess.unsigned_abs() as u32), t);
        if excess < 0 { self.over(growth.rest, power) } else { self.times(growth.rest, power) }
    }
}
