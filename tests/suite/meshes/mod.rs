//! The shape of meshes, against closed forms. Past 64 voxels a side they are stitched from several blocks.

mod formats;
mod shape;

use std::f64::consts::PI;

use crate::command::{Shell, message};
use shape::{Point, Shape, dot, length};

const BARTH: &str =
    "4(p^2x^2-y^2)(p^2y^2-z^2)(p^2z^2-x^2)=(1+2p)(x^2+y^2+z^2-1)^2 --set p=(1+sqrt(5))/2";
const GYROID: &str = "sin(2x)cos(2y)+sin(2y)cos(2z)+sin(2z)cos(2x)";

fn assert_near(found: f64, wanted: f64, share: f64) {
    assert!((found - wanted).abs() <= share * wanted, "{found} is not {wanted}");
}

/// Checks that it is one closed piece with this V − E + F, and this volume within 0.5%.
fn solid(arguments: &str, characteristic: i64, volume: f64) -> Shape {
    let shape = Shape::of(arguments);
    assert_eq!((shape.closed(), shape.pieces()), (characteristic, 1), "{arguments}");
    assert_eq!(shape.answer["omitted_voxels"], 0, "{arguments}");
    assert_near(shape.volume(), volume, 0.005);
    shape.assert_few_slivers();
    shape
}

#[test]
fn meshes_are_watertight_with_the_right_characteristic() {
    // At 80 and 160 the surfaces pass through grid vertices, and touch grid planes.
    for size in [23, 80, 160] {
        let sphere = Shape::of(&format!("x^2+y^2+z^2=25/16 --size {size}"));
        assert_eq!(sphere.closed(), 2);
        sphere.assert_few_slivers();
        for (&point, normal) in sphere.points.iter().zip(&sphere.normals) {
            assert!((length(point) - 1.25).abs() < 0.01 / f64::from(size));
            assert!((0..3).all(|k| (point[k] / 1.25 - normal[k]).abs() < 0.01));
        }
        assert_eq!(Shape::of(&format!("(x^2+y^2+z^2+3/4)^2=4(x^2+y^2) --size {size}")).closed(), 0);
    }
    Shape::of("(x^2+y^2+z^2)^6+(4x^3-3x)(4y^3-3y)(4z^3-3z)*30+sqrt(2)x*y=0.1 --size 17").closed();
    assert_eq!(Shape::of("cosh(x)+cosh(2y)+cosh(z)=5 --size 70x33x20").closed(), 2);
}

#[test]
fn solids_have_the_volumes_of_their_closed_forms() {
    // A ball with a hole through it has the volume of a ball as high as the hole.
    let drilled = solid(
        "x^2+y^2+z^2<=25/9_and_x^2+y^2>=1 --size 72",
        0,
        4.0 / 3.0 * PI * (4f64 / 3.0).powi(3),
    );
    let on_rim = drilled.points.iter().filter(|point| (point[2] - 4.0 / 3.0).abs() < 1e-4);
    assert!(on_rim.count() > 70);
    let cylinder = solid("x^2+(y-z/3)^2<1 --size 70", 2, 4.0 * PI);
    assert!(cylinder.points.iter().all(|point| point[2].abs() <= 2.0));
    solid("z<0 --clip sphere --size 48", 2, 16.0 / 3.0 * PI);
    solid("x!=y --window=0,1,0,2,1,4 --size 5x7x3", 2, 6.0);
    let half = Shape::of(&format!("{GYROID}<0 --window=0,pi,0,pi,0,pi --size 40"));
    half.closed();
    assert_near(half.volume(), PI.powi(3) / 2.0, 0.005);
}

