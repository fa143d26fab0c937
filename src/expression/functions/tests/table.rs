//! The facts of each function, its rational values and its derivative.

use std::ops::RangeBounds;

use rug::{Float, Rational};

use super::{BINARY, EXACT, UNARY, of_one, of_two, value_by_mpfr};
use crate::expression::functions::{Extent, Shape, Symmetry, limits};
use crate::expression::testing::add_value;
use crate::expression::{Binary, Graph, Id, Step, Unary};
use crate::number::{Interval, Strip, exp2};

/// In order. They have the ends of every domain and image, and powers of 2, 3 and 10.
fn arguments() -> Vec<Rational> {
    let sizes = "1/100 1/27 1/16 1/4 1/2 3/4 99/100 1 101/100 3/2 2 9/4 3 8 10 16".split(' ');
    let sizes = sizes.map(|size| size.parse::<Rational>().unwrap());
    let mut all = Vec::from_iter(sizes.flat_map(|size| [-size.clone(), size]).chain([0.into()]));
    all.sort();
    all
}

fn float(value: &Rational) -> Float {
    Float::with_val(EXACT, value)
}

fn holds(extent: Extent, value: &Float) -> bool {
    let [low, high] = extent.map(|end| end.map(|end| Float::with_val(EXACT, end)));
    (low, high).contains(value)
}

fn is_close(a: &Float, b: &Float) -> bool {
    (a.clone() - b).abs() <= (b.clone().abs() + 1u32) * exp2(-150)
}

#[test]
fn the_facts_are_true() {
    for function in UNARY {
        let facts = function.facts();
        for x in arguments().iter().map(float) {
            let (value, case) = (of_one(function, &x), format!("{function:?} of {x:e}"));
            assert_eq!(holds(facts.domain, &x), !value.is_nan(), "{case}");
            if !value.is_nan() {
                assert!(holds(facts.image, &value), "{case}");
                assert!(!facts.keeps_sign || value.cmp0() == x.cmp0(), "{case}");
                assert!(facts.shape != Shape::Steps || value.is_integer(), "{case}");
                let mirrored = of_one(function, &-x);
                assert!(facts.symmetry != Symmetry::Even || mirrored == value, "{case}");
                assert!(facts.symmetry != Symmetry::Odd || mirrored == -value, "{case}");
            }
        }
    }
}

#[test]
fn a_function_with_an_inverse_increases_and_takes_every_value_of_its_image() {
    for (function, inverse) in UNARY.into_iter().filter_map(|f| Some((f, f.facts().inverse?))) {
        let (facts, arguments) = (function.facts(), Vec::from_iter(arguments().iter().map(float)));
        let defined = arguments.iter().filter(|x| holds(facts.domain, x));
        assert!(defined.clone().map(|x| of_one(function, x)).is_sorted_by(|a, b| a < b));
        for x in defined {
            assert!(is_close(&of_one(inverse, &of_one(function, x)), x), "{function:?} of {x:e}");
        }
        for y in arguments.iter().filter(|y| holds(facts.image, y)) {
            assert!(is_close(&of_one(function, &of_one(inverse, y)), y), "{function:?} to {y:e}");
        }
    }
}

/// A strip that does not fail proves it.
#[test]
fn a_function_is_analytic_where_its_shape_says() {
    for function in UNARY.into_iter().filter(|&function| function != Unary::Abs) {
        let (shape, [low, high]) = (function.facts().shape, limits(function.facts().domain));
        for x in arguments().iter().map(Rational::to_f64).filter(|&x| low < x && x < high) {
            let is_claimed =
                shape == Shape::Analytic || shape == Shape::AnalyticOffZero && x != 0.0;
            let strip = function.by_basics(&Strip::new(Interval::point(x), 0.0, 53));
            assert_eq!(!strip.has_failed(), is_claimed, "{function:?} at {x}");
        }
    }
    assert_eq!(Unary::Abs.facts().shape, Shape::AnalyticOffZero);
}

#[test]
fn rational_values_are_right_and_whole_ones_are_all_found() {
    for function in UNARY {
        for x in arguments() {
            let truth = of_one(function, &float(&x));
            match function.exactly(&x) {
                Some(value) => assert!(is_close(&float(&value), &truth), "{function:?} of {x}"),
                None => assert!(!truth.is_integer(), "{function:?} of {x}"),
            }
        }
    }
    for function in BINARY {
        let mut is_total = true;
        for (a, b) in arguments().iter().flat_map(|a| arguments().into_iter().map(move |b| (a, b)))
        {
            let truth = of_two(function, &float(a), &float(&b));
            let is_right = |value: Rational| is_close(&float(&value), &truth);
            assert!(function.exactly(a, &b).is_none_or(is_right), "{function:?} of {a} and {b}");
            is_total &= !truth.is_nan();
        }
        assert_eq!(function.is_total(), is_total, "{function:?}");
    }
}

