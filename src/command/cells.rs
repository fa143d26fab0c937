//! What `zeroset intersect` says and draws of an arrangement.

use serde_json::{Value, json};

use crate::{Arrangement, ArrangementEdge, Color, EncasementCell, Exact, Figure, Location};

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

pub fn json(arrangement: &Arrangement, points: &[[Exact; 2]]) -> Value {
    let texts = |point: &[Exact; 2]| point.each_ref().map(Exact::to_string);
    let edge = |edge: &ArrangementEdge| {
        json!({
            "curve": edge.curve,
            "ends": edge.ends,
            "faces": edge.faces,
            "curves": edge.curves,
            "on_boundary": edge.is_on_boundary,
        })
    };
    let cell = |cell: &EncasementCell| {
        json!({
            "corners": Vec::from_iter(cell.corners.iter().map(texts)),
            "curves": cell.curves,
            "simple": cell.is_simple,
            "vertices": cell.vertices,
        })
    };
    let located = points.iter().map(|point| {
        let (kind, index) = parts(arrangement.locate(point));
        json!({ "point": texts(point), "kind": kind, "index": index })
    });
    json!({
        "arrangement": {
            "vertices": arrangement.vertices(),
            "edges": Vec::from_iter(arrangement.edges().iter().map(edge)),
            "faces": arrangement.faces(),
            "cells": Vec::from_iter(arrangement.cells().iter().map(cell)),
            "intersection_vertices": arrangement.intersection_vertices(),
        },
        "located": Vec::from_iter(located),
    })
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
