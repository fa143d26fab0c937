//! What to say of a word that has no meaning.

use super::built_in::{FUNCTIONS, FURTHER_FUNCTIONS};
use super::{Names, is_name_part};
use crate::error::Remedy;
use crate::input::Fault;

impl Names {
    /// The fault for `word`, which is followed by `after`. A value is advised only for what looks like a
    /// constant: given to a function or to the imaginary unit, it would draw another set.
    pub fn unknown(&self, word: &str, after: &str, at: usize) -> Fault {
        let is_call = looks_called(word, after);
        let kind = if is_call { "function" } else { "name" };
        // In `axy`, it is `a` that lacks a meaning.
        let stem = word.trim_end_matches(|c: char| self.is_variable(c.encode_utf8(&mut [0; 4])));
        let name = if stem.chars().count() == 1 { stem } else { word };
        let cause = if let Some(near) = self.nearest(word) {
            format!("unknown {kind} `{word}`; did you mean `{near}`?")
        } else if is_call && word.chars().count() == 1 {
            format!("unknown function `{word}`; define it first, as in {word}(u) = u^2; …")
        } else if is_call {
            format!("unknown function `{word}`")
        } else if name == "j" {
            "`j` may be the imaginary unit; write `i` for that".into()
        } else if UNSUPPORTED_WORDS.contains(&&*word.to_lowercase()) {
            format!("`{word}` is not supported")
        } else {
            let variables = if let Some((parameter, _)) = &self.parameter_of_call {
                format!("only the call's {parameter}")
            } else if self.variables.is_empty() {
                "x and y".into()
            } else {
                self.variables.join(" and ")
            };
            let cause = format!("unknown name `{name}`; the variables are {variables}");
            return Fault::with_remedy(at, cause, Remedy::Parameter(name.into()));
        };
        Fault::new(at, cause)
    }

    /// The known name of which `word` may be a slip.
    fn nearest(&self, word: &str) -> Option<&str> {
        let own = self.variables.iter().chain(self.parameters.iter().map(|(name, _)| name));
        let built_in =
            FUNCTIONS.iter().chain(FURTHER_FUNCTIONS).map(|(name, _)| *name).chain(["pi", "and"]);
        let (distance, name) = (own.map(String::as_str).chain(built_in))
            .map(|name| (strsim::damerau_levenshtein(name, &word.to_lowercase()), name))
            .min_by_key(|near| near.0)?;
        let is_slip = word.len() > 2 && 3 * distance <= word.len();
        (is_slip && !UNSUPPORTED_WORDS.contains(&&*word.to_lowercase())).then_some(name)
    }
}

/// Operators and constants of other languages, which no real value could stand for.
const UNSUPPORTED_WORDS: &[&str] =
    &["div", "xor", "implies", "for", "in", "false", "inf", "infinity", "oo", "zoo", "nan"];

/// Whether an unknown `word` is more likely a function of the bracket in `after` than a factor of it.
fn looks_called(word: &str, after: &str) -> bool {
    let after = after.strip_prefix("\\left").unwrap_or(after);
    let Some(inside) = after.strip_prefix(['(', '[']) else { return false };
    let after_first_name = inside.trim_start_matches(is_name_part);
    word.chars().count() > 1
        || matches!(word, "f" | "g" | "h")
        || after_first_name.starts_with([',', ')', ']'])
        || after_first_name.starts_with("\\right")
}
