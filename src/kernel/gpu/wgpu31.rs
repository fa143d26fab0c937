//! The kernel's use of wgpu, whose interface changes with each major version. Every failure becomes a
//! message: wgpu's own default is to panic.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock, mpsc};
use std::time::Duration;

use wgpu::util::DeviceExt;
use wgpu::{Backends, BufferUsages, DeviceType, ErrorFilter};

use crate::kernel::Adapter;

/// A dispatch takes milliseconds, so a device that is silent for this long has hung.
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Candidate(wgpu::Adapter);

impl Candidate {
    /// Best first. OpenGL is slow to load, and is loaded only if the iterator gets that far.
    pub fn all() -> impl Iterator<Item = Self> {
        let allowed = Backends::from_env().unwrap_or_default();
        [Backends::PRIMARY, Backends::SECONDARY].into_iter().flat_map(move |backends| {
            let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
            descriptor.backends = backends & allowed;
            let found = catch_unwind(AssertUnwindSafe(|| {
                pollster::block_on(wgpu::Instance::new(descriptor).enumerate_adapters(backends))
            }));
            let mut adapters = found.unwrap_or_default();
            adapters.sort_by_key(|adapter| match adapter.get_info().device_type {
                DeviceType::DiscreteGpu => 0,
                DeviceType::IntegratedGpu => 1,
                DeviceType::VirtualGpu | DeviceType::Other => 2,
                DeviceType::Cpu => 3,
            });
            adapters.into_iter().map(Self)
        })
    }

    pub fn describe(&self) -> Adapter {
        let info = self.0.get_info();
        let software = info.device_type == DeviceType::Cpu;
        Adapter { name: info.name, api: info.backend.to_string(), software, fault: None }
    }

    pub fn open(&self) -> Result<Device, String> {
        let required_limits = wgpu::Limits::downlevel_defaults();
        let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
        let (device, queue) = pollster::block_on(self.0.request_device(&descriptor))
            .map_err(|cause| format!("the device did not open: {cause}"))?;
        let failure = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (failure.clone(), failure.clone());
        device.on_uncaptured_error(Arc::new(move |error| {
            on_error.get_or_init(|| format!("the device reported an error: {error}"));
        }));
        device.set_device_lost_callback(move |_, _| {
            on_loss.get_or_init(|| "the device was lost".to_owned());
        });
        Ok(Device { device, queue, failure })
    }
}

pub struct Device {
    device: wgpu::Device,
    queue: wgpu::Queue,
    failure: Arc<OnceLock<String>>,
}

/// A shader with two bindings: an input and an output.
pub struct Pipeline(wgpu::ComputePipeline);

pub struct Submission {
    index: wgpu::SubmissionIndex,
    read_back: wgpu::Buffer,
    mapped: mpsc::Receiver<Result<(), wgpu::BufferAsyncError>>,
}

fn silent(cause: &dyn std::fmt::Display) -> String {
    format!("the device gave no result: {cause}")
}

impl Device {
    /// The owner keeps its handlers. A lost device shows as a failed call or a missing token.
    pub fn borrowed(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { device: device.clone(), queue: queue.clone(), failure: Arc::default() }
    }

    /// Runs `work`, and then believes the device's own report over the result.
    fn guarded<T>(&self, work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
        // Scopes keep our errors from the handler of an application that lent the device.
        let filters = [ErrorFilter::Validation, ErrorFilter::OutOfMemory, ErrorFilter::Internal];
        let scopes = filters.map(|filter| self.device.push_error_scope(filter));
        let result = catch_unwind(AssertUnwindSafe(work));
        for error in scopes.into_iter().rev().filter_map(|scope| pollster::block_on(scope.pop())) {
            self.failure.get_or_init(|| format!("the device reported an error: {error}"));
        }
        match self.failure.get() {
            Some(cause) => Err(cause.clone()),
            None => result.unwrap_or_else(|_| Err("the driver failed".into())),
        }
    }

    fn buffer_of(&self, contents: &[u8], usage: BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents,
            usage,
        })
    }

    /// wgpu fills a new buffer with zeros, so no stale result can be read.
    fn zeroed_buffer(&self, bytes: usize, usage: BufferUsages) -> wgpu::Buffer {
        let size = bytes as u64;
        let descriptor =
            wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false };
        self.device.create_buffer(&descriptor)
    }

    pub fn compile(&self, shader: &str) -> Result<Pipeline, String> {
        self.guarded(|| {
            let source = wgpu::ShaderSource::Wgsl(shader.into());
            let module = self
                .device
                .create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
            let pipeline = self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some("zeroset"),
                layout: None,
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                cache: None,
            });
            Ok(Pipeline(pipeline))
        })
    }

    pub fn submit(
        &self,
        pipeline: &Pipeline,
        input: &[u8],
        output_bytes: usize,
        workgroups: usize,
    ) -> Result<Submission, String> {
        // Checked first, since wgpu panics when it cannot fill a buffer on a lost device.
        self.guarded(|| self.device.poll(wgpu::PollType::Poll).map_err(|cause| cause.to_string()))?;
        self.guarded(|| {
            let input = self.buffer_of(input, BufferUsages::STORAGE);
            let output =
                self.zeroed_buffer(output_bytes, BufferUsages::STORAGE | BufferUsages::COPY_SRC);
            let read_back =
                self.zeroed_buffer(output_bytes, BufferUsages::MAP_READ | BufferUsages::COPY_DST);
            let entries: Vec<_> = (0..)
                .zip([&input, &output])
                .map(|(binding, buffer)| wgpu::BindGroupEntry {
                    binding,
                    resource: buffer.as_entire_binding(),
                })
                .collect();
            let bindings = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout: &pipeline.0.get_bind_group_layout(0),
                entries: &entries,
            });
            let mut encoder = self.device.create_command_encoder(&Default::default());
            let mut pass = encoder.begin_compute_pass(&Default::default());
            pass.set_pipeline(&pipeline.0);
            pass.set_bind_group(0, &bindings, &[]);
            pass.dispatch_workgroups(workgroups as u32, 1, 1);
            drop(pass);
            encoder.copy_buffer_to_buffer(&output, 0, &read_back, 0, output_bytes as u64);
            let index =
                self.queue.submit([encoder.finish()]).ok_or("the device refused the work")?;
            let (sender, mapped) = mpsc::channel();
            // The receiver is gone only if the submission was abandoned.
            read_back.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
            Ok(Submission { index, read_back, mapped })
        })
    }

    pub fn wait(&self, submission: &Submission) -> Result<(), String> {
        let wait = wgpu::PollType::Wait {
            submission_index: Some(submission.index.clone()),
            timeout: Some(PATIENCE),
        };
        self.guarded(|| self.device.poll(wait).map(drop).map_err(|cause| silent(&cause)))
    }

    /// Waits for the output, and hands it to `convert`.
    pub fn read<T>(
        &self,
        submission: Submission,
        convert: impl FnOnce(&[u8]) -> Result<T, String>,
    ) -> Result<T, String> {
        self.wait(&submission)?;
        self.guarded(|| {
            let mapped =
                submission.mapped.recv_timeout(PATIENCE).map_err(|cause| silent(&cause))?;
            mapped.map_err(|cause| silent(&cause))?;
            convert(&submission.read_back.get_mapped_range(..).map_err(|cause| silent(&cause))?)
        })
    }

    #[cfg(test)]
    pub fn destroy(&self) {
        self.device.destroy();
    }
}
