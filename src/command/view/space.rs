//! Surfaces: shaded pictures, and meshes to download.

use serde_json::{Value, json};

use super::api::Api;
use super::formula::MOST_ROWS;
use super::message::{Answer, Reply, list, size, text};
use crate::{Camera, Clip, Color, Control, Error, MeshObject, MeshOptions, Surface, Volume};

const MOST_PICTURE_SIDE: u32 = 2048;
const MOST_MESH_SIDE: u32 = 128;
const MOST_MESH_BYTES: u64 = 64 << 20;
const MESH_FORMATS: [&str; 5] = ["ply", "stl", "obj", "glb", "3mf"];

fn surfaces(api: &Api, request: &Value, control: &Control) -> Answer<Vec<(Surface, Color)>> {
    let surface = |layer| {
        let surface = api.renderer.surface(&api.requested(layer, control)?, control)?;
        Ok((surface, text(layer, "color")?.parse()?))
    };
    list(request, "layers", MOST_ROWS)?.iter().map(surface).collect()
}

fn clip(request: &Value) -> Clip {
    if request["clip"] == "box" { Clip::Box } else { Clip::Sphere }
}

pub fn picture(api: &Api, request: &Value, control: &Control) -> Answer {
    let [width, height] = size(request, MOST_PICTURE_SIDE)?;
    let direction = serde_json::from_value(request["direction"].clone())
        .map_err(|_| String::from("`direction` is three numbers"))?;
    let camera = Camera::new(&text(request, "window")?.parse()?, width, height)?
        .clip(clip(request))
        .direction(direction)?;
    let surfaces = surfaces(api, request, control)?;
    let mut body = Vec::new();
    api.renderer.picture_in_colors(&surfaces, &camera, control)?.write_png(&mut body)?;
    Ok(Reply::new("image/png", body))
}

pub fn mesh(api: &Api, request: &Value, control: &Control) -> Answer {
    // The format becomes a part of a file's name, so only these words will do.
    let format = MESH_FORMATS.into_iter().find(|&known| request["format"] == known);
    let format = format.ok_or_else(|| format!("`format` is one of {}", MESH_FORMATS.join(", ")))?;
    let volume = Volume::new(&text(request, "window")?.parse()?, size(request, MOST_MESH_SIDE)?)?;
    volume.check_mesh()?;
    let surfaces = surfaces(api, request, control)?;
    let voxels = Vec::from_iter(
        surfaces.iter().map(|(surface, _)| api.renderer.voxels(surface, &volume, control)),
    );
    if let Some(reason) = voxels.iter().find_map(|voxels| voxels.report().stopped()) {
        return Err(Error::from(reason).into());
    }
    let objects = surfaces.iter().zip(&voxels);
    let objects = Vec::from_iter(
        objects.map(|((surface, color), voxels)| MeshObject::new(surface, voxels).color(*color)),
    );
    let folder = tempfile::tempdir()?;
    let path = folder.path().join(format!("mesh.{format}"));
    let options = MeshOptions::new().clip(clip(request));
    let counts = api.renderer.save_meshes(&objects, &options, &path, control)?;
    if path.metadata()?.len() > MOST_MESH_BYTES {
        return Err(format!("the mesh is over {} MiB", MOST_MESH_BYTES >> 20).into());
    }
    let facts = json!({ "triangles": counts.triangles, "omitted_voxels": counts.omitted_voxels });
    Ok(Reply::new("application/octet-stream", std::fs::read(path)?).with_facts(facts))
}
