//! Which values of its parameters a condition needs.

use rug::Float;
use rug::float::Round::{self, Down, Up};
use rustc_hash::FxHashSet;

use super::period::Trend;
use super::{ALL_VARIABLES, Choice, Elimination, PHASE, Side, is_whole};
use crate::control::Stoppable;
use crate::expression::graph::Multiple;
use crate::expression::{Id, Step, Tape, Unary, Verdict};
use crate::number::{Bound, Interval, Regularity, exp2};

/// How many intervals are tried at each end of a parameter.
const MOST_SHAVINGS: usize = 96;

/// A condition such as t > 5 is looked for up to 2 to this power.
const MOST_DOUBLINGS: u32 = 16;

/// A spiral's turn is taken in this many parts, and this many arguments of sines are tried for it.
const PARTS_OF_A_TURN: u32 = 28;
const MOST_PHASES: usize = 4;

type Place = [Interval<Float>; ALL_VARIABLES];

impl Elimination<'_> {
    /// Values of the `parameters` that give all the solutions in the window. `None` if there are no solutions.
    pub(super) fn needed_values(
        &mut self,
        condition: Id,
        parameters: &[usize],
    ) -> Stoppable<Option<Choice<Float>>> {
        let all_reals = self.window[0].like(f64::NEG_INFINITY, f64::INFINITY);
        let anywhere: Place =
            std::array::from_fn(|variable| self.window.get(variable).unwrap_or(&all_reals).clone());
        let (mut place, tape) = (anywhere.clone(), self.graph.tape(condition));
        for &variable in parameters {
            if let Some(values) = self.one_period(condition, variable, &anywhere)? {
                place[variable] = values;
            }
        }
        if self.verdict(&tape, &place)? == Verdict::Nowhere {
            return Ok(None);
        }
        for &variable in parameters {
            self.bound_spiral(condition, variable, &mut place)?;
        }
        // Twice, since the bounds of one may bound another.
        for &variable in parameters.iter().chain(parameters.iter().rev().skip(1)) {
            for end in [Down, Up] {
                let Some(values) = self.shaved(&tape, &place, variable, end)? else {
                    return Ok(None);
                };
                place[variable] = values;
            }
        }
        let side = |&variable: &usize| Side {
            values: place[variable].clone(),
            is_whole: is_whole(variable),
        };
        Ok(Some(Choice(parameters.iter().map(side).collect())))
    }

    fn verdict(&self, tape: &Tape, place: &Place) -> Stoppable<Verdict> {
        self.control.check()?;
        Ok(tape.verdict_by(&tape.ranges(place, self.precision(), self.control)?))
    }

    /// Cuts off an unbounded end of `variable` where the curve winds round the window. Intervals alone never show that,
    /// since each coordinate keeps coming back.
    ///
    /// Proof: let one argument of sines and cosines be free of the variable. That only adds solutions, and those all come
    /// from one turn of it.
    fn bound_spiral(&mut self, condition: Id, variable: usize, place: &mut Place) -> Stoppable<()> {
        for angle in self.angles(condition, variable) {
            if place[variable].is_finite() {
                break;
            }
            let phase = self.graph.variable(PHASE);
            let pairs = [Unary::Sin, Unary::Cos]
                .map(|wave| (self.graph.unary(wave, angle), self.graph.unary(wave, phase)));
            let freed = self.graph.substituted(condition, &pairs);
            let tape = self.graph.tape(freed);
            for end in [Down, Up] {
                if place[variable].end(end).is_infinite()
                    && let Some(rest) = self.without_outer_turns(&tape, place, variable, end)?
                {
                    place[variable] = rest;
                }
            }
        }
        Ok(())
    }

    /// The arguments that have both a sine and a cosine, and depend on `variable`.
    fn angles(&self, condition: Id, variable: usize) -> Vec<Id> {
        let steps = self.graph.below(condition);
        let arguments = |wave: Unary| {
            steps.iter().filter_map(move |&id| match self.graph[id] {
                Step::Unary(own, angle) if own == wave && self.graph.uses(id, variable) => {
                    Some(angle)
                }
                _ => None,
            })
        };
        let of_cosines = FxHashSet::from_iter(arguments(Unary::Cos));
        arguments(Unary::Sin).filter(|angle| of_cosines.contains(angle)).take(MOST_PHASES).collect()
    }

    fn without_outer_turns(
        &self,
        freed: &Tape,
        place: &Place,
        variable: usize,
        end: Round,
    ) -> Stoppable<Option<Interval<Float>>> {
        let (mut trial, all) = (place.clone(), &place[variable]);
        // Parts of a quarter each, which cover more than 2π.
        let mut parts = (0..PARTS_OF_A_TURN).map(|part| f64::from(part) / 4.0).peekable();
        for start in (0..16).chain((16..1000).step_by(24)).map(exp2) {
            let [outer, rest] =
                [all.like(start, f64::INFINITY), all.like(f64::NEG_INFINITY, start)]
                    .map(|part| if end == Up { part } else { part.negated() });
            trial[variable] = outer;
            // What is refuted stays so, as the start moves out.
            while let Some(&phase) = parts.peek() {
                trial[PHASE] = all.like(phase, phase + 0.25);
                if self.verdict(freed, &trial)? != Verdict::Nowhere {
                    break;
                }
                parts.next();
            }
            if parts.peek().is_none() {
                return Ok(all.intersection(&rest));
            }
        }
        Ok(None)
    }

    /// The values of `variable`, without some at one `end` that give no solution. For a real one, any bound will do.
    fn shaved(
        &self,
        tape: &Tape,
        place: &Place,
        variable: usize,
        end: Round,
    ) -> Stoppable<Option<Interval<Float>>> {
        // The outermost is on top.
        let mut pending =
            vec![Side { values: place[variable].clone(), is_whole: is_whole(variable) }];
        let mut trial = place.clone();
        for _ in 0..MOST_SHAVINGS {
            let Some(outermost) = pending.last() else { break };
            trial[variable] = outermost.values.clone();
            if !outermost.is_whole && outermost.values.end(end).is_finite() {
                break;
            }
            let halves = match self.verdict(tape, &trial)? {
                Verdict::Nowhere => Vec::new(),
                Verdict::Everywhere => break,
                _ => match outermost.halves() {
                    Some([first, second]) if end == Up => vec![first, second],
                    Some([first, second]) => vec![second, first],
                    None => break,
                },
            };
            pending.pop();
            pending.extend(halves);
        }
        Ok(pending.into_iter().map(|side| side.values).reduce(Interval::hull))
    }

    /// Values of `variable` that give all solutions, if most of `condition` repeats along it.
    ///
    /// Proof: let the parts that do not repeat hold for all values from L on. A solution beyond L + P stays one when
    /// it is moved down by whole periods P, into [L, L + P]. Likewise downwards. The other variables keep their values,
    /// so this can be done for one parameter after the other.
    fn one_period(
        &mut self,
        condition: Id,
        variable: usize,
        anywhere: &Place,
    ) -> Stoppable<Option<Interval<Float>>> {
        let (mut period, mut others) = (Multiple::number(0), Vec::new());
        let mut parts = self.graph.parts(true, condition);
        parts.retain(|&part| self.graph.uses(part, variable));
        for part in parts {
            let own = self.graph.trend(part, variable).filter(Trend::is_periodic);
            match own.and_then(|own| period.common_multiple(&own.period)) {
                Some(common) => period = common,
                None => others.push(part),
            }
        }
        let Some(length) = self.length(&period, variable) else {
            return Ok(None);
        };
        if others.is_empty() {
            let last =
                if is_whole(variable) { length.plus(&length.like(-1.0), Up) } else { length };
            return Ok(Some(Interval { low: last.like(0.0), high: last }));
        }
        let others = self.graph.all(others);
        let tape = self.graph.tape(others);
        let reach = |end: Round| -> Stoppable<Float> {
            let mut trial = anywhere.clone();
            for start in (0..=MOST_DOUBLINGS).map(|power| f64::from((1 << power) - 1)) {
                let beyond = anywhere[variable].like(start, f64::INFINITY);
                trial[variable] = if end == Up { beyond } else { beyond.negated() };
                if self.verdict(&tape, &trial)? == Verdict::Everywhere {
                    return Ok(length.plus(&length.like(start), Up));
                }
            }
            Ok(length.like(f64::INFINITY))
        };
        Ok(Some(Interval { low: -reach(Down)?, high: reach(Up)? }))
    }

    /// At least the length of some positive period. That of a whole variable is whole.
    fn length(&mut self, period: &Multiple, variable: usize) -> Option<Float> {
        let value = match period.as_number() {
            Some(number) if number.is_zero() => self.graph.number(1),
            Some(number) if is_whole(variable) => self.graph.number(number.numer()),
            None if is_whole(variable) => return None,
            _ => period.add_to(&mut self.graph),
        };
        let ranges = self.graph.tape(value).ranges::<Float>(&[], self.precision(), self.control);
        let range = ranges.ok()?.pop().filter(|range| range.regularity >= Regularity::Defined)?;
        Some(range.hull().filter(|hull| hull.is_finite() && !hull.holds_zero())?.reach())
    }
}
