//! Expressions and conditions, apart from the text that they were read from.
//!
//! A relation arrives in `postfix`, and `normalise` parts it into atoms. A polynomial atom is multiplied
//! out (`expand`, `real`). Anything else goes into a [`Graph`], is changed by the passes of `rewrite`, and
//! runs as a [`Tape`].

mod condition;
mod constants;
mod expand;
mod export;
mod fault;
mod formula;
mod functions;
mod graph;
pub mod limits;
mod lower;
mod normalise;
mod parameters;
mod postfix;
mod real;
mod rewrite;
mod sides;
mod sign_test;
mod step;
mod tape;
pub mod variables;

pub use condition::{Atom, Condition};
pub use constants::with_exact_constants;
#[cfg(test)]
pub use expand::expand;
pub use expand::{Factored, factored};
pub use export::Exporter;
pub use fault::{Fault, Parsed};
pub use functions::{Binary, Unary};
pub use graph::{Graph, Sum};
pub use lower::{Lowering, Part, pop};
pub use normalise::Normaliser;
pub use parameters::{Choice, Elimination, Family, Map, Shapes, Side, with_algebraic_waves};
pub use postfix::{Comparison, Expression, Kind, Node, Op, Shared, push, share};
pub use real::RealPolynomial;
pub use rewrite::{Aim, split_at_jumps};
pub use sides::{enclosure, rounded_outward};
pub use sign_test::Test;
pub use step::{Id, Step};
pub use tape::{Cut, Shortened, Tape, Verdict};
pub use variables::Axes;

#[cfg(test)]
pub mod testing;
