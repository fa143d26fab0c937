//! Both backends against the oracle, on seeded random curves, windows and sizes.

use fastrand::Rng;
use rug::Rational;

use crate::multiplier::multiplied;
use crate::oracle::{Grid, Polynomial};
use crate::support::{finished_picture, fraction, grid, polynomial};

fn check(f: &Polynomial, grid: &Grid) {
    let (drawn, touched) = (finished_picture(f, grid), grid.touched_by(f));
    let (xs, ys) = (grid.lines(0), grid.lines(1));
    let expected = grid.picture(|column, row| {
        // Any further black pixel must hold an oval that a finer grid finds.
        let sides = [&xs[column], &xs[column + 1], &ys[row + 1], &ys[row]].map(Rational::clone);
        let finer = Grid { sides, size: [64, 64] };
        touched[row][column] || drawn[row][column] && finer.touched_by(f).concat().contains(&true)
    });
    assert!(drawn == expected, "{f} on {grid:?}");
}

#[test]
fn random_curves_at_odd_sizes() {
    for seed in 0..multiplied(60) {
        let random = &mut Rng::with_seed(seed);
        check(&polynomial(random, 1 + seed as u32 % 9), &grid(random, 150));
    }
}

#[test]
fn curves_of_high_degree_on_few_pixels() {
    for seed in 0..multiplied(3) {
        let random = &mut Rng::with_seed(seed);
        let sides = [-1, 1, -1, 1].map(Rational::from);
        check(&polynomial(random, 24), &Grid { sides, size: [4, 8] });
    }
}

#[test]
fn a_curve_looks_the_same_far_away_and_at_any_zoom() {
    for seed in 0..multiplied(20) {
        let random = &mut Rng::with_seed(seed);
        let (f, near) = (polynomial(random, 2 + seed as u32 % 6), grid(random, 300));
        let shift = [(); 2].map(|()| fraction(random) << random.i32(0..200));
        let zoom = [(); 2].map(|()| Rational::from(3) << random.i32(-700..700));
        let [x, y] = [(0, Polynomial::x()), (1, Polynomial::y())].map(|(axis, variable)| {
            (variable - Polynomial::constant(shift[axis].clone()))
                * Polynomial::constant(zoom[axis].clone())
        });
        let sides = std::array::from_fn(|k| near.sides[k].clone() / &zoom[k / 2] + &shift[k / 2]);
        let far = Grid { sides, size: near.size };
        assert!(
            finished_picture(f.substituted(&x, &y), &far) == finished_picture(&f, &near),
            "seed {seed}"
        );
    }
}
