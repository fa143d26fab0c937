//! Arrangements of curves that are no polynomials.

use fastrand::Rng;
use rug::Rational;
use zeroset::{Control, Error, Location, Polygon};

use super::verifier::{check_euler, check_tiling, exact, rational};
use super::{arranged, at, counts};
use crate::command::Shell;
use crate::intersections::{SQUARE, found};
use crate::multiplier::multiplied;
use crate::support::polynomial;

#[test]
fn general_curves_have_their_known_counts() {
    let square = rational(&SQUARE.parse::<Polygon>().unwrap().corners());
    for (curves, expected) in [
        (&["y = sin(x)", "y = x/2"][..], (7, 8, 6)),
        (&["y = sin(10x)", "y = 0"], (17, 28, 16)),
        // A pole and the edge of a domain, away from the curves.
        (&["y = tan(2x)", "y = 1"], (11, 10, 8)),
        (&["y = ln(x)", "x = 1"], (5, 4, 4)),
        // Loops: one very small, one around a pole, and a lattice of them.
        (&["cosh(x - 0.3) + cosh(y) = 2 + 1e-20", "x^2 + y^2 = pi"], (0, 2, 3)),
        (&["ln(x^2 + y^2) = -3", "x = 1"], (2, 2, 3)),
        (&["cos(4x) + cos(4y) = 1.5", "x + y = 5"], (0, 9, 10)),
        (&["(y - sin(x)) (y - 1.5) = 0", "x = 1"], (8, 7, 6)),
        // Through two corners.
        (&["sinh(y) = sinh(x)", "x = 1"], (5, 4, 4)),
    ] {
        let arrangement = arranged(curves);
        assert_eq!(counts(&arrangement), expected, "{curves:?}");
        check_tiling(&arrangement, &square);
        check_euler(&arrangement, &square);
    }
}

/// exp(f/64) = 1 has the curve of f, whose arrangement comes from exact algebra.
#[test]
fn a_polynomial_in_disguise_has_the_same_arrangement() {
    for seed in 0..multiplied(6) {
        let random = &mut Rng::with_seed(seed);
        let curves = [0, 1].map(|k| polynomial(random, 2 + (seed as u32 + k) % 3).to_string());
        let disguised = curves.each_ref().map(|f| format!("exp(({f})/64) = 1"));
        let region = "-2.1,-1.9 1.7,-2.3 2.2,1.8 -1.6,2.1";
        let [plain, general] = [curves, disguised]
            .map(|curves| found(&curves, region).arrangement(&Control::new()).unwrap());
        assert_eq!(counts(&plain), counts(&general));
        let mut pairs = Vec::new();
        for _ in 0..40 {
            let point = exact(&[(); 2].map(|()| Rational::from((random.i32(-1500..1500), 1001))));
            let (own, other) = (plain.locate(&point), general.locate(&point));
            assert!(matches!(other, Location::Face(_)));
            assert!(pairs.iter().all(|&(a, b)| (a == own) == (b == other)));
            pairs.push((own, other));
        }
    }
}

#[test]
fn points_are_located_on_and_beside_general_curves() {
    let waves = arranged(&["y = sin(x)", "y = x/2"]);
    assert_eq!(at(&waves, "0", "0"), Location::Vertex(1));
    // sin(1) = 0.8414709848078965066525023216302989996…
    assert_eq!(at(&waves, "1", "0.84147098480789650665250232163029899"), at(&waves, "1", "0.6"));
    assert_eq!(at(&waves, "1", "0.84147098480789650665250232163029900"), at(&waves, "1", "2"));
    let Location::Edge(edge) = at(&waves, "1", "1/2") else { panic!() };
    assert!(waves.edges()[edge].curve == 1 && waves.edges()[edge].ends == Some([1, 2]));
    let logarithm = arranged(&["y = ln(x)", "x = 1.5"]);
    assert!(matches!(at(&logarithm, "1", "0"), Location::Edge(_)));
    assert_eq!(at(&logarithm, "-1", "-1"), at(&logarithm, "1", "1"));
    // The sign changes at the pole, and the face does not.
    let poles = arranged(&["y = tan(x)", "y = 3"]);
    assert_eq!(at(&poles, "1.5", "0"), at(&poles, "1.6", "0"));
    assert_ne!(at(&poles, "1.5", "0"), at(&poles, "-1.5", "0"));
}

#[test]
fn refusals_name_their_cause() {
    for (curves, cause) in [
        (&["y = sin(x)", "y = x"][..], "curves 0 and 1 are not proved to cross transversally"),
        (&["y = sqrt(x)", "x = 1"], "curve 0 is singular or ends"),
        (&["x = 1", "y = abs(x) - 0.1"], "curve 1 is singular or ends"),
        (&["y = exp(x) - 5", "y^2 = x^3"], "curve 1 is singular or ends"),
        (&["y = floor(x) + 0.5", "x = 0.5"], "curve 0 is not smooth"),
        (&["(y - sin(x)) (y + x/3) = 0", "x = 1"], "crosses itself"),
        (&["y = 2cos(x)", "x = 1"], "on the side from (2, 2) to (-2, 2)"),
        (&["y = sin(x)", "x = 2"], "curve 1 runs along"),
        (&["sinh(x + y - 4) = 0", "x = 1"], "touches the region's boundary"),
        (&["y = sin(x)", "x = 0", "y = -x/3"], "three curves meet"),
    ] {
        let error = found(curves, SQUARE).arrangement(&Control::new()).unwrap_err();
        assert!(matches!(error, Error::Degenerate(_)), "{curves:?}: {error}");
        assert!(error.to_string().contains(cause), "{curves:?}: {error}");
    }
    Shell::new().fails("intersect y=sqrt(x) x=1 --cells", 2, "no arrangement: near (");
}
