//! Level sets and their colour scale.

use zeroset::{Control, Figure, Relation, Renderer, Style, Summary};

use crate::command::Shell;
use crate::support::{draw, view};

fn levels(source: &str, levels: &str) -> (Figure, Summary) {
    let mut figure = Figure::new(&view("-2,2,-2,2", 101, 101), Style::new()).unwrap();
    let relation = Relation::parse(source).unwrap();
    let summary = figure.levels(&relation, levels, &Renderer::new(), &Control::new()).unwrap();
    (figure, summary)
}

#[test]
fn a_level_is_that_of_the_value_as_it_was_written() {
    let long_sum = format!("{}x^2 + 3*y^2", "x*y - x*y + ".repeat(200));
    for (source, level, equation) in [
        ("x^2 - y^2", "-1/3", "x^2 - y^2 = -1/3"),
        ("2x y = 4", "-3", "x y = 1/2"),
        ("(x - y)^2", "1", "(x - y)^2 = 1"),
        ("a = 2; f(u) = a u^3 - u + 1; f(x) = y", "1", "2x^3 - x = y"),
        ("ContourPlot[Sin[u] v == 0, {u, -2, 2}, {v, -2, 2}]", "pi/8", "y sin(x) = pi/8"),
        ("0 0 3\n0 0 0\n1/2 0 0", "1", "x^2/2 + 3y^2 = 1"),
        (&long_sum, "2", "x^2 + 3y^2 = 2"),
        // The reader compares lengths by their squares, and takes pieces apart.
        ("abs(x + i y)", "3/2", "x^2 + y^2 = 9/4"),
        ("abs(x + i y) = 1", "1/2", "x^2 + y^2 = 9/4"),
        ("if(x < 0, -x, 2x) = y", "-1", "y = max(-x, 2x) + 1"),
        ("if(x = 5, 0, y)", "1/3", "y = 1/3"),
    ] {
        let expected = draw(equation, &view("-2,2,-2,2", 101, 101)).counts();
        assert_eq!(levels(source, level).1.counts, expected, "{source}");
    }
}

#[test]
fn colours_rise_with_the_level_and_match_the_scale() {
    let (figure, _) = levels("y", "1, -1, 0, 2/2");
    let svg = figure.to_svg();
    let place = |number: &str| svg.find(&format!(">{number}<")).unwrap();
    assert!(place("−1") < place("0") && place("0") < place("1"));
    assert_eq!(svg.matches("<text").count(), 3);
    // The lowest is viridis's first colour, in a line and in the scale.
    assert!(svg.contains("stroke=\"#440154\"") && svg.contains("fill=\"#440154\""));
    let lines = svg.lines().filter(|line| line.contains("stroke-width=\"2\""));
    let green = |line: &str| line.split("stroke=\"#").nth(1).unwrap()[2..4].to_owned();
    let greens = Vec::from_iter(lines.map(green));
    assert!(greens.len() == 3 && greens.is_sorted_by(|a, b| a < b), "{greens:?}");
}

#[test]
fn polynomials_keep_their_route() {
    // Only the exact algebra finds an isolated point at irrational coordinates.
    let (_, summary) = levels("x^4 - 4x^2 + y^4 - 6y^2", "-13");
    assert_eq!((summary.counts.black, summary.counts.undecided), (4, 0));
}

#[test]
fn anything_else_is_refused() {
    let shell = Shell::new();
    for (arguments, cause) in [
        ("x<y --levels 1", "--levels: levels need a value"),
        ("x=y&&x>0 --levels 1", "one equation"),
        ("abs(x+i*y)<1 --levels 1", "one equation"),
        ("abs(x+i*y)=1||x=0 --levels 1", "one equation"),
        ("x y --levels 1", "one source"),
        ("x --levels 1,y", "expected a constant"),
        ("x --levels ln(-1)", "undefined"),
        ("x --levels=", "expected levels"),
        (&format!("x --levels {}0", "1,".repeat(256)), "at most 256"),
        ("x --levels 1 --color red", "cannot be used"),
    ] {
        shell.fails(&format!("plot {arguments} --size 20 -o a.svg"), 2, cause);
    }
    shell.fails("plot x --levels 1", 2, "name a file with -o");
    assert_eq!(shell.file_count(), 0);
    assert_eq!(shell.json("plot x --levels -1.1,0.1 --size 20 -o a.png")["black"], 40);
}
