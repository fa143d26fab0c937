//! Each pass by itself: what it makes of a test, and that the truth is kept wherever the value is defined.

use fastrand::Rng;

use crate::expression::rewrite::{
    PASSES, Pass, Question, angles, cancel, clear, isolate, kinks, outer, touching,
};
use crate::expression::testing::written::{COMPARISONS, Point, Value, Writer, round_points};
use crate::expression::testing::{Table, add_value, assert_means, value_as_written};
use crate::expression::{Graph, Tape, Test};
use crate::testing::multiplied;

/// In the order of `COMPARISONS`.
const TESTS: [Test; 6] = {
    use Test::*;
    [Zero, NonZero, Negative, NonPositive, Positive, NonNegative]
};

fn applied(pass: Pass, value: &str, comparison: &str) -> Option<Tape> {
    let test = TESTS[COMPARISONS.iter().position(|known| *known == comparison).unwrap()];
    let mut graph = Graph::default();
    let value = add_value(&mut graph, value);
    let condition = pass(&mut graph, &Question::new(test, value))?;
    Some(graph.tape(condition))
}

/// With each of the six tests. Returns how many truths were compared.
fn assert_keeps_truth(pass: Pass, text: &str, points: &[Point], values: &[Value]) -> usize {
    let check = |comparison: &str| {
        let where_defined = |value: &Value| value.sign().and(value.compares(comparison));
        let expected = Vec::from_iter(values.iter().map(where_defined));
        let tape = applied(pass, text, comparison)?;
        Some(assert_means(&tape, points, &expected, &format!("{text} {comparison} 0")))
    };
    COMPARISONS.into_iter().filter_map(check).sum()
}

/// Each row starts as a value, a comparison and zero.
fn check(pass: Pass, rows: &[(&str, &str)]) {
    let halves = || (-4..=4).map(|k| rug::Rational::from((k, 2)));
    let points = Vec::from_iter(halves().flat_map(|x| halves().map(move |y| [x.clone(), y])));
    Table(rows).check(|text| {
        let (value, comparison) = text.strip_suffix(" 0").unwrap().rsplit_once(' ').unwrap();
        let compared = assert_keeps_truth(pass, value, &points, &value_as_written(value, &points));
        applied(pass, value, comparison).inspect(|_| assert!(compared > 0, "{text}"))
    });
}

#[test]
fn each_pass_keeps_the_truth_of_random_tests() {
    let mut compared = [0; PASSES.len()];
    for seed in 0..multiplied(400) {
        let random = &mut Rng::with_seed(seed);
        let points = round_points(random, 8);
        let term = Writer::new(random, &points).term(2 + seed as u32 % 2);
        for ((_, pass), compared) in PASSES.into_iter().zip(&mut compared) {
            *compared += assert_keeps_truth(pass, &term.text, &points, &term.at_points);
        }
    }
    // Angles, and the two kinds of square that is multiplied out, are too rare to come by chance.
    assert!(compared.iter().filter(|&&count| count == 0).count() <= 3, "{compared:?}");
}

#[test]
fn outer_function() {
    check(
        outer::outer_function,
        &[
            ("-sin(x) > 0", "sin(x) < 0"),
            ("atan(x - y) >= 0", "x - y >= 0"),
            ("sqrt(x) > 0", "x > 0"),
            ("abs(x - y) <= 0", "x - y = 0"),
            ("sin(x)^2 > 0", "sin(x) != 0"),
            ("log2(x) < 0", "x - 1 < 0"),
            ("exp(x) > 0", "true"),
            ("2^x = 0", "false"),
            ("x sin(y) = 0", "sin(y) = 0 or x = 0"),
            ("x sin(y) > 0", "unchanged"),
            ("x^2 y >= 0", "x^2 = 0 or y >= 0"),
            ("(-2) y > 0", "y < 0"),
            ("x/y != 0", "x != 0"),
            ("x/abs(y) < 0", "abs(y) != 0 and x < 0"),
            ("x^2/y > 0", "x^2 != 0 and y > 0"),
            ("min(x, y) > 0", "x > 0 and y > 0"),
            ("max(x, y) > 0", "x > 0 or y > 0"),
            ("max(x, y) = 0", "x <= 0 and y = 0 or x = 0 and y <= 0"),
        ],
    );
}

