//! Measuring and outlining text, in DejaVu Sans.

use std::sync::LazyLock;

use tiny_skia::PathBuilder;
use ttf_parser::{Face, GlyphId, OutlineBuilder};

static FACE: LazyLock<Option<Face<'static>>> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).ok());

pub fn face() -> Option<&'static Face<'static>> {
    FACE.as_ref()
}

/// Each glyph, with its advance in ems.
fn glyphs(text: &str) -> impl Iterator<Item = (&'static Face<'static>, GlyphId, f64)> {
    FACE.iter().flat_map(move |face| {
        let glyphs = text.chars().map(|c| face.glyph_index(c).unwrap_or_default());
        glyphs.map(move |glyph| {
            (
                face,
                glyph,
                f64::from(face.glyph_hor_advance(glyph).unwrap_or(0))
                    / f64::from(face.units_per_em()),
            )
        })
    })
}

pub fn width(text: &str, size: f64) -> f64 {
    glyphs(text).map(|(_, _, advance)| advance * size).sum()
}

/// On one line, and without its middle if it is wider than `room`.
pub fn fitted(text: &str, size: f64, room: f64) -> String {
    let words = Vec::from_iter(text.split_whitespace()).join(" ");
    // These are not allowed in XML.
    let letters: Vec<char> = words
        .chars()
        .filter(|c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}'))
        .collect();
    let shortened = |kept: usize| match kept < letters.len() {
        true => String::from_iter(
            letters[..kept - kept / 3]
                .iter()
                .chain(&['…'])
                .chain(&letters[letters.len() - kept / 3..]),
        ),
        false => String::from_iter(&letters),
    };
    (0..=letters.len().min(400))
        .rev()
        .map(shortened)
        .find(|text| width(text, size) <= room)
        .unwrap_or_default()
}

/// `matrix` is an affine map, as PDF writes it, from rightwards and upwards of the baseline's start.
pub fn outline(text: &str, size: f64, matrix: [f32; 6], builder: &mut PathBuilder) {
    let mut start = 0.0;
    for (face, glyph, advance) in glyphs(text) {
        let scale = size as f32 / f32::from(face.units_per_em());
        face.outline_glyph(glyph, &mut Pen { builder, matrix, start: start as f32, scale });
        start += advance * size;
    }
}

struct Pen<'a> {
    builder: &'a mut PathBuilder,
    matrix: [f32; 6],
    /// How far along the baseline the glyph is.
    start: f32,
    scale: f32,
}

impl Pen<'_> {
    fn at(&self, x: f32, y: f32) -> (f32, f32) {
        let (x, y, matrix) = (self.start + x * self.scale, y * self.scale, self.matrix);
        (matrix[0] * x + matrix[2] * y + matrix[4], matrix[1] * x + matrix[3] * y + matrix[5])
    }
}

impl OutlineBuilder for Pen<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.at(x, y);
        self.builder.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.at(x, y);
        self.builder.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let ((x1, y1), (x, y)) = (self.at(x1, y1), self.at(x, y));
        self.builder.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let ((x1, y1), (x2, y2), (x, y)) = (self.at(x1, y1), self.at(x2, y2), self.at(x, y));
        self.builder.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.builder.close();
    }
}
