// The results. src/kernel/gpu/output.rs reads them.
//
// A tile or a brick has LANES invocations, and a table of pairs of words with a place in each row
// for each of them, so that neighbours write side by side. ROWS rows hold masks, and one more holds
// tokens. Each kernel supplies both constants. A pair has the positive and the negative mask of the
// same cells, so that losing it could only make them undecided.

@group(0) @binding(1) var<storage, read_write> pairs: array<vec2<u32>>;

const MIXER: u32 = 0x9e3779b1u;

var<private> checksum: vec2<u32>;
var<private> strips_done: u32;

fn place(invocation: u32, row: u32) -> u32 {
    return (invocation / LANES * (ROWS + 1u) + row) * LANES + invocation % LANES;
}

fn write_masks(invocation: u32, row: u32, masks: vec2<u32>) {
    pairs[place(invocation, row)] = masks;
    // One to one, so a single wrong word always shows; and not linear, so like losses do not cancel.
    let mixed = masks * ((2u * row + 1u) * MIXER);
    checksum += mixed ^ (mixed >> vec2(15u));
}

// Drivers may end a loop early or report a killed dispatch as done. Only a run that did every
// strip, and wrote these masks, gives the token that the host expects. The stamp is never zero.
fn write_token(invocation: u32) {
    let stamp = (invocation * 256u + strips_done + 1u) * MIXER;
    pairs[place(invocation, ROWS)] = checksum + stamp;
}
