//! The way from a sheet into a texture.

use std::ops::Range;

use super::batch::{CELLS_MISSING, WRONG_CELLS};
use super::device::{Buffer, Device, Pass, PixelRows, Program, Texture};
use super::{Gpu, Shader, Sheet};
use crate::control::Control;
use crate::grid::{Canvas, Counts, Drawing, Pixel, Region, View, Window};

/// A band has at most this many pixels, and so at most as many runs.
const BAND_PIXELS: u32 = 1 << 21;

/// The tallies come before the pixels.
const TALLY_BYTES: usize = 256;

#[cfg_attr(not(feature = "gpu"), expect(dead_code))]
impl Gpu {
    /// `None` after a fault.
    pub fn sheet(&self, size: [u32; 2]) -> Option<Sheet> {
        self.attempt(|device| Sheet::new(device, size))
    }

    /// Writes the union of the sheet and of what the `host` has drawn. `red` is that colour's bytes in the
    /// texture. `None` after a fault.
    pub fn fill_texture(
        &self,
        sheet: &Sheet,
        host: &Drawing,
        red: [u8; 4],
        texture: &Texture,
    ) -> Option<Counts> {
        let (program, mut counts) = (self.program(Shader::Texture)?, Counts::default());
        let band_rows = (BAND_PIXELS / pitch(host)).max(1);
        for top in (0..host.height()).step_by(band_rows as usize) {
            let rows = top..host.height().min(top + band_rows);
            let size = [host.width(), rows.len() as u32];
            let place = PixelRows { offset: TALLY_BYTES, pitch: pitch(host), top, size };
            // A texture that is half written would mislead, so this is not stopped.
            self.when_there_is_room(&Control::new(), |device| {
                let colours = coloured(device, program, (sheet, host), rows, red, &mut counts)?;
                device.copy_to_texture(&colours, place, texture)
            })?;
        }
        Some(counts)
    }
}

fn pitch(drawing: &Drawing) -> u32 {
    drawing.width().next_multiple_of(64)
}

/// The colours of these rows, whose pixels are added to `counts`.
fn coloured(
    device: &Device,
    program: &Program,
    (sheet, host): (&Sheet, &Drawing),
    rows: Range<u32>,
    red: [u8; 4],
    counts: &mut Counts,
) -> Result<Buffer, String> {
    let (width, height) = (host.width(), rows.len() as u32);
    let runs = Vec::from_iter(rows.clone().flat_map(|row| {
        host.runs(row).iter().map(move |run| {
            [row, run.columns().start, run.columns().end, u32::from(run.pixel() == Pixel::Black)]
        })
    }));
    let head = [width, rows.start, height, pitch(host), u32::from_le_bytes(red), runs.len() as u32];
    // A binding needs room for one run at least.
    let input =
        device.filled(bytemuck::cast_slice(&[&head, runs.as_flattened(), &[0; 4]].concat()))?;
    let undecided = Sheet::new(device, [width, height])?;
    let colours = device.zeroed(TALLY_BYTES + 4 * (pitch(host) * height) as usize)?;
    let passes = [
        Pass { stage: "stamp", invocations: runs.len() },
        Pass { stage: "colour", invocations: (width.div_ceil(32) * height) as usize },
    ];
    let buffers = [&input, undecided.buffer(), &colours, sheet.buffer()];
    let submission = device.submit(program, buffers, &passes, [0, 0, 16, 0])?;
    let tallies: [u32; 4] = device.read(submission, |bytes| Ok(*bytemuck::from_bytes(bytes)))?;
    let [stamped, white, black, undecided] = tallies.map(u64::from);
    let in_runs: u32 = runs.iter().map(|run| run[2] - run[1]).sum();
    if stamped != u64::from(in_runs) || white + black + undecided != u64::from(width * height) {
        return Err(CELLS_MISSING.into());
    }
    counts.white += white;
    counts.black += black;
    counts.undecided += undecided;
    Ok(colours)
}

/// The first `words` of a buffer.
pub(super) fn contents(
    device: &Device,
    program: &Program,
    buffer: &Buffer,
    words: usize,
) -> Result<Vec<u32>, String> {
    let [input, first, second] = [device.filled(&[0; 4])?, device.zeroed(4)?, device.zeroed(4)?];
    let submission =
        device.submit(program, [&input, &first, &second, buffer], &[], [0, 0, 0, 4 * words])?;
    device.read(submission, |bytes| Ok(bytemuck::cast_slice(bytes).to_vec()))
}

/// Colours runs that start and end inside words and on their edges.
pub(super) fn self_test(device: &Device, program: &Program) -> Result<(), String> {
    let (size, red) = ([100, 3], [255, 0, 0, 255]);
    let view =
        View::new(&Window::default(), size[0], size[1]).map_err(|cause| cause.to_string())?;
    let mut canvas = Canvas::new(&view);
    canvas.fill(Region { start: [5, 0], end: [100, 2] }, Pixel::Undecided);
    canvas.fill(Region { start: [32, 1], end: [71, 3] }, Pixel::Black);
    let (host, sheet) = (canvas.finish(), Sheet::new(device, size)?);
    let colours = coloured(device, program, (&sheet, &host), 1..3, red, &mut Counts::default())?;
    let words = contents(device, program, &colours, TALLY_BYTES / 4 + 2 * pitch(&host) as usize)?;
    let rows = words[TALLY_BYTES / 4..].chunks(pitch(&host) as usize);
    let is_right = (1..).zip(rows).all(|(row, pixels)| {
        (0..size[0]).zip(pixels).all(|(column, pixel)| match host.pixel(column, row) {
            Some(Pixel::Black) => pixel.to_le_bytes() == [0, 0, 0, 255],
            Some(Pixel::Undecided) => pixel.to_le_bytes() == red,
            _ => *pixel == u32::MAX,
        })
    });
    if is_right { Ok(()) } else { Err(WRONG_CELLS.into()) }
}
