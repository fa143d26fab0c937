//! Models against MPFR, and each part of their radius by itself.
//!
//! The parts have slack, so one that was too small would seldom show in a whole model.

use rug::float::Constant;
use rug::{Float, Rational};

use super::remainder::Ellipses;
use super::samples::{Sample, Samples};
use super::{Interpolated, Interpolator, MOST_NODES, Place, interpolant};
use crate::control::Control;
use crate::expression::testing::{BINARY, UNARY, add_value, value_by_mpfr, value_tape};
use crate::expression::{Binary, Graph, Step, Tape, Unary};
use crate::grid::{Cell, Coordinates, Lattice};
use crate::model::{Model, indices};
use crate::number::{Wide, exp2};
use crate::testing::{Random, multiplied, repeated};

/// Far more than the deepest zoom here needs.
const EXACT: u32 = 600;

fn float(value: f64) -> Float {
    Float::with_val(EXACT, value)
}

/// The `index`th zero of T_`count`, from the greatest.
fn node(index: usize, count: usize) -> Float {
    (Float::with_val(EXACT, Constant::Pi) * (2 * index + 1) / (2 * count)).cos()
}

/// T₀(u), T₁(u) and so on.
fn chebyshev(count: usize, u: &Float) -> Vec<Float> {
    let mut all = vec![float(1.0), u.clone()];
    (2..count).for_each(|k| all.push(all[k - 1].clone() * u * 2u32 - &all[k - 2]));
    all
}

fn modelled<const N: usize>(model: &Model<N>, u: &[Float; N]) -> Float {
    let along: [_; N] = std::array::from_fn(|axis| chebyshev(model.shape()[axis], &u[axis]));
    let term =
        |(k, c): ([usize; N], f64)| (0..N).fold(float(c), |c, axis| c * &along[axis][k[axis]]);
    model.terms().map(term).fold(float(0.0), |sum, term| sum + term)
}

/// One box of 32 cells a side.
struct Block<const N: usize>(Lattice<N>);

impl<const N: usize> Block<N> {
    const CELL: Cell<N> = Cell { corner: [0; N], level: [5; N] };

    /// Its side is about 2^`log_side`. The second axis runs backwards, as in a drawing.
    fn new(corner: [Rational; N], log_side: i32) -> Self {
        let step = |axis: usize| Rational::from(([1, -1, 1][axis], 31)) << log_side;
        Self(Lattice::new(corner, std::array::from_fn(step)))
    }

    fn at_thirds(log_side: i32) -> Self {
        Self::new(std::array::from_fn(|axis| (axis + 1, 3).into()), log_side)
    }

    fn truth(&self, value: &Tape, u: &[Float; N]) -> Float {
        let spans = self.0.spans(Self::CELL);
        let at = |axis: usize| u[axis].clone() * &spans[axis].half_width + &spans[axis].centre;
        value_by_mpfr(value, &std::array::from_fn::<_, N, _>(at))
    }

    fn model(&self, value: &Tape, tolerance: f64) -> Interpolated<N> {
        let control = Control::new();
        let interpolator = Interpolator::new(&self.0, Self::CELL.region(), &control);
        interpolator.model(value, Self::CELL, tolerance).unwrap()
    }

    fn place<B: Sample>(&self, precision: u32) -> Place<B, N> {
        Place::new(&Coordinates::new(&self.0, precision), Self::CELL)
    }

    /// One factor s > 0 has |s·f − p| ≤ radius at the corners and at some other points.
    fn assert_contains(&self, value: &Tape, model: &Model<N>, random: &mut Random) {
        let corners = indices([2; N]).map(|sides| sides.map(|side| 2.0 * side as f64 - 1.0));
        let (mut least, mut greatest) = (float(0.0), float(f64::INFINITY));
        for u in corners.chain((0..4).map(|_| [(); N].map(|()| random.unit()))) {
            let (truth, modelled) =
                (self.truth(value, &u.map(float)), modelled(model, &u.map(float)));
            if truth.is_zero() {
                assert!(modelled.abs() <= model.radius(), "the radius is too small for {value:?}");
                continue;
            }
            assert!(truth.is_normal(), "{value:?} is {truth} at {u:?}");
            let [a, b] =
                [-1.0, 1.0].map(|side| (modelled.clone() + side * model.radius()) / &truth);
            (least, greatest) = (least.max(&a.clone().min(&b)), greatest.min(&a.max(&b)));
        }
        assert!(greatest > 0 && least <= greatest, "the radius is too small for {value:?}");
    }
}

/// Each function of the table, of arguments that use N axes, with whether it is analytic anywhere.
fn every_function<const N: usize>() -> Vec<(Tape, bool)> {
    let mut graph = Graph::default();
    let [a, b] = [["x + x y/4", "y - x/3"], ["x + z y/4", "y - z/3"]][N - 2]
        .map(|text| add_value(&mut graph, text));
    let of_one = UNARY.map(|function| {
        let is_rough = matches!(function, Unary::Abs | Unary::Sign | Unary::Floor | Unary::Ceil);
        (Step::Unary(function, a), !is_rough)
    });
    let of_two = BINARY.map(|f| (Step::Binary(f, a, b), !matches!(f, Binary::Min | Binary::Max)));
    let tape = |(step, is_analytic)| {
        let root = graph.make(step);
        (graph.tape(root), is_analytic)
    };
    of_one.into_iter().chain(of_two).map(tape).collect()
}

