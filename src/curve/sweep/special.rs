//! Points that lie exactly on a grid line. No enclosure can show that, but they mostly come at simple values of the
//! parameter, where the coordinates can be found exactly.

use rug::{Float, Rational};

use super::spot::Spot;
use crate::control::{Control, Stoppable};
use crate::expression::{
    Choice, Graph, Id, Map, Side, Step, Tape, Unary, Verdict, with_algebraic_waves,
};
use crate::grid::Region;
use crate::number::{Bound, Interval, simplest_between};

/// An interval of width w holds a fraction with the denominator q by chance about once in 1/(w·q²).
const RARITY: u32 = 64;

/// The map as a function of u, for each of these: t = u, t = πu, and t = 2·atan u. The last has the points with a
/// rational sine and cosine.
pub struct SpecialPoints(Vec<Form>);

struct Form {
    /// From t to u. It only guides the guess.
    inverse: Tape,
    positions: [Tape; 2],
    /// Each position minus one more variable, the grid line.
    past_line: [Tape; 2],
    guard: Tape,
}

impl SpecialPoints {
    pub fn new(graph: &mut Graph, [x, y]: [Id; 2], map: &Map) -> Self {
        let (sides, roots) = (&map.choice.0, [x, y, map.guard]);
        let reals = Vec::from_iter((0..sides.len()).filter(|&index| !sides[index].is_whole));
        let [t, line] = [0, sides.len()].map(|variable| graph.variable(variable));
        let mut forms = vec![Form::new(graph, t, roots, line)];
        if !reals.is_empty() {
            let pi = graph.make(Step::Pi);
            let scale = |&index: &usize| {
                let variable = graph.variable(index);
                (variable, graph.times(variable, pi))
            };
            let pairs = Vec::from_iter(reals.iter().map(scale));
            let (inverse, scaled) =
                (graph.over(t, pi), roots.map(|id| graph.substituted(id, &pairs)));
            forms.push(Form::new(graph, inverse, scaled, line));
        }
        if reals.len() == 1 {
            forms.extend(Form::by_half_angle(graph, roots, line));
        }
        Self(forms)
    }

    /// Adds to `black` the pixels of the simple values in `choice`, or very near it. For a `choice` of one point,
    /// returns whether it counts, if that shows.
    pub fn find<B: Bound>(
        &self,
        choice: &Choice<B>,
        deep_precision: Option<u32>,
        size: [u32; 2],
        black: &mut Vec<Region<2>>,
        control: &Control,
    ) -> Stoppable<Option<bool>> {
        let precision = deep_precision.unwrap_or(64) + 64;
        let (choice, mut counts) = (choice.converted::<Float>(precision), None);
        for form in &self.0 {
            let guess = |side: &Side<Float>| form.simple_value(side, precision, control);
            let Some(values) = choice.0.iter().map(guess).collect::<Option<Vec<_>>>() else {
                continue;
            };
            counts = form.counts_at(&values);
            if counts == Some(true) {
                black.extend(form.spot_at(values, precision, control)?.map(|at| at.proved(size)));
            }
        }
        Ok(counts.filter(|_| choice.0.iter().all(|side| side.is_whole)))
    }
}

impl Form {
    fn new(graph: &mut Graph, inverse: Id, [x, y, guard]: [Id; 3], line: Id) -> Self {
        let past_line = [x, y].map(|position| graph.minus(position, line));
        Self {
            inverse: graph.tape(inverse),
            positions: [x, y].map(|position| graph.tape(position)),
            past_line: past_line.map(|value| graph.tape(value)),
            guard: graph.tape(guard),
        }
    }

    /// Only if t occurs in nothing but such waves. `line` stands for u until t is gone.
    fn by_half_angle(graph: &mut Graph, roots: [Id; 3], line: Id) -> Option<Self> {
        let (t, one, square) = (graph.variable(0), graph.number(1), graph.times(line, line));
        let triangle =
            [graph.minus(one, square), graph.times_number(line, 2), graph.plus(one, square)];
        let in_u = roots.map(|root| with_algebraic_waves(graph, root, 0, triangle));
        in_u.iter().all(|&root| !graph.uses(root, 0)).then_some(())?;
        let half = graph.times_number(t, (1, 2));
        let [sine, cosine] = [Unary::Sin, Unary::Cos].map(|wave| graph.unary(wave, half));
        let (inverse, renamed) =
            (graph.over(sine, cosine), in_u.map(|id| graph.substituted(id, &[(line, t)])));
        Some(Self::new(graph, inverse, renamed, line))
    }

    fn simple_value(
        &self,
        side: &Side<Float>,
        precision: u32,
        control: &Control,
    ) -> Option<Rational> {
        if side.is_whole {
            return side.middle().to_rational();
        }
        let ranges = self.inverse.ranges(std::slice::from_ref(&side.values), precision, control);
        let values = ranges.ok()?.pop()?.hull()?;
        let (low, high) = (values.low.to_rational()?, values.high.to_rational()?);
        let simplest = simplest_between(&low, &high);
        let is_short = simplest.numer().significant_bits() < precision / 2;
        (is_short && (high - low) * simplest.denom() * simplest.denom() * RARITY <= 1)
            .then_some(simplest)
    }

    fn counts_at(&self, values: &[Rational]) -> Option<bool> {
        let signs = |value: Id| self.guard.part(value).signs_at(values);
        self.guard.verdict(|test, value| Verdict::of(test, signs(value))).has_solution()
    }

    fn spot_at(
        &self,
        mut values: Vec<Rational>,
        precision: u32,
        control: &Control,
    ) -> Stoppable<Option<Spot>> {
        let place = Vec::from_iter(values.iter().map(|v| Interval::<Float>::around(v, precision)));
        let side = |axis: usize| {
            let range = self.positions[axis].ranges(&place, precision, control)?.pop();
            Ok(range.and_then(|range| range.hull()))
        };
        let Some((x, y)) = side(0)?.zip(side(1)?) else { return Ok(None) };
        let mut spot = Spot::around(&[x, y]);
        for axis in 0..2 {
            let line = spot.0[axis].low.ceil();
            if let Some(exact) = Rational::from_f64(line).filter(|_| spot.meets_a_line(axis)) {
                values.push(exact);
                if self.past_line[axis].signs_at(&values) == [false, true, false] {
                    spot.0[axis] = Interval::point(line);
                }
                values.pop();
            }
        }
        Ok(Some(spot))
    }
}
