//! General relations, drawn whole: against exact points, a finer grid, the other backend, and other threads.

use fastrand::Rng;
use rug::Rational;
use zeroset::{Backend, Drawing, Pixel, Renderer, View};

use crate::multiplier::multiplied;
use crate::support::{RENDERERS, ascii, view};
use crate::written::{COMPARISONS, Point, Writer, round_points};

/// Each holds [−2, 2]². On the first two, round points lie on grid lines.
const WINDOWS: [[&str; 4]; 4] = [
    ["-2", "2", "-2", "2"],
    ["-3", "3", "-4", "4"],
    ["-203/100", "211/100", "-207/100", "209/100"],
    ["-7/3", "15/7", "-2", "31/10"],
];

fn on_cpu(source: &str, view: &View) -> Drawing {
    let relation = source.parse().unwrap_or_else(|error| panic!("{source}: {error}"));
    RENDERERS[0].draw(&relation, view).unwrap()
}

/// The closed pixels that hold `point`.
fn pixels_at(drawing: &Drawing, window: [&str; 4], point: &Point) -> Vec<Pixel> {
    let [left, right, bottom, top] = window.map(|side| side.parse::<Rational>().unwrap());
    let indices = |coordinate: &Rational, from: &Rational, to: &Rational, count: u32| {
        let position = Rational::from(coordinate - from) / Rational::from(to - from) * count;
        Vec::from_iter((0..count).filter(|&index| index <= position && position <= index + 1))
    };
    let columns = indices(&point[0], &left, &right, drawing.width());
    let rows = indices(&point[1], &top, &bottom, drawing.height());
    let across =
        |&row: &u32| columns.iter().map(move |&column| drawing.pixel(column, row).unwrap());
    rows.iter().flat_map(across).collect()
}

/// `fine` has `factor` times as many pixels a side.
fn assert_no_contradiction(coarse: &Drawing, fine: &Drawing, factor: u32, source: &str) {
    for (column, row) in (0..coarse.width()).flat_map(|c| (0..coarse.height()).map(move |r| (c, r)))
    {
        let part = |k: u32| fine.pixel(factor * column + k % factor, factor * row + k / factor);
        let parts = Vec::from_iter((0..factor * factor).filter_map(part));
        let is_contradicted = match coarse.pixel(column, row).unwrap() {
            Pixel::Black => parts.iter().all(|part| *part == Pixel::White),
            Pixel::White => parts.contains(&Pixel::Black),
            Pixel::Undecided => false,
        };
        assert!(!is_contradicted, "{source} at column {column}, row {row}");
    }
}

#[test]
fn random_relations_agree_with_exact_points_a_finer_grid_and_every_backend() {
    let (mut solutions, mut pixels, mut undecided) = (0, 0, 0);
    for seed in 0..multiplied(100) {
        let random = &mut Rng::with_seed(seed);
        let (points, window) = (round_points(random, 40), WINDOWS[seed as usize % 4]);
        let written = Writer::new(random, &points).relation();
        let [coarse, fine] = [12, 24].map(|size| view(&window.join(","), size, size));
        let [coarse, drawn] = [&coarse, &fine].map(|view| on_cpu(&written.text, view));
        assert_no_contradiction(&coarse, &drawn, 2, &written.text);
        for renderer in &RENDERERS[1..] {
            let other = renderer.draw(&written.text.parse().unwrap(), &fine).unwrap();
            assert_no_contradiction(&drawn, &other, 1, &written.text);
        }
        for (point, _) in points.iter().zip(&written.at_points).filter(|at| *at.1 == Some(true)) {
            let around = pixels_at(&drawn, window, point);
            assert!(!around.contains(&Pixel::White), "{} at {point:?}", written.text);
            solutions += around.len();
        }
        (pixels, undecided) = (pixels + 24 * 24, undecided + drawn.counts().undecided);
    }
    assert!(solutions > multiplied(1000) && undecided * 20 < pixels, "{solutions}, {undecided}");
}

