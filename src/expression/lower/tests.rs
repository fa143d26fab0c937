//! Lowered values against arithmetic that shares nothing with the lowering.

use rustfft::num_complex::Complex64;

use crate::expression::testing::written::Point;
use crate::expression::testing::{assert_means, condition_tape, ranges_on};
use crate::expression::{Expression, Graph};
use crate::testing::{exact, multiplied};

/// Multiples of 1/4, a third of them on an axis, where the cuts and the jumps are.
fn seeded_points(count: usize) -> Vec<[f64; 2]> {
    let mut random = fastrand::Rng::with_seed(16);
    let mut coordinate =
        || f64::from(if random.u8(..5) == 0 { 0 } else { random.i32(-10..=10) }) / 4.0;
    (0..multiplied(count)).map(|_| [coordinate(), coordinate()]).collect()
}

fn exact_points(points: &[[f64; 2]]) -> Vec<Point> {
    points.iter().map(|point| point.map(exact)).collect()
}

type Predicate = fn(f64, f64) -> bool;
type Function = fn(Complex64) -> Complex64;

const FUNCTIONS: [(&str, Function); 24] = [
    ("exp(z)", |z| z.exp()),
    ("ln(z)", |z| z.ln()),
    ("log10(z)", |z| z.ln() / 10f64.ln()),
    ("sqrt(z)", |z| z.sqrt()),
    ("z^(1/3)", |z| z.powf(1.0 / 3.0)),
    ("z^(-3/2)", |z| z.powf(-1.5)),
    ("z^5 - conj(z)/2", |z| z.powi(5) - z.conj() / 2.0),
    ("(z + i)/z^3", |z| (z + Complex64::I) / z.powi(3)),
    ("z^(1 + i)", |z| z.powc(Complex64::new(1.0, 1.0))),
    ("2^z", |z| (z * 2f64.ln()).exp()),
    ("sign(z)", |z| z / z.norm()),
    ("abs(exp(z)/z) + i arg(z)", |z| Complex64::new((z.exp() / z).norm(), z.arg())),
    ("sin(z)", |z| z.sin()),
    ("cos(z)", |z| z.cos()),
    ("tan(z)", |z| z.tan()),
    ("sinh(z)", |z| z.sinh()),
    ("cosh(z)", |z| z.cosh()),
    ("tanh(z)", |z| z.tanh()),
    ("asin(z)", |z| z.asin()),
    ("acos(z)", |z| z.acos()),
    ("atan(z)", |z| z.atan()),
    ("asinh(z)", |z| z.asinh()),
    ("acosh(z)", |z| z.acosh()),
    ("atanh(z)", |z| z.atanh()),
];

/// On a cut, a function has its limit from the side that a counter-clockwise turn about the cut's end comes from.
fn beside_cut(text: &str, z: Complex64) -> Complex64 {
    if text == "acosh(z)" { z + Complex64::new(0.0, 1e-11) } else { z * Complex64::cis(-1e-11) }
}

#[test]
fn complex_functions_have_their_principal_values() {
    let mut points = seeded_points(60);
    points.retain(|&[x, y]| ![0.0, 1.0].contains(&x.hypot(y)));
    let on_real_axis = Vec::from_iter(
        points.iter().map(|&[x, _]| [x, 0.0]).filter(|[x, _]| ![0.0, 1.0].contains(&x.abs())),
    );
    for (text, function) in FUNCTIONS {
        // A value whose form is real has the same meaning.
        for (argument, points) in [("x + i y", &points), ("x", &on_real_axis)] {
            let program =
                |part| format!("w = x + i y; z = {argument}; f = {part}({text}) + 0 re(w); f^1");
            let [re, im] = ["re", "im"].map(|part| values(&program(part), points));
            let mut compared = 0;
            for (index, &[x, y]) in points.iter().enumerate() {
                let (Some(re), Some(im)) = (re[index], im[index]) else { continue };
                let expected = function(beside_cut(text, Complex64::new(x, y)));
                let error = (Complex64::new(re, im) - expected).norm();
                assert!(error < 1e-6 * (1.0 + expected.norm()), "{text} at {x}, {y}: {re}, {im}");
                compared += 1;
            }
            assert!(10 * compared >= 9 * points.len(), "{text} of {argument}: {compared}");
        }
    }
}

/// `None` where an enclosure in doubles is too wide to tell.
fn values(text: &str, points: &[[f64; 2]]) -> Vec<Option<f64>> {
    // The reader sets a complex formula equal to zero.
    let (equation, mut graph) = (crate::input::nodes(text).unwrap(), Graph::default());
    let (value, _) = graph.add_value(Expression::new(&equation).right());
    let tape = graph.tape(value);
    let at = |point: &[f64; 2]| {
        let ranges = ranges_on(&tape, point.map(|coordinate| [coordinate; 2]));
        let range = ranges[tape.root()].single()?;
        (range.high - range.low < 1e-7).then_some(range.low)
    };
    points.iter().map(at).collect()
}

