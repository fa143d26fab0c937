//! Each ray walks its bundle's cubes to the first hit. The twin of `shaders/picture/cast.wgsl`.

use super::hit::{FAINT, depth_of, depth_word, dot, facing_by};
use super::march::first_zero;
use super::scene::{COLUMN_SIDE, Column, Cube, Scene, bundle_of};
use crate::kernel::{Series, TERMS};

/// A ray is followed a little beyond a cube, so that no zero is lost between two.
const OVERLAP: f32 = 1.001;

/// Where a cube's polynomial only touches zero, its gradient at a hit is below this.
const FAINT_SLOPE: f32 = 8192.0;

pub fn cast_row(scene: &Scene, y: u32, depths: &mut [u32], facings: &mut [u32]) {
    let columns = &scene.columns[(y / COLUMN_SIDE) as usize * scene.columns_across()..];
    for (x, (depth, facing)) in (0..).zip(depths.iter_mut().zip(facings)) {
        let column = &columns[(x / COLUMN_SIDE) as usize];
        let cubes = &column.bundles[bundle_of([x, y])];
        [*depth, *facing] = if cubes.is_empty() {
            column.ready_hit([x, y])
        } else {
            cast_ray(scene, column, cubes, [x, y])
        };
    }
}

/// The two words of its hit.
fn cast_ray(scene: &Scene, column: &Column, cubes: &[Cube], ray: [u32; 2]) -> [u32; 2] {
    let [enter, mut leave] = within_bounds(scene, ray);
    let ready = column.ready_hit(ray);
    leave = leave.min(depth_of(ready[0]));
    let mut nearest = None;
    for cube in cubes {
        let front = cube.front as f32;
        if front >= leave {
            break;
        }
        let within = [0, 1].map(|k| ray[k].wrapping_sub(cube.corner[k].into()));
        if within[0] >> cube.level[0] != 0 || within[1] >> cube.level[1] != 0 {
            continue;
        }
        let half = [0, 1, 2].map(|k| (1 << cube.level[k]) as f32 / 2.0);
        let [u, v] = [0, 1].map(|k| (within[k] as f32 + 0.5) / half[k] - 1.0);
        let start = ((enter - front) / half[2] - 1.0).max(-OVERLAP);
        let end = ((leave - front) / half[2] - 1.0).min(OVERLAP);
        if start >= end {
            continue;
        }
        if let Some(w) = first_zero(along_ray(column, cube, [u, v]), start, end) {
            leave = front + (w + 1.0) * half[2];
            nearest = Some((cube, [u, v, w]));
        }
    }
    match nearest {
        Some((cube, point)) => [depth_word(leave), facing(cube, gradient(column, cube, point))],
        None => ready,
    }
}

/// The depths between which a ray is shown. If it never is, the second is before every cube.
fn within_bounds(scene: &Scene, ray: [u32; 2]) -> [f32; 2] {
    let [x, y] = [0, 1].map(|k| ray[k] as f32 + 0.5 - scene.size[k] as f32 / 2.0);
    let outward = scene.bounds.outline.map(|[a, b, ..]| a * x + b * y);
    let squared_thickness = 1.0 - dot(outward, outward);
    if squared_thickness <= 0.0 {
        return [0.0, -1.0];
    }
    let (mut enter, mut leave) = (f32::MIN, f32::MAX);
    for [a, b, c, half] in scene.bounds.slabs {
        let (middle, half) = (a * x + b * y + c, half * squared_thickness.sqrt());
        (enter, leave) = (enter.max(middle - half), leave.min(middle + half));
    }
    if enter < leave { [enter, leave] } else { [0.0, -1.0] }
}

/// One step of Horner's rule.
#[inline]
fn times_plus(sum: Series, factor: f32, term: Series) -> Series {
    std::array::from_fn(|k| sum[k] * factor + term[k])
}

/// The cube's polynomial as one in w.
fn along_ray(column: &Column, cube: &Cube, [u, v]: [f32; 2]) -> Series {
    let (mut next, mut sum) = (cube.first_series as usize, [0.0; TERMS]);
    for count in 1..=cube.degree() + 1 {
        let mut in_v = [0.0; TERMS];
        for &series in &column.series[next..next + count] {
            in_v = times_plus(in_v, v, series);
        }
        sum = times_plus(sum, u, in_v);
        next += count;
    }
    sum
}

fn gradient(column: &Column, cube: &Cube, [u, v, w]: [f32; 3]) -> [f32; 3] {
    let mut next = cube.first_series as usize;
    let [mut sum, mut slope_u, mut slope_v] = [[0.0; TERMS]; 3];
    for count in 1..=cube.degree() + 1 {
        let [mut in_v, mut slope_in_v] = [[0.0; TERMS]; 2];
        for &series in &column.series[next..next + count] {
            slope_in_v = times_plus(slope_in_v, v, in_v);
            in_v = times_plus(in_v, v, series);
        }
        slope_u = times_plus(slope_u, u, sum);
        slope_v = times_plus(slope_v, u, slope_in_v);
        sum = times_plus(sum, u, in_v);
        next += count;
    }
    let slope_w = std::array::from_fn(|k| sum.get(k + 1).map_or(0.0, |c| c * (k + 1) as f32));
    [slope_u, slope_v, slope_w].map(|p: Series| p.iter().rfold(0.0, |value, c| value * w + c))
}

fn facing(cube: &Cube, gradient: [f32; 3]) -> u32 {
    let faint = if dot(gradient, gradient) < FAINT_SLOPE * FAINT_SLOPE { FAINT } else { 0 };
    let per_ray = [0, 1, 2].map(|k| gradient[k] / (1 << cube.level[k]) as f32);
    cube.paint().on(facing_by(per_ray)) | faint
}
