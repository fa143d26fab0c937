//! Solving an equation for a variable that occurs once, and linearly.

use crate::expression::{Binary, Graph, Id, Step, Test, Unary};

impl Graph {
    /// What `variable` must be for one of these conditions to hold, and which condition says so. Wherever that
    /// one's value is defined, so is the solution, and the condition holds just if the variable equals it.
    pub(super) fn solution(&mut self, conditions: &[Id], variable: usize) -> Option<(Id, usize)> {
        conditions.iter().enumerate().find_map(|(index, &condition)| match self[condition] {
            Step::Test(Test::Zero, value) => Some((self.root_of(value, variable)?, index)),
            _ => None,
        })
    }

    fn root_of(&mut self, value: Id, variable: usize) -> Option<Id> {
        self.uses(value, variable).then_some(())?;
        let found = self.isolated(value, |graph, part| graph.uses(part, variable));
        (self[found.part] == Step::Variable(variable)).then_some(found.level)
    }

    /// Whether `value` is a whole number whenever the variables that `are_whole` are.
    pub(super) fn is_plainly_whole(&self, value: Id, are_whole: impl Fn(usize) -> bool) -> bool {
        self.below(value).into_iter().all(|id| match self[id] {
            Step::Number(ref number) => number.exact().is_integer(),
            Step::Variable(variable) => are_whole(variable),
            Step::Unary(function, _) => {
                matches!(function, Unary::Negate | Unary::Abs | Unary::Power(_))
            }
            Step::Binary(function, ..) => {
                matches!(function, Binary::Add | Binary::Subtract | Binary::Multiply)
            }
            _ => false,
        })
    }
}
