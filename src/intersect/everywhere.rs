//! The intersections of polynomials in the whole plane.

use rug::Rational;

use super::intersections::{pairs, polynomials};
use super::pair::without_shared;
use super::{Intersections, Polygon};
use crate::algebra::{Bivariate, Pair, Sparse, distinct_roots};
use crate::control::{Control, Stoppable};
use crate::error::{Error, Result};
use crate::grid::Window;
use crate::input::Relation;

/// The most that Bézout's bounds of all pairs may add up to, for the whole plane to be cheap.
const MOST_CHEAP_POINTS: usize = 36;

/// The same for the length of a coefficient.
const MOST_CHEAP_BITS: usize = 128;

impl Intersections {
    /// Those of polynomial curves in the whole plane. The [region](Self::region) is a window with whole numbers for
    /// sides, which has all the points in its interior.
    pub fn everywhere(curves: &[Relation], control: &Control) -> Result<Self> {
        let polynomials = polynomials(curves, control)?;
        if let Some(index) = polynomials.iter().position(Option::is_none) {
            curves[index].check_planar()?;
            return Err(Error::invalid(format!(
                "the whole plane can be searched only for polynomial equations with rational coefficients, \
                and curve {index} is none; give a window"
            )));
        }
        let polynomials = Vec::from_iter(polynomials.into_iter().flatten());
        Self::with(curves, &Polygon::from(&window_around(&polynomials, control)?), control)
    }

    /// How many points [`Self::everywhere`] has beyond these. `None` unless the curves are polynomials of such low
    /// degree that this takes a few milliseconds.
    pub fn count_outside(&self, control: &Control) -> Result<Option<usize>> {
        let curves: &Vec<_> = &Option::from_iter(self.curves.iter().cloned()).unwrap_or_default();
        let degree = |index: usize| curves[index].total_degree().unwrap_or(0).max(1);
        let most_points: usize = pairs(curves.len()).map(|[a, b]| degree(a) * degree(b)).sum();
        let is_long = |curve: &Sparse<2>| curve.bits() > MOST_CHEAP_BITS;
        if curves.is_empty() || most_points > MOST_CHEAP_POINTS || curves.iter().any(is_long) {
            return Ok(None);
        }
        let (region, mut total) = (Polygon::from(&window_around(curves, control)?), 0);
        for [a, b] in pairs(curves.len()) {
            total += super::pair::meet(&curves[a], &curves[b], &region, control)?.points.len();
        }
        Ok(Some(total - self.points().len()))
    }
}

/// Each coordinate of an isolated intersection is a real root of the resultant that eliminates the other.
fn window_around(curves: &[Sparse<2>], control: &Control) -> Stoppable<Window> {
    let mut coordinates: [Vec<Rational>; 2] = Default::default();
    for [a, b] in pairs(curves.len()) {
        let (pair, _) = without_shared([&curves[a], &curves[b]], control)?;
        let [f, g] = pair.each_ref().map(Bivariate::from);
        for (known, [f, g]) in
            coordinates.iter_mut().zip([[f.clone(), g.clone()], [f.transposed(), g.transposed()]])
        {
            // Coprime polynomials in one variable have no common zero.
            if f.degree_y() + g.degree_y() == 0 || pair.iter().any(Sparse::is_constant) {
                continue;
            }
            let mut roots = distinct_roots(Pair::new(f, g).resultant(control)?, None, control)?;
            let last = roots.len().saturating_sub(1);
            for (_, (root, _)) in
                roots.iter_mut().enumerate().filter(|(k, _)| [0, last].contains(k))
            {
                while Rational::from(root.high() - root.low()) > 1 {
                    root.narrow(control)?;
                }
                known.extend([root.low().clone(), root.high().clone()]);
            }
        }
    }
    let low = coordinates
        .each_ref()
        .map(|known| known.iter().min().cloned().unwrap_or_default().floor() - 1);
    let high = coordinates
        .each_ref()
        .map(|known| known.iter().max().cloned().unwrap_or_default().ceil() + 1);
    Ok(Window::spanning(low, high))
}
