//! From a drawing's runs to polygons.

use std::ops::Range;

use super::Position;
use crate::grid::Drawing;

/// The pixels that `runs_in` gives for each row of the drawing. Each polygon is a stack of runs, one in each of
/// its rows.
pub fn outlines(drawing: &Drawing, runs_in: impl Fn(u32) -> Vec<Range<u32>>) -> Vec<Vec<Position>> {
    // Each with its latest run, and its left and right sides so far.
    let (mut open, mut closed) = (Vec::<(Range<u32>, [Vec<Position>; 2])>::new(), Vec::new());
    for row in 0..=drawing.height() {
        let runs = if row < drawing.height() { runs_in(row) } else { Vec::new() };
        let mut above = std::mem::take(&mut open).into_iter().peekable();
        for run in runs {
            closed.extend(std::iter::from_fn(|| above.next_if(|(last, _)| last.end <= run.start)));
            let mut sides = above
                .next_if(|(last, _)| last.start < run.end)
                .map(|(_, sides)| sides)
                .unwrap_or_default();
            for (side, x) in sides.iter_mut().zip([run.start, run.end].map(f64::from)) {
                if side.pop_if(|last| last[0] == x).is_none() {
                    side.push([x, row.into()]);
                }
                side.push([x, f64::from(row + 1)]);
            }
            open.push((run, sides));
        }
        closed.extend(above);
    }
    closed
        .into_iter()
        .map(|(_, [left, right])| {
            left.iter().chain(right.iter().rev()).chain(&left[..1]).copied().collect()
        })
        .collect()
}