#[test]
fn a_level_curve_passes_through_the_point_that_gave_its_level() {
    let mut curves = 0;
    for seed in 0..multiplied(150) {
        let random = &mut Rng::with_seed(seed);
        let (points, window) = (round_points(random, 6), WINDOWS[seed as usize % 4]);
        let term = Writer::new(random, &points).term(3);
        let defined = points.iter().zip(&term.at_points).find(|at| at.1.sign().is_some());
        if let Some((point @ [x, y], _)) = defined {
            let level = term.text.replace('X', &format!("({x})")).replace('Y', &format!("({y})"));
            let source = format!("{} = {level}", term.text);
            let around =
                pixels_at(&on_cpu(&source, &view(&window.join(","), 24, 24)), window, point);
            assert!(!around.is_empty() && !around.contains(&Pixel::White), "{source}");
            curves += 1;
        }
    }
    assert!(curves > multiplied(100), "{curves}");
}

#[test]
fn the_drawing_does_not_depend_on_the_threads() {
    let with =
        |threads| Renderer::builder().backend(Backend::Cpu).threads(threads).build().unwrap();
    let (renderers, view) = ([1, 3].map(with), view("-4,4,-4,4", 144, 144));
    let mut undecided = 0;
    for source in [
        "y = sin(1/x)",
        "y = sin(x)/x or floor(x y) = 2",
        "sin(x) + cos(y) = 1 and x^2 + y^2 > 2",
        "sqrt(x^2 + y^2) = abs(x) + 1/y",
        "(exp(x) - y)^2 + (sin(2x) - 2 sin(x) cos(x))^2 = 0",
    ] {
        let relation = source.parse().unwrap();
        let [one, three] = renderers.each_ref().map(|r| r.draw(&relation, &view).unwrap());
        assert!(one == three, "{source}");
        undecided += one.counts().undecided;
    }
    // Only where a stage gives up could the order of work matter.
    assert!(undecided > 100, "{undecided}");
}

/// The two texts have the same solutions in the window.
fn assert_same(source: &str, plainer: &str, window: &str) {
    let [drawn, truth] = [source, plainer].map(|text| on_cpu(text, &view(window, 24, 24)));
    assert_eq!(truth.counts().undecided, 0, "{plainer}");
    assert_eq!(ascii(&drawn), ascii(&truth), "{source}");
}

#[test]
fn a_quotient_that_vanishes_with_a_root_keeps_its_values() {
    assert_same("y = x^(3/2)/sin(sqrt(x))", "y sin(sqrt(x)) = x^(3/2)", "0.1,2,0,3");
}

#[test]
fn a_step_function_is_not_taken_for_one_with_a_smaller_domain() {
    let source = "floor(min(sqrt(x), 5)^2) = y + 1000 or floor(x) = y";
    assert_same(source, "floor(x) = y", "-100,0.5,-100,1");
    assert_same(
        &source.replace("1000", "50"),
        "floor(x) = y or x >= 0 and y = -50",
        "-100,0.5,-100,1",
    );
}

#[test]
fn two_curves_in_one_pixel_need_not_meet() {
    for source in [
        "y = sin(x) and y = sin(x) + 1/50",
        "y = sin(x) and y > sin(x) + 1/50",
        "x = 0.51 and sin(x) = 1/2",
    ] {
        assert_eq!(on_cpu(source, &view("-2,2,-2,2", 24, 24)).counts().black, 0, "{source}");
    }
}

/// The two sines nearly cancel, and blur the range so that it has no gap.
#[test]
fn a_sign_change_across_a_jump_or_a_pole_is_no_solution() {
    for source in [
        "floor(x + y) + sin(x)/9 = 1/2",
        "atan2(y, x) = 9 sin(x) - 9 sin(x + 0.01) and x < 0",
        "atan(1/(x + y - 0.05)) = 9 sin(x) - 9 sin(x + 0.01)",
        "1/sin(x + y) = cos(x)/2",
    ] {
        assert_eq!(on_cpu(source, &view("-2.1,2,-2,2.3", 24, 24)).counts().black, 0, "{source}");
    }
}

/// `exp(x y) > 0` always holds, and sends the relation through the general engine.
#[test]
fn a_coordinate_is_compared_exactly_on_a_grid_line_and_between_two() {
    for test in COMPARISONS
        .map(|comparison| {
            ["x ? 1", "y ? -1/2", "x ? 0.3"].map(|text| text.replace('?', comparison))
        })
        .concat()
    {
        assert_same(&format!("{test} and exp(x y) > 0"), &test, "-2,2,-2,2");
    }
}
