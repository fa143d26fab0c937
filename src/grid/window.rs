//! The part of the plane to look at.

use std::fmt;
use std::str::FromStr;

use rug::Rational;

use crate::error::{Error, Result};
use crate::expression::limits::{MAX_NUMBER_BITS, bits};
use crate::input::parse_sides;
use crate::number::Exact;

/// A closed rectangle with exact rational sides. The default is −2 to 2 on each axis.
///
/// As text it is `X0,X1,Y0,Y1`, and each side is a constant, so any zoom can be written. One that is not rational,
/// such as `pi`, moves outward by less than 10⁻²⁰ of the width.
///
/// ```
/// let deep: zeroset::Window = "1/3 - 1e-80, 1/3 + 1e-80, 0, 2e-80".parse()?;
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    low: [Rational; 2],
    high: [Rational; 2],
}

impl Window {
    /// Takes each double at its exact binary value. For a decimal such as 0.1, parse text instead.
    pub fn new(left: f64, right: f64, bottom: f64, top: f64) -> Result<Self> {
        let sides: Option<_> =
            [left, right, bottom, top].into_iter().map(Rational::from_f64).collect();
        Self::from_sides(sides.ok_or_else(|| Error::invalid("a window's sides must be finite"))?)
    }

    /// From the left, right, bottom and top.
    pub fn exact(sides: [Exact; 4]) -> Result<Self> {
        Self::from_sides(within_limit(sides)?)
    }

    /// The left, right, bottom and top.
    pub fn sides(&self) -> [Exact; 4] {
        std::array::from_fn(|k| Exact::new([&self.low, &self.high][k % 2][k / 2].clone()))
    }

    /// Its width over its height, as the nearest double.
    pub fn aspect_ratio(&self) -> f64 {
        let [width, height] = [0, 1].map(|k| Rational::from(&self.high[k] - &self.low[k]));
        Exact::new(width / height).to_f64()
    }

    pub(crate) fn from_sides(sides: Vec<Rational>) -> Result<Self> {
        let [low, high] = ordered_sides(sides)?;
        Ok(Self { low, high })
    }

    /// `low` must be below `high` on each axis.
    pub(crate) fn spanning(low: [Rational; 2], high: [Rational; 2]) -> Self {
        Self { low, high }
    }

    pub(crate) fn low(&self) -> &[Rational; 2] {
        &self.low
    }

    pub(crate) fn high(&self) -> &[Rational; 2] {
        &self.high
    }
}

/// Sides that were never text have the same limit.
pub(super) fn within_limit<const N: usize>(sides: [Exact; N]) -> Result<Vec<Rational>> {
    if sides.iter().any(|side| bits(side.value()) > MAX_NUMBER_BITS) {
        return Err(Error::invalid(format!("a side has over {MAX_NUMBER_BITS} bits, the limit")));
    }
    Ok(sides.map(Exact::into_value).into())
}

/// The low and the high corner of the box with sides X0, X1, Y0, ….
pub(super) fn ordered_sides<const N: usize>(sides: Vec<Rational>) -> Result<[[Rational; N]; 2]> {
    let names = &["X", "Y", "Z"][..N];
    if sides.len() != 2 * N {
        let form: Vec<String> = names.iter().map(|name| format!("{name}0,{name}1")).collect();
        let (form, count) = (form.join(","), sides.len());
        return Err(Error::invalid(format!("a window is {} numbers, {form}; got {count}", 2 * N)));
    }
    if let Some((name, _)) = names.iter().zip(sides.chunks(2)).find(|(_, ends)| ends[0] >= ends[1])
    {
        return Err(Error::invalid(format!(
            "the window is empty: {name}0 must be less than {name}1"
        )));
    }
    Ok([0, 1].map(|end| std::array::from_fn(|axis| sides[2 * axis + end].clone())))
}

impl Default for Window {
    fn default() -> Self {
        Self { low: [-2, -2].map(Rational::from), high: [2, 2].map(Rational::from) }
    }
}

impl FromStr for Window {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Self::from_sides(parse_sides(text)?)
    }
}

/// Exact: the text parses back to the same window.
impl fmt::Display for Window {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{},{},{},{}", self.low[0], self.high[0], self.low[1], self.high[1])
    }
}
