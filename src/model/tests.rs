//! Each rung of the ladder against exact rational evaluation.

use rug::{Integer, Rational};

use super::{Function, Model, bigfloat};
use crate::algebra::Bivariate;
use crate::control::Control;
use crate::grid::Span;
use crate::input::{Form, Relation};
use crate::number::exp2;
use crate::testing::{Random, exact, multiplied, polynomial, repeated};

pub fn chebyshev(degree: usize, u: &Rational) -> Rational {
    let step = |(a, b): (Rational, Rational), _| (b.clone(), b * u * 2 - a);
    (0..degree).fold((Rational::from(1), u.clone()), step).0
}

pub fn value(model: &Model<2>, point: &[Rational; 2]) -> Rational {
    let [along_u, along_v]: [Vec<Rational>; 2] =
        [0, 1].map(|axis| (0..model.shape()[axis]).map(|k| chebyshev(k, &point[axis])).collect());
    model.terms().map(|([i, j], c)| exact(c) * &along_u[i] * &along_v[j]).sum()
}

/// A series in the first variable alone.
pub fn series<const N: usize>(coefficients: &[f64], radius: f64) -> Model<N> {
    let shape = std::array::from_fn(|axis| if axis == 0 { coefficients.len() } else { 1 });
    Model::new(coefficients.to_vec(), shape, radius)
}

/// The range of factors s with |s·f − p| ≤ radius at every point seen so far.
struct Scale(Rational, Rational);

impl Scale {
    fn new() -> Self {
        Self(Rational::new(), Rational::from(1) << 100_000u32)
    }

    fn check(&mut self, f: &Bivariate, spans: &[Span; 2], model: &Model<2>) {
        for (u, v) in [(-8, -8), (8, 8), (-8, 8), (8, -8), (0, 0), (3, -5), (-7, 1)] {
            let point = [u, v].map(|eighths| Rational::from((eighths, 8)));
            let [x, y] = [0, 1].map(|k| point[k].clone() * &spans[k].half_width + &spans[k].centre);
            let (truth, modelled) = (f.value(&x, &y), value(model, &point));
            if truth == 0 {
                assert!(modelled.abs() <= model.radius());
                continue;
            }
            let mut ends =
                [-1.0, 1.0].map(|side| (exact(side * model.radius()) + &modelled) / &truth);
            ends.sort();
            let [below, above] = ends;
            (self.0, self.1) = (self.0.clone().max(below), self.1.clone().min(above));
            assert!(self.1 > 0 && self.0 <= self.1, "the radius is too small");
        }
    }
}

fn random_spans(random: &mut Random, zoom: u32) -> [Span; 2] {
    [(); 2].map(|()| Span {
        centre: random.rational(10),
        half_width: Rational::from((random.integer(10) | 1, 999)) >> zoom,
    })
}

#[test]
fn rebuilt_and_halved_models_contain_the_function() {
    let mut random = Random::new(12);
    for round in repeated(0..36) {
        let sparse = format!("x^{round} y^19 - 7x^40 + y^{} - 3", 2 * round);
        let f = if round % 3 == 0 { polynomial(&sparse) } else { random.bivariate(1 + round, 70) };
        let mut spans = random_spans(&mut random, round as u32 % 4 * 3);
        let mut model = Function::new(f.to_sparse()).on(&spans).model;
        let mut scale = Scale::new();
        for _ in 0..5 {
            scale.check(&f, &spans, &model);
            let (cut, sides) =
                [([true, true], [random.below(2), random.below(2)]), ([false, true], [0, 1])]
                    [random.below(4) / 3];
            model
                .clone()
                .split(cut, &|first| sides.starts_with(first), &mut |_, half| model = half);
            for axis in (0..2).filter(|&axis| cut[axis]) {
                spans[axis].half_width >>= 1u32;
                spans[axis].centre += spans[axis].half_width.clone() * [-1, 1][sides[axis]];
            }
        }
    }
}

