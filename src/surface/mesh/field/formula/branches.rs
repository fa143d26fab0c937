//! The smooth parts of a formula's surface, and the sharp edges and corners where they meet.
//!
//! Close around a point, a tape shortens to one value with no `abs`, `min` or `max`: the point's *branch*.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Formula, Presence, almost_everywhere, nudged};
use crate::expression::{Binary, Id, Step, Tape, Unary};
use crate::number::exp2;
use crate::surface::mesh::geometry::{
    Point, dot, extent_of, halves, moved, squared_distance, unit, widened,
};
use crate::surface::mesh::patch::Kind;

/// In voxels: a point of the mesh is taken to be this near the surface.
const NEAR: f64 = exp2(-7);

/// Branches that meet at an angle with a smaller sine make no edge.
const LEAST_SINE: f64 = 0.05;

/// In voxels: how far the edge of a thin wedge may lie from the voxel that it is sought for.
const FARTHEST: f64 = 3.0;

pub struct Branches<'a> {
    formula: &'a Formula<'a>,
    /// For each point, a hash of its branch. It is the same in every brick.
    pub labels: Vec<u32>,
    tapes: FxHashMap<u32, Tape>,
}

fn has_kink(tape: &Tape) -> bool {
    let is_kink = |step: &Step| {
        matches!(step, Step::Unary(Unary::Abs, _) | Step::Binary(Binary::Min | Binary::Max, ..))
    };
    tape.steps().iter().any(is_kink)
}

impl<'a> Branches<'a> {
    pub fn new(formula: &'a Formula<'a>, points: &[Point]) -> Self {
        let mut branches =
            Self { formula, labels: vec![0; points.len()], tapes: FxHashMap::default() };
        branches.label(formula, points, &mut Vec::from_iter(0..points.len()));
        branches
    }

    pub fn are_several(&self) -> bool {
        self.tapes.len() > 1
    }

    /// Halves the `chosen` points until those of a part have one branch.
    fn label(&mut self, formula: &Formula<'_>, points: &[Point], chosen: &mut [usize]) {
        let program = &formula.program;
        let branch = match *chosen {
            [] => return,
            _ if program.values.len() == 1 && !has_kink(&program.tape) => {
                Some(program.value_tape(0).clone())
            }
            [only] => branch_at(formula, points[only]),
            _ => {
                let extent_of = |part: &[usize]| extent_of(part.iter().map(|&k| points[k]));
                let extent = extent_of(chosen);
                for part in halves(chosen, extent, |&k| points[k]) {
                    match formula.on(widened(extent_of(part), NEAR)) {
                        Presence::Unknown(shorter) => self.label(&shorter, points, part),
                        _ => self.label(formula, points, part),
                    }
                }
                return;
            }
        };
        if let Some(branch) = branch {
            let label = (FxBuildHasher.hash_one(&branch) >> 16) as u32;
            chosen.iter().for_each(|&k| self.labels[k] = label);
            self.tapes.entry(label).or_insert(branch);
        }
    }

    /// The point near `start` on the edge or the corner where the branches with these `labels` meet.
    pub fn meeting(&self, labels: &[u32], start: Point) -> Option<(Point, Kind)> {
        let tapes = Vec::from_iter(labels.iter().filter_map(|label| self.tapes.get(label)));
        let all = self.common_point(&tapes, start);
        let pairs = (0..tapes.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let mut pairs = pairs.filter(|_| tapes.len() > 2);
        all.or_else(|| pairs.find_map(|(a, b)| self.common_point(&[tapes[a], tapes[b]], start)))
    }

    /// Newton's method, with the shortest step onto the tangent planes. A plane that is nearly dependent on
    /// the earlier ones is left out.
    fn common_point(&self, tapes: &[&Tape], start: Point) -> Option<(Point, Kind)> {
        let mut point = start;
        for _ in 0..10 {
            let (mut step, mut directions) = ([0.0; 3], Vec::<Point>::new());
            for tape in tapes {
                let (normal, height) = self.tangent_plane(tape, point)?;
                let across = |rest: Point, &known: &Point| moved(rest, -dot(rest, known), known);
                let new = directions.iter().fold(normal, across);
                if dot(new, new) > LEAST_SINE * LEAST_SINE {
                    step = moved(step, -(height + dot(normal, step)) / dot(new, new), new);
                    directions.extend(unit(new));
                }
            }
            point = moved(point, 1.0, step);
            if directions.len() < 2 || squared_distance(point, start) > FARTHEST * FARTHEST {
                return None;
            } else if dot(step, step) < 1e-6 {
                let kind = if directions.len() == 2 { Kind::Edge } else { Kind::Corner };
                return self.on_surface(point).map(|point| (point, kind));
            }
        }
        None
    }

    /// A third branch, or the window, may have cut the meeting off.
    fn on_surface(&self, point: Point) -> Option<Point> {
        let size = self.formula.space.frame.size;
        let inside = [0, 1, 2].map(|k| point[k].clamp(0.0, size[k].into()));
        let is_on_surface = squared_distance(inside, point) < NEAR * NEAR
            && matches!(self.formula.on(widened([point; 2], NEAR)), Presence::Unknown(_));
        is_on_surface.then_some(inside)
    }

    /// The unit normal of a branch, by differences, and the height of `point` above it.
    fn tangent_plane(&self, tape: &Tape, point: Point) -> Option<(Point, f64)> {
        const STEP: f64 = exp2(-10);
        let value_at = |point: Point| {
            let range = self.formula.space.ranges(tape, [point; 2])?.pop()?.hull()?;
            Some(0.5 * range.low + 0.5 * range.high)
        };
        let (value, mut gradient) = (value_at(point)?, [0.0; 3]);
        for (axis, slope) in gradient.iter_mut().enumerate() {
            let mut beside = point;
            beside[axis] += STEP;
            *slope = (value_at(beside)? - value) / STEP;
        }
        let normal = unit(gradient)?;
        Some((normal, value / dot(normal, gradient)))
    }
}

/// Of the tested values, the one whose zero is nearest, with its kinks decided.
fn branch_at(formula: &Formula<'_>, point: Point) -> Option<Tape> {
    let (tape, space) = (&formula.program.tape, formula.space);
    let ranges = space.ranges(tape, widened([point; 2], NEAR))?;
    let remoteness = |value: Id| {
        let of_hull = ranges[value].hull().map(|x| (x.high + x.low).abs() / (x.high - x.low));
        of_hull.filter(|ratio| !ratio.is_nan()).unwrap_or(f64::INFINITY)
    };
    let bounding = tape.tests().filter(|&(test, _)| almost_everywhere(test).is_none());
    let nearest = bounding
        .map(|(_, value)| value)
        .min_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b)))?;
    let value = tape.part(nearest);
    let shortened = value.shortened(&space.ranges(&value, [nudged(point); 2])?, &[]);
    Some(shortened.map_or(value, |shortened| shortened.tape))
}
