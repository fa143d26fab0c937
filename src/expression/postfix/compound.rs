//! Values that are complex or in pieces. `lower` has their arithmetic.

use std::fmt;
use std::sync::Arc;

use super::Node;
use super::identity::ByIdentity;

/// It is defined where both of its parts are.
#[derive(Clone)]
pub struct Complex {
    pub re: Vec<Node>,
    /// `None` for a value whose form shows that it is real.
    pub im: Option<Vec<Node>>,
    /// re² + im², where a simpler form is known. It is defined just where the value is.
    pub norm: Option<Vec<Node>>,
}

/// A condition, or its negation. Both fail where the condition is undefined.
#[derive(Clone)]
pub struct Literal {
    pub condition: Arc<[Node]>,
    pub holds: bool,
}

#[derive(Clone)]
pub struct Piece {
    /// All of these hold where the piece is chosen.
    pub case: Vec<Literal>,
    pub value: Complex,
}

/// No two cases overlap. The value is undefined where none holds.
#[derive(Clone)]
pub struct Pieces {
    pub list: Vec<Piece>,
    /// Some case holds wherever the conditions are defined.
    pub is_exhaustive: bool,
}

/// Such a value as a leaf. Two of these are equal only if they are clones.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Compound(ByIdentity<Pieces>);

impl Compound {
    pub fn new(pieces: Pieces) -> Self {
        Self(ByIdentity(Arc::new(pieces)))
    }

    pub fn pieces(&self) -> &Pieces {
        &self.0.0
    }

    pub fn values(&self) -> impl Iterator<Item = &Complex> {
        self.pieces().list.iter().map(|piece| &piece.value)
    }
}

impl fmt::Debug for Compound {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} pieces", self.pieces().list.len())
    }
}
