//! Pictures for people: smooth lines, translucent regions, axes and a legend.

mod area;
mod dash;
mod font;
#[allow(dead_code)]
mod formula;
mod frame;
mod pen;
mod raster;
mod relation;
mod scene;
mod ticks;

use std::io::{self, Write};
use std::path::Path;

use super::{Color, atomic, format_of, metadata, png};
use crate::error::{Error, Result};
use crate::grid::View;
use crate::input::Relation;
use crate::number::Exact;
use scene::{Scene, Shape};

/// In pixels, rightwards and downwards.
type Position = [f64; 2];

/// How a [`Figure`] looks. The default has lines 2 pixels wide on white, and nothing around them.
#[derive(Clone, Debug)]
#[must_use]
pub struct Style {
    line_width: f64,
    axes: bool,
    grid: bool,
    transparent: bool,
    title: String,
}

impl Default for Style {
    fn default() -> Self {
        Self { line_width: 2.0, axes: false, grid: false, transparent: false, title: String::new() }
    }
}

impl Style {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    /// In pixels, from 0.1 to 100.
    pub fn line_width(self, line_width: f64) -> Self {
        Self { line_width, ..self }
    }

    /// Axes and a frame with ticks. The view shrinks to make room, and keeps its proportions.
    pub fn axes(self, axes: bool) -> Self {
        Self { axes, ..self }
    }

    /// A line across the view at each tick.
    pub fn grid(self, grid: bool) -> Self {
        Self { grid, ..self }
    }

    /// No background.
    pub fn transparent(self, transparent: bool) -> Self {
        Self { transparent, ..self }
    }

    /// One line of text above the view.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }
}

/// A picture of one view, built up in layers, to be saved as `.png` or `.svg`. It has the view's size.
///
/// ```
/// use zeroset::{Color, Control, Figure, Renderer, Style, View};
///
/// let view = View::new(&Default::default(), 400, 400)?;
/// let mut figure = Figure::new(&view, Style::new().axes(true).title("A disc"))?;
/// figure.relation(&"x^2 + y^2 <= 1".parse()?, Color::nth(0), &Renderer::new(), &Control::new())?;
/// assert!(figure.to_svg().contains("A disc"));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Figure {
    view: View,
    style: Style,
    /// In the view's pixels. Each list is drawn over the one before.
    areas: Vec<Shape>,
    lines: Vec<Shape>,
    marks: Vec<Shape>,
    legend: Vec<(String, Color)>,
    equations: Vec<String>,
}

const FORMATS: [(&str, bool); 2] = [("png", true), ("svg", false)];

impl Figure {
    /// The most pixels a side.
    pub const MAX_SIDE: u32 = 8192;

    /// An empty figure.
    pub fn new(view: &View, style: Style) -> Result<Self> {
        if view.width().max(view.height()) > Self::MAX_SIDE {
            return Err(Error::invalid(format!(
                "a figure is at most {} pixels a side",
                Self::MAX_SIDE
            )));
        } else if !(0.1..=100.0).contains(&style.line_width) {
            return Err(Error::invalid(format!(
                "a line is 0.1 to 100 pixels wide; got {}",
                style.line_width
            )));
        }
        let (areas, lines, marks, legend, equations) = Default::default();
        Ok(Self { view: view.clone(), style, areas, lines, marks, legend, equations })
    }

    /// Finds out early what would make [`Self::save`] fail.
    pub fn check_save(path: impl AsRef<Path>) -> Result<()> {
        format_of(path.as_ref(), &FORMATS)?;
        atomic::check_writable(path.as_ref())
    }

    /// Records a relation in the PNG's metadata, as [`Self::relation`] does.
    pub fn describe(&mut self, relation: &Relation) {
        self.equations.push(relation.text().into());
    }

    /// Marks a point with a ring filled with `color`, if it is in the view.
    pub fn mark(&mut self, point: &[Exact; 2], color: Color) {
        let (centre, radius) = (self.position(point), 1.5 + 1.25 * self.style.line_width);
        let size = [self.view.width(), self.view.height()].map(f64::from);
        if (0..2).all(|k| (-0.5..=size[k] + 0.5).contains(&centre[k])) {
            self.marks.push(Shape::Disc { centre, radius, color: Color::BLACK });
            self.marks.push(Shape::Disc { centre, radius: radius - 1.0, color });
        }
    }

    /// Adds the thin outline of a polygon that lies in the view, under the lines.
    pub fn outline(&mut self, corners: &[[Exact; 2]], color: Color) {
        let closed = corners.iter().chain(corners.first()).map(|corner| self.position(corner));
        self.areas.push(Shape::Lines {
            paths: vec![closed.collect()],
            width: 0.75,
            color,
            dash: None,
        });
    }

    /// Adds a line to the legend.
    pub fn label(&mut self, text: impl Into<String>, color: Color) {
        self.legend.push((text.into(), color));
    }

    fn position(&self, point: &[Exact; 2]) -> Position {
        [0, 1].map(|axis| {
            self.view.lattice().position(axis, point[axis].value()).to_f64().clamp(-1e6, 1e6)
        })
    }

    fn scene(&self) -> Scene {
        frame::framed(
            &self.view,
            &self.style,
            [&self.areas, &self.lines, &self.marks].into_iter().flatten(),
            &self.legend,
        )
    }

    pub(crate) fn rgba(&self) -> ([u32; 2], Vec<u8>) {
        let scene = self.scene();
        (scene.size, raster::rgba(&scene))
    }

    /// The figure as an SVG document.
    pub fn to_svg(&self) -> String {
        self.scene().svg()
    }

    /// The figure as a PNG.
    pub fn write_png(&self, writer: impl Write) -> io::Result<()> {
        let scene = self.scene();
        png::write_encoded_rgba(
            scene.size,
            raster::encoded(&scene),
            &metadata(&self.equations.join("\n"), &self.view.window()),
            writer,
        )
    }

    /// Writes a `.png` or `.svg` file. It appears whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let is_png = format_of(path.as_ref(), &FORMATS)?;
        atomic::write(path.as_ref(), |file| {
            if is_png { self.write_png(file) } else { file.write_all(self.to_svg().as_bytes()) }
        })
    }
}
