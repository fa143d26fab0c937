//! Numbers the vertices and edges, and describes each cell.

use std::collections::HashMap;

use super::arrangement::{Content, CoveredSide, Sector};
use super::boundary::intersections_at_bare_corners;
use super::cell::{ConvexCell, Visit};
use super::classes::Classes;
use super::swept::Swept;
use super::{Arrangement, ArrangementEdge, EncasementCell, Layout, Location, Tile};
use crate::intersect::polygon::Corner;
use crate::number::{Exact, nearest_f64};
use crate::partition::Partition;

struct Assembly<'a> {
    layout: &'a Layout<'a>,
    classes: Classes,
    vertices: Vec<[f64; 2]>,
    vertex_of_point: Vec<usize>,
    /// By the side of the region, and the crossing on it.
    vertex_of_crossing: HashMap<[usize; 2], usize>,
    edges: Vec<ArrangementEdge>,
    edge_of_class: Vec<Option<usize>>,
    /// The ends of each edge that have been met so far.
    ends: Vec<Vec<usize>>,
}

pub fn arrangement(tiles: Vec<Tile>, layout: &Layout<'_>) -> Arrangement {
    let at_corners = intersections_at_bare_corners(layout);
    let mut assembly = Assembly::new(&tiles, &at_corners, layout);
    let describe = |(index, (cell, swept)): (usize, Tile)| match swept {
        Some(swept) => assembly.swept_cell(index, &cell, swept),
        None => assembly.simple_cell(&cell),
    };
    let mut cells = Vec::from_iter(tiles.into_iter().enumerate().map(describe));
    for (edge, ends) in assembly.edges.iter_mut().zip(&assembly.ends) {
        edge.ends = ends[..].try_into().ok();
    }
    let covered = assembly.covered_sides(&at_corners);
    for (corner, vertex) in covered.iter().flat_map(|side| &side.corners) {
        let corner = corner.clone().map(Exact::new);
        let lacks = |cell: &&mut EncasementCell| {
            cell.corners.contains(&corner) && !cell.vertices.contains(vertex)
        };
        cells.iter_mut().filter(lacks).for_each(|cell| cell.vertices.push(*vertex));
    }
    Arrangement {
        cells,
        vertices: assembly.vertices,
        intersection_vertices: assembly.vertex_of_point,
        edges: assembly.edges,
        faces: assembly.classes.faces,
        factors: layout.factors.inner.clone(),
        covered,
    }
}

impl<'a> Assembly<'a> {
    /// Starts with the intersections, of which those in one place make one vertex.
    fn new(tiles: &[Tile], at_corners: &[Vec<usize>], layout: &'a Layout<'a>) -> Self {
        let notes = tiles.iter().filter_map(|tile| tile.1.as_ref()).flat_map(|swept| &swept.notes);
        let mut places = Partition::new(layout.points.len());
        for pair in
            notes.map(|note| &note.points).chain(at_corners).flat_map(|same| same.windows(2))
        {
            places.join(pair[0], pair[1]);
        }
        let (vertex_of_point, count) = places.labels();
        let mut vertices = vec![[0.0; 2]; count];
        for (found, &vertex) in layout.points.iter().zip(&vertex_of_point) {
            vertices[vertex] = [found.point.x(), found.point.y()];
        }
        let classes = Classes::new(tiles, layout);
        Self {
            layout,
            vertices,
            vertex_of_point,
            vertex_of_crossing: HashMap::new(),
            edges: Vec::new(),
            edge_of_class: vec![None; classes.edge_classes],
            ends: Vec::new(),
            classes,
        }
    }

    /// The vertex of these intersections, or a new one if there are none.
    fn vertex(&mut self, points: &[usize], place: [f64; 2]) -> usize {
        points.first().map(|&point| self.vertex_of_point[point]).unwrap_or_else(|| {
            self.vertices.push(place);
            self.vertices.len() - 1
        })
    }

    /// A new vertex, if this visit is on the region's boundary.
    fn plain_boundary_vertex(&mut self, visit: &Visit) -> Option<usize> {
        let place = || self.layout.chords[visit.chord].near(visit.crossing).map(|c| c.to_f64());
        self.layout.is_side(visit.chord).then(place).map(|place| self.vertex(&[], place))
    }

    fn edge(&mut self, class: usize, factor: usize, faces: [usize; 2]) -> usize {
        *self.edge_of_class[class].get_or_insert_with(|| {
            self.edges.push(edge(&self.layout.factors.inner[factor].curves, faces));
            self.ends.push(Vec::new());
            self.edges.len() - 1
        })
    }

