//! The curves, taken apart so that no two parts share a component.

use crate::algebra::{Bivariate, Sparse, cofactor, common_divisor, reduced};
use crate::control::{Control, Stoppable};
use crate::intersect::Polygon;

/// The parts of all the curves.
pub struct Factors {
    /// Square-free, coprime and not constant. None holds a side of the region.
    pub inner: Vec<Factor>,
    /// For each side of the region, the curves that run along it.
    pub along: Vec<Vec<usize>>,
}

#[derive(Clone, Debug)]
pub struct Factor {
    pub polynomial: Bivariate,
    /// The curves that it is a part of, in increasing order.
    pub curves: Vec<usize>,
}

impl Factors {
    /// Curves that share nothing stay whole, and keep their order.
    pub fn new(curves: &[Sparse<2>], region: &Polygon, control: &Control) -> Stoppable<Self> {
        let (sides, corners) = (region.sides(), region.exact_corners());
        let mut along = vec![Vec::new(); sides.len()];
        let mut parts: Vec<(Sparse<2>, Vec<usize>)> = Vec::new();
        for (index, curve) in curves.iter().enumerate() {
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
        let factor = |(part, curves)| Factor { polynomial: Bivariate::from(&part), curves };
        Ok(Self { inner: parts.into_iter().map(factor).collect(), along })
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
