//! An exact number that is ready for interval arithmetic.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rug::Rational;

use super::Interval;

/// A rational, with its enclosure in doubles. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Constant(Arc<(Rational, Interval<f64>)>);

impl Constant {
    pub fn new(exact: Rational) -> Self {
        let in_doubles = match exact.numer().to_i32().filter(|_| exact.is_integer()) {
            Some(small) => Interval::point(small.into()),
            None => Interval::around(&exact, 53),
        };
        Self(Arc::new((exact, in_doubles)))
    }

    pub fn exact(&self) -> &Rational {
        &self.0.0
    }

    #[inline]
    pub fn in_doubles(&self) -> Interval<f64> {
        self.0.1.clone()
    }
}

impl PartialEq for Constant {
    fn eq(&self, other: &Self) -> bool {
        self.exact() == other.exact()
    }
}

impl Eq for Constant {}

impl Hash for Constant {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.exact().hash(state);
    }
}
