//! Arrangements with known counts, and random ones against a verifier.

mod general;
mod verifier;

use fastrand::Rng;
use zeroset::{Arrangement, Control, Location};

use crate::command::Shell;
use crate::intersections::{SQUARE, found};
use crate::multiplier::multiplied;
use crate::oracle::Polynomial;
use crate::support::polynomial;
use verifier::verify;

fn arranged(curves: &[&str]) -> Arrangement {
    found(curves, SQUARE).arrangement(&Control::new()).unwrap()
}

fn counts(arrangement: &Arrangement) -> (usize, usize, usize) {
    (arrangement.vertices().len(), arrangement.edges().len(), arrangement.faces())
}

fn at(arrangement: &Arrangement, x: &str, y: &str) -> Location {
    arrangement.locate(&[x.parse().unwrap(), y.parse().unwrap()])
}

#[test]
fn random_encasements_are_valid() {
    for seed in 0..multiplied(16) {
        let random = &mut Rng::with_seed(seed);
        let curves: Vec<Polynomial> =
            (0..2 + seed % 2).map(|k| polynomial(random, 2 + (seed + k) as u32 % 4)).collect();
        verify(
            &curves,
            ["-2.1,-1.9 1.7,-2.3 2.2,1.8 -1.6,2.1", "-1.1,-1.3 0.1,2.7 3.1,-0.7"]
                [seed as usize / 8 % 2],
        );
    }
}

#[test]
fn known_arrangements() {
    let (x, y) = (Polynomial::x(), Polynomial::y());
    let circle = |centre: i32, squared: (i64, i64)| {
        (x.clone() - Polynomial::constant((centre, 2))).pow(2) + y.pow(2)
            - Polynomial::constant(squared)
    };
    assert_eq!(
        counts(&verify(
            &[circle(0, (1, 1)), circle(0, (101, 100)), circle(1, (1, 1 << 60))],
            SQUARE
        )),
        (0, 3, 4)
    );
    assert_eq!(counts(&verify(&[x.clone() - y.clone(), x.clone() + y.clone()], SQUARE)), (5, 4, 4));
    let lens = verify(&[circle(-1, (25, 36)), circle(1, (25, 36))], SQUARE);
    assert_eq!(counts(&lens), (2, 4, 4));
    let at = |x: &str, y: &str| at(&lens, x, y);
    assert_eq!([at("0", "2/3"), at("3", "0")], [Location::Vertex(1), Location::Outside]);
    let (Location::Edge(edge), Location::Face(middle)) = (at("1/3", "0"), at("0", "0")) else {
        panic!()
    };
    assert!(lens.edges()[edge].curve == 0 && lens.edges()[edge].faces.contains(&middle));
    assert!(at("0", "1") == at("0", "-1") && at("1", "0") != at("-1", "0"));
}

/// Small whole coefficients, in the terms whose degree is from `least` to `most`.
fn small(random: &mut Rng, least: u32, most: u32) -> Polynomial {
    let leading = random.u32(..=most);
    let powers = (least..=most).flat_map(|degree| (0..=degree).map(move |i| [i, degree - i]));
    powers.fold(Polynomial::term(3, [leading, most - leading]), |sum, powers| {
        sum + Polynomial::term(random.i32(-2..=2) * random.i32(0..=1), powers)
    })
}

/// Lines, conics and cubics through two common points, which are often on the square's boundary.
fn degenerate_curves(random: &mut Rng) -> Vec<Polynomial> {
    let (x, y, number) = (Polynomial::x(), Polynomial::y(), Polynomial::constant);
    let points = [(); 2].map(|()| [random.i32(-2..=2), random.i32(-2..=2)]);
    let mut curves = vec![];
    for _ in 0..random.usize(2..=3) {
        let [a, b] = points[random.usize(..2)];
        let moved =
            |p: Polynomial| p.substituted(&(x.clone() - number(a)), &(y.clone() - number(b)));
        let line = moved(small(random, 1, 1));
        curves.push(match (random.u32(..9), curves.last().cloned()) {
            (0, _) => line,
            (1, _) => moved(small(random, 2, 3)),
            (2, Some(last)) => last + line.pow(2) * number(7),
            (3, Some(last)) => last * line,
            (4, _) => (x.clone() - number(2)) * line.pow(random.u32(1..=2)),
            (5, _) => (x.pow(2) + y.pow(2) - number(4)) * (y.clone() + number(2)),
            (6, _) => small(random, 2, 2).substituted(&(x.pow(2) - number(2)), &y),
            (7, _) => moved(y.clone() + small(random, 2, 3)),
            _ => moved(small(random, 1, 2)),
        });
    }
    curves
}

