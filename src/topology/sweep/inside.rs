//! The graph that a sweep gives.
//!
//! A slab with n branches has n + 1 *bands*. Two bands are in one face if they share a gap of the
//! column between them. Two branches are in one arc if they meet in a smooth point of one curve.

use super::Sweep;
use super::column::Root;
use super::frame::Frame;
use super::map::{Level, Map, Part};
use crate::algebra::Solution;
use crate::control::{Control, Stoppable};
use crate::partition::Partition;

/// How some curves divide a closed convex polygon.
pub struct Inside {
    pub faces: usize,
    pub nodes: Vec<Node>,
    pub arcs: Vec<InnerArc>,
    /// The nodes on the boundary, each with the face that follows it. They go anticlockwise, from
    /// `first_corner` on. With none, the whole boundary is in face 0.
    pub rim: Vec<(usize, usize)>,
    pub first_corner: usize,
    pub map: Map,
}

/// A point where a curve is singular, or meets another curve or the boundary.
pub struct Node {
    pub place: Solution,
    pub curves: Vec<usize>,
    /// Whether it is a singular point of the curves taken together.
    pub is_singular: bool,
}

/// A smooth piece of one curve.
pub struct InnerArc {
    pub curve: usize,
    /// The nodes at its two ends, or none for a loop.
    pub ends: Vec<usize>,
    pub faces: [usize; 2],
}

/// Branches and bands are numbered together: branch k of a slab has the number of the band below it.
struct Numbering {
    /// The first number of each slab, and then the count.
    first: Vec<usize>,
    /// For each column, the branches that reach it from the left and from the right: their numbers,
    /// each with its point.
    arrivals: Vec<[Vec<(usize, usize)>; 2]>,
}

impl Numbering {
    fn new(sweep: &Sweep) -> Self {
        let mut first = vec![0];
        let mut arrivals = vec![[Vec::new(), Vec::new()]; sweep.columns.len()];
        for (slab, branches) in sweep.slabs.iter().enumerate() {
            for (number, &branch) in (first[slab]..).zip(branches) {
                for (column, side) in [(slab + 1, 0), (slab, 1)] {
                    let point = sweep.columns[column].reached_by(branch, side);
                    arrivals[column][side].push((number, point));
                }
            }
            first.push(first[slab] + branches.len() + 1);
        }
        Self { first, arrivals }
    }

    /// The band to the left (0) or right (1) of a column that touches the gap above `point`.
    fn band(&self, column: usize, side: usize, point: usize) -> usize {
        let below = self.arrivals[column][side].iter().filter(|arrival| arrival.1 <= point);
        self.first[column + side - 1] + below.count()
    }

    fn branches_at(&self, column: usize, point: usize) -> impl Iterator<Item = usize> {
        let all = self.arrivals[column].iter().flatten();
        all.filter(move |arrival| arrival.1 == point).map(|arrival| arrival.0)
    }
}

impl Inside {
    pub(super) fn new(
        mut sweep: Sweep,
        frame: &mut Frame,
        curves: &[usize],
        control: &Control,
    ) -> Stoppable<Self> {
        let numbering = Numbering::new(&sweep);
        let (nodes, node_at) = nodes(&mut sweep, frame, curves, control)?;
        let count = numbering.first[sweep.slabs.len()];
        let [mut bands, mut branches] = [(); 2].map(|()| Partition::new(count));
        // The first and the last column are on the boundary, and join nothing.
        for (column, nodes) in node_at.iter().enumerate().take(sweep.slabs.len()).skip(1) {
            for (point, node) in nodes.iter().enumerate().take(nodes.len() - 1) {
                bands.join(numbering.band(column, 0, point), numbering.band(column, 1, point));
                if let (None, &[a, b]) =
                    (node, &Vec::from_iter(numbering.branches_at(column, point))[..])
                {
                    branches.join(a, b);
                }
            }
        }
        let (face_of, faces) = bands.labels();
        let (mut arcs, arc_of) = arcs(&sweep, &numbering, branches, &face_of);
        let mut levels = Vec::new();
        for (column, nodes) in node_at.iter().enumerate() {
            let mut parts = Vec::new();
            for (point, node) in nodes.iter().enumerate() {
                let mut arriving = numbering.branches_at(column, point).map(|k| arc_of[k]);
                parts.push(node.map(Part::Node).or_else(|| arriving.next().map(Part::Arc)));
                arriving.for_each(|arc| arcs[arc].ends.extend(node));
            }
            let side = usize::from(column < sweep.slabs.len());
            let gaps = (0..nodes.len()).map(|point| face_of[numbering.band(column, side, point)]);
            levels.push(Level { points: parts, faces_above: gaps.collect() });
            if let Some(&[from, to]) = numbering.first.get(column..column + 2) {
                let branches = arc_of[from..to - 1].iter().map(|&arc| Some(Part::Arc(arc)));
                let points = [None].into_iter().chain(branches).collect();
                levels.push(Level { points, faces_above: face_of[from..to].to_vec() });
            }
        }
        let rim = rim(&node_at, &numbering).map(|(node, band)| (node, face_of[band])).collect();
        let floors = sweep.walls.iter().filter(|wall| wall.is_floor);
        let first_corner = floors.min_by_key(|wall| &wall.range[0]).map_or(0, |wall| wall.corner);
        let map = Map {
            shear: frame.shear,
            curves: curves.iter().map(|&curve| frame.fibers[curve].curve().clone()).collect(),
            walls: sweep.walls,
            abscissas: sweep.abscissas,
            levels,
        };
        Ok(Self { faces, nodes, arcs, rim, first_corner, map })
    }
}

