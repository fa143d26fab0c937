//! Pasted calls, and polar and parametric curves as people write them.

use zeroset::Format::Auto;
use zeroset::{Reader, Relation, Remedy};

use crate::misreads::{reads, reads_with, refuses};

#[test]
fn definitions_use_the_variables_of_the_call() {
    for (text, expected) in [
        ("f = Piecewise[{{t, t > 0 && t < 1}}]; Plot[f,{t,-2,2}]", "y = if(0 < x < 1, x, 0)"),
        ("eq = r == 1 - Cos[θ]; ContourPlot[eq,{θ,-2,2},{r,-2,2}]", "y = 1 - cos(x)"),
        ("eq := r = 1-cos(theta): implicitplot(eq, r=0..2, theta=0..2*Pi)", "x = 1 - cos(y)"),
        ("f = r^2 - 1; ContourPlot[f == 0,{r,-2,2},{s,-2,2}]", "x^2 = 1"),
        ("f = u^2 - v; (* Plot[f,{v,0,1}] *) ContourPlot[f == 0,{u,-2,2},{v,-2,2}]", "y = x^2"),
        ("f = x^2 - y; ContourPlot[f == 0,{y,-2,2},{x,-2,2}]", "x = y^2"),
        ("f = 1+Cos[t]; PolarPlot[f,{t,0,2}]", "r = 1 + cos(theta) and 0 <= theta <= 2"),
        ("g[a_] := a t; PolarPlot[g[1],{t,0,2}]", "r = theta and 0 <= theta <= 2"),
    ] {
        reads(Auto, text, expected);
    }
    refuses(Auto, "a = t^2; f(t) = a + 1", "not the axes");
    refuses(Auto, "t = 2; PolarPlot[t,{t,0,1}]", "cannot be defined");
    let reader = Reader::new().parameter("f", "cos(t)").unwrap();
    assert!(reader.parse("ParametricPlot[{f, u},{u,0,1}]").is_err());
}

#[test]
fn matlab_skips_only_styles_and_known_options() {
    refuses(Auto, "ezplot('cos(x)','sin(x)')", "as a pair");
    refuses(Auto, "ezplot('cos(x)','x')", "as a pair");
    refuses(Auto, "fimplicit('x - y','sin(x)')", "a line's style");
    refuses(Auto, "fimplicit('x - y','XRange',[0 1])", "a line's style");
    refuses(Auto, "fimplicit([x-y x+y])", "one formula");
    reads(Auto, "fimplicit(x - y, 'k-.o', 'Color', 'r', LineWidth=2)", "y = x");
}

#[test]
fn t_is_not_taken_for_the_polar_angle() {
    for text in [
        "r = cos(2t)",
        "r = cos(2t) and 0<=t<=2pi",
        r"r = 1+\cos t \left\{0<t<7\right\}",
        "r = cos(2t) and 0 < t < 7 or r = theta",
    ] {
        refuses(Auto, text, "write `theta`");
    }
    for text in ["r(t) = 1+cos(t)", "r(φ) = φ", "R(θ) = θ", "r_1(t) := t"] {
        refuses(Auto, text, "a polar curve or a graph");
    }
    reads(Auto, "ρ(θ) = 1 + cos(θ)", "r = 1 + cos(theta)");
    reads(Auto, "r(x) = x^2", "y = x^2");
    assert!(Relation::parse("r = t and theta = 2t").is_ok());
}

#[test]
fn a_constant_is_not_taken_for_a_ranging_name() {
    for (text, name) in [
        ("x = r(theta - sin(theta)) and y = r(1-cos(theta))", "r"),
        ("(r(theta - sin(theta)), r(1-cos(theta)))", "r"),
        ("(r cos(theta), r sin(theta))", "r"),
        ("PolarPlot[r Sin[t],{t,0,Pi}]", "r"),
        ("ParametricPlot[{t Cos[u], t Sin[u]},{u,0,Pi}]", "t"),
        ("f = t; ParametricPlot[{f, u},{u,0,Pi}]", "t"),
        ("ContourPlot[r == 1,{x,0,1},{y,0,1}]", "r"),
    ] {
        let error = refuses(Auto, text, "unknown name");
        assert_eq!(error.remedy(), Some(Remedy::Parameter(name.into())), "{text}");
    }
}

