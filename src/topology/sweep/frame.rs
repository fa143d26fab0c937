//! Curves after a shear, with what has been computed exactly about them.

use std::collections::HashMap;

use rug::Rational;

use crate::algebra::{Bivariate, Bounds, Fibers, Line, Pair, RealRoot, Univariate, distinct_roots};
use crate::control::{Control, Stoppable};

/// Coordinates (x − `shear`·y, y), in which no curve has a vertical line or a vertical asymptote.
pub struct Frame {
    pub shear: i64,
    /// The curves, and after them the sides of the polygon that is being swept.
    pub fibers: Vec<Fibers>,
    curve_count: usize,
    /// Every polygon lies between these abscissas.
    range: [Rational; 2],
    /// A curve's pair with itself is the one with its derivative along x.
    pairs: HashMap<[usize; 2], Pair>,
    events: HashMap<[usize; 2], Vec<RealRoot>>,
}

impl Frame {
    /// With the least shear that gives every curve a constant leading coefficient in y. Only finitely
    /// many fail, and a shear of 0 keeps sparse polynomials sparse.
    pub fn new(curves: &[Bivariate], [low, high]: &Bounds, control: &Control) -> Stoppable<Self> {
        let (mut shear, mut fibers) = (0, Vec::new());
        while let Some(curve) = curves.get(fibers.len()) {
            let sheared = curve.sheared(shear, control)?;
            if sheared.coefficients()[sheared.degree_y()].degree() == 0 {
                fibers.push(Fibers::new(sheared));
            } else {
                (shear, fibers) = (shear + 1, Vec::new());
            }
        }
        let range =
            [[&low[0], &high[1]], [&high[0], &low[1]]].map(|[x, y]| x - Rational::from(y * shear));
        let (pairs, events) = (HashMap::new(), HashMap::new());
        Ok(Self { shear, fibers, curve_count: curves.len(), range, pairs, events })
    }

    /// Replaces the sides of the last polygon. Side k gets the index that is returned, plus k.
    pub fn set_sides<'a>(&mut self, sides: impl Iterator<Item = &'a Line>) -> usize {
        let count = self.curve_count;
        self.pairs.retain(|pair, _| pair.iter().all(|&index| index < count));
        self.fibers.truncate(count);
        self.fibers.extend(sides.map(|line| Fibers::new(Bivariate::from(line))));
        count
    }

    /// The fibers of the first curve, and its pair with the second.
    pub fn pair(&mut self, [a, b]: [usize; 2]) -> (&mut Fibers, &mut Pair) {
        let pair = self.pairs.entry([a, b]).or_insert_with(|| {
            let [f, g] = [a, b].map(|index| self.fibers[index].curve());
            Pair::new(f.clone(), if a == b { f.derivative_x() } else { g.clone() })
        });
        (&mut self.fibers[a], pair)
    }

    /// Abscissas from `low` to `high`, among which are all where two curves meet. For a curve and
    /// itself, they are those where it turns back or is singular.
    pub fn events(
        &mut self,
        [a, b]: [usize; 2],
        [low, high]: [&Rational; 2],
        control: &Control,
    ) -> Stoppable<Vec<RealRoot>> {
        if a >= self.curve_count {
            return roots(self.pair([a, b]).1.resultant(control)?, [low, high], control);
        }
        if !self.events.contains_key(&[a, b]) {
            let resultant = match a == b {
                true => self.fibers[a].critical(control)?,
                false => self.pair([a, b]).1.resultant(control)?.clone(),
            };
            self.events.insert([a, b], roots(&resultant, self.range.each_ref(), control)?);
        }
        let mut within = Vec::new();
        for x in self.events.entry([a, b]).or_default() {
            if x.is_within(low, high, control)? {
                within.push(x.clone());
            }
        }
        Ok(within)
    }
}

fn roots(p: &Univariate, range: [&Rational; 2], control: &Control) -> Stoppable<Vec<RealRoot>> {
    Ok(distinct_roots(p, Some(range), control)?.into_iter().map(|root| root.0).collect())
}
