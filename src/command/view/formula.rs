//! A relation's text, with the values of its sliders. It is only ever parsed: `@file` means nothing here.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::message::Answer;
use crate::{Control, Reader, Relation};

/// The most rows of a page, and so the most values or relations in a request.
pub const MOST_ROWS: usize = 32;

#[derive(Clone, PartialEq, Deserialize, Serialize)]
pub struct Formula {
    pub source: String,
    /// Names and their values, as `--set` takes them.
    #[serde(default)]
    pub set: Vec<(String, String)>,
}

impl Formula {
    pub fn new(source: &str) -> Self {
        Self { source: source.into(), set: Vec::new() }
    }

    pub fn of(request: &Value) -> Answer<Self> {
        let formula = Self::deserialize(request).ok().filter(|read| read.set.len() <= MOST_ROWS);
        Ok(formula.ok_or_else(|| {
            format!("the request needs the text `source`, and may `set` up to {MOST_ROWS} names")
        })?)
    }

    pub fn parse(&self, reader: &Reader, control: &Control) -> crate::Result<Relation> {
        let mut reader = reader.clone().control(control);
        for (name, value) in &self.set {
            reader = reader.parameter(name, value)?;
        }
        reader.parse(&self.source)
    }
}
