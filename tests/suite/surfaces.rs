//! Voxels against exact evaluation and closed forms, and pictures.

use std::collections::HashMap;

use fastrand::Rng;
use rug::Rational;
use rug::ops::Pow;
use zeroset::{Camera, Clip, Control, Cuboid, Picture, Pixel, Renderer, Surface, Volume, Voxels};

use crate::command::Shell;
use crate::multiplier::multiplied;
use crate::support::{RENDERERS, fraction};

pub fn surface(source: &str) -> Surface {
    Surface::new(&source.parse().unwrap()).unwrap()
}

/// Over −2 to 2, on every backend.
pub fn voxels(source: &str, size: [u32; 3]) -> Vec<Voxels> {
    let volume = Volume::new(&Cuboid::default(), size).unwrap();
    let drawn: Vec<Voxels> = RENDERERS
        .iter()
        .map(|renderer| renderer.voxels(&surface(source), &volume, &Control::new()))
        .collect();
    assert!(
        drawn.iter().enumerate().all(|(k, voxels)| voxels.report().adapter().is_some() == (k == 1))
    );
    drawn
}

pub fn all(size: [u32; 3]) -> impl Iterator<Item = [u32; 3]> {
    (0..size.iter().product())
        .map(move |k: u32| [k / size[2] / size[1], k / size[2] % size[1], k % size[2]])
}

pub fn line(index: u32, side: u32) -> Rational {
    Rational::from((4 * index, side)) - 2
}

#[test]
fn spheres_equal_the_closed_form() {
    for seed in 0..multiplied(12) {
        let random = &mut Rng::with_seed(seed);
        let size = if seed % 2 == 0 { [16, 40, 8] } else { [(); 3].map(|()| random.u32(1..40)) };
        let centre =
            [(); 3].map(|()| if random.bool() { Rational::new() } else { fraction(random) / 2 });
        let squared = [
            Rational::from(1),
            (9, 4).into(),
            2.into(),
            (1, 1 << 30).into(),
            0.into(),
            (7, 9).into(),
        ][seed as usize / 2 % 6]
            .clone();
        let [a, b, c] = &centre;
        for drawn in
            voxels(&format!("(x - ({a}))^2 + (y - ({b}))^2 + (z - ({c}))^2 = {squared}"), size)
        {
            for at in all(size) {
                let offsets =
                    [0, 1, 2].map(|k| [0, 1].map(|side| line(at[k] + side, size[k]) - &centre[k]));
                let nearest: Rational = offsets
                    .iter()
                    .map(|[low, high]| Rational::new().clamp(low, high).square())
                    .sum();
                let farthest: Rational = offsets
                    .iter()
                    .map(|ends| ends.clone().map(Rational::square).into_iter().max().unwrap())
                    .sum();
                let meets = nearest <= squared && squared <= farthest;
                assert_eq!(
                    drawn.voxel(at),
                    Some(if meets { Pixel::Black } else { Pixel::White }),
                    "seed {seed} at {at:?}"
                );
            }
        }
    }
}

#[test]
fn sign_changes_are_never_white_and_sizes_never_contradict() {
    for seed in 0..multiplied(8) {
        let random = &mut Rng::with_seed(seed);
        let degree = 2 + seed as u32 % 8;
        let terms: Vec<([u32; 3], i32)> = all([degree + 1; 3])
            .filter(|p| p.iter().sum::<u32>() <= degree)
            .map(|p| (p, random.i32(-9..=9)))
            .collect();
        let source =
            Vec::from_iter(terms.iter().map(|([i, j, k], c)| format!("({c}) x^{i} y^{j} z^{k}")))
                .join(" + ");
        let size = [(); 3].map(|()| random.u32(5..14));
        let sign = |at: [u32; 3]| {
            let term = |(powers, c): &([u32; 3], i32)| {
                (0..3)
                    .fold(Rational::from(*c), |term, k| term * line(at[k], size[k]).pow(powers[k]))
            };
            (at, terms.iter().map(term).sum::<Rational>().cmp0())
        };
        let signs: HashMap<_, _> = all(size.map(|side| side + 1)).map(sign).collect();
        for (coarse, fine) in
            voxels(&source, size).into_iter().zip(voxels(&source, size.map(|side| 2 * side)))
        {
            for at in all(size) {
                let corners: Vec<_> =
                    all([2; 3]).map(|o| signs[&[0, 1, 2].map(|k| at[k] + o[k])]).collect();
                let parts: Vec<_> = all([2; 3])
                    .map(|o| fine.voxel([0, 1, 2].map(|k| 2 * at[k] + o[k])).unwrap())
                    .collect();
                match coarse.voxel(at).unwrap() {
                    Pixel::White => assert!(
                        corners.iter().all(|&s| s.is_ne() && s == corners[0])
                            && !parts.contains(&Pixel::Black)
                    ),
                    _ => assert!(parts != [Pixel::White; 8]),
                }
            }
        }
    }
}

