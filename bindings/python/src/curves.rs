//! The work on relations in the plane.

use std::path::PathBuf;

use pyo3::prelude::*;
use zeroset::{Exact, Polygon, Polyline, Shard, Window, json};

use crate::buffers::{Buffer, json, packed};
use crate::errors::exception;
use crate::grids::{Cells, Grid};
use crate::job::Job;
use crate::relations::{self, Relation, within};

#[pyclass(frozen, from_py_object, module = "zeroset._native")]
#[derive(Clone)]
pub struct View(zeroset::View);

#[pymethods]
impl View {
    #[getter]
    fn window(&self) -> String {
        self.0.window().to_string()
    }

    #[getter]
    fn size(&self) -> (u32, u32) {
        (self.0.width(), self.0.height())
    }

    fn crop(&self, column: u32, row: u32, width: u32, height: u32) -> PyResult<Self> {
        self.0.crop(column, row, width, height).map(Self).map_err(exception)
    }
}

/// The `relation` is for the window `fit`.
#[pyfunction]
pub fn view(
    py: Python<'_>,
    job: &Job,
    relation: Relation,
    window: Option<String>,
    size: [u32; 2],
) -> PyResult<View> {
    let [width, height] = size;
    job.run(py, move |renderer, control| {
        // A bad size is found before the long work.
        zeroset::View::new(&Window::default(), width, height).map_err(within("size"))?;
        let window = match window.as_deref() {
            Some("fit") => {
                let analysis = renderer.analyze(&relation.0, control)?;
                renderer.fit_window(&analysis, width, height, control)?
            }
            text => relations::window(text)?,
        };
        zeroset::View::new(&window, width, height).map(View)
    })
}

#[pyfunction]
pub fn draw(py: Python<'_>, job: &Job, relation: Relation, view: View) -> PyResult<Grid> {
    let drawing =
        job.run(py, move |renderer, control| renderer.draw_with(&relation.0, &view.0, control))?;
    Ok(Grid::new(Cells::Pixels(drawing)))
}

/// Gives the number of bands that are left to other shards, and the JSON of what this one drew.
#[pyfunction]
pub fn pyramid(
    py: Python<'_>,
    job: &Job,
    relation: Relation,
    view: View,
    path: PathBuf,
    shard: (u32, u32),
) -> PyResult<(usize, String)> {
    job.run(py, move |renderer, control| {
        let shard = Shard::new(shard.0, shard.1)?;
        let summary = renderer.draw_pyramid(&relation.0, &view.0, path, shard, control)?;
        let proof = json::Proof::new(summary.drawn.counts, &summary.drawn.report);
        Ok((summary.bands_left, json!(proof)))
    })
}

#[derive(Default)]
struct Lines {
    /// Of all the polylines.
    points: Vec<[f64; 2]>,
    lengths: Vec<usize>,
    excluded: Vec<bool>,
}

type PackedLines<'py> = (Buffer<'py>, Vec<usize>, Vec<bool>);

impl Lines {
    fn new(lines: &[Polyline]) -> Self {
        Self {
            points: lines.iter().flat_map(Polyline::points).collect(),
            lengths: lines.iter().map(|line| line.positions().len()).collect(),
            excluded: lines.iter().map(Polyline::is_excluded).collect(),
        }
    }

    fn packed(self, py: Python<'_>) -> PyResult<PackedLines<'_>> {
        Ok((packed(py, self.points.as_flattened(), f64::to_ne_bytes)?, self.lengths, self.excluded))
    }
}

#[pyfunction]
pub fn trace<'py>(
    py: Python<'py>,
    job: &Job,
    relation: Relation,
    drawing: &Grid,
) -> PyResult<PackedLines<'py>> {
    let cells = drawing.0.clone();
    let lines = job.run(py, move |renderer, control| {
        Ok(Lines::new(&renderer.trace(&relation.0, cells.drawing()?, control)?))
    })?;
    lines.packed(py)
}

/// Gives the JSON, and the arcs in the `view` if there is one.
#[pyfunction]
pub fn analyze<'py>(
    py: Python<'py>,
    job: &Job,
    relation: Relation,
    digits: Option<u32>,
    view: Option<View>,
) -> PyResult<(String, PackedLines<'py>)> {
    let (fields, lines) = job.run(py, move |renderer, control| {
        let mut analysis = renderer.analyze(&relation.0, control)?;
        if let Some(digits) = digits {
            renderer.refine_analysis(&mut analysis, digits, control)?;
        }
        let lines = match view {
            Some(view) => Lines::new(&renderer.trace_arcs(&analysis, &view.0, control)?),
            None => Lines::default(),
        };
        Ok((json!(json::Analysis::new(&analysis, digits)), lines))
    })?;
    Ok((fields, lines.packed(py)?))
}

/// A `region` is the corners of a convex polygon, and takes the place of the window.
#[pyfunction]
pub fn intersect(
    py: Python<'_>,
    job: &Job,
    curves: Vec<Relation>,
    window: Option<String>,
    region: Option<Vec<[String; 2]>>,
    digits: Option<u32>,
) -> PyResult<String> {
    let curves = Vec::from_iter(curves.into_iter().map(|curve| curve.0));
    job.run(py, move |renderer, control| {
        let region = match (region, window.as_deref()) {
            (Some(corners), _) => Some(polygon(&corners).map_err(within("region"))?),
            (None, Some("all")) => None,
            (None, text) => Some(Polygon::from(&relations::window::<Window>(text)?)),
        };
        let mut found = match region {
            Some(region) => renderer.intersect(&curves, &region, control)?,
            None => renderer.intersect_everywhere(&curves, control)?,
        };
        if let Some(digits) = digits {
            renderer.refine_intersections(&mut found, digits, control)?;
        }
        Ok(json!(json::Intersections::new(&found, digits)))
    })
}

fn polygon(corners: &[[String; 2]]) -> zeroset::Result<Polygon> {
    let corners = corners.iter().map(|[x, y]| Ok([x.parse()?, y.parse()?]));
    Polygon::new(&corners.collect::<zeroset::Result<Vec<[Exact; 2]>>>()?)
}
