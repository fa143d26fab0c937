//! Drawing, and reading the pixels.

use std::mem::MaybeUninit;
use std::sync::OnceLock;

use zeroset::{Drawing, Pixel, Relation, Run, View};

use crate::boundary::{call, create, free};
use crate::pointers::{ZerosetText, lend, required, zeroed};
use crate::relation::ZerosetRelation;
use crate::renderer::{ZerosetControl, ZerosetRenderer, control_of};
use crate::status::{Failure, ZerosetStatus};
use crate::window::ZerosetWindow;

/// What is known of a pixel, which is a closed rectangle.
#[repr(C)]
pub enum ZerosetPixel {
    /// Proved to contain no solution.
    White = 0,
    /// Proved to contain a solution.
    Black = 1,
    /// Not proved either way.
    Undecided = 2,
}

/// The pixels of a relation in a window. Its memory follows the length of the curve, and not the number of pixels.
pub struct ZerosetDrawing {
    pub(crate) drawing: Drawing,
    /// Kept so that a drawing cannot be traced with another relation than its own.
    pub(crate) relation: Relation,
    /// Made when they are first asked for.
    runs: OnceLock<Vec<ZerosetRun>>,
}

/// A drawing's size, and how many of its pixels have each value.
#[repr(C)]
pub struct ZerosetCounts {
    width: u32,
    height: u32,
    black: u64,
    white: u64,
    undecided: u64,
    /// ZEROSET_STATUS_TIMED_OUT or ZEROSET_STATUS_CANCELLED if the work was stopped, and else ZEROSET_STATUS_OK.
    stopped: ZerosetStatus,
}

/// Neighbouring pixels of one row that are all black or all undecided.
#[repr(C)]
pub struct ZerosetRun {
    /// Counted from the top.
    row: u32,
    /// The first column.
    start: u32,
    /// The column after the last.
    end: u32,
    pixel: ZerosetPixel,
}

impl ZerosetRun {
    fn new((row, run): (u32, Run)) -> Self {
        let pixel = match run.pixel() {
            Pixel::White => ZerosetPixel::White,
            Pixel::Black => ZerosetPixel::Black,
            Pixel::Undecided => ZerosetPixel::Undecided,
        };
        Self { row, start: run.columns().start, end: run.columns().end, pixel }
    }
}

/// Draws a relation in x and y, on `width` by `height` pixels.
///
/// Being stopped is no failure here. The drawing is still sound, and the pixels that were not reached are undecided.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_draw(
    renderer: Option<&ZerosetRenderer>,
    relation: Option<&ZerosetRelation>,
    window: Option<&ZerosetWindow>,
    width: u32,
    height: u32,
    control: Option<&ZerosetControl>,
    drawing: Option<&mut MaybeUninit<*mut ZerosetDrawing>>,
) -> ZerosetStatus {
    create(drawing, "drawing", || {
        let renderer = &required(renderer, "renderer")?.0;
        let relation = required(relation, "relation")?.0.clone();
        let view = View::new(&required(window, "window")?.0, width, height)?;
        let drawing = renderer.draw_with(&relation, &view, &control_of(control))?;
        Ok(ZerosetDrawing { drawing, relation, runs: OnceLock::new() })
    })
}

/// Gives a drawing's size and counts.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_drawing_counts(
    drawing: Option<&ZerosetDrawing>,
    counts: Option<&mut MaybeUninit<ZerosetCounts>>,
) -> ZerosetStatus {
    call(|| {
        let drawing = &required(drawing, "drawing")?.drawing;
        let pixels = drawing.counts();
        required(counts, "counts")?.write(ZerosetCounts {
            width: drawing.width(),
            height: drawing.height(),
            black: pixels.black,
            white: pixels.white,
            undecided: pixels.undecided,
            stopped: drawing.report().stopped().map_or(ZerosetStatus::Ok, ZerosetStatus::from),
        });
        Ok(())
    })
}

/// Gives all the pixels that are not white, as `count` runs: row by row from the top, and from left to right.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_drawing_runs(
    drawing: Option<&ZerosetDrawing>,
    runs: Option<&mut MaybeUninit<*const ZerosetRun>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> ZerosetStatus {
    call(|| {
        let handle = required(drawing, "drawing")?;
        let convert = || handle.drawing.all_runs().map(ZerosetRun::new).collect();
        lend(handle.runs.get_or_init(convert), runs, count, "runs")
    })
}

/// Fills `buffer` with a byte for each pixel, which is its ZerosetPixel, at `row * width + column`. Rows count from
/// the top. `length` must be width times height.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zeroset_drawing_copy(
    drawing: Option<&ZerosetDrawing>,
    buffer: *mut u8,
    length: usize,
) -> ZerosetStatus {
    call(|| {
        let drawing = &required(drawing, "drawing")?.drawing;
        // A wrong length is refused before any byte is touched.
        let needed = u64::from(drawing.width()) * u64::from(drawing.height());
        if length as u64 != needed {
            return Err(Failure::invalid(format!("`length` must be {needed}; got {length}")));
        }
        // SAFETY: by the header, the buffer has this many bytes.
        Ok(drawing.copy_to(unsafe { zeroed(buffer, length, "buffer") }?)?)
    })
}

/// Writes a .png or .runs file, whole or not at all. The end of `path` chooses the format.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_drawing_save(
    renderer: Option<&ZerosetRenderer>,
    drawing: Option<&ZerosetDrawing>,
    path: ZerosetText,
) -> ZerosetStatus {
    call(|| {
        let renderer = &required(renderer, "renderer")?.0;
        let (drawing, path) = (&required(drawing, "drawing")?.drawing, path.read("path")?);
        Ok(renderer.install(|| drawing.save(path))?)
    })
}

/// Frees a drawing.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_drawing_free(drawing: Option<Box<ZerosetDrawing>>) {
    free(drawing);
}
