//! The names of the special functions.

use super::names::Names;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Name(pub &'static str);

/// The special function with which `word` starts, and the length of its name.
pub fn named(word: &str, names: &Names) -> Option<(Name, usize)> {
    (word == "besselj" && !names.is_parameter("b")).then_some((Name("besselj"), word.len()))
}
