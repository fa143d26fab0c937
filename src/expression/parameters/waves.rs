//! Sines and cosines of multiples of an angle, as quotients of polynomials.

use crate::expression::{Graph, Id, Step, Unary};

const MOST_MULTIPLE: u32 = 12;

/// For a `variable` θ whose cosine is x/r, and whose sine is y/r. Then cos mθ + i·sin mθ is (x + iy)ᵐ/rᵐ. Other uses of θ stay.
pub fn with_algebraic_waves(
    graph: &mut Graph,
    root: Id,
    variable: usize,
    [x, y, r]: [Id; 3],
) -> Id {
    let mut pairs = Vec::new();
    for id in graph.below(root) {
        let Step::Unary(wave @ (Unary::Sin | Unary::Cos), angle) = graph[id] else { continue };
        let Some((multiple, shift)) = multiple_and_shift(graph, angle, variable) else { continue };
        let y = graph.times_number(y, multiple.signum());
        let [mut real, mut imaginary] =
            [Unary::Cos, Unary::Sin].map(|wave| graph.unary(wave, shift));
        for _ in 0..multiple.abs() {
            let [a, b, c, d] = [(real, x), (imaginary, y), (real, y), (imaginary, x)]
                .map(|(first, second)| graph.times(first, second));
            (real, imaginary) = (graph.minus(a, b), graph.plus(c, d));
        }
        let divisor = graph.unary(Unary::Power(multiple.unsigned_abs()), r);
        pairs.push((id, graph.over(if wave == Unary::Cos { real } else { imaginary }, divisor)));
    }
    graph.substituted(root, &pairs)
}

/// Of an `angle` that is mθ + c, with a small whole m and a constant c.
fn multiple_and_shift(graph: &mut Graph, angle: Id, variable: usize) -> Option<(i32, Id)> {
    let trend = graph.trend(angle, variable).filter(|trend| trend.is_line())?;
    let multiple = trend.slope.as_number().filter(|slope| slope.is_integer())?.numer().to_i32()?;
    (1..=MOST_MULTIPLE).contains(&multiple.unsigned_abs()).then_some(())?;
    let shift = graph.fixed(angle, variable, &0.into());
    (!graph.varies(shift)).then_some((multiple, shift))
}
