//! A value's sign from the signs of its operands: |g| and g·h vanish without a sign change of their own.

use std::cmp::Ordering;
use std::ops::Bound::{Excluded, Included};

use super::Question;
use crate::expression::{Binary, Graph, Id, Step, Test, Unary};
use crate::number::{Family, Poles, Special};

const RECIPROCAL_GAMMA: Unary = Unary::Special(Special::new(Family::ReciprocalGamma));

pub(super) fn outer_function(graph: &mut Graph, question: &Question) -> Option<Id> {
    let test = question.test;
    let [_, on_zero, on_positive] = test.passes();
    match graph[question.value] {
        Step::Unary(Unary::Negate, a) => Some(graph.test(test.mirrored(), a)),
        Step::Unary(function, a) if function.facts().keeps_sign => Some(graph.test(test, a)),
        Step::Unary(Unary::Abs | Unary::Power(_), a) => {
            Some(graph.sign_among([on_positive, on_zero, on_positive], a))
        }
        Step::Unary(Unary::Ln | Unary::Log2 | Unary::Log10, a) => {
            let excess = graph.minus_number(a, 1);
            Some(graph.test(test, excess))
        }
        Step::Unary(function, _)
            if matches!(function.facts().image[0], Excluded(0) | Included(1)) =>
        {
            Some(graph.truth(on_positive))
        }
        Step::Binary(Binary::PositivePower, ..) => Some(graph.truth(on_positive)),
        Step::Unary(RECIPROCAL_GAMMA, a) if question.is_about_zero() => {
            Some(graph.is_among(Poles::WholeUpToZero, a, on_zero))
        }
        Step::Binary(Binary::Multiply, a, b) => {
            product(graph, question, a, b).or_else(|| product(graph, question, b, a))
        }
        Step::Binary(Binary::Divide, a, _) if question.is_about_zero() => Some(graph.test(test, a)),
        Step::Binary(Binary::Divide, a, b) => {
            product(graph, question, a, b).or_else(|| product(graph, question, b, a))
        }
        Step::Binary(Binary::Min, a, b) => Some(extreme(graph, test, [a, b], Ordering::Greater)),
        Step::Binary(Binary::Max, a, b) => Some(extreme(graph, test, [a, b], Ordering::Less)),
        _ => None,
    }
}

/// The one sign, apart from zero, that `value` plainly can have.
fn known_sign(graph: &Graph, value: Id) -> Option<Ordering> {
    match graph[value] {
        Step::Number(ref number) => Some(number.exact().cmp0()).filter(|sign| sign.is_ne()),
        Step::Unary(function, _) => function.is_never_negative().then_some(Ordering::Greater),
        Step::Pi | Step::Binary(Binary::PositivePower, ..) => Some(Ordering::Greater),
        _ => None,
    }
}

/// A product has the sign of `other` times that of `factor`, where `factor` is not zero.
fn product(graph: &mut Graph, question: &Question, factor: Id, other: Id) -> Option<Id> {
    let sign =
        known_sign(graph, factor).or(question.is_about_zero().then_some(Ordering::Greater))?;
    let of_other = graph.test(question.test.scaled(sign), other);
    let accepts_zero = question.test.accepts(Ordering::Equal);
    let of_factor = graph.test(if accepts_zero { Test::Zero } else { Test::NonZero }, factor);
    Some(graph.joined(!accepts_zero, [of_factor, of_other]))
}

/// For the least of two values, or with `side` less, for the greatest.
fn extreme(graph: &mut Graph, test: Test, values: [Id; 2], side: Ordering) -> Id {
    let each =
        |graph: &mut Graph, test: Test| values.map(|value| graph.test(test.scaled(side), value));
    match test.scaled(side) {
        Test::Zero => {
            let (zeros, beyond) = (each(graph, Test::Zero), each(graph, Test::NonNegative));
            let cases = [graph.all([zeros[0], beyond[1]]), graph.all([zeros[1], beyond[0]])];
            graph.any(cases)
        }
        Test::NonZero | Test::Defined => {
            let cases =
                [Test::Negative, Test::Positive].map(|test| extreme(graph, test, values, side));
            if test == Test::Defined { graph.truth(true) } else { graph.any(cases) }
        }
        of_least => {
            let parts = each(graph, of_least);
            graph.joined(of_least.accepts(Ordering::Greater), parts)
        }
    }
}
