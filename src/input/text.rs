//! From bytes to text.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};
use crate::expression::limits::MAX_TEXT_BYTES;

pub fn check_length(bytes: usize) -> Result<()> {
    if bytes > MAX_TEXT_BYTES {
        return Err(Error::invalid("the input is longer than 64 MiB, the limit"));
    }
    Ok(())
}

/// Stops at the limit, so an endless stream is an error too.
pub fn read_text(reader: impl Read) -> Result<String> {
    let mut bytes = Vec::new();
    let read = reader.take(MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map_err(|cause| Error::invalid(format!("cannot read the input: {cause}")))?;
    check_length(bytes.len())?;
    decode(&bytes)
}

/// A byte-order mark decides. Without one, zero bytes mean UTF-16, and what is not UTF-8 is
/// Windows-1252. Text in another code page then fails on its first special character, by name.
fn decode(bytes: &[u8]) -> Result<String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, 1..=255, ..] => (UTF_16BE, 0),
        [1..=255, 0, ..] => (UTF_16LE, 0),
        _ if str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ => (WINDOWS_1252, 0),
    });
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let text = text.filter(|text| !text.contains('\0'));
    text.map(Cow::into_owned)
        .ok_or_else(|| Error::invalid("the input is not text in UTF-8, UTF-16 or Windows-1252"))
}
