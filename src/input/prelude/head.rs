//! The left side of a definition.

use super::LONGEST_LINE;
use crate::input::literal::Cursor;
use crate::input::names::{Names, is_letter, is_name_part, name_list};
use crate::input::token::Token;

/// A name, perhaps with arguments, and then `=` or `:=`.
pub struct Head {
    pub name: String,
    pub arguments: Option<Vec<String>>,
    /// It starts with `poly`.
    pub(super) is_singular: bool,
    /// It ends in `:=`.
    pub(super) is_assignment: bool,
    /// As in Mathematica's `f[x_, y_]`.
    pub(super) has_patterns: bool,
}

fn is_blank(c: char) -> bool {
    c == ' ' || c == '\t'
}

/// A name, which LaTeX may write as `\alpha` or `a_{1}`.
fn name(cursor: &mut Cursor<'_>) -> Option<String> {
    cursor.take_while(is_blank);
    cursor.skip("\\");
    let mut name = cursor.take_while(is_name_part).to_owned();
    if name.ends_with('_') && cursor.skip("{") {
        name += cursor.take_while(char::is_alphanumeric);
        cursor.skip("}").then_some(())?;
    }
    name.starts_with(is_letter).then_some(name)
}

/// Moves past MATLAB's `@(x, y)`, Maple's `(x, y) ->` or Python's `lambda x, y:`, and returns the arguments.
pub(super) fn anonymous_arguments(cursor: &mut Cursor<'_>) -> Option<Vec<String>> {
    let mut after = *cursor;
    after.take_while(is_blank);
    let closers: &[&str] = if after.skip("@(") {
        &[")"]
    } else if after.skip("lambda ") {
        &[":"]
    } else if after.skip("(") {
        &[")", "->"]
    } else {
        &["->"]
    };
    let list = after.take_while(|c| is_name_part(c) || is_blank(c) || c == ',').trim();
    let is_one_name = list.starts_with(is_letter) && list.chars().all(is_name_part);
    let arguments = if is_one_name { vec![list.to_owned()] } else { name_list(list)? };
    for closer in closers {
        after.take_while(is_blank);
        after.skip(closer).then_some(())?;
    }
    *cursor = after;
    Some(arguments)
}

impl Head {
    pub fn read(cursor: &mut Cursor<'_>) -> Option<Self> {
        cursor.take_while(|c| c == '$');
        let mut word = name(cursor)?;
        let is_singular =
            word == "poly" && cursor.rest().trim_start_matches(is_blank).starts_with(is_letter);
        if is_singular {
            word = name(cursor)?;
        }
        let (mut arguments, mut has_patterns) = (None, false);
        if cursor.skip("(") || cursor.skip("[") || cursor.skip("\\left(") {
            let (start, mut list) = (cursor.position, Vec::new());
            while list.is_empty() || cursor.skip(",") && cursor.position - start <= LONGEST_LINE {
                let argument = name(cursor)?;
                has_patterns = argument.ends_with('_');
                list.push(argument.trim_end_matches('_').to_owned());
                cursor.take_while(is_blank);
            }
            (cursor.skip(")") || cursor.skip("]") || cursor.skip("\\right)")).then_some(())?;
            arguments = Some(list);
        }
        cursor.take_while(is_blank);
        let is_assignment = cursor.skip(":=");
        let defines = is_assignment || !cursor.rest().starts_with("==") && cursor.skip("=");
        defines.then_some(Self { name: word, arguments, is_singular, is_assignment, has_patterns })
    }

    /// Takes `f = @(x, y) …` and the like for `f(x, y) = …`.
    pub fn with_anonymous_arguments(self, body: &mut Cursor<'_>) -> Self {
        Self { arguments: self.arguments.or_else(|| anonymous_arguments(body)), ..self }
    }

    /// Whether a statement that starts so, and is not the last, is a definition. An axis cannot be defined, but
    /// z can: it is the usual name of x + iy.
    pub fn may_define(&self, names: &Names) -> bool {
        let is_axis =
            names.is_variable(&self.name) && (self.name != "z" || !names.variables.is_empty());
        let is_reserved = match names.meaning_of(&self.name) {
            Some(Token::And | Token::Or | Token::Not) => true,
            Some(Token::Call(_)) => self.arguments.is_some() && self.name.chars().count() > 2,
            _ => names.integers.contains(&self.name),
        };
        !is_axis && !is_reserved && self.has_distinct_arguments()
    }

    pub(super) fn has_distinct_arguments(&self) -> bool {
        let list = self.arguments.as_deref().unwrap_or_default();
        !list.iter().any(|name| matches!(&**name, "pi" | "π" | "Pi"))
            && !(0..list.len()).any(|k| list[..k].contains(&list[k]))
    }

    /// `a = …` may be an equation with a parameter, and `norm(x, y) = …` one with a function that is
    /// not known here. So only the names that people give to formulas are labels.
    pub(super) fn is_usual_label(&self) -> bool {
        const USUAL: [&str; 11] =
            ["f", "g", "h", "p", "q", "poly", "eq", "eqn", "expr", "curve", "ans"];
        let stem = self.name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        USUAL.contains(&&*stem.to_ascii_lowercase())
            || self.arguments.is_some() && stem.chars().count() == 1
    }
}
