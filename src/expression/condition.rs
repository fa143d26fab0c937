//! Conditions in a normal form: no negation, and every equation reduced to its parts.

use super::Test;

#[derive(Clone, Copy, Debug)]
pub struct Atom {
    /// An index into the relation's values.
    pub value: usize,
    pub test: Test,
}

#[derive(Clone, Debug)]
pub enum Condition {
    Atom(Atom),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    /// Whether every solution is on the curve of some equation.
    pub fn is_curve(&self) -> bool {
        stacker::maybe_grow(32 << 10, 1 << 20, || match self {
            Self::Atom(atom) => atom.test == Test::Zero,
            Self::All(parts) => parts.iter().any(Self::is_curve),
            Self::Any(parts) => parts.iter().all(Self::is_curve),
        })
    }

    pub fn atoms(&self) -> Vec<Atom> {
        let (mut pending, mut atoms) = (vec![self], Vec::new());
        while let Some(condition) = pending.pop() {
            match condition {
                Self::Atom(atom) => atoms.push(*atom),
                Self::All(parts) | Self::Any(parts) => pending.extend(parts.iter().rev()),
            }
        }
        atoms
    }

    /// The conditions whose union this is.
    pub fn alternatives(&self) -> &[Self] {
        if let Self::Any(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub(super) fn joined(all: bool, parts: Vec<Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match (part, all) {
                (Self::All(inner), true) | (Self::Any(inner), false) => flat.extend(inner),
                (other, _) => flat.push(other),
            }
        }
        match flat.len() {
            1 => flat.remove(0),
            _ if all => Self::All(flat),
            _ => Self::Any(flat),
        }
    }
}
