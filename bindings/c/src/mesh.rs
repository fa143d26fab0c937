//! Triangles on a surface, or around a solid.

use std::mem::MaybeUninit;

use zeroset::{Mesh, MeshOptions, Volume};

use crate::boundary::{call, create, free};
use crate::pointers::required;
use crate::relation::ZerosetRelation;
use crate::renderer::{ZerosetControl, ZerosetRenderer, control_of};
use crate::status::ZerosetStatus;
use crate::window::ZerosetCuboid;

/// Triangles on a surface, or around a solid.
pub struct ZerosetMesh(Mesh);

/// How a mesh is made.
#[repr(C)]
pub struct ZerosetMeshOptions {
    /// The number of voxels along x, y and z.
    size: [u32; 3],
    /// Unless it is 0, the mesh is a closed shell of this thickness, which keeps lines, points and other thin parts.
    thickness: f64,
    /// Unless it is 0, triangles are merged while the mesh moves by at most this distance.
    tolerance: f64,
}

/// What a mesh holds.
#[repr(C)]
pub struct ZerosetMeshArrays {
    /// The x, y and z of each vertex in turn.
    vertices: *const f32,
    /// The same of each vertex's unit normal, which points to the positive side or out of the solid.
    normals: *const f32,
    vertex_count: usize,
    /// Three indices of vertices for each triangle, anticlockwise seen from where the normals point.
    triangles: *const u32,
    triangle_count: usize,
    /// Voxels whose parts the mesh lacks, since they are too thin for it or have no change of sign.
    omitted_voxels: u64,
}

/// Meshes a relation in x, y and z: an equation gives a sheet, and an inequality a closed solid. The voxels that it
/// passes through are proved, and its topology is not.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_mesh(
    renderer: Option<&ZerosetRenderer>,
    relation: Option<&ZerosetRelation>,
    cuboid: Option<&ZerosetCuboid>,
    options: Option<&ZerosetMeshOptions>,
    control: Option<&ZerosetControl>,
    mesh: Option<&mut MaybeUninit<*mut ZerosetMesh>>,
) -> ZerosetStatus {
    create(mesh, "mesh", || {
        let (renderer, control) = (&required(renderer, "renderer")?.0, control_of(control));
        let &ZerosetMeshOptions { size, thickness, tolerance } = required(options, "options")?;
        let volume = Volume::new(&required(cuboid, "cuboid")?.0, size)?;
        volume.check_mesh()?;
        let mut options = MeshOptions::new();
        if thickness != 0.0 {
            options = options.thickness(thickness)?;
        }
        if tolerance != 0.0 {
            options = options.tolerance(tolerance)?;
        }
        let surface = renderer.surface(&required(relation, "relation")?.0, &control)?;
        let voxels = renderer.voxels(&surface, &volume, &control);
        Ok(ZerosetMesh(renderer.mesh(&surface, &voxels, &options, &control)?))
    })
}

/// Gives a mesh's vertices and triangles.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_mesh_arrays(
    mesh: Option<&ZerosetMesh>,
    arrays: Option<&mut MaybeUninit<ZerosetMeshArrays>>,
) -> ZerosetStatus {
    call(|| {
        let mesh = &required(mesh, "mesh")?.0;
        required(arrays, "arrays")?.write(ZerosetMeshArrays {
            vertices: mesh.vertices().as_flattened().as_ptr(),
            normals: mesh.normals().as_flattened().as_ptr(),
            vertex_count: mesh.vertices().len(),
            triangles: mesh.triangles().as_flattened().as_ptr(),
            triangle_count: mesh.triangles().len(),
            omitted_voxels: mesh.counts().omitted_voxels,
        });
        Ok(())
    })
}

/// Frees a mesh.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_mesh_free(mesh: Option<Box<ZerosetMesh>>) {
    free(mesh);
}
