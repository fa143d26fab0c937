//! `zeroset._native`, the native half of the Python package. Arguments arrive checked, and results leave as bytes
//! and JSON, from which the Python half makes arrays and objects. `zeroset/_native.pyi` lists what is here.

#![forbid(unsafe_code)]

mod errors;

mod job;

mod buffers;

mod terms;

mod relations;

mod grids;

mod curves;

mod surfaces;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        curves::{View, analyze, draw, intersect, pyramid, trace, view},
        grids::{Grid, save},
        job::{Job, Renderer},
        relations::{Relation, build, parse},
        surfaces::{mesh, picture, voxels},
        terms::Term,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `zeroset` command, and gives its exit code. It may end the process.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| zeroset::command::run(arguments.into_iter()))
    }
}
