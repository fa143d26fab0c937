//! The graph of a curve: its vertices, the arcs that join them, and what can be counted from it.

use super::Singularity;
use super::events::{Event, Limit};
use crate::algebra::Point;
use crate::partition::Partition;

/// Why a point of the curve is a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VertexKind {
    /// A singular point that no branch reaches.
    Isolated,
    /// Any other point where the gradient of the square-free part vanishes.
    Singular,
    /// A smooth point where x has a local minimum along the curve.
    Leftmost,
    /// A smooth point where x has a local maximum along the curve.
    Rightmost,
    /// A smooth point with a vertical tangent that the curve crosses.
    VerticalInflection,
}

/// A point where arcs end, or an isolated point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Vertex {
    /// Where it is.
    pub point: Point,
    /// What it is.
    pub kind: VertexKind,
    /// Its name and multiplicity, if it is singular or isolated.
    pub singularity: Option<Singularity>,
    /// How many arcs end here.
    pub half_branches: usize,
    /// Its connected component.
    pub component: usize,
    /// Its event, and its root there.
    pub(super) place: (usize, usize),
}

/// A vertical line that arcs approach as y goes to infinity.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Asymptote {
    /// Where it crosses the x-axis.
    pub point: Point,
    /// How many arcs go up along it.
    pub up: usize,
    /// How many go down.
    pub down: usize,
    pub(super) event: usize,
}

/// How an arc ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ArcEnd {
    /// At the vertex with this index.
    Vertex(usize),
    /// x goes to −∞.
    Left,
    /// x goes to +∞.
    Right,
    /// y goes to −∞, along the asymptote with this index. A vertical arc has none.
    Down(Option<usize>),
    /// y goes to +∞, along the asymptote with this index. A vertical arc has none.
    Up(Option<usize>),
}

/// A smooth piece of the curve that is a graph over x, or is vertical.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Arc {
    /// Its left end, or its lower end if it is vertical.
    pub start: ArcEnd,
    /// Its other end.
    pub end: ArcEnd,
    /// How many arcs run below it, just to the right of its start. `None` if it is vertical.
    pub arc_number: Option<usize>,
    /// Its connected component.
    pub component: usize,
    /// Levels count the gaps and the events from the left: gap k is 2k, and event k is 2k + 1.
    pub(super) first_level: usize,
    /// Its rank from the bottom at each level that it spans. Empty if it is vertical.
    pub(super) ranks: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub vertices: Vec<Vertex>,
    pub asymptotes: Vec<Asymptote>,
    pub arcs: Vec<Arc>,
    pub components: usize,
}

pub fn vertex_kind(event: &Event, root: usize) -> Option<VertexKind> {
    Some(match (event.singular[root], event.branches(root)) {
        (true, [0, 0]) if !event.vertical => VertexKind::Isolated,
        (true, _) => VertexKind::Singular,
        (false, [0, _]) => VertexKind::Leftmost,
        (false, [_, 0]) => VertexKind::Rightmost,
        _ if event.fiber.roots[root].multiplicity > 1 => VertexKind::VerticalInflection,
        _ => return None,
    })
}

impl Graph {
    /// Sweeps from the left, where there are `branches`. The vertices and asymptotes are in place.
    pub fn join(&mut self, events: &[Event], branches: usize) {
        let mut running: Vec<usize> =
            (0..branches).map(|rank| self.open(ArcEnd::Left, 0, Some(rank))).collect();
        for (index, event) in events.iter().enumerate() {
            let asymptote = self.asymptotes.iter().position(|asymptote| asymptote.event == index);
            let vertex = |root| {
                self.vertices.binary_search_by_key(&(index, root), |vertex| vertex.place).ok()
            };
            let vertices: Vec<Option<ArcEnd>> =
                (0..event.fiber.roots.len()).map(|root| vertex(root).map(ArcEnd::Vertex)).collect();
            // `Err` is a root that one arc simply passes through.
            let end_at = |limit: Limit| match limit {
                Limit::Down => Ok(ArcEnd::Down(asymptote)),
                Limit::Up => Ok(ArcEnd::Up(asymptote)),
                Limit::Root(root) => vertices[root].ok_or(root),
            };
            let mut passing = vec![0; vertices.len()];
            for (&arc, &limit) in running.iter().zip(&event.limits[0]) {
                match end_at(limit) {
                    Ok(end) => self.arcs[arc].end = end,
                    Err(root) => passing[root] = arc,
                }
            }
            if event.vertical {
                let mut below = ArcEnd::Down(None);
                for above in vertices.iter().flatten().copied().chain([ArcEnd::Up(None)]) {
                    let arc = self.open(std::mem::replace(&mut below, above), 2 * index + 1, None);
                    self.arcs[arc].end = above;
                }
            }
            let mut leaving = |(rank, &limit): (usize, &Limit)| match end_at(limit) {
                Ok(start) => self.open(start, 2 * index + 2, Some(rank)),
                Err(root) => {
                    self.arcs[passing[root]].ranks.extend([root, rank]);
                    passing[root]
                }
            };
            running = event.limits[1].iter().enumerate().map(&mut leaving).collect();
        }
        self.label_components();
    }

    fn open(&mut self, start: ArcEnd, first_level: usize, arc_number: Option<usize>) -> usize {
        let ranks = Vec::from_iter(arc_number);
        self.arcs.push(Arc {
            start,
            end: ArcEnd::Right,
            arc_number,
            component: 0,
            first_level,
            ranks,
        });
        self.arcs.len() - 1
    }

    fn label_components(&mut self) {
        let first_vertex = self.arcs.len();
        let mut parts = Partition::new(first_vertex + self.vertices.len());
        for (index, arc) in self.arcs.iter().enumerate() {
            arc.vertices().for_each(|vertex| parts.join(index, first_vertex + vertex));
        }
        let (labels, count) = parts.labels();
        let arcs = self.arcs.iter_mut().map(|arc| &mut arc.component);
        let all = arcs.chain(self.vertices.iter_mut().map(|vertex| &mut vertex.component));
        all.zip(labels).for_each(|(component, label)| *component = label);
        self.components = count;
    }

    /// Euler's formula on the sphere, where all unbounded components meet in one more vertex.
    pub fn faces(&self) -> usize {
        let mut bounded = vec![true; self.components];
        self.arcs.iter().for_each(|arc| bounded[arc.component] &= arc.vertices().count() == 2);
        self.arcs.len() + bounded.into_iter().filter(|&bounded| bounded).count() + 1
            - self.vertices.len()
    }

    /// Each independent cycle of bounded arcs encloses one.
    pub fn bounded_faces(&self) -> usize {
        let with_ends =
            |count: usize| self.arcs.iter().filter(|arc| arc.vertices().count() == count).count();
        with_ends(2) + (self.components - with_ends(0)) - self.vertices.len()
    }
}

impl Arc {
    pub(super) fn vertices(&self) -> impl Iterator<Item = usize> {
        [self.start, self.end].into_iter().filter_map(|end| match end {
            ArcEnd::Vertex(vertex) => Some(vertex),
            _ => None,
        })
    }
}
