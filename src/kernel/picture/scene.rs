//! What the host gives to the ray caster. `shaders/picture/layout.wgsl` reads the same layout.
//!
//! Lengths are in rays. x points right, y down, and z away from the camera.

use bytemuck::{Pod, Zeroable};

use super::hit::{CAST, MISS, Paint, SAMPLES, depth_word, facing_by};
use super::shade::{PLAIN_SIDES, Palette};
use crate::kernel::{Series, TERMS};

/// A column is 128 × 128 rays, and as deep as the scene. No cube is larger.
pub const COLUMN_LEVEL: u8 = 7;
pub const COLUMN_SIDE: u32 = 1 << COLUMN_LEVEL;

/// The rays of a bundle, 32 × 32 of them, share one list of cubes.
pub const BUNDLE_SIDE: u32 = 32;
const BUNDLES_ACROSS: u32 = COLUMN_SIDE / BUNDLE_SIDE;
pub const BUNDLES: usize = (BUNDLES_ACROSS * BUNDLES_ACROSS) as usize;

/// The highest total degree of a cube's polynomial.
pub const MAX_DEGREE: usize = TERMS - 1;

pub struct Scene {
    /// Rays across and down.
    pub size: [u32; 2],
    pub bounds: Bounds,
    /// Row by row, and all of them.
    pub columns: Vec<Column>,
    pub specks: Vec<Speck>,
    pub palette: Palette,
}

/// A voxel of a thin part, which rays would pass by.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Speck {
    pub at: [u32; 3],
    paint: u32,
}

impl Speck {
    pub fn new(at: [u32; 3], paint: Paint) -> Self {
        Self { at, paint: paint.0.into() }
    }

    pub fn paint(&self) -> Paint {
        Paint(self.paint as u8)
    }
}

impl Scene {
    pub fn empty(size: [u32; 2], bounds: Bounds) -> Self {
        let count = size[0].div_ceil(COLUMN_SIDE) * size[1].div_ceil(COLUMN_SIDE);
        let columns = (0..count).map(|_| Column::default()).collect();
        Self { size, bounds, columns, specks: Vec::new(), palette: [PLAIN_SIDES; _] }
    }

    /// Pixels across and down.
    pub fn pixels(&self) -> [usize; 2] {
        self.size.map(|side| (side / SAMPLES) as usize)
    }

    pub fn columns_across(&self) -> usize {
        self.size[0].div_ceil(COLUMN_SIDE) as usize
    }
}

/// The part of space that is shown: three slabs, which grow thinner towards an outline.
///
/// A box has no outline. An ellipsoid has the same slab three times.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Bounds {
    /// With (a, b, c, h), the middle is at depth a·x + b·y + c and the faces are h from it. Here x and y
    /// count from the picture's centre.
    pub slabs: [[f32; 4]; 3],
    /// Each (a, b, _, _) gives a coordinate a·x + b·y. The outline is where their squares sum to 1.
    pub outline: [[f32; 4]; 3],
}

/// A box on which the function is a short polynomial in coordinates (u, v, w) from −1 to 1.
///
/// The polynomial is scaled so that its error, rounding included, is about 1.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Cube {
    pub corner: [u16; 2],
    /// The depth of its front.
    pub front: u32,
    pub level: [u8; 3],
    /// The degree is in the three lowest bits.
    degree_and_paint: u8,
    /// Where its polynomial starts in [`Column::series`].
    pub first_series: u32,
}

impl Cube {
    pub fn degree(&self) -> usize {
        usize::from(self.degree_and_paint % 8)
    }

    pub fn paint(&self) -> Paint {
        Paint(self.degree_and_paint / 8)
    }
}

/// The powers (i, j) of u and v that multiply each series in w, in the order in which Horner's rule reads them.
pub fn powers(degree: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..=degree).rev().flat_map(move |i| (0..=degree - i).rev().map(move |j| (i, j)))
}

#[derive(Default)]
pub struct Column {
    /// The cubes that each bundle meets, nearest first.
    pub bundles: [Vec<Cube>; BUNDLES],
    /// Monomial coefficients in w, lowest first.
    pub series: Vec<Series>,
    /// Hits that the host has found itself, as their two words. A bundle has none, or one for each ray, row by row.
    pub ready_hits: [Vec<[u32; 2]>; BUNDLES],
}

impl Column {
    /// `polynomial[i][j][k]` multiplies uⁱ·vʲ·wᵏ.
    pub fn add(
        &mut self,
        [x, y, front]: [u32; 3],
        level: [u8; 3],
        degree: usize,
        polynomial: &[[Series; TERMS]; TERMS],
        paint: Paint,
    ) {
        let (corner, first_series) = ([x as u16, y as u16], self.series.len() as u32);
        let degree_and_paint = degree as u8 + 8 * paint.0;
        let cube = Cube { corner, front, level, degree_and_paint, first_series };
        self.series.extend(powers(degree).map(|(i, j)| polynomial[i][j]));
        let steps = |start: u32, level: u8| (start..start + (1 << level)).step_by(BUNDLE_SIDE as _);
        for y in steps(y, level[1]) {
            for x in steps(x, level[0]) {
                let cubes = &mut self.bundles[bundle_of([x, y])];
                cubes.insert(cubes.partition_point(|other| other.front <= front), cube);
            }
        }
    }

    /// The nearest hit of a ray counts, whether it is added here or found in a cube.
    pub fn add_hit(&mut self, ray: [u32; 2], depth: f32, gradient: [f32; 3], paint: Paint) {
        let hits = &mut self.ready_hits[bundle_of(ray)];
        hits.resize((BUNDLE_SIDE * BUNDLE_SIDE) as usize, [MISS, CAST]);
        let hit = &mut hits[place_in_bundle(ray)];
        *hit = [depth_word(depth), paint.on(facing_by(gradient))].min(*hit);
    }

    pub fn ready_hit(&self, ray: [u32; 2]) -> [u32; 2] {
        *self.ready_hits[bundle_of(ray)].get(place_in_bundle(ray)).unwrap_or(&[MISS, CAST])
    }
}

fn place_in_bundle([x, y]: [u32; 2]) -> usize {
    (y % BUNDLE_SIDE * BUNDLE_SIDE + x % BUNDLE_SIDE) as usize
}

/// Which bundle of its column a ray is in.
pub fn bundle_of(ray: [u32; 2]) -> usize {
    let [across, down] = ray.map(|place| place % COLUMN_SIDE / BUNDLE_SIDE);
    (down * BUNDLES_ACROSS + across) as usize
}
