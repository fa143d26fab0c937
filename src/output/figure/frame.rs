//! Laying out what surrounds the view: title, ticks, grid, labels, colour scale and legend.

use super::formula::Formula;
use super::legend::Table;
use super::painter::{Block, FAINT, HALF_DIGIT, INK, Painter, TICK};
use super::scene::{Scene, rectangle};
use super::ticks::{Ticks, log_ticks, ticks};
use super::{Figure, Legend, Position, font};
use crate::output::Color;

const AXIS: Color = Color::hex(0x8a8a8a);
const MINOR_GRID: Color = Color::hex(0xf2f2f2);

/// In ems: the room that a line of text takes, and that of the numbers below the view.
const LINE: f64 = 1.5;
const NUMBERS_BELOW: f64 = 2.2;

/// In ems: a label of the y axis that is wider than this is turned.
const WIDEST_UPRIGHT: f64 = 1.6;

/// What is written along the axes.
struct Lettering {
    ticks: [Ticks; 2],
    /// The widest number on each axis, in pixels.
    widths: [f64; 2],
    labels: [Block; 2],
    /// What the numbers are counted from.
    notes: Vec<String>,
}

/// The view's place in the picture.
struct Frame {
    /// The top left and the bottom right one.
    corners: [Position; 2],
    scale: f64,
}

impl Figure {
    pub(super) fn scene(&self) -> Scene {
        let (size, style) = (self.size(), &self.style);
        let mut painter = Painter::new(size, self.zoom);
        let em = painter.em;
        let lettering = self.lettering(em);
        let table = Table::new(&self.legend, style.legend, size, em);
        let bar_width = self.color_bar.width(&style.level_label, em);
        let outside = table.as_ref().filter(|_| style.legend == Legend::Outside);
        let beside = bar_width + outside.map_or(0.0, |table| table.size[0] + 1.2 * em);
        let frame = Frame::new(size, self.margins(&lettering, beside, em));
        let [[left, top], [right, bottom]] = frame.corners;

        if !style.transparent {
            painter.fill(rectangle([0.0; 2], size), Color::WHITE);
        }
        (0..2).for_each(|axis| self.paint_grid(axis, &lettering.ticks[axis], &frame, &mut painter));
        let layers = [&self.areas, &self.lines, &self.marks].into_iter().flatten();
        let content_start = painter.shapes.len();
        painter.shapes.extend(layers.map(|shape| shape.moved(|at| frame.place(at))));
        let content = content_start..painter.shapes.len();
        if style.axes {
            painter.rule(rectangle([left, top], [right, bottom]), INK);
            (0..2).for_each(|k| self.paint_ticks(k, &lettering.ticks[k], &frame, &mut painter));
        }
        self.paint_captions(&lettering, &frame, &mut painter);
        self.color_bar.paint(&style.level_label, right, [top, bottom], &mut painter);
        if let Some(table) = table {
            let corner = match style.legend {
                Legend::Outside => [right + bar_width + 0.8 * em, top],
                place => table.corner(place, frame.corners, &painter.shapes[content], em),
            };
            table.paint(corner, style.line_width, &self.areas, &mut painter);
        }
        Scene { size: [self.view.width(), self.view.height()], shapes: painter.shapes }
    }

    fn lettering(&self, em: f64) -> Lettering {
        let (window, style) = (self.axes.view.window(), &self.style);
        let ticks = [0, 1].map(|k| {
            let most = (self.size()[k] / em / [7.0, 5.0][k]).min(12.0) as u32;
            let choose = if self.axes.is_log[k] { log_ticks } else { ticks };
            choose(&window.low()[k], &window.high()[k], most)
        });
        let widths = ticks.each_ref().map(|ticks| {
            let shown = ticks.marks.iter().filter(|_| style.axes);
            shown.map(|(_, number)| font::width(number, em)).fold(0.0, f64::max)
        });
        let names = self.names.clone().unwrap_or_else(|| ["x", "y"].map(String::from));
        let notes = names.iter().zip(&ticks).filter(|_| style.axes).filter_map(|(name, ticks)| {
            Some(format!("{name} is counted from {}", ticks.base.as_ref()?))
        });
        let notes = notes.collect();
        let labels = [0, 1].map(|k| {
            let as_text = |text| Block::of_text(text, em, 0.75 * self.size()[k], 0.5);
            match &style.axis_labels[k] {
                Some(label) => as_text(label),
                None if style.axes => Formula::of_name(&names[k], em).into(),
                None => as_text(""),
            }
        });
        Lettering { ticks, widths, labels, notes }
    }