fn check_every_function<const N: usize>(rounds: usize) {
    let mut random = Random::new(60);
    for (value, is_analytic) in every_function::<N>() {
        let mut models = 0;
        for round in repeated(0..rounds) {
            // Every domain has one of these.
            let x = [(3, 10), (17, 10), (-7, 10), (-23, 10)][round % 4].into();
            let mut corner = [(); N].map(|()| Rational::from((2 * random.between(-9, 9) + 1, 23)));
            corner[0] = x;
            let log_side = if round < 4 { -5 } else { random.between(-8, 1) as i32 };
            let (block, tolerance) = (Block::new(corner, log_side), exp2(random.between(-42, -4)));
            if let Interpolated::Model(model) = block.model(&value, tolerance) {
                block.assert_contains(&value, &model, &mut random);
                models += 1;
            }
        }
        assert_eq!(models > 0, is_analytic, "{value:?}");
    }
}

#[test]
fn models_contain_every_function_in_the_plane() {
    check_every_function::<2>(16);
}

#[test]
fn models_contain_every_function_in_space() {
    check_every_function::<3>(4);
}

/// The function's value nearby is subtracted, or the model would be of a constant.
#[test]
fn models_contain_every_function_in_a_deep_zoom() {
    let mut random = Random::new(61);
    for (value, _) in every_function::<2>().into_iter().filter(|f| f.1 && f.0.uses(0)) {
        let blocks = [(3, 10), (17, 10)].map(|x| Block::new([x.into(), (2, 7).into()], -200));
        let level = |block: &Block<2>| block.truth(&value, &[0.3, 0.1].map(float)).to_rational();
        let (block, level) = blocks.iter().find_map(|block| Some((block, level(block)?))).unwrap();
        let (mut graph, root) = Graph::of_tape(&value);
        let root = graph.minus_number(root, level);
        let value = graph.tape(root);
        let Interpolated::Model(model) = block.model(&value, exp2(-30)) else {
            panic!("no model of {value:?}")
        };
        assert!(model.relative_radius() < exp2(-20) && !model.excludes_zero(), "{value:?}");
        for _ in 0..multiplied(1) {
            block.assert_contains(&value, &model, &mut random);
        }
    }
}

#[test]
fn what_doubles_cannot_hold_is_modelled_in_bigfloats() {
    let (block, mut random) = (Block::<2>::at_thirds(-4), Random::new(62));
    for text in
        repeated(["(sin(x) + 1e15) - (y + 1e15)", "(exp(x/1e30) - 1) y", "1e-400 sin(x + y)"])
    {
        let value = value_tape(text);
        let Interpolated::Model(model) = block.model(&value, exp2(-30)) else { panic!("{text}") };
        assert!(model.relative_radius() < exp2(-16), "{text}");
        block.assert_contains(&value, &model, &mut random);
    }
}

#[test]
fn a_singularity_between_the_nodes_gives_no_model_and_an_identity_is_noise() {
    let outcome = |text: &str| Block::<2>::at_thirds(0).model(&value_tape(text), exp2(-10));
    for text in ["y + 1e-9/(x - 0.51)", "x + 1e-9 cbrt(y)", "y + exp(-1e9 (x - 0.51)^2)"] {
        assert!(matches!(outcome(text), Interpolated::Rough), "{text}");
    }
    assert!(matches!(outcome("sin(2x) - 2 sin(x) cos(x)"), Interpolated::Noise));
}

#[test]
fn the_rectangle_holds_the_ends_of_both_axes_of_the_ellipse() {
    // The box is [−1, 1], and the ellipse has half axes (ρ ± 1/ρ)/2.
    let (block, control) = (Block(Lattice::new([(-1).into()], [(1, 16).into()])), Control::new());
    let place = block.place::<f64>(53);
    for text in ["1/(x - 1.24)", "1/(x + 1.24)", "1/(x^2 + 0.74^2)"] {
        assert!(Ellipses::new(&value_tape(text), &place, &control).unwrap().is_none(), "{text}");
    }
    for log_rho in 1..6 {
        let rho = exp2(log_rho.into());
        let bound = |text: &str| {
            let value = value_tape(text);
            let ellipses = Ellipses::new(&value, &place, &control).unwrap().unwrap();
            ellipses.bound(0, log_rho).unwrap().unwrap().scaled(0)
        };
        // The distance from the centre to a corner of the rectangle.
        assert!(bound("x") >= (rho + 1.0 / rho).hypot(rho - 1.0 / rho) / 2.0);
        assert!(bound("sinh(x)") >= ((rho + 1.0 / rho) / 2.0).sinh());
        assert!(bound("sin(x)") >= ((rho - 1.0 / rho) / 2.0).sinh());
    }
}

