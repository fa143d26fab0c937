//! From text, as people and their tools write it, to exact conditions.

mod built;
mod cgal;
mod dialect;
mod equation;
mod format;
mod levels;
mod lexer;
mod literal;
mod monomials;
mod names;
mod parser;
mod pasted;
mod prelude;
mod reader;
mod relation;
mod script;
mod special;
mod system;
mod table;
mod text;
mod token;

pub use built::{Basis, Condition, Expr};
pub use format::Format;
pub use reader::{Reader, parse_constants, parse_sides};
pub use relation::{Form, Level, Relation};
#[cfg(feature = "view")]
pub use text::read_text;

use crate::expression::{Fault, Parsed};

#[cfg(test)]
pub fn nodes(text: &str) -> Parsed<Vec<crate::expression::Node>> {
    let budget = &mut crate::expression::limits::Budget::new(&crate::Control::new());
    Reader::new().script(text, budget).map(|script| script.nodes)
}

#[cfg(test)]
pub fn expanded<const N: usize>(text: &str) -> crate::algebra::Sparse<N> {
    use crate::expression::{Expression, expand, limits::Budget};
    let (nodes, mut budget) = (nodes(text).unwrap(), Budget::new(&crate::Control::new()));
    expand(Expression::new(&nodes), &mut budget).unwrap().0.narrowed()
}
