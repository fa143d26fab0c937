//! The triangles for each pattern of corner signs, derived from one rule for faces.
//!
//! Corner c is at x = c/4, y = c/2 mod 2, z = c mod 2. An edge is 3 times its lesser corner, plus its axis.

use std::sync::LazyLock;

type Triangle = [u8; 3];

/// One piece of the surface in a voxel.
pub struct Outline {
    /// The edges that it crosses, anticlockwise seen from the positive side.
    pub edges: Vec<u8>,
    /// Indices into `edges`.
    pub triangles: Vec<[usize; 3]>,
}

/// Indexed by the set of negative corners.
pub static CASES: LazyLock<Vec<Vec<Outline>>> = LazyLock::new(|| (0..=255).map(outlines).collect());

fn bit(axis: usize) -> u8 {
    4 >> axis
}

fn edge(a: u8, b: u8) -> u8 {
    3 * a.min(b) + 2 - (a ^ b).ilog2() as u8
}

/// Each face's corners, anticlockwise seen from outside.
fn faces() -> impl Iterator<Item = [u8; 4]> {
    (0..3).flat_map(|axis| {
        let (u, v) = (bit((axis + 1) % 3), bit((axis + 2) % 3));
        [[0, v, u | v, u], [0, u, u | v, v].map(|corner| corner | bit(axis))]
    })
}

fn outlines(negative: u8) -> Vec<Outline> {
    let is_negative = |corner: u8| negative >> corner & 1 == 1;
    // On each face, a segment cuts off each run of negative corners. That is the rule for the
    // ambiguous faces too: their two negative corners stay apart.
    let mut next = [None; 24];
    for face in faces() {
        let side = |k: usize| (face[k % 4], face[(k + 1) % 4]);
        for enter in (0..4).filter(|&k| !is_negative(side(k).0) && is_negative(side(k).1)) {
            let leave = (enter + 1..enter + 4).map(side).find(|side| !is_negative(side.1));
            next[usize::from(edge(side(enter).0, side(enter).1))] = leave.map(|(a, b)| edge(a, b));
        }
    }
    let mut outlines = Vec::new();
    for start in 0..24 {
        let mut edges = Vec::from_iter(std::iter::successors(Some(start), |&edge| {
            next[usize::from(edge)].take()
        }));
        edges.pop();
        let place = |edge: u8| edges.iter().take_while(|&&other| other != edge).count();
        let triangles = triangulated(&edges).unwrap_or_default();
        let triangles = Vec::from_iter(triangles.into_iter().map(|corners| corners.map(place)));
        outlines.extend((!edges.is_empty()).then_some(Outline { edges, triangles }));
    }
    outlines
}

/// No diagonal may lie in a face: the next voxel could use it too, and four triangles would share it.
fn triangulated(outline: &[u8]) -> Option<Vec<Triangle>> {
    let [first, .., last] = *outline else { return Some(Vec::new()) };
    if outline.len() == 2 {
        return Some(Vec::new());
    }
    let on_face =
        |face: &[u8; 4], wanted: u8| (0..4).any(|k| edge(face[k], face[(k + 1) % 4]) == wanted);
    let may_close = |part: &[u8]| {
        part.len() == 2
            || !faces().any(|face| on_face(&face, part[0]) && on_face(&face, part[part.len() - 1]))
    };
    (1..outline.len() - 1)
        .filter(|&apex| may_close(&outline[..=apex]) && may_close(&outline[apex..]))
        .find_map(|apex| {
            Some(
                [
                    vec![[first, outline[apex], last]],
                    triangulated(&outline[..=apex])?,
                    triangulated(&outline[apex..])?,
                ]
                .concat(),
            )
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_case_uses_exactly_its_crossed_edges() {
        for (negative, outlines) in CASES.iter().enumerate() {
            let ends = (0..8u8).flat_map(|a| (0..3).map(move |axis| (a, a | bit(axis))));
            let crossed = ends
                .filter(|&(a, b)| (negative >> a ^ negative >> b) & 1 == 1)
                .map(|(a, b)| edge(a, b));
            let mut used = Vec::new();
            for Outline { edges, triangles } in outlines {
                used.extend(triangles.as_flattened().iter().map(|&corner| edges[corner]));
            }
            used.sort_unstable();
            used.dedup();
            assert_eq!(used, Vec::from_iter(crossed), "case {negative}");
        }
    }
}
