//! The voxels of general surfaces and of solids, against samples and closed forms.

use rug::Rational;
use zeroset::{Control, Pixel, Reader, Surface, Volume, Voxels};

use crate::command::Shell;
use crate::support::RENDERERS;
use crate::surfaces::{all, line, surface, voxels};

pub const GYROID: &str = "sin(x) cos(y) + sin(y) cos(z) + sin(z) cos(x) = 0";

type Function = fn([f64; 3]) -> f64;

/// Each is continuous on every voxel where it is finite at all samples.
const FUNCTIONS: [(&str, Function); 6] = [
    ("sin(3x) cos(3y) + sin(3y) cos(3z) + sin(3z) cos(3x)", |[x, y, z]| {
        let wave = |a: f64, b: f64| (3.0 * a).sin() * (3.0 * b).cos();
        wave(x, y) + wave(y, z) + wave(z, x)
    }),
    ("z - sin(2x y) - 0.1", |[x, y, z]| z - (2.0 * x * y).sin() - 0.1),
    ("exp(x) + y z - 1.3", |[x, y, z]| x.exp() + y * z - 1.3),
    ("z - ln(x + 0.7) y - 0.1", |[x, y, z]| z - (x + 0.7).ln() * y - 0.1),
    ("abs(x - 0.1) + max(y, z/3) - 0.9", |[x, y, z]| (x - 0.1).abs() + y.max(z / 3.0) - 0.9),
    ("(sqrt(x^2 + y^2) - 1.1)^2 + z^2 - 0.3", |[x, y, z]| (x.hypot(y) - 1.1).powi(2) + z * z - 0.3),
];

/// Whether 27 samples of a voxel show a negative value, and a positive one.
fn sampled_signs(function: Function, at: [u32; 3], size: [u32; 3]) -> [bool; 2] {
    let sample = |part: [u32; 3]| {
        function([0, 1, 2].map(|k| f64::from(4 * at[k] + 2 * part[k]) / f64::from(size[k]) - 2.0))
    };
    let values = Vec::from_iter(all([3; 3]).map(sample));
    let is_defined = values.iter().all(|value| value.is_finite());
    [-1.0, 1.0].map(|sign| is_defined && values.iter().any(|value| sign * value > 1e-9))
}

#[test]
fn general_sign_changes_are_never_white_and_sizes_never_contradict() {
    let size = [17, 12, 14];
    for (text, function) in FUNCTIONS {
        for (comparison, is_solid) in [("=", false), ("<", true)] {
            let source = format!("{text} {comparison} 0");
            let doubled = voxels(&source, size.map(|side| 2 * side));
            for (coarse, fine) in voxels(&source, size).into_iter().zip(doubled) {
                assert!(coarse.counts().black > 100 && coarse.counts().undecided <= 2, "{source}");
                for at in all(size) {
                    let [negative, positive] = sampled_signs(function, at, size);
                    let part = |o: [u32; 3]| fine.voxel([0, 1, 2].map(|k| 2 * at[k] + o[k]));
                    let parts = Vec::from_iter(all([2; 3]).filter_map(part));
                    let is_sound = match coarse.voxel(at).unwrap() {
                        Pixel::White if negative && (positive || is_solid) => false,
                        Pixel::White => !parts.contains(&Pixel::Black),
                        Pixel::Black => parts != [Pixel::White; 8],
                        Pixel::Undecided => true,
                    };
                    assert!(is_sound, "{source} at {at:?}");
                }
            }
        }
    }
}

#[test]
fn under_a_thousandth_of_the_gyroid_is_undecided() {
    let volume = Volume::new(&"-10,10,-10,10,-10,10".parse().unwrap(), [64; 3]).unwrap();
    let draw =
        |renderer| zeroset::Renderer::voxels(renderer, &surface(GYROID), &volume, &Control::new());
    let drawn: Vec<Voxels> = RENDERERS.iter().map(draw).collect();
    for (index, voxels) in drawn.iter().enumerate() {
        let counts = voxels.counts();
        assert!(counts.black > 40_000 && 1000 * counts.undecided < counts.black, "{counts:?}");
        assert!(*voxels == drawn[0] && voxels.report().adapter().is_some() == (index == 1));
    }
}

/// The least and the greatest square of each coordinate in a voxel.
fn squares(at: [u32; 3], size: [u32; 3]) -> [[Rational; 2]; 3] {
    [0, 1, 2].map(|k| {
        let [low, high] = [0, 1].map(|side| line(at[k] + side, size[k]));
        let nearest = Rational::new().clamp(&low, &high).square();
        [nearest, low.square().max(high.square())]
    })
}

