//! How a relation was read, as a person would write it.
//!
//! The parser keeps a [`Record`] of what it understood. `present` makes [`Notation`] of that: it places the
//! parentheses, and cuts a long formula short. MathML and a figure's legend show the notation as it is.

mod leaves;
mod mathml;
mod notation;
mod present;
mod record;
#[cfg(test)]
mod tests;

pub use leaves::name;
pub use notation::{Bracket, Notation, Operator};
pub use present::MOST_SHOWN;
pub use record::{Head, Record, TermId};
