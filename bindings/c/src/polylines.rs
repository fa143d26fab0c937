//! Tracing a drawing.

use std::mem::MaybeUninit;

use crate::boundary::{call, create, free};
use crate::drawing::ZerosetDrawing;
use crate::pointers::required;
use crate::renderer::{ZerosetControl, ZerosetRenderer, control_of};
use crate::status::{Failure, ZerosetStatus};

/// The polylines along a curve.
pub struct ZerosetPolylines(Vec<Line>);

struct Line {
    points: Vec<[f64; 2]>,
    is_closed: bool,
    is_excluded: bool,
}

/// One polyline, in the plane's own coordinates.
#[repr(C)]
pub struct ZerosetPolyline {
    /// The x and the y of each point in turn.
    points: *const f64,
    point_count: usize,
    /// Whether it ends where it starts.
    closed: bool,
    /// Whether it bounds a region and does not belong to it. A single such point is missing from the region.
    excluded: bool,
}

/// Follows a drawing's curve, or the boundary of its region. It is proved that no polyline enters a white pixel.
/// How the branches connect is not proved.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_trace(
    renderer: Option<&ZerosetRenderer>,
    drawing: Option<&ZerosetDrawing>,
    control: Option<&ZerosetControl>,
    polylines: Option<&mut MaybeUninit<*mut ZerosetPolylines>>,
) -> ZerosetStatus {
    create(polylines, "polylines", || {
        let (renderer, drawn) = (&required(renderer, "renderer")?.0, required(drawing, "drawing")?);
        let traced = renderer.trace(&drawn.relation, &drawn.drawing, &control_of(control))?;
        let lines = traced.iter().map(|line| Line {
            points: line.points().collect(),
            is_closed: line.is_closed(),
            is_excluded: line.is_excluded(),
        });
        Ok(ZerosetPolylines(lines.collect()))
    })
}

/// Gives the number of polylines.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_polylines_count(
    polylines: Option<&ZerosetPolylines>,
    count: Option<&mut MaybeUninit<usize>>,
) -> ZerosetStatus {
    call(|| {
        required(count, "count")?.write(required(polylines, "polylines")?.0.len());
        Ok(())
    })
}

/// Gives the polyline at `index`, counted from 0.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_polylines_get(
    polylines: Option<&ZerosetPolylines>,
    index: usize,
    polyline: Option<&mut MaybeUninit<ZerosetPolyline>>,
) -> ZerosetStatus {
    call(|| {
        let lines = &required(polylines, "polylines")?.0;
        let line = lines.get(index).ok_or_else(|| {
            Failure::invalid(format!("there is no polyline {index}; the count is {}", lines.len()))
        })?;
        required(polyline, "polyline")?.write(ZerosetPolyline {
            points: line.points.as_flattened().as_ptr(),
            point_count: line.points.len(),
            closed: line.is_closed,
            excluded: line.is_excluded,
        });
        Ok(())
    })
}

/// Frees polylines.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_polylines_free(polylines: Option<Box<ZerosetPolylines>>) {
    free(polylines);
}
