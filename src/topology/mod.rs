//! The exact topology of a curve in the whole plane, and the tracing of its arcs.
//!
//! The method is that of Emeliyanenko, Berberich and Sagraloff. Above the real roots of a resultant
//! lie all the points where anything happens. Between those lines the curve is a stack of disjoint
//! graphs over x, so an arc is known by its rank from the bottom, however close its neighbours run.

mod analysis;
mod events;
mod fit;
mod framed;
mod graph;
mod singularity;
mod stations;
mod stepper;
mod sweep;
mod tracing;

pub use analysis::Analysis;
pub use graph::{Arc, ArcEnd, Asymptote, Vertex, VertexKind};
pub use singularity::{Singularity, SingularityKind, is_within};
pub use sweep::{Inside, Map, Part, Sweeper};
