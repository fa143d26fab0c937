//! What is known of some values of the parameters.

use crate::expression::Choice;
use crate::grid::Region;
use crate::number::Bound;

/// A stretch of up to this many pixels goes to one walk.
const LONGEST_WALK: f64 = 512.0;

#[derive(Clone)]
pub struct Stretch<B> {
    pub choice: Choice<B>,
    /// The pixels that it may meet.
    pub reach: Region<2>,
    /// Its length in pixels, at most.
    pub extent: f64,
    pub depth: u32,
    /// Whether it has been looked at. If not, the next three are false.
    pub is_seen: bool,
    /// All of it counts, and is one connected arc.
    pub is_arc: bool,
    /// Along that arc, neither coordinate turns back.
    pub is_monotone: bool,
    /// Rounding hides on which side of a grid line it is, so halving will not help.
    pub is_blurred: bool,
}

impl<B: Bound> Stretch<B> {
    pub fn unseen(choice: Choice<B>, reach: Region<2>) -> Self {
        let [is_seen, is_arc, is_monotone, is_blurred] = [false; 4];
        let (extent, depth) = (f64::INFINITY, 0);
        Self { choice, reach, extent, depth, is_seen, is_arc, is_monotone, is_blurred }
    }

    pub fn is_short_and_monotone(&self) -> bool {
        self.is_monotone && self.extent <= LONGEST_WALK
    }

    pub fn is_for_walking(&self) -> bool {
        let is_long = self.extent > 2.0 && !self.is_blurred;
        self.is_short_and_monotone() && is_long && self.choice.halves(0).is_some()
    }
}
