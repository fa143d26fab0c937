//! The two local changes to a mesh: collapsing an edge, and flipping one.
//!
//! Each keeps the mesh a manifold of the same topology, and neither moves a vertex.

use super::rings::{Rings, Wedge};
use crate::surface::mesh::geometry::{
    Point, between, dot, is_sliver, is_within, normal, squared_distance_to_segment,
};

/// When a change is good.
#[derive(Clone, Copy)]
pub struct Goal {
    /// How far the mesh may move, in shape coordinates.
    pub leeway: f64,
    pub demand: Demand,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Demand {
    FewerSlivers,
    NoMoreSlivers,
    /// Every new triangle faces about this way.
    Facing(Point),
}

/// A triangle, and what is to take its place.
#[derive(Clone, Copy)]
pub struct Change {
    pub triangle: u32,
    old: [u32; 3],
    new: Option<[u32; 3]>,
}

pub struct Editor<'a> {
    pub rings: Rings<'a>,
    /// The vertices that have triangles outside the patch. Two of them may share an edge there.
    is_fixed: Vec<bool>,
    /// Those of the latest attempt.
    pub changes: Vec<Change>,
    ring: Vec<Wedge>,
}

/// Whether two directions are within 45° of each other.
fn are_alike(a: Point, b: Point) -> bool {
    dot(a, b) > 0.0 && 2.0 * dot(a, b) * dot(a, b) > dot(a, a) * dot(b, b)
}

impl<'a> Editor<'a> {
    pub fn new(rings: Rings<'a>, is_fixed: Vec<bool>) -> Self {
        Self { rings, is_fixed, changes: Vec::new(), ring: Vec::new() }
    }

    pub fn is_fixed(&self, vertex: u32) -> bool {
        self.is_fixed[vertex as usize]
    }

    fn may_join(&self, a: u32, b: u32) -> bool {
        a != b && !(self.is_fixed(a) && self.is_fixed(b)) && !self.rings.are_joined(a, b)
    }

    /// Removes `lost`, and gives its triangles to its neighbour `heir`. Returns whether that was done.
    pub fn collapse(&mut self, lost: u32, heir: u32, goal: Goal) -> bool {
        if self.is_fixed(lost) || self.rings.vertex(lost).kind > self.rings.vertex(heir).kind {
            return false;
        }
        self.ring.clear();
        self.ring.extend(self.rings.around(lost));
        self.changes.clear();
        self.changes.extend(self.ring.iter().map(|&Wedge { triangle, next, previous }| Change {
            triangle,
            old: [lost, next, previous],
            new: (next != heir && previous != heir).then_some([heir, next, previous]),
        }));
        self.keeps_rim(lost, heir, goal.leeway)
            && self.keeps_topology(heir)
            && self.apply_if_good(self.rings.position(lost), goal)
    }

    /// A vertex on the rim of an open mesh may only move along it, and only where it is nearly straight.
    fn keeps_rim(&self, lost: u32, heir: u32, leeway: f64) -> bool {
        let (nexts, previous) =
            (self.ring.iter().map(|w| w.next), self.ring.iter().map(|w| w.previous));
        let mut starts = nexts.clone().filter(|&next| previous.clone().all(|other| other != next));
        let Some(start) = starts.next() else { return true };
        let end = previous.clone().find(|&end| nexts.clone().all(|other| other != end));
        end.is_some_and(|end| {
            let rim = [start, end].map(|vertex| self.rings.position(vertex));
            let shift = squared_distance_to_segment(self.rings.position(lost), rim).sqrt();
            starts.next().is_none() && (heir == start || heir == end) && 2.0 * shift <= leeway
        })
    }

    /// The link condition: no edge or triangle may come to exist twice.
    fn keeps_topology(&self, heir: u32) -> bool {
        let is_beside_heir = |vertex: u32| {
            let pairs = [(vertex, heir), (heir, vertex)];
            self.ring.iter().any(|wedge| pairs.contains(&(wedge.next, wedge.previous)))
        };
        let mut new = self.changes.iter().filter_map(|change| change.new);
        match new.clone().count() {
            0 => false,
            // With three triangles around the lost vertex no edge is new, but this may be a tetrahedron.
            1 if self.ring.len() == 3 => new.all(|[_, a, b]| {
                self.rings.along(heir, b).is_none_or(|wedge| wedge.previous != a)
                    && ![heir, a, b].into_iter().all(|vertex| self.is_fixed(vertex))
            }),
            // Each neighbour follows the lost vertex in one triangle, but for the last on a rim.
            _ => new.all(|[_, a, b]| {
                let is_last = || self.ring.iter().all(|wedge| wedge.next != b);
                let is_safe = |vertex: u32| is_beside_heir(vertex) || self.may_join(heir, vertex);
                is_safe(a) && (!is_last() || is_safe(b))
            }),
        }
    }

