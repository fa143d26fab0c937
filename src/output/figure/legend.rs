//! The legend: its rows, and the place where it hides the least.

use super::formula::Formula;
use super::painter::{Block, FAINT, HALF_DIGIT, Painter};
use super::relation::REGION_OPACITY;
use super::scene::{Shape, rectangle};
use super::{Legend, Position};
use crate::input::Relation;
use crate::output::Color;

/// In ems: the room around and inside the box, that between its rows, and the length of a sample line.
const PADDING: f64 = 0.6;
const GAP: f64 = 0.3;
const SAMPLE: f64 = 1.6;

/// The places to choose from, best first, as shares of the free room to the left and above.
const PLACES: [[f64; 2]; 8] = [
    [1.0, 0.0],
    [0.0, 0.0],
    [0.0, 1.0],
    [1.0, 1.0],
    [1.0, 0.5],
    [0.0, 0.5],
    [0.5, 1.0],
    [0.5, 0.0],
];

#[derive(Clone, Debug)]
pub struct Entry {
    pub label: Label,
    pub color: Color,
}

#[derive(Clone, Debug)]
pub enum Label {
    Text(String),
    Formula(Relation),
}

struct Row {
    label: Block,
    sample: Option<Color>,
}

/// A legend that is laid out, and has no place yet.
pub struct Table {
    rows: Vec<Row>,
    pub size: [f64; 2],
}

impl Row {
    fn new(entry: &Entry, em: f64, room: f64) -> Self {
        let mut label = match &entry.label {
            Label::Text(text) => Block::of_text(text, em, room, 0.0),
            Label::Formula(relation) => Formula::of_relation(relation, em, [room, 5.0 * em]).into(),
        };
        // So that rows of one line are evenly spaced.
        (label.ascent, label.descent) = (label.ascent.max(0.95 * em), label.descent.max(0.25 * em));
        Self { label, sample: Some(entry.color) }
    }

    /// With the gap to the next.
    fn height(&self, em: f64) -> f64 {
        self.label.ascent + self.label.descent + GAP * em
    }
}

impl Table {
    /// `None` if there is nothing to show. `picture` is the figure's size. Rows that it has no room for are counted.
    pub fn new(entries: &[Entry], place: Legend, picture: [f64; 2], em: f64) -> Option<Self> {
        if entries.is_empty() || place == Legend::Hidden {
            return None;
        }
        let room = picture[0] * if place == Legend::Outside { 0.3 } else { 0.5 };
        let (mut rows, mut height) = (Vec::new(), PADDING * em);
        for (index, entry) in entries.iter().enumerate() {
            let left = entries.len() - index;
            let is_full = left > 1 && height > (picture[1] / 2.0).max(4.0 * em);
            let row = match is_full {
                true => Row {
                    label: Block::of_text(&format!("and {left} more"), em, room, 0.0),
                    sample: None,
                },
                false => Row::new(entry, em, room),
            };
            height += row.height(em);
            rows.push(row);
            if is_full {
                break;
            }
        }
        let widest = rows.iter().map(|row| row.label.width).fold(0.0, f64::max);
        Some(Self { rows, size: [widest + (3.0 * PADDING + SAMPLE) * em, height] })
    }

    /// Its top left corner, in the view between these `corners`, which shows `content`.
    pub fn corner(
        &self,
        place: Legend,
        corners: [Position; 2],
        content: &[Shape],
        em: f64,
    ) -> Position {
        let at = |shares: [f64; 2]| {
            [0, 1].map(|k| {
                let free = corners[1][k] - corners[0][k] - self.size[k] - 2.0 * PADDING * em;
                corners[0][k] + PADDING * em + shares[k] * free
            })
        };
        let hidden_at = |corner: Position| -> f64 {
            let covered = [corner, [0, 1].map(|k| corner[k] + self.size[k])];
            content.iter().map(|shape| hidden(shape, covered, em)).sum()
        };
        match place {
            Legend::TopLeft => at([0.0, 0.0]),
            Legend::TopRight => at([1.0, 0.0]),
            Legend::BottomLeft => at([0.0, 1.0]),
            Legend::BottomRight => at([1.0, 1.0]),
            _ => {
                // In whole tenths, so that places which are as good as equal keep their order.
                let cost = |corner: &Position| (10.0 * hidden_at(*corner)).ceil() as u64;
                PLACES.map(at).into_iter().min_by_key(cost).unwrap_or(corners[0])
            }
        }
    }

