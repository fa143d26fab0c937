//! A window with its pixel grid.

use rug::Rational;

use super::{Lattice, Window};
use crate::error::{Error, Result};
use crate::number::decimal_exponent;

/// A uniform grid of closed pixels over a window. Row 0 is the top.
#[derive(Clone, Debug)]
pub struct View {
    lattice: Lattice<2>,
    size: [u32; 2],
}

impl View {
    /// The most pixels a side.
    pub const MAX_SIDE: u32 = 1 << 24;

    /// Divides `window` into `width` by `height` pixels.
    pub fn new(window: &Window, width: u32, height: u32) -> Result<Self> {
        if ![width, height].iter().all(|side| (1..=Self::MAX_SIDE).contains(side)) {
            let limit = Self::MAX_SIDE;
            let cause = format!("each side must be 1 to {limit} pixels; got {width}x{height}");
            return Err(Error::invalid(cause));
        }
        let ([left, bottom], [right, top]) = (window.low(), window.high());
        let step = [Rational::from(right - left) / width, Rational::from(bottom - top) / height];
        Ok(Self { lattice: Lattice::new([left.clone(), top.clone()], step), size: [width, height] })
    }

    /// The `width` by `height` pixels whose top left one is at `column` and `row`. They are drawn
    /// exactly as they are in the whole view.
    pub fn crop(&self, column: u32, row: u32, width: u32, height: u32) -> Result<Self> {
        let fits = |start: u32, length: u32, side: u32| {
            length > 0 && start.checked_add(length).is_some_and(|end| end <= side)
        };
        let [columns, rows] = self.size;
        if !(fits(column, width, columns) && fits(row, height, rows)) {
            return Err(Error::invalid(format!(
                "the crop {column},{row},{width},{height} is empty or leaves the {columns}x{rows} image"
            )));
        }
        Ok(Self { lattice: self.lattice.starting_at([column, row]), size: [width, height] })
    }

    /// The same pixels over the least window around this one in which a unit is as long on both axes. So one axis
    /// is widened about its middle, and circles are round.
    #[must_use]
    pub fn with_equal_units(&self) -> Self {
        let steps = [0, 1].map(|axis| self.lattice.step(axis).clone());
        let unit = steps[0].clone().abs().max(steps[1].clone().abs());
        let wanted = [unit.clone(), -unit];
        let origin = [0, 1].map(|k| {
            self.lattice.line(k, 0) - Rational::from(&wanted[k] - &steps[k]) * self.size[k] / 2
        });
        Self { lattice: Lattice::new(origin, wanted), size: self.size }
    }

    /// Pixels in a row.
    pub fn width(&self) -> u32 {
        self.size[0]
    }

    /// Pixels in a column.
    pub fn height(&self) -> u32 {
        self.size[1]
    }

    /// The rectangle that the pixels cover.
    pub fn window(&self) -> Window {
        let [low, high] = self.lattice.corners([0, 0], self.size);
        Window::spanning(low, high)
    }

    /// The significant digits that a point in the view needs, to be placed to 1/100 of a pixel.
    pub fn digits(&self) -> u32 {
        let [low, high] = self.lattice.corners([0, 0], self.size);
        let needed = |k: usize| {
            let reach = low[k].clone().abs().max(high[k].clone().abs());
            decimal_exponent(&(reach * self.size[k] / Rational::from(&high[k] - &low[k]))) + 4
        };
        needed(0).max(needed(1)).unsigned_abs()
    }

    pub(crate) fn lattice(&self) -> &Lattice<2> {
        &self.lattice
    }
}
