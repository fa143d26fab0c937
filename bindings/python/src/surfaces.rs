//! The work on relations in space.

use pyo3::prelude::*;
use zeroset::{Camera, Clip, MeshOptions, Volume, json};

use crate::buffers::{Buffer, json, packed};
use crate::errors::choice;
use crate::grids::{Cells, Grid};
use crate::job::Job;
use crate::relations::{self, Relation, within};

const CLIPS: &[(&str, Clip)] = &[("box", Clip::Box), ("sphere", Clip::Sphere)];

fn volume(window: Option<&str>, size: [u32; 3]) -> zeroset::Result<Volume> {
    Volume::new(&relations::window(window)?, size).map_err(within("size"))
}

#[pyfunction]
pub fn voxels(
    py: Python<'_>,
    job: &Job,
    relation: Relation,
    window: Option<String>,
    size: [u32; 3],
) -> PyResult<Grid> {
    let voxels = job.run(py, move |renderer, control| {
        let volume = volume(window.as_deref(), size)?;
        Ok(renderer.voxels(&renderer.surface(&relation.0, control)?, &volume, control))
    })?;
    Ok(Grid::new(Cells::Voxels(voxels)))
}

/// The clip, the thickness and the tolerance.
#[derive(FromPyObject)]
pub struct Shape(String, Option<f64>, Option<f64>);

/// Gives the vertices, the triangles, and the JSON of the counts.
#[pyfunction]
pub fn mesh<'py>(
    py: Python<'py>,
    job: &Job,
    relation: Relation,
    window: Option<String>,
    size: [u32; 3],
    shape: Shape,
) -> PyResult<(Buffer<'py>, Buffer<'py>, String)> {
    let Shape(clip, thickness, tolerance) = shape;
    let options = MeshOptions::new().clip(choice("clip", &clip, CLIPS)?);
    let mesh = job.run(py, move |renderer, control| {
        let options = thickness.into_iter().try_fold(options, MeshOptions::thickness)?;
        let options = tolerance.into_iter().try_fold(options, MeshOptions::tolerance)?;
        let volume = volume(window.as_deref(), size)?;
        volume.check_mesh()?;
        let surface = renderer.surface(&relation.0, control)?;
        let voxels = renderer.voxels(&surface, &volume, control);
        if let Some(reason) = voxels.report().stopped() {
            return Err(reason.into());
        }
        renderer.mesh(&surface, &voxels, &options, control)
    })?;
    Ok((
        packed(py, mesh.vertices().as_flattened(), f32::to_ne_bytes)?,
        packed(py, mesh.triangles().as_flattened(), |index| i64::from(index).to_ne_bytes())?,
        json!(json::MeshCounts::new(mesh.counts())),
    ))
}

/// The clip, and the direction to the eye.
#[derive(FromPyObject)]
pub struct Look(String, Option<[f64; 3]>);

/// Gives the RGBA pixels, the PNG file, and the JSON of the report.
#[pyfunction]
pub fn picture<'py>(
    py: Python<'py>,
    job: &Job,
    relation: Relation,
    window: Option<String>,
    size: [u32; 2],
    look: Look,
) -> PyResult<(Buffer<'py>, Vec<u8>, String)> {
    let Look(clip, direction) = look;
    let clip = choice("clip", &clip, CLIPS)?;
    let picture = job.run(py, move |renderer, control| {
        let window = relations::window(window.as_deref())?;
        let camera = Camera::new(&window, size[0], size[1])?.clip(clip);
        let camera = direction.into_iter().try_fold(camera, Camera::direction)?;
        renderer.picture(&renderer.surface(&relation.0, control)?, &camera, control)
    })?;
    let mut png = Vec::new();
    job.run_to_the_end(py, || picture.write_png(&mut png))?;
    let rgba = packed(py, picture.rgba(), u8::to_ne_bytes)?;
    Ok((rgba, png, json!(json::Report::new(picture.report()))))
}
