//! The signs at a brick's grid vertices, and a vertex of the mesh for each edge on which they differ.

use super::lines::{Lines, Numbered, bits};
use super::{Brick, Meaning};
use crate::surface::mesh::field::{Bracket, Estimates, crossings};
use crate::surface::mesh::geometry::{Point, between, moved};
use crate::surface::mesh::patch::{Kind, NONE, Vertex};

/// A vertex that is nearer to a grid vertex than this share of its edge would make slivers. It slides away
/// along the surface, which costs far less than mending them.
const LEAST_SHARE: f64 = 0.25;

/// An edge of a voxel, counted from the start of the brick.
#[derive(Clone, Copy)]
struct Edge {
    start: [usize; 3],
    axis: usize,
}

impl Edge {
    fn ends(self) -> [[usize; 3]; 2] {
        let mut end = self.start;
        end[self.axis] += 1;
        [self.start, end]
    }
}

impl Brick<'_> {
    /// The tubes around a grid line, by their side along x and along y.
    #[inline(always)]
    fn tubes_around(&self, x: usize, y: usize) -> [[u64; 2]; 2] {
        let tube = |x: usize, y: usize| {
            self.voxels.get(x).and_then(|plane| plane.get(y)).map_or(0, |&tube| u64::from(tube))
        };
        let (left, front) = (x.wrapping_sub(1), y.wrapping_sub(1));
        [[tube(left, front), tube(left, y)], [tube(x, front), tube(x, y)]]
    }

    /// Finds the signs at the corners of the voxels, and returns the values that the `estimates` did not spare.
    #[inline(always)]
    pub(super) fn sample(&self, lines: &mut Lines, estimates: Option<&Estimates>) -> Vec<f64> {
        let mut points = Vec::new();
        for (x, y) in self.lines() {
            let [[a, b], [c, d]] = self.tubes_around(x, y);
            let mut places = (a | b | c | d) | (a | b | c | d) << 1;
            if let Some(estimates) = estimates.filter(|_| places != 0) {
                let [negative, positive] = estimates.signs(x, y);
                lines[x][y].negative = negative;
                places &= !(negative | positive);
            }
            lines[x][y].nodes = Numbered { places, first: points.len() as u32 };
            for z in bits(places) {
                points.push(self.point([x, y, z]));
            }
        }
        let values = self.field.values(&points);
        for (x, y) in self.lines() {
            let line = &mut lines[x][y];
            for (z, value) in bits(line.nodes.places).zip(&values[line.nodes.first as usize..]) {
                line.negative |= u64::from(*value < 0.0) << z;
            }
        }
        values
    }

    /// Numbers and returns the edges of the voxels on which the sign changes.
    #[inline(always)]
    fn crossed_edges(&self, lines: &mut Lines) -> Vec<Edge> {
        let mut edges = Vec::new();
        for (x, y) in self.lines() {
            let [[a, b], [c, d]] = self.tubes_around(x, y);
            let wanted = [(c | d) | (c | d) << 1, (b | d) | (b | d) << 1, a | b | c | d];
            for (axis, [dx, dy, dz]) in [[1, 0, 0], [0, 1, 0], [0, 0, 1]].into_iter().enumerate() {
                if wanted[axis] == 0 {
                    continue;
                }
                let (near, far) = (&lines[x][y], &lines[x + dx][y + dy]);
                let places = (near.negative ^ far.negative >> dz) & wanted[axis];
                lines[x][y].edges[axis] = Numbered { places, first: edges.len() as u32 };
                for z in bits(places) {
                    edges.push(Edge { start: [x, y, z], axis });
                }
            }
        }
        edges
    }

    /// A vertex for each crossed edge, and whether it is no part of the surface. `values` come from
    /// [`Self::sample`].
    #[inline(always)]
    pub(super) fn vertices(
        &self,
        lines: &mut Lines,
        values: &[f64],
        estimates: Option<&Estimates>,
    ) -> (Vec<Vertex>, Vec<bool>) {
        let edges = self.crossed_edges(lines);
        let (mut vertices, mut unplaced) = (Vec::with_capacity(edges.len()), Vec::new());
        let are_cubes = self.frame.aspect.iter().all(|&side| side < 1.5);
        for &edge in &edges {
            let estimated = match estimates {
                Some(estimates) => self.estimated_position(edge, estimates),
                None => None,
            };
            if estimated.is_none() {
                unplaced.push(vertices.len());
            }
            let (position, is_spaced) = estimated.unwrap_or_default();
            let index = |k: usize| self.region.start[k] + edge.start[k] as u32;
            let address = |k: usize| 4 * index(k) + 2 * u32::from(k == edge.axis);
            vertices.push(Vertex {
                position,
                address: [address(0), address(1), address(2)],
                branch: 0,
                number: NONE,
                kind: Kind::Smooth,
                is_spaced: is_spaced && are_cubes,
            });
        }
        let brackets = self.brackets(unplaced.iter().map(|&index| edges[index]), lines, values);
        let (found, mut is_break) = (crossings(self.field, &brackets), vec![false; edges.len()]);
        for ((index, Bracket { ends, .. }), crossing) in
            unplaced.into_iter().zip(brackets).zip(found)
        {
            let share =
                crossing.share.max(self.clearance(ends[0])).min(1.0 - self.clearance(ends[1]));
            vertices[index].position = between(ends, share);
            is_break[index] = crossing.is_break && self.meaning == Meaning::ZerosAndBreaks;
        }
        (vertices, is_break)
    }

    /// With whether the vertex is spaced.
    #[inline(always)]
    fn estimated_position(&self, edge: Edge, estimates: &Estimates) -> Option<(Point, bool)> {
        let Edge { start, axis } = edge;
        let clearance = self.frame.clearance;
        let share = estimates.zero(start, axis)?.max(clearance).min(1.0 - clearance);
        let along = |k: usize| f64::from(u8::from(k == axis));
        let position = moved(self.point(start), share, [along(0), along(1), along(2)]);
        let wanted = share.clamp(LEAST_SHARE, 1.0 - LEAST_SHARE);
        if wanted == share || !self.may_slide {
            return Some((position, wanted == share));
        }
        // A vertex on a side of the brick stays on it, and so in the window and clear of what lies beyond.
        let side = |k: usize| (self.region.end[k] - self.region.start[k]) as usize;
        let is_free = |k: usize| (k == axis) | (start[k] > 0) & (start[k] < side(k));
        let free = [is_free(0), is_free(1), is_free(2)];
        let slide = estimates.slide(start, axis, [share, wanted], free);
        let is_spaced = slide.is_some() & free[0] & free[1] & free[2];
        Some((moved(position, 1.0, slide.unwrap_or_default()), is_spaced))
    }

    /// Evaluates the field at those ends of the `edges` that have no value yet.
    fn brackets(
        &self,
        edges: impl Iterator<Item = Edge>,
        lines: &Lines,
        values: &[f64],
    ) -> Vec<Bracket> {
        let (mut brackets, mut points, mut missing) = (Vec::new(), Vec::new(), Vec::new());
        for edge in edges {
            let mut bracket = Bracket { ends: [[0.0; 3]; 2], values: [0.0; 2] };
            for (end, [x, y, z]) in edge.ends().into_iter().enumerate() {
                let nodes = lines[x][y].nodes;
                bracket.ends[end] = self.point([x, y, z]);
                if nodes.places >> z & 1 == 1 {
                    bracket.values[end] = values[nodes.number(z)];
                } else {
                    points.push(bracket.ends[end]);
                    missing.push((brackets.len(), end));
                }
            }
            brackets.push(bracket);
        }
        for ((index, end), value) in missing.into_iter().zip(self.field.values(&points)) {
            brackets[index].values[end] = value;
        }
        brackets
    }

    /// A cap lies exactly on the window's side. No other vertex can come near it there.
    fn clearance(&self, end: Point) -> f64 {
        let is_on_side = |k: usize| end[k] == 0.0 || end[k] == f64::from(self.frame.size[k]);
        if self.meaning == Meaning::Capped && (0..3).any(is_on_side) {
            0.0
        } else {
            self.frame.clearance
        }
    }
}
