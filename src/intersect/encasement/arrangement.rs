//! The public face of an arrangement, and finding a point in it.

use super::chord::Chord;
use super::factor::{Beside, Factor};
use crate::algebra::Line;
use crate::control::unstoppable;
use crate::intersect::polygon::Corner;
use crate::number::Exact;
use crate::topology::{Map, Part};

/// One convex cell of the encasement.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EncasementCell {
    /// Anticlockwise.
    pub corners: Vec<[Exact; 2]>,
    /// The curves that have a point in it, other than by running along the region's side.
    pub curves: Vec<usize>,
    /// Whether it is empty, or holds a single segment, or two that cross once. Any other cell is
    /// small. It encases a special point, or branches that run very close.
    pub is_simple: bool,
    /// The vertices in it, those on the region's boundary included.
    pub vertices: Vec<usize>,
    pub(super) content: Content,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Face(usize),
    /// One segment, or two that cross at `vertex`.
    Segments {
        factors: Vec<usize>,
        sectors: Vec<Sector>,
        vertex: Option<usize>,
    },
    /// What the map's faces, arcs and nodes are in the arrangement.
    Swept {
        map: Map,
        faces: Vec<usize>,
        edges: Vec<usize>,
        nodes: Vec<Location>,
    },
}

/// A crossing of a simple cell's boundary, and the face that follows it.
#[derive(Clone, Debug)]
pub(super) struct Sector {
    pub factor: usize,
    pub edge: usize,
    pub face: usize,
    /// A point of the cell's boundary in that face.
    pub sample: Corner,
}

/// A side of the region that is part of a curve.
#[derive(Clone, Debug)]
pub(super) struct CoveredSide {
    pub chord: Chord,
    /// Its two corners, with their vertices.
    pub corners: [(Corner, usize); 2],
    /// The vertex of each crossing, and the edge of each gap.
    pub vertices: Vec<usize>,
    pub edges: Vec<usize>,
}

/// A piece of one curve between two vertices, or a closed loop with no vertex.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ArrangementEdge {
    /// The index of its curve. On a shared component it is the first of `curves`.
    pub curve: usize,
    /// All the curves that it is a piece of.
    pub curves: Vec<usize>,
    /// Its two vertices, which may be the same. `None` for a loop.
    pub ends: Option<[usize; 2]>,
    /// The faces on its two sides. An edge along the region's boundary has its one face twice.
    pub faces: [usize; 2],
    /// Whether it runs along the region's boundary.
    pub is_on_boundary: bool,
}

/// What holds a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    /// The face with this index.
    Face(usize),
    /// The edge with this index, or its end where it alone crosses the region's boundary.
    Edge(usize),
    /// The vertex with this index.
    Vertex(usize),
    /// The point is not in the region.
    Outside,
    /// The point is on a curve that is no polynomial, or extremely near it, and neither is proved.
    Undecided,
}

/// How some curves divide a convex region.
#[derive(Clone, Debug)]
pub struct Arrangement {
    pub(super) cells: Vec<EncasementCell>,
    pub(super) vertices: Vec<[f64; 2]>,
    pub(super) intersection_vertices: Vec<usize>,
    pub(super) edges: Vec<ArrangementEdge>,
    pub(super) faces: usize,
    pub(super) factors: Vec<Factor>,
    pub(super) covered: Vec<CoveredSide>,
}

impl Arrangement {
    /// They tile the region exactly.
    pub fn cells(&self) -> &[EncasementCell] {
        &self.cells
    }

    /// Approximate positions, each point once. First come the intersections, in their own order.
    /// The rest are the other singular points of the curves taken together, the points where curves
    /// cross or touch the region's boundary, and the ends of sides that are part of a curve.
    pub fn vertices(&self) -> &[[f64; 2]] {
        &self.vertices
    }

    /// The vertex of each of [`Intersections::points`](crate::Intersections::points). The two
    /// indices are equal unless some point is on three or more curves.
    pub fn intersection_vertices(&self) -> &[usize] {
        &self.intersection_vertices
    }

    /// The pieces of the curves. The region's boundary is among them only where a curve runs along it.
    pub fn edges(&self) -> &[ArrangementEdge] {
        &self.edges
    }

    /// The number of connected components of the region without the curves.
    pub fn faces(&self) -> usize {
        self.faces
    }

    /// Exact. Among polynomial curves it is never [`Location::Undecided`].
    pub fn locate(&self, point: &[Exact; 2]) -> Location {
        let exact = |corner: &[Exact; 2]| corner.each_ref().map(|c| c.value().clone());
        let point = exact(point);
        let holds = |cell: &&EncasementCell| {
            let mut sides = cell.corners.iter().zip(cell.corners.iter().cycle().skip(1));
            sides.all(|(from, to)| Line::through(&exact(from), &exact(to)).value(&point) >= 0)
        };
        let Some(cell) = self.cells.iter().find(holds) else { return Location::Outside };
        if let Some(side) = self.covered.iter().find(|side| side.chord.line.value(&point) == 0) {
            return side.locate(&point);
        }
        match &cell.content {
            Content::Face(face) => Location::Face(*face),
            Content::Segments { factors, sectors, vertex } => self
                .among_segments(&point, factors, sectors, *vertex)
                .unwrap_or(Location::Undecided),
            Content::Swept { map, faces, edges, nodes } => {
                match unstoppable(|control| map.locate(&point, control)) {
                    Part::Face(face) => Location::Face(faces[face]),
                    Part::Arc(arc) => Location::Edge(edges[arc]),
                    Part::Node(node) => nodes[node],
                }
            }
        }
    }

    /// In a simple cell each segment parts two sides, and the point's sides tell its sector. Any sector's
    /// sample will do to compare it with, but the way to one may touch a curve.
    fn among_segments(
        &self,
        point: &Corner,
        factors: &[usize],
        sectors: &[Sector],
        vertex: Option<usize>,
    ) -> Option<Location> {
        let sides_from = |start: usize| {
            let beside = |&factor: &usize| {
                let (shape, sample) = (&self.factors[factor].shape, &sectors[start].sample);
                unstoppable(|control| shape.beside(point, sample, control))
            };
            Some((start, factors.iter().map(beside).collect::<Option<Vec<Beside>>>()?))
        };
        let (start, sides) = (0..sectors.len()).find_map(sides_from)?;
        let on = Vec::from_iter((0..factors.len()).filter(|&k| sides[k] == Beside::On));
        // Walks once around the boundary, and changes sides at each crossing.
        let mut crossed = vec![false; factors.len()];
        for sector in sectors.iter().cycle().skip(start + 1).take(sectors.len()) {
            let which = factors.iter().position(|&factor| factor == sector.factor)?;
            crossed[which] ^= true;
            let agrees = |k: usize| [Beside::On, Beside::Off(crossed[k])].contains(&sides[k]);
            match on[..] {
                _ if !(0..factors.len()).all(agrees) => {}
                [] => return Some(Location::Face(sector.face)),
                [only] if only == which => return Some(Location::Edge(sector.edge)),
                [_] => {}
                _ => return vertex.map(Location::Vertex),
            }
        }
        None
    }
}

impl CoveredSide {
    fn locate(&self, point: &Corner) -> Location {
        if let Some((_, vertex)) = self.corners.iter().find(|(corner, _)| corner == point) {
            return Location::Vertex(*vertex);
        }
        match unstoppable(|control| self.chord.gap_at(point, control)) {
            Some((crossing, true)) => Location::Vertex(self.vertices[crossing]),
            Some((gap, false)) => Location::Edge(self.edges[gap]),
            None => Location::Undecided,
        }
    }
}
