//! Real root isolation by Descartes' rule of signs.
//!
//! The sign changes among the Bernstein coefficients on an open interval exceed its number of
//! roots by an even number, and halving brings them to 0 or 1. The halving runs in floating-point
//! intervals; exact coefficients are computed again only where a sign is in doubt.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use rug::{Integer, Rational};

use super::bernstein::scaled_coefficients;
use super::gcd::{square_free_decomposition, square_free_part};
use super::narrow::narrow_patch;
use super::{Patch, RealRoot, Univariate};
use crate::control::{Control, Stoppable};
use crate::number::{midpoint, power_of_two};

/// An open interval that is still to be searched.
struct Interval {
    low: Rational,
    high: Rational,
    /// The exact signs at the two ends.
    ends: [Ordering; 2],
    patch: Patch,
    /// `None` when rounding leaves a sign in doubt.
    variations: Option<usize>,
}

enum Task {
    Search(Interval),
    Found(Rational),
}

/// The real roots of a non-zero `p`, in increasing order and disjoint intervals, each with its
/// multiplicity. With a `range`, only those in that closed interval.
pub fn distinct_roots(
    p: &Univariate,
    range: Option<[&Rational; 2]>,
    control: &Control,
) -> Stoppable<Vec<(RealRoot, usize)>> {
    let mut roots: Vec<(RealRoot, usize)> = Vec::new();
    for (factor, multiplicity) in square_free_decomposition(p, control)? {
        let bound = root_bound(&factor);
        let least = Rational::from(-&bound);
        let [low, high] = range.unwrap_or([&least, &bound]);
        let found = roots_between(&Arc::new(factor), low, high, control)?;
        roots.extend(found.into_iter().map(|root| (root, multiplicity)));
    }
    // The roots are distinct, so narrowing parts them.
    loop {
        roots.sort_by(|a, b| a.0.low().cmp(b.0.low()));
        let touching: Vec<usize> =
            (1..roots.len()).filter(|&k| roots[k - 1].0.high() >= roots[k].0.low()).collect();
        if touching.is_empty() {
            return Ok(roots);
        }
        for k in touching.into_iter().flat_map(|k| [k - 1, k]) {
            roots[k].0.narrow(control)?;
        }
    }
}

/// A rational in each open interval into which the roots of the non-zero `p` cut the one between `ends`.
pub fn samples_between(
    p: &Univariate,
    mut ends: [Rational; 2],
    control: &Control,
) -> Stoppable<Vec<Rational>> {
    ends.sort();
    let (mut samples, mut before) = (Vec::new(), RealRoot::rational(ends[0].clone()));
    let roots = distinct_roots(p, Some(ends.each_ref()), control)?.into_iter().map(|root| root.0);
    for mut next in roots.chain([RealRoot::rational(ends[1].clone())]) {
        if before.compare(&mut next, control)?.is_lt() {
            samples.push(midpoint(before.high(), next.low()));
        }
        before = next;
    }
    Ok(samples)
}

pub fn is_positive_between(
    p: &Univariate,
    ends: [Rational; 2],
    control: &Control,
) -> Stoppable<bool> {
    if p.is_zero() {
        return Ok(false);
    }
    let samples = samples_between(p, ends, control)?;
    samples.iter().try_fold(false, |found, x| Ok(found || p.try_sign_at(x, control)?.is_gt()))
}

/// A power of two above every root's magnitude: 2·max|aₙ₋ₖ/aₙ|^(1/k) is one such bound (Fujiwara).
fn root_bound(p: &Univariate) -> Rational {
    let bits = |c: &Integer| i64::from(c.significant_bits());
    let lower_terms = (1..).zip(p.coefficients().iter().rev().skip(1));
    let exponents = lower_terms.map(|(k, c)| (bits(c) - bits(p.leading()) + k).div_euclid(k));
    power_of_two(exponents.max().unwrap_or(0) + 1)
}

