//! A simple zero of two smooth equations, refined to any precision by Krawczyk's operator.

use std::sync::Arc;

use rug::{Float, Rational};

use super::exact::{self, tape_of_line};
use super::problem::{OnBox, Place, Problem, Problems};
use super::zone::{DOUBLES, bounds_of, next_precision, place_of, width_of};
use crate::algebra::{Bounds, Line, Point, bits_for, is_precise};
use crate::control::{Control, Stoppable};
use crate::expression::{Step, Tape, Test};
use crate::intersect::boxes::contains;
use crate::number::{Bound, Interval, Wide, midpoint, nearest_f64, power_of_two};

/// A number below 2 to minus this power has zero for its nearest double.
const BEYOND_DOUBLES: i64 = 1100;

#[derive(Clone)]
pub struct Root {
    /// Its solutions near the root are the intersections there, as far as this case goes.
    pub(super) problem: Arc<Problem>,
    /// The two equations, among the values of the problem.
    pub(super) pair: [usize; 2],
    /// They are analytic on this box, and have no other common zero in it.
    outer: Bounds,
    inner: Bounds,
    pub(super) precision: u32,
    /// ⌊log₂⌋ of the outer box's lesser width, or 0 if that is less.
    scale: i64,
}

impl Root {
    pub(super) fn new<B: Bound>(
        problem: Arc<Problem>,
        pair: [usize; 2],
        [inner, outer]: [&Place<B>; 2],
        precision: u32,
    ) -> Self {
        let outer = bounds_of(outer, i64::MIN);
        let scale = width_of(&outer, 0).exponent().min(width_of(&outer, 1).exponent()).min(0);
        let mut root = Self { problem, pair, inner: outer.clone(), outer, precision, scale };
        root.confine_to(inner);
        root
    }

    pub fn bounds(&self) -> &Bounds {
        &self.inner
    }

    fn confine_to<B: Bound>(&mut self, place: &Place<B>) {
        let least = self.scale - 2 * (BEYOND_DOUBLES + i64::from(self.precision));
        let ([low, high], [own_low, own_high]) = (bounds_of(place, least), &mut self.inner);
        own_low.iter_mut().zip(low).for_each(|(own, end)| *own = end.max(own.clone()));
        own_high.iter_mut().zip(high).for_each(|(own, end)| *own = end.min(own.clone()));
    }

    /// Doubles the precision, and with it, as a rule, the number of bits that are known.
    pub(super) fn narrow(&mut self, control: &Control) -> Stoppable<()> {
        control.check()?;
        self.precision = next_precision(self.precision);
        let place = place_of::<Float>(&self.inner, self.precision);
        let image = self.problem.linearised(&place, self.precision, control)?.image(self.pair);
        if let Some(image) = image.filter(|image| image.iter().all(Interval::is_finite)) {
            self.confine_to(&image);
        }
        Ok(())
    }

    fn equations(&self) -> [&Tape; 2] {
        self.pair.map(|index| self.problem.program.value_tape(index))
    }

    /// Whether `value` is proved to be zero here, or else undefined.
    pub(super) fn is_zero_of(&self, value: &Tape, control: &Control) -> Stoppable<bool> {
        exact::vanishes(value, self.equations(), [&self.inner, &self.outer], control)
    }

    /// Whether it is the same root of the same problem, found from another box.
    pub(super) fn repeats(&self, other: &Self) -> bool {
        let is_alike = Arc::ptr_eq(&self.problem, &other.problem)
            || self.problem.program.tape == other.problem.program.tape;
        is_alike && self.pair == other.pair && contains(&other.outer, &self.inner)
    }

    /// Whether it is proved to be the same point: a zero of the other's equations, where they have only one.
    pub(super) fn is_at(&self, other: &Self, control: &Control) -> Stoppable<bool> {
        let [f, g] = other.equations();
        Ok(contains(&other.outer, &self.inner)
            && self.is_zero_of(f, control)?
            && self.is_zero_of(g, control)?)
    }

    /// Narrows until each coordinate has one nearest double, and `digits` significant digits. `None` if it does not
    /// get narrower.
    ///
    /// That never happens to a coordinate that is zero or a tie between two doubles. If it cannot be proved to be
    /// one, narrowing ends far below the least double.
    pub fn describe(&mut self, digits: u32, control: &Control) -> Stoppable<Option<Point>> {
        let most_bits = BEYOND_DOUBLES + bits_for(digits) - self.scale;
        let most_precision = 32 * most_bits.max(self.precision.into());
        let is_done = |inner: &Bounds, axis: usize| {
            is_precise(&inner[0][axis], &inner[1][axis], digits)
                || width_of(inner, axis) <= Wide::exp2(-most_bits)
        };
        loop {
            for axis in 0..2 {
                if let Some(value) = obstacle(&self.inner[0][axis], &self.inner[1][axis])
                    && self
                        .is_zero_of(&tape_of_line(&Line::across(axis, value.clone())), control)?
                {
                    (self.inner[0][axis], self.inner[1][axis]) = (value.clone(), value);
                }
            }
            if is_done(&self.inner, 0) && is_done(&self.inner, 1) {
                return Ok(Some(Point::new(self.inner.clone())));
            } else if i64::from(self.precision) > most_precision {
                return Ok(None);
            }
            self.narrow(control)?;
        }
    }

    /// Whether each of the two `curves` comes down to one smooth equation here, and those cross transversally.
    pub(super) fn is_transversal(
        &self,
        curves: &[Arc<Problem>; 2],
        problems: &Problems<'_>,
        control: &Control,
    ) -> Stoppable<bool> {
        let precision = next_precision(self.precision);
        // On a box that ends at the root, a kink would not show.
        let margin = power_of_two(self.scale - i64::from(precision));
        let [low, high] = self.inner.clone();
        let around = [low.map(|end| end - &margin), high.map(|end| end + &margin)];
        let in_doubles = place_of::<f64>(&around, DOUBLES);
        Ok(in_doubles.iter().all(Interval::is_finite)
            && cross(curves, problems, &in_doubles, DOUBLES, control)?
            || cross::<Float>(curves, problems, &place_of(&around, precision), precision, control)?)
    }
}

/// A number in the interval at which narrowing would never end: zero, or the tie between two doubles.
fn obstacle(low: &Rational, high: &Rational) -> Option<Rational> {
    if low == high {
        return None;
    } else if *low <= 0 && *high >= 0 {
        return Some(Rational::new());
    }
    let [below, above] = [low, high].map(nearest_f64);
    (below.next_up() == above).then_some(())?;
    Some(midpoint(&Rational::from_f64(below)?, &Rational::from_f64(above)?))
}

fn cross<B: Bound>(
    curves: &[Arc<Problem>; 2],
    problems: &Problems<'_>,
    place: &Place<B>,
    precision: u32,
    control: &Control,
) -> Stoppable<bool> {
    let gradient = |curve: &Arc<Problem>| -> Stoppable<Option<Vec<Interval<B>>>> {
        let OnBox::Open(curve, ranges) = problems.on_box(curve, place, precision)? else {
            return Ok(None);
        };
        let tape = &curve.program.tape;
        if !matches!(tape[tape.root()], Step::Test(Test::Zero, _))
            || !curve.smooth_values(&ranges)[0]
        {
            return Ok(None);
        }
        Ok(curve.linearised(place, precision, control)?.forms.remove(0).map(|form| form.slopes))
    };
    let Some((f, g)) = gradient(&curves[0])?.zip(gradient(&curves[1])?) else { return Ok(false) };
    Ok(!f[0].times(&g[1]).minus(&f[1].times(&g[0])).holds_zero())
}
