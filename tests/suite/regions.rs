//! Regions: only their own boundary is traced, and it says whether it belongs to them.

use std::f64::consts::{PI, SQRT_2};
use std::sync::{Arc, OnceLock};

use image::RgbaImage;
use zeroset::{Color, Control, Figure, Pixel, Polyline, Renderer, Style};

use crate::command::Shell;
use crate::support::view;

/// No curve below lies on a grid line of this window, and some do in the next.
const WINDOW: &str = "-2.01,1.99,-1.98,2.02";
const CENTRED: &str = "-2,2,-2,2";
const SIDE: u32 = 120;
const PIXELS_IN_A_UNIT: f64 = SIDE as f64 / 4.0;

/// Checks that each point is in a closed pixel that is not white.
fn traced(source: &str, window: &str) -> Vec<Polyline> {
    let (relation, renderer) = (source.parse().unwrap(), Renderer::new());
    let drawing = renderer.draw(&relation, &view(window, SIDE, SIDE)).unwrap();
    let lines = renderer.trace(&relation, &drawing, &Control::new()).unwrap();
    for &[x, y] in lines.iter().flat_map(Polyline::positions) {
        let is_open = |[dx, dy]: [f64; 2]| {
            drawing.pixel((x + dx) as u32, (y + dy) as u32).is_some_and(|p| p != Pixel::White)
        };
        let corners = [[-1e-9, -1e-9], [-1e-9, 1e-9], [1e-9, -1e-9], [1e-9, 1e-9]];
        assert!(corners.into_iter().any(is_open), "{source} enters a white pixel at {x}, {y}");
    }
    lines
}

fn length(line: &Polyline) -> f64 {
    let step = |ends: &[[f64; 2]]| (ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1]);
    line.positions().windows(2).map(step).sum::<f64>() / PIXELS_IN_A_UNIT
}

/// The lengths of the solid and the dashed lines, in quarters of the window, and the numbers of dots and rings.
#[track_caller]
fn check_in(window: &str, source: &str, lengths: [f64; 2], points: [usize; 2]) {
    let lines = traced(source, window);
    for (kind, is_excluded) in [false, true].into_iter().enumerate() {
        let own = || lines.iter().filter(|line| line.is_excluded() == is_excluded);
        let found = (
            own().map(length).sum::<f64>(),
            own().filter(|line| line.positions().len() == 1).count(),
        );
        let slack = if lengths[kind] == 0.0 { 0.0 } else { 0.12 };
        assert!(
            (found.0 - lengths[kind]).abs() <= slack && found.1 == points[kind],
            "{source} in {window}, excluded {is_excluded}: {found:?} for {lengths:?} and {points:?}"
        );
    }
}

#[track_caller]
fn check(source: &str, lengths: [f64; 2], points: [usize; 2]) {
    check_in(WINDOW, source, lengths, points);
    check_in(CENTRED, source, lengths, points);
}

/// The length of the graph of a function between two values of x.
fn arc(function: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    let x = |step: u32| from + (to - from) * f64::from(step) / 1e4;
    (0..10_000).map(|k| (x(k + 1) - x(k)).hypot(function(x(k + 1)) - function(x(k)))).sum()
}

const NONE: [usize; 2] = [0, 0];
const DOT: [usize; 2] = [1, 0];
const RING: [usize; 2] = [0, 1];
const TURN: f64 = 2.0 * PI;
const DIAGONAL: f64 = 4.0 * SQRT_2;

#[test]
fn discs_together_have_no_seams() {
    // A third of each circle is inside the other.
    let [left, right] = ["(x+1/2)^2+y^2", "(x-1/2)^2+y^2"];
    let third = TURN / 3.0;
    check(&format!("{left}<=1 or {right}<=1"), [4.0 * third, 0.0], NONE);
    check(&format!("{left}<1 or {right}<=1"), [2.0 * third, 2.0 * third], NONE);
    check(&format!("{left}<=1 and {right}<1"), [third, third], NONE);
    check(&format!("{left}<=1 and not {right}<=1"), [2.0 * third, third], NONE);
    let union = traced("x^2+y^2<=1 or (x-1)^2+y^2<=1", "-3,3,-3,3");
    assert!(union.len() == 1 && union[0].is_closed());
}

#[test]
fn tests_that_share_a_curve_decide_it_together() {
    check("x^2+y^2<=1 or x^2+y^2>=1", [0.0, 0.0], NONE);
    check("x^2+y^2<1 or x^2+y^2>1", [0.0, TURN], NONE);
    check("x^2+y^2<1 or sqrt(x^2+y^2)>=1", [0.0, 0.0], NONE);
    check("y != x", [0.0, DIAGONAL], NONE);
    check("y<x or y=x", [DIAGONAL, 0.0], NONE);
    check("y<=x and 2y<2x", [0.0, DIAGONAL], NONE);
    check("y<=x and exp(y)>=exp(x)", [DIAGONAL, 0.0], NONE);
    // The same value, on two domains.
    check("y<sqrt(x)^2 or y<x", [0.0, DIAGONAL], NONE);
}

