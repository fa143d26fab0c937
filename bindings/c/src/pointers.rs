//! Checks on the pointers that C gives, and all the code that reads through a raw one.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;

use crate::status::{Failure, Outcome};

/// Text in UTF-8 that ends with a zero byte. It is read only during the call.
#[repr(transparent)]
pub struct ZerosetText(*const c_char);

impl ZerosetText {
    /// `name` is the argument's, for an error.
    pub(crate) fn read(&self, name: &str) -> Outcome<&str> {
        check_not_null(self.0, name)?;
        // SAFETY: the field is private and there is no constructor, so the pointer is an argument from C. By the
        // header it leads to a zero byte, and is valid during the call, which `self` does not outlive.
        let text = unsafe { CStr::from_ptr(self.0) };
        text.to_str().map_err(|cause| Failure::invalid(format!("`{name}` is not UTF-8: {cause}")))
    }
}

/// An argument that must not be NULL.
pub(crate) fn required<T>(argument: Option<T>, name: &str) -> Outcome<T> {
    argument.ok_or_else(|| Failure::invalid(format!("`{name}` is NULL")))
}

fn check_not_null<T>(pointer: *const T, name: &str) -> Outcome {
    required((!pointer.is_null()).then_some(()), name)
}

/// # Safety
/// `start` is NULL, or leads to `count` items that do not change during `'a`.
pub(crate) unsafe fn array<'a, T>(start: *const T, count: usize, name: &str) -> Outcome<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check_not_null(start, name)?;
    if std::alloc::Layout::array::<T>(count).is_err() {
        return Err(Failure::invalid(format!("`{name}` cannot have {count} items")));
    }
    // SAFETY: it is not NULL and its size fits an isize. The caller promises the rest.
    Ok(unsafe { std::slice::from_raw_parts(start, count) })
}

/// The bytes are set to zero, since C may never have written them, and Rust may not refer to such bytes.
///
/// # Safety
/// `start` is NULL, or leads to `length` bytes that nothing else uses during `'a`.
pub(crate) unsafe fn zeroed<'a>(
    start: *mut u8,
    length: usize,
    name: &str,
) -> Outcome<&'a mut [u8]> {
    check_not_null(start, name)?;
    // SAFETY: it is not NULL, and the bytes are written before the slice is made. The caller promises the rest.
    unsafe {
        start.write_bytes(0, length);
        Ok(std::slice::from_raw_parts_mut(start, length))
    }
}

/// Gives C the start and the length of `items`. `name` is that of the argument `start`.
pub(crate) fn lend<T>(
    items: &[T],
    start: Option<&mut MaybeUninit<*const T>>,
    count: Option<&mut MaybeUninit<usize>>,
    name: &str,
) -> Outcome {
    let (start, count) = (required(start, name)?, required(count, "count")?);
    start.write(items.as_ptr());
    count.write(items.len());
    Ok(())
}