/// The roots of the square-free `p` in the closed interval, in increasing order.
fn roots_between(
    p: &Arc<Univariate>,
    low: &Rational,
    high: &Rational,
    control: &Control,
) -> Stoppable<Vec<RealRoot>> {
    let mut roots = Vec::new();
    if p.degree() == 0 {
        return Ok(roots);
    }
    let whole = Interval::fresh(p, low.clone(), high.clone(), control)?;
    let [at_low, at_high] = whole.ends.map(Ordering::is_eq);
    let mut tasks = Vec::from_iter((at_high && low != high).then(|| Task::Found(high.clone())));
    tasks.push(Task::Search(whole));
    tasks.extend(at_low.then(|| Task::Found(low.clone())));
    while let Some(task) = tasks.pop() {
        control.check()?;
        let interval = match task {
            Task::Found(root) => {
                roots.push(RealRoot::rational(root));
                continue;
            }
            Task::Search(interval) => interval.counted(p, control)?,
        };
        match interval.variations {
            Some(0) => {}
            Some(1) if interval.ends.iter().all(|end| end.is_ne()) => {
                let Interval { low, high, ends, .. } = interval;
                roots.push(RealRoot::isolated(p.clone(), low, high, ends[0]));
            }
            _ => {
                let [first, second] = interval.halves(p, control)?;
                let on_middle = first.ends[1].is_eq().then(|| Task::Found(first.high.clone()));
                tasks.push(Task::Search(second));
                tasks.extend(on_middle);
                tasks.push(Task::Search(first));
            }
        }
    }
    Ok(roots)
}

/// Whether the non-zero `p` has a root in the closed interval from `low` to `high`.
pub fn has_root_between(
    p: &Univariate,
    [low, high]: [Rational; 2],
    control: &Control,
) -> Stoppable<bool> {
    let p = square_free_part(p, control)?;
    Interval::fresh(&p, low, high, control)?.has_root(&p, control)
}

/// Calls `found` with each k in `cells` for which the square-free `p` has a root between `cut(k)`
/// and `cut(k + 1)`, both included. Roots that share a cell are not separated.
pub fn cells_with_root(
    p: &Univariate,
    cells: Range<u32>,
    cut: &impl Fn(u32) -> Rational,
    found: &mut impl FnMut(u32),
    control: &Control,
) -> Stoppable<()> {
    let mut ends = [cells.start, cells.end].map(cut);
    ends.sort();
    let [low, high] = ends;
    let whole = Interval::fresh(p, low, high, control)?;
    if cells.len() == 1 {
        if whole.has_root(p, control)? {
            found(cells.start);
        }
    } else if whole.variations != Some(0) || whole.ends.contains(&Ordering::Equal) {
        let middle = cells.start.midpoint(cells.end);
        cells_with_root(p, cells.start..middle, cut, found, control)?;
        cells_with_root(p, middle..cells.end, cut, found, control)?;
    }
    Ok(())
}

fn variations(signs: impl Iterator<Item = Option<Ordering>>) -> Option<usize> {
    let (mut count, mut last) = (0, Ordering::Equal);
    for sign in signs {
        if sign?.is_ne() {
            count += usize::from(last == sign?.reverse());
            last = sign?;
        }
    }
    Some(count)
}

impl Interval {
    /// Computed afresh from `p`, so the variations are known.
    fn fresh(p: &Univariate, low: Rational, high: Rational, control: &Control) -> Stoppable<Self> {
        if let Some(patch) = narrow_patch(p, &low, &high, control)?
            && let [Some(first), _, Some(last), _] = patch.corners().map(|end| end.sign())
            && let variations @ Some(_) = variations(patch.coefficients().iter().map(|c| c.sign()))
        {
            return Ok(Self { low, high, ends: [first, last], patch, variations });
        }
        let scaled = scaled_coefficients(p, p.degree(), &low, &high, control)?;
        Ok(Self {
            low,
            high,
            ends: [scaled[0].cmp0(), scaled[p.degree()].cmp0()],
            patch: Patch::rounded([scaled.len(), 1], &scaled),
            variations: variations(scaled.iter().map(|c| Some(c.cmp0()))),
        })
    }

    /// With the variations known, and with the same roots.
    fn counted(self, p: &Univariate, control: &Control) -> Stoppable<Self> {
        match self.variations {
            Some(_) => Ok(self),
            None => Self::fresh(p, self.low, self.high, control)?.closed_in(p, control),
        }
    }

    /// Ends included.
    fn has_root(self, p: &Univariate, control: &Control) -> Stoppable<bool> {
        let mut pending = vec![self];
        while let Some(interval) = pending.pop() {
            control.check()?;
            if interval.ends[0].is_eq() || interval.ends[0] != interval.ends[1] {
                return Ok(true);
            }
            let interval = interval.counted(p, control)?;
            if interval.variations != Some(0) {
                pending.extend(interval.halves(p, control)?);
            }
        }
        Ok(false)
    }

