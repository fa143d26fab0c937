//! The shapes that show a relation: its area, its lines and its points.

use super::scene::{self, Shape};
use super::{Figure, area};
use crate::control::Control;
use crate::curve::{Plotter, Summary};
use crate::error::{Error, Result};
use crate::grid::{Pixel, Polyline};
use crate::input::Relation;
use crate::output::Color;

const REGION_OPACITY: f64 = 0.28;

impl Figure {
    /// [`Self::relation`], on the current threads.
    pub(crate) fn add_relation(
        &mut self,
        relation: &Relation,
        color: Color,
        plotter: Plotter<'_>,
        control: &Control,
    ) -> Result<Summary> {
        let drawing = plotter.draw(relation, &self.view, control)?;
        let mut summary = drawing.summary();
        let lines = match plotter.trace(relation, &drawing, control) {
            Err(Error::Stopped(reason)) => {
                summary.report.stopped = Some(reason);
                Vec::new()
            }
            lines => lines?,
        };
        // A curve's own pixels are hidden by its line. Only where they make up an area are they filled.
        let inset = if relation.is_curve() && summary.report.stopped.is_none() { 2 } else { 0 };
        let fill = if relation.is_curve() { color } else { color.faded(REGION_OPACITY) };
        self.areas.push(Shape::Area {
            outlines: area::outlines(&drawing, Pixel::Black, inset),
            color: fill,
        });
        for line in &lines {
            self.polyline(line, color);
        }
        let undecided = area::outlines(&drawing, Pixel::Undecided, 0);
        self.marks.push(Shape::Lines {
            paths: undecided.clone(),
            width: 0.6,
            color: Color::RED,
            dash: None,
        });
        self.marks.push(Shape::Area { outlines: undecided, color: Color::RED });
        self.describe(relation);
        Ok(summary)
    }

    /// Adds a polyline of this view. One that is too small to see becomes a dot.
    pub fn polyline(&mut self, polyline: &Polyline, color: Color) {
        let (positions, width) = (polyline.positions(), self.style.line_width);
        let is_speck = positions
            .iter()
            .all(|p| (p[0] - positions[0][0]).hypot(p[1] - positions[0][1]) < width.max(1.5));
        self.lines.push(match is_speck {
            true => Shape::Disc { centre: positions[0], radius: (1.2 * width).max(1.5), color },
            false => {
                Shape::Lines { paths: vec![scene::simplified(positions)], width, color, dash: None }
            }
        });
    }
}
