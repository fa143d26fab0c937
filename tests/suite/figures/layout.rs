//! Labels, legends, equal units and sizes.

use crate::command::Shell;

fn svg(arguments: &str) -> String {
    let shell = Shell::new();
    shell.json(&format!("{arguments} -o a.svg"));
    String::from_utf8(shell.read("a.svg")).unwrap()
}

fn attribute(element: &str, name: &str) -> f64 {
    let (_, rest) = element.split_once(&format!(" {name}=\"")).unwrap();
    rest.split('"').next().unwrap().parse().unwrap()
}

/// The element that shows `text`.
fn showing<'a>(svg: &'a str, text: &str) -> Option<&'a str> {
    svg.lines().find(|line| line.ends_with(&format!(">{text}</text>")))
}

#[test]
fn axes_are_named_as_the_user_named_them() {
    for (arguments, [x, y]) in [
        ("plot y=x", ["x", "y"]),
        ("plot p=q --vars q,p", ["q", "p"]),
        ("plot ContourPlot[a==b,{b,0,1},{a,0,1}]", ["b", "a"]),
        ("plot y=x --x-label time --y-label height", ["time", "height"]),
        ("trace p=q --vars q,p --axes", ["q", "p"]),
    ] {
        let svg = svg(&format!("{arguments} --size 200"));
        assert!(attribute(showing(&svg, x).unwrap(), "y") > 180.0, "{arguments}");
        assert!(attribute(showing(&svg, y).unwrap(), "x") < 30.0, "{arguments}");
    }
    let unnamed = svg("plot y=x --x-label= --size 200");
    assert!(showing(&unnamed, "x").is_none() && showing(&unnamed, "y").is_some());
    assert!(!svg("plot y=x --no-axes --size 200").contains("<text"));
}

#[test]
fn the_legend_avoids_the_curves_or_goes_where_it_is_told() {
    // Whether it is on the right, and at the bottom.
    let place = |arguments: &str| {
        let svg = svg(&format!("plot {arguments} --label name --size 200"));
        showing(&svg, "name").map(|text| ["x", "y"].map(|name| attribute(text, name) > 100.0))
    };
    for (arguments, expected) in [
        ("y=-x", Some([true, false])),
        ("y=x", Some([false, false])),
        ("y=1.6", Some([false, true])),
        ("(x-1.5)^2+(y-1.6)^2=0", Some([false, false])),
        ("y>0", Some([false, true])),
        ("y=x --legend top-right", Some([true, false])),
        ("y=x --legend bottom-right", Some([true, true])),
        ("y=x --legend bottom-left", Some([false, true])),
        ("y=-x --legend top-left", Some([false, false])),
        ("y=x --legend none", None),
    ] {
        assert_eq!(place(arguments), expected, "{arguments}");
    }
    let outside = svg("plot y=x --label name --legend outside --size 300");
    let last_tick = attribute(showing(&outside, "2").unwrap(), "x");
    assert!((last_tick..270.0).contains(&attribute(showing(&outside, "name").unwrap(), "x")));
}

#[test]
fn formulas_in_the_legend_are_typeset_and_labels_are_not() {
    let svg = svg("plot y=x^7 y=x^9 --label y=x^7 --size 200");
    let size = |text| attribute(showing(&svg, text).unwrap(), "font-size");
    assert!(size("9") < size("y=x^7") && !svg.contains("x^9"));
}

#[test]
fn the_legend_shows_the_values_that_each_formula_uses_if_they_fit() {
    let settings = "--set a=-0.375 --set b=2a --set c=0.625";
    let wide = svg(&format!("plot y=b*x y=x {settings} --size 600x100"));
    let counts = [">where<", ">−0.375<", ">2a<", "0.625"].map(|text| wide.matches(text).count());
    assert_eq!(counts, [1, 1, 1, 0]);
    let narrow = svg(&format!("plot y=b*x y=x {settings} --size 150"));
    assert!(showing(&narrow, "b").is_some() && !narrow.contains(">where<"));
    let odd = svg("plot y=a*x y=x --set a=1/*\u{1}*/ --size 600x100");
    assert!(odd.contains(">where<") && !odd.contains('\u{1}'));
}

#[test]
fn a_region_has_a_patch_in_the_legend() {
    let patches = |source: &str| {
        let count = |place| {
            let svg = svg(&format!("plot {source} --legend {place} --size 100"));
            svg.matches("fill=\"#1f6fb4\" fill-opacity").count()
        };
        count("auto") - count("none")
    };
    assert_eq!([patches("y<x"), patches("y=x")], [1, 0]);
}

#[test]
fn equal_units_change_the_size_or_else_the_window() {
    for (arguments, size, window) in [
        ("--window=-4,4,-1,1", [1024, 256], "-4,4,-1,1"),
        ("--window=0,1,0,3", [342, 1024], "-1/1024,1025/1024,0,3"),
        ("--window=0,1024,-1,1", [1024, 200], "0,1024,-100,100"),
        ("--window=-4,4,0,2 --size 100", [100, 100], "-4,4,-3,5"),
        ("--window=0,2,0,2 --size 100x50", [100, 50], "-1,3,0,2"),
    ] {
        let answer = Shell::new().json(&format!("plot x^2+y^2=1 --equal {arguments} -o a.svg"));
        assert_eq!([&answer["width"], &answer["height"]], size, "{arguments}");
        assert_eq!(answer["window"], window, "{arguments}");
    }
    for command in ["trace y=x", "analyze y=x", "intersect y=x y=-x"] {
        let svg = svg(&format!("{command} --equal --window=-4,4,-1,1"));
        assert_eq!(attribute(&svg, "height"), 256.0, "{command}");
    }
}

#[test]
fn a_large_figure_is_the_usual_one_enlarged() {
    let measures = |size: &str| {
        let svg = svg(&format!("analyze x*y=0 --axes --title T --size {size}"));
        let all = |name: &str| {
            let elements = svg.lines().filter(|line| line.contains(&format!(" {name}=")));
            Vec::from_iter(elements.map(|element| attribute(element, name)))
        };
        ["stroke-width", "font-size", "r", "x", "y"].map(all).concat()
    };
    let (usual, large) = (measures("1024x400"), measures("4096x1600"));
    assert!(usual.len() > 50 && usual.len() == large.len());
    assert!(usual.iter().zip(&large).all(|(usual, large)| (4.0 * usual - large).abs() < 0.03));
    for (options, width) in [("64", 2.0), ("2048", 4.0), ("2048 --line-width 3", 3.0)] {
        assert_eq!(
            attribute(&svg(&format!("analyze y=x --size {options}")), "stroke-width"),
            width
        );
    }
}
