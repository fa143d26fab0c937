//! A condition as a union of *cases*: conjunctions whose equations all hold.

use std::ops::Index;

use crate::control::Control;
use crate::expression::{Aim, Binary, Graph, Id, Step, Sum, Tape, Test, Unary};

/// A condition with more is parted on smaller boxes, where most of its branches are gone.
const MOST_CASES: usize = 64;

/// The same for a condition with more tests.
const MOST_TESTS: usize = 256;

/// The parts of a conjunction, or else the condition alone.
pub fn parts_of(steps: &impl Index<Id, Output = Step>, condition: Id) -> Vec<Id> {
    let (mut pending, mut parts) = (vec![condition], Vec::new());
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(id) = pending.pop() {
        match steps[id] {
            _ if !seen.insert(id) => {}
            Step::And(a, b) => pending.extend([b, a]),
            _ => parts.push(id),
        }
    }
    parts
}

/// Conditions whose union has the solutions of `tape`. `None` if they would be too many.
pub fn cases(tape: &Tape, control: &Control) -> Option<Vec<Tape>> {
    (tape.tests().count() <= MOST_TESTS).then_some(())?;
    let (mut graph, root) = Graph::of_tape(tape);
    let mut all = Vec::new();
    for case in conjunctions(&mut graph, root)? {
        let simpler = with_coordinates_replaced(&mut graph, case);
        let simpler = graph.rewritten(simpler, Aim::Smooth, control);
        all.extend(conjunctions(&mut graph, simpler).unwrap_or_else(|| vec![simpler]));
    }
    all.sort_unstable();
    all.dedup();
    Some(all.into_iter().map(|case| graph.tape(case)).collect())
}

/// Multiplies out each union that has an equation in it. The other unions are guards, and stay whole.
pub fn conjunctions(graph: &mut Graph, condition: Id) -> Option<Vec<Id>> {
    let (mut pending, mut found) = (vec![condition], Vec::new());
    // A branch that turns out false is no case, but it is work.
    for _ in 0..8 * MOST_CASES {
        let Some(condition) = pending.pop() else { return Some(found) };
        let mut parts = parts_of(graph, condition);
        let is_open_union =
            |&part: &Id| matches!(graph[part], Step::Or(..)) && has_equation(graph, part);
        let Some(place) = parts.iter().position(is_open_union) else {
            found.extend((graph.as_truth(condition) != Some(false)).then_some(condition));
            (found.len() <= MOST_CASES).then_some(())?;
            continue;
        };
        for branch in graph[parts[place]].operands() {
            parts[place] = branch;
            pending.push(graph.all(parts.clone()));
        }
    }
    None
}

fn has_equation(graph: &Graph, condition: Id) -> bool {
    let is_logic = |step: &Step| matches!(step, Step::And(..) | Step::Or(..));
    let below = graph.below_where(&[condition], usize::MAX, is_logic).unwrap_or_default();
    below.into_iter().any(|id| matches!(graph[id], Step::Test(Test::Zero, _)))
}

/// Where one equation gives a coordinate, puts that in the other tests. So y = sin(x) with y = 1 leads to
/// sin(x) = 1, which rewriting turns into an equation with simple zeros.
fn with_coordinates_replaced(graph: &mut Graph, case: Id) -> Id {
    let (mut parts, mut used) = (parts_of(graph, case), None);
    for axis in [1, 0] {
        let unused = (0..parts.len()).filter(|&place| Some(place) != used);
        let solved = Vec::from_iter(
            unused.filter_map(|place| Some((place, solved_for(graph, parts[place], axis)?))),
        );
        let shortest = solved.into_iter().min_by_key(|&(_, value)| graph.below(value).len());
        let Some((place, value)) = shortest else { continue };
        let replacement = [(graph.variable(axis), value)];
        for other in (0..parts.len()).filter(|&other| other != place) {
            parts[other] = graph.substituted(parts[other], &replacement);
        }
        used = Some(place);
    }
    graph.all(parts)
}

/// If `test` is the equation a·v + h = 0, where v is the coordinate, a is a number, and h is tame and has no v:
/// −h/a.
fn solved_for(graph: &mut Graph, test: Id, axis: usize) -> Option<Id> {
    let Step::Test(Test::Zero, value) = graph[test] else { return None };
    let variable = graph.variable(axis);
    let sum = graph.linear_terms(value)?;
    let factor = sum.coefficient(&[variable]);
    let is_apart = |other: Id| other == variable || !graph.uses(other, axis);
    (factor != 0 && sum.generators().into_iter().all(is_apart)).then_some(())?;
    let others = sum.terms().filter(|(monomial, _)| *monomial != [variable]);
    let solution = Sum::new(others.map(|(monomial, c)| (monomial.to_vec(), -c.clone() / &factor)));
    let solution = graph.add_sum(&solution);
    graph.below(solution).into_iter().all(|id| is_tame(graph, id)).then_some(solution)
}

/// A pole, a jump or a vertical tangent must not spread from one equation to the other tests, which may be the ones
/// that keep the solutions away from it.
fn is_tame(graph: &Graph, id: Id) -> bool {
    match graph[id] {
        _ if !graph.varies(id) => true,
        Step::Unary(Unary::Root(_) | Unary::Floor | Unary::Ceil | Unary::Sign, _) => false,
        Step::Unary(function, _) => function.is_total(),
        Step::Binary(Binary::Divide, _, divisor) => !graph.varies(divisor),
        Step::Binary(Binary::PositivePower, base, _) => !graph.varies(base),
        Step::Binary(function, ..) => function.is_total(),
        _ => true,
    }
}
