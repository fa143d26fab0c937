//! Building conditions.

use super::Graph;
use crate::expression::Test;
use crate::expression::step::{Id, Step};

/// Parts are compared with each other only in a conjunction or a union of at most this many.
const MOST_COMPARED: usize = 12;

impl Graph {
    pub fn truth(&mut self, holds: bool) -> Id {
        self.insert(Step::Truth(holds))
    }

    pub fn as_truth(&self, id: Id) -> Option<bool> {
        if let Step::Truth(holds) = self[id] { Some(holds) } else { None }
    }

    pub fn test(&mut self, test: Test, value: Id) -> Id {
        let outcome = match self.as_number(value) {
            Some(number) => Some(test.accepts(number.cmp0())),
            None if self.varies(value) => test.outcome([true; 3]),
            None => test.outcome(self.constant_signs(value)),
        };
        self.insert(outcome.map_or(Step::Test(test, value), Step::Truth))
    }

    /// The condition that `value` has one of these signs.
    pub fn sign_among(&mut self, signs: [bool; 3], value: Id) -> Id {
        match Test::passing(signs) {
            Some(test) => self.test(test, value),
            None => self.truth(false),
        }
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = Id>) -> Id {
        self.joined(true, parts)
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = Id>) -> Id {
        self.joined(false, parts)
    }

    /// The conjunction if `is_all`, else the union.
    pub fn joined(&mut self, is_all: bool, parts: impl IntoIterator<Item = Id>) -> Id {
        let mut parts = Vec::from_iter(parts);
        if let Some(before) = self.flattened(is_all, &parts) {
            let mut after = before.clone();
            self.merge_tests(is_all, &mut after);
            if is_all {
                self.use_tests_in_unions(&mut after);
            }
            parts = if after == before { parts } else { after };
        }
        if parts.iter().any(|&part| self.as_truth(part) == Some(!is_all)) {
            return self.truth(!is_all);
        }
        parts.retain(|&part| self.as_truth(part).is_none());
        parts.sort_unstable();
        parts.dedup();
        let join = |a, b| self.insert(if is_all { Step::And(a, b) } else { Step::Or(a, b) });
        parts.into_iter().reduce(join).unwrap_or_else(|| self.truth(is_all))
    }

    /// The conditions of which this is the conjunction if `is_all`, else the union. Each comes once.
    pub fn parts(&self, is_all: bool, condition: Id) -> Vec<Id> {
        let is_joint =
            |step: &Step| matches!((step, is_all), (Step::And(..), true) | (Step::Or(..), false));
        let mut parts = self.below_where(&[condition], usize::MAX, is_joint).unwrap_or_default();
        parts.retain(|&part| !is_joint(&self[part]));
        parts
    }

    /// With the parts of the same kind taken apart, if that gives few enough to compare.
    fn flattened(&self, is_all: bool, parts: &[Id]) -> Option<Vec<Id>> {
        let (mut pending, mut flat) =
            ((parts.len() <= MOST_COMPARED).then(|| parts.to_vec())?, Vec::new());
        while let Some(part) = pending.pop() {
            match (&self[part], is_all) {
                _ if flat.len() + pending.len() >= MOST_COMPARED => return None,
                (&Step::And(a, b), true) | (&Step::Or(a, b), false) => pending.extend([a, b]),
                _ => flat.push(part),
            }
        }
        Some(flat)
    }

    /// Makes one test of all the tests of one value.
    fn merge_tests(&mut self, is_all: bool, parts: &mut [Id]) {
        for later in 1..parts.len() {
            for earlier in 0..later {
                if let (&Step::Test(a, value), &Step::Test(b, other)) =
                    (&self[parts[earlier]], &self[parts[later]])
                    && value == other
                {
                    let [a, b] = [a.passes(), b.passes()];
                    let signs = [0, 1, 2].map(|k| if is_all { a[k] && b[k] } else { a[k] || b[k] });
                    (parts[earlier], parts[later]) =
                        (self.sign_among(signs, value), self.truth(is_all));
                }
            }
        }
    }

    /// In `x != 0 and (x = 0 or g = 0)`, the first part decides a test inside the second.
    fn use_tests_in_unions(&mut self, parts: &mut [Id]) {
        let as_test = |&part: &Id| match self[part] {
            Step::Test(test, value) => Some((test, value)),
            _ => None,
        };
        let known: Vec<(Test, Id)> = parts.iter().filter_map(as_test).collect();
        for part in parts {
            if !known.is_empty() && matches!(self[*part], Step::Or(..)) {
                *part = self.given(&known, *part, 0);
            }
        }
    }

    /// `condition`, without the tests near its top that the `known` ones decide.
    fn given(&mut self, known: &[(Test, Id)], condition: Id, depth: usize) -> Id {
        match self[condition].clone() {
            Step::Test(test, value) => {
                let fact = known.iter().find(|fact| fact.1 == value);
                let outcome = fact.and_then(|fact| test.outcome(fact.0.passes()));
                outcome.map_or(condition, |holds| self.truth(holds))
            }
            step @ (Step::And(a, b) | Step::Or(a, b)) if depth < 4 => {
                let new = [a, b].map(|part| self.given(known, part, depth + 1));
                if new == [a, b] {
                    condition
                } else {
                    self.joined(matches!(step, Step::And(..)), new)
                }
            }
            _ => condition,
        }
    }
}
