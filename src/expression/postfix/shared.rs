//! Values that are held once, however often they are used.

use std::fmt;
use std::sync::Arc;

use super::identity::ByIdentity;
use super::{Expression, Kind, Node, Op};

/// A value of at most this many nodes is cheaper to copy.
const LONGEST_COPIED: usize = 7;

/// A polynomial that is built from shared values is multiplied out only up to this degree. Each step of an
/// iteration such as z² + c doubles the degree, and the steps are far cheaper than their expansion.
const MOST_EXPANDED_DEGREE: u16 = 128;

/// Two of these are equal only if they are clones.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Shared(ByIdentity<Vec<Node>>);

/// `nodes` is one value. Returns a short list with the same meaning, which may be copied freely.
pub fn share(nodes: Vec<Node>) -> Vec<Node> {
    if nodes.len() <= LONGEST_COPIED {
        return nodes;
    }
    vec![Shared(ByIdentity(Arc::new(nodes))).leaf()]
}

impl Shared {
    /// The node that stands for it.
    pub(super) fn leaf(&self) -> Node {
        let root = self.expression().root();
        let mut leaf = root.standing_for(Op::Shared(self.clone()));
        if root.uses_shared && root.degrees.iter().any(|&degree| degree > MOST_EXPANDED_DEGREE) {
            (leaf.kind, leaf.degrees) = (Kind::General, root.degrees.map(|degree| degree.min(1)));
        }
        leaf
    }

    pub fn expression(&self) -> Expression<'_> {
        Expression::new(&self.0.0)
    }

    /// Its nodes, if this was their last holder.
    fn release(&mut self) -> Vec<Node> {
        Arc::get_mut(&mut self.0.0).map(std::mem::take).unwrap_or_default()
    }
}

impl fmt::Debug for Shared {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} nodes at {:p}", self.0.0.len(), self.0.0)
    }
}

/// A long chain of shared values is freed without recursion.
impl Drop for Shared {
    fn drop(&mut self) {
        let mut pending = self.release();
        while let Some(node) = pending.pop() {
            if let Op::Shared(mut inner) = node.op {
                pending.append(&mut inner.release());
            }
        }
    }
}
