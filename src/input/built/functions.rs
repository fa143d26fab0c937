//! The common functions as methods, and the check of a function's name.

use super::Expr;
use crate::error::{Error, Result};
use crate::input::Fault;
use crate::input::names::{Names, is_letter, is_name_part};
use crate::input::special::{self, Name};
use crate::input::token::{Call, Token};

macro_rules! of_one {
    ($($name:ident: $doc:literal,)*) => {$(
        #[doc = $doc]
        pub fn $name(&self) -> Self {
            Self::called(stringify!($name), [self.clone()])
        }
    )*};
}

macro_rules! of_two {
    ($($name:ident: $doc:literal,)*) => {$(
        #[doc = $doc]
        pub fn $name(&self, other: impl Into<Self>) -> Self {
            Self::called(stringify!($name), [self.clone(), other.into()])
        }
    )*};
}

/// The common functions. [`Self::call`] has all the others.
impl Expr {
    of_one! {
        abs: "The absolute value.",
        floor: "The greatest whole number that is not above it.",
        sqrt: "The square root.",
        exp: "e to this power.",
        ln: "The natural logarithm.",
        sin: "The sine, of radians.",
        cos: "The cosine, of radians.",
        tan: "The tangent, of radians.",
        asin: "The inverse sine, from −π/2 to π/2.",
        acos: "The inverse cosine, from 0 to π.",
        atan: "The inverse tangent, between −π/2 and π/2.",
    }

    of_two! {
        min: "The lesser of the two.",
        max: "The greater of the two.",
    }
}

/// How to write the function `name` so that the reader takes it for that, and not for a product or other text.
pub fn spelling(name: &str, arguments: usize) -> Result<String> {
    let spelling = unambiguous(name)?;
    if arguments == 0 {
        return Err(Error::invalid(format!("`{name}` needs an argument; got none")));
    }
    Ok(spelling)
}

fn unambiguous(name: &str) -> Result<String> {
    let unknown = || Error::invalid(format!("unknown function `{name}`"));
    if !(name.starts_with(is_letter) && name.chars().all(is_name_part)) {
        return Err(unknown());
    }
    match Names::default().first(&format!("{name}("), 0) {
        Ok((Token::Call(call), length)) if length == name.len() => match call {
            Call::Compare(_) | Call::And | Call::Or | Call::Not | Call::If | Call::Piecewise => {
                Err(Error::invalid(format!(
                    "`{name}` is no function of values; use comparisons, or a value in pieces"
                )))
            }
            Call::Special(Name::RegularLowerGamma) => Ok(format!("special.{name}")),
            _ => Ok(name.into()),
        },
        // A bare `expi` is e·x·π.
        _ if special::spelled(name).is_some() => Ok(format!("special.{name}")),
        // This may know what was meant.
        Err(Fault::At(_, cause)) if cause.contains("did you mean") => Err(Error::invalid(cause)),
        _ => Err(unknown()),
    }
}
