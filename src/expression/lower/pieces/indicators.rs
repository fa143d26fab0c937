//! Pieces as arithmetic, for sums in which the cases would multiply.

use super::{Complex, Piece, Pieces};
use crate::expression::lower::terms::{Term, Terms, root};
use crate::expression::{Binary, Comparison, Expression, Node, Op, Parsed, Unary};

impl Terms<'_> {
    /// The same value in one piece: the sum of each value times the indicator of its case. That needs every
    /// condition and every value to be defined everywhere.
    pub(super) fn as_sum(&mut self, pieces: &Pieces) -> Parsed<Option<Pieces>> {
        let is_total = |Piece { case, value }: &Piece| {
            let mut nodes = case.iter().flat_map(|literal| &literal.condition[..]);
            value.im.is_none()
                && root(&value.re).is_total
                && nodes.all(|node| node.is_total && node.op != Op::Twofold)
        };
        if !pieces.is_exhaustive || !pieces.list.iter().all(is_total) {
            return Ok(None);
        }
        let mut sum = self.number(0)?;
        for piece in &pieces.list {
            let mut product = piece.value.re.clone();
            for literal in &piece.case {
                let indicator = self.indicator(&literal.condition)?;
                let factor = if literal.holds { indicator } else { self.one_minus(&indicator)? };
                product = self.times(&product, &factor)?;
            }
            sum = self.plus(&sum, &product)?;
        }
        Ok(Some(Pieces::whole(Complex::real(sum))))
    }

    /// 1 where `condition` holds, and 0 elsewhere.
    fn indicator(&mut self, condition: &[Node]) -> Parsed<Term> {
        let mut stack: Vec<Term> = Vec::new();
        for (index, node) in condition.iter().enumerate() {
            let mut pop = || stack.pop().expect("each operator has its operands");
            let indicator = match node.op {
                Op::Compare(comparison) => {
                    let value = Expression::new(&condition[..index]).nodes().to_vec();
                    self.indicator_of_test(&value, comparison)?
                }
                Op::Not => self.one_minus(&pop())?,
                Op::And => self.of_two(Binary::Min, &pop(), &pop())?,
                Op::Or => self.of_two(Binary::Max, &pop(), &pop())?,
                _ => continue,
            };
            stack.push(indicator);
        }
        Ok(stack.remove(0))
    }

    fn indicator_of_test(&mut self, value: &Term, comparison: Comparison) -> Parsed<Term> {
        use Comparison::*;
        let sign = self.of(Unary::Sign, value)?;
        let strict = match comparison {
            Equal | NotEqual => self.square(&sign)?,
            Greater | LessOrEqual => self.with_number(Binary::Max, &sign, 0)?,
            Less | GreaterOrEqual => {
                let negated = self.of(Unary::Negate, &sign)?;
                self.with_number(Binary::Max, &negated, 0)?
            }
        };
        if matches!(comparison, NotEqual | Greater | Less) {
            Ok(strict)
        } else {
            self.one_minus(&strict)
        }
    }
}
