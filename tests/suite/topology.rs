//! The analysis against curves whose structure is known, and the tracer against exact drawings.

use std::collections::HashSet;

use fastrand::Rng;
use rug::Rational;
use zeroset::{Analysis, Control, Error, SingularityKind, VertexKind, View};

use crate::command::Shell;
use crate::multiplier::multiplied;
use crate::oracle::Polynomial;
use crate::support::{draw, fraction, polynomial, view};

fn analysed(source: &str) -> Analysis {
    Analysis::new(&source.parse().unwrap()).unwrap()
}

/// Components, faces, unbounded faces, and the half-branches of each singular point.
fn counts(source: &str) -> (usize, usize, usize, Vec<usize>) {
    let analysis = analysed(source);
    let singular = analysis
        .vertices()
        .iter()
        .filter(|v| matches!(v.kind, VertexKind::Singular | VertexKind::Isolated));
    let mut branches: Vec<usize> = singular.map(|vertex| vertex.half_branches).collect();
    branches.sort();
    (analysis.components(), analysis.faces(), analysis.unbounded_faces(), branches)
}

#[test]
fn known_curves() {
    assert_eq!(counts("1"), (0, 1, 1, vec![]));
    assert_eq!(counts("x^2 + y^2 + 1"), (0, 1, 1, vec![]));
    assert_eq!(counts("x^2 = 2"), (2, 3, 3, vec![]));
    assert_eq!(counts("x y = 1"), (2, 3, 3, vec![]));
    assert_eq!(counts("x = y^3"), (1, 2, 2, vec![]));
    assert_eq!(counts("(x^2 + y^2 - 1)^3"), (1, 2, 1, vec![]));
    assert_eq!(counts("y^2 = x^3"), (1, 2, 2, vec![2]));
    assert_eq!(counts("y^3 = x^4"), (1, 2, 2, vec![2]));
    assert_eq!(counts("y^2 = x^3 - x^2"), (2, 2, 2, vec![0]));
    assert_eq!(counts("x (x^2 + y^2)"), (1, 2, 2, vec![2]));
    assert_eq!(counts("x (x y - 1) (y^2 - 2)"), (1, 10, 10, vec![4; 4]));
    assert_eq!(counts("(x^2 - 2)^2 + (y^2 - 3)^2"), (4, 1, 1, vec![0; 4]));
    assert_eq!(counts("(x^2 + y^2)^2 = x^3 - 3x y^2"), (1, 4, 1, vec![6]));
    assert!(Analysis::new(&"x = x".parse().unwrap()).unwrap_err().is_bad_input());
}

/// Each normal form is moved to the origin by a tilt and a bend, and to (±√2, 1), where other
/// code names it. Neither changes its type.
#[test]
fn singular_points_have_their_names() {
    use SingularityKind::{Cusp, Isolated, Node, Ordinary, Other, Tacnode};
    for (form, kind, multiplicity) in [
        ("U V", Node, 2),
        ("V^2 - U^3", Cusp, 2),
        ("V^2 - U^4", Tacnode, 2),
        ("U (U - V^2)", Tacnode, 2),
        ("V^2 - U^5", Other, 2),
        ("V (V - U^3)", Other, 2),
        ("U^2 + V^2", Isolated, 2),
        ("U^4 + V^2", Isolated, 2),
        ("U^4 + V^4", Isolated, 4),
        ("U V (U - V)", Ordinary, 3),
        ("U (U^2 + V^2)", Ordinary, 3),
        ("U V (U^2 - V^2)", Ordinary, 4),
        ("V^3 - U^4", Other, 3),
        ("V (U^2 - V^3)", Other, 3),
    ] {
        for ([u, v], place) in [
            (["x", "y"], [0.0, 0.0]),
            (["(3x - 1 + y)", "(y - 2(3x - 1) + (3x - 1)^2)"], [1.0 / 3.0, 0.0]),
            (["(x^2 - 2)", "(y - 1)"], [2f64.sqrt(), 1.0]),
        ] {
            let analysis = analysed(&form.replace('U', u).replace('V', v));
            let vertex = analysis.vertices().iter().find(|v| [v.point.x(), v.point.y()] == place);
            let found = vertex.unwrap().singularity.unwrap();
            assert_eq!(
                (found.kind, found.multiplicity),
                (kind, multiplicity),
                "{form} in {u}, {v}"
            );
        }
    }
    assert!(analysed("x^2 + y^2 = 1").vertices().iter().all(|vertex| vertex.singularity.is_none()));
    let answer = Shell::new().json("analyze y^2=x^3");
    assert!(
        answer["vertices"][0]["singularity"] == "cusp"
            && answer["vertices"][0]["multiplicity"] == 2
    );
}

