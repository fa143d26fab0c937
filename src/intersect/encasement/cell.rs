//! A convex cell, and the walk around its boundary.

use std::cmp::Ordering;

use rug::Rational;

use super::Layout;
use super::chord::Chord;
use super::critical::CriticalBox;
use crate::algebra::{Bounds, Line};
use crate::control::Stoppable;
use crate::intersect::boxes::overlap;
use crate::intersect::polygon::{Corner, bounds_of};

/// A part of a chord, from a corner of the cell to the next.
#[derive(Clone)]
pub struct Side {
    pub from: Corner,
    pub chord: usize,
    /// The chord's gaps in which the side starts and ends.
    pub gaps: [usize; 2],
}

pub struct ConvexCell {
    /// Anticlockwise.
    pub sides: Vec<Side>,
    /// The intersections inside.
    pub points: Vec<usize>,
    /// The clear critical boxes that are strictly inside, and the others that may reach in.
    pub critical: Vec<CriticalBox>,
}

/// A curve crossing the boundary.
#[derive(Clone, Copy)]
pub struct Visit {
    pub side: usize,
    pub chord: usize,
    pub crossing: usize,
    /// The chord's gap that the walk enters here.
    pub next_gap: usize,
    /// The first of those that pass.
    pub factor: usize,
    pub is_plain: bool,
}

impl ConvexCell {
    /// The region, whose sides are the first chords.
    pub fn whole(points: Vec<usize>, critical: Vec<CriticalBox>, layout: &Layout<'_>) -> Self {
        let corners = layout.region.exact_corners().iter().enumerate();
        let side = |(chord, from): (usize, &Corner)| Side {
            from: from.clone(),
            chord,
            gaps: [0, layout.chords[chord].crossings.len()],
        };
        let mut cell = Self { sides: corners.map(side).collect(), points, critical };
        for chord in &layout.chords {
            cell.keep_critical_boxes(&chord.line, Ordering::Greater);
        }
        cell
    }

    /// Drops the boxes that do not matter on this side of `line`.
    fn keep_critical_boxes(&mut self, line: &Line, side: Ordering) {
        let own = self.bounds();
        self.critical.retain(|critical| match line.sign_on(&critical.bounds) {
            sign if critical.is_clear => sign == Some(side),
            sign => sign != Some(side.reverse()) && overlap(&own, &critical.bounds),
        });
    }

    pub fn corners(&self) -> impl Iterator<Item = &Corner> + Clone {
        self.sides.iter().map(|side| &side.from)
    }

    pub fn bounds(&self) -> Bounds {
        bounds_of(self.corners())
    }

    /// In order around the boundary.
    pub fn visits(&self, layout: &Layout<'_>) -> Vec<Visit> {
        let mut visits = Vec::new();
        for (side, &Side { chord, gaps: [first, last], .. }) in self.sides.iter().enumerate() {
            for step in 0..first.abs_diff(last) {
                let crossing = if first < last { first + step } else { first - step - 1 };
                let next_gap = crossing + usize::from(first < last);
                let found = &layout.chords[chord].crossings[crossing];
                let (factor, is_plain) = (found.factors[0], found.is_plain);
                visits.push(Visit { side, chord, crossing, next_gap, factor, is_plain });
            }
        }
        visits
    }

    /// A place in or very near the cell that no cut can make simple, or may not.
    pub fn hard_spot(&self, layout: &Layout<'_>) -> Option<Corner> {
        let point = self.points.iter().find(|&&point| layout.is_hard[point]);
        let contact = || self.visits(layout).into_iter().find(|visit| !visit.is_plain);
        let doubtful = Vec::from_iter(self.critical.iter().filter(|critical| !critical.is_clear));
        point
            .map(|&point| layout.points[point].point.middle())
            .or_else(|| contact().map(|visit| layout.chords[visit.chord].near(visit.crossing)))
            .or_else(|| doubtful.get(doubtful.len() / 2).map(|middle| middle.bounds[0].clone()))
    }

