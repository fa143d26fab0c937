//! Where a ray first meets the surface, in two words. The twin of `shaders/picture/hit.wgsl`.
//!
//! Neither word is ever zero, which on a device means that the ray was not cast.

/// Rays along each side of a pixel.
pub const SAMPLES: u32 = 2;

/// A depth is an integer, so that a device can take the least of several atomically.
pub const STEPS_PER_RAY: f32 = 256.0;

/// Added to every depth, so that it is positive even on a bead at the very front.
const HEADROOM: f32 = 64.0;

/// The depth of a ray that meets nothing.
pub const MISS: u32 = 0x7fff_ffff;

/// The flags of a facing. Below them are the x and y of the normal on the camera's side.
pub const BEAD: u32 = 1 << 31;
pub const CAST: u32 = 1 << 30;
/// The camera sees the side where the function is negative.
pub const BEHIND: u32 = 1 << 29;
/// The function only came within its error of zero: the ray may have grazed a line.
pub const FAINT: u32 = 1 << 28;

const NORMAL_BITS: u32 = 14;
const NORMAL_SCALE: f32 = 8191.0;

/// Which of a scene's colours something has.
///
/// A facing has no bits to spare. So where there are several paints, they take the two lowest bits of each of
/// the normal's coordinates, which moves it too little to be seen.
#[derive(Clone, Copy)]
pub struct Paint(pub(in crate::kernel) u8);

impl Paint {
    pub const MOST: usize = 16;

    /// For all of a scene that has one paint. It leaves the normal as it is.
    pub const ONLY: Self = Self(0);

    /// One of several.
    pub fn nth(index: usize) -> Self {
        debug_assert!(index < Self::MOST);
        Self(index as u8 + 1)
    }

    pub(super) fn on(self, facing: u32) -> u32 {
        match u32::from(self.0).checked_sub(1) {
            None => facing,
            Some(index) => {
                facing & !(3 << NORMAL_BITS | 3) | (index / 4) << NORMAL_BITS | (index % 4)
            }
        }
    }

    pub(super) fn index_in(facing: u32) -> usize {
        ((facing >> NORMAL_BITS) % 4 * 4 + facing % 4) as usize
    }
}

/// Every ray's two words, row by row.
pub struct Hits {
    pub size: [u32; 2],
    pub depths: Vec<u32>,
    pub facings: Vec<u32>,
}

impl Hits {
    pub fn new(size: [u32; 2]) -> Self {
        let rays = (size[0] * size[1]) as usize;
        Self { size, depths: vec![0; rays], facings: vec![0; rays] }
    }

    pub fn index(&self, [x, y]: [u32; 2]) -> usize {
        (y * self.size[0] + x) as usize
    }
}

pub fn depth_word(depth: f32) -> u32 {
    ((depth + HEADROOM) * STEPS_PER_RAY) as u32
}

pub fn depth_of(word: u32) -> f32 {
    word as f32 / STEPS_PER_RAY - HEADROOM
}

/// From a gradient whose parts are on one scale.
pub fn facing_by(gradient: [f32; 3]) -> u32 {
    let (side, sign) = if gradient[2] > 0.0 { (BEHIND, -1.0) } else { (0, 1.0) };
    let scale = sign / dot(gradient, gradient).max(1e-30).sqrt();
    facing_word([gradient[0] * scale, gradient[1] * scale]) | side
}

/// From the x and y of a unit normal that points to the camera's side.
pub fn facing_word(normal: [f32; 2]) -> u32 {
    let [x, y] = normal.map(|c| (c * NORMAL_SCALE + (NORMAL_SCALE + 0.5)) as u32);
    CAST | y << NORMAL_BITS | x
}

pub fn normal_of(facing: u32) -> [f32; 3] {
    let [x, y] = [facing, facing >> NORMAL_BITS]
        .map(|bits| (bits % (1 << NORMAL_BITS)) as f32 / NORMAL_SCALE - 1.0);
    [x, y, -(1.0 - x * x - y * y).max(0.0).sqrt()]
}

pub fn dot(a: [f32; 3], b: [f32; 3]) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
