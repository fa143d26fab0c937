use std::cmp::Ordering;

use rug::Rational;

use super::events::Source;
use super::filtered::Filtered;
use super::signs::Signs;
use super::{Decider, Formula, Rectangle};
use crate::algebra::{Bounds, Sparse};
use crate::input::expanded;
use crate::testing::{Random, multiplied, polynomial, repeated};
use crate::{Backend, Control, Exact, Pixel, Relation, Renderer, View, Window};

const COMPARISONS: [(&str, [bool; 3]); 6] = [
    ("<=", [true, true, false]),
    (">=", [false, true, true]),
    ("!=", [true, false, true]),
    ("<", [true, false, false]),
    (">", [false, false, true]),
    ("=", [false, true, false]),
];

/// `or` binds tighter than `and` here, since that leaves the most to decide.
fn formula(text: &str) -> Formula {
    let comparison = |text: &str| {
        let (symbol, allowed) = COMPARISONS.iter().find(|c| text.contains(c.0)).unwrap();
        let (left, right) = text.split_once(symbol).unwrap();
        Formula::Sign(expanded(&format!("({left}) - ({right})")), *allowed)
    };
    let any = |text: &str| Formula::Any(text.split(" or ").map(comparison).collect());
    Formula::All(text.split(" and ").map(any).collect())
}

fn decider(formula: &Formula) -> impl FnMut(&Bounds) -> bool + Send + use<> {
    let mut decider = Decider::new(formula, &Control::new()).unwrap();
    move |corners| decider.holds_in(corners, &Control::new()).unwrap()
}

/// From "left, right, bottom, top".
fn bounds(text: &str) -> Bounds {
    let number = |text: &str| text.trim().parse::<Exact>().unwrap().value().clone();
    let ends: Vec<Rational> = text.split(',').map(number).collect();
    [0, 1].map(|end| [ends[end].clone(), ends[2 + end].clone()])
}

fn is_true_at(formula: &Formula, point: &[Rational; 2]) -> bool {
    match formula {
        Formula::Sign(p, allowed) => allowed[(p.sign_at(point) as i8 + 1) as usize],
        Formula::All(parts) => parts.iter().all(|part| is_true_at(part, point)),
        Formula::Any(parts) => parts.iter().any(|part| is_true_at(part, point)),
    }
}