/// For each point of each column, its node if it is one.
type NodeAt = Vec<Vec<Option<usize>>>;

/// The nodes on the boundary, anticlockwise from the floor's left end, each with the band after it.
/// An outer column is a single point, unless the polygon has a vertical side there.
fn rim(node_at: &NodeAt, numbering: &Numbering) -> impl Iterator<Item = (usize, usize)> {
    let last = node_at.len() - 1;
    let top = |column: usize| node_at[column].len() - 1;
    let mut all = Vec::from_iter((0..last).map(|slab| (node_at[slab][0], numbering.first[slab])));
    all.extend((0..top(last)).map(|point| (node_at[last][point], numbering.band(last, 0, point))));
    all.extend(
        (1..=last).rev().map(|column| (node_at[column][top(column)], numbering.first[column] - 1)),
    );
    all.extend(
        (1..=top(0)).rev().map(|point| (node_at[0][point], numbering.band(0, 1, point - 1))),
    );
    all.into_iter().filter_map(|(node, band)| Some((node?, band)))
}

fn nodes(
    sweep: &mut Sweep,
    frame: &mut Frame,
    curves: &[usize],
    control: &Control,
) -> Stoppable<(Vec<Node>, NodeAt)> {
    let (mut nodes, mut node_at) = (Vec::new(), Vec::new());
    for (index, column) in sweep.columns.iter_mut().enumerate() {
        let is_outer = index == 0 || index == sweep.slabs.len();
        let mut here = vec![None; column.points.len()];
        for (point, node) in here.iter_mut().enumerate() {
            let all = column.points[point].iter().copied();
            let (roots, walls): (Vec<Root>, Vec<Root>) =
                all.partition(|root| curves.contains(&root.curve));
            let Some(&root) = roots.first() else { continue };
            let is_singular = roots.len() > 1 || column.is_singular(frame, root, control)?;
            if is_singular || is_outer || !walls.is_empty() {
                *node = Some(nodes.len());
                let curves = roots.iter().map(|root| root.curve).collect();
                nodes.push(Node { place: column.place(frame, point), curves, is_singular });
            }
        }
        node_at.push(here);
    }
    Ok((nodes, node_at))
}

/// The arcs, without their ends, and the arc of each branch.
fn arcs(
    sweep: &Sweep,
    numbering: &Numbering,
    branches: Partition,
    face_of: &[usize],
) -> (Vec<InnerArc>, Vec<usize>) {
    let (class_of, classes) = branches.labels();
    let (mut arcs, mut arc_of_class) = (Vec::new(), vec![None; classes]);
    let mut arc_of = vec![0; class_of.len()];
    for (slab, &first) in sweep.slabs.iter().zip(&numbering.first) {
        for (number, branch) in (first..).zip(slab) {
            arc_of[number] = *arc_of_class[class_of[number]].get_or_insert_with(|| {
                let faces = [face_of[number], face_of[number + 1]];
                arcs.push(InnerArc { curve: branch.curve, ends: Vec::new(), faces });
                arcs.len() - 1
            });
        }
    }
    (arcs, arc_of)
}
