//! Splitting the region into convex cells, and reading the arrangement from them.
//!
//! A *simple* cell is empty, or has one segment of one curve, or one crossing of two. Once no cell
//! can hold a closed loop, every piece of a smooth curve in a cell runs from boundary to boundary. So
//! counting the exact crossings of the boundary, and the intersections inside, tells whether a cell
//! is simple. One that is not is cut in two by a line with short coefficients.
//!
//! No cut makes a tangency or a singular point simple. Such a *hard spot* gets a small cell, whose
//! inside an exact sweep gives. So do branches that run too close for convex cells to part them.
//! That takes polynomials: with any other curve, every cell must be simple.

mod arrangement;
mod assemble;
mod boundary;
mod brackets;
mod cell;
mod chord;
mod classes;
mod critical;
mod factor;
mod position;
mod smooth;
mod split;
mod swept;

pub use arrangement::{Arrangement, ArrangementEdge, EncasementCell, Location};

use super::boxes::overlap;
use super::polygon::{Corner, bounds_of};
use super::{Intersection, Intersections, Polygon};
use crate::algebra::Bivariate;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::model::Function;
use crate::number::{Exact, midpoint};
use crate::topology::Sweeper;
use cell::ConvexCell;
use chord::{Chord, Role};
use critical::{CriticalBox, Effort, critical_boxes, critical_boxes_of_smooth};
use factor::{Factors, Shape};
use swept::Swept;

/// Curves a gap g apart along an arc need about 1/√g simple cells between them.
const MOST_SIMPLE_CELLS: usize = 50_000;
const MOST_CUTS_DEEP: usize = 400;

/// What all cells refer to.
struct Layout<'a> {
    region: &'a Polygon,
    factors: &'a Factors,
    points: &'a [Intersection],
    /// For each point, whether it may be more than a crossing of two curves inside the region.
    is_hard: Vec<bool>,
    /// The region's sides, and then the cuts.
    chords: Vec<Chord>,
    cuts: Role,
    control: &'a Control,
}

impl Layout<'_> {
    fn is_side(&self, chord: usize) -> bool {
        chord < self.region.exact_corners().len()
    }
}

/// A finished cell, with its inside unless it is simple.
type Tile = (ConvexCell, Option<Swept>);

impl Intersections {
    /// Encases the curves in convex cells, and reads their arrangement from those.
    ///
    /// Polynomial curves may be singular, touch, share components, and meet the boundary in any way.
    /// If some curve is no polynomial, all must be smooth, and cross each other and the boundary
    /// transversally and one at a time. Otherwise the error is [`Error::Degenerate`], with the reason.
    pub fn arrangement(&self, control: &Control) -> Result<Arrangement> {
        encase(self, control)
    }
}

fn encase(found: &Intersections, control: &Control) -> Result<Arrangement> {
    let factors = Factors::new(found, control)?;
    if let Some(undecided) = found.undecided().first() {
        let ([a, b], sides) = (undecided.curves, &undecided.sides);
        let place = [0, 2].map(|k| midpoint(sides[k].value(), sides[k + 1].value()));
        let cause = format!("curves {a} and {b} are not proved to cross transversally");
        return Err(refusal(&place, &cause));
    }
    let sides = boundary::sides(&found.region, &factors, control)?;
    let layout = |cuts| Layout {
        region: &found.region,
        factors: &factors,
        points: found.points(),
        is_hard: vec![false; found.points().len()],
        chords: sides.clone(),
        cuts,
        control,
    };
    let mut simple = layout(Role::Cut);
    let tiles = match found.shared_components().first().map(|shared| shared.curves) {
        Some([a, b]) => Err(Error::Degenerate(format!("curves {a} and {b} share a component"))),
        None => simple_cells(&mut simple),
    };
    match (tiles, factors.polynomials()) {
        (Err(Error::Degenerate(_)), Some(polynomials)) => {
            let mut layout = layout(Role::TransversalCut);
            let tiles = simple_and_swept_cells(polynomials, &mut layout)?;
            Ok(assemble::arrangement(tiles, &layout))
        }
        (Err(Error::Degenerate(cause)), None) => {
            let remedy = "only polynomials with rational coefficients can be arranged in that case";
            Err(Error::Degenerate(format!("{cause}; {remedy}")))
        }
        (tiles, _) => Ok(assemble::arrangement(tiles?, &simple)),
    }
}

fn roughly(place: &Corner) -> String {
    let [x, y] = place.each_ref().map(|c| Exact::new(c.clone()).to_decimal(7));
    format!("({x}, {y})")
}

fn refusal(place: &Corner, cause: &str) -> Error {
    let [x, y] = place.each_ref().map(rug::Rational::to_f64);
    Error::Degenerate(format!("near ({x:.6}, {y:.6}) {cause}"))
}

