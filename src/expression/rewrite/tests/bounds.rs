//! The bounds on quotients that come to 0/0 hold their values, near the zero and far from it.

use fastrand::Rng;

use crate::expression::rewrite::removable::with_bounds;
use crate::expression::testing::written::Writer;
use crate::expression::testing::{
    Sides, add_value, grid_on, random_box, ranges_on, value_as_written,
};
use crate::expression::{Binary, Graph, Tape};
use crate::testing::multiplied;

fn bounded(text: &str) -> Option<Tape> {
    let mut graph = Graph::default();
    let value = add_value(&mut graph, text);
    let value = with_bounds(&mut graph, value)?;
    Some(graph.tape(value))
}

/// Returns how many values were compared.
fn assert_holds_the_values(text: &str, tape: &Tape, sides: Sides) -> usize {
    let range = ranges_on(tape, sides).pop().unwrap();
    let values = value_as_written(text, &grid_on(sides));
    let values = Vec::from_iter(values.iter().filter_map(|value| Some(value.to_float()?.0)));
    for value in &values {
        // The true value has its own rounding, which matters where the range is exact.
        let [below, above] = [-1e-50, 1e-50].map(|slack| value.clone() + slack);
        let is_held = range.pieces().any(|piece| piece.low <= above && below <= piece.high);
        assert!(is_held, "{text} is {value:.6} on {sides:?}, outside {range:?}");
    }
    values.len()
}

/// Boxes of two widths, all along the x axis.
fn boxes() -> impl Iterator<Item = Sides> {
    let starts = (-16..16).map(|k| f64::from(k) / 8.0);
    starts.flat_map(|x| [1.0 / 64.0, 0.25].map(|width| [[x, x + width], [0.5, 0.5 + width]]))
}

#[test]
fn a_removable_singularity_has_a_short_range_around_its_limit() {
    for (text, x, limit) in [
        ("sin(x)/x", 0.0, 1.0),
        ("(1 - cos(x))/x^2", 0.0, 0.5),
        ("(x - sin(x))/x^3", 0.0, 1.0 / 6.0),
        ("(x^2 - 1)/(x - 1)", 1.0, 2.0),
        ("ln(x)/(x - 1)", 1.0, 1.0),
        ("x/(exp(x) - 1)", 0.0, 1.0),
        ("sin(x y)/(x y)", 0.0, 1.0),
        ("sin(x - y)/(x - y)", 0.5, 1.0),
        ("1/x - 1/sin(x)", 0.0, 0.0),
        ("sin(2pi x)/sin(pi x)", 1.0, -2.0),
        ("x ln(x)", 0.0, 0.0),
        ("sin(x) log2(x)", 0.0, 0.0),
    ] {
        let tape = bounded(text).unwrap_or_else(|| panic!("{text} has no bound"));
        let range = ranges_on(&tape, [[x - 1e-3, x + 1e-3], [0.5, 0.501]]).pop().unwrap();
        let hull = range.hull().unwrap();
        assert!(hull.low <= limit && limit <= hull.high, "{text}: {hull:?}");
        assert!(hull.width_upper() < 0.1, "{text}: {hull:?}");
        assert!(
            boxes().map(|sides| assert_holds_the_values(text, &tape, sides)).sum::<usize>() > 300
        );
    }
}

#[test]
fn bounds_hold_for_poles_for_inner_functions_and_beyond_jumps() {
    for text in [
        // The denominator vanishes to a higher order.
        "sin(x)/x^3",
        "x/(1 - cos(x))",
        // A rule could simplify the derivative by looking inside the pivot.
        "x^(3/2)/sin(sqrt(x))",
        "abs(x)^3/sin(abs(x))",
        "sin(abs(x))/abs(x)",
        "(1 - cos(asin(x)))/asin(x)^2",
        "(exp(ln(x)/2) - 1)/ln(x)",
        // A logarithm with a base, and one that grows.
        "x log10(x)",
        "x^2 ln(3x)",
        // A jump lies between the zero and some of the boxes.
        "(atan2(x - 1, -1) - atan2(-1, -1))/x",
        "x/(atan2(x - 1, -1) - atan2(-1, -1))",
    ] {
        let tape = bounded(text).unwrap_or_else(|| panic!("{text} has no bound"));
        assert!(
            boxes().map(|sides| assert_holds_the_values(text, &tape, sides)).sum::<usize>() > 300
        );
    }
}

#[test]
fn bounds_on_powers_hold() {
    for (base, exponent) in [("x", "x"), ("x", "sin(x)"), ("1 + x", "1/x"), ("cos(x)", "1/x^2")] {
        let mut graph = Graph::default();
        let [a, b] = [base, exponent].map(|text| add_value(&mut graph, text));
        let power = graph.binary(Binary::PositivePower, a, b);
        let (power, text) =
            (with_bounds(&mut graph, power).unwrap(), format!("({base})^({exponent})"));
        let check = |sides| assert_holds_the_values(&text, &graph.tape(power), sides);
        let with_positive_base = boxes().filter(|[[low, _], _]| (0.01..1.25).contains(low));
        assert!(with_positive_base.map(check).sum::<usize>() > 150);
    }
}

#[test]
fn bounds_on_random_quotients_hold() {
    const VANISHING: [&str; 8] =
        ["G", "G^2", "G^3", "sin(G)", "1 - cos(G)", "exp(G) - 1", "G - atan(G)", "ln(1 + G*Y)"];
    let mut compared = 0;
    for seed in 0..multiplied(300) {
        let random = &mut Rng::with_seed(seed);
        let ([[x, _], [y, _]], _) = random_box(random);
        let [above, below] = [(); 2].map(|()| VANISHING[random.usize(..VANISHING.len())]);
        let inner = Writer::new(random, &[]).term(1).text;
        let text = format!("({above})/({below})").replace('G', &format!("({inner})"));
        if let Some(tape) = bounded(&text) {
            compared += assert_holds_the_values(&text, &tape, [x, y].map(|low| [low, low + 0.125]));
        }
    }
    assert!(compared > multiplied(3000), "{compared}");
}
