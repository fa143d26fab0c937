//! Conditions with parameters: polar coordinates, a curve's t, and whole numbers.
//!
//! A point is a solution if some values of the parameters make the condition hold. `eliminate` removes as many as it
//! can for one window, and parts the condition into [`Shapes`], each of which has its own way to be drawn.

mod bounds;
mod choice;
mod eliminate;
mod period;
mod polar;
mod solve;
mod waves;

pub use choice::{Choice, Side};
pub use eliminate::Elimination;
pub use waves::with_algebraic_waves;

use super::variables::{FIRST_INTEGER, VARIABLES};
use super::{Id, Tape};
use rug::Float;

/// What is left of r and θ when one of them has been solved for.
const POLAR_REAL: usize = VARIABLES;

/// The k of θ = atan2(y, x) + 2πk.
const TURNS: usize = VARIABLES + 1;

/// Stands for the argument of a sine and a cosine, while a spiral is bounded.
const PHASE: usize = VARIABLES + 2;

const ALL_VARIABLES: usize = VARIABLES + 3;

fn is_whole(variable: usize) -> bool {
    variable >= FIRST_INTEGER && variable != POLAR_REAL
}

/// The sets whose union has the solutions, in the graph of their [`Elimination`].
#[derive(Default)]
pub struct Shapes {
    /// Conditions on x and y alone.
    pub plain: Vec<Id>,
    pub maps: Vec<Map>,
    pub families: Vec<Family>,
}

/// The points whose coordinates are given by the parameters. Those are the variables from 0 on, real ones first.
pub struct Map {
    pub point: [Id; 2],
    /// Which values of the parameters count. Where it holds, the point is defined.
    pub guard: Id,
    /// Other values add no point in the window.
    pub choice: Choice<Float>,
    /// The condition in r and θ that it came from.
    pub polar: Option<Id>,
}

/// Any other condition. Its parameters are the variables from 2 on, real ones first.
pub struct Family {
    pub condition: Tape,
    /// Other values add no solution in the window.
    pub choice: Choice<Float>,
}

#[cfg(test)]
mod tests;
