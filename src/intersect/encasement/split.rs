//! Choosing the line that splits a cell. These are only heuristics: `ConvexCell::cut` checks each exactly.

use rug::Rational;

use super::Layout;
use super::cell::{ConvexCell, Visit};
use crate::algebra::{Bounds, Line};
use crate::control::Stoppable;
use crate::intersect::polygon::{Corner, bounds_of};
use crate::number::{Wide, power_of_two};

/// Only finitely many lines of one direction are in special position, so a few tries are plenty.
const ATTEMPTS: u32 = 24;

/// Around a hard spot, cuts stand this fraction of the region away, as a power of two.
const MARGIN_HALVINGS: u32 = 6;

type Halves = Option<[ConvexCell; 2]>;

/// For a cell with no hard spot. If `may_halve` is not set, only cuts with a clear aim are tried.
pub fn split(cell: &ConvexCell, may_halve: bool, layout: &mut Layout<'_>) -> Stoppable<Halves> {
    let bounds = cell.bounds();
    let axis = longest(&bounds);
    let aimed = if !cell.critical.is_empty() {
        // Loop splitting: through the middle one of the critical boxes.
        let mut loops = Vec::from_iter(cell.critical.iter().map(|critical| &critical.bounds));
        loops.sort_by_key(|bounds| &bounds[0][axis]);
        across(cell, axis, loops[loops.len() / 2], layout)?
    } else if cell.points.len() > 1 {
        let middles = Vec::from_iter(cell.points.iter().map(|&k| layout.points[k].point.middle()));
        between(cell, &middles, layout)?
    } else {
        separate(cell, layout)?
    };
    // Halving makes the pieces straighter, until a line does pass between them.
    if aimed.is_none() && may_halve { across(cell, axis, &bounds, layout) } else { Ok(aimed) }
}

/// Intersection isolation: between the outermost of some points.
pub fn between(cell: &ConvexCell, points: &[Corner], layout: &mut Layout<'_>) -> Stoppable<Halves> {
    let bounds = bounds_of(points.iter());
    across(cell, longest(&bounds), &bounds, layout)
}

fn separate(cell: &ConvexCell, layout: &mut Layout<'_>) -> Stoppable<Halves> {
    for line in separators(cell, layout) {
        if let Some(halves) = cell.cut(&line, 0, layout)? {
            return Ok(Some(halves));
        }
    }
    Ok(None)
}

/// Cuts off what reaches more than two margins from `spot`, at about one margin. So the spot ends
/// up well inside a small cell, and its branches have parted a little where they leave that.
pub fn around(cell: &ConvexCell, spot: &Corner, layout: &mut Layout<'_>) -> Stoppable<Halves> {
    let (bounds, margins) = (cell.bounds(), margins(layout));
    let reach = |(axis, end): (usize, usize)| {
        Rational::from(&bounds[end][axis] - &spot[axis]) / &margins[axis]
    };
    let ways = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter();
    let far = ways.filter(|&way| reach(way).abs() > 2).max_by_key(|&way| reach(way).abs());
    let Some((axis, end)) = far else { return Ok(None) };
    let halves = if reach((axis, end)) > 0 { [1, 3] } else { [-3, -1] };
    let range = halves.map(|count| [0, 1].map(|k| margins[k].clone() * count / 2 + &spot[k]));
    across(cell, axis, &range, layout)
}

/// Whether the cell is about as small as one around a hard spot.
pub fn is_small(cell: &ConvexCell, layout: &Layout<'_>) -> bool {
    let ([low, high], margins) = (cell.bounds(), margins(layout));
    (0..2).all(|axis| Rational::from(&high[axis] - &low[axis]) / &margins[axis] <= 4)
}

fn margins(layout: &Layout<'_>) -> [Rational; 2] {
    let [low, high] = bounds_of(layout.region.exact_corners().iter());
    [0, 1].map(|axis| Rational::from(&high[axis] - &low[axis]) >> MARGIN_HALVINGS)
}

fn longest([low, high]: &Bounds) -> usize {
    usize::from(Rational::from(&high[1] - &low[1]) > Rational::from(&high[0] - &low[0]))
}

/// Cuts across `axis`, near the middle of `range`.
fn across(
    cell: &ConvexCell,
    axis: usize,
    [low, high]: &Bounds,
    layout: &mut Layout<'_>,
) -> Stoppable<Halves> {
    let width = Rational::from(&high[axis] - &low[axis]);
    for attempt in (0..ATTEMPTS).filter(|_| width != 0) {
        let fraction = Rational::from((19 + (5 + 7 * attempt) % 13, 50));
        let line = Line::across(
            axis,
            rounded(fraction * &width + &low[axis], &(width.clone() >> (6 + attempt / 4))),
        );
        if let Some(halves) = cell.cut(&line, usize::MAX, layout)? {
            return Ok(Some(halves));
        }
    }
    Ok(None)
}

/// To a multiple of a power of two that is at most `tolerance`, which keeps all numbers short.
fn rounded(value: Rational, tolerance: &Rational) -> Rational {
    let unit = power_of_two(Wide::from_rational(tolerance).exponent());
    (value / &unit).round() * unit
}

/// Self-separation and curve separation: lines between the middles of two stretches of boundary,
/// with the same curves an even number of times on each side.
fn separators(cell: &ConvexCell, layout: &Layout<'_>) -> Vec<Line> {
    let visits = cell.visits(layout);
    if visits.len() > 8 {
        return Vec::new();
    }
    let stretches: Vec<(Corner, Rational)> =
        (0..visits.len()).map(|k| stretch(cell, &visits, k, layout)).collect();
    let mut lines = Vec::new();
    for (first, second) in
        (0..visits.len()).flat_map(|a| (a + 2..visits.len()).map(move |b| (a, b)))
    {
        let between = &visits[first + 1..=second];
        let paired = |visit: &Visit| {
            between.iter().filter(|other| other.factor == visit.factor).count() % 2 == 0
        };
        let tolerance = stretches[first].1.clone().min(stretches[second].1.clone()) >> 5u32;
        if between.iter().all(paired) && tolerance != 0 {
            let [from, to] =
                [first, second].map(|k| stretches[k].0.clone().map(|c| rounded(c, &tolerance)));
            lines.push(Line::through(&from, &to));
        }
    }
    lines
}

/// The middle of the boundary from visit `index` to the next, and its length in the 1-norm.
fn stretch(
    cell: &ConvexCell,
    visits: &[Visit],
    index: usize,
    layout: &Layout<'_>,
) -> (Corner, Rational) {
    let place = |visit: &Visit| layout.chords[visit.chord].near(visit.crossing);
    let (from, to) = (&visits[index], &visits[(index + 1) % visits.len()]);
    let corners =
        to.side + if index + 1 == visits.len() { cell.sides.len() } else { 0 } - from.side;
    let mut path = vec![place(from)];
    path.extend(
        cell.sides.iter().cycle().skip(from.side + 1).take(corners).map(|side| side.from.clone()),
    );
    path.push(place(to));
    let length = |pair: &[Corner]| {
        (0..2).map(|k| Rational::from(&pair[1][k] - &pair[0][k]).abs()).sum::<Rational>()
    };
    let total: Rational = path.windows(2).map(length).sum();
    let mut remaining = total.clone() >> 1u32;
    for pair in path.windows(2) {
        if remaining < length(pair) {
            let t = remaining / length(pair);
            return (
                [0, 1].map(|k| Rational::from(&pair[1][k] - &pair[0][k]) * &t + &pair[0][k]),
                total,
            );
        }
        remaining -= length(pair);
    }
    (place(to), total)
}
