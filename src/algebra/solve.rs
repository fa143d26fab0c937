//! The real solutions of two coprime polynomials, with their intersection multiplicities.
//!
//! After a shear that makes f's leading coefficient in y constant, the order of the resultant at x is
//! the sum of the multiplicities on that vertical line. A point's multiplicity is at least its order in
//! gcd(f(x, ·), g(x, ·)). So it is known if the point is the gcd's only root, or if the gcd's degree
//! is the resultant's order. All but finitely many shears give the first.

use rug::Rational;

use super::point::{Bounds, Line, Locate};
use super::{Bivariate, Fiber, FiberPoint, Fibers, Pair, distinct_roots};
use crate::control::{Control, Stoppable};

/// A point (X + `shear`·y, y), where (X, y) is a point of a fiber.
#[derive(Clone)]
pub struct Solution {
    fibers: Fibers,
    fiber: Fiber,
    index: usize,
    shear: i64,
    pub multiplicity: usize,
}

/// All the solutions in the boxes `near`, and perhaps some others. Neither polynomial is constant.
pub fn solutions(
    f: &Bivariate,
    g: &Bivariate,
    near: &[Bounds],
    control: &Control,
) -> Stoppable<Vec<Solution>> {
    let mut shear = 0;
    loop {
        let sheared = f.sheared(shear, control)?;
        if sheared.coefficients()[sheared.degree_y()].degree() == 0
            && let Some(found) =
                after_shear(sheared, g.sheared(shear, control)?, shear, near, control)?
        {
            return Ok(found);
        }
        shear = if shear > 0 { -shear } else { 1 - shear };
    }
}

fn after_shear(
    f: Bivariate,
    g: Bivariate,
    shear: i64,
    near: &[Bounds],
    control: &Control,
) -> Stoppable<Option<Vec<Solution>>> {
    let near: Vec<Bounds> = near.iter().map(|bounds| sheared_bounds(bounds, -shear)).collect();
    let (Some(low), Some(high)) =
        (near.iter().map(|b| &b[0][0]).min(), near.iter().map(|b| &b[1][0]).max())
    else {
        return Ok(Some(Vec::new()));
    };
    let (mut fibers, mut pair) = (Fibers::new(f.clone()), Pair::new(f, g));
    let mut found = Vec::new();
    for (mut x, order) in distinct_roots(pair.resultant(control)?, Some([low, high]), control)? {
        let is_near = near.iter().try_fold(false, |found, [low, high]| {
            Ok(found || x.is_within(&low[0], &high[0], control)?)
        })?;
        if !is_near {
            continue;
        }
        let mut fiber = fibers.above(x, control)?;
        for index in 0..fiber.roots.len() {
            let mut point = FiberPoint { fibers: &mut fibers, fiber: &mut fiber, index };
            let multiplicity = match point.common_order(&mut pair, control)? {
                None => continue,
                Some((own, degree)) if own == degree => order,
                Some((own, degree)) if degree == order => own,
                Some(_) => return Ok(None),
            };
            found.push(Solution {
                fibers: fibers.clone(),
                fiber: fiber.clone(),
                index,
                shear,
                multiplicity,
            });
        }
    }
    Ok(Some(found))
}

/// A box around the points (x + `shear`·y, y).
fn sheared_bounds(bounds: &Bounds, shear: i64) -> Bounds {
    [0, 1].map(|end| {
        let y = &bounds[if shear < 0 { 1 - end } else { end }][1];
        [Rational::from(y * shear) + &bounds[end][0], bounds[end][1].clone()]
    })
}

impl Solution {
    /// A point of a sheared curve's fiber, as a solution of that curve and the fiber's line.
    pub fn of_fiber(fibers: Fibers, fiber: Fiber, index: usize, shear: i64) -> Self {
        Self { multiplicity: fiber.roots[index].multiplicity, fibers, fiber, index, shear }
    }

    fn on_fiber(&mut self) -> FiberPoint<'_> {
        FiberPoint { fibers: &mut self.fibers, fiber: &mut self.fiber, index: self.index }
    }

    pub fn is_zero_of(&mut self, other: &Bivariate, control: &Control) -> Stoppable<bool> {
        let mut pair = Pair::new(self.fibers.curve().clone(), other.sheared(self.shear, control)?);
        Ok(self.on_fiber().common_order(&mut pair, control)?.is_some())
    }
}

impl Locate for Solution {
    fn bounds(&self) -> Bounds {
        sheared_bounds(&self.fiber.bounds(self.index), self.shear)
    }

    fn narrow(&mut self, control: &Control) -> Stoppable<()> {
        self.on_fiber().narrow(control)
    }

    fn lies_on(&mut self, line: &Line, control: &Control) -> Stoppable<bool> {
        let mut sheared = line.clone();
        sheared.normal[1] += Rational::from(&line.normal[0] * self.shear);
        self.on_fiber().lies_on(&sheared, control)
    }
}
