//! Reads the page's rows together, since some give values to names in others.

mod head;
mod join;
mod roles;

use serde_json::{Value, json};

use super::api::Api;
use super::formula::MOST_ROWS;
use super::message::{Answer, Reply, list};
use crate::{Control, Error, Remedy};
use join::{BUILT_IN, Fault, Joiner, Read};
use roles::Role;

/// For each of the `rows`: what it defines, what it draws, or its fault.
pub fn read(api: &Api, request: &Value, control: &Control) -> Answer {
    let texts = list(request, "rows", MOST_ROWS)?.iter().map(Value::as_str);
    let texts: Vec<&str> =
        texts.collect::<Option<_>>().ok_or(String::from("each row is a text"))?;
    let rows = roles::assign(&texts, &api.reader, control)?;
    let joiner = Joiner { rows: &rows, api, control };
    let mut outcomes = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let is_read = matches!(row.role, Role::Relation | Role::Definition);
        outcomes.push(is_read.then(|| joiner.read(index, row.text)).transpose()?);
    }
    let used =
        Vec::from_iter(outcomes.iter().flatten().flatten().flat_map(|read| read.uses.clone()));
    let mut answers = Vec::new();
    for (index, (row, outcome)) in rows.iter().zip(outcomes).enumerate() {
        let is_used = used.contains(&index);
        answers.push(match (row.role, &row.head, outcome) {
            (Role::Repeat(first), ..) => refused(Fault::new(format!(
                "row {} defines `{}` already; for an equation, write it on the right side",
                first + 1,
                row.name()
            ))),
            (role, Some(head), _) if role == Role::Number || is_used && head.is_number() => {
                json!({ "defines": head.name, "value": head.body })
            }
            (Role::Definition, Some(head), outcome) => {
                // `f(x) = …` is also a graph, and `f = …` names a curve if it is for nothing else.
                let is_drawn =
                    head.arguments == ["x"] || !is_used && !BUILT_IN.contains(&row.name());
                let mut answer = match outcome {
                    Some(Ok(read)) if is_drawn => drawn(api, read, control)?,
                    _ => definition_fault(&joiner, index)?.map_or(json!({}), refused),
                };
                answer["defines"] = json!(head.name);
                answer
            }
            (.., Some(Ok(read))) => drawn(api, read, control)?,
            (.., Some(Err(fault))) => refused(fault),
            (.., None) => json!({}),
        });
    }
    Ok(Reply::json(&json!({ "rows": answers })))
}

/// A function's body is read only where it is called, so this calls it. A fault in that call is not the row's.
fn definition_fault(joiner: &Joiner, index: usize) -> crate::Result<Option<Fault>> {
    let row = &joiner.rows[index];
    let count = row.head.as_ref().map_or(0, |head| head.arguments.len());
    let mut text = join::terminated(row.text) + row.name();
    if count > 0 {
        // Unlike a variable, these are known whatever the axes are called.
        text += &format!(
            "({})",
            Vec::from_iter((0..count).map(|k| format!("pi/{}", k + 7))).join(", ")
        );
    }
    let fault = joiner.read(index, &text)?.err();
    Ok(fault.filter(|fault| fault.at.is_none_or(|at| at <= row.text.chars().count())))
}

fn refused(Fault { message, at, free }: Fault) -> Value {
    json!({ "fault": message, "at": at, "free": free })
}

fn drawn(
    api: &Api,
    Read { formula, relation, .. }: Read,
    control: &Control,
) -> crate::Result<Value> {
    // The ranges of a call in three variables make a surface even of `x = y`.
    let has_depth = relation.window().is_some_and(|window| window.split(',').count() == 6);
    let kind = match api.check_is_planar(&relation) {
        Ok(()) if !has_depth => Ok("curve"),
        Err(error) if error.remedy() != Some(Remedy::Slice) => Err(error),
        _ => api.renderer.surface(&relation, control).map(|_| "surface"),
    };
    match kind {
        Ok(kind) => Ok(json!({
            "kind": kind,
            "formula": formula,
            "mathml": relation.to_mathml(),
            "window": relation.window(),
        })),
        Err(stop @ Error::Stopped(_)) => Err(stop),
        Err(error) => Ok(refused(Fault::new(error.to_string()))),
    }
}
