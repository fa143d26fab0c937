//! From a tape back to postfix.

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::Budget;
use super::postfix::{Comparison, Expression, Node, Op, push};
use super::{Binary, Graph, Id, Step, Unary, share};

/// Writes parts of one graph. Each method gives `None` past the limits on input, or after a stop.
pub struct Exporter<'a> {
    graph: &'a mut Graph,
    budget: &'a mut Budget,
    /// The values that have been written.
    written: FxHashMap<Id, Vec<Node>>,
}

impl<'a> Exporter<'a> {
    pub fn new(graph: &'a mut Graph, budget: &'a mut Budget) -> Self {
        Self { graph, budget, written: FxHashMap::default() }
    }

    /// Leaves out the guards that its values imply, so that it reads as if a person had written it.
    pub fn condition(&mut self, condition: Id) -> Option<Vec<Node>> {
        let mut nodes = Vec::new();
        self.append_condition(condition, &mut nodes).map(|()| nodes)
    }

    fn append_condition(&mut self, condition: Id, nodes: &mut Vec<Node>) -> Option<()> {
        let (parts, joint) = match self.graph[condition] {
            Step::And(..) => (self.unguarded_parts(condition)?, Op::And),
            Step::Or(..) => (self.graph.parts(false, condition), Op::Or),
            Step::Test(test, value) => {
                nodes.extend(self.value(value)?);
                return self.push(nodes, Op::Compare(Comparison::of_test(test)?));
            }
            Step::Truth(holds) => {
                self.push(nodes, Op::Integer(holds.into()))?;
                return self.push(nodes, Op::Compare(Comparison::Greater));
            }
            _ => return None,
        };
        for (index, part) in parts.into_iter().enumerate() {
            stacker::maybe_grow(64 << 10, 1 << 20, || self.append_condition(part, nodes))?;
            if index > 0 {
                self.push(nodes, joint.clone())?;
            }
        }
        Some(())
    }

    /// Reading a test back brings its guards back. A part is dropped only for one that is kept.
    fn unguarded_parts(&mut self, conjunction: Id) -> Option<Vec<Id>> {
        let (mut kept, mut implied) = (Vec::new(), FxHashSet::default());
        let mut parts = self.graph.parts(true, conjunction);
        // A guard tests a part of the value that it guards.
        parts.sort_by_cached_key(|&part| match self.graph[part] {
            Step::Test(_, value) => std::cmp::Reverse(self.graph.below(value).len()),
            _ => std::cmp::Reverse(0),
        });
        for part in parts {
            if implied.contains(&part) {
                continue;
            } else if let Step::Test(_, value) = self.graph[part] {
                let nodes = self.value(value)?;
                let (_, domain) = self.graph.add_value(Expression::new(&nodes));
                implied.extend(self.graph.parts(true, domain));
            }
            kept.push(part);
        }
        Some(kept)
    }

    fn value(&mut self, value: Id) -> Option<Vec<Node>> {
        for id in self.graph.below(value) {
            if self.written.contains_key(&id) {
                continue;
            }
            let operands = self.graph[id].operands().flat_map(|operand| &self.written[&operand]);
            let mut nodes = Vec::from_iter(operands.cloned());
            for op in operators(&self.graph[id])? {
                self.push(&mut nodes, op)?;
            }
            self.written.insert(id, share(nodes));
        }
        Some(self.written[&value].clone())
    }

    fn push(&mut self, nodes: &mut Vec<Node>, op: Op) -> Option<()> {
        self.budget.spend(8, 0, 0).ok()?;
        push(nodes, op, 0, self.budget).ok()
    }
}

/// What follows the operands of a value's step.
pub(super) fn operators(step: &Step) -> Option<Vec<Op>> {
    Some(match *step {
        Step::Number(ref number) => vec![Op::number(number.exact().clone())],
        Step::Pi => vec![Op::Pi],
        Step::Variable(axis) => vec![Op::Variable(axis)],
        Step::Unary(Unary::Power(exponent), _) => {
            vec![Op::Integer(exponent.into()), Op::Binary(Binary::Power)]
        }
        Step::Unary(function, _) => vec![Op::Unary(function)],
        Step::Binary(function, ..) => vec![Op::Binary(function)],
        _ => return None,
    })
}
