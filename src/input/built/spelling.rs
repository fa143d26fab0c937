//! The check of a function's name.

use crate::error::{Error, Result};
use crate::input::Fault;
use crate::input::names::{Names, is_letter, is_name_part};
use crate::input::special::{self, Name};
use crate::input::token::{Call, Token};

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
