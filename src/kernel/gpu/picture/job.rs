//! The input of one dispatch: `Job` in `shaders/picture/layout.wgsl`.

use std::ops::Range;

use bytemuck::{Pod, Zeroable, bytes_of, cast_slice};

use crate::kernel::picture::beads::Dab;
use crate::kernel::picture::scene::BUNDLES;
use crate::kernel::picture::shade::{Palette, Surroundings};
use crate::kernel::picture::{Bounds, COLUMN_SIDE, Scene, Speck};

type Record = [u32; 4];

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Header {
    size: [u32; 2],
    top: u32,
    bottom: u32,
    count: u32,
    first_row: u32,
    reach: f32,
    dabs: u32,
    bounds: Bounds,
}

pub struct Job {
    pub stage: &'static str,
    pub invocations: usize,
    /// How many words it writes to the buffer of results.
    pub results: usize,
    pub bytes: Vec<u8>,
}

impl Header {
    /// For all jobs on the band that holds these rows of rays.
    pub fn new(scene: &Scene, held: &Range<u32>) -> Self {
        let (size, bounds) = (scene.size, scene.bounds);
        Self { size, top: held.start, bottom: held.end, bounds, ..Self::zeroed() }
    }

    fn job(self, stage: &'static str, invocations: usize, records: &[Record]) -> Job {
        let header = Self { count: invocations as u32, ..self };
        let bytes = [bytes_of(&header), cast_slice(records)].concat();
        Job { stage, invocations, results: invocations, bytes }
    }

    /// Casts the rays of these columns. `shaders/picture/cast.wgsl` describes the records.
    pub fn casting(self, scene: &Scene, columns: Range<usize>) -> Job {
        let mut records = vec![[0; 4]; columns.len()];
        for (place, index) in columns.clone().enumerate() {
            let (column, across) = (&scene.columns[index], scene.columns_across());
            let [x, y] = [index % across, index / across].map(|steps| steps as u32 * COLUMN_SIDE);
            let first_series = records.len();
            records.extend_from_slice(cast_slice(&column.series));
            let first_bundle = records.len();
            records[place] = [x, y, first_series as u32, first_bundle as u32];
            records.resize(first_bundle + BUNDLES, [0; 4]);
            for (bundle, (cubes, hits)) in column.bundles.iter().zip(&column.ready_hits).enumerate()
            {
                let first_cube = records.len();
                records.extend_from_slice(cast_slice(cubes));
                let end = records.len() as u32;
                let first_hit = if hits.is_empty() { 0 } else { end };
                records.extend(
                    hits.chunks_exact(2).map(|two| [two[0][0], two[0][1], two[1][0], two[1][1]]),
                );
                records[first_bundle + bundle] = [first_cube as u32, end, first_hit, 0];
            }
        }
        let rays = columns.len() * (COLUMN_SIDE * COLUMN_SIDE) as usize;
        Job { results: 0, ..self.job("cast_rays", rays, &records) }
    }

    /// One of the stages of `shaders/picture/beads.wgsl`.
    pub fn on_specks(self, stage: &'static str, dabs: &[Dab], specks: &[Speck]) -> Job {
        let mut records: Vec<Record> = cast_slice(dabs).to_vec();
        records.extend_from_slice(cast_slice(specks));
        Self { dabs: dabs.len() as u32, ..self }.job(stage, specks.len(), &records)
    }

    /// Shades this many pixels, from the start of a row.
    pub fn shading(
        self,
        surroundings: &Surroundings,
        palette: &Palette,
        first_row: u32,
        pixels: usize,
    ) -> Job {
        let taps = surroundings.spirals.as_flattened().iter();
        let mut records = Vec::from_iter(taps.map(|&[x, y]| [x as u32, y as u32, 0, 0]));
        let colours = palette.as_flattened().iter();
        records
            .extend(colours.map(|&[red, green, blue]| [red, green, blue, 0.0].map(f32::to_bits)));
        Self { first_row, reach: surroundings.reach, ..self }.job("shade_pixels", pixels, &records)
    }
}
