//! Exact answers: intersections, and a curve's topology.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;

use serde::Serialize;
use zeroset::{Exact, Intersection, Polygon, Undecided, json};

use crate::boundary::{call, create, free};
use crate::pointers::{array, lend, required};
use crate::relation::ZerosetRelation;
use crate::renderer::{ZerosetControl, ZerosetRenderer, control_of};
use crate::status::{Failure, Outcome, ZerosetStatus};
use crate::window::ZerosetWindow;

/// Where each pair of some curves meets.
pub struct ZerosetIntersections {
    points: Vec<ZerosetIntersection>,
    undecided: Vec<ZerosetUndecided>,
    shared_count: usize,
    json: CString,
}

/// An isolated point where two curves meet.
#[repr(C)]
pub struct ZerosetIntersection {
    /// The double nearest to the true x.
    x: f64,
    /// The double nearest to the true y.
    y: f64,
    /// 1 at a transversal crossing. If a curve is no polynomial, it may be 0, for not known.
    multiplicity: usize,
    /// The indices of the two curves.
    curves: [usize; 2],
}

impl ZerosetIntersection {
    fn new(found: &Intersection) -> Self {
        let (x, y) = (found.point.x(), found.point.y());
        Self { x, y, multiplicity: found.multiplicity, curves: found.curves }
    }
}

/// A small closed box in which two curves may meet, any number of times. Its sides are rounded outward.
#[repr(C)]
pub struct ZerosetUndecided {
    x_min: f64,
    x_max: f64,
    y_min: f64,
    y_max: f64,
    /// The indices of the two curves.
    curves: [usize; 2],
}

impl ZerosetUndecided {
    fn new(undecided: &Undecided) -> Self {
        let [[x_min, _], [_, x_max], [y_min, _], [_, y_max]] =
            undecided.sides.each_ref().map(doubles_around);
        Self { x_min, x_max, y_min, y_max, curves: undecided.curves }
    }
}

/// A double that is at most `exact`, and one that is at least it. A number is between the neighbours of its nearest
/// double, even if that is infinite.
pub(crate) fn doubles_around(exact: &Exact) -> [f64; 2] {
    let nearest = exact.to_f64();
    let is_equal = Exact::try_from(nearest).is_ok_and(|value| value == *exact);
    if is_equal { [nearest; 2] } else { [nearest.next_down(), nearest.next_up()] }
}

fn json_text(fields: impl Serialize) -> Outcome<CString> {
    let text = serde_json::to_string(&json::Versioned::new(fields)).map_err(Failure::internal)?;
    CString::new(text).map_err(Failure::internal)
}

/// Finds every intersection of each pair of `curves` in a window. They are two equations or more.
///
/// With `digits` above 0, each point in the JSON also has that many significant digits, up to 100,000.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zeroset_intersect(
    renderer: Option<&ZerosetRenderer>,
    curves: *const Option<&ZerosetRelation>,
    curve_count: usize,
    window: Option<&ZerosetWindow>,
    digits: u32,
    control: Option<&ZerosetControl>,
    intersections: Option<&mut MaybeUninit<*mut ZerosetIntersections>>,
) -> ZerosetStatus {
    create(intersections, "intersections", || {
        let (renderer, control) = (&required(renderer, "renderer")?.0, control_of(control));
        let region = Polygon::from(&required(window, "window")?.0);
        if curve_count < 2 {
            return Err(Failure::invalid(format!(
                "this needs two curves or more; got {curve_count}"
            )));
        }
        let mut relations = Vec::new();
        // SAFETY: by the header, the array has this many items, and each is NULL or a relation.
        for (index, curve) in unsafe { array(curves, curve_count, "curves") }?.iter().enumerate() {
            relations.push(required(*curve, &format!("curves[{index}]"))?.0.clone());
        }
        let mut found = renderer.intersect(&relations, &region, &control)?;
        let digits = (digits > 0).then_some(digits);
        if let Some(digits) = digits {
            renderer.refine_intersections(&mut found, digits, &control)?;
        }
        Ok(ZerosetIntersections {
            points: found.points().iter().map(ZerosetIntersection::new).collect(),
            undecided: found.undecided().iter().map(ZerosetUndecided::new).collect(),
            shared_count: found.shared_components().len(),
            json: json_text(json::Intersections::new(&found, digits))?,
        })
    })
}

/// Gives the isolated points. They are all the intersections, unless a box is undecided or a component is shared.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_intersections_points(
    intersections: Option<&ZerosetIntersections>,
    points: Option<&mut MaybeUninit<*const ZerosetIntersection>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> ZerosetStatus {
    call(|| lend(&required(intersections, "intersections")?.points, points, count, "points"))
}

/// Gives the boxes that may hold more intersections. Two polynomials leave none.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_intersections_undecided(
    intersections: Option<&ZerosetIntersections>,
    boxes: Option<&mut MaybeUninit<*const ZerosetUndecided>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> ZerosetStatus {
    call(|| lend(&required(intersections, "intersections")?.undecided, boxes, count, "boxes"))
}

/// Gives the number of pairs of polynomials that have a common factor. The JSON has each factor.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_intersections_shared_count(
    intersections: Option<&ZerosetIntersections>,
    count: Option<&mut MaybeUninit<usize>>,
) -> ZerosetStatus {
    call(|| {
        required(count, "count")?.write(required(intersections, "intersections")?.shared_count);
        Ok(())
    })
}

/// Gives `version`, `points`, `shared_components` and `undecided`, as `zeroset intersect --json` has them. The boxes
/// there are exact.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_intersections_json(
    intersections: Option<&ZerosetIntersections>,
    json: Option<&mut MaybeUninit<*const c_char>>,
) -> ZerosetStatus {
    call(|| {
        required(json, "json")?.write(required(intersections, "intersections")?.json.as_ptr());
        Ok(())
    })
}

/// Frees intersections.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_intersections_free(intersections: Option<Box<ZerosetIntersections>>) {
    free(intersections);
}

/// A curve's components, faces, special points and arcs.
pub struct ZerosetAnalysis {
    json: CString,
}

/// Finds the exact topology of a polynomial equation with rational coefficients, in the whole plane. `digits` is as
/// in zeroset_intersect().
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_analyze(
    renderer: Option<&ZerosetRenderer>,
    relation: Option<&ZerosetRelation>,
    digits: u32,
    control: Option<&ZerosetControl>,
    analysis: Option<&mut MaybeUninit<*mut ZerosetAnalysis>>,
) -> ZerosetStatus {
    create(analysis, "analysis", || {
        let (renderer, control) = (&required(renderer, "renderer")?.0, control_of(control));
        let mut found = renderer.analyze(&required(relation, "relation")?.0, &control)?;
        renderer.refine_analysis(&mut found, digits, &control)?;
        let digits = (digits > 0).then_some(digits);
        Ok(ZerosetAnalysis { json: json_text(json::Analysis::new(&found, digits))? })
    })
}

/// Gives the object that `zeroset analyze --json` prints.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_analysis_json(
    analysis: Option<&ZerosetAnalysis>,
    json: Option<&mut MaybeUninit<*const c_char>>,
) -> ZerosetStatus {
    call(|| {
        required(json, "json")?.write(required(analysis, "analysis")?.json.as_ptr());
        Ok(())
    })
}

/// Frees an analysis.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_analysis_free(analysis: Option<Box<ZerosetAnalysis>>) {
    free(analysis);
}
