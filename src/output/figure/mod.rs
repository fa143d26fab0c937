//! Pictures for people: smooth lines, translucent regions, axes and a legend.

mod area;
mod axes;
mod dash;
mod font;
mod formula;
mod frame;
mod legend;
mod levels;
mod painter;
mod pdf;
mod pen;
mod raster;
mod relation;
mod scene;
mod style;
mod ticks;

use std::io::{self, Write};
use std::path::Path;

use super::{Color, atomic, format_of, metadata, png};
use crate::error::{Error, Result};
use crate::grid::View;
use crate::input::Relation;
use crate::number::Exact;
use axes::Axes;
use legend::{Entry, Label};
use levels::ColorBar;
use scene::Shape;
pub use style::{Legend, Style};

/// In pixels, rightwards and downwards.
type Position = [f64; 2];

/// A picture of one view, built up in layers, to be saved as `.png`, `.svg` or `.pdf`. It has the view's size.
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
    /// The grid of `axes`, on which relations are drawn.
    view: View,
    axes: Axes,
    style: Style,
    /// How many times larger than usual its lines, marks and text are.
    zoom: f64,
    /// In the view's pixels. Each list is drawn over the one before.
    areas: Vec<Shape>,
    lines: Vec<Shape>,
    marks: Vec<Shape>,
    legend: Vec<Entry>,
    color_bar: ColorBar,
    /// What the first relation calls the axes.
    names: Option<[String; 2]>,
    equations: Vec<String>,
}

#[derive(Clone, Copy)]
enum Format {
    Png,
    Svg,
    Pdf,
}

const FORMATS: [(&str, Format); 3] =
    [("png", Format::Png), ("svg", Format::Svg), ("pdf", Format::Pdf)];

/// A figure is enlarged from one with this longer side, unless that would have less than this shorter one.
const USUAL_SIDES: [f64; 2] = [1024.0, 200.0];

impl Figure {
    /// The most pixels a side.
    pub const MAX_SIDE: u32 = 8192;

    /// An empty figure.
    pub fn new(view: &View, mut style: Style) -> Result<Self> {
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
        let [width, height] = [view.width(), view.height()].map(f64::from);
        let zoom = (width.max(height) / USUAL_SIDES[0]).min(width.min(height) / USUAL_SIDES[1]);
        let zoom = zoom.max(1.0);
        if !style.is_line_width_given {
            style.line_width *= zoom;
        }
        let axes = Axes::new(view, style.is_log)?;
        let (areas, lines, marks, legend, color_bar, names, equations) = Default::default();
        let view = axes.grid.clone();
        Ok(Self {
            view,
            axes,
            style,
            zoom,
            areas,
            lines,
            marks,
            legend,
            color_bar,
            names,
            equations,
        })
    }

    /// Finds out early what would make [`Self::save`] fail.
    pub fn check_save(path: impl AsRef<Path>) -> Result<()> {
        format_of(path.as_ref(), &FORMATS)?;
        atomic::check_writable(path.as_ref())
    }

    /// Records a relation in the PNG's metadata, as [`Self::relation`] does. The first one names the axes.
    pub fn describe(&mut self, relation: &Relation) {
        self.equations.push(relation.text().into());
        self.names.get_or_insert_with(|| [0, 1].map(|axis| relation.axis_names()[axis].into()));
    }

    /// Marks a point with a ring filled with `color`, if it is in the view.
    pub fn mark(&mut self, point: &[Exact; 2], color: Color) {
        let (centre, size) = (self.position(point), self.size());
        let radius = 1.5 * self.zoom + 1.25 * self.style.line_width;
        if (0..2).all(|k| (-0.5..=size[k] + 0.5).contains(&centre[k])) {
            self.marks.push(Shape::Disc { centre, radius, color: Color::BLACK });
            self.marks.push(Shape::Disc { centre, radius: radius - self.zoom, color });
        }
    }

    /// Adds the thin outline of a polygon that lies in the view, under the lines.
    pub fn outline(&mut self, corners: &[[Exact; 2]], color: Color) {
        let closed = corners.iter().chain(corners.first()).map(|corner| self.position(corner));
        let paths = vec![self.axes.joined(&Vec::from_iter(closed))];
        self.areas.push(Shape::Lines { paths, width: 0.75 * self.zoom, color, dash: None });
    }

    /// Adds a line of plain text to the legend.
    pub fn label(&mut self, text: impl Into<String>, color: Color) {
        self.legend.push(Entry { label: Label::Text(text.into()), color });
    }

    /// Adds a relation's formula to the legend, typeset. One that is too long is cut short.
    pub fn label_with_formula(&mut self, relation: &Relation, color: Color) {
        self.legend.push(Entry { label: Label::Formula(relation.clone()), color });
    }

    fn size(&self) -> [f64; 2] {
        [self.view.width(), self.view.height()].map(f64::from)
    }

    fn position(&self, point: &[Exact; 2]) -> Position {
        self.axes.position(point.each_ref().map(Exact::value))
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
            &metadata(&self.equations.join("\n"), &self.axes.view.window()),
            writer,
        )
    }

    /// The figure as a PDF of one page, with 96 pixels to the inch.
    pub fn write_pdf(&self, mut writer: impl Write) -> io::Result<()> {
        writer.write_all(&pdf::document(&self.scene(), self.style.title.trim())?)
    }

    /// Writes a `.png`, `.svg` or `.pdf` file. It appears whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let format = format_of(path.as_ref(), &FORMATS)?;
        atomic::write(path.as_ref(), |file| match format {
            Format::Png => self.write_png(file),
            Format::Svg => file.write_all(self.to_svg().as_bytes()),
            Format::Pdf => self.write_pdf(file),
        })
    }
}