fn singular_curve(random: &mut Rng) -> Polynomial {
    let (x, y, one) = (Polynomial::x(), Polynomial::y(), Polynomial::constant(1));
    let mut factor = || match random.u32(..7) {
        0 => x.clone() - Polynomial::constant(random.i32(-1..=1)),
        1 => x.clone() * y.clone() - one.clone(),
        2 => y.pow(2) - x.pow(3),
        3 => x.pow(2) + y.pow(2) - one.clone(),
        4 => (x.pow(2) - Polynomial::constant(2)).pow(2) + y.pow(2),
        5 => y.clone() - one.clone(),
        _ => polynomial(random, 3),
    };
    factor() * factor() * factor()
}

#[test]
fn counts_survive_shears_and_rotations() {
    for seed in 0..multiplied(25) {
        let random = &mut Rng::with_seed(seed);
        let f = singular_curve(random);
        let form = |a: &Rational, b: &Rational| {
            Polynomial::term(a.clone(), [1, 0]) + Polynomial::term(b.clone(), [0, 1])
        };
        let (t, one) = (fraction(random), Rational::from(1));
        let cosine = (1 - t.clone().square()) / (1 + t.clone().square());
        let sine = 2 * t.clone() / (1 + t.clone().square());
        let sheared = f.substituted(&form(&one, &t), &Polynomial::y());
        let rotated =
            f.substituted(&form(&cosine, &-Rational::clone(&sine)), &form(&sine, &cosine));
        let expected = counts(&f.to_string());
        assert_eq!(counts(&sheared.to_string()), expected, "{f}");
        assert_eq!(counts(&rotated.to_string()), expected, "{f}");
    }
}

fn check_trace(source: &str, view: &View) {
    let chains: Vec<_> = analysed(source)
        .trace(view, &Control::new())
        .unwrap()
        .iter()
        .map(|line| line.pixels())
        .collect();
    let adjacent = |a: &[u32; 2], b: &[u32; 2]| a[0].abs_diff(b[0]).max(a[1].abs_diff(b[1])) == 1;
    assert!(chains.iter().all(|chain| chain.is_sorted_by(adjacent)));
    let drawing = draw(source, view);
    let black = (0..view.height()).flat_map(|row| {
        drawing.runs(row).iter().flat_map(|run| run.columns()).map(move |column| [column, row])
    });
    let (black, traced): (HashSet<_>, HashSet<_>) =
        (black.collect(), chains.into_iter().flatten().collect());
    for (these, those) in [(&black, &traced), (&traced, &black)] {
        for [x, y] in these {
            let near = |k: u32| {
                those.contains(&[(x + k % 3).wrapping_sub(1), (y + k / 3).wrapping_sub(1)])
            };
            assert!((0..9).any(near), "{x},{y} of {source} in {}", view.window());
        }
    }
}

#[test]
fn traced_pixels_match_the_exact_drawing() {
    for seed in 0..multiplied(30) {
        let random = &mut Rng::with_seed(seed);
        let window = ["-2,2,-2,2", "-1,1,-1,1", "0,1.3,-0.7,1", "-30,31,-2,3"][seed as usize % 4];
        check_trace(
            &singular_curve(random).to_string(),
            &view(window, random.u32(1..300), random.u32(1..300)),
        );
    }
    check_trace("x^2 + y^2 = 1", &view("-2,2,1,2", 100, 100));
    check_trace("x^2 + y^2 = 1", &view("1,2,-1,1", 100, 100));
    check_trace("x = y^12", &view("-1,1,-1,1", 200, 200));
    check_trace("y = 1e40 x - 1e-30 y^3", &view("-1,1,-1,1", 200, 200));
    check_trace("(x^2 + y^2 - 1)^2 = 1e-60", &view("-2,2,-2,2", 300, 300));
    check_trace("y^2 = x^3 + x^2", &view("-1e-80,1e-80,-2e-80,1e-80", 150, 150));
}

