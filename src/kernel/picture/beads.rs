//! A small ball at each speck that no sheet accounts for. The twin of `shaders/picture/beads.wgsl`.

use bytemuck::{Pod, Zeroable};

use super::hit::{BEAD, FAINT, Hits, STEPS_PER_RAY, depth_word, facing_word};
use super::scene::Speck;
use crate::control::{Control, Stoppable};

/// A sheet is looked for this many rays to each side of a speck, and twice as far in depth.
pub const SHEET_REACH: u32 = 3;

/// So many faint hits make a sheet. Fewer are rays that grazed a line.
const FAINT_HITS_IN_A_SHEET: u32 = 16;

/// What a bead shows to one ray.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Dab {
    /// From the speck's own ray.
    offset: [i32; 2],
    /// How much nearer than the speck it is, as a difference of depth words.
    lift: u32,
    facing: u32,
}

pub fn radius(size: [u32; 2]) -> f32 {
    (size[0].min(size[1]) as f32 / 500.0).max(1.6)
}

/// Every bead looks the same.
pub fn dabs(size: [u32; 2]) -> Vec<Dab> {
    let radius = radius(size);
    let dab = |offset: [i32; 2]| {
        let [x, y] = offset.map(|rays| rays as f32 / radius);
        let squared_bulge = 1.0 - x * x - y * y;
        (squared_bulge >= 0.0).then(|| Dab {
            offset,
            lift: (squared_bulge.sqrt() * radius * STEPS_PER_RAY) as u32,
            facing: facing_word([x, y]) | BEAD,
        })
    };
    square(radius as i32).filter_map(dab).collect()
}

fn square(reach: i32) -> impl Iterator<Item = [i32; 2]> {
    (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| [x, y]))
}

pub fn add_beads(hits: &mut Hits, specks: &[Speck], control: &Control) -> Stoppable<()> {
    let is_alone = |speck: &&Speck| control.check().is_ok() && !is_on_sheet(hits, speck.at);
    let (beads, dabs) = (Vec::from_iter(specks.iter().filter(is_alone)), dabs(hits.size));
    for speck in beads {
        control.check()?;
        for dab in &dabs {
            let Some(index) = ray_beside(hits, speck.at, dab.offset) else { continue };
            let depth = depth_word(speck.at[2] as f32) - dab.lift;
            let facing = speck.paint().on(dab.facing);
            if depth < hits.depths[index] {
                (hits.depths[index], hits.facings[index]) = (depth, facing);
            } else if depth == hits.depths[index] {
                hits.facings[index] = hits.facings[index].max(facing);
            }
        }
    }
    control.check()
}

fn ray_beside(hits: &Hits, speck: [u32; 3], offset: [i32; 2]) -> Option<usize> {
    let ray = [0, 1].map(|k| speck[k].wrapping_add_signed(offset[k]));
    (ray[0] < hits.size[0] && ray[1] < hits.size[1]).then(|| hits.index(ray))
}

fn is_on_sheet(hits: &Hits, speck: [u32; 3]) -> bool {
    let (depth, mut evidence) = (depth_word(speck[2] as f32), 0);
    for index in square(SHEET_REACH as i32).filter_map(|offset| ray_beside(hits, speck, offset)) {
        if hits.depths[index].abs_diff(depth) < 2 * SHEET_REACH * STEPS_PER_RAY as u32 {
            evidence += if hits.facings[index] & FAINT == 0 { FAINT_HITS_IN_A_SHEET } else { 1 };
        }
    }
    evidence >= FAINT_HITS_IN_A_SHEET
}
