//! What is concluded about a tape from its ranges on a box.

use fastrand::Rng;

use super::{Tape, Verdict};
use crate::control::Control;
use crate::expression::testing::written::Writer;
use crate::expression::testing::{
    Sides, Table, assert_means, condition_tape, grid_on, holds_as_written, random_box, ranges_on,
    value_tape,
};
use crate::expression::{Aim, Binary, Graph, Step, Test};
use crate::testing::multiplied;

/// The verdict of the whole, and if that is unknown, any shorter tape.
fn shortened(tape: &Tape, sides: Sides) -> (Option<bool>, Option<Tape>) {
    let ranges = ranges_on(tape, sides);
    let verdicts = tape.verdicts(|test, value| Verdict::of(test, ranges[value].signs()));
    match verdicts[tape.root()].has_solution() {
        None => (None, tape.shortened(&ranges, &verdicts).map(|shortened| shortened.tape)),
        decided => (decided, None),
    }
}

#[test]
fn decided_branches_are_dropped() {
    const SIDES: Sides = [[1.0, 2.0], [-2.0, 0.0]];
    let table = Table(&[
        ("abs(x) + abs(y) > 2", "((-y) + x) - 2 > 0"),
        ("min(x, y) + max(x, y) > 0", "x + y > 0"),
        ("min(y, x) > -1", "y - -1 > 0"),
        ("max(x, -y) > 3/2", "unchanged"),
        ("abs(x + y) > 1/2", "unchanged"),
        ("sqrt(x) + y > 0", "sqrt(x) + y > 0"),
        ("x + y > 0 or x < 0", "x + y > 0"),
        ("x + y > 0 or x < 0 and y < -1", "x + y > 0"),
        ("sqrt(x + y) > 1", "unchanged"),
    ]);
    let points = grid_on(SIDES);
    table.check(|text| {
        let tape = shortened(&condition_tape(text), SIDES).1?;
        assert!(assert_means(&tape, &points, &holds_as_written(text, &points), text) > 20);
        Some(tape)
    });
}

#[test]
fn verdicts_and_shorter_tapes_keep_the_solutions_on_their_box() {
    let (mut decided, mut compared) = (0, 0);
    for seed in 0..multiplied(500) {
        let random = &mut Rng::with_seed(seed);
        let (sides, points) = random_box(random);
        let written = Writer::new(random, &points).relation();
        let tape = condition_tape(&written.text);
        for tape in [tape.rewritten(Aim::Smooth, &Control::new()), tape] {
            let (verdict, shorter) = shortened(&tape, sides);
            if let Some(holds) = verdict {
                assert!(
                    !written.at_points.contains(&Some(!holds)),
                    "{} on {sides:?}",
                    written.text
                );
                decided += 1;
            } else if let Some(shorter) = shorter {
                compared += assert_means(&shorter, &points, &written.at_points, &written.text);
            }
        }
    }
    assert!(decided > multiplied(300) && compared > multiplied(2000), "{decided}, {compared}");
}

#[test]
fn conditions_that_each_hold_somewhere_hold_together_only_on_different_axes() {
    let verdict = |text: &str| {
        let of_test =
            |test, _| if test == Test::Zero { Verdict::Somewhere } else { Verdict::Everywhere };
        condition_tape(text).verdict(of_test)
    };
    assert_eq!(verdict("sin(x) = 0 and cos(y) = 0"), Verdict::Somewhere);
    assert_eq!(verdict("sin(x) = 0 and cos(x) > 0"), Verdict::Somewhere);
    assert_eq!(verdict("sin(x) = 0 and cos(x) = 0"), Verdict::Unknown);
    assert_eq!(verdict("sin(x) = 0 and cos(x + y) = 0"), Verdict::Unknown);
}

#[test]
fn smoothness_needs_every_step_to_be_analytic_inside_the_box() {
    let is_smooth = |text: &str, wide| {
        let tape = value_tape(text);
        tape.smooth_inside(&ranges_on(&tape, [[0.0, 1.0], [-1.0, 1.0]]), wide)[tape.root()]
    };
    for text in ["x ln(x)", "sqrt(1 - x)", "asin(y)", "y/x", "(x + 1)^y", "atan2(y, x + 1)"] {
        assert!(is_smooth(text, 0b11), "{text}");
    }
    for text in [
        "sqrt(y)",
        "sin(sqrt(y)) + x",
        "asin(y^2)",
        "sqrt(x^2 + y^2)",
        "sqrt(-(cos(y) - 1))",
        "asin(2x)",
        "cbrt(y)",
        "abs(y)",
        "x/y",
        "floor(y)",
        "min(x, y)",
        "x^y",
        "atan2(y, -1)",
        "x + 1/(sin(1)^2 + cos(1)^2 - 1)",
    ] {
        assert!(!is_smooth(text, 0b11), "{text}");
    }
    let mut graph = Graph::default();
    let [x, y] = [0, 1].map(|axis| graph.variable(axis));
    for (base, exponent, is_smooth) in [(x, y, true), (y, x, false)] {
        let power = graph.binary(Binary::PositivePower, base, exponent);
        let tape = graph.tape(power);
        let ranges = ranges_on(&tape, [[0.0, 1.0], [-1.0, 1.0]]);
        assert_eq!(tape.smooth_inside(&ranges, 0b11)[tape.root()], is_smooth);
    }
    // Without a width along x, all of the box may lie on the edge of the domain.
    assert!(!is_smooth("sqrt(x)", 0b10) && !is_smooth("sqrt(x + y^2)", 0b10));
}

#[test]
fn a_bound_does_not_make_a_quotient_smooth() {
    let tape = condition_tape("sin(y)/y = x").rewritten(Aim::Smooth, &Control::new());
    let bounded = tape.steps().iter().position(|step| matches!(step, Step::Bounded { .. }));
    let smooth = tape.smooth_inside(&ranges_on(&tape, [[0.0, 1.0], [-1.0, 1.0]]), 0b11);
    assert!(!smooth[bounded.unwrap()]);
}

#[test]
fn opposite_signs_prove_a_zero_only_of_a_continuous_value() {
    let holds = |text: &str| {
        let mut graph = Graph::default();
        let value = crate::expression::testing::add_value(&mut graph, text);
        let equation = graph.test(Test::Zero, value);
        let tape = graph.tape(equation);
        let on = |across: [f64; 2]| ranges_on(&tape, [across, [0.0, 0.5]]);
        tape.holds_on_each_line(&on([-1.0, 1.0]), [&on([-1.0; 2]), &on([1.0; 2])])
    };
    assert_eq!(["x - y", "x - 3y", "1/x + 5x"].map(holds), [true, false, false]);
}