#[test]
fn single_term() {
    check(
        isolate::single_term,
        &[
            ("1 - 2x > 0", "x - 1/2 < 0"),
            ("x + 1 - x > 0", "true"),
            ("3 sin(x) - sin(x) < 0", "sin(x) < 0"),
            ("abs(x) - 1 < 0", "max((-x) - 1, x - 1) < 0"),
            ("min(x, y) - 1 = 0", "min(x - 1, y - 1) = 0"),
            ("floor(x) - 1 = 0", "x - 1 >= 0 and x - 2 < 0"),
            ("floor(x) - 1/2 > 0", "x - 1 >= 0"),
            ("ceil(x) - 1 <= 0", "(-x) - -1 >= 0"),
            ("ceil(x) + 1/2 < 0", "(-x) - 1 >= 0"),
            ("sqrt(x) - 1 < 0", "x - 1 < 0"),
            ("sqrt(x) + 1 > 0", "true"),
            ("exp(x) - 2 = 0", "x - ln(2) = 0"),
            ("tanh(x) - 1 < 0", "true"),
            ("sin(x) - 2 >= 0", "false"),
            ("sign(x) - 1 = 0", "unchanged"),
            ("cosh(x) - 1 > 0", "unchanged"),
            ("x^2 - 1 = 0", "unchanged"),
        ],
    );
}

#[test]
fn terms_at_extremes() {
    check(
        touching::terms_at_extremes,
        &[
            ("sin(x) - 1 = 0", "cos(x) = 0 and sin(x) > 0"),
            ("cos(x) - 1 < 0", "cos(x) <= 0 or sin(x) != 0"),
            ("cos(x) + 1 >= 0", "true"),
            ("cos(x) cos(y) - 1 = 0", "cos(x) * cos(y) > 0 and sin(x) = 0 and sin(y) = 0"),
            ("x^2 + abs(y) <= 0", "abs(y) = 0 and x^2 = 0"),
            ("cosh(x) - cos(y) = 0", "cos(y) > 0 and sin(y) = 0 and x = 0"),
            ("x^2 - abs(y) = 0", "unchanged"),
            ("cosh(x) - cosh(y) = 0", "unchanged"),
            ("cos(x) + cos(y) - 1 = 0", "unchanged"),
            ("x cos(y) - 1 = 0", "unchanged"),
        ],
    );
}

#[test]
fn cancelling_terms() {
    check(
        cancel::cancelling_terms,
        &[
            ("sin(x)^2 + cos(x)^2 - 1/2 > 0", "true"),
            ("cosh(x)^2 - sinh(x)^2 - 1/2 < 0", "false"),
            ("(x + 1) ln(y) - x ln(y) > 0", "ln(y) > 0"),
            ("(sqrt(x) + y) (sqrt(x) - y) = 0", "(-y^2) + x = 0"),
            ("(x + 1)^2 - x^2 < 0", "(2 * x) + 1 < 0"),
            ("(x + y)^2 - 1 = 0", "unchanged"),
        ],
    );
}

#[test]
fn common_factor() {
    check(
        cancel::common_factor,
        &[
            ("x sin(y) + x^2 = 0", "sin(y) + x = 0 or x = 0"),
            ("x y - x != 0", "-1 + y != 0 and x != 0"),
            ("x y - x > 0", "unchanged"),
            ("x y - 1 = 0", "unchanged"),
        ],
    );
}

#[test]
fn repeated_factors() {
    check(
        cancel::repeated_factors,
        &[
            ("x^2 - 2 x sin(y) + sin(y)^2 = 0", "(-sin(y)) + x = 0"),
            ("x^3 - x^2 - x + 1 != 0", "-1 + x != 0 and 1 + x != 0"),
            ("x^2 - 2 x y + y^2 > 0", "unchanged"),
            ("x^2 - 3 x y + y^2 = 0", "unchanged"),
            // It would be a square without its fourth generator.
            ("x^2 y^2 - 2 x y sin(x) + sin(x)^2 cos(y) = 0", "unchanged"),
        ],
    );
}

#[test]
fn repeated_in_half_angles() {
    check(
        cancel::repeated_in_half_angles,
        &[
            (
                "2 sin(x) cos(x) - 1 = 0",
                "(((-2 * sin(1/2 * x)) * cos(1/2 * x)) + (-sin(1/2 * x)^2)) + cos(1/2 * x)^2 = 0",
            ),
            ("3 sin(x) + 4 cos(x) - 5 != 0", "(-3 * sin(1/2 * x)) + cos(1/2 * x) != 0"),
            ("sin(x) + cos(x) - 1/2 = 0", "unchanged"),
            ("2 sin(x) cos(y) - 1 = 0", "unchanged"),
            ("2 cos(x) sin(y) - 1 = 0", "unchanged"),
        ],
    );
}

