// Each ray walks its bundle's cubes to the first hit. The twin of src/kernel/picture/cast.rs.
//
// The first records are the columns: (x, y, first record of its series, first record of its bundles).
// A bundle is (first record of its cubes, the record after them, first record of its ready hits or 0). A series takes
// two records, and a record holds two hits.

const COLUMN_SIDE = 128u;
const BUNDLE_SIDE = 32u;
const OVERLAP = 1.001;
const FAINT_SLOPE = 8192.0;

struct Cube {
    corner: vec3<f32>,
    half_side: vec3<f32>,
    degree: u32,
    paint: u32,
    first_series: u32,
}

@compute @workgroup_size(64)
fn cast_rays(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= job.count {
        return;
    }
    let column = job.records[id.x / (COLUMN_SIDE * COLUMN_SIDE)];
    // A workgroup takes a square of 8 x 8 rays, which mostly meet the same cubes.
    let square = id.x % (COLUMN_SIDE * COLUMN_SIDE) / 64u;
    let within = 8u * vec2(square % (COLUMN_SIDE / 8u), square / (COLUMN_SIDE / 8u)) + vec2(id.x % 8u, id.x / 8u % 8u);
    let ray = column.xy + within;
    if !is_held(ray) {
        return;
    }
    let bundle = job.records[column.w + within.y / BUNDLE_SIDE * (COLUMN_SIDE / BUNDLE_SIDE) + within.x / BUNDLE_SIDE];
    var ready = vec2(MISS, CAST);
    if bundle.z != 0u {
        let place = within.y % BUNDLE_SIDE * BUNDLE_SIDE + within.x % BUNDLE_SIDE;
        let two = job.records[bundle.z + place / 2u];
        ready = select(two.xy, two.zw, place % 2u == 1u);
    }
    let hit = cast_ray(bundle.xy, column.z, vec2<f32>(ray) + 0.5, ready);
    if !is_spoilt {
        atomicStore(&depths[index_of(ray)], hit.x);
        atomicStore(&facings[index_of(ray)], hit.y);
    }
}

fn cube_at(record: u32, column_series: u32) -> Cube {
    let words = job.records[record];
    let level = (vec3(words.z) >> vec3(0u, 8u, 16u)) & vec3(0xffu);
    let corner = vec3(words.x & 0xffffu, words.x >> 16u, words.y);
    let half_side = vec3<f32>(vec3(1u) << level) / 2.0;
    return Cube(vec3<f32>(corner), half_side, (words.z >> 24u) % 8u, words.z >> 27u, column_series + 2u * words.w);
}

// The two words of its hit.
fn cast_ray(cubes: vec2<u32>, column_series: u32, ray: vec2<f32>, ready: vec2<u32>) -> vec2<u32> {
    let bounds = within_bounds(ray);
    var leave = min(bounds.y, depth_of(ready.x));
    var nearest: Cube;
    var point = vec3(NO_ZERO);
    var left = cubes.y - cubes.x;
    while left > 0u {
        let cube = cube_at(cubes.y - left, column_series);
        left--;
        if cube.corner.z >= leave {
            left = 0u;
            break;
        }
        let across = (ray - cube.corner.xy) / cube.half_side.xy - 1.0;
        let start = max((bounds.x - cube.corner.z) / cube.half_side.z - 1.0, -OVERLAP);
        let end = min((leave - cube.corner.z) / cube.half_side.z - 1.0, OVERLAP);
        if any(abs(across) > vec2(1.0)) || start >= end {
            continue;
        }
        let w = first_zero(along_ray(cube, across), start, end);
        if w != NO_ZERO {
            leave = cube.corner.z + (w + 1.0) * cube.half_side.z;
            nearest = cube;
            point = vec3(across, w);
        }
    }
    insist(left == 0u);
    if point.z == NO_ZERO {
        return ready;
    }
    return vec2(depth_word(leave), facing_of(nearest, gradient_at(nearest, point)));
}

