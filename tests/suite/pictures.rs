//! Shaded pictures of general surfaces and of solids.

use zeroset::{Camera, Clip, Color, Control, Cuboid, Picture, Surface};

use crate::command::{Shell, message};
use crate::solids::GYROID;
use crate::support::RENDERERS;
use crate::surfaces::{pictures, surface, unlike_pixels};

const SIDE: u32 = 64;

fn camera() -> Camera {
    Camera::new(&Cuboid::default(), SIDE, SIDE).unwrap()
}

fn pixels(picture: &Picture) -> impl Iterator<Item = &[u8]> {
    picture.rgba().chunks(4)
}

fn is_blue(pixel: &[u8]) -> bool {
    pixel[2] > pixel[0]
}

/// Checks every pixel that is wholly inside or outside a shadow. That is given on the plane of the picture, which
/// shows all of the window's box along an axis.
fn assert_shadow(source: &str, direction: [f64; 3], covers: impl Fn(f64, f64) -> bool) {
    let camera = camera().clip(Clip::Box).direction(direction).unwrap();
    let place = |index: f64| (index / f64::from(SIDE) - 0.5) * 4.0 * 1.04;
    for picture in pictures(source, &camera) {
        for (index, pixel) in (0..).zip(pixels(&picture)) {
            let [column, row] = [index % SIDE, index / SIDE].map(f64::from);
            let rays = [[0.25, 0.25], [0.25, 0.75], [0.75, 0.25], [0.75, 0.75]].map(|[a, b]| {
                let [right, up] = [place(column + a), -place(row + b)];
                right.abs().max(up.abs()) < 2.0 && covers(right, up)
            });
            assert_eq!(pixel != [255; 4], rays.contains(&true), "{source} at {column}, {row}");
        }
    }
}

#[test]
fn outlines_are_right_to_the_ray() {
    let (above, front) = ([0.0, 0.0, 1.0], [0.0, -1.0, 0.0]);
    assert_shadow("x^2 + y^2 + z^2 <= 3 and x^2 + y^2 >= 0.5", above, |x, y| {
        (0.5..3.0).contains(&(x * x + y * y))
    });
    assert_shadow("max(abs(x + y), abs(x - 2y), abs(z)) < 1.31", above, |x, y| {
        (x + y).abs().max((x - 2.0 * y).abs()) < 1.31
    });
    assert_shadow("z = ln(x y)", above, |x, y| (x * y).ln().abs() < 2.0);
    assert_shadow("z = sqrt(2 - x^2 - y^2)", above, |x, y| x * x + y * y < 2.0);
    assert_shadow("z = tan(x + y/3)", above, |x, y| (x + y / 3.0).tan().abs() < 2.0);
    // Seen along its walls, a solid is all cap.
    assert_shadow("z < sin(2x)", front, |x, z| z < (2.0 * x).sin());
    assert_shadow("floor(x) + floor(z) = 0", front, |x, z| x.floor() + z.floor() == 0.0);
}

#[test]
fn neither_a_pole_nor_a_jump_is_a_wall() {
    // Along x, a wall would fill the picture. The true sheets leave gaps.
    let along_x = [1.0, 0.0, 0.0];
    assert_shadow("z = 1/sin(x)", along_x, |_, z| z.abs() > 1.0);
    assert_shadow("z = floor(x/3) + x/4", along_x, |_, z| {
        (0.0..0.5).contains(&z) || (-1.5..-1.0).contains(&z)
    });
}

#[test]
fn a_relation_looks_like_the_polynomial_that_has_its_boundary() {
    let ball = "x^2 + y^2 + z^2 = 2";
    for (source, polynomial) in [
        ("exp(x^2 + y^2 + z^2) = exp(2)", ball),
        ("x^2 + y^2 + z^2 < 2", ball),
        ("sqrt(x^2 + y^2 + z^2) <= sqrt(2)", ball),
        // Rewriting changes the signs of these, and must not change their sides.
        ("1/(x^2 + y^2 + z^2 + 1) = 1/3", "2 = x^2 + y^2 + z^2"),
        ("sqrt(x^2 + y^2) = z + 2.1", "x^2 + y^2 = (z + 2.1)^2"),
    ] {
        let expected = &pictures(polynomial, &camera())[0];
        for picture in pictures(source, &camera()) {
            assert!(unlike_pixels(expected, &picture) <= 10, "{source}");
        }
    }
}

