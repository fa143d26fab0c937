//! Sets of cells in one box, as bits.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not, Range, Sub, SubAssign};

use super::{Cell, Region};

/// A bit for each cell of a box with 2^level cells along each axis. Positions count from the box's own
/// corner. `&`, `|`, `-` and `!` are the operations on sets, for masks of the same levels.
///
/// The bits lie in lines of at most 64 cells, packed without gaps. A line is a row of pixels, or a tube of
/// voxels along the last axis, since that is how drawings hold them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mask<const N: usize> {
    level: [u8; N],
    /// In a box of fewer than 64 cells, the spare bits are zero.
    words: Vec<u64>,
}

/// The cells of one line of a mask: bit k is k cells on from `start`.
#[derive(Clone, Copy)]
pub struct MaskLine<const N: usize> {
    pub start: [u32; N],
    pub bits: u64,
}

impl<const N: usize> Mask<N> {
    /// The axis that lines run along.
    pub const ALONG: usize = Self::axis(0);

    /// The axes in the order of storage, from the one that changes fastest.
    const fn axis(rank: usize) -> usize {
        if N == 2 { rank } else { N - 1 - rank }
    }

    /// A key that sorts positions as the cells are stored.
    pub fn order_of_lines(at: [u32; N]) -> [u32; N] {
        std::array::from_fn(|rank| at[Self::axis(N - 1 - rank)])
    }

    pub fn empty(level: [u8; N]) -> Self {
        Self::repeating(level, 0)
    }

    pub fn full(level: [u8; N]) -> Self {
        Self::repeating(level, low_bits(cell_count(level)))
    }

    fn repeating(level: [u8; N], word: u64) -> Self {
        assert!(level[Self::ALONG] <= 6, "a line must fit in a word");
        Self { level, words: std::iter::repeat_n(word, cell_count(level).div_ceil(64)).collect() }
    }

    /// The cells of `cell` that are in `region`. Both are in the grid's own positions.
    pub fn of(cell: Cell<N>, region: Region<N>) -> Self {
        let common = cell.region().intersection(region);
        if common == cell.region() {
            return Self::full(cell.level);
        }
        let range = |axis: usize| {
            common.start[axis] - cell.corner[axis]
                ..common.end[axis].saturating_sub(cell.corner[axis])
        };
        let along = range(Self::ALONG);
        let bits = low_bits(along.end as usize) & !low_bits(along.start as usize);
        Self::from_line_fn(cell.level, |start| {
            let crosses = |axis: usize| axis == Self::ALONG || range(axis).contains(&start[axis]);
            if (0..N).all(crosses) { bits } else { 0 }
        })
    }

    /// The cells whose index along `axis` is that of a bit in `slices`.
    pub fn of_slices(level: [u8; N], axis: usize, slices: u64) -> Self {
        Self::from_line_fn(level, |start| match axis == Self::ALONG {
            true => slices,
            false => (slices >> start[axis] & 1).wrapping_neg(),
        })
    }

    /// The cells where `holds`.
    pub fn from_fn(level: [u8; N], mut holds: impl FnMut([u32; N]) -> bool) -> Self {
        Self::from_line_fn(level, |mut at| {
            (0..1 << level[Self::ALONG]).fold(0, |bits, step| {
                at[Self::ALONG] = step;
                bits | u64::from(holds(at)) << step
            })
        })
    }

    /// From the bits of the line that starts at each position. Bits past a line's end are ignored.
    pub fn from_line_fn(level: [u8; N], mut bits: impl FnMut([u32; N]) -> u64) -> Self {
        let mut mask = Self::empty(level);
        for index in (0..cell_count(level)).step_by(mask.line_length()) {
            let line = bits(mask.position(index)) & low_bits(mask.line_length());
            mask.words[index / 64] |= line << (index % 64);
        }
        mask
    }

    /// From all lines in the order of storage. Bits past a line's end, and spare lines, are ignored.
    pub fn from_lines<Bits: Copy + Into<u64>>(level: [u8; N], lines: &[Bits]) -> Self {
        let lines = &lines[..cell_count(level) >> level[Self::ALONG]];
        // Constant lengths let the compiler vectorise the common cases.
        let words = match level[Self::ALONG] {
            6 => packed(lines, 64),
            5 => packed(lines, 32),
            4 => packed(lines, 16),
            short => packed(lines, 1 << short),
        };
        Self { level, words }
    }

