//! Points and segments, measured in pixels.

/// A place in pixels, rightwards and downwards from the view's top left corner.
pub type Position = [f64; 2];

pub fn dot(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub fn moved(position: Position, direction: [f64; 2], length: f64) -> Position {
    [position[0] + length * direction[0], position[1] + length * direction[1]]
}

pub fn offset(from: Position, to: Position) -> [f64; 2] {
    [to[0] - from[0], to[1] - from[1]]
}

/// Without a square root, since a walk asks this several times a step.
pub fn are_within(a: Position, b: Position, reach: f64) -> bool {
    dot(offset(a, b), offset(a, b)) <= reach * reach
}

pub fn distance(a: Position, b: Position) -> f64 {
    dot(offset(a, b), offset(a, b)).sqrt()
}

/// The position at this share of the way.
pub fn between(from: Position, to: Position, share: f64) -> Position {
    moved(from, offset(from, to), share)
}

pub fn length(line: &[Position]) -> f64 {
    line.windows(2).map(|ends| distance(ends[0], ends[1])).sum()
}

/// The pixel that holds a position. One before the view's top or left side is taken to that side.
pub fn pixel_of([x, y]: Position) -> [u32; 2] {
    [x as u32, y as u32]
}

pub fn centre_of([column, row]: [u32; 2]) -> Position {
    [f64::from(column) + 0.5, f64::from(row) + 0.5]
}

#[derive(Clone, Copy)]
pub struct Segment {
    pub from: Position,
    pub to: Position,
}

impl Segment {
    pub fn is_within(self, position: Position, reach: f64) -> bool {
        let direction = offset(self.from, self.to);
        let along = dot(offset(self.from, position), direction) / dot(direction, direction);
        let share = if along.is_nan() { 0.0 } else { along.clamp(0.0, 1.0) };
        are_within(moved(self.from, direction, share), position, reach)
    }

    /// Closed pixels that together hold the segment, and that it meets, with repeats. `None` unless its ends
    /// are in neighbouring pixels and it is plain on which side of their common corner it passes.
    #[inline]
    pub fn pixels(self) -> Option<[[u32; 2]; 3]> {
        let (first, last) = (pixel_of(self.from), pixel_of(self.to));
        let is_short =
            |k: usize| self.from[k] >= 0.0 && self.to[k] >= 0.0 && first[k].abs_diff(last[k]) <= 1;
        if !(is_short(0) && is_short(1)) {
            return None;
        } else if first[0] == last[0] || first[1] == last[1] {
            return Some([first, first, last]);
        }
        // The shares of the way to the two grid lines, over a common denominator. Each is below 2 and has
        // been rounded three times, so a greater difference than 2⁻⁴⁰ has the true sign.
        let to_line = |k: usize| (f64::from(first[k].max(last[k])) - self.from[k]).abs();
        let [dx, dy] = offset(self.from, self.to);
        let lead = to_line(1) * dx.abs() - to_line(0) * dy.abs();
        let between = if lead > 0.0 { [last[0], first[1]] } else { [first[0], last[1]] };
        (lead.abs() > crate::number::exp2(-40)).then_some([first, between, last])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, multiplied};

    #[test]
    fn the_pixels_of_a_segment_hold_all_of_it() {
        let (mut random, mut diagonal) = (Random::new(3), 0);
        for _ in 0..multiplied(5000) {
            // Sixteenths keep everything below exact, and often fall on lines and corners.
            let [from, to] =
                [(); 2].map(|()| [(); 2].map(|()| random.between(-4, 48) as f64 / 16.0));
            let Some(pixels) = (Segment { from, to }).pixels() else { continue };
            diagonal += usize::from(pixels[0] != pixels[1]);
            for step in 0..=256 {
                let point = moved(from, offset(from, to), f64::from(step) / 256.0);
                let holds = |&pixel: &[u32; 2]| {
                    offset(centre_of(pixel), point).iter().all(|c| c.abs() <= 0.5)
                };
                assert!(pixels.iter().any(holds), "{from:?} to {to:?}");
            }
        }
        assert!(diagonal > multiplied(200));
    }
}
