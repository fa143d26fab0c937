//! Taking the blocks of a layer through the threads, and their triangles out in a fixed order.

use rayon::prelude::*;

use super::improve::improve;
use super::layer::{Block, Layer, Yield};
use super::part::{MeshCounts, MeshPart, Parted};
use super::patch::{Joiner, Patch, Vertex};
use crate::control::Control;
use crate::error::Result;
use crate::grid::{Region, VoxelSet};

/// Blocks that are meshed together, and so held in memory.
const BLOCKS_AT_ONCE: usize = 32;

pub type Sink<'a> = dyn FnMut(&MeshPart) -> Result<()> + Send + 'a;

/// Runs `work` on the patch of each block in parallel, and gives the results to `take` in order. The voxels
/// that the layer covers are added to `covered`.
pub fn for_each_block<T: Send>(
    layer: &Layer<'_>,
    covered: &mut VoxelSet,
    control: &Control,
    work: impl Fn(Patch, Region<3>) -> T + Sync,
    mut take: impl FnMut(T, Region<3>) -> Result<()> + Send,
) -> Result<()> {
    let blocks = layer.blocks(covered);
    let phase = control.phase("mesh", blocks.len());
    let of_block = |block: &Block<'_>| {
        let (Yield { joined, covered }, region) = (layer.march(block), layer.region(block.cell));
        (work(joined.patch, region), region, covered)
    };
    let mut ready: Vec<(T, Region<3>, VoxelSet)> = Vec::new();
    // One batch is taken while the next is computed. The last, empty one only takes.
    for batch in blocks.chunks(BLOCKS_AT_ONCE).chain([&[][..]]) {
        let take_ready = || {
            ready.into_iter().try_for_each(|(result, region, voxels)| {
                covered.absorb(voxels);
                take(result, region)
            })
        };
        let (taken, next) =
            rayon::join(take_ready, || batch.par_iter().with_max_len(1).map(of_block).collect());
        ready = taken.map(|()| next)?;
        control.check()?;
        phase.advance(batch.len());
    }
    Ok(())
}

pub struct Stream<'a, 'b> {
    pub sink: &'a mut Sink<'b>,
    pub counts: MeshCounts,
    /// In shape coordinates.
    pub tolerance: Option<f64>,
    pub control: &'a Control,
}

impl Stream<'_, '_> {
    /// Each block is improved by itself. What lies along its sides waits until the whole slab of blocks across
    /// x is there, and is improved then. With a tolerance all waits until the end, so that triangles can span
    /// any number of blocks.
    pub fn add(&mut self, layer: &Layer<'_>, covered: &mut VoxelSet) -> Result<()> {
        let (tolerance, control, size) = (self.tolerance, self.control, layer.frame.size);
        let finish = |mut patch: Patch, region: Region<3>| {
            let is_on_seam = |vertex: &Vertex| vertex.is_on_seam(region, size);
            improve(&mut patch, is_on_seam, tolerance, control);
            if tolerance.is_some() && region != Region::of_size(size) {
                return Parted::all_waiting(patch.without_unused());
            }
            Parted::new(&patch, is_on_seam, layer.frame)
        };
        let (mut seams, mut slab_end) = (Joiner::default(), 0);
        let take = |parted: Parted, region: Region<3>| {
            if region.start[0] >= slab_end && tolerance.is_none() {
                let so_far = Region::of_size([slab_end, size[1], size[2]]);
                let waiting = self.give(finish(std::mem::take(&mut seams).patch, so_far))?;
                seams.add(waiting, |vertex| vertex.is_on_seam(so_far, size));
                slab_end = region.end[0];
            }
            seams.add(self.give(parted)?, |vertex| vertex.is_on_seam(region, size));
            Ok(())
        };
        for_each_block(layer, covered, control, finish, take)?;
        let rest = finish(seams.patch, Region::of_size(size));
        control.check()?;
        self.give(rest).map(drop)
    }

    /// Returns what has to wait.
    fn give(&mut self, parted: Parted) -> Result<Patch> {
        let (finished, waiting) = parted.numbered(&mut self.counts)?;
        (self.sink)(&finished).map(|()| waiting)
    }
}
