//! Definitions, pieces, complex values, parameters, plotting calls and windows.

use zeroset::Format::*;
use zeroset::{Analysis, Cuboid, Reader, Relation, Remedy, Surface, Window};

use crate::command::Shell;
use crate::misreads::{reads, reads_with, refuses};
use crate::support::{RENDERERS, draw, view};

const CIRCLE: &str = "x^2 + y^2 = 1";
const BENT: &str = "x < 0 and y = -x or x >= 0 and y = x^2";

fn in_z() -> Reader {
    Reader::new().complex("z").unwrap()
}

#[test]
fn definitions() {
    for text in [
        "a = 1; d = x^2 + y^2; d = a",
        "a = 1 # one\nd = x^2 +\n y^2\n\nd - a\n",
        "sq(u) = u^2; sq(x) + sq(y) = 1;",
        "f(x, y) = x^2 + 2y; f(y, x^2/2) = 1",
        "a := 1: f := x^2 + y^2 - a:",
        "sq[u_] := u^2; sq[x] + sq[y] == 1",
        "sage: a = 1\nsage: f = x^2 + y^2 - a",
        r"a_{1} = 1 \\ \rho = x^2 + y^2 \\ \rho = a_{1}",
        "e = 1; i = 1; r = 1; ex^2 + iy^2 = r^2",
        "r = hypot(x, y); r = 1",
        "z = x + i y; z conj(z) = 1",
        "ring r = 0,(u,v),dp; poly a = u2; poly b = a + v2 - 1;",
    ] {
        reads(Auto, text, CIRCLE);
    }
    reads(Auto, "p(u, n) = u^n; y = p(x, 1/3)", "y^3 = x");
    reads(Auto, "i = 1; y < i sqrt(x)", "y < sqrt(x)");
    reads(Auto, "inside = x^2 + y^2 < 1; not inside", "x^2 + y^2 >= 1");
    reads(Auto, "f = \\frac{x}\n{2} - y", "x = 2*y");
    reads_with(Reader::new().parameter("d", "x^2 + y^2").unwrap(), "d = 1", CIRCLE);
    reads_with(Reader::new().parameter("r", "2").unwrap(), "y = re^x", "y = 2*exp(x)");
    reads(Auto, "y = x % try it", "y = x");
}

#[test]
fn a_lone_function_is_its_graph() {
    for text in [
        "f(x) = x^3",
        "g(t) := t^3",
        r"f\left(x\right)=x^{3}",
        "@(x) x.^3",
        "lambda u: u**3",
        "a = 3; f(x) = x^a",
    ] {
        reads(Auto, text, "y = x^3");
    }
    reads(Auto, "f(y) = y^2", "x = y^2");
    reads(Auto, "xsin(y) = 1", "x*sin(y) = 1");
    refuses(Auto, "a(x) = y", "no function of its one variable");
}

#[test]
fn doubtful_definitions_are_refused() {
    refuses(Auto, "f = x^2 - y; g = x - y", "`f` is never used");
    refuses(Auto, "f(x) = x^2\ng(x) = x^3", "`f` is never used");
    refuses(Auto, "r = 1; r = cos(theta)", "another curve");
    refuses(Auto, "a = 1; a = 2; y = a", "has a value already");
    refuses(Auto, "f = x^2; y = f(x + 1)", "a function's value");
    refuses(Auto, "a = a + 1; y = a", "unknown name `a`");
    refuses(Auto, "f(u) = f(u - 1); y = f(x)", "recursive");
    refuses(Auto, "f(u) = e u; e = 2; y = f(x)", "before it is defined");
    refuses(Auto, "f(u) = u; y = f(x, 1)", "takes 1 argument");
    let doubling = String::from_iter((1..60).map(|k| format!("g{k}(u) = g{0}(g{0}(u)); ", k - 1)));
    refuses(Auto, &format!("g0(u) = sin(u); {doubling}y = g59(x)"), "the limit");
}