fn ratio(above: i32, below: i32) -> Rational {
    Rational::from((above, below))
}

fn assert_is_exactly(source: &str, size: [u32; 3], meets: impl Fn([[Rational; 2]; 3]) -> bool) {
    for renderer in RENDERERS.iter() {
        let volume = Volume::new(&Default::default(), size).unwrap();
        let drawn = renderer.voxels(&surface(source), &volume, &Control::new());
        for at in all(size) {
            let expected = if meets(squares(at, size)) { Pixel::Black } else { Pixel::White };
            assert_eq!(drawn.voxel(at), Some(expected), "{source} at {at:?} of {size:?}");
        }
    }
}

#[test]
fn solids_equal_the_closed_form() {
    // The first grid has vertices on every boundary, where strictness decides.
    for size in [[16; 3], [37, 9, 20]] {
        let sum = |squares: [[Rational; 2]; 3], end: usize| -> Rational {
            squares.iter().map(|ends| &ends[end]).sum()
        };
        assert_is_exactly("x^2 + y^2 + z^2 < 9/4", size, |squares| sum(squares, 0) < ratio(9, 4));
        assert_is_exactly("9/4 >= x^2 + y^2 + z^2", size, |squares| sum(squares, 0) <= ratio(9, 4));
        assert_is_exactly("-2(x^2 + y^2 + z^2 - 1) < 0", size, |squares| sum(squares, 1) > 1);
        assert_is_exactly("pi (x^2 + y^2 + z^2) < 7", size, |squares| {
            sum(squares, 0).to_f64() < 7.0 / std::f64::consts::PI
        });
        assert_is_exactly("max(abs(x), abs(y), abs(z)) < 1", size, |squares| {
            squares.iter().all(|[least, _]| *least < 1)
        });
        assert_is_exactly("abs(z) <= 1/2 or x^2 + y^2 + z^2 = 2.1", size, |squares| {
            squares[2][0] <= ratio(1, 4)
                || sum(squares.clone(), 0) <= ratio(21, 10) && sum(squares, 1) >= ratio(21, 10)
        });
        assert_is_exactly("x^2 + y^2 + z^2 <= 2.3 and x^2 + y^2 >= 0.3", size, |[x, y, z]| {
            let [least, greatest] = [0, 1].map(|end| x[end].clone() + &y[end]);
            greatest >= ratio(3, 10) && least.max(ratio(3, 10)) + &z[0] <= ratio(23, 10)
        });
    }
}

#[test]
fn poles_and_the_outside_of_a_domain_are_white() {
    let volume = Volume::new(&Default::default(), [20; 3]).unwrap();
    for renderer in RENDERERS.iter() {
        let draw = |source| renderer.voxels(&surface(source), &volume, &Control::new());
        // The pole at π/2 is in the slab from 1.4 to 1.6.
        let tangent = draw("z = tan(x)");
        assert!(all([1, 20, 20]).all(|[_, y, z]| tangent.voxel([17, y, z]) == Some(Pixel::White)));
        let root = draw("sqrt(x) + 3 > z");
        assert_eq!((root.counts().black, root.counts().undecided), (11 * 20 * 20, 0));
        assert_eq!(draw("sin(x)^2 + cos(x)^2 + exp(y z) = exp(y z) + 1").counts().white, 0);
    }
}

#[test]
fn a_solid_survives_its_file_and_the_file_follows_its_boundary() {
    let shell = Shell::new();
    let answer = shell.json("surface z<1.9 --size 64x64x512 -o solid.voxels");
    let loaded = Voxels::load(shell.0.path().join("solid.voxels")).unwrap();
    assert!(answer["black"] == 64 * 64 * 500 && loaded.counts().black == 64 * 64 * 500);
    assert_eq!(
        [499, 500].map(|z| loaded.voxel([5, 40, z])),
        [Pixel::Black, Pixel::White].map(Some)
    );
    // Two records for each tube.
    assert!(shell.read("solid.voxels").len() < 21 * 64 * 64);
}

#[test]
fn parameters_are_refused() {
    let whole = Reader::new().integers(["n"]).unwrap();
    for relation in ["r = theta".parse(), "(cos t, sin t)".parse(), whole.parse("z = n x")] {
        let error = Surface::new(&relation.unwrap()).unwrap_err();
        assert!(error.to_string().contains("x, y and z alone"), "{error}");
    }
}
