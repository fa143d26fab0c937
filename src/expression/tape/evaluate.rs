//! Running a tape on enclosures.

use super::Tape;
use crate::control::{Control, Stoppable};
use crate::expression::{Binary, Id, Step, Unary};
use crate::number::{Analytic, Bound, Interval, Range, Regularity};

/// A run that would hold more values than this at once fails, since each may be a whole grid.
const MOST_HELD: usize = 1024;

/// How many steps at this precision take a small part of a second, however costly their functions.
fn steps_between_checks(precision: u32) -> usize {
    (1 << 14) / precision as usize + 1
}

impl Tape {
    /// The range of every step on the box `place`. A condition's is empty. The `precision` of doubles is 53.
    pub fn ranges<B: Bound>(
        &self,
        place: &[Interval<B>],
        precision: u32,
        control: &Control,
    ) -> Stoppable<Vec<Range<B>>> {
        let mut ranges: Vec<Range<B>> = Vec::with_capacity(self.len());
        for steps in self.steps.chunks(steps_between_checks(precision)) {
            if !ranges.is_empty() {
                control.check()?;
            }
            for step in steps {
                ranges.push(match *step {
                    Step::Number(ref number) => Range::new(B::enclose(number, precision)),
                    Step::Pi => Range::new(B::pi(precision)),
                    Step::Variable(axis) => Range::new(place[axis].clone()),
                    Step::Unary(function, a) => function.of(&ranges[a]),
                    Step::Binary(Binary::Subtract, a, b)
                        if self[b] == Step::Unary(Unary::Floor, a) =>
                    {
                        fractional_part(&ranges[a], &ranges[b])
                    }
                    Step::Binary(function, a, b) => function.of(&ranges[a], &ranges[b]),
                    Step::Between(a, b) => between(&ranges[a], &ranges[b]),
                    Step::Bounded { value, bound, witness, .. } => match ranges[witness].regularity
                    {
                        Regularity::Continuous => ranges[value].intersection(&ranges[bound]),
                        _ => ranges[value].clone(),
                    },
                    Step::Truth(_) | Step::Test(..) | Step::And(..) | Step::Or(..) => {
                        Range::empty(Regularity::Unknown)
                    }
                });
            }
        }
        Ok(ranges)
    }

    /// The value of a tape from [`Self::part`], given each coordinate.
    pub fn by_basics<A: Analytic>(
        &self,
        place: &[A],
        precision: u32,
        control: &Control,
    ) -> Stoppable<A> {
        let mut last_uses = vec![0; self.len()];
        // For each step, whether its sine is needed, and whether its cosine is.
        let mut waves = vec![[false; 2]; self.len()];
        for (id, step) in self.steps.iter().enumerate() {
            step.operands().for_each(|operand| last_uses[operand] = id);
            if let Step::Unary(wave @ (Unary::Sin | Unary::Cos), a) = *step {
                waves[a][usize::from(wave == Unary::Cos)] = true;
            }
        }
        // The other one of a pair that has been computed, by its step.
        let mut spare: Vec<(Step, A)> = Vec::new();
        let (mut values, mut held) = (Vec::<Option<A>>::with_capacity(self.len()), 0);
        for (id, step) in self.steps.iter().enumerate() {
            if (id + 1) % steps_between_checks(precision) == 0 {
                control.check()?;
            }
            let at = |operand: usize| values[operand].as_ref().expect("its last use is to come");
            let value = match *step {
                _ if held > MOST_HELD => return Ok(place[0].failed()),
                Step::Number(ref number) => place[0].constant(number),
                Step::Pi => place[0].pi(),
                Step::Variable(axis) => place[axis].clone(),
                Step::Unary(wave @ (Unary::Sin | Unary::Cos), a) if waves[a] == [true; 2] => {
                    sine_or_cosine(wave, (a, at(a)), &mut spare)
                }
                Step::Unary(function, a) => function.by_basics(at(a)),
                Step::Binary(function, a, b) => function.by_basics(at(a), at(b)),
                _ => place[0].failed(),
            };
            values.push(Some(value));
            held += usize::from(self.axes[id] != 0);
            for operand in step.operands().filter(|&operand| last_uses[operand] == id) {
                held -= usize::from(values[operand].take().is_some() && self.axes[operand] != 0);
            }
        }
        Ok(values.pop().flatten().unwrap_or_else(|| place[0].failed()))
    }
}

/// Takes it from the `spare` ones, or else leaves its partner there.
fn sine_or_cosine<A: Analytic>(
    wave: Unary,
    (id, angle): (Id, &A),
    spare: &mut Vec<(Step, A)>,
) -> A {
    const MOST_SPARE: usize = 16;
    if let Some(place) = spare.iter().position(|known| known.0 == Step::Unary(wave, id)) {
        return spare.swap_remove(place).1;
    }
    let [sine, cosine] = angle.sin_and_cos();
    let (own, partner) = match wave {
        Unary::Sin => (sine, (Step::Unary(Unary::Cos, id), cosine)),
        _ => (cosine, (Step::Unary(Unary::Sin, id), sine)),
    };
    spare.extend((spare.len() < MOST_SPARE).then_some(partner));
    own
}

/// Taken apart, a value and its floor would seem to differ by as much as the value varies.
fn fractional_part<B: Bound>(value: &Range<B>, floor: &Range<B>) -> Range<B> {
    let difference = Binary::Subtract.of(value, floor);
    match difference.hull() {
        Some(hull) => difference.intersection(&Range::new(hull.like(0.0, 1.0))),
        None => difference,
    }
}

fn between<B: Bound>(a: &Range<B>, b: &Range<B>) -> Range<B> {
    let mut range = Range::empty(a.regularity.min(b.regularity));
    a.hull().zip(b.hull()).into_iter().for_each(|(a, b)| range.add(a.hull(b)));
    range
}
