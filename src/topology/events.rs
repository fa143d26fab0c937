//! The vertical lines on which something happens, and how the branches reach each.

use rug::Rational;

use crate::algebra::{
    Bivariate, Fiber, FiberPoint, Fibers, Pair, RealRoot, Univariate, distinct_roots,
};
use crate::control::{Control, Stoppable};
use crate::number::{Ball, simplest_between};

/// Where a branch goes as it nears an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Down,
    Root(usize),
    Up,
}

#[derive(Clone, Debug)]
pub struct Event {
    pub fiber: Fiber,
    /// The whole line belongs to the curve.
    pub vertical: bool,
    /// The limit of each branch, from the bottom: those on the left, and those on the right.
    pub limits: [Vec<Limit>; 2],
    /// For each root, whether the gradient vanishes there.
    pub singular: Vec<bool>,
}

impl Event {
    /// The branches that reach `root` from the left and from the right.
    pub fn branches(&self, root: usize) -> [usize; 2] {
        self.limits
            .each_ref()
            .map(|side| side.iter().filter(|&&limit| limit == Limit::Root(root)).count())
    }
}

/// The events of the square-free curve `upright`(x)·f(x, y), where f has no vertical line.
pub fn events(
    fibers: &mut Fibers,
    upright: &Univariate,
    control: &Control,
) -> Stoppable<Vec<Event>> {
    let f = fibers.curve().clone();
    let critical = fibers.critical(control)?.try_times(upright, control)?;
    let abscissas: Vec<RealRoot> =
        distinct_roots(&critical, None, control)?.into_iter().map(|root| root.0).collect();
    let mut with_slope = Pair::new(f.clone(), f.derivative_x());
    let phase = control.phase("events", abscissas.len());
    let mut events = Vec::new();
    for (index, x) in abscissas.iter().enumerate() {
        let mut fiber = fibers.above(x.clone(), control)?;
        let neighbours = [
            index.checked_sub(1).map(|k| abscissas[k].high()),
            abscissas.get(index + 1).map(RealRoot::low),
        ];
        let limits = limits(&f, &mut fiber, neighbours, control)?;
        let vertical = fiber.x.is_root_of(upright, control)?;
        let mut event = Event { fiber, vertical, limits, singular: Vec::new() };
        for root in 0..event.fiber.roots.len() {
            let [left, right] = event.branches(root);
            let is_multiple = event.fiber.roots[root].multiplicity > 1;
            let mut point = FiberPoint { fibers, fiber: &mut event.fiber, index: root };
            let singular = vertical
                || left + right != 2
                || is_multiple && point.common_order(&mut with_slope, control)?.is_some();
            event.singular.push(singular);
        }
        events.push(event);
        phase.advance(1);
    }
    Ok(events)
}

/// Fences off each root by two horizontal lines, and comes so near the event that f has no zero on
/// any fence. No branch can then leave its lane, so one sample on each side tells every limit.
/// `neighbours` bound the events before and after this one.
pub fn limits(
    f: &Bivariate,
    fiber: &mut Fiber,
    neighbours: [Option<&Rational>; 2],
    control: &Control,
) -> Stoppable<[Vec<Limit>; 2]> {
    let fences = fences(fiber);
    let transposed = f.transposed();
    let on_fences: Vec<Univariate> =
        fences.iter().map(|y| transposed.try_at_x(y, control)).collect::<Stoppable<_>>()?;
    let mut bits = 4;
    let samples = loop {
        fiber.x.refine(bits + 1, control)?;
        let (low, high, step) = (fiber.x.low(), fiber.x.high(), crate::number::power_of_two(-bits));
        let beside = |end: &Rational, steps: i32| step.clone() * steps + end;
        let left = simplest_between(&beside(low, -2), &beside(low, -1));
        let right = simplest_between(&beside(high, 1), &beside(high, 2));
        let size = left.numer().significant_bits();
        let strip = Ball::spanning(&left, &right, 2 * bits as u32 + size + 64);
        if neighbours[0].is_none_or(|before| *before < left)
            && neighbours[1].is_none_or(|after| right < *after)
            && on_fences.iter().try_fold(true, |clear, p| {
                Ok(clear && p.try_enclose(&strip, control)?.excludes_zero())
            })?
        {
            break [left, right];
        }
        bits += bits / 2;
    };
    let side = |x: &Rational| {
        let limit = |(mut y, _): (RealRoot, usize)| {
            Ok(match y.rank_among(&fences, control)? {
                0 => Limit::Down,
                lane if lane == fences.len() => Limit::Up,
                lane => Limit::Root(lane - 1),
            })
        };
        distinct_roots(&f.try_at_x(x, control)?, None, control)?
            .into_iter()
            .map(limit)
            .collect::<Stoppable<_>>()
    };
    Ok([side(&samples[0])?, side(&samples[1])?])
}

/// Simple rationals below, between and above the roots, and well away from them.
fn fences(fiber: &Fiber) -> Vec<Rational> {
    let (Some(first), Some(last)) = (fiber.roots.first(), fiber.roots.last()) else {
        return vec![Rational::new()];
    };
    let between = fiber.roots.windows(2).map(|pair| {
        let third = Rational::from(&pair[1].low - &pair[0].high) / 3;
        simplest_between(&Rational::from(&pair[0].high + &third), &(&pair[1].low - third))
    });
    let mut fences = vec![first.low.clone().floor() - 1];
    fences.extend(between);
    fences.push(last.high.clone().ceil() + 1);
    fences
}
