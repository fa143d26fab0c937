//! Polar and parametric relations, and whole-number parameters: against the same sets written in x and y, which the exact
//! algebra draws.

use std::time::Duration;

use fastrand::Rng;
use rug::Rational;
use zeroset::{Control, Drawing, Pixel, Reader, Relation, Renderer, Stopped, View};

use crate::multiplier::{multiplied, repeated};
use crate::support::{RENDERERS, ascii, fraction, grid, view};

fn read(source: &str) -> Relation {
    let reader = Reader::new().integers(["m", "n"]).unwrap();
    reader.parse(source).unwrap_or_else(|error| panic!("{source}: {error}"))
}

fn draw(source: &str, view: &View) -> Drawing {
    let mut drawings =
        Vec::from_iter(RENDERERS.iter().map(|r| r.draw(&read(source), view).unwrap()));
    assert!(drawings.iter().all(|drawing| *drawing == drawings[0]), "{source}");
    drawings.swap_remove(0)
}

/// Returns how many pixels of `source` are red. The others must be those of `plain`.
fn red_beside(source: &str, plain: &str, view: &View) -> u64 {
    let (drawing, exact) = (draw(source, view), RENDERERS[0].draw(&read(plain), view).unwrap());
    assert_eq!(exact.counts().undecided, 0, "{plain}");
    for (row, (own, exact)) in ascii(&drawing).iter().zip(ascii(&exact)).enumerate() {
        let agree = own.chars().zip(exact.chars()).all(|(a, b)| a == b || a == '?');
        assert!(agree, "{source} on {}, row {row}:\n{own}\n{exact}", view.window());
    }
    drawing.counts().undecided
}

/// Round points lie on the grid lines of the first, and on none of the second.
fn views() -> [View; 2] {
    [view("-2,2,-2,2", 64, 64), view("-2.03,2.11,-1.97,2.07", 61, 70)]
}

fn assert_same(pairs: &[(&str, &str)]) {
    for (source, plain) in pairs {
        for view in views() {
            assert_eq!(red_beside(source, plain, &view), 0, "{source} on {}", view.window());
        }
    }
}

#[test]
fn parametric_curves_are_their_implicit_forms() {
    assert_same(&[
        ("(cos t, sin t)", "x^2 + y^2 = 1"),
        ("(sin t, sin 2t)", "y^2 = 4x^2 (1 - x^2)"),
        ("(t^2 - 1, t^3 - t)", "y^2 = x^2 (x + 1)"),
        ("(cos(t)^3, sin(t)^3)", "(x^2 + y^2 - 1)^3 + 27x^2 y^2 = 0"),
        ("(1/cos t, tan t)", "x^2 - y^2 = 1"),
        ("(5/4*cos t, 5/4*sin t)", "x^2 + y^2 = 25/16"),
        ("(cos t, 1/2)", "y = 1/2 and -1 <= x <= 1"),
        ("(2t + 1, t^2)", "4y = (x - 1)^2"),
        ("(abs(cos t), sin t)", "x^2 + y^2 = 1 and x >= 0"),
        ("x = cos t and y = sin t and t > 100", "x^2 + y^2 = 1"),
        ("x = cos t and y = sin t and 0 <= t <= pi/2", "x^2 + y^2 = 1 and x >= 0 and y >= 0"),
        ("x = cos t and y = sin t and 1e15 < t < 1e15 + 7", "x^2 + y^2 = 1"),
        ("x = t^2 and y = t^3 and t^2 = 1", "x = 1 and y^2 = 1"),
        ("x = t^3/3 and y = t^3/3 + 1/7 and t^3 = 2", "x = 2/3 and y = 2/3 + 1/7"),
    ]);
    let [_, off_grid] = views();
    assert_eq!(red_beside("(cos(sqrt(2) t), sin(sqrt(2) t))", "x^2 + y^2 = 1", &off_grid), 0);
}

#[test]
fn curves_are_followed_to_infinity_and_through_holes() {
    let [_, view] = views();
    for (source, plain) in [
        ("((1 - t^2)/(1 + t^2), 2t/(1 + t^2))", "x^2 + y^2 = 1"),
        ("(3t/(1 + t^3), 3t^2/(1 + t^3))", "x^3 + y^3 = 3x y"),
        ("(t^3 - t, t^4 - t^2)", "x^4 + x^2 y = y^3"),
        ("(t/sqrt(1 + t^2), 1/sqrt(1 + t^2))", "x^2 + y^2 = 1 and y > 0"),
        ("(sin(t)/t, t^3) and -1 <= t <= 1", "x = sin(cbrt(y))/cbrt(y) and y^2 <= 1"),
    ] {
        assert_eq!(red_beside(source, plain, &view), 0, "{source}");
    }
    for source in ["r = sin(theta)/theta", "(t ln t, t^2)"] {
        assert_eq!(draw(source, &view).counts().undecided, 0, "{source}");
    }
}

