//! Calls of the special functions.

use super::Parser;
use crate::input::special::Name;
use crate::input::{Fault, Parsed};

impl Parser<'_> {
    pub(super) fn special_call(&mut self, name: Name) -> Parsed<()> {
        Err(Fault::new(self.next.at, format!("unknown function `{}`", name.0)))
    }
}
