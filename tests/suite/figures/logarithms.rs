//! Logarithmic axes.

use image::RgbaImage;
use zeroset::{Control, Figure, Renderer, Style};

use super::BLUE;
use crate::command::Shell;
use crate::support::view;

type Row = fn(f64) -> f64;

fn empty(window: &str, [x, y]: [bool; 2]) -> Figure {
    Figure::new(&view(window, 100, 100), Style::new().log(x, y).transparent(true)).unwrap()
}

/// `row` is the curve's height at each column, both in pixels. The ink must follow it from side to side.
fn assert_follows(figure: &Figure, row: Row, name: &str) {
    let picture = RgbaImage::from(figure);
    let curve = Vec::from_iter((0..=20_000).map(|k| f64::from(k) / 200.0).map(|x| [x, row(x)]));
    for (column, line, _) in picture.enumerate_pixels().filter(|(.., pixel)| pixel[3] > 128) {
        let [x, y] = [column, line].map(|index| f64::from(index) + 0.5);
        assert!(curve.iter().any(|at| (at[0] - x).hypot(at[1] - y) < 1.5), "{name}: {x}, {y}");
    }
    for [x, y] in curve.into_iter().filter(|at| at.iter().all(|c| (1.0..99.0).contains(c))) {
        assert!(picture[(x as u32, y as u32)][3] > 128, "{name}: no ink at {x}, {y}");
    }
}

#[test]
fn curves_are_drawn_on_the_logarithmic_grid() {
    let (both, decades) = ([true; 2], "0.01,100,0.01,100");
    let square = |x: f64| 150.0 - 2.0 * x;
    let cases: [(&str, &str, [bool; 2], Row); 7] = [
        ("y = x^2", decades, both, square),
        ("g(u) = (u + 1)(u - 1) + 1; h = g(x) + 0 y; y = h", decades, both, square),
        ("(2t, 4t^2)", decades, both, square),
        ("r cos(theta) = 2 r sin(theta)", decades, both, |x| 107.53 - x),
        ("x y = 1", "1e-30,1e30,1e-30,1e30", both, |x| x),
        ("y = log10(x)", "1,1e4,0,4", [true, false], |x| 100.0 - x),
        ("y = 2^x", "0,10,1,1024", [false, true], |x| 100.0 - x),
    ];
    for (source, window, axes, row) in cases {
        let (mut figure, relation) = (empty(window, axes), source.parse().unwrap());
        let drawn = figure.relation(&relation, BLUE, &Renderer::new(), &Control::new()).unwrap();
        assert_eq!(drawn.counts.undecided, 0, "{source}");
        assert_follows(&figure, row, source);
    }
}

#[test]
fn marks_outlines_and_polylines_are_in_the_planes_coordinates() {
    let (window, renderer, control) = ("1,100,1,100", Renderer::new(), Control::new());
    let point = |x: i32, y: i32| [x.into(), y.into()];
    let mut figure = empty(window, [true; 2]);
    [point(10, 10), point(0, 10), point(10, -1)].iter().for_each(|at| figure.mark(at, BLUE));
    assert_eq!(figure.to_svg().matches("<circle").count(), 2);
    assert_eq!(RgbaImage::from(&figure)[(50, 50)].0, BLUE.rgba());

    let mut figure = empty(window, [true; 2]);
    let line = "x + y = 101".parse().unwrap();
    let drawing = renderer.draw_with(&line, &view(window, 100, 100), &control).unwrap();
    renderer
        .trace(&line, &drawing, &control)
        .unwrap()
        .iter()
        .for_each(|l| figure.polyline(l, BLUE));
    figure.outline(&[point(1, 100), point(100, 1)], BLUE);
    assert_follows(&figure, |x| 100.0 - 50.0 * (101.0 - 10f64.powf(x / 50.0)).log10(), "line");
}

#[test]
fn the_command_honours_it_or_refuses() {
    let shell = Shell::new();
    for (arguments, cause) in [
        ("plot y=x --log x -o a.png", "X0 must be more than 0"),
        ("plot y=x --log xy --window 1,2,0,1 -o a.png", "Y0 must be more than 0"),
        ("plot y=x --log x --window 1,2,0,1", "name a file with -o"),
        ("plot y=x --log x --window 1,2,0,1 -o a.runs", "must end in"),
        ("plot y=x --log x --window 1,2,0,1 --crop 0,0,9,9 -o a.png", "--log does not go"),
        ("plot y=x --log x --window 1,2,0,1 --method ps -o a.png", "figure option"),
        ("plot y=x --log x --window 1,2,0,1 --equal -o a.png", "cannot be used"),
        ("trace y=x --log x --window 1,2,0,1 -o a.csv", "--log does not go"),
        ("analyze y=x --log x --window 1,2,0,1 -o a.svg", "--log does not go"),
    ] {
        shell.fails(arguments, 2, cause);
    }
    assert_eq!(shell.file_count(), 0);
    let answer =
        shell.json("plot Plot[x^2,{x,1,10},PlotRange->{1,100}] --log xy --size 60 -o a.svg");
    assert_eq!(answer["window"], "1,10,1,100");
    shell.json("intersect y=x x*y=100 --log xy --window 1,100,1,1e4 --size 100 -o a.svg");
    let svg = String::from_utf8(shell.read("a.svg")).unwrap();
    assert!(svg.contains("<circle cx=\"50.00\" cy=\"74.98\""), "{svg}");
}