/// With no radius to start from, none can hide the rounding of the halving.
#[test]
fn halves_of_an_exact_model_contain_it() {
    let mut random = Random::new(40);
    for count in repeated(1..12) {
        let coefficients = (0..3 * count).map(|_| random.unit() / 3.0).collect();
        let whole = Model::new(coefficients, [count, 3], 0.0);
        whole.split([true; 2], &|_| true, &mut |sides, part| {
            let outer_corner = sides.map(|side| Rational::from([-1, 1][side]));
            let error = value(&part, &outer_corner) - value(&whole, &outer_corner);
            assert!(error.abs() <= part.radius());
        });
    }
}

/// The rounding of the centre is raised to the power too, so the error grows with the degree.
#[test]
fn models_of_a_high_power_keep_its_zero() {
    let mut random = Random::new(41);
    for _ in 0..multiplied(20) {
        let root = Rational::from((random.between(1, 999), 1009));
        let f = polynomial(&format!("x^200 - ({root})^200"));
        let function = Function::new(f.to_sparse());
        let around = |zoom: u32| {
            [(); 2].map(|()| Span { centre: root.clone(), half_width: root.clone() >> zoom })
        };
        assert!(!function.on(&around(200)).model.excludes_zero());
        let (source, _) = bigfloat::expand(&function, &around(30), 0, &Control::new()).unwrap();
        assert!(!source.model(&around(200)).excludes_zero());
    }
}

/// Each power of y is below half a unit of the constant, so a sum term by term loses them all.
#[test]
fn a_sparse_model_allows_for_a_rounding_in_each_term() {
    let small = Vec::from_iter((1..=99).map(|power| format!("3y^{power}"))).join(" + ");
    let f = polynomial(&format!("2^55 (1 - x) + {small} + x^420 + y^420"));
    let spans = [(); 2].map(|()| Span { centre: 1.into(), half_width: Rational::from(1) >> 40u32 });
    Scale::new().check(&f, &spans, &Function::new(f.to_sparse()).on(&spans).model);
}

#[test]
fn every_rung_allows_for_the_error_of_irrational_coefficients() {
    // This is y, but its rational approximation has a term in x, which outweighs y on the box.
    let relation = Relation::parse("sqrt(2)*x*sqrt(3) - sqrt(6)*x + y").unwrap();
    let Form::Real(real) = relation.form(0) else { panic!("not a real polynomial") };
    let (function, f) = (Function::<2>::real(real.clone(), false), polynomial("y"));
    assert_eq!(function.polynomial().degrees(), [1, 1]);
    let spans = [
        Span { centre: 2.into(), half_width: 1.into() },
        Span { centre: 0.into(), half_width: Rational::from(1) >> 200u32 },
    ];
    let model = function.on(&spans).model;
    Scale::new().check(&f, &spans, &model);
    assert_eq!(function.dominant_sign(&spans), None);
    assert!(!function.monotone_axes(&model, &spans)[0]);
    // Past the limit on numbers, the first approximation has to serve.
    let past_the_limit = 1 << 18;
    assert!(function.at_precision(past_the_limit).is_none());
    for precision in [0, past_the_limit] {
        let (source, model) =
            bigfloat::expand(&function, &spans, precision, &Control::new()).unwrap();
        Scale::new().check(&f, &spans, &model);
        Scale::new().check(&f, &spans, &source.model(&spans));
    }
}

#[test]
fn bigfloat_models_and_their_sources_are_sound_and_tight() {
    let mut random = Random::new(13);
    for round in repeated(0..24) {
        let mut spans = random_spans(&mut random, [0, 5, 40, 300][round % 4]);
        // A zero of order 6 at the centre: nearly everything cancels there.
        let (x, y) = (&spans[0].centre, &spans[1].centre);
        let flat = polynomial(&format!("(x - ({x}))^6 - 3*(y - ({y}))^6")).to_sparse();
        let f = Bivariate::from(&flat.times(&random.sparse(round, 30)));
        let function = Function::new(f.to_sparse());
        let (source, model) = bigfloat::expand(&function, &spans, 0, &Control::new()).unwrap();
        assert!(model.relative_radius() < exp2(-44));
        Scale::new().check(&f, &spans, &model);
        for span in &mut spans {
            span.half_width /= 4;
            span.centre += &span.half_width;
        }
        Scale::new().check(&f, &spans, &source.model(&spans));
    }
}

