//! Evaluating one variable after another, and isolating along the last.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::rough::Rough;
use super::transform::Nodes;
use crate::algebra::Sparse;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::{Interval, UNIT, Wide};

const MOST_FINDS: usize = 1 << 24;

/// A polynomial on [−1, 1] along each axis.
pub struct Sweep<'a> {
    coefficients: Vec<Rough>,
    shape: Vec<usize>,
    nodes: &'a Nodes,
    control: &'a Control,
}

impl<'a> Sweep<'a> {
    /// With the variables taken in the order of `axes`.
    pub fn new(f: &Sparse<3>, axes: &[usize], nodes: &'a Nodes, control: &'a Control) -> Self {
        let (shape, scale) =
            (Vec::from_iter(axes.iter().map(|&axis| f.degrees()[axis] + 1)), f.bits() as i64);
        let mut coefficients = vec![Rough::default(); shape.iter().product()];
        for (powers, c) in f.terms() {
            let centre = Wide::from_integer(c).scaled(scale);
            let offset = axes
                .iter()
                .zip(&shape)
                .fold(0, |offset, (&axis, count)| offset * count + powers[axis]);
            coefficients[offset] = Rough::rounded(centre, UNIT * centre.abs());
        }
        Self { coefficients, shape, nodes, control }
    }

    /// Gives `visit` the polynomial in the last variable at each node of the others, or, if `around`, on
    /// each node's neighbourhood. The results come in the order of the nodes.
    pub fn lines<T: Send>(
        &self,
        around: bool,
        visit: impl Fn(&[u32], &[Rough]) -> Vec<T> + Sync,
    ) -> Result<Vec<T>> {
        let (phase, found) =
            (self.control.phase("lines", self.nodes.places.len()), AtomicUsize::new(0));
        let plane = |(first, tensor): (usize, Vec<Rough>)| {
            self.control.check()?;
            let results = match self.shape.len() {
                2 => visit(&[first as u32], &tensor),
                _ => (0..)
                    .zip(self.reduced(&tensor, 1, around))
                    .flat_map(|(second, line)| visit(&[first as u32, second], &line))
                    .collect(),
            };
            phase.advance(1);
            match found.fetch_add(results.len(), Relaxed) < MOST_FINDS {
                true => Ok(results),
                false => Err(Error::invalid(
                    "this method leaves over 2^24 cells open here; use a smaller size, or the default method",
                )),
            }
        };
        let planes: Vec<Vec<T>> = self
            .reduced(&self.coefficients, 0, around)
            .into_par_iter()
            .enumerate()
            .map(plane)
            .collect::<Result<_>>()?;
        Ok(planes.into_iter().flatten().collect())
    }

    /// For each node, the tensor with its first variable put there.
    fn reduced(&self, tensor: &[Rough], axis: usize, around: bool) -> Vec<Vec<Rough>> {
        let rest = tensor.len() / self.shape[axis];
        let along = |offset: usize| {
            let line: Vec<Rough> = tensor[offset..].iter().step_by(rest).copied().collect();
            if around { self.nodes.evaluate_around(&line) } else { self.nodes.evaluate(&line) }
        };
        let values: Vec<Vec<Rough>> = (0..rest).into_par_iter().map(along).collect();
        (0..self.nodes.places.len())
            .map(|node| values.iter().map(|values| values[node]).collect())
            .collect()
    }
}

pub fn value(p: &[Rough], x: Rough) -> Rough {
    p.iter().rfold(Rough::default(), |sum, &c| sum * x + c)
}

/// The edges between neighbouring nodes on which `p` may have a zero, by halving. Both halves keep the
/// middle node: as printed, the subroutine loses the edge after it.
pub fn by_subdivision(p: &[Rough], nodes: &Nodes) -> Vec<u32> {
    let (mut pending, mut edges) = (vec![(0, nodes.places.len() - 1)], Vec::new());
    while let Some((first, last)) = pending.pop() {
        let span = Rough::spanning(Interval {
            low: nodes.places[first].ends()[0],
            high: nodes.places[last].ends()[1],
        });
        match (value(p, span).sign(), last - first) {
            (Some(_), _) => {}
            (None, 1) => edges.push(first as u32),
            (None, _) => {
                pending.extend([(first.midpoint(last), last), (first, first.midpoint(last))])
            }
        }
    }
    edges
}

/// The same, from the Taylor models around both ends of each edge.
pub fn by_taylor_models(p: &[Rough], nodes: &Nodes) -> Vec<u32> {
    let around = nodes.evaluate_around(p);
    (0..)
        .zip(around.windows(2))
        .filter(|(_, ends)| ends.iter().any(|end| end.sign().is_none()))
        .map(|(edge, _)| edge)
        .collect()
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::testing::{Random, exact, multiplied};

    #[test]
    fn long_coefficients_are_enclosed() {
        let mut random = Random::new(49);
        for _ in 0..multiplied(1) {
            let f = Sparse::new((0..100).map(|k| ([k, 0, 0], random.integer(90))).collect());
            let (nodes, control) = (Nodes::new(2), Control::new());
            let sweep = Sweep::new(&f, &[0, 1], &nodes, &control);
            for ((_, c), found) in f.terms().iter().zip(sweep.coefficients) {
                assert!(
                    ((Rational::from(c) >> f.bits()) - exact(found.centre)).abs() <= found.radius
                );
            }
        }
    }

    #[test]
    fn an_edge_reaches_as_far_as_its_nodes_may_lie() {
        let mut nodes = Nodes::new(2);
        nodes.places = [-0.5, 0.5].map(|centre| Rough { centre, radius: 0.125 }).into();
        for root in [-0.625, 0.625] {
            assert_eq!(by_subdivision(&[-root, 1.0].map(Rough::exact), &nodes), [0]);
        }
    }
}
