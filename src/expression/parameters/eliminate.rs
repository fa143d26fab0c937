//! Removing parameters, by solving for them or by listing their values.

use rug::{Float, Integer};

use super::{ALL_VARIABLES, Choice, Family, Map, Shapes, Side, is_whole};
use crate::control::{Control, Stoppable};
use crate::expression::rewrite::cases_of_a_step;
use crate::expression::variables::{ANGLE, AXES, RADIUS};
use crate::expression::{Graph, Id, Step, Test};
use crate::number::Interval;

/// Listing values and taking unions apart make at most this many further conditions.
const MOST_CASES: usize = 1024;

/// The same, in steps.
const MOST_COPIED_STEPS: usize = 1 << 17;

/// A step function of a map is split into at most this many cases.
const MOST_STEP_VALUES: usize = 128;

/// For tracing, a whole parameter with too many values keeps this many.
const SAMPLED_VALUES: u32 = 129;

pub struct Elimination<'a> {
    pub graph: Graph,
    /// Holds the window, at the precision to work in.
    pub(super) window: [Interval<Float>; 2],
    pub(super) control: &'a Control,
    cases_left: usize,
    steps_left: usize,
    pub(super) is_for_lines: bool,
}

/// A condition that is still to be looked at.
#[derive(Clone, Copy)]
struct Case {
    condition: Id,
    /// See [`Map::polar`].
    polar: Option<Id>,
}

impl<'a> Elimination<'a> {
    pub fn new(graph: Graph, window: [Interval<Float>; 2], control: &'a Control) -> Self {
        let (cases_left, steps_left) = (MOST_CASES, MOST_COPIED_STEPS);
        Self { graph, window, control, cases_left, steps_left, is_for_lines: false }
    }

    /// For tracing, which proves nothing. Where a family has too many members to list, only some are kept, and the
    /// origin of polar coordinates gets no care.
    pub fn for_lines(self) -> Self {
        Self { is_for_lines: true, ..self }
    }

    pub(super) fn precision(&self) -> u32 {
        self.window[0].low.prec()
    }

    /// Sets that together have the solutions of `condition` in the window, and no other points there.
    pub fn shapes(&mut self, condition: Id) -> Stoppable<Shapes> {
        let (mut shapes, mut pending) = (Shapes::default(), vec![Case { condition, polar: None }]);
        while let Some(case) = pending.pop() {
            self.control.check()?;
            let simpler = self.simplify(case, &mut shapes)?;
            pending.extend(simpler.into_iter().rev());
        }
        Ok(shapes)
    }

    /// A condition on x and y alone that has the solutions of a `polar` one, except perhaps at the origin.
    pub fn without_polar(&mut self, polar: Id) -> Option<Id> {
        let condition = self.off_origin(polar);
        let Shapes { plain, maps, families } = self.shapes(condition).ok()?;
        (maps.is_empty() && families.is_empty()).then(|| self.graph.any(plain))
    }

    /// Gives cases in the place of this one, or adds it to the `shapes`.
    fn simplify(&mut self, case: Case, shapes: &mut Shapes) -> Stoppable<Vec<Case>> {
        let Case { condition, polar } = case;
        let cases = |conditions: Vec<Id>| {
            Ok(conditions.into_iter().map(|condition| Case { condition, polar }).collect())
        };
        let parameters = self.parameters(condition);
        if parameters.is_empty() {
            shapes.plain.extend(Some(condition).filter(|&c| self.graph.as_truth(c) != Some(false)));
            return Ok(Vec::new());
        } else if matches!(self.graph[condition], Step::Or(..)) {
            return cases(self.graph.parts(false, condition));
        } else if parameters.iter().any(|variable| [RADIUS, ANGLE].contains(variable)) {
            return Ok(self.polar_cases(condition));
        } else if let Some(solved) = self.with_one_solved(condition, &parameters) {
            return cases(vec![solved]);
        }
        let Some(choice) = self.needed_values(condition, &parameters)? else {
            return Ok(Vec::new());
        };
        let map = self.as_map(case, &parameters, &choice);
        // Single points are many and cheap, so they are not listed.
        let are_points = map.is_some() && parameters.iter().all(|&variable| is_whole(variable));
        if !are_points && let Some(members) = self.listed(condition, &parameters, &choice) {
            return cases(members);
        } else if let Some(map) = map {
            shapes.maps.extend(self.without_steps(map));
        } else if let Some(alternatives) = self.distributed(condition) {
            return cases(alternatives);
        } else {
            let condition = self.renumbered(condition, &parameters, 2);
            shapes.families.push(Family { condition: self.graph.tape(condition), choice });
        }
        Ok(Vec::new())
    }

