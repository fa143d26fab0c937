// A small ball at each speck that no sheet accounts for. The twin of src/kernel/picture/beads.rs.
//
// The records are the dabs of a bead, (x, y, lift, facing), and then a speck (x, y, z, paint) for each invocation.

const SHEET_REACH = 3u;
const FAINT_HITS_IN_A_SHEET = 16u;

const ON_SHEET = 1u;
const ALONE = 2u;

@compute @workgroup_size(64)
fn sift_specks(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= job.count {
        return;
    }
    const SIDE = 2u * SHEET_REACH + 1u;
    let speck = job.records[job.dabs + id.x];
    let depth = i32(depth_word(f32(speck.z)));
    var evidence = 0u;
    var looked = 0u;
    for (; looked < SIDE * SIDE; looked++) {
        let ray = speck.xy + vec2(looked % SIDE, looked / SIDE) - SHEET_REACH;
        if is_held(ray) && abs(i32(depth_at(ray)) - depth) < i32(2u * SHEET_REACH) * i32(STEPS_PER_RAY) {
            evidence += select(1u, FAINT_HITS_IN_A_SHEET, (facing_at(ray) & FAINT) == 0u);
        }
    }
    insist(looked == SIDE * SIDE);
    give_result(id.x, select(ALONE, ON_SHEET, evidence >= FAINT_HITS_IN_A_SHEET));
}

// Beads overlap, so the nearest depth is settled for all of them before any facing is written.
@compute @workgroup_size(64)
fn raise_beads(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= job.count {
        return;
    }
    let speck = job.records[job.dabs + id.x];
    var raised = 0u;
    for (; raised < job.dabs; raised++) {
        let dab = job.records[raised];
        if is_held(speck.xy + dab.xy) {
            atomicMin(&depths[index_of(speck.xy + dab.xy)], depth_word(f32(speck.z)) - dab.z);
        }
    }
    give_result(id.x, u32(raised == job.dabs));
}

// A bead's facing is greater than any ray's own. The greatest wins a tie, so the order does not matter.
@compute @workgroup_size(64)
fn face_beads(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= job.count {
        return;
    }
    let speck = job.records[job.dabs + id.x];
    var faced = 0u;
    for (; faced < job.dabs; faced++) {
        let dab = job.records[faced];
        let ray = speck.xy + dab.xy;
        if is_held(ray) {
            let depth = depth_word(f32(speck.z)) - dab.z;
            let nearest = depth_at(ray);
            insist(nearest <= depth);
            if nearest == depth {
                atomicMax(&facings[index_of(ray)], painted(dab.w, speck.w));
            }
        }
    }
    give_result(id.x, u32(faced == job.dabs));
}
