//! A model of a formula, on a box where it is one test of an analytic value.

use super::formula::{NUDGE, almost_everywhere};
use super::{Approximation, Formula, SHELL_DISTANCE};
use crate::expression::Step;
use crate::grid::Cell;
use crate::model::{Interpolated, Model};
use crate::number::exp2;

/// As a share of the value's size. It leaves a few grid vertices in a million in doubt.
const TOLERANCE: f64 = exp2(-22);

pub struct Smooth {
    /// Negative where the condition holds.
    model: Model<3>,
    cell: Cell<3>,
}

impl Smooth {
    pub fn new(formula: &Formula<'_>, cell: Cell<3>) -> Option<Self> {
        let (program, interpolator) = (&formula.program, &formula.space.interpolator);
        let Step::Test(test, value) = program.tape[program.tape.root()] else { return None };
        if almost_everywhere(test).is_some() || program.tape.uses(SHELL_DISTANCE) {
            return None;
        }
        let value = program.value_tape(program.index_of(value));
        let Ok(Interpolated::Model(mut model)) = interpolator.model(value, cell, TOLERANCE) else {
            return None;
        };
        model.shorten(TOLERANCE * model.norm_upper());
        if let [_, _, true] = test.passes() {
            let negated = model.coefficients().iter().map(|c| -c).collect();
            model = Model::new(negated, model.shape(), model.radius());
        }
        Some(Self { model, cell })
    }

    /// The formula may take its sign at a nudged point, so the margin is twice what a nudge can change. The slope
    /// of Tₖ is at most k².
    pub fn approximation(&self) -> Approximation<'_> {
        let Self { ref model, cell } = *self;
        let slope = |k: usize| model.shape()[k].pow(2) as f64 * exp2(1 - i64::from(cell.level[k]));
        let change: f64 = (0..3).map(|k| NUDGE[k] * slope(k)).sum();
        Approximation { model, cell, margin: 2.0 * change * model.norm_upper() }
    }
}
