//! A segment that bounds cells, with every point where a curve meets it.

use rug::Rational;

use super::brackets::{Segment, point_between};
use super::factor::{Factor, Shape};
use super::position::Position;
use super::smooth::SmoothCurve;
use crate::algebra::{Bivariate, Line, distinct_roots};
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
    pub t: Position,
    pub factors: Vec<usize>,
    /// One factor passes here, from one side to the other. Only the region's sides have others.
    pub is_plain: bool,
}

/// What a segment is for, which says what may happen on it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A side of the region allows anything of polynomials. It owns a crossing at its start, and
    /// leaves one at its end to the next side.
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
        let mut chord = Self { line: Line::through(&from, &to), from, to, crossings: Vec::new() };
        for (index, factor) in factors.iter().enumerate() {
            let positions = match &factor.shape {
                Shape::Polynomial(f) => chord.roots(f, role, control)?,
                Shape::Smooth(curve) => chord.brackets(curve, role, control)?,
            };
            let Some(positions) = positions else { return Ok(None) };
            for t in positions {
                if !chord.insert(t, index, role, control)? {
                    return Ok(None);
                }
            }
        }
        Ok(Some(chord))
    }

    fn roots(
        &self,
        f: &Bivariate,
        role: Role,
        control: &Control,
    ) -> Stoppable<Option<Vec<Position>>> {
        let (ends, mut found) = ([0, 1].map(Rational::from), Vec::new());
        let on_line = f.on_line(&self.from, &self.to, control)?;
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
            } else if !at_end {
                t.refine(48, control)?;
                while t.high() == &ends[1] {
                    t.narrow(control)?;
                }
                found.push(Position::Exact(t));
            }
        }
        Ok(Some(found))
    }

    fn brackets(
        &self,
        curve: &SmoothCurve,
        role: Role,
        control: &Control,
    ) -> Stoppable<Option<Vec<Position>>> {
        let segment = Segment { curve, from: &self.from, to: &self.to, control };
        let (Some(brackets), mut found) = (segment.crossings()?, Vec::new()) else {
            return Ok(None);
        };
        for bracket in brackets {
            let [low, high] = segment.narrowed(bracket)?;
            if role == Role::Side && low == 1 {
                continue;
            } else if high == 1 || high == 0 && role != Role::Side {
                return Ok(None);
            }
            found.push(Position::Within([low, high]));
        }
        Ok(Some(found))
    }

    /// Whether its place among the others is known, and allowed.
    fn insert(
        &mut self,
        mut t: Position,
        factor: usize,
        role: Role,
        control: &Control,
    ) -> Stoppable<bool> {
        let mut place = 0;
        for other in &mut self.crossings {
            let Some(order) = t.compare(&mut other.t, control)? else { return Ok(false) };
            if order.is_eq() {
                other.factors.push(factor);
                other.is_plain = false;
                return Ok(role == Role::Side);
            }
            place += usize::from(order.is_gt());
        }
        self.crossings.insert(place, Crossing { t, factors: vec![factor], is_plain: true });
        Ok(true)
    }

    fn point(&self, t: &Rational) -> Corner {
        point_between(&self.from, &self.to, t)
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
    /// `None` if it is in a bracket.
    pub fn gap_at(&self, point: &Corner, control: &Control) -> Stoppable<Option<(usize, bool)>> {
        let axis = usize::from(self.from[0] == self.to[0]);
        let t = Rational::from(&point[axis] - &self.from[axis])
            / Rational::from(&self.to[axis] - &self.from[axis]);
        let gap = self.crossings.partition_point(|crossing| *crossing.t.high() < t);
        let Some(next) = self.crossings.get(gap) else { return Ok(Some((gap, false))) };
        let order = next.t.compare_rational(&t, control)?;
        Ok(order.map(|order| (gap + usize::from(order.is_lt()), order.is_eq())))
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
