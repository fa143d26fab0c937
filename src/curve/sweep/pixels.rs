//! The pixels that a sweep has found, and their way to a canvas.

use std::time::Duration;

use rustc_hash::FxHashMap;

use crate::error::Stopped;
use crate::grid::{Canvas, Cell, Pixel, Region, Stage, Stroke, bit_runs};

const SIDE: u32 = 8;

/// A larger undecided box is painted whole, and not pixel by pixel.
const LARGEST_LISTED: u64 = 256;

/// Beyond this many large undecided boxes, the rest are painted as one.
const MOST_BOXES: usize = 256;

/// By squares of 8 × 8, each with a byte for a row.
#[derive(Default)]
pub struct PixelSet {
    squares: FxHashMap<[u32; 2], u64>,
    count: usize,
}

/// Each square that `region` meets, with its bits there.
fn squares_of(region: Region<2>) -> impl Iterator<Item = ([u32; 2], u64)> {
    let Region { start, end } = if region.area() == 0 { Region::of_size([0; 2]) } else { region };
    let along = move |axis: usize| start[axis] / SIDE..end[axis].div_ceil(SIDE);
    // The bits of the slices from `start` to `end`, if each has `width`.
    let slices = move |axis: usize, square: u32, width: u32| {
        let below = |line: u32| {
            !u64::MAX.unbounded_shl(line.saturating_sub(square * SIDE).min(SIDE) * width)
        };
        below(end[axis]) & !below(start[axis])
    };
    along(1).flat_map(move |down| {
        along(0).map(move |across| {
            let in_every_row = slices(0, across, 1) * 0x0101_0101_0101_0101;
            ([across, down], in_every_row & slices(1, down, SIDE))
        })
    })
}

fn pixel_at([across, down]: [u32; 2], bit: u32) -> [u32; 2] {
    [across * SIDE + bit % SIDE, down * SIDE + bit / SIDE]
}

impl PixelSet {
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn insert(&mut self, region: Region<2>) {
        squares_of(region).for_each(|(square, bits)| self.insert_bits(square, bits));
    }

    fn insert_bits(&mut self, square: [u32; 2], bits: u64) {
        let known = self.squares.entry(square).or_default();
        self.count += (bits & !*known).count_ones() as usize;
        *known |= bits;
    }

    /// The pixels of `region` that it lacks, square by square.
    fn missing(&self, region: Region<2>) -> impl Iterator<Item = ([u32; 2], u64)> {
        let lacked = |(square, bits)| (square, bits & !self.squares.get(&square).unwrap_or(&0));
        squares_of(region).map(lacked).filter(|&(_, bits): &(_, u64)| bits != 0)
    }

    pub fn first_missing(&self, region: Region<2>) -> Option<[u32; 2]> {
        self.missing(region).next().map(|(square, bits)| pixel_at(square, bits.trailing_zeros()))
    }

    /// From the top, and from the left in each row of squares.
    fn in_order(&self) -> Vec<([u32; 2], u64)> {
        let mut squares =
            Vec::from_iter(self.squares.iter().map(|(&square, &bits)| (square, bits)));
        squares.sort_unstable_by_key(|([across, down], _)| [*down, *across]);
        squares
    }

    fn paint(&self, pixel: Pixel, canvas: &mut Canvas) {
        for (square, bits) in self.in_order() {
            for row in 0..SIDE {
                let [left, row_in_view] = pixel_at(square, row * SIDE);
                let runs = bit_runs(bits >> (row * SIDE) & 0xff);
                canvas.paint(
                    runs.map(|run| {
                        Stroke::new(row_in_view, left + run.start..left + run.end, pixel)
                    }),
                );
            }
        }
    }
}

/// All other pixels are white.
pub struct Outcome {
    black: PixelSet,
    /// Undecided, and not black.
    open: PixelSet,
    /// Undecided, where not black.
    large: Vec<Region<2>>,
    stopped: Option<Stopped>,
    time: Duration,
}

impl Outcome {
    pub(super) fn new(
        black: PixelSet,
        mut undecided: Vec<Region<2>>,
        stopped: Option<Stopped>,
        time: Duration,
    ) -> Self {
        let (mut open, mut large) = (PixelSet::default(), Vec::<Region<2>>::new());
        undecided.sort_by_key(|region| std::cmp::Reverse(region.area()));
        for region in undecided {
            if large.iter().any(|known| known.intersection(region) == region) {
                continue;
            } else if region.area() <= LARGEST_LISTED {
                black.missing(region).for_each(|(square, bits)| open.insert_bits(square, bits));
            } else if let Some(last) = large.get_mut(MOST_BOXES) {
                last.start = [0, 1].map(|axis| last.start[axis].min(region.start[axis]));
                last.end = [0, 1].map(|axis| last.end[axis].max(region.end[axis]));
            } else {
                large.push(region);
            }
        }
        Self { black, open, large, stopped, time }
    }

    /// Whether there are undecided pixels that are no part of a large box.
    pub fn has_open(&self) -> bool {
        self.open.count > 0
    }

    /// Takes those of them that are `wanted`, for another method to try.
    pub fn take_open(&mut self, wanted: impl Fn([u32; 2]) -> bool) -> Vec<[u32; 2]> {
        let squares = std::mem::take(&mut self.open).in_order();
        let pixels =
            |(square, bits)| bit_runs(bits).flatten().map(move |bit| pixel_at(square, bit));
        let (taken, kept): (Vec<_>, Vec<_>) =
            squares.into_iter().flat_map(pixels).partition(|&at| wanted(at));
        kept.into_iter().for_each(|at| self.open.insert(Cell::single(at).region()));
        taken
    }

    pub fn paint(self, canvas: &mut Canvas) {
        self.black.paint(Pixel::Black, canvas);
        self.open.paint(Pixel::Undecided, canvas);
        self.large.into_iter().for_each(|region| canvas.fill(region, Pixel::Undecided));
        canvas.report.count(Stage::Intervals, true, self.black.count as u64);
        canvas.report.stage(Stage::Intervals).time += self.time;
        canvas.report.stopped = canvas.report.stopped.or(self.stopped);
    }
}
