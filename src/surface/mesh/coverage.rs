//! The certified voxels that a mesh leaves out, and the balls that put them into a shell.

use super::field::Site;
use super::frame::Frame;
use super::geometry::dot;
use crate::control::{Control, Stoppable};
use crate::grid::{VoxelSet, Voxels};
use crate::surface::Clip;

/// A surface often grazes a voxel without parting its corners, and a sharp tip passes through a few. So a
/// voxel counts as left out only if no covered one is within this many along each axis.
const REACH: u32 = 2;

pub struct Coverage<'a> {
    pub voxels: &'a Voxels,
    /// The voxels that have triangles, or lie inside a solid.
    pub covered: &'a VoxelSet,
    pub frame: &'a Frame,
    pub control: &'a Control,
}

impl Coverage<'_> {
    /// Visits each voxel that is not white, and is not in `except`.
    fn for_each_enclosed(
        &self,
        except: &VoxelSet,
        mut visit: impl FnMut([u32; 3]),
    ) -> Stoppable<()> {
        for (corner, tubes) in self.voxels.black.cubes().chain(self.voxels.undecided.cubes()) {
            self.control.check()?;
            let skipped = except.cube(corner).map_or(&[[0; _]; _], |(tubes, _)| tubes);
            for (index, (tube, skipped)) in
                (0..).zip(tubes.as_flattened().iter().zip(skipped.as_flattened()))
            {
                let (x, y, mut rest) =
                    (index / VoxelSet::SLAB, index % VoxelSet::SLAB, tube & !skipped);
                while rest != 0 {
                    visit([corner[0] + x, corner[1] + y, corner[2] + rest.trailing_zeros()]);
                    rest &= rest - 1;
                }
            }
        }
        Ok(())
    }

    fn is_left_out(&self, at: [u32; 3]) -> bool {
        // The nearest come first, since one of them is nearly always covered.
        let near = |k: usize| {
            (0..=REACH).flat_map(move |step| [at[k] + step, at[k].saturating_sub(step)]).skip(1)
        };
        let has_covered = |x: u32, y: u32| {
            [at[2].saturating_sub(REACH), at[2] + REACH].into_iter().any(|z| {
                self.covered.cube([x, y, z]).is_some_and(|(tubes, [x, y, within])| {
                    let bottom = z - within as u32;
                    let first = at[2].saturating_sub(REACH + bottom);
                    let last = (at[2] + REACH - bottom).min(u32::BITS - 1);
                    tubes[x][y] >> first << (first + u32::BITS - 1 - last) != 0
                })
            })
        };
        !near(0).any(|x| near(1).any(|y| has_covered(x, y)))
    }

    /// How many voxels are left out, of those well inside the `clip`.
    pub fn count_left_out(&self, clip: Clip) -> Stoppable<u64> {
        let is_wanted = |at: [u32; 3]| {
            let farthest = [0, 1, 2].map(|k| {
                let radius = f64::from(self.frame.size[k]) / 2.0;
                ((f64::from(at[k]) + 0.5 - radius).abs() + f64::from(REACH)) / radius
            });
            clip == Clip::Box || dot(farthest, farthest) < 1.0
        };
        let mut count = 0;
        self.for_each_enclosed(self.covered, |at| {
            count += u64::from(is_wanted(at) && self.is_left_out(at))
        })?;
        Ok(count)
    }

    /// Adds balls to those of this `radius` around the mesh's vertices, until they hold every corner of every
    /// voxel that is not white. So voxels that touch are in one piece of the shell.
    ///
    /// A voxel's centre is within half a diagonal of the surface. So a ball that is smaller by that much does
    /// not show, unless the shell is very thin. Only a voxel that is left out gets a ball of the full size.
    pub fn add_sites(&self, radius: f64, sites: &mut Vec<Site>) -> Stoppable<()> {
        let diagonal = dot(self.frame.aspect, self.frame.aspect).sqrt();
        let mut add = |at: [u32; 3], radius: f64| {
            let centre = self.frame.shape_of_grid(at.map(|index| f64::from(index) + 0.5));
            sites.push(Site {
                centre: centre.map(|c| c as f32),
                radius: radius.max(0.56 * diagonal) as f32,
            });
        };
        // The ball of a vertex holds all of its voxel, if it is large enough.
        let none = VoxelSet::default();
        self.for_each_enclosed(if radius > diagonal { self.covered } else { &none }, |at| {
            add(at, if self.is_left_out(at) { radius } else { radius - diagonal / 2.0 });
        })
    }
}