#[test]
fn zeros_without_a_sign_change() {
    check("(x^2+y^2-1)^2>0", [0.0, TURN], NONE);
    check("(x^2+y^2-1)^2<=0", [TURN, 0.0], NONE);
    check("(x^2+y^2-1)^2>=0", [0.0, 0.0], NONE);
    // Doubles lose the sign of this beside the line.
    check_in(WINDOW, "x^4-4x^3+6x^2-4x+1>0", [0.0, 4.0], NONE);
}

#[test]
fn corners_and_crossings() {
    check("x y>=0", [8.0, 0.0], NONE);
    check("x y>0", [0.0, 8.0], NONE);
    check("0<=x<1 and 0<y<=1", [2.0, 2.0], NONE);
    let square = traced("0<=x<1 and 0<y<=1", WINDOW);
    for line in &square {
        let is_on_its_sides = |[x, y]: [f64; 2]| match line.is_excluded() {
            true => (x - 1.0).abs().min(y.abs()) < 0.005,
            false => x.abs().min((y - 1.0).abs()) < 0.005,
        };
        assert!(line.points().all(is_on_its_sides));
    }
}

#[test]
fn single_points_are_dots_or_rings() {
    check("x^2+y^2>0", [0.0, 0.0], RING);
    check("x^2+y^2>=0", [0.0, 0.0], NONE);
    check("x^2+y^2<=0", [0.0, 0.0], DOT);
    check("x!=0 or y!=0", [0.0, 0.0], RING);
    check("x>=0 and y>=0 and x+y<=0", [0.0, 0.0], DOT);
    check("1/(x^2+y^2)>1", [0.0, TURN], RING);
    check("y>=0 and x^2+y^2>0", [4.0, 0.0], RING);
    check("y>0 or (x=1 and y=0)", [0.0, 4.0], DOT);
    check("x^2+y^2<1 or (x=1.5 and y=1) or (x=0.3 and y=0.2)", [0.0, TURN], DOT);
}

#[test]
fn a_point_that_is_no_solution_and_bounds_nothing_is_not_shown() {
    for window in [WINDOW, CENTRED, "-1/2,1/2,-1/2,1/2", "-10,10,-10,10"] {
        let lines = traced("x^2<y and y<x^4", window);
        assert!(
            lines
                .iter()
                .all(|line| line.is_excluded() && line.points().all(|[x, _]| x.abs() > 0.95))
        );
    }
    check("x^2+y^2<0 or y>1", [0.0, 4.0], NONE);
}

#[test]
fn parts_with_no_area_show_unless_they_are_inside() {
    check("y<sqrt(x) and y<sqrt(-x)", [2.0, 0.0], NONE);
    check("x^2+y^2<1 or y=x", [DIAGONAL - 2.0, TURN], NONE);
    check("x^2+y^2<=1 or x^2+y^2=1/4", [TURN, 0.0], NONE);
}

#[test]
fn domains_poles_and_jumps_are_boundaries() {
    check("y<sqrt(x)", [2.0, arc(f64::sqrt, 0.0, 2.0)], NONE);
    check("y<ln(x)", [0.0, arc(f64::ln, (-2f64).exp(), 2.0)], NONE);
    check("y<=1/x", [2.0 * arc(f64::recip, 0.5, 2.0), 4.0], NONE);
    let branch = arc(f64::tan, -2f64.atan(), 2f64.atan());
    check("y<=tan(x)", [branch, 8.0], NONE);
    check("sqrt(1-x^2-y^2)>=0", [TURN, 0.0], NONE);
    check("y<=asin(x)", [arc(f64::asin, -1.0, 1.0) + 4.0, 0.0], NONE);
    check("y<=sign(x)", [5.0, 1.0], NONE);
    let steps = "-1.5,2.5,-2.5,1.5";
    check_in(steps, "y<=floor(x)", [7.0, 0.0], NONE);
    check_in(steps, "y<floor(x)", [3.5, 3.5], NONE);
    check_in(steps, "y<=ceil(x)-1", [3.5, 3.5], NONE);
    check_in(steps, "floor(x)<=0", [0.0, 4.0], NONE);
}

#[test]
fn parts_thinner_than_a_pixel_show() {
    check("abs(y-x)<1e-9", [DIAGONAL, 0.0], NONE);
    check("0<y-x<1e-9", [DIAGONAL, 0.0], NONE);
    check("abs(y-x)>1e-9", [0.0, DIAGONAL], NONE);
    check("x^2+y^2<1e-9", [0.0, 0.0], DOT);
    check("1<=x^2+y^2<=1.005", [TURN, 0.0], NONE);
}

