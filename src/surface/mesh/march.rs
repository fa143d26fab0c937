//! Marching cubes on one brick, with a vertex on each sharp edge or corner after Kobbelt and others.

use super::cases::{CASES, Outline};
use super::field::{Bracket, Branches, Field, crossings};
use super::frame::Frame;
use super::geometry::{between, moved};
use super::patch::{Kind, NONE, Patch, Vertex};
use crate::grid::{Region, Tubes};
use crate::kernel::BRICK_SIDE;

/// Grid lines along one side of a brick.
const LINES: usize = BRICK_SIDE + 1;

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
    pub meaning: Meaning,
}

pub struct Marched {
    /// In grid coordinates.
    pub patch: Patch,
    /// The voxels that got triangles.
    pub crossed: Tubes,
    /// The voxels that have only negative corners.
    pub negative: Tubes,
}

/// Some places on a grid line along z, which are numbered upwards from `first`.
#[derive(Clone, Copy, Default)]
struct Numbered {
    places: u64,
    first: u32,
}

impl Numbered {
    #[inline(always)]
    fn number(self, z: usize) -> usize {
        (self.first + (self.places & ((1 << z) - 1)).count_ones()) as usize
    }
}

/// One grid line along z.
#[derive(Clone, Copy, Default)]
struct Line {
    /// The grid vertices that have a value.
    nodes: Numbered,
    negative: u64,
    /// For each axis, the edges from this line on which the sign changes.
    edges: [Numbered; 3],
}

type Lines = [[Line; LINES]; LINES];

#[inline(always)]
fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}

/// Only so that bits are counted by one instruction. A closure this long would not be inlined.
struct Marching<'a> {
    brick: &'a Brick<'a>,
    frame: &'a Frame,
}

impl pulp::WithSimd for Marching<'_> {
    type Output = Marched;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Marched {
        let Self { brick, frame } = self;
        let mut lines = [[Line::default(); LINES]; LINES];
        let values = brick.sample(&mut lines);
        let brackets = brick.brackets(&mut lines, &values);
        let (vertices, is_break) = brick.vertices(&brackets, frame);
        brick.connect(&lines, vertices, &is_break)
    }
}

impl Brick<'_> {
    pub fn march(&self, frame: &Frame) -> Marched {
        pulp::Arch::new().dispatch(Marching { brick: self, frame })
    }

    /// The x and y of each grid line.
    #[inline(always)]
    fn lines(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let [width, depth] = [0, 1].map(|k| (self.region.end[k] - self.region.start[k]) as usize);
        (0..=width).flat_map(move |x| (0..=depth).map(move |y| (x, y)))
    }

    /// The tubes around a grid line, by their side along x and along y.
    #[inline(always)]
    fn tubes_around(&self, x: usize, y: usize) -> [[u64; 2]; 2] {
        let tube = |x: usize, y: usize| {
            self.voxels.get(x).and_then(|plane| plane.get(y)).map_or(0, |&tube| u64::from(tube))
        };
        let (left, front) = (x.wrapping_sub(1), y.wrapping_sub(1));
        [[tube(left, front), tube(left, y)], [tube(x, front), tube(x, y)]]
    }

    #[inline(always)]
    fn point(&self, [x, y, z]: [usize; 3]) -> [f64; 3] {
        let along = |axis: usize, index: usize| f64::from(self.region.start[axis] + index as u32);
        [along(0, x), along(1, y), along(2, z)]
    }

    /// The values at the corners of the voxels.
    #[inline(always)]
    fn sample(&self, lines: &mut Lines) -> Vec<f64> {
        let mut points = Vec::new();
        for (x, y) in self.lines() {
            let [[a, b], [c, d]] = self.tubes_around(x, y);
            let places = (a | b | c | d) | (a | b | c | d) << 1;
            lines[x][y].nodes = Numbered { places, first: points.len() as u32 };
            for z in bits(places) {
                points.push(self.point([x, y, z]));
            }
        }
        let values = self.field.values(&points);
        for (x, y) in self.lines() {
            let line = &mut lines[x][y];
            for (z, value) in bits(line.nodes.places).zip(&values[line.nodes.first as usize..]) {
                line.negative |= u64::from(*value < 0.0) << z;
            }
        }
        values
    }

    /// The edges of the voxels on which the sign changes.
    #[inline(always)]
    fn brackets(&self, lines: &mut Lines, values: &[f64]) -> Vec<Bracket> {
        let mut brackets = Vec::with_capacity(values.len());
        for (x, y) in self.lines() {
            let [[a, b], [c, d]] = self.tubes_around(x, y);
            let wanted = [(c | d) | (c | d) << 1, (b | d) | (b | d) << 1, a | b | c | d];
            for (axis, [dx, dy, dz]) in [[1, 0, 0], [0, 1, 0], [0, 0, 1]].into_iter().enumerate() {
                if wanted[axis] == 0 {
                    continue;
                }
                let (near, far) = (&lines[x][y], &lines[x + dx][y + dy]);
                let places = (near.negative ^ far.negative >> dz) & wanted[axis];
                let first = brackets.len() as u32;
                for z in bits(places) {
                    brackets.push(Bracket {
                        ends: [self.point([x, y, z]), self.point([x + dx, y + dy, z + dz])],
                        values: [values[near.nodes.number(z)], values[far.nodes.number(z + dz)]],
                    });
                }
                lines[x][y].edges[axis] = Numbered { places, first };
            }
        }
        brackets
    }

    /// One on each bracket, and whether it is no part of the surface.
    #[inline(always)]
    fn vertices(&self, brackets: &[Bracket], frame: &Frame) -> (Vec<Vertex>, Vec<bool>) {
        // A cap lies exactly on the window's side. No other vertex can come near it there.
        let clearance = |end: [f64; 3]| {
            let is_on_side = |k: usize| end[k] == 0.0 || end[k] == f64::from(frame.size[k]);
            if self.meaning == Meaning::Capped && (0..3).any(is_on_side) {
                0.0
            } else {
                frame.clearance
            }
        };
        let found = crossings(self.field, brackets);
        let mut vertices = Vec::with_capacity(brackets.len());
        for (&Bracket { ends: [from, to], .. }, crossing) in brackets.iter().zip(&found) {
            let share = crossing.share.max(clearance(from)).min(1.0 - clearance(to));
            vertices.push(Vertex {
                position: between([from, to], share),
                address: [0, 1, 2].map(|k| (2.0 * (from[k] + to[k])) as u32),
                branch: 0,
                number: NONE,
                kind: Kind::Smooth,
            });
        }
        let minds_breaks = self.meaning == Meaning::ZerosAndBreaks;
        (vertices, found.iter().map(|crossing| minds_breaks && crossing.is_break).collect())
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
    Some(Vertex { position, address, branch: 0, number: NONE, kind })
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
