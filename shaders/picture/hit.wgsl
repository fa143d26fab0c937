// Where a ray first meets the surface, in two words. The twin of src/kernel/picture/hit.rs.

const STEPS_PER_RAY = 256.0;
const HEADROOM = 64.0;
const MISS = 0x7fffffffu;

const CAST = 1u << 30u;
const BEHIND = 1u << 29u;
const FAINT = 1u << 28u;

const NORMAL_BITS = 14u;
const NORMAL_SCALE = 8191.0;

fn depth_word(depth: f32) -> u32 {
    return u32((depth + HEADROOM) * STEPS_PER_RAY);
}

fn depth_of(word: u32) -> f32 {
    return f32(word) / STEPS_PER_RAY - HEADROOM;
}

// One of several paints takes the two lowest bits of each of the normal's coordinates. 0 is a scene's only paint.
fn painted(facing: u32, paint: u32) -> u32 {
    let index = paint - 1u;
    let cleared = facing & ~((3u << NORMAL_BITS) | 3u);
    return select(cleared | ((index / 4u) << NORMAL_BITS) | (index % 4u), facing, paint == 0u);
}

fn paint_in(facing: u32) -> u32 {
    return (facing >> NORMAL_BITS) % 4u * 4u + facing % 4u;
}

fn facing_word(normal: vec2<f32>) -> u32 {
    let bits = vec2<u32>(normal * NORMAL_SCALE + (NORMAL_SCALE + 0.5));
    return CAST | (bits.y << NORMAL_BITS) | bits.x;
}

fn normal_of(facing: u32) -> vec3<f32> {
    let bits = vec2(facing, facing >> NORMAL_BITS) & vec2((1u << NORMAL_BITS) - 1u);
    let across = vec2<f32>(bits) / NORMAL_SCALE - 1.0;
    return vec3(across, -sqrt(max(1.0 - dot(across, across), 0.0)));
}