#[test]
fn thin_parts_and_repeated_factors_are_kept() {
    for drawn in voxels("x^2 + y^2 + z^2 = 1e-40", [5; 3]) {
        assert_eq!((drawn.counts().black, drawn.counts().undecided), (1, 0));
    }
    for drawn in voxels("(x - 1/7)^2 = (y - 1/7)^2 z", [20; 3]) {
        assert!((0..20).all(|z| drawn.voxel([10, 10, z]) == Some(Pixel::Black)));
        assert_eq!((drawn.voxel([9, 10, 3]), drawn.counts().undecided), (Some(Pixel::White), 0));
    }
    for drawn in voxels("(x - sqrt(2))^2 + (y - sqrt(3))^2 + (z - 0.1)^2", [20; 3]) {
        assert_eq!(
            (drawn.voxel([17, 18, 10]), drawn.counts().white),
            (Some(Pixel::Undecided), 7999)
        );
    }
    assert!(voxels("(x^2 + y z - 1)^2 + 0x", [33; 3]) == voxels("x^2 + y z - 1", [33; 3]));
    assert_eq!(voxels("x y z", [64; 3])[0].counts().white, 62 * 62 * 62);
}

#[test]
fn files_hold_the_same_voxels() {
    let shell = Shell::new();
    let answer = shell.json("surface x^2+2y^2=z --size 40x9x70 -o a.npy");
    shell.json("surface x^2+2y^2=z --size 40x9x70 -o a.voxels");
    let (dense, sparse) =
        (shell.read("a.npy"), Voxels::load(shell.0.path().join("a.voxels")).unwrap());
    assert!(
        sparse == voxels("x^2+2y^2=z", [40, 9, 70])[0] && answer["black"] == sparse.counts().black
    );
    assert!(
        dense[127] == b'\n'
            && dense[128..]
                .iter()
                .copied()
                .eq(all([40, 9, 70]).map(|at| u8::from(sparse.voxel(at) == Some(Pixel::Black))))
    );
    let mut whole = shell.read("a.voxels");
    whole.truncate(whole.len() - 10);
    shell.write("cut.voxels", whole);
    assert!(
        Voxels::load(shell.0.path().join("cut.voxels"))
            .unwrap_err()
            .to_string()
            .contains("cut short")
    );
    let triangles =
        shell.json("surface x+y=z^2 --size 9 -o a.stl")["triangles"].as_u64().unwrap() as usize;
    shell.json("surface x+y=z^2 --size 9 -o a.obj");
    assert_eq!(shell.read("a.stl").len(), 84 + 50 * triangles);
    assert_eq!(
        String::from_utf8(shell.read("a.obj"))
            .unwrap()
            .lines()
            .filter(|line| line.starts_with("f "))
            .count(),
        triangles
    );
}