#[test]
fn patches_contain_the_model() {
    let mut random = Random::new(14);
    for degree in repeated(1..30) {
        let model =
            Function::new(random.sparse(degree, 20)).on(&random_spans(&mut random, 0)).model;
        let [quarter, _] = model.to_patch().halves(0)[1].halves(1);
        for (corner, (u, v)) in
            quarter.corners().into_iter().zip([(0, -1), (0, 0), (1, -1), (1, 0)])
        {
            let modelled = value(&model, &[u.into(), v.into()]);
            assert!(exact(corner.lower) + exact(model.radius()) <= modelled);
            assert!(exact(corner.upper) - exact(model.radius()) >= modelled);
        }
    }
}

/// The Bernstein coefficients of Tₙ are ±C(2n, 2k)/C(n, k), far above its values.
#[test]
fn a_patch_encloses_its_large_inner_coefficients() {
    let (degree, factor) = (23, 1.0 / 3.0);
    let count = degree as usize + 1;
    let mut coefficients = vec![0.0; count * count];
    coefficients[count * count - 1] = factor;
    let patch = Model::new(coefficients, [count; 2], 0.0).to_patch();
    let choose = |n: u32, k: u32| Integer::from(n).binomial(k);
    let entry = |k: u32| {
        Rational::from((choose(2 * degree, 2 * k), choose(degree, k))) * (-1i32).pow(degree - k)
    };
    for ([i, j], found) in super::indices([count; 2]).zip(patch.coefficients()) {
        let truth = exact(factor) * entry(i as u32) * entry(j as u32);
        assert!(found.lower <= truth && truth <= found.upper);
    }
}

#[test]
fn a_sign_needs_the_constant_to_outweigh_the_rest_and_the_radius() {
    assert!(series::<1>(&[-1.0, 0.5, -0.25], 0.24).sign().is_some_and(|sign| sign.is_lt()));
    let touching = series::<1>(&[-1.0, 0.5, 0.25], 0.25);
    assert_eq!(touching.sign(), None);
    assert!(touching.norm_upper() >= 1.75);
}

#[test]
fn monotonicity_allows_for_the_steep_ends_of_higher_terms() {
    // The slope of u − c·T₃(u) at 1 is 1 − 9c.
    assert!(!series::<1>(&[0.0, 1.0, 0.0, -0.112], 0.0).is_monotone(0, 3));
    assert!(series::<1>(&[0.0, 1.0, 0.0, -0.111], 0.0).is_monotone(0, 3));
}

#[test]
fn monotonicity_allows_for_what_the_radius_can_hide() {
    // u + T₂₀(u)/100 has turning points, yet is within 1/100 of u.
    let model = Model::new(vec![0.0, 1.0], [2, 1], 0.01);
    assert!(!model.is_monotone(0, 20));
    assert!(model.is_monotone(0, 9));
    assert!(!model.is_monotone(1, 1));
}

#[test]
fn a_dominated_box_has_one_sign() {
    let mut random = Random::new(20);
    let mut culled = 0;
    for _ in 0..multiplied(600) {
        let term = |_| {
            format!("({}) x^{} y^{}", random.integer(4) | 1, random.below(30), random.below(30))
        };
        let f = polynomial(&Vec::from_iter((0..3).map(term)).join(" + "));
        let spans = random_spans(&mut random, 1);
        if let Some(proved) = Function::new(f.to_sparse()).dominant_sign(&spans) {
            let at = |axis: usize, k: i32| {
                spans[axis].half_width.clone() * (k - 3) / 3 + &spans[axis].centre
            };
            let signs: Vec<_> =
                (0..49).map(|k| f.at_x(&at(0, k / 7)).sign_at(&at(1, k % 7))).collect();
            assert!(signs.iter().all(|&sign| sign == proved));
            culled += 1;
        }
    }
    assert!(culled > multiplied(100));
}
