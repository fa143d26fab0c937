//! Building a graph keeps each value where it was defined, and the solutions of each condition.

use fastrand::Rng;

use crate::expression::testing::written::{Point, Value, Writer, round_points};
use crate::expression::testing::{
    Table, assert_means, condition_tape, grid_on, holds_as_written, value_as_written, value_tape,
    values_of,
};
use crate::testing::multiplied;

const VALUES: Table = Table(&[
    ("(x + 0) * 1 - 0", "x"),
    ("0 - sin(x)", "-sin(x)"),
    ("ln(x) - ln(x)", "0"),
    ("0 * ln(x) + 0/y", "0"),
    ("sin(x) sin(x)", "sin(x)^2"),
    ("x * (y/x)", "y"),
    ("x * (-y)", "-(x * y)"),
    ("(-x)/(-y)", "x / y"),
    ("sqrt(x)/sqrt(x)", "1"),
    ("min(x, x)", "x"),
    ("sqrt(x)^4", "x^2"),
    ("sqrt(x)^3", "sqrt(x)^3"),
    ("sqrt(x^2)", "abs(x)"),
    ("abs(x)^2 + (-y)^4", "x^2 + y^4"),
    ("abs(x)^3", "abs(x)^3"),
    ("cos(-x) + cosh(abs(y))", "cos(x) + cosh(y)"),
    ("sin(-x)", "-sin(x)"),
    ("exp(ln(x)) + tanh(atanh(y))", "x + y"),
    ("sin(asin(x)) + cos(acos(y))", "x + y"),
    ("asin(sin(x)) + acosh(cosh(y))", "acosh(cosh(y)) + asin(sin(x))"),
    ("x^(2/3)", "root3(x)^2"),
    ("x^(-1/2)", "1 / sqrt(x)"),
    ("x^(1/1025)", "(max(0, x) ^ 1/1025) - (max(-x, 0) ^ 1/1025)"),
    ("x^(2/1025)", "abs(x) ^ 2/1025"),
    ("exp(x)^y", "exp(x * y)"),
    ("1^x + x^0", "2"),
    ("sin(pi/6) + cos(pi) + log10(1000)", "5/2"),
    ("cos(3pi/4)", "-(1/2 * sqrt(2))"),
    ("acos(-1/2)", "2/3 * pi"),
    ("floor(-sqrt(2)) + sign(pi - 3)", "-1"),
    ("atan(-x) + sign(-y)", "(-atan(x)) + (-sign(y))"),
    ("cos(6pi/5)", "-sin(3/10 * pi)"),
    ("ln(12/17)", "((2 * ln(2)) + ln(3)) + (-ln(17))"),
    ("asin(sin(3))", "-(3 - pi)"),
    ("atan2(1, -1)", "(-(1/4 * pi)) + pi"),
    ("abs(3 - pi)", "-(3 - pi)"),
]);

const CONDITIONS: Table = Table(&[
    ("sqrt(x) > y", "sqrt(x) - y > 0 and x >= 0"),
    ("x/x > y", "1 - y > 0 and x != 0"),
    ("exp(ln(x)) < y", "x - y < 0 and x > 0"),
    ("asin(x) > y", "asin(x) - y > 0 and x - -1 >= 0 and x - 1 <= 0"),
    ("atan2(y, x) > 0", "(x != 0 or y != 0) and atan2(y, x) > 0"),
    ("x^y > 0", "(x < 0 and y - floor(y) = 0 or x = 0 and y >= 0 or x > 0) and x ^ y > 0"),
    ("x^(-1/3) > 0", "1 / root3(x) > 0 and x != 0"),
    ("x >= 0 and x != 0", "x > 0"),
    ("x > 0 or x = 0", "x >= 0"),
    ("x > 0 and x < 0", "false"),
    ("ln(x) > 0 or ln(x) <= 0", "ln(x) <= 0 and x > 0 or ln(x) > 0 and x > 0"),
    ("x != 0 and (x = 0 or y > 0)", "x != 0 and y > 0"),
    ("pi > 3 and x > 0", "x > 0"),
    ("sqrt(3 - pi) < 1 or x > 0", "x > 0"),
    ("x > 1/sin(pi)", "false"),
    ("x > 0 * sqrt(3 - pi)", "false"),
    ("x^(cos(0)/3) < 0", "root3(x) < 0 and x >= 0"),
    ("x > sqrt(2)^2 + sin(1)^2 + cos(1)^2", "x - 3 > 0"),
]);

