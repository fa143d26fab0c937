//! Points and triangles in doubles.

pub type Point = [f64; 3];

/// A box, by its least and its greatest corner.
pub type Extent = [Point; 2];

#[inline(always)]
pub fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// `a` plus `factor` times `b`.
#[inline(always)]
pub fn moved(a: Point, factor: f64, b: Point) -> Point {
    [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]]
}

/// A coordinate on which `a` and `b` agree stays exact.
#[inline(always)]
pub fn between([a, b]: [Point; 2], share: f64) -> Point {
    moved(a, share, minus(b, a))
}

#[inline(always)]
pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
pub fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// `None` if `vector` has no direction.
#[inline(always)]
pub fn unit(vector: Point) -> Option<Point> {
    let scale = 1.0 / dot(vector, vector).sqrt();
    (scale > 0.0 && scale.is_finite()).then(|| moved([0.0; 3], scale, vector))
}

#[inline(always)]
pub fn squared_distance(a: Point, b: Point) -> f64 {
    dot(minus(a, b), minus(a, b))
}

/// Its length is twice the area.
#[inline(always)]
pub fn normal([a, b, c]: [Point; 3]) -> Point {
    cross(minus(b, a), minus(c, a))
}

/// Whether the triangle has an angle below 5.5°, or is a speck of about 1/50 of a voxel across.
#[inline(always)]
pub fn is_sliver([a, b, c]: [Point; 3]) -> bool {
    const SQUARED_SINE: f64 = 0.0092;
    let [u, v, w] = [squared_distance(a, b), squared_distance(b, c), squared_distance(c, a)];
    let normal = normal([a, b, c]);
    // Twice the area is the product of two sides and the sine between them.
    let squared_area = dot(normal, normal);
    (squared_area <= 1e-7)
        | (squared_area <= SQUARED_SINE * u * v)
        | (squared_area <= SQUARED_SINE * v * w)
        | (squared_area <= SQUARED_SINE * w * u)
}

pub fn squared_distance_to_segment(point: Point, [a, b]: [Point; 2]) -> f64 {
    let share = dot(minus(point, a), minus(b, a)) / squared_distance(a, b).max(f64::MIN_POSITIVE);
    squared_distance(point, between([a, b], share.clamp(0.0, 1.0)))
}

/// Whether the distance from `point` to the triangle is at most `reach`.
pub fn is_within(point: Point, reach: f64, [a, b, c]: [Point; 3]) -> bool {
    let normal = normal([a, b, c]);
    let height = dot(minus(point, a), normal);
    if height * height > reach * reach * dot(normal, normal) {
        return false;
    }
    let is_inside = |[from, to]: [Point; 2]| dot(self::normal([from, to, point]), normal) > 0.0;
    let sides = [[a, b], [b, c], [c, a]];
    sides.into_iter().all(is_inside)
        || sides.into_iter().any(|side| squared_distance_to_segment(point, side) <= reach * reach)
}

pub fn extent_of(points: impl IntoIterator<Item = Point>) -> Extent {
    let grow = |[low, high]: Extent, point: Point| {
        [[0, 1, 2].map(|k| low[k].min(point[k])), [0, 1, 2].map(|k| high[k].max(point[k]))]
    };
    points.into_iter().fold([[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]], grow)
}

pub fn widened([low, high]: Extent, margin: f64) -> Extent {
    [low.map(|end| end - margin), high.map(|end| end + margin)]
}

/// Parts `items` at their median along the longest side of `extent`, which holds them.
pub fn halves<T>(items: &mut [T], extent: Extent, position: impl Fn(&T) -> Point) -> [&mut [T]; 2] {
    let (sides, middle) = (minus(extent[1], extent[0]), items.len() / 2);
    let axis = (1..3).fold(0, |best, k| if sides[k] > sides[best] { k } else { best });
    items.select_nth_unstable_by(middle, |a, b| position(a)[axis].total_cmp(&position(b)[axis]));
    items.split_at_mut(middle).into()
}
