//! A lane of a batch holds the values, and fails unless the function is continuous there.

use rug::Float;

use super::{BINARY, EXACT, UNARY, interval, of_one, of_two};
use crate::expression::{Binary, Unary};
use crate::number::{Analytic, Batch, Interval, Range, Regularity};
use crate::testing::{Random, multiplied};

/// `None` after a failure.
fn only_lane(batch: &Batch<1>) -> Option<[f64; 2]> {
    let ends = batch.ends_on([1]);
    assert!(ends[0] <= ends[1] || ends[0].is_nan() && ends[1].is_nan(), "{ends:?}");
    (!ends[0].is_nan()).then(|| [ends[0], ends[1]])
}

fn argument(random: &mut Random) -> (Batch<1>, Range<f64>, Vec<Float>) {
    let (range, points) = interval::<f64>(random, 53);
    (Batch::along(0, &[range.hull().unwrap()]), range, points)
}

#[test]
fn lanes_of_one_argument_hold_the_values() {
    for function in UNARY {
        let (mut random, mut successes) = (Random::new(50), 0);
        for _ in 0..multiplied(1500) {
            let (batch, range, points) = argument(&mut random);
            let Some([low, high]) = only_lane(&function.by_basics(&batch)) else { continue };
            assert_eq!(function.of(&range).regularity, Regularity::Continuous, "{function:?}");
            for x in &points {
                let value = of_one(function, x);
                assert!(low <= value && value <= high, "{function:?} of {x:e}");
            }
            successes += 1;
        }
        assert!(successes > multiplied(200), "{function:?}: {successes}");
    }
}

#[test]
fn lanes_of_two_arguments_hold_the_values() {
    for function in BINARY {
        let (mut random, mut successes) = (Random::new(51), 0);
        for _ in 0..multiplied(1000) {
            let [(a, of_a, xs), (b, of_b, ys)] = [(); 2].map(|()| argument(&mut random));
            let Some([low, high]) = only_lane(&function.by_basics(&a, &b)) else { continue };
            assert_eq!(
                function.of(&of_a, &of_b).regularity,
                Regularity::Continuous,
                "{function:?}"
            );
            for (x, y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))) {
                let value = of_two(function, x, y);
                assert!(low <= value && value <= high, "{function:?} of {x:e} and {y:e}");
            }
            successes += 1;
        }
        assert!(successes > multiplied(100), "{function:?}: {successes}");
    }
}

#[test]
fn a_product_that_underflows_is_not_taken_for_zero() {
    let tiny = Batch::<1>::along(0, &[Interval::point(1e-200)]);
    assert!(only_lane(&tiny.times(&tiny)).unwrap()[1] > 0.0);
}

#[test]
fn lanes_hold_the_values_at_subnormal_numbers() {
    for x in [1, 3, 7, 1 << 30].map(f64::from_bits) {
        for function in UNARY {
            let lane = only_lane(&function.by_basics(&Batch::along(0, &[Interval::point(x)])));
            let value = of_one(function, &Float::with_val(EXACT, x));
            assert!(lane.is_none_or(|[low, high]| low <= value && value <= high), "{function:?}");
        }
    }
}

#[test]
fn a_failure_spreads_through_every_function() {
    let sound = Batch::<1>::along(0, &[Interval { low: 0.5, high: 0.75 }]);
    let failed = sound.failed();
    for function in UNARY {
        assert_eq!(only_lane(&function.by_basics(&failed)), None, "{function:?}");
    }
    for function in BINARY {
        for (a, b) in [(&sound, &failed), (&failed, &sound)] {
            assert_eq!(only_lane(&function.by_basics(a, b)), None, "{function:?}");
        }
    }
}

/// The lanes have both signs, so a formula that is chosen for the whole batch must suit them all.
#[test]
fn each_place_of_a_grid_gets_its_own_coordinates() {
    let coordinates = [&[-1.5, 0.25, 2.0][..], &[1.0, 3.0, 4.0, 5.0, 7.0], &[-2.0, 0.5]];
    let [x, y, z]: [Batch<3>; 3] = std::array::from_fn(|axis| {
        Batch::along(axis, &Vec::from_iter(coordinates[axis].iter().copied().map(Interval::point)))
    });
    let batch = Binary::Atan2.by_basics(&y, &Unary::Asinh.by_basics(&x.times(&z)));
    let ends = batch.ends_on([3, 5, 2]);
    for k in 0..30 {
        let [x, y, z] = [(0, k / 10), (1, k / 2 % 5), (2, k % 2)]
            .map(|(axis, index)| Float::with_val(EXACT, coordinates[axis][index]));
        let value = y.atan2(&(x * z).asinh());
        assert!(ends[k] <= value && value <= ends[30 + k] && ends[30 + k] - ends[k] < 1e-10);
    }
}
