//! Polynomials from arrays of coefficients.

use fastrand::Rng;
use rug::Rational;
use rug::ops::Pow;
use zeroset::{Basis, Control, Exact, Expr, Pixel, Reader, Relation};

use super::{assert_draws_as, ratio, refusal, relation};
use crate::multiplier::repeated;
use crate::support::{RENDERERS, fraction, view};

/// The function of the basis that has this index.
fn basis_at(basis: Basis, index: usize, x: &Rational) -> Rational {
    if basis == Basis::Monomial {
        return x.clone().pow(index as u32);
    }
    let first = (Rational::from(1), x.clone());
    (0..index).fold(first, |(a, b), _| (b.clone(), b * x * 2 - a)).0
}

/// Whether the text of a relation holds at a point, exactly.
fn holds(relation: &Relation, point: &[Rational; 3]) -> bool {
    let set = |reader: Reader, (name, value): (&str, &Rational)| {
        reader.parameter(name, &value.to_string()).unwrap()
    };
    let reader = ["x", "y", "z"].into_iter().zip(point).fold(Reader::new(), set);
    let constant = reader.parse(relation.text()).unwrap();
    RENDERERS[0].draw(&constant, &view("0,1,0,1", 1, 1)).unwrap().pixel(0, 0) == Some(Pixel::Black)
}

#[test]
fn random_arrays_have_exactly_the_right_values() {
    let mut random = Rng::with_seed(4);
    for round in repeated(0..60) {
        let basis = [Basis::Monomial, Basis::Chebyshev][round % 2];
        let axes = random.usize(2..=3);
        let sides = [0, 1, 2].map(|axis| if axis < axes { random.usize(1..8) } else { 1 });
        let point = [(); 3].map(|()| fraction(&mut random));
        let (mut coefficients, mut value) = (Vec::new(), Rational::new());
        for index in 0..sides.iter().product() {
            let coefficient = match random.u8(..3) {
                0 => Rational::new(),
                1 => fraction(&mut random),
                _ => Rational::from_f64(random.f64() - 0.5).unwrap(),
            };
            coefficients.push(coefficient.to_string().parse::<Exact>().unwrap());
            let at = [index / sides[2] / sides[1], index / sides[2] % sides[1], index % sides[2]];
            value += (0..3).fold(coefficient, |c, k| c * basis_at(basis, at[k], &point[k]));
        }
        let polynomial = Expr::polynomial(basis, &sides[..axes], coefficients).unwrap();
        let level = Expr::from(value.to_string().parse::<Exact>().unwrap());
        assert!(holds(&relation(polynomial.eq(&level)), &point));
        assert!(holds(&relation((-&polynomial * 3).eq(&level * -3)), &point));
        assert!(!holds(&relation(polynomial.eq(level + 1e-300)), &point));
    }
}

#[test]
fn an_array_draws_as_its_formula() {
    let monomial = |shape: &[usize], c: &[f64]| {
        Expr::polynomial(Basis::Monomial, shape, c.iter().copied()).unwrap()
    };
    let parabola = monomial(&[3, 2], &[-0.5, -1.0, 0.0, 0.0, 1.0, 0.0]);
    assert_draws_as(parabola.clone(), "y = x^2 - 1/2");
    assert_draws_as(parabola.eq(ratio(2, 3)), "y = x^2 - 7/6");
    assert_draws_as(parabola.lt(0), "y > x^2 - 1/2");
    assert_draws_as(monomial(&[2, 2], &[0.0, 0.0, 0.0, -2.0]), "x y");
    assert_draws_as(monomial(&[2, 1], &[0.0, -0.0]), "x = x");
    assert_draws_as(monomial(&[1, 1], &[5e-324]), "x = x + 1");
    assert_draws_as(monomial(&[2, 1], &[f64::MAX, f64::MAX]), "x = -1");
    let lissajous =
        Expr::polynomial(Basis::Chebyshev, &[4, 3], [0, 0, -1, 0, 0, 0, 0, 0, 0, 1, 0, 0]);
    assert_draws_as(lissajous.unwrap(), "4x^3 - 3x = 2y^2 - 1");

    let curves = [relation(parabola), relation(Expr::y() - Expr::x().cos())];
    let region = (&zeroset::Window::default()).into();
    assert_eq!(
        RENDERERS[0].intersect(&curves, &region, &Control::new()).unwrap().points().len(),
        2
    );
}

#[test]
fn a_large_array_of_doubles_is_its_own_text() {
    let mut random = Rng::with_seed(5);
    let doubles = (0..41 * 41).map(|_| random.f64() - 0.5);
    assert_draws_as_own_text(Expr::polynomial(Basis::Monomial, &[41, 41], doubles).unwrap());
    // These numbers are too long for the short cut.
    let long = ["1e1500", "-3e1500 - 1", "7e1500", "1"].map(|text| text.parse::<Exact>().unwrap());
    assert_draws_as_own_text(Expr::polynomial(Basis::Monomial, &[2, 2], long).unwrap());
}

fn assert_draws_as_own_text(polynomial: Expr) {
    assert_draws_as(polynomial.clone(), relation(polynomial).text());
}

#[test]
fn bad_arrays_are_refused() {
    let cause = |shape: &[usize], coefficients: &[f64]| {
        let error = Expr::polynomial(Basis::Chebyshev, shape, coefficients.iter().copied());
        error.unwrap_err().to_string()
    };
    assert!(cause(&[2, 2], &[1.0; 3]).ends_with("has 4 coefficients; got 3"));
    assert!(cause(&[2, 2], &[1.0; 9]).ends_with("has 4 coefficients; got more"));
    assert!(cause(&[0, 2], &[]).ends_with("has no coefficients"));
    assert!(cause(&[4], &[1.0; 4]).contains("two axes"));
    assert!(cause(&[1, 2], &[1.0, f64::NAN]).contains("must be finite"));
    assert!(cause(&[usize::MAX; 3], &[1.0]).contains("the limit"));
    assert_eq!(cause(&[1, 1026], &[1.0; 1026]), "the degree in y passes 1024, the limit");
    let padded = (0..2000).map(|k| i32::from(k < 2));
    assert_draws_as(Expr::polynomial(Basis::Chebyshev, &[2000, 1], padded).unwrap(), "x = -1");

    let coprime = ["1/3^80000", "1/5^50000"].map(|text| text.parse::<Exact>().unwrap());
    let error = Expr::polynomial(Basis::Monomial, &[2, 1], coprime.clone()).unwrap_err();
    assert!(error.to_string().contains("131072 bits"));
    let line = Expr::polynomial(Basis::Monomial, &[2, 1], [coprime[0].clone(), 1.into()]).unwrap();
    assert!(refusal(line.eq(coprime[1].clone())).contains("131072 bits"));
}
