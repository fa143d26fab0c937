//! How curves divide a region.

use serde::Serialize;

use super::point::texts;
use crate::{ArrangementEdge, EncasementCell, Exact, Location};

/// The object `arrangement`, and the list `located`.
#[derive(Clone, Debug, Serialize)]
pub struct Arrangement {
    arrangement: Parts,
    located: Vec<Located>,
}

impl Arrangement {
    /// Each point of `locate` gets an entry in `located`, which says what holds it.
    pub fn new(arrangement: &crate::Arrangement, locate: &[[Exact; 2]]) -> Self {
        Self {
            arrangement: Parts {
                vertices: arrangement.vertices().to_vec(),
                edges: arrangement.edges().iter().map(Edge::new).collect(),
                faces: arrangement.faces(),
                cells: arrangement.cells().iter().map(Cell::new).collect(),
                intersection_vertices: arrangement.intersection_vertices().to_vec(),
            },
            located: locate.iter().map(|point| Located::new(point, arrangement)).collect(),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
struct Parts {
    vertices: Vec<[f64; 2]>,
    edges: Vec<Edge>,
    faces: usize,
    cells: Vec<Cell>,
    intersection_vertices: Vec<usize>,
}

#[derive(Clone, Debug, Serialize)]
struct Edge {
    curve: usize,
    ends: Option<[usize; 2]>,
    faces: [usize; 2],
    curves: Vec<usize>,
    on_boundary: bool,
}

impl Edge {
    fn new(edge: &ArrangementEdge) -> Self {
        Self {
            curve: edge.curve,
            ends: edge.ends,
            faces: edge.faces,
            curves: edge.curves.clone(),
            on_boundary: edge.is_on_boundary,
        }
    }
}

#[derive(Clone, Debug, Serialize)]
struct Cell {
    corners: Vec<[String; 2]>,
    curves: Vec<usize>,
    simple: bool,
    vertices: Vec<usize>,
}

impl Cell {
    fn new(cell: &EncasementCell) -> Self {
        Self {
            corners: cell.corners.iter().map(texts).collect(),
            curves: cell.curves.clone(),
            simple: cell.is_simple,
            vertices: cell.vertices.clone(),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
struct Located {
    point: [String; 2],
    kind: &'static str,
    index: Option<usize>,
}

impl Located {
    fn new(point: &[Exact; 2], arrangement: &crate::Arrangement) -> Self {
        let (kind, index) = match arrangement.locate(point) {
            Location::Face(index) => ("face", Some(index)),
            Location::Edge(index) => ("edge", Some(index)),
            Location::Vertex(index) => ("vertex", Some(index)),
            Location::Outside => ("outside", None),
            Location::Undecided => ("undecided", None),
        };
        Self { point: texts(point), kind, index }
    }
}
