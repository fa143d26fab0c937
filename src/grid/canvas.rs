//! Collects strokes in any order, and sorts them into a drawing.

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::drawing::{BAND_ROWS, Band};
use super::{BlackBand, Drawing, Mask, Pixel, Region, Report, Run, Stage, View, bit_runs};
use crate::error::Stopped;

/// A run, with its row.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    row: u32,
    run: Run,
}

impl Stroke {
    pub fn new(row: u32, columns: Range<u32>, pixel: Pixel) -> Self {
        debug_assert!(columns.start <= columns.end && pixel != Pixel::White);
        Self { row, run: Run { start: columns.start, end: columns.end, pixel } }
    }
}

/// A stroke whose band is known, in as few bytes as a run.
#[derive(Clone, Copy)]
struct BandStroke {
    start: u32,
    end: u32,
    row: u8,
    pixel: Pixel,
}

const _: () = assert!(BAND_ROWS == 1 << u8::BITS);

impl From<Stroke> for BandStroke {
    fn from(Stroke { row, run: Run { start, end, pixel } }: Stroke) -> Self {
        Self { start, end, row: (row % BAND_ROWS) as u8, pixel }
    }
}

/// What one thread has painted, on its way to a canvas. Any order will do, and left to right is fastest.
#[derive(Default)]
pub struct Strokes {
    by_band: BTreeMap<u32, Vec<BandStroke>>,
    regions: Vec<(Region<2>, Pixel)>,
    ordered: Vec<BlackBand>,
}

impl Strokes {
    /// Adds the `cells` of a box of the tree, which lies in one band.
    pub fn add_mask(&mut self, [left, top]: [u32; 2], cells: &Mask<2>, pixel: Pixel) {
        debug_assert!(top % BAND_ROWS + (1 << cells.level()[1]) <= BAND_ROWS);
        let strokes = self.by_band.entry(top / BAND_ROWS).or_default();
        cells.for_each_line(|line| {
            for run in bit_runs(line.bits) {
                let columns = left + run.start..left + run.end;
                strokes.push(Stroke::new(top + line.start[1], columns, pixel).into());
            }
        });
    }

    pub fn add_region(&mut self, region: Region<2>, pixel: Pixel) {
        self.regions.push((region, pixel));
    }

    pub fn add_bands(&mut self, mut bands: Vec<BlackBand>) {
        self.ordered.append(&mut bands);
    }
}

/// Starts white. Where strokes overlap, black wins over undecided: the picture is of a union.
pub struct Canvas {
    view: View,
    bands: Vec<Unsorted>,
    pub report: Report,
}

#[derive(Clone, Default)]
struct Unsorted {
    /// Those that were painted one by one.
    strokes: Vec<BandStroke>,
    /// Those that were handed over as lists.
    lists: Vec<Vec<BandStroke>>,
    /// Runs that repeat in every row of the band.
    stripes: Vec<Run>,
    /// Those that came in order.
    ordered: Vec<Band>,
}

impl Canvas {
    pub fn new(view: &View) -> Self {
        let bands = vec![Unsorted::default(); view.height().div_ceil(BAND_ROWS) as usize];
        Self { view: view.clone(), bands, report: Report::default() }
    }

    pub fn paint(&mut self, strokes: impl IntoIterator<Item = Stroke>) {
        for stroke in strokes {
            self.bands[(stroke.row / BAND_ROWS) as usize].strokes.push(stroke.into());
        }
    }

    /// Copies no stroke now, so that no thread has to do it alone.
    pub fn paint_all(&mut self, painted: Strokes) {
        painted.regions.into_iter().for_each(|(region, pixel)| self.fill(region, pixel));
        for (band, list) in painted.by_band {
            self.bands[band as usize].lists.push(list);
        }
        for BlackBand { top, band } in painted.ordered {
            self.bands[(top / BAND_ROWS) as usize].ordered.push(band);
        }
    }

