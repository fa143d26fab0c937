//! Comparing atan2(y, x) with a constant. That asks on which side of a ray a point is, which is linear.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::Question;
use crate::expression::{Binary, Graph, Id, Step, Test, Unary};

pub(super) fn side_of_a_ray(graph: &mut Graph, question: &Question) -> Option<Id> {
    // Most values have no angle, and isolating adds steps.
    let mut part = question.value;
    while !matches!(graph[part], Step::Binary(Binary::Atan2, ..)) {
        let mut varying = graph[part].operands().filter(|&operand| graph.varies(operand));
        part = varying.next().filter(|_| varying.next().is_none())?;
    }
    let found = graph.isolated(question.value, Graph::varies);
    let Step::Binary(Binary::Atan2, y, x) = graph[found.part] else { return None };
    let level = graph.as_multiple(found.level).add_to(graph);
    let cases = below_on_and_above(graph, [x, y], level)?;
    let passes = question.test.scaled(found.sign).passes();
    Some(graph.any(cases.into_iter().zip(passes).filter(|case| case.1).map(|case| case.0)))
}

/// For a point other than the origin, the conditions that its angle φ in (−π, π] is below, on and above `level` c.
///
/// Proof: `across` is r·sin(φ − c), so it is positive just for φ − c in (0, π) up to whole turns. The sign of y, which tells
/// whether φ is negative, picks the turn.
fn below_on_and_above(graph: &mut Graph, [x, y]: [Id; 2], level: Id) -> Option<[Id; 3]> {
    let [never, always] = [false, true].map(|holds| graph.truth(holds));
    let [left, right] = [Test::Negative, Test::Positive].map(|test| graph.test(test, x));
    let [lower, on_axis, upper, not_lower] =
        [Test::Negative, Test::Zero, Test::Positive, Test::NonNegative]
            .map(|test| graph.test(test, y));
    let [on_cut, at_zero] = [left, right].map(|side| graph.all([on_axis, side]));
    let [cosine, sine] = [Unary::Cos, Unary::Sin].map(|wave| graph.unary(wave, level));
    let products = [graph.times(y, cosine), graph.times(x, sine)];
    let across = graph.minus(products[0], products[1]);
    let [before, along, after] =
        [Test::Negative, Test::Zero, Test::Positive].map(|test| graph.test(test, across));
    let [to_start, to_zero, to_end] = [-1, 0, 1].map(|half_turns| order(graph, level, half_turns));
    Some(match (to_start?, to_zero?, to_end?) {
        (Less | Equal, ..) => [never, never, always],
        (_, Less, _) => {
            [graph.all([lower, before]), graph.all([lower, along]), graph.any([not_lower, after])]
        }
        (_, Equal, _) => [lower, at_zero, graph.any([upper, on_cut])],
        (.., Less) => {
            [graph.any([lower, before]), graph.all([upper, along]), graph.all([not_lower, after])]
        }
        (.., Equal) => [graph.any([lower, upper, right]), on_cut, never],
        (.., Greater) => [always, never, never],
    })
}

/// How a constant compares with a multiple of π.
fn order(graph: &mut Graph, level: Id, half_turns: i32) -> Option<Ordering> {
    if let Some(own) =
        graph.half_turns(level, 0).or_else(|| graph.is_number(level, 0).then(Default::default))
    {
        return own.partial_cmp(&half_turns);
    }
    let pi = graph.make(Step::Pi);
    let other = graph.times_number(pi, half_turns);
    let difference = graph.minus(level, other);
    graph.strict_sign(difference)
}
