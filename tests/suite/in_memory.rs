//! Numbers, pixels, voxels and meshes that go in and out with no file.

use std::error::Error as _;
use std::io::{self, ErrorKind, Read};
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use zeroset::{
    Camera, Control, Cuboid, Drawing, Error, Exact, MeshOptions, Method, Pixel, Polygon, Reader,
    Relation, Renderer, Stopped, Surface, Volume, Voxels, Window,
};

use crate::multiplier::multiplied;
use crate::support::{RENDERERS, draw, view};

fn ball() -> Surface {
    RENDERERS[0].surface(&"x^2 + y^2 + z^2 = 2".parse().unwrap(), &Control::new()).unwrap()
}

fn read_failure(error: Error) -> ErrorKind {
    assert!(error.is_bad_input() && error.source().is_some());
    let Error::Read { source, .. } = error else { panic!("{error:?}") };
    source.kind()
}

/// A `.runs` file with both kinds of run, over several bands.
fn runs_file() -> Vec<u8> {
    let header = r#"{"format":"zeroset-runs","version":1,"size":[9,600],"window":"-1/3,2,-2,2","equation":"x = y"}"#;
    let records = [[0, 0, 2], [0, 2, 3 | 1 << 31], [7, 8, 1], [599, 0, 9], [0u32; 3]];
    let records = records.as_flattened().iter().flat_map(|field| field.to_le_bytes());
    format!("{header}\n").bytes().chain(records).collect()
}

/// A `.voxels` file whose runs overlap each other, and boxes that were not reached.
fn voxels_file() -> Vec<u8> {
    let header = r#"{"format":"zeroset-voxels","version":1,"size":[3,35,70],"window":"0,1,0,1,0,1/3","unreached":[[[0,1,5],[2,34,40]],[[1,0,40],[3,9,70]]]}"#;
    let (mut file, mut random) = (format!("{header}\n").into_bytes(), Rng::with_seed(2));
    for _ in 0..150 {
        let z = random.u16(..70);
        let record =
            [random.u16(..3), random.u16(..35), z, random.u16(1..=70 - z), random.u16(1..3)];
        file.extend(record.map(u16::to_le_bytes).as_flattened());
    }
    file.extend([0; 10]);
    file
}

#[test]
fn numbers_and_windows_are_exact() {
    let tenth = Exact::try_from(0.1).unwrap();
    assert_eq!(tenth.to_string(), "3602879701896397/36028797018963968");
    assert_eq!(Exact::from(u64::MAX).to_string(), "18446744073709551615");
    assert!(Exact::try_from(f64::NAN).is_err() && Exact::ratio(1, 0).is_err());

    let sides = [Exact::ratio(2, -6).unwrap(), tenth, 3.into(), 4.into()];
    let window = Window::exact(sides.clone()).unwrap();
    assert_eq!(window, "-1/3, 3602879701896397/2^55, 3, 4".parse().unwrap());
    assert_eq!(window.sides(), sides);
    let cuboid = Cuboid::exact([1, 2, 3, 4, 5, 6].map(Exact::from)).unwrap();
    assert_eq!(cuboid, "1,2,3,4,5,6".parse().unwrap());
    assert_eq!(cuboid.sides(), [1, 2, 3, 4, 5, 6].map(Exact::from));

    assert!(Window::exact([0, 1, 1, 1].map(Exact::from)).is_err());
    let [large, small] = ["1e30000", "1e-30000"].map(|text| text.parse::<Exact>().unwrap());
    let too_long = Exact::ratio(large, small).unwrap();
    assert!(Window::exact([0.into(), too_long, 0.into(), 1.into()]).is_err());
}

#[test]
fn a_drawing_s_bytes_and_runs_are_its_pixels() {
    let drawing = Drawing::read(&runs_file()[..]).unwrap();
    let mut bytes = vec![7; 9 * 600];
    drawing.copy_to(&mut bytes).unwrap();
    assert_eq!(bytes[..10], [1, 1, 2, 2, 2, 0, 0, 0, 0, 0]);
    assert!(
        (0..).zip(&bytes).all(|(k, &byte)| byte == u8::from(drawing.pixel(k % 9, k / 9).unwrap()))
    );
    let runs = Vec::from_iter(drawing.all_runs().map(|(row, run)| (row, run.columns())));
    assert_eq!(runs, [(0, 0..2), (0, 2..5), (7, 8..9), (599, 0..9)]);
    let error = drawing.copy_to(&mut bytes[1..]).unwrap_err();
    assert_eq!(error.to_string(), "9x600 pixels need a buffer of 5400 bytes; got 5399");
}

