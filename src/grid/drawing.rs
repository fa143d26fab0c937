//! The result: sorted runs per row, never a dense image.

use std::ops::Range;
use std::sync::Arc;

use super::{Report, View};

/// What is known of one closed pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pixel {
    /// Proved to contain no solution.
    White,
    /// Proved to contain a solution.
    Black,
    /// Not proved either way. It is drawn red.
    Undecided,
}

/// Neighbouring pixels of one row that are all black or all undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) pixel: Pixel,
}

impl Run {
    /// The columns of the run.
    pub fn columns(&self) -> Range<u32> {
        self.start..self.end
    }

    /// The value of each pixel in the run.
    pub fn pixel(&self) -> Pixel {
        self.pixel
    }
}

/// How many pixels have each value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Pixels proved to contain a solution.
    pub black: u64,
    /// Pixels proved to contain none.
    pub white: u64,
    /// The rest.
    pub undecided: u64,
}

/// Rows in a band. Bands are assembled and encoded in parallel.
pub const BAND_ROWS: u32 = 256;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Band {
    /// Row k has `runs[row_starts[k]..row_starts[k + 1]]`.
    pub row_starts: Vec<usize>,
    pub runs: Vec<Run>,
    pub black: u64,
    pub undecided: u64,
}

impl Band {
    /// Counts the pixels now, while the runs are in the cache.
    pub fn new(row_starts: Vec<usize>, runs: Vec<Run>) -> Self {
        let (mut marked, mut black) = (0, 0);
        for run in &runs {
            let length = u64::from(run.end - run.start);
            marked += length;
            black += length * u64::from(run.pixel == Pixel::Black);
        }
        Self { row_starts, runs, black, undecided: marked - black }
    }

    pub fn row(&self, index: usize) -> &[Run] {
        &self.runs[self.row_starts[index]..self.row_starts[index + 1]]
    }
}

/// A three-valued picture. Two drawings are equal when their pixels are.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub(super) view: View,
    /// `None` is a white band.
    pub(super) bands: Vec<Option<Band>>,
    pub(super) report: Report,
    /// For the metadata of its files.
    pub(crate) equation: Arc<str>,
}

impl Drawing {
    pub(crate) fn of(self, equation: Arc<str>) -> Self {
        Self { equation, ..self }
    }

    /// Drawings of the rows of `view`, in order. All but the last are whole bands high.
    pub(crate) fn stacked(view: &View, parts: Vec<Self>, report: Report) -> Self {
        let equation = parts.first().map(|part| part.equation.clone()).unwrap_or_default();
        Self {
            view: view.clone(),
            bands: parts.into_iter().flat_map(|part| part.bands).collect(),
            report,
            equation,
        }
    }

    /// The view that was drawn.
    pub fn view(&self) -> &View {
        &self.view
    }

    /// Pixels in a row.
    pub fn width(&self) -> u32 {
        self.view.width()
    }

    /// Pixels in a column.
    pub fn height(&self) -> u32 {
        self.view.height()
    }

    /// The pixels of `row` that are not white, from left to right, in runs that are as long as they
    /// can be. A row outside the drawing has none.
    pub fn runs(&self, row: u32) -> &[Run] {
        let Some(Some(band)) = self.bands.get((row / BAND_ROWS) as usize) else { return &[] };
        band.row((row % BAND_ROWS) as usize)
    }

    /// For each band that is not white: its first row, where each of its rows starts among its runs, and those.
    pub(crate) fn bands(&self) -> impl Iterator<Item = (u32, &[usize], &[Run])> {
        let tops = (0..).step_by(BAND_ROWS as usize);
        tops.zip(&self.bands).filter_map(|(top, band)| {
            band.as_ref().map(|band| (top, &band.row_starts[..BAND_ROWS as usize], &band.runs[..]))
        })
    }

    /// The pixels of `row` that are `inset` or more from the ends of a run that `counts`, and likewise in all
    /// rows that near. The sides of the drawing are no ends.
    pub(crate) fn inner_runs(
        &self,
        row: u32,
        inset: u32,
        counts: impl Fn(&Run) -> bool,
    ) -> Vec<Range<u32>> {
        let shrunk = |run: &Run| {
            let start = if run.start == 0 { 0 } else { run.start + inset };
            start..if run.end == self.width() { run.end } else { run.end.saturating_sub(inset) }
        };
        let shrunk_row = |row: u32| {
            let runs = self.runs(row).iter().filter(|run| counts(run));
            runs.map(shrunk).filter(|columns| !columns.is_empty())
        };
        let mut inner = Vec::from_iter(shrunk_row(row));
        for other in row.saturating_sub(inset)..self.height().min(row + inset + 1) {
            if other != row && !inner.is_empty() {
                inner = common_columns(&inner, &Vec::from_iter(shrunk_row(other)));
            }
        }
        inner
    }

    /// The black pixels of `row` that are more than a pixel from any square of 3 × 3 that has no white.
    pub(crate) fn thin_runs(&self, row: u32) -> Vec<Range<u32>> {
        let black = self.runs(row).iter().filter(|run| run.pixel == Pixel::Black);
        let mut thin = Vec::from_iter(black.map(Run::columns));
        for other in row.saturating_sub(2)..self.height().min(row + 3) {
            if thin.is_empty() {
                break;
            }
            let (mut far, mut start) = (Vec::new(), 0);
            for centres in self.inner_runs(other, 1, |_| true) {
                far.push(start..centres.start.saturating_sub(2));
                start = centres.end + 2;
            }
            far.push(start..self.width());
            far.retain(|columns| !columns.is_empty());
            thin = common_columns(&thin, &far);
        }
        thin
    }

    /// `None` outside the drawing.
    pub fn pixel(&self, column: u32, row: u32) -> Option<Pixel> {
        let runs = self.runs(row);
        let run = runs.get(runs.partition_point(|run| run.end <= column));
        let value = run.filter(|run| run.start <= column).map_or(Pixel::White, Run::pixel);
        (column < self.width() && row < self.height()).then_some(value)
    }

    /// How many pixels have each value.
    pub fn counts(&self) -> Counts {
        let black = self.bands.iter().flatten().map(|band| band.black).sum();
        let undecided = self.bands.iter().flatten().map(|band| band.undecided).sum();
        let all = u64::from(self.width()) * u64::from(self.height());
        Counts { black, white: all - black - undecided, undecided }
    }

    /// How the drawing was made.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

/// The intersection of two lists of disjoint ranges, each in order.
pub fn common_columns(first: &[Range<u32>], second: &[Range<u32>]) -> Vec<Range<u32>> {
    let mut common = Vec::new();
    for own in first {
        let later = &second[second.partition_point(|other| other.end <= own.start)..];
        let overlapping = later.iter().take_while(|other| other.start < own.end);
        common.extend(overlapping.map(|other| other.start.max(own.start)..other.end.min(own.end)));
    }
    common
}

impl PartialEq for Drawing {
    fn eq(&self, other: &Self) -> bool {
        (self.width(), self.height()) == (other.width(), other.height())
            && self.bands == other.bands
    }
}

impl Eq for Drawing {}
