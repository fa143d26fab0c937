//! The settings of a mesh.

use crate::error::{Error, Result};
use crate::surface::Clip;

/// How a mesh is made. Lengths are in the window's coordinates.
///
/// ```
/// let options = zeroset::MeshOptions::new().thickness(0.1)?.tolerance(0.002)?;
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MeshOptions {
    pub(super) clip: Clip,
    pub(super) thickness: Option<f64>,
    pub(super) tolerance: Option<f64>,
}

impl MeshOptions {
    /// The surface itself, in all of the window, with triangles about as large as voxels.
    pub fn new() -> Self {
        Self { clip: Clip::Box, thickness: None, tolerance: None }
    }

    /// Where surfaces are cut off, and solids and shells are capped. The default is [`Clip::Box`].
    #[must_use]
    pub fn clip(self, clip: Clip) -> Self {
        Self { clip, ..self }
    }

    /// Makes a closed shell of this thickness around the surface, or around the boundary of a solid. It holds
    /// every voxel of a surface that is not white, so it is at least a voxel or two thick.
    pub fn thickness(self, thickness: f64) -> Result<Self> {
        Ok(Self { thickness: Some(positive("thickness", thickness)?), ..self })
    }

    /// Merges triangles, as long as each vertex that is removed stays within this distance of the mesh.
    pub fn tolerance(self, tolerance: f64) -> Result<Self> {
        Ok(Self { tolerance: Some(positive("tolerance", tolerance)?), ..self })
    }
}

impl Default for MeshOptions {
    fn default() -> Self {
        Self::new()
    }
}

fn positive(name: &str, length: f64) -> Result<f64> {
    match length > 0.0 && length.is_finite() {
        true => Ok(length),
        false => Err(Error::invalid(format!("the {name} must be a positive number; got {length}"))),
    }
}
