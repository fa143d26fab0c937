//! What relations that are made from others have in common.

use std::borrow::Cow;

use super::{Form, Relation};
use crate::control::Control;
use crate::error::Error;
use crate::expression::limits::Budget;
use crate::expression::{Binary, Factored, Fault, Node, Op, Parsed, push};

impl Relation {
    /// A plain sum of monomials has none of its own, and is written out.
    pub(super) fn nodes(&self) -> Parsed<Cow<'_, [Node]>> {
        let (false, Form::Polynomial(Factored { factors, .. })) =
            (self.has_formula(), self.form(0))
        else {
            return Ok(Cow::from(&self.0.nodes));
        };
        let (mut nodes, budget) = (Vec::new(), &mut Budget::new(&Control::new()));
        let mut append = |op: Op| push(&mut nodes, op, 0, budget);
        append(Op::Integer(0))?;
        for (powers, coefficient) in factors[0].0.terms() {
            append(Op::number(coefficient.into()))?;
            for axis in (0..3).filter(|&axis| powers[axis] > 0) {
                append(Op::Variable(axis))?;
                append(Op::Integer(powers[axis] as i64))?;
                append(Op::Binary(Binary::Power))?;
                append(Op::Binary(Binary::Multiply))?;
            }
            append(Op::Binary(Binary::Add))?;
        }
        Ok(nodes.into())
    }
}

/// For a fault in nodes that no text spells out.
pub fn without_place(fault: Fault) -> Error {
    match fault {
        Fault::At(_, cause) | Fault::Remediable(_, cause, _) => Error::invalid(cause),
        Fault::Complex(_) | Fault::Stopped(_) => fault.within(""),
    }
}