#[test]
fn constructed_conditions_have_their_known_answers() {
    let wide = "-3, 3.1, -3.2, 3.3";
    let cases = [
        // Constants and shared factors.
        ("0 = 0 and 1 > 0 and -2 < 0", wide, true),
        ("x - x != 0", wide, false),
        ("(x-1)(y-x-1) = 0 and x-1 != 0", "0.5, 1, 0, 1", false),
        ("(x-1)(y-x-1) = 0 and x-1 != 0", "1, 2, 1, 2", false),
        ("(x-1)(y-x-1) = 0 and x-1 != 0", "0.9, 1.1, 1.9, 2", true),
        ("x y - x = 0 and x > 0", "-1, 0, 0, 2", false),
        ("x y - x = 0 and x > 0", "-1, 1e-30, 0, 2", true),
        ("x^2+y^2 <= 1 and 2x^2+2y^2 >= 2", wide, true),
        ("x^2+y^2 < 1 and 2x^2+2y^2 >= 2", wide, false),
        ("-(x-y)^2 (x+y)^3 > 0 and x + y >= 0", wide, false),
        // Slivers.
        ("y = x and y = x + 1e-30", wide, false),
        ("y > x and y < x + 1e-30", wide, true),
        ("y < x and y > x + 1e-30", wide, false),
        ("y > x and y < x + 1e-30", "0, 1, -1, 0", false),
        ("y > x and y < x + 1e-30", "-1, 0, 0, 1", true),
        ("x^2+y^2 > 3 and x^2+y^2 < 3 + 1e-30", wide, true),
        ("y = x and (y - x)(x^2 + 1) = 1e-30", wide, false),
        // Crossings, and points on the boundary.
        ("10^400 (x^2+y^2) = 3*10^400 + 1 and y = x", "1.2, 1.3, 1.2, 1.4", true),
        ("x^300 + y^300 = 1 and 2y = x + 0.6", "0.99, 1.01, 0.79, 0.81", true),
        ("x^2+y^2 = 3 and y = x", "1.2, 1.3, 1.2, 1.3", true),
        ("x^2+y^2 = 3 and y = x", "1.2, 1.3, 1.2, 1.2247", false),
        ("x^2+y^2 = 3 and y = x and 2 x y = 3", wide, true),
        ("x^2+y^2 = 3 and y = x and 2 x y > 3", wide, false),
        ("x^2+y^2 = 3 and y = x and 2 x y > 3 - 1e-90", wide, true),
        ("x^2+y^2 = 3 and y = 1", "1, 2, 1, 2", true),
        ("x^2+y^2 = 3 and y = 1", "1, 2, 1, 1", true),
        ("x^2+y^2 = 3 and y > 1", "1, 2, 0, 1", false),
        ("x^2+y^2 = 25 and 4x = 3y", "3, 3, 4, 4", true),
        ("x^2 = 2 y^2 and x y <= 0", "0, 1, 0, 1", true),
        ("x^2 = 2 y^2 and x y <= 0", "1e-30, 1, 0, 1", false),
        // Tangencies.
        ("x^2 < y and y < x^4", "-1, 1, -1, 1", false),
        ("x^2 <= y and y <= x^4", "-0.5, 0.6, -0.5, 0.7", true),
        ("x^4 < y and y < x^2", "-1e-30, 1e-30, -1, 1", true),
        ("x^2 < y and y < x^4", "-1e-900, 2e-900, -1e-900, 3e-900", false),
        ("y^2 = x^61 and y^3 = x^41 + x y^40", "-0.01, 0.02, -0.01, 0.03", true),
        ("x^2+y^2 <= 1 and (x+y)^2 >= 2", wide, true),
        ("x^2+y^2 <= 1 and (x+y)^2 > 2", wide, false),
        ("x^2+y^2 < 1 and (x+y)^2 > 2 - 1e-60", wide, true),
        ("x^2+y^2 <= 2 and x^2 >= 2", wide, true),
        // Isolated points, small ovals and asymptotes.
        ("(x^2-2)^2 + (y^2-3)^2 = 0 and x y > 0", wide, true),
        ("(x^2-2)^2 + (y^2-3)^2 <= 0 and x^2 y^2 != 6", wide, false),
        ("(x^2-2)^2 + (y^2-3)^2 < 1e-60 and x^2 y^2 > 6", wide, true),
        ("(x^2-2)^2 + (y^2-3)^2 + 1e-60 <= 0", wide, false),
        ("(x^2-2) y = 1 and x^2 = 2", wide, false),
        ("(x^2-2) y^2 + y = 1 and x^2 = 2", wide, true),
        // Hidden segments and arcs, and an open cell whose outline is the boundary.
        ("x^2 = 2 and y > x and y < x + 1e-30", wide, true),
        ("x^2 = 2 and y < x and y > x + 1e-30", wide, false),
        ("x^2 = 2 and (y^2-3)^2 < 1e-60", wide, true),
        ("x = y^2 and x < 1e-30 and y != 0", wide, true),
        ("x(1-x) > 0 and y(1-y) > 0", "0, 1, 0, 1", true),
        ("x(1-x) y(1-y) != 0", "0, 1, 0, 1", true),
        ("x(1-x) y(1-y) != 0", "0, 1, 1, 1", false),
    ];
    for (text, corners, expected) in cases {
        let corners = bounds(corners);
        assert_eq!(decider(&formula(text))(&corners), expected, "{text}");
        let mirrored = text.replace('x', "t").replace('y', "x").replace('t', "y");
        let corners = corners.map(|[x, y]| [y, x]);
        assert_eq!(decider(&formula(&mirrored))(&corners), expected, "{mirrored}");
    }
    assert!(decider(&Formula::All(vec![]))(&bounds(wide)));
    assert!(!decider(&Formula::Any(vec![]))(&bounds(wide)));
}

/// Beside the other Bernstein coefficient, the one at x = 1/3 underflows.
#[test]
fn a_sign_is_kept_however_small_its_values() {
    let filtered = Filtered::new(polynomial("10^700 (3x - 1) - 1"));
    let signs = filtered.signs(&Rectangle::new(&bounds("1/3, 1, 0, 1")), &Control::new());
    assert_eq!(signs.unwrap(), Signs::ANY);
}

