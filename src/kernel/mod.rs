//! The f32 kernel that decides nearly every pixel, as WGSL and as its SIMD twin.
//!
//! A tile is a model of 8 × 8 coefficients over at most 64 × 64 pixels, and a brick is one of 8³ over
//! 32³ voxels. Stage 1 evaluates the model on every grid line along the last axis. Stage 2 subdivides the
//! walls between the columns or tubes with interval tests. All bounds are worked out beforehand in
//! `limits`, so a kernel only multiplies, adds and compares.
//!
//! A GPU also does the steps before and after the kernel; see `gpu`. It shares the work through `queue`.

mod choice;
mod cpu;
mod gpu;
mod kinds;
mod layout;
mod limits;
pub mod picture;
mod queue;
mod race;
mod signs;

pub use choice::{Accelerator, Backend, Processor, may_have_hardware};
pub use gpu::{Batch, Block, Gpu, Setback, Shaded, Shader, Sheet, suits_device};
pub use kinds::Kernel;
pub use layout::{BRICK_SIDE, Brick, Series, TERMS, TILE_LEVEL, TILE_SIDE, Tile};
pub use limits::suits_kernel;
pub use queue::Work;
pub use signs::{Signs, TileSigns, TubeSigns};

/// A GPU adapter of this machine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Adapter {
    /// The name that the driver gives.
    pub name: String,
    /// The graphics interface, such as `vulkan` or `metal`.
    pub api: String,
    /// Whether it is a program on the CPU. Such an adapter tests the shaders, but is no GPU.
    pub software: bool,
    /// Why it failed the self-test, if it did.
    pub fault: Option<String>,
}

/// Opens every adapter and runs the self-test on it. Without the `gpu` feature there are none.
pub fn adapters() -> Vec<Adapter> {
    gpu::adapters()
}

#[cfg(test)]
mod tests;