    /// Prepares to replace the edge from `a` to `b` by the other diagonal, and returns that.
    pub fn plan_flip(&mut self, a: u32, b: u32) -> Option<[u32; 2]> {
        let (left, right) = (self.rings.along(a, b)?, self.rings.along(b, a)?);
        let (c, d) = (left.previous, right.previous);
        self.changes.clear();
        self.changes.extend([
            Change { triangle: left.triangle, old: [a, b, c], new: Some([a, d, c]) },
            Change { triangle: right.triangle, old: [b, a, d], new: Some([b, c, d]) },
        ]);
        self.may_join(c, d).then_some([c, d])
    }

    /// Returns whether it was done.
    pub fn flip(&mut self, a: u32, b: u32, goal: Goal) -> bool {
        let middle = between([a, b].map(|end| self.rings.position(end)), 0.5);
        self.plan_flip(a, b).is_some() && self.apply_if_good(middle, goal)
    }

    /// `left` is a point of the old triangles that the new ones leave.
    fn apply_if_good(&mut self, left: Point, goal: Goal) -> bool {
        let removed = &self.rings.patch.removed;
        let earlier =
            self.changes.iter().filter_map(|change| removed.get(change.triangle as usize));
        let is_near = |point: &Point| self.triangle_near(*point, goal.leeway).is_some();
        let is_good = self.keeps_shape(goal) && is_near(&left) && earlier.flatten().all(is_near);
        if is_good {
            self.apply(Some(left), goal.leeway);
        }
        is_good
    }

    /// Counts the slivers, and sees that no triangle turns over. The normal of a sliver means little.
    fn keeps_shape(&self, goal: Goal) -> bool {
        let patch = &self.rings.patch;
        let sound_normal = |corners: [u32; 3]| {
            let points = patch.points(corners);
            (!is_sliver(points)).then(|| normal(points))
        };
        if let Demand::Facing(direction) = goal.demand {
            let mut new = self.changes.iter().filter_map(|change| change.new);
            return new.all(|corners| are_alike(normal(patch.points(corners)), direction));
        }
        let (mut old_slivers, mut new_slivers) = (0, 0);
        for change in &self.changes {
            let old = sound_normal(change.old);
            old_slivers += usize::from(old.is_none());
            let Some(points) = change.new.map(|corners| patch.points(corners)) else { continue };
            let (new, is_thin) = (normal(points), is_sliver(points));
            new_slivers += usize::from(is_thin);
            let mut others = self.changes.iter().filter_map(|other| sound_normal(other.old));
            let is_upright = match old {
                Some(old) if are_alike(old, new) => true,
                None if is_thin => true,
                _ => others.any(|old| are_alike(old, new)),
            };
            if !is_upright {
                return false;
            }
        }
        new_slivers + usize::from(goal.demand == Demand::FewerSlivers) <= old_slivers
    }

    /// One of the new triangles that is within `leeway` of `point`.
    fn triangle_near(&self, point: Point, leeway: f64) -> Option<u32> {
        let is_near =
            |corners: [u32; 3]| is_within(point, leeway, self.rings.patch.points(corners));
        self.changes
            .iter()
            .find(|change| change.new.is_some_and(is_near))
            .map(|change| change.triangle)
    }

    /// Makes the changes. With a tolerance, the new triangles take over `left` and the earlier such points.
    pub fn apply(&mut self, left: Option<Point>, leeway: f64) {
        if !self.rings.patch.removed.is_empty() {
            let mut points = Vec::from_iter(left);
            for change in &self.changes {
                points.extend(std::mem::take(
                    &mut self.rings.patch.removed[change.triangle as usize],
                ));
            }
            for point in points {
                if let Some(triangle) = self.triangle_near(point, leeway) {
                    self.rings.patch.removed[triangle as usize].push(point);
                }
            }
        }
        self.changes.iter().for_each(|change| self.rings.remove(change.triangle));
        for change in &self.changes {
            change.new.into_iter().for_each(|corners| self.rings.put(change.triangle, corners));
        }
    }
}
