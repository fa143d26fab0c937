//! Boxes of parameter values, which may be unbounded.

use rug::float::Round::{Down, Up};

use crate::number::{Bound, Interval};

const INFINITY: f64 = f64::INFINITY;

/// The values of one parameter. There is at least one, and the finite ends of a whole one are whole.
#[derive(Clone, Debug, PartialEq)]
pub struct Side<B> {
    pub values: Interval<B>,
    pub is_whole: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Choice<B>(pub Vec<Side<B>>);

impl<B: Bound> Side<B> {
    pub fn is_point(&self) -> bool {
        self.values.low == self.values.high
    }

    /// One of its values, well inside if the precision allows.
    pub fn middle(&self) -> B {
        let middle = middle_of(&self.values);
        if self.is_whole { middle.rounded_down() } else { middle }
    }

    /// Two smaller sides that have all its values, unless the precision is used up.
    pub fn halves(&self) -> Option<[Self; 2]> {
        let (Interval { low, high }, middle) = (self.values.clone(), self.middle());
        let (next, is_smaller) = if self.is_whole {
            let next = middle.plus(&middle.like(1.0), Down);
            (next.clone(), middle < next && next <= high)
        } else {
            (middle.clone(), low < middle && middle < high)
        };
        let halves = [Interval { low, high: middle }, Interval { low: next, high }];
        is_smaller.then(|| halves.map(|values| Self { values, is_whole: self.is_whole }))
    }

    /// The same values or more, in other numbers.
    pub fn converted<C: Bound>(&self, precision: u32) -> Side<C> {
        let values = Interval::from_ends(|round| {
            let end = self.values.end(round).to_float();
            C::from_float(rug::Float::with_val_round(precision, end, round).0, round)
        });
        Side { values, is_whole: self.is_whole }
    }
}

/// A finite member. Far from zero it halves the exponent, so that any size is reached in few steps.
fn middle_of<B: Bound>(values: &Interval<B>) -> B {
    /// Beyond 2 to this power, an unbounded side is not followed.
    const MOST_EXPONENT: i64 = 1 << 17;
    let Interval { low, high } = values;
    let number = |value: f64| low.like(value);
    let middle = if *high <= 0.0 && *low < 0.0 {
        return -middle_of(&values.negated());
    } else if *low < 0.0 && !values.is_finite() {
        number(0.0)
    } else if *high == INFINITY && *low < 65536.0 {
        low.times(&number(2.0), Down).plus(&number(1.0), Down)
    } else if *high == INFINITY && low.to_wide().exponent() > MOST_EXPONENT {
        low.clone()
    } else if *high == INFINITY {
        low.times(low, Down)
    } else if *low >= 1.0 && *high > low.times(&number(256.0), Up) {
        low.square_root(Down).times(&high.square_root(Down), Down)
    } else {
        low.times(&number(0.5), Down).plus(&high.times(&number(0.5), Down), Down)
    };
    if *low <= middle && middle <= *high && middle < INFINITY { middle } else { low.clone() }
}

impl<B: Bound> Choice<B> {
    pub fn intervals(&self) -> Vec<Interval<B>> {
        self.0.iter().map(|side| side.values.clone()).collect()
    }

    pub fn is_point(&self) -> bool {
        self.0.iter().all(Side::is_point)
    }

    /// Whether it is just one real parameter.
    pub fn is_line(&self) -> bool {
        matches!(self.0[..], [Side { is_whole: false, .. }])
    }

    /// With other `values` for one parameter.
    pub fn with(&self, index: usize, values: Interval<B>) -> Self {
        let mut changed = self.clone();
        changed.0[index].values = values;
        changed
    }

    /// One value for each parameter.
    pub fn middle(&self) -> Self {
        let point = |side: &Side<B>| Side { values: Interval::point(side.middle()), ..*side };
        Self(self.0.iter().map(point).collect())
    }

    /// The two faces across the first parameter, if that is real and bounded.
    pub fn ends(&self) -> Option<[Self; 2]> {
        let first = self.0.first().filter(|side| !side.is_whole && side.values.is_finite())?;
        Some([Down, Up].map(|end| self.with(0, Interval::point(first.values.end(end).clone()))))
    }

    pub fn halves(&self, index: usize) -> Option<[Self; 2]> {
        Some(self.0[index].halves()?.map(|half| self.with(index, half.values)))
    }

    /// Halves the first parameter that can be, from the one whose turn it is.
    pub fn halves_in_turn(&self, turn: usize) -> Option<[Self; 2]> {
        (0..self.0.len()).find_map(|step| self.halves((turn + step) % self.0.len()))
    }

    pub fn converted<C: Bound>(&self, precision: u32) -> Choice<C> {
        Choice(self.0.iter().map(|side| side.converted(precision)).collect())
    }
}
