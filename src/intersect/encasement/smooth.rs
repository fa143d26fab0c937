//! A curve that is no polynomial, as far as intervals can show it.

use std::cmp::Ordering;

use rug::{Float, Rational};

use crate::algebra::Bounds;
use crate::control::{Control, Stoppable};
use crate::expression::{Graph, Id, Step, Tape, Test, Verdict};
use crate::intersect::general::{conjunctions, parts_of, place_of};
use crate::intersect::polygon::Corner;
use crate::number::{Interval, Range, Wide, midpoint};

/// The bits that are carried beyond those that tell a box's corners apart.
const SPARE_BITS: u32 = 96;

/// The sign at a point is sought with each of these in turn.
const POINT_PRECISIONS: [u32; 3] = [128, 512, 2048];

/// The zeros of one value, where some guards hold.
#[derive(Clone, Debug)]
pub struct SmoothCurve {
    condition: Tape,
    value: Id,
    /// The tape of the value's two derivatives, and their places on it.
    slopes: (Tape, Vec<Id>),
}

/// What is proved on a closed box.
pub struct Local {
    /// The curve has no point in it.
    pub is_clear: bool,
    /// Every guard holds, so each zero is a point of the curve.
    pub is_unguarded: bool,
    /// If the value is analytic.
    pub gradient: Option<[Interval<Float>; 2]>,
    /// If the value is analytic: its range at the middle of the box.
    pub at_middle: Option<Interval<Float>>,
    pub precision: u32,
}

/// Where a point is.
#[derive(Clone, Copy, PartialEq)]
pub enum AtPoint {
    On,
    /// With the value's sign, if it is known.
    Off(Option<Ordering>),
    Unknown,
}

impl SmoothCurve {
    /// The curves whose union a condition is, as with a product. `None` if one has no derivatives.
    pub fn all_of(condition: &Tape) -> Option<Vec<Self>> {
        let (mut graph, root) = Graph::of_tape(condition);
        conjunctions(&mut graph, root)?
            .into_iter()
            .map(|part| Self::new(&graph.tape(part)))
            .collect()
    }

    /// `None` unless the condition has one equation, whose value has derivatives.
    fn new(condition: &Tape) -> Option<Self> {
        let equation = |part: Id| match condition[part] {
            Step::Test(Test::Zero, value) => Some(value),
            _ => None,
        };
        let equations = parts_of(condition, condition.root()).into_iter().filter_map(equation);
        let [value] = Vec::from_iter(equations)[..] else { return None };
        let (mut graph, root) = Graph::of_tape(&condition.part(value));
        let [x, y] = [0, 1].map(|axis| graph.variable(axis));
        let gradient = [graph.derivative(root, x)?, graph.derivative(root, y)?];
        Some(Self { condition: condition.clone(), value, slopes: graph.tape_of(&gradient) })
    }

    /// Where the rest of the condition holds, at the value's zeros.
    fn guards(&self, ranges: &[Range<Float>]) -> Verdict {
        self.condition.verdict(|test, value| match (test, value) == (Test::Zero, self.value) {
            true => Verdict::Everywhere,
            false => Verdict::of(test, ranges[value].signs()),
        })
    }

    pub fn on(&self, bounds: &Bounds, control: &Control) -> Stoppable<Local> {
        let precision = SPARE_BITS + bits_of(bounds);
        let place = place_of::<Float>(bounds, precision);
        let ranges = self.condition.ranges(&place, precision, control)?;
        let guards = self.guards(&ranges);
        let mut local = Local {
            is_clear: guards == Verdict::Nowhere || !ranges[self.value].signs()[1],
            is_unguarded: guards == Verdict::Everywhere,
            gradient: None,
            at_middle: None,
            precision,
        };
        if !self.condition.smooth_inside(&ranges, 0)[self.value] {
            return Ok(local);
        }
        let finite = |range: &Range<Float>| range.hull().filter(Interval::is_finite);
        let slopes = self.slopes.0.ranges(&place, precision, control)?;
        let [across, up] = [0, 1].map(|axis| finite(&slopes[self.slopes.1[axis]]));
        local.gradient = across.zip(up).map(<[_; 2]>::from);
        let middle = [0, 1].map(|axis| midpoint(&bounds[0][axis], &bounds[1][axis]));
        let middle = middle.map(|coordinate| Interval::around(&coordinate, precision));
        local.at_middle = finite(&self.condition.ranges(&middle, precision, control)?[self.value]);
        if let (Some(gradient), Some(at_middle)) = (&local.gradient, &local.at_middle) {
            // The mean value theorem.
            let change = |axis: usize| gradient[axis].times(&place[axis].minus(&middle[axis]));
            local.is_clear |= !at_middle.plus(&change(0)).plus(&change(1)).holds_zero();
        }
        Ok(local)
    }

    pub fn at(&self, point: &Corner, control: &Control) -> Stoppable<AtPoint> {
        for precision in POINT_PRECISIONS {
            let place = point.each_ref().map(|c| Interval::<Float>::around(c, precision));
            let ranges = self.condition.ranges(&place, precision, control)?;
            let is_zero =
                || self.condition.part(self.value).signs_at(point) == [false, true, false];
            return Ok(match (ranges[self.value].signs(), self.guards(&ranges)) {
                ([true, false, false], _) => AtPoint::Off(Some(Ordering::Less)),
                ([false, false, true], _) => AtPoint::Off(Some(Ordering::Greater)),
                ([_, false, _], _) | (_, Verdict::Nowhere) => AtPoint::Off(None),
                (_, Verdict::Everywhere) if is_zero() => AtPoint::On,
                _ => continue,
            });
        }
        Ok(AtPoint::Unknown)
    }
}

impl Local {
    /// The derivative along the way from one point to another, if the value is analytic.
    pub fn slope(&self, from: &Corner, to: &Corner) -> Option<Interval<Float>> {
        let gradient = self.gradient.as_ref()?;
        let [across, up] = [0, 1].map(|axis| {
            let step = Rational::from(&to[axis] - &from[axis]);
            gradient[axis].times(&Interval::around(&step, self.precision))
        });
        Some(across.plus(&up))
    }
}

/// How many bits it takes to tell the ends of each side apart.
fn bits_of([low, high]: &Bounds) -> u32 {
    let exponent = |value: &Rational| Wide::from_rational(value).exponent();
    let bits = |axis: usize| {
        let width = Rational::from(&high[axis] - &low[axis]);
        (width != 0 && low[axis] != 0).then(|| exponent(&low[axis]) - exponent(&width))
    };
    (0..2).filter_map(bits).max().unwrap_or(0).max(0) as u32
}
