//! Sets of voxels, held only where they are not empty.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Range;

pub use super::cube::Tubes;
use super::cube::{Cube, LEVEL, SIDE};
use super::{Cell, Mask, Region, bit_runs};

/// A bit for each tube that is not empty. Inlined, this is vectorised with gathers, and takes four times as long.
#[inline(never)]
fn occupied(plane: &[u32; SIDE as usize]) -> u32 {
    plane.iter().enumerate().fold(0, |bits, (y, &tube)| bits | u32::from(tube != 0) << y)
}

/// A set of voxels, as cubes of bits filed under their least corner.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct VoxelSet {
    cubes: BTreeMap<[u32; 3], Cube>,
    /// Kept up while each cube is in the cache, since a large set takes long to read again.
    count: u64,
}

impl VoxelSet {
    /// The planes that share their cubes.
    pub const SLAB: u32 = SIDE;

    fn split(at: [u32; 3]) -> ([u32; 3], [usize; 3]) {
        (at.map(|index| index / SIDE * SIDE), at.map(|index| (index % SIDE) as usize))
    }

    /// The cube that holds `at`, and where `at` is in it.
    pub fn cube(&self, at: [u32; 3]) -> Option<(&Tubes, [usize; 3])> {
        let (corner, within) = Self::split(at);
        self.cubes.get(&corner).map(|tubes| (&**tubes, within))
    }

    /// Each cube, with its least corner.
    pub fn cubes(&self) -> impl Iterator<Item = ([u32; 3], &Tubes)> {
        self.cubes.iter().map(|(corner, tubes)| (*corner, &**tubes))
    }

