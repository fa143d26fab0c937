//! The descent on a GPU, which is trusted only as far as it can be checked.
//!
//! The host hands over a `batch` of blocks, each with a short model. The device halves and culls them, runs the
//! kernel, refines, and writes `runs` or `cubes`. It returns the few leaves that it could not decide in full.
//!
//! A device must pass a self-test, and must account for every cell of every batch. After any fault it is not
//! used again, and the caller redoes the work on the CPU.

mod batch;
mod block;
mod cubes;
mod device;
mod picture;
mod plan;
mod runs;
mod self_test;
mod shader;
mod sheet;
mod texture;

use std::sync::OnceLock;

use super::Adapter;
use crate::control::Control;
pub use batch::{Batch, Setback};
pub use block::{Block, suits_device};
use device::{Candidate, Device, NONE_FOUND, Program};
pub use plan::Shaded;
pub use shader::Shader;
pub use sheet::Sheet;

pub struct Gpu {
    name: String,
    /// `None` if it could not be set up, which is a fault.
    device: Option<Device>,
    /// Each is compiled and tested when it is first needed.
    programs: [OnceLock<Option<Program>>; Shader::ALL.len()],
    fault: OnceLock<String>,
    /// Tests inject faults by replacing the first text with the second in every shader.
    #[cfg(test)]
    edit: [String; 2],
}

pub fn adapters() -> Vec<Adapter> {
    let test = |candidate: Candidate| {
        let gpu = Gpu::start(&candidate);
        Shader::ALL.into_iter().for_each(|shader| _ = gpu.program(shader));
        Adapter { fault: gpu.fault.into_inner(), ..candidate.describe() }
    };
    Candidate::all().map(test).collect()
}

impl Gpu {
    /// The best adapter that passes the self-test of `shader`. If all fail it, the best of them with its fault.
    pub fn open(shader: Shader, accept_software: bool) -> Result<Self, String> {
        let mut faulty = None;
        for candidate in Candidate::all().filter(|c| accept_software || !c.describe().software) {
            let gpu = Self::start(&candidate);
            if gpu.program(shader).is_some() {
                return Ok(gpu);
            }
            faulty.get_or_insert(gpu);
        }
        faulty.ok_or_else(|| NONE_FOUND.into())
    }

    pub fn open_nth(index: usize) -> Result<Self, String> {
        let candidate = Candidate::all().nth(index);
        candidate.as_ref().map(Self::start).ok_or_else(|| format!("there is no adapter {index}"))
    }

    /// On a device that an application owns.
    #[cfg(feature = "gpu")]
    pub fn adopt(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self::on(device.adapter_info().name, Ok(Device::borrowed(device, queue)))
    }

    #[cfg(feature = "gpu")]
    pub fn is_adopted(&self) -> bool {
        self.device.as_ref().is_some_and(Device::is_borrowed)
    }

    fn start(candidate: &Candidate) -> Self {
        Self::on(candidate.describe().name, candidate.open())
    }

    fn on(name: String, device: Result<Device, String>) -> Self {
        let fault = device.as_ref().err().cloned().map_or_else(OnceLock::new, OnceLock::from);
        Self {
            name,
            device: device.ok(),
            programs: Default::default(),
            fault,
            #[cfg(test)]
            edit: Default::default(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The first thing that went wrong.
    pub fn fault(&self) -> Option<&str> {
        self.fault.get().map(String::as_str)
    }

    /// `None` if `work` fails, which is a fault, or if there has been one.
    fn attempt<T>(&self, work: impl FnOnce(&Device) -> Result<T, String>) -> Option<T> {
        let device = self.device.as_ref().filter(|_| self.fault().is_none())?;
        work(device).map_err(|cause| self.fault.set(cause)).ok()
    }

    /// Waits until the shader is compiled and tested.
    fn program(&self, shader: Shader) -> Option<&Program> {
        let tested = |device: &Device| {
            let source = shader.source();
            #[cfg(test)]
            let source = source.replace(&self.edit[0], &self.edit[1]);
            let program = device.compile(&source, &shader.stages())?;
            shader.self_test(device, &program).map(|()| program)
        };
        self.programs[shader as usize].get_or_init(|| self.attempt(tested)).as_ref()
    }

    pub fn prepare(&self, shader: Shader) {
        self.program(shader);
    }

    /// Whether [`Self::prepare`] would return at once.
    pub fn is_prepared(&self, shader: Shader) -> bool {
        self.programs[shader as usize].get().is_some()
    }

    /// How many more submissions it would take without making the caller wait.
    pub fn room(&self) -> usize {
        self.attempt(|device| if device.is_in_use() { Ok(0) } else { device.room() }).unwrap_or(0)
    }

    /// Waits until the device has room, and then runs `submit`. `None` after a fault or a stop.
    fn when_there_is_room<T>(
        &self,
        control: &Control,
        submit: impl FnOnce(&Device) -> Result<T, String>,
    ) -> Option<T> {
        self.attempt(|device| {
            let _entrance = device.wait_for_room(control)?;
            control.check().is_ok().then(|| submit(device)).transpose()
        })?
    }
}

#[cfg(all(test, feature = "gpu"))]
pub(super) mod tests;
