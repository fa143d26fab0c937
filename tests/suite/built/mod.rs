//! Relations that are built with operators.

mod arrays;
mod random;

use zeroset::{Condition, Error, Exact, Expr, Pixel, Relation, View};

use crate::support::{RENDERERS, ascii, draw, view};

fn relation(built: impl TryInto<Relation, Error = Error>) -> Relation {
    built.try_into().unwrap()
}

fn refusal(built: impl TryInto<Relation, Error = Error>) -> String {
    let error = built.try_into().unwrap_err();
    assert!(error.is_bad_input());
    error.to_string()
}

/// It and its own text both draw as `text` does.
fn assert_draws_as(built: impl TryInto<Relation, Error = Error>, text: &str) {
    let (built, view) = (relation(built), view("-2.1,2,-2,2.3", 9, 7));
    let expected = ascii(&draw(text, &view));
    assert_eq!(ascii(&RENDERERS[0].draw(&built, &view).unwrap()), expected, "{text}");
    assert_eq!(ascii(&draw(built.text(), &view)), expected, "{text}");
    assert_eq!(Relation::parse(built.text()).unwrap().text(), built.text());
}

/// The pixel that is a tiny square at this point.
fn at(condition: Condition, [x, y]: [f64; 2]) -> Pixel {
    let window = format!("{x}, {x} + 1e-13, {y}, {y} + 1e-13").parse().unwrap();
    let drawing = RENDERERS[0].draw(&relation(condition), &View::new(&window, 1, 1).unwrap());
    drawing.unwrap().pixel(0, 0).unwrap()
}

fn is_near(value: &Expr, expected: f64) -> Condition {
    let margin = 1e-4 * expected.abs().max(1.0);
    value.gt(expected - margin) & value.lt(expected + margin)
}

fn ratio(numerator: i32, denominator: i32) -> Exact {
    Exact::ratio(numerator, denominator).unwrap()
}

#[test]
fn the_text_has_just_the_parentheses_that_it_needs() {
    let (x, y) = (&Expr::x(), &Expr::y());
    for (value, text) in [
        (x - (y - 1) + (x + y), "x - (y - 1) + x + y"),
        (x / (y * 2) * (x / y), "x/(y*2)*x/y"),
        (x / ratio(2, 3) / -2, "x/(2/3)/(-2)"),
        (-x.pow(2) * (-x).pow(-2), "-x^2*(-x)^(-2)"),
        (x.pow(y).pow(x.pow(y)), "(x^y)^(x^y)"),
        (-(-x) - -(x + y), "-(-x) - -(x + y)"),
        (0.1 * x - 2 * Expr::e() + Expr::pi(), "3602879701896397/36028797018963968*x - 2*e + pi"),
        (Expr::from(-0.5).pow(x).max(Expr::z()), "max((-1/2)^x, z)"),
    ] {
        assert_eq!(relation(value).text(), format!("{text} == 0"));
    }
    let logic = !(x.lt(0) | y.ge(1)) & (x.ne(y) | !!x.le(1) & y.gt(2));
    let text = "not (x < 0 or y >= 1) and (x != y or not (not (x <= 1)) and y > 2)";
    assert_eq!(relation(logic).text(), text);
}

#[test]
fn powers_and_pieces_mean_what_they_do_in_text() {
    let (x, y) = (&Expr::x(), &Expr::y());
    assert_draws_as(y.eq(x.pow(ratio(1, 3))), "y^3 = x");
    assert_draws_as(y.eq(x.pow(Expr::from(2) / 6)), "y^3 = x");
    assert_draws_as(y.eq(x.pow(0.5)), "y = sqrt(x)");
    assert_draws_as(y.eq(x.pow(-2)), "y x^2 = 1");
    assert_draws_as(y.eq(Expr::from(-8).pow(ratio(1, 3)) / 2), "y = -1");
    assert_draws_as(y.eq(Expr::from(0).pow(0)), "y = 1");
    let pieces = || [(x.lt(-1), -x), (x.lt(1), x * x)];
    assert_draws_as(y.eq(Expr::piecewise(pieces(), None)), r"y = \{x < -1: -x, x < 1: x^2\}");
    let whole = Expr::piecewise(pieces(), Some((-1).into()));
    assert_draws_as(y.eq(whole), r"y = \{x < -1: -x, x < 1: x^2, -1\}");
    assert_draws_as(Expr::piecewise([], Some(x - y)), "x = y");
}

#[test]
fn no_text_is_taken_for_a_label_a_table_or_a_dialect() {
    let (x, y) = (&Expr::x(), &Expr::y());
    assert_draws_as(Expr::call("hypot", [x, y]).eq(1), "x^2 + y^2 = 1");
    assert_draws_as(Expr::call("Max", [x, y]).eq(1), "1 = max(x, y)");
    assert_draws_as(Expr::e().eq(x + 2), "x + 2 = e");
    assert_draws_as(Expr::from(0), "x = x");
    assert_draws_as(Expr::from(-1).eq(2), "x = x + 1");
    let long_constant = (0..9).fold(Expr::from(0), |sum, _| sum + Expr::pi() / 20);
    assert_draws_as(long_constant.eq(x + y * &long_constant), "9pi/20 = x + 9pi y/20");
}

#[test]
fn the_imaginary_unit_is_never_in_doubt() {
    let (x, y, i) = (&Expr::x(), &Expr::y(), &Expr::i());
    assert_draws_as((x + i * y).abs().le(1), "x^2 + y^2 <= 1");
    assert_draws_as(y.eq(i * i * x), "y = -x");
    assert_draws_as((i * y).eq((-x * x).sqrt()), "y = abs(x)");
}