#[test]
fn edges_and_corners_stay_sharp() {
    // At 16 and 72 the faces are on grid planes.
    for (relation, size) in [("<=1", 16), ("<1", 16), ("=1", 16), ("<=1", 13), ("<1", 72)] {
        let cube = solid(&format!("max(abs(x),abs(y),abs(z)){relation} --size {size}"), 2, 8.0);
        assert_near(cube.area(), 24.0, 1e-4);
        assert!((0..8).all(|k| cube.has_vertex_at([1, 2, 4].map(|bit| if k & bit == 0 {
            -1.0
        } else {
            1.0
        }))));
    }
    let turned = "max(abs(0.8x+0.6y),abs(0.48y-0.36x+0.8z),abs(0.48x-0.64y+0.6z))<1.01 --size 19";
    assert_near(solid(turned, 2, 2.02f64.powi(3)).area(), 6.0 * 2.02 * 2.02, 1e-3);
    let octahedron = solid("abs(x)+abs(y)+abs(z)<1.7 --size 21", 2, 4.0 / 3.0 * 1.7f64.powi(3));
    assert!(octahedron.has_vertex_at([0.0, 0.0, 1.7]));
    let corner_cut_out = solid("min(x,y,z)<0.3 --size 11", 2, 64.0 - 1.7f64.powi(3));
    assert!(corner_cut_out.has_vertex_at([0.3; 3]));
}

#[test]
fn shells_are_one_closed_piece() {
    let roman = "x^2y^2+y^2z^2+z^2x^2=2x*y*z --size 40 --thickness 0.25";
    let thinner_than_voxels = format!("{BARTH} --size 35 --thickness 0.001");
    for arguments in [roman, &format!("{BARTH} --size 66 --thickness 0.15"), &thinner_than_voxels] {
        let shell = Shape::of(arguments);
        shell.closed();
        shell.assert_few_slivers();
        assert_eq!(shell.pieces(), 1, "{arguments}");
    }
    let umbrella = Shape::of("x^2=y^2z --size 41 --thickness 0.4");
    assert_eq!((umbrella.closed(), umbrella.pieces()), (2, 1));
    let handle =
        Vec::from_iter(umbrella.points.iter().filter(|point| (-1.8..-1.0).contains(&point[2])));
    assert!(
        handle.len() > 50
            && handle.iter().all(|point| (point[0].hypot(point[1]) - 0.2).abs() < 0.02)
    );
    for relation in ["=", "<"] {
        let hollow = Shape::of(&format!("x^2+y^2+z^2{relation}1 --size 40 --thickness 0.8"));
        assert_eq!((hollow.closed(), hollow.pieces()), (4, 1));
        assert_near(hollow.volume(), 4.0 / 3.0 * PI * (1.4f64.powi(3) - 0.6f64.powi(3)), 0.02);
    }
}

#[test]
fn a_mesh_that_lacks_parts_says_so() {
    let shell = Shell::new();
    for (source, lacks_parts) in
        [("x^2=y^2z", true), ("sin(x+y)=1", true), ("x^2+y^2<=0", true), ("x^2+y^2=z", false)]
    {
        let command = format!("surface {source} --size 20 -o a.stl");
        assert_eq!(message(&shell.run(&command)).contains("--thickness"), lacks_parts, "{source}");
        let thick = shell.json(&format!("{command} --thickness 0.5"));
        assert!(thick["omitted_voxels"] == 0 && thick["triangles"] != 0);
    }
    shell.fails("surface x=y --thickness 0 -o a.ply", 2, "thickness must be a positive");
    shell.fails("surface x=y --tolerance -1 -o a.ply", 2, "tolerance must be a positive");
    shell.fails("surface x=y --thickness 1 -o a.npy", 2, "only for a mesh");
}

#[test]
fn the_heart_has_no_scar() {
    // Its cube root has the same zeros, and a gradient there. That vanishes only at the two cusps.
    let root =
        |[x, y, z]: Point| 2.0 * x * x + y * y + z * z - 1.0 - z * (x * x / 10.0 + y * y).cbrt();
    for (relation, size) in [("=", 64), ("=", 45), ("=", 148), ("<", 16)] {
        let heart =
            Shape::of(&format!("(2x^2+y^2+z^2-1)^3{relation}x^2z^3/10+y^2z^3 --size {size}"));
        assert_eq!(heart.closed(), 2);
        heart.assert_few_slivers();
        let reach = 4.0 / f64::from(size) / 20.0;
        for point in heart.points {
            let beside = |k: usize, side: f64| {
                root(std::array::from_fn(|j| point[j] + f64::from(j == k) * side * reach))
            };
            let changes_sign =
                |k: usize| [-1.0, 1.0].into_iter().any(|side| beside(k, side) * root(point) <= 0.0);
            assert!((0..3).any(changes_sign), "{point:?}");
        }
    }
}

