//! Intersections of curves that are no polynomials, with known answers.

use std::f64::consts::{E, FRAC_PI_2, PI, SQRT_2};
use std::time::Duration;

use fastrand::Rng;
use rug::float::Constant;
use rug::{Float, Rational};
use zeroset::{
    Control, Error, Exact, Intersections, Polygon, Reader, Relation, Renderer, Stopped, Window,
};

use crate::command::{Shell, message};
use crate::multiplier::{multiplied, repeated};
use crate::support::fraction;

const SQUARE: &str = "-2,2,-2,2";

fn relations(curves: &[&str]) -> Vec<Relation> {
    curves.iter().map(|curve| curve.parse().unwrap()).collect()
}

/// `region` is a window, or a polygon if it has spaces.
fn polygon(region: &str) -> Polygon {
    match region.contains(' ') {
        true => region.parse().unwrap(),
        false => Polygon::from(&region.parse::<Window>().unwrap()),
    }
}

fn found(curves: &[&str], region: &str) -> Intersections {
    Intersections::new(&relations(curves), &polygon(region)).unwrap()
}

fn doubles(found: &Intersections) -> Vec<[f64; 2]> {
    found.points().iter().map(|found| [found.point.x(), found.point.y()]).collect()
}

/// With nothing undecided.
fn points(curves: &[&str], region: &str) -> Vec<[f64; 2]> {
    let found = found(curves, region);
    assert!(found.undecided().is_empty(), "{curves:?}: {:?}", found.undecided());
    doubles(&found)
}

fn exact(number: &Exact) -> Rational {
    number.to_string().parse().unwrap()
}

fn holds(sides: &[Exact; 4], point: &[Float; 2]) -> bool {
    (0..2).all(|k| exact(&sides[2 * k]) <= point[k] && point[k] <= exact(&sides[2 * k + 1]))
}

fn is_undecided_at(found: &Intersections, point: &[Float; 2]) -> bool {
    found.undecided().iter().any(|undecided| holds(&undecided.sides, point))
}

fn longest_undecided_side(found: &Intersections) -> f64 {
    let ends = found.undecided().iter().flat_map(|undecided| undecided.sides.chunks(2));
    ends.map(|ends| (exact(&ends[1]) - exact(&ends[0])).to_f64()).fold(0.0, f64::max)
}

fn precise(value: impl Into<Rational>) -> Float {
    Float::with_val(20_000, value.into())
}

fn pi() -> Float {
    Float::with_val(20_000, Constant::Pi)
}

/// Checks that the points are just these, which are in order, each in its box and with its nearest doubles.
fn assert_points(found: &Intersections, expected: &[[Float; 2]]) {
    let nearest = expected.iter().map(|point| point.each_ref().map(Float::to_f64));
    assert_eq!(doubles(found), Vec::from_iter(nearest));
    assert!(found.points().iter().zip(expected).all(|(p, at)| holds(&p.point.isolating_box(), at)));
    assert!(found.undecided().is_empty());
}

/// Two curves that meet just where y = x/3 and `across` is zero. Neither gives a coordinate, and at a repeated zero
/// of `across` they touch.
fn disguised(across: &str) -> [String; 2] {
    [format!("sinh(y - x/3) + {across}"), format!("atan(y - x/3) - 2 {across}")]
}

#[test]
fn clusters_are_parted() {
    let random = &mut Rng::with_seed(17);
    for digits in repeated([12, 12, 12, 18]) {
        let first: Rational = fraction(random) / 2;
        let second = &first + Rational::from((1, 10u64.pow(digits)));
        let [f, g] = disguised(&format!("(exp(x) - exp({first})) sin(x - ({second}))"));
        let expected = [first, second].map(|x| [precise(x.clone()), precise(x / 3)]);
        let found = found(&[&f, &g], "-1.5,1.5,-1,1");
        assert_points(&found, &expected);
        assert!(found.points().iter().all(|point| point.multiplicity == 1));
    }
    let [f, g] = disguised("(sin(x - 1/7)^2 + 1e-24)");
    assert_eq!(points(&[&f, &g], SQUARE), [[0.0; 2]; 0]);
}