/// The weight of each node's value in the interpolant at u = 1, where the errors of samples add up most.
fn weights_at_the_end(count: usize) -> Vec<f64> {
    let weight = |j: usize| {
        let sum: f64 = chebyshev(count, &node(j, count))[..count].iter().map(Float::to_f64).sum();
        (2.0 * sum - 1.0) / count as f64
    };
    (0..count).map(weight).collect()
}

/// The theorem gives 4M/(ρⁿ·(1 − 1/ρ)) along an axis, for any ρ, and the axes before it magnify that.
#[test]
fn the_remainder_is_at_least_what_the_theorem_gives() {
    let (block, control) = (Block::<3>::at_thirds(-2), Control::new());
    let place = block.place::<f64>(53);
    for text in
        ["1/x", "sin(9x)", "1e-9 sin(x) + ln(y)", "1e-9 sin(x + y) + exp(z)", "1/(x + y + z)"]
    {
        let value = value_tape(text);
        let ellipses = Ellipses::new(&value, &place, &control).unwrap().unwrap();
        for bits in 4..32 {
            let (shape, remainder) =
                ellipses.nodes_for(Wide::exp2(-bits), MOST_NODES).unwrap().unwrap();
            let (mut needed, mut magnification) = (0.0, 1.0);
            for axis in (0..3).filter(|&axis| value.uses(axis)) {
                let by_theorem = |log_rho: u32| {
                    let (bound, rho) =
                        (ellipses.bound(axis, log_rho).unwrap()?, exp2(log_rho.into()));
                    Some(4.0 * bound.scaled(0) / rho.powi(shape[axis] as i32) / (1.0 - 1.0 / rho))
                };
                needed += magnification * (1..24).filter_map(by_theorem).fold(f64::MAX, f64::min);
                magnification *=
                    weights_at_the_end(shape[axis]).iter().map(|w| w.abs()).sum::<f64>();
            }
            assert!(remainder.scaled(0) >= needed, "{text} to {bits} bits");
        }
    }
}

fn check_samples<B: Sample>(precision: u32) {
    let (block, shape) = (Block::<2>::at_thirds(-1), [5, 4]);
    for text in ["sin(x) - y", "(sin(x) + 1e25) - (y + 1e25)", "(x + 1e9) - 1e9", "1e-290 x/y"] {
        let value = value_tape(text);
        let samples = B::sample(&value, &block.place(precision), shape, &Control::new());
        let Samples { values, error, exponent } = samples.unwrap().unwrap();
        assert_eq!(values.len(), 20);
        for ([i, j], sample) in indices(shape).zip(values) {
            let truth = block.truth(&value, &[node(i, shape[0]), node(j, shape[1])]);
            assert!(((truth >> exponent as i32) - sample).abs() <= error, "{text}");
        }
    }
}

#[test]
fn samples_are_within_their_error() {
    check_samples::<f64>(53);
    check_samples::<Float>(112);
}

#[test]
fn a_value_that_is_undefined_or_overflows_has_no_samples() {
    let (block, control) = (Block::<2>::at_thirds(-1), Control::new());
    for value in ["ln(x - 0.6)", "exp(1e30 x)"].map(value_tape) {
        assert!(f64::sample(&value, &block.place(53), [5, 1], &control).unwrap().is_none());
        assert!(Float::sample(&value, &block.place(112), [5, 1], &control).unwrap().is_none());
    }
}

/// The function is zero, and each sample errs as far as it may in the way that adds up at a corner.
#[test]
fn the_radius_covers_the_worst_errors_of_the_samples() {
    for shape in [[1, 1], [2, 1], [5, 9], [MOST_NODES; 2]] {
        let weights = shape.map(weights_at_the_end);
        let values =
            indices(shape).map(|[i, j]| (weights[0][i] * weights[1][j]).signum()).collect();
        let model = interpolant(Samples { values, error: 1.0, exponent: 0 }, shape, Wide::ZERO);
        let at_corner: f64 =
            weights.iter().map(|w| w.iter().map(|w| w.abs()).sum::<f64>()).product();
        assert!(modelled(&model, &[1.0; 2].map(float)).abs() <= model.radius(), "{shape:?}");
        assert!(at_corner <= model.radius(), "{shape:?}");
    }
}

/// With exact samples and no remainder, the model must pass through the samples.
#[test]
fn the_radius_covers_the_rounding_of_the_transform() {
    let mut random = Random::new(63);
    for shape in repeated([[3, 1, 1], [1, 7, 2], [5, 3, 4], [MOST_NODES, 1, 3]]) {
        let values = Vec::from_iter(indices(shape).map(|_| 2.0 * random.unit()));
        let samples = Samples { values: values.clone(), error: 0.0, exponent: 0 };
        let model = interpolant(samples, shape, Wide::ZERO);
        assert!(model.radius() < 1e-9);
        for (index, value) in indices(shape).zip(values) {
            let u = std::array::from_fn(|axis| node(index[axis], shape[axis]));
            assert!((modelled(&model, &u) - value).abs() <= model.radius(), "{shape:?}");
        }
    }
}