    fn simple_cell(&mut self, cell: &ConvexCell) -> EncasementCell {
        let visits = cell.visits(self.layout);
        let factors = Vec::from_iter(visits[..visits.len() / 2].iter().map(|visit| visit.factor));
        let vertex = cell.points.first().map(|&point| self.vertex_of_point[point]);
        let (mut sectors, mut vertices) = (Vec::new(), Vec::from_iter(vertex));
        for visit @ &Visit { chord, crossing, next_gap, factor, .. } in &visits {
            let faces = [crossing, crossing + 1].map(|gap| self.classes.face_at_gap(chord, gap));
            let edge = self.edge(self.classes.edge_at_crossing(chord, crossing), factor, faces);
            let on_boundary = self.plain_boundary_vertex(visit);
            self.ends[edge].extend(vertex.into_iter().chain(on_boundary));
            vertices.extend(on_boundary);
            let sample = self.layout.chords[chord].sample(next_gap);
            sectors.push(Sector { factor, edge, face: faces[next_gap - crossing], sample });
        }
        let (side, curves) = (&cell.sides[0], self.layout.factors.curves_of(&factors));
        let content = match sectors.is_empty() {
            true => Content::Face(self.classes.face_at_gap(side.chord, side.gaps[0])),
            false => Content::Segments { factors, sectors, vertex },
        };
        EncasementCell { corners: corners(cell), curves, is_simple: true, vertices, content }
    }

    fn swept_cell(&mut self, tile: usize, cell: &ConvexCell, swept: Swept) -> EncasementCell {
        let Swept { inside, notes } = swept;
        let mut vertex_of_node = Vec::new();
        for note in &notes {
            let vertex = match &note.spot {
                Some(spot) => Some(self.vertex(&note.points, [spot.x(), spot.y()])),
                None => note.visit.and_then(|visit| self.plain_boundary_vertex(&visit)),
            };
            if let (Some(visit), Some(vertex)) = (note.visit, vertex) {
                self.vertex_of_crossing.insert([visit.chord, visit.crossing], vertex);
            }
            vertex_of_node.push(vertex);
        }
        let faces =
            Vec::from_iter((0..inside.faces).map(|face| self.classes.face_in_tile(tile, face)));
        let location = |vertex: &Option<usize>| vertex.map_or(Location::Outside, Location::Vertex);
        let (mut edges, mut nodes) =
            (Vec::new(), Vec::from_iter(vertex_of_node.iter().map(location)));
        for (index, arc) in inside.arcs.iter().enumerate() {
            let class = self.classes.edge_in_tile(tile, index);
            let edge = self.edge(class, arc.curve, arc.faces.map(|face| faces[face]));
            edges.push(edge);
            for &node in &arc.ends {
                self.ends[edge].extend(vertex_of_node[node]);
                // A plain crossing ends this arc alone, and counts as a point of it.
                if notes[node].spot.is_none() {
                    nodes[node] = Location::Edge(edge);
                }
            }
        }
        let at_nodes = inside.nodes.iter().flat_map(|node| node.curves.iter().copied());
        let factors = Vec::from_iter(inside.arcs.iter().map(|arc| arc.curve).chain(at_nodes));
        EncasementCell {
            corners: corners(cell),
            curves: self.layout.factors.curves_of(&factors),
            is_simple: false,
            vertices: vertex_of_node.into_iter().flatten().collect(),
            content: Content::Swept { map: inside.map, faces, edges, nodes },
        }
    }

    /// Adds the edges along the region's sides. Every crossing of such a side is in a swept cell.
    fn covered_sides(&mut self, at_corners: &[Vec<usize>]) -> Vec<CoveredSide> {
        let (layout, mut covered) = (self.layout, Vec::new());
        let (corners, along) = (layout.region.exact_corners(), &layout.factors.along);
        let mut vertex_of_corner = HashMap::new();
        for (side, curves) in along.iter().enumerate().filter(|(_, curves)| !curves.is_empty()) {
            let corners: [(Corner, usize); 2] = [side, (side + 1) % corners.len()].map(|k| {
                let vertex = *vertex_of_corner.entry(k).or_insert_with(|| {
                    match layout.chords[k].starts_on_curve() {
                        true => self.vertex_of_crossing[&[k, 0]],
                        false => {
                            self.vertex(&at_corners[k], corners[k].each_ref().map(nearest_f64))
                        }
                    }
                });
                (corners[k].clone(), vertex)
            });
            let chord = layout.chords[side].clone();
            let crossings = 0..chord.crossings.len();
            let vertices = Vec::from_iter(crossings.map(|k| self.vertex_of_crossing[&[side, k]]));
            let stops = [&[corners[0].1], &vertices[..], &[corners[1].1]].concat();
            let mut edges = Vec::new();
            for (gap, ends) in stops.windows(2).enumerate() {
                edges.push(self.edges.len());
                // The gap before a crossing at the corner is empty.
                if ends[0] != ends[1] {
                    let plain = edge(curves, [self.classes.face_at_gap(side, gap); 2]);
                    let ends = Some([ends[0], ends[1]]);
                    self.edges.push(ArrangementEdge { ends, is_on_boundary: true, ..plain });
                }
            }
            covered.push(CoveredSide { chord, corners, vertices, edges });
        }
        covered
    }
}

fn edge(curves: &[usize], faces: [usize; 2]) -> ArrangementEdge {
    let (curve, curves) = (curves[0], curves.to_vec());
    ArrangementEdge { curve, curves, ends: None, faces, is_on_boundary: false }
}

fn corners(cell: &ConvexCell) -> Vec<[Exact; 2]> {
    cell.corners().map(|corner| corner.clone().map(Exact::new)).collect()
}
