//! Timing Herath's methods on one curve.

use std::time::Instant;

use super::case::Measurement;
use super::machine::Runner;
use crate::command::failure::Outcome;
use crate::{ChebyshevDrawing, Control, Drawing, Method, Pixel, Relation};

pub const LARGEST_SIZE: u32 = 2048;

const METHODS: [(&str, Method); 3] = [
    ("es", Method::EdgesBySubdivision),
    ("et", Method::EdgesByTaylorModels),
    ("ps", Method::Cells),
];

/// `reference` is the certified drawing of `curve`.
pub fn measure(curve: &Relation, reference: &Drawing, runs: u32) -> Outcome<Vec<Measurement>> {
    let (window, control) = (reference.view().window(), Control::new());
    let measure = |(name, method)| {
        let draw =
            || ChebyshevDrawing::of_curve(curve, &window, reference.width(), method, &control);
        let (drawing, mut seconds) = (draw()?, Vec::new());
        for _ in 0..runs {
            let clock = Instant::now();
            draw()?;
            seconds.push(clock.elapsed().as_secs_f64());
        }
        seconds.sort_by(f64::total_cmp);
        let undecided = drawing.cells().iter().filter(|cell| cell.value != Pixel::Black).count();
        Ok(Measurement {
            runner: Runner::Method(name),
            name: Runner::Method(name).label(),
            start_up: None,
            seconds,
            parts: None,
            undecided: Some(undecided as u64),
            agrees: is_consistent(&drawing, reference),
            fell_back: false,
        })
    };
    METHODS.into_iter().map(measure).collect()
}

/// The grids differ, so the most that can be asked is that each black cell touches a black pixel.
fn is_consistent(cells: &ChebyshevDrawing, pixels: &Drawing) -> bool {
    let (nodes, side) = (&cells.nodes()[0], f64::from(pixels.width()));
    let position =
        |node: u32, slack: f64| ((nodes[node as usize] + 1.0) / 2.0 * side + slack) as u32;
    cells.cells().iter().filter(|cell| cell.value == Pixel::Black).all(|cell| {
        let [columns, rows] =
            [0, 1].map(|axis| position(cell.from[axis], -1e-6)..=position(cell.to[axis], 1e-6));
        rows.into_iter().any(|y| {
            columns.clone().any(|x| {
                pixels.pixel(x, (pixels.height() - 1).saturating_sub(y)) == Some(Pixel::Black)
            })
        })
    })
}