    /// The real ones come first.
    fn parameters(&self, id: Id) -> Vec<usize> {
        let mut used = Vec::from_iter((AXES..ALL_VARIABLES).filter(|&v| self.graph.uses(id, v)));
        used.sort_by_key(|&variable| is_whole(variable));
        used
    }

    fn polar_cases(&mut self, condition: Id) -> Vec<Case> {
        if let Some(tied) = self.by_polar_equation(condition) {
            return vec![Case { condition: tied, polar: Some(condition) }];
        }
        let conditions = match self.distributed(condition) {
            Some(alternatives) => alternatives,
            None if self.is_for_lines || !self.graph.uses(condition, ANGLE) => {
                vec![self.off_origin(condition)]
            }
            None => vec![self.off_origin(condition), self.at_origin(condition)],
        };
        conditions.into_iter().map(|condition| Case { condition, polar: None }).collect()
    }

    /// Without one of the `parameters`, if an equation gives its value.
    fn with_one_solved(&mut self, condition: Id, parameters: &[usize]) -> Option<Id> {
        let mut parts = self.graph.parts(true, condition);
        let (variable, (solution, index)) = parameters.iter().find_map(|&variable| {
            let found = self.graph.solution(&parts, variable)?;
            let fits = !is_whole(variable) || self.graph.is_plainly_whole(found.0, is_whole);
            fits.then_some((variable, found))
        })?;
        parts.remove(index);
        let (rest, variable) = (self.graph.all(parts), self.graph.variable(variable));
        Some(self.graph.substituted(rest, &[(variable, solution)]))
    }

    /// If equations give both coordinates.
    fn as_map(&mut self, case: Case, parameters: &[usize], choice: &Choice<Float>) -> Option<Map> {
        let mut guard = case.condition;
        let mut point = [0, 1].map(|axis| self.graph.variable(axis));
        for axis in 0..2 {
            let mut parts = self.graph.parts(true, guard);
            let (solution, index) = self.graph.solution(&parts, axis)?;
            parts.remove(index);
            let (rest, pair) = (self.graph.all(parts), [(self.graph.variable(axis), solution)]);
            guard = self.graph.substituted(rest, &pair);
            point = point.map(|coordinate| self.graph.substituted(coordinate, &pair));
        }
        let [x, y, guard] =
            [point[0], point[1], guard].map(|id| self.renumbered(id, parameters, 0));
        Some(Map { point: [x, y], guard, choice: choice.clone(), polar: case.polar })
    }

    /// One map for each value of its step functions, as far as those are few. A stretch across a jump would reach all the
    /// pixels between its two sides.
    fn without_steps(&mut self, map: Map) -> Vec<Map> {
        let (place, mut pending, mut maps) = (map.choice.intervals(), vec![map], Vec::new());
        while let Some(map) = pending.pop() {
            let (at, most) =
                ((&place[..], self.precision()), self.cases_left.min(MOST_STEP_VALUES));
            let cases = cases_of_a_step(&mut self.graph, &map.point, at, most, self.control);
            let copied = self.graph.plus(map.point[0], map.point[1]);
            let Some(cases) = cases.filter(|cases| self.spend(cases.len(), copied).is_some())
            else {
                maps.push(map);
                continue;
            };
            for case in cases.into_iter().rev() {
                let [x, y, guard] = [map.point[0], map.point[1], map.guard]
                    .map(|id| self.graph.substituted(id, &[case.replacement]));
                let guard = self.graph.all([guard, case.condition]);
                pending.push(Map { point: [x, y], guard, choice: map.choice.clone(), ..map });
            }
        }
        maps
    }