    fn halves(self, p: &Univariate, control: &Control) -> Stoppable<[Self; 2]> {
        let middle = midpoint(&self.low, &self.high);
        let [first, second] = self.patch.halves(0);
        let at_middle =
            second.coefficients()[0].sign().map_or_else(|| p.try_sign_at(&middle, control), Ok)?;
        let half = |low, high, ends: [Ordering; 2], patch: Patch| {
            let inner = patch.coefficients()[1..p.degree()].iter().map(|c| c.sign());
            let signs = [Some(ends[0])].into_iter().chain(inner).chain([Some(ends[1])]);
            Self { low, high, ends, variations: variations(signs), patch }
        };
        Ok([
            half(self.low, middle.clone(), [self.ends[0], at_middle], first),
            half(middle, self.high, [at_middle, self.ends[1]], second),
        ])
    }

    /// Closes in on a tight cluster of roots by Newton steps of doubling length (Sagraloff), so
    /// that the work does not follow the cluster's width.
    ///
    /// Variations are subadditive, and a root at a cut uses one up. So a part that has as many as
    /// the whole has all of its roots.
    fn closed_in(mut self, p: &Univariate, control: &Control) -> Stoppable<Self> {
        const SHORTEST_STEP: u32 = 16;
        let Some(count @ 2..) = self.variations else { return Ok(self) };
        let (mut step, mut growing) = (SHORTEST_STEP, true);
        while step >= SHORTEST_STEP {
            let part = match self.newton_part(p, count, step, control)? {
                Some((low, high)) => Some(Self::fresh(p, low, high, control)?),
                None => None,
            };
            match part.filter(|part| part.variations == Some(count)) {
                Some(part) => self = part,
                None => growing = false,
            }
            step = if growing { 2 * step } else { step / 2 };
        }
        Ok(self)
    }

    /// A part about 2^`step` times narrower, around Newton's guess at a root of order `count`.
    fn newton_part(
        &self,
        p: &Univariate,
        count: usize,
        step: u32,
        control: &Control,
    ) -> Stoppable<Option<(Rational, Rational)>> {
        let [at_low, _, at_high, _] = self.patch.corners().map(|corner| corner.upper.abs());
        let far = if at_low > at_high { &self.low } else { &self.high };
        let ratio = p.approximate(far, step + 8, control)?
            / p.derivative().approximate(far, step + 8, control)?;
        let Some(ratio) = ratio.to_rational() else { return Ok(None) };
        let guess = far - ratio * count as u64;
        let cell = Rational::from(&self.high - &self.low) >> step;
        let nearest = ((guess - &self.low) / &cell).round() * &cell + &self.low;
        let low = Rational::from(&nearest - &cell).max(self.low.clone());
        let high = (nearest + cell).min(self.high.clone());
        Ok((low < high).then_some((low, high)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, repeated};

    #[test]
    fn isolates_planted_roots_in_clusters_and_on_cuts() {
        let mut random = Random::new(10);
        for round in repeated(0..80) {
            let mut planted = vec![Rational::from(-4), Rational::from((random.between(-9, 9), 2))];
            for _ in 0..round % 5 {
                let root = random.rational(8);
                planted.push((Rational::from(1) >> random.between(1, 3000) as u32) + &root);
                planted.push(root);
            }
            planted.sort();
            planted.dedup();
            let nearly_real =
                Univariate::new(vec![1.into(), 0.into(), rug::Integer::from(1) << 400]);
            let p = planted.iter().fold(nearly_real, |p, root| {
                &p * &Univariate::new(vec![-root.numer().clone(), root.denom().clone()])
            });
            planted.retain(|root| root.clone().abs() <= 4);
            let found =
                roots_between(&Arc::new(p), &(-4).into(), &4.into(), &Control::new()).unwrap();
            assert_eq!(found.len(), planted.len());
            for (mut root, want) in found.into_iter().zip(planted) {
                assert_eq!(root.compare_rational(&want, &Control::new()), Ok(Ordering::Equal));
            }
        }
    }

    /// With one sign change there is one positive root, and p is positive only beyond it.
    #[test]
    fn the_root_bound_is_above_the_largest_root() {
        let mut random = Random::new(47);
        for round in repeated(0..300) {
            let lower_terms = (1..=1 + round % 4).rev().map(|k| -random.integer(2 * k).abs());
            let p = Univariate::new(lower_terms.chain([1.into()]).collect());
            assert!(p.sign_at(&root_bound(&p)).is_gt());
        }
    }
}