#[test]
fn a_solid_never_shows_its_inside() {
    for source in ["max(abs(x), abs(y), abs(z)) = 1", "sin(2x) + sin(2y) > z", "x^2 + y^2 > 1"] {
        for picture in pictures(source, &camera()) {
            assert!(pixels(&picture).filter(|pixel| *pixel != [255; 4]).count() > 1000);
            assert_eq!(pixels(&picture).filter(|pixel| is_blue(pixel)).count(), 0, "{source}");
        }
    }
}

#[test]
fn a_curve_in_space_shows() {
    let above = camera().direction([0.0, 0.0, 1.0]).unwrap();
    for picture in pictures("x^2 + y^2 = 1 and z = sin(x)", &above) {
        let radius = |index: u32| {
            let [x, y] = [index % SIDE, index / SIDE].map(|k| f64::from(k) - 31.5);
            x.hypot(y) * 4.0 * 1.04 / f64::from(SIDE)
        };
        for (index, pixel) in (0..).zip(pixels(&picture)) {
            let distance = (radius(index) - 1.0).abs();
            assert!(if pixel == [255; 4] { distance > 0.02 } else { distance < 0.15 });
        }
    }
}

#[test]
fn general_pictures_look_alike_on_every_backend() {
    let window = "-5,5,-5,5,-5,5".parse().unwrap();
    for source in [GYROID, &GYROID.replace('=', "<")] {
        let drawn = pictures(source, &Camera::new(&window, 90, 75).unwrap());
        assert!(pixels(&drawn[0]).filter(|pixel| *pixel != [255; 4]).count() > 3000);
        assert!(drawn.iter().all(|other| unlike_pixels(&drawn[0], other) <= 10), "{source}");
    }
}

#[test]
fn each_surface_has_its_colour_and_the_nearer_hides_the_farther() {
    let sources = [
        "(x + 1)^2 + y^2 + z^2 = 0.8",
        "max(abs(x), abs(y), abs(z + 1)) < 0.7",
        "(x - 1)^2 + y^2 + z^2 = 0",
    ];
    let colors = ["#c00000", "#00c000", "#0000c0"].map(|name| name.parse::<Color>().unwrap());
    let coloured: Vec<(Surface, Color)> = sources.map(surface).into_iter().zip(colors).collect();
    let above = camera().direction([0.0, 0.0, 1.0]).unwrap();
    for renderer in RENDERERS.iter() {
        let picture = renderer.picture_in_colors(&coloured, &above, &Control::new()).unwrap();
        let strongest = |column: usize| {
            let pixel = pixels(&picture).nth(32 * SIDE as usize + column).unwrap();
            (0..3).max_by_key(|&channel| pixel[channel]).filter(|_| pixel != [255; 4])
        };
        assert_eq!([1, 12, 26, 36, 47].map(strongest), [None, Some(0), Some(0), Some(1), Some(2)]);
    }
    let many = Vec::from_iter((0..17).map(|k| (surface("z = 0"), Color::new(k, 0, 0, 255))));
    let error = RENDERERS[0].picture_in_colors(&many, &above, &Control::new()).unwrap_err();
    assert!(error.to_string().contains("at most 16 colours"));
}

#[test]
fn a_picture_says_when_it_may_lack_parts() {
    let identity = surface("sin(2x) y = 2 sin(x) cos(x) y + ln(exp(z)) - z");
    let picture = RENDERERS[0].picture(&identity, &camera(), &Control::new()).unwrap();
    assert!(picture.report().warnings()[0].contains("may lack parts"));
}

#[test]
fn the_command_takes_several_sources_and_hints_at_an_empty_result() {
    let shell = Shell::new();
    shell.json("surface z=sin(x) x^2+y^2+z^2<1 --color #c00000,#0000c0 --size 48 -o two.png");
    let file = std::io::Cursor::new(shell.read("two.png"));
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut bytes).unwrap();
    let drawn = bytes.as_chunks::<4>().0;
    assert!(drawn.iter().any(|&[red, green, blue, _]| red > 150 && green.max(blue) < 80));
    assert!(drawn.iter().any(|&[red, green, blue, _]| blue > 150 && red.max(green) < 80));
    shell.fails("surface z=x z=y -o two.voxels", 2, "with `or`");
    shell.fails("surface z=x r=theta -o two.png", 2, "surface 1");
    for output in ["none.png", "none.voxels"] {
        let said = message(&shell.run(&format!("surface exp(x)+z^2<0.1 --size 32 -o {output}")));
        assert!(said.contains("hint:") && said.contains("--window"), "{said}");
    }
    assert!(!message(&shell.run("surface exp(x)<1 --size 32 -o some.png")).contains("hint:"));
}
