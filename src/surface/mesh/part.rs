//! Giving a mesh out in parts, while the triangles along seams wait for their neighbours.

use super::frame::Frame;
use super::geometry::{Point, is_sliver, moved, normal, squared_distance, unit};
use super::patch::{Kind, NONE, Patch, Vertex};
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug)]
pub struct MeshVertex {
    pub position: [f32; 3],
    /// Of unit length, towards the positive side or out of the solid.
    pub normal: [f32; 3],
    /// Its place in the whole mesh.
    pub number: u32,
}

/// The next stretch of a mesh.
#[derive(Default)]
pub struct MeshPart {
    /// Every vertex that the triangles use.
    pub vertices: Vec<MeshVertex>,
    /// Vertices with this number or more are new, and come in order.
    first_new: u32,
    /// Indices into `vertices`, anticlockwise seen from where the normals point.
    pub triangles: Vec<[u32; 3]>,
}

impl MeshPart {
    pub fn new_vertices(&self) -> impl Iterator<Item = &MeshVertex> {
        self.vertices.iter().filter(|vertex| vertex.number >= self.first_new)
    }

    /// The triangles, by the numbers of their vertices.
    pub fn numbered_triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        let number = |index: u32| self.vertices[index as usize].number;
        self.triangles.iter().map(move |&[a, b, c]| [number(a), number(b), number(c)])
    }
}

/// The size of a mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MeshCounts {
    /// Distinct vertices.
    pub vertices: u64,
    /// Triangles.
    pub triangles: u64,
    /// Voxels that are not white, and yet over two voxels away from the mesh. They hold parts that are too
    /// thin for it, or have no change of sign. A shell leaves out none.
    pub omitted_voxels: u64,
}

impl MeshCounts {
    pub(crate) fn add(&mut self, other: Self) -> Result<()> {
        self.vertices += other.vertices;
        self.triangles += other.triangles;
        self.omitted_voxels += other.omitted_voxels;
        check_vertex_count(self.vertices)
    }
}

/// PLY has signed indices of 32 bits.
fn check_vertex_count(count: u64) -> Result<()> {
    match count < 1 << 31 {
        true => Ok(()),
        false => Err(Error::invalid("the mesh has over 2^31 vertices; use a smaller size")),
    }
}

/// A patch, parted into what is finished and what must wait.
#[derive(Default)]
pub struct Parted {
    finished: MeshPart,
    waiting: Patch,
    /// The vertices that are in both, by their place in `waiting` and in `finished`.
    common: Vec<[u32; 2]>,
}

impl Parted {
    pub fn all_waiting(waiting: Patch) -> Self {
        Self { waiting, ..Self::default() }
    }

    pub fn new(patch: &Patch, is_on_seam: impl Fn(&Vertex) -> bool, frame: &Frame) -> Self {
        let (waits, normals) = (waiting_vertices(patch, is_on_seam), normals(patch));
        let mut parted = Self::default();
        let Self { finished, waiting, common } = &mut parted;
        finished.triangles.reserve(patch.triangles.len());
        // For each vertex: whether a waiting triangle has it, and whether a finished one does.
        let mut is_used = vec![[false; 2]; patch.vertices.len()];
        for &triangle in &patch.triangles {
            let [a, b, c] = [triangle[0] as usize, triangle[1] as usize, triangle[2] as usize];
            let is_finished = !(waits[a] | waits[b] | waits[c]);
            for corner in [a, b, c] {
                is_used[corner][usize::from(is_finished)] = true;
            }
            if is_finished { &mut finished.triangles } else { &mut waiting.triangles }
                .push(triangle);
        }
        finished.vertices.reserve(patch.vertices.len());
        let mut places = Vec::with_capacity(patch.vertices.len());
        for ((vertex, normal), [in_waiting, in_finished]) in
            patch.vertices.iter().zip(normals).zip(is_used)
        {
            let place = [waiting.vertices.len() as u32, finished.vertices.len() as u32];
            places.push(place);
            if in_waiting {
                waiting.vertices.push(*vertex);
                common.extend(in_finished.then_some(place));
            }
            if in_finished {
                let [x, y, z] = unit(normal).unwrap_or([0.0, 0.0, 1.0]);
                finished.vertices.push(MeshVertex {
                    position: frame.world_of_shape(vertex.position),
                    normal: [x as f32, y as f32, z as f32],
                    number: vertex.number,
                });
            }
        }
        for (side, triangles) in
            [&mut waiting.triangles, &mut finished.triangles].into_iter().enumerate()
        {
            for corner in triangles.as_flattened_mut() {
                *corner = places[*corner as usize][side];
            }
        }
        parted
    }

    /// Numbers the finished vertices after those in `counts`, and adds them to it.
    pub fn numbered(self, counts: &mut MeshCounts) -> Result<(MeshPart, Patch)> {
        let Self { mut finished, mut waiting, common } = self;
        check_vertex_count(counts.vertices + finished.vertices.len() as u64)?;
        finished.first_new = counts.vertices as u32;
        for vertex in finished.vertices.iter_mut().filter(|vertex| vertex.number == NONE) {
            vertex.number = counts.vertices as u32;
            counts.vertices += 1;
        }
        counts.triangles += finished.triangles.len() as u64;
        for [in_waiting, in_finished] in common {
            waiting.vertices[in_waiting as usize].number =
                finished.vertices[in_finished as usize].number;
        }
        Ok((finished, waiting))
    }
}

/// Those on a seam, and beside them those that a sliver or a sharp edge may still need to change.
fn waiting_vertices(patch: &Patch, is_on_seam: impl Fn(&Vertex) -> bool) -> Vec<bool> {
    let on_seam = Vec::from_iter(patch.vertices.iter().map(is_on_seam));
    let mut waits = on_seam.clone();
    for &triangle in &patch.triangles {
        let [a, b, c] = triangle.map(|corner| corner as usize);
        if (on_seam[a] | on_seam[b] | on_seam[c])
            && ([a, b, c].iter().any(|&k| patch.vertices[k].kind != Kind::Smooth)
                || is_sliver(patch.points(triangle)))
        {
            (waits[a], waits[b], waits[c]) = (true, true, true);
        }
    }
    waits
}

/// From the triangles, since a gradient may vanish. The weights are Max's, which are exact on a sphere.
fn normals(patch: &Patch) -> Vec<Point> {
    let mut sums = vec![[0.0; 3]; patch.vertices.len()];
    for &triangle in &patch.triangles {
        let [a, b, c] = patch.points(triangle);
        let opposite = [squared_distance(b, c), squared_distance(c, a), squared_distance(a, b)];
        let scale = 1.0 / (opposite[0] * opposite[1] * opposite[2] + f64::MIN_POSITIVE);
        let normal = normal([a, b, c]);
        for k in 0..3 {
            let sum = &mut sums[triangle[k] as usize];
            *sum = moved(*sum, scale * opposite[k], normal);
        }
    }
    sums
}