/// Returns at how many points both were clear.
fn assert_keeps_the_value(text: &str, points: &[Point], expected: &[Value]) -> usize {
    let (tape, mut compared) = (value_tape(text), 0);
    for (point, expected) in points.iter().zip(expected) {
        let got = values_of(&tape, point).pop().unwrap();
        let Some((expected, _)) = expected.to_float() else { continue };
        assert!(!matches!(got, Value::Undefined), "{text} at {point:?}");
        if let Some((got, _)) = got.to_float() {
            assert!((got - expected).abs() < 1e-20, "{text} at {point:?}");
            compared += 1;
        }
    }
    compared
}

#[test]
fn values_are_simplified() {
    VALUES.check(|text| Some(value_tape(text)));
    let points = grid_on([[-2.0, 2.0], [-1.0, 1.0]]);
    let check = |(text, _): &(&str, _)| {
        assert_keeps_the_value(text, &points, &value_as_written(text, &points))
    };
    assert!(VALUES.0.iter().map(check).sum::<usize>() > 400);
}

#[test]
fn conditions_get_guards_and_are_simplified() {
    CONDITIONS.check(|text| Some(condition_tape(text)));
    let points = grid_on([[-2.0, 2.0], [-1.0, 1.0]]);
    let check = |(text, _): &(&str, _)| {
        assert_means(&condition_tape(text), &points, &holds_as_written(text, &points), text)
    };
    assert!(CONDITIONS.0.iter().map(check).sum::<usize>() > 300);
}

#[test]
fn random_values_and_conditions_keep_their_meaning() {
    let (mut values, mut truths) = (0, 0);
    for seed in 0..multiplied(500) {
        let random = &mut Rng::with_seed(seed);
        let points = round_points(random, 12);
        let mut writer = Writer::new(random, &points);
        let (term, relation) = (writer.term(3), writer.relation());
        values += assert_keeps_the_value(&term.text, &points, &term.at_points);
        let tape = condition_tape(&relation.text);
        truths += assert_means(&tape, &points, &relation.at_points, &relation.text);
    }
    assert!(values > multiplied(3000) && truths > multiplied(4500), "{values}, {truths}");
}

#[test]
fn exact_signs_at_a_point_include_the_true_one() {
    let mut zeros = 0;
    for seed in 0..multiplied(500) {
        let random = &mut Rng::with_seed(seed);
        let points = round_points(random, 4);
        let term = Writer::new(random, &points).term(3);
        let tape = value_tape(&term.text);
        for (point, sign) in
            points.iter().zip(&term.at_points).filter_map(|(p, v)| Some((p, v.sign()?)))
        {
            let signs = tape.signs_at(point);
            assert!(signs[(sign as i32 + 1) as usize], "{} at {point:?}", term.text);
            zeros += usize::from(signs == [false, true, false]);
        }
    }
    assert!(zeros > multiplied(100), "{zeros}");
}

#[test]
fn a_constant_that_cannot_be_evaluated_keeps_its_true_sign() {
    let [negative, _, _] =
        value_tape(&format!("{}x{}", "atan(".repeat(70), ")".repeat(70))).signs_at(&[(-2).into()]);
    assert!(negative, "it has too many steps");
    let [_, _, positive] = value_tape("floor(exp(x) exp(-x))").signs_at(&[1.into()]);
    assert!(positive, "it is on a jump");
}
