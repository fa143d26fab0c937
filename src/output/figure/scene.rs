//! A picture as a list of shapes, which becomes SVG or pixels.

use std::fmt::Write;

use super::Position;
use super::dash::Dash;
use crate::output::Color;

#[derive(Clone, Debug)]
pub enum Shape {
    Lines {
        paths: Vec<Vec<Position>>,
        width: f64,
        color: Color,
        dash: Option<Dash>,
    },
    Area {
        outlines: Vec<Vec<Position>>,
        color: Color,
    },
    Disc {
        centre: Position,
        radius: f64,
        color: Color,
    },
    /// `at` is on the baseline, at the share `anchor` of the text's width: 0, ½ or 1.
    Text {
        text: String,
        at: Position,
        anchor: f64,
        size: f64,
        pose: Pose,
        color: Color,
    },
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Pose {
    pub is_slanted: bool,
    /// By a quarter, to be read upwards.
    pub is_turned: bool,
}

impl Pose {
    /// The affine map to the picture, as PDF writes it, from a text's own coordinates: rightwards and upwards from
    /// the start of its baseline. The point `ahead` along that goes to `at`.
    pub fn matrix(self, at: Position, ahead: f64) -> [f32; 6] {
        let (along, up) = match self.is_turned {
            true => ([0.0, -1.0], [-1.0, 0.0]),
            false => ([1.0, 0.0], [0.0, -1.0]),
        };
        let slant = if self.is_slanted { 0.2 } else { 0.0 };
        let stem = [0, 1].map(|k| up[k] + slant * along[k]);
        let start = [0, 1].map(|k| at[k] - ahead * along[k]);
        [along[0], along[1], stem[0], stem[1], start[0], start[1]].map(|entry| entry as f32)
    }

    fn svg_attributes(self, [x, y]: Position) -> String {
        let slant = if self.is_slanted { " font-style=\"oblique\"" } else { "" };
        match self.is_turned {
            true => format!("{slant} transform=\"rotate(-90 {x:.2} {y:.2})\""),
            false => slant.into(),
        }
    }
}

impl Shape {
    /// Widths and sizes stay as they are.
    pub fn moved(&self, map: impl Fn(Position) -> Position) -> Self {
        let mut shape = self.clone();
        match &mut shape {
            Self::Lines { paths, .. } | Self::Area { outlines: paths, .. } => {
                paths.iter_mut().flatten().for_each(|at| *at = map(*at))
            }
            Self::Disc { centre: at, .. } | Self::Text { at, .. } => *at = map(*at),
        }
        shape
    }
}

pub struct Scene {
    pub size: [u32; 2],
    pub shapes: Vec<Shape>,
}

impl Scene {
    pub fn svg(&self) -> String {
        let [width, height] = self.size;
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n"
        );
        for shape in &self.shapes {
            svg += &match shape {
                Shape::Lines { paths, .. } | Shape::Area { outlines: paths, .. }
                    if paths.is_empty() =>
                {
                    continue;
                }
                Shape::Text { text, at: [x, y], anchor, size, pose, color } => format!(
                    "<text x=\"{x:.2}\" y=\"{y:.2}\" font-family=\"DejaVu Sans, Verdana, sans-serif\" font-size=\"{size:.2}\" text-anchor=\"{}\"{} {}>{}</text>\n",
                    ["start", "middle", "end"][(2.0 * anchor) as usize],
                    pose.svg_attributes([*x, *y]),
                    paint("fill", *color),
                    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
                ),
                Shape::Lines { paths, width, color, dash } => {
                    let dashes = dash.map_or(String::new(), |Dash { on, off }| {
                        format!(" stroke-dasharray=\"{on:.2} {off:.2}\"")
                    });
                    let width = (width * 1000.0).round() / 1000.0;
                    format!(
                        "<path fill=\"none\" {} stroke-width=\"{width}\"{dashes} d=\"{}\"/>\n",
                        paint("stroke", *color),
                        path_data(paths)
                    )
                }
                Shape::Area { outlines, color } => {
                    format!("<path {} d=\"{}\"/>\n", paint("fill", *color), path_data(outlines))
                }
                Shape::Disc { centre: [x, y], radius, color } => {
                    format!(
                        "<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.2}\" {}/>\n",
                        paint("fill", *color)
                    )
                }
            };
        }
        svg + "</svg>\n"
    }
}

