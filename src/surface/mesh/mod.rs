//! Meshes of surfaces and solids.
//!
//! A relation is parted into *layers*: a sheet for each equation, and one solid for all its inequalities
//! (`conditions`). A shell is one more kind of solid. Each layer is a `field` that changes sign on its
//! surface, and goes through the same steps:
//!
//! 1. `layer` finds the bricks that the surface may pass through.
//! 2. `march` makes their triangles, and `trim` cuts a sheet down to where its condition holds.
//! 3. `improve` joins up sharp edges, removes slivers, and merges triangles within the tolerance.
//! 4. `stream` stitches the blocks together, and gives the mesh out in parts.
//!
//! All voxels agree on the sign at a grid vertex, and what is drawn on a face depends only on that face's
//! signs. So a layer is a consistently oriented manifold, and a solid, which is positive on the window's sides,
//! is closed. It need not have the surface's topology.

mod conditions;
mod coverage;
mod field;
mod frame;
mod geometry;
mod improve;
mod layer;
mod march;
mod options;
mod part;
mod patch;
mod stream;
mod trim;

pub use options::MeshOptions;
pub use part::{MeshCounts, MeshPart};

use super::probe::zeros_of;
use super::{Clip, Rest, Surface};
use crate::control::Control;
use crate::descent::Subject;
use crate::error::Result;
use crate::grid::{VoxelSet, Voxels};
use crate::model::Function;
use conditions::Bounds;
use coverage::Coverage;
use field::{Formula, Site, Sites, Space};
use frame::Frame;
use geometry::dot;
use layer::{Layer, Source};
use march::Meaning;
use patch::Patch;
use stream::{Sink, Stream, for_each_block};

/// Gives a mesh of `surface` to `sink`, in parts. They are the same for any number of threads.
pub fn stream(
    surface: &Surface,
    voxels: &Voxels,
    options: &MeshOptions,
    control: &Control,
    sink: &mut Sink<'_>,
) -> Result<MeshCounts> {
    voxels.report().stopped().map_or(Ok(()), Err)?;
    let (frame, window) = (&Frame::new(voxels.volume())?, &voxels.volume().window());
    let (mesher, bounds) =
        (Mesher { surface, voxels, frame, control }, Bounds { window, clip: options.clip });
    let tolerance = options.tolerance.map(|tolerance| tolerance / frame.unit);
    let mut stream = Stream { sink, counts: MeshCounts::default(), tolerance, control };
    let mut covered = VoxelSet::default();
    if let Some(thickness) = options.thickness {
        let Some(sites) = mesher.sites(thickness / 2.0 / frame.unit)? else {
            return Ok(stream.counts);
        };
        let space = Space::new(frame, voxels.volume(), Some(&sites), control);
        let source = Source::Solid(Formula::new(bounds.shell(), &space), Meaning::Capped);
        stream.add(&Layer { source, kept: None, voxels, frame }, &mut covered)?;
        return Ok(stream.counts);
    }
    mesher.for_each_layer(bounds, Meaning::Capped, |layer| stream.add(layer, &mut covered))?;
    let omitted_voxels =
        Coverage { voxels, covered: &covered, frame, control }.count_left_out(options.clip)?;
    Ok(MeshCounts { omitted_voxels, ..stream.counts })
}

struct Mesher<'a> {
    surface: &'a Surface,
    voxels: &'a Voxels,
    frame: &'a Frame,
    control: &'a Control,
}

impl Mesher<'_> {
    /// `of_solid` says whether a solid is capped.
    fn for_each_layer(
        &self,
        bounds: Bounds<'_>,
        of_solid: Meaning,
        mut visit: impl FnMut(&Layer<'_>) -> Result<()>,
    ) -> Result<()> {
        let Self { surface, voxels, frame, control } = *self;
        let volume = voxels.volume();
        let space = &Space::new(frame, volume, None, control);
        for function in surface.factors.iter() {
            let function = &Function::new(super::rational_stand_in(function, bounds.window));
            let subject = &zeros_of(function, volume.lattice(), control);
            let source = Source::Polynomial(subject, subject.root(volume.region().root()));
            visit(&Layer {
                source,
                kept: Some(Formula::new(bounds.clip(), space)),
                voxels,
                frame,
            })?;
        }
        let Some(Rest { relation, condition }) = &surface.rest else { return Ok(()) };
        for sheet in bounds.sheets(relation, condition) {
            let source = Source::Sheet(Formula::new(sheet.below, space));
            visit(&Layer { source, kept: Some(Formula::new(sheet.kept, space)), voxels, frame })?;
        }
        if let Some(solid) = bounds.solid(relation, condition, of_solid == Meaning::Capped) {
            let source = Source::Solid(Formula::new(solid, space), of_solid);
            visit(&Layer { source, kept: None, voxels, frame })?;
        }
        Ok(())
    }

    /// The balls whose union is a shell, if there are any: one of this `radius` around each vertex of the
    /// surface's own mesh, and more for the voxels that this misses.
    fn sites(&self, radius: f64) -> Result<Option<Sites>> {
        let Self { voxels, frame, control, .. } = *self;
        // A larger ball than this fills the window just the same.
        let across = frame.shape_of_grid(frame.size.map(f64::from));
        let radius = radius.min(2.0 * dot(across, across).sqrt());
        let (mut sites, mut covered) = (Vec::new(), VoxelSet::default());
        let of_block = |patch: Patch, _| {
            let centres = patch.without_unused().vertices.into_iter().map(|vertex| vertex.position);
            Vec::from_iter(
                centres
                    .map(|centre| Site { centre: centre.map(|c| c as f32), radius: radius as f32 }),
            )
        };
        let bounds = Bounds { window: &voxels.volume().window(), clip: Clip::Box };
        self.for_each_layer(bounds, Meaning::Zeros, |layer| {
            for_each_block(layer, &mut covered, control, of_block, |of_block, _| {
                sites.extend(of_block);
                Ok(())
            })
        })?;
        Coverage { voxels, covered: &covered, frame, control }.add_sites(radius, &mut sites)?;
        Ok((!sites.is_empty()).then(|| Sites::new(&mut sites)))
    }
}
