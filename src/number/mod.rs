//! Inexact numbers that know how inexact they are.
//!
//! The contract, everywhere: if the exact inputs lie in the input enclosures, the exact result
//! lies in the output enclosure. A name that ends in `_upper` or `_lower` is a bound in that
//! direction. Hardware floats round to nearest, with gradual underflow.

mod analytic;
mod ball;
mod exact;
mod interval;
mod rounded_line;
mod rounding;
mod special;
mod wide;

pub use analytic::{Analytic, Batch, Strip};
pub use ball::Ball;
pub use exact::{Exact, decimal_exponent, midpoint, nearest_f64, power_of_two, simplest_between};
pub use interval::{Bound, Constant, Interval, Range, Regularity, greater, lesser, waves};
pub use rounded_line::RoundedLine;
pub use rounding::{UNDERFLOW, UNIT, exp2, f32_upper, upper};
pub use special::{Extent, Family, Poles, Special, bernoulli_over_factorial, limits};
pub use wide::Wide;