    /// A colour that fills a region among the `areas` gets a patch, and any other a line.
    pub fn paint(self, corner: Position, line_width: f64, areas: &[Shape], painter: &mut Painter) {
        let em = painter.em;
        let outline = rectangle(corner, [0, 1].map(|k| corner[k] + self.size[k]));
        painter.fill(outline.clone(), Color::WHITE.faded(0.9));
        painter.rule(outline, FAINT);
        let sample = [PADDING, PADDING + SAMPLE].map(|ems| corner[0] + ems * em);
        let mut top = corner[1] + (PADDING + GAP) * em / 2.0;
        for row in self.rows {
            let start = [sample[1] + PADDING * em, top + row.label.ascent];
            let middle = start[1] - HALF_DIGIT * em;
            match row.sample.map(|color| (color, color.faded(REGION_OPACITY))) {
                Some((_, fill)) if areas.iter().any(|area| is_filled_with(area, fill)) => {
                    let [top, bottom] = [middle - 0.4 * em, middle + 0.4 * em];
                    painter.fill(rectangle([sample[0], top], [sample[1], bottom]), fill);
                }
                Some((color, _)) => {
                    painter.line(sample.map(|x| [x, middle]).to_vec(), line_width.min(em), color);
                }
                None => {}
            }
            painter.put(&row.label, start, 0.0);
            top += row.height(em);
        }
    }
}

fn is_filled_with(shape: &Shape, fill: Color) -> bool {
    matches!(shape, Shape::Area { outlines, color } if *color == fill && !outlines.is_empty())
}

/// How much of a shape a box hides, in ems of line. A point may be all that there is to see, so it counts as a long
/// line. The inside of a region can be guessed, and counts for little.
fn hidden(shape: &Shape, [low, high]: [Position; 2], em: f64) -> f64 {
    let clamped = |at: &Position| [0, 1].map(|k| at[k].clamp(low[k], high[k]));
    match shape {
        Shape::Lines { paths, .. } => {
            let segments = paths.iter().flat_map(|path| path.windows(2));
            segments.map(|ends| length_inside(ends[0], ends[1], [low, high])).sum::<f64>() / em
        }
        Shape::Area { outlines, .. } => {
            // The shoelace formula. For level and upright sides, to clamp the corners is to cut the polygon.
            let strip = |ends: &[Position]| {
                let (from, to) = (clamped(&ends[0]), clamped(&ends[1]));
                (from[0].midpoint(to[0]) - low[0]) * (to[1] - from[1])
            };
            let area = |outline: &Vec<Position>| outline.windows(2).map(strip).sum::<f64>();
            outlines.iter().map(area).sum::<f64>().abs() / (em * em) / 20.0
        }
        Shape::Disc { centre, radius, .. } => {
            let [x, y] = clamped(centre);
            if (x - centre[0]).hypot(y - centre[1]) < *radius { 20.0 } else { 0.0 }
        }
        Shape::Text { .. } => 0.0,
    }
}

fn length_inside(from: Position, to: Position, [low, high]: [Position; 2]) -> f64 {
    let run = [0, 1].map(|k| to[k] - from[k]);
    // The shares of the way at which the segment enters and leaves the box.
    let (mut enters, mut leaves) = (0.0f64, 1.0f64);
    for k in 0..2 {
        if run[k] != 0.0 {
            let [a, b] = [low[k], high[k]].map(|side| (side - from[k]) / run[k]);
            (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
        } else if !(low[k]..=high[k]).contains(&from[k]) {
            return 0.0;
        }
    }
    (leaves - enters).max(0.0) * run[0].hypot(run[1])
}
