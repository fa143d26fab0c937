//! The function to follow, as plain numbers near a position.
//!
//! It is read from the models of its cover. Where there is none, or where the gradient is so small that a
//! model's radius could move the curve, a slower and more accurate way takes over.

use std::collections::hash_map::{Entry, HashMap};

use rug::Float;

use super::cover::{Cover, CoverBox, LEAST_LEVEL, slope_in};
use super::segment::{Position, dot, moved, pixel_of};
use crate::control::{Control, Stoppable};
use crate::curve::job::Job;
use crate::expression::Tape;
use crate::grid::{Cell, Coordinates};
use crate::model::{Function, Model, Slope};
use crate::number::{Bound, Wide, exp2};

/// The error in a position that a walk accepts, in pixels.
pub const ACCURACY: f64 = 1.0 / 32768.0;

/// On a tape, derivatives are differences over this distance, as in Gomes, so a kink needs no special case.
const DIFFERENCE: f64 = 1.0 / 16384.0;

/// Doubles serve for pixels down to 2⁻³² wide. Then a value near 1 changes by some 100 units over [`DIFFERENCE`].
const MOST_BITS_IN_DOUBLES: i64 = 32;

/// Where the curve is from a position, by one step of Newton's method. NaN is undefined.
pub struct Bearing {
    /// The direction of the gradient.
    pub normal: [f64; 2],
    /// How far the position is from the curve along `normal`. It has the function's sign.
    pub miss: f64,
    /// The gradient changes by less than itself over a pixel. So the step's own error is below the square of
    /// `miss`, and no other branch is within two pixels.
    pub is_regular: bool,
}

pub struct Sampler<'a> {
    cover: &'a Cover,
    latest: Option<&'a CoverBox>,
    accurate: Accurate<'a>,
    job: &'a Job<'a>,
}

enum Accurate<'a> {
    /// Models of the smallest boxes, made afresh, so any zoom and degree cost the same.
    Polynomial {
        function: &'a Function<2>,
        models: HashMap<[u32; 2], Model<2>>,
    },
    Doubles(Box<TapeValues<f64>>),
    Bigfloats(Box<TapeValues<Float>>),
}

impl<'a> Sampler<'a> {
    pub fn of_polynomial(job: &'a Job<'a>, cover: &'a Cover, function: &'a Function<2>) -> Self {
        let accurate = Accurate::Polynomial { function, models: HashMap::new() };
        Self { cover, latest: None, accurate, job }
    }

    /// The cover's models may be of other functions with the same zeros.
    pub fn of_tape(job: &'a Job<'a>, cover: &'a Cover, tape: Tape) -> Self {
        let accurate = match needed_precision(job) {
            Some(bits) => Accurate::Bigfloats(TapeValues::new(tape, job, bits + 64)),
            None => Accurate::Doubles(TapeValues::new(tape, job, 53)),
        };
        Self { cover, latest: None, accurate, job }
    }

    #[inline]
    pub fn bearing(&mut self, position: Position) -> Stoppable<Bearing> {
        let pixel = pixel_of(position);
        if !self.latest.is_some_and(|latest| latest.holds(pixel)) {
            self.latest = self.cover.holding(pixel);
        }
        if let Some(&CoverBox { cell, model: Some(ref model), bending }) = self.latest {
            let Slope { value, gradient } = slope_in(cell, model, position);
            let inverse = 1.0 / dot(gradient, gradient).sqrt();
            if inverse > 0.0 && model.radius() * inverse <= ACCURACY {
                let normal = [gradient[0] * inverse, gradient[1] * inverse];
                return Ok(Bearing {
                    normal,
                    miss: value * inverse,
                    is_regular: bending * inverse <= 1.0,
                });
            }
        }
        self.accurate_bearing(position)
    }

