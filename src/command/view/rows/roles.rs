//! Which rows are definitions. `x = 2`, `xy = 1` and `sin(x) = y` only look like them.

use super::head::Head;
use crate::command::view::formula::Formula;
use crate::{Control, Error, Reader, Remedy};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Empty,
    Relation,
    /// `a = 2`. It is given to the reader as a value, so it says nothing of any row's dialect.
    Number,
    /// Any other definition. It is written before the rows that use it.
    Definition,
    /// It defines what this other row does.
    Repeat(usize),
}

pub struct Row<'a> {
    pub text: &'a str,
    pub head: Option<Head<'a>>,
    pub role: Role,
}

impl Row<'_> {
    /// Empty if it has no head.
    pub fn name(&self) -> &str {
        self.head.as_ref().map_or("", |head| &head.name)
    }
}

pub fn assign<'a>(
    texts: &[&'a str],
    reader: &Reader,
    control: &Control,
) -> crate::Result<Vec<Row<'a>>> {
    let mut rows = Vec::from_iter(texts.iter().map(|&text| {
        let role = if text.trim().is_empty() { Role::Empty } else { Role::Relation };
        Row { text, head: Head::of(text), role }
    }));
    // Single letters go first, since they decide whether `ab = y` is a product.
    let mut order = Vec::from_iter(0..rows.len());
    order.sort_by_key(|&index| {
        (rows[index].name().chars().count(), rows[index].head.as_ref().map(Head::has_simple_body))
    });
    let mut letters = Vec::new();
    for index in order {
        let Some(head) = &rows[index].head else { continue };
        let defines_it = |row: &Row| {
            matches!(row.role, Role::Number | Role::Definition) && row.name() == head.name
        };
        let role = if let Some(first) = rows.iter().position(defines_it) {
            let is_formula = rows[first].head.as_ref().is_some_and(|head| !head.has_simple_body());
            let is_equation = is_formula && head.has_simple_body() && !head.is_assignment;
            if is_equation { Role::Relation } else { Role::Repeat(first) }
        } else if !is_definition(rows[index].text, head, &letters, reader, control)? {
            Role::Relation
        } else {
            if head.name.chars().count() == 1 && head.arguments.is_empty() {
                letters.push((head.name.clone(), "1".into()));
            }
            if head.is_number() { Role::Number } else { Role::Definition }
        };
        rows[index].role = role;
    }
    Ok(rows)
}

/// The parser is asked whether the left side has a meaning already.
fn is_definition(
    row: &str,
    head: &Head,
    letters: &[(String, String)],
    reader: &Reader,
    control: &Control,
) -> crate::Result<bool> {
    let fault_in =
        |source: String| match (Formula { source, set: letters.into() }).parse(reader, control) {
            Err(stop @ Error::Stopped(_)) => Err(stop),
            outcome => Ok(outcome.err()),
        };
    let name = &*head.name;
    let own_value = Some(Remedy::Parameter(name.into()));
    if !head.arguments.is_empty() && name.chars().count() > 1 && name != "theta" {
        let is_unknown =
            |fault: Error| fault.to_string().contains(&format!("unknown function `{name}`"));
        return Ok(fault_in(format!("0 = {name}(1/2)"))?.is_some_and(is_unknown));
    }
    Ok(match (name, fault_in(format!("0 = {name}"))?) {
        // In `ax = y` it is `a` that lacks a value.
        (_, Some(fault)) => fault.remedy().is_none() || fault.remedy() == own_value,
        ("e" | "E", None) => reader.clone().parameter(name, "1").is_ok(),
        ("z", None) => head.is_point_of_plane() || head.is_assignment,
        // `r = cos(theta)` is a curve, and `r = hypot(x, y)` cannot be one.
        ("r" | "theta" | "θ", None) => {
            head.is_assignment
                || fault_in(row.into())?.is_some_and(|fault| fault.remedy() == own_value)
        }
        (_, None) => false,
    })
}
