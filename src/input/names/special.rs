//! Whether a word is a special function, or a product of other names.

use super::{Names, built_in};
use crate::expression::Op;
use crate::input::special::{Name, spelled};
use crate::input::token::Token;

/// The special function with which `word` starts, and the length of its name.
pub fn named(word: &str, names: &Names) -> Option<(Name, usize)> {
    let (name, length) = match word.starts_with("J_") {
        true => (Name::SubscriptedBessel, 1),
        false => (spelled(word)?, word.len()),
    };
    (!runs_together(&word[..length], names, false)).then_some((name, length))
}

/// Whether `word` is a row of known names with one of the user's among them, as `Si` is where S and i have values.
fn runs_together(word: &str, names: &Names, has_own: bool) -> bool {
    if word.bytes().all(|c| c.is_ascii_digit()) {
        return has_own;
    }
    (1..=word.len()).filter(|&length| word.is_char_boundary(length)).any(|length| {
        let (first, rest) = word.split_at(length);
        let is_own = names.is_variable(first) || names.is_parameter(first);
        let is_built_in =
            || matches!(built_in(first), Some(Token::Euler | Token::Atom(Op::Pi) | Token::Call(_)));
        (is_own || is_built_in()) && runs_together(rest, names, has_own || is_own)
    })
}
