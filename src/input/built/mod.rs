//! Relations that a program builds, from operators and from arrays of coefficients.
//!
//! What is built is printed, and the text goes to the one reader. So it means just what that text means, keeps
//! the same limits, and can be stored and sent.

mod coefficients;
mod condition;
mod functions;
mod operators;
mod polynomial;
mod print;
mod spelling;
mod term;
mod value;

pub use coefficients::Basis;
pub use condition::Condition;
pub use value::Expr;
