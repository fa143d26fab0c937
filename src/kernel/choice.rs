//! Which processor runs the kernel.

use std::sync::OnceLock;

use super::{Gpu, cpu};
use crate::error::{Error, Result};

/// Where the kernel runs. A finished drawing is the same on all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// A hardware GPU when that is estimated to save time, else the CPU. Never a software adapter.
    #[default]
    Auto,
    /// The CPU.
    Cpu,
    /// The best adapter there is, even a software one.
    Gpu,
}

/// The cost model, in seconds. `docs/performance.md` gives the basis of each figure.
const GPU_START: f64 = 0.2;
const GPU_ROUND_TRIP: f64 = 1e-3;
/// A tile's way to a GPU and back is one thread's work. Unpacking it is shared.
const TILE_TRANSFER: f64 = 0.2e-6;
const TILE_UNPACKING: f64 = 0.35e-6;
/// Divided by the lanes of the CPU's vectors.
const CPU_TILE: f64 = 7e-6;

fn gpu_repays(tiles: f64, [threads, lanes]: [usize; 2], started: bool) -> bool {
    let fixed = if started { GPU_ROUND_TRIP } else { GPU_START };
    let saved = (CPU_TILE / lanes as f64 - TILE_UNPACKING) / threads as f64;
    fixed + tiles * TILE_TRANSFER < tiles * saved
}

/// Opens a device at most once, and keeps it.
#[derive(Default)]
pub struct Accelerator {
    backend: Backend,
    gpu: OnceLock<Option<Gpu>>,
}

impl Accelerator {
    pub fn new(backend: Backend, adapter: Option<usize>) -> Result<Self> {
        Ok(match (backend, adapter) {
            (_, Some(index)) => Self::with(Gpu::open_nth(index).map_err(Error::NoGpu)?),
            (Backend::Gpu, _) => Self::with(Gpu::open(true).map_err(Error::NoGpu)?),
            _ => Self { backend, gpu: OnceLock::new() },
        })
    }

    pub fn with(gpu: Gpu) -> Self {
        Self { backend: Backend::Gpu, gpu: Some(gpu).into() }
    }

    /// The GPU for a job of about this many tiles, if it should have one.
    pub fn gpu_for(&self, tiles: f64) -> Option<&Gpu> {
        let wanted = match self.backend {
            Backend::Auto => {
                let width = [rayon::current_num_threads(), cpu::vector_lanes()];
                gpu_repays(tiles, width, self.gpu.get().is_some())
            }
            Backend::Cpu => false,
            Backend::Gpu => true,
        };
        wanted.then(|| self.gpu()).flatten()
    }

    fn gpu(&self) -> Option<&Gpu> {
        self.gpu.get_or_init(|| Gpu::open(false).ok()).as_ref()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_large_jobs_repay_the_start() {
        assert!(!gpu_repays(2e3, [2, 4], false));
        assert!(gpu_repays(1e7, [2, 4], false));
        assert!(gpu_repays(1e4, [2, 4], true));
    }

    #[test]
    fn many_threads_or_wide_vectors_outrun_the_transfer() {
        assert!(!gpu_repays(1e9, [64, 4], true));
        assert!(!gpu_repays(1e9, [1, 16], true));
    }

    #[test]
    fn auto_never_takes_a_software_adapter() {
        let hardware = crate::adapters().iter().any(|adapter| !adapter.software);
        assert_eq!(Accelerator::default().gpu().is_some(), hardware);
    }
}
