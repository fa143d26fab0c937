//! The public entry point for drawing. It owns the threads and the device, and runs the modules below on them.

mod builder;
mod chebyshev_grid;
mod exact;
mod floating_point;
#[cfg(feature = "gpu")]
mod texture;
mod threads;

use std::fmt;
use std::path::Path;

pub use builder::RendererBuilder;
pub use floating_point::check_floating_point;

use crate::control::Control;
use crate::curve::{Plotter, Summary};
use crate::error::{Error, Result};
use crate::grid::{Drawing, Polyline, Shard, View, Volume, Voxels};
use crate::input::Relation;
use crate::kernel::Accelerator;
use crate::output::{self, Color, Figure, MeshObject, PyramidSummary};
use crate::surface::{Camera, Mesh, MeshCounts, MeshOptions, Picture, Surface, render_picture};
use threads::Threads;

/// Does all long work. Each such method runs on the renderer's threads, and takes a [`Control`] that can watch and
/// stop it. A renderer keeps its threads and its GPU device, so make one and share it.
pub struct Renderer {
    accelerator: Accelerator,
    pool: Option<Threads>,
    effort: usize,
}

impl Renderer {
    /// With the default settings.
    pub fn new() -> Self {
        Self::with(Accelerator::default())
    }

    /// For other settings.
    pub fn builder() -> RendererBuilder {
        RendererBuilder::default()
    }

    pub(crate) fn with(accelerator: Accelerator) -> Self {
        Self { accelerator, pool: None, effort: 1 }
    }

    /// Draws `relation`, however long that takes.
    pub fn draw(&self, relation: &Relation, view: &View) -> Result<Drawing> {
        self.draw_with(relation, view, &Control::new())
    }

    /// Like [`Self::draw`]. Being stopped is no error: the drawing is still sound, the pixels that
    /// were not reached are undecided, and [`Report::stopped`](crate::Report::stopped) says why.
    pub fn draw_with(
        &self,
        relation: &Relation,
        view: &View,
        control: &Control,
    ) -> Result<Drawing> {
        self.install(|| self.plotter().draw(relation, view, control))
    }

    /// Draws `view` from the top in bands of `rows`, and gives each to `take` with its first row. One
    /// band is taken while the next is drawn. An error from `take` ends the drawing.
    pub fn draw_bands<E: From<Error> + Send>(
        &self,
        relation: &Relation,
        view: &View,
        rows: u32,
        control: &Control,
        take: impl FnMut(u32, Drawing) -> Result<(), E> + Send,
    ) -> Result<Summary, E> {
        self.install(|| self.plotter().draw_bands(relation, view, rows, control, take))
    }

    /// Draws straight into a `.png` or `.runs` file, and holds only a band or two in memory.
    ///
    /// After a time-out the file has the sound partial drawing. After a cancellation there is no file.
    pub fn draw_to_file(
        &self,
        relation: &Relation,
        view: &View,
        path: impl AsRef<Path>,
        control: &Control,
    ) -> Result<Summary> {
        let path = path.as_ref();
        self.install(|| output::draw_to_file(self.plotter(), relation, view, path, control))
    }

    /// Draws this `shard`'s share of the pyramid `NAME.dzi`, whose tiles go in `NAME_files`. White tiles
    /// are left out. Bands that an earlier call finished are kept, so a job that was killed resumes.
    pub fn draw_pyramid(
        &self,
        relation: &Relation,
        view: &View,
        path: impl AsRef<Path>,
        shard: Shard,
        control: &Control,
    ) -> Result<PyramidSummary> {
        let path = path.as_ref();
        self.install(|| output::draw_pyramid(self.plotter(), relation, view, path, shard, control))
    }

    /// Follows the curve of an equation, or the boundary of a region, as ordered polylines.
    ///
    /// `drawing` is this relation's own. It is proved that no polyline enters a white pixel, and that on a
    /// curve one passes near each black pixel. How the branches connect is not proved. Nor is which lines
    /// bound a region, and which of them are [excluded](Polyline::is_excluded).
    pub fn trace(
        &self,
        relation: &Relation,
        drawing: &Drawing,
        control: &Control,
    ) -> Result<Vec<Polyline>> {
        self.install(|| Ok(self.plotter().trace(relation, drawing, control)?.into_lines()))
    }

    /// Takes a relation in x, y and z for a surface or a solid, and removes its repeated factors.
    pub fn surface(&self, relation: &Relation, control: &Control) -> Result<Surface> {
        self.install(|| Surface::with(relation, control))
    }

