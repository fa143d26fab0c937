//! Where a curve could have a closed loop, or a singular point.
//!
//! A loop surrounds an extremum of f. If boxes without a zero cover all the critical points, the loop
//! surrounds one whole box, and any line through that box cuts it.

use crate::algebra::{Bounds, Sparse};
use crate::control::{Control, Stoppable};
use crate::intersect::Polygon;
use crate::intersect::boxes::Square;
use crate::model::Function;
use crate::number::simplest_between;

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

/// Whether the simplest point of the box is singular. It often is, which spares a long search.
fn has_simple_singular_point(f: &Sparse<2>, bounds: &Bounds, control: &Control) -> Stoppable<bool> {
    let point = [0, 1].map(|axis| simplest_between(&bounds[0][axis], &bounds[1][axis]));
    let vanishes = |p: &Sparse<2>| Ok(p.is_zero() || p.try_sign_at(&point, control)?.is_eq());
    Ok(vanishes(f)? && vanishes(&f.derivative(0))? && vanishes(&f.derivative(1))?)
}