    /// The least room at the left and top, and at the right and bottom. `beside` is the width of all that stands to
    /// the right of the view.
    fn margins(&self, lettering: &Lettering, beside: f64, em: f64) -> [[f64; 2]; 2] {
        let Lettering { widths, labels: [x_label, y_label], notes, .. } = lettering;
        let [[mut left, mut top], [mut right, mut bottom]] = match self.style.axes {
            true => [[widths[1] + 1.2 * em, em], [widths[0] / 2.0 + 0.6 * em, NUMBERS_BELOW * em]],
            // The colour scale's numbers may stick out past its ends.
            false if beside > 0.0 => [[0.0, 0.6 * em]; 2],
            false => [[0.0; 2]; 2],
        };
        if !self.style.title.is_empty() {
            top += 2.0 * em;
        }
        if !y_label.is_empty() {
            left += 0.8 * em + if y_label.width > WIDEST_UPRIGHT * em { em } else { y_label.width };
        }
        bottom += LINE * em * (notes.len() + usize::from(!x_label.is_empty())) as f64;
        right = right.max(beside);
        [[left, top], [right, bottom]]
    }

    fn paint_grid(&self, axis: usize, ticks: &Ticks, frame: &Frame, painter: &mut Painter) {
        let whole = frame.corners.map(|corner| corner[1 - axis]);
        let mut rule = |value, color| {
            painter.rule(frame.across(axis, self.axes.along(axis, value), whole), color);
        };
        if self.style.grid {
            ticks.minor.iter().for_each(|value| rule(value, MINOR_GRID));
        }
        for (value, _) in &ticks.marks {
            if self.style.grid || self.style.axes && *value == 0 {
                rule(value, if *value == 0 { AXIS } else { FAINT });
            }
        }
    }

    fn paint_ticks(&self, axis: usize, ticks: &Ticks, frame: &Frame, painter: &mut Painter) {
        let ([[left, _], [_, bottom]], em) = (frame.corners, painter.em);
        let (side, outwards) = if axis == 0 { (bottom, em) } else { (left, -em) };
        let tick = |value, length: f64| {
            frame.across(axis, self.axes.along(axis, value), [side, side + length * outwards])
        };
        ticks.minor.iter().for_each(|value| painter.rule(tick(value, 0.55 * TICK), INK));
        for (value, number) in &ticks.marks {
            let path = tick(value, TICK);
            let [x, y] = path[0];
            painter.rule(path, INK);
            match axis {
                0 => painter.number(number, [x, y + 1.5 * em], 0.5),
                _ => painter.number(number, [x - 0.6 * em, y + HALF_DIGIT * em], 1.0),
            }
        }
    }

    fn paint_captions(&self, lettering: &Lettering, frame: &Frame, painter: &mut Painter) {
        let ([[left, top], [right, bottom]], em) = (frame.corners, painter.em);
        let (centre, middle, width) = (left.midpoint(right), top.midpoint(bottom), right - left);
        let [x_label, y_label] = &lettering.labels;
        let title = Block::of_text(&self.style.title, 1.25 * em, width, 0.5);
        painter.put(&title, [centre, top - 0.8 * em], 0.5);

        let end = left - lettering.widths[1] - if self.style.axes { 1.2 * em } else { 0.4 * em };
        match y_label.width > WIDEST_UPRIGHT * em {
            true => painter.put_turned(y_label, [end - 0.25 * em, middle]),
            false => painter.put(y_label, [end, middle + HALF_DIGIT * em], 1.0),
        }

        let mut baseline = bottom + if self.style.axes { 2.0 * LINE * em } else { 1.15 * em };
        if !x_label.is_empty() {
            painter.put(x_label, [centre, baseline], 0.5);
            baseline += LINE * em;
        }
        let whole = self.size()[0];
        for note in &lettering.notes {
            painter.put(
                &Block::of_text(note, 0.9 * em, whole - em, 0.5),
                [whole / 2.0, baseline],
                0.5,
            );
            baseline += LINE * em;
        }
    }
}

impl Frame {
    /// The largest with the proportions of `size` that leaves these margins.
    fn new(size: [f64; 2], margins: [[f64; 2]; 2]) -> Self {
        let room = [0, 1].map(|k| size[k] - margins[0][k] - margins[1][k]);
        let scale = (room[0] / size[0]).min(room[1] / size[1]).max(0.25);
        let corner = [0, 1].map(|k| (margins[0][k] + (room[k] - scale * size[k]) / 2.0).max(0.0));
        Self { corners: [corner, [0, 1].map(|k| corner[k] + scale * size[k])], scale }
    }

    /// From the view's pixels to the picture's.
    fn place(&self, position: Position) -> Position {
        [0, 1].map(|k| self.corners[0][k] + self.scale * position[k])
    }

    /// A segment that crosses `axis` at `position` in the view. Its `ends` are in the picture's pixels.
    fn across(&self, axis: usize, position: f64, ends: [f64; 2]) -> Vec<Position> {
        let at = self.place([position; 2])[axis];
        ends.map(|end| if axis == 0 { [at, end] } else { [end, at] }).to_vec()
    }
}
