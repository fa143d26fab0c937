//! The convex region to search.

use std::str::FromStr;

use rug::Rational;

use crate::algebra::{Bounds, Line};
use crate::error::{Error, Result};
use crate::grid::Window;
use crate::input::parse_constants;
use crate::number::Exact;

pub type Corner = [Rational; 2];

/// A closed convex polygon with exact corners. As text it is `x,y x,y …`, in either direction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polygon {
    /// Anticlockwise, and turning at each.
    corners: Vec<Corner>,
}

impl Polygon {
    /// The most corners.
    pub const MAX_CORNERS: usize = 1000;

    /// Repeated corners, and corners on a straight side, are dropped.
    pub fn new(corners: &[[Exact; 2]]) -> Result<Self> {
        if corners.len() > Self::MAX_CORNERS {
            return Err(Error::invalid(format!(
                "a region has at most {} corners",
                Self::MAX_CORNERS
            )));
        }
        let mut corners: Vec<Corner> =
            corners.iter().map(|corner| corner.each_ref().map(|c| c.value().clone())).collect();
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        let sides: Vec<Line> = sides_of(&corners).collect();
        let signs =
            || sides.iter().flat_map(|side| corners.iter().map(|corner| side.value(corner).cmp0()));
        let (left, right) = (signs().any(|sign| sign.is_gt()), signs().any(|sign| sign.is_lt()));
        if !left && !right {
            return Err(Error::invalid(
                "the region is empty: it needs three corners that are not on one line",
            ));
        }
        let next = |k: usize| &corners[(k + 1) % corners.len()];
        let turns = (0..corners.len()).filter(|&k| sides[k].value(next(k + 1)) != 0);
        let mut kept: Vec<Corner> = turns.map(|k| next(k).clone()).collect();
        if left && right || kept[1..].contains(&kept[0]) {
            return Err(Error::invalid(
                "the region is not convex; give its corners in order around it",
            ));
        } else if right {
            kept.reverse();
        }
        Ok(Self { corners: kept })
    }

    /// Anticlockwise.
    pub fn corners(&self) -> Vec<[Exact; 2]> {
        self.corners.iter().map(|corner| corner.clone().map(Exact::new)).collect()
    }

    /// The smallest window around it.
    pub fn window(&self) -> Window {
        let [low, high] = self.bounds();
        Window::spanning(low, high)
    }

    pub(super) fn bounds(&self) -> Bounds {
        bounds_of(self.corners.iter())
    }

    pub(super) fn exact_corners(&self) -> &[Corner] {
        &self.corners
    }

    /// Each is positive inside.
    pub(super) fn sides(&self) -> Vec<Line> {
        sides_of(&self.corners).collect()
    }
}

fn sides_of(corners: &[Corner]) -> impl Iterator<Item = Line> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(from, to)| Line::through(from, to))
}

pub(super) fn bounds_of<'a>(corners: impl Iterator<Item = &'a Corner> + Clone) -> Bounds {
    let along = |axis: usize| corners.clone().map(move |corner| &corner[axis]);
    [[along(0).min(), along(1).min()], [along(0).max(), along(1).max()]]
        .map(|corner| corner.map(|c| c.cloned().unwrap_or_default()))
}

impl From<&Window> for Polygon {
    fn from(window: &Window) -> Self {
        let ends = [window.low(), window.high()];
        Self {
            corners: [(0, 0), (1, 0), (1, 1), (0, 1)]
                .map(|(x, y)| [ends[x][0].clone(), ends[y][1].clone()])
                .into(),
        }
    }
}

impl FromStr for Polygon {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
        let corner = |pair: &str| match <[Rational; 2]>::try_from(parse_constants(pair)?) {
            Ok(corner) => Ok(corner.map(Exact::new)),
            Err(_) => Err(Error::invalid(format!(
                "a corner is X,Y, with spaces between corners; got `{pair}`"
            ))),
        };
        Self::new(&tight.split_whitespace().map(corner).collect::<Result<Vec<_>>>()?)
    }
}
