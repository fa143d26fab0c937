//! Draws implicit curves, surfaces and solids with proof: **a black pixel contains a solution, and a white pixel
//! contains none.** What cannot be proved is undecided. A pixel is a closed rectangle, and numbers are exact.
//!
//! # A first drawing
//!
//! A [`Relation`] is what to draw, and a [`View`] is a [`Window`] cut into pixels. A [`Renderer`] does the work, and
//! keeps its threads and its GPU, so make one and share it. Each long call takes a [`Control`], which can watch and
//! stop it.
//!
//! ```
//! use zeroset::{Control, Pixel, Relation, Renderer, View};
//!
//! let (renderer, control) = (Renderer::new(), Control::new());
//! // A square never changes sign, so sampling would find nothing.
//! let circle = Relation::parse("(x^2 + y^2 - 1)^2 = 0")?;
//! let view = View::new(&"-2,2,-2,2".parse()?, 1000, 1000)?;
//! let drawing = renderer.draw_with(&circle, &view, &control)?;
//! assert_eq!(drawing.pixel(250, 500), Some(Pixel::Black));
//! assert_eq!(drawing.counts().undecided, 0);
//! # let folder = tempfile::tempdir().unwrap();
//! # std::env::set_current_dir(&folder).unwrap();
//! drawing.save("circle.png")?;
//! # Ok::<(), zeroset::Error>(())
//! ```
//!
//! A [`Drawing`] holds runs of pixels, so a gigapixel is no burden. For far more, see [`Renderer::draw_pyramid`].
//!
//! # Without text, and without files
//!
//! An [`Expr`] is built from operators, or from [an array of coefficients](Expr::polynomial). Results come back as
//! [bytes](Drawing::copy_to), [runs](Drawing::all_runs) or [polylines](Renderer::trace).
//!
//! ```
//! # use zeroset::{Control, Relation, Renderer, View};
//! # let (renderer, control) = (Renderer::new(), Control::new());
//! use zeroset::{Expr, Window};
//!
//! let (x, y) = (&Expr::x(), &Expr::y());
//! let lens = Relation::try_from(y.ge(x * x - 1) & y.le(x.cos()))?;
//! let view = View::new(&Window::new(-2.0, 2.0, -2.0, 2.0)?, 100, 100)?;
//! let drawing = renderer.draw_with(&lens, &view, &control)?;
//!
//! let mut pixels = vec![0; 100 * 100];
//! drawing.copy_to(&mut pixels)?;
//! assert_eq!(pixels[50 * 100 + 50], 1);
//! for line in renderer.trace(&lens, &drawing, &control)? {
//!     assert!(line.points().all(|[x, _]| x.abs() < 1.2));
//! }
//! # Ok::<(), zeroset::Error>(())
//! ```
//!
//! # Exact answers
//!
//! An [`Analysis`] is a polynomial curve's topology in the whole plane. [`Intersections`] has every point where
//! curves meet, to any number of digits, and their [`Arrangement`].
//!
//! ```
//! # use zeroset::{Control, Renderer, Window};
//! # let (renderer, control) = (Renderer::new(), Control::new());
//! let elliptic = renderer.analyze(&"y^2 = x^3 - x".parse()?, &control)?;
//! assert_eq!(elliptic.components(), 2);
//!
//! let curves = ["y = cos(x)".parse()?, "y = x".parse()?];
//! let found = renderer.intersect(&curves, &(&Window::default()).into(), &control)?;
//! assert_eq!(found.points()[0].point.x(), 0.7390851332151607);
//! assert!(found.undecided().is_empty());
//! # Ok::<(), zeroset::Error>(())
//! ```
//!
//! # In space
//!
//! A [`Surface`] is any relation in x, y and z. Its [`Voxels`] are proved as pixels are. A [`Mesh`] and a shaded
//! [`Picture`] are for the eye, as a [`Figure`] with axes and a legend is in the plane.
//!
//! ```
//! # use zeroset::{Control, Renderer};
//! # let (renderer, control) = (Renderer::new(), Control::new());
//! use zeroset::{Cuboid, MeshOptions, Volume};
//!
//! let bead = renderer.surface(&"x^2 + y^2 + z^2 < 3 and x^2 + y^2 > 1/2".parse()?, &control)?;
//! let voxels = renderer.voxels(&bead, &Volume::new(&Cuboid::default(), [32; 3])?, &control);
//! let mesh = renderer.mesh(&bead, &voxels, &MeshOptions::new(), &control)?;
//! // Closed, with one hole.
//! assert_eq!(mesh.triangles().len(), 2 * mesh.vertices().len());
//! # Ok::<(), zeroset::Error>(())
//! ```
//!
//! # Where next
//!
//! | for | see |
//! |---|---|
//! | other names for the axes, parameters, and text from other systems | [`Reader`] |
//! | threads, the backend and the effort | [`RendererBuilder`] |
//! | what can go wrong; the library neither panics nor prints | [`Error`] |
//! | results as the command's JSON | [`json`] |
//! | drawing on your own wgpu device, into your own texture | `wgpu31`, with the `gpu` feature |
//!
//! The manual, in the repository's `docs` folder, has the input language, the guarantees and their proofs.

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
pub use kernel::{Adapter, Backend, adapters};
pub use number::Exact;

pub use output::{Color, Figure, Legend, MeshObject, PyramidSummary, Style};
pub use renderer::{Renderer, RendererBuilder, check_floating_point};
pub use surface::{Camera, Clip, Mesh, MeshCounts, MeshOptions, Picture, Surface};
pub use topology::{
    Analysis, Arc, ArcEnd, Asymptote, Singularity, SingularityKind, Vertex, VertexKind,
};