#[test]
fn a_tolerance_merges_triangles_and_keeps_the_shape() {
    let fine = Shape::of("x^2+y^2+z^2=2 --size 70");
    let coarse = Shape::of("x^2+y^2+z^2=2 --size 70 --tolerance 0.01");
    assert!(coarse.closed() == 2 && 10 * coarse.faces.len() < fine.faces.len());
    coarse.assert_few_slivers();
    for [a, b, c] in coarse.triangles() {
        assert!(2f64.sqrt() - length([0, 1, 2].map(|k| (a[k] + b[k] + c[k]) / 3.0)) < 0.011);
    }
    assert!(
        solid("max(abs(x),abs(y),abs(z))<1.3 --size 66 --tolerance 0.001", 2, 2.6f64.powi(3))
            .faces
            .len()
            < 100
    );
    let plane = Shape::of("z=x/2 --size 66 --tolerance 0.001");
    assert!(plane.faces.len() < 100, "{}", plane.faces.len());
    assert_near(plane.area(), 16.0 * 1.25f64.sqrt(), 1e-3);
}

#[test]
fn sheets_end_where_their_conditions_do() {
    for source in ["z=sqrt(3-x^2-y^2)", "x^2+y^2+z^2=3_and_z>=0"] {
        let dome = Shape::of(&format!("{source} --size 24"));
        assert_near(dome.area(), 6.0 * PI, 0.02);
        assert!(dome.rim().iter().all(|point| point[2].abs() < 0.1), "{source}");
    }
    let disc = Shape::of("x=y --clip sphere --size 70");
    assert_near(disc.area(), 4.0 * PI, 0.005);
    assert!(disc.rim().into_iter().all(|point| (dot(point, point) - 4.0).abs() < 0.01));
    disc.assert_few_slivers();
    let gyroid = Shape::of(&format!("{GYROID}=0 --size 70"));
    assert!(gyroid.rim().iter().all(|point| point.iter().any(|c| c.abs() == 2.0)));
    gyroid.assert_few_slivers();
}

#[test]
fn poles_and_jumps_give_no_false_sheets() {
    type Graph = (&'static str, fn(f64) -> f64);
    let graphs: [Graph; 5] = [
        ("0.05/x", |x| 0.05 / x),
        ("tan(2x)/9", |x| (2.0 * x).tan() / 9.0),
        ("floor(x)/3", |x| x.floor() / 3.0),
        ("sin(3x)/x-2", |x| (3.0 * x).sin() / x - 2.0),
        ("ln(x)/2", |x| x.ln() / 2.0),
    ];
    for ((text, function), size) in graphs.into_iter().flat_map(|graph| [(graph, 12), (graph, 13)])
    {
        let sheet = Shape::of(&format!("z={text} --size {size}x2x{size}"));
        assert!(sheet.area() > 8.0, "{text}");
        for [x, _, z] in sheet.points {
            let heights = [-0.002, 0.002].map(|side| function(x + side) - z);
            let is_on_graph =
                heights[0] * heights[1] < 0.0 || heights.iter().any(|height| height.abs() < 0.01);
            assert!(is_on_graph, "{text} at {x}, {z}");
        }
    }
    // A pole does bound a solid, and one on a grid plane neither adds a wall nor cuts a slit.
    assert_near(Shape::of("1/x>1 --size 12").volume(), 16.0, 0.1);
    solid("sin(x)/x<2 --size 8", 2, 64.0);
    assert_eq!(Shape::of("1/x^2<0 --size 8").faces.len(), 0);
}

#[test]
fn threads_do_not_change_a_mesh() {
    let shell = Shell::new();
    for options in ["", " --tolerance 0.02", " --thickness 0.2"] {
        let [one, three] = [1, 3].map(|threads| {
            shell.json(&format!(
                "surface x^2+y^2+z^2/4<2 --size 70x70x5 --threads {threads} -o a.ply{options}"
            ));
            shell.read("a.ply")
        });
        assert!(one == three);
    }
}
