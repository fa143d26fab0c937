//! A scene as a PDF of one page.

mod font;

use std::collections::BTreeSet;
use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str, TextStr};

use super::Position;
use super::scene::{Scene, Shape};
use crate::output::Color;
use font::EmbeddedFont;

/// As in SVG, an inch has 96 pixels.
const POINTS_PER_PIXEL: f32 = 0.75;

const FONT: Name = Name(b"F");

/// The page's content so far, and what it refers to.
struct Page {
    content: Content,
    font: EmbeddedFont,
    alphas: BTreeSet<u8>,
}

pub fn document(scene: &Scene, title: &str) -> io::Result<Vec<u8>> {
    let [width, height] = scene.size.map(|side| side as f32 * POINTS_PER_PIXEL);
    let Page { content, font, alphas } = Page::of(scene, height);
    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let [catalog, info, pages, page_id, content_id] = std::array::from_fn(|_| next.bump());
    pdf.catalog(catalog).pages(pages);
    pdf.document_info(info).creator(TextStr("zeroset")).title(TextStr(title));
    pdf.pages(pages).kids([page_id]).count(1);
    pdf.stream(content_id, &compressed(&content.finish())?).filter(Filter::FlateDecode);
    let font_id = font.write(&mut pdf, &mut next)?;

    let mut page = pdf.page(page_id);
    page.parent(pages).media_box(Rect::new(0.0, 0.0, width, height)).contents(content_id);
    // Without this, some readers blend translucent colours in CMYK.
    page.group().transparency().color_space().device_rgb();
    let mut resources = page.resources();
    resources.fonts().pairs(font_id.map(|id| (FONT, id)));
    let mut states = resources.ext_g_states();
    for alpha in alphas {
        let opacity = f32::from(alpha) / 255.0;
        let mut state = states.insert(Name(state_name(alpha).as_bytes())).dict();
        state.pair(Name(b"CA"), opacity).pair(Name(b"ca"), opacity);
    }
    drop(states);
    drop(resources);
    drop(page);
    Ok(pdf.finish())
}

fn state_name(alpha: u8) -> String {
    format!("A{alpha}")
}

fn compressed(data: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(data)?;
    encoder.finish()
}

/// To a hundredth of a pixel, which keeps the file small.
fn rounded(position: Position) -> [f32; 2] {
    position.map(|value| ((value * 100.0).round() / 100.0) as f32)
}

impl Page {
    /// `height` is in points.
    fn of(scene: &Scene, height: f32) -> Self {
        let mut content = Content::new();
        content.transform([POINTS_PER_PIXEL, 0.0, 0.0, -POINTS_PER_PIXEL, 0.0, height]);
        content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
        let mut page = Self { content, font: EmbeddedFont::default(), alphas: BTreeSet::new() };
        for shape in &scene.shapes {
            page.content.save_state();
            page.add(shape);
            page.content.restore_state();
        }
        page
    }

    fn add(&mut self, shape: &Shape) {
        match shape {
            Shape::Lines { paths, .. } | Shape::Area { outlines: paths, .. }
                if paths.is_empty() => {}
            Shape::Lines { paths, width, color, dash } => {
                self.set_color(*color);
                self.content.set_line_width(*width as f32);
                if let Some(dash) = dash {
                    self.content.set_dash_pattern(rounded([dash.on, dash.off]), 0.0);
                }
                self.add_paths(paths);
                self.content.stroke();
            }
            Shape::Area { outlines, color } => {
                self.set_color(*color);
                self.add_paths(outlines);
                self.content.fill_nonzero();
            }
            Shape::Disc { centre, radius, color } => {
                self.set_color(*color);
                self.add_circle(*centre, *radius);
                self.content.fill_nonzero();
            }
            Shape::Text { text, at, anchor, size, pose, color } => {
                self.set_color(*color);
                let matrix = pose.matrix(*at, anchor * super::font::width(text, *size));
                self.content.begin_text().set_font(FONT, *size as f32).set_text_matrix(matrix);
                self.content.show(Str(&self.font.encode(text))).end_text();
            }
        }
    }

    fn set_color(&mut self, color: Color) {
        let [red, green, blue, _] = color.rgba().map(|channel| f32::from(channel) / 255.0);
        self.content.set_fill_rgb(red, green, blue).set_stroke_rgb(red, green, blue);
        let alpha = color.rgba()[3];
        if alpha < u8::MAX {
            self.alphas.insert(alpha);
            self.content.set_parameters(Name(state_name(alpha).as_bytes()));
        }
    }

    fn add_paths(&mut self, paths: &[Vec<Position>]) {
        for (index, position) in paths.iter().flat_map(|path| path.iter().enumerate()) {
            let ([x, y], content) = (rounded(*position), &mut self.content);
            let _ = if index == 0 { content.move_to(x, y) } else { content.line_to(x, y) };
        }
    }

    /// As four cubic curves.
    fn add_circle(&mut self, centre: Position, radius: f64) {
        const HANDLE: f64 = 4.0 / 3.0 * (std::f64::consts::SQRT_2 - 1.0);
        let at = |x: f64, y: f64| rounded([centre[0] + radius * x, centre[1] + radius * y]);
        let [x, y] = at(1.0, 0.0);
        self.content.move_to(x, y);
        for [x, y] in [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]] {
            let first = at(x - HANDLE * y, y + HANDLE * x);
            let (second, end) = (at(HANDLE * x - y, HANDLE * y + x), at(-y, x));
            self.content.cubic_to(first[0], first[1], second[0], second[1], end[0], end[1]);
        }
    }
}
