//! Deflate encoders (RFC 1951) for pictures that are mostly long runs.
//!
//! A general encoder must search every byte, and for a gigapixel that takes ten times as long as the
//! drawing. These do work for each run, with fixed codes. Their blocks end on byte boundaries, so threads
//! can encode them separately.

mod block;
mod colors;
mod pixels;

pub use colors::ColorRows;
pub use pixels::{BLACK, PixelRuns, RED};

const ADLER_MODULUS: u64 = 65521;

/// The first two bytes of a zlib stream (RFC 1950).
pub const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];

/// One finished block of the stream, of less than 2²⁸ bytes of data.
pub struct Encoded {
    pub bytes: Vec<u8>,
    pub checksum: Checksum,
}

/// The two sums of Adler-32 over a part of the data, without the initial 1.
#[derive(Clone, Copy, Default)]
pub struct Checksum {
    length: u64,
    sum: u64,
    sum_of_sums: u64,
}

impl Checksum {
    /// Takes in the block that follows.
    pub fn append(&mut self, next: Self) {
        self.extend(next.reduced());
        *self = self.reduced();
    }

    /// Takes in `count` copies of `bytes`. The sums of one block fit in 64 bits, so they are not reduced.
    #[inline]
    fn repeat<const LENGTH: usize>(&mut self, bytes: [u8; LENGTH], count: u64) {
        let (mut sum, mut sum_of_sums) = (0, 0);
        for byte in bytes {
            sum += u64::from(byte);
            sum_of_sums += sum;
        }
        // Each pair of copies adds the earlier one's sum to every partial sum of the later one.
        let (length, pairs) = (LENGTH as u64, count * count.saturating_sub(1) / 2);
        self.extend(Self {
            length: count * length,
            sum: count * sum,
            sum_of_sums: count * sum_of_sums + pairs * length * sum,
        });
    }

    #[inline]
    fn extend(&mut self, next: Self) {
        self.sum_of_sums += self.sum * next.length + next.sum_of_sums;
        self.sum += next.sum;
        self.length += next.length;
    }

    fn reduced(self) -> Self {
        let [length, sum, sum_of_sums] =
            [self.length, self.sum, self.sum_of_sums].map(|value| value % ADLER_MODULUS);
        Self { length, sum, sum_of_sums }
    }

    /// An empty final block, and the checksum.
    pub fn zlib_trailer(self) -> [u8; 6] {
        let [b, a] = [self.sum_of_sums + self.length, self.sum + 1].map(|sum| sum % ADLER_MODULUS);
        let [b1, b0, a1, a0] = ((b << 16 | a) as u32).to_be_bytes();
        [0x03, 0x00, b1, b0, a1, a0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, multiplied};

    fn decoded(blocks: impl IntoIterator<Item = Encoded>) -> Vec<u8> {
        let (mut stream, mut checksum) = (ZLIB_HEADER.to_vec(), Checksum::default());
        for block in blocks {
            stream.extend(block.bytes);
            checksum.append(block.checksum);
        }
        stream.extend(checksum.zlib_trailer());
        miniz_oxide::inflate::decompress_to_vec_zlib(&stream).unwrap()
    }

    #[test]
    fn an_independent_decoder_reads_runs_and_gaps_of_any_length() {
        let (mut random, mut data) = (Random::new(16), Vec::<u8>::new());
        let shapes =
            [(4000, 3, 3), (4000, 1100, 70), (0, 1, 1), (3000, 9, 1100), (9, 99_999, 99_999)];
        let blocks = shapes.map(|(count, longest_gap, longest_run)| {
            let count = multiplied(count);
            let (mut pixels, mut start) = (PixelRuns::new(), random.below(longest_gap));
            let mut bytes = Vec::new();
            for left in (0..count).rev() {
                let end = start + 1 + random.below(longest_run);
                let next = end + random.below(longest_gap);
                let color = if random.chance(5) { RED } else { BLACK };
                pixels.paint(start, end, color, if left > 0 { next } else { usize::MAX });
                bytes.resize(end.div_ceil(4), 0);
                (start..end).for_each(|at| bytes[at / 4] |= color & 0xc0 >> (2 * (at % 4)));
                start = next;
            }
            bytes.resize(bytes.len() + random.below(longest_gap), 0);
            data.extend(&bytes);
            pixels.finish(bytes.len())
        });
        assert!(decoded(blocks) == data);
    }

    #[test]
    fn an_independent_decoder_reads_colors_that_recur_at_any_distance() {
        let (mut random, mut data) = (Random::new(17), Vec::new());
        let blocks = [(3, 300), (300, 4), (5000, 1), (1, 1)].map(|(colors, longest_run)| {
            let mut rows = ColorRows::new();
            for _ in 0..multiplied(40) {
                let mut row = Vec::new();
                for _ in 0..random.below(400) {
                    let color = (random.below(colors) as u32).wrapping_mul(0x0305_070b);
                    row.resize(row.len() + 1 + random.below(longest_run), color.to_le_bytes());
                }
                rows.add(&row, |color| color.map(|byte| !byte));
                data.push(0);
                data.extend(row.as_flattened().iter().map(|byte| !byte));
            }
            rows.finish()
        });
        assert!(decoded(blocks) == data);
    }
}
