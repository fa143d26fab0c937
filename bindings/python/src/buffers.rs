//! Numbers and JSON on their way out.

use pyo3::prelude::*;
use pyo3::types::PyByteArray;

/// NumPy reads these without a copy.
pub type Buffer<'py> = Bound<'py, PyByteArray>;

/// Each number is given as its native bytes. A lack of memory is a `MemoryError`.
pub fn packed<'py, T: Copy, const N: usize>(
    py: Python<'py>,
    numbers: &[T],
    to_bytes: impl Fn(T) -> [u8; N],
) -> PyResult<Buffer<'py>> {
    PyByteArray::new_with(py, N * numbers.len(), |buffer| {
        for (place, &number) in buffer.chunks_exact_mut(N).zip(numbers) {
            place.copy_from_slice(&to_bytes(number));
        }
        Ok(())
    })
}

/// One of the types in `zeroset::json`, as text.
macro_rules! json {
    ($fields:expr) => {
        serde_json::to_string(&$fields).expect("every key is a string")
    };
}

pub(crate) use json;
