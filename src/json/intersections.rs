//! Where curves meet.

use serde::Serialize;

use super::point::{Point, texts};

/// The lists `points`, `shared_components` and `undecided`.
#[derive(Clone, Debug, Serialize)]
pub struct Intersections {
    points: Vec<Intersection>,
    shared_components: Vec<SharedComponent>,
    undecided: Vec<Undecided>,
}

impl Intersections {
    /// With `digits`, each point also gets two `decimal` strings. They are right only if
    /// [`refine`](crate::Intersections::refine) was last given at least as many.
    ///
    /// A coordinate beyond the range of doubles is infinite, which is `null` in JSON. Its `box` still holds it.
    pub fn new(found: &crate::Intersections, digits: Option<u32>) -> Self {
        let point = |intersection: &crate::Intersection| Intersection {
            point: Point::new(&intersection.point, digits),
            multiplicity: Some(intersection.multiplicity).filter(|&multiplicity| multiplicity > 0),
            curves: intersection.curves,
        };
        let shared = |shared: &crate::SharedComponent| SharedComponent {
            polynomial: shared.polynomial.clone(),
            curves: shared.curves,
        };
        let undecided = |undecided: &crate::Undecided| Undecided {
            sides: texts(&undecided.sides),
            curves: undecided.curves,
        };
        Self {
            points: found.points().iter().map(point).collect(),
            shared_components: found.shared_components().iter().map(shared).collect(),
            undecided: found.undecided().iter().map(undecided).collect(),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
struct Intersection {
    #[serde(flatten)]
    point: Point,
    /// `None` if it is not known.
    multiplicity: Option<usize>,
    curves: [usize; 2],
}

#[derive(Clone, Debug, Serialize)]
struct SharedComponent {
    polynomial: String,
    curves: [usize; 2],
}

#[derive(Clone, Debug, Serialize)]
struct Undecided {
    #[serde(rename = "box")]
    sides: [String; 4],
    curves: [usize; 2],
}
