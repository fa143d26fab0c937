//! What two tests of one conjunction prove together, from their values' gradients.

use crate::expression::Test;
use crate::number::{Bound, Interval};

/// A value on a box: f(q) is in `at_centre` + Σ `slopes`ₖ·(q − centre)ₖ, by the mean value theorem. Only the
/// axes along which the box has a width are listed.
pub struct Linear<B> {
    pub test: Test,
    pub at_centre: Interval<B>,
    pub slopes: Vec<Interval<B>>,
}

fn dot<B: Bound>(a: &[Interval<B>], b: &[Interval<B>]) -> Interval<B> {
    a.iter().zip(b).fold(a[0].like(0.0, 0.0), |sum, (a, b)| sum.plus(&a.times(b)))
}

/// Some number near `above`/`below`. Any would do for the proofs.
fn ratio<B: Bound>(above: &Interval<B>, below: &Interval<B>) -> Option<Interval<B>> {
    let ratio = match below.signs() {
        [false, false, true] => above.over_positive(below),
        [true, false, false] => above.negated().over_positive(&below.negated()),
        _ => return None,
    };
    ratio.is_finite().then(|| Interval::point(ratio.low))
}

impl<B: Bound> Linear<B> {
    fn rough_slopes(&self) -> Vec<Interval<B>> {
        self.slopes.iter().map(Interval::near_middle).collect()
    }

    /// `a`·self + `b`·other.
    fn combined(&self, a: &Interval<B>, other: &Self, b: &Interval<B>) -> Self {
        let mix = |own: &Interval<B>, other: &Interval<B>| own.times(a).plus(&other.times(b));
        let slopes = self.slopes.iter().zip(&other.slopes).map(|(own, other)| mix(own, other));
        Self {
            test: self.test,
            at_centre: mix(&self.at_centre, &other.at_centre),
            slopes: slopes.collect(),
        }
    }

    /// Whether its test fails wherever that of `given` passes. `offsets` holds q − centre.
    ///
    /// Where two curves nearly touch, each value has both signs until the box is as thin as the gap. But for a
    /// fitting λ, h = f − λ·g barely varies, and f = h + λ·g.
    pub fn fails_given(&self, given: &Self, offsets: &[Interval<B>]) -> bool {
        let (own, other) = (self.rough_slopes(), given.rough_slopes());
        let Some(lambda) = ratio(&dot(&own, &other), &dot(&other, &other)) else { return false };
        let h = self.combined(&lambda.like(1.0, 1.0), given, &lambda.negated());
        let [negative, _, positive] =
            given.test.passes().map(|passes| if passes { f64::INFINITY } else { 0.0 });
        let range = h.at_centre.plus(&dot(&h.slopes, offsets));
        self.test.outcome(range.plus(&lambda.times(&lambda.like(-negative, positive))).signs())
            == Some(false)
    }

    /// Whether its test fails on the whole box. `offsets` holds q − centre.
    pub fn fails(&self, offsets: &[Interval<B>]) -> bool {
        self.test.outcome(self.at_centre.plus(&dot(&self.slopes, offsets)).signs()) == Some(false)
    }

    /// Krawczyk's box for two values of two coordinates, less the centre. `offsets` holds q − centre.
    ///
    /// It holds every common zero in the box. If it lies in the box's interior, there is exactly one.
    ///
    /// Proof: let F be the pair and C any matrix. By the mean value theorem, T(q) = q − C·F(q) lies in
    /// centre − C·F(centre) + (I − C·J)·(q − centre), where J holds the slopes. That is the image, and T fixes each
    /// zero. If the image is in the interior, T has a fixed point (Brouwer). The image is then also narrower than the
    /// box, so each I − C·J is a contraction in the norm that the box's sides give. So C is regular, and F is zero at
    /// the fixed point. And each J is regular, so F takes no value twice.
    pub fn image(&self, other: &Self, offsets: &[Interval<B>]) -> Option<[Interval<B>; 2]> {
        let (f, g) = (self.rough_slopes(), other.rough_slopes());
        let ([a, b], [c, d]) = (&f[..], &g[..]) else { return None };
        let determinant = a.times(d).minus(&b.times(c));
        let along = |axis: usize, adjugate_row: [&Interval<B>; 2]| {
            let [p, q] = adjugate_row.map(|entry| ratio(entry, &determinant));
            let mut step = self.combined(&p?, other, &q?);
            step.slopes[axis] = step.slopes[axis].minus(&a.like(1.0, 1.0));
            Some(step.at_centre.plus(&dot(&step.slopes, offsets)).negated())
        };
        Some([along(0, [d, &b.negated()])?, along(1, [&c.negated(), a])?])
    }

    /// Whether two values of two coordinates are proved to have a common zero. `offsets` holds q − centre, and
    /// `room` holds only such offsets.
    pub fn meets(&self, other: &Self, offsets: &[Interval<B>], room: &[Interval<B>]) -> bool {
        self.image(other, offsets).is_some_and(|image| {
            image
                .iter()
                .zip(room)
                .all(|(image, room)| room.low < image.low && image.high < room.high)
        })
    }
}
