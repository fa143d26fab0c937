//! Where one thread puts what it has proved.

use crate::grid::{Cell, Mask, Pixel, Region, Report, Stage};
use crate::kernel::Shaded;

/// Collects the cells that are not white, in the form that drawings of this dimension keep them.
pub trait Sink<const N: usize>: Default + Send {
    /// The kernel for this dimension.
    type Kernel: Shaded<N>;

    /// From this many open cells in a box on, the kernel is cheaper than going further down.
    const WORTH_A_KERNEL: u64;

    /// Marks the cells of a box at `corner`, which is no larger than the kernel's.
    fn paint(&mut self, corner: [u32; N], cells: &Mask<N>, pixel: Pixel);

    /// Marks a region of any size.
    fn fill(&mut self, region: Region<N>, pixel: Pixel);

    /// Takes what a GPU has written.
    fn add_black(&mut self, black: <Self::Kernel as Shaded<N>>::Black);
}

/// Cells, and the account of which stage decided them.
#[derive(Default)]
pub struct Findings<const N: usize, Out> {
    pub sink: Out,
    pub report: Report,
}

impl<const N: usize, Out: Sink<N>> Findings<N, Out> {
    pub fn decide(&mut self, at: [u32; N], black: bool, stage: Stage) {
        if black {
            self.sink.fill(Cell::single(at).region(), Pixel::Black);
        }
        self.report.count(stage, black, 1);
    }

    pub fn give_up(&mut self, at: [u32; N]) {
        self.sink.paint(at, &Mask::full([0; N]), Pixel::Undecided);
    }

    /// Gives one value to the `cells` of the box at `corner`.
    pub(super) fn mark(&mut self, corner: [u32; N], cells: &Mask<N>, pixel: Pixel, stage: Stage) {
        if pixel != Pixel::White {
            self.sink.paint(corner, cells, pixel);
        }
        if pixel != Pixel::Undecided {
            self.report.count(stage, pixel == Pixel::Black, cells.count());
        }
    }
}

/// What became of one block.
pub struct Finished<const N: usize, Out, Hard> {
    pub findings: Findings<N, Out>,
    pub hard: Vec<Hard>,
}