    pub fn level(&self) -> [u8; N] {
        self.level
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().fold(0, |any, word| any | word) == 0
    }

    pub fn count(&self) -> u64 {
        self.words.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    /// The packed lines.
    pub(super) fn words(&self) -> &[u64] {
        &self.words
    }

    /// The mask of a box inside this one. The corner of `inner` counts from this box's.
    pub fn part(&self, inner: Cell<N>) -> Self {
        let (mut part, region) = (Self::empty(inner.level), inner.region());
        let last = self.index(region.end.map(|end| end - 1));
        self.visit_lines(self.index(region.start) / 64..last / 64 + 1, |line| {
            let mut at = line.start;
            at[Self::ALONG] = inner.corner[Self::ALONG];
            if region.contains(at) {
                let index = part.index(std::array::from_fn(|axis| at[axis] - inner.corner[axis]));
                let bits = line.bits >> at[Self::ALONG] & low_bits(part.line_length());
                part.words[index / 64] |= bits << (index % 64);
            }
        });
        part
    }

    pub fn contains(&self, at: [u32; N]) -> bool {
        let index = self.index(at);
        self.words[index / 64] >> (index % 64) & 1 == 1
    }

    pub fn insert(&mut self, at: [u32; N]) {
        let index = self.index(at);
        self.words[index / 64] |= 1 << (index % 64);
    }

    pub fn for_each_cell(&self, mut visit: impl FnMut([u32; N])) {
        self.for_each_line(|MaskLine { mut start, bits }| {
            for step in bit_runs(bits).flatten() {
                start[Self::ALONG] = step;
                visit(start);
            }
        });
    }

    /// Visits the lines that are not empty, in the order of storage.
    #[inline]
    pub fn for_each_line(&self, visit: impl FnMut(MaskLine<N>)) {
        self.visit_lines(0..self.words.len(), visit);
    }

    #[inline]
    fn visit_lines(&self, words: Range<usize>, mut visit: impl FnMut(MaskLine<N>)) {
        let (length, whole_line) = (self.line_length(), low_bits(self.line_length()));
        for (index, &word) in words.clone().zip(&self.words[words]) {
            let mut rest = word;
            while rest != 0 {
                let shift = rest.trailing_zeros() as usize & !(length - 1);
                let start = self.position(64 * index + shift);
                visit(MaskLine { start, bits: rest >> shift & whole_line });
                rest &= !(whole_line << shift);
            }
        }
    }

    fn line_length(&self) -> usize {
        1 << self.level[Self::ALONG]
    }

    /// Which bit stands for the cell `at`.
    fn index(&self, at: [u32; N]) -> usize {
        let slowest_first = (0..N).rev().map(Self::axis);
        slowest_first.fold(0, |index, axis| index << self.level[axis] | at[axis] as usize)
    }

    /// The inverse of [`Self::index`].
    fn position(&self, mut index: usize) -> [u32; N] {
        let mut at = [0; N];
        for axis in (0..N).map(Self::axis) {
            at[axis] = (index & ((1 << self.level[axis]) - 1)) as u32;
            index >>= self.level[axis];
        }
        at
    }

    #[inline]
    fn merge(&mut self, other: &Self, operation: impl Fn(u64, u64) -> u64) {
        assert_eq!(self.level, other.level);
        for (own, &other) in self.words.iter_mut().zip(&other.words) {
            *own = operation(*own, other);
        }
    }
}

macro_rules! set_operation {
    ($Trait:ident::$method:ident, $Assign:ident::$assign:ident, $on_words:expr) => {
        impl<const N: usize> $Assign<&Self> for Mask<N> {
            fn $assign(&mut self, other: &Self) {
                self.merge(other, $on_words);
            }
        }

        impl<const N: usize> $Trait<&Self> for Mask<N> {
            type Output = Self;

            fn $method(mut self, other: &Self) -> Self {
                self.$assign(other);
                self
            }
        }
    };
}

set_operation!(BitAnd::bitand, BitAndAssign::bitand_assign, |a, b| a & b);
set_operation!(BitOr::bitor, BitOrAssign::bitor_assign, |a, b| a | b);
set_operation!(Sub::sub, SubAssign::sub_assign, |a, b| a & !b);

impl<const N: usize> Not for Mask<N> {
    type Output = Self;

