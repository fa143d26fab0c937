//! Printing that survives a closed pipe, where `println!` panics.

use std::fmt::Display;
use std::io::{Write, stderr, stdout};

use serde::Serialize;

use crate::command::failure::{Failure, Outcome};
use crate::json::Versioned;

/// A message on standard error. If that is closed, there is no one left to tell.
pub fn note(message: impl Display) {
    let _ = writeln!(stderr(), "{message}");
}

/// Says what went wrong, and gives the exit code for it.
pub fn report(failure: Failure) -> u8 {
    note(format_args!("error: {}", failure.message));
    failure.code
}

/// Warns of options that were given and change nothing. `when` is the reason, such as "without -o".
pub fn warn_unused(options: &[(&str, bool)], when: &str) {
    for (option, _) in options.iter().filter(|(_, is_given)| *is_given) {
        note(format_args!("warning: {option} has no effect {when}"));
    }
}

/// A result on standard output.
pub fn answer(text: impl Display) -> Outcome {
    let written = writeln!(stdout(), "{text}").and_then(|()| stdout().flush());
    written.map_err(|cause| Failure::other(format!("cannot write to standard output: {cause}")))
}

/// Prints the object `fields`, with the version first.
pub fn answer_json(fields: impl Serialize) -> Outcome {
    let text = serde_json::to_string(&Versioned::new(fields));
    answer(text.map_err(|cause| Failure::other(format!("cannot write JSON: {cause}")))?)
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The rows of a table, with its columns lined up.
pub fn aligned<const N: usize>(rows: &[[String; N]]) -> Vec<String> {
    let widths: [usize; N] =
        std::array::from_fn(|k| rows.iter().map(|row| row[k].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - cell.chars().count()));
        String::from_iter(cells).trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
