//! The intersections of curves in a convex region, and their encasement (Masterjohn).
//!
//! The work follows the region: models discard boxes, and interval Newton proves each transversal
//! crossing. Nothing is perturbed. Tangencies, singular points and near misses are left over as tiny
//! boxes, and only those go to the exact algebra.
//!
//! That is for two polynomials. Any other pair goes to `general`, which has no such algebra, and may leave boxes
//! undecided.

mod boxes;
mod crossing;
mod encasement;
mod everywhere;
mod general;
mod intersections;
mod pair;
mod polygon;
mod search;

pub use encasement::{Arrangement, ArrangementEdge, EncasementCell, Location};
pub use intersections::{Intersection, Intersections, SharedComponent, Undecided};
pub use polygon::Polygon;
