//! What our own binary formats share: a line of JSON that names the format, then fixed records.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::records::Records;
use crate::error::{Error, Result};

/// Room for the longest equation, and a window.
const LONGEST_HEADER: u64 = 1 << 28;

pub struct Container {
    pub format: &'static str,
    pub version: u64,
}

impl Container {
    /// Starts a file. `fields` is an object.
    pub fn create<W: Write, const SIZE: usize>(&self, fields: Value, file: W) -> Records<W, SIZE> {
        let mut header = json!({ "format": self.format, "version": self.version });
        fields
            .as_object()
            .into_iter()
            .flatten()
            .for_each(|(name, value)| header[name] = value.clone());
        Records::new(format!("{header}\n").into_bytes(), file)
    }

    /// Like [`Self::read`], from a file. Released programs match its failure as [`Error::Invalid`].
    pub fn open<T>(&self, path: &Path, body: Body<T>) -> Result<T> {
        let value = File::open(path).and_then(|mut file| self.parse(&mut file, body));
        value.map_err(|cause| Error::invalid(format!("cannot read {}: {cause}", path.display())))
    }

    /// Reads `stream` to its end.
    pub fn read<T>(&self, stream: &mut dyn Read, body: Body<T>) -> Result<T> {
        self.parse(stream, body).map_err(|source| Error::Read { source })
    }

    fn parse<T>(&self, stream: &mut dyn Read, body: Body<T>) -> io::Result<T> {
        let refuse = |cause: String| io::Error::new(io::ErrorKind::InvalidData, cause);
        let (mut stream, mut line) = (BufReader::new(stream), Vec::new());
        stream.by_ref().take(LONGEST_HEADER).read_until(b'\n', &mut line)?;
        let header: Value = serde_json::from_slice(&line).unwrap_or_default();
        if header["format"] != self.format {
            return Err(refuse(format!("it is not a {} file", self.format)));
        } else if header["version"] != self.version {
            return Err(refuse(format!(
                "it has version {}, and this zeroset reads version {}",
                header["version"], self.version
            )));
        }
        let mut source = Source { stream, failure: None };
        match (body(&header, &mut source), source.failure) {
            (_, Some(failure)) => Err(failure),
            (Some(value), None) if source.stream.fill_buf()?.is_empty() => Ok(value),
            _ => Err(refuse("it is damaged or cut short".into())),
        }
    }
}

/// Makes a value of the header and the records. `None` means that they are damaged.
pub type Body<T> = fn(&Value, &mut Source<'_>) -> Option<T>;

/// The records of a file that is being read.
pub struct Source<'a> {
    stream: BufReader<&'a mut dyn Read>,
    /// Why a record could not be read, unless the file just ended.
    failure: Option<io::Error>,
}

impl Source<'_> {
    /// Little-endian numbers of `SIZE` bytes.
    pub fn record<const N: usize, const SIZE: usize>(&mut self) -> Option<[u32; N]> {
        let mut bytes = [[0; SIZE]; N];
        if let Err(cause) = self.stream.read_exact(bytes.as_flattened_mut()) {
            self.failure = (cause.kind() != io::ErrorKind::UnexpectedEof).then_some(cause);
            return None;
        }
        let number =
            |bytes: [u8; SIZE]| bytes.iter().rfold(0, |value, &byte| value << 8 | u32::from(byte));
        Some(bytes.map(number))
    }
}

pub fn whole_numbers<const N: usize>(list: &Value) -> Option<[u32; N]> {
    serde_json::from_value::<Vec<u32>>(list.clone()).ok()?.try_into().ok()
}
