//! The search of one cell, on conditions that are not rewritten, so that each hypothesis is needed.

use fastrand::Rng;
use rug::Rational;

use super::pairs::Linear;
use super::part::{End, Part};
use super::state::State;
use super::{Depth, General, Program};
use crate::control::Control;
use crate::descent::findings::{Findings, Sink};
use crate::expression::testing::written::Writer;
use crate::expression::testing::{Sides, condition_tape, random_box};
use crate::expression::{Aim, Tape, Test};
use crate::grid::{Lattice, Mask, Pixel, Region, Strokes};
use crate::number::{Constant, Interval};
use crate::testing::{exact, multiplied};

/// What each depth finds in the one cell with these sides.
fn searched(tape: Tape, [[left, right], [bottom, top]]: Sides) -> [Option<bool>; 3] {
    let lattice = Lattice::new([left, top].map(exact), [right - left, bottom - top].map(exact));
    let (control, program) = (Control::new(), Program::new(tape.clone()));
    let general = General::new(tape, &lattice, Region::of_size([1; 2]), 1, &control);
    [Depth::GLANCE, Depth::GLANCE.in_bigfloats(), Depth::new(12)]
        .map(|depth| general.search(&program, [0; 2], depth).unwrap())
}

const UNIT_SQUARE: Sides = [[0.0, 1.0]; 2];

fn assert_never_finds(wrong: bool, texts: &[&str]) {
    for text in texts {
        assert!(!searched(condition_tape(text), UNIT_SQUARE).contains(&Some(wrong)), "{text}");
    }
}

#[test]
fn signs_slopes_and_exact_values_decide_a_cell() {
    for (text, has_solution) in [
        ("sin(x) + y = 0.3", true),
        ("x > 0 and ln(x + 1) = y/2 + 0.1", true),
        ("sin(x) = 0.3 and cos(y) = 0.7", true),
        ("sin(pi x/2) + y = 2", true),
        ("x - x^2 > 0.3", false),
        ("x - sin(x)/2 < 0", false),
    ] {
        assert_eq!(searched(condition_tape(text), UNIT_SQUARE)[2], Some(has_solution), "{text}");
    }
}

/// The terms in y cancel, and only blur the range so that it has no gap.
#[test]
fn a_sign_change_is_a_zero_only_of_a_continuous_value() {
    assert_never_finds(
        true,
        &[
            "floor(x + 0.3) + y - y = 1/2",
            "atan2(x - 0.3, -1) + 4y - 4y = 0",
            "sign(x - 0.3) + y - y = 1/2",
        ],
    );
}

#[test]
fn a_zero_on_the_boundary_is_not_taken_for_one_inside() {
    assert_never_finds(
        true,
        &["x > 0 and sin(x) = 0", "y > 0 and sin(x) + y = 0", "x != 1/3 and sin(3x - 1) = 0"],
    );
}

#[test]
fn two_curves_in_a_cell_need_not_meet() {
    assert_never_finds(
        true,
        &["sin(x) = y and sin(x) = y + 0.01", "sin(x) = 0.3 and sin(x) = 0.31"],
    );
}

#[test]
fn two_tests_of_a_conjunction_are_judged_together() {
    for (text, has_solution) in [
        ("sin(x) = y and x + y = 0.9", true),
        ("x + y/9 = 0.55 and y = x/2 + 0.01 x^2", true),
        ("y < x and y > x + 0.01", false),
    ] {
        assert_eq!(searched(condition_tape(text), UNIT_SQUARE)[2], Some(has_solution), "{text}");
    }
    assert_never_finds(
        true,
        &[
            // They meet just outside the cell.
            "x + y = 1.5 and x - y = 0.51",
            "x + y = 1.5 and y - x = 0.51",
            // The tangents at the centre meet, and the curves do not.
            "y = 0.5 + (x - 0.5)^2 and y = 0.49 + (x - 0.5)/10",
            // Where they meet, another test fails.
            "x + y = 0.9 and x - y = 0.1 and x + y < 0.9",
            "x + y = 0.9 and x - y = 0.1 and floor(x + 2y) = 0",
            // A strict test fails on its own curve.
            "x + y < 0.9 and 2x + y >= 0.9 + x",
        ],
    );
    assert_never_finds(
        false,
        &[
            "y < x and y > x - 0.01",
            "y < 0.51 - (x - 0.3)^2 and y > 0.5",
            "y = 0.5 + (x - 0.3)^2 and y = 0.501 + x/1e9",
        ],
    );
}

#[test]
fn a_slope_of_one_sign_says_nothing_across_a_jump() {
    assert_never_finds(false, &["atan2(x - 0.3, -1) = 3", "atan2(x - 0.3, -1) < -3"]);
}

#[test]
fn an_extreme_between_the_corners_and_the_middle_is_not_missed() {
    assert_never_finds(
        false,
        &["sin(x + 1.3) > 0.99", "cos(x - 0.3) + cos(y - 0.8) = 1.999", "x ln(x) < -0.36"],
    );
}

#[test]
fn a_least_value_of_zero_is_still_a_zero() {
    assert_never_finds(false, &["sin(x) + x y = 0 and sin(3y) > 0.99"]);
}

