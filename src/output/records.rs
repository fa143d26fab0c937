//! Writing millions of small records for little more than the system's own copy of them.

use std::io::{self, Write};

/// Files are written in multiples of this. It stays in a core's cache, and Linux takes such aligned
/// pieces in half the time of others.
const CHUNK: usize = 1 << 18;

/// A file of a header, records of `SIZE` bytes, and a last record of zeros.
pub struct Records<W: Write, const SIZE: usize> {
    file: W,
    buffer: Vec<u8>,
    /// The bytes of `buffer` that wait to be written.
    filled: usize,
}

impl<W: Write, const SIZE: usize> Records<W, SIZE> {
    pub fn new(header: Vec<u8>, file: W) -> Self {
        Self { file, filled: header.len(), buffer: header }
    }

    /// Lends `fill` the room for `count` records.
    pub fn append(&mut self, count: usize, fill: impl FnOnce(&mut [[u8; SIZE]])) -> io::Result<()> {
        let end = self.filled + count * SIZE;
        if end > self.buffer.len() {
            self.buffer.resize(end, 0);
        }
        fill(self.buffer[self.filled..end].as_chunks_mut().0);
        self.filled = end;
        if self.filled >= CHUNK { self.write_whole_chunks() } else { Ok(()) }
    }

    fn write_whole_chunks(&mut self) -> io::Result<()> {
        let whole = self.filled / CHUNK * CHUNK;
        self.file.write_all(&self.buffer[..whole])?;
        self.buffer.copy_within(whole..self.filled, 0);
        self.filled -= whole;
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.file.write_all(&self.buffer[..self.filled])?;
        self.file.write_all(&[0; SIZE])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, repeated};

    #[test]
    fn batches_of_any_size_arrive_in_order() {
        let (mut random, mut file, mut expected) = (Random::new(18), Vec::new(), b"head".to_vec());
        let mut records = Records::<_, 10>::new(expected.clone(), &mut file);
        for count in repeated([0, 1, 26_000, 300, 0, 60_000, 7]) {
            let batch = Vec::from_iter((0..count).map(|_| [random.below(256) as u8; 10]));
            records.append(count, |room| room.copy_from_slice(&batch)).unwrap();
            expected.extend(batch.as_flattened());
        }
        records.finish().unwrap();
        expected.extend([0; 10]);
        assert!(file == expected);
    }
}
