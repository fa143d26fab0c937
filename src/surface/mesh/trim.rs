//! Cutting a sheet down to where a condition holds.

use rustc_hash::FxHashMap;

use super::field::{Bracket, Field, Formula, crossings};
use super::geometry::between;
use super::patch::{Kind, Patch, Vertex};

/// A new vertex stays this share of its edge away from both ends, so that it is distinct from them.
const CLEARANCE: f64 = 1e-3;

/// `patch` is in grid coordinates.
pub fn trim(patch: &mut Patch, condition: &Formula<'_>) {
    let points = Vec::from_iter(patch.vertices.iter().map(|vertex| vertex.position));
    let values = condition.values(&points);
    let is_kept = |corner: u32| values[corner as usize] < 0.0;
    // The edges that are cut, with the kept end first. Each will get the next new vertex.
    let (mut edges, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut cut = |kept: u32, lost: u32| {
        *numbers.entry([kept, lost]).or_insert_with(|| {
            edges.push([kept as usize, lost as usize]);
            (points.len() + edges.len() - 1) as u32
        })
    };
    for [a, b, c] in std::mem::take(&mut patch.triangles) {
        let mut turns = [[a, b, c], [b, c, a], [c, a, b]].into_iter();
        match turns.find(|&[a, _, c]| is_kept(a) && !is_kept(c)) {
            Some([a, b, c]) if is_kept(b) => {
                patch.triangles.extend([[a, b, cut(b, c)], [a, cut(b, c), cut(a, c)]]);
            }
            Some([a, b, c]) => patch.triangles.push([a, cut(a, b), cut(a, c)]),
            None => patch.triangles.extend(is_kept(a).then_some([a, b, c])),
        }
    }
    let bracket = |edge: &[usize; 2]| Bracket {
        ends: edge.map(|k| points[k]),
        values: edge.map(|k| values[k]),
    };
    let brackets = Vec::from_iter(edges.iter().map(bracket));
    for (edge, crossing) in edges.iter().zip(crossings(condition, &brackets)) {
        let [kept, lost] = edge.map(|k| patch.vertices[k]);
        let share = crossing.share.clamp(CLEARANCE, 1.0 - CLEARANCE);
        patch.add_vertex(Vertex {
            position: between([kept.position, lost.position], share),
            address: [0, 1, 2].map(|k| (kept.address[k] + lost.address[k]) / 2),
            kind: Kind::Smooth,
            is_spaced: false,
            ..kept
        });
    }
}
