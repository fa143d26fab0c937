//! On a box, `floor`, `ceil` and `sign` take few values. Each is a case, on a set with one open end. Likewise
//! `atan2` has two cases on a box that crosses its cut.

use rug::Integer;

use super::Aim;
use crate::control::Control;
use crate::expression::limits::MAX_NUMBER_BITS;
use crate::expression::{Binary, Graph, Id, Step, Tape, Test, Unary};
use crate::number::{Bound, Interval, Range};

/// The cases of one split have at most this many steps together, unless there is only one case.
const MOST_COPIED_STEPS: usize = 4096;

/// A step function, and the values that it may take on the box. For `atan2` they number the two sides of the cut.
struct Staircase {
    id: Id,
    lowest: Integer,
    count: usize,
}

/// A condition that means the same on the box with these `ranges`, and has fewer step functions. `None` if
/// that needs more than `most_cases`.
pub fn split_at_jumps<B: Bound>(
    tape: &Tape,
    ranges: &[Range<B>],
    most_cases: usize,
    control: &Control,
) -> Option<Tape> {
    let most_cases = most_cases.min(MOST_COPIED_STEPS / tape.len()).max(1);
    let mut staircases = innermost(tape, ranges, most_cases);
    if staircases.is_empty() {
        return None;
    }
    let mut graph = Graph::default();
    let new = copy_unsimplified(tape, &mut graph);
    staircases.iter_mut().for_each(|staircase| staircase.id = new[staircase.id]);
    // Each test is split by itself, since only where its value is defined need the cases cover.
    let (root, mut splits) = (new[tape.root()], Vec::new());
    for id in graph.below(root) {
        if let Step::Test(_, value) = graph[id] {
            let parts = graph.below(value);
            let own =
                staircases.iter().filter(|staircase| parts.binary_search(&staircase.id).is_ok());
            splits.push((id, cases(&mut graph, id, &Vec::from_iter(own), &mut Vec::new())));
        }
    }
    let root = graph.substituted(root, &splits);
    Some(graph.tape(root).rewritten(Aim::Smooth, control))
}

/// One case of a step function.
pub struct StepCase {
    pub condition: Id,
    /// The step function, and what it is in this case.
    pub replacement: (Id, Id),
}

/// The cases of one step function in `values`, which cover the points of `place` where all those are defined. Each
/// case is right outside `place` too.
pub fn cases_of_a_step<B: Bound>(
    graph: &mut Graph,
    values: &[Id],
    (place, precision): (&[Interval<B>], u32),
    most_cases: usize,
    control: &Control,
) -> Option<Vec<StepCase>> {
    let (tape, _) = graph.tape_of(values);
    let ranges = tape.ranges(place, precision, control).ok()?;
    let found =
        innermost(&tape, &ranges, most_cases).into_iter().find(|found| tape.jumps_at(found.id))?;
    // With one more value at each end, every case states both of its bounds.
    let staircase = Staircase {
        id: graph.below_where(values, usize::MAX, |_| true)?[found.id],
        lowest: found.lowest - 1,
        count: found.count + 2,
    };
    let case = |index: usize| StepCase {
        condition: takes_value(graph, &staircase, index),
        replacement: (staircase.id, value_in_case(graph, &staircase, index)),
    };
    Some((1..=found.count).map(case).collect())
}

/// Returns what each step has become. A range says nothing of the points where its step is undefined, so
/// ⌊(√x)²⌋ must not become the ⌊x⌋ of another test.
fn copy_unsimplified(tape: &Tape, graph: &mut Graph) -> Vec<Id> {
    let mut new: Vec<Id> = Vec::with_capacity(tape.len());
    for step in tape.steps() {
        new.push(match *step {
            Step::Bounded { value, .. } => new[value],
            _ => graph.insert(step.renumbered(|old| new[old])),
        });
    }
    new
}