/// Small coefficients make tangencies, triple points and points on the grid common.
fn degenerate_polynomial(random: &mut Random) -> String {
    let [a, b, c] = [(); 3].map(|()| random.between(-2, 2));
    let [u, v] = if random.chance(2) { ["x", "y"] } else { ["y", "x"] };
    match random.below(12) {
        0 | 1 => format!("({a}){u} + ({b}){v} + ({c})"),
        2 => format!("{u}^2 - ({a})"),
        3 => format!("({u} - ({a})/2)^2 + ({v} - ({b}))^2 - ({c})"),
        4 => format!("{v} - ({a}){u}^2 - ({b})"),
        5 => format!("({u} - ({a})){v} - ({b})"),
        6 => format!("{v}^2 - {u}^3 - ({a}){u}^2"),
        7 => format!("({u}^2 - 2)^2 + ({v} - ({a}){u}/2)^2 - ({b})/64"),
        8 => format!("{u}^2 - 2({v} - ({a}))^2"),
        9 => format!("{} + ({a})/1000", degenerate_polynomial(random)),
        _ => format!("({})({})", degenerate_polynomial(random), degenerate_polynomial(random)),
    }
}

fn degenerate_formula(random: &mut Random) -> String {
    let mut text = String::new();
    for part in 0..random.between(2, 4) {
        let joint = if random.chance(5) { " or " } else { " and " };
        let symbol = if random.chance(4) { "=" } else { COMPARISONS[random.below(6)].0 };
        text += if part == 0 { "" } else { joint };
        text += &format!("{} {symbol} 0", degenerate_polynomial(random));
    }
    text
}

fn random_box(random: &mut Random) -> Bounds {
    let parts = random.between(1, 3);
    let low = [(); 2].map(|()| Rational::from((random.between(-3 * parts, 0), parts)));
    let high = low.clone().map(|low| low + Rational::from((random.between(0, 6 * parts), parts)));
    [low, high]
}

#[test]
fn a_box_agrees_with_its_quarters_and_with_sampling() {
    let (mut random, mut answers) = (Random::new(1), [0; 2]);
    for _ in 0..multiplied(400) {
        let text = degenerate_formula(&mut random);
        let formula = formula(&text);
        let mut holds_in = decider(&formula);
        let mut pending = vec![(random_box(&mut random), 0)];
        while let Some((corners, depth)) = pending.pop() {
            let (holds, quarters) = (holds_in(&corners), Rectangle::new(&corners).quarters());
            assert_eq!(holds, quarters.iter().any(&mut holds_in), "{text} on {corners:?}");
            let is_sampled = quarters.iter().flatten().any(|point| is_true_at(&formula, point));
            assert!(holds || !is_sampled, "{text} on {corners:?}");
            answers[usize::from(holds)] += 1;
            pending.extend(quarters.into_iter().filter(|_| depth < 2).map(|q| (q, depth + 1)));
        }
    }
    assert!(answers.iter().all(|&count| count > multiplied(1000)), "{answers:?}");
}

#[test]
fn a_planted_point_is_found_in_just_the_boxes_that_hold_it() {
    let mut random = Random::new(2);
    for _ in 0..multiplied(60) {
        // Every zero of both u and v is at (±√2, ±√2/2), with equal signs.
        let [u, v] = ["(x^2 - 2)", "(2y - x)"];
        let [p, q] = [(); 2].map(|()| random.sparse(2, 3));
        let through = format!("{u}({p}) + {v}({q})");
        let (symbol, [_, allows_zero, _]) = COMPARISONS[random.below(6)];
        let point = match random.below(3) {
            0 => format!("{u}^2 + {v}^2 = 0"),
            1 => format!("{v} = 0 and {v} = {u}^2"),
            _ => format!("{v} <= 0 and {v} >= {u}^4"),
        };
        let text = format!("{point} and {through} {symbol} 0 and x > 0");
        let mut holds_in = decider(&formula(&text));
        for _ in 0..8 {
            let corners = random_box(&mut random);
            let side =
                |end: usize, axis: usize| match &corners[end][axis] * Rational::from(axis + 1) {
                    scaled if scaled < 0 => Ordering::Less,
                    scaled => scaled.square().cmp(&2.into()),
                };
            let inside = (0..2).all(|axis| side(0, axis).is_lt() && side(1, axis).is_gt());
            assert_eq!(holds_in(&corners), inside && allows_zero, "{text} on {corners:?}");
        }
    }
}

