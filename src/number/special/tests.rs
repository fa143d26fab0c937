//! Each bound on a tail, with so few terms that the tail is most of the error. The values themselves are tested
//! against mpmath in `expression/functions/tests/special.rs`.

use rug::Float;

use super::Family::*;
use super::real::{Big, Real};
use super::series::{Disc, horner};
use super::sums::{Asymptotic, Series};
use super::{Family, Parameter, Special, bernoulli_over_factorial};
use crate::testing::{Random, multiplied, repeated};

fn big(value: f64, precision: u32) -> Big {
    Real::point(Float::with_val(precision, value))
}

fn meet(a: &Big, b: &Big) -> bool {
    a.0.is_finite() && b.0.is_finite() && a.0.intersection(&b.0).is_some()
}

fn of(family: Family, numerator: i32, denominator: i32) -> Special {
    Special { parameter: Parameter::new(numerator, denominator), ..Special::new(family) }
}

#[test]
fn a_short_series_and_its_tail_hold_the_value_and_the_slope() {
    let mut random = Random::new(1);
    let discs = [
        (Special::new(ReciprocalGamma), [-2.25, 0.0, 3.0], 1.0),
        (Special::new(LogGamma).differentiated(1).unwrap(), [-2.5, 0.5, 9.0], 0.25),
        (Special::new(Zeta), [-7.0, 0.0, 2.0], 0.5),
        (Special::new(Erf), [-1.0, 0.0, 2.0], 0.5),
        (Special::new(InverseErf), [-0.5, 0.0, 0.25], 0.125),
        (Special::new(UpperW), [0.0, 1.0, 3.0], 0.25),
        (Special::new(LowerW), [-0.5, -0.375, -0.625], 0.0625),
        (of(BesselJ, 2, 1), [-3.0, 0.0, 7.0], 1.0),
        (of(BesselK, 1, 3), [1.0, 2.0, 5.0], 0.25),
        (of(UpperGamma, -1, 2), [1.0, 2.0, 5.0], 0.5),
        (Special::new(AiryBi), [-4.0, 0.0, 1.0], 1.0),
        (Special::new(FresnelC), [-2.0, 0.0, 2.0], 0.5),
        (Special::new(EllipticK), [-2.0, 0.0, 0.5], 0.125),
    ];
    for (function, centres, radius) in repeated(discs) {
        for (centre, terms) in centres.into_iter().flat_map(|c| [3, 4, 7].map(|terms| (c, terms))) {
            let disc = Disc { centre: big(centre, 80), radius: big(radius, 80), terms };
            let series =
                function.expansion(&disc).unwrap_or_else(|| panic!("{function:?} at {centre}"));
            for u in [-0.875, 0.875, 0.875 * random.unit()] {
                let x = big(u, 80) * radius + centre;
                let truths = function.first_terms(&x, 80).unwrap();
                for (order, truth) in truths.iter().enumerate().take(2) {
                    let value = horner(&series.derivative(order, 0.875), &big(u, 80));
                    let truth = truth * disc.radius.to_the(order);
                    assert!(meet(&value, &truth), "{function:?} at {centre} + {u}, {terms} terms");
                }
            }
        }
    }
}

/// Beyond 1500 bits Euler and Maclaurin's sums stop growing, so their remainders are all of the error.
#[test]
fn euler_maclaurin_sums_count_their_remainders() {
    let three = big(3.0, 2400);
    let disc = Disc { centre: big(1.0, 2400), radius: big(0.5, 2400), terms: 4 };
    let log_gamma = Special::new(LogGamma).expansion(&disc).unwrap();
    assert!(meet(&log_gamma.coefficients[2], &(three.pi().square() / 48.0)));
    let disc = Disc { centre: big(2.0, 2400), terms: 3, ..disc };
    let zeta = Special::new(Zeta).expansion(&disc).unwrap();
    assert!(meet(&zeta.coefficients[0], &(three.pi().square() / 6.0)));
    assert_eq!(*bernoulli_over_factorial(3).unwrap().exact(), rug::Rational::from((1, 30240)));
}

#[test]
fn convergent_sums_count_their_tails() {
    let mut random = Random::new(2);
    for _ in 0..multiplied(200) {
        let z = 9.0 * random.unit();
        let sum = Series::new(big(z, 64), None, &[big(1.0, 64)]).sum().unwrap();
        assert!(meet(&sum, &big(z, 200).exp()), "{z}");
    }
}

#[test]
fn asymptotic_sums_count_their_first_omitted_term() {
    for (x, bits) in [(5.0, 3), (9.0, 8), (30.0, 20)] {
        let (x, half, one) = (big(x, 100), big(0.5, 100), big(1.0, 100));
        let sum = Asymptotic::new(&one, &one, &x, bits).unwrap();
        assert!(meet(&sum.on_axis(), &(-(-&x).through(Float::eint_round) * x.exp() * &x)));
        let sum = Asymptotic::new(&half, &half, &(&x * 2.0), bits).unwrap();
        let scale = (x.pi() * &x * 0.5).sqrt();
        let [j, y] = sum.turned(&(&x - x.pi() * 0.25));
        assert!(meet(&j, &(x.through(Float::j0_round) * &scale)));
        assert!(meet(&y, &(x.through(Float::y0_round) * scale)));
    }
}

/// A piece's rounding errors are far larger than those of bigfloats.
#[test]
fn pieces_agree_with_bigfloats_to_the_last_bit() {
    let mut random = Random::new(3);
    for function in
        repeated([of(BesselJ, 1, 1), Special::new(Si), Special::new(ReciprocalGamma)].repeat(100))
    {
        let (x, width) = (8.0 * random.unit(), random.unit().abs().powi(8));
        let values = Real(function.on(&crate::number::Interval { low: x, high: x + width }));
        for inner in [x, x + width, x + 0.5 * width] {
            let truth = &function.first_terms(&big(inner, 80), 80).unwrap()[0];
            assert!(meet(&values.converted(80), truth), "{function:?} at {inner}");
        }
    }
}
