//! Which pieces of different cells belong together.
//!
//! A stretch of a chord between two crossings lies in one face, whichever cell it is seen from. So
//! faces are sets of such gaps, joined at the corners of cells; edges are sets of crossings, joined by
//! the segments in cells. A swept cell adds its own faces and arcs to those sets.

use super::{Layout, Tile};
use crate::partition::Partition;

pub struct Classes {
    /// Gap g of a chord, and its crossing g, both have the number `first[chord] + g`.
    first: Vec<usize>,
    /// For each tile, the number of its own first face, and of its own first arc.
    own: Vec<[usize; 2]>,
    face_of: Vec<usize>,
    edge_class_of: Vec<usize>,
    pub faces: usize,
    /// Not every class is an edge: each chord has one number more than it has crossings.
    pub edge_classes: usize,
}

impl Classes {
    pub fn new(tiles: &[Tile], layout: &Layout<'_>) -> Self {
        let mut first = vec![0];
        for (index, chord) in layout.chords.iter().enumerate() {
            first.push(first[index] + chord.crossings.len() + 1);
        }
        let (mut own, mut counts) = (Vec::new(), [first[layout.chords.len()]; 2]);
        for (_, swept) in tiles {
            own.push(counts);
            if let Some(swept) = swept {
                counts = [counts[0] + swept.inside.faces, counts[1] + swept.inside.arcs.len()];
            }
        }
        let [mut gaps, mut crossings] = counts.map(Partition::new);
        for ((cell, swept), &[own_face, own_arc]) in tiles.iter().zip(&own) {
            for (side, next) in cell.sides.iter().zip(cell.sides.iter().cycle().skip(1)) {
                gaps.join(first[side.chord] + side.gaps[1], first[next.chord] + next.gaps[0]);
            }
            let Some(swept) = swept else {
                if let [a, b] = cell.visits(layout)[..] {
                    crossings.join(first[a.chord] + a.crossing, first[b.chord] + b.crossing);
                }
                continue;
            };
            if swept.inside.rim.is_empty() {
                gaps.join(first[cell.sides[0].chord] + cell.sides[0].gaps[0], own_face);
            }
            for &(node, face) in &swept.inside.rim {
                if let Some(visit) = swept.notes[node].visit {
                    gaps.join(first[visit.chord] + visit.next_gap, own_face + face);
                }
            }
            for (index, arc) in swept.inside.arcs.iter().enumerate() {
                let visits = arc.ends.iter().filter_map(|&node| swept.notes[node].visit);
                for visit in visits.filter(|visit| !layout.is_side(visit.chord)) {
                    crossings.join(first[visit.chord] + visit.crossing, own_arc + index);
                }
            }
        }
        let ((face_of, faces), (edge_class_of, edge_classes)) = (gaps.labels(), crossings.labels());
        Self { first, own, face_of, edge_class_of, faces, edge_classes }
    }

    pub fn face_at_gap(&self, chord: usize, gap: usize) -> usize {
        self.face_of[self.first[chord] + gap]
    }

    pub fn face_in_tile(&self, tile: usize, face: usize) -> usize {
        self.face_of[self.own[tile][0] + face]
    }

    pub fn edge_at_crossing(&self, chord: usize, crossing: usize) -> usize {
        self.edge_class_of[self.first[chord] + crossing]
    }

    pub fn edge_in_tile(&self, tile: usize, arc: usize) -> usize {
        self.edge_class_of[self.own[tile][1] + arc]
    }
}
