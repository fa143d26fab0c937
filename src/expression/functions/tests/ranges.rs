//! Ranges hold the values at points of their arguments.

use rug::Float;

use super::{BINARY, UNARY, interval, of_one, of_two};
use crate::expression::{Binary, Unary};
use crate::number::{Bound, Interval, Range, Regularity};
use crate::testing::{Random, multiplied};

/// NaN stands for undefined.
fn assert_holds<B: Bound>(range: &Range<B>, value: Float, case: impl Fn() -> String) {
    assert!(
        range.pieces().all(|piece| piece.low <= piece.high && piece.low < f64::INFINITY),
        "{}",
        case()
    );
    if value.is_nan() {
        assert_eq!(range.regularity, Regularity::Unknown, "{}", case());
    } else if value.is_finite() {
        assert!(
            range
                .pieces()
                .any(|piece| piece.low.to_float() <= value && value <= piece.high.to_float()),
            "{}",
            case()
        );
    }
}

fn check_functions<B: Bound>(precision: u32) {
    let mut random = Random::new(25);
    for _ in 0..multiplied(1200) {
        let [(a, xs), (b, ys)] = [(); 2].map(|()| interval::<B>(&mut random, precision));
        for function in UNARY {
            let range = function.of(&a);
            xs.iter().for_each(|x| {
                assert_holds(&range, of_one(function, x), || format!("{function:?} of {x:e}"))
            });
        }
        for function in BINARY {
            let range = function.of(&a, &b);
            for (x, y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))) {
                assert_holds(&range, of_two(function, x, y), || {
                    format!("{function:?} of {x:e} and {y:e}")
                });
            }
        }
    }
}

#[test]
fn double_ranges_contain_the_values() {
    check_functions::<f64>(53);
}

#[test]
fn bigfloat_ranges_contain_the_values() {
    check_functions::<Float>(150);
}

#[test]
fn jumps_and_poles_are_not_continuous_and_leave_a_gap() {
    let range = |low: f64, high: f64| Range::new(Interval { low, high });
    let broken = [
        Unary::Floor.of(&range(0.5, 1.0)),
        Unary::Ceil.of(&range(1.0, 1.5)),
        Unary::Sign.of(&range(0.0, 0.1)),
        Binary::Divide.of(&range(1.0, 2.0), &range(-0.1, 0.1)),
        Binary::Atan2.of(&range(-0.1, 0.0), &range(-2.0, -1.0)),
    ];
    assert!(
        broken
            .iter()
            .all(|range| range.regularity < Regularity::Continuous && range.pieces().count() == 2)
    );
    assert!(
        Binary::Power.of(&range(0.0, 1.0), &range(0.0, 1.0)).regularity < Regularity::Continuous
    );
    assert_eq!(Unary::Floor.of(&range(1.0, 1.5)).regularity, Regularity::Continuous);
    assert_eq!(Unary::Ln.of(&range(-1.0, 0.0)).pieces().count(), 0);
}

#[test]
fn no_function_is_more_regular_than_an_argument() {
    let [sound, rough] = [Regularity::Continuous, Regularity::Unknown]
        .map(|regularity| Range::with_regularity(Interval { low: 0.5, high: 0.75 }, regularity));
    for function in UNARY {
        assert_eq!(function.of(&rough).regularity, Regularity::Unknown, "{function:?}");
    }
    for function in BINARY {
        for (a, b) in [(&sound, &rough), (&rough, &sound)] {
            assert_eq!(function.of(a, b).regularity, Regularity::Unknown, "{function:?}");
        }
    }
}
