//! Undoing the linear steps above one part of a value.

use std::cmp::Ordering;

use super::Graph;
use crate::expression::{Binary, Id, Step, Unary};

/// A value is `part` − `level`, times a constant whose sign is `sign`.
pub struct Isolated {
    pub part: Id,
    pub level: Id,
    pub sign: Ordering,
}

impl Graph {
    /// Goes down from `value`, which `matters`, through sums and constant factors in which just one operand does.
    pub fn isolated(&mut self, value: Id, matters: impl Fn(&Self, Id) -> bool) -> Isolated {
        let mut found = Isolated { part: value, level: self.number(0), sign: Ordering::Greater };
        while let Some(inner) = self.one_step_down(&found, &matters) {
            let sign = if inner.sign.is_lt() { found.sign.reverse() } else { found.sign };
            found = Isolated { sign, ..inner };
        }
        found
    }

    /// The sign is that of this step alone.
    fn one_step_down(
        &mut self,
        &Isolated { part, level, .. }: &Isolated,
        matters: impl Fn(&Self, Id) -> bool,
    ) -> Option<Isolated> {
        let (function, part, other, is_first) = match self[part] {
            Step::Unary(Unary::Negate, a) => (Binary::Subtract, a, self.number(0), false),
            Step::Binary(function, a, b) if !matters(self, b) => (function, a, b, true),
            Step::Binary(function, a, b) if !matters(self, a) => (function, b, a, false),
            _ => return None,
        };
        let (sign, level) = match (function, is_first) {
            (Binary::Add, _) => (Ordering::Greater, self.minus(level, other)),
            (Binary::Subtract, true) => (Ordering::Greater, self.plus(level, other)),
            (Binary::Subtract, false) => (Ordering::Less, self.minus(other, level)),
            (Binary::Multiply, _) => (self.strict_sign(other)?, self.over(level, other)),
            (Binary::Divide, true) => (self.strict_sign(other)?, self.times(level, other)),
            _ => return None,
        };
        Some(Isolated { part, level, sign })
    }

    /// Of a constant that is proved not to be zero.
    pub fn strict_sign(&self, value: Id) -> Option<Ordering> {
        match (!self.varies(value)).then(|| self.constant_signs(value))? {
            [true, false, false] => Some(Ordering::Less),
            [false, false, true] => Some(Ordering::Greater),
            _ => None,
        }
    }
}
