//! From marched triangles to good ones: sharp edges are joined up, slivers removed, and flat parts merged.

mod edit;
mod rings;

use super::geometry::{Point, dot, is_sliver, moved, normal, squared_distance};
use super::patch::{Kind, NONE, Patch, Vertex};
use crate::control::Control;
use edit::{Demand, Editor, Goal};
use rings::Rings;

/// In voxels: how far the mesh may move to be rid of a sliver.
const LEEWAY: f64 = 0.05;

/// In voxels. Vertices on a sharp edge that are nearer than this may be out of order, so they are merged.
const SHORTEST_SHARP: f64 = 0.6;

/// Leaves alone the vertices that are `is_on_seam`, or were given out. `tolerance` is in shape coordinates.
pub fn improve(
    patch: &mut Patch,
    is_on_seam: impl Fn(&Vertex) -> bool,
    tolerance: Option<f64>,
    control: &Control,
) {
    if tolerance.is_some() {
        patch.removed.resize(patch.triangles.len(), Vec::new());
    }
    let is_fixed =
        patch.vertices.iter().map(|vertex| vertex.number != NONE || is_on_seam(vertex)).collect();
    let indices = 0..patch.vertices.len() as u32;
    let sharp =
        Vec::from_iter(indices.filter(|&k| patch.vertices[k as usize].kind != Kind::Smooth));
    let mut editor = Editor::new(Rings::new(patch), is_fixed);
    editor.join_sharp_vertices(&sharp);
    editor.shorten_sharp_edges(&sharp);
    editor.unfold(&sharp);
    editor.remove_slivers();
    if let Some(tolerance) = tolerance {
        editor.merge(tolerance, control);
    }
    editor.rings.finish();
}