#[test]
fn limits_and_stops() {
    let shell = Shell::new();
    shell.fails("surface x^129=z -o a.ply", 2, "at most 128");
    shell.fails("surface x=z --size 16385 -o a.ply", 2, "16384");
    shell.fails("surface x=z --size 2049 -o a.npy", 2, ".voxels");
    shell.fails("surface x=z --timeout 0 -o a.ply", 1, "timed out");
    assert_eq!(shell.file_count(), 0);
    let control = Control::new();
    control.cancel();
    let stopped = Renderer::new().voxels(
        &surface("x = z"),
        &Volume::new(&Cuboid::default(), [16384; 3]).unwrap(),
        &control,
    );
    assert_eq!(stopped.counts().undecided, 1 << 42);
}

/// On every backend.
pub fn pictures(source: &str, camera: &Camera) -> Vec<Picture> {
    let draw = |(index, renderer): (usize, &Renderer)| {
        let picture = renderer.picture(&surface(source), camera, &Control::new()).unwrap();
        assert_eq!(picture.report().warnings(), [""; 0]);
        assert_eq!(picture.report().adapter().is_some(), index == 1);
        picture
    };
    RENDERERS.iter().enumerate().map(draw).collect()
}

#[test]
fn a_picture_has_no_holes_and_shows_thin_parts() {
    let camera =
        Camera::new(&Cuboid::default(), 101, 101).unwrap().direction([0.0, -1.0, 0.0]).unwrap();
    let is_drawn = |picture: &Picture, x: usize, y: usize| {
        picture.rgba()[4 * (101 * y + x)..][..3] != [255; 3]
    };
    for cone in pictures("x^2 + y^2 = z^2", &camera) {
        assert!((20..80).all(|y| is_drawn(&cone, 50, y)) && !is_drawn(&cone, 20, 50));
    }
    for handle in pictures("x^2 = y^2 z", &camera) {
        assert!((55..95).all(|y| is_drawn(&handle, 50, y) && !is_drawn(&handle, 45, y)));
    }
    for point in pictures("x^2 + y^2 + z^2", &camera) {
        assert!(is_drawn(&point, 50, 50) && !is_drawn(&point, 53, 50));
    }
}

/// Pixels in which a colour differs by more than rounding would make it.
pub fn unlike_pixels(first: &Picture, second: &Picture) -> usize {
    let pixels = first.rgba().chunks(4).zip(second.rgba().chunks(4));
    pixels.filter(|(a, b)| (0..4).any(|k| a[k].abs_diff(b[k]) > 4)).count()
}

#[test]
fn pictures_look_alike_on_every_backend() {
    let barth = "4(2.618x^2 - y^2)(2.618y^2 - z^2)(2.618z^2 - x^2) = 4.236(x^2 + y^2 + z^2 - 1)^2";
    for (source, reach, clip) in [
        (barth, "2", Clip::Sphere),
        ("(x^2 + 2.25y^2 + z^2 - 1)^3 = x^2 z^3 + 0.1125y^2 z^3", "1.5", Clip::Sphere),
        ("x^2 = y^2 z", "2", Clip::Box),
        ("x^12 + y^12 + z^12 = 1", "2", Clip::Sphere),
        ("(x^2 + y^2 - z^2 - x^3)(x + y)", "1e-30", Clip::Box),
    ] {
        let window = vec![format!("-{reach},{reach}"); 3].join(",").parse().unwrap();
        let drawn = pictures(source, &Camera::new(&window, 90, 75).unwrap().clip(clip));
        assert!(drawn[0].rgba().chunks(4).filter(|pixel| *pixel != [255; 4]).count() > 500);
        assert!(drawn.iter().all(|other| unlike_pixels(&drawn[0], other) <= 10), "{source}");
    }
}

#[test]
fn what_is_cut_away_hides_nothing() {
    // The large sphere is outside the clip. Its near side is within the depth that rays cover.
    let camera = Camera::new(&Cuboid::default(), 200, 200).unwrap();
    let alone = &pictures("x^2 + y^2 + z^2 = 2", &camera)[0];
    for both in pictures("(x^2 + y^2 + z^2 - 2)(4.1 - x^2 - y^2 - z^2) = 1e-9", &camera) {
        assert!(unlike_pixels(alone, &both) <= 10);
    }
}