/// Step functions that have no other inside them, as far as their values make at most `most_cases`.
fn innermost<B: Bound>(tape: &Tape, ranges: &[Range<B>], most_cases: usize) -> Vec<Staircase> {
    let (mut has_jumps, mut found) = (Vec::<bool>::with_capacity(tape.len()), Vec::new());
    for (id, step) in tape.steps().iter().enumerate() {
        let is_on_cut = tape.crosses_cut(id, ranges);
        let jumps = tape.jumps_at(id) || is_on_cut;
        let has_inner = step.operands().any(|operand| has_jumps[operand]);
        has_jumps.push(jumps || has_inner);
        if is_on_cut && !has_inner {
            found.push(Staircase { id, lowest: 0.into(), count: 2 });
        } else if jumps && !has_inner {
            found.extend(staircase(id, &ranges[id], most_cases));
        }
    }
    found.sort_by_key(|staircase| staircase.count);
    let mut cases: usize = 1;
    found.retain(|staircase| {
        cases = cases.saturating_mul(staircase.count);
        cases <= most_cases
    });
    found
}

fn staircase<B: Bound>(id: Id, range: &Range<B>, most: usize) -> Option<Staircase> {
    let values =
        range.hull().filter(|hull| hull.is_finite() && hull.width_upper() < most as f64)?;
    let [lowest, highest] = [values.low, values.high].map(|end| {
        let end = end.to_float();
        end.get_exp()
            .is_none_or(|exponent| exponent < MAX_NUMBER_BITS as i32)
            .then(|| end.to_integer())?
    });
    let lowest = lowest?;
    Some(Staircase { id, count: (highest? - &lowest).to_usize()? + 1, lowest })
}

/// `test` by the cases of the `rest`, when the staircases before them have the `chosen` values.
fn cases(graph: &mut Graph, test: Id, rest: &[&Staircase], chosen: &mut Vec<(Id, Id)>) -> Id {
    let Some((staircase, rest)) = rest.split_first() else {
        return graph.substituted(test, chosen);
    };
    let mut all = Vec::new();
    for index in 0..staircase.count {
        chosen.push((staircase.id, value_in_case(graph, staircase, index)));
        let parts = [takes_value(graph, staircase, index), cases(graph, test, rest, chosen)];
        all.push(graph.all(parts));
        chosen.pop();
    }
    graph.any(all)
}

/// Where x is negative, atan2(y, x) is atan(y/x) − π below the cut, and atan(y/x) + π from there on.
fn value_in_case(graph: &mut Graph, staircase: &Staircase, index: usize) -> Id {
    let Step::Binary(Binary::Atan2, y, x) = graph[staircase.id] else {
        return graph.number(staircase.lowest.clone() + index);
    };
    let (slope, pi) = (graph.over(y, x), graph.make(Step::Pi));
    let within = graph.unary(Unary::Atan, slope);
    graph.binary([Binary::Subtract, Binary::Add][index], within, pi)
}

/// The condition for the value with this `index`. The box already keeps it from below the first value and
/// from above the last.
fn takes_value(graph: &mut Graph, staircase: &Staircase, index: usize) -> Id {
    let value = staircase.lowest.clone() + index;
    let (argument, [from, to]) = match graph[staircase.id] {
        Step::Unary(Unary::Floor, a) => {
            (a, [(Test::NonNegative, value.clone()), (Test::Negative, value + 1)])
        }
        Step::Unary(Unary::Ceil, a) => {
            (a, [(Test::Positive, value.clone() - 1), (Test::NonPositive, value)])
        }
        Step::Unary(Unary::Sign, a) => {
            return graph.sign_among([-1, 0, 1].map(|sign| value == sign), a);
        }
        Step::Binary(Binary::Atan2, y, _) => {
            return graph.test([Test::Negative, Test::NonNegative][index], y);
        }
        _ => (staircase.id, [(Test::NonNegative, value.clone()), (Test::NonPositive, value)]),
    };
    let ends = [(index > 0).then_some(from), (index + 1 < staircase.count).then_some(to)];
    let mut parts = Vec::new();
    for (test, level) in ends.into_iter().flatten() {
        let excess = graph.minus_number(argument, level);
        parts.push(graph.test(test, excess));
    }
    graph.all(parts)
}
