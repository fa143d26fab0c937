//! The kernel's bounds against exact rational evaluation.

use std::collections::HashMap;

use pulp::Arch;
use rug::Rational;

use super::{Brick, Kernel, Tile, TileSigns, TubeSigns, cpu};
use crate::algebra::{Bivariate, Sparse};
use crate::grid::Span;
use crate::model::{Function, Model, indices};
use crate::testing::{Random, polynomial, repeated};

/// Random curves, curves that graze every corner on a diagonal, and ovals between the corners.
fn cases() -> Vec<(Bivariate, [u8; 2])> {
    let mut random = Random::new(15);
    let mut cases = Vec::new();
    for round in repeated(0..30u8) {
        let degree = 1 + usize::from(round) % 8;
        cases.push((random.bivariate(degree, 30), [round % 7, 6 - round % 5]));
        let diagonal = polynomial("x - y").to_sparse().times(&random.sparse(degree, 40));
        let mut terms = diagonal.into_terms();
        terms.push(([0, 0], random.integer(u32::from(round))));
        cases.push((Bivariate::from(&crate::algebra::Sparse::new(terms)), [4, 4]));
    }
    cases.push((polynomial("(x - 1/16)^2 + 2(y - 3/16)^2 - 1e-5"), [4, 4]));
    cases.push((polynomial("(x - 15/16)^2 (x + 2)^5 - 1e-5"), [4, 0]));
    cases.push((polynomial("(y - 15/16)^2 (y + 2)^5 - 1e-5"), [0, 4]));
    cases
}

fn check<const N: usize, K: Kernel<N>>(
    cases: Vec<(Sparse<N>, [u8; N])>,
    run: impl Fn(&K) -> K::Signs,
) {
    check_altered(cases, |_| (), run);
}

fn check_altered<const N: usize, K: Kernel<N>>(
    cases: Vec<(Sparse<N>, [u8; N])>,
    alter: impl Fn(&mut Model<N>),
    run: impl Fn(&K) -> K::Signs,
) {
    let (mut decided, mut all) = (0, 0);
    for (f, level) in cases {
        let unit = [(); N].map(|()| Span { centre: 0.into(), half_width: 1.into() });
        let mut model = Function::new(f.clone()).on(&unit).model;
        alter(&mut model);
        let signs = run(&K::new(&model, level));
        // Exact signs on the grid of half cells.
        let sides = level.map(|level| 1usize << level);
        let sign = |at: [usize; N]| {
            (at, f.sign_at(&std::array::from_fn(|k| Rational::from((at[k], sides[k])) - 1)))
        };
        let exact: HashMap<_, _> = indices(sides.map(|side| 2 * side + 1)).map(sign).collect();
        for cell in indices(sides) {
            let samples: Vec<_> = indices([3; N])
                .map(|at| exact[&std::array::from_fn(|k| 2 * cell[k] + at[k])])
                .collect();
            let proved = K::proved(&signs, cell);
            assert!(match proved {
                [true, true] =>
                    samples.iter().any(|s| s.is_gt()) && samples.iter().any(|s| s.is_lt()),
                [true, false] => samples.iter().all(|s| s.is_gt()),
                [false, true] => samples.iter().all(|s| s.is_lt()),
                [false, false] => true,
            });
            decided += usize::from(proved != [false; 2]);
            all += 1;
        }
    }
    assert!(decided * 10 > all * 6, "only {decided} of {all} cells were decided");
}

pub fn check_tiles(run: impl Fn(&Tile) -> TileSigns) {
    check(cases().into_iter().map(|(f, level)| (f.to_sparse(), level)).collect(), run);
}

pub fn check_bricks(run: impl Fn(&Brick) -> TubeSigns) {
    let mut random = Random::new(28);
    let mut dense = |degree: usize| {
        Sparse::new(indices([degree + 1; 3]).map(|powers| (powers, random.integer(20))).collect())
    };
    let shapes = repeated([(1, [5, 2, 3]), (2, [2, 5, 3]), (3, [3, 3, 5]), (7, [2, 2, 2])]);
    let mut cases = Vec::from_iter(shapes.map(|(degree, level)| (dense(degree), level)));
    let tiny_ball = "(x - 1/8)^2 + (y - 3/8)^2 + (z + 5/8)^2 - 1e-5";
    cases.extend(
        [tiny_ball, "(x - y + z)(3 + x y z) + 1e-9"]
            .map(|text| (crate::input::expanded(text), [3; 3])),
    );
    check(cases, run);
}

#[test]
fn every_instruction_set_proves_only_what_is_true() {
    let mut architectures = vec![Arch::Scalar, Arch::new()];
    #[cfg(target_arch = "x86_64")]
    architectures.extend(pulp::x86::V3::try_new().map(Arch::V3));
    for arch in architectures {
        check_tiles(|tile| cpu::tile(arch, tile));
        check_bricks(|brick| cpu::brick(arch, brick));
    }
}

#[test]
fn the_models_radius_is_part_of_the_bound() {
    // Truncating moves the curve by several cells, and only the radius says so.
    let cases = vec![(polynomial("x - y + x^4/4").to_sparse(), [5, 5])];
    check_altered(cases, |model| model.truncate([2, 2]), Tile::on_cpu);
}
