//! Sending work to the device, and reading its result.

use std::sync::atomic::Ordering;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use wgpu::BufferUsages;

use super::buffer::{Kind, STAMP_BYTES};
use super::{Buffer, Device, Program, Texture, silent};
use crate::control::Control;
use crate::kernel::gpu::device::{Pass, PixelRows};

/// A dispatch takes milliseconds, so a device that is silent for this long has hung.
pub(super) const PATIENCE: Duration = Duration::from_secs(30);

pub struct Submission {
    pub(super) index: wgpu::SubmissionIndex,
    read_back: wgpu::Buffer,
    mapped: mpsc::Receiver<Result<(), wgpu::BufferAsyncError>>,
    /// What `read_back` must end with.
    stamps: Vec<u64>,
    /// A software OpenGL driver does the device's work while it is given it.
    pub time_working: Duration,
}

impl Device {
    /// Runs the passes in order. Then this many bytes from the start of each buffer come back, one part after the
    /// other.
    pub fn submit(
        &self,
        program: &Program,
        buffers: [&Buffer; 4],
        passes: &[Pass],
        bytes_to_read: [usize; 4],
    ) -> Result<Submission, String> {
        self.guarded(|| {
            let mut encoder = self.device.create_command_encoder(&Default::default());
            for buffer in buffers.iter().filter(|buffer| matches!(buffer.kind, Kind::Scratch)) {
                encoder.clear_buffer(&buffer.whole, 0, Some(buffer.bytes));
            }
            self.record(&mut encoder, program, buffers, passes)?;
            self.queue_up(encoder, &Vec::from_iter(buffers.into_iter().zip(bytes_to_read)))
        })
    }

    /// Submits, and asks for this many bytes of each of the `parts`.
    ///
    /// A driver may drop a submission or an upload, and report it as done. The memory would then hold an earlier
    /// result or input, which may look right. So the inputs' stamps are read back too, and one of this submission.
    fn queue_up(
        &self,
        mut encoder: wgpu::CommandEncoder,
        parts: &[(&Buffer, usize)],
    ) -> Result<Submission, String> {
        let own = self.stamped(&[])?;
        let mut copies =
            Vec::from_iter(parts.iter().map(|&(buffer, bytes)| (buffer, 0, bytes as u64)));
        let mut stamps = Vec::new();
        for buffer in parts.iter().map(|part| part.0).chain([&own]) {
            if let Kind::Input(stamp) = buffer.kind {
                copies.push((buffer, buffer.bytes, STAMP_BYTES));
                stamps.push(stamp);
            }
        }
        let usage = BufferUsages::MAP_READ | BufferUsages::COPY_DST;
        let (read_back, mut offset) =
            (self.new_buffer(copies.iter().map(|copy| copy.2).sum(), usage), 0);
        for (buffer, start, bytes) in copies.into_iter().filter(|copy| copy.2 > 0) {
            encoder.copy_buffer_to_buffer(&buffer.whole, start, &read_back, offset, bytes);
            offset += bytes;
        }

        let (commands, start) = (encoder.finish(), Instant::now());
        let index = self.queue.submit([commands]).ok_or("the device refused the work")?;
        let works_at_once = self.is_software && self.one_at_a_time.is_some();
        let time_working = if works_at_once { start.elapsed() } else { Duration::ZERO };
        let unfinished = self.unfinished.clone();
        unfinished.fetch_add(1, Ordering::Relaxed);
        self.queue.on_submitted_work_done(move || _ = unfinished.fetch_sub(1, Ordering::Relaxed));
        let (sender, mapped) = mpsc::channel();
        // The receiver is gone only if the submission was abandoned.
        read_back.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        Ok(Submission { index, read_back, mapped, stamps, time_working })
    }

    /// Waits until that is done.
    pub fn copy_to_texture(
        &self,
        buffer: &Buffer,
        PixelRows { offset, pitch, top, size: [width, height] }: PixelRows,
        texture: &Texture,
    ) -> Result<(), String> {
        let layout = wgpu::TexelCopyBufferLayout {
            offset: offset as u64,
            bytes_per_row: Some(4 * pitch),
            rows_per_image: None,
        };
        let origin = wgpu::Origin3d { x: 0, y: top, z: 0 };
        let submission = self.guarded(|| {
            let mut encoder = self.device.create_command_encoder(&Default::default());
            encoder.copy_buffer_to_texture(
                wgpu::TexelCopyBufferInfo { buffer: &buffer.whole, layout },
                wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() },
                wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            );
            self.queue_up(encoder, &[])
        })?;
        self.read(submission, |_| Ok(()))
    }

    /// Waits for the output, and hands it to `convert`.
    pub fn read<T>(
        &self,
        submission: Submission,
        convert: impl FnOnce(&[u8]) -> Result<T, String>,
    ) -> Result<T, String> {
        self.wait(&submission, &Control::new())?;
        self.guarded(|| {
            let mapped =
                submission.mapped.recv_timeout(PATIENCE).map_err(|cause| silent(&cause))?;
            mapped.map_err(|cause| silent(&cause))?;
            let bytes =
                submission.read_back.get_mapped_range(..).map_err(|cause| silent(&cause))?;
            let output = bytes.strip_suffix(bytemuck::cast_slice::<_, u8>(&submission.stamps));
            convert(output.ok_or("the driver dropped a submission")?)
        })
    }

    /// The result of `earlier` in the place of that of `dropped`, as when its memory is used again.
    #[cfg(test)]
    pub fn left_over(earlier: Submission, dropped: Submission) -> Submission {
        Submission { stamps: dropped.stamps, ..earlier }
    }
}
