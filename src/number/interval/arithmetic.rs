//! The arithmetic of one closed interval.

use rug::float::Round::{self, Down, Up};
use rug::{Float, Rational};

use super::{Bound, Interval};

pub fn lesser<B: Bound>(a: B, b: B) -> B {
    if b < a { b } else { a }
}

pub fn greater<B: Bound>(a: B, b: B) -> B {
    if b > a { b } else { a }
}

impl<B: Bound> Interval<B> {
    /// `end` gives each end when told which way to round.
    #[inline]
    pub fn from_ends(end: impl Fn(Round) -> B) -> Self {
        Self { low: end(Down), high: end(Up) }
    }

    pub fn point(value: B) -> Self {
        Self { low: value.clone(), high: value }
    }

    pub fn around(value: &Rational, precision: u32) -> Self {
        Self::from_ends(|round| {
            B::from_float(Float::with_val_round(precision, value, round).0, round)
        })
    }

    pub fn like(&self, low: f64, high: f64) -> Self {
        Self { low: self.low.like(low), high: self.low.like(high) }
    }

    #[inline]
    pub fn end(&self, round: Round) -> &B {
        if round == Down { &self.low } else { &self.high }
    }

    /// The greatest magnitude of a member.
    pub fn reach(&self) -> B {
        greater(-self.low.clone(), self.high.clone())
    }

    pub fn width_upper(&self) -> B {
        self.high.plus(&-self.low.clone(), Up)
    }

    /// A member about half way, or zero if an end is infinite.
    pub fn near_middle(&self) -> Self {
        if !self.is_finite() {
            return self.like(0.0, 0.0);
        }
        let half = |end: &B| end.times(&end.like(0.5), Down);
        Self::point(greater(half(&self.low).plus(&half(&self.high), Down), self.low.clone()))
    }

    pub fn is_finite(&self) -> bool {
        self.low > f64::NEG_INFINITY && self.high < f64::INFINITY
    }

    /// Whether it has a negative member, zero, and a positive member.
    pub fn signs(&self) -> [bool; 3] {
        [self.low < 0.0, self.holds_zero(), self.high > 0.0]
    }

    pub fn holds_zero(&self) -> bool {
        self.low <= 0.0 && self.high >= 0.0
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: lesser(self.low, other.low), high: greater(self.high, other.high) }
    }

    /// The part from `low` to `high`, if there is one.
    pub fn within(&self, low: f64, high: f64) -> Option<Self> {
        self.intersection(&self.like(low, high))
    }

    /// From the least whole number in it to the greatest, if it has any.
    pub fn whole_numbers(&self) -> Option<Self> {
        let part =
            Self { low: -(-self.low.clone()).rounded_down(), high: self.high.rounded_down() };
        (part.low <= part.high).then_some(part)
    }

    pub fn intersection(&self, other: &Self) -> Option<Self> {
        let part = Self {
            low: greater(other.low.clone(), self.low.clone()),
            high: lesser(other.high.clone(), self.high.clone()),
        };
        (part.low <= part.high).then_some(part)
    }

    #[inline]
    pub fn negated(&self) -> Self {
        Self { low: -self.high.clone(), high: -self.low.clone() }
    }

    pub fn abs(&self) -> Self {
        Self {
            low: greater(greater(self.low.like(0.0), self.low.clone()), -self.high.clone()),
            high: self.reach(),
        }
    }

    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        Self::from_ends(|round| self.end(round).plus(other.end(round), round))
    }

    #[inline]
    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    /// The extremes over the four corners, for a function that is monotone along each axis.
    #[inline]
    pub fn by_corners(&self, other: &Self, corner: impl Fn(&B, &B, Round) -> B) -> Self {
        Self::from_ends(|round| {
            let best = if round == Down { lesser } else { greater };
            let along = |a: &B| best(corner(a, &other.low, round), corner(a, &other.high, round));
            best(along(&self.low), along(&self.high))
        })
    }

    /// An infinite end stands for large finite values, so zero times it is zero.
    #[inline]
    pub fn times(&self, other: &Self) -> Self {
        let product = |a: &B, b: &B, round| {
            if *a == 0.0 || *b == 0.0 { a.like(0.0) } else { a.times(b, round) }
        };
        let from = |[a, b]: [&B; 2], [c, d]: [&B; 2]| Self {
            low: product(a, b, Down),
            high: product(c, d, Up),
        };
        let ([a, b], [c, d]) = ([&self.low, &self.high], [&other.low, &other.high]);
        // With the signs known, so are the two corners that matter.
        match (*a >= 0.0, *b <= 0.0, *c >= 0.0, *d <= 0.0) {
            (true, _, true, _) => from([a, c], [b, d]),
            (true, _, _, true) => from([b, c], [a, d]),
            (true, ..) => from([b, c], [b, d]),
            (_, true, true, _) => from([a, d], [b, c]),
            (_, true, _, true) => from([b, d], [a, c]),
            (_, true, ..) => from([a, d], [a, c]),
            (.., true, _) => from([a, d], [b, d]),
            (.., true) => from([b, c], [a, c]),
            _ => from([a, d], [a, c]).hull(from([b, c], [b, d])),
        }
    }

    /// Over the positive members of `divisor`, which has some.
    pub fn over_positive(&self, divisor: &Self) -> Self {
        Self::from_ends(|round| {
            let end = self.end(round);
            let grows = (*end > 0.0) == (round == Up);
            if *end == 0.0 {
                end.clone()
            } else if !grows {
                end.over(&divisor.high, round)
            } else if divisor.low > 0.0 {
                end.over(&divisor.low, round)
            } else {
                end.like(if round == Up { f64::INFINITY } else { f64::NEG_INFINITY })
            }
        })
    }

    /// Of a piece with no negative member.
    pub fn to_the(&self, exponent: u32) -> Self {
        let bits = (0..u32::BITS - exponent.leading_zeros()).rev().skip(1);
        let first = if exponent == 0 { self.like(1.0, 1.0) } else { self.clone() };
        bits.fold(first, |power, bit| {
            let square = power.times(&power);
            if exponent >> bit & 1 == 1 { square.times(self) } else { square }
        })
    }

    pub fn exp(&self) -> Self {
        Self::from_ends(|round| self.end(round).exponential(round))
    }

    /// Of an interval with no negative member.
    pub fn ln(&self) -> Self {
        Self::from_ends(|round| self.end(round).logarithm(round))
    }

    /// Of an interval with no negative member.
    pub fn sqrt(&self) -> Self {
        Self::from_ends(|round| self.end(round).square_root(round))
    }

    pub fn atan(&self) -> Self {
        Self::from_ends(|round| self.end(round).arctangent(round))
    }

    /// Through an increasing function.
    pub fn mapped<T>(&self, function: impl Fn(&mut Float, Round) -> T) -> Self {
        Self::from_ends(|round| self.end(round).mapped(round, &function))
    }
}
