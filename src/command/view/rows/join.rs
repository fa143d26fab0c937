//! Reads one row, with the definitions that it needs from the others.

use super::head::{inverse_function_in, may_be_of_a_system, mentions};
use super::roles::{Role, Row};
use crate::command::view::api::Api;
use crate::command::view::formula::Formula;
use crate::{Control, Error, ParseError, Relation, Remedy};

const MOST_FREE_NAMES: usize = 8;

/// These mean something without a definition, so a faulty one cannot just be left out.
pub const BUILT_IN: [&str; 9] = ["e", "E", "i", "I", "r", "t", "theta", "θ", "z"];

pub struct Read {
    pub formula: Formula,
    pub relation: Relation,
    /// The rows that give its names their values.
    pub uses: Vec<usize>,
}

#[derive(Default)]
pub struct Fault {
    pub message: String,
    /// In characters from the start of the row.
    pub at: Option<usize>,
    /// Names that sliders could give values to.
    pub free: Vec<String>,
}

impl Fault {
    pub fn new(message: String) -> Self {
        Self { message, ..Self::default() }
    }
}

pub struct Joiner<'a> {
    pub rows: &'a [Row<'a>],
    pub api: &'a Api,
    pub control: &'a Control,
}

impl Joiner<'_> {
    /// Reads `text`, which stands for the row `own`. The outer error is a stop.
    pub fn read(&self, own: usize, text: &str) -> crate::Result<Result<Read, Fault>> {
        // Definitions that the parser has refused, as faulty or as unused, and whether each was faulty.
        let mut left_out: Vec<(usize, bool)> = Vec::new();
        // Rows such as `r = 2`, which are curves until some row lacks their value.
        let mut borrowed = Vec::new();
        let mut first_fault: Option<Fault> = None;
        loop {
            let mut visited = Vec::from_iter(left_out.iter().map(|out| out.0).chain([own]));
            let mut uses = borrowed.clone();
            self.gather(own, &mut visited, &mut uses);
            let (mut formula, starts) = self.joined(&uses, text);
            let free = first_fault.iter().flat_map(|fault| &fault.free);
            formula.set.extend(free.map(|name| (name.clone(), "1".into())));
            let error = match self.api.relation(&formula, self.control) {
                Ok(relation) => {
                    let fault = first_fault
                        .or_else(|| self.mixed_dialects(&uses, text))
                        .or_else(|| product_or_inverse(&formula));
                    return Ok(fault.map_or(Ok(Read { formula, relation, uses }), Err));
                }
                Err(stop @ Error::Stopped(_)) => return Err(stop),
                Err(error) => error,
            };
            let Error::Parse(parse) = &error else {
                return Ok(Err(first_fault.unwrap_or(Fault::new(error.to_string()))));
            };
            let lacking = match error.remedy() {
                Some(Remedy::Parameter(name)) => Some(name),
                _ => None,
            };
            let lender = lacking.as_ref().and_then(|name| self.number_row(name));
            if let Some(row) = lender.filter(|row| *row != own && !uses.contains(row)) {
                borrowed.push(row);
                continue;
            }
            let offset = offset_of(parse, &formula.source);
            let &(row, start) = starts.iter().rfind(|part| part.1 <= offset).unwrap_or(&starts[0]);
            if let Some(row) = row {
                let is_faulty = !parse.message().contains("is never used");
                if is_faulty && BUILT_IN.contains(&self.rows[row].name()) {
                    return Ok(Err(self.blame(row)));
                }
                left_out.push((row, is_faulty));
                continue;
            }
            let is_missed = |&&(row, is_faulty): &&(usize, bool)| {
                let name = self.rows[row].name();
                is_faulty && parse.message().contains(&format!("`{name}`"))
            };
            if let Some(&(row, _)) = left_out.iter().find(is_missed) {
                return Ok(Err(self.blame(row)));
            }
            let fault = first_fault.get_or_insert_with(|| Fault {
                at: Some(offset - start),
                ..Fault::new(parse.message().into())
            });
            match lacking.and_then(|name| self.slider_for(&name, &fault.free)) {
                Some(name) if fault.free.len() < MOST_FREE_NAMES => fault.free.push(name),
                _ => return Ok(Err(std::mem::take(fault))),
            }
        }
    }

    /// Lists the definitions that `row` may use, each after those that it may use itself.
    fn gather(&self, row: usize, visited: &mut Vec<usize>, uses: &mut Vec<usize>) {
        let user = &self.rows[row];
        let head = user.head.as_ref().filter(|_| user.role == Role::Definition);
        let (text, arguments) =
            head.map_or((user.text, &[][..]), |head| (head.body, &head.arguments));
        for (index, other) in self.rows.iter().enumerate() {
            if matches!(other.role, Role::Number | Role::Definition)
                && !visited.contains(&index)
                && !arguments.iter().any(|argument| argument == other.name())
                && mentions(text, other.name())
            {
                visited.push(index);
                if other.role == Role::Definition {
                    self.gather(index, visited, uses);
                }
                uses.push(index);
            }
        }
    }

    /// The formula, and the character at which each of its statements starts. The last is `text`, and has no row.
    fn joined(&self, uses: &[usize], text: &str) -> (Formula, Vec<(Option<usize>, usize)>) {
        let (mut formula, mut starts) = (Formula::new(""), Vec::new());
        for &index in uses {
            let row = &self.rows[index];
            if row.role == Role::Definition {
                starts.push((Some(index), formula.source.chars().count()));
                formula.source += &terminated(row.text);
            } else if let Some(head) = &row.head {
                formula.set.push((head.name.clone(), head.body.into()));
            }
        }
        starts.push((None, formula.source.chars().count()));
        formula.source += text;
        (formula, starts)
    }

    /// A text has one dialect, so one row could change what `x^(1/3)` or `a^b^c` means in another.
    fn mixed_dialects(&self, uses: &[usize], text: &str) -> Option<Fault> {
        let mut written = uses.iter().filter(|&&row| self.rows[row].role == Role::Definition);
        let row = written
            .find(|&&row| may_be_of_a_system(text) || may_be_of_a_system(self.rows[row].text))?;
        Some(Fault::new(format!(
            "this row or row {} may be written for another system, and would change how the other is read; \
            put both in one row, with `;` between them",
            row + 1
        )))
    }

    fn blame(&self, row: usize) -> Fault {
        let name = self.rows[row].name();
        Fault::new(format!(
            "this needs `{name}`, and its definition in row {} cannot be read",
            row + 1
        ))
    }

    /// A polar curve such as `r = 2`.
    fn number_row(&self, name: &str) -> Option<usize> {
        let is_number = |row: &Row| row.head.as_ref().is_some_and(|head| head.is_number());
        let row = self.rows.iter().position(|row| row.name() == name && is_number(row));
        row.filter(|_| matches!(name, "r" | "theta" | "θ"))
    }

    /// The name to offer a slider for, when `word` is unknown. `abx` is more likely a product than a name.
    fn slider_for(&self, word: &str, offered: &[String]) -> Option<String> {
        let is_new = |name: &String| {
            !offered.contains(name)
                && !self.rows.iter().any(|row| row.role != Role::Relation && row.name() == name)
        };
        if word.ends_with(['x', 'y']) {
            let letters =
                word.chars().filter(|letter| letter.is_alphabetic() && !"xyz".contains(*letter));
            return letters.map(String::from).find(is_new);
        }
        Some(word.to_owned()).filter(|name| is_new(name) && !name.ends_with('_'))
    }
}

/// The parser refuses this where the text defines `a`, but not where `a` is given as a value.
fn product_or_inverse(formula: &Formula) -> Option<Fault> {
    let has_slider = formula.set.iter().any(|(name, _)| name == "a");
    let function = inverse_function_in(&formula.source).filter(|_| has_slider)?;
    Some(Fault::new(format!(
        "ambiguous: `a{function}` may be a product, since `a` has a value; write `a*{function}` or `arc{function}`"
    )))
}

/// A definition that another statement can follow. A comment would swallow the `;`.
pub fn terminated(definition: &str) -> String {
    let may_have_comment = definition.contains(['#', '%']) || definition.contains("//");
    format!("{definition}{}; ", if may_have_comment { "\n" } else { "" })
}

/// In characters from the start of `text`.
fn offset_of(fault: &ParseError, text: &str) -> usize {
    let lines_before = text.split_inclusive('\n').take(fault.line() - 1);
    lines_before.map(|line| line.chars().count()).sum::<usize>() + fault.column() - 1
}