/// The pixels of a grid of 6 by 6 over [−3, 3]², by column and row.
fn pixels() -> impl Iterator<Item = ([u32; 2], Bounds)> {
    (0..36).map(|k| [k % 6, k / 6]).map(|[column, row]| {
        let (left, bottom) = (column as i32 - 3, 2 - row as i32);
        ([column, row], [0, 1].map(|end| [left + end, bottom + end].map(Rational::from)))
    })
}

#[test]
fn one_polynomial_or_a_sum_of_squares_agrees_with_the_drawing() {
    let renderer = Renderer::builder().backend(Backend::Cpu).threads(1).build().unwrap();
    let view = View::new(&Window::new(-3.0, 3.0, -3.0, 3.0).unwrap(), 6, 6).unwrap();
    let mut random = Random::new(3);
    for round in repeated(0..150) {
        let [f, g]: [Sparse<2>; 2] =
            [(); 2].map(|()| expanded(&degenerate_polynomial(&mut random)));
        let single = format!("{f} {} 0", ["=", "<", ">="][random.below(3)]);
        let (text, drawn) = match round % 2 {
            0 => (single.clone(), single),
            _ => (format!("{f} = 0 and {g} = 0"), format!("({f})^2 + ({g})^2 = 0")),
        };
        if f.is_constant() {
            continue;
        }
        let drawing = renderer.draw(&drawn.parse::<Relation>().unwrap(), &view).unwrap();
        let mut holds_in = decider(&formula(&text));
        for ([column, row], corners) in pixels() {
            let expected = if holds_in(&corners) { Pixel::Black } else { Pixel::White };
            assert_eq!(drawing.pixel(column, row), Some(expected), "{text} on {corners:?}");
        }
    }
}

#[test]
fn plain_crossings_of_high_degree_take_no_resultant() {
    let control = Control::new();
    let mut random = Random::new(4);
    let [p, q] = [(); 2].map(|()| random.sparse(22, 3));
    // Near (√2/4, √2/4) the first terms outweigh the rest, so that is the only common zero there.
    let [u, v] = ["(8x^2 - 1)", "(y - x)"];
    let text = format!("1000{u} + {v}({p}) = 0 and 1000{v} + {u}({q}) = 0");
    let mut decider = Decider::new(&formula(&text), &control).unwrap();
    for (corners, expected) in [
        ("0.01, 0.6, 0.1, 0.5", true),
        ("0.35, 0.36, 0.35, 0.353554", true),
        ("0.35, 0.36, 0.35, 0.353553", false),
        ("0.353554, 0.36, 0.35, 0.36", false),
    ] {
        assert_eq!(decider.holds_in(&bounds(corners), &control).unwrap(), expected, "{corners}");
    }
    for [curve, other] in [[0, 1], [1, 0]] {
        let source = Source { curve, crossed: Some(other) };
        assert!(decider.memory.events.cost(&decider.factors, source) > 0.0);
    }
}

#[test]
fn quartering_and_the_memory_of_earlier_boxes_change_no_answer() {
    let (mut random, control) = (Random::new(5), Control::new());
    for _ in 0..multiplied(300) {
        let text = degenerate_formula(&mut random);
        let formula = formula(&text);
        let mut remembering = decider(&formula);
        for _ in 0..4 {
            let corners = random_box(&mut random);
            let mut quartering = Decider::new(&formula, &control).unwrap();
            quartering.memory.spent = -200_000.0;
            let holds = quartering.holds_in(&corners, &control).unwrap();
            assert_eq!(holds, remembering(&corners), "{text} on {corners:?}");
        }
    }
}

#[test]
fn a_cancelled_decider_stops_and_can_be_asked_again() {
    let cancelled = Control::new();
    cancelled.cancel();
    let (formula, corners) = (formula("x^2+y^2 = 3 and y = x"), bounds("1, 2, 1, 2"));
    assert!(Decider::new(&formula, &cancelled).is_err());
    let mut decider = Decider::new(&formula, &Control::new()).unwrap();
    assert!(decider.holds_in(&corners, &cancelled).is_err());
    assert!(decider.holds_in(&corners, &Control::new()).unwrap());
}
