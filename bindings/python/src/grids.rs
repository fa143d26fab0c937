//! Drawings and voxels, which Python treats alike.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use zeroset::{Drawing, Error, Voxels, files, json};

use crate::buffers::{Buffer, json};
use crate::errors::exception;
use crate::job::Job;

#[pyclass(frozen, module = "zeroset._native")]
pub struct Grid(pub Arc<Cells>);

pub enum Cells {
    Pixels(Drawing),
    Voxels(Voxels),
}

impl Grid {
    pub fn new(cells: Cells) -> Self {
        Self(Arc::new(cells))
    }
}

impl Cells {
    pub fn drawing(&self) -> zeroset::Result<&Drawing> {
        match self {
            Self::Pixels(drawing) => Ok(drawing),
            Self::Voxels(_) => Err(Error::Invalid("expected pixels; got voxels".into())),
        }
    }
}

#[pymethods]
impl Grid {
    /// The reverse of `runs`.
    #[staticmethod]
    fn from_runs(py: Python<'_>, job: &Job, axes: usize, runs: Vec<u8>) -> PyResult<Self> {
        let cells = job.run(py, move |_, _| match axes {
            2 => Drawing::read(&runs[..]).map(Cells::Pixels),
            _ => Voxels::read(&runs[..]).map(Cells::Voxels),
        });
        cells.map(Self::new)
    }

    /// That of the dense array.
    #[getter]
    fn shape(&self) -> Vec<u32> {
        match &*self.0 {
            Cells::Pixels(drawing) => vec![drawing.height(), drawing.width()],
            Cells::Voxels(voxels) => voxels.volume().size().into(),
        }
    }

    #[getter]
    fn window(&self) -> String {
        match &*self.0 {
            Cells::Pixels(drawing) => drawing.view().window().to_string(),
            Cells::Voxels(voxels) => voxels.volume().window().to_string(),
        }
    }

    fn report(&self, py: Python<'_>, job: &Job) -> String {
        job.run_to_the_end(py, || match &*self.0 {
            Cells::Pixels(drawing) => json!(json::Proof::new(drawing.counts(), drawing.report())),
            Cells::Voxels(voxels) => json!(json::Proof::new(voxels.counts(), voxels.report())),
        })
    }

    fn dense<'py>(&self, py: Python<'py>, job: &Job) -> PyResult<Buffer<'py>> {
        let length: u64 = self.shape().into_iter().map(u64::from).product();
        let too_large = || {
            PyMemoryError::new_err(format!(
                "the dense array needs {length} bytes; save it as runs, or use a smaller size"
            ))
        };
        let fill = |buffer: &mut [u8]| {
            let copied = job.run_to_the_end(py, || match &*self.0 {
                Cells::Pixels(drawing) => drawing.copy_to(buffer),
                Cells::Voxels(voxels) => voxels.copy_to(buffer),
            });
            copied.map_err(exception)
        };
        let length = isize::try_from(length).map_err(|_| too_large())?.unsigned_abs();
        PyByteArray::new_with(py, length, fill).map_err(|error| {
            if error.is_instance_of::<PyMemoryError>(py) { too_large() } else { error }
        })
    }

    /// What a `.runs` or `.voxels` file holds.
    fn runs(&self, py: Python<'_>, job: &Job) -> PyResult<Vec<u8>> {
        let mut bytes = Vec::new();
        job.run_to_the_end(py, || match &*self.0 {
            Cells::Pixels(drawing) => drawing.write_runs(&mut bytes),
            Cells::Voxels(voxels) => voxels.write_runs(&mut bytes),
        })?;
        Ok(bytes)
    }

    fn png(&self, py: Python<'_>, job: &Job) -> PyResult<Vec<u8>> {
        let (drawing, mut bytes) = (self.0.drawing().map_err(exception)?, Vec::new());
        job.run_to_the_end(py, || drawing.write_png(&mut bytes))?;
        Ok(bytes)
    }

    fn save(&self, py: Python<'_>, job: &Job, path: PathBuf) -> PyResult<()> {
        let cells = self.0.clone();
        job.run(py, move |_, _| match &*cells {
            Cells::Pixels(drawing) => drawing.save(path),
            Cells::Voxels(voxels) => voxels.save(path),
        })
    }
}

/// Writes a file whole or not at all.
#[pyfunction]
pub fn save(py: Python<'_>, job: &Job, path: PathBuf, contents: Vec<u8>) -> PyResult<()> {
    job.run(py, move |_, _| files::save(path, &contents))
}
