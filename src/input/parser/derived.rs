//! Functions that are written out in terms of others.

use super::Parser;
use crate::expression::{Binary, Node, Op, Part, Unary};
use crate::input::{Fault, Parsed};

const ADD: Op = Op::Binary(Binary::Add);
const MULTIPLY: Op = Op::Binary(Binary::Multiply);
const DIVIDE: Op = Op::Binary(Binary::Divide);
const ABS: Op = Op::Unary(Unary::Abs);
const FLOOR: Op = Op::Unary(Unary::Floor);

impl Parser<'_> {
    /// Takes off the last value, in a form that is cheap to repeat.
    pub(super) fn pop_held(&mut self) -> Parsed<Vec<Node>> {
        let value = self.pop();
        self.held(value)
    }

    /// Appends `value`, and then `ops`.
    fn write<const N: usize>(&mut self, value: &[Node], ops: [Op; N], at: usize) -> Parsed<()> {
        self.repeat(value, at)?;
        self.push_all(ops, at)
    }

    /// b·(a/b − ⌊a/b⌋), of the last two values.
    pub(super) fn modulo(&mut self, at: usize) -> Parsed<()> {
        let divisor = self.pop_held()?;
        self.write(&divisor, [DIVIDE], at)?;
        let quotient = self.pop_held()?;
        self.repeat(&divisor, at)?;
        self.repeat(&quotient, at)?;
        self.write(&quotient, [FLOOR, Op::Binary(Binary::Subtract), MULTIPLY], at)
    }

    /// sign(a)·mod(|a|, |b|)
    pub(super) fn remainder(&mut self, at: usize) -> Parsed<()> {
        let (divisor, dividend) = (self.pop(), self.pop_held()?);
        self.write(&dividend, [Op::Unary(Unary::Sign)], at)?;
        self.write(&dividend, [ABS], at)?;
        self.write(&divisor, [ABS], at)?;
        self.modulo(at)?;
        self.push(MULTIPLY, at)
    }

    /// sign(a)·⌊|a| + 1/2⌋
    pub(super) fn round_away(&mut self, at: usize) -> Parsed<()> {
        let value = self.pop_held()?;
        self.write(&value, [Op::Unary(Unary::Sign)], at)?;
        self.write(&value, [ABS, Op::number((1, 2).into()), ADD, FLOOR, MULTIPLY], at)
    }

    /// ⌊a/2 + 1/4⌋ + ⌈a/2 − 1/4⌉. The first steps up at each 2k − 1/2, and the second just after each 2k + 1/2.
    pub(super) fn round_to_even(&mut self, at: usize) -> Parsed<()> {
        let value = self.pop_held()?;
        for (shift, step) in [(1, FLOOR), (-1, Op::Unary(Unary::Ceil))] {
            self.write(
                &value,
                [Op::Integer(2), DIVIDE, Op::number((shift, 4).into()), ADD, step],
                at,
            )?;
        }
        self.push(ADD, at)
    }

    /// √(|a|² + |b|² + …), of the last `count` values.
    pub(super) fn hypot(&mut self, count: usize, at: usize) -> Parsed<()> {
        self.lowering.squares_lengths = true;
        for (index, value) in self.pop_several(count).into_iter().enumerate() {
            self.nodes.extend(value);
            if self.last().complex_parts().next().is_some() {
                self.push(ABS, at)?;
            }
            self.push_all([Op::Integer(2), Op::Binary(Binary::Power)], at)?;
            if index > 0 {
                self.push(ADD, at)?;
            }
        }
        self.push(Op::Unary(Unary::Root(2)), at)
    }

    pub(super) fn overline(&mut self, at: usize) -> Parsed<()> {
        if self.last().is_constant() || self.last().complex_parts().next().is_none() {
            let cause = "ambiguous: this bar may mark a mean or repeating digits; write conj(…) for a conjugate";
            return Err(Fault::new(at, cause));
        }
        self.complex_part(Part::Conjugate, at)
    }

    pub(super) fn complex_part(&mut self, part: Part, at: usize) -> Parsed<()> {
        self.lexer.names.expects_complex = true;
        if !self.lowering.is_complex && !self.last().is_total {
            self.part_of_real_at.get_or_insert(at);
        }
        let value = self.pop();
        let value = self.lowering.part(part, value, at, self.budget)?;
        self.nodes.extend(value);
        Ok(())
    }
}
