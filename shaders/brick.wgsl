// The kernel for surfaces: an invocation takes the tubes along z that have one y. Row x of its
// output has a tube's positive and negative mask.

const LANES: u32 = 32u;
const ROWS: u32 = 32u;
const MOST_STRIPS: u32 = 4u;

struct Brick {
    // coefficients[i][j] multiplies Ti(u) * Tj(v), and is a series in w.
    coefficients: array<array<Series, 8>, 8>,
    limits: Limits,
}

@group(0) @binding(0) var<storage, read> bricks: array<Brick>;

// The model on the two long edges of the wall, which is one side of a tube. Shrunk, to suit
// the integer basis.
var<private> edges: array<Series, 2>;

// The least and the greatest value across the wall.
fn cross_section(at: Series) -> vec2<f32> {
    let a = value(edges[0], at);
    let b = value(edges[1], at);
    return vec2(min(a, b), max(a, b));
}

// The model on a grid plane across y.
fn plane(brick: u32, at: Series) -> array<Series, 8> {
    let model = &bricks[brick].coefficients;
    return array(
        evaluate(model[0], at), evaluate(model[1], at), evaluate(model[2], at), evaluate(model[3], at),
        evaluate(model[4], at), evaluate(model[5], at), evaluate(model[6], at), evaluate(model[7], at),
    );
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let brick = id.x / LANES;
    if brick >= arrayLength(&bricks) {
        return;
    }
    let limits = bricks[brick].limits;
    let step = vec2(TILE_SIDE >> level(limits, 0u), TILE_SIDE >> level(limits, 1u));
    let y = id.x % LANES;
    if y * step.y < TILE_SIDE {
        let front = plane(brick, basis(y * step.y));
        let back = plane(brick, basis((y + 1u) * step.y));
        var left: Wall;
        for (var x = 0u; x * step.x <= TILE_SIDE; x++) {
            let at = basis(x * step.x);
            edges = array(shrunk(evaluate(front, at)), shrunk(evaluate(back, at)));
            let right = subdivide(limits, 2u);
            if x > 0u {
                write_masks(id.x, x - 1u, signs_between(left.low, right.low));
            }
            left = right;
        }
    }
    write_token(id.x);
}
