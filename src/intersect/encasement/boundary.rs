//! The region's sides, which cannot be moved out of the way of the curves.

use super::Layout;
use super::chord::{Chord, Role};
use super::factor::{Factors, Shape, is_intersection};
use super::smooth::SmoothCurve;
use crate::control::{Control, Stoppable};
use crate::error::{Error, Result};
use crate::intersect::Polygon;
use crate::intersect::boxes::contains;
use crate::intersect::polygon::Corner;

/// A chord for each side. A crossing is plain if one factor passes there from one side of the
/// boundary to the other, and no curve runs along the boundary.
pub fn sides(region: &Polygon, factors: &Factors, control: &Control) -> Result<Vec<Chord>> {
    let (corners, mut sides) = (region.exact_corners(), Vec::new());
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let side = Chord::new(from.clone(), to.clone(), Role::Side, &factors.inner, control)?;
        sides.push(side.ok_or_else(|| {
            let [from, to] = [from, to].map(super::roughly);
            Error::Degenerate(format!(
                "on the side from {from} to {to}, the curves are not proved to cross one at a time and transversally"
            ))
        })?);
    }
    for index in 0..sides.len() {
        let previous = (index + sides.len() - 1) % sides.len();
        for crossing in 0..sides[index].crossings.len() {
            let side = &sides[index];
            let at_corner = crossing == 0 && side.starts_on_curve();
            let passes = match &factors.inner[side.crossings[crossing].factors[0]].shape {
                Shape::Polynomial(f) => {
                    let before = match at_corner {
                        true => sides[previous].sample(sides[previous].crossings.len()),
                        false => side.sample(crossing),
                    };
                    let sign = |[x, y]: Corner| f.at_x(&x).sign_at(&y);
                    sign(before) != sign(side.sample(crossing + 1))
                }
                Shape::Smooth(curve) if at_corner => {
                    let path = [previous, index, (index + 1) % sides.len()].map(|k| &corners[k]);
                    passes_corner(curve, path, control)?
                }
                Shape::Smooth(_) => true,
            };
            let is_covered = curves_along(factors, index, at_corner).next().is_some();
            sides[index].crossings[crossing].is_plain &= passes && !is_covered;
        }
    }
    Ok(sides)
}

/// Whether the value is proved to rise into the corner and on out of it, or else to fall.
fn passes_corner(
    curve: &SmoothCurve,
    [before, corner, after]: [&Corner; 3],
    control: &Control,
) -> Stoppable<bool> {
    let local = curve.on(&[corner.clone(), corner.clone()], control)?;
    let slopes = local.slope(before, corner).zip(local.slope(corner, after));
    Ok(slopes.is_some_and(|(into, out)| !into.holds_zero() && into.signs() == out.signs()))
}

/// For each covered side through a point of `side`, the curves that run along it.
pub fn curves_along(
    factors: &Factors,
    side: usize,
    at_corner: bool,
) -> impl Iterator<Item = &[usize]> {
    let previous = (side + factors.along.len() - 1) % factors.along.len();
    let sides = [side].into_iter().chain(at_corner.then_some(previous));
    sides.map(|side| &factors.along[side][..]).filter(|curves| !curves.is_empty())
}

/// For each corner, the intersections there if only curves along the sides pass through it.
pub fn intersections_at_bare_corners(layout: &Layout<'_>) -> Vec<Vec<usize>> {
    let at_corner = |(side, corner): (usize, &Corner)| {
        let through = Vec::from_iter(curves_along(layout.factors, side, true));
        let is_here = |&point: &usize| {
            let found = &layout.points[point];
            is_intersection(found.curves, &through)
                && !layout.chords[side].starts_on_curve()
                && contains(found.point.bounds(), &[corner.clone(), corner.clone()])
        };
        (0..layout.points.len()).filter(is_here).collect()
    };
    layout.region.exact_corners().iter().enumerate().map(at_corner).collect()
}
