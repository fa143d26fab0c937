//! Pixels that stay on the device.

use super::device::{Buffer, Device};

/// A bit for each pixel of a drawing, set where the device has proved it black.
pub struct Sheet(Buffer);

impl Sheet {
    pub(super) fn new(device: &Device, [width, height]: [u32; 2]) -> Result<Self, String> {
        device.zeroed(4 * width.div_ceil(32) as usize * height as usize).map(Self)
    }

    pub(super) fn buffer(&self) -> &Buffer {
        &self.0
    }
}
