// The results. src/kernel/gpu/output.rs reads them.
//
// A tile or a brick has LANES invocations, and a table of pairs of words with a place in each row
// for each of them, so that neighbours write side by side. ROWS rows hold masks, and one more holds
// tokens. Each kernel supplies both constants.

@group(0) @binding(1) var<storage, read_write> pairs: array<vec2<u32>>;

var<private> checksum: vec2<u32>;
var<private> strips_done: u32;

fn place(invocation: u32, row: u32) -> u32 {
    return (invocation / LANES * (ROWS + 1u) + row) * LANES + invocation % LANES;
}

fn write_masks(invocation: u32, row: u32, masks: vec2<u32>) {
    pairs[place(invocation, row)] = masks;
    checksum += masks * (2u * row + 1u);
}

// Drivers may end a loop early or report a killed dispatch as done. Only a run that did every
// strip, and wrote these masks, gives the token that the host expects.
fn write_token(invocation: u32) {
    let stamp = (invocation * 256u + strips_done) * 0x9e3779b1u;
    pairs[place(invocation, ROWS)] = (checksum + stamp) | vec2(0x80000000u, 0u);
}
