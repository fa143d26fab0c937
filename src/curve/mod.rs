//! Drawing a relation. Polynomials go through tiles, and everything else through interval
//! subdivision.
//!
//! A stage may only turn an undecided pixel black or white, and only by proof. Whatever is stopped
//! or skipped stays undecided.

mod bands;
mod conjunction;
mod continuation;
mod general;
mod job;
mod renderer;
mod threads;
mod tiles;

pub use bands::Summary;
pub use renderer::{Renderer, RendererBuilder};
pub use tiles::{HardPixel, exact_verdicts};
