//! Shaded pictures of surfaces, as PNG.

use std::io::{self, Write};
use std::path::Path;

use super::{atomic, format_of, metadata, png};
use crate::error::Result;
use crate::surface::Picture;

impl Picture {
    /// Writes a `.png` file. It appears whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        format_of(path.as_ref(), &[("png", ())])?;
        atomic::write(path.as_ref(), |file| self.write_png(file))
    }

    /// Streams a PNG with 8 bits of red, green, blue and alpha.
    pub fn write_png(&self, writer: impl Write) -> io::Result<()> {
        // The default would save a third of the bytes, and take several times as long as all else that the
        // host does for a GPU.
        let (compression, metadata) =
            (png::Compression::Fast, metadata(&self.equation, &self.window));
        png::write_rgba(self.size(), self.rgba(), compression, &metadata, writer)
    }
}