#[test]
fn nothing_lies_across_a_jump() {
    let [_, view] = views();
    let quadrant = |radius: i32, x: &str| format!("x^2 + y^2 = {radius} and {x} and y >= 0");
    let stairs = format!("{} or {}", quadrant(1, "x > 0"), quadrant(4, "x <= 0"));
    for (source, plain) in [
        ("r = 1 + floor(2theta/pi) and 0 <= theta < pi", &*stairs),
        ("(sign(cos t), sin t)", "x^2 = 1 and y^2 < 1 or x = 0 and y^2 = 1"),
        ("(floor(t)/2, t^3/27)", "x = floor(3 cbrt(y))/2"),
        ("(atan(1/t), t^3)", "y = 1/tan(x)^3 and x^2 < pi^2/4"),
    ] {
        assert!(red_beside(source, plain, &view) <= 4, "{source}");
    }
}

#[test]
fn a_polar_point_is_a_solution_under_any_of_its_names() {
    assert_same(&[
        ("r = 1", "x^2 + y^2 = 1"),
        ("r = -1", "x^2 + y^2 = 1"),
        ("r = 1 - cos theta", "(x^2 + y^2 + x)^2 = x^2 + y^2"),
        ("r = 1/2 + cos theta", "(x^2 + y^2 - x)^2 = (x^2 + y^2)/4"),
        ("r = sin 3theta", "(x^2 + y^2)^2 = 3x^2 y - y^3"),
        ("r^2 = cos 2theta", "(x^2 + y^2)^2 = x^2 - y^2"),
        ("r = 1/(1 + cos theta)", "y^2 = 1 - 2x"),
        ("r = 1/(cos theta + sin theta)", "x + y = 1"),
        ("r cos theta = 1", "x = 1"),
        ("r = sec(theta)/2", "x = 1/2"),
        ("theta = pi/4", "x = y"),
        ("theta = 5pi/2 and r >= 0", "x = 0 and y >= 0"),
        ("0 <= r <= 2 cos theta", "(x - 1)^2 + y^2 <= 1"),
        ("0 <= r < 1", "x^2 + y^2 < 1"),
        ("r < 1", "0 = 0"),
        ("r^3 = sin(theta)^3 and theta > 100", "x^2 + y^2 = y"),
        ("1 < r < 2 and 4pi < theta < 9pi/2", "1 < x^2 + y^2 < 4 and x > 0 and y > 0"),
        ("0 <= r <= 1 and 3pi/4 <= theta <= 5pi/4", "x^2 + y^2 <= 1 and x + y <= 0 and x <= y"),
        ("r^2 = cos(theta) - 1", "x^2 + y^2 = 0"),
        ("r^2 = cos(theta) - 2", "0 = 1"),
    ]);
    let [_, off_grid] = views();
    let lower_half = "x^2 + y^2 = 1 and y < 0";
    assert_eq!(red_beside("r = 1 and 3pi < theta < 4pi", lower_half, &off_grid), 0);
}

#[test]
fn spirals_agree_whether_they_are_solved_for_r_or_not() {
    let [_, view] = views();
    for (solved, implicit) in [
        ("r = theta/10 and theta > 1", "r^3 = (theta/10)^3 and theta > 1"),
        ("r = exp(theta/5)", "ln(r)^3 = (theta/5)^3"),
        ("(t cos(t)/9, t sin(t)/9)", "(9r)^3 = theta^3"),
        ("r = cos(theta/3)", "r^3 = cos(theta/3)^3"),
    ] {
        assert!(red_beside(implicit, solved, &view) <= 4, "{implicit}");
    }
}

#[test]
fn a_spiral_reaches_a_window_in_any_direction() {
    for direction in (0..26).map(|quarter| f64::from(quarter) / 4.0) {
        let [x, y] = [9.0 * direction.cos(), 9.0 * direction.sin()];
        let view = view(&format!("{x:.3},{x:.3} + 0.2,{y:.3},{y:.3} + 0.2"), 4, 4);
        let drawing = draw("r = theta/100 and theta > 0", &view);
        assert!(drawing.counts().black > 0 && drawing.counts().undecided == 0, "{direction}");
    }
}

#[test]
fn a_value_that_is_left_out_proves_nothing() {
    let [on_grid, _] = views();
    assert!(red_beside("x = t^2 and y = t^3 and t > 0", "y^2 = x^3 and y > 0", &on_grid) <= 3);
}

#[test]
fn a_band_between_spirals_has_no_seam() {
    let [_, view] = views();
    let band = draw("theta/9 < r < theta/9 + 1/4 and theta > 1", &view);
    assert!(band.counts().undecided <= 1, "only the origin has every angle");
    // Along the negative x axis it covers π/9 to π/9 + 1/4, and then from 3π/9.
    let across = |x: f64| band.pixel(((x + 2.03) / 4.14 * 61.0) as u32, 35).unwrap();
    assert_eq!([-0.45, -0.8, -1.15].map(across), [Pixel::Black, Pixel::White, Pixel::Black]);
}

