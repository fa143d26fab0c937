//! The public value.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::print;
use super::term::{Operation, Operator, Term};
use crate::number::Exact;

/// A value that is built with operators. A comparison of two is a [`Condition`](crate::Condition), and either converts to a
/// [`Relation`](crate::Relation). A value on its own is to equal zero.
///
/// ```
/// use zeroset::{Expr, Relation};
///
/// let (x, y) = (Expr::x(), Expr::y());
/// let square = &x * &x + &y * &y;
/// let ring = Relation::try_from(square.gt(1) & square.lt(4) & y.ne((3 * x).sin()))?;
/// assert_eq!(ring.text(), "x*x + y*y > 1 and x*x + y*y < 4 and y != sin(3*x)");
/// # Ok::<(), zeroset::Error>(())
/// ```
///
/// It means what the same formula means as text, and has the same limits. Numbers are exact: a double is taken at
/// its binary value, so write `Expr::from(1) / 3` for a third. Clones are cheap, and a part that is used many times
/// is held once.
///
/// Building never fails. A NaN, an unknown function or a wrong count of arguments is an error of the conversion.
#[derive(Clone)]
#[must_use]
pub struct Expr(pub(super) Arc<Term>);

impl Expr {
    pub(super) fn leaf(operation: Operation) -> Self {
        Self(Term::new(operation, Vec::new()))
    }

    /// The first coordinate.
    pub fn x() -> Self {
        Self::leaf(Operation::Name("x"))
    }

    /// The second coordinate.
    pub fn y() -> Self {
        Self::leaf(Operation::Name("y"))
    }

    /// The third coordinate, for a surface.
    pub fn z() -> Self {
        Self::leaf(Operation::Name("z"))
    }

    /// π, exactly.
    pub fn pi() -> Self {
        Self::leaf(Operation::Name("pi"))
    }

    /// The base of natural logarithms, exactly.
    pub fn e() -> Self {
        Self::leaf(Operation::Name("e"))
    }

    /// The imaginary unit. In a relation that has it, roots and logarithms are complex throughout.
    pub fn i() -> Self {
        Self::leaf(Operation::ImaginaryUnit)
    }

    /// A constant fraction with an odd denominator takes the real root of a negative base, and 0⁰ is 1.
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        Self(self.joined(Operator::POWER, exponent.into()))
    }

    /// Any function of the language, by its name in plain text, such as `atan2`, `mod` or `besselj`.
    /// `expi`, `y0`, `y1` and `gammainc` are SciPy's.
    pub fn call(name: &str, arguments: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::called(name.to_owned(), arguments.into_iter().map(Into::into))
    }

    pub(super) fn called(
        name: impl Into<Cow<'static, str>>,
        arguments: impl IntoIterator<Item = Self>,
    ) -> Self {
        let operands = arguments.into_iter().map(|argument| argument.0).collect();
        Self(Term::new(Operation::Call(name.into()), operands))
    }

    pub(super) fn joined(&self, operator: Operator, other: Self) -> Arc<Term> {
        Term::new(Operation::Operator(operator), vec![self.0.clone(), other.0])
    }
}

impl From<&Self> for Expr {
    fn from(value: &Self) -> Self {
        value.clone()
    }
}

impl From<Exact> for Expr {
    fn from(number: Exact) -> Self {
        Self::leaf(Operation::Number(number.into_value()))
    }
}

impl From<i32> for Expr {
    fn from(number: i32) -> Self {
        Exact::from(number).into()
    }
}

impl From<i64> for Expr {
    fn from(number: i64) -> Self {
        Exact::from(number).into()
    }
}

impl From<f64> for Expr {
    fn from(number: f64) -> Self {
        match Exact::try_from(number) {
            Ok(exact) => exact.into(),
            Err(error) => Self::leaf(Operation::Invalid(error.to_string())),
        }
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::debug("Expr", &self.0, out)
    }
}
