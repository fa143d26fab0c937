//! Intersections with known answers.

use zeroset::{Intersections, Polygon, Relation};

use crate::command::Shell;

pub const SQUARE: &str = "-2,-2 2,-2 2,2 -2,2";

pub fn found(curves: &[impl ToString], region: &str) -> Intersections {
    let curves: Vec<Relation> =
        curves.iter().map(|curve| curve.to_string().parse().unwrap()).collect();
    Intersections::new(&curves, &region.parse().unwrap()).unwrap()
}

fn points(curves: &[&str], region: &str) -> Vec<(f64, f64, usize)> {
    found(curves, region)
        .points()
        .iter()
        .map(|p| (p.point.x(), p.point.y(), p.multiplicity))
        .collect()
}

#[test]
fn degenerate_points_are_exact() {
    assert_eq!(points(&["y = x^5", "y"], SQUARE), [(0.0, 0.0, 5)]);
    assert_eq!(points(&["x^2 + y^2", "x^3 = y^3"], SQUARE), [(0.0, 0.0, 6)]);
    assert_eq!(
        points(&["x^2 + y^2 = 1", "x^2 + 4y^2 = 4"], SQUARE),
        [(0.0, -1.0, 2), (0.0, 1.0, 2)]
    );
    assert_eq!(
        points(&["(x - 1)^3 (x + 1)", "(3y - 1)^2"], SQUARE),
        [(-1.0, 1.0 / 3.0, 2), (1.0, 1.0 / 3.0, 6)]
    );
    assert_eq!(points(&["y = x^2 + 1e-90", "y"], SQUARE), []);
    assert_eq!(points(&["y = x^2 - 1e-90", "y"], SQUARE), [(-1e-45, 0.0, 1), (1e-45, 0.0, 1)]);
    assert_eq!(points(&["x = 1 + 2^-53", "y"], SQUARE), [(1.0, 0.0, 1)]);
}

#[test]
fn the_boundary_belongs_to_the_region() {
    let half_root = std::f64::consts::FRAC_1_SQRT_2;
    assert_eq!(points(&["x^2 + y^2 = 1", "2x^2 = 1"], "0,0 2,2 0,2"), [(half_root, half_root, 1)]);
    assert_eq!(points(&["x^2 + y^2 = 1", "2x^2 = 1 + 1e-70"], "0,0 2,2 0,2"), []);
}

#[test]
fn a_common_factor_is_reported_with_the_other_points() {
    let curves = ["(x - 2y) (x^2 + y^2 - 1)", "(2y - x) x (x - 1)", "x - 2y"];
    assert_eq!(points(&curves[..2], SQUARE), [(0.0, -1.0, 1), (0.0, 1.0, 1), (1.0, 0.0, 2)]);
    assert_eq!(points(&["x (y - x)", "x (y + x)"], SQUARE), []);
    let shared = found(&curves, SQUARE).shared_components().to_vec();
    assert!(shared.len() == 3 && shared.iter().all(|factor| factor.polynomial == "x - 2*y"));
}

#[test]
fn refusals_name_their_cause() {
    for (region, cause) in [
        ("0,0 2,0 1,1 2,2 0,2", "not convex"),
        ("0,0 1,1 1,0 0,1", "not convex"),
        ("0,0 1,1 2,2", "empty"),
        ("", "empty"),
    ] {
        assert!(region.parse::<Polygon>().unwrap_err().to_string().contains(cause));
    }
    Shell::new().fails("intersect x-x y", 2, "curve 0 is the zero polynomial");
}

#[test]
fn the_command_takes_signs_digits_and_locations() {
    let answer = Shell::new().json(
        "intersect -x^2+2 -y+x/3 --window -3,3,-3,3 --digits 30 --locate -1,0 --cells -o a.svg",
    );
    assert_eq!(answer["points"][1]["decimal"][0], "1.41421356237309504880168872421");
    assert_eq!([&answer["arrangement"]["faces"], &answer["points"][0]["curves"][1]], [6, 1]);
    assert_eq!(answer["located"][0]["kind"], "face");
}
