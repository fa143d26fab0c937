//! Surfaces and solids: certified voxels, and meshes and pictures that start from the same models.
//!
//! This is the design for curves with one more axis, after Part II of Herath. An octree of models
//! culls, a kernel subdivides each tube of voxels along z, and a fallback settles what it can.

mod faces;
mod mesh;
mod picture;
mod probe;
mod voxelise;
mod whole_mesh;

use std::sync::Arc;

pub use mesh::{MeshCounts, MeshOptions, MeshPart};
pub use picture::{Camera, Clip, Picture, render as render_picture};
pub use whole_mesh::Mesh;

use crate::algebra::square_free_factors;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::expression::{Atom, Condition, Test};
use crate::grid::{Volume, Voxels};
use crate::input::{Form, Relation};
use crate::kernel::Accelerator;
use crate::model::Function;

/// A relation in x, y and z: a surface, a solid, or any logic of them.
///
/// ```
/// use zeroset::{Control, Cuboid, Renderer, Volume};
///
/// let (renderer, control) = (Renderer::new(), Control::new());
/// let sphere = renderer.surface(&"x^2 + y^2 + z^2 = 2".parse()?, &control)?;
/// let volume = Volume::new(&Cuboid::default(), [64; 3])?;
/// let voxels = renderer.voxels(&sphere, &volume, &control);
/// assert_eq!(voxels.counts().undecided, 0);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone)]
pub struct Surface {
    /// The alternatives that are polynomial equations are the zeros of these. The rational ones are square-free.
    factors: Arc<[Function<3>]>,
    rest: Option<Rest>,
    equation: Arc<str>,
}

/// The alternatives of a relation that are not polynomial equations.
#[derive(Clone)]
struct Rest {
    relation: Relation,
    /// Their union, on the relation's values.
    condition: Condition,
}

impl Surface {
    /// The highest degree of a polynomial equation in one variable.
    pub const MAX_DEGREE: usize = 128;

    /// Checks the relation, and removes its repeated factors.
    pub fn new(relation: &Relation) -> Result<Self> {
        Self::with(relation, &Control::new())
    }

    /// Like [`Self::new`], and can be stopped.
    pub fn with(relation: &Relation, control: &Control) -> Result<Self> {
        if relation.has_parameters() {
            return Err(Error::invalid(
                "a surface is a relation in x, y and z alone; r, theta, t and whole-number parameters are only for plane curves",
            ));
        }
        let (mut factors, mut others) = (Vec::new(), Vec::new());
        for part in relation.condition().alternatives() {
            match polynomial_factors(relation, part, control)? {
                Some(of_part) => factors.extend(of_part),
                None => others.push(part.clone()),
            }
        }
        let rest = (!others.is_empty())
            .then(|| Rest { relation: relation.clone(), condition: Condition::Any(others) });
        Ok(Self { factors: factors.into(), rest, equation: relation.shared_text() })
    }
}

/// `None` unless `part` is a polynomial equation.
fn polynomial_factors(
    relation: &Relation,
    part: &Condition,
    control: &Control,
) -> Result<Option<Vec<Function<3>>>> {
    let Condition::Atom(Atom { test: Test::Zero, value }) = *part else { return Ok(None) };
    match relation.form(value) {
        Form::General => Ok(None),
        _ if relation.degrees(value).iter().any(|&degree| degree > Surface::MAX_DEGREE) => {
            Err(Error::invalid(format!(
                "a surface's degree in each variable is at most {}",
                Surface::MAX_DEGREE
            )))
        }
        Form::Real(real) => Ok(Some(vec![Function::real(real.clone(), false)])),
        Form::Polynomial(factored) if factored.sign.is_eq() => {
            Err(Error::invalid("the equation holds everywhere, so it is not a surface"))
        }
        Form::Polynomial(factored) => {
            let mut factors = Vec::new();
            for (written, _) in &factored.factors {
                let square_free = square_free_factors(written.clone(), control)?;
                factors.extend(square_free.into_iter().map(|(factor, _)| Function::new(factor)));
            }
            Ok(Some(factors))
        }
    }
}

impl std::fmt::Debug for Surface {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Surface").finish_non_exhaustive()
    }
}

/// These run on the current threads. [`Renderer`](crate::Renderer) has their public forms.
impl Surface {
    pub(crate) fn voxels(
        &self,
        volume: &Volume,
        accelerator: &Accelerator,
        effort: usize,
        control: &Control,
    ) -> Voxels {
        voxelise::voxelise(self, volume, accelerator.processor(), effort, control)
    }

    /// Streams a mesh through the enclosed voxels to `sink`, in parts.
    pub(crate) fn mesh(
        &self,
        voxels: &Voxels,
        options: &MeshOptions,
        control: &Control,
        sink: &mut (dyn FnMut(&MeshPart) -> Result<()> + Send),
    ) -> Result<MeshCounts> {
        mesh::stream(self, voxels, options, control, sink)
    }
}

/// Rational coefficients that are as good as the function's own, for a window whose sides have this
/// many bits.
fn rational_stand_in(
    function: &Function<3>,
    window: &crate::grid::Cuboid,
) -> crate::algebra::Sparse<3> {
    let bits = window
        .corners
        .iter()
        .flatten()
        .map(|side| side.numer().significant_bits().max(side.denom().significant_bits()));
    let sharper =
        bits.max().filter(|&bits| bits > 24).and_then(|bits| function.at_precision(2 * bits + 96));
    sharper.as_ref().unwrap_or(function).polynomial().clone()
}
