//! Adding rules and text to a scene, in proportion to the size of its text.

use super::formula::{Formula, Piece};
use super::scene::{Pose, Shape};
use super::{Position, font};
use crate::output::Color;

pub const INK: Color = Color::hex(0x303030);
pub const FAINT: Color = Color::hex(0xe2e2e2);

/// In ems: how far a tick sticks out, and how far below the middle of a digit its baseline is.
pub const TICK: f64 = 0.35;
pub const HALF_DIGIT: f64 = 0.35;

/// Text or a formula that is laid out, from the left end of its baseline.
pub struct Block {
    shapes: Vec<Shape>,
    pub width: f64,
    pub ascent: f64,
    pub descent: f64,
}

impl Block {
    /// Any text, cut short if it is longer than `room`. If an SVG's reader has another font, the point at the share
    /// `anchor` of its width stays in place.
    pub fn of_text(text: &str, size: f64, room: f64, anchor: f64) -> Self {
        let text = font::fitted(text, size, room);
        let width = font::width(&text, size);
        let (at, pose) = ([anchor * width, 0.0], Pose::default());
        let shape =
            (!text.is_empty()).then_some(Shape::Text { text, at, anchor, size, pose, color: INK });
        Self { shapes: Vec::from_iter(shape), width, ascent: 0.85 * size, descent: 0.25 * size }
    }

    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty()
    }
}

impl From<Formula> for Block {
    fn from(Formula { width, ascent, descent, pieces }: Formula) -> Self {
        let shape = |piece| match piece {
            Piece::Text { text, at, size, is_slanted } => {
                let pose = Pose { is_slanted, is_turned: false };
                Shape::Text { text, at, anchor: 0.0, size, pose, color: INK }
            }
            Piece::Stroke { path, width } => {
                Shape::Lines { paths: vec![path], width, color: INK, dash: None }
            }
        };
        Self { shapes: pieces.into_iter().map(shape).collect(), width, ascent, descent }
    }
}

pub struct Painter {
    /// The size of text, in pixels.
    pub em: f64,
    pub rule_width: f64,
    pub shapes: Vec<Shape>,
}

impl Painter {
    /// For a figure of this size, which is `zoom` times as large as the one that it is to look like.
    pub fn new(size: [f64; 2], zoom: f64) -> Self {
        // Text follows the area, so that it can be read in a wide figure too, as far as the shorter side has room.
        let by_area = (size[0] * size[1]).sqrt() / 48.0;
        let em = (by_area.min(size[0].min(size[1]) / 24.0) / zoom).max(11.0).round();
        Self { em: zoom * em, rule_width: zoom * (em / 16.0).max(1.0), shapes: Vec::new() }
    }

    pub fn line(&mut self, path: Vec<Position>, width: f64, color: Color) {
        self.shapes.push(Shape::Lines { paths: vec![path], width, color, dash: None });
    }

    pub fn rule(&mut self, path: Vec<Position>, color: Color) {
        self.line(path, self.rule_width, color);
    }

    pub fn fill(&mut self, outline: Vec<Position>, color: Color) {
        self.shapes.push(Shape::Area { outlines: vec![outline], color });
    }

    /// A number, in full. `anchor` is as in [`Shape::Text`].
    pub fn number(&mut self, text: &str, at: Position, anchor: f64) {
        let (text, size) = (text.to_owned(), self.em);
        self.shapes.push(Shape::Text { text, at, anchor, size, pose: Pose::default(), color: INK });
    }

    /// `at` is on the baseline, at the share `anchor` of the block's width.
    pub fn put(&mut self, block: &Block, at: Position, anchor: f64) {
        let place = |[x, y]: Position| [at[0] + x - anchor * block.width, at[1] + y];
        self.shapes.extend(block.shapes.iter().map(|shape| shape.moved(place)));
    }

    /// To be read upwards. `at` is the middle of the baseline.
    pub fn put_turned(&mut self, block: &Block, at: Position) {
        for shape in &block.shapes {
            let mut shape = shape.moved(|[x, y]| [at[0] + y, at[1] + block.width / 2.0 - x]);
            if let Shape::Text { pose, .. } = &mut shape {
                pose.is_turned = true;
            }
            self.shapes.push(shape);
        }
    }
}