fn paint(property: &str, color: Color) -> String {
    let [red, green, blue, alpha] = color.rgba();
    let opacity = if alpha == 255 {
        String::new()
    } else {
        format!(" {property}-opacity=\"{:.3}\"", f64::from(alpha) / 255.0)
    };
    format!("{property}=\"#{red:02x}{green:02x}{blue:02x}\"{opacity}")
}

fn path_data(paths: &[Vec<Position>]) -> String {
    let mut data = String::new();
    for (index, position) in paths.iter().flat_map(|path| path.iter().enumerate()) {
        let [x, y] = position.map(|value| (value * 100.0).round() / 100.0);
        // Writing to a string cannot fail.
        let _ = write!(data, "{}{x} {y}", if index == 0 { 'M' } else { 'L' });
    }
    data
}

pub fn rectangle([left, top]: Position, [right, bottom]: Position) -> Vec<Position> {
    vec![[left, top], [right, top], [right, bottom], [left, bottom], [left, top]]
}

/// Without the positions that lie within a thirtieth of a pixel of the chord that replaces them.
pub fn simplified(positions: &[Position]) -> Vec<Position> {
    let (mut kept, mut rest) = (vec![positions[0]], positions);
    while rest.len() > 1 {
        rest = &rest[longest_chord(rest)..];
        kept.push(rest[0]);
    }
    kept
}

/// How many steps from the first position one chord can replace. Each position that it passes narrows the
/// range of slopes that it may have, measured against the first step.
fn longest_chord(positions: &[Position]) -> usize {
    const TOLERANCE: f64 = 1.0 / 30.0;
    let offset = |index: usize| [0, 1].map(|k| positions[index][k] - positions[0][k]);
    let [dx, dy] = offset(1);
    let length = (dx * dx + dy * dy).sqrt();
    let (mut slopes, mut reached) = (f64::NEG_INFINITY..=f64::INFINITY, 0.0);
    for index in 1..positions.len() {
        let [x, y] = offset(index);
        let (along, across) = ((x * dx + y * dy) / length, (y * dx - x * dy) / length);
        if !(along > reached && slopes.contains(&(across / along))) {
            return (index - 1).max(1);
        }
        let [least, greatest] = [-TOLERANCE, TOLERANCE].map(|miss| (across + miss) / along);
        (slopes, reached) = (slopes.start().max(least)..=slopes.end().min(greatest), along);
    }
    positions.len() - 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_simplified_line_stays_near_and_keeps_its_turns() {
        let circle = Vec::from_iter(
            (0..=628).map(|k| f64::from(k) / 100.0).map(|t| [t.cos(), t.sin()].map(|c| 100.0 * c)),
        );
        let kept = simplified(&circle);
        assert!(kept.len() < circle.len() / 3 && kept.last() == circle.last());
        let middle_radius =
            |ends: &[Position]| (ends[0][0] + ends[1][0]).hypot(ends[0][1] + ends[1][1]) / 2.0;
        // The circle's own chords sag by 0.00125.
        assert!(kept.windows(2).all(|ends| middle_radius(ends) > 100.0 - 1.0 / 30.0 - 0.002));
        let there_and_back = [0.0, 1.0, 2.0, 3.0, 2.0, 1.0].map(|x| [x, 5.0]);
        assert_eq!(simplified(&there_and_back), [[0.0, 5.0], [3.0, 5.0], [1.0, 5.0]]);
    }
}
