//! Marching cubes on one brick, with a vertex on each sharp edge or corner after Kobbelt and others.

mod cases;
mod lines;
mod vertices;

use super::field::{Approximation, Branches, Estimates, Field};
use super::frame::Frame;
use super::geometry::moved;
use super::patch::{NONE, Patch, Vertex};
use crate::grid::{Region, Tubes};
use crate::kernel::BRICK_SIDE;
use cases::{CASES, Outline};
use lines::{Lines, bits, blank_lines};

/// What a field's sign changes are to mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    /// All are zeros.
    Zeros,
    /// Some may be jumps, poles or edges of the domain, and those are no part of the surface.
    ZerosAndBreaks,
    /// All bound a solid, which reaches no side of the window.
    Capped,
}

pub struct Brick<'a> {
    pub region: Region<3>,
    /// The voxels to march, counted from the region's start.
    pub voxels: &'a Tubes,
    pub field: &'a dyn Field,
    /// Spares nearly all evaluations of the field.
    pub approximation: Option<Approximation<'a>>,
    pub meaning: Meaning,
    /// Whether vertices may leave their edges.
    pub may_slide: bool,
    pub frame: &'a Frame,
}

pub struct Marched {
    /// In grid coordinates.
    pub patch: Patch,
    /// The voxels that got triangles.
    pub crossed: Tubes,
    /// The voxels that have only negative corners.
    pub negative: Tubes,
}

/// For vectors, and so that bits are counted by one instruction. A closure this long would not be inlined.
impl pulp::WithSimd for &Brick<'_> {
    type Output = Marched;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Marched {
        let (mut lines, mut estimates) = (blank_lines(), None);
        if let Some(approximation) = self.approximation {
            estimates = Some(Estimates::new(approximation, self.region));
        }
        let values = self.sample(&mut lines, estimates.as_ref());
        let (vertices, is_break) = self.vertices(&mut lines, &values, estimates.as_ref());
        self.connect(&lines, vertices, &is_break)
    }
}

impl Brick<'_> {
    pub fn march(&self) -> Marched {
        pulp::Arch::new().dispatch(self)
    }

    /// The x and y of each grid line.
    #[inline(always)]
    fn lines(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let [width, depth] = [0, 1].map(|k| (self.region.end[k] - self.region.start[k]) as usize);
        (0..=width).flat_map(move |x| (0..=depth).map(move |y| (x, y)))
    }

    #[inline(always)]
    fn point(&self, [x, y, z]: [usize; 3]) -> [f64; 3] {
        let along = |axis: usize, index: usize| f64::from(self.region.start[axis] + index as u32);
        [along(0, x), along(1, y), along(2, z)]
    }

    #[inline(always)]
    fn connect(&self, lines: &Lines, mut vertices: Vec<Vertex>, is_break: &[bool]) -> Marched {
        let branches = self.field.branches(&Vec::from_iter(vertices.iter().map(|v| v.position)));
        for (vertex, &label) in vertices.iter_mut().zip(branches.iter().flat_map(|b| &b.labels)) {
            vertex.branch = label;
        }
        let (branches, has_breaks) =
            (branches.filter(Branches::are_several), is_break.contains(&true));
        let triangles = Vec::with_capacity(2 * vertices.len());
        let mut patch = Patch { vertices, triangles, ..Patch::default() };
        let (mut crossed, mut negative): (Tubes, Tubes) = Default::default();
        let (cases, mut all_corners) = (&*CASES, [0; 12]);
        for (x, y) in self.lines().filter(|&(x, y)| x < BRICK_SIDE && y < BRICK_SIDE) {
            let around = [&lines[x][y], &lines[x][y + 1], &lines[x + 1][y], &lines[x + 1][y + 1]];
            for z in bits(self.voxels[x][y].into()) {
                let pair = |k: usize| (around[k].negative >> z & 3) << (2 * k);
                let case = (pair(0) | pair(1) | pair(2) | pair(3)) as usize;
                negative[x][y] |= u32::from(case == 255) << z;
                for outline in &cases[case] {
                    let corners = &mut all_corners[..outline.edges.len()];
                    for (corner, &edge) in corners.iter_mut().zip(&outline.edges) {
                        let (start, axis) = (usize::from(edge / 3), usize::from(edge % 3));
                        *corner = around[start / 2].edges[axis].number(z + start % 2) as u32;
                    }
                    if has_breaks && corners.iter().any(|&corner| is_break[corner as usize]) {
                        continue;
                    }
                    crossed[x][y] |= 1 << z;
                    let address = self.point([x, y, z]).map(|index| 4 * index as u32 + 2);
                    match branches.as_ref().and_then(|b| sharp_vertex(&patch, corners, b, address))
                    {
                        Some(vertex) => add_fan(&mut patch, corners, vertex),
                        None => add_plain(&mut patch, corners, outline),
                    }
                }
            }
        }
        Marched { patch, crossed, negative }
    }
}

/// Where the branches of an outline's corners meet, if they differ.
fn sharp_vertex(
    patch: &Patch,
    corners: &[u32],
    branches: &Branches<'_>,
    address: [u32; 3],
) -> Option<Vertex> {
    let vertices = || corners.iter().map(|&corner| &patch.vertices[corner as usize]);
    let first = vertices().next()?.branch;
    vertices().find(|vertex| vertex.branch != first)?;
    let mut labels = Vec::from_iter(vertices().map(|vertex| vertex.branch));
    labels.sort_unstable();
    labels.dedup();
    let weight = 1.0 / corners.len() as f64;
    let centre = vertices().fold([0.0; 3], |sum, vertex| moved(sum, weight, vertex.position));
    let (position, kind) = branches.meeting(&labels, centre)?;
    Some(Vertex { position, address, branch: 0, number: NONE, kind, is_spaced: false })
}

fn add_fan(patch: &mut Patch, corners: &[u32], centre: Vertex) {
    let (centre, count) = (patch.add_vertex(centre), corners.len());
    patch.triangles.extend((0..count).map(|k| [corners[k], corners[(k + 1) % count], centre]));
}

#[inline(always)]
fn add_plain(patch: &mut Patch, corners: &[u32], outline: &Outline) {
    for &[a, b, c] in &outline.triangles {
        patch.triangles.push([corners[a], corners[b], corners[c]]);
    }
}
