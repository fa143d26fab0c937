//! The level sets of a relation's value.

use rug::Rational;

use super::Relation;
use super::derived::without_place;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::expression::limits::Budget;
use crate::expression::{Binary, Comparison, Expression, Kind, Lowering, Node, Op, Parsed};
use crate::input::equation::Equation;
use crate::number::Exact;

const SUBTRACT: Op = Op::Binary(Binary::Subtract);
const EQUALS_ZERO: Op = Op::Compare(Comparison::Equal);

/// An exact constant.
pub struct Level {
    pub(in crate::input) nodes: Vec<Node>,
    /// Its value, or one close to it if it is irrational.
    pub near: Rational,
}

impl Relation {
    /// The equation f = `level`, where this is the value f, or one equation whose left side minus its right is f.
    /// It is for the Python package to draw, and is no part of the interface: its text and formula are still f's.
    #[doc(hidden)]
    pub fn level_set(&self, level: Exact, control: &Control) -> Result<Self> {
        let levels = Level::parse_all(&level.into_value().to_string())?;
        Ok(self.level_sets(&levels, control)?.remove(0))
    }

    /// The equation f = level for each of the `levels`, under the same text. This relation is the value f, or
    /// one equation whose left side minus its right is f.
    pub(crate) fn level_sets(&self, levels: &[Level], control: &Control) -> Result<Vec<Self>> {
        let (nodes, lowering) = self.difference().map_err(without_place)?.ok_or_else(|| {
            Error::invalid(
                "levels need a value, such as x^2 - y^2, or one equation; \
                this has an inequality, a restriction by `and`, or several curves",
            )
        })?;
        let level_set = |level: &Level| {
            let (mut nodes, budget) =
                ([&nodes[..], &level.nodes].concat(), &mut Budget::new(control));
            for op in [SUBTRACT, EQUALS_ZERO] {
                lowering.push(&mut nodes, op, 0, budget)?;
            }
            Self::new(self.0.text.clone(), nodes, budget)
        };
        levels.iter().map(|level| level_set(level).map_err(without_place)).collect()
    }

    /// The value f, and how to lower what is built on it.
    fn difference(&self) -> Parsed<Option<(Vec<Node>, Lowering)>> {
        let nodes = self.nodes()?;
        let whole = Expression::new(&nodes);
        let (mut value, lowering) = match (&*self.0.text.equation, whole.root()) {
            (Equation::Lowered { difference, lowering, .. }, _) => {
                (Expression::new(difference), *lowering)
            }
            (Equation::Plain, root) if root.kind != Kind::Condition => (whole, Lowering::default()),
            (Equation::Plain, root) if root.op == EQUALS_ZERO => {
                (whole.right(), Lowering::default())
            }
            _ => return Ok(None),
        };
        // Then a length stays in sight, and is compared by its square.
        if value.root().op == SUBTRACT && value.right().is_zero() {
            value = value.left();
        }
        Ok(Some((value.nodes().to_vec(), lowering)))
    }
}