#[test]
fn a_factor_is_not_taken_for_an_inverse_function() {
    for text in [
        "a=2; b=1; (acost, bsint)",
        "a=2; r = acosθ",
        "a=2; r = asin(3*θ)",
        "A=2; y = Asin(x)",
        "r = acosθ",
    ] {
        refuses(Auto, text, "a product or an inverse");
    }
    reads(Auto, "a=2; y = arccos(x/a)", "y = acos(x/2)");
    reads(Auto, "a=2; y = a*asin(x/a)", "y = 2*asin(x/2)");
    let with_a = || Reader::new().parameter("a", "2").unwrap();
    reads_with(with_a(), "y = acos(x)", "y = arccos(x)");
    assert!(with_a().parse("r = acos(θ)").is_err());
}

#[test]
fn a_call_draws_only_within_its_ranges() {
    reads(Auto, "Plot[x^2, {x, 0, 1}, PlotRange -> {{-2,2},{-2,2}}]", "y = x^2 and 0 <= x <= 1");
    reads(
        Auto,
        "ContourPlot[y == x^2, {x, -2, 2}, {y, 0, 1}, PlotRange -> {{-2,2},{-2,2}}]",
        "y = x^2 and 0 <= y <= 1",
    );
    for (text, window) in [
        ("ezplot('sin(x)',[0 6])", "0,6,-3,3"),
        ("ezplot('sin(x)',[0 6 -1 1])", "0,6,-1,1"),
        ("ezplot('sin(x) - y',[0 6])", "0,6,0,6"),
    ] {
        assert_eq!(Relation::parse(text).unwrap().window(), Some(window), "{text}");
    }
    refuses(Auto, "implicitplot(x^2+y^2=1, x=0...1, y=-.5...5)", "three dots");
}

#[test]
fn further_forms_of_calls() {
    reads(Auto, "region_plot([x > 0, y > x], (x, -2, 2), (y, -2, 2))", "0 < x < y");
    reads(Auto, "plot_implicit(Eq(u, v**2), v, u)", "y = x^2");
    for text in [
        "f = @(x,y) y - x.^2; fimplicit(f,[-2 2])",
        "f = @(y,x) x - y.^2; ezplot(f)",
        "f = @(u) u^2; ezplot(f, [-2 2])",
        "syms u v; fimplicit(v == u^2)",
        "f(u,v) = v - u^2; implicit_plot(f, (u,-2,2), (v,-2,2))",
        "with(plots): f := (x,y) -> y - x^2: implicitplot(f(x,y), x=-2..2, y=-2..2);",
        "f := u -> u^2;",
        r"f = \[Theta]^2; Plot[180 Degree f/\[Pi], {\[Theta], -2, 2}]",
    ] {
        reads(Auto, text, "y = x^2");
    }
    refuses(Auto, "f(y,x) = x - y^2; implicit_plot(f, (x,0,1), (y,0,1))", "with its arguments");
    refuses(Auto, "syms v u; fimplicit(v == u^2)", "unknown name");
    refuses(Auto, "r := t -> 1 + cos(t)", "a polar curve or a graph");
}

#[test]
fn the_parts_of_a_curve_need_no_and() {
    for text in [
        "x = t, y = t^2, 0 <= t <= 1",
        "a = 2; y = t^a; x = t; 0 <= t <= 1;",
        "x = t\ny = t^2\n0 <= t <= 1",
        "(x,y) = (t, t^2), 0 <= t <= 1",
    ] {
        reads(Auto, text, "(t, t^2) and 0 <= t <= 1");
    }
    reads(Auto, "r = 2sinθcosθ, 0 <= θ <= 1", "r = 2*sin(theta)*cos(theta) and 0 <= theta <= 1");
    assert!(Relation::parse("t = x; y = t^2").unwrap().is_algebraic_curve());
    for text in ["y = t, y = 2t", "(t, t), (t, 2t)", "(t, t), t < 0, t > 1", "r = θ, r = 2θ"] {
        refuses(Auto, text, "another curve");
    }
}

#[test]
fn leading_restrictions_and_factorials() {
    reads(Auto, r"y=\left\{0<x<1\right\}x", "y = x and 0 < x < 1");
    reads(Auto, "y = -2(x/2)!^2/4", "y = -2*factorial(x/2)^2/4");
    reads(Auto, "x!=1 and y > 0", "x != 1 and y > 0");
    for text in ["y = x!!", "y = x^2!", "y = √x!", "y = sin x^2!", "y = x !"] {
        assert!(Relation::parse(text).is_err(), "{text}");
    }
}
