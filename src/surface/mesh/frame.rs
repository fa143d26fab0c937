//! The coordinates of a mesh, and which grids one can be made on, given that its vertices are f32.

use super::geometry::Point;
use crate::error::{Error, Result};
use crate::grid::Volume;
use crate::number::nearest_f64;

/// The spacing of f32 numbers near zero.
const LEAST_SPACING: f64 = f32::from_bits(1) as f64;

/// Past this, a vertex would be kept near the middle of its edge wherever the surface crosses.
const MOST_CLEARANCE: f32 = 0.25;

/// Three kinds of coordinates. *Grid* coordinates count voxels from the window's least corner. *Shape*
/// coordinates are those stretched to true proportions, so that the shortest side of a voxel is 1. *World*
/// coordinates are the window's own.
pub struct Frame {
    pub size: [u32; 3],
    pub origin: Point,
    /// The sides of a voxel, in world coordinates.
    pub step: Point,
    /// The same in shape coordinates.
    pub aspect: Point,
    /// The shortest side of a voxel, in world coordinates.
    pub unit: f64,
    /// See [`clearance`].
    pub clearance: f64,
}

impl Frame {
    pub fn new(volume: &Volume) -> Result<Self> {
        let (lattice, clearance) = (volume.lattice(), clearance(volume)?.into());
        let origin = [0, 1, 2].map(|axis| nearest_f64(&lattice.line(axis, 0)));
        let step = [0, 1, 2].map(|axis| nearest_f64(lattice.step(axis)));
        let unit = step[0].min(step[1]).min(step[2]);
        let aspect = step.map(|side| side / unit);
        Ok(Self { size: volume.size(), origin, step, aspect, unit, clearance })
    }

    #[inline]
    pub fn shape_of_grid(&self, point: Point) -> Point {
        [0, 1, 2].map(|k| point[k] * self.aspect[k])
    }

    #[inline]
    pub fn world_of_shape(&self, point: Point) -> [f32; 3] {
        [0, 1, 2].map(|k| (self.origin[k] + self.unit * point[k]) as f32)
    }
}

/// How near a vertex may come to a grid vertex, in voxels. It is twice the spacing of f32 numbers in the
/// window or more, so that distinct vertices stay distinct.
fn clearance(volume: &Volume) -> Result<f32> {
    let [low, high] = volume.window().corners;
    let mut clearance = 1e-4f32;
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        let reach = low[axis].to_f64().abs().max(high[axis].to_f64().abs());
        if reach > f64::from(f32::MAX) {
            return Err(refusal(&format!(
                "end at 3.4e38, and the window's {name} goes beyond that"
            )));
        }
        let spacing = (reach * f64::from(f32::EPSILON)).max(LEAST_SPACING);
        let step = (volume.lattice().line(axis, 1) - &low[axis]).to_f64();
        clearance = clearance.max((2.0 * spacing / step) as f32);
        if clearance > MOST_CLEARANCE {
            return Err(refusal(&format!(
                "are too coarse here for voxels this small along {name}"
            )));
        }
    }
    Ok(clearance)
}

fn refusal(cause: &str) -> Error {
    Error::invalid(format!(
        "a mesh's coordinates are 32-bit floats, which {cause}; shift or scale the equation, or write voxels"
    ))
}

impl Volume {
    /// Finds out before the work whether a mesh can hold this grid. Its coordinates are f32, so the window
    /// must be within their range, and a voxel at least 8 times as wide as their spacing.
    pub fn check_mesh(&self) -> Result<()> {
        clearance(self).map(drop)
    }
}
