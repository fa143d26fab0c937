//! One descent for every drawing, in any dimension.
//!
//! A [`Subject`](subject::Subject) says what is drawn, and a [`Descent`] decides the cells of a grid for it:
//!
//! 1. `tree` halves boxes and drops those that are proved uniform, so the work follows the boundary of the
//!    picture and not its area. It stops first at *blocks*, the units of parallel work, and then at *leaves*.
//! 2. `schedule` takes the models of the leaves through the kernel.
//! 3. `refine` follows the cells that are still open further down, to single cells.
//!
//! `offload` lets a GPU do these steps for the bulk of a block.
//!
//! What is proved goes to a [`Sink`](findings::Sink). The cells that stay *hard* are handed back to the caller.

mod findings;
mod general;
mod offload;
mod pixels;
mod polynomial;
mod refine;
mod schedule;
mod subject;
mod tree;
mod voxels;

pub use findings::Findings;
pub use general::{Depth, General, Linear, Members, OpenCell, Program, State, Tried};
pub use polynomial::{Goal, HardCell, Polynomial};
pub use subject::Subject;
pub use tree::{Descent, Node};
pub use voxels::{VoxelMarks, block_level};
