//! A box of space, with its voxel grid.

use std::fmt;
use std::str::FromStr;

use rug::Rational;

use super::window::{ordered_sides, within_limit};
use super::{Lattice, Region};
use crate::error::{Error, Result};
use crate::input::parse_sides;
use crate::number::Exact;

/// A closed box with exact rational sides: a [`Window`](crate::Window) in space. As text it is
/// `X0,X1,Y0,Y1,Z0,Z1`. The default is −2 to 2 on each axis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cuboid {
    pub(crate) corners: [[Rational; 3]; 2],
}

impl Cuboid {
    /// From X0, X1, Y0, Y1, Z0 and Z1.
    pub fn exact(sides: [Exact; 6]) -> Result<Self> {
        Ok(Self { corners: ordered_sides(within_limit(sides)?)? })
    }

    /// X0, X1, Y0, Y1, Z0 and Z1.
    pub fn sides(&self) -> [Exact; 6] {
        std::array::from_fn(|k| Exact::new(self.corners[k % 2][k / 2].clone()))
    }
}

impl Default for Cuboid {
    fn default() -> Self {
        Self { corners: [-2, 2].map(|side| [side; 3].map(Rational::from)) }
    }
}

impl FromStr for Cuboid {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Ok(Self { corners: ordered_sides(parse_sides(text)?)? })
    }
}

impl fmt::Display for Cuboid {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.sides().map(|side| side.to_string()).join(","))
    }
}

/// A uniform grid of closed voxels over a box. Indices rise with the coordinates.
#[derive(Clone, Debug)]
pub struct Volume {
    lattice: Lattice<3>,
    size: [u32; 3],
}

impl Volume {
    /// The most voxels a side.
    pub const MAX_SIDE: u32 = 16384;

    /// Divides `window` into this many voxels along x, y and z.
    pub fn new(window: &Cuboid, size: [u32; 3]) -> Result<Self> {
        if let Some(side) = size.into_iter().find(|side| !(1..=Self::MAX_SIDE).contains(side)) {
            return Err(Error::invalid(format!(
                "each side must be 1 to {} voxels; got {side}",
                Self::MAX_SIDE
            )));
        }
        let [low, high] = &window.corners;
        let step =
            std::array::from_fn(|axis| Rational::from(&high[axis] - &low[axis]) / size[axis]);
        Ok(Self { lattice: Lattice::new(low.clone(), step), size })
    }

    /// Voxels along x, y and z.
    pub fn size(&self) -> [u32; 3] {
        self.size
    }

    /// The box that the voxels fill.
    pub fn window(&self) -> Cuboid {
        Cuboid { corners: self.lattice.corners([0; 3], self.size) }
    }

    pub(crate) fn lattice(&self) -> &Lattice<3> {
        &self.lattice
    }

    pub(crate) fn region(&self) -> Region<3> {
        Region::of_size(self.size)
    }
}