// The depths between which a ray is shown. If it never is, the second is before every cube.
fn within_bounds(ray: vec2<f32>) -> vec2<f32> {
    let place = vec3(ray - vec2<f32>(job.size) / 2.0, 1.0);
    let outward = place * mat3x3(job.outline[0].xyz, job.outline[1].xyz, job.outline[2].xyz);
    let squared_thickness = 1.0 - dot(outward, outward);
    let middles = place * mat3x3(job.slabs[0].xyz, job.slabs[1].xyz, job.slabs[2].xyz);
    let halves = vec3(job.slabs[0].w, job.slabs[1].w, job.slabs[2].w) * sqrt(max(squared_thickness, 0.0));
    let enters = middles - halves;
    let leaves = middles + halves;
    let bounds = vec2(max(max(enters.x, enters.y), enters.z), min(min(leaves.x, leaves.y), leaves.z));
    return select(vec2(0.0, -1.0), bounds, bounds.x < bounds.y);
}

// One step of Horner's rule.
fn times_plus(sum: Series, factor: f32, term: Series) -> Series {
    return Series(sum.low * factor + term.low, sum.high * factor + term.high);
}

// Most series are short, and their second record is not worth reading.
fn series_at(record: u32, terms: u32) -> Series {
    var series = Series(bitcast<vec4<f32>>(job.records[record]), vec4(0.0));
    if terms > 4u {
        series.high = bitcast<vec4<f32>>(job.records[record + 1u]);
    }
    return series;
}

fn insist_all_read(cube: Cube, next: u32) {
    insist(next == cube.first_series + (cube.degree + 1u) * (cube.degree + 2u));
}

// The cube's polynomial as one in w.
fn along_ray(cube: Cube, across: vec2<f32>) -> Series {
    var next = cube.first_series;
    var sum = Series();
    for (var count = 1u; count <= cube.degree + 1u; count++) {
        var in_v = Series();
        for (var terms = 1u; terms <= count; terms++) {
            in_v = times_plus(in_v, across.y, series_at(next, terms));
            next += 2u;
        }
        sum = times_plus(sum, across.x, in_v);
    }
    insist_all_read(cube, next);
    return sum;
}

fn gradient_at(cube: Cube, point: vec3<f32>) -> vec3<f32> {
    var next = cube.first_series;
    var sum = Series();
    var slope_u = Series();
    var slope_v = Series();
    for (var count = 1u; count <= cube.degree + 1u; count++) {
        var in_v = Series();
        var slope_in_v = Series();
        for (var terms = 1u; terms <= count; terms++) {
            slope_in_v = times_plus(slope_in_v, point.y, in_v);
            in_v = times_plus(in_v, point.y, series_at(next, terms));
            next += 2u;
        }
        slope_u = times_plus(slope_u, point.x, sum);
        slope_v = times_plus(slope_v, point.x, slope_in_v);
        sum = times_plus(sum, point.x, in_v);
    }
    insist_all_read(cube, next);
    let slope_w = Series(vec4(sum.low.yzw, sum.high.x) * vec4(1.0, 2.0, 3.0, 4.0), vec4(sum.high.yzw * vec3(5.0, 6.0, 7.0), 0.0));
    return vec3(value(slope_u, point.z), value(slope_v, point.z), value(slope_w, point.z));
}

fn facing_of(cube: Cube, gradient: vec3<f32>) -> u32 {
    let faint = select(0u, FAINT, dot(gradient, gradient) < FAINT_SLOPE * FAINT_SLOPE);
    let per_ray = gradient / cube.half_side;
    let is_behind = per_ray.z > 0.0;
    let scale = select(1.0, -1.0, is_behind) / sqrt(max(dot(per_ray, per_ray), 1e-30));
    return painted(facing_word(per_ray.xy * scale), cube.paint) | select(0u, BEHIND, is_behind) | faint;
}
