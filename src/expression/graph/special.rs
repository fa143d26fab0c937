//! Exact values of constants: sin(π/6), asin(1), floor(√2), and the sign of any that is not too near zero.

use rug::{Float, Integer, Rational};

use super::{Graph, Sum};
use crate::control::Control;
use crate::expression::functions::{Shape, Symmetry};
use crate::expression::step::{Id, Step};
use crate::expression::{Binary, Tape, Unary};
use crate::number::{Bound, Family, Range};

/// Constants are looked at each time that they grow, so only small ones are.
const MOST_STEPS: usize = 64;

impl Graph {
    /// For an `argument` that does not vary.
    pub(super) fn special_value(&mut self, function: Unary, argument: Id) -> Option<Id> {
        match function {
            Unary::Sin | Unary::Cos if self.half_turns(argument, 0).is_some() => {
                let shift = Rational::from((i32::from(function == Unary::Cos), 2));
                self.sine_of_half_turns(self.half_turns(argument, 0)? + shift)
            }
            _ if self.as_number(argument).is_some_and(Rational::is_negative)
                && function.facts().symmetry != Symmetry::None =>
            {
                let size = self.negated(argument);
                let value = self.unary(function, size);
                Some(if function.facts().symmetry == Symmetry::Odd {
                    self.negated(value)
                } else {
                    value
                })
            }
            // sinc, whose zeros are those of the sine.
            Unary::Special(special) if (special.family, special.derivative) == (Family::Si, 1) => {
                self.half_turns(argument, 0).filter(|half_turns| *half_turns != 0)?;
                let sine = self.unary(Unary::Sin, argument);
                Some(self.over(sine, argument))
            }
            Unary::Ln => self.logarithm_by_primes(self.as_number(argument)?.clone()),
            Unary::Asin | Unary::Acos | Unary::Atan if self.as_number(argument).is_none() => {
                self.unwound_angle(function, argument)
            }
            Unary::Asin => self.angle(arcsine_in_half_turns(self.as_number(argument)?)?),
            Unary::Acos => {
                let arcsine = arcsine_in_half_turns(self.as_number(argument)?)?;
                self.angle(Rational::from((1, 2)) - arcsine)
            }
            Unary::Atan => {
                let slope = self.as_number(argument).filter(|slope| *slope.as_abs() == 1)?;
                self.angle(slope.clone() / 4)
            }
            Unary::Abs => match self.constant_signs(argument) {
                [false, ..] => Some(argument),
                [.., false] => Some(self.negated(argument)),
                _ => None,
            },
            _ if function.facts().shape == Shape::Steps => {
                let range = function.of(&self.constant_range::<Float>(argument, 192)?);
                let value = range.single().filter(|value| value.low == value.high)?;
                let is_short = value.low.get_exp().is_none_or(|exponent| exponent < 192);
                Some(self.number(is_short.then(|| value.low.to_rational())??))
            }
            _ => None,
        }
    }

    /// The rational q, if the constant is plainly q·π.
    pub fn half_turns(&self, id: Id, depth: usize) -> Option<Rational> {
        let of = |operand: Id| self.half_turns(operand, depth + 1);
        let scaled = |a: Id, factor: Id| Some(self.as_number(factor)? * of(a)?);
        match self[id] {
            _ if depth > 8 => None,
            Step::Pi => Some(1.into()),
            Step::Unary(Unary::Negate, a) => Some(-of(a)?),
            Step::Binary(function @ (Binary::Add | Binary::Subtract), a, b) => {
                function.exactly(&of(a)?, &of(b)?)
            }
            Step::Binary(Binary::Multiply, a, b) => scaled(a, b).or_else(|| scaled(b, a)),
            Step::Binary(Binary::Divide, a, b) => {
                Binary::Divide.exactly(&of(a)?, self.as_number(b)?)
            }
            _ => None,
        }
    }

    fn angle(&mut self, half_turns: Rational) -> Option<Id> {
        let pi = self.insert(Step::Pi);
        Some(self.times_number(pi, half_turns))
    }

    /// The sine of an angle in the first quadrant, up to its sign, so that equal values are one step. At multiples
    /// of 30° and 45° it is √k/2.
    fn sine_of_half_turns(&mut self, half_turns: Rational) -> Option<Id> {
        let (fraction, whole) = half_turns.fract_floor(Integer::new());
        let acute = fraction.clone().min(1 - fraction);
        let known = [(0, 0), (2, 1), (3, 2), (4, 3), (6, 4)];
        let size = match known
            .into_iter()
            .find(|&(twelfths, _)| acute == Rational::from((twelfths, 12)))
        {
            Some((_, radicand)) => {
                let radicand = self.number(radicand);
                let root = self.unary(Unary::Root(2), radicand);
                self.times_number(root, (1, 2))
            }
            None => {
                let angle = self.angle(acute)?;
                self.insert(Step::Unary(Unary::Sin, angle))
            }
        };
        Some(if whole.is_odd() { self.negated(size) } else { size })
    }

