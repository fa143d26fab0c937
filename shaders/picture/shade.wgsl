// From hits to colours. The twin of src/kernel/picture/shade.rs.
//
// The records are the taps (x, y) of 16 spirals, and then the colours of each paint's two sides. An invocation's
// result is one pixel.

const SAMPLES = 2u;
const TAPS = 24u;
const FIRST_COLOUR = 16u * TAPS;

// Averages a pixel's rays in linear light, on white.
@compute @workgroup_size(64)
fn shade_pixels(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= job.count {
        return;
    }
    let width = job.size.x / SAMPLES;
    let pixel = vec2(id.x % width, job.first_row + id.x / width);
    var sum = vec3(0.0);
    var shaded = 0u;
    for (; shaded < SAMPLES * SAMPLES; shaded++) {
        sum += min(shade_ray(pixel * SAMPLES + vec2(shaded % SAMPLES, shaded / SAMPLES)), vec3(1.0));
    }
    insist(shaded == SAMPLES * SAMPLES);
    let bytes = vec3<u32>(pow(sum / f32(SAMPLES * SAMPLES), vec3(1.0 / 2.2)) * 255.0 + 0.5);
    give_result(id.x, bytes.x | (bytes.y << 8u) | (bytes.z << 16u) | 0xff000000u);
}

// The diffuse light and the gloss that one lamp gives.
fn lit(normal: vec3<f32>, light: vec3<f32>, strength: f32) -> vec2<f32> {
    let glint = max(dot(normal, normalize(light - vec3(0.0, 0.0, 1.0))), 0.5);
    return strength * vec2(max(dot(normal, light), 0.0), 0.65 * pow(glint, 120.0) + 0.06 * pow(glint, 14.0));
}

fn shade_ray(ray: vec2<u32>) -> vec3<f32> {
    let depth = depth_at(ray);
    if depth == MISS {
        return vec3(1.0);
    }
    let facing = facing_at(ray);
    let normal = normal_of(facing);
    let light = vec2(0.10, 0.0)
        + lit(normal, vec3(-0.45, -0.62, -0.64), 0.80)
        + lit(normal, vec3(0.75, -0.1, -0.65), 0.28)
        + lit(normal, vec3(0.1, 0.85, -0.52), 0.14);
    let side = 2u * paint_in(facing) + u32((facing & BEHIND) != 0u);
    let colour = bitcast<vec3<f32>>(job.records[FIRST_COLOUR + side].xyz);
    return (colour * light.x + light.y) * openness(ray, depth, normal);
}

// Darkens what lies behind its surroundings.
fn openness(ray: vec2<u32>, own_depth: u32, normal: vec3<f32>) -> f32 {
    let spiral = (ray.x % 4u * 4u + ray.y % 4u) * TAPS;
    let last_ray = vec2<i32>(job.size) - 1;
    let fading = 1.0 / (6.0 * job.reach);
    var shadow = 0.0;
    var tapped = 0u;
    for (; tapped < TAPS; tapped++) {
        let tap = bitcast<vec2<i32>>(job.records[spiral + tapped].xy);
        let other = clamp(vec2<i32>(ray) + tap, vec2(0), last_ray);
        let deeper = i32(depth_at(vec2<u32>(other))) - i32(own_depth);
        let offset = vec3(vec2<f32>(tap), f32(deeper) / STEPS_PER_RAY);
        let apart = length(offset);
        let above = max(dot(offset, normal) - 0.1 * apart, 0.0);
        shadow += above / max(apart * (1.0 + apart * fading), 1e-9);
    }
    insist(tapped == TAPS);
    return max(1.0 - 1.5 * shadow / f32(TAPS), 0.25);
}
