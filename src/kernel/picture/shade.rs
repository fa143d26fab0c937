//! From hits to colours. The twin of `shaders/picture/shade.wgsl`.

use super::hit::{BEHIND, Hits, MISS, Paint, SAMPLES, STEPS_PER_RAY, dot, normal_of};

pub type Rgba = [u8; 4];

/// In linear light: the side where the function is positive, and the other.
pub type Sides = [[f32; 3]; 2];

/// The colours of each paint. If there is only one paint, they are all the same.
pub type Palette = [Sides; Paint::MOST];

pub const PLAIN_SIDES: Sides = [[0.92, 0.33, 0.035], [0.05, 0.25, 0.70]];

/// An sRGB colour, and a paler one for the other side. Light is added, since the lamps only take away.
pub fn sides_of(colour: [u8; 3]) -> Sides {
    let linear = colour.map(|channel| 0.02 + 1.15 * (f32::from(channel) / 255.0).powf(2.2));
    [linear, linear.map(|light| 0.2 + 0.75 * light)]
}

/// The direction to each light (right, down, away), and its strength.
const LIGHTS: [([f32; 3], f32); 3] =
    [([-0.45, -0.62, -0.64], 0.80), ([0.75, -0.1, -0.65], 0.28), ([0.1, 0.85, -0.52], 0.14)];

const TAPS: usize = 24;

/// The rays that one ray looks at to find how open it lies.
pub struct Surroundings {
    /// The farthest that any is.
    pub reach: f32,
    /// One for each ray of a 4 × 4 square, turned differently so that averaging neighbours smooths it.
    pub spirals: [[[i32; 2]; TAPS]; 16],
}

impl Surroundings {
    pub fn new(size: [u32; 2]) -> Self {
        let reach = size[0].min(size[1]) as f32 / 22.0;
        let spiral = |index: usize| {
            let (mut sine, mut cosine) = (index as f32 * 2.4).sin_cos();
            std::array::from_fn(|tap| {
                // A turn by the golden angle.
                (sine, cosine) =
                    (-0.7374 * sine + 0.6755 * cosine, -0.7374 * cosine - 0.6755 * sine);
                [cosine, sine].map(|c| (c * reach * (tap + 1) as f32 / TAPS as f32).round() as i32)
            })
        };
        Self { reach, spirals: std::array::from_fn(spiral) }
    }
}

pub fn shade_row(
    hits: &Hits,
    surroundings: &Surroundings,
    palette: &Palette,
    y: u32,
    pixels: &mut [Rgba],
) {
    for (x, pixel) in (0..).zip(pixels) {
        *pixel = shade_pixel(hits, surroundings, palette, [x, y]);
    }
}

/// Averages its rays in linear light, on white.
fn shade_pixel(
    hits: &Hits,
    surroundings: &Surroundings,
    palette: &Palette,
    [x, y]: [u32; 2],
) -> Rgba {
    let mut sum = [0.0; 3];
    for sample in 0..SAMPLES * SAMPLES {
        let ray = [x * SAMPLES + sample % SAMPLES, y * SAMPLES + sample / SAMPLES];
        let colour = shade_ray(hits, surroundings, palette, ray);
        sum = [0, 1, 2].map(|k| sum[k] + colour[k].min(1.0));
    }
    let encoded = |light: f32| if light < 1.0 { light.powf(1.0 / 2.2) } else { 1.0 };
    let [red, green, blue] =
        sum.map(|sum| (encoded(sum / (SAMPLES * SAMPLES) as f32) * 255.0 + 0.5) as u8);
    [red, green, blue, 255]
}

fn shade_ray(
    hits: &Hits,
    surroundings: &Surroundings,
    palette: &Palette,
    ray: [u32; 2],
) -> [f32; 3] {
    if hits.depths[hits.index(ray)] == MISS {
        return [1.0; 3];
    }
    let facing = hits.facings[hits.index(ray)];
    let normal = normal_of(facing);
    let (mut diffuse, mut gloss) = (0.10, 0.0);
    for (light, strength) in LIGHTS {
        let halfway = [light[0], light[1], light[2] - 1.0];
        // Below this floor a glint does not show, and its power would underflow.
        let glint = (dot(normal, halfway) / dot(halfway, halfway).sqrt()).max(0.5);
        diffuse += strength * dot(normal, light).max(0.0);
        gloss += strength * (0.65 * glint.powi(120) + 0.06 * glint.powi(14));
    }
    let openness = openness(hits, surroundings, ray, normal);
    let colour = palette[Paint::index_in(facing)][usize::from(facing & BEHIND != 0)];
    colour.map(|c| (c * diffuse + gloss) * openness)
}

/// Darkens what lies behind its surroundings, which sets overlapping sheets apart. A miss is so far behind
/// that it casts no shadow.
fn openness(hits: &Hits, surroundings: &Surroundings, ray: [u32; 2], normal: [f32; 3]) -> f32 {
    let own_depth = hits.depths[hits.index(ray)] as i32;
    let spiral = &surroundings.spirals[(ray[0] % 4 * 4 + ray[1] % 4) as usize];
    // All depths are fetched first, so that their cache misses overlap.
    let mut deeper = [0.0; TAPS];
    for (deeper, tap) in deeper.iter_mut().zip(spiral) {
        let [x, y] = [0, 1].map(|k| (ray[k] as i32 + tap[k]).min(hits.size[k] as i32 - 1).max(0));
        *deeper = (hits.depths[hits.index([x as u32, y as u32])] as i32 - own_depth) as f32;
    }
    let (fading, mut shadows) = (1.0 / (6.0 * surroundings.reach), [0.0; TAPS]);
    for k in 0..TAPS {
        let offset = [spiral[k][0] as f32, spiral[k][1] as f32, deeper[k] / STEPS_PER_RAY];
        let apart = dot(offset, offset).sqrt();
        let above = (dot(offset, normal) - 0.1 * apart).max(0.0);
        shadows[k] = above / (apart * (1.0 + apart * fading)).max(1e-9);
    }
    let shadow: f32 = shadows.iter().sum();
    (1.0 - 1.5 * shadow / TAPS as f32).max(0.25)
}
