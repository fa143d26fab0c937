//! The C interface. cbindgen makes `include/zeroset.h` from the public items here, with their comments.
//!
//! Pointers are written as the safe types that have the same layout, so that little is `unsafe`:
//!
//! | in C | here |
//! |---|---|
//! | a handle that is read | `Option<&T>` |
//! | a handle that is freed | `Option<Box<T>>` |
//! | the place for a result | `Option<&mut MaybeUninit<T>>` |
//!
//! That is sound if the caller keeps the header's rule that a pointer is NULL or valid. Each `unsafe(no_mangle)` is
//! sound since its name starts with `zeroset_`, which no other library's does.

#![warn(clippy::undocumented_unsafe_blocks)]

// Each module depends only on those above it. The header has the same order.
mod status;

mod pointers;

mod boundary;

mod renderer;

mod relation;

mod window;

mod drawing;

mod polylines;

mod exact;

mod mesh;

use std::ffi::c_char;

/// The library's version, such as "0.1.0". The text is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[cfg(test)]
mod tests;
