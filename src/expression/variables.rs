//! The numbering of variables.
//!
//! The axes of the picture come first. The others are *parameters*: a point is a solution if some values of them
//! make the condition hold.

/// x, y and z.
pub const AXES: usize = 3;

/// The polar coordinates r and θ, which are tied to the point by x = r·cos θ and y = r·sin θ.
pub const RADIUS: usize = 3;
pub const ANGLE: usize = 4;

/// The t of a parametric curve, which ranges over all reals.
pub const TIME: usize = 5;

/// This one and all after it range over the whole numbers.
pub const FIRST_INTEGER: usize = 6;

pub const VARIABLES: usize = 10;

/// A set of variables, as bits.
pub type Axes = u16;
