//! The points of several curves on one vertical line, from a polygon's floor to its ceiling.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rug::Rational;

use super::frame::Frame;
use crate::algebra::{Fiber, FiberPoint, FiberRoot, RealRoot, Solution};
use crate::control::{Control, Stoppable};
use crate::topology::events::{Limit, limits};

/// A point of one curve's fiber, or a branch of it between two columns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Root {
    pub curve: usize,
    /// Its rank from the bottom, among all the roots of that curve.
    pub rank: usize,
}

pub struct Column {
    fibers: BTreeMap<usize, Fiber>,
    /// The distinct points from the floor to the ceiling, both included, each as the roots that
    /// coincide there. The floor's root or the ceiling's comes first.
    pub points: Vec<Vec<Root>>,
    /// For each curve with a multiple root, the limits of its branches from the left and the right.
    limits: BTreeMap<usize, [Vec<Limit>; 2]>,
}

impl Column {
    /// `neighbours` bound the abscissas of the columns before and after this one.
    pub fn new(
        frame: &mut Frame,
        mut x: RealRoot,
        neighbours: [Option<&Rational>; 2],
        [floor, ceiling]: [usize; 2],
        curves: &[usize],
        control: &Control,
    ) -> Stoppable<Self> {
        let mut column =
            Self { fibers: BTreeMap::new(), points: Vec::new(), limits: BTreeMap::new() };
        for &curve in [floor, ceiling].iter().chain(curves) {
            let mut fiber = frame.fibers[curve].above(x, control)?;
            x = fiber.x.clone();
            if fiber.roots.iter().any(|root| root.multiplicity > 1) {
                let f = frame.fibers[curve].curve();
                column.limits.insert(curve, limits(f, &mut fiber, neighbours, control)?);
            }
            column.fibers.insert(curve, fiber);
        }
        let [bottom, top] = [floor, ceiling].map(|curve| Root { curve, rank: 0 });
        column.points.push(vec![bottom]);
        if column.compare(frame, bottom, top, control)?.is_lt() {
            column.points.push(vec![top]);
        }
        for &curve in curves {
            for rank in 0..column.fibers[&curve].roots.len() {
                column.insert(frame, Root { curve, rank }, control)?;
            }
        }
        Ok(column)
    }

    /// By binary search. A root outside the polygon is dropped.
    fn insert(&mut self, frame: &mut Frame, root: Root, control: &Control) -> Stoppable<()> {
        let (mut low, mut high) = (0, self.points.len());
        while low < high {
            let middle = (low + high) / 2;
            match self.compare(frame, self.points[middle][0], root, control)? {
                Ordering::Less => low = middle + 1,
                Ordering::Greater => high = middle,
                Ordering::Equal => {
                    self.points[middle].push(root);
                    return Ok(());
                }
            }
        }
        if 0 < low && low < self.points.len() {
            self.points.insert(low, vec![root]);
        }
        Ok(())
    }

    /// Exact. If `a` is on the curve of `b`, it is one of that curve's roots, and so is the only
    /// one whose interval its own interval meets in the end.
    fn compare(
        &mut self,
        frame: &mut Frame,
        a: Root,
        b: Root,
        control: &Control,
    ) -> Stoppable<Ordering> {
        if a.curve == b.curve {
            return Ok(a.rank.cmp(&b.rank));
        }
        let mut is_on_both = None;
        loop {
            let (own, others) =
                (&self.fibers[&a.curve].roots[a.rank], &self.fibers[&b.curve].roots);
            let meets = |other: &&FiberRoot| other.low <= own.high && own.low <= other.high;
            if own.high < others[b.rank].low {
                return Ok(Ordering::Less);
            } else if others[b.rank].high < own.low {
                return Ok(Ordering::Greater);
            }
            match is_on_both {
                None => is_on_both = Some(self.is_zero(frame, a, b.curve, control)?),
                Some(true) if others.iter().filter(meets).count() == 1 => {
                    return Ok(Ordering::Equal);
                }
                Some(_) => {
                    for (&curve, fiber) in &mut self.fibers {
                        if curve == a.curve || curve == b.curve {
                            frame.fibers[curve].refine(fiber, control)?;
                        }
                    }
                }
            }
        }
    }

    /// Whether the second polynomial of the root's pair with `other` vanishes at the root.
    fn is_zero(
        &mut self,
        frame: &mut Frame,
        root: Root,
        other: usize,
        control: &Control,
    ) -> Stoppable<bool> {
        let Some(fiber) = self.fibers.get_mut(&root.curve) else { return Ok(false) };
        let (fibers, pair) = frame.pair([root.curve, other]);
        Ok(FiberPoint { fibers, fiber, index: root.rank }.common_order(pair, control)?.is_some())
    }

    /// Whether the gradient of the root's curve vanishes there.
    pub fn is_singular(
        &mut self,
        frame: &mut Frame,
        root: Root,
        control: &Control,
    ) -> Stoppable<bool> {
        Ok(self.fibers[&root.curve].roots[root.rank].multiplicity > 1
            && self.is_zero(frame, root, root.curve, control)?)
    }

    /// The point that a branch inside the polygon reaches from the left (0) or the right (1).
    /// Where all of a curve's roots are simple, its branches keep their ranks.
    pub fn reached_by(&self, branch: Root, side: usize) -> usize {
        let root = match self.limits.get(&branch.curve).map(|limits| limits[side][branch.rank]) {
            Some(Limit::Root(rank)) => Root { rank, ..branch },
            _ => branch,
        };
        let point = self.points.iter().position(|roots| roots.contains(&root));
        point.expect("the polygon is closed, so it holds the limit")
    }

    /// A point, in the coordinates before the shear.
    pub fn place(&self, frame: &Frame, point: usize) -> Solution {
        let Root { curve, rank } = self.points[point][0];
        Solution::of_fiber(
            frame.fibers[curve].clone(),
            self.fibers[&curve].clone(),
            rank,
            frame.shear,
        )
    }
}