    pub fn fill(&mut self, region: Region<2>, pixel: Pixel) {
        if region.area() == 0 {
            return;
        }
        let run = Run { start: region.start[0], end: region.end[0], pixel };
        let mut row = region.start[1];
        while row < region.end[1] {
            let band = &mut self.bands[(row / BAND_ROWS) as usize];
            if row.is_multiple_of(BAND_ROWS) && row + BAND_ROWS <= region.end[1] {
                band.stripes.push(run);
                row += BAND_ROWS;
            } else {
                band.strokes.push(Stroke { row, run }.into());
                row += 1;
            }
        }
    }

    pub fn decide(&mut self, region: Region<2>, black: bool, stage: Stage) {
        if black {
            self.fill(region, Pixel::Black);
        }
        self.report.count(stage, black, region.area());
    }

    pub fn abandon(&mut self, region: Region<2>, reason: Stopped) {
        self.fill(region, Pixel::Undecided);
        self.report.stopped = Some(reason);
    }

    pub fn finish(self) -> Drawing {
        let bands = self.bands.into_par_iter().map(Unsorted::finished).collect();
        Drawing { view: self.view, bands, report: self.report, equation: Default::default() }
    }
}

impl Unsorted {
    fn finished(mut self) -> Option<Band> {
        let ordered = std::mem::take(&mut self.ordered);
        ordered.into_iter().chain(self.sorted()).reduce(|first, second| united(&first, &second))
    }

    fn sorted(mut self) -> Option<Band> {
        self.lists.push(self.strokes);
        if self.lists.iter().all(Vec::is_empty) && self.stripes.is_empty() {
            return None;
        }
        let mut stripes = Vec::new();
        append_union(&mut self.stripes, &mut stripes);
        let (ends, mut by_row) = grouped_by_row(self.lists);
        let (mut row_starts, mut all) = (vec![0], Vec::with_capacity(by_row.len()));
        for ends in ends.windows(2) {
            let runs = &mut by_row[ends[0]..ends[1]];
            if stripes.is_empty() {
                append_union(runs, &mut all);
            } else {
                append_union(&mut [runs, &stripes[..]].concat(), &mut all);
            }
            row_starts.push(all.len());
        }
        all.shrink_to_fit();
        Some(Band::new(row_starts, all))
    }
}

/// A counting sort, which keeps the order within each row. Gives where each row starts, and the runs, which may
/// still overlap.
fn grouped_by_row(lists: Vec<Vec<BandStroke>>) -> (Vec<usize>, Vec<Run>) {
    let mut row_starts = vec![0; BAND_ROWS as usize + 1];
    lists.iter().flatten().for_each(|stroke| row_starts[usize::from(stroke.row) + 1] += 1);
    (1..row_starts.len()).for_each(|row| row_starts[row] += row_starts[row - 1]);
    let mut next: [usize; BAND_ROWS as usize] = std::array::from_fn(|row| row_starts[row]);
    let blank = Run { start: 0, end: 0, pixel: Pixel::White };
    let mut runs = vec![blank; row_starts[BAND_ROWS as usize]];
    for list in lists {
        for BandStroke { start, end, row, pixel } in list {
            runs[next[usize::from(row)]] = Run { start, end, pixel };
            next[usize::from(row)] += 1;
        }
    }
    (row_starts, runs)
}

fn united(first: &Band, second: &Band) -> Band {
    let (many, few) =
        if first.runs.len() < second.runs.len() { (second, first) } else { (first, second) };
    let mut runs = Vec::with_capacity(many.runs.len() + few.runs.len());
    let (mut row_starts, mut mixed) = (Vec::with_capacity(many.row_starts.len()), Vec::new());
    // The runs of `many` from here on are still to be copied. Most are far from any of `few`, and go in bulk.
    let mut next = 0;
    for (row, &start) in many.row_starts[..BAND_ROWS as usize].iter().enumerate() {
        row_starts.push(runs.len() + start - next);
        let (own, others) = (many.row(row), few.row(row));
        if let Some((leftmost, rightmost)) = others.first().zip(others.last()) {
            let before = start + own.partition_point(|run| run.end < leftmost.start);
            let after = start + own.partition_point(|run| run.start <= rightmost.end);
            runs.extend_from_slice(&many.runs[next..before]);
            mixed.clear();
            mixed.extend(others.iter().chain(&many.runs[before..after]));
            append_union(&mut mixed, &mut runs);
            next = after;
        }
    }
    runs.extend_from_slice(&many.runs[next..]);
    row_starts.push(runs.len());
    Band::new(row_starts, runs)
}

