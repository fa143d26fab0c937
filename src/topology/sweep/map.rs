//! Which part of a swept polygon holds a point.

use rug::Rational;

use super::{Wall, sheared, walls_at};
use crate::algebra::{Bivariate, RealRoot, Univariate, distinct_roots};
use crate::control::{Control, Stoppable};

/// A part of an [`Inside`](super::Inside), by its index there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Face(usize),
    Arc(usize),
    Node(usize),
}

/// A column or a slab, from the floor upwards.
#[derive(Clone, Debug)]
pub(super) struct Level {
    /// The floor's point, and then those of the curves. `None` is on no curve.
    pub points: Vec<Option<Part>>,
    pub faces_above: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Map {
    pub(super) shear: i64,
    pub(super) curves: Vec<Bivariate>,
    pub(super) walls: Vec<Wall>,
    pub(super) abscissas: Vec<RealRoot>,
    /// Column k is level 2k, and the slab after it is level 2k + 1.
    pub(super) levels: Vec<Level>,
}

impl Map {
    /// Counts the points of the curves straight below `point`, which is in the closed polygon.
    pub fn locate(&self, point: &[Rational; 2], control: &Control) -> Stoppable<Part> {
        let [x, y] = sheared(point, self.shear);
        let mut level = 0;
        for abscissa in &self.abscissas[1..] {
            let order = abscissa.clone().compare_rational(&x, control)?;
            level += usize::from(order.is_le()) + usize::from(order.is_lt());
        }
        let level = &self.levels[level + usize::from(*self.abscissas[0].low() < x)];
        let mut product = Univariate::constant(1);
        for curve in &self.curves {
            product = product.try_times(&curve.try_at_x(&x, control)?, control)?;
        }
        let [_, floor] = self.walls[walls_at(&self.walls, &x)[0]].line.point_at(0, x);
        let index = if floor == y {
            0
        } else {
            let on_floor = usize::from(product.try_sign_at(&floor, control)?.is_eq());
            distinct_roots(&product, Some([&floor, &y]), control)?.len() - on_floor
        };
        let is_on_curve = product.try_sign_at(&y, control)?.is_eq();
        let part = level.points[index].filter(|_| is_on_curve);
        Ok(part.unwrap_or(Part::Face(level.faces_above[index])))
    }
}