#[test]
fn a_double_root_is_one_small_box_beside_the_simple_ones() {
    let random = &mut Rng::with_seed(18);
    for _ in 0..multiplied(3) {
        let place: Rational = fraction(random) / 3;
        let [f, g] = disguised(&format!("(cosh(x - ({place})) - 1) (x - 3/2)"));
        let found = found(&[&f, &g], SQUARE);
        assert_eq!((doubles(&found), found.undecided().len()), (vec![[1.5, 0.5]], 1));
        assert!(is_undecided_at(&found, &[precise(place.clone()), precise(place / 3)]));
        assert!(longest_undecided_side(&found) < 1e-18);
    }
    // Rewriting sees through this one.
    let found = found(&["y = sin(x)", "y = 1"], SQUARE);
    assert_eq!((doubles(&found), found.points()[0].multiplicity), (vec![[FRAC_PI_2, 1.0]], 0));
}

#[test]
fn the_boundary_belongs_to_the_region() {
    let random = &mut Rng::with_seed(19);
    for _ in 0..multiplied(4) {
        let side: Rational = fraction(random) / 2;
        let [f, g] = disguised(&format!("sin(x - ({side}))"));
        let root = [[precise(side.clone()), precise(side.clone() / 3)]];
        assert_points(&found(&[&f, &g], &format!("{side},1.5,-1,1")), &root);
        assert_points(&found(&[&f, &g], &format!("-1.5,{side},-1,{side}/3")), &root);
        assert_points(&found(&[&f, &g], &format!("{side}+1e-60,1.5,-1,1")), &[]);
    }
    assert_eq!(points(&["y = exp(x)", "x = 1"], "0,1,0,3"), [[1.0, E]]);
    let on_diagonal = ["x^2 + y^2 = 4", "exp(x) = exp(y)"];
    assert_eq!(points(&on_diagonal, "0,0 2,2 0,2"), [[SQRT_2; 2]]);
    assert_eq!(points(&on_diagonal, "0,1e-50 2,2 0,2"), [[0.0; 2]; 0]);
    // Nothing here knows that sin(2x²) vanishes with sin(x²).
    let found = found(&["y = sin(x^2)", "y = sin(2x^2)"], "1.5,2,0,1");
    assert!(found.points().is_empty() && is_undecided_at(&found, &[pi().sqrt(), precise(0)]));
}

#[test]
fn a_thousand_roots() {
    let shift: Rational = fraction(&mut Rng::with_seed(20)) / 8;
    let waves = [format!("sin(pi (x - ({shift})))"), "sin(pi (y - x/64))".into()];
    let curves = [format!("{} + {}/3", waves[0], waves[1]), format!("{} - {}", waves[1], waves[0])];
    let found = found(&[&curves[0], &curves[1]], "-0.5,39.5,-0.2,24.8");
    let root = |index: i32| {
        let x = shift.clone() + index / 25;
        [precise(x.clone()), precise(x / 64 + index % 25)]
    };
    assert_points(&found, &Vec::from_iter((0..1000).map(root)));
}

#[test]
fn poles_jumps_and_holes_give_no_false_points() {
    assert_eq!(points(&["y = tan(x)", "y = 0"], "-4,4,-1,1"), [[-PI, 0.0], [0.0; 2], [PI, 0.0]]);
    assert_eq!(points(&["y = 1/(x - 1/3)", "y = 0"], SQUARE), [[0.0; 2]; 0]);
    assert_eq!(points(&["tan(x + y) = x", "x = 0"], "-1,1,1,2"), [[0.0; 2]; 0]);
    assert_eq!(points(&["y = floor(x)", "y = x - 1"], SQUARE), [[0.0; 2]; 0]);
    assert_eq!(points(&["y = floor(x)", "y = x"], "-0.5,1,-2,2"), [[0.0; 2], [1.0; 2]]);
    assert_eq!(points(&["y = sign(x - y/3)", "y = 1/2"], SQUARE), [[0.0; 2]; 0]);
    assert_eq!(points(&["y = sin(x)/x", "x = 0"], SQUARE), [[0.0; 2]; 0]);
    assert_eq!(points(&["y = x ln(x)", "y = 0"], SQUARE), [[1.0, 0.0]]);
    assert_eq!(points(&["y = sin(1/x)", "sin(y) = x + 1/2"], "-0.1,0.1,0.8,1"), [[0.0; 2]; 0]);
    assert_eq!(points(&["atan2(y, x) = 0", "x^2 + y^2 = 1"], SQUARE), [[1.0, 0.0]]);
}

