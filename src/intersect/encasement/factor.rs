//! The curves, taken apart so that no two parts share a component.

use super::brackets::Segment;
use super::smooth::{AtPoint, SmoothCurve};
use crate::algebra::{Bivariate, Sparse, cofactor, common_divisor, reduced};
use crate::control::{Control, Stoppable};
use crate::error::{Error, Result};
use crate::intersect::Intersections;
use crate::intersect::polygon::Corner;

/// The parts of all the curves.
pub struct Factors {
    /// The polynomials are square-free, coprime and not constant, and hold no side of the region.
    pub inner: Vec<Factor>,
    /// For each side of the region, the curves that run along it.
    pub along: Vec<Vec<usize>>,
}

#[derive(Clone, Debug)]
pub struct Factor {
    pub shape: Shape,
    /// The curves that it is a part of, in increasing order.
    pub curves: Vec<usize>,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Polynomial(Bivariate),
    Smooth(SmoothCurve),
}

/// Where a point of a simple cell is, against one segment in it.
#[derive(Clone, Copy, PartialEq)]
pub enum Beside {
    On,
    /// Whether the segment parts it from the point that it is compared with.
    Off(bool),
}

impl Shape {
    /// `other` is in the same simple cell, and off the curve. `None` if intervals cannot tell.
    pub fn beside(
        &self,
        point: &Corner,
        other: &Corner,
        control: &Control,
    ) -> Stoppable<Option<Beside>> {
        Ok(match self {
            Self::Polynomial(f) => {
                let [own, theirs] = [point, other].map(|[x, y]| f.at_x(x).sign_at(y));
                Some(if own.is_eq() { Beside::On } else { Beside::Off(own != theirs) })
            }
            _ if point == other => Some(Beside::Off(false)),
            Self::Smooth(curve) if curve.at(point, control)? == AtPoint::On => Some(Beside::On),
            // A pole changes the sign too, so the crossings are counted.
            Self::Smooth(curve) => {
                let crossings = Segment { curve, from: other, to: point, control }.crossings()?;
                crossings.map(|crossings| Beside::Off(crossings.len() % 2 == 1))
            }
        })
    }
}

impl Factors {
    /// Polynomials that share nothing stay whole, and keep their order. The other curves follow.
    pub fn new(found: &Intersections, control: &Control) -> Result<Self> {
        let (sides, corners) = (found.region.sides(), found.region.exact_corners());
        let (mut along, mut others) = (vec![Vec::new(); sides.len()], Vec::new());
        let mut parts: Vec<(Sparse<2>, Vec<usize>)> = Vec::new();
        for (index, curve) in found.curves.iter().enumerate() {
            let Some(curve) = curve else {
                let parts = SmoothCurve::all_of(&found.conditions[index]).ok_or_else(|| {
                    let cause = "has a step, a min or max, or two equations joined by `and`";
                    Error::Degenerate(format!("curve {index} is not smooth: it {cause}"))
                })?;
                let factor = |part| Factor { shape: Shape::Smooth(part), curves: vec![index] };
                others.extend(parts.into_iter().map(factor));
                continue;
            };
            let mut rest = reduced(curve, control)?;
            for (side, line) in sides.iter().enumerate() {
                if rest.try_sign_at(&corners[side], control)?.is_eq() {
                    let line = Bivariate::from(line).to_sparse().split_content().1;
                    if let Some(quotient) = rest.divided_by(&line) {
                        rest = quotient;
                        along[side].push(index);
                    }
                }
            }
            let mut shared = Vec::new();
            for (known, owners) in &mut parts {
                let common = common_divisor(known, &rest, control)?;
                if !common.is_constant() {
                    *known = cofactor(known, &common, control)?;
                    rest = cofactor(&rest, &common, control)?;
                    shared.push((common, [&owners[..], &[index]].concat()));
                }
            }
            parts.extend(shared);
            parts.push((rest, vec![index]));
            parts.retain(|(part, _)| !part.is_constant());
        }
        let factor =
            |(part, curves)| Factor { shape: Shape::Polynomial(Bivariate::from(&part)), curves };
        Ok(Self { inner: parts.into_iter().map(factor).chain(others).collect(), along })
    }

    /// `None` unless every factor is one.
    pub fn polynomials(&self) -> Option<Vec<Bivariate>> {
        let polynomial = |factor: &Factor| match &factor.shape {
            Shape::Polynomial(f) => Some(f.clone()),
            Shape::Smooth(_) => None,
        };
        self.inner.iter().map(polynomial).collect()
    }

    /// The curves that have any of these factors, in increasing order.
    pub fn curves_of(&self, factors: &[usize]) -> Vec<usize> {
        let mut curves = Vec::from_iter(factors.iter().flat_map(|&k| self.inner[k].curves.clone()));
        curves.sort_unstable();
        curves.dedup();
        curves
    }
}

/// Whether two curves have an isolated intersection at a point. `through` has the curves of each
/// factor and each side through that point.
pub fn is_intersection(pair: [usize; 2], through: &[&[usize]]) -> bool {
    pair.iter().all(|curve| through.iter().any(|curves| curves.contains(curve)))
        && !through.iter().any(|curves| pair.iter().all(|curve| curves.contains(curve)))
}
