//! For tests: from text to graphs and tapes, and what each of the three means at a point.

mod meaning;
mod show;
#[path = "../../../tests/suite/written.rs"]
pub mod written;

pub use meaning::{assert_means, holds, holds_as_written, value_as_written, values_of};
pub use show::{Table, shown};

pub use super::functions::tests::{BINARY, UNARY, value_by_mpfr};
use super::limits::Budget;
use super::{Expression, Graph, Id, Normaliser, Tape, with_exact_constants};
use crate::control::Control;
use crate::input::nodes;
use crate::number::{Interval, Range};

/// Adds an expression, without its guards.
pub fn add_value(graph: &mut Graph, text: &str) -> Id {
    graph.add_value(Expression::new(&nodes(text).unwrap())).0
}

pub fn value_tape(text: &str) -> Tape {
    let mut graph = Graph::default();
    let value = add_value(&mut graph, text);
    graph.tape(value)
}

/// A relation with its guards, before any rewriting.
pub fn condition_tape(text: &str) -> Tape {
    let (mut graph, budget) = (Graph::default(), &mut Budget::new(&Control::new()));
    let nodes = with_exact_constants(nodes(text).unwrap(), budget).unwrap();
    let mut normaliser = Normaliser { values: Vec::new(), budget };
    let condition = normaliser.condition(Expression::new(&nodes), false);
    let root = graph.add_condition(&condition, &|value| normaliser.values[value]);
    graph.tape(root)
}

/// The least and the greatest x, and the same for y.
pub type Sides = [[f64; 2]; 2];

pub fn ranges_on(tape: &Tape, sides: Sides) -> Vec<Range<f64>> {
    tape.ranges(&sides.map(|[low, high]| Interval { low, high }), 53, &Control::new()).unwrap()
}

/// A box with round sides, and a grid of points on it.
pub fn random_box(random: &mut fastrand::Rng) -> (Sides, Vec<written::Point>) {
    let sides = [(); 2].map(|()| {
        let low = f64::from(random.i32(-4..4)) / 2.0;
        [low, low + f64::from(1 << random.u32(..3)) / 2.0]
    });
    (sides, grid_on(sides))
}

pub fn grid_on(sides: Sides) -> Vec<written::Point> {
    let at = |[low, high]: [f64; 2], k: i32| {
        crate::testing::exact(low + (high - low) * f64::from(k) / 4.0)
    };
    (0..25).map(|k| [at(sides[0], k % 5), at(sides[1], k / 5)]).collect()
}
