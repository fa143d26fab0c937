use rug::Rational;

use super::exact::vanishes;
use super::examine::{Outcome, examine, only_zero_in};
use super::problem::{Place, Problems};
use super::zone::{DOUBLES, Zone};
use super::*;
use crate::number::Interval;
use crate::testing::{Random, multiplied, repeated};

fn condition(text: &str) -> Tape {
    condition_of(&text.parse().unwrap(), 0, &Control::new()).unwrap()
}

fn value(text: &str) -> Tape {
    let (graph, root) = text.parse::<crate::Relation>().unwrap().value_graph(0);
    graph.tape(root)
}

fn around(centre: [f64; 2], radii: [f64; 2]) -> Place<f64> {
    [0, 1].map(|k| Interval { low: centre[k] - radii[k], high: centre[k] + radii[k] })
}

fn exact(place: &Place<f64>) -> Bounds {
    zone::bounds_of(place, i64::MIN)
}

/// The zeros are where x + y/2 and y − x/4 are both 0 or 1/8, apart from some beyond 3.
#[test]
fn krawczyks_test_agrees_with_known_zeros() {
    let [u, v] = ["x + y/2", "y - x/4"].map(|t| format!("sin({t}) sinh({t} - 1/8)"));
    let curves = [format!("{u} + {v}/3"), format!("{v} - {u}/2")].map(|text| condition(&text));
    let zeros = [[0, 0], [0, 1], [1, 0], [1, 1]]
        .map(|[u, v]| [Rational::from((2 * u - v, 18)), Rational::from((u + 4 * v, 36))]);
    let (control, mut random) = (Control::new(), Random::new(71));
    let problem = Problems::new(&control).of_both(curves.each_ref());
    let holds = |place: &Place<f64>, zero: &[Rational; 2]| {
        (0..2).all(|k| place[k].low <= zero[k] && zero[k] <= place[k].high)
    };
    let mut proved = 0;
    for round in repeated(0..3000) {
        let size = 0.3 / f64::from(1 << (round % 7));
        let centre =
            zeros[round as usize % 4].each_ref().map(|c| c.to_f64() + size * random.unit());
        let place = around(centre, [(); 2].map(|()| size * (0.1 + random.unit().abs())));
        let inside = Vec::from_iter(zeros.iter().filter(|zero| holds(&place, zero)));
        if let Some(image) = problem.linearised(&place, DOUBLES, &control).unwrap().image([0, 1]) {
            assert!(inside.iter().all(|zero| holds(&image, zero)), "{place:?}");
        }
        if only_zero_in(&place, &problem, [0, 1], DOUBLES, &control).unwrap().is_some() {
            assert_eq!(inside.len(), 1, "{place:?}");
            proved += 1;
        }
    }
    assert!(proved > multiplied(100), "{proved}");
}

/// The angle has a bounded slope across its jump at y = 0, so only the check for smoothness sees the jump.
#[test]
fn a_jump_is_neither_a_zero_nor_hides_one() {
    let control = Control::new();
    let problems = Problems::new(&control);
    let with =
        |angle: &str| problems.of_both([&condition(angle), &condition("sinh(x + 1) + x + 1")]);
    let place = around([-1.0, 0.01], [0.1; 2]);
    let without_zero = with("atan2(y, x) + 3 sin(y) = 3.1");
    let pair = without_zero.equations.clone().try_into().unwrap();
    assert!(only_zero_in(&place, &without_zero, pair, DOUBLES, &control).unwrap().is_none());
    let mut problem = with("atan2(y, x) + 3 sin(y) = -3.2");
    loop {
        match examine(&Zone::around(&exact(&place)), &problem, &problems, &control).unwrap() {
            Outcome::Cases(mut cases) => problem = cases.remove(0),
            outcome => break assert!(matches!(outcome, Outcome::Open(..))),
        }
    }
}

#[test]
fn exact_zeros_are_told_from_near_misses() {
    let proves = |tested: &str, equations: [&str; 2], root: [f64; 2]| {
        let [inner, outer] = [1e-14, 0.1].map(|radius| exact(&around(root, [radius; 2])));
        let equations = equations.map(value);
        vanishes(&value(tested), equations.each_ref(), [&inner, &outer], &Control::new()).unwrap()
    };
    let (pi, ln_2) = (std::f64::consts::PI, std::f64::consts::LN_2);
    assert!(proves("x - 1", ["exp(y) - 2x", "2 - exp(x y)"], [1.0, ln_2]));
    assert!(proves("sin(x)", ["y - sin(2x)", "y + cos(x/2)"], [pi, 0.0]));
    assert!(proves("x - 2y", ["exp(x) - exp(2y)", "exp(y) - 2"], [2.0 * ln_2, ln_2]));
    assert!(proves("y", ["y - exp(x) + 2", "sin(4 - 2 exp(x)) + y"], [ln_2, 0.0]));
    assert!(!proves("y", ["y - exp(x) + 2", "sin(4 - 2 exp(x) + 1e-30) + y"], [ln_2, 0.0]));
    assert!(!proves("x - 1", ["exp(y) - 2x", "2 - exp(x y) + 1e-30"], [1.0, ln_2]));
    assert!(!proves("sin(x) + 1e-30", ["y - sin(2x)", "y + cos(x/2)"], [pi, 0.0]));
    // On y = 0 the two have a common factor, but it has no zero in the box.
    let near_miss = ["y + 1e-30 exp(x)", "y + sin(x - 1/3) exp(x)"];
    assert!(!proves("y", near_miss, [1.0 / 3.0, 0.0]));
}

#[test]
fn roots_are_the_same_only_within_the_box_of_uniqueness() {
    let control = Control::new();
    let curves = ["sin(x) + y", "sin(x) - y"].map(condition);
    let problem = Problems::new(&control).of_both(curves.each_ref());
    let root = |x: f64| {
        let [inner, outer] = [1e-14, 0.1].map(|radius| around([x, 0.0], [radius; 2]));
        Root::new(problem.clone(), [0, 1], [&inner, &outer], DOUBLES)
    };
    for (x, is_same) in [(1e-15, true), (std::f64::consts::PI, false)] {
        assert_eq!(root(0.0).repeats(&root(x)), is_same);
        assert_eq!(root(0.0).is_at(&root(x), &control).unwrap(), is_same);
    }
}

/// Beyond the box's margin, another branch of the condition might hold. The zero is at the origin, and the second
/// equation blurs it in doubles.
#[test]
fn a_root_counts_only_near_its_box() {
    let control = Control::new();
    let problems = Problems::new(&control);
    for equation in ["exp(3x) + x = 1", "sinh(x) + x + 1e12 (sin(1) - cos(pi/2 - 1))"] {
        let curves = [equation, "y"].map(condition);
        let case = problems.cases(&problems.of_both(curves.each_ref())).unwrap()[0].clone();
        for left in (-10..20).map(|step| f64::from(step) / 1024.0) {
            let zone = Zone::around(&exact(&around([left + 0.0625, 0.0], [0.0625; 2])));
            match examine(&zone, &case, &problems, &control).unwrap() {
                Outcome::Only(root) => assert!(root.bounds()[0][0] > left - 0.0005, "{left}"),
                outcome => assert!(left > 0.0 && matches!(outcome, Outcome::Empty), "{left}"),
            }
        }
    }
}