#[test]
fn shared_values_stay_small_and_exact() {
    let steps =
        |count| String::from_iter((1..=count).map(|k| format!("w{k} = w{}^2 + z; ", k - 1)));
    let mandelbrot =
        |count| in_z().parse(&format!("w0 = z; {}abs(w{count}) = 2", steps(count))).unwrap();
    assert!(mandelbrot(4).is_algebraic_curve() && !mandelbrot(30).is_algebraic_curve());
    let inside = view("-0.1,0.1,-0.1,0.1", 8, 8);
    assert_eq!(RENDERERS[0].draw(&mandelbrot(30), &inside).unwrap().counts().white, 64);
    let twice =
        String::from_iter((1..60).map(|k| format!("g{k}(u) = (g{0}(u) + g{0}(u))/2; ", k - 1)));
    reads(Auto, &format!("g0(u) = u^3 - u + 1/2; {twice}y = g59(x)"), "y = x^3 - x + 1/2");
    reads(Auto, "d = x^2 + y^2 + x; d + cos(0) = pi", "x^2 + y^2 + x + 1 = pi");
    let quartic = Relation::parse("d = x^2 + y^2 + x; d^2 = x^2 + y^2").unwrap();
    assert!(Analysis::new(&quartic).is_ok());
    assert!(Surface::new(&"d = x^2 + y^2 + z^2; d^2 = sqrt(5) d".parse().unwrap()).is_ok());
}

#[test]
fn pieces_in_each_spelling() {
    for text in [
        "y = if(x < 0, -x, x^2)",
        "y == If[x < 0, -x, x^2]",
        "Eq(y, Piecewise((-x, x < 0), (x**2, True)))",
        "y == Piecewise[{{-x, x < 0}}, x^2]",
        "y = piecewise(x < 0, -x, x^2)",
        r"y=\left\{x<0:-x,x^{2}\right\}",
        r"y = \begin{cases} -x, & \text{if } x < 0 \\ x^2 & \text{otherwise.} \end{cases}",
        r"y = \begin{cases} - x & \text{for}\: x < 0 \\x^{2} & x \ge 0 \\ \end{cases}",
    ] {
        reads(Auto, text, BENT);
    }
    let ramp = "x > 0 and y = x or x <= 0 and y = 0";
    reads(Auto, "y == Piecewise[{{x, x > 0}}]", ramp);
    reads(Maple, "y = piecewise(x > 0, x)", ramp);
    reads(Matlab, "y == piecewise(x > 0, x)", "x > 0 and y = x");
    refuses(Auto, "y = piecewise(x > 0, x)", "0 in Maple");
    reads(Auto, r"y=1/x\left\{x>0\right\}\left\{y\le1\right\}", "x*y = 1 and x >= 1");
    reads(Auto, r"\begin{cases} x > 0 \\ y > x \end{cases}", "0 < x < y");
    reads(Auto, "{x > 0} and {y > x}", "0 < x < y");
    refuses(Auto, "y = if(x, 1, 2)", "expected a comparison");
    let partial = Vec::from_iter((0..12).map(|k| format!("if(x < {k}, sqrt(x), 1)")));
    refuses(Auto, &format!("y = {}", partial.join(" + ")), "the limit");
}

#[test]
fn products_quotients_and_remainders() {
    reads(Auto, r"{x + 1 \over 2} = y", "x + 1 = 2*y");
    refuses(Auto, r"y = x \over 2", "needs braces");
    reads(Auto, "y = floor(x) 2^x", "y = floor(x)*2^x");
    reads(Mathematica, "x == 9/4 y^2", "4*x = 9*y^2");
    reads(Auto, "y = 1/4 (x + 1)", "4*y = x + 1");
    for text in ["y = x mod 1", r"y = x \bmod 1", "y == Mod[x, 1]", r"y = \operatorname{mod}(x, 1)"]
    {
        reads(Auto, text, "y = x - floor(x)");
    }
    for text in ["y = x2^3", "y = 1 000^x", "y = x + 1 mod 2", "y = x mod 2 + 1", "x = 9/4 y^2"] {
        assert!(Relation::parse(text).is_err(), "{text}");
    }
}

#[test]
fn lengths_become_polynomials() {
    for (text, expected) in [
        ("abs(z) = 1", CIRCLE),
        ("abs(z) - 1", CIRCLE),
        ("2|z| = |z - 1|", "4*x^2 + 4*y^2 = (x - 1)^2 + y^2"),
        ("|z - 1| |z + 1| = 1", "(x^2 + y^2)^2 = 2*x^2 - 2*y^2"),
        ("|z|^2 + re(z) = 1", "x^2 + y^2 + x = 1"),
        ("|z - i| = sqrt(2)", "x^2 + (y - 1)^2 = 2"),
    ] {
        assert!(in_z().parse(text).unwrap().is_algebraic_curve(), "{text}");
        reads_with(in_z(), text, expected);
    }
    reads_with(in_z(), "abs((1 + z)/(1 - z)) <= 1", "x <= 0");
    reads_with(in_z(), "abs(z) > -1 and abs(z) <= x + 1", "y^2 <= 2*x + 1");
    reads_with(in_z(), "z^2 = -1", "x = 0 and y^2 = 1");
}

