//! A piece of a curve as ordered points.

use super::View;
use crate::number::RoundedLine;

/// A connected piece of a curve inside a view. A single point is a polyline too.
#[derive(Clone, Debug)]
pub struct Polyline {
    view: View,
    positions: Vec<[f64; 2]>,
    arc: Option<usize>,
    component: Option<usize>,
    is_excluded: bool,
}

impl Polyline {
    pub(crate) fn new(view: &View, mut positions: Vec<[f64; 2]>) -> Self {
        let size = [view.width(), view.height()].map(f64::from);
        positions.iter_mut().for_each(|p| *p = [0, 1].map(|k| p[k].clamp(0.0, size[k])));
        positions.dedup();
        Self { view: view.clone(), positions, arc: None, component: None, is_excluded: false }
    }

    pub(crate) fn of_arc(self, arc: Option<usize>, component: usize) -> Self {
        Self { arc, component: Some(component), ..self }
    }

    pub(crate) fn excluded(self, is_excluded: bool) -> Self {
        Self { is_excluded, ..self }
    }

    /// Whether it bounds a region and does not belong to it, as the circle of `x^2 + y^2 < 1`. By custom such a
    /// line is dashed, and such a single point is an open ring.
    pub fn is_excluded(&self) -> bool {
        self.is_excluded
    }

    pub(crate) fn view(&self) -> &View {
        &self.view
    }

    /// The index of its arc, if it came from an [`Analysis`](crate::Analysis) and is no isolated point.
    pub fn arc(&self) -> Option<usize> {
        self.arc
    }

    /// Its component of the curve, if it came from an [`Analysis`](crate::Analysis).
    pub fn component(&self) -> Option<usize> {
        self.component
    }

    /// The points in pixels, rightwards and downwards from the view's top left corner. These keep
    /// their accuracy at any zoom.
    pub fn positions(&self) -> &[[f64; 2]] {
        &self.positions
    }

    /// The points in the plane's own coordinates, rounded to doubles.
    pub fn points(&self) -> impl Iterator<Item = [f64; 2]> {
        let lattice = self.view.lattice();
        let maps =
            [0, 1].map(|axis| RoundedLine::new(lattice.line(axis, 0), lattice.line(axis, 1)));
        self.positions.iter().map(move |position| [0, 1].map(|axis| maps[axis].at(position[axis])))
    }

    /// Whether it ends where it starts.
    pub fn is_closed(&self) -> bool {
        self.positions.len() > 2 && self.positions.first() == self.positions.last()
    }

    /// The column and row of the pixels along it, each one of the 8 neighbours of the one before.
    pub fn pixels(&self) -> Vec<[u32; 2]> {
        let last = [self.view.width() - 1, self.view.height() - 1];
        let pixel = |position: [f64; 2]| [0, 1].map(|k| (position[k] as u32).min(last[k]));
        let mut chain = Vec::from_iter(self.positions.first().copied().map(pixel));
        for (from, to) in self.positions.iter().zip(&self.positions[1..]) {
            let steps = (2.0 * (to[0] - from[0]).abs().max((to[1] - from[1]).abs())).ceil();
            let along =
                |step: u32| [0, 1].map(|k| from[k] + (to[k] - from[k]) * f64::from(step) / steps);
            chain.extend((1..=steps as u32).map(along).map(pixel));
        }
        chain.dedup();
        chain
    }
}