/// Fails with the reason, if some cell cannot be made simple.
fn simple_cells(layout: &mut Layout<'_>) -> Result<Vec<Tile>> {
    if let Some(touch) = layout.points.iter().find(|found| found.multiplicity != 1) {
        let [a, b] = touch.curves;
        let cause = format!("curves {a} and {b} are not proved to cross transversally");
        return Err(refusal(&touch.point.middle(), &cause));
    } else if let Some(curve) = layout.factors.along.iter().flatten().next() {
        return Err(Error::Degenerate(format!("curve {curve} runs along the region's boundary")));
    } else if let Some(spot) = ConvexCell::whole(Vec::new(), Vec::new(), layout).hard_spot(layout) {
        return Err(refusal(&spot, "a curve touches the region's boundary, or two meet on it"));
    }
    let whole = whole_region(Effort::Thorough, layout)?;
    let (mut pending, mut tiles) = (vec![(whole, 0)], Vec::new());
    while let Some((cell, depth)) = pending.pop() {
        layout.control.check()?;
        // Halving cannot part intersections that no line passes between.
        let may_halve = cell.critical.is_empty() && cell.points.len() < 2;
        if cell.is_simple(layout) {
            tiles.push((cell, None));
        } else if cell.points.is_empty()
            && cell.has_two_crossing_segments(layout)
            && split::is_small(&cell, layout)
        {
            return Err(refusal(&cell.sides[0].from, "a curve crosses itself"));
        } else if let Some(halves) = split::split(&cell, may_halve, layout)?
            && depth < MOST_CUTS_DEEP
            && tiles.len() < MOST_SIMPLE_CELLS
        {
            pending.extend(halves.map(|half| (half, depth + 1)));
        } else {
            let point = cell.points.first().map(|&point| layout.points[point].point.middle());
            return Err(refusal(
                point.as_ref().unwrap_or(&cell.sides[0].from),
                "three curves meet, or branches run too close for convex cells to part them",
            ));
        }
    }
    Ok(tiles)
}

/// Any cell can be swept, so a cut that fails only leaves a larger one.
fn simple_and_swept_cells(
    polynomials: Vec<Bivariate>,
    layout: &mut Layout<'_>,
) -> Result<Vec<Tile>> {
    layout.is_hard = hard_points(layout);
    let bounds = bounds_of(layout.region.exact_corners().iter());
    let mut sweeper = Sweeper::new(polynomials, bounds);
    let (mut pending, mut tiles) = (vec![(whole_region(Effort::Brief, layout)?, 0)], Vec::new());
    while let Some((cell, depth)) = pending.pop() {
        layout.control.check()?;
        if cell.is_simple(layout) {
            tiles.push((cell, None));
            continue;
        }
        let may_cut = depth < MOST_CUTS_DEEP;
        let mut halves = match cell.hard_spot(layout) {
            _ if !may_cut => None,
            Some(spot) => split::around(&cell, &spot, layout)?,
            None => split::split(&cell, !split::is_small(&cell, layout), layout)?,
        };
        if halves.is_none() {
            let swept = Swept::new(&cell, &mut sweeper, layout)?;
            if may_cut {
                halves = split::between(&cell, &swept.distinct_spots(), layout)?;
            }
            if halves.is_none() {
                tiles.push((cell, Some(swept)));
            }
        }
        pending.extend(halves.into_iter().flatten().map(|half| (half, depth + 1)));
    }
    Ok(tiles)
}

/// The first cell. It leaves out the intersections of two curves along the region's sides. With
/// [`Effort::Thorough`] it fails unless each curve is proved smooth.
fn whole_region(effort: Effort, layout: &Layout<'_>) -> Result<ConvexCell> {
    let (Layout { region, control, .. }, mut boxes) = (layout, Vec::new());
    for (index, factor) in layout.factors.inner.iter().enumerate() {
        boxes.extend(match &factor.shape {
            Shape::Polynomial(f) => {
                critical_boxes(&Function::new(f.to_sparse()), index, region, effort, control)?
            }
            Shape::Smooth(curve) => critical_boxes_of_smooth(curve, index, region, control)?,
        });
        if let (Effort::Thorough, Some(last @ CriticalBox { is_clear: false, .. })) =
            (effort, boxes.last())
        {
            let cause =
                format!("curve {} is singular or ends, or is not proved smooth", factor.curves[0]);
            return Err(refusal(&last.bounds[0], &cause));
        }
    }
    let at_corners = boundary::intersections_at_bare_corners(layout).concat();
    let points = (0..layout.points.len()).filter(|point| !at_corners.contains(point));
    Ok(ConvexCell::whole(points.collect(), boxes, layout))
}

fn hard_points(layout: &Layout<'_>) -> Vec<bool> {
    let (points, sides) = (layout.points, layout.region.sides());
    let is_hard = |(index, found): (usize, &Intersection)| {
        let bounds = found.point.bounds();
        // The entries of a point on several curves are next to each other.
        let is_repeated =
            points.get(index + 1).is_some_and(|next| overlap(bounds, next.point.bounds()));
        let is_inside =
            sides.iter().all(|side| side.sign_on(bounds).is_some_and(|sign| sign.is_gt()));
        found.multiplicity > 1 || is_repeated || !is_inside
    };
    points.iter().enumerate().map(is_hard).collect()
}
