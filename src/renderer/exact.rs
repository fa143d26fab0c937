//! The renderer's methods for exact answers. Those have no partial form, so being stopped is an error.

use super::Renderer;
use crate::control::Control;
use crate::error::Result;
use crate::grid::{Polyline, View, Window};
use crate::input::Relation;
use crate::intersect::{Arrangement, Intersections, Polygon};
use crate::topology::Analysis;

/// Exact answers. A stop is [`Error::Stopped`](crate::Error::Stopped).
impl Renderer {
    /// The topology of a polynomial equation with rational coefficients, in the whole plane.
    pub fn analyze(&self, relation: &Relation, control: &Control) -> Result<Analysis> {
        self.install(|| Analysis::with(relation, control))
    }

    /// Narrows the box of every vertex and asymptote to this many significant digits.
    pub fn refine_analysis(
        &self,
        analysis: &mut Analysis,
        digits: u32,
        control: &Control,
    ) -> Result<()> {
        self.install(|| analysis.refine(digits, control))
    }

    /// A window around every bounded component and special point, in the proportions of `width` by `height` pixels.
    pub fn fit_window(
        &self,
        analysis: &Analysis,
        width: u32,
        height: u32,
        control: &Control,
    ) -> Result<Window> {
        self.install(|| analysis.fit_window(width, height, control))
    }

    /// Every part of every arc in the view, then every isolated point in it.
    pub fn trace_arcs(
        &self,
        analysis: &Analysis,
        view: &View,
        control: &Control,
    ) -> Result<Vec<Polyline>> {
        self.install(|| analysis.trace(view, control))
    }

    /// Where each pair of `curves` meets in `region`.
    pub fn intersect(
        &self,
        curves: &[Relation],
        region: &Polygon,
        control: &Control,
    ) -> Result<Intersections> {
        self.install(|| Intersections::with(curves, region, control))
    }

    /// Where each pair of polynomial `curves` meets in the whole plane. See [`Intersections::everywhere`].
    pub fn intersect_everywhere(
        &self,
        curves: &[Relation],
        control: &Control,
    ) -> Result<Intersections> {
        self.install(|| Intersections::everywhere(curves, control))
    }

    /// Narrows every point's box to this many significant digits.
    pub fn refine_intersections(
        &self,
        intersections: &mut Intersections,
        digits: u32,
        control: &Control,
    ) -> Result<()> {
        self.install(|| intersections.refine(digits, control))
    }

    /// How the curves part their region. [`Intersections::arrangement`] says which curves have one.
    pub fn arrangement(
        &self,
        intersections: &Intersections,
        control: &Control,
    ) -> Result<Arrangement> {
        self.install(|| intersections.arrangement(control))
    }
}
