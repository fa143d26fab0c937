//! Dashed lines.

use super::Position;

/// The lengths of a dash and of the gap after it, in pixels. Each path starts with a dash. As in SVG and
/// PDF, a dash's round ends reach into the gaps.
#[derive(Clone, Copy, Debug)]
pub struct Dash {
    pub on: f64,
    pub off: f64,
}

impl Dash {
    /// Dashes for a line of this width, stretched so that the path ends with a whole dash, or if it is closed
    /// with a whole gap.
    pub fn along(path: &[Position], width: f64) -> Self {
        let [on, off] = [2.5, 3.0].map(|widths| widths * width.max(1.0));
        let length: f64 = path.windows(2).map(|ends| distance(ends[0], ends[1])).sum();
        let missing_gap = if path.first() == path.last() { 0.0 } else { off };
        // With fewer than two dashes it would look solid.
        let count = ((length + missing_gap) / (on + off)).round().max(2.0);
        let stretch = (length / (count * (on + off) - missing_gap)).max(0.5);
        Self { on: on * stretch, off: off * stretch }
    }

    /// The dashes of a path, each as a path.
    pub fn cut(self, path: &[Position]) -> Vec<Vec<Position>> {
        let mut dashes = vec![Vec::from_iter(path.first().copied())];
        // Whether the pen is down, and for how much longer it stays as it is.
        let (mut is_down, mut left) = (true, self.on);
        for ends in path.windows(2) {
            let [from, to] = [ends[0], ends[1]];
            let length = distance(from, to);
            while left < length {
                let at = [0, 1].map(|k| from[k] + (to[k] - from[k]) * left / length);
                match dashes.last_mut().filter(|_| is_down) {
                    Some(dash) => dash.push(at),
                    None => dashes.push(vec![at]),
                }
                is_down = !is_down;
                left += if is_down { self.on } else { self.off };
            }
            left -= length;
            if let Some(dash) = dashes.last_mut().filter(|_| is_down) {
                dash.push(to);
            }
        }
        dashes
    }
}

fn distance(from: Position, to: Position) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dashes_go_round_corners() {
        let dashes = Dash { on: 3.0, off: 2.0 }.cut(&[[0.0, 0.0], [6.0, 0.0], [6.0, 5.0]]);
        let expected = [
            vec![[0.0, 0.0], [3.0, 0.0]],
            vec![[5.0, 0.0], [6.0, 0.0], [6.0, 2.0]],
            vec![[6.0, 4.0], [6.0, 5.0]],
        ];
        assert_eq!(dashes, expected);
    }
}
