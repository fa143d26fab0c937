//! A verifier of the encasement, in the oracle's arithmetic.

use std::cmp::Ordering;
use std::collections::HashMap;

use rug::Rational;
use zeroset::{
    Analysis, Arrangement, Control, EncasementCell, Exact, Intersections, Location, Polygon,
};

use crate::intersections::found;
use crate::oracle::Polynomial;

pub type Corner = [Rational; 2];

pub fn rational(corners: &[[Exact; 2]]) -> Vec<Corner> {
    corners.iter().map(|corner| corner.each_ref().map(|c| c.to_string().parse().unwrap())).collect()
}

fn sides(corners: &[Corner]) -> impl Iterator<Item = (&Corner, &Corner)> {
    corners.iter().zip(corners.iter().cycle().skip(1))
}

fn turn((a, b): (&Corner, &Corner), c: &Corner) -> Rational {
    (b[0].clone() - &a[0]) * (c[1].clone() - &a[1])
        - (b[1].clone() - &a[1]) * (c[0].clone() - &a[0])
}

fn holds(cell: &[Corner], point: &Corner) -> bool {
    sides(cell).all(|side| turn(side, point) >= 0)
}

pub fn exact(point: &Corner) -> [Exact; 2] {
    point.each_ref().map(|c| c.to_string().parse().unwrap())
}

/// Checks the tiling, each cell's condition, Euler's formula and the places of some points.
pub fn verify(curves: &[Polynomial], region: &str) -> Arrangement {
    let intersections = found(curves, region);
    let arrangement = intersections.arrangement(&Control::new()).unwrap();
    let whole = rational(&region.parse::<Polygon>().unwrap().corners());
    check_tiling(&arrangement, &whole);
    check_cells(curves, &intersections, &arrangement, &whole);
    check_euler(&arrangement, &whole);
    check_locations(curves, &arrangement, &whole);
    arrangement
}

pub fn check_tiling(arrangement: &Arrangement, whole: &[Corner]) {
    let cells = Vec::from_iter(arrangement.cells().iter().map(|cell| rational(&cell.corners)));
    let area =
        |corners: &[Corner]| sides(corners).map(|side| turn(side, &corners[0])).sum::<Rational>();
    let parted = |a: &[Corner], b: &[Corner]| {
        sides(a).any(|side| b.iter().all(|corner| turn(side, corner) <= 0))
    };
    assert_eq!(cells.iter().map(|cell| area(cell)).sum::<Rational>(), area(whole));
    for (index, corners) in cells.iter().enumerate() {
        assert!(area(corners) > 0);
        assert!(corners.iter().all(|corner| holds(corners, corner) && holds(whole, corner)));
        assert!(
            cells[..index].iter().all(|other| parted(corners, other) || parted(other, corners))
        );
    }
}

fn check_cells(
    curves: &[Polynomial],
    intersections: &Intersections,
    arrangement: &Arrangement,
    whole: &[Corner],
) {
    let analyse = |f: &Polynomial| Analysis::new(&f.to_string().parse().unwrap()).unwrap();
    let analyses = Vec::from_iter(curves.iter().map(analyse));
    for cell in arrangement.cells() {
        let corners = rational(&cell.corners);
        if !cell.is_simple {
            check_small(cell, arrangement, whole);
            continue;
        }
        let inside = |point: &zeroset::Point| {
            let centre = &rational(&[point.centre()])[0];
            holds(&corners, centre) && sides(whole).all(|side| turn(side, centre).to_f64() > 1e-12)
        };
        let mut all_crossings = 0;
        for (curve, f) in curves.iter().enumerate() {
            // Beside a side that is part of the curve, the corners are roots too.
            let covered = Vec::from_iter(sides(whole).filter(|(from, to)| f.vanishes_on(from, to)));
            let is_covered = |point: &Corner| covered.iter().any(|&side| turn(side, point) == 0);
            let count = |(from, to): (&Corner, &Corner)| match f.vanishes_on(from, to) {
                true => 0,
                false => f.roots_on(from, to) - usize::from(is_covered(to)),
            };
            let crossings: usize = sides(&corners).map(count).sum();
            let expected = if cell.curves.contains(&curve) { &[2, 4][..] } else { &[0] };
            assert!(expected.contains(&crossings), "{crossings} crossings");
            all_crossings += crossings;
            // A loop would have its leftmost point here, and no crossing of the sides.
            let mut vertices = analyses[curve].vertices().iter().filter(|v| inside(&v.point));
            assert!(vertices.clone().all(|v| v.singularity.is_none() || crossings == 4));
            let first = vertices.next();
            assert!(
                first.is_none_or(|v| crossings > 0 && vertices.all(|w| w.component == v.component))
            );
        }
        let points = intersections.points().iter().filter(|found| inside(&found.point)).count();
        assert!(points <= 1 && (points == 0 || all_crossings >= 4));
        if intersections.shared_components().is_empty() {
            assert_eq!(all_crossings, 2 * cell.curves.len());
            assert_eq!(points, usize::from(cell.curves.len() == 2));
        }
    }
    let mut listed =
        Vec::from_iter(arrangement.cells().iter().flat_map(|cell| cell.vertices.clone()));
    listed.sort_unstable();
    assert_eq!(listed, Vec::from_iter(0..arrangement.vertices().len()));
    for (found, &vertex) in intersections.points().iter().zip(arrangement.intersection_vertices()) {
        assert_eq!([found.point.x(), found.point.y()], arrangement.vertices()[vertex]);
    }
}

