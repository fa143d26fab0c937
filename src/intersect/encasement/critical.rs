//! Where a curve could have a closed loop, or a singular point.
//!
//! A loop surrounds an extremum of f. If boxes without a zero cover all the critical points, the loop
//! surrounds one whole box, and any line through that box cuts it. If f is no polynomial, the boxes
//! also cover the points where it is not analytic.

use super::smooth::SmoothCurve;
use crate::algebra::{Bounds, Sparse};
use crate::control::{Control, Stoppable};
use crate::intersect::Polygon;
use crate::intersect::boxes::Square;
use crate::intersect::polygon::bounds_of;
use crate::model::Function;
use crate::number::{midpoint, simplest_between};

/// The boxes of one factor cover all its critical points in the region.
#[derive(Clone)]
pub struct CriticalBox {
    pub bounds: Bounds,
    pub factor: usize,
    /// The factor has no zero in it. Otherwise it may be singular there.
    pub is_clear: bool,
}

/// How long to try to part the critical points from the curve.
#[derive(Clone, Copy)]
pub enum Effort {
    /// Every box is wanted clear. The search ends at the first that is not, and leaves the cover
    /// unfinished.
    Thorough,
    /// Boxes that are not clear need only be small.
    Brief,
}

const THOROUGH_DEPTH: usize = 200;
const BRIEF_DEPTH: usize = 10;
const MOST_BOXES: usize = 100_000;

pub fn critical_boxes(
    function: &Function<2>,
    factor: usize,
    region: &Polygon,
    effort: Effort,
    control: &Control,
) -> Stoppable<Vec<CriticalBox>> {
    let (mut found, sides) = (Vec::new(), region.sides());
    let mut pending = vec![Square::around([function], region)];
    let mut visited = 0;
    while let Some(mut square) = pending.pop() {
        visited += 1;
        let is_clear = square.is_clear([function], control)?;
        if square.is_outside(&sides)
            || (0..2).any(|axis| square.locals[0].model.is_monotone(axis, function.degree(axis)))
        {
            continue;
        }
        let may_split = match effort {
            Effort::Thorough if square.depth == BRIEF_DEPTH && !is_clear => {
                !has_simple_singular_point(function.polynomial(), &square.bounds(), control)?
            }
            Effort::Thorough => square.depth < THOROUGH_DEPTH && visited < MOST_BOXES,
            Effort::Brief => square.depth < BRIEF_DEPTH,
        };
        if may_split && !is_clear {
            pending.extend(square.quarters());
            continue;
        }
        found.push(CriticalBox { bounds: square.bounds(), factor, is_clear });
        if !is_clear && matches!(effort, Effort::Thorough) {
            break;
        }
    }
    Ok(found)
}

/// The same, with [`Effort::Thorough`]. If all are clear, the curve is smooth and has no end.
pub fn critical_boxes_of_smooth(
    curve: &SmoothCurve,
    factor: usize,
    region: &Polygon,
    control: &Control,
) -> Stoppable<Vec<CriticalBox>> {
    let (mut found, sides) = (Vec::new(), region.sides());
    let mut pending = vec![(bounds_of(region.exact_corners().iter()), 0)];
    let mut visited = 0;
    while let Some((bounds, depth)) = pending.pop() {
        control.check()?;
        visited += 1;
        if sides.iter().any(|side| side.sign_on(&bounds).is_some_and(|sign| sign.is_lt())) {
            continue;
        }
        let local = curve.on(&bounds, control)?;
        let is_monotone = local.gradient.iter().flatten().any(|slope| !slope.holds_zero());
        if is_monotone && (local.is_clear || local.is_unguarded) {
            continue;
        } else if !local.is_clear && depth < THOROUGH_DEPTH && visited < MOST_BOXES {
            pending.extend(quarters(&bounds).map(|quarter| (quarter, depth + 1)));
            continue;
        }
        found.push(CriticalBox { bounds, factor, is_clear: local.is_clear });
        if !local.is_clear {
            break;
        }
    }
    Ok(found)
}

fn quarters([low, high]: &Bounds) -> [Bounds; 4] {
    let middle = [0, 1].map(|axis| midpoint(&low[axis], &high[axis]));
    let steps = [low, &middle, high];
    [[0, 0], [0, 1], [1, 0], [1, 1]]
        .map(|start| [0, 1].map(|end| [0, 1].map(|axis| steps[start[axis] + end][axis].clone())))
}

/// Whether the simplest point of the box is singular. It often is, which spares a long search.
fn has_simple_singular_point(f: &Sparse<2>, bounds: &Bounds, control: &Control) -> Stoppable<bool> {
    let point = [0, 1].map(|axis| simplest_between(&bounds[0][axis], &bounds[1][axis]));
    let vanishes = |p: &Sparse<2>| Ok(p.is_zero() || p.try_sign_at(&point, control)?.is_eq());
    Ok(vanishes(f)? && vanishes(&f.derivative(0))? && vanishes(&f.derivative(1))?)
}