#[test]
fn what_is_not_real_is_not_taken_for_real() {
    reads(
        Auto,
        "abs(sqrt(x) + i y) < 1",
        "x >= 0 and x + y^2 < 1 or x < 0 and abs(sqrt(-x) + y) < 1",
    );
    reads_with(
        Reader::new().parameter("s", "sqrt(-1)").unwrap().complex("z").unwrap(),
        "|z - s| = 1",
        "x^2 + (y - 1)^2 = 1",
    );
    reads(Auto, "y = im(sqrt(x) + 0 i)", "y = sqrt(max(-x, 0))");
    refuses(Auto, "y = im(sqrt(x))", "stays real");
    refuses(Auto, r"y = 0.\overline{3} x", "repeating digits");
    reads_with(in_z(), r"z \overline{z} = 1", CIRCLE);
    refuses(Auto, "x + i y < 1", "no order");
    refuses(Auto, "y < sqrt(x) and abs(x + i y) < 1", "no order");
    refuses(Auto, "re(floor(x + i y)) = 1", "only real values");
}

#[test]
fn a_free_name_does_not_stand_in_for_a_missing_value() {
    for (text, name) in [
        ("y = sin(t)", "t"),
        ("y = t x or y = -t x", "t"),
        ("y = if(x < t, t, 0)", "t"),
        ("x^2 + y^2 = r^2", "r"),
        ("(r cos t, r sin t)", "r"),
        (r"y = x \tan\theta", "theta"),
        ("y = i x", "i"),
    ] {
        let error = refuses(Auto, text, "unknown name");
        assert_eq!(error.remedy(), Some(Remedy::Parameter(name.into())), "{text}");
    }
    refuses(Auto, "(1,5)", "unexpected `,`");
    refuses(Auto, "x(t) = cos(t) and y(t) = sin(t)", "a function's value");
    for text in [
        "(cos t, sin 2t)",
        r"(t, t^2)\{0 < t < 1\}",
        "x + i y = e^(i t)",
        "r(θ) = θ",
        "r = 1 and x > 0",
    ] {
        let relation = Relation::parse(text).unwrap();
        assert!(Analysis::new(&relation).is_err() && Surface::new(&relation).is_err(), "{text}");
    }
    assert!(Reader::new().integers(["a", "b", "c", "d", "m"]).is_err());
}

#[test]
fn plotting_calls() {
    let (parabola, wide) = ("y = x^2", Some("-3,3,-1,2"));
    for (text, window) in [
        ("ContourPlot[y == x^2, {x, -3, 3}, {y, -1, 2}, PlotPoints -> 50, Frame -> False]", wide),
        ("a = 3; ContourPlot[x - y^2, {y, -a, a}, {x, -1, 2}, Contours -> {0}];", wide),
        ("Plot[t^2, {t, -3, 3}, PlotRange -> {-1, 2}]", wide),
        ("Plot[x^2, {x, 0, 3}]", Some("0,3,-3/2,3/2")),
        (
            "x, y = symbols('x y')\np = plot_implicit(Eq(y, x**2), (x, -3, 3), (y, -1, 2), title='a, (b')",
            wide,
        ),
        ("implicit_plot(v - u^2, (u, -3, 3), (v, -1, 2), color='red').show()", wide),
        ("implicitplot(y = x^2, x = -3 .. 3, y = -1..2, grid = [50, 50]);", wide),
        ("fimplicit(@(a,b) b - a.^2, [-3 3 -1 2], '--r', 'LineWidth', 2)", wide),
        ("ezplot('x^2', [-3, 3])", Some("-3,3,-3,3")),
        ("plot_implicit(y - x**2)", None),
    ] {
        reads(Auto, text, parabola);
        assert_eq!(Relation::parse(text).unwrap().window(), window, "{text}");
    }
    reads(Auto, "Plot[{x, 1/2 x}, {x, 0, 1}]", "y = x or 2*y = x");
    refuses(Auto, "ContourPlot[x y, {x, 0, 1}, {y, 0, 1}]", "many contours");
    refuses(Auto, "Plot[x, {x, 0, 1}, RegionFunction -> f]", "may change what is drawn");
    refuses(Auto, "implicitplot(x = y, x = 0..1, y = 0..1, coords = polar)", "may change");
    refuses(Auto, "RegionPlot[x < y, {x, 0, 1}]", "a range for each");
    let shell = Shell::new();
    shell.write("curve.m", "RegionPlot[x < y, {x, 0, 1}, {y, 2, 3}]");
    shell.write("ball.m", "ContourPlot3D[x^2 + y^2 + z^2 == 1, {x, 0, 1}, {y, 0, 1}, {z, 0, 2}]");
    assert_eq!(shell.json("plot @curve.m --size 8 -o a.png")["window"], "0,1,2,3");
    assert_eq!(shell.json("plot @curve.m --size 8 --window=0,1,0,1 -o a.png")["window"], "0,1,0,1");
    assert_eq!(shell.json("surface @ball.m --size 8 -o a.npy")["window"], "0,1,0,1,0,2");
}

