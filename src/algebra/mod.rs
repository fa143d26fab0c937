//! Exact algebra over the integers.
//!
//! Inexact arithmetic appears only as a filter: where it cannot prove an answer, the exact
//! computation runs.

mod ball_polynomial;
mod bernstein;
mod bivariate;
mod brown;
mod cleared;
mod conditions;
mod division;
mod factor;
mod fiber;
mod fiber_point;
mod gcd;
mod images;
mod isolate;
mod long_step;
mod modular;
mod narrow;
mod point;
mod real;
mod remainders;
mod resultant;
mod solve;
mod sparse;
mod substitute;
mod univariate;

pub use bernstein::{CoefficientBounds, Patch};
pub use bivariate::Bivariate;
pub use conditions::{Decider, Formula};
pub use factor::{cofactor, common_divisor, reduced, square_free_factors};
pub use fiber::{Fiber, FiberRoot, Fibers};
pub use fiber_point::FiberPoint;
pub use gcd::{gcd, square_free_part};
pub use isolate::{
    cells_with_root, distinct_roots, has_root_between, is_positive_between, samples_between,
};
pub use point::{Bounds, Line, Locate, Point, bits_for, is_precise, suspect};
pub use real::RealRoot;
pub use remainders::Pair;
pub use resultant::resultant_cost;
pub use solve::{Solution, solutions};
pub use sparse::{Approximation, Sparse};
pub use univariate::Univariate;
