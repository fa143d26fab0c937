//! What the variables of a formula are on a box of the grid.

use rug::Float;

use super::Sites;
use crate::control::Control;
use crate::expression::Tape;
use crate::expression::variables::AXES;
use crate::grid::Volume;
use crate::model::Interpolator;
use crate::number::{Batch, Interval, Range, exp2};
use crate::surface::mesh::frame::Frame;
use crate::surface::mesh::geometry::{Extent, Point, between, squared_distance};

/// The variable that stands for the distance to a shell, negative inside it. A surface has no parameters,
/// so its number is free.
pub const SHELL_DISTANCE: usize = AXES;

pub struct Space<'a> {
    pub frame: &'a Frame,
    /// What makes up the shell, if there is one.
    pub sites: Option<&'a Sites>,
    pub interpolator: Interpolator<'a, 3>,
    pub control: &'a Control,
}

impl<'a> Space<'a> {
    pub fn new(
        frame: &'a Frame,
        volume: &'a Volume,
        sites: Option<&'a Sites>,
        control: &'a Control,
    ) -> Self {
        let interpolator = Interpolator::new(volume.lattice(), volume.region(), control);
        Self { frame, sites, interpolator, control }
    }

    /// Proof that it holds the exact coordinates: the origin and the step are rounded once, and the product
    /// and the sum once more. Together that is under 4 units of `reach`, and `slack` is 8.
    #[inline]
    fn coordinate(&self, axis: usize) -> impl Fn(f64, f64) -> Interval<f64> {
        let (origin, step) = (self.frame.origin[axis], self.frame.step[axis]);
        let reach = origin.abs() + step * f64::from(self.frame.size[axis] + 4);
        let slack = exp2(-50) * reach;
        move |low, high| Interval {
            low: origin + step * low - slack,
            high: origin + step * high + slack,
        }
    }

    /// A distance changes no faster than the point moves.
    fn shell_distance(&self, tape: &Tape, extent: Extent) -> Interval<f64> {
        let Some(sites) = self.sites.filter(|_| tape.uses(SHELL_DISTANCE)) else {
            return Interval::point(0.0);
        };
        let [low, high] = extent.map(|corner| self.frame.shape_of_grid(corner));
        let at_centre = sites.distance(between([low, high], 0.5));
        let reach = squared_distance(low, high).sqrt() / 2.0;
        Interval { low: at_centre - reach, high: at_centre + reach }
    }

    /// Each variable of `tape` on each of the `extents`.
    pub fn batches(
        &self,
        tape: &Tape,
        extents: impl Iterator<Item = Extent> + Clone,
    ) -> Vec<Batch<1>> {
        let along = |axis: usize| {
            let coordinate = self.coordinate(axis);
            Vec::from_iter(extents.clone().map(|[low, high]| coordinate(low[axis], high[axis])))
        };
        let mut batches = Vec::from_iter((0..AXES).map(|axis| Batch::along(0, &along(axis))));
        if tape.uses(SHELL_DISTANCE) {
            let distances = Vec::from_iter(extents.map(|extent| self.shell_distance(tape, extent)));
            batches.push(Batch::along(0, &distances));
        }
        batches
    }

    /// The range of each step of `tape`. `None` after a stop.
    pub fn ranges(&self, tape: &Tape, extent: Extent) -> Option<Vec<Range<f64>>> {
        let [x, y, z] = [0, 1, 2].map(|k| self.coordinate(k)(extent[0][k], extent[1][k]));
        tape.ranges(&[x, y, z, self.shell_distance(tape, extent)], 53, self.control).ok()
    }

    /// The same in bigfloats, at a point that is within rounding of `point`.
    pub fn precise_ranges(
        &self,
        tape: &Tape,
        point: Point,
        precision: u32,
    ) -> Option<Vec<Range<Float>>> {
        let [x, y, z] = [0, 1, 2].map(|k| self.frame.origin[k] + self.frame.step[k] * point[k]);
        let place = [x, y, z, self.shell_distance(tape, [point; 2]).low]
            .map(|value| Interval::point(Float::with_val(precision, value)));
        self.control.check().and_then(|()| tape.ranges(&place, precision, self.control)).ok()
    }
}
