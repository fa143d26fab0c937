// What the host and the kernel share. src/kernel/layout.rs has the twin of each item.

const TILE_SIDE: u32 = 64u;

// Eight Chebyshev coefficients, or the values of T0 to T7 at one point.
struct Series {
    low: vec4<f32>,
    high: vec4<f32>,
}

struct Limits {
    // A computed value is within this of the function.
    error: f32,
    // On a strip of n cells the function is within margin + bend * n * n of its computed corners.
    margin: f32,
    bend: f32,
    // A byte for each axis: log2 of the cells along it.
    levels: u32,
}

fn level(limits: Limits, axis: u32) -> u32 {
    return (limits.levels >> (8u * axis)) & 0xffu;
}
