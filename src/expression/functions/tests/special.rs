//! The special functions against values from mpmath, on random intervals around each.

use std::ops::RangeBounds;

use rug::Float;

use super::EXACT;
use crate::control::Control;
use crate::expression::testing::add_value;
use crate::expression::{Binary, Graph, Step, Tape, Unary};
use crate::number::{Batch, Bound, Interval, Range, Regularity, Strip, exp2};
use crate::testing::{Random, multiplied, repeated};

/// One line of the table, whose head says what they hold.
struct Row {
    name: &'static str,
    tape: Tape,
    x: f64,
    numbers: Vec<Float>,
}

fn rows() -> Vec<Row> {
    let (mut name, mut rows) = ("", Vec::new());
    for line in include_str!("special_values.txt").lines() {
        if let Some(next) = line.strip_prefix("= ") {
            name = next;
            continue;
        }
        let (mut graph, mut words) = (Graph::default(), line.split(' '));
        let (value, x) = (add_value(&mut graph, name), words.next().unwrap().parse().unwrap());
        let numbers = words.map(|word| Float::with_val(EXACT, Float::parse(word).unwrap()));
        rows.push(Row { name, tape: graph.tape(value), x, numbers: numbers.collect() });
    }
    assert!(rows.len() > 400);
    rows
}

/// Whether it meets the numbers that round to `value`, which has this many `digits`.
fn holds<B: Bound>(interval: &Interval<B>, value: &Float, digits: i64) -> bool {
    let slack = value.clone().abs() * exp2(4 - 3 * digits);
    interval.low.to_float() <= value.clone() + &slack
        && interval.high.to_float() >= value.clone() - slack
}

/// From a single point to a half line.
fn around(x: f64, random: &mut Random) -> Interval<f64> {
    let size = if random.chance(2) { x.abs() } else { 1.0 };
    let scale = size * exp2([random.between(-50, -8), random.between(-8, 6)][random.below(2)]);
    let [left, right] = [(); 2].map(|()| match random.below(16) {
        0 => f64::INFINITY,
        1..4 => 0.0,
        _ => random.unit().abs() * scale,
    });
    Interval { low: x - left, high: x + right }
}

fn with_ends<B: Bound>(x: &Interval<f64>, precision: u32) -> Interval<B> {
    Interval::from_ends(|round| B::from_float(Float::with_val(precision, x.end(round)), round))
}

fn range<B: Bound>(tape: &Tape, x: &Interval<f64>, precision: u32) -> Range<B> {
    tape.ranges(&[with_ends(x, precision)], precision, &Control::new()).unwrap().pop().unwrap()
}

fn check_ranges<B: Bound>(precision: u32, rounds: usize) {
    let mut random = Random::new(precision.into());
    for Row { name, tape, x, numbers } in rows() {
        let at_point = range::<B>(&tape, &Interval::point(x), precision);
        for round in repeated(0..rounds) {
            let interval = if round == 0 { Interval::point(x) } else { around(x, &mut random) };
            let range = range::<B>(&tape, &interval, precision);
            let is_right = match numbers.first() {
                Some(value) => range.pieces().any(|piece| holds(piece, value, 36)),
                None => range.regularity == Regularity::Unknown,
            };
            assert!(is_right, "{name} at {x:e}, on {interval:?}");
        }
        // It is as accurate as rounding the argument allows, unless doubles cannot hold it.
        if let [value, slope, ..] = &numbers[..]
            && (precision > 53 || (1e-280..1e280).contains(&value.to_f64().abs()))
        {
            let scale = value.clone().abs() + (slope.clone() * x).abs();
            let width = at_point.hull().unwrap().width_upper().to_float();
            assert!(width <= scale >> (precision - 20), "{name} at {x:e} has the width {width:e}");
            assert_eq!(at_point.regularity, Regularity::Continuous, "{name} at {x:e}");
        }
    }
}

#[test]
fn ranges_in_doubles_hold_the_values() {
    check_ranges::<f64>(53, 12);
}

#[test]
fn ranges_in_bigfloats_hold_the_values() {
    check_ranges::<Float>(100, 3);
}

#[test]
fn derivatives_hold_the_slopes() {
    let mut random = Random::new(3);
    for Row { name, tape, x, numbers } in rows().into_iter().filter(|row| row.numbers.len() > 1) {
        let (mut graph, value) = Graph::of_tape(&tape);
        let variable = graph.variable(0);
        let slope = graph.derivative(value, variable).unwrap();
        let slope = graph.tape(slope);
        // The table's slope is a difference quotient, which is noise where the function is flat.
        let noise = numbers[0].clone().abs() / x.abs().clamp(1e-300, 1.0) * 1e-45
            + 1e-69 * f64::from(u8::from(x == 0.0));
        let is_held = |low: Float, high: Float| {
            holds(&Interval { low: low - &noise, high: high + &noise }, &numbers[1], 20)
        };
        let intervals = (0..multiplied(1)).map(|_| around(x, &mut random));
        for interval in intervals.chain([Interval::point(x)]) {
            let in_doubles = range::<f64>(&slope, &interval, 53).hull().unwrap();
            let in_bigfloats = range::<Float>(&slope, &interval, 80).hull().unwrap();
            assert!(
                is_held(in_doubles.low.to_float(), in_doubles.high.to_float())
                    && is_held(in_bigfloats.low, in_bigfloats.high),
                "{name} at {x:e}, on {interval:?}"
            );
        }
    }
}