/// Appends the maximal runs of one row, by a sweep from left to right.
fn append_union(runs: &mut [Run], output: &mut Vec<Run>) {
    let first = output.len();
    let mut emit = |start: u32, end: u32, pixel: Pixel| match output[first..].last_mut() {
        _ if start >= end => {}
        Some(last) if last.end == start && last.pixel == pixel => last.end = end,
        _ => output.push(Run { start, end, pixel }),
    };
    // Most rows come from one descent, in order and without overlaps.
    if runs.is_sorted_by(|left, right| left.end <= right.start) {
        return runs.iter().for_each(|run| emit(run.start, run.end, run.pixel));
    }
    runs.sort_by_key(|run| run.start);
    let (mut black_end, mut undecided_end) = (0, 0);
    for (index, run) in runs.iter().enumerate() {
        let end = if run.pixel == Pixel::Black { &mut black_end } else { &mut undecided_end };
        *end = run.end.max(*end);
        let next = runs.get(index + 1).map_or(u32::MAX, |next| next.start);
        emit(run.start, black_end.min(next), Pixel::Black);
        emit(run.start.max(black_end), undecided_end.min(next), Pixel::Undecided);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Window;
    use crate::testing::{Random, multiplied};

    #[test]
    fn uniting_bands_equals_painting_all_on_one_canvas() {
        let (mut random, view) = (Random::new(12), View::new(&Window::default(), 40, 9).unwrap());
        for _ in 0..multiplied(200) {
            let [mut first, mut second, mut both] = [(); 3].map(|()| Canvas::new(&view));
            for count in 0..random.between(2, 60) {
                let (row, start) = (random.below(9) as u32, random.below(36) as u32);
                let pixel = if random.chance(3) { Pixel::Undecided } else { Pixel::Black };
                let stroke = Stroke::new(row, start..start + 1 + random.below(4) as u32, pixel);
                both.paint([stroke]);
                (if count % 4 == 0 { &mut first } else { &mut second }).paint([stroke]);
            }
            let [first, second, both] =
                [first, second, both].map(|canvas| canvas.finish().bands.remove(0).unwrap());
            assert_eq!(united(&first, &second), both);
        }
    }

    #[test]
    fn overlapping_fills_equal_a_dense_picture() {
        let mut random = Random::new(11);
        let size = [23, 700];
        for _ in 0..multiplied(50) {
            let mut canvas = Canvas::new(&View::new(&Window::default(), size[0], size[1]).unwrap());
            let mut dense = vec![[Pixel::White; 23]; 700];
            for _ in 0..12 {
                let [start, end] =
                    [(); 2].map(|()| size.map(|n| random.between(0, n.into()) as u32));
                let pixel = if random.chance(2) { Pixel::Black } else { Pixel::Undecided };
                canvas.fill(Region { start, end }, pixel);
                for row in start[1]..end[1] {
                    for column in start[0]..end[0] {
                        let old = &mut dense[row as usize][column as usize];
                        *old = if *old == Pixel::Black { *old } else { pixel };
                    }
                }
            }
            let drawing = canvas.finish();
            for (row, pixels) in (0..).zip(dense) {
                assert!((0..).zip(pixels).all(|(x, pixel)| drawing.pixel(x, row) == Some(pixel)));
                let apart =
                    |a: &Run, b: &Run| a.end < b.start || a.end == b.start && a.pixel != b.pixel;
                assert!(drawing.runs(row).is_sorted_by(apart));
            }
        }
    }
}
