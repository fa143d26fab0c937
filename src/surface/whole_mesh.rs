//! A mesh in memory.

use super::{MeshCounts, MeshOptions, Surface};
use crate::control::Control;
use crate::error::Result;
use crate::grid::Voxels;

/// Triangles on a surface or around a solid, from [`Renderer::mesh`](crate::Renderer::mesh). It has the same vertices
/// and triangles as the file would have. Its topology is not certified.
#[derive(Clone, Debug, PartialEq)]
pub struct Mesh {
    vertices: Vec<[f32; 3]>,
    normals: Vec<[f32; 3]>,
    triangles: Vec<[u32; 3]>,
    counts: MeshCounts,
}

impl Mesh {
    pub(crate) fn new(
        surface: &Surface,
        voxels: &Voxels,
        options: &MeshOptions,
        control: &Control,
    ) -> Result<Self> {
        let (mut vertices, mut normals, mut triangles) = (Vec::new(), Vec::new(), Vec::new());
        let counts = surface.mesh(voxels, options, control, &mut |part| {
            for vertex in part.new_vertices() {
                vertices.push(vertex.position);
                normals.push(vertex.normal);
            }
            triangles.extend(part.numbered_triangles());
            Ok(())
        })?;
        Ok(Self { vertices, normals, triangles, counts })
    }

    /// In the window's coordinates.
    pub fn vertices(&self) -> &[[f32; 3]] {
        &self.vertices
    }

    /// One for each vertex, of unit length, towards the positive side or out of the solid.
    pub fn normals(&self) -> &[[f32; 3]] {
        &self.normals
    }

    /// Indices of vertices, anticlockwise seen from where the normals point.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// Its size, and how many voxels it leaves out.
    pub fn counts(&self) -> MeshCounts {
        self.counts
    }
}