#[test]
fn polar_and_parametric_regions() {
    check_in(WINDOW, "0<=r<1", [0.0, TURN], NONE);
    check_in(WINDOW, "0<r<=1", [TURN, 0.0], RING);
    check_in(WINDOW, "0<=r<1.5 and 0<=theta<=pi/3", [3.0, PI / 2.0], NONE);
    check_in(WINDOW, "0<=r<=1 and 0<=theta<=2pi", [TURN, 0.0], NONE);
    check_in(WINDOW, "x=t and y<t", [0.0, DIAGONAL], NONE);
    check_in(WINDOW, "y<=0 or (x=cos t and y=sin t)", [4.0 + PI, 0.0], NONE);
    // The stadium has no lines of its own, and hides half of the circle.
    let lines = traced("x^2+y^2<=1/4 or ((x-t)^2+y^2<1 and 1<t<2)", WINDOW);
    assert!(!lines.is_empty() && lines.iter().flat_map(Polyline::points).all(|[x, _]| x < 0.3));
}

#[test]
fn deep_zooms() {
    let corner = "1-1e-30,1+1e-30,1-1e-30,1+1e-30";
    check_in(corner, "x^2+y^2<=2 or y<x", [DIAGONAL / 2.0; 2], NONE);
    check_in("-1e-400,1e-400,-1e-400,1e-400", "x>=0 and y>0", [2.0, 2.0], NONE);
}

fn figure(source: &str, width: f64, control: &Control) -> Figure {
    let mut figure =
        Figure::new(&view(CENTRED, SIDE, SIDE), Style::new().line_width(width)).unwrap();
    figure.relation(&source.parse().unwrap(), Color::BLACK, &Renderer::new(), control).unwrap();
    figure
}

#[test]
fn figures_dash_by_the_width_of_their_lines() {
    let dashes = |source: &str, width: f64| {
        let picture = RgbaImage::from(&figure(source, width, &Control::new()));
        let is_ink = Vec::from_iter((0..SIDE).map(|column| picture[(column, SIDE / 2)][0] < 100));
        is_ink.chunk_by(|a, b| a == b).filter(|alike| alike[0]).count()
    };
    assert_eq!([dashes("y<=0", 2.0), dashes("y<0", 2.0), dashes("y<0", 4.0)], [1, 11, 6]);
    let has_dashes =
        |source: &str| figure(source, 2.0, &Control::new()).to_svg().contains("stroke-dasharray");
    assert!(has_dashes("y<0") && !has_dashes("y<=0"));
}

#[test]
fn figures_show_a_ring_and_a_ray_and_no_seam() {
    let shade = |source: &str, at: (u32, u32)| {
        RgbaImage::from(&figure(source, 2.0, &Control::new()))[at][0]
    };
    assert_eq!(shade("x^2+y^2>0", (60, 60)), 255);
    assert!(shade("x^2+y^2>0", (63, 60)) < 100);
    assert!(shade("y<sqrt(x) and y<sqrt(-x)", (60, 90)) < 50);
    let union = "x^2+y^2<=1 or (x-1)^2+y^2<=1";
    assert_eq!(shade(union, (90, 60)), shade(union, (45, 60)));
}

#[test]
fn a_figure_that_is_stopped_has_no_lines_and_still_shows_thin_parts() {
    let stopper = Arc::new(OnceLock::<Control>::new());
    let shared = stopper.clone();
    let control = Control::new().on_progress(move |progress| {
        if progress.phase == "tracing" {
            shared.get().unwrap().cancel();
        }
    });
    let stopped = figure("x^2+y^2<1 or y=-1.5", 2.0, stopper.get_or_init(|| control));
    assert!(!stopped.to_svg().contains("stroke=\"#000000\""));
    let picture = RgbaImage::from(&stopped);
    assert!(picture[(60, 105)][0] == 0 && (150..220).contains(&picture[(60, 60)][0]));
}

#[test]
fn the_command_says_what_is_excluded() {
    let shell = Shell::new();
    shell.json("trace 1<x^2+y^2<=4 --size 100 -o a.json");
    let file: serde_json::Value = serde_json::from_slice(&shell.read("a.json")).unwrap();
    let lines = file["polylines"].as_array().unwrap();
    assert_eq!(lines.len(), 2);
    for line in lines {
        let [x, y] = [0, 1].map(|axis| line["points"][0][axis].as_f64().unwrap());
        assert_eq!(line["excluded"], x.hypot(y) < 1.5);
    }
    shell.json("trace x^2+y^2<1 --size 100 -o a.svg");
    assert!(String::from_utf8(shell.read("a.svg")).unwrap().contains("stroke-dasharray"));
}
