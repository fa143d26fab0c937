//! What `zeroset intersect` says and draws of an arrangement.

use crate::{Arrangement, Color, Exact, Figure, Location};

/// The counts, and a line for each of the points to locate.
pub fn lines(arrangement: &Arrangement, points: &[[Exact; 2]]) -> Vec<String> {
    let (vertices, edges) = (arrangement.vertices().len(), arrangement.edges().len());
    let (faces, cells) = (arrangement.faces(), arrangement.cells().len());
    let mut counts =
        format!("arrangement: vertices {vertices}, edges {edges}, faces {faces}, cells {cells}");
    if let special @ 1.. = arrangement.cells().iter().filter(|cell| !cell.is_simple).count() {
        counts += &format!(" ({special} not simple)");
    }
    let located = points.iter().map(|point @ [x, y]| match parts(arrangement.locate(point)) {
        (kind, Some(index)) => format!("({x}, {y}): {kind} {index}"),
        (kind, None) => format!("({x}, {y}): {kind}"),
    });
    [counts].into_iter().chain(located).collect()
}

/// Simple cells are light grey, and the others dark and on top.
pub fn draw(arrangement: &Arrangement, figure: &mut Figure) {
    for (is_simple, grey) in [(true, 170), (false, 60)] {
        for cell in arrangement.cells().iter().filter(|cell| cell.is_simple == is_simple) {
            figure.outline(&cell.corners, Color::new(grey, grey, grey, 255));
        }
    }
}

fn parts(location: Location) -> (&'static str, Option<usize>) {
    match location {
        Location::Face(index) => ("face", Some(index)),
        Location::Edge(index) => ("edge", Some(index)),
        Location::Vertex(index) => ("vertex", Some(index)),
        Location::Undecided => ("undecided", None),
        _ => ("outside", None),
    }
}
