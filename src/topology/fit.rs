//! A window that shows all of a curve's features.

use rug::Rational;
use rug::ops::Pow;

use super::Analysis;
use crate::algebra::{FiberPoint, Fibers, Locate, distinct_roots};
use crate::control::{Control, Stoppable};
use crate::error::Result;
use crate::grid::Window;
use crate::number::{decimal_exponent, midpoint};

impl Analysis {
    /// A window around every bounded component and special point, in the proportions of `width` by
    /// `height` pixels, so that the curve is not stretched.
    pub fn fit_window(&self, width: u32, height: u32, control: &Control) -> Result<Window> {
        Ok(window(self, [width.max(1), height.max(1)], control)?)
    }
}

fn window(analysis: &Analysis, size: [u32; 2], control: &Control) -> Stoppable<Window> {
    let mut analysis = analysis.clone();
    // Features may be far closer to each other than to the origin, and then need more digits.
    for digits in (0..12).map(|doublings| 20 << doublings) {
        let points = features(&mut analysis, digits, control)?;
        let extreme = |axis: usize, greatest: bool| {
            let all = points.iter().map(|point| point[axis].clone());
            if greatest { all.max() } else { all.min() }.unwrap_or_default()
        };
        let [low, high] = [false, true].map(|greatest| [0, 1].map(|axis| extreme(axis, greatest)));
        let pixel =
            (0..2).map(|k| Rational::from(&high[k] - &low[k]) / size[k]).max().unwrap_or_default();
        let magnitude =
            low.iter().chain(&high).map(|end| end.clone().abs()).max().unwrap_or_default();
        if pixel > magnitude * Rational::from(10).pow(8 - digits as i32) {
            return Ok(rounded(&low, &high, pixel * Rational::from((5, 4)), size));
        } else if analysis.graph.bounded_faces() == 0 && analysis.vertices().len() < 2
            || digits > 20_000
        {
            // A single place: show the usual amount around it.
            return Ok(rounded(&low, &high, Rational::from((4, size[0].min(size[1]))), size));
        }
    }
    Ok(Window::default())
}

/// Every vertex, asymptote and point with a horizontal tangent. A bounded component has its
/// extremes among these.
fn features(
    analysis: &mut Analysis,
    digits: u32,
    control: &Control,
) -> Stoppable<Vec<[Rational; 2]>> {
    analysis.refine_points(digits, control)?;
    let mut points: Vec<_> =
        analysis.vertices().iter().map(|vertex| vertex.point.middle()).collect();
    let curve = analysis.fibers.curve();
    let mut sideways = Fibers::new(curve.transposed().split_vertical(control)?.1);
    for (y, _) in distinct_roots(&sideways.critical(control)?, None, control)? {
        let mut fiber = sideways.above(y, control)?;
        for index in 0..fiber.roots.len() {
            if fiber.roots[index].multiplicity > 1 {
                let [y, x] = FiberPoint { fibers: &mut sideways, fiber: &mut fiber, index }
                    .describe(digits, control)?
                    .middle();
                points.push([x, y]);
            }
        }
    }
    if points.is_empty() {
        // Nothing turns, so show where the arcs cross the y-axis.
        for (mut y, _) in
            distinct_roots(&curve.try_at_x(&Rational::new(), control)?, None, control)?
        {
            y.refine(64, control)?;
            points.push([Rational::new(), y.low().clone()]);
        }
    }
    let level = points.first().map(|point| point[1].clone()).unwrap_or_default();
    let upright = analysis
        .events
        .iter()
        .filter(|event| event.vertical)
        .map(|event| event.fiber.x.low().clone());
    let asymptotes =
        analysis.asymptotes().iter().map(|asymptote| asymptote.point.middle()[0].clone());
    points.extend(upright.chain(asymptotes).map(|x| [x, level.clone()]));
    Ok(points)
}

/// Centred on the box, with sides that are short decimals and at least `pixel` for each pixel.
fn rounded(low: &[Rational; 2], high: &[Rational; 2], pixel: Rational, size: [u32; 2]) -> Window {
    let unit =
        Rational::from(10).pow(decimal_exponent(&(pixel.clone() * size[0].min(size[1]))) - 2);
    let centre = [0, 1].map(|k| (midpoint(&low[k], &high[k]) / &unit).round() * &unit);
    let half = size.map(|side| (pixel.clone() * side / 2u32 / &unit).ceil() * &unit);
    let corner = |sign: i32| [0, 1].map(|k| half[k].clone() * sign + &centre[k]);
    Window::spanning(corner(-1), corner(1))
}
