//! The few operations from which every function of the language is built, and two enclosures that have them.

mod batch;
mod strip;

pub use batch::Batch;
pub use strip::Strip;

use super::{Constant, Special};

/// An enclosure that knows whether all went well. A result has *failed* if an operand had, or if the
/// operation may leave its domain or jump. So a result that has not failed is of a continuous function.
pub trait Analytic: Clone {
    /// `value` exactly. Like the next three, it takes only its precision from `self`.
    fn number(&self, value: f64) -> Self;
    fn constant(&self, value: &Constant) -> Self;
    fn pi(&self) -> Self;
    fn failed(&self) -> Self;

    /// Whether all that it encloses has a positive real part.
    fn is_positive(&self) -> bool;

    fn negated(&self) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn square(&self) -> Self;
    fn reciprocal(&self) -> Self;
    fn sqrt(&self) -> Self;
    fn exp(&self) -> Self;
    fn ln(&self) -> Self;
    fn sin(&self) -> Self;
    fn cos(&self) -> Self;
    fn atan(&self) -> Self;
    fn special(&self, function: Special) -> Self;

    /// These three are not analytic, so only an enclosure of real numbers need have them.
    fn abs(&self) -> Self {
        self.failed()
    }

    fn floor(&self) -> Self {
        self.failed()
    }

    fn min(&self, _other: &Self) -> Self {
        self.failed()
    }

    /// For an enclosure that finds both at the cost of one.
    fn sin_and_cos(&self) -> [Self; 2] {
        [self.sin(), self.cos()]
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn over(&self, other: &Self) -> Self {
        self.times(&other.reciprocal())
    }
}
