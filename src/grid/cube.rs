//! A cube of voxels, as bits.

use std::ops::Deref;

pub const LEVEL: u8 = 5;
pub const SIDE: u32 = 1 << LEVEL;

/// `[x][y]` is a tube along z, with a bit for each voxel.
pub type Tubes = [[u32; SIDE as usize]; SIDE as usize];

static FULL: Tubes = [[u32::MAX; _]; _];

/// A full one holds no bits, so the memory of a solid follows its boundary.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cube(Option<Box<Tubes>>);

impl Cube {
    pub fn new(tubes: &Tubes) -> Self {
        Self((!is_full(tubes)).then(|| Box::new(*tubes)))
    }

    pub fn is_full(&self) -> bool {
        self.0.is_none()
    }

    pub fn edit(&mut self, change: impl FnOnce(&mut Tubes)) {
        let tubes = self.0.get_or_insert_with(|| Box::new(FULL));
        change(tubes);
        if is_full(tubes) {
            self.0 = None;
        }
    }

    /// Returns how many voxels were new.
    pub fn unite(&mut self, other: &Tubes) -> u64 {
        let before = self.count();
        self.edit(|own| {
            own.as_flattened_mut().iter_mut().zip(other.as_flattened()).for_each(|(a, b)| *a |= b);
        });
        self.count() - before
    }

    pub fn count(&self) -> u64 {
        let Some(tubes) = &self.0 else { return SIDE.pow(3).into() };
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || tubes.as_flattened().iter().map(|tube| tube.count_ones()).sum::<u32>().into(),
        )
    }
}

/// From the end, since cubes are mostly filled from the start.
fn is_full(tubes: &Tubes) -> bool {
    tubes.as_flattened().iter().rev().all(|&tube| tube == u32::MAX)
}

impl Deref for Cube {
    type Target = Tubes;
    fn deref(&self) -> &Tubes {
        self.0.as_deref().unwrap_or(&FULL)
    }
}
