//! Chebyshev models: a small floating-point polynomial for each box, with a proved radius.
//!
//! One expansion for the whole window fails when |f| spans many orders of magnitude. So each box
//! of a tree has its own. A child's model comes from its parent's by a fixed matrix, and loses its
//! negligible tail, so the degree falls with depth. When the radius grows large beside the model,
//! the model is rebuilt from monomials: in f64 if that is enough, else in bigfloats.

mod bigfloat;
mod chebyshev;
mod corners;
mod dominance;
mod function;
mod halving;
mod interpolate;
mod local;
mod newton;
mod product;
mod slope;
mod source;
mod to_patch;

pub use chebyshev::{Model, indices};
pub use corners::CHEBYSHEV_ON_LINES;
pub use function::Function;
pub use interpolate::{Interpolated, Interpolator};
pub use local::Local;
pub use newton::Straightened;
pub use slope::Slope;

#[cfg(test)]
pub(crate) mod tests;
