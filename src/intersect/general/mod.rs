//! The intersections of two curves, of which at least one is no polynomial.
//!
//! 1. `problem` joins the two conditions, and parts the result into *cases*: conjunctions of smooth equations
//!    and of guards.
//! 2. `search` halves the region, with bounded work. `examine` proves a box empty, or finds the only zero that
//!    two equations of a case have there. That is a `root`.
//! 3. `sift` keeps the roots that pass their guards and are in the region, each once. Where a sign is exactly
//!    zero, intervals cannot show it, and `exact` may.
//!
//! Whatever a step cannot settle is kept as a box, and `undecided` merges those.

mod cases;
mod exact;
mod examine;
mod problem;
mod root;
mod search;
mod sift;
mod undecided;
mod zone;

pub use cases::{conjunctions, parts_of};
pub use problem::condition_of;
pub use root::Root;
pub use zone::place_of;

use rayon::prelude::*;

use super::Polygon;
use crate::algebra::Bounds;
use crate::control::{Control, Stoppable};
use crate::expression::Tape;
use problem::Problems;
use undecided::Clusters;

/// Every intersection in the region is one of the points, or is in an undecided box.
pub struct Meeting {
    /// In disjoint boxes, each with whether the curves are proved to cross transversally there.
    pub points: Vec<(Root, bool)>,
    pub undecided: Vec<Bounds>,
}

/// The `curves` come from [`condition_of`].
pub fn meet(curves: [&Tape; 2], region: &Polygon, control: &Control) -> Stoppable<Meeting> {
    let problems = Problems::new(control);
    let mut found = search::search(problems.of_both(curves), &problems, region, control)?;
    sift::sift(&mut found, region, control)?;
    // A root beside an undecided box may be no isolated point.
    let clusters = Clusters::new(found.undecided, region, control)?;
    let (doubtful, isolated): (Vec<Root>, Vec<Root>) =
        found.roots.into_par_iter().partition(|root| clusters.touches(root.bounds()));
    let each = curves.map(|curve| problems.of_one(curve));
    let with_kind = |root: Root| {
        let is_transversal = root.is_transversal(&each, &problems, control)?;
        Ok((root, is_transversal))
    };
    let points = isolated.into_par_iter().map(with_kind).collect::<Stoppable<_>>()?;
    let undecided = clusters.into_boxes(doubtful.iter().map(Root::bounds));
    Ok(Meeting { points, undecided })
}

#[cfg(test)]
mod tests;
