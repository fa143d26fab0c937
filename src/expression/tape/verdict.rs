//! From what is known of each test on a box to what is known of the whole condition.

use super::Tape;
use crate::expression::Test;
use crate::expression::step::{Id, Step};
use crate::number::{Bound, Range, Regularity};

/// Where in a box a condition is proved to hold, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Nowhere,
    Unknown,
    Somewhere,
    Everywhere,
}

impl Verdict {
    /// Of a test whose value has only the `possible` signs.
    pub fn of(test: Test, possible: [bool; 3]) -> Self {
        test.outcome(possible).map_or(Self::Unknown, Self::from)
    }

    /// Whether the box has a solution, if that is known.
    pub fn has_solution(self) -> Option<bool> {
        (self != Self::Unknown).then_some(self != Self::Nowhere)
    }
}

impl From<bool> for Verdict {
    fn from(holds: bool) -> Self {
        if holds { Self::Everywhere } else { Self::Nowhere }
    }
}

impl Tape {
    /// The verdict of every step, given that of each test on its value. A value's is `Unknown`.
    pub fn verdicts(&self, of_test: impl FnMut(Test, Id) -> Verdict) -> Vec<Verdict> {
        self.verdicts_given(&[], of_test)
    }

    /// The same, with the verdicts of some conjunctions `known` in another way.
    #[inline]
    pub fn verdicts_given(
        &self,
        known: &[(Id, Verdict)],
        mut of_test: impl FnMut(Test, Id) -> Verdict,
    ) -> Vec<Verdict> {
        let mut verdicts: Vec<Verdict> = Vec::with_capacity(self.len());
        for (id, step) in self.steps.iter().enumerate() {
            if let Some(&(_, verdict)) = known.iter().find(|known| known.0 == id) {
                verdicts.push(verdict);
                continue;
            }
            verdicts.push(match *step {
                Step::Truth(holds) => holds.into(),
                Step::Test(test, value) => of_test(test, value),
                Step::Or(a, b) => verdicts[a].max(verdicts[b]),
                Step::And(a, b)
                    if [verdicts[a], verdicts[b]] == [Verdict::Somewhere; 2]
                        && !self.are_independent(a, b) =>
                {
                    Verdict::Unknown
                }
                Step::And(a, b) => verdicts[a].min(verdicts[b]),
                _ => Verdict::Unknown,
            });
        }
        verdicts
    }

    pub fn verdict(&self, of_test: impl FnMut(Test, Id) -> Verdict) -> Verdict {
        self.verdicts(of_test)[self.root()]
    }

    /// From the `ranges` of its steps on a box.
    pub fn verdict_by<B: Bound>(&self, ranges: &[Range<B>]) -> Verdict {
        self.verdict(|test, value| Verdict::of(test, ranges[value].signs()))
    }

    /// Whether it holds somewhere on each line across a box along one axis, given the `ranges` on the box and on the
    /// two faces at which those lines end. A continuous value has a zero between opposite signs.
    pub fn holds_on_each_line<B: Bound>(
        &self,
        ranges: &[Range<B>],
        faces: [&[Range<B>]; 2],
    ) -> bool {
        let of_test = |test: Test, value: Id| {
            let [first, last] = faces.map(|face| face[value].signs());
            let changes_sign = !first[0] && !last[2] || !first[2] && !last[0];
            let has_zero = changes_sign && ranges[value].regularity == Regularity::Continuous;
            match Verdict::of(test, ranges[value].signs()) {
                Verdict::Unknown if has_zero && test.passes()[1] => Verdict::Somewhere,
                verdict => verdict,
            }
        };
        self.verdict(of_test) >= Verdict::Somewhere
    }

    /// Each conjunction that is no part of a larger one, with its parts, if it has at most `most` of them.
    pub fn conjunctions(&self, most: usize) -> Vec<(Id, Vec<Id>)> {
        let unions = self.steps.iter().filter(|step| matches!(step, Step::Or(..)));
        let parts_of = |whole: Id| {
            let (mut pending, mut parts) = (vec![whole], Vec::new());
            while let Some(id) = pending.pop().filter(|_| parts.len() + pending.len() < most) {
                match self[id] {
                    Step::And(a, b) => pending.extend([a, b]),
                    _ => parts.push(id),
                }
                if pending.is_empty() {
                    return (parts.len() > 1).then_some((whole, parts));
                }
            }
            None
        };
        unions.flat_map(Step::operands).chain([self.root()]).filter_map(parts_of).collect()
    }

    /// Two conditions that each hold somewhere in a box need not hold at the same point, unless they
    /// concern different coordinates.
    pub fn are_independent(&self, a: Id, b: Id) -> bool {
        self.axes[a] & self.axes[b] == 0
    }
}
