//! After a value, `%` and `//` start a comment in some languages, and are operators in others.

use crate::input::dialect::Dialect;
use crate::input::format::Format;
use crate::input::literal::Cursor;
use crate::input::names::{Names, is_letter, is_name_part};
use crate::input::{Fault, Parsed};

/// Mathematica's `formula // F` applies F, and these leave the value as it is.
const REARRANGEMENTS: [&str; 6] =
    ["Simplify", "FullSimplify", "Expand", "Factor", "InputForm", "TraditionalForm"];

/// Refuses a `%` or `//` after the value that ends at `cursor`, unless it stands apart from the value and
/// what follows is no formula.
pub fn check(
    mut cursor: Cursor<'_>,
    dialect: Dialect,
    names: &Names,
    is_in_brackets: bool,
) -> Parsed<()> {
    // Inside brackets, Python goes on over lines, and one may start with an operator.
    let spans_lines =
        dialect.percent_is_an_operator() || is_in_brackets && dialect.format == Format::Auto;
    let blank = cursor.take_while(|c| c.is_whitespace() && (spans_lines || c != '\n' && c != '\r'));
    let at = cursor.position;
    let is_percent = cursor.skip("%");
    if !is_percent && !cursor.skip("//") {
        return Ok(());
    }
    let line = cursor.skip_line();
    let rest = line.split(['#', '%']).next().and_then(|rest| rest.split("//").next());
    let rest = rest.unwrap_or(line).trim();
    let is_mathematica = dialect.may_be_mathematica || dialect.format == Format::Mathematica;
    let (operator, spelling) = if is_percent {
        ("a remainder", "mod(a, b)")
    } else if is_mathematica && is_capitalised_word(rest) {
        let cause = format!(
            "ambiguous: this may start a comment, or apply `{rest}`; start a comment with `#`, or write `{rest}[…]`"
        );
        return if REARRANGEMENTS.contains(&rest) { Ok(()) } else { Err(Fault::new(at, cause)) };
    } else {
        ("a floor division", "floor(a/b)")
    };
    if blank.is_empty() || dialect.percent_is_an_operator() || is_formula(rest, names) {
        let cause = format!(
            "ambiguous: this may start a comment, or be {operator}; start a comment with `#`, or write `{spelling}`"
        );
        return Err(Fault::new(at, cause));
    }
    Ok(())
}

fn is_capitalised_word(text: &str) -> bool {
    text.len() < 64 && text.starts_with(char::is_uppercase) && text.chars().all(is_name_part)
}

fn is_formula(text: &str, names: &Names) -> bool {
    let mut names = names.basic();
    let is_name = |word: &str| word.chars().count() == 1 || names.first(word, 0).is_ok();
    let mut words = text
        .split(|c| !is_name_part(c))
        .map(|word| word.trim_start_matches(|c| !is_letter(c)))
        .filter(|word| !word.is_empty());
    text.starts_with(|c: char| c.is_ascii_digit())
        || text.contains(char::is_alphanumeric) && words.all(is_name)
}
