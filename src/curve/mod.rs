//! Drawing a relation. All goes through one descent, and what that leaves goes to the exact stages: `tiles` for
//! a polynomial, and `general` for the rest. `parameters` brings polar and parametric relations to that form, or
//! to `sweep`, which follows a parameter.
//!
//! A stage may only turn an undecided pixel black or white, and only by proof. Whatever is stopped
//! or skipped stays undecided.

mod conjunction;
mod continuation;
mod general;
mod job;
mod parameters;
mod plotter;
mod routes;
mod summary;
mod sweep;
mod tiles;

pub use plotter::{Plotter, STREAMED_ROWS, Traced, streamed_rows};
pub use summary::Summary;
pub use tiles::{HardPixel, exact_verdicts};