/// The mirror image is cut and swept in other directions, and must give the same counts.
#[test]
fn random_degenerate_curves_are_never_refused() {
    let mut special = 0;
    for seed in 0..multiplied(24) {
        let curves = degenerate_curves(&mut Rng::with_seed(seed));
        let [region, mirrored] =
            [[SQUARE; 2], ["-2,-2 2,-2 2,2 0,1", "-2,-2 -2,2 2,2 1,0"]][usize::from(seed % 4 == 3)];
        let arrangement = verify(&curves, region);
        let mirror = Vec::from_iter(
            curves.iter().map(|f| f.substituted(&Polynomial::y(), &Polynomial::x())),
        );
        let other = found(&mirror, mirrored).arrangement(&Control::new()).unwrap();
        assert_eq!(counts(&arrangement), counts(&other), "seed {seed}");
        special += arrangement.cells().iter().filter(|cell| !cell.is_simple).count();
    }
    assert!(special > multiplied(40), "{special}");
}

#[test]
fn degenerate_arrangements_have_their_known_counts() {
    for (curves, expected) in [
        (&["x^2 + y^2 = 1", "(2x - 1)^2 + 4y^2 = 1"][..], (1, 2, 3)),
        (&["y = x^2", "y"], (5, 4, 4)),
        (&["y = x^2", "y = x^2 + x^6"], (5, 4, 4)),
        (&["y^2 = x^3", "y"], (5, 4, 4)),
        (&["(x^2 + y^2)^2 = 2(x^2 - y^2)", "x^2 + y^2 = 2"], (3, 6, 5)),
        (&["x^3 + y^3 = 3x y", "x", "y"], (7, 7, 7)),
        (&["y^2 = (x^2 - 2)^3", "x^2 = 2"], (10, 8, 7)),
        (&["x^2 + y^2", "x = 1"], (3, 1, 2)),
        (&["x^2 + y^2 = 1", "(x^2 + y^2 - 1)^2"], (0, 1, 2)),
        (&["x (x^2 + y^2 - 1)", "y (x^2 + y^2 - 1)"], (9, 12, 8)),
        (&["x^2 + y^2 = 4", "x^2 + y^2 = 1"], (4, 5, 6)),
        (&["x^2 + y^2 = 8", "x = y"], (4, 1, 2)),
        (&["x^2 = 4", "y^2 = 4"], (4, 4, 1)),
        (&["x = 2", "y = x"], (3, 2, 2)),
        (&["1", "x^2 + y^2 + 1"], (0, 0, 1)),
        // Three lines that nearly meet, and two circles that no few convex cells can part.
        (&["3x = 1", "3y = 1", "3x + 3y = 2 + 1e-60"], (9, 9, 7)),
        (&["(x^2 + y^2 - 0.01) (x^2 + y^2 - 0.01 - 1e-30)", "x = 2"], (2, 3, 3)),
    ] {
        assert_eq!(counts(&arranged(curves)), expected, "{curves:?}");
    }
}

#[test]
fn points_are_located_between_branches_that_touch() {
    let touching = arranged(&["y = x^2", "y = x^2 + x^6"]);
    let [left, right] = ["-1e-9", "1e-9"].map(|x| at(&touching, x, "1e-18 + 1e-55"));
    assert!(
        left != right && right == at(&touching, "1", "1.5") && left == at(&touching, "-1", "1.5")
    );
    assert_eq!(at(&touching, "1e-9", "1e-18 + 1e-53"), at(&touching, "0", "1"));
    assert_eq!(at(&touching, "1e-9", "1e-18 + 1e-54"), at(&touching, "1", "2"));
    assert_eq!(at(&touching, "0", "0"), Location::Vertex(0));
}

#[test]
fn the_command_describes_a_degenerate_arrangement() {
    let answer =
        Shell::new().json("intersect x*(x-2) y x-y --cells --locate 2,1 --locate 0,0 -o a.svg");
    let arrangement = &answer["arrangement"];
    assert_eq!(arrangement["intersection_vertices"], serde_json::json!([0, 0, 0, 1, 2]));
    let along = &arrangement["edges"][answer["located"][0]["index"].as_u64().unwrap() as usize];
    assert!(along["on_boundary"] == true && along["ends"] == serde_json::json!([1, 2]));
    assert!(answer["located"][1]["kind"] == "vertex" && arrangement["faces"] == 6);
    let special =
        arrangement["cells"].as_array().unwrap().iter().filter(|cell| cell["simple"] == false);
    assert_eq!(special.count(), 3);
}
