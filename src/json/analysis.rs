//! A curve's topology.

use serde::Serialize;

use super::point::Point;
use crate::{ArcEnd, SingularityKind, VertexKind};

/// All that `zeroset analyze --json` prints after the version.
#[derive(Clone, Debug, Serialize)]
pub struct Analysis {
    components: usize,
    faces: usize,
    unbounded_faces: usize,
    vertices: Vec<Vertex>,
    singular_points: Vec<Vertex>,
    isolated_points: Vec<Vertex>,
    extreme_points: Vec<Vertex>,
    asymptotes: Vec<Asymptote>,
    arcs: Vec<Arc>,
}

impl Analysis {
    /// With `digits`, each point also gets two `decimal` strings. They are right only if
    /// [`refine`](crate::Analysis::refine) was last given at least as many.
    ///
    /// A coordinate beyond the range of doubles is infinite, which is `null` in JSON. Its `box` still holds it.
    pub fn new(analysis: &crate::Analysis, digits: Option<u32>) -> Self {
        let numbered = analysis.vertices().iter().enumerate();
        let vertices =
            Vec::from_iter(numbered.map(|(index, vertex)| Vertex::new(index, vertex, digits)));
        let of_kinds = |kinds: &[VertexKind]| {
            let is_wanted = |one: &&Vertex| kinds.contains(&analysis.vertices()[one.vertex].kind);
            Vec::from_iter(vertices.iter().filter(is_wanted).cloned())
        };
        let asymptote = |asymptote: &crate::Asymptote| Asymptote {
            point: Point::new(&asymptote.point, digits),
            up: asymptote.up,
            down: asymptote.down,
        };
        Self {
            components: analysis.components(),
            faces: analysis.faces(),
            unbounded_faces: analysis.unbounded_faces(),
            singular_points: of_kinds(&[VertexKind::Singular, VertexKind::Isolated]),
            isolated_points: of_kinds(&[VertexKind::Isolated]),
            extreme_points: of_kinds(&[VertexKind::Leftmost, VertexKind::Rightmost]),
            vertices,
            asymptotes: analysis.asymptotes().iter().map(asymptote).collect(),
            arcs: analysis.arcs().iter().map(|arc| Arc::new(arc, analysis.vertices())).collect(),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
struct Vertex {
    #[serde(flatten)]
    point: Point,
    vertex: usize,
    kind: &'static str,
    half_branches: usize,
    component: usize,
    singularity: Option<&'static str>,
    multiplicity: usize,
}

impl Vertex {
    fn new(index: usize, vertex: &crate::Vertex, digits: Option<u32>) -> Self {
        Self {
            point: Point::new(&vertex.point, digits),
            vertex: index,
            kind: match vertex.kind {
                VertexKind::Isolated => "isolated",
                VertexKind::Singular => "singular",
                VertexKind::Leftmost => "leftmost",
                VertexKind::Rightmost => "rightmost",
                VertexKind::VerticalInflection => "vertical_inflection",
            },
            half_branches: vertex.half_branches,
            component: vertex.component,
            singularity: vertex.singularity.map(|singularity| match singularity.kind {
                SingularityKind::Node => "node",
                SingularityKind::Cusp => "cusp",
                SingularityKind::Tacnode => "tacnode",
                SingularityKind::Isolated => "isolated",
                SingularityKind::Ordinary => "ordinary",
                SingularityKind::Other => "other",
            }),
            multiplicity: vertex.singularity.map_or(1, |singularity| singularity.multiplicity),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
struct Asymptote {
    #[serde(flatten)]
    point: Point,
    up: usize,
    down: usize,
}

#[derive(Clone, Debug, Serialize)]
struct Arc {
    start: End,
    end: End,
    arc_number: Option<usize>,
    vertical: bool,
    component: usize,
}

impl Arc {
    fn new(arc: &crate::Arc, vertices: &[crate::Vertex]) -> Self {
        Self {
            start: End::new(arc.start, vertices),
            end: End::new(arc.end, vertices),
            arc_number: arc.arc_number,
            vertical: arc.arc_number.is_none(),
            component: arc.component,
        }
    }
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
enum End {
    Vertex { vertex: usize, x: f64, y: f64 },
    Far { infinity: &'static str, asymptote: Option<usize> },
}

impl End {
    fn new(end: ArcEnd, vertices: &[crate::Vertex]) -> Self {
        match end {
            ArcEnd::Vertex(vertex) => {
                let point = &vertices[vertex].point;
                Self::Vertex { vertex, x: point.x(), y: point.y() }
            }
            ArcEnd::Down(asymptote) => Self::Far { infinity: "down", asymptote },
            ArcEnd::Up(asymptote) => Self::Far { infinity: "up", asymptote },
            ArcEnd::Left => Self::Far { infinity: "left", asymptote: None },
            ArcEnd::Right => Self::Far { infinity: "right", asymptote: None },
        }
    }
}
