//! Why an expression could not be built.

use crate::error::{Error, ParseError, Remedy, Stopped};

#[derive(Debug)]
pub enum Fault {
    /// What is wrong, and at which byte of the source.
    At(usize, String),
    /// The same, where a setting of the reader may help.
    Remediable(usize, String, Remedy),
    /// The imaginary unit stands here, so the text must be read again with complex values.
    Complex(usize),
    Stopped(Stopped),
}

pub type Parsed<T> = Result<T, Fault>;

impl Fault {
    pub fn new(at: usize, message: impl Into<String>) -> Self {
        Self::At(at, message.into())
    }

    pub fn with_remedy(at: usize, message: impl Into<String>, remedy: Remedy) -> Self {
        Self::Remediable(at, message.into(), remedy)
    }

    pub fn within(self, text: &str) -> Error {
        match self {
            Self::At(at, message) => ParseError::new(text, at, message).into(),
            Self::Remediable(at, message, remedy) => {
                ParseError::new(text, at, message).with_remedy(remedy).into()
            }
            Self::Complex(at) => ParseError::new(text, at, "expected a real value").into(),
            Self::Stopped(reason) => reason.into(),
        }
    }
}