    /// With the small primes taken out, so that ln 2 + ln 3 and ln 6 cancel. `None` if there is nothing to take.
    fn logarithm_by_primes(&mut self, value: Rational) -> Option<Id> {
        value.is_positive().then_some(())?;
        let (above, below) = value.into_numer_denom();
        let mut factors: Vec<(Integer, i64)> = Vec::new();
        for (mut rest, sign) in [(above, 1), (below, -1)] {
            for prime in [2, 3, 5, 7, 11, 13].map(Integer::from) {
                let count = rest.remove_factor_mut(&prime);
                factors.push((prime, sign * i64::from(count)));
            }
            factors.push((rest, sign));
        }
        factors.retain(|(factor, count)| *factor != 1 && *count != 0);
        (!matches!(factors[..], [(_, 1)])).then_some(())?;
        let term = |(factor, count): (Integer, i64)| {
            let factor = self.number(factor);
            (vec![self.insert(Step::Unary(Unary::Ln, factor))], count.into())
        };
        let sum = Sum::new(Vec::from_iter(factors.into_iter().map(term)));
        Some(self.add_sum(&sum))
    }

    /// asin(sin a), acos(cos a) and atan(tan a) are a − kπ, its negative or its supplement, for the k that brings a − kπ into
    /// the function's range.
    fn unwound_angle(&mut self, function: Unary, argument: Id) -> Option<Id> {
        let angle = match (function, self[argument].clone()) {
            (Unary::Asin | Unary::Atan, Step::Unary(Unary::Negate, inner)) => {
                let value = self.unwound_angle(function, inner)?;
                return Some(self.negated(value));
            }
            (Unary::Asin, Step::Unary(Unary::Sin, angle))
            | (Unary::Acos, Step::Unary(Unary::Cos, angle)) => angle,
            (Unary::Atan, Step::Binary(Binary::Divide, above, below)) => {
                match (&self[above], &self[below]) {
                    (&Step::Unary(Unary::Sin, angle), &Step::Unary(Unary::Cos, same))
                        if angle == same =>
                    {
                        angle
                    }
                    _ => return None,
                }
            }
            _ => return None,
        };
        let pi = self.insert(Step::Pi);
        let half_turns = self.over(angle, pi);
        let shifted = self.minus_number(half_turns, (-i32::from(function != Unary::Acos), 2));
        let whole = self.unary(Unary::Floor, shifted);
        let is_odd = self.as_number(whole)?.numer().is_odd();
        let turned = self.times(pi, whole);
        let rest = self.minus(angle, turned);
        Some(match function {
            Unary::Asin if is_odd => self.negated(rest),
            Unary::Acos if is_odd => self.minus(pi, rest),
            _ => rest,
        })
    }

    /// atan2 of two numbers, by way of atan.
    pub(super) fn angle_of_point(&mut self, y: Id, x: Id) -> Option<Id> {
        let (up, across) = (self.as_number(y)?.clone(), self.as_number(x)?.clone());
        if across == 0 {
            return (up != 0).then(|| self.angle(up.signum() / 2))?;
        }
        let half_turns = if across > 0 {
            0
        } else if up < 0 {
            -1
        } else {
            1
        };
        let (slope, turned) = (self.number(up / across), self.angle(half_turns.into())?);
        let within = self.unary(Unary::Atan, slope);
        Some(self.plus(within, turned))
    }

    fn constant_range<B: Bound>(&self, id: Id, precision: u32) -> Option<Range<B>> {
        self.below_where(&[id], MOST_STEPS, |_| true)?;
        self.tape(id).ranges(&[], precision, &Control::new()).ok()?.pop()
    }

    fn exact_signs(&mut self, constant: Id) -> [bool; 3] {
        if let Some(number) = self.as_number(constant) {
            return [number.is_negative(), number.is_zero(), number.is_positive()];
        }
        if self.vanishes(constant) { [false, true, false] } else { self.constant_signs(constant) }
    }

    /// The signs that a constant may have. An undefined one has none.
    pub(super) fn constant_signs(&self, id: Id) -> [bool; 3] {
        let Some(signs) = self.constant_range::<f64>(id, 53).map(|range| range.signs()) else {
            return [true; 3];
        };
        if signs.into_iter().filter(|&is_possible| is_possible).count() <= 1 {
            return signs;
        }
        self.constant_range::<Float>(id, 192).map_or(signs, |range| range.signs())
    }
}

impl Tape {
    /// The signs that a value may have at a `point`, found as exactly as possible.
    pub fn signs_at(&self, point: &[Rational]) -> [bool; 3] {
        let mut graph = Graph::default();
        let new = graph.add_tape(self, |graph, step| match *step {
            Step::Variable(axis) => Some(graph.number(&point[axis])),
            _ => None,
        });
        graph.exact_signs(new[self.root()])
    }
}

fn arcsine_in_half_turns(sine: &Rational) -> Option<Rational> {
    let known = [((0, 1), 1), ((1, 2), 6), ((1, 1), 2)];
    let (_, divisor) =
        known.into_iter().find(|(value, _)| *sine.as_abs() == Rational::from(*value))?;
    Some(sine.clone().signum() / divisor)
}
