//! A piece of a mesh while it is worked on.

use rustc_hash::FxHashMap;

use super::geometry::Point;
use crate::grid::Region;

/// Stands for no index.
pub const NONE: u32 = u32::MAX;

/// Where on the surface a vertex lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Smooth,
    Edge,
    Corner,
}

#[derive(Clone, Copy)]
pub struct Vertex {
    /// In grid coordinates while a brick is marched, and then in shape coordinates.
    pub position: Point,
    /// Roughly where it is, in quarters of a voxel. On a grid plane this is exact in that coordinate, and
    /// names the vertex, so that the bricks on both sides can share it.
    pub address: [u32; 3],
    /// See [`Branches::labels`](super::field::Branches::labels).
    pub branch: u32,
    /// Its number in the whole mesh once it has been given out, and until then [`NONE`].
    pub number: u32,
    pub kind: Kind,
    /// Whether it is well away from the ends of its edge. Three such vertices hardly ever make a sliver.
    pub is_spaced: bool,
}

impl Vertex {
    /// Whether it is on a side of `region` that has more of a grid of this `size` beyond it.
    #[inline(always)]
    pub fn is_on_seam(&self, region: Region<3>, size: [u32; 3]) -> bool {
        let is_on_side = |k: usize| {
            let (at, start, end) = (self.address[k], region.start[k], region.end[k]);
            (at == 4 * start) & (start > 0) | (at == 4 * end) & (end < size[k])
        };
        is_on_side(0) | is_on_side(1) | is_on_side(2)
    }
}

#[derive(Default)]
pub struct Patch {
    /// Some may be in no triangle.
    pub vertices: Vec<Vertex>,
    /// Anticlockwise, seen from the positive side.
    pub triangles: Vec<[u32; 3]>,
    /// With a tolerance: for each triangle, the removed vertices that it must stay near. Otherwise empty.
    pub removed: Vec<Vec<Point>>,
}

impl Patch {
    #[inline]
    pub fn points(&self, triangle: [u32; 3]) -> [Point; 3] {
        let position = |k: usize| self.vertices[triangle[k] as usize].position;
        [position(0), position(1), position(2)]
    }

    pub fn add_vertex(&mut self, vertex: Vertex) -> u32 {
        self.vertices.push(vertex);
        self.vertices.len() as u32 - 1
    }

    /// Without the vertices that are in no triangle.
    pub fn without_unused(mut self) -> Self {
        let (mut used, mut places) = (Vec::new(), vec![NONE; self.vertices.len()]);
        for corner in self.triangles.as_flattened_mut() {
            let place = &mut places[*corner as usize];
            if *place == NONE {
                *place = used.len() as u32;
                used.push(self.vertices[*corner as usize]);
            }
            *corner = *place;
        }
        Self { vertices: used, ..self }
    }
}

/// Joins patches along the vertices that they share.
#[derive(Default)]
pub struct Joiner {
    pub patch: Patch,
    shared: FxHashMap<[u32; 3], u32>,
}

impl Joiner {
    /// The first patch to bring a shared vertex decides where it is.
    pub fn add(&mut self, mut other: Patch, is_shared: impl Fn(&Vertex) -> bool) {
        self.patch.vertices.reserve(other.vertices.len());
        let place = |vertex: &Vertex| match is_shared(vertex) {
            true => {
                *self.shared.entry(vertex.address).or_insert_with(|| self.patch.add_vertex(*vertex))
            }
            false => self.patch.add_vertex(*vertex),
        };
        let places = Vec::from_iter(other.vertices.iter().map(place));
        let renumbered = |triangle: &[u32; 3]| triangle.map(|corner| places[corner as usize]);
        self.patch.triangles.extend(other.triangles.iter().map(renumbered));
        self.patch.removed.append(&mut other.removed);
    }
}
