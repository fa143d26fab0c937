//! Laying out what surrounds the view: title, ticks, grid and legend.

use super::Position;
use super::scene::{Scene, Shape, rectangle};
use super::ticks::{Ticks, ticks};
use super::{Style, font};
use crate::grid::View;
use crate::output::Color;

const INK: Color = Color::hex(0x303030);
const AXIS: Color = Color::hex(0x8a8a8a);
const GRID: Color = Color::hex(0xe2e2e2);

struct Layout {
    /// The size of text.
    em: f64,
    /// The view's top left and bottom right corner in the picture.
    corners: [Position; 2],
    scale: f64,
    shapes: Vec<Shape>,
}

pub fn framed<'a>(
    view: &View,
    style: &Style,
    content: impl Iterator<Item = &'a Shape>,
    legend: &[(String, Color)],
) -> Scene {
    let (size, window) = ([view.width(), view.height()].map(f64::from), view.window());
    let em = (size[0].min(size[1]) / 48.0).clamp(11.0, 160.0).round();
    let axes: [Ticks; 2] = [0, 1].map(|k| {
        ticks(&window.low()[k], &window.high()[k], (size[k] / em / [7.0, 5.0][k]).min(12.0) as u32)
    });
    let bases = ["x", "y"]
        .into_iter()
        .zip(&axes)
        .filter_map(|(name, axis)| Some(format!("{name} is counted from {}", axis.base.as_ref()?)));
    let notes: Vec<String> = bases.filter(|_| style.axes).collect();
    let [x_labels, y_labels] = axes
        .each_ref()
        .map(|axis| axis.marks.iter().map(|mark| font::width(&mark.1, em)).fold(0.0, f64::max));
    let title = if style.title.is_empty() { 0.0 } else { 2.0 * em };
    let margins = match style.axes {
        true => [
            [y_labels + 1.2 * em, title + em],
            [x_labels / 2.0 + 0.6 * em, (2.2 + 1.4 * notes.len() as f64) * em],
        ],
        false => [[0.0, title], [0.0; 2]],
    };
    let mut layout = Layout::new(size, margins, em);
    if !style.transparent {
        layout
            .shapes
            .push(Shape::Area { outlines: vec![rectangle([0.0; 2], size)], color: Color::WHITE });
    }
    let [[left, top], [right, bottom]] = layout.corners;
    let mut labels = Vec::new();
    for (axis, (value, label)) in axes
        .iter()
        .enumerate()
        .flat_map(|(axis, ticks)| ticks.marks.iter().map(move |mark| (axis, mark)))
    {
        let at =
            layout.corners[0][axis] + layout.scale * view.lattice().position(axis, value).to_f64();
        let across = |from: f64, to: f64| {
            if axis == 0 { vec![[at, from], [at, to]] } else { vec![[from, at], [to, at]] }
        };
        let whole = across(layout.corners[0][1 - axis], layout.corners[1][1 - axis]);
        if style.axes && *value == 0 || style.grid {
            layout.rule(whole, if *value == 0 { AXIS } else { GRID });
        }
        if style.axes {
            layout.rule(
                if axis == 0 {
                    across(bottom, bottom + 0.35 * em)
                } else {
                    across(left - 0.35 * em, left)
                },
                INK,
            );
            labels.push((
                label,
                if axis == 0 {
                    ([at, bottom + 1.5 * em], 0.5)
                } else {
                    ([left - 0.6 * em, at + 0.35 * em], 1.0)
                },
            ));
        }
    }
    let (scale, corner) = (layout.scale, layout.corners[0]);
    layout.shapes.extend(
        content
            .map(|shape| shape.moved(|position| [0, 1].map(|k| corner[k] + scale * position[k]))),
    );
    if style.axes {
        layout.rule(rectangle([left, top], [right, bottom]), INK);
    }
    labels
        .into_iter()
        .for_each(|(label, (at, anchor))| layout.text(label, at, anchor, em, f64::INFINITY));
    for (line, note) in notes.iter().enumerate() {
        layout.text(
            note,
            [size[0] / 2.0, bottom + (3.0 + 1.4 * line as f64) * em],
            0.5,
            0.9 * em,
            size[0] - em,
        );
    }
    layout.text(&style.title, [left.midpoint(right), top - 0.8 * em], 0.5, 1.25 * em, right - left);
    layout.legend(legend, style.line_width);
    Scene { size: [view.width(), view.height()], shapes: layout.shapes }
}

impl Layout {
    /// `margins` are the least room at the left and top, and at the right and bottom.
    fn new(size: [f64; 2], margins: [[f64; 2]; 2], em: f64) -> Self {
        let room = [0, 1].map(|k| size[k] - margins[0][k] - margins[1][k]);
        let scale = (room[0] / size[0]).min(room[1] / size[1]).max(0.25);
        let corner = [0, 1].map(|k| (margins[0][k] + (room[k] - scale * size[k]) / 2.0).max(0.0));
        Self {
            em,
            corners: [corner, [0, 1].map(|k| corner[k] + scale * size[k])],
            scale,
            shapes: Vec::new(),
        }
    }

    fn rule(&mut self, path: Vec<Position>, color: Color) {
        self.shapes.push(Shape::Lines {
            paths: vec![path],
            width: (self.em / 16.0).max(1.0),
            color,
            dash: None,
        });
    }

    fn text(&mut self, text: &str, at: Position, anchor: f64, size: f64, room: f64) {
        let text = font::fitted(text, size, room);
        self.shapes.extend((!text.is_empty()).then_some(Shape::Text {
            text,
            at,
            anchor,
            size,
            color: INK,
        }));
    }

    /// In the top right corner.
    fn legend(&mut self, entries: &[(String, Color)], line_width: f64) {
        let ([[left, top], [right, _]], em) = (self.corners, self.em);
        let room = 0.6 * (right - left);
        let Some(widest) = entries
            .iter()
            .map(|(text, _)| font::width(&font::fitted(text, em, room), em))
            .reduce(f64::max)
        else {
            return;
        };
        let corner = [right - widest - 4.2 * em, top + 0.6 * em];
        let outline = rectangle(
            corner,
            [right - 0.6 * em, corner[1] + (0.6 + 1.4 * entries.len() as f64) * em],
        );
        self.shapes
            .push(Shape::Area { outlines: vec![outline.clone()], color: Color::WHITE.faded(0.9) });
        self.rule(outline, GRID);
        for (line, (text, color)) in entries.iter().enumerate() {
            let y = corner[1] + (1.0 + 1.4 * line as f64) * em;
            let sample = vec![[corner[0] + 0.6 * em, y], [corner[0] + 2.2 * em, y]];
            self.shapes.push(Shape::Lines {
                paths: vec![sample],
                width: line_width.min(em),
                color: *color,
                dash: None,
            });
            self.text(text, [corner[0] + 2.9 * em, y + 0.35 * em], 0.0, em, room);
        }
    }
}
