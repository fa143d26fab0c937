// The kernel for curves: an invocation takes 16 adjacent columns, which repays loading the tile.
// Its rows of output have their first 32 pixels, and then their last.

const LANES: u32 = 4u;
const COLUMNS: u32 = TILE_SIDE / LANES;
const ROWS: u32 = 2u * COLUMNS;
const MOST_STRIPS: u32 = 8u;

struct Tile {
    // coefficients[i] multiplies Ti(u), and is a series in v.
    coefficients: array<Series, 8>,
    limits: Limits,
}

@group(0) @binding(0) var<storage, read> tiles: array<Tile>;

// The model on the wall, which is a vertical grid line. Shrunk, to suit the integer basis.
var<private> edge: Series;

// The least and the greatest value across the wall.
fn cross_section(at: Series) -> vec2<f32> {
    return vec2(value(edge, at));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x / LANES >= arrayLength(&tiles) {
        return;
    }
    let tile = tiles[id.x / LANES];
    let first = id.x % LANES * COLUMNS;
    let step = TILE_SIDE >> level(tile.limits, 0u);
    var left: Wall;
    for (var k = 0u; k <= COLUMNS && (first + k) * step <= TILE_SIDE; k++) {
        edge = shrunk(evaluate(tile.coefficients, basis((first + k) * step)));
        let right = subdivide(tile.limits, 1u);
        if k > 0u {
            write_masks(id.x, k - 1u, signs_between(left.low, right.low));
            write_masks(id.x, COLUMNS + k - 1u, signs_between(left.high, right.high));
        }
        left = right;
    }
    write_token(id.x);
}