#[test]
fn irrational_sides_move_outward_by_very_little() {
    use rug::{Float, Rational, float::Constant};
    let pi = Float::with_val(2000, Constant::Pi).to_rational().unwrap();
    for digits in [0, 40, 400] {
        let window: Window =
            format!("pi - 1e-{digits}, pi + 1e-{digits}, cos(0), 4/3").parse().unwrap();
        let sides = Vec::from_iter(
            window.to_string().split(',').map(|side| side.parse::<Rational>().unwrap()),
        );
        let power =
            |digits| Rational::from(rug::Integer::from(rug::Integer::u_pow_u(10, digits))).recip();
        for moved in
            [pi.clone() - power(digits) - &sides[0], sides[1].clone() - &pi - power(digits)]
        {
            assert!(moved > 0 && moved < power(digits + 20), "{window}");
        }
        assert!(window.to_string().ends_with(",1,4/3"));
    }
    for bad in
        ["pi,pi,0,1", "pi,3,0,1", "0,ln(-1),0,1", "0,x,0,1", "0,i,0,1", "0,pi,1", "0,exp(1e9),0,1"]
    {
        assert!(bad.parse::<Window>().unwrap_err().is_bad_input(), "{bad}");
    }
    assert!("-pi,pi,0,e,0,1".parse::<Cuboid>().is_ok());
}

#[test]
fn tuppers_formula_in_each_spelling() {
    let view = view("0.1,2.9,17*1234567890123+0.1,17*1234567890123+16.9", 9, 17);
    let plain =
        draw("1/2 < floor(mod(floor(y/17) 2^(-17 floor(x) - mod(floor(y), 17)), 2))", &view);
    assert!(plain.counts().black > 0 && plain.counts().white > 0);
    for text in [
        "1/2 < ⌊mod(⌊y/17⌋2^(−17⌊x⌋−mod(⌊y⌋,17)),2)⌋",
        r"\frac{1}{2}<\left\lfloor \mathrm{mod}\left(\left\lfloor \frac{y}{17}\right\rfloor 2^{-17\lfloor x\rfloor -\mathrm{mod}(\lfloor y\rfloor ,17)},2\right)\right\rfloor",
        r"{1 \over 2} < \lfloor \lfloor {y \over 17} \rfloor 2^{-17 \lfloor x \rfloor - (\lfloor y \rfloor \bmod 17)} \bmod 2 \rfloor",
    ] {
        assert!(draw(text, &view) == plain, "{text}");
    }
}

#[test]
fn tuppers_formula_draws_any_bitmap_at_a_height_of_543_digits() {
    let random = &mut fastrand::Rng::with_seed(17);
    let mut bits = rug::Integer::from(1) << 1798u32;
    for index in 0..1798 {
        bits.set_bit(index, random.bool());
    }
    let k = (bits.clone() * 17u32).to_string();
    assert_eq!(k.len(), 543);
    // Two pixels to a bit each way, so the lower left one meets no other bit.
    let formula = "1/2 < floor(mod(floor(y/17) 2^(-17 floor(x) - mod(floor(y), 17)), 2))";
    let drawing = draw(formula, &view(&format!("0,106,{k},{k}+17"), 212, 34));
    assert_eq!(drawing.counts().undecided, 0);
    for (x, y) in (0..106).flat_map(|x| (0..17).map(move |y| (x, y))) {
        let is_black = drawing.pixel(2 * x, 33 - 2 * y) == Some(zeroset::Pixel::Black);
        assert_eq!(is_black, bits.get_bit(17 * x + y));
    }
}

#[test]
fn a_pasted_polar_or_parametric_plot_keeps_its_range() {
    let view = view("-2.03,2.11,-1.97,2.07", 40, 40);
    let upper_half = draw("x^2 + y^2 = 1 and y >= 0", &view);
    for text in ["PolarPlot[1, {u, 0, Pi}]", "ParametricPlot[{Cos[u], Sin[u]}, {u, 0, Pi}]"] {
        assert!(draw(text, &view) == upper_half, "{text}");
    }
}
