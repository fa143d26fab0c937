//! Where the points of the plane lie in a figure, on linear and logarithmic axes.

use rug::{Float, Rational};

use super::Position;
use crate::error::{Error, Result};
use crate::grid::{Polyline, View, Window};
use crate::input::Relation;
use crate::number::{Wide, power_of_two};

/// The grid of a logarithmic axis reaches this share of a pixel past the window's low and high side. So it holds the
/// window although a logarithm is rounded. The shares are unrelated, or a line such as y = x² would run through
/// the corners of pixels, where only exact reasoning could decide them.
const OVERHANGS: [[f64; 2]; 2] = [[0.0113, 0.0171], [0.0293, 0.0197]];

/// A position further out than this is as good as infinite.
const FAR: f64 = 1e6;

#[derive(Clone, Debug)]
pub struct Axes {
    /// In the plane's own coordinates.
    pub view: View,
    /// The figure's pixels. Along a logarithmic axis, its coordinate is the natural logarithm of the plane's.
    pub grid: View,
    pub is_log: [bool; 2],
    /// The bits that a logarithm needs.
    precision: u32,
}

impl Axes {
    pub fn new(view: &View, is_log: [bool; 2]) -> Result<Self> {
        let (window, size) = (view.window(), [view.width(), view.height()]);
        let (mut low, mut high) = (window.low().clone(), window.high().clone());
        let mut precision = 0;
        for axis in (0..2).filter(|&axis| is_log[axis]) {
            if low[axis] <= 0 {
                let name = ["X", "Y"][axis];
                return Err(Error::invalid(format!(
                    "a logarithmic axis needs a window that is positive on it; {name}0 must be more than 0"
                )));
            }
            let depth = &high[axis] / Rational::from(&high[axis] - &low[axis]);
            precision = precision.max(96 + Wide::from_rational(&depth).exponent() as u32);
            let ends = [&low[axis], &high[axis]].map(|end| logarithm(end, precision));
            [low[axis], high[axis]] = with_overhang(ends, size[axis], OVERHANGS[axis]);
        }
        let grid = View::new(&Window::spanning(low, high), size[0], size[1])?;
        Ok(Self { view: view.clone(), grid, is_log, precision })
    }

    /// The relation in the grid's coordinates.
    pub fn on_grid(&self, relation: &Relation) -> Result<Relation> {
        match self.is_log {
            [false, false] => Ok(relation.clone()),
            is_log => relation.in_logarithms(is_log),
        }
    }

    /// In pixels from the view's left or top.
    pub fn along(&self, axis: usize, coordinate: &Rational) -> f64 {
        let lattice = self.grid.lattice();
        let position = match self.is_log[axis] {
            false => lattice.position(axis, coordinate),
            true if *coordinate <= 0 => return [-FAR, FAR][axis],
            true => lattice.position(axis, &logarithm(coordinate, self.precision)),
        };
        position.to_f64().clamp(-FAR, FAR)
    }

    pub fn position(&self, point: [&Rational; 2]) -> Position {
        [0, 1].map(|axis| self.along(axis, point[axis]))
    }

    /// The path of a polyline that was traced in `self.view`, or in the grid.
    pub fn path_of(&self, polyline: &Polyline) -> Vec<Position> {
        if self.is_log == [false; 2] || polyline.view().window() == self.grid.window() {
            return polyline.positions().to_vec();
        }
        let lattice = polyline.view().lattice();
        let moved = |position: &Position| {
            [0, 1].map(|axis| {
                let pixels = Rational::from_f64(position[axis]).unwrap_or_default();
                self.along(axis, &(pixels * lattice.step(axis) + lattice.line(axis, 0)))
            })
        };
        self.joined(&Vec::from_iter(polyline.positions().iter().map(moved)))
    }