    /// The certified voxels of `surface`. If it is stopped they are still sound, and their report says so.
    pub fn voxels(&self, surface: &Surface, volume: &Volume, control: &Control) -> Voxels {
        self.install(|| surface.voxels(volume, &self.accelerator, self.effort, control))
    }

    /// A shaded picture of `surface`. It is for the eye, and is not certified.
    pub fn picture(
        &self,
        surface: &Surface,
        camera: &Camera,
        control: &Control,
    ) -> Result<Picture> {
        self.install(|| render_picture(&[(surface, None)], camera, &self.accelerator, control))
    }

    /// One picture of several `surfaces`, in at most 16 different colours. They are opaque, and a surface's
    /// negative side is paler.
    pub fn picture_in_colors(
        &self,
        surfaces: &[(Surface, Color)],
        camera: &Camera,
        control: &Control,
    ) -> Result<Picture> {
        let coloured = Vec::from_iter(surfaces.iter().map(|(surface, color)| {
            let [red, green, blue, _] = color.rgba();
            (surface, Some([red, green, blue]))
        }));
        self.install(|| render_picture(&coloured, camera, &self.accelerator, control))
    }

    /// A mesh of `surface` through its `voxels`, in memory. The voxels are certified, and the mesh's topology is not.
    ///
    /// A volume that fails [`Volume::check_mesh`](crate::Volume::check_mesh) is refused.
    pub fn mesh(
        &self,
        surface: &Surface,
        voxels: &Voxels,
        options: &MeshOptions,
        control: &Control,
    ) -> Result<Mesh> {
        self.install(|| Mesh::new(surface, voxels, options, control))
    }

    /// Writes a mesh of `surface` through its `voxels`, as `.ply`, `.stl`, `.obj`, `.glb` or `.3mf`. The mesh is
    /// streamed, and the file appears whole or not at all. The voxels are certified, and the mesh's topology is not.
    ///
    /// A volume that fails [`Volume::check_mesh`](crate::Volume::check_mesh) is refused.
    pub fn save_mesh(
        &self,
        surface: &Surface,
        voxels: &Voxels,
        path: impl AsRef<Path>,
        control: &Control,
    ) -> Result<MeshCounts> {
        self.save_meshes(&[MeshObject::new(surface, voxels)], &MeshOptions::new(), path, control)
    }

    /// Like [`Self::save_mesh`], for any number of objects in one file, and with `options`. The counts are totals.
    pub fn save_meshes(
        &self,
        objects: &[MeshObject<'_>],
        options: &MeshOptions,
        path: impl AsRef<Path>,
        control: &Control,
    ) -> Result<MeshCounts> {
        let path = path.as_ref();
        self.install(|| output::save_meshes(objects, options, path, control))
    }

    /// Finds out before the work what would make [`Self::save_mesh`] fail.
    pub fn check_save_mesh(path: impl AsRef<Path>) -> Result<()> {
        output::check_save_mesh(path.as_ref())
    }

    /// Runs `work` so that all parallel work in it, such as saving, uses this renderer's threads.
    pub fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    fn plotter(&self) -> Plotter<'_> {
        Plotter { processor: self.accelerator.processor(), effort: self.effort }
    }
}

impl Figure {
    /// Adds a relation, from its certified drawing: so an isolated point or a tiny oval always shows, and
    /// undecided pixels show in red. If the work is stopped, the pixels that it proved are shown as they are.
    pub fn relation(
        &mut self,
        relation: &Relation,
        color: Color,
        renderer: &Renderer,
        control: &Control,
    ) -> Result<Summary> {
        renderer.install(|| self.add_relation(relation, color, renderer.plotter(), control))
    }

    /// Adds the curves f = A, f = B, …, each as [`Self::relation`] would, and a colour scale for them. `levels` is up
    /// to 256 exact constants, such as `-1, 0, 1/3, pi`. `relation` is the value f, or one equation whose left side
    /// minus its right is f. A figure takes levels only once.
    pub fn levels(
        &mut self,
        relation: &Relation,
        levels: &str,
        renderer: &Renderer,
        control: &Control,
    ) -> Result<Summary> {
        renderer.install(|| self.add_levels(relation, levels, renderer.plotter(), control))
    }
}

impl Default for Renderer {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Renderer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Renderer").finish_non_exhaustive()
    }
}
