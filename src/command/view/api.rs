//! What all routes share: how text is read, the renderer, and the latest relations.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use serde_json::{Value, json};

use super::formula::{Formula, MOST_ROWS};
use super::message::{Answer, Reply};
use crate::{Control, Error, Reader, Relation, Renderer, View, Window};

/// Of the texts whose relations are kept.
const MOST_KEPT_BYTES: usize = 8 << 20;

pub struct Api {
    pub reader: Reader,
    pub renderer: Renderer,
    first: Vec<String>,
    /// The options that the `plot` command needs to read the same text.
    arguments: Vec<String>,
    /// The latest, since every tile sends its text again.
    parsed: Mutex<VecDeque<(Formula, Relation)>>,
}

impl Api {
    pub fn new(
        reader: Reader,
        renderer: Renderer,
        first: Vec<String>,
        arguments: Vec<String>,
    ) -> Self {
        Self { reader, renderer, first, arguments, parsed: Mutex::default() }
    }

    pub fn relation(&self, formula: &Formula, control: &Control) -> crate::Result<Relation> {
        let parsed = || self.parsed.lock().unwrap_or_else(PoisonError::into_inner);
        let known = {
            let mut parsed = parsed();
            parsed.iter().position(|known| known.0 == *formula).and_then(|at| parsed.remove(at))
        };
        let relation = match known {
            Some((_, relation)) => relation,
            None => formula.parse(&self.reader, control)?,
        };
        let (mut parsed, mut bytes) = (parsed(), 0);
        parsed.push_front((formula.clone(), relation.clone()));
        parsed.truncate(MOST_ROWS);
        parsed.retain(|(_, relation)| {
            bytes += relation.text().len();
            bytes <= MOST_KEPT_BYTES
        });
        Ok(relation)
    }

    /// Of the `source` and `set` in a request.
    pub fn requested(&self, request: &Value, control: &Control) -> Answer<Relation> {
        Ok(self.relation(&Formula::of(request)?, control)?)
    }

    /// A drawing that is stopped at once still refuses what cannot be drawn.
    pub fn check_is_planar(&self, relation: &Relation) -> crate::Result<()> {
        let stopped = Control::new();
        stopped.cancel();
        self.renderer.draw_with(relation, &View::new(&Window::default(), 1, 1)?, &stopped).map(drop)
    }

    pub fn start(&self, _: &Value, _: &Control) -> Answer {
        Ok(Reply::json(&json!({ "sources": self.first, "arguments": self.arguments })))
    }

    pub fn check(&self, request: &Value, control: &Control) -> Answer {
        let relation = self.relation(&Formula::of(request)?, control);
        Ok(Reply::json(&match relation.and_then(|relation| self.check_is_planar(&relation)) {
            Ok(()) => json!({}),
            Err(Error::Parse(fault)) => {
                json!({ "fault": fault.message(), "column": fault.column() })
            }
            Err(other) => json!({ "fault": other.to_string() }),
        }))
    }
}
