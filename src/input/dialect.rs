//! How to tell which format some text is in, and how the formats differ.

use std::borrow::Cow;

use super::Format;
use super::literal::Cursor;
use super::names::Names;

/// What is known of the system that a formula comes from.
#[derive(Clone, Copy)]
pub struct Dialect {
    /// `Auto` if the text shows no sign of any one system.
    pub format: Format,
    /// The text suggests Mathematica, and the caller has not said so.
    pub may_be_mathematica: bool,
}

impl Dialect {
    pub fn named(format: Format) -> Self {
        Self { format, may_be_mathematica: false }
    }

    /// `declared` is the system that the prompts and declarations before `formula` belong to.
    pub fn detect(formula: Cursor<'_>, declared: Option<Format>, names: &Names) -> Self {
        let code = without_comments(formula);
        let format = declared.unwrap_or_else(|| {
            if let Some(format) = super::pasted::format_of_call(&code) {
                format
            } else if code.contains("@(") {
                Format::Matlab
            } else if code.contains(":=") && code.contains("->") {
                Format::Maple
            } else if names.variables.is_empty() && is_short_singular(&code) {
                Format::Singular
            } else if is_latex(&code) {
                Format::Latex
            } else if has_elementwise_operator(&code) {
                Format::Matlab
            } else if code.contains("*^") || code.contains("_]") || has_capitalised_call(&code) {
                Format::Mathematica
            } else {
                Format::Auto
            }
        });
        let may_be_mathematica = format == Format::Mathematica
            || format == Format::Auto && code.contains("==") && !code.contains("**");
        Self { format, may_be_mathematica }
    }

    /// Whether `a^b^c` is (a^b)^c.
    pub fn powers_group_left(self) -> bool {
        matches!(self.format, Format::Matlab | Format::Singular)
    }

    /// Whether a fractional power of a negative number is complex, and so has no value here.
    pub fn takes_principal_roots(self) -> bool {
        use Format::*;
        matches!(self.format, Sympy | Sage | Maple | Mathematica | Matlab)
    }

    /// Whether `%` and `//` are certain to start no comment.
    pub fn percent_is_an_operator(self) -> bool {
        use Format::*;
        matches!(self.format, Sympy | Sage | Maple | Mathematica) && !self.may_be_mathematica
    }
}

/// A comment may hold anything, so it says nothing of the dialect.
fn without_comments(mut cursor: Cursor<'_>) -> Cow<'_, str> {
    let text = cursor.rest();
    if !["#", "%", "//", "/*", "(*"].iter().any(|opener| text.contains(opener)) {
        return text.into();
    }
    let mut code = String::with_capacity(text.len());
    loop {
        let before = cursor.position;
        // The lexer reports a comment that is never closed.
        let Some(next) = cursor.skip_blank().ok().and_then(|_| cursor.peek()) else {
            return code.into();
        };
        if cursor.position > before {
            code.push(' ');
        }
        code.push(next);
        cursor.position += next.len_utf8();
    }
}

/// Has terms such as `4x3`, and nothing that Singular would not print. `x1` is more likely a name.
fn is_short_singular(text: &str) -> bool {
    let exponents = || {
        text.split(['x', 'y', 'z'])
            .skip(1)
            .map(|after| Cursor::new(after).take_while(|c| c.is_ascii_digit()))
    };
    text.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || "xyz+-/;".contains(c))
        && exponents().any(|exponent| !exponent.is_empty())
        && !exponents().any(|exponent| matches!(exponent, "0" | "1"))
}

/// A braced exponent is too weak a sign to turn `~` from a negation into a space.
fn is_latex(code: &str) -> bool {
    code.starts_with('$')
        || code.trim_end().ends_with('$')
        || code.contains("^{") && !code.contains('~')
        || code.split('\\').skip(1).any(|after| !after.starts_with(['\n', '\r']))
}

/// As in `x.^2`. The point of `2.*x` may belong to the number, as Mathematica and Maple print it.
fn has_elementwise_operator(code: &str) -> bool {
    code.match_indices('.').any(|(at, _)| {
        code[at + 1..].starts_with(['^', '*', '/'])
            && !code[..at].ends_with(|c: char| c.is_ascii_digit())
    })
}

/// As in `Sin[x]`.
fn has_capitalised_call(code: &str) -> bool {
    code.split_inclusive('[').filter_map(|part| part.strip_suffix('[')).any(|before| {
        let word = before.rsplit(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default();
        let name = word.trim_start_matches(|c: char| c.is_ascii_digit());
        (name.len() > 2 || matches!(name, "If" | "Re" | "Im"))
            && name.starts_with(|c: char| c.is_ascii_uppercase())
    })
}
