//! Every format holds the same triangles, and the colours if it can.

use std::io::Read;

use serde_json::Value;
use zeroset::{Color, Control, Cuboid, MeshObject, MeshOptions, Renderer, Surface, Volume};

use super::shape::{Point, Shape};
#[cfg(target_os = "linux")]
use crate::command::Shell;

type Triangles = Vec<[[f32; 3]; 3]>;

/// A red solid, nothing, and a sheet with no colour given.
fn file(extension: &str) -> Vec<u8> {
    let (renderer, control) = (Renderer::new(), Control::new());
    let volume = Volume::new(&Cuboid::default(), [9; 3]).unwrap();
    let surfaces = ["x^2 + y^2 < z", "x = 7", "z = sin(x) - 1"]
        .map(|text| Surface::new(&text.parse().unwrap()).unwrap());
    let voxels = surfaces.each_ref().map(|surface| renderer.voxels(surface, &volume, &control));
    let mut objects = [0, 1, 2].map(|k| MeshObject::new(&surfaces[k], &voxels[k]));
    objects[0] = objects[0].color(Color::new(255, 0, 0, 255));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mesh").with_extension(extension);
    renderer.save_meshes(&objects, &MeshOptions::new(), &path, &control).unwrap();
    std::fs::read(path).unwrap()
}

fn expected() -> Triangles {
    let single = |point: Point| point.map(|c| c as f32);
    Shape::read(&file("ply")).triangles().map(|triangle| triangle.map(single)).collect()
}

fn word(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap())
}

fn vector(bytes: &[u8], at: usize) -> [f32; 3] {
    [0, 4, 8].map(|offset| f32::from_bits(word(bytes, at + offset)))
}

fn three<'a, T: std::str::FromStr>(mut words: impl Iterator<Item = &'a str>) -> [T; 3] {
    [(); 3].map(|()| words.next().unwrap().parse().ok().unwrap())
}

#[test]
fn ply_and_stl() {
    let mut shape = Shape::read(&file("ply"));
    shape.colors.dedup();
    assert_eq!(shape.colors, [[255, 0, 0, 255], Color::nth(2).rgba()]);
    let stl = file("stl");
    let triangles = Triangles::from_iter(
        stl[84..].chunks(50).map(|face| [12, 24, 36].map(|at| vector(face, at))),
    );
    assert!(
        triangles == expected()
            && word(&stl, 80) as usize == triangles.len()
            && triangles.len() > 200
    );
}

#[test]
fn the_command_colours_each_source() {
    let mut shape = Shape::of("x=1 y<0 z=1 --color #102030,white --size 4");
    shape.colors.dedup();
    assert_eq!(shape.colors, [[16, 32, 48, 255], [255; 4], [16, 32, 48, 255]]);
}

#[test]
fn obj() {
    let text = String::from_utf8(file("obj")).unwrap();
    let lines = |start: &'static str| text.lines().filter_map(move |line| line.strip_prefix(start));
    let points: Vec<[f32; 3]> = lines("v ").map(|line| three(line.split(' '))).collect();
    let face = |line: &str| {
        three::<usize>(line.split([' ', '/']).step_by(3)).map(|number| points[number - 1])
    };
    assert!(Triangles::from_iter(lines("f ").map(face)) == expected());
    assert!(
        lines("v ").next().unwrap().ends_with(" 1.0000 0.0000 0.0000") && lines("o ").count() == 3
    );
}

#[test]
fn glb() {
    let file = file("glb");
    assert!(file.starts_with(b"glTF") && word(&file, 8) as usize == file.len());
    let (text, rest) = file[20..].split_at(word(&file, 12) as usize);
    let (all, buffer): (Value, _) = (serde_json::from_slice(text).unwrap(), &rest[8..]);
    assert!(text.len() % 4 == 0 && all["buffers"][0]["byteLength"] == buffer.len());
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let bytes = |accessor: &Value| {
        let view = &all["bufferViews"][number(&all["accessors"][number(accessor)]["bufferView"])];
        &buffer[number(&view["byteOffset"])..][..number(&view["byteLength"])]
    };
    let mut triangles = Triangles::new();
    for mesh in all["meshes"].as_array().unwrap() {
        let primitive = &mesh["primitives"][0];
        let (points, indices) =
            (bytes(&primitive["attributes"]["POSITION"]), bytes(&primitive["indices"]));
        triangles.extend(
            indices
                .chunks(12)
                .map(|face| [0, 4, 8].map(|at| vector(points, 12 * word(face, at) as usize))),
        );
    }
    assert!(triangles == expected() && all["accessors"][0]["max"][2] == 2.0);
    assert_eq!(
        all["materials"][0]["pbrMetallicRoughness"]["baseColorFactor"],
        serde_json::json!([1.0, 0.0, 0.0, 1.0])
    );
}

#[test]
fn three_mf() {
    let archive = rawzip::ZipArchive::from_slice(file("3mf")).unwrap();
    let (mut entries, mut texts) = (archive.entries(), Vec::new());
    while let Some(listed) = entries.next_entry().unwrap() {
        let (entry, mut text) = (archive.get_entry(listed.wayfinder()).unwrap(), String::new());
        entry
            .verifying_reader(flate2::read::DeflateDecoder::new(entry.data()))
            .read_to_string(&mut text)
            .unwrap();
        texts.push(text);
    }
    let [_, _, model] = &texts[..] else { panic!("{} entries", texts.len()) };
    let mut triangles = Triangles::new();
    for object in model.split("<mesh>").skip(1) {
        let attributes = |start: &'static str| {
            object
                .lines()
                .filter(move |line| line.starts_with(start))
                .map(|line| line.split('"').skip(1).step_by(2))
        };
        let points: Vec<[f32; 3]> = attributes("<vertex ").map(three).collect();
        triangles.extend(
            attributes("<triangle ").map(|face| three::<usize>(face).map(|index| points[index])),
        );
    }
    assert!(triangles == expected() && model.contains("displaycolor=\"#FF0000FF\""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_ply_that_goes_to_a_pipe_is_that_of_a_file() {
    let shell = Shell::new();
    std::os::unix::fs::symlink("/proc/self/fd/1", shell.0.path().join("pipe.ply")).unwrap();
    for source in ["x^2+y^2+z^2=1", "x=y --color red", "x=9"] {
        let piped = shell.run(&format!("surface {source} --size 12 -o pipe.ply")).stdout;
        shell.json(&format!("surface {source} --size 12 -o file.ply"));
        assert!(piped == shell.read("file.ply"), "{source}");
    }
}