    fn renumbered(&mut self, id: Id, parameters: &[usize], first: usize) -> Id {
        let pair = |(&old, new)| (self.graph.variable(old), self.graph.variable(new));
        let pairs = Vec::from_iter(parameters.iter().zip(first..).map(pair));
        self.graph.substituted(id, &pairs)
    }

    /// One condition for each value of a whole parameter, if all of those have few.
    fn listed(
        &mut self,
        condition: Id,
        parameters: &[usize],
        choice: &Choice<Float>,
    ) -> Option<Vec<Id>> {
        let count = |side: &Side<Float>| side.values.width_upper().to_f64() + 1.0;
        let wholes = || parameters.iter().zip(&choice.0).filter(|(_, side)| side.is_whole);
        let (&variable, side) = wholes().min_by(|a, b| count(a.1).total_cmp(&count(b.1)))?;
        let combinations: f64 = wholes().map(|(_, side)| count(side)).product();
        let [low, high] = [&side.values.low, &side.values.high].map(Float::to_integer);
        let (first, count) = if combinations <= self.cases_left as f64 {
            (low?, count(side) as u32)
        } else if self.is_for_lines {
            values_near_zero(low, high)
        } else {
            return None;
        };
        self.spend(count as usize, condition)?;
        let member =
            |step: u32| self.graph.fixed(condition, variable, &(first.clone() + step).into());
        Some((0..count).map(member).collect())
    }

    /// `a and (b or c)` as `a and b`, `a and c`, if that may bring out an equation for a parameter.
    fn distributed(&mut self, condition: Id) -> Option<Vec<Id>> {
        let mut parts = self.graph.parts(true, condition);
        let has_equation = |union: Id| {
            let is_equation = |id: Id| {
                matches!(self.graph[id], Step::Test(Test::Zero, _))
                    && !self.parameters(id).is_empty()
            };
            self.graph.below(union).into_iter().any(is_equation)
        };
        let is_wanted = |&part: &Id| matches!(self.graph[part], Step::Or(..)) && has_equation(part);
        let union = parts.remove(parts.iter().position(is_wanted)?);
        let alternatives = self.graph.parts(false, union);
        self.spend(alternatives.len(), condition)?;
        let with_rest = |own: Id| self.graph.all(parts.iter().copied().chain([own]));
        Some(alternatives.into_iter().map(with_rest).collect())
    }

    /// Pays for this many copies of `condition`, if it can.
    fn spend(&mut self, copies: usize, condition: Id) -> Option<()> {
        let steps = self.steps_left.checked_sub(copies * self.graph.below(condition).len())?;
        (self.cases_left, self.steps_left) = (self.cases_left.checked_sub(copies)?, steps);
        Some(())
    }
}

/// The first and the number of the sampled values between two ends, either of which may be missing.
fn values_near_zero(low: Option<Integer>, high: Option<Integer>) -> (Integer, u32) {
    let mut first = -Integer::from(SAMPLED_VALUES / 2);
    if let Some(high) = &high {
        first = first.min(high.clone() - (SAMPLED_VALUES - 1));
    }
    first = low.into_iter().fold(first, Ord::max);
    let to_the_end = high.and_then(|high| (high - &first + 1u32).to_u32());
    (first, to_the_end.map_or(SAMPLED_VALUES, |count| count.min(SAMPLED_VALUES)))
}
