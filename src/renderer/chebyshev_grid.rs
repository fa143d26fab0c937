//! The renderer's methods for grids of Chebyshev nodes.

use super::Renderer;
use crate::chebyshev_grid::{ChebyshevDrawing, Method};
use crate::control::Control;
use crate::error::Result;
use crate::grid::{Cuboid, Window};
use crate::input::Relation;

/// Herath's methods, for polynomial equations with rational coefficients.
impl Renderer {
    /// A curve on a grid of 2 to 65,536 Chebyshev `nodes` a side.
    pub fn chebyshev_curve(
        &self,
        relation: &Relation,
        window: &Window,
        nodes: u32,
        method: Method,
        control: &Control,
    ) -> Result<ChebyshevDrawing> {
        self.install(|| ChebyshevDrawing::of_curve(relation, window, nodes, method, control))
    }

    /// A surface on a grid of 2 to 2,048 Chebyshev `nodes` a side.
    pub fn chebyshev_surface(
        &self,
        relation: &Relation,
        window: &Cuboid,
        nodes: u32,
        method: Method,
        control: &Control,
    ) -> Result<ChebyshevDrawing> {
        self.install(|| ChebyshevDrawing::of_surface(relation, window, nodes, method, control))
    }
}
