//! Proofs that a value is exactly zero at a root.
//!
//! The root is the only common zero of its two equations in its outer box. So it is enough to find any point of that
//! box where they and the value all vanish. Such points are looked for on lines, and at simple coordinates.

use rug::{Float, Rational};
use rustc_hash::FxHashMap;

use crate::algebra::{Bounds, Line, common_divisor, suspect};
use crate::control::{Control, Stoppable};
use crate::expression::{Graph, Id, Step, Sum, Tape, Unary};
use crate::number::{Bound, Interval};

/// A coordinate is guessed only from a box that is written with at most this many bits.
const MOST_GUESSING_BITS: u32 = 4096;

/// A longer value is not searched for the arguments of its functions.
const MOST_SEARCHED: usize = 200;

pub fn tape_of_line(line: &Line) -> Tape {
    let mut graph = Graph::default();
    let terms = [0, 1].map(|axis| (vec![graph.variable(axis)], line.normal[axis].clone()));
    let value =
        graph.add_sum(&Sum::new(terms.into_iter().chain([(Vec::new(), -line.offset.clone())])));
    graph.tape(value)
}

/// Whether `value` is proved to be zero, or else undefined, at the only common zero that the `equations` have in the
/// `outer` box. They are continuous there, and the zero is in the `inner` box, which is a part of the outer.
pub fn vanishes(
    value: &Tape,
    equations: [&Tape; 2],
    [inner, outer]: [&Bounds; 2],
    control: &Control,
) -> Stoppable<bool> {
    let mut graph = Graph::default();
    let axes = [0, 1].map(|axis| graph.variable(axis));
    let values = [value, equations[0], equations[1]]
        .map(|tape| graph.add_tape(tape, |_, _| None)[tape.root()]);
    if values[1..].contains(&values[0]) {
        return Ok(true);
    }
    let mut system = System { graph, axes, values, control };
    if let Some(line) = system.as_line(values[0])
        && system.meets_on_line(&line, outer)?
    {
        return Ok(true);
    }
    let guesses = [system.guess(inner, 0)?, system.guess(inner, 1)?];
    if let [Some(x), Some(y)] = guesses
        && system.restricted(&[(axes[0], x), (axes[1], y)]).is_empty()
    {
        return Ok(true);
    }
    for (axis, guess) in guesses.into_iter().enumerate() {
        let span = outer.each_ref().map(|corner| corner[1 - axis].clone());
        if let Some(guess) = guess
            && system.meets_on_segment((axes[axis], guess), span)?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Values that are to have a common zero.
struct System<'a> {
    graph: Graph,
    axes: [Id; 2],
    values: [Id; 3],
    control: &'a Control,
}

impl System<'_> {
    fn as_line(&self, value: Id) -> Option<Line> {
        let sum = self.graph.linear_terms(value)?;
        let generators = sum.generators();
        let is_line = !generators.is_empty() && generators.iter().all(|id| self.axes.contains(id));
        is_line.then(|| Line {
            normal: self.axes.map(|axis| sum.coefficient(&[axis])),
            offset: -sum.coefficient(&[]),
        })
    }

    /// A simple rational, or such a multiple of π, that lies between the box's ends along `axis`.
    fn guess(&mut self, bounds: &Bounds, axis: usize) -> Stoppable<Option<Id>> {
        let [low, high] = bounds.each_ref().map(|corner| &corner[axis]);
        let length =
            |end: &Rational| end.numer().significant_bits().max(end.denom().significant_bits());
        let bits = length(low).max(length(high));
        if low == high {
            return Ok(Some(self.graph.number(low)));
        } else if bits > MOST_GUESSING_BITS {
            return Ok(None);
        } else if let Some(number) = suspect(low, high, self.control)? {
            return Ok(Some(self.graph.number(number)));
        }
        // The ends are rounded inward.
        let precision = bits + 64;
        let over_pi =
            |end| Interval::<Float>::around(end, precision).over_positive(&Float::pi(precision));
        let ends = over_pi(low).high.to_rational().zip(over_pi(high).low.to_rational());
        let Some((low, high)) = ends.filter(|(low, high)| low < high) else { return Ok(None) };
        let pi = self.graph.make(Step::Pi);
        Ok(suspect(&low, &high, self.control)?.map(|ratio| self.graph.times_number(pi, ratio)))
    }

    /// The values after these replacements, but for those that are then plainly zero.
    fn restricted(&mut self, replacements: &[(Id, Id)]) -> Vec<Id> {
        let mut values = Vec::new();
        for value in self.values {
            let value = self.graph.substituted(value, replacements);
            let value = self.with_arguments_expanded(value);
            values.extend((!self.graph.vanishes(value)).then_some(value));
        }
        values
    }

    /// So that equal arguments become one step, and opposite ones a step and its negation.
    fn with_arguments_expanded(&mut self, value: Id) -> Id {
        let graph = &mut self.graph;
        let Some(steps) = graph.below_where(&[value], MOST_SEARCHED, |_| true) else {
            return value;
        };
        let mut new = FxHashMap::<Id, Id>::default();
        for id in steps {
            let mut step = graph[id].renumbered(|old| new[&old]);
            if let Step::Unary(function, argument) = &mut step
                && !matches!(function, Unary::Negate | Unary::Power(_))
                && let Some(sum) = graph.expanded(*argument)
            {
                let sign = if sum.terms().next().is_some_and(|term| *term.1 < 0) { -1 } else { 1 };
                let terms = sum.terms().map(|(monomial, c)| (monomial.to_vec(), c.clone() * sign));
                let size = graph.add_sum(&Sum::new(terms));
                *argument = graph.times_number(size, sign);
            }
            new.insert(id, graph.make(step));
        }
        new[&value]
    }

    fn meets_on_line(&mut self, line: &Line, outer: &Bounds) -> Stoppable<bool> {
        let Some((free, span)) = line.part_in(outer) else { return Ok(false) };
        let [start, next] = [0, 1].map(|t| line.point_at(free, t.into())[1 - free].clone());
        let terms = [(vec![self.axes[free]], next - &start), (Vec::new(), start)];
        let other = self.graph.add_sum(&Sum::new(terms));
        self.meets_on_segment((self.axes[1 - free], other), span)
    }

    /// One coordinate is replaced, and the other runs over `span`. A common factor of the values is continuous
    /// there, since it is made of an equation's parts. So it has a zero between ends of opposite signs.
    fn meets_on_segment(&mut self, replacement: (Id, Id), span: [Rational; 2]) -> Stoppable<bool> {
        let mut values = self.restricted(&[replacement]);
        for place in (0..values.len()).rev() {
            let value = values.remove(place);
            if !values.iter().any(|&other| self.vanishes_with(value, other)) {
                values.insert(place, value);
            }
        }
        let Some(factor) = self.common_factor(values)? else { return Ok(false) };
        let factor = self.graph.tape(factor);
        let [first, last] = span.map(|end| factor.signs_at(&[end.clone(), end]));
        let [negative, positive] = [[true, false, false], [false, false, true]];
        Ok([first, last] == [negative, positive] || [first, last] == [positive, negative])
    }

    /// Whether `value` is zero where `other` is, through functions of multiples of `other`. So is sin(2g) with g.
    fn vanishes_with(&mut self, value: Id, other: Id) -> bool {
        let Some(sum) = self.graph.expanded(other) else { return false };
        let Some((monomial, coefficient)) = sum.terms().next() else { return false };
        let (zero, mut zeros) = (self.graph.number(0), Vec::new());
        for id in self.graph.below_where(&[value], MOST_SEARCHED, |_| true).unwrap_or_default() {
            if let Step::Unary(_, argument) = self.graph[id]
                && let Some(own) = self.graph.expanded(argument)
            {
                let multiple =
                    self.graph.times_number(other, own.coefficient(monomial) / coefficient);
                let difference = self.graph.minus(argument, multiple);
                zeros.extend(self.graph.vanishes(difference).then_some((argument, zero)));
            }
        }
        let rest = self.graph.substituted(value, &zeros);
        self.graph.vanishes(rest)
    }

    /// Their greatest common divisor, as polynomials in their other parts.
    fn common_factor(&mut self, mut values: Vec<Id>) -> Stoppable<Option<Id>> {
        values.dedup();
        if values.len() < 2 {
            return Ok(values.pop());
        }
        let sums: Option<Vec<Sum>> = values.iter().map(|&id| self.graph.expanded(id)).collect();
        let Some(sums) = sums else { return Ok(None) };
        let mut generators = Vec::from_iter(sums.iter().flat_map(Sum::generators));
        generators.sort_unstable();
        generators.dedup();
        if generators.len() > 3 {
            return Ok(None);
        }
        let mut common = sums[0].to_sparse::<3>(&generators);
        for sum in &sums[1..] {
            common = common_divisor(&common, &sum.to_sparse(&generators), self.control)?;
        }
        Ok(Some(self.graph.add_sum(&Sum::of_sparse(&common, &generators))))
    }
}
