//! Splitting at jumps keeps the solutions on its box.

use fastrand::Rng;

use crate::control::Control;
use crate::expression::testing::written::Writer;
use crate::expression::testing::{
    Sides, Table, assert_means, condition_tape, grid_on, holds_as_written, random_box, ranges_on,
};
use crate::expression::{Tape, Verdict, split_at_jumps};
use crate::testing::multiplied;

fn split(tape: &Tape, sides: Sides, most_cases: usize) -> Option<Tape> {
    split_at_jumps(tape, &ranges_on(tape, sides), most_cases, &Control::new())
}

#[test]
fn each_value_of_a_step_function_is_a_case() {
    const SIDES: Sides = [[-0.5, 0.5], [-1.0, 1.0]];
    let table = Table(&[
        ("y = floor(x)", "x < 0 and y - -1 = 0 or x >= 0 and y = 0"),
        ("y > ceil(x)", "x <= 0 and y > 0 or x > 0 and y - 1 > 0"),
        ("y = sign(x)", "x < 0 and y - -1 = 0 or x = 0 and y = 0 or x > 0 and y - 1 = 0"),
        ("y = floor(sqrt(x))", "x >= 0 and y = 0"),
        ("y = floor(100x)", "unchanged"),
        ("y = x", "unchanged"),
    ]);
    let points = grid_on(SIDES);
    table.check(|text| {
        let tape = split(&condition_tape(text), SIDES, 8)?;
        assert!(assert_means(&tape, &points, &holds_as_written(text, &points), text) > 20);
        Some(tape)
    });
}

#[test]
fn random_splits_keep_the_solutions() {
    let mut compared = 0;
    for seed in 0..multiplied(300) {
        let random = &mut Rng::with_seed(seed);
        let (sides, points) = random_box(random);
        let step = ["floor", "ceil", "sign"][seed as usize % 3];
        let mut writer = Writer::new(random, &[]);
        let (argument, relation) = (writer.term(1).text, writer.relation().text);
        let text = relation.replacen(['X', 'Y'], &format!("({step}({argument}))"), 2);
        if let Some(tape) = split(&condition_tape(&text), sides, 36) {
            compared += assert_means(&tape, &points, &holds_as_written(&text, &points), &text);
        }
    }
    assert!(compared > multiplied(4000), "{compared}");
}

/// Shortening leaves ⌊(√x)²⌋, which has one value on the box, beside ⌊x⌋, which has too many to split.
#[test]
fn a_range_is_not_used_beyond_the_domain_of_its_step() {
    const SIDES: Sides = [[-7.5, 0.5], [-8.0, 0.0]];
    let text = "floor(min(sqrt(x), 5)^2) = y or floor(x) = y";
    let (tape, points) = (condition_tape(text), grid_on(SIDES));
    let verdicts = tape.verdicts(|_, _| Verdict::Unknown);
    let shorter = tape.shortened(&ranges_on(&tape, SIDES), &verdicts).unwrap().tape;
    let tape = split(&shorter, SIDES, 2).unwrap();
    assert!(assert_means(&tape, &points, &holds_as_written(text, &points), text) > 20);
}

#[test]
fn each_side_of_the_cut_of_an_angle_is_a_case() {
    const SIDES: Sides = [[-3.0, -1.0], [-1.0, 1.0]];
    let (text, points) = ("atan2(y, x) > 3 + x y/9", grid_on(SIDES));
    let tape = split(&condition_tape(text), SIDES, 2).unwrap();
    let holds = |point: &[rug::Rational; 2]| {
        let [x, y] = point.each_ref().map(rug::Rational::to_f64);
        Some(y.atan2(x) > 3.0 + x * y / 9.0)
    };
    assert_eq!(assert_means(&tape, &points, &Vec::from_iter(points.iter().map(holds)), text), 25);
    assert!(split(&condition_tape(text), [[-3.0, 1.0], [-1.0, 1.0]], 2).is_none());
}