#[test]
fn functions_are_reached_by_name() {
    // The values are mpmath's. The last argument is x = 0.75.
    for (name, first, expected) in [
        ("Sin", None, 0.681_638_76),
        ("arctan", None, 0.643_501_11),
        ("acot", None, 0.927_295_22),
        ("log2", None, -0.415_037_5),
        ("rint", None, 1.0),
        ("re", None, 0.75),
        ("mod", Some(-1), 0.5),
        ("rem", Some(-1), -0.25),
        ("atan2", Some(-1), -0.927_295_22),
        ("gamma", None, 1.225_416_7),
        ("sinc", None, 0.908_851_68),
        ("besselj", Some(1), 0.349_243_6),
        ("expi", None, 1.207_332_8),
        ("exp1", None, 0.340_340_81),
        ("y0", None, -0.137_172_77),
        ("i0", None, 1.145_646_8),
        ("gammainc", Some(2), 0.173_358_53),
    ] {
        let arguments = first.map(Expr::from).into_iter().chain([Expr::x()]);
        let value = Expr::call(name, arguments);
        assert_eq!(at(is_near(&value, expected), [0.75, 0.0]), Pixel::Black, "{name}");
    }
}

#[test]
fn each_function_in_the_manual_is_known() {
    let tables = [
        (include_str!("../../../docs/input.md"), "## Functions"),
        (include_str!("../../../docs/language.md"), "## Complex values"),
        (include_str!("../../../docs/special-functions.md"), "## Names and domains"),
    ];
    let mut count = 0;
    for (page, heading) in tables {
        let section = page.split_once(heading).unwrap().1.split("\n## ").next().unwrap();
        let cells = section.lines().filter_map(|row| row.strip_prefix("| ")?.split(" | ").next());
        for code in cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)) {
            let name = code.split('(').next().unwrap();
            if name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') && name != "log_b" {
                let takes = |arguments: &[Expr]| Relation::try_from(Expr::call(name, arguments));
                let (two, x) = (Expr::from(2), Expr::x());
                assert!(takes(std::slice::from_ref(&x)).or(takes(&[two, x])).is_ok(), "{name}");
                count += 1;
            }
        }
    }
    assert!(count > 100);
}

#[test]
fn faults_are_told_at_the_end() {
    let x = &Expr::x();
    assert_eq!(refusal((x + f64::NAN).sin()), "a number must be finite; got NaN");
    assert_eq!(refusal(x.lt(f64::INFINITY)), "a number must be finite; got inf");
    for name in ["frobnicate", "", "x", "pi", "xsin", "sinx", "2*sin", "sin(x)+cos", "J_0"] {
        let cause = refusal(Expr::call(name, [x]));
        assert!(cause.starts_with(&format!("unknown function `{name}`")), "{cause}");
    }
    assert!(refusal(Expr::call("sine", [x])).ends_with("did you mean `sin`?"));
    assert!(refusal(Expr::call("lt", [x, x])).contains("no function of values"));
    assert!(refusal(Expr::call("sin", [x, x])).contains("takes 1 argument; got 2"));
    assert!(refusal(Expr::call("besselj", [x])).contains("takes 2 arguments; got 1"));
    assert!(refusal(Expr::call("sin", [x; 0])).contains("needs an argument"));
    assert!(refusal(Expr::piecewise([], None)).contains("needs a piece"));
    assert!(refusal(x / 0).contains("division by zero"));
    assert!(refusal(x.pow(2000)).contains("the degree in x passes 1024"));
}

#[test]
fn shared_parts_are_held_once() {
    let squared = (0..30).fold(Expr::x() + Expr::y(), |u, _| &u * &u);
    assert!(relation(squared.lt(1)).text().len() < 1000);
    assert_eq!(at(squared.lt(1), [0.5, 0.25]), Pixel::Black);
    assert_eq!(at(squared.lt(1), [0.5, 0.75]), Pixel::White);

    // More of them than the reader has definitions.
    let bump = |k: i32| {
        let offset = Expr::x() - (0.1 + f64::from(k)) + Expr::y() * 0.3;
        &offset * &offset
    };
    assert!(relation((0..1100).map(bump).reduce(|a, b| a + b).unwrap()).is_algebraic_curve());
}

#[test]
fn what_cannot_be_written_out_is_refused() {
    let iterated = (0..20_000).fold(Expr::x(), |u, _| &u * &u + 1);
    assert!(refusal(iterated).contains("the limit"));
    assert!(refusal((0..60).fold(Expr::x().gt(0), |c, _| &c & &c)).contains("the limit"));
    assert!(refusal((0..60).fold(Expr::from(2), |c, _| &c * &c)).contains("the limit"));
}

#[test]
fn long_chains_need_no_stack() {
    let work = || {
        let x = &Expr::x();
        let to_the_left = (0..100_000).fold(Expr::y(), |sum, _| sum + x);
        assert_eq!(at(to_the_left.gt(49_999) & to_the_left.lt(50_001), [0.5, 0.0]), Pixel::Black);
        let to_the_right = (0..20_000).fold(Expr::y(), |sum, _| x + sum);
        assert!(relation(to_the_right).is_algebraic_curve());
        drop((0..100_000).fold(x.gt(0), |condition, _| !condition));
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn nesting_may_pass_the_limit_of_text() {
    let alternating = (0..2501).fold(Expr::x(), |inner, _| 1 - inner);
    assert_draws_as(Expr::y().eq(alternating), "y = 1 - x");
    let tower = (0..1200).fold(Expr::x(), |inner, _| Expr::y().pow(inner));
    assert!(relation(tower).text().starts_with("u1 = y^(y^("));
}
