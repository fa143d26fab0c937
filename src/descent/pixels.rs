//! The descent in two dimensions, onto a canvas.

use super::findings::{Finished, Sink};
use super::subject::Subject;
use super::tree::Descent;
use crate::grid::{BlackBand, Canvas, Mask, Pixel, Region, Strokes};
use crate::kernel::{Kernel, Processor, Tile};

impl Sink<2> for Strokes {
    type Kernel = Tile;
    const WORTH_A_KERNEL: u64 = 4;

    fn paint(&mut self, corner: [u32; 2], cells: &Mask<2>, pixel: Pixel) {
        self.add_mask(corner, cells, pixel);
    }

    fn fill(&mut self, region: Region<2>, pixel: Pixel) {
        self.add_region(region, pixel);
    }

    fn add_black(&mut self, bands: Vec<BlackBand>) {
        self.add_bands(bands);
    }
}

/// A few dozen blocks along a curve, of at most 2048 pixels a side. In a vast view they may be 8192, which spares the
/// host most of its halving when a GPU takes them.
fn block_level(region: Region<2>) -> u8 {
    let level = region.root().top_level();
    level.saturating_sub(4).clamp(Tile::LEVEL, level.saturating_sub(7).clamp(11, 13))
}

impl<S: Subject<2>> Descent<'_, 2, S> {
    /// Paints all that the descent can prove, and returns the hard pixels block by block.
    pub fn paint(&self, processor: Processor<'_>, canvas: &mut Canvas) -> Vec<Vec<S::Hard>> {
        let block_level = block_level(self.region);
        let mut hard_by_block = Vec::new();
        for Finished { findings, hard } in self.run::<Strokes>(processor, block_level, "tiles") {
            canvas.paint_all(findings.sink);
            canvas.report.absorb(&findings.report);
            hard_by_block.extend((!hard.is_empty()).then_some(hard));
        }
        hard_by_block
    }
}