    pub fn is_simple(&self, layout: &Layout<'_>) -> bool {
        self.critical.is_empty()
            && self.hard_spot(layout).is_none()
            && match self.points.len() {
                0 => matches!(self.visits(layout).len(), 0 | 2),
                1 => self.has_two_crossing_segments(layout),
                _ => false,
            }
    }

    /// Whether just two factors pass, and take turns around the boundary.
    pub fn has_two_crossing_segments(&self, layout: &Layout<'_>) -> bool {
        let factors = Vec::from_iter(self.visits(layout).iter().map(|visit| visit.factor));
        matches!(factors[..], [a, b, c, d] if a == c && b == d && a != b)
    }

    /// Where `line` leaves and re-enters the positive side, each with its side of the cell. `None`
    /// unless it passes through the interior and clear of every corner and intersection.
    fn ends(&self, line: &Line, layout: &Layout<'_>) -> Option<[(usize, Corner); 2]> {
        let values: Vec<Rational> = self.sides.iter().map(|side| line.value(&side.from)).collect();
        if values.contains(&Rational::new())
            || self
                .points
                .iter()
                .any(|&k| line.sign_on(layout.points[k].point.bounds()).is_none_or(Ordering::is_eq))
        {
            return None;
        }
        let end = |from_positive: bool| {
            let next = |k: usize| (k + 1) % values.len();
            let k = (0..values.len()).find(|&k| {
                values[k].is_positive() == from_positive
                    && values[next(k)].is_positive() != from_positive
            })?;
            let t = values[k].clone() / Rational::from(&values[k] - &values[next(k)]);
            let (from, to) = (&self.sides[k].from, &self.sides[next(k)].from);
            Some((k, [0, 1].map(|axis| Rational::from(&to[axis] - &from[axis]) * &t + &from[axis])))
        };
        Some([end(true)?, end(false)?])
    }

    /// The two halves, if `line` is in general position and the curves cross it at most `most` times.
    pub fn cut(
        &self,
        line: &Line,
        most: usize,
        layout: &mut Layout<'_>,
    ) -> Stoppable<Option<[Self; 2]>> {
        let Some(ends) = self.ends(line, layout) else { return Ok(None) };
        let [from, to] = ends.each_ref().map(|end| end.1.clone());
        let chord = Chord::new(from, to, layout.cuts, &layout.factors.inner, layout.control)?;
        let Some(chord) = chord.filter(|chord| chord.crossings.len() <= most) else {
            return Ok(None);
        };
        let gap_at = |(side, point): &(usize, Corner)| {
            layout.chords[self.sides[*side].chord].gap_at(point, layout.control)
        };
        let (Some((first, _)), Some((second, _))) = (gap_at(&ends[0])?, gap_at(&ends[1])?) else {
            return Ok(None);
        };
        let gaps = [first, second];
        let half = |(start, sign): (usize, Ordering)| {
            // Along the new chord from `start` to the other end, then on around the old boundary.
            let (finish, count) = (1 - start, self.sides.len());
            let along = [start, finish].map(|end| end * chord.crossings.len());
            let mut sides =
                vec![Side { from: ends[start].1.clone(), chord: layout.chords.len(), gaps: along }];
            let kept = (ends[start].0 + count - ends[finish].0) % count + 1;
            sides.extend(self.sides.iter().cycle().skip(ends[finish].0).take(kept).cloned());
            (sides[1].from, sides[1].gaps[0]) = (ends[finish].1.clone(), gaps[finish]);
            sides[kept].gaps[1] = gaps[start];
            let points = self
                .points
                .iter()
                .copied()
                .filter(|&k| line.sign_on(layout.points[k].point.bounds()) == Some(sign));
            let mut half =
                Self { sides, points: points.collect(), critical: self.critical.clone() };
            half.keep_critical_boxes(line, sign);
            half
        };
        let halves = [(0, Ordering::Greater), (1, Ordering::Less)].map(half);
        layout.chords.push(chord);
        Ok(Some(halves))
    }
}