#[test]
fn batches_hold_the_values_and_fail_outside_the_domain() {
    let (mut random, mut succeeded) = (Random::new(4), 0);
    for Row { name, tape, x, numbers } in (0..multiplied(1)).flat_map(|_| rows()) {
        let lanes = Vec::from_iter((0..12).map(|_| around(x, &mut random)));
        let batch = tape.by_basics(&[Batch::along(0, &lanes)], 53, &Control::new()).unwrap();
        let ends = batch.ends_on([12]);
        for lane in (0..12).filter(|&lane| !ends[lane].is_nan()) {
            let values = Interval { low: ends[lane], high: ends[12 + lane] };
            let is_right = numbers.first().is_some_and(|value| holds(&values, value, 36));
            assert!(is_right, "{name} at {x:e}, on {:?}", lanes[lane]);
            succeeded += 1;
        }
    }
    assert!(succeeded > multiplied(2000), "{succeeded}");
}

fn check_strips<B: Bound>(precision: u32, rounds: usize) {
    let (mut random, mut succeeded) = (Random::new(5), 0);
    for Row { name, tape, x, numbers } in rows() {
        for round in repeated(0..rounds) {
            let real = if round == 0 { Interval::point(x) } else { around(x, &mut random) };
            let height = numbers.get(2).map_or(0.0, Float::to_f64) * exp2(round as i64);
            let ends = with_ends::<B>(&real, precision);
            let strip = Strip::new(ends.clone(), ends.low.like(height), precision);
            let values = tape.by_basics(&[strip], precision, &Control::new()).unwrap();
            if !values.has_failed() {
                let [.., re, im] = &numbers[..] else { panic!("{name} is not analytic at {x:e}") };
                let (across, up) = values.parts();
                // mpmath's error is relative to the whole complex value.
                let up: Float = up.to_float() + re.clone().abs() * 1e-80;
                let heights = Interval { low: -up.clone(), high: up };
                let is_right = holds(across, re, 20) && holds(&heights, im, 20);
                assert!(is_right, "{name} at {x:e}, on {real:?} by {height}");
                succeeded += usize::from(round == 0);
            }
        }
    }
    assert!(succeeded > multiplied(280), "{succeeded}");
}

#[test]
fn strips_hold_the_complex_values_and_fail_outside_the_domain() {
    check_strips::<f64>(53, 5);
    check_strips::<Float>(80, 1);
}

/// Each function that the table has alone, with whole arguments added.
#[test]
fn facts_and_rational_values_agree_with_the_values() {
    let (mut functions, mut rational) = (Vec::new(), 0);
    for Row { name, tape, x, numbers } in rows() {
        functions.extend(tape.steps().iter().filter_map(|step| match *step {
            Step::Unary(Unary::Special(function), _) => Some(function),
            _ => None,
        }));
        let ([Step::Variable(_), Step::Unary(function, _)], Some(value)) =
            (tape.steps(), numbers.first())
        else {
            continue;
        };
        let facts = function.facts();
        let [low, high] = facts.image.map(|end| end.map(f64::from));
        let is_saturated = name == "erf(x)" && x.abs() > 5.0;
        assert!((low, high).contains(value) || is_saturated, "{name} at {x:e}");
        assert!(!facts.keeps_sign || value.cmp0() == x.partial_cmp(&0.0), "{name} at {x:e}");
    }
    functions.dedup();
    for function in
        functions.iter().flat_map(|f| (0..4).filter_map(|order| f.differentiated(order)))
    {
        for x in -5..=5 {
            let Some(exact) = Unary::Special(function).exactly(&x.into()) else { continue };
            let values = Unary::Special(function).of(&Range::new(Interval::point(f64::from(x))));
            let values = values.hull().unwrap();
            assert!(values.low <= exact && values.high >= exact, "{function:?} at {x}");
            assert!(values.width_upper() < 1e-9, "{function:?} at {x}");
            rational += 1;
        }
    }
    assert!(rational > 60, "{rational}");
}

#[test]
fn gcd_and_lcm_hold_their_values_at_all_whole_numbers() {
    let mut random = Random::new(6);
    for function in repeated([Binary::Gcd, Binary::Lcm].repeat(500)) {
        let [a, b] = [(); 2].map(|()| {
            let low = random.between(-24, 24) as f64 / 2.0;
            Interval { low, high: low + random.between(0, 4) as f64 / 2.0 }
        });
        let range = function.of(&Range::new(a.clone()), &Range::new(b.clone()));
        let halves = |x: &Interval<f64>| {
            ((2.0 * x.low) as i32..=(2.0 * x.high) as i32).map(|k| Float::with_val(EXACT, k) / 2u32)
        };
        for (first, second) in
            halves(&a).flat_map(|first| halves(&b).map(move |second| (first.clone(), second)))
        {
            let value = super::of_two(function, &first, &second);
            let is_held = range.pieces().any(|piece| piece.low <= value && value <= piece.high);
            assert!(if value.is_nan() { range.regularity == Regularity::Unknown } else { is_held });
        }
    }
}
