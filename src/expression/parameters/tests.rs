use rug::Float;

use super::*;
use crate::control::Control;
use crate::expression::Graph;
use crate::expression::testing::{add_value, condition_tape};
use crate::expression::variables::TIME;
use crate::number::Interval;

/// In half turns if it is no number. The text is a value of x, which stands for the parameter.
fn period(text: &str) -> Option<String> {
    let mut graph = Graph::default();
    let value = add_value(&mut graph, text);
    let period = graph.trend(value, 0).filter(|trend| trend.is_periodic())?.period;
    let length = period.add_to(&mut graph);
    Some(match graph.as_number(length) {
        Some(number) => number.clone().abs().to_string(),
        None => format!("{} pi", graph.half_turns(length, 0)?.abs()),
    })
}

#[test]
fn periods_pass_through_every_operation() {
    for (text, expected) in [
        ("sin(x)", Some("2 pi")),
        ("sin(x/12)^5 + exp(cos(x)) - 2cos(4x)", Some("24 pi")),
        ("cos(2x/3 + y) sin(-4x/5)", Some("15 pi")),
        ("cos(x - tan(x))", Some("2 pi")),
        ("sin(pi x/12)", Some("24")),
        ("x/3 - floor(x/3)", Some("3")),
        ("sin(pi floor(x/5))", Some("10")),
        ("x - sin(x)", None),
        ("floor(x)", None),
        ("sin(x^2)", None),
        ("sin(x y)", None),
        ("sin(x) + sin(pi x)", None),
        ("sin(floor(x))", None),
        ("sin(abs(x))", None),
    ] {
        assert_eq!(period(text).as_deref(), expected, "{text}");
    }
}

/// The numbers of plain conditions, maps and families, and the values of the first map's parameter.
fn shapes(text: &str) -> ([usize; 3], Option<[f64; 2]>) {
    let ((graph, root), control) = (Graph::of_tape(&condition_tape(text)), Control::new());
    let side = Interval { low: Float::with_val(64, -2), high: Float::with_val(64, 2) };
    let found = Elimination::new(graph, [side.clone(), side], &control).shapes(root).unwrap();
    let values = found.maps.first().map(|map| map.choice.converted::<f64>(53).0.remove(0).values);
    let counts = [found.plain.len(), found.maps.len(), found.families.len()];
    (counts, values.map(|values| [values.low, values.high]))
}

#[test]
fn each_kind_of_relation_gets_its_shape() {
    const TURN: f64 = std::f64::consts::TAU.next_up();
    assert_eq!(shapes("x = 2t + 1 and y = sin(t)"), ([1, 0, 0], None));
    assert_eq!(shapes("theta = pi/6"), ([1, 0, 0], None));
    assert_eq!(shapes("r = cos(2theta)"), ([0, 1, 0], Some([0.0, TURN])));
    assert_eq!(shapes("r = theta"), ([0, 1, 0], Some([-4.0, 4.0])));
    assert_eq!(shapes("r = exp(theta)"), ([0, 1, 0], Some([f64::NEG_INFINITY, 2.0])));
    assert_eq!(shapes("y = t x and 0 < t < 1"), ([0, 0, 1], None));
    assert_eq!(shapes("x = cos(t) + 5 and y = sin(t)"), ([0; 3], None));
    let [_, last] = shapes("x = cos(t) and y = sin(t) and t >= 3").1.unwrap();
    assert!((3.0 + TURN - 1e-9..20.0).contains(&last));
}

#[test]
fn a_solution_undoes_only_linear_steps_with_constant_factors() {
    let solved = |text: &str| {
        let mut graph = Graph::default();
        let written = add_value(&mut graph, text);
        let pair = (graph.variable(0), graph.variable(TIME));
        let value = graph.substituted(written, &[pair]);
        let equation = graph.test(crate::expression::Test::Zero, value);
        let (solution, _) = graph.solution(&[equation], TIME)?;
        let residue = graph.substituted(value, &[(pair.1, solution)]);
        Some(graph.vanishes(residue))
    };
    for text in ["x - y", "y - 3x", "sin(y) + (1 - x)/4", "-(2x + y) + 5", "x/3 - y^2"] {
        assert_eq!(solved(text), Some(true), "{text}");
    }
    for text in ["x y - 1", "x + sin(x)", "y - 1/x", "x^2 - y", "x/y - 1", "y"] {
        assert_eq!(solved(text), None, "{text}");
    }
}

#[test]
fn halves_keep_every_value_and_reach_any_size() {
    for is_whole in [false, true] {
        for target in [0.0, -1.0, 7.0, 65536.0, -3e9, 1e15, 1e300] {
            let values = Interval { low: f64::NEG_INFINITY, high: f64::INFINITY };
            let (mut side, mut steps) = (Side { values, is_whole }, 0);
            while let Some([first, second]) = side.halves().filter(|_| steps < 100) {
                assert_eq!(
                    [first.values.low, second.values.high],
                    [side.values.low, side.values.high]
                );
                assert_eq!(second.values.low - first.values.high, f64::from(u8::from(is_whole)));
                (side, steps) =
                    (if target <= first.values.high { first } else { second }, steps + 1);
            }
            let reach = side.values.width_upper();
            assert!(
                is_whole && target > 1e14 || reach <= 1e-12 * target.abs().max(1.0),
                "{target}"
            );
        }
    }
}
