//! A cell whose inside comes from an exact sweep, tied to the crossings and intersections known of it.

use super::Layout;
use super::boundary::curves_along;
use super::cell::{ConvexCell, Visit};
use super::factor::is_intersection;
use crate::algebra::{Locate, Point};
use crate::control::Stoppable;
use crate::intersect::boxes::overlap;
use crate::intersect::polygon::Corner;
use crate::topology::{Inside, Sweeper, is_within};

pub struct Swept {
    pub inside: Inside,
    /// One for each of the inside's nodes.
    pub notes: Vec<NodeNote>,
}

#[derive(Clone, Default)]
pub struct NodeNote {
    /// If the node is on the cell's boundary.
    pub visit: Option<Visit>,
    /// Where it is, unless it is only a plain crossing of the boundary.
    pub spot: Option<Point>,
    /// The intersections that are this node.
    pub points: Vec<usize>,
}

impl Swept {
    pub fn new(cell: &ConvexCell, sweeper: &mut Sweeper, layout: &Layout<'_>) -> Stoppable<Self> {
        let mut visits = cell.visits(layout);
        // A factor that stays off the boundary has a loop or an isolated point, so a critical box.
        let mut factors = Vec::from_iter(cell.critical.iter().map(|critical| critical.factor));
        for visit in &visits {
            factors.extend(&layout.chords[visit.chord].crossings[visit.crossing].factors);
        }
        factors.sort_unstable();
        factors.dedup();
        let corners = Vec::from_iter(cell.corners().cloned());
        let mut inside = sweeper.sweep(&corners, &factors, layout.control)?;

        // The visits and the rim are the same points in the same order, from different corners on.
        debug_assert_eq!(visits.len(), inside.rim.len());
        let earlier = visits.iter().filter(|visit| visit.side < inside.first_corner).count();
        visits.rotate_left(earlier);
        let mut notes = vec![NodeNote::default(); inside.nodes.len()];
        for (visit, &(node, _)) in visits.into_iter().zip(&inside.rim) {
            notes[node].visit = Some(visit);
        }
        for (note, node) in notes.iter_mut().zip(&mut inside.nodes) {
            if node.is_singular || note.visit.is_some_and(|visit| !visit.is_plain) {
                note.spot = Some(node.place.describe(0, layout.control)?);
            }
        }
        let mut swept = Self { inside, notes };
        for &point in &cell.points {
            swept.place_intersection(point, layout)?;
        }
        Ok(swept)
    }

    /// An intersection's box holds no other of its pair, so one node is in it and of that pair.
    fn place_intersection(&mut self, point: usize, layout: &Layout<'_>) -> Stoppable<()> {
        let (pair, bounds) = (layout.points[point].curves, layout.points[point].point.bounds());
        let is_candidate = |&node: &usize| {
            self.notes[node].spot.as_ref().is_some_and(|spot| overlap(spot.bounds(), bounds))
                && is_intersection(pair, &self.curves_through(node, layout))
        };
        let candidates = Vec::from_iter((0..self.notes.len()).filter(is_candidate));
        debug_assert!(!candidates.is_empty());
        for &node in &candidates {
            let place = &mut self.inside.nodes[node].place;
            if candidates.len() == 1 || is_within(place, bounds, layout.control)? {
                self.notes[node].points.push(point);
            }
        }
        Ok(())
    }

    /// The curves of each factor, and of each side of the region, that passes through a node.
    fn curves_through<'a>(&self, node: usize, layout: &Layout<'a>) -> Vec<&'a [usize]> {
        let factors = self.inside.nodes[node].curves.iter();
        let mut through = Vec::from_iter(factors.map(|&k| &layout.factors.inner[k].curves[..]));
        if let Some(visit) = self.notes[node].visit.filter(|visit| layout.is_side(visit.chord)) {
            let at_corner = visit.crossing == 0 && layout.chords[visit.chord].starts_on_curve();
            through.extend(curves_along(layout.factors, visit.chord, at_corner));
        }
        through
    }

    /// The middles of the spots, but only one of those whose boxes overlap.
    pub fn distinct_spots(&self) -> Vec<Corner> {
        let mut distinct: Vec<&Point> = Vec::new();
        for spot in self.notes.iter().filter_map(|note| note.spot.as_ref()) {
            if !distinct.iter().any(|known| overlap(known.bounds(), spot.bounds())) {
                distinct.push(spot);
            }
        }
        distinct.into_iter().map(Point::middle).collect()
    }
}
