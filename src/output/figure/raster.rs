//! From a scene to pixels, in strips: they stay in the cache, and threads can share them out.

use std::ops::Range;

use rayon::prelude::*;
use tiny_skia::{FillRule, Paint, PathBuilder, Pixmap, PremultipliedColorU8, Transform};

use super::pen::Pen;
use super::scene::{Scene, Shape};
use super::{Position, font};
use crate::output::deflate::{ColorRows, Encoded};

/// One thread's share, and the strips that it paints one after another.
const BAND_ROWS: u32 = 128;
const STRIP_ROWS: u32 = 32;

type Rgba = [u8; 4];

/// Red, green, blue and alpha, not premultiplied.
pub fn rgba(scene: &Scene) -> Vec<u8> {
    let [width, height] = scene.size;
    let mut pixels = vec![[0; 4]; width as usize * height as usize];
    pixels.par_chunks_mut((width * BAND_ROWS) as usize).enumerate().for_each(|(index, band)| {
        let mut pixels = band.iter_mut();
        paint_band(scene, index as u32, |row| {
            row.iter().zip(&mut pixels).for_each(|(&color, pixel)| *pixel = demultiplied(color));
        });
    });
    pixels.into_flattened()
}

/// The same pixels, as the data of a PNG.
pub fn encoded(scene: &Scene) -> Vec<Encoded> {
    let encode = |index: u32| {
        let mut rows = ColorRows::new();
        paint_band(scene, index, |row| rows.add(row, demultiplied));
        rows.finish()
    };
    (0..scene.size[1].div_ceil(BAND_ROWS)).into_par_iter().map(encode).collect()
}

fn demultiplied([red, green, blue, alpha]: Rgba) -> Rgba {
    PremultipliedColorU8::from_rgba(red, green, blue, alpha).map_or(
        [red, green, blue, alpha],
        |color| {
            let color = color.demultiply();
            [color.red(), color.green(), color.blue(), color.alpha()]
        },
    )
}

/// Gives `take` each row of the band, premultiplied.
fn paint_band(scene: &Scene, index: u32, mut take: impl FnMut(&[Rgba])) {
    let [width, height] = scene.size;
    let band = index * BAND_ROWS..height.min((index + 1) * BAND_ROWS);
    let shapes = Vec::from_iter(scene.shapes.iter().filter_map(|shape| in_rows(shape, &band)));
    let Some(mut strip) = Pixmap::new(width, STRIP_ROWS) else { return };
    let mut pen = Pen::new([width, STRIP_ROWS]);
    for top in band.clone().step_by(STRIP_ROWS as usize) {
        let rows = top..band.end.min(top + STRIP_ROWS);
        strip.data_mut().fill(0);
        for shape in shapes.iter().filter_map(|shape| in_rows(shape, &rows)) {
            paint(&shape.moved(|[x, y]| [x, y - f64::from(top)]), &mut strip, &mut pen);
        }
        strip.data().as_chunks().0.chunks(width as usize).take(rows.len()).for_each(&mut take);
    }
}