    fn accurate_bearing(&mut self, position: Position) -> Stoppable<Bearing> {
        self.job.control.check()?;
        let Slope { value, gradient } = match &mut self.accurate {
            Accurate::Polynomial { function, models } => {
                let corner = pixel_of(position).map(|index| index >> LEAST_LEVEL << LEAST_LEVEL);
                let cell = Cell { corner, level: [LEAST_LEVEL; 2] };
                let model = match models.entry(corner) {
                    Entry::Occupied(entry) => entry.into_mut(),
                    Entry::Vacant(entry) => entry.insert(accurate_model(self.job, function, cell)?),
                };
                slope_in(cell, model, position)
            }
            Accurate::Doubles(tape) => tape.slope_at(position, self.job.control)?,
            Accurate::Bigfloats(tape) => tape.slope_at(position, self.job.control)?,
        };
        // An infinite gradient would make any value look like a zero.
        let steepness =
            Some(gradient[0].hypot(gradient[1])).filter(|s| s.is_finite()).unwrap_or(f64::NAN);
        Ok(Bearing {
            normal: gradient.map(|slope| slope / steepness),
            miss: value / steepness,
            is_regular: false,
        })
    }
}

/// The precision that differences on a tape need, if doubles are too coarse. Near the origin doubles hold the
/// coordinates at any zoom, but a value such as exp(x) is still about 1, and would not change over a tiny pixel.
fn needed_precision(job: &Job<'_>) -> Option<u32> {
    let lattice = job.view.lattice();
    let bits_below_one = |axis| -Wide::from_rational(lattice.step(axis)).exponent();
    let bits = bits_below_one(0).max(bits_below_one(1));
    let for_values = (bits > MOST_BITS_IN_DOUBLES).then_some(bits as u32);
    lattice.deep_precision(job.whole()).max(for_values)
}

fn accurate_model(job: &Job<'_>, function: &Function<2>, cell: Cell<2>) -> Stoppable<Model<2>> {
    let spans = job.view.lattice().spans(cell);
    let mut local = function.on(&spans);
    if !local.suffices(exp2(-32)) {
        local.sharpen(function, &spans, exp2(-32), job.control)?;
    }
    Ok(local.model)
}

fn by_differences([value, right, left, down, up]: [f64; 5]) -> Slope {
    // At the edge of the domain, one side must do.
    let slope = |ahead: f64, behind: f64| {
        let choices = [(ahead - behind) / 2.0, ahead - value, value - behind];
        choices.into_iter().find(|slope| !slope.is_nan()).unwrap_or(f64::NAN) / DIFFERENCE
    };
    Slope { value, gradient: [slope(right, left), slope(down, up)] }
}

struct TapeValues<B> {
    tape: Tape,
    coordinates: Coordinates<B, 2>,
}

impl<B: Bound> TapeValues<B> {
    fn new(tape: Tape, job: &Job<'_>, precision: u32) -> Box<Self> {
        Box::new(Self { tape, coordinates: Coordinates::new(job.view.lattice(), precision) })
    }

    fn slope_at(&self, position: Position, control: &Control) -> Stoppable<Slope> {
        let mut values = [None; 5];
        let offsets = [[0.0, 0.0], [1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]];
        for (value, offset) in values.iter_mut().zip(offsets) {
            *value = self.value_at(moved(position, offset, DIFFERENCE), control)?;
        }
        // Only their ratios matter, and bigfloats may be beyond the range of doubles.
        let scale = values.iter().flatten().map(|value| value.exponent()).max().unwrap_or(0);
        Ok(by_differences(values.map(|value| value.map_or(f64::NAN, |value| value.scaled(scale)))))
    }

    fn value_at(&self, position: Position, control: &Control) -> Stoppable<Option<Wide>> {
        let place = [0, 1].map(|axis| self.coordinates.at(axis, position[axis]));
        let ranges = self.tape.ranges(&place, self.coordinates.precision(), control)?;
        let value = ranges[self.tape.root()].single().map(|interval| &interval.low);
        Ok(value
            .filter(|&value| *value > f64::NEG_INFINITY && *value < f64::INFINITY)
            .map(B::to_wide))
    }
}