/// The value is g + 0.1 or g − 0.1, and is to be negative.
#[test]
fn a_test_fails_given_another_only_for_all_the_signs_that_the_other_allows() {
    let linear = |test: Test, at_centre: f64| Linear {
        test,
        at_centre: Interval::point(at_centre),
        slopes: vec![Interval::point(1.0)],
    };
    let fails = |shift: f64, of_g: Test| {
        let offsets = [Interval { low: -1.0, high: 1.0 }];
        linear(Test::Negative, shift).fails_given(&linear(of_g, 0.0), &offsets)
    };
    assert!(fails(0.1, Test::Zero) && fails(0.1, Test::Positive));
    assert!(!fails(0.1, Test::Negative) && !fails(-0.1, Test::Positive));
    let offsets = [Interval { low: -1.0, high: 1.0 }];
    assert!(!linear(Test::Positive, -0.1).fails_given(&linear(Test::Positive, 0.0), &offsets));
}

/// The cell's edges are rounded by far more than the distance from them to the common point.
#[test]
fn curves_that_meet_within_the_rounding_of_an_edge_do_not_meet_inside() {
    let lattice = Lattice::new([(3001, 3).into(), 0.into()], [1.into(), 1.into()]);
    for (x, is_inside) in [("1/3 - 5e-15", false), ("4/3 + 5e-15", false), ("0.9", true)] {
        let tape =
            condition_tape(&format!("(x - 1000) + y = {x} + 0.4 and (x - 1000) - y = {x} - 0.4"));
        let (control, program) = (Control::new(), Program::new(tape.clone()));
        let general = General::new(tape, &lattice, Region::of_size([1; 2]), 1, &control);
        let found = general.search(&program, [0; 2], Depth::GLANCE).unwrap();
        assert_eq!(found == Some(true), is_inside, "{x}");
    }
}

#[test]
fn a_search_stays_in_its_cell() {
    assert_never_finds(
        true,
        &["x >= 2 or sin(9x)^2 + cos(9x)^2 = 1.01", "x >= 1.00000000000000000000000000000001"],
    );
}

#[test]
fn a_part_that_cannot_be_split_is_not_empty() {
    assert_never_finds(false, &["exp(1) exp(-1) = 1"]);
}

#[test]
fn ends_that_doubles_cannot_tell_apart_have_no_middle() {
    let third = Rational::from((1, 3));
    let ends = [third.clone(), third + exact(1e-30)]
        .map(|at| End::<f64>::of_number(&Constant::new(at), 53));
    assert!(Part { sides: [ends], is_wide: [true], depth: 0 }.middle(0).is_none());
}

#[test]
fn a_cut_has_exactly_its_signs_on_closed_cells() {
    for (step, halves) in [1, -1].into_iter().flat_map(|step| (-9..=9).map(move |k| (step, k))) {
        let lattice = Lattice::new([0.into()], [step.into()]);
        let program = Program::new(condition_tape(&format!("x > {}", f64::from(halves) / 2.0)));
        let state = State::new(program.into(), &lattice);
        let (low, high) = if step > 0 { (2, 6) } else { (-6, -2) };
        assert_eq!(
            state.knowledge[0].signs_on(Region { start: [1], end: [3] }),
            Some([low < halves, (low..=high).contains(&halves), high > halves])
        );
    }
}

#[derive(Default)]
struct RedCells(usize);

impl Sink<2> for RedCells {
    type Kernel = <Strokes as Sink<2>>::Kernel;
    const WORTH_A_KERNEL: u64 = 1;

    fn paint(&mut self, _: [u32; 2], cells: &Mask<2>, pixel: Pixel) {
        self.0 += usize::from(pixel == Pixel::Undecided) * cells.count() as usize;
    }

    fn fill(&mut self, region: Region<2>, pixel: Pixel) {
        self.0 += usize::from(pixel == Pixel::Undecided) * region.area() as usize;
    }

    fn add_black(&mut self, _: Vec<crate::grid::BlackBand>) {}
}

/// A cell that was lost would stay white. With no effort, there is no room to hand on any but polynomials.
#[test]
fn the_quick_searches_hand_on_or_give_up_each_cell_that_they_leave() {
    let lattice = Lattice::new([1.into(), 0.into()], [1.into(), 1.into()]);
    for (text, effort, handed_on) in
        [("x^4 - 4x^2 + 4 = 0", 1, 32), ("exp(x) exp(-x) = 1", 1, 32), ("exp(x) exp(-x) = 1", 0, 0)]
    {
        let (control, mut findings) = (Control::new(), Findings::<2, RedCells>::default());
        let general = General::new(
            condition_tape(text),
            &lattice,
            Region::of_size([1, 32]),
            effort,
            &control,
        );
        let cells = (0..32).map(|row| general.open_cell([0, row])).collect();
        assert_eq!(general.search_quickly(cells, &mut findings).len(), handed_on, "{text}");
        assert_eq!(findings.sink.0, 32 - handed_on, "{text}");
    }
}

#[test]
fn random_searches_agree_with_exact_points_and_with_each_other() {
    let mut decided = [0; 2];
    for seed in 0..multiplied(400) {
        let random = &mut Rng::with_seed(seed);
        let (sides, points) = random_box(random);
        let written = Writer::new(random, &points).relation();
        let tape = condition_tape(&written.text);
        let tapes = [tape.rewritten(Aim::Smooth, &Control::new()), tape];
        let mut outcomes = tapes.map(|tape| searched(tape, sides)).concat();
        outcomes.iter().flatten().for_each(|&outcome| decided[usize::from(outcome)] += 1);
        outcomes.extend(written.at_points.iter().filter(|holds| **holds == Some(true)));
        let is_contradicted = outcomes.contains(&Some(true)) && outcomes.contains(&Some(false));
        assert!(!is_contradicted, "{} on {sides:?}", written.text);
    }
    assert!(decided.iter().all(|&count| count > multiplied(600)), "{decided:?}");
}
