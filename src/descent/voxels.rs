//! The descent in three dimensions, into sets of voxels.

use super::findings::{Findings, Finished, Sink};
use super::subject::Subject;
use super::tree::Descent;
use crate::grid::{Mask, Pixel, Region, VoxelSet};
use crate::kernel::{Brick, Kernel, Processor};

/// The voxels that are not white.
#[derive(Default)]
pub struct VoxelMarks {
    pub black: VoxelSet,
    pub undecided: VoxelSet,
    /// Whole boxes that are undecided.
    pub unreached: Vec<Region<3>>,
}

impl Sink<3> for VoxelMarks {
    type Kernel = Brick;
    const WORTH_A_KERNEL: u64 = 3;

    fn paint(&mut self, corner: [u32; 3], cells: &Mask<3>, pixel: Pixel) {
        let set = if pixel == Pixel::Black { &mut self.black } else { &mut self.undecided };
        set.add_mask(corner, cells);
    }

    fn fill(&mut self, region: Region<3>, pixel: Pixel) {
        if pixel == Pixel::Black {
            self.black.add_region(region);
        } else {
            self.unreached.push(region);
        }
    }

    fn add_black(&mut self, voxels: VoxelSet) {
        let own = std::mem::replace(&mut self.black, voxels);
        self.black.absorb(own);
    }
}

impl Findings<3, VoxelMarks> {
    pub fn absorb(&mut self, other: Self) {
        self.sink.black.absorb(other.sink.black);
        self.sink.undecided.absorb(other.sink.undecided);
        self.sink.unreached.extend(other.sink.unreached);
        self.report.absorb(&other.report);
    }
}

/// Blocks are 64 voxels a side, or 128 when there would be a great many.
pub fn block_level(region: Region<3>) -> u8 {
    region.root().top_level().saturating_sub(4).clamp(Brick::LEVEL + 1, 7)
}

impl<S: Subject<3>> Descent<'_, 3, S> {
    /// Adds all that the descent can prove to `all`, and returns the hard voxels of each block.
    pub fn voxelise(
        &self,
        processor: Processor<'_>,
        all: &mut Findings<3, VoxelMarks>,
    ) -> Vec<Vec<S::Hard>> {
        let mut all_hard = Vec::new();
        for Finished { findings, hard } in
            self.run::<VoxelMarks>(processor, block_level(self.region), "bricks")
        {
            all.absorb(findings);
            all_hard.push(hard);
        }
        all_hard
    }
}
