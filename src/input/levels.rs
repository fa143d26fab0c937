//! Reading a list of levels.

use super::Level;
use super::reader::constants;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::expression::limits::Budget;
use crate::expression::{Expression, Fault, Node, Parsed, enclosure, with_exact_constants};

/// Each is a drawing of its own.
const MOST_LEVELS: usize = 256;

impl Level {
    /// From constants with commas between them. They come in rising order, and each once.
    pub fn parse_all(text: &str) -> Result<Vec<Self>> {
        if text.trim().is_empty() {
            return Err(Error::invalid("expected levels, such as -1, 0, 1/2"));
        }
        let constants = constants(text)?;
        if constants.len() > MOST_LEVELS {
            let count = constants.len();
            return Err(Error::invalid(format!("give at most {MOST_LEVELS} levels; got {count}")));
        }
        let budget = Budget::new(&Control::new());
        let level = |nodes: Vec<Node>| {
            let nodes = with_exact_constants(nodes, &mut Budget::new(&Control::new()))?;
            let constant = Expression::new(&nodes);
            let cause = "this level is undefined, or past the limit on numbers";
            let [near, _] = enclosure(constant, 256, &budget)
                .ok_or_else(|| Fault::new(constant.root().at(), cause))?;
            Ok(Self { nodes, near })
        };
        let levels: Parsed<Vec<Self>> = constants.into_iter().map(level).collect();
        let mut levels = levels.map_err(|fault| fault.within(text))?;
        levels.sort_by(|a, b| a.near.cmp(&b.near));
        let ops = |level: &Self| Vec::from_iter(level.nodes.iter().map(|node| node.op.clone()));
        levels.dedup_by(|a, b| ops(a) == ops(b));
        Ok(levels)
    }
}
