//! A segment that bounds cells, with every point where a curve meets it.

use std::cmp::Ordering;

use rug::Rational;

use super::factor::Factor;
use crate::algebra::{Line, RealRoot, distinct_roots};
use crate::control::{Control, Stoppable};
use crate::intersect::polygon::Corner;
use crate::number::midpoint;

/// Its points are `from` + t·(`to` − `from`) for t from 0 to 1.
#[derive(Clone, Debug)]
pub struct Chord {
    from: Corner,
    to: Corner,
    pub line: Line,
    /// In order, in disjoint intervals.
    pub crossings: Vec<Crossing>,
}

#[derive(Clone, Debug)]
pub struct Crossing {
    pub t: RealRoot,
    pub factors: Vec<usize>,
    /// One factor passes here, from one side to the other. Only the region's sides have others.
    pub is_plain: bool,
}

/// What a segment is for, which says what may happen on it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A side of the region allows anything. It owns a crossing at its start, and leaves one at its
    /// end to the next side.
    Side,
    /// A cut allows only plain crossings, away from its ends.
    Cut,
    /// Where curves may be singular, a cut's crossings must also be simple roots.
    TransversalCut,
}

impl Chord {
    /// `None` if the segment cannot play this role.
    pub fn new(
        from: Corner,
        to: Corner,
        role: Role,
        factors: &[Factor],
        control: &Control,
    ) -> Stoppable<Option<Self>> {
        let ends = [0, 1].map(Rational::from);
        let mut chord = Self { line: Line::through(&from, &to), from, to, crossings: Vec::new() };
        for (index, factor) in factors.iter().enumerate() {
            let on_line = factor.polynomial.on_line(&chord.from, &chord.to, control)?;
            if on_line.is_zero() {
                return Ok(None);
            }
            for (mut t, order) in distinct_roots(&on_line, Some(ends.each_ref()), control)? {
                let at_start = t.compare_rational(&ends[0], control)?.is_eq();
                let at_end = t.compare_rational(&ends[1], control)?.is_eq();
                let is_allowed = match role {
                    Role::Side => true,
                    _ if at_start || at_end => false,
                    Role::Cut => order % 2 == 1,
                    Role::TransversalCut => order == 1,
                };
                if !is_allowed {
                    return Ok(None);
                } else if at_end {
                    continue;
                }
                t.refine(48, control)?;
                while t.high() == &ends[1] {
                    t.narrow(control)?;
                }
                if !chord.insert(t, index, control)? && role != Role::Side {
                    return Ok(None);
                }
            }
        }
        Ok(Some(chord))
    }

    /// Whether no other factor was there.
    fn insert(&mut self, mut t: RealRoot, factor: usize, control: &Control) -> Stoppable<bool> {
        let mut place = 0;
        for other in &mut self.crossings {
            let order = t.compare(&mut other.t, control)?;
            if order.is_eq() {
                other.factors.push(factor);
                other.is_plain = false;
                return Ok(false);
            }
            place += usize::from(order.is_gt());
        }
        self.crossings.insert(place, Crossing { t, factors: vec![factor], is_plain: true });
        Ok(true)
    }

    fn point(&self, t: &Rational) -> Corner {
        [0, 1].map(|k| Rational::from(&self.to[k] - &self.from[k]) * t + &self.from[k])
    }

    /// A point very near a crossing.
    pub fn near(&self, crossing: usize) -> Corner {
        let t = &self.crossings[crossing].t;
        self.point(&midpoint(t.low(), t.high()))
    }

    /// Whether a crossing is at the very start.
    pub fn starts_on_curve(&self) -> bool {
        self.crossings.first().is_some_and(|first| *first.t.high() == 0)
    }

    /// For a point of the chord: the number of crossings before it, and whether it is the next one.
    pub fn gap_at(&self, point: &Corner, control: &Control) -> Stoppable<(usize, bool)> {
        let axis = usize::from(self.from[0] == self.to[0]);
        let t = Rational::from(&point[axis] - &self.from[axis])
            / Rational::from(&self.to[axis] - &self.from[axis]);
        let gap = self.crossings.partition_point(|crossing| *crossing.t.high() < t);
        let Some(next) = self.crossings.get(gap) else { return Ok((gap, false)) };
        let order = next.t.clone().compare_rational(&t, control)?;
        Ok((gap + usize::from(order.is_lt()), order == Ordering::Equal))
    }

    /// A point between crossings `gap` − 1 and `gap`. No factor has a zero in the gap.
    pub fn sample(&self, gap: usize) -> Corner {
        let before =
            gap.checked_sub(1).map_or(Rational::new(), |k| self.crossings[k].t.high().clone());
        let after =
            self.crossings.get(gap).map_or(Rational::from(1), |crossing| crossing.t.low().clone());
        self.point(&midpoint(&before, &after))
    }
}