/// A shape that looks the same in these rows, and has less outside them.
fn in_rows(shape: &Shape, rows: &Range<u32>) -> Option<Shape> {
    // Whether a point is more than `reach` above the rows, among them, or below them.
    let side = |[_, y]: Position, reach: f64| {
        i8::from(y - reach > f64::from(rows.end)) - i8::from(y + reach < f64::from(rows.start))
    };
    match shape {
        // A dash's place depends on all of the path before it, so the dashes are cut out first.
        Shape::Lines { paths, width, color, dash: Some(dash) } => {
            let paths = paths.iter().flat_map(|path| dash.cut(path)).collect();
            in_rows(&Shape::Lines { paths, width: *width, color: *color, dash: None }, rows)
        }
        Shape::Lines { paths, width, color, dash: None } => {
            let reach = width / 2.0 + 1.0;
            let is_near =
                |from: &Position, to: &Position| (side(*from, reach) + side(*to, reach)).abs() < 2;
            let stretches = paths.iter().flat_map(|path| path.chunk_by(is_near));
            let paths =
                Vec::from_iter(stretches.filter(|stretch| stretch.len() > 1).map(Vec::from));
            (!paths.is_empty()).then_some(Shape::Lines {
                paths,
                width: *width,
                color: *color,
                dash: None,
            })
        }
        Shape::Area { outlines, color } => {
            // Of the corners in a row that lie on one side, the first and the last will do.
            let shortened = |outline: &Vec<Position>| {
                let mut kept = Vec::new();
                for stretch in
                    outline.chunk_by(|&from, &to| (side(from, 1.0) + side(to, 1.0)).abs() == 2)
                {
                    if stretch.len() == outline.len() {
                        return None;
                    }
                    kept.push(stretch[0]);
                    kept.extend(stretch[1..].last());
                }
                Some(kept)
            };
            let outlines = Vec::from_iter(outlines.iter().filter_map(shortened));
            (!outlines.is_empty()).then_some(Shape::Area { outlines, color: *color })
        }
        Shape::Disc { centre, radius, .. } => {
            (side(*centre, radius + 1.0) == 0).then(|| shape.clone())
        }
        Shape::Text { text, at, size, pose, .. } => {
            let length = if pose.is_turned { font::width(text, *size) } else { 0.0 };
            (side(*at, length + 2.0 * size) == 0).then(|| shape.clone())
        }
    }
}

fn paint(shape: &Shape, strip: &mut Pixmap, pen: &mut Pen) {
    let mut builder = PathBuilder::new();
    let color = match shape {
        Shape::Lines { paths, width, color, .. } => {
            return pen.stroke(paths, *width, *color, strip.data_mut().as_chunks_mut().0);
        }
        Shape::Text { text, at, anchor, size, pose, color } => {
            let matrix = pose.matrix(*at, anchor * font::width(text, *size));
            font::outline(text, *size, matrix, &mut builder);
            color
        }
        Shape::Area { outlines, color } => {
            for (index, [x, y]) in outlines.iter().flat_map(|path| path.iter().enumerate()) {
                let add = if index == 0 { PathBuilder::move_to } else { PathBuilder::line_to };
                add(&mut builder, *x as f32, *y as f32);
            }
            color
        }
        Shape::Disc { centre: [x, y], radius, color } => {
            builder.push_circle(*x as f32, *y as f32, *radius as f32);
            color
        }
    };
    let (Some(path), mut paint) = (builder.finish(), Paint::default()) else { return };
    let [red, green, blue, alpha] = color.rgba();
    paint.set_color_rgba8(red, green, blue, alpha);
    strip.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::Color;
    use crate::output::figure::scene::Pose;
    use crate::testing::{Random, repeated};

    #[test]
    fn strips_join_up_to_the_picture_in_one_piece() {
        let (mut random, size) = (Random::new(8), [90, 300]);
        for round in repeated(0..40) {
            let mut point =
                || size.map(|side| random.between(4, 4 * i64::from(side) - 4) as f64 / 4.0);
            let (mut path, color) =
                (Vec::from_iter((0..6).map(|_| point())), Color::nth(round).faded(0.8));
            path.push(path[0]);
            let shape = match round % 4 {
                0 => Shape::Lines {
                    paths: vec![path],
                    width: 0.3 + round as f64 / 3.0,
                    color,
                    dash: None,
                },
                1 => Shape::Area { outlines: vec![path], color },
                2 => Shape::Disc { centre: path[0], radius: round as f64, color },
                _ => {
                    let pose = Pose { is_slanted: round % 3 == 0, is_turned: round % 8 == 3 };
                    Shape::Text {
                        text: "Ågmmmmm".into(),
                        at: path[0],
                        anchor: 0.5,
                        size: 40.0,
                        pose,
                        color,
                    }
                }
            };
            let mut whole = Pixmap::new(size[0], size[1]).unwrap();
            paint(&shape, &mut whole, &mut Pen::new(size));
            let in_strips = rgba(&Scene { size, shapes: vec![shape] });
            // An edge that is cut at a strip's side may move by a few of the 16 samples of a pixel.
            let alphas = whole.data().iter().zip(&in_strips).skip(3).step_by(4);
            assert!(alphas.clone().all(|(a, b)| a.abs_diff(*b) <= 80), "shape {round}");
            assert!(alphas.clone().any(|(&a, _)| a > 0));
        }
    }
}
