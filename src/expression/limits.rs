//! The documented limits on input. Each is checked before the work that it guards.

use rug::Rational;

use super::{Fault, Parsed};
use crate::control::{Control, Stoppable};

pub const MAX_TEXT_BYTES: usize = 64 << 20;
pub const MAX_NESTING: usize = 1000;
pub const MAX_DEGREE: usize = 1024;

/// Numbers, names and operators in all. They take 640 MiB.
const MAX_NODES: usize = 1 << 24;

/// The same, unless the relation is just polynomial equations with rational coefficients. Every box of the
/// descent may hold a copy of so many.
const MAX_GENERAL_NODES: usize = 1 << 19;

/// Those that definitions, pieces and complex values add.
const MAX_MADE_NODES: usize = 1 << 19;

/// Comparisons, and factors that are set to zero. Each may be a drawing of its own.
const MAX_PARTS: usize = 1 << 16;

/// About 39,000 decimal digits. A power 2·`MAX_DEGREE` of such a number has an exponent of 2²⁸,
/// inside MPFR's range of 2³⁰.
pub const MAX_NUMBER_BITS: usize = 1 << 17;

/// The largest expanded polynomial, 256 MiB.
const MAX_EXPANSION_BITS: usize = 1 << 31;

pub fn bits(value: &Rational) -> usize {
    value.numer().significant_bits().max(value.denom().significant_bits()) as usize
}

pub fn check_size(nodes: usize, at: usize) -> Parsed<()> {
    if nodes <= MAX_NODES {
        return Ok(());
    }
    Err(Fault::new(
        at,
        format!("this has over {MAX_NODES} numbers, names and operators, the limit"),
    ))
}

/// For a relation that is not just polynomial equations with rational coefficients.
pub fn check_general_size(nodes: usize, at: usize) -> Parsed<()> {
    if nodes <= MAX_GENERAL_NODES {
        return Ok(());
    }
    let cause = format!(
        "this has over {MAX_GENERAL_NODES} numbers, names and operators, \
        the limit for all but polynomial equations with rational coefficients"
    );
    Err(Fault::new(at, cause))
}

pub fn check_parts(parts: usize, at: usize) -> Parsed<()> {
    if parts <= MAX_PARTS {
        return Ok(());
    }
    Err(Fault::new(at, format!("this has over {MAX_PARTS} comparisons and factors, the limit")))
}

pub fn check_number_bits(bits: usize, at: usize) -> Parsed<()> {
    if bits <= MAX_NUMBER_BITS {
        return Ok(());
    }
    let cause =
        format!("this needs a number of over {MAX_NUMBER_BITS} bits (39,000 digits), the limit");
    Err(Fault::new(at, cause))
}

/// Checks that `terms` coefficients of `bits` each may be held at once.
pub fn check_expansion(terms: usize, bits: usize, at: usize) -> Parsed<()> {
    check_number_bits(bits, at)?;
    if terms.saturating_mul(bits + 128) <= MAX_EXPANSION_BITS {
        return Ok(());
    }
    Err(Fault::new(at, "expanding this needs over 256 MiB, the limit"))
}

/// Bounds the total arithmetic, since short text can repeat a costly step many times.
pub struct Budget {
    left: usize,
    made: usize,
    /// What may be spent before the next look at the clock.
    unchecked: usize,
    control: Control,
}

impl Budget {
    pub fn new(control: &Control) -> Self {
        Self { left: 8 * MAX_EXPANSION_BITS, made: 0, unchecked: 1 << 20, control: control.clone() }
    }

    pub fn control(&self) -> &Control {
        &self.control
    }

    /// Notices a stop, after every so much work.
    pub fn tick(&mut self, cost: usize) -> Parsed<()> {
        self.unchecked = match self.unchecked.checked_sub(cost) {
            Some(rest) => rest,
            None => self.control.check().map(|()| 1 << 20).map_err(Fault::Stopped)?,
        };
        Ok(())
    }

    /// Runs a step that is long enough to watch the clock itself.
    pub fn run<T>(&self, step: impl FnOnce(&Control) -> Stoppable<T>) -> Parsed<T> {
        step(&self.control).map_err(Fault::Stopped)
    }

    /// Pays for nodes that the text does not spell out: short text can ask for very many.
    pub fn spend_on_nodes(&mut self, nodes: usize, at: usize) -> Parsed<()> {
        self.made += nodes;
        if self.made > MAX_MADE_NODES {
            let cause = format!(
                "written out, the definitions, pieces and complex values up to here \
                have over {MAX_MADE_NODES} numbers, names and operators, the limit"
            );
            return Err(Fault::new(at, cause));
        }
        self.tick(64 * nodes)
    }

    /// Pays for making `terms` numbers of `bits` each. Long numbers cost more than their length.
    pub fn spend(&mut self, terms: usize, bits: usize, at: usize) -> Parsed<()> {
        check_expansion(terms, bits, at)?;
        let cost = terms.saturating_mul((bits + 128) * (1 + bits / 4096));
        let left = self.left.checked_sub(cost);
        self.left = left.ok_or_else(|| {
            Fault::new(
                at,
                "the arithmetic up to here is past the limit of 2 GiB of intermediate numbers",
            )
        })?;
        self.tick(cost)
    }
}