    /// Adds the `cells` of a box at `corner`, which lies in one cube.
    pub fn add_mask(&mut self, corner: [u32; 3], cells: &Mask<3>) {
        if cells.is_empty() {
            return;
        }
        let (key, [left, front, bottom]) = Self::split(corner);
        if cells.level() == [LEVEL; 3] {
            // In a whole cube, each word is two neighbouring tubes.
            let mut tubes: Tubes = [[0; _]; _];
            for (pair, word) in tubes.as_flattened_mut().chunks_exact_mut(2).zip(cells.words()) {
                (pair[0], pair[1]) = (*word as u32, (word >> SIDE) as u32);
            }
            return self.add_cube(key, &tubes);
        }
        self.cubes.entry(key).or_insert_with(|| Cube::new(&[[0; _]; _])).edit(|tubes| {
            cells.for_each_line(|line| {
                let [x, y, _] = line.start.map(|index| index as usize);
                let tube = &mut tubes[left + x][front + y];
                let new = (line.bits as u32) << bottom & !*tube;
                *tube |= new;
                self.count += u64::from(new.count_ones());
            });
        });
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    /// Adds a whole cube. The coordinates of its `corner` are multiples of 32.
    pub fn add_cube(&mut self, corner: [u32; 3], tubes: &Tubes) {
        debug_assert_eq!(Self::split(corner).0, corner);
        self.count += match self.cubes.entry(corner) {
            Entry::Occupied(own) => own.into_mut().unite(tubes),
            // No cube is kept empty, so that equal sets have equal cubes.
            Entry::Vacant(_) if *tubes == [[0; _]; _] => 0,
            Entry::Vacant(place) => place.insert(Cube::new(tubes)).count(),
        };
    }

    pub fn add_region(&mut self, region: Region<3>) {
        // A small region is covered by small boxes, so that one voxel needs no mask of a whole cube.
        let sides = [0, 1, 2].map(|axis| region.end[axis] - region.start[axis]);
        let level = sides.map(|side| (side.next_power_of_two().ilog2() as u8).min(LEVEL));
        let corners = |axis: usize| {
            (region.start[axis] >> level[axis] << level[axis]..region.end[axis])
                .step_by(1 << level[axis])
        };
        for x in corners(0) {
            for y in corners(1) {
                for corner in corners(2).map(|z| [x, y, z]) {
                    if region.contains(corner) && region.contains(corner.map(|at| at + SIDE - 1)) {
                        self.add_cube(corner, &[[u32::MAX; _]; _]);
                    } else {
                        self.add_mask(corner, &Mask::of(Cell { corner, level }, region));
                    }
                }
            }
        }
    }

    pub fn contains(&self, at: [u32; 3]) -> bool {
        self.cube(at).is_some_and(|(tubes, [x, y, z])| tubes[x][y] >> z & 1 == 1)
    }

    pub fn absorb(&mut self, other: Self) {
        self.count += other.count;
        for (corner, tubes) in other.cubes {
            let drop_shared = |own: &mut Cube| self.count -= tubes.count() - own.unite(&tubes);
            self.cubes.entry(corner).and_modify(drop_shared).or_insert(tubes);
        }
    }

    pub(super) fn subtract(&mut self, other: &Self) {
        self.cubes.retain(|corner, tubes| {
            let theirs =
                other.cubes.get(corner).into_iter().flat_map(|theirs| theirs.as_flattened());
            tubes.edit(|own| {
                own.as_flattened_mut().iter_mut().zip(theirs).for_each(|(a, b)| *a &= !b)
            });
            tubes.as_flattened().iter().any(|&tube| tube != 0)
        });
        self.count = self.cubes.values().map(Cube::count).sum();
    }

    pub(super) fn count_in(&self, region: Region<3>) -> u64 {
        let in_cube = |(corner, tubes): (&[u32; 3], &Cube)| {
            let common = Region { start: *corner, end: corner.map(|index| index + SIDE) }
                .intersection(region);
            if common.area() == u64::from(SIDE.pow(3)) {
                return tubes.count();
            }
            let [xs, ys, zs] = [0, 1, 2].map(|k| {
                (common.start[k] - corner[k]) as usize
                    ..common.end[k].saturating_sub(corner[k]) as usize
            });
            let rows = (((1u64 << zs.len()) - 1) << zs.start.min(32)) as u32;
            xs.flat_map(|x| ys.clone().map(move |y| u64::from((tubes[x][y] & rows).count_ones())))
                .sum::<u64>()
        };
        self.cubes
            .range([region.start[0] / SIDE * SIDE, 0, 0]..[region.end[0], 0, 0])
            .map(in_cube)
            .sum()
    }

    /// The cubes that the plane `x` passes through.
    fn cubes_at(&self, x: u32) -> impl Iterator<Item = (&[u32; 3], &Cube)> {
        let left = x / SIDE * SIDE;
        self.cubes.range([left, 0, 0]..[left + 1, 0, 0])
    }

    /// Gives `visit` the x, the y and the range of z of each run along z in the [`Self::SLAB`] planes around `x`.
    /// Those of one plane come as in [`Self::runs`], except that a run goes on through a stack of full cubes.
    /// This is faster, since it reads each cube from end to end.
    #[inline(always)]
    pub fn for_each_run_in_slab(&self, x: u32, mut visit: impl FnMut(u32, u32, Range<u32>)) {
        let mut cubes = self.cubes_at(x).peekable();
        while let Some((&[left, front, bottom], tubes)) = cubes.next() {
            if tubes.is_full() {
                let mut top = bottom + SIDE;
                while cubes
                    .next_if(|(at, cube)| cube.is_full() && **at == [left, front, top])
                    .is_some()
                {
                    top += SIDE;
                }
                for x in left..left + SIDE {
                    (front..front + SIDE).for_each(|y| visit(x, y, bottom..top));
                }
                continue;
            }
            for (x, plane) in (left..).zip(tubes.iter()) {
                let mut rest = occupied(plane);
                while rest != 0 {
                    let y = rest.trailing_zeros();
                    let mut tube = u64::from(plane[y as usize]);
                    while tube != 0 {
                        // Adding the lowest bit clears the lowest run, and carries into the place after it.
                        let carried = tube + (tube & tube.wrapping_neg());
                        visit(
                            x,
                            front + y,
                            bottom + tube.trailing_zeros()..bottom + carried.trailing_zeros(),
                        );
                        tube &= carried;
                    }
                    rest &= rest - 1;
                }
            }
        }
    }

    /// The runs along z in the plane `x`: y, and the range of z. None crosses a multiple of 32.
    pub fn runs(&self, x: u32) -> impl Iterator<Item = (u32, Range<u32>)> {
        self.cubes_at(x).flat_map(move |(&[_, front, bottom], tubes)| {
            let of_tube = move |(y, &mask): (u32, &u32)| {
                bit_runs(mask.into()).map(move |run| (y, bottom + run.start..bottom + run.end))
            };
            (front..).zip(&tubes[(x % SIDE) as usize]).flat_map(of_tube)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, multiplied};

    #[test]
    fn whole_cubes_are_added_counted_and_listed_as_their_voxels_are() {
        let mut random = Random::new(19);
        for _ in 0..multiplied(1) {
            let (mut by_cube, mut by_voxel) = (VoxelSet::default(), VoxelSet::default());
            for (corner, count) in
                [([32, 0, 64], 900), ([32, 32, 0], 5), ([0, 0, 0], 0), ([32, 0, 64], 9000)]
            {
                let mut tubes: Tubes = [[0; _]; _];
                for _ in 0..count {
                    let within = [(); 3].map(|()| random.below(32));
                    tubes[within[0]][within[1]] |= 1 << within[2];
                    let start = [0, 1, 2].map(|axis| corner[axis] + within[axis] as u32);
                    by_voxel.add_region(Region { start, end: start.map(|index| index + 1) });
                }
                by_cube.add_cube(corner, &tubes);
            }
            assert!(by_cube == by_voxel);
            by_voxel.absorb(by_cube.clone());
            assert_eq!(by_voxel.count(), by_cube.count_in(Region::of_size([96; 3])));
            let mut count = 0;
            for x in 32..64 {
                let mut runs = Vec::new();
                by_cube.for_each_run_in_slab(x, |plane, y, zs| {
                    runs.extend((plane == x).then_some((y, zs)))
                });
                assert_eq!(runs, Vec::from_iter(by_cube.runs(x)));
                count += runs.iter().map(|(_, zs)| zs.len() as u64).sum::<u64>();
            }
            assert_eq!(by_cube.count_in(Region::of_size([96; 3])), count);
        }
    }

    #[test]
    fn a_solid_holds_bits_only_on_its_boundary_however_it_was_added() {
        let solid = Region { start: [20, 32, 5], end: [64, 64, 130] };
        let (mut whole, mut by_planes) = (VoxelSet::default(), VoxelSet::default());
        whole.add_region(solid);
        for x in 20..64 {
            by_planes.add_region(Region { start: [x, 32, 5], end: [x + 1, 64, 130] });
        }
        for set in [&whole, &by_planes] {
            assert_eq!(set.cubes.values().filter(|cube| cube.is_full()).count(), 3);
            assert_eq!(set.count(), solid.area());
        }
        let mut runs = Vec::new();
        whole.for_each_run_in_slab(32, |x, y, zs| runs.extend(((x, y) == (40, 50)).then_some(zs)));
        assert_eq!(runs, [5..32, 32..128, 128..130]);

        let mut voxel = VoxelSet::default();
        voxel.add_region(Cell::single([40, 50, 70]).region());
        whole.subtract(&voxel);
        assert!(!whole.contains([40, 50, 70]) && whole.count() == solid.area() - 1);
        whole.absorb(voxel);
        assert!(whole == by_planes);
    }
}
