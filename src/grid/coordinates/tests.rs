//! Coordinates against exact arithmetic.

use rug::{Float, Rational};

use super::Coordinates;
use crate::grid::{Lattice, Region};
use crate::number::{Bound, Interval};
use crate::testing::{Random, exact, repeated};

fn check_enclosures<B: Bound>(precision: u32) {
    let holds = |interval: Interval<B>, value: Rational| {
        interval.low.to_float() <= value && value <= interval.high.to_float()
    };
    let mut random = Random::new(64);
    for bits in repeated(1..200).map(|round| 2 + round % 90) {
        let lattice = Lattice::new([random.rational(bits)], [random.rational(bits)]);
        let coordinates = Coordinates::<B, 1>::new(&lattice, precision);
        let position = random.between(0, 1 << 25) as f64 / 2.0;
        assert!(holds(
            coordinates.at(0, position),
            exact(position) * lattice.step(0) + lattice.line(0, 0)
        ));
        assert!(holds(coordinates.length(0, position), exact(position) * lattice.step(0)));
    }
}

#[test]
fn coordinates_and_lengths_are_enclosed() {
    check_enclosures::<f64>(53);
    check_enclosures::<Float>(120);
}

#[test]
fn a_grid_line_that_a_double_can_hold_is_exact() {
    let lattice = Lattice::new([(-2).into()], [(4, 300).into()]);
    assert_eq!(Coordinates::<f64, 1>::new(&lattice, 53).at(0, 225.0), Interval::point(1.0));
}

#[test]
fn only_small_cells_far_from_the_origin_need_more_than_doubles() {
    let needed = |origin: i32, log_step: i32| {
        let lattice = Lattice::new([origin.into()], [Rational::from(1) << log_step]);
        lattice.deep_precision(Region::of_size([1]))
    };
    assert_eq!([needed(-1, 1), needed(1, -20), needed(0, -100)], [None; 3]);
    assert!(needed(1, -100).is_some_and(|bits| bits > 130));
    assert!(needed(0, -2000).is_some());
}