#[test]
fn whole_parameters_range_over_all_whole_numbers() {
    assert_same(&[
        ("x^2 + y^2 = n/2 and 0 < n < 3", "(x^2 + y^2 - 1/2)(x^2 + y^2 - 1) = 0"),
        ("y = x + 3n/2", "(y - x)((y - x)^2 - 9/4)((y - x)^2 - 9) = 0"),
        ("x = 3m/2 and y = 5n/3", "x (x^2 - 9/4) = 0 and y (y^2 - 25/9) = 0"),
        ("x = cos t + 5m/2 and y = sin t and m = n^2", "x^2 + y^2 = 1 or (x - 5/2)^2 + y^2 = 1"),
        ("y cos(n pi/2) = x sin(n pi/2)", "x y = 0"),
        ("y = x + n/10000", "0 = 0"),
    ]);
    // The lines gather at x = 0, and no bound on n has them all.
    let lines = Vec::from_iter((1..=40).map(|n| format!("{n}x = 1"))).join(" or ");
    let [_, off_grid] = views();
    let plain = format!("{lines} or 0 < x < 1/40");
    assert_eq!(red_beside("n x = 1 and n > 0", &plain, &off_grid), 0);
}

#[test]
fn a_real_parameter_sweeps_out_an_area() {
    let [_, view] = views();
    let discs =
        |sign: &str, joint: &str| format!("(x^2 + y^2 {sign} 1 {joint} (x - 1)^2 + y^2 {sign} 1)");
    let stadium =
        format!("({} or 0 <= x <= 1 and y^2 <= 1) and {}", discs("<=", "or"), discs(">=", "or"));
    for (source, plain) in [
        ("(x - t)^2 + y^2 = 1 and 0 <= t <= 1", &*stadium),
        ("y = 1/t and -1 < t < 0.9 and x > t - 9", "y < -1 or y > 10/9"),
        ("y = 2t x - t^2 and -5 < t < 5", "y <= x^2"),
        ("(x - t)^2 + (y - t)^2 < 1/4 and t^2 < 100", "(x - y)^2 < 1/2"),
    ] {
        assert_eq!(red_beside(source, plain, &view), 0, "{source}");
    }
}

#[test]
fn random_conics_and_cubics_agree_with_their_equations() {
    let (random, mut red) = (&mut Rng::with_seed(16), 0);
    for round in repeated(0..90) {
        let [a, b, p, q] = [(); 4].map(|()| match random.bool() {
            true => fraction(random),
            false => Rational::from((random.i32(-6..=6), 4)),
        });
        let [a, b] = [a, b].map(|size| if size == 0 { 1.into() } else { size });
        let (u, v) = (format!("((x - ({p}))/({a}))"), format!("((y - ({q}))/({b}))"));
        let ([f, g], plain) = [
            (["cos(t)", "sin(t)"], format!("{u}^2 + {v}^2 = 1")),
            (["(t^2 - 1)", "(t^3 - t)"], format!("{v}^2 = {u}^2 ({u} + 1)")),
            (["cosh(t)", "sinh(t)"], format!("{u}^2 - {v}^2 = 1 and {u} > 0")),
        ][round % 3]
            .clone();
        let grid = grid(random, 48);
        let window = grid.sides.each_ref().map(Rational::to_string).join(",");
        let source = format!("({p} + ({a})*{f}, {q} + ({b})*{g})");
        red += red_beside(&source, &plain, &view(&window, grid.size[0], grid.size[1]));
    }
    assert!(red <= multiplied(8), "{red}");
}

#[test]
fn a_deep_zoom_follows_the_parameter() {
    let view = view("3/5 - 1e-60, 3/5 + 1.1e-60, 4/5 - 1.2e-60, 4/5 + 1e-60", 50, 50);
    for source in ["(cos t, sin t)", "r = 1 + 0 theta", "r^2 = 1 + sin(theta) - 4/5 - (y - 4r/5)/r"]
    {
        assert_eq!(red_beside(source, "x^2 + y^2 = 1", &view), 0, "{source}");
    }
}

#[test]
fn what_cannot_be_followed_stays_red_and_is_never_white() {
    let view = view("-2.03,2.11,-1.97,2.07", 16, 16);
    // It runs round the circle endlessly, so no interval shows that the inside is empty.
    let red = red_beside("(cos(t^2), sin(t^2))", "x^2 + y^2 = 1", &view);
    assert!((1..=81).contains(&red), "{red}");
    let stopped = Control::new().stop_after(Duration::ZERO);
    for source in ["(cos t, sin t)", "r^2 = theta", "y = t x and 0 < t < 1"] {
        let drawing = Renderer::new().draw_with(&read(source), &view, &stopped).unwrap();
        assert_eq!(drawing.report().stopped(), Some(Stopped::TimedOut));
        assert_eq!(drawing.pixel(0, 0), Some(Pixel::Undecided));
    }
}