#[test]
fn kinks_edges_and_alternatives_give_each_point_once() {
    assert_eq!(points(&["y = abs(x)", "y = sin(x)/2"], SQUARE), [[0.0; 2]]);
    assert_eq!(
        points(&["y = abs(x^2 - 2)", "sin(y) = 0"], SQUARE),
        [[-SQRT_2, 0.0], [SQRT_2, 0.0]]
    );
    assert_eq!(points(&["y = sqrt(x)", "y = sin(x)"], SQUARE), [[0.0; 2]]);
    assert_eq!(points(&["y = sin(x) and x > 0", "y = 0"], "-4,4,-1,1"), [[PI, 0.0]]);
    let found = found(&["(y - sin(x)) (y - tan(x)) = 0", "y = x - pi"], "2.9,3.4,-1,1");
    assert!(is_undecided_at(&found, &[pi(), precise(0)]));
    let crossing = self::found(&["(y - sin(x)) (y + sin(x)) = 0", "y = 3 (x - pi)"], "2,4,-1,1");
    assert_eq!((doubles(&crossing), crossing.points()[0].multiplicity), (vec![[PI, 0.0]], 0));
    assert_eq!(points(&["(y - sin(x)) (y - sin(x) - 1e-40) = 0", "x + y = 1"], SQUARE).len(), 2);
}

#[test]
fn overlaps_are_covered_by_small_boxes_on_any_number_of_threads() {
    let curves = ["(y - sin(x)) (x - 1) = 0", "(y - sin(x)) (y + 1) = 0"];
    let on_threads = |threads: usize| {
        let renderer = Renderer::builder().threads(threads).build().unwrap();
        renderer.install(|| found(&curves, SQUARE))
    };
    let found = on_threads(1);
    assert_eq!(format!("{found:?}"), format!("{:?}", on_threads(3)));
    assert_eq!(doubles(&found), [[1.0, -1.0]]);
    assert!(longest_undecided_side(&found) <= 0.25 && found.undecided().len() < 40);
    assert!(
        (-200..=200)
            .map(|k| precise((k, 100)))
            .all(|x| is_undecided_at(&found, &[x.clone(), x.sin()]))
    );
}

#[test]
fn endless_roots_are_listed_or_undecided() {
    let found = found(&["y = sin(1/x)", "y = 0"], "0,1,-1,1");
    let listed = Vec::from_iter(doubles(&found).into_iter().map(|[x, _]| x));
    assert!(listed.len() > 100 && longest_undecided_side(&found) < 1e-2);
    for x in (1..6000u32).chain([1 << 20, 1 << 30]).map(|k| Float::recip(pi() * k)) {
        assert!(listed.contains(&x.to_f64()) || is_undecided_at(&found, &[x, precise(0)]));
    }
}

#[test]
fn nearest_doubles_and_digits() {
    assert_eq!(points(&["y = exp(x)", "x = 1 + 2^-53"], "0,2,0,3")[0][0], 1.0);
    assert_eq!(
        points(&["y = exp(x)", "x = 1 + 3*2^-53"], "0,2,0,3")[0][0],
        1.0 + 2.0 * f64::EPSILON
    );
    assert_eq!(points(&["y = exp(-x^2)", "x = 10000"], "0,20000,-1,1"), [[1e4, 0.0]]);
    assert_eq!(points(&["y = sin(x)", "y = x/2"], "-1e40,1e40,-1e40,1e40").len(), 3);
    assert_eq!(points(&["y = sin(1e400 x)", "y = 0"], "-4e-400,4e-400,-1,1").len(), 3);
    let mut found = found(&["y = sin(x^2)", "y = sin(2x^2)"], "1.5,2,-1,1");
    found.refine(900, &Control::new()).unwrap();
    assert_points(&found, &[[pi().sqrt(), precise(0)]]);
    let [x, y] = found.points()[0].point.centre().each_ref().map(exact);
    assert!((pi().sqrt() - x).abs().log10() < -900 && y == 0);
}

#[test]
fn each_pair_takes_its_own_way() {
    let found = found(&["y - x^2", "y", "y = sqrt(2) x - sqrt(2)"], SQUARE);
    let summary = found.points().iter().map(|p| (p.point.x(), p.multiplicity, p.curves));
    assert_eq!(Vec::from_iter(summary), [(0.0, 2, [0, 1]), (1.0, 1, [1, 2])]);
}

