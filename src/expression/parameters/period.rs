//! How a value changes when one variable is shifted.

use rustc_hash::FxHashMap;

use crate::expression::graph::Multiple;
use crate::expression::{Binary, Graph, Id, Step, Unary};

/// f(t + p) = f(t) + `slope`·p for each whole multiple p of `period`, and for every p if `period` is zero.
#[derive(Clone, Debug)]
pub struct Trend {
    pub slope: Multiple,
    pub period: Multiple,
}

impl Trend {
    fn line(slope: i32) -> Self {
        Self { slope: Multiple::number(slope), period: Multiple::number(0) }
    }

    pub fn is_periodic(&self) -> bool {
        self.slope.is_zero()
    }

    pub fn is_line(&self) -> bool {
        self.period.is_zero()
    }

    fn scaled(&self, factor: &Multiple) -> Self {
        Self { slope: self.slope.times(factor), period: self.period.clone() }
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        let period = self.period.common_multiple(&other.period)?;
        Some(Self { slope: self.slope.plus(&other.slope)?, period })
    }

    /// With a period over which it rises by a whole multiple of `rise`.
    fn rising_by(&self, rise: &Multiple) -> Option<Self> {
        let Some(run) = self.slope.reciprocal() else { return Some(self.clone()) };
        Some(Self { period: self.period.common_multiple(&run.times(rise))?, ..self.clone() })
    }
}

impl Graph {
    /// Of a value or a condition, along `variable`. It holds wherever `root` is defined.
    pub(super) fn trend(&mut self, root: Id, variable: usize) -> Option<Trend> {
        let pi = self.insert(Step::Pi);
        let turn = self.as_multiple(pi).times(&Multiple::number(2));
        let (mut trends, level) = (FxHashMap::<Id, Trend>::default(), Trend::line(0));
        for id in self.below(root).into_iter().filter(|&id| self.uses(id, variable)) {
            let of = |operand: Id| trends.get(&operand).unwrap_or(&level);
            let opposite = |operand: Id| of(operand).scaled(&Multiple::number(-1));
            let trend = match self[id] {
                Step::Variable(_) => Trend::line(1),
                Step::Unary(Unary::Negate, a) => opposite(a),
                Step::Unary(Unary::Sin | Unary::Cos, a) => {
                    Trend { period: of(a).rising_by(&turn)?.period, ..level.clone() }
                }
                Step::Unary(Unary::Floor | Unary::Ceil, a) => {
                    of(a).rising_by(&Multiple::number(1))?
                }
                Step::Binary(Binary::Add, a, b) => of(a).plus(of(b))?,
                Step::Binary(Binary::Subtract, a, b) => of(a).plus(&opposite(b))?,
                Step::Binary(Binary::Multiply, a, b) if !self.varies(a) || !self.varies(b) => {
                    let (constant, other) = if self.varies(a) { (b, a) } else { (a, b) };
                    of(other).scaled(&self.as_multiple(constant))
                }
                Step::Binary(Binary::Divide, a, b) if !self.varies(b) => {
                    of(a).scaled(&self.as_multiple(b).reciprocal()?)
                }
                // Anything else repeats when all its operands do.
                ref step => step.operands().try_fold(level.clone(), |all, operand| {
                    all.plus(Some(of(operand)).filter(|trend| trend.is_periodic())?)
                })?,
            };
            trends.insert(id, trend);
        }
        Some(trends.remove(&root).unwrap_or(level))
    }
}
