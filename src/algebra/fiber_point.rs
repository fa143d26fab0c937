//! One point of a fiber, with exact tests.

use std::cmp::Ordering;

use rug::Rational;

use super::ball_polynomial::BallPolynomial;
use super::point::{Bounds, Line, Locate};
use super::remainders::Pair;
use super::{Fiber, FiberRoot, Fibers};
use crate::control::{Control, Stoppable};
use crate::number::Ball;

pub struct FiberPoint<'a> {
    pub fibers: &'a mut Fibers,
    pub fiber: &'a mut Fiber,
    pub index: usize,
}

impl FiberPoint<'_> {
    fn root(&self) -> &FiberRoot {
        &self.fiber.roots[self.index]
    }

    pub fn enclose(&mut self, control: &Control) -> Stoppable<[Ball; 2]> {
        let precision = self.fiber.precision;
        let y = Ball::spanning(&self.root().low, &self.root().high, precision);
        Ok([self.fiber.x.enclose(precision, control)?, y])
    }

    /// For a `pair` of the curve and another polynomial: the exact sign of the other here.
    pub fn sign_of(&mut self, pair: &mut Pair, control: &Control) -> Stoppable<Ordering> {
        if self.common_order(pair, control)?.is_some() {
            return Ok(Ordering::Equal);
        }
        loop {
            match pair.polynomials()[1].enclose(&self.enclose(control)?, control)?.sign() {
                Some(sign) => return Ok(sign),
                None => self.narrow(control)?,
            }
        }
    }

    /// For a `pair` of the curve f and another g: the order of this point as a root of
    /// h = gcd(f(x, ·), g(x, ·)), and the degree of h. `None` unless g vanishes here.
    ///
    /// A derivative whose ball excludes zero bounds an order from above. The orders in h and in f/h
    /// add up to the known order in f, so once the bounds do too, both are exact.
    pub fn common_order(
        &mut self,
        pair: &mut Pair,
        control: &Control,
    ) -> Stoppable<Option<(usize, usize)>> {
        loop {
            let (precision, multiplicity) = (self.fiber.precision, self.root().multiplicity);
            let [x, y] = self.enclose(control)?;
            if pair.polynomials()[1].enclose(&[x, y.clone()], control)?.excludes_zero() {
                return Ok(None);
            }
            let order_bound = |mut p: BallPolynomial| {
                for order in 0..=multiplicity {
                    if p.value(&y, control)?.excludes_zero() {
                        return Ok(Some(order));
                    }
                    p = p.derivative();
                }
                Ok(None)
            };
            if let Some(sequence) = pair.sequence(&mut self.fiber.x, precision, control)?
                && let Some(gcd) = sequence.iter().rfind(|p| !p.0.is_empty())
                && let Some(order @ 1..) = order_bound(gcd.clone())?
                && let Some((cofactor, _)) = sequence[0].divide(gcd, control)?
                && order_bound(cofactor)? == Some(multiplicity - order)
            {
                return Ok(Some((order, gcd.degree())));
            }
            self.narrow(control)?;
        }
    }
}

impl Locate for FiberPoint<'_> {
    fn bounds(&self) -> Bounds {
        self.fiber.bounds(self.index)
    }

    fn narrow(&mut self, control: &Control) -> Stoppable<()> {
        self.fibers.refine(self.fiber, control)
    }

    fn lies_on(&mut self, line: &Line, control: &Control) -> Stoppable<bool> {
        if line.normal[1] == 0 {
            return Ok(self
                .fiber
                .x
                .compare_rational(&line.point_at(1, Rational::new())[0], control)?
                .is_eq());
        }
        let [from, to] = [0, 1].map(|x| line.point_at(0, x.into()));
        if !self.fiber.x.is_root_of(&self.fibers.curve().on_line(&from, &to, control)?, control)? {
            return Ok(false);
        }
        // The line meets the fiber at one of its roots, each of which is strictly inside its interval.
        loop {
            let ends = [self.fiber.x.low(), self.fiber.x.high()]
                .map(|x| line.point_at(0, x.clone())[1].clone());
            let holds = |root: &FiberRoot| ends.iter().all(|y| root.low <= *y && *y <= root.high);
            match self.fiber.roots.iter().position(holds) {
                Some(index) => return Ok(index == self.index),
                None => self.fiber.x.narrow(control)?,
            }
        }
    }
}