#[test]
fn a_stop_is_an_error() {
    let control = Control::new().stop_after(Duration::from_millis(20));
    let curves = relations(&["sin(900x + y)", "sin(900y - x)"]);
    let error = Intersections::with(&curves, &polygon(SQUARE), &control).unwrap_err();
    assert!(matches!(error, Error::Stopped(Stopped::TimedOut)));
}

#[test]
fn the_whole_plane() {
    let everywhere = |curves: &[&str]| {
        doubles(&Intersections::everywhere(&relations(curves), &Control::new()).unwrap())
    };
    assert_eq!(everywhere(&["x y = 1", "y = 1e-30"]), [[1e30, 1e-30]]);
    assert_eq!(everywhere(&["x = -7", "y^2 = 81", "x = 5"]).len(), 4);
    assert_eq!(everywhere(&["(x - y) (x - 40)", "(x - y) (y + 50)"]), [[40.0, -50.0]]);
    assert_eq!(everywhere(&["(x - 9)^2 + (y + 8)^2", "x + y = 1"]), [[9.0, -8.0]]);
    assert_eq!(everywhere(&["x^2 + 1", "y"]), [[0.0; 2]; 0]);
    assert_eq!(everywhere(&["x", "2x"]), [[0.0; 2]; 0]);
    let outside = |curves: &[&str]| found(curves, SQUARE).count_outside(&Control::new()).unwrap();
    assert_eq!([outside(&["y = x^3", "y = 9x"]), outside(&["x", "y"])], [Some(2), Some(0)]);
    assert_eq!([outside(&["y = x^30", "x = y^30"]), outside(&["y = sin(x)", "y"])], [None; 2]);
}

#[test]
fn systems_are_read_whole() {
    let system = |text: &str| {
        let curves = Reader::new().parse_system(text).map_err(|error| error.to_string())?;
        Ok::<_, String>(doubles(&Intersections::new(&curves, &polygon(SQUARE)).unwrap()))
    };
    for text in [
        "u, v\n0\nu - 1,\n2*v\n+1,\n",
        "x,y\r\n0\r\nx-1,2*y+1",
        "x,y\n0\n# one, two\nx-1,\n2*y+1, # old: x+y, x-2*y\n",
        "x = 1\n-2y = 1",
        "# two lines\n\nx = 1, \n  (* a\n comment *) 2y = -1 # one more\n",
    ] {
        assert_eq!(system(text), Ok(vec![[1.0, -0.5]]), "{text}");
    }
    for (text, cause) in [
        ("x, y\n0\nx - 1,\n\ny + $", "line 5, column 5"),
        ("x, y\n101\nx,\ny", "characteristic"),
        ("x, y\n0\nx,,y", "empty"),
        ("x = 1\n\n y = sin(", "line 3"),
        ("x^2\n+ y^2 - 1\ny", "one line"),
        ("y = x^3\n  - x\ny = 1/2", "one line"),
    ] {
        assert!(system(text).unwrap_err().contains(cause), "{text}: {:?}", system(text));
    }
}

#[test]
fn the_command_says_what_is_undecided_or_left_out() {
    let shell = Shell::new();
    let text = String::from_utf8(shell.run("intersect y=exp(x) y=x+1 -o a.svg").stdout).unwrap();
    assert!(text.contains("1 box is undecided") && text.contains("y near 1"), "{text}");
    let answer = shell.json("intersect y=exp(x) y=x+1 y=1-abs(x)/2+x^2");
    assert_eq!(answer["undecided"][0]["curves"][1], 1);
    assert!(answer["points"].as_array().unwrap().iter().any(|p| p["multiplicity"].is_null()));
    shell.write("system.ms", "x, y\n0\nx^2 + y^2 - 25,\ny - x - 1\n");
    assert!(message(&shell.run("intersect @system.ms")).contains("leaves out 2 intersections"));
    let answer = shell.json("intersect @system.ms --window all");
    assert!(answer["whole_plane"] == true && answer["points"][1]["y"] == 4.0);
    shell.fails("intersect y=sin(x) y --window all", 2, "curve 0 is none");
    shell.fails("intersect y=x y --window all --cells", 2, "bounded");
    shell.fails("intersect y=sin(x)", 2, "two equations");
    shell.fails("intersect y y<sin(x)", 2, "curve 1 is a region");
    shell.fails("intersect r=theta y", 2, "curve 0 has r, theta");
    shell.fails("intersect y=sin(z) y", 2, "third variable");
}
