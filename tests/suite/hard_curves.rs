//! Singular and degenerate curves whose drawings are known from how they were built.

use fastrand::Rng;
use rug::Rational;
use rug::ops::Pow;

use crate::multiplier::multiplied;
use crate::oracle::{Grid, Picture, Polynomial};
use crate::support::{ascii, draw, finished_picture, fraction, grid, merged, polynomial, view};

fn constant(value: impl Into<Rational>) -> Polynomial {
    Polynomial::constant(value)
}

fn tiny(random: &mut Rng) -> Polynomial {
    constant(Rational::from(10).pow(-random.i32(3..70)))
}

/// A graph over x, so it has no oval and the oracle is exact.
fn graph(random: &mut Rng) -> Polynomial {
    let degree = random.u32(1..=3);
    Polynomial::y() * constant(9)
        - polynomial(random, degree).substituted(&Polynomial::x(), &constant(0))
}

/// x − a and y − b, with each of a and b on a grid line half of the time.
fn through_a_point(random: &mut Rng, grid: &Grid) -> [Polynomial; 2] {
    [(0, Polynomial::x()), (1, Polynomial::y())].map(|(axis, variable)| {
        let on_line = random.choice(grid.lines(axis)).unwrap();
        variable - constant(if random.bool() { on_line } else { fraction(random) })
    })
}

fn union(grid: &Grid, curves: &[&Polynomial]) -> Picture {
    let pictures: Vec<Picture> = curves.iter().map(|f| grid.touched_by(f)).collect();
    grid.picture(|column, row| pictures.iter().any(|picture| picture[row][column]))
}

/// The pixels with a common zero of a polynomial in x and one in y.
fn crossings(grid: &Grid, in_x: &Polynomial, in_y: &Polynomial) -> Picture {
    let (upright, level) = (grid.touched_by(in_x), grid.touched_by(in_y));
    grid.picture(|column, row| upright[row][column] && level[row][column])
}

fn check(build: impl Fn(&mut Rng, &Grid) -> (Polynomial, Picture)) {
    for seed in 0..multiplied(16) {
        let random = &mut Rng::with_seed(seed);
        let coarse = grid(random, 40);
        let (f, expected) = build(random, &coarse);
        assert!(finished_picture(&f, &coarse) == expected, "{f} on {coarse:?}");
        let fine = Grid { size: coarse.size.map(|side| 2 * side), ..coarse };
        assert!(merged(&finished_picture(&f, &fine)) == expected, "{f} on {fine:?}");
    }
}

#[test]
fn products_of_powers() {
    check(|random, grid| {
        let (a, b, [line, _]) = (graph(random), graph(random), through_a_point(random, grid));
        let f = a.pow(random.u32(1..=4)) * b.pow(2) * line.pow(random.u32(1..=3));
        (f, union(grid, &[&a, &b, &line]))
    });
}

#[test]
fn isolated_points_rational_and_irrational() {
    check(|random, grid| {
        let [u, v] = through_a_point(random, grid);
        let [in_x, in_y] =
            [u, v].map(|w| if random.bool() { w.pow(2) - constant((2, 3)) } else { w });
        let slanted = in_y.clone() + in_x.clone() * constant(fraction(random));
        (in_x.pow(2) + slanted.pow(2 * random.u32(1..=2)), crossings(grid, &in_x, &in_y))
    });
}

#[test]
fn squares_that_miss_being_real() {
    check(|random, grid| (polynomial(random, 3).pow(2) + tiny(random), grid.picture(|_, _| false)));
}

#[test]
fn squares_that_part_into_twin_branches() {
    check(|random, grid| {
        let (g, gap) = (graph(random), tiny(random));
        let (below, above) = (g.clone() - gap.clone(), g + gap);
        (below.clone() * above.clone(), union(grid, &[&below, &above]))
    });
}

#[test]
fn ovals_inside_a_pixel() {
    check(|random, grid| {
        let [u, v] = through_a_point(random, grid);
        let oval = u.pow(2) + (v.clone() + u.clone()).pow(2) - tiny(random).pow(2);
        let (centre, rim) = (crossings(grid, &u, &v), grid.touched_by(&oval));
        (oval, grid.picture(|column, row| centre[row][column] || rim[row][column]))
    });
}

#[test]
fn cusps_nodes_and_tangencies() {
    check(|random, grid| {
        let [u, v] = through_a_point(random, grid);
        let f = match random.u32(..3) {
            0 => v.pow(2) - u.pow(2 * random.u32(1..5) + 1),
            1 => v.pow(2) - u.pow(2) * (u.pow(2) + constant(1)),
            _ => v - u.pow(2 * random.u32(1..5)) + tiny(random) * constant(random.i32(-1..=1)),
        };
        let expected = grid.touched_by(&f);
        (f, expected)
    });
}

#[test]
fn constants_and_closed_pixels() {
    let picture = |source| ascii(&draw(source, &view("-2,2,-2,2", 4, 4)));
    assert_eq!(picture("0 = 0"), ["####"; 4]);
    assert_eq!(picture("x*(y - y)"), ["####"; 4]);
    assert_eq!(picture("1 = 0"), ["...."; 4]);
    assert_eq!(picture("x^2"), [".##."; 4]);
    assert_eq!(picture("x^2 + (y - 1)^2"), [".##.", ".##.", "....", "...."]);
    assert_eq!(picture("x^2 + y^2 = 8"), ["#..#", "....", "....", "#..#"]);
    assert_eq!(picture("(x^2 - 2)^2 + (y^2 - 0.5)^2"), ["....", "#..#", "#..#", "...."]);
}

#[test]
fn only_what_needs_a_resultant_gets_one() {
    let by_resultant = |source: &str| {
        let drawing = draw(source, &view("-1.1,1,-1.1,1", 200, 200));
        let stage =
            drawing.report().stages().iter().find(|stage| stage.name == "resultant").unwrap();
        assert_eq!(drawing.counts().undecided, 0);
        !stage.time.is_zero()
    };
    assert!(!by_resultant(&polynomial(&mut Rng::with_seed(1), 100).to_string()));
    assert!(!by_resultant("(x - 1/7)^2 + (y - 1/9)^2 + x^40 y^40 ((x - 1/7)^2 + (y - 1/9)^4)"));
    assert!(!by_resultant("(x - 0.3337)^2 + (y - 0.1113)^2 = 1e-40"));
    assert!(!by_resultant("(x - 0.3337)^2 + (y - 0.1113)^2 + 1e-40"));
    assert!(by_resultant("(x^2 + y^2 - 1)^2 + 1e-2000"));
}
