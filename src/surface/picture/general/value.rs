//! One tested value on one box, as plain numbers. Points are counted in rays from the grid's corner.

use std::borrow::Cow;

use crate::control::Control;
use crate::descent::State;
use crate::expression::Tape;
use crate::grid::Cell;
use crate::model::Model;
use crate::number::{Interval, Range, Regularity, exp2};
use crate::surface::picture::camera::Frame;

/// The step of a difference quotient, in rays.
const STEP: f64 = exp2(-8);

pub type Point = [f64; 3];

/// A value's tape, at points and on short segments.
#[derive(Clone, Copy)]
pub struct Formula<'a> {
    pub tape: &'a Tape,
    pub frame: &'a Frame,
    pub control: &'a Control,
}

impl Formula<'_> {
    fn range(&self, from: Point, to: Point) -> Option<Range<f64>> {
        let [from, to] = [from, to].map(|point| self.frame.coordinates(point));
        let place = [0, 1, 2].map(|axis| Interval { low: from[axis], high: to[axis] });
        self.tape.ranges(&place, 53, self.control).ok()?.pop()
    }

    /// NaN where it is undefined.
    pub fn at(&self, point: Point) -> f64 {
        let hull = self.range(point, point).and_then(|range| range.hull());
        hull.map_or(f64::NAN, |hull| hull.low / 2.0 + hull.high / 2.0)
    }
}

pub struct Value<'a> {
    pub formula: Formula<'a>,
    /// It is a positive multiple of the formula, and far cheaper.
    pub model: Option<Cow<'a, Model<3>>>,
    cell: Cell<3>,
}

/// A value along one ray.
pub struct OnRay<'a> {
    value: &'a Value<'a>,
    ray: [f64; 2],
    /// The model's Chebyshev series in depth.
    series: Option<Vec<f64>>,
}

impl<'a> Value<'a> {
    /// In the order of the program's.
    pub fn all(
        state: &'a State<3>,
        cell: Cell<3>,
        frame: &'a Frame,
        control: &'a Control,
    ) -> Vec<Self> {
        let program = state.program();
        let value = |(index, &id): (usize, &usize)| {
            let of_cut = || {
                let (cut, mut shape) = (program.tape.as_cut(id)?, [1; 3]);
                let centre = frame.coordinates(point_in(cell, [0.0; 3]))[cut.axis];
                shape[cut.axis] = 2;
                let terms = vec![centre - cut.at.exact().to_f64(), half_side(cell, cut.axis)];
                Some(Cow::Owned(Model::new(terms, shape, 0.0)))
            };
            let formula = Formula { tape: program.value_tape(index), frame, control };
            Self { formula, model: state.model_of(index).map(Cow::Borrowed).or_else(of_cut), cell }
        };
        program.values.iter().enumerate().map(value).collect()
    }

    fn local(&self, axis: usize, place: f64) -> f64 {
        (place - f64::from(self.cell.corner[axis])) / half_side(self.cell, axis) - 1.0
    }

    fn at(&self, point: Point) -> f64 {
        match &self.model {
            Some(model) => model.value([0, 1, 2].map(|axis| self.local(axis, point[axis]))),
            None => self.formula.at(point),
        }
    }

    /// The value and its gradient. Beside the edge of its domain, the difference is taken inwards.
    fn with_gradient(&self, point: Point) -> (f64, Point) {
        let here = self.at(point);
        let quotient = |axis: usize, step: f64| {
            let mut beside = point;
            beside[axis] += step;
            Some((self.at(beside) - here) / step).filter(|slope| slope.is_finite())
        };
        let slope = |axis| quotient(axis, STEP).or_else(|| quotient(axis, -STEP)).unwrap_or(0.0);
        (here, [0, 1, 2].map(slope))
    }

    /// The direction in which it rises. Where there is none, that is towards the camera.
    pub fn normal(&self, point: Point) -> Point {
        let (_, gradient) = self.with_gradient(point);
        let length = gradient.into_iter().fold(0.0, f64::hypot);
        if length.is_normal() { gradient.map(|slope| slope / length) } else { [0.0, 0.0, -1.0] }
    }

    /// A point of the sheet near the box's centre, by Newton's method.
    pub fn point_on_sheet(&self) -> Point {
        (0..4).fold(point_in(self.cell, [0.0; 3]), |point, _| {
            let (value, gradient) = self.with_gradient(point);
            let factor = value / gradient.iter().map(|slope| slope * slope).sum::<f64>();
            let next = [0, 1, 2].map(|axis| point[axis] - factor * gradient[axis]);
            // A model says little far outside its box.
            let local = [0, 1, 2].map(|axis| self.local(axis, next[axis]).clamp(-1.5, 1.5));
            if factor.is_finite() { point_in(self.cell, local) } else { point }
        })
    }

    pub fn on_ray(&self, ray: [f64; 2]) -> OnRay<'_> {
        let restricted = |model: &Model<3>| {
            let [_, in_y, in_z] = model.shape();
            let [u, v] = [0, 1].map(|axis| self.local(axis, ray[axis]));
            let mut series = vec![0.0; in_z];
            for (plane, by_u) in model.coefficients().chunks(in_y * in_z).zip(chebyshev(u)) {
                for (line, by_v) in plane.chunks(in_z).zip(chebyshev(v)) {
                    series.iter_mut().zip(line).for_each(|(sum, c)| *sum += by_u * by_v * c);
                }
            }
            series
        };
        OnRay { value: self, ray, series: self.model.as_deref().map(restricted) }
    }
}

impl OnRay<'_> {
    pub fn point(&self, depth: f64) -> Point {
        [self.ray[0], self.ray[1], depth]
    }

    /// NaN where it is undefined.
    pub fn at(&self, depth: f64) -> f64 {
        let Some(series) = &self.series else { return self.value.formula.at(self.point(depth)) };
        series.iter().zip(chebyshev(self.value.local(2, depth))).map(|(c, t)| c * t).sum()
    }

    /// Whether it plainly keeps one sign in the box and a little beyond.
    pub fn keeps_its_sign(&self) -> bool {
        self.series.as_ref().is_some_and(|series| {
            series[0].abs() > 1.1 * series[1..].iter().map(|c| c.abs()).sum::<f64>()
        })
    }

    pub fn is_continuous(&self, from: f64, to: f64) -> bool {
        let range = || self.value.formula.range(self.point(from), self.point(to));
        self.series.is_some()
            || range().is_some_and(|range| range.regularity == Regularity::Continuous)
    }
}

fn half_side(cell: Cell<3>, axis: usize) -> f64 {
    f64::from(1u32 << cell.level[axis]) / 2.0
}

/// From coordinates that run from −1 to 1 across the box.
fn point_in(cell: Cell<3>, local: Point) -> Point {
    [0, 1, 2].map(|axis| f64::from(cell.corner[axis]) + (local[axis] + 1.0) * half_side(cell, axis))
}

/// T₀(t), T₁(t), and so on.
fn chebyshev(t: f64) -> impl Iterator<Item = f64> {
    let pairs = std::iter::successors(Some((1.0, t)), move |&(a, b)| Some((b, 2.0 * t * b - a)));
    pairs.map(|pair| pair.0)
}
