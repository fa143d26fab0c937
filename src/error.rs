//! What can go wrong, as values: the library neither panics nor prints.

use std::convert::Infallible;
use std::fmt;
use std::path::PathBuf;

/// The result of any fallible call in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not something zeroset can read, or is past one of its limits.
    #[error(transparent)]
    Parse(#[from] ParseError),
    /// A window, size or other argument is unusable. The message names the cause.
    #[error("{0}")]
    Invalid(String),
    /// The curves are not in the general position that an arrangement needs.
    #[error("no arrangement: {0}")]
    Degenerate(String),
    /// The GPU was asked for and no adapter can be used.
    #[error("no usable GPU adapter: {0}")]
    NoGpu(String),
    /// [`Drawing::read`](crate::Drawing::read) or [`Voxels::read`](crate::Voxels::read) failed.
    #[error("cannot read the input: {source}")]
    #[non_exhaustive]
    Read {
        /// The operating system's reason. Its kind is `InvalidData` if the bytes are damaged, or in another format.
        source: std::io::Error,
    },
    /// A file could not be written. Whatever was at `path` before is still there.
    #[error("cannot write {}: {source}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file that was asked for.
        path: PathBuf,
        /// The operating system's reason.
        source: std::io::Error,
    },
    /// Worker threads could not be started.
    #[error("cannot start threads: {0}")]
    Threads(String),
    /// The work was stopped, and has no sound partial answer.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

impl Error {
    /// Whether the caller's input is at fault, rather than the machine or the clock.
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::Parse(_) | Self::Invalid(_) | Self::Degenerate(_) | Self::Read { .. })
    }

    /// The setting of a [`Reader`](crate::Reader) that may resolve this. A program can then point to its
    /// own option for that setting.
    pub fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::Parse(fault) => fault.remedy.as_deref().cloned(),
            Self::Invalid(cause) if cause == THIRD_VARIABLE => Some(Remedy::Slice),
            _ => None,
        }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }
}

/// So that a call can take numbers whose conversion cannot fail, beside those whose conversion can.
impl From<Infallible> for Error {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}

/// Why a relation in space is no curve.
pub(crate) const THIRD_VARIABLE: &str =
    "this has a third variable, z, so it is a surface; draw it as one, or give z a value";

/// A setting of a [`Reader`](crate::Reader) that may resolve an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Name the axes.
    Variables,
    /// Give this name a value, or make it an axis.
    Parameter(String),
    /// Give the third variable a value, which cuts a surface to a curve.
    Slice,
    /// Say which system the text comes from.
    Format,
}

/// Why work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stopped {
    /// The time allowed by [`Control::stop_after`](crate::Control::stop_after) ran out.
    #[error("timed out")]
    TimedOut,
    /// [`Control::cancel`](crate::Control::cancel) was called.
    #[error("cancelled")]
    Cancelled,
}

/// A fault in some text, with its place. It displays with the line and a caret under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    message: String,
    line: usize,
    column: usize,
    excerpt: String,
    caret: usize,
    remedy: Option<Box<Remedy>>,
}

impl ParseError {
    /// Characters shown on each side of the place: one line can be megabytes long.
    const CONTEXT: usize = 36;

    /// `offset` counts bytes, and is at a character boundary of `text`.
    pub(crate) fn new(text: &str, offset: usize, message: impl Into<String>) -> Self {
        let (before, after) = text.split_at_checked(offset).unwrap_or((text, ""));
        let before_in_line = before.rsplit('\n').next().unwrap_or_default();
        let after_in_line = after.lines().next().unwrap_or_default();
        let preceding = before_in_line.chars().count();
        let hidden = preceding.saturating_sub(Self::CONTEXT);
        let mut excerpt = String::from(if hidden > 0 { "..." } else { "" });
        excerpt.extend(before_in_line.chars().skip(hidden));
        let caret = excerpt.chars().count();
        excerpt.extend(after_in_line.chars().take(Self::CONTEXT));
        if after_in_line.chars().nth(Self::CONTEXT).is_some() {
            excerpt.push_str("...");
        }
        Self {
            message: message.into(),
            line: before.matches('\n').count() + 1,
            column: preceding + 1,
            excerpt: excerpt.replace(char::is_control, " "),
            caret,
            remedy: None,
        }
    }

    pub(crate) fn with_remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(Box::new(remedy)), ..self }
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line of the fault, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the fault in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}, column {}: {}", self.line, self.column, self.message)?;
        if self.excerpt.trim().is_empty() {
            return Ok(());
        }
        write!(out, "\n  {}\n  {}^", self.excerpt, " ".repeat(self.caret))
    }
}

impl std::error::Error for ParseError {}
