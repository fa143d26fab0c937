//! Which parts of the view have been traced.

use std::collections::BTreeMap;
use std::ops::Range;

use super::segment::{Position, Segment, are_within, pixel_of};
use super::square::{self, SquareBits, SquareIndex};

/// A line is filed in stretches of at most this many segments, and each segment is at most about a pixel.
const STRETCH: usize = 8;
const LONGEST_SEGMENT: f64 = 1.125;

/// A point of a line.
#[derive(Clone, Copy)]
pub struct LinePoint {
    pub position: Position,
    /// No other branch is near.
    pub is_alone: bool,
}

#[derive(Default)]
pub struct Atlas {
    lines: Vec<Vec<Position>>,
    squares: BTreeMap<SquareIndex, Traced>,
}

#[derive(Default)]
struct Traced {
    /// Pixels that a line is known to meet.
    crossed: SquareBits,
    /// Those of them that can hold no other branch.
    exhausted: SquareBits,
    /// Those whose segments start in this square.
    stretches: Vec<Stretch>,
}

impl Traced {
    fn mark(&mut self, pixel: [u32; 2], point: LinePoint) {
        square::insert(&mut self.crossed, pixel);
        if point.is_alone {
            square::insert(&mut self.exhausted, pixel);
        }
    }
}

struct Stretch {
    start: Position,
    line: usize,
    /// Where in the line its segments start.
    points: Range<usize>,
}

/// The segment from a point of a line. The last one has no length.
fn segment_from(line: &[Position], point: usize) -> Segment {
    Segment { from: line[point], to: *line.get(point + 1).unwrap_or(&line[point]) }
}

impl Atlas {
    pub fn add(&mut self, points_of_line: &[LinePoint]) {
        let line = Vec::from_iter(points_of_line.iter().map(|point| point.position));
        let square_of = |position: &Position| SquareIndex::holding(pixel_of(*position));
        let mut next = 0;
        for in_square in line.chunk_by(|a, b| square_of(a) == square_of(b)) {
            let (index, points) = (square_of(&in_square[0]), next..next + in_square.len());
            let traced = self.squares.entry(index).or_default();
            traced.stretches.extend(points.clone().step_by(STRETCH).map(|first| Stretch {
                start: line[first],
                line: self.lines.len(),
                points: first..points.end.min(first + STRETCH),
            }));
            for point in points.clone() {
                traced.mark(pixel_of(line[point]), points_of_line[point]);
                if let Some([_, between, _]) = segment_from(&line, point).pixels()
                    && SquareIndex::holding(between) == index
                {
                    traced.mark(between, points_of_line[point]);
                }
            }
            next = points.end;
        }
        self.lines.push(line);
    }

    /// Adds a line that may have other branches near it.
    pub fn add_positions(&mut self, line: &[Position]) {
        self.add(&Vec::from_iter(
            line.iter().map(|&position| LinePoint { position, is_alone: false }),
        ));
    }

    /// Pixels of the square that a line meets. A few may be left out.
    pub fn crossed(&self, index: SquareIndex) -> SquareBits {
        self.squares.get(&index).map_or([0; _], |traced| traced.crossed)
    }

    /// Pixels of the square in which nothing is left to trace.
    pub fn exhausted(&self, index: SquareIndex) -> SquareBits {
        self.squares.get(&index).map_or([0; _], |traced| traced.exhausted)
    }

    /// Whether a line comes within `reach` of the position.
    pub fn is_within(&self, position: Position, reach: f64) -> bool {
        let [first, last] = [-1.0, 1.0].map(|side| {
            SquareIndex::holding(pixel_of(position.map(|c| c + side * (reach + LONGEST_SEGMENT))))
        });
        let is_near = |stretch: &Stretch| {
            let segment = |point: usize| segment_from(&self.lines[stretch.line], point);
            are_within(stretch.start, position, reach + STRETCH as f64 * LONGEST_SEGMENT)
                && stretch.points.clone().any(|point| segment(point).is_within(position, reach))
        };
        (first.down..=last.down).any(|down| {
            let mut row =
                self.squares.range(SquareIndex { down, ..first }..=SquareIndex { down, ..last });
            row.any(|(_, traced)| traced.stretches.iter().any(is_near))
        })
    }

    pub fn lines(&self) -> &[Vec<Position>] {
        &self.lines
    }
}
