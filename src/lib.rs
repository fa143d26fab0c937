//! Draws implicit curves with proof: **a black pixel contains a solution, and a white pixel
//! contains none.** A pixel is a closed rectangle, and numbers are exact.
//!
//! ```
//! use zeroset::{Control, Pixel, Relation, Renderer, View};
//!
//! let curve = Relation::parse("y^2 = x^3 - x")?;
//! let view = View::new(&"-2,2,-2,2".parse()?, 1024, 1024)?;
//! let drawing = Renderer::new().draw_with(&curve, &view, &Control::new())?;
//! assert_eq!(drawing.pixel(512, 512), Some(Pixel::Black));
//! # let folder = tempfile::tempdir().unwrap();
//! # std::env::set_current_dir(&folder).unwrap();
//! drawing.save("curve.png")?;
//! # Ok::<(), zeroset::Error>(())
//! ```
//!
//! A [`Relation`] comes from text, or from operators and arrays of coefficients through [`Expr`]. All long work is a
//! method of a [`Renderer`], runs on its threads, and takes a [`Control`] that can watch and stop it.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

// Each module depends only on those above it.
mod error;

mod control;

mod partition;

mod number;

mod algebra;

mod expression;

mod typeset;

mod input;

mod grid;

mod model;

mod kernel;

mod descent;

mod curve;

mod topology;

mod intersect;

mod surface;

mod chebyshev_grid;

mod output;

mod renderer;

/// For a program that must end at short notice, and leave no half-written file.
pub mod files {
    pub use crate::output::{abandon_all, is_writing, save};
}

#[cfg(feature = "gpu")]
pub mod wgpu31;

pub mod json;

#[doc(hidden)]
pub mod command;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
mod manual {}

#[cfg(test)]
mod testing;

pub use algebra::Point;
pub use chebyshev_grid::{ChebyshevCell, ChebyshevDrawing, Method, evaluate_at_chebyshev_nodes};
pub use control::{Control, Progress};

pub use curve::Summary;
pub use error::{Error, ParseError, Remedy, Result, Stopped};

pub use grid::{
    Counts, Cuboid, Drawing, Pixel, Polyline, Report, Run, Shard, StageReport, View, Volume,
    Voxels, Window,
};

pub use input::{Basis, Condition, Expr, Format, Reader, Relation};
pub use intersect::{
    Arrangement, ArrangementEdge, EncasementCell, Intersection, Intersections, Location, Polygon,
    SharedComponent, Undecided,
};
#[doc(hidden)]
pub use kernel::may_have_hardware;
pub use kernel::{Adapter, Backend, adapters};
pub use number::Exact;

pub use output::{Color, Figure, Legend, MeshObject, PyramidSummary, Style};
pub use renderer::{Renderer, RendererBuilder};
pub use surface::{Camera, Clip, Mesh, MeshCounts, MeshOptions, Picture, Surface};
pub use topology::{
    Analysis, Arc, ArcEnd, Asymptote, Singularity, SingularityKind, Vertex, VertexKind,
};