    fn not(mut self) -> Self {
        let used = low_bits(cell_count(self.level));
        self.words.iter_mut().for_each(|word| *word ^= used);
        self
    }
}

fn cell_count<const N: usize>(level: [u8; N]) -> usize {
    1 << level.iter().sum::<u8>()
}

/// A word with its lowest `count` bits set, or all of them.
fn low_bits(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

#[inline(always)]
fn packed<Bits: Copy + Into<u64>>(lines: &[Bits], length: usize) -> Vec<u64> {
    let word = |lines: &[Bits]| {
        let placed = |(k, &bits): (usize, &Bits)| (bits.into() & low_bits(length)) << (k * length);
        lines.iter().enumerate().map(placed).fold(0, BitOr::bitor)
    };
    if lines.len() * length < 64 {
        return vec![word(lines)];
    }
    lines.chunks_exact(64 / length).map(word).collect()
}

/// The runs of set bits, from the lowest.
pub fn bit_runs(mut mask: u64) -> impl Iterator<Item = Range<u32>> {
    std::iter::from_fn(move || {
        let start = (mask != 0).then(|| mask.trailing_zeros())?;
        let end = start + (mask >> start).trailing_ones();
        mask &= u64::MAX.unbounded_shl(end);
        Some(start..end)
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::testing::{Random, multiplied};

    fn cells<const N: usize>(mask: &Mask<N>) -> BTreeSet<[u32; N]> {
        let mut cells = BTreeSet::new();
        mask.for_each_cell(|at| assert!(cells.insert(at)));
        assert_eq!((mask.count(), mask.is_empty()), (cells.len() as u64, cells.is_empty()));
        cells
    }

    fn agrees_with_sets<const N: usize>(top_level: i64) {
        let mut random = Random::new(N as u64);
        for _ in 0..multiplied(200) {
            let level = [(); N].map(|()| random.between(0, top_level) as u8);
            let [(a, set_a), (b, set_b)] = [2, 9].map(|rarity| {
                let mut set = BTreeSet::new();
                (Mask::from_fn(level, |at| random.chance(rarity) && set.insert(at)), set)
            });
            let all = cells(&Mask::full(level));
            assert_eq!(all.len(), cell_count(level));
            assert_eq!(cells(&(a.clone() & &b)), &set_a & &set_b);
            assert_eq!(cells(&(a.clone() | &b)), &set_a | &set_b);
            assert_eq!(cells(&(a.clone() - &b)), &set_a - &set_b);
            assert_eq!(cells(&!a.clone()), &all - &set_a);

            let mut lines = vec![!low_bits(a.line_length()); all.len() / a.line_length()];
            a.for_each_line(|line| lines[a.index(line.start) / a.line_length()] |= line.bits);
            assert_eq!(Mask::from_lines(level, &lines), a);

            let mut inner = Cell { corner: [0; N], level };
            for axis in (0..N).cycle().take(2 * N) {
                if inner.level[axis] > 0 && random.chance(2) {
                    inner = inner.half(axis, usize::from(random.chance(2)));
                }
            }
            let moved = |at: [u32; N]| std::array::from_fn(|k| at[k] + inner.corner[k]);
            assert_eq!(a.part(inner), Mask::from_fn(inner.level, |at| set_a.contains(&moved(at))));

            let start = level.map(|level| random.between(0, 1 << level) as u32 / 2);
            let end = level.map(|level| random.between(0, 2 << level) as u32);
            let region = Region { start, end };
            let inside = Mask::from_fn(inner.level, |at| region.contains(moved(at)));
            assert_eq!(Mask::of(inner, region), inside);
        }
    }

    #[test]
    fn masks_behave_as_sets_of_cells() {
        agrees_with_sets::<2>(6);
        agrees_with_sets::<3>(4);
    }
}