#[test]
fn the_bytes_and_runs_of_voxels_are_their_voxels() {
    let voxels = Voxels::read(&voxels_file()[..]).unwrap();
    let mut bytes = vec![7; 3 * 35 * 70];
    voxels.copy_to(&mut bytes).unwrap();
    let voxel = |k: u32| u8::from(voxels.voxel([k / 70 / 35, k / 70 % 35, k % 70]).unwrap());
    assert!((0..).zip(&bytes).all(|(k, &byte)| byte == voxel(k)));
    assert!(voxels.copy_to(&mut []).is_err());

    let mut expected = Vec::new();
    for (index, tube) in (0..).zip(bytes.chunks(70)) {
        let mut start = 0;
        for run in tube.chunk_by(u8::eq) {
            let zs = start..start + run.len() as u32;
            start = zs.end;
            expected.extend((run[0] != 0).then_some(([index / 35, index % 35], zs, run[0])));
        }
    }
    let runs = voxels.all_runs().map(|(tube, run)| (tube, run.columns(), run.pixel().into()));
    assert_eq!(Vec::from_iter(runs), expected);

    let folder = tempfile::tempdir().unwrap();
    voxels.save(folder.path().join("a.npy")).unwrap();
    assert!(std::fs::read(folder.path().join("a.npy")).unwrap()[128..] == bytes);
}

#[test]
fn drawings_and_voxels_come_back_from_their_bytes() {
    let mut file = Vec::new();
    Drawing::read(&runs_file()[..]).unwrap().write_runs(&mut file).unwrap();
    assert!(file == runs_file());

    let cropped = view("-2,2,-1/3,2", 90, 70).crop(5, 6, 70, 50).unwrap();
    let (drawing, mut file) = (draw("x^2 + y^2 < 1", &cropped), Vec::new());
    drawing.write_runs(&mut file).unwrap();
    let copy = Drawing::read(&file[..]).unwrap();
    assert!(copy == drawing && copy.view().window() == cropped.window());
    assert_eq!(copy.pixel(40, 45), Some(Pixel::Black));

    let (voxels, mut file) = (Voxels::read(&voxels_file()[..]).unwrap(), Vec::new());
    voxels.write_runs(&mut file).unwrap();
    let copy = Voxels::read(&file[..]).unwrap();
    assert!(copy == voxels && copy.volume().window() == voxels.volume().window());
}

#[test]
fn damaged_bytes_are_an_error() {
    type Reads = fn(&[u8]) -> zeroset::Result<u64>;
    let drawing: Reads = |bytes| Drawing::read(bytes).map(|drawing| drawing.counts().black);
    let voxels: Reads = |bytes| Voxels::read(bytes).map(|voxels| voxels.counts().black);
    let mut random = Rng::with_seed(3);
    for (read, file, other) in [(drawing, runs_file(), voxels), (voxels, voxels_file(), drawing)] {
        let longer = [&file[..], &[0]].concat();
        let cuts = (0..file.len()).rev().step_by(file.len() / 40).map(|length| &file[..length]);
        for bytes in cuts.chain([&longer[..]]) {
            assert_eq!(read_failure(read(bytes).unwrap_err()), ErrorKind::InvalidData);
        }
        assert!(other(&file).unwrap_err().to_string().contains("it is not a zeroset-"));
        // A changed byte may leave a valid file.
        for _ in 0..multiplied(200) {
            let mut changed = file[..].to_vec();
            changed[random.usize(..file.len().min(200))] = b"\0\xff09-,"[random.usize(..6)];
            if let Err(error) = read(&changed) {
                assert_eq!(read_failure(error), ErrorKind::InvalidData);
            }
        }
    }
}

#[test]
fn a_failure_to_read_keeps_its_cause() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::new(ErrorKind::TimedOut, "too slow"))
        }
    }
    let error = Reader::new().read(Broken).unwrap_err();
    assert_eq!(error.to_string(), "cannot read the input: too slow");
    assert!(matches!(error, Error::Invalid(_)));
    let half_way = Voxels::read(voxels_file()[..400].chain(Broken));
    assert_eq!(read_failure(half_way.unwrap_err()), ErrorKind::TimedOut);

    let folder = tempfile::tempdir().unwrap();
    let missing = folder.path().join("missing.runs");
    let error = Drawing::load(&missing).unwrap_err();
    assert!(matches!(error, Error::Invalid(cause) if cause.contains("missing.runs")));
}

