//! Binary glTF 2.0: a description in JSON, and one buffer with all positions and then all indices.
//!
//! There are no normals. A reader then shades each triangle flat, which keeps sharp edges sharp.

use serde_json::{Value, json};

use super::{Buffers, Spooled, put_vector};
use crate::error::{Error, Result};
use crate::output::Color;
use crate::surface::MeshPart;

// The numbers that glTF takes from OpenGL.
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

pub fn encode(part: &MeshPart, [low, high]: &mut [[f32; 3]; 2], [vertices, faces]: &mut Buffers) {
    for vertex in part.new_vertices() {
        put_vector(vertices, vertex.position);
        *low = [0, 1, 2].map(|k| low[k].min(vertex.position[k]));
        *high = [0, 1, 2].map(|k| high[k].max(vertex.position[k]));
    }
    for numbers in part.numbered_triangles() {
        faces.extend_from_slice(numbers.map(u32::to_le_bytes).as_flattened());
    }
}

/// All that comes before the buffer.
pub fn header(objects: &[Spooled]) -> Result<Vec<u8>> {
    let buffer_length: u64 = objects.iter().flat_map(|object| object.lengths).sum();
    let mut text = description(objects, buffer_length).to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let word = |number: u64| (number as u32).to_le_bytes();
    let mut chunks = [&word(text.len() as u64), b"JSON", &text[..]].concat();
    if buffer_length > 0 {
        chunks.extend([word(buffer_length), *b"BIN\0"].as_flattened());
    }
    let length = 12 + chunks.len() as u64 + buffer_length;
    if length > u64::from(u32::MAX) {
        return Err(Error::invalid(
            "a GLB file holds under 4 GiB; use a smaller size, or a tolerance",
        ));
    }
    Ok([b"glTF", &word(2), &word(length), &chunks[..]].concat())
}

/// Object k has node, mesh and material k, and the accessors and views 2k and 2k + 1.
fn description(objects: &[Spooled], buffer_length: u64) -> Value {
    let mut all = json!({ "asset": { "version": "2.0", "generator": "zeroset" }, "scene": 0, "scenes": [{}] });
    // The format allows no empty lists.
    if objects.is_empty() {
        return all;
    }
    let [mut nodes, mut meshes, mut materials, mut accessors, mut views] =
        [(); 5].map(|()| Vec::new());
    let mut offsets = [0, objects.iter().map(|object| object.lengths[0]).sum()];
    for (k, object) in objects.iter().enumerate() {
        nodes.push(json!({ "mesh": k, "name": format!("surface{}", k + 1) }));
        let triangles =
            json!({ "attributes": { "POSITION": 2 * k }, "indices": 2 * k + 1, "material": k });
        meshes.push(json!({ "primitives": [triangles] }));
        materials.push(material(object.color.unwrap_or(Color::new(200, 200, 200, 255))));
        let ([low, high], counts) = (object.extent, object.counts);
        accessors.extend([
            json!({ "bufferView": 2 * k, "componentType": FLOAT, "type": "VEC3", "count": counts.vertices,
                "min": low, "max": high }),
            json!({ "bufferView": 2 * k + 1, "componentType": UNSIGNED_INT, "type": "SCALAR",
                "count": 3 * counts.triangles }),
        ]);
        for (which, target) in [ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER].into_iter().enumerate() {
            let (offset, length) = (offsets[which], object.lengths[which]);
            views.push(json!({ "buffer": 0, "byteOffset": offset, "byteLength": length, "target": target }));
            offsets[which] += length;
        }
    }
    all["scenes"][0]["nodes"] = (0..objects.len()).collect();
    all["buffers"] = json!([{ "byteLength": buffer_length }]);
    let names = ["nodes", "meshes", "materials", "accessors", "bufferViews"];
    for (name, list) in names.into_iter().zip([nodes, meshes, materials, accessors, views]) {
        all[name] = list.into();
    }
    all
}

/// glTF's colours are linear, and not sRGB.
fn material(color: Color) -> Value {
    let [red, green, blue, alpha] = color.rgba().map(|channel| f64::from(channel) / 255.0);
    let linear =
        |c: f64| if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4).min(1.0) };
    json!({
        "pbrMetallicRoughness": {
            "baseColorFactor": [linear(red), linear(green), linear(blue), alpha],
            "metallicFactor": 0,
            "roughnessFactor": 0.6,
        },
        "alphaMode": if alpha < 1.0 { "BLEND" } else { "OPAQUE" },
        "doubleSided": true,
    })
}
