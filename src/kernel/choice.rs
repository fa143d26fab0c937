//! Whether a GPU takes part in a job.
//!
//! No cost model can know a machine that it has not measured. So the CPU starts at once, a GPU is opened in the
//! background if the job goes on, and from then on it takes as much as it gets through; see `queue`.

use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::{Gpu, Shader, Sheet};
use crate::error::{Error, Result};

/// Who does the bulk of a drawing. A finished drawing is the same on all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// The CPU starts at once, and a hardware GPU joins a job that lasts long enough. Never a software adapter.
    #[default]
    Auto,
    /// The CPU.
    Cpu,
    /// The best adapter there is, even a software one, takes all that it can.
    Gpu,
}

/// A job that is over this soon feels instant, so it does not pay for loading a driver.
const INSTANT: Duration = Duration::from_millis(100);

/// How long dropping an accelerator waits for a driver that is still loading.
const TIME_TO_LOAD: Duration = Duration::from_secs(3);

/// Opens a device at most once, and keeps it.
pub struct Accelerator(Choice);

enum Choice {
    Cpu,
    Gpu(Box<Gpu>),
    Auto(Standby),
}

struct Standby {
    gpu: Arc<OnceLock<Option<Gpu>>>,
    /// For each shader, the thread that prepares it.
    loaders: Mutex<[Option<JoinHandle<()>>; Shader::ALL.len()]>,
    delay: Duration,
    accepts_software: bool,
}

/// What one job runs on.
#[derive(Clone, Copy)]
pub struct Processor<'a> {
    accelerator: &'a Accelerator,
    started: Instant,
    /// Where the device leaves its pixels, if they are not to come back.
    pub sheet: Option<&'a Sheet>,
}

impl Accelerator {
    pub fn new(backend: Backend, adapter: Option<usize>) -> Result<Self> {
        Ok(match (backend, adapter) {
            (_, Some(index)) => Self::with(Gpu::open_nth(index).map_err(Error::NoGpu)?),
            (Backend::Gpu, _) => Self::with(Gpu::open(Shader::Runs, true).map_err(Error::NoGpu)?),
            (Backend::Cpu, _) => Self(Choice::Cpu),
            (Backend::Auto, _) => Self::default(),
        })
    }

    pub fn with(gpu: Gpu) -> Self {
        Self(Choice::Gpu(Box::new(gpu)))
    }

    /// As [`Backend::Auto`], but a software adapter joins too, and at once. Without `gpu` the best one is opened.
    #[cfg(all(test, feature = "gpu"))]
    pub fn joined_by(gpu: Option<Gpu>) -> Self {
        let gpu = Arc::new(gpu.map_or_else(OnceLock::new, |gpu| Some(gpu).into()));
        let (loaders, delay) = (Mutex::default(), Duration::ZERO);
        Self(Choice::Auto(Standby { gpu, loaders, delay, accepts_software: true }))
    }

    /// For a job that starts now.
    pub fn processor(&self) -> Processor<'_> {
        Processor { accelerator: self, started: Instant::now(), sheet: None }
    }

    /// The GPU that takes all that it can, if there is one.
    pub fn chosen_gpu(&self) -> Option<&Gpu> {
        if let Choice::Gpu(gpu) = &self.0 { Some(gpu) } else { None }
    }
}

impl Default for Accelerator {
    fn default() -> Self {
        Self(Choice::Auto(Standby {
            gpu: Arc::default(),
            loaders: Mutex::default(),
            delay: INSTANT,
            accepts_software: false,
        }))
    }
}

impl<'a> Processor<'a> {
    pub fn with_sheet(self, sheet: Option<&'a Sheet>) -> Self {
        Self { sheet, ..self }
    }

    /// Whether the CPU leaves to the GPU all that it can take.
    pub fn prefers_gpu(&self) -> bool {
        self.accelerator.chosen_gpu().is_some()
    }

    /// Whether [`Self::gpu`] may still come to give one that works beside the CPU.
    pub fn may_be_joined(&self) -> bool {
        let Choice::Auto(standby) = &self.accelerator.0 else { return false };
        !matches!(standby.gpu.get(), Some(None))
    }

    /// The GPU that takes part in the job by now. It may have a fault.
    pub fn gpu(&self, shader: Shader) -> Option<&'a Gpu> {
        match &self.accelerator.0 {
            Choice::Cpu => None,
            Choice::Gpu(gpu) => Some(gpu),
            Choice::Auto(standby) => standby.gpu(shader, self.started),
        }
    }
}

impl Standby {
    /// Never waits.
    fn gpu(&self, shader: Shader, started: Instant) -> Option<&Gpu> {
        match self.gpu.get() {
            Some(None) => return None,
            Some(Some(gpu)) if gpu.is_prepared(shader) => return Some(gpu),
            _ if started.elapsed() < self.delay => return None,
            _ => {}
        }
        let mut loaders = self.loaders.lock().unwrap_or_else(PoisonError::into_inner);
        if loaders[shader as usize].is_none() {
            let (slot, accepts_software) = (self.gpu.clone(), self.accepts_software);
            let open = move || {
                let is_worth_a_look = accepts_software || may_have_hardware();
                is_worth_a_look.then(|| Gpu::open(shader, accepts_software).ok()).flatten()
            };
            let load = move || slot.get_or_init(open).iter().for_each(|gpu| gpu.prepare(shader));
            loaders[shader as usize] = thread::Builder::new().spawn(load).ok();
        }
        None
    }
}

impl Drop for Standby {
    /// A process that ends while a thread is inside a driver can crash. But a driver may also hang.
    fn drop(&mut self) {
        let start = Instant::now();
        let loaders = self.loaders.get_mut().unwrap_or_else(PoisonError::into_inner);
        for loader in loaders.iter_mut().filter_map(Option::take) {
            while !loader.is_finished() && start.elapsed() < TIME_TO_LOAD {
                thread::sleep(Duration::from_millis(1));
            }
            if loader.is_finished() {
                _ = loader.join();
            }
        }
    }
}

/// On Linux a GPU has a device file. Without one, loading the software drivers would be wasted.
pub fn may_have_hardware() -> bool {
    !cfg!(target_os = "linux")
        || ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"].iter().any(|file| Path::new(file).exists())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn auto_never_takes_a_software_adapter() {
        let hardware = crate::adapters().iter().any(|adapter| !adapter.software);
        assert_eq!(Gpu::open(Shader::Runs, false).is_ok(), hardware);
    }

    #[test]
    fn only_a_job_that_lasts_loads_a_driver() {
        let accelerator = Accelerator::default();
        let Choice::Auto(standby) = &accelerator.0 else { panic!("the default is auto") };
        let loads_after = |started: Instant| {
            assert!(standby.gpu(Shader::Runs, started).is_none());
            standby.loaders.lock().unwrap().iter().any(Option::is_some)
        };
        assert!(!loads_after(Instant::now() + Duration::from_secs(3600)));
        assert!(loads_after(Instant::now() - INSTANT));
    }
}
