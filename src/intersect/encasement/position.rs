//! Where on a chord a crossing is.

use std::cmp::Ordering;

use rug::Rational;

use super::brackets::Bracket;
use crate::algebra::RealRoot;
use crate::control::{Control, Stoppable};

/// A value of the chord's parameter t. Two exact ones can always be compared.
#[derive(Clone, Debug)]
pub enum Position {
    Exact(RealRoot),
    Within(Bracket),
}

impl Position {
    pub fn low(&self) -> &Rational {
        match self {
            Self::Exact(t) => t.low(),
            Self::Within([low, _]) => low,
        }
    }

    pub fn high(&self) -> &Rational {
        match self {
            Self::Exact(t) => t.high(),
            Self::Within([_, high]) => high,
        }
    }

    /// If they differ, their intervals are left disjoint. `None` if that cannot be done.
    pub fn compare(&mut self, other: &mut Self, control: &Control) -> Stoppable<Option<Ordering>> {
        match (&mut *self, &mut *other) {
            (Self::Exact(a), Self::Exact(b)) => return a.compare(b, control).map(Some),
            (Self::Exact(t), _) | (_, Self::Exact(t)) => t.refine(64, control)?,
            _ => {}
        }
        let order = self.low().cmp(other.low());
        Ok((self.high() < other.low() || other.high() < self.low()).then_some(order))
    }

    pub fn compare_rational(&self, t: &Rational, control: &Control) -> Stoppable<Option<Ordering>> {
        Ok(match self {
            Self::Exact(own) => Some(own.clone().compare_rational(t, control)?),
            Self::Within([low, high]) => (low.cmp(t) == high.cmp(t)).then(|| low.cmp(t)),
        })
    }
}
