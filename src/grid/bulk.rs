//! All the pixels or voxels at once: as bytes, or as runs.

use std::ops::Range;

use super::{Drawing, Pixel, Run, Voxels, common_columns};
use crate::error::{Error, Result};

/// 0 for white, 1 for black and 2 for undecided.
impl From<Pixel> for u8 {
    fn from(pixel: Pixel) -> Self {
        match pixel {
            Pixel::White => 0,
            Pixel::Black => 1,
            Pixel::Undecided => 2,
        }
    }
}

fn check_length(buffer: &[u8], sides: &[u32], cells: &str) -> Result<()> {
    let needed: u64 = sides.iter().copied().map(u64::from).product();
    if buffer.len() as u64 == needed {
        return Ok(());
    }
    let size = Vec::from_iter(sides.iter().map(u32::to_string)).join("x");
    Err(Error::invalid(format!(
        "{size} {cells} need a buffer of {needed} bytes; got {}",
        buffer.len()
    )))
}

impl Drawing {
    /// Fills `buffer` with a byte for each pixel: 0 for white, 1 for black and 2 for undecided. Rows run from the top,
    /// so a pixel is at `row * width + column`. A buffer of any other length is an error.
    pub fn copy_to(&self, buffer: &mut [u8]) -> Result<()> {
        check_length(buffer, &[self.width(), self.height()], "pixels")?;
        for (row, line) in (0..).zip(buffer.chunks_mut(self.width() as usize)) {
            line.fill(Pixel::White.into());
            for run in self.runs(row) {
                line[run.start as usize..run.end as usize].fill(run.pixel.into());
            }
        }
        Ok(())
    }

    /// The [runs](Self::runs) of every row from the top, each with its row.
    pub fn all_runs(&self) -> impl Iterator<Item = (u32, Run)> {
        (0..self.height()).flat_map(|row| self.runs(row).iter().map(move |&run| (row, run)))
    }
}

impl Voxels {
    /// Fills `buffer` with a byte for each voxel: 0 for white, 1 for black and 2 for undecided. As in a `.npy` file,
    /// z runs fastest and x slowest. A buffer of any other length is an error.
    pub fn copy_to(&self, buffer: &mut [u8]) -> Result<()> {
        let size = self.volume.size();
        check_length(buffer, &size, "voxels")?;
        let planes = buffer.chunks_mut((size[1] * size[2]) as usize);
        (0..).zip(planes).for_each(|(x, plane)| self.copy_plane(x, plane));
        Ok(())
    }

    /// The voxels that are not white, in runs along z that are as long as they can be. Each comes with its x and y,
    /// and its [`columns`](Run::columns) are its range of z. They are in order of x, then y, then z.
    pub fn all_runs(&self) -> impl Iterator<Item = ([u32; 2], Run)> {
        (0..self.volume.size()[0]).flat_map(|x| {
            let mut strokes = Vec::from_iter(self.strokes(x));
            strokes.sort_unstable_by_key(|(y, run)| (*y, run.start));
            let mut runs = Vec::new();
            for tube in strokes.chunk_by(|a, b| a.0 == b.0) {
                runs.extend(resolved(tube).into_iter().map(|run| ([x, tube[0].0], run)));
            }
            runs
        })
    }

    /// The part of [`Self::copy_to`] for one `x`.
    pub(crate) fn copy_plane(&self, x: u32, plane: &mut [u8]) {
        let height = self.volume.size()[2];
        plane.fill(Pixel::White.into());
        for (y, run) in self.strokes(x) {
            plane[(y * height + run.start) as usize..][..run.columns().len()]
                .fill(run.pixel.into());
        }
    }

    /// Runs along z in the plane `x`, each with its y. They may overlap, and then the black ones, which come last, count.
    fn strokes(&self, x: u32) -> impl Iterator<Item = (u32, Run)> {
        let unreached = (self.unreached.iter())
            .filter(move |region| (region.start[0]..region.end[0]).contains(&x))
            .flat_map(|region| {
                (region.start[1]..region.end[1]).map(|y| (y, region.start[2]..region.end[2]))
            });
        let undecided = unreached.chain(self.undecided.runs(x));
        let black = self.black.runs(x).map(|(y, zs)| (y, run(zs, Pixel::Black)));
        undecided.map(|(y, zs)| (y, run(zs, Pixel::Undecided))).chain(black)
    }
}

fn run(Range { start, end }: Range<u32>, pixel: Pixel) -> Run {
    Run { start, end, pixel }
}

/// Disjoint runs, from the strokes of one tube in the order of their starts.
fn resolved(strokes: &[(u32, Run)]) -> Vec<Run> {
    let (black, undecided) = (united(strokes, Pixel::Black), united(strokes, Pixel::Undecided));
    let mut runs = Vec::from_iter(black.iter().map(|zs| run(zs.clone(), Pixel::Black)));
    if !undecided.is_empty() {
        let starts = [0].into_iter().chain(black.iter().map(|zs| zs.end));
        let ends = black.iter().map(|zs| zs.start).chain([u32::MAX]);
        let gaps = Vec::from_iter(starts.zip(ends).map(|(start, end)| start..end));
        let left = common_columns(&undecided, &gaps);
        runs.extend(left.into_iter().map(|zs| run(zs, Pixel::Undecided)));
        runs.sort_unstable_by_key(|run| run.start);
    }
    runs
}

/// What the strokes of this value cover.
fn united(strokes: &[(u32, Run)], pixel: Pixel) -> Vec<Range<u32>> {
    let mut ranges = Vec::<Range<u32>>::new();
    for (_, stroke) in strokes.iter().filter(|(_, stroke)| stroke.pixel == pixel) {
        match ranges.last_mut() {
            Some(last) if stroke.start <= last.end => last.end = last.end.max(stroke.end),
            _ => ranges.push(stroke.columns()),
        }
    }
    ranges
}