#[test]
fn special_values_are_right() {
    let multiples = (-30..=30).flat_map(|k| [format!("{k} pi/12"), format!("pi - pi*({k}/12)")]);
    let others = "-1 -1/2 0 1/2 1 sqrt(2) -sqrt(2) -(pi/6) pi/2+pi/3 pi*pi pi+1".split(' ');
    let waves = (-9..=9).flat_map(|k| ["sin", "cos", "tan"].map(|wave| format!("{wave}({k}.3)")));
    let others =
        others.chain("12/17 -12/17 1/19 360 323 sin(pi/5) cos(7pi/5) sin(1)/cos(2)".split(' '));
    let (mut graph, mut simplified) = (Graph::default(), 0);
    let truth = |graph: &Graph, id: Id| value_by_mpfr(&graph.tape(id), &[Float::new(EXACT)]);
    for text in multiples.chain(waves).chain(others.map(String::from)) {
        let argument = add_value(&mut graph, &text);
        // At zero, the rounding of the true argument would put a step function on either side.
        let x = Some(truth(&graph, argument)).filter(|x| *x.as_abs() > exp2(-300));
        for function in
            UNARY.into_iter().filter(|f| x.is_some() || f.facts().shape == Shape::Analytic)
        {
            let (made, x) =
                (graph.unary(function, argument), x.clone().unwrap_or(Float::new(EXACT)));
            if graph[made] != Step::Unary(function, argument) {
                let expected = of_one(function, &x);
                let is_right = expected.is_nan() || is_close(&truth(&graph, made), &expected);
                assert!(is_right, "{function:?} of {text}");
                simplified += 1;
            }
        }
    }
    assert!(simplified > 800, "{simplified}");
}

#[test]
fn the_angle_of_a_point_is_right_in_every_quadrant_and_on_every_axis() {
    let mut graph = Graph::default();
    for (y, x) in (-2..=2).flat_map(|y| (-2..=2).map(move |x| (y, x))).filter(|&at| at != (0, 0)) {
        let [up, across] = [y, x].map(|coordinate| graph.number(coordinate));
        let angle = graph.binary(Binary::Atan2, up, across);
        let expected = of_two(Binary::Atan2, &float(&y.into()), &float(&x.into()));
        assert!(is_close(&value_by_mpfr(&graph.tape(angle), &[float(&0.into())]), &expected));
    }
}

/// Against a central difference. Returns at how many points it was defined, if there is a derivative.
fn check_derivative(graph: &mut Graph, value: Id, axis: usize) -> Option<usize> {
    let variable = graph.variable(axis);
    let slope = graph.derivative(value, variable)?;
    let (value, slope, mut compared) = (graph.tape(value), graph.tape(slope), 0);
    for point in [[0.3, 0.7], [-0.45, 0.2], [1.3, -0.6], [2.1, 1.9], [-1.7, -0.8], [0.9, 0.1]] {
        let moved = |by: f64| {
            let mut point = point.map(|coordinate| Float::with_val(EXACT, coordinate));
            point[axis] += by;
            point
        };
        let [ahead, behind] =
            [1.0, -1.0].map(|way| value_by_mpfr(&value, &moved(way * exp2(-100))));
        let difference = (ahead - behind) * exp2(99);
        if !difference.is_nan() {
            assert!(is_close(&value_by_mpfr(&slope, &moved(0.0)), &difference), "{value:?}");
            compared += 1;
        }
    }
    Some(compared)
}

#[test]
fn derivatives_match_difference_quotients() {
    let mut graph = Graph::default();
    let [a, b] = ["x y + x/2", "x^2 - y/3"].map(|text| add_value(&mut graph, text));
    for axis in 0..2 {
        for function in UNARY {
            let value = graph.insert(Step::Unary(function, a));
            let is_rough = function.facts().shape == Shape::Steps;
            let compared = check_derivative(&mut graph, value, axis);
            assert_eq!(
                compared.map(|count| count > 0),
                (!is_rough).then_some(true),
                "{function:?}"
            );
        }
        for function in BINARY {
            let value = graph.insert(Step::Binary(function, a, b));
            let is_rough = matches!(function, Binary::Min | Binary::Max);
            let compared = check_derivative(&mut graph, value, axis);
            assert_eq!(
                compared.map(|count| count > 0),
                (!is_rough).then_some(true),
                "{function:?}"
            );
        }
    }
}
