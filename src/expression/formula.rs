//! From a tape of polynomial tests to a formula for the exact algebra.

use super::expand::expand;
use super::export::operators;
use super::limits::Budget;
use super::postfix::{Expression, Node, push};
use super::{Binary, Id, Step, Tape, Unary};
use crate::algebra::Formula;
use crate::control::Control;

/// A tape shares its parts and a formula does not, so a formula may be far larger.
const MOST_PARTS: usize = 1 << 16;

impl Tape {
    /// At least the total degree of every value, if all are polynomials with rational coefficients.
    pub fn degree(&self) -> Option<usize> {
        let mut degrees: Vec<usize> = Vec::with_capacity(self.len());
        for step in self.steps() {
            let greatest = step.operands().map(|operand| degrees[operand]).max().unwrap_or(0);
            degrees.push(match *step {
                Step::Variable(_) => 1,
                Step::Unary(Unary::Power(exponent), _) => {
                    greatest.saturating_mul(exponent as usize)
                }
                Step::Binary(Binary::Multiply, a, b) => degrees[a].saturating_add(degrees[b]),
                Step::Binary(Binary::Divide, _, divisor) => {
                    matches!(&self[divisor], Step::Number(number) if *number.exact() != 0)
                        .then_some(greatest)?
                }
                Step::Unary(Unary::Negate, _)
                | Step::Binary(Binary::Add | Binary::Subtract, ..) => greatest,
                Step::Number(_)
                | Step::Truth(_)
                | Step::Test(..)
                | Step::And(..)
                | Step::Or(..) => greatest,
                _ => return None,
            });
        }
        degrees.pop()
    }

    pub fn is_polynomial(&self) -> bool {
        self.degree().is_some()
    }

    /// `None` unless it is a condition on polynomials of at most `most_degree`, and within the limits on
    /// input. A stop gives `None` too.
    pub fn formula(&self, most_degree: usize, control: &Control) -> Option<Formula> {
        let budget = Budget::new(control);
        let mut writer = Writer { tape: self, budget, most_degree, parts: 0 };
        self.is_polynomial().then(|| writer.formula(self.root()))?
    }
}

struct Writer<'a> {
    tape: &'a Tape,
    budget: Budget,
    most_degree: usize,
    parts: usize,
}

impl Writer<'_> {
    fn formula(&mut self, condition: Id) -> Option<Formula> {
        self.parts += 1;
        stacker::maybe_grow(64 << 10, 1 << 20, || match self.tape[condition] {
            _ if self.parts > MOST_PARTS => None,
            Step::Truth(true) => Some(Formula::All(Vec::new())),
            Step::Truth(false) => Some(Formula::Any(Vec::new())),
            Step::And(a, b) => Some(Formula::All(vec![self.formula(a)?, self.formula(b)?])),
            Step::Or(a, b) => Some(Formula::Any(vec![self.formula(a)?, self.formula(b)?])),
            Step::Test(test, value) => {
                let mut nodes = Vec::new();
                self.write(value, &mut nodes)?;
                let written = Expression::new(&nodes);
                let is_low = |degree: &u16| usize::from(*degree) <= self.most_degree;
                written.root().degrees.iter().all(is_low).then_some(())?;
                let (polynomial, _) = expand(written, &mut self.budget).ok()?;
                Some(Formula::Sign(polynomial.narrowed(), test.passes()))
            }
            _ => None,
        })
    }

    /// Appends `value` in postfix.
    fn write(&mut self, value: Id, nodes: &mut Vec<Node>) -> Option<()> {
        for operand in self.tape[value].operands() {
            stacker::maybe_grow(64 << 10, 1 << 20, || self.write(operand, nodes))?;
        }
        self.budget.spend(8, 0, 0).ok()?;
        let mut ops = operators(&self.tape[value])?.into_iter();
        ops.try_for_each(|op| push(nodes, op, 0, &mut self.budget).ok())
    }
}