/// `value` is `None` where it is undefined. There, each comparison fails, and so does its negation.
fn assert_value(text: &str, value: impl Fn(f64, f64) -> Option<f64>) {
    let points = seeded_points(200);
    let comparisons: [(&str, Predicate); 3] =
        [("=", |a, b| a == b), ("<", |a, b| a < b), (">=", |a, b| a >= b)];
    for (symbol, compare) in comparisons {
        for (prefix, holds) in [("", true), ("not ", false)] {
            let relation = format!("{prefix}{text} {symbol} y");
            let truth = |&[x, y]: &[f64; 2]| {
                Some(value(x, y).is_some_and(|value| compare(value, y) == holds))
            };
            let expected = Vec::from_iter(points.iter().map(truth));
            let tape = condition_tape(&relation);
            assert!(
                assert_means(&tape, &exact_points(&points), &expected, &relation) > 180,
                "{relation}"
            );
        }
    }
}

#[test]
fn a_piece_counts_only_where_it_is_chosen() {
    assert_value("if(x < 0, -x, x^2)", |x, _| Some(if x < 0.0 { -x } else { x * x }));
    assert_value("if(x > 1, x)", |x, _| (x > 1.0).then_some(x));
    assert_value("if(x = 0, 1, x/x^2)", |x, _| Some(if x == 0.0 { 1.0 } else { 1.0 / x }));
    assert_value("if(x < 1, x, sqrt(-1))", |x, _| (x < 1.0).then_some(x));
    assert_value("if(sqrt(x) > 1, 1, 0)", |x, _| (x >= 0.0).then_some(f64::from(x > 1.0)));
    assert_value("1/if(x < 0, 0, 2)", |x, _| (x >= 0.0).then_some(0.5));
    assert_value("if(if(x > 0, x) < 1, 1, 2)", |x, _| {
        (x > 0.0).then_some(1.0 + f64::from(x >= 1.0))
    });
    assert_value("if(2 < 1, 1, if(1 < 2, x, 3))", |x, _| Some(x));
    assert_value("x {x > 0, y < -1}", |x, y| (x > 0.0 || y < -1.0).then_some(x));
}

#[test]
fn a_long_sum_of_pieces_keeps_its_value() {
    let tests: [(&str, Predicate); 5] = [
        ("x < K", |x, k| x < k),
        ("x >= K", |x, k| x >= k),
        ("x = K or x > 2", |x, k| x == k || x > 2.0),
        ("x != K and x <= 1", |x, k| x != k && x <= 1.0),
        ("not x > K", |x, k| x <= k),
    ];
    let steps = || (-7..8).map(|k| f64::from(k) / 4.0).zip(tests.iter().cycle());
    let term = |(k, (test, _)): (f64, &(&str, _))| {
        format!("if({}, 1/4, -1/4)", test.replace('K', &k.to_string()))
    };
    assert_value(&Vec::from_iter(steps().map(term)).join(" + "), |x, _| {
        Some(steps().map(|(k, (_, test))| if test(x, k) { 0.25 } else { -0.25 }).sum())
    });
}

#[test]
fn derived_functions_have_their_values() {
    assert_value("mod(x, -3/4)", |x, _| Some(-(-x).rem_euclid(0.75)));
    assert_value("mod(x, y)", |x, y| {
        (y != 0.0).then(|| y.signum() * (x * y.signum()).rem_euclid(y.abs()))
    });
    assert_value("rem(x, y)", |x, y| (y != 0.0).then_some(x % y));
    assert_value("round(x)", |x, _| Some(x.round()));
    assert_value("np.round(x)", |x, _| Some(x.round_ties_even()));
    assert_value("hypot(x, 1) - 1 + y", |x, y| Some(x.hypot(1.0) - 1.0 + y));
}

#[test]
fn a_part_is_undefined_where_the_other_is() {
    assert_value("re(x + i/y)", |x, y| (y != 0.0).then_some(x));
    assert_value("im(1/x + i y)", |x, y| (x != 0.0).then_some(y));
    assert_value("re((x + i/y)^0)", |_, y| (y != 0.0).then_some(1.0));
    assert_value("re(sqrt(x + i y)^2 - x) {x = 0 and y = 0}", |x, y| {
        (x == 0.0 && y == 0.0).then_some(0.0)
    });
}
