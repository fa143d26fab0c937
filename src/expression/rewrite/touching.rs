//! Sums that reach zero only when every term is at its extreme, as sin(g) − 1 and g² + |h| do.

use std::cmp::Ordering;

use rug::Rational;

use super::Question;
use crate::expression::{Binary, Graph, Id, Step, Test, Unary};
use crate::number::{Family, Special};

/// The least or the greatest value of a term, and the tests that all hold just where it has that value.
struct Extreme {
    value: i32,
    reached: Vec<(Test, Id)>,
}

/// If the least values of the terms add up to zero, then the sum is zero where they all have them, and
/// positive elsewhere. Likewise for the greatest.
pub(super) fn terms_at_extremes(graph: &mut Graph, question: &Question) -> Option<Id> {
    let terms = question.linear_terms(graph)?;
    [Ordering::Greater, Ordering::Less].into_iter().find_map(|side| {
        let (mut total, mut reached) = (terms.coefficient(&[]), Vec::new());
        for (monomial, factor) in terms.terms().filter(|term| !term.0.is_empty()) {
            let extreme = extreme(graph, monomial[0], factor.cmp0() == side)?;
            total += Rational::from(factor * extreme.value);
            reached.extend(extreme.reached);
        }
        if total != 0 {
            return None;
        }
        let (on_zero, elsewhere) =
            (question.test.accepts(Ordering::Equal), question.test.accepts(side));
        if on_zero == elsewhere {
            return Some(graph.truth(on_zero));
        }
        let wanted = |(test, value): (Test, Id)| {
            graph.test(if on_zero { test } else { test.negated() }, value)
        };
        let parts = Vec::from_iter(reached.into_iter().map(wanted));
        Some(graph.joined(on_zero, parts))
    })
}

fn extreme(graph: &mut Graph, term: Id, is_least: bool) -> Option<Extreme> {
    let when_zero = |value: i32, of: Id| Some(Extreme { value, reached: vec![(Test::Zero, of)] });
    match graph[term] {
        Step::Unary(Unary::Cosh, argument) if is_least => when_zero(1, argument),
        Step::Unary(Unary::Special(function), argument)
            if is_least_at_zero(function) == Some(is_least) =>
        {
            when_zero(1, argument)
        }
        Step::Unary(function, _) if is_least && function.is_never_negative() => when_zero(0, term),
        _ => {
            let (value, sign) = if is_least { (-1, Test::Negative) } else { (1, Test::Positive) };
            let mut reached = vec![(sign, term)];
            add_peaks(graph, term, &mut reached, 0)?;
            Some(Extreme { value, reached })
        }
    }
}

/// For I₀, J₀ and sinc, which are 1 at zero and nowhere else: whether that is the least value or the greatest.
fn is_least_at_zero(function: Special) -> Option<bool> {
    match (function.family, function.derivative, function.whole_parameter()?) {
        (Family::BesselI, 0, 0) => Some(true),
        (Family::BesselJ, 0, 0) | (Family::Si, 1, _) => Some(false),
        _ => None,
    }
}

/// A product of sines and cosines is ±1 just where each is, and that is where its partner is zero.
fn add_peaks(
    graph: &mut Graph,
    term: Id,
    reached: &mut Vec<(Test, Id)>,
    depth: usize,
) -> Option<()> {
    match graph[term] {
        _ if depth > 4 => return None,
        Step::Unary(Unary::Sin, argument) => {
            reached.push((Test::Zero, graph.unary(Unary::Cos, argument)))
        }
        Step::Unary(Unary::Cos, argument) => {
            reached.push((Test::Zero, graph.unary(Unary::Sin, argument)))
        }
        Step::Unary(Unary::Abs | Unary::Negate | Unary::Power(1..) | Unary::Root(_), a) => {
            add_peaks(graph, a, reached, depth + 1)?
        }
        Step::Binary(Binary::Multiply, a, b) => {
            add_peaks(graph, a, reached, depth + 1)?;
            add_peaks(graph, b, reached, depth + 1)?
        }
        _ => return None,
    }
    Some(())
}