#[test]
fn a_polyline_is_within_a_quarter_pixel() {
    for line in
        analysed("x^2 + y^2 = 1").trace(&view("-2,2,-2,2", 4000, 4000), &Control::new()).unwrap()
    {
        for chord in line.positions().windows(2) {
            let [x, y] = [0, 1].map(|k| chord[0][k].midpoint(chord[1][k]) - 2000.0);
            assert!((x.hypot(y) - 1000.0).abs() <= 0.25);
        }
    }
}

#[test]
fn arcs_keep_their_identity_through_a_bundle() {
    // They come 10⁻³⁰ apart at x = 0 without crossing, and are within a pixel over most of the way.
    let analysis = analysed("(y - x/3)^2 = (x^20 + 1e-30)^2");
    let lines = analysis.trace(&view("-1,1,-2,2", 500, 500), &Control::new()).unwrap();
    assert_eq!(lines.len(), 2);
    for (line, side) in lines.iter().zip([-1.0, 1.0]) {
        assert!(line.points().all(|[x, y]| (y - x / 3.0 - side * x.powi(20)).abs() <= 0.002));
        assert_eq!(
            [line.points().next().unwrap()[0], line.points().last().unwrap()[0]],
            [-1.0, 1.0]
        );
    }
}

#[test]
fn a_fitted_window_holds_all_of_a_bounded_curve() {
    for source in [
        "(x - 500)^2 + 1e-4 (y + 7)^2 = 1",
        "(x - 1/3)^2 + (y - 1/7)^2 = 1e-100",
        "(x - 9)^2 + y^2",
    ] {
        let window = analysed(source).fit_window(120, 80, &Control::new()).unwrap();
        let drawing = draw(source, &View::new(&window, 120, 80).unwrap());
        let rows: Vec<u32> = (0..80).filter(|&row| !drawing.runs(row).is_empty()).collect();
        assert!(
            rows[0] > 2 && rows[rows.len() - 1] < 77 && (rows.len() > 50 || !source.contains('='))
        );
    }
}

#[test]
fn a_stopped_analysis_is_an_error() {
    let control = Control::new();
    control.cancel();
    assert!(matches!(
        Analysis::with(&"x^2 + y^2 = 1".parse().unwrap(), &control),
        Err(Error::Stopped(_))
    ));
    let shell = Shell::new();
    shell.fails("analyze x^2+y^2=1 --timeout 0 -o a.svg", 1, "timed out");
    assert_eq!(shell.file_count(), 0);
}

#[test]
fn the_command_gives_digits_boxes_and_files() {
    let shell = Shell::new();
    let answer = shell.json("analyze (x^2-2)^2+(3y-1)^2 --digits 40");
    let point = &answer["isolated_points"][1];
    assert_eq!(point["decimal"][0], "1.41421356237309504880168872420969807857");
    assert_eq!([&point["x"], &point["y"]], [std::f64::consts::SQRT_2, 1.0 / 3.0]);
    assert_eq!([&point["box"][2], &point["box"][3]], ["1/3"; 2]);
    let answer = shell.json("analyze x*y=1 --arcs 1 -o arcs.csv");
    assert_eq!([&answer["asymptotes"][0]["up"], &answer["arcs"][0]["end"]["asymptote"]], [1, 0]);
    assert!(
        String::from_utf8(shell.read("arcs.csv"))
            .unwrap()
            .lines()
            .skip(1)
            .all(|row| row.starts_with("0,1,1,"))
    );
    shell.fails("analyze x*y=1 --arcs 2 -o arcs.svg", 2, "no arc 2");
    assert!(
        shell.json("plot (x-70)^2+y^2=1 --window fit -o fit.png")["black"].as_u64() > Some(1000)
    );
}