    /// The path that is straight in the plane from each corner to the next. A logarithmic axis bends it.
    pub fn joined(&self, corners: &[Position]) -> Vec<Position> {
        let logarithm_per_pixel = [0, 1].map(|axis| match self.is_log[axis] {
            true => self.grid.lattice().step(axis).to_f64(),
            false => 0.0,
        });
        let mut path = Vec::from_iter(corners.first().copied());
        for ends in corners.windows(2) {
            let run = [0, 1].map(|k| ends[1][k] - ends[0][k]);
            let growth = [0, 1].map(|k| run[k] * logarithm_per_pixel[k]);
            if run[0] != 0.0 && run[1] != 0.0 {
                let at = |shares: [f64; 2]| [0, 1].map(|k| ends[0][k] + shares[k] * run[k]);
                path.extend(bend(growth, run[0].hypot(run[1])).map(at));
            }
            path.push(ends[1]);
        }
        path
    }
}

fn logarithm(value: &Rational, precision: u32) -> Rational {
    Float::with_val(precision, value).ln().to_rational().unwrap_or_default()
}

/// The sides are short numbers, which are quick to draw with.
fn with_overhang([low, high]: [Rational; 2], pixels: u32, shares: [f64; 2]) -> [Rational; 2] {
    let pixel = Rational::from(&high - &low) / pixels;
    let unit = power_of_two(Wide::from_rational(&pixel).exponent() - 16);
    let [below, above] = shares.map(|share| Rational::from_f64(share).unwrap_or_default() * &pixel);
    [((low - below) / &unit).floor() * &unit, ((high + above) / &unit).ceil() * &unit]
}

/// Points between the ends of a segment that is `length` pixels long, as the shares of its run that they have covered
/// on each axis. Along the segment, a coordinate's logarithm grows by `growth`; that is zero for a linear axis.
///
/// At the share t of the way, the logarithm has grown by ln(1 − t + t·e^growth). With t = 1/(1 + e⁻ʷ) that is
/// s(w + growth) − s(w), where s(w) = ln(1 + eʷ). Even steps of w then serve for any number of decades.
fn bend(growth: [f64; 2], length: f64) -> impl Iterator<Item = [f64; 2]> {
    let greatest = growth[0].abs().max(growth[1].abs());
    let is_straight = greatest * length < 0.1;
    let steps = if is_straight { 0 } else { (length as u32).clamp(16, 4096) };
    let reach = greatest + length.max(1.0).ln();
    let s = |w: f64| w.max(0.0) + (-w.abs()).exp().ln_1p();
    (1..steps).map(move |step| {
        let w = reach * (2.0 * f64::from(step) / f64::from(steps) - 1.0);
        growth.map(|growth| match growth.abs() < 1e-6 {
            true => 1.0 / (1.0 + (-w).exp()),
            false => (s(w + growth) - s(w)) / growth,
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn axes(window: &str, is_log: [bool; 2]) -> Axes {
        Axes::new(&View::new(&window.parse().unwrap(), 1000, 1000).unwrap(), is_log).unwrap()
    }

    #[test]
    fn the_grid_just_holds_the_window_at_any_zoom() {
        for range in ["1, 10", "1e-3000, 1e4000", "3, 3 + 1e-200", "1e-9 - 1e-40, 1e-9"] {
            let axes = axes(&format!("{range}, {range}"), [true; 2]);
            let window = axes.view.window();
            let [[left, bottom], [right, top]] =
                [window.low(), window.high()].map(|[x, y]| axes.position([x, y]));
            for inside in [left, top, 1000.0 - right, 1000.0 - bottom] {
                assert!((0.01..0.03).contains(&inside), "{range}: {inside}");
            }
        }
    }

    #[test]
    fn a_straight_segment_is_bent_to_its_true_course() {
        // From (10⁻²⁰, 1) to (1, 10⁻²⁰) runs x + y = 1, very nearly.
        let axes = axes("1e-20, 1, 1e-20, 1", [true; 2]);
        let path = axes.joined(&[[0.0, 0.0], [1000.0, 1000.0]]);
        assert!(path.len() > 100);
        for [column, row] in path {
            let sum = 10f64.powf(column / 50.0 - 20.0) + 10f64.powf(-row / 50.0);
            assert!((sum - 1.0).abs() < 0.01, "{column}, {row}");
        }
    }
}
