//! A transversal crossing, refined to any precision by Krawczyk's operator in balls.

use std::sync::Arc;

use rug::Rational;

use super::boxes::{contains, overlap};
use crate::algebra::{Bivariate, Bounds, Line, Locate, Sparse, gcd, has_root_between};
use crate::control::{Control, Stoppable};
use crate::number::{Ball, Wide, midpoint};

/// Two polynomials, each with its two partial derivatives.
pub struct System([[Bivariate; 3]; 2]);

impl System {
    pub fn new(pair: [&Sparse<2>; 2]) -> Self {
        Self(pair.map(Bivariate::from).map(|f| [f.derivative_x(), f.derivative_y(), f]))
    }
}

#[derive(Clone)]
pub struct Crossing {
    system: Arc<System>,
    /// Holds no other common zero, and has this one in its interior.
    outer: Bounds,
    inner: Bounds,
    precision: u32,
}

impl Crossing {
    /// `None` if Newton's method does not take `guess` to the zero.
    pub fn new(
        system: Arc<System>,
        outer: Bounds,
        guess: [Rational; 2],
        control: &Control,
    ) -> Stoppable<Option<Self>> {
        let length = guess.iter().map(|c| c.numer().significant_bits()).max().unwrap_or(0);
        let mut crossing = Self { system, outer, inner: [guess.clone(), guess], precision: 127 };
        while crossing.precision < 1024 + 4 * length {
            if crossing.contract(control)? {
                return Ok(Some(crossing));
            }
            crossing.precision = 2 * crossing.precision + 1;
        }
        Ok(None)
    }

    /// Tries to replace `inner` by a box about half the precision narrower than `outer`, or better.
    ///
    /// With any matrix Y, the map z − Y·F(z) takes the box X around m into
    /// K = m − Y·F(m) + (I − Y·J(X))·(X − m). If K is strictly inside X, F has a zero in K (Krawczyk).
    fn contract(&mut self, control: &Control) -> Stoppable<bool> {
        let precision = self.precision;
        let radii = [0, 1].map(|k| {
            Wide::from_rational(&Rational::from(&self.outer[1][k] - &self.outer[0][k]))
                * Wide::exp2(-i64::from(precision / 2))
        });
        let offsets = radii.map(|radius| Ball::zero(precision).with_radius(radius));
        let mut centre = [0, 1].map(|k| {
            Ball::from_rational(&midpoint(&self.inner[0][k], &self.inner[1][k]), precision)
        });
        for _ in 0..6 {
            control.check()?;
            let [point, around] = [[Wide::ZERO; 2], radii]
                .map(|radii| [0, 1].map(|k| centre[k].with_radius(radii[k])));
            let [[f_x, f_y, f], [g_x, g_y, g]] = &self.system.0;
            let values = [f.enclose(&point, control)?, g.enclose(&point, control)?];
            let jacobian = [
                [f_x.enclose(&around, control)?, f_y.enclose(&around, control)?],
                [g_x.enclose(&around, control)?, g_y.enclose(&around, control)?],
            ];
            let Some(inverse) = rough_inverse(&jacobian) else { break };
            let moves = [0, 1].map(|k| {
                let row_times = |a: &Ball, b: &Ball| &(&inverse[k][0] * a) + &(&inverse[k][1] * b);
                (0..2).fold(-row_times(&values[0], &values[1]), |sum, axis| {
                    let entry = (-row_times(&jacobian[0][axis], &jacobian[1][axis]))
                        .plus_integer(&u32::from(axis == k).into());
                    &sum + &(&entry * &offsets[axis])
                })
            });
            centre = [0, 1].map(|k| &point[k] + &moves[k]);
            if (0..2).all(|k| (moves[k].magnitude() + moves[k].radius()).upper() < radii[k]) {
                let [(left, right), (bottom, top)] = centre.each_ref().map(Ball::bounds);
                let found = [[left, bottom], [right, top]];
                let is_ours = contains(&self.outer, &found);
                if is_ours {
                    self.inner = found;
                }
                return Ok(is_ours);
            }
        }
        Ok(false)
    }

    /// Whether `f` is proved not to vanish here, at the present width.
    pub fn avoids(&self, f: &Bivariate, control: &Control) -> Stoppable<bool> {
        let around =
            [0, 1].map(|k| Ball::spanning(&self.inner[0][k], &self.inner[1][k], self.precision));
        Ok(f.enclose(&around, control)?.excludes_zero())
    }

    /// `other` is a common zero of the same polynomials.
    pub fn is_same(&mut self, other: &mut impl Locate, control: &Control) -> Stoppable<bool> {
        loop {
            let bounds = other.bounds();
            if !overlap(&self.inner, &bounds) {
                return Ok(false);
            } else if contains(&self.outer, &bounds) {
                return Ok(true);
            }
            self.narrow(control)?;
            other.narrow(control)?;
        }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        overlap(&self.inner, &other.inner)
    }
}

fn rough_inverse([[a, b], [c, d]]: &[[Ball; 2]; 2]) -> Option<[[Ball; 2]; 2]> {
    let scale = (&(a * d) - &(b * c)).with_radius(Wide::ZERO).reciprocal()?;
    let rows = [[d.clone(), -b.clone()], [-c.clone(), a.clone()]];
    Some(rows.map(|row| row.map(|entry| (&entry * &scale).with_radius(Wide::ZERO))))
}

impl Locate for Crossing {
    fn bounds(&self) -> Bounds {
        self.inner.clone()
    }

    fn narrow(&mut self, control: &Control) -> Stoppable<()> {
        loop {
            self.precision = 2 * self.precision + 1;
            if self.contract(control)? {
                return Ok(());
            }
        }
    }

    /// A common zero on the line and in the outer box can only be this one. So the test needs just a
    /// gcd in one variable.
    fn lies_on(&mut self, line: &Line, control: &Control) -> Stoppable<bool> {
        let Some((axis, range)) = line.part_in(&self.outer) else { return Ok(false) };
        let [from, to] = [0, 1].map(|t| line.point_at(axis, t.into()));
        let [f, g] = self.system.0.each_ref().map(|f| f[2].on_line(&from, &to, control));
        has_root_between(&gcd(&f?, &g?, control)?, range, control)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::expanded;

    #[test]
    fn a_zero_outside_the_box_of_uniqueness_is_not_taken() {
        let system = Arc::new(System::new([&expanded("x - 2"), &expanded("y")]));
        let is_found_within = |reach: i32| {
            let outer = [-reach, reach].map(|side| [side; 2].map(Rational::from));
            Crossing::new(system.clone(), outer, Default::default(), &Control::new())
                .unwrap()
                .is_some()
        };
        assert_eq!([1, 3].map(is_found_within), [false, true]);
    }
}
