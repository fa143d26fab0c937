//! Drawing and tracing a relation, on the current threads.

use std::time::Instant;

use super::continuation::{self, Beside};
use super::job::Job;
use super::summary::Summary;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::grid::{Drawing, Polyline, Stage, View};
use crate::input::Relation;
use crate::kernel::Processor;

/// Tall enough that starting each band's tree anew costs nothing.
pub const STREAMED_ROWS: u32 = 1 << 16;

/// A view that needs several bands gets a good many, so that each can use the memory of an earlier one.
pub fn streamed_rows(view: &View) -> u32 {
    match view.height() {
        ..=STREAMED_ROWS => STREAMED_ROWS,
        height => (height / 16).next_power_of_two().min(STREAMED_ROWS),
    }
}

/// The polylines of a relation, by what it turned out to be. `x = t and y < t^2` has an equation, and is a region.
pub enum Traced {
    Curve(Vec<Polyline>),
    Region(Vec<Polyline>),
}

impl Traced {
    pub fn into_lines(self) -> Vec<Polyline> {
        let (Self::Curve(lines) | Self::Region(lines)) = self;
        lines
    }
}

/// What a [`Renderer`](crate::Renderer) lends to the work on curves. Its methods of the same names say more.
#[derive(Clone, Copy)]
pub struct Plotter<'a> {
    pub processor: Processor<'a>,
    pub effort: usize,
}

impl Plotter<'_> {
    pub fn draw(&self, relation: &Relation, view: &View, control: &Control) -> Result<Drawing> {
        let mut bands = Vec::new();
        let keep = |_, band| {
            bands.push(band);
            Ok::<_, Error>(())
        };
        let summary = self.draw_bands(relation, view, streamed_rows(view), control, keep)?;
        Ok(Drawing::stacked(view, bands, summary.report))
    }

    pub fn trace(
        &self,
        relation: &Relation,
        drawing: &Drawing,
        control: &Control,
    ) -> Result<Traced> {
        let job = self.job(relation, drawing.view(), control)?;
        Ok(if relation.has_parameters() {
            job.trace_with_parameters(drawing)?
        } else if relation.is_curve() {
            Traced::Curve(continuation::trace_curve(&job, relation.condition(), drawing)?)
        } else {
            Traced::Region(continuation::trace_region(&job, drawing, Beside::default())?)
        })
    }

    fn job<'a>(
        &'a self,
        relation: &'a Relation,
        view: &'a View,
        control: &'a Control,
    ) -> Result<Job<'a>> {
        relation.check_planar()?;
        Ok(Job { relation, view, effort: self.effort, processor: self.processor, control })
    }

    /// Memory does not grow with the view's height.
    pub fn draw_bands<E: From<Error> + Send>(
        &self,
        relation: &Relation,
        view: &View,
        rows: u32,
        control: &Control,
        mut take: impl FnMut(u32, Drawing) -> Result<(), E> + Send,
    ) -> Result<Summary, E> {
        let rows = rows.clamp(1, view.height());
        let count = view.height().div_ceil(rows);
        let draw = |index: u32| {
            let band =
                view.crop(0, index * rows, view.width(), rows.min(view.height() - index * rows))?;
            let control = control.for_part(index as usize, count as usize);
            let job = self.job(relation, &band, &control)?;
            let drawing = match relation.has_parameters() {
                true => job.draw_with_parameters(),
                false => job.draw(relation.condition()),
            };
            Ok::<_, Error>(drawing.of(relation.shared_text()))
        };
        let (mut summary, mut ready) = (Summary::default(), draw(0)?);
        for index in 0..count {
            summary.add(&ready.summary());
            let taking = || {
                let mut clock = Instant::now();
                take(index * rows, ready).map(|()| summary.report.lap(Stage::Output, &mut clock))
            };
            let (taken, next) =
                rayon::join(taking, || (index + 1 < count).then(|| draw(index + 1)));
            taken?;
            let Some(next) = next else { break };
            ready = next?;
        }
        Ok(summary)
    }
}
