//! What is done around every call from C.

use std::any::Any;
use std::mem::MaybeUninit;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use rug::float::{FreeCache, free_cache};

use crate::pointers::required;
use crate::status::{Failure, Outcome, ZerosetStatus};

/// Runs the body of a call.
pub(crate) fn call(body: impl FnOnce() -> Outcome) -> ZerosetStatus {
    catching(body).map_or_else(Failure::record, |()| ZerosetStatus::Ok)
}

/// Runs the body of a call that makes a handle. All that computes is such a call. `name` is that of the argument
/// `place`. The bounds are the header's promise that threads may share a handle.
pub(crate) fn create<T: Send + Sync>(
    place: Option<&mut MaybeUninit<*mut T>>,
    name: &str,
    body: impl FnOnce() -> Outcome<T>,
) -> ZerosetStatus {
    call(|| {
        let place = required(place, name)?.write(std::ptr::null_mut());
        // Some calls, such as parsing, compute on the caller's thread.
        zeroset::check_floating_point()?;
        let made = body();
        // MPFR keeps constants for each thread, and would lose them when the caller's thread ends.
        free_cache(FreeCache::Local);
        *place = Box::into_raw(Box::new(made?));
        Ok(())
    })
}

/// Frees a handle. That has no status, and leaves the last error as it is.
pub(crate) fn free<T>(handle: Option<Box<T>>) {
    let _ = catching(|| {
        drop(handle);
        Ok(())
    });
}

/// Turns a panic into an error. No call changes a handle that it is given, so none is left half changed.
fn catching(body: impl FnOnce() -> Outcome) -> Outcome {
    // The usual hook prints. This library has its own copy of Rust's runtime, so no one else loses their hook.
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| panic::set_hook(Box::new(|_| ())));
    panic::catch_unwind(AssertUnwindSafe(body))
        .unwrap_or_else(|payload| Err(Failure::internal(message_of(&*payload))))
}

fn message_of(payload: &dyn Any) -> &str {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic with no message")
}
