//! PLY, STL and OBJ: a header, then the vertices of all objects, then their faces.

use std::io::{self, Write};

use super::{Buffers, Spooled, put_vector};
use crate::surface::{MeshCounts, MeshPart};

/// A comment pads it, so that its length does not depend on the counts.
pub fn ply_header(counts: MeshCounts, has_colors: bool) -> Vec<u8> {
    let mut text =
        format!("ply\nformat binary_little_endian 1.0\nelement vertex {}\n", counts.vertices);
    for name in ["x", "y", "z", "nx", "ny", "nz"] {
        text += &format!("property float {name}\n");
    }
    for name in ["red", "green", "blue", "alpha"].into_iter().filter(|_| has_colors) {
        text += &format!("property uchar {name}\n");
    }
    text += &format!("element face {}\n", counts.triangles);
    let digits = format!("{}{}", counts.vertices, counts.triangles).len();
    let padding = " ".repeat(24usize.saturating_sub(digits));
    text += &format!("property list uchar int vertex_indices\ncomment zeroset{padding}\n");
    (text + "end_header\n").into()
}

pub fn ply(part: &MeshPart, object: &Spooled, [vertices, faces]: &mut Buffers) {
    for vertex in part.new_vertices() {
        put_vector(vertices, vertex.position);
        put_vector(vertices, vertex.normal);
        if let Some(color) = object.color {
            vertices.extend_from_slice(&color.rgba());
        }
    }
    for numbers in part.numbered_triangles() {
        let mut face = [3; 13];
        for (bytes, number) in face[1..].chunks_exact_mut(4).zip(numbers) {
            bytes.copy_from_slice(&(object.first_vertex + number).to_le_bytes());
        }
        faces.extend_from_slice(&face);
    }
}

pub fn stl_header(counts: MeshCounts) -> Vec<u8> {
    [format!("{:80}", "zeroset").as_bytes(), &(counts.triangles as u32).to_le_bytes()].concat()
}

pub fn stl(part: &MeshPart, faces: &mut Vec<u8>) {
    for triangle in &part.triangles {
        let points = triangle.map(|index| part.vertices[index as usize].position);
        put_vector(faces, facet_normal(points));
        points.into_iter().for_each(|point| put_vector(faces, point));
        faces.extend([0; 2]);
    }
}

fn facet_normal([a, b, c]: [[f32; 3]; 3]) -> [f32; 3] {
    let [u, v] = [b, c].map(|point| [0, 1, 2].map(|k| f64::from(point[k]) - f64::from(a[k])));
    let normal =
        [0, 1, 2].map(|k| u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
    let length = normal.iter().map(|c| c * c).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
    normal.map(|c| (c / length) as f32)
}

/// A colour follows each position, as most readers allow. The standard's own way needs a second file.
pub fn obj(part: &MeshPart, object: &Spooled, [vertices, faces]: &mut Buffers) -> io::Result<()> {
    let color = object.color.map_or(String::new(), |color| {
        let [red, green, blue, _] = color.rgba().map(|channel| f32::from(channel) / 255.0);
        format!(" {red:.4} {green:.4} {blue:.4}")
    });
    for vertex in part.new_vertices() {
        let ([x, y, z], [nx, ny, nz]) = (vertex.position, vertex.normal);
        writeln!(vertices, "v {x} {y} {z}{color}\nvn {nx} {ny} {nz}")?;
    }
    for numbers in part.numbered_triangles() {
        let [a, b, c] = numbers.map(|number| object.first_vertex + number + 1);
        writeln!(faces, "f {a}//{a} {b}//{b} {c}//{c}")?;
    }
    Ok(())
}
