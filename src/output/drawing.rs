//! Certified drawings as files: whole, or streamed in bands as they are drawn.

use std::io::{self, Read, Write};
use std::ops::Range;
use std::path::Path;

use serde_json::{Value, json};

use super::container::{Container, Source, whole_numbers};
use super::records::Records;
use super::{atomic, format_of, metadata, png};
use crate::control::Control;
use crate::curve::{Plotter, Summary, streamed_rows};
use crate::error::{Error, Result, Stopped};
use crate::grid::{Canvas, Drawing, Pixel, Region, Run, Stroke, View};
use crate::input::Relation;

const RUNS: Container = Container { format: "zeroset-runs", version: 1 };

/// In a record's length.
const UNDECIDED_BIT: u32 = 1 << 31;

fn is_png(path: &Path, view: &View) -> Result<bool> {
    let is_png = format_of(path, &[("png", true), ("runs", false)])?;
    if is_png { check_png_size(view).map(|()| true) } else { Ok(false) }
}

fn check_png_size(view: &View) -> Result<()> {
    let (width, height, limit) = (view.width(), view.height(), png::MAX_SIDE);
    if width.max(height) <= limit {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "a PNG is at most {limit} pixels a side; got {width}x{height}. Write .runs or .dzi"
    )))
}

enum Sink<W: Write> {
    Png(Box<png::Stream<W>>),
    Runs(Records<W, 12>),
}

impl<W: Write> Sink<W> {
    fn new(is_png: bool, view: &View, equation: &str, file: W) -> io::Result<Self> {
        let size = [view.width(), view.height()];
        if is_png {
            return Ok(Self::Png(Box::new(png::Stream::new(
                size,
                &metadata(equation, &view.window()),
                file,
            )?)));
        }
        let header =
            json!({ "size": size, "window": view.window().to_string(), "equation": equation });
        Ok(Self::Runs(RUNS.create(header, file)))
    }

    fn append(&mut self, top: u32, band: &Drawing) -> io::Result<()> {
        match self {
            Self::Png(stream) => {
                stream.append(band, Region::of_size([band.width(), band.height()]))
            }
            Self::Runs(records) => {
                // The row of each run that is the first of its row, and zero for the others.
                let mut rows = Vec::new();
                band.bands().try_for_each(|(first_row, starts, runs)| {
                    rows.clear();
                    rows.resize(runs.len() + 1, 0);
                    (top + first_row..).zip(starts).for_each(|(row, &start)| rows[start] = row);
                    records.append(runs.len(), |room| write_records(room, runs, &rows))
                })
            }
        }
    }

    fn finish(self) -> io::Result<()> {
        match self {
            Self::Png(stream) => stream.finish(),
            Self::Runs(records) => records.finish(),
        }
    }
}

/// Most rows have only a few runs, so one long loop is much faster than a loop for each.
fn write_records(room: &mut [[u8; 12]], runs: &[Run], new_rows: &[u32]) {
    let mut row = 0;
    for ((slot, run), &new_row) in room.iter_mut().zip(runs).zip(new_rows) {
        row = new_row.max(row);
        *slot = record(row, run);
    }
}

#[inline]
fn record(row: u32, run: &Run) -> [u8; 12] {
    let flag = if run.pixel() == Pixel::Black { 0 } else { UNDECIDED_BIT };
    let Range { start, end } = run.columns();
    bytemuck::cast([row, start, (end - start) | flag].map(u32::to_le))
}

impl Drawing {
    /// Finds out before drawing what would make saving fail: the format, the size, or a folder that
    /// cannot be written.
    pub fn check_save(path: impl AsRef<Path>, view: &View) -> Result<()> {
        is_png(path.as_ref(), view)?;
        atomic::check_writable(path.as_ref())
    }

    /// Writes a `.png` or `.runs` file. It appears whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let is_png = is_png(path.as_ref(), self.view())?;
        atomic::write(path.as_ref(), |file| self.write(is_png, file))
    }

    /// Streams a PNG with the colours black, white, and red for undecided.
    pub fn write_png(&self, writer: impl Write) -> io::Result<()> {
        check_png_size(self.view())
            .map_err(|cause| io::Error::new(io::ErrorKind::InvalidInput, cause))?;
        self.write(true, writer)
    }

    /// Streams what a `.runs` file holds: the view, the pixels and the relation's text, but not the report.
    pub fn write_runs(&self, writer: impl Write) -> io::Result<()> {
        self.write(false, writer)
    }

    fn write(&self, is_png: bool, writer: impl Write) -> io::Result<()> {
        let mut sink = Sink::new(is_png, self.view(), &self.equation, writer)?;
        sink.append(0, self)?;
        sink.finish()
    }

    /// Reads a `.runs` file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        RUNS.open(path.as_ref(), read_runs)
    }

    /// Reads what [`Self::write_runs`] wrote, which must be all that is left of `reader`.
    pub fn read(mut reader: impl Read) -> Result<Self> {
        RUNS.read(&mut reader, read_runs)
    }
}

fn read_runs(header: &Value, source: &mut Source<'_>) -> Option<Drawing> {
    let [width, height] = whole_numbers(&header["size"])?;
    let view = View::new(&header["window"].as_str()?.parse().ok()?, width, height).ok()?;
    let mut canvas = Canvas::new(&view);
    loop {
        let [row, start, flagged] = source.record::<3, 4>()?;
        if flagged == 0 {
            return Some(canvas.finish().of(header["equation"].as_str()?.into()));
        }
        let end = start
            .checked_add(flagged & !UNDECIDED_BIT)
            .filter(|&end| start < end && end <= width && row < height)?;
        let pixel = if flagged & UNDECIDED_BIT == 0 { Pixel::Black } else { Pixel::Undecided };
        canvas.paint([Stroke::new(row, start..end, pixel)]);
    }
}

pub fn draw_to_file(
    plotter: Plotter<'_>,
    relation: &Relation,
    view: &View,
    path: &Path,
    control: &Control,
) -> Result<Summary> {
    let is_png = is_png(path, view)?;
    relation.check_planar()?;
    let mut draft = atomic::Draft::new(path).map_err(atomic::blame(path))?;
    let mut sink =
        Sink::new(is_png, view, relation.text(), &mut draft.writer).map_err(atomic::blame(path))?;
    let append = |top, band: Drawing| {
        if band.report().stopped() == Some(Stopped::Cancelled) {
            return Err(Stopped::Cancelled.into());
        }
        let _writing = atomic::writing_to(path);
        sink.append(top, &band).map_err(atomic::blame(path))
    };
    let summary = plotter.draw_bands(relation, view, streamed_rows(view), control, append)?;
    let _writing = atomic::writing_to(path);
    sink.finish().and_then(|()| draft.finish()).map_err(atomic::blame(path))?;
    Ok(summary)
}