#[test]
fn a_mesh_and_a_picture_in_memory_are_those_of_the_files() {
    let (renderer, control, folder) = (&RENDERERS[0], Control::new(), tempfile::tempdir().unwrap());
    let volume = Volume::new(&Cuboid::default(), [70, 9, 8]).unwrap();
    let voxels = renderer.voxels(&ball(), &volume, &control);
    let mesh = renderer.mesh(&ball(), &voxels, &MeshOptions::new(), &control).unwrap();
    let path = folder.path().join("ball.stl");
    assert_eq!(renderer.save_mesh(&ball(), &voxels, &path, &control).unwrap(), mesh.counts());
    assert_eq!(mesh.vertices().len(), mesh.triangles().len() / 2 + 2);
    let facets = std::fs::read(path).unwrap().split_off(84);
    assert_eq!(facets.len(), 50 * mesh.triangles().len());
    for (triangle, facet) in mesh.triangles().iter().zip(facets.chunks(50)) {
        let corners = triangle.map(|index| mesh.vertices()[index as usize].map(f32::to_le_bytes));
        assert_eq!(corners.as_flattened().as_flattened(), &facet[12..48]);
    }
    assert_eq!(mesh.normals().len(), mesh.vertices().len());
    for (vertex, normal) in mesh.vertices().iter().zip(mesh.normals()) {
        assert!((0..3).map(|k| vertex[k] * normal[k]).sum::<f32>() > 1.2);
    }

    let camera = Camera::new(&Cuboid::default(), 16, 12).unwrap();
    let (picture, mut png) = (renderer.picture(&ball(), &camera, &control).unwrap(), Vec::new());
    picture.write_png(&mut png).unwrap();
    picture.save(folder.path().join("ball.png")).unwrap();
    assert!(png == std::fs::read(folder.path().join("ball.png")).unwrap());
}

#[test]
fn exact_answers_run_on_the_renderer_s_threads_and_can_be_stopped() {
    let renderer = Renderer::builder().threads(1).build().unwrap();
    let threads = Arc::new(Mutex::new(Vec::new()));
    let seen = threads.clone();
    let control =
        Control::new().on_progress(move |_| seen.lock().unwrap().push(std::thread::current().id()));
    let curves = ["x^2 + y^2 = 1", "y = x"].map(|text| Relation::parse(text).unwrap());
    let (window, nodes) = (Window::default(), Method::Cells);

    let mut analysis = renderer.analyze(&curves[0], &control).unwrap();
    renderer.refine_analysis(&mut analysis, 30, &control).unwrap();
    let fitted = renderer.fit_window(&analysis, 9, 9, &control).unwrap().to_string();
    let arcs = renderer.trace_arcs(&analysis, &view(&fitted, 9, 9), &control).unwrap();
    assert_eq!((analysis.components(), arcs.len()), (1, 2));
    let mut found = renderer.intersect(&curves, &Polygon::from(&window), &control).unwrap();
    renderer.refine_intersections(&mut found, 30, &control).unwrap();
    assert_eq!(found.points()[1].point.centre()[0].to_decimal(22), "0.7071067811865475244008");
    assert_eq!(renderer.arrangement(&found, &control).unwrap().faces(), 4);
    assert_eq!(renderer.intersect_everywhere(&curves, &control).unwrap().points().len(), 2);
    let curve = renderer.chebyshev_curve(&curves[0], &window, 8, nodes, &control).unwrap();
    let surface = renderer.chebyshev_surface(&curves[0], &Cuboid::default(), 8, nodes, &control);
    assert!(!curve.cells().is_empty() && surface.unwrap().cells().len() > curve.cells().len());

    let own = renderer.install(|| std::thread::current().id());
    let threads = threads.lock().unwrap().clone();
    assert!(!threads.is_empty() && threads.iter().all(|&thread| thread == own));
    control.cancel();
    let stopped = renderer.analyze(&curves[0], &control);
    assert!(matches!(stopped, Err(Error::Stopped(Stopped::Cancelled))));
}
