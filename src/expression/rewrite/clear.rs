//! Removing quotients, roots and logarithms, and with them the poles and the edges of the domain.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::{MOST_SEARCHED, Question};
use crate::expression::graph::Sum;
use crate::expression::{Binary, Graph, Id, Step, Test, Unary};

/// Whether the step makes a fraction from fractions.
pub(super) fn is_rational(step: &Step) -> bool {
    matches!(
        step,
        Step::Unary(Unary::Negate | Unary::Power(_), _)
            | Step::Binary(Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Divide, ..)
    )
}

/// A numerator and a denominator, if `value` divides by more than numbers. Where `value` is defined, it is
/// their quotient.
pub(super) fn fraction(graph: &mut Graph, value: Id) -> Option<[Id; 2]> {
    let (one, mut fractions) = (graph.number(1), FxHashMap::<Id, [Id; 2]>::default());
    for id in graph.below_where(&[value], MOST_SEARCHED, is_rational)? {
        let step = graph[id].clone();
        let divides =
            matches!(step, Step::Binary(Binary::Divide, _, b) if graph.as_number(b).is_none());
        if !(divides || is_rational(&step) && step.operands().any(|a| fractions.contains_key(&a))) {
            continue;
        }
        let of = |operand: Id| *fractions.get(&operand).unwrap_or(&[operand, one]);
        let fraction = match step {
            Step::Unary(Unary::Negate, a) => [graph.negated(of(a)[0]), of(a)[1]],
            Step::Unary(power, a) => of(a).map(|part| graph.unary(power, part)),
            Step::Binary(function, a, b) => combined(graph, function, of(a), of(b)),
            _ => return None,
        };
        fractions.insert(id, fraction);
    }
    fractions.get(&value).copied()
}

fn combined(graph: &mut Graph, function: Binary, [a, b]: [Id; 2], [c, d]: [Id; 2]) -> [Id; 2] {
    match function {
        Binary::Multiply => [graph.times(a, c), graph.times(b, d)],
        Binary::Divide => [graph.times(a, d), graph.times(b, c)],
        _ if b == d => [graph.binary(function, a, c), b],
        _ => {
            let (left, right) = (graph.times(a, d), graph.times(c, b));
            [graph.binary(function, left, right), graph.times(b, d)]
        }
    }
}

pub(super) fn denominators(graph: &mut Graph, question: &Question) -> Option<Id> {
    let [above, below] = fraction(graph, question.value)?;
    Some(match question.is_about_zero() {
        true => graph.test(question.test, above),
        false => by_sign_of(graph, below, question.test, above),
    })
}

/// `test` of `other` times `factor`.
fn by_sign_of(graph: &mut Graph, factor: Id, test: Test, other: Id) -> Id {
    let on_zero = graph.sign_among([false, test.accepts(Ordering::Equal), false], factor);
    let cases = [(Test::Positive, test), (Test::Negative, test.mirrored())].map(|(sign, test)| {
        let parts = [graph.test(sign, factor), graph.test(test, other)];
        graph.all(parts)
    });
    graph.any([on_zero, cases[0], cases[1]])
}

/// A short product has the sign that its factors give it.
pub(super) fn signs_of_factors(graph: &mut Graph, question: &Question) -> Option<Id> {
    let Step::Binary(Binary::Multiply, a, b) = graph[question.value] else { return None };
    let is_product = |step: &Step| matches!(step, Step::Binary(Binary::Multiply, ..));
    graph.below_where(&[question.value], 15, is_product)?;
    Some(by_sign_of(graph, a, question.test, b))
}

/// The value is a + b·rᵖ, where r is the nth root of g. Let d = aⁿ − (−b)ⁿ·gᵖ. For an odd n, the value has
/// the sign of d. For an even n, r ≥ 0, and d says which of the two terms is the larger.
pub(super) fn outermost_root(graph: &mut Graph, question: &Question) -> Option<Id> {
    let (sum, _) = question.expanded(graph)?;
    let as_root = |root: Id| match graph[root] {
        Step::Unary(Unary::Root(index @ ..=8), radicand) => Some((root, index, radicand)),
        _ => None,
    };
    let (root, index, radicand) = sum.generators().into_iter().rev().find_map(as_root)?;
    let mut powers = sum.by_powers_of(root);
    let a = powers.remove(&0).unwrap_or_default();
    let (power, b) = powers.pop_first().filter(|_| powers.is_empty())?;
    let [a, b] = [a, b].map(|part| graph.add_sum(&part));
    let minus_b = graph.negated(b);
    let [left, factor] = [a, minus_b].map(|part| graph.unary(Unary::Power(index), part));
    let raised = graph.unary(Unary::Power(power as u32), radicand);
    let right = graph.times(factor, raised);
    let d = graph.minus(left, right);
    if index % 2 == 1 {
        return Some(graph.test(question.test, d));
    }
    let mut cases = Vec::new();
    let mut add_case = |tests: &[(Test, Id)]| {
        let parts = Vec::from_iter(tests.iter().map(|&(test, value)| graph.test(test, value)));
        cases.push(graph.all(parts));
    };
    for (side, sign) in [(Ordering::Greater, Test::Positive), (Ordering::Less, Test::Negative)] {
        if question.test.accepts(side) {
            add_case(&[(sign, a), (Test::Positive, d)]);
            add_case(&[(sign, b), (Test::Negative, d)]);
            add_case(&[(sign, a), (sign, b)]);
        }
        if question.test.accepts(Ordering::Equal) {
            add_case(&[(Test::Zero, d), (sign.negated(), a), (sign.mirrored().negated(), b)]);
        }
    }
    Some(graph.any(cases))
}

/// a·ln(g) + h, with a number a, compares g with exp(−h/a). That is smooth where the logarithm is not.
pub(super) fn logarithm(graph: &mut Graph, question: &Question) -> Option<Id> {
    let terms = question.linear_terms(graph)?;
    let as_logarithm = |term: Id| match graph[term] {
        Step::Unary(
            function @ (Unary::Ln | Unary::Log2 | Unary::Log10 | Unary::Atanh),
            argument,
        ) => graph.varies(term).then_some((term, function, argument)),
        // The inverses of the error functions are as steep at their ends.
        Step::Unary(function @ Unary::Special(_), argument)
            if function.facts().inverse.is_some_and(Unary::is_total) =>
        {
            graph.varies(term).then_some((term, function, argument))
        }
        _ => None,
    };
    let (term, function, argument) = terms.generators().into_iter().rev().find_map(as_logarithm)?;
    let factor = terms.coefficient(&[term]);
    let others = terms.terms().filter(|(monomial, _)| *monomial != [term]);
    let level = Sum::new(others.map(|(monomial, c)| (monomial.to_vec(), -c.clone() / &factor)));
    let level = graph.add_sum(&level);
    let threshold = match function.base() {
        Some(base) => {
            let base = graph.number(base);
            graph.binary(Binary::PositivePower, base, level)
        }
        None => graph.unary(function.facts().inverse?, level),
    };
    let excess = graph.minus(argument, threshold);
    Some(graph.test(question.test.scaled(factor.cmp0()), excess))
}
