//! The fields of a request, and the two forms of an answer.

use serde_json::Value;

use crate::Error;

pub struct Reply {
    pub kind: &'static str,
    pub body: Vec<u8>,
    /// What the page must know of a body that is no JSON. It goes in a header.
    pub facts: Option<Value>,
}

impl Reply {
    pub fn new(kind: &'static str, body: Vec<u8>) -> Self {
        Self { kind, body, facts: None }
    }

    pub fn json(value: &Value) -> Self {
        Self::new("application/json", value.to_string().into())
    }

    pub fn with_facts(self, facts: Value) -> Self {
        Self { facts: Some(facts), ..self }
    }
}

pub struct Refusal {
    pub message: String,
    /// The same request may succeed with more time.
    pub is_stopped: bool,
}

pub type Answer<T = Reply> = Result<T, Refusal>;

impl From<String> for Refusal {
    fn from(message: String) -> Self {
        Self { message, is_stopped: false }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self { message: error.to_string(), is_stopped: matches!(error, Error::Stopped(_)) }
    }
}

impl From<std::io::Error> for Refusal {
    fn from(error: std::io::Error) -> Self {
        error.to_string().into()
    }
}

pub fn text<'a>(request: &'a Value, field: &str) -> Answer<&'a str> {
    Ok(request[field].as_str().ok_or_else(|| format!("the request needs the text `{field}`"))?)
}

pub fn list<'a>(request: &'a Value, field: &str, most: usize) -> Answer<&'a [Value]> {
    let list = request[field].as_array().filter(|list| (1..=most).contains(&list.len()));
    Ok(list.ok_or_else(|| format!("the request needs a list of 1 to {most} `{field}`"))?)
}

/// The field `size`, in pixels or voxels.
pub fn size<const N: usize>(request: &Value, most: u32) -> Answer<[u32; N]> {
    let sides = serde_json::from_value::<Vec<u32>>(request["size"].clone()).unwrap_or_default();
    let sides = <[u32; N]>::try_from(sides).ok();
    let sides = sides.filter(|sides| sides.iter().all(|side| (1..=most).contains(side)));
    Ok(sides.ok_or_else(|| format!("`size` is {N} whole numbers from 1 to {most}"))?)
}
