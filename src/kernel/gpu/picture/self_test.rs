//! Catches a device that miscompiles a stage of a picture, or computes with less than f32.

use super::band::Painter;
use super::{Halt, RAYS_IN_A_BAND};
use crate::control::Control;
use crate::kernel::TERMS;
use crate::kernel::gpu::device::{Device, Program};
use crate::kernel::picture::scene::powers;
use crate::kernel::picture::{Bounds, MAX_DEGREE, Paint, Scene, Speck, sides_of};

/// Rounding may move a colour this far, and may tip a ray at an edge in this many pixels.
const COLOUR_TOLERANCE: u8 = 3;
const STRAY_PIXELS: usize = 6;

const SCALE: f32 = (1 << 20) as f32;

pub fn self_test(device: &Device, program: &Program) -> Result<(), String> {
    let (scene, control) = (scene(), Control::new());
    let theirs = Painter::new(device, program, &scene, &control).paint(RAYS_IN_A_BAND);
    let (ours, theirs) = (scene.on_this_thread(), Halt::only_faults(theirs)?.unwrap_or_default());
    let is_alike = |(ours, theirs): &(&[u8; 4], &[u8; 4])| {
        (0..4).all(|channel| ours[channel].abs_diff(theirs[channel]) <= COLOUR_TOLERANCE)
    };
    if ours.iter().zip(&theirs).filter(is_alike).count() + STRAY_PIXELS < ours.len() {
        return Err("the self-test gave a wrong picture".into());
    }
    Ok(())
}

/// Two columns with a cube of each kind, a wall behind them for shadows, specks on and off the wall, and ready hits
/// on both sides of it. They have several paints.
fn scene() -> Scene {
    let slabs = [[0.0, 0.0, 32.0, 90.0], [0.1, 1.0, 40.0, 40.0], [-0.2, 0.0, 30.0, 70.0]];
    let outline = [[0.012, 0.0, 0.0, 0.0], [0.0, 0.02, 0.0, 0.0], [0.002, 0.01, 0.0, 0.0]];
    let mut scene = Scene::empty([160, 48], Bounds { slabs, outline });
    let mut add = |corner: [u32; 3], level: [u8; 3], terms: &[([usize; 3], f32)]| {
        let mut polynomial = [[[0.0; TERMS]; TERMS]; TERMS];
        terms.iter().for_each(|&([i, j, k], c)| polynomial[i][j][k] += c * SCALE);
        let degree = terms.iter().map(|term| term.0.iter().sum()).max().unwrap_or(0);
        let paint = Paint::nth(corner[0] as usize / 32 * 3);
        scene.columns[corner[0] as usize / 128].add(corner, level, degree, &polynomial, paint);
    };
    let wall = [([0, 0, 1], 1.0), ([1, 0, 0], 0.1), ([0, 0, 0], 0.5)];
    add([0, 0, 32], [7, 5, 5], &wall);
    let ball = [([2, 0, 0], 1.0), ([0, 2, 0], 1.0), ([0, 0, 2], 1.0), ([0, 0, 0], -0.8)];
    add([32, 0, 0], [5; 3], &ball);
    add([128, 16, 16], [4; 3], &ball);
    // (w − 0.3u)² touches zero, and does not change its sign. With less than f32, rays would miss it.
    add([64, 0, 0], [5; 3], &[([0, 0, 2], 1.0), ([1, 0, 1], -0.6), ([2, 0, 0], 0.09)]);
    // A sheet near the cube's front, where the highest powers count, with a ripple from every term.
    let sheet =
        [([0, 0, 0], 1.8), ([1, 0, 0], 1.5), ([0, 0, 1], 1.0), ([0, 0, 5], 1.0), ([0, 0, 7], 3.0)];
    let wave = |(i, j): (usize, usize)| {
        (0..=MAX_DEGREE - i - j)
            .map(move |k| ([i, j, k], ((3 * i + 5 * j + 7 * k) as f32).sin() / 8.0))
    };
    add([96, 0, 16], [5; 3], &Vec::from_iter(powers(MAX_DEGREE).flat_map(wave).chain(sheet)));
    for x in 10..150 {
        let specks = [[x, 40 + x % 3, 20 + x % 2], [x, 28, 40], [x, 10, 16]];
        scene.specks.extend(specks.map(|at| Speck::new(at, Paint::nth(7))));
    }
    for (x, y) in (13..29).flat_map(|x| (15..24).map(move |y| (x, y))) {
        let depth = if x < 23 { 30.0 } else { 60.0 };
        scene.columns[0].add_hit([x, y], depth, [0.3, 0.2, -1.0], Paint::nth(14));
    }
    for (index, sides) in (0..).zip(&mut scene.palette).skip(1) {
        *sides = sides_of([index % 4 * 80, index / 4 * 80, 100]);
    }
    scene
}