impl Editor<'_> {
    fn is_sharp(&self, vertex: u32) -> bool {
        self.rings.vertex(vertex).kind != Kind::Smooth
    }

    fn squared_length(&self, a: u32, b: u32) -> f64 {
        squared_distance(self.rings.position(a), self.rings.position(b))
    }

    /// Each sharp vertex starts as the centre of a fan. Where two fans share an edge that goes from one branch
    /// to another, that is flipped to join their centres.
    fn join_sharp_vertices(&mut self, sharp: &[u32]) {
        for &centre in sharp {
            for wedge in Vec::from_iter(self.rings.around(centre)) {
                let (a, b) = (wedge.next, wedge.previous);
                let crosses = !self.is_sharp(a)
                    && !self.is_sharp(b)
                    && self.rings.vertex(a).branch != self.rings.vertex(b).branch;
                if crosses
                    && self
                        .plan_flip(a, b)
                        .is_some_and(|ends| ends.map(|end| self.is_sharp(end)) == [true; 2])
                {
                    self.apply(None, f64::INFINITY);
                }
            }
        }
    }

    fn shorten_sharp_edges(&mut self, sharp: &[u32]) {
        let goal = Goal { leeway: LEEWAY, demand: Demand::NoMoreSlivers };
        for &lost in sharp {
            let is_close = |&other: &u32| {
                self.is_sharp(other) && self.squared_length(lost, other) < SHORTEST_SHARP.powi(2)
            };
            let close =
                Vec::from_iter(self.rings.around(lost).map(|wedge| wedge.next).filter(is_close));
            close.into_iter().any(|heir| self.collapse(lost, heir, goal));
        }
    }

    /// A sharp edge is a chain of chords, and may pass a vertex on the wrong side. A triangle of that vertex is
    /// then turned over, and it is removed.
    fn unfold(&mut self, sharp: &[u32]) {
        let beside =
            sharp.iter().flat_map(|&vertex| self.rings.around(vertex)).map(|wedge| wedge.next);
        let mut beside = Vec::from_iter(beside.filter(|&vertex| !self.is_sharp(vertex)));
        beside.sort_unstable();
        beside.dedup();
        for lost in beside {
            let normals = || {
                let corners =
                    self.rings.around(lost).map(|wedge| [lost, wedge.next, wedge.previous]);
                corners.map(|corners| normal(self.rings.patch.points(corners)))
            };
            let direction: Point = normals().fold([0.0; 3], |sum, normal| moved(sum, 1.0, normal));
            if normals().any(|normal| dot(normal, direction) < 0.0) {
                let goal = Goal { leeway: SHORTEST_SHARP, demand: Demand::Facing(direction) };
                let heirs = Vec::from_iter(self.rings.around(lost).map(|wedge| wedge.next));
                heirs.into_iter().any(|heir| self.collapse(lost, heir, goal));
            }
        }
    }

    #[inline(always)]
    fn sliver(&self, triangle: u32) -> Option<[u32; 3]> {
        let corners = self.rings.corners(triangle)?;
        is_sliver(self.rings.patch.points(corners)).then_some(corners)
    }

    /// A change may make room for one that failed before, so there are a few rounds.
    fn remove_slivers(&mut self) {
        let mut left = Vec::new();
        for triangle in 0..self.rings.patch.triangles.len() as u32 {
            let is_spaced = |vertex: u32| self.rings.vertex(vertex).is_spaced;
            let Some([a, b, c]) = self.rings.corners(triangle) else { continue };
            if !(is_spaced(a) & is_spaced(b) & is_spaced(c)) && self.sliver(triangle).is_some() {
                self.mend(triangle, &mut left);
            }
        }
        for _ in 0..3 {
            left.sort_unstable();
            left.dedup();
            for triangle in std::mem::take(&mut left) {
                self.mend(triangle, &mut left);
            }
        }
    }

    /// If `triangle` is a sliver, tries to remove it. Those that may still be slivers go to `left`.
    #[cold]
    fn mend(&mut self, triangle: u32, left: &mut Vec<u32>) {
        let Some([a, b, c]) = self.sliver(triangle) else { return };
        let goal = Goal { leeway: LEEWAY, demand: Demand::FewerSlivers };
        let mut edges = [(a, b), (b, c), (c, a)].map(|(a, b)| (self.squared_length(a, b), a, b));
        edges.sort_unstable_by(|first, second| first.0.total_cmp(&second.0));
        let [shortest, middle, longest] = edges.map(|(_, a, b)| (a, b));
        let collapse =
            |editor: &mut Self, (a, b)| editor.collapse(a, b, goal) || editor.collapse(b, a, goal);
        let may_flip = !(self.is_sharp(longest.0) && self.is_sharp(longest.1));
        let is_mended = collapse(self, shortest)
            || may_flip && self.flip(longest.0, longest.1, goal)
            || collapse(self, middle)
            || collapse(self, longest);
        if is_mended {
            left.extend(
                self.changes.iter().map(|change| change.triangle).filter(|&k| k <= triangle),
            );
        } else {
            left.push(triangle);
        }
    }

    /// Collapses ever longer edges, so that triangles grow evenly, while all that is removed stays within
    /// `tolerance` of the mesh.
    fn merge(&mut self, tolerance: f64, control: &Control) {
        let goal = Goal { leeway: tolerance, demand: Demand::NoMoreSlivers };
        let mut free = Vec::from_iter(
            (0..self.rings.patch.vertices.len() as u32).filter(|&k| !self.is_fixed(k)),
        );
        let (mut squared_limit, mut heirs) = (1.0, Vec::new());
        while !free.is_empty() {
            let mut tried = 0;
            free.retain(|&lost| {
                tried += 1;
                if tried % 256 == 1 && control.check().is_err() {
                    squared_limit = f64::NAN;
                }
                heirs.clear();
                heirs.extend(
                    self.rings
                        .around(lost)
                        .map(|wedge| (self.squared_length(lost, wedge.next), wedge.next)),
                );
                heirs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
                let has_longer = heirs.last().is_some_and(|longest| longest.0 > squared_limit);
                let mut short = heirs.iter().take_while(|heir| heir.0 <= squared_limit);
                !short.any(|&(_, heir)| self.collapse(lost, heir, goal)) && has_longer
            });
            squared_limit *= 2.0;
        }
    }
}
