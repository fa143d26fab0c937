//! Following one ray through a small box, to the first point of the relation.

use std::cmp::Ordering;

use super::value::{OnRay, Point, Value};
use crate::descent::Program;
use crate::expression::{Test, Verdict};
use crate::grid::Cell;
use crate::number::exp2;
use crate::surface::picture::camera::Frame;

/// A ray is followed this far beyond a box, so that no zero is lost between two.
const OVERLAP: f64 = exp2(-7);

/// Zeros that are nearer than this to each other are taken to be at one point.
const COINCIDENT: f64 = exp2(-10);

/// A change of sign is closed in on until it is this narrow.
const FINEST: f64 = exp2(-12);

/// Sheets whose normals have a greater cosine than this are taken to be one.
const PARALLEL: f64 = 0.99;

pub struct Tracer<'a> {
    pub program: &'a Program,
    pub values: &'a [Value<'a>],
    pub cell: Cell<3>,
    pub frame: &'a Frame,
    /// Whether every solution is on the sheet of an equation.
    pub is_surface: bool,
}

pub struct Hit {
    pub point: Point,
    /// The index of the value whose sheet it is on.
    pub value: usize,
    pub enters_a_solid: bool,
}

/// Where a value changes its sign.
struct Crossing {
    depth: f64,
    value: usize,
    /// If not, it is a pole or a jump.
    is_zero: bool,
}

/// A depth, and a value there.
type Sample = (f64, f64);

impl Tracer<'_> {
    pub fn first_hit(&self, ray: [u32; 2]) -> Option<Hit> {
        let ray = ray.map(|index| f64::from(index) + 0.5);
        let values = Vec::from_iter(self.values.iter().map(|value| value.on_ray(ray)));
        let crossings = self.crossings(&values);
        crossings.iter().find_map(|crossing| {
            let point = values[crossing.value].point(crossing.depth);
            self.frame.shows_point(point).then_some(())?;
            let enters_a_solid = self
                .holds(|test, index| passes(test, values[index].at(crossing.depth + COINCIDENT)));
            (enters_a_solid || self.holds_at(crossing, &crossings, &values)).then_some(Hit {
                point,
                value: crossing.value,
                enters_a_solid,
            })
        })
    }

    /// Nearest first. The samples are about one ray apart, so only detail that is finer than that is lost.
    fn crossings(&self, values: &[OnRay<'_>]) -> Vec<Crossing> {
        let (steps, front) = (1u32 << self.cell.level[2], f64::from(self.cell.corner[2]) - OVERLAP);
        let step = 1.0 + 2.0 * OVERLAP / f64::from(steps);
        let mut crossings = Vec::new();
        for (index, value) in values.iter().enumerate().filter(|pair| !pair.1.keeps_its_sign()) {
            let mut last = (front, value.at(front));
            for depth in (1..=steps).map(|count| front + step * f64::from(count)) {
                let next = (depth, value.at(depth));
                close_in(value, last, next, &mut |depth, is_zero| {
                    crossings.push(Crossing { depth, value: index, is_zero })
                });
                last = next;
            }
        }
        crossings.sort_by(|a, b| a.depth.total_cmp(&b.depth));
        crossings
    }

    fn holds(&self, of_test: impl Fn(Test, usize) -> bool) -> bool {
        let verdict = |test, value| of_test(test, self.program.index_of(value)).into();
        self.program.tape.verdict(verdict) == Verdict::Everywhere
    }

    /// Whether the condition holds at the very point of `own`.
    fn holds_at(&self, own: &Crossing, all: &[Crossing], values: &[OnRay<'_>]) -> bool {
        let vanishes = |index: usize| {
            let is_here = |other: &&Crossing| (other.depth - own.depth).abs() < COINCIDENT;
            all.iter().filter(is_here).any(|other| other.value == index && other.is_zero)
        };
        let crosses = |index: usize| {
            let point = values[index].point(own.depth);
            let [a, b] = [index, own.value].map(|value| self.values[value].normal(point));
            (0..3).map(|k| a[k] * b[k]).sum::<f64>().abs() < PARALLEL
        };
        self.holds(|test, index| match test {
            _ if !vanishes(index) => passes(test, values[index].at(own.depth)),
            // A surface may run nearer to the edge of its domain than can be told, as z = ln(x) does.
            Test::Positive | Test::Negative => self.is_surface && index != own.value,
            // A guard that only crosses the sheet takes a line from it, which is too thin to be seen.
            Test::NonZero => index != own.value && crosses(index),
            _ => test.accepts(Ordering::Equal),
        })
    }
}

/// An undefined value passes no test.
fn passes(test: Test, value: f64) -> bool {
    value.partial_cmp(&0.0).is_some_and(|sign| test.accepts(sign))
}

/// Gives `found` the changes of sign that bisection comes upon, and whether each is a zero. It also closes in on
/// an edge of the domain, since the sign may change just inside.
fn close_in(value: &OnRay<'_>, from: Sample, to: Sample, found: &mut impl FnMut(f64, bool)) {
    let side = |(_, value): Sample| (!value.is_nan()).then_some(value < 0.0);
    if side(from) == side(to) {
        return;
    }
    let middle = from.0.midpoint(to.0);
    if to.0 - from.0 > FINEST {
        let middle = (middle, value.at(middle));
        close_in(value, from, middle, found);
        close_in(value, middle, to, found);
    } else if side(from).is_some() && side(to).is_some() {
        found(middle, value.is_continuous(from.0, to.0));
    }
}
