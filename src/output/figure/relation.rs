//! The shapes that show a relation: its area, its lines and its points.

use super::dash::Dash;
use super::scene::{self, Shape};
use super::{Figure, area};
use crate::control::Control;
use crate::curve::{Plotter, Summary, Traced};
use crate::error::{Error, Result};
use crate::grid::{Pixel, Polyline};
use crate::input::Relation;
use crate::output::Color;

pub const REGION_OPACITY: f64 = 0.28;

impl Figure {
    /// [`Self::relation`], on the current threads.
    pub(crate) fn add_relation(
        &mut self,
        relation: &Relation,
        color: Color,
        plotter: Plotter<'_>,
        control: &Control,
    ) -> Result<Summary> {
        let relation = &self.axes.on_grid(relation)?;
        let drawing = plotter.draw(relation, &self.view, control)?;
        let mut summary = drawing.summary();
        let black = |inset: u32| {
            area::outlines(&drawing, |row| {
                drawing.inner_runs(row, inset, |run| run.pixel() == Pixel::Black)
            })
        };
        let faded = color.faded(REGION_OPACITY);
        let (fills, lines) = match plotter.trace(relation, &drawing, control) {
            // A curve's own pixels are hidden by its line. Only where they make up an area are they filled.
            Ok(Traced::Curve(lines)) => (vec![(black(2), color)], lines),
            Ok(Traced::Region(lines)) => (vec![(black(0), faded)], lines),
            Err(Error::Stopped(reason)) => {
                summary.report.stopped = Some(reason);
                let fills = match relation.is_curve() {
                    true => vec![(black(0), color)],
                    // With no lines, the parts that have no area would hardly show.
                    false => vec![
                        (black(0), faded),
                        (area::outlines(&drawing, |row| drawing.thin_runs(row)), color),
                    ],
                };
                (fills, Vec::new())
            }
            Err(error) => return Err(error),
        };
        self.areas
            .extend(fills.into_iter().map(|(outlines, color)| Shape::Area { outlines, color }));
        for line in &lines {
            self.polyline(line, color);
        }
        let undecided = area::outlines(&drawing, |row| {
            drawing.inner_runs(row, 0, |run| run.pixel() == Pixel::Undecided)
        });
        self.marks.push(Shape::Lines {
            paths: undecided.clone(),
            width: 0.6 * self.zoom,
            color: Color::RED,
            dash: None,
        });
        self.marks.push(Shape::Area { outlines: undecided, color: Color::RED });
        self.describe(relation);
        Ok(summary)
    }

    /// Adds a polyline of this view. One that is too small to see becomes a dot. One that is
    /// [excluded](Polyline::is_excluded) is dashed, or is an open ring if it is a single point.
    pub fn polyline(&mut self, polyline: &Polyline, color: Color) {
        let (positions, width) = (&self.axes.path_of(polyline), self.style.line_width);
        let centre = positions[0];
        let is_speck =
            positions.iter().all(|p| (p[0] - centre[0]).hypot(p[1] - centre[1]) < width.max(1.5));
        match (polyline.is_excluded(), positions.len()) {
            (false, _) if is_speck => {
                self.lines.push(Shape::Disc { centre, radius: (1.2 * width).max(1.5), color })
            }
            (true, 1) => {
                let hole = self.zoom + 0.75 * width;
                self.lines.push(Shape::Disc {
                    centre,
                    radius: hole + (0.75 * width).max(1.0),
                    color,
                });
                self.lines.push(Shape::Disc { centre, radius: hole, color: Color::WHITE });
            }
            (is_excluded, _) => {
                let path = scene::simplified(positions);
                let dash = is_excluded.then(|| Dash::along(&path, width));
                self.lines.push(Shape::Lines { paths: vec![path], width, color, dash });
            }
        }
    }
}
