//! Results with the fields of the command's `--json`, for any [`serde`] serializer.
//!
//! Each type is an object, so `#[serde(flatten)]` joins it to others. Exact numbers are strings. A field keeps its
//! meaning for as long as the [version](Versioned) stays, and new fields may be added at any time.
//!
//! ```
//! use zeroset::{Analysis, json};
//!
//! let circle = Analysis::new(&"x^2 + y^2 = 1".parse()?)?;
//! let text = serde_json::to_string(&json::Versioned::new(json::Analysis::new(&circle, None)))?;
//! assert!(text.starts_with(r#"{"version":1,"components":1,"faces":2,"#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod analysis;
mod arrangement;
mod intersections;
mod point;
mod proof;

use serde::Serialize;

pub use analysis::Analysis;
pub use arrangement::Arrangement;
pub use intersections::Intersections;
pub use proof::{MeshCounts, Proof, Report};

/// Rises only if a field changes its meaning.
const VERSION: u32 = 1;

/// A whole answer: `version`, and then the fields of an object.
#[derive(Clone, Debug, Serialize)]
pub struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    fields: T,
}

impl<T: Serialize> Versioned<T> {
    /// `fields` must be a struct or a map. Anything else is an error when it is serialized.
    pub fn new(fields: T) -> Self {
        Self { version: VERSION, fields }
    }
}

#[cfg(test)]
mod tests;