#[test]
fn cases_of_a_kink() {
    check(
        kinks::cases_of_a_kink,
        &[
            ("abs(x) - y > 0", "(-x) - y > 0 and x <= 0 or x - y > 0 and x >= 0"),
            ("min(x, y) + 1 = 0", "1 + x = 0 and x - y <= 0 or 1 + y = 0 and x - y >= 0"),
            ("max(x, y) + 1 = 0", "1 + x = 0 and x - y >= 0 or 1 + y = 0 and x - y <= 0"),
            (
                "x^y - 1 = 0",
                "(x ^ y) - 1 = 0 and x < 0 or (x ^ y) - 1 = 0 and x > 0 or x = 0 and y = 0",
            ),
            ("sin(x) - y = 0", "unchanged"),
        ],
    );
}

#[test]
fn denominators() {
    check(
        clear::denominators,
        &[
            ("1/x - y = 0", "1 - (x * y) = 0"),
            ("1/x - y > 0", "1 - (x * y) < 0 and x < 0 or 1 - (x * y) > 0 and x > 0"),
            ("1/x + y/x = 0", "1 + y = 0"),
            ("(1/x)/(2/y) - 1 = 0", "y - (2 * x) = 0"),
            ("-(1/x)^3 (2/y) + 1 = 0", "(x^3 * y) + -2 = 0"),
            ("x/2 - y = 0", "unchanged"),
        ],
    );
}

#[test]
fn signs_of_factors() {
    check(
        clear::signs_of_factors,
        &[
            ("x y > 0", "x < 0 and y < 0 or x > 0 and y > 0"),
            ("x y <= 0", "x < 0 and y >= 0 or x = 0 or x > 0 and y <= 0"),
            ("x y + 1 > 0", "unchanged"),
        ],
    );
}

#[test]
fn outermost_root() {
    check(
        clear::outermost_root,
        &[
            ("cbrt(x) - y > 0", "(-y^3) - (-x) > 0"),
            ("x^(2/3) - y = 0", "(-y^3) - (-x^2) = 0"),
            ("sqrt(x) - y = 0", "-y <= 0 and y^2 - x = 0"),
            (
                "y sqrt(x + 2) + x < 0",
                "x < 0 and x^2 - ((2 + x) * y^2) > 0 or x < 0 and y < 0 or x^2 - ((2 + x) * y^2) < 0 and y < 0",
            ),
            ("x^(1/3) + x^(2/3) - y = 0", "unchanged"),
        ],
    );
}

#[test]
fn logarithm() {
    check(
        clear::logarithm,
        &[
            ("ln(x) - y > 0", "x - exp(y) > 0"),
            ("y - log2(x) > 0", "x - (2 ^ y) < 0"),
            ("2 atanh(x) - y = 0", "x - tanh(1/2 * y) = 0"),
            ("y ln(x) - 1 = 0", "unchanged"),
        ],
    );
}

#[test]
fn an_angle_is_compared_with_every_level_in_every_direction() {
    let around = (-2..=2).flat_map(|x| (-2..=2).map(move |y| [x, y])).filter(|&at| at != [0, 0]);
    let points = Vec::from_iter(around.clone().map(|at: [i32; 2]| at.map(rug::Rational::from)));
    // In twelfths of a half turn, where an angle of these points is a whole number or far from one.
    let twelfths =
        |[x, y]: [i32; 2]| (12e3 * f64::from(y).atan2(x.into()) / std::f64::consts::PI).round();
    for (level, factor) in (-14..=14).flat_map(|level| [(level, 3), (level, -2)]) {
        let text = format!("{factor}/pi*(atan2(y, x) + 2pi) - ({factor})*(2 + ({level})/12)");
        for (comparison, test) in COMPARISONS.into_iter().zip(TESTS) {
            let excess = |at| (twelfths(at) as i32 - 1000 * level) * factor;
            let expected = around.clone().map(|at| Some(test.accepts(excess(at).cmp(&0))));
            let tape = applied(angles::side_of_a_ray, &text, comparison).unwrap();
            assert!(assert_means(&tape, &points, &Vec::from_iter(expected), &text) >= 20);
        }
    }
}
