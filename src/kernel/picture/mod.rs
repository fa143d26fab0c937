//! The ray caster for shaded pictures: the scene that it reads, and the CPU twin of `shaders/picture/`.
//!
//! `cast` finds each ray's first hit, `beads` adds the parts that are too thin to be hit, and `shade`
//! turns hits into pixels. All of it is in f32, and proves nothing.

pub(super) mod beads;
mod cast;
mod hit;
mod march;
pub(super) mod scene;
pub(super) mod shade;

pub use hit::{Paint, SAMPLES};
pub use scene::{Bounds, COLUMN_LEVEL, COLUMN_SIDE, Column, MAX_DEGREE, Scene, Speck};
pub use shade::sides_of;
use shade::{Rgba, Surroundings};

use rayon::prelude::*;

use crate::control::{Control, Stoppable, unstoppable};
use hit::Hits;

impl Scene {
    /// The pixels, row by row.
    pub(super) fn on_cpu(&self, control: &Control) -> Stoppable<Vec<Rgba>> {
        let ([width, height], mut hits) =
            (self.size.map(|side| side as usize), Hits::new(self.size));
        let phase = control.phase("rays", height);
        let rows = hits.depths.par_chunks_mut(width).zip(hits.facings.par_chunks_mut(width));
        rows.enumerate().try_for_each(|(y, (depths, facings))| {
            cast::cast_row(self, y as u32, depths, facings);
            phase.advance(1);
            control.check()
        })?;
        beads::add_beads(&mut hits, &self.specks, control)?;
        let ([width, height], surroundings) = (self.pixels(), Surroundings::new(self.size));
        let (mut pixels, phase) = (vec![[0; 4]; width * height], control.phase("shading", height));
        pixels.par_chunks_mut(width).enumerate().try_for_each(|(y, row)| {
            shade::shade_row(&hits, &surroundings, &self.palette, y as u32, row);
            phase.advance(1);
            control.check()
        })?;
        Ok(pixels)
    }

    /// The same for a self-test, which must not wait for threads that may be busy, or waiting for it.
    pub(super) fn on_this_thread(&self) -> Vec<Rgba> {
        let (width, mut hits) = (self.size[0] as usize, Hits::new(self.size));
        let rows = hits.depths.chunks_mut(width).zip(hits.facings.chunks_mut(width));
        (0..).zip(rows).for_each(|(y, (depths, facings))| cast::cast_row(self, y, depths, facings));
        unstoppable(|control| beads::add_beads(&mut hits, &self.specks, control));
        let ([width, height], surroundings) = (self.pixels(), Surroundings::new(self.size));
        let mut pixels = vec![[0; 4]; width * height];
        for (y, row) in (0..).zip(pixels.chunks_mut(width)) {
            shade::shade_row(&hits, &surroundings, &self.palette, y, row);
        }
        pixels
    }
}
