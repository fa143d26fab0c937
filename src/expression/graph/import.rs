//! From expressions as they were written to the graph.

use rug::Rational;

use super::Graph;
use crate::expression::step::{Id, Step};
use crate::expression::{Binary, Condition, Expression, Op, Shared, Unary};

impl Graph {
    /// Adds a condition, whose atoms' values are given by `value_of`.
    pub fn add_condition<'a>(
        &mut self,
        condition: &Condition,
        value_of: &impl Fn(usize) -> Expression<'a>,
    ) -> Id {
        stacker::maybe_grow(64 << 10, 1 << 20, || match condition {
            Condition::Atom(atom) => {
                let (value, domain) = self.add_value(value_of(atom.value));
                let test = self.test(atom.test, value);
                self.all([test, domain])
            }
            Condition::All(parts) | Condition::Any(parts) => {
                let parts =
                    Vec::from_iter(parts.iter().map(|part| self.add_condition(part, value_of)));
                self.joined(matches!(condition, Condition::All(_)), parts)
            }
        })
    }

    /// Adds a value. Returns it, and the condition under which it is defined.
    pub fn add_value(&mut self, expression: Expression<'_>) -> (Id, Id) {
        let (nodes, mut stack, mut guards) = (expression.nodes(), Vec::<Id>::new(), Vec::new());
        for (index, node) in nodes.iter().enumerate() {
            let operands = stack.split_off(stack.len() - node.op.arity());
            let value = match (&node.op, &operands[..]) {
                (Op::Pi, _) => self.insert(Step::Pi),
                (&Op::Variable(axis), _) => self.variable(axis),
                (Op::Shared(shared), _) => {
                    let (value, domain) = self.add_shared(shared);
                    guards
                        .extend(self.as_truth(domain).is_none_or(|holds| !holds).then_some(domain));
                    value
                }
                (&Op::Unary(function), &[a]) => self.guarded_unary(function, a, &mut guards),
                (&Op::Binary(function), &[a, b]) => {
                    let is_power = function == Binary::Power;
                    match is_power.then(|| nodes[index - 1].op.value()).flatten() {
                        Some(exponent) => self.rational_power(a, &exponent, &mut guards),
                        None => self.guarded_binary(function, a, b, &mut guards),
                    }
                }
                (number, _) => self.number(number.value().unwrap_or_default()),
            };
            stack.push(value);
        }
        (stack[0], self.all(guards))
    }

    fn add_shared(&mut self, shared: &Shared) -> (Id, Id) {
        if let Some(&known) = self.shared.get(shared) {
            return known;
        }
        let added = stacker::maybe_grow(64 << 10, 1 << 20, || self.add_value(shared.expression()));
        self.shared.insert(shared.clone(), added);
        added
    }

    /// An exponent that is written as a fraction p/q means the real qth root to the p. So an odd q allows a
    /// negative base.
    fn rational_power(&mut self, base: Id, exponent: &Rational, guards: &mut Vec<Id>) -> Id {
        let signs = [exponent.denom().is_odd(), !exponent.is_negative(), true];
        guards.push(self.sign_among(signs, base));
        self.by_root(base, exponent).unwrap_or_else(|| {
            let raised = self.power_by_parity(base, exponent.clone().abs());
            if exponent.is_negative() { self.reciprocal(raised) } else { raised }
        })
    }

    /// For a positive e = p/q with terms too large for a root and a whole power. If q is odd, then x^e is
    /// |x|^e for an even p, and max(x, 0)^e − max(−x, 0)^e for an odd p.
    fn power_by_parity(&mut self, base: Id, exponent: Rational) -> Id {
        let parities = (exponent.numer().is_odd(), exponent.denom().is_odd());
        let exponent = self.number(exponent);
        match parities {
            (_, false) => self.binary(Binary::Power, base, exponent),
            (false, true) => {
                let size = self.unary(Unary::Abs, base);
                self.binary(Binary::Power, size, exponent)
            }
            (true, true) => {
                let zero = self.number(0);
                let [above, below] = [base, self.negated(base)].map(|side| {
                    let part = self.binary(Binary::Max, side, zero);
                    self.binary(Binary::Power, part, exponent)
                });
                self.minus(above, below)
            }
        }
    }
}
