//! Continuation: the shape of what it finds, and the fence that it keeps to.

use zeroset::{Control, Pixel, Polyline, Renderer};

use crate::command::Shell;
use crate::support::view;

/// Checks that no polyline enters a white pixel, and that one passes near every black pixel.
fn traced(source: &str, window: &str) -> Vec<Polyline> {
    let (relation, renderer) = (source.parse().unwrap(), Renderer::new());
    let drawing = renderer.draw(&relation, &view(window, 240, 240)).unwrap();
    let lines = renderer.trace(&relation, &drawing, &Control::new()).unwrap();
    let mut reached = vec![[false; 244]; 244];
    for positions in lines.iter().map(Polyline::positions) {
        for (index, from) in positions.iter().enumerate() {
            let to = positions.get(index + 1).unwrap_or(from);
            for [x, y] in (0..=16)
                .map(|step| [0, 1].map(|k| from[k] + (to[k] - from[k]) * f64::from(step) / 16.0))
            {
                let is_open = |k: usize| {
                    drawing
                        .pixel((x + [-1e-9, 1e-9][k % 2]) as u32, (y + [-1e-9, 1e-9][k / 2]) as u32)
                        .is_some_and(|p| p != Pixel::White)
                };
                assert!((0..4).any(is_open), "{source} enters a white pixel at {x}, {y}");
                (0..25).for_each(|k| {
                    reached[y as usize + k / 5 - usize::from(y == 240.0)]
                        [x as usize + k % 5 - usize::from(x == 240.0)] = true
                });
            }
        }
    }
    assert!((0..240 * 240).all(|k| drawing.pixel(k % 240, k / 240) != Some(Pixel::Black)
        || reached[k as usize / 240 + 2][k as usize % 240 + 2]));
    lines
}

/// Closed polylines, open ones, and single points.
fn shape(source: &str, window: &str) -> [usize; 3] {
    let kind = |line: &Polyline| {
        if line.is_closed() { 0 } else { 1 + usize::from(line.positions().len() == 1) }
    };
    let lines = traced(source, window);
    [0, 1, 2].map(|wanted| lines.iter().filter(|line| kind(line) == wanted).count())
}

const WINDOW: &str = "-2,2,-2,2";

#[test]
fn loops_close_through_crossings_cusps_and_corners() {
    assert_eq!(shape("x^2 + y^2 = 1", WINDOW), [1, 0, 0]);
    assert_eq!(shape("(x^2 + y^2)^2 = 2(x^2 - y^2)", WINDOW), [1, 0, 0]);
    assert_eq!(shape("(x^2 + y^2 + x)^2 = x^2 + y^2", "-2.3,1,-1.6,1.7"), [1, 0, 0]);
    assert_eq!(shape("abs(x) + abs(y) = 1.01", WINDOW), [1, 0, 0]);
    assert_eq!(shape("x^2 = y^2", WINDOW), [0, 2, 0]);
    assert_eq!(shape("y^2 = x^3", WINDOW), [0, 1, 0]);
}

#[test]
fn isolated_points_and_zeros_without_a_sign_change() {
    assert_eq!(shape("y^2 = x^3 - x^2", WINDOW), [0, 1, 1]);
    assert_eq!(shape("x^4 + 2x^2 y^2 + y^4 - 2x^2 - 2y^2 + 1", WINDOW), [1, 0, 0]);
    assert_eq!(shape("cos(x^2 + y^2 - 2) = 1", "-1.7,1.7,-1.7,1.7"), [1, 0, 0]);
    assert_eq!(shape("cos(x - 0.3) + cos(y - 0.1) = 2", WINDOW), [0, 0, 1]);
}

#[test]
fn poles_domains_and_deep_zoom() {
    assert_eq!(shape("y = tan(x)", "-5,5,-5,5"), [0, 5, 0]);
    assert_eq!(shape("y = sqrt(1 - x^2)", WINDOW), [0, 1, 0]);
    assert_eq!(shape("x^2 + y^2 = 1 and x > 0.3", WINDOW), [0, 1, 0]);
    assert_eq!(shape("y = exp(x)", "-1e-40,1e-40,1-1e-40,1+1.3e-40"), [0, 1, 0]);
    // Doubles hold these coordinates, but not the changes of the value.
    assert_eq!(shape("exp(y) = exp(x)^2", "0,1e-30,0,1e-30"), [0, 1, 0]);
}

#[test]
fn polar_and_parametric_curves_are_lines() {
    assert_eq!(shape("(sin t, sin 2t)", WINDOW), [1, 0, 0]);
    assert_eq!(shape("r = 1 - cos theta", "-2.3,1,-1.6,1.7"), [1, 0, 0]);
    assert_eq!(shape("r = theta/10 and 0 <= theta <= 6pi", WINDOW), [0, 1, 0]);
    assert_eq!(shape("(1/cos t, tan t)", WINDOW), [0, 2, 0]);
    assert_eq!(shape("(3 cos t, sin t)", WINDOW), [0, 2, 0]);
    assert_eq!(shape("(t, t^2)", WINDOW), [0, 1, 0]);
    assert_eq!(shape("r = 1", WINDOW), [1, 0, 0]);
    assert_eq!(shape("x = t^2/7 and y = t^3/3 and t^2 = 2", WINDOW), [0, 0, 2]);
    assert_eq!(shape("(cos t, sin t)", "-1e-40,1e-40,1-1e-40,1+1.3e-40"), [0, 1, 0]);
    assert!(shape("r^2 = cos 2theta", WINDOW)[2] == 0);
}

#[test]
fn a_walk_keeps_to_its_branch() {
    // Half a pixel apart, and with no factor or structure to part them.
    let lines = traced("cosh(sqrt(x^2 + y^2) - 1) = cosh(0.004)", WINDOW);
    assert_eq!(lines.len(), 2);
    for line in lines {
        let radii: Vec<f64> = line.points().map(|[x, y]| x.hypot(y)).collect();
        assert!(line.is_closed() && radii.iter().all(|radius| (radius - radii[0]).abs() < 1e-4));
    }
}

#[test]
fn the_command_writes_each_format() {
    let shell = Shell::new();
    assert_eq!(shell.json("trace x^2+y^2=r --set r=e -o a.json")["closed"], 1);
    let file: serde_json::Value = serde_json::from_slice(&shell.read("a.json")).unwrap();
    let [x, y] = [0, 1].map(|axis| file["polylines"][0]["points"][7][axis].as_f64().unwrap());
    assert!(file["version"] == 1 && (x * x + y * y - std::f64::consts::E).abs() < 1e-5);
    shell.json("trace y=sin(x) -o a.svg");
    assert!(String::from_utf8(shell.read("a.svg")).unwrap().contains("<path fill=\"none\""));
    shell.fails("trace x -o a.txt", 2, ".csv");
}