/// At most a sixteenth of the region each way, and at most one vertex off the region's boundary.
fn check_small(cell: &EncasementCell, arrangement: &Arrangement, whole: &[Corner]) {
    let extent = |corners: &[Corner], axis: usize| {
        let along = corners.iter().map(|corner| corner[axis].clone());
        along.clone().max().unwrap() - along.min().unwrap()
    };
    let corners = rational(&cell.corners);
    assert!((0..2).all(|axis| extent(&corners, axis) * 16 <= extent(whole, axis)));
    let inner =
        cell.vertices.iter().filter(|&&v| !is_on_boundary(arrangement.vertices()[v], whole));
    assert!(inner.count() <= 1);
}

fn is_on_boundary(vertex: [f64; 2], whole: &[Corner]) -> bool {
    let vertex = vertex.map(|c| Rational::from_f64(c).unwrap());
    sides(whole).any(|side| turn(side, &vertex).to_f64() < 1e-12)
}

/// With the boundary drawn together into one vertex the region is a sphere, so V − E + F = 1 + C.
/// A loop with no vertex adds a face and a component.
pub fn check_euler(arrangement: &Arrangement, whole: &[Corner]) {
    let boundary = arrangement.vertices().len();
    let merged = |(index, &vertex)| if is_on_boundary(vertex, whole) { boundary } else { index };
    let mut component = Vec::from_iter(arrangement.vertices().iter().enumerate().map(merged));
    let mut cycles = 0;
    for edge in arrangement.edges().iter().filter(|edge| !edge.is_on_boundary) {
        // Each edge either joins two components, or closes a cycle.
        match edge.ends.map(|ends| ends.map(|vertex| component[vertex])) {
            Some([a, b]) if a != b => {
                component.iter_mut().filter(|c| **c == a).for_each(|c| *c = b)
            }
            _ => cycles += 1,
        }
    }
    assert_eq!(arrangement.faces(), 1 + cycles);
    let beside_edges = Vec::from_iter(arrangement.edges().iter().flat_map(|edge| edge.faces));
    assert!(cycles == 0 || (0..arrangement.faces()).all(|face| beside_edges.contains(&face)));
}

/// The corners of the cells, a grid, and a finer one around each vertex. Points of one face have the
/// same signs, and two points that a segment joins without meeting a curve are in one face.
fn check_locations(curves: &[Polynomial], arrangement: &Arrangement, whole: &[Corner]) {
    let grid = |centre: [f64; 2], reach: i32, step: i32| {
        let steps = (-reach..=reach).flat_map(move |i| (-reach..=reach).map(move |j| [i, j]));
        let centre = centre.map(|c| (c * f64::from(step)).round() as i32);
        steps.map(move |offset| [0, 1].map(|k| Rational::from((centre[k] + offset[k], step))))
    };
    let corners = arrangement.cells().iter().map(|cell| rational(&cell.corners).swap_remove(0));
    let special = arrangement.cells().iter().filter(|cell| !cell.is_simple);
    let near = special
        .flat_map(|cell| &cell.vertices)
        .flat_map(|&v| grid(arrangement.vertices()[v], 1, 64));
    let (mut signs_of_face, mut last) = (HashMap::new(), None::<(Corner, usize)>);
    for point in corners.chain(grid([0.0; 2], 2, 1)).chain(near) {
        let signs: Vec<Ordering> = curves.iter().map(|f| f.sign_at(&point)).collect();
        let zeros = Vec::from_iter((0..curves.len()).filter(|&k| signs[k].is_eq()));
        match arrangement.locate(&exact(&point)) {
            Location::Face(face) => {
                assert!(
                    zeros.is_empty()
                        && *signs_of_face.entry(face).or_insert(signs.clone()) == signs
                );
                if let Some((before, other)) = last.replace((point.clone(), face)) {
                    assert!(
                        other == face || curves.iter().any(|f| f.roots_on(&before, &point) > 0)
                    );
                }
            }
            Location::Edge(edge) => assert_eq!(arrangement.edges()[edge].curves, zeros),
            Location::Vertex(vertex) => {
                let place = exact(&point).map(|c| c.to_f64());
                assert!(!zeros.is_empty() && arrangement.vertices()[vertex] == place);
            }
            _ => assert!(!holds(whole, &point)),
        }
    }
}
