//! Errors as a code, and a message that each thread keeps.

use std::cell::RefCell;
use std::ffi::{CString, c_char};

use zeroset::{Error, Stopped};

/// How a call ended. More codes may be added, so take any but ZEROSET_STATUS_OK for a failure.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ZerosetStatus {
    /// Done.
    Ok = 0,
    /// An argument is NULL, out of range or unfit for this call, or floating point is not in its default mode.
    Invalid = 1,
    /// A text cannot be read. The message has the line and the column.
    Parse = 2,
    /// The time limit passed.
    TimedOut = 3,
    /// zeroset_control_cancel() was called.
    Cancelled = 4,
    /// ZEROSET_BACKEND_GPU was asked for, and no adapter works.
    NoGpu = 5,
    /// The system refused to write a file, or to start a thread.
    System = 6,
    /// A bug in zeroset. Please report it, with the message.
    Internal = 7,
}

impl From<Stopped> for ZerosetStatus {
    fn from(reason: Stopped) -> Self {
        if reason == Stopped::TimedOut { Self::TimedOut } else { Self::Cancelled }
    }
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

pub(crate) struct Failure {
    status: ZerosetStatus,
    message: String,
}

thread_local!(static LAST_ERROR: RefCell<Option<CString>> = const { RefCell::new(None) });

impl Failure {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self { status: ZerosetStatus::Invalid, message: message.into() }
    }

    pub(crate) fn internal(cause: impl std::fmt::Display) -> Self {
        Self { status: ZerosetStatus::Internal, message: format!("a bug in zeroset: {cause}") }
    }

    /// Makes this the thread's last error.
    pub(crate) fn record(self) -> ZerosetStatus {
        let message = CString::new(self.message.replace('\0', " ")).ok();
        // A thread that is ending may have lost its storage. The status is then all that it gets.
        let _ = LAST_ERROR.try_with(|last| last.replace(message));
        self.status
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Parse(_) => ZerosetStatus::Parse,
            Error::Stopped(reason) => reason.into(),
            Error::NoGpu(_) => ZerosetStatus::NoGpu,
            _ if error.is_bad_input() => ZerosetStatus::Invalid,
            _ => ZerosetStatus::System,
        };
        Self { status, message: error.to_string() }
    }
}

/// Why this thread's last failed call failed, in UTF-8, or "" if none has. The text lasts until another call fails
/// on this thread, or the thread ends.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_last_error() -> *const c_char {
    let message = LAST_ERROR.try_with(|last| last.borrow().as_ref().map(|text| text.as_ptr()));
    message.ok().flatten().unwrap_or(c"".as_ptr())
}
