//! The special functions: their names in each system, their domains, and contacts that need exact values.

use zeroset::Format::{self, *};
use zeroset::{Drawing, Reader};

use crate::support::{RENDERERS, ascii, draw, view};

fn drawn(reader: Reader, text: &str) -> Drawing {
    let relation = reader.parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    RENDERERS[0].draw(&relation, &view("-2.13,3.02,-2.21,3.07", 41, 37)).unwrap()
}

#[track_caller]
fn reads(format: Format, text: &str, expected: &str) {
    let expected = drawn(Reader::new().format(Plain), &format!("y = {expected}"));
    assert!(
        expected.counts().black > 0 && expected.counts().undecided == 0,
        "{text} shows nothing"
    );
    assert!(
        drawn(Reader::new().format(format), &format!("y == {text}")) == expected,
        "{text} is misread"
    );
}

#[test]
fn each_system_has_its_own_meaning() {
    for (format, text, expected) in [
        (Auto, "Gamma[x]", "factorial(x - 1)"),
        (Auto, "Gamma[2, x]", "(x + 1) exp(-x)"),
        (Auto, "\\Gamma\\left(x\\right)", "gamma(x)"),
        (Auto, "\\Gamma^{2}(x)", "gamma(x)^2"),
        (Auto, "\\zeta(x)", "Zeta[x]"),
        (Auto, "\\operatorname{erfc}{\\left(x \\right)}", "1 - erf(x)"),
        (Auto, "J_{1}\\left(x\\right)", "-besselj(-1, x)"),
        (Auto, "J_0(x)", "scipy.special.j0(x)"),
        (Auto, "besselj(1/2, x + 2.5)", "sqrt(2/(pi (x + 2.5))) sin(x + 2.5)"),
        (Auto, "besselk(-1/2, x)", "sqrt(pi/(2x)) exp(-x)"),
        (Auto, "special.gammaincc(3, x)", "(1 + x + x^2/2) exp(-x) and x >= 0"),
        (Auto, "special.gammainc(1/2, x)", "erf(sqrt(x))"),
        (Matlab, "gammainc(x, 1/2)", "erf(sqrt(x))"),
        (Auto, "lowergamma(3, x)", "2 - (2 + 2x + x^2) exp(-x)"),
        (Sage, "gamma(1, x)", "exp(-x)"),
        (Maple, "GAMMA(1, x)", "exp(-x)"),
        (Matlab, "expint(x)", "-Ei(-x) and x > 0"),
        (Auto, "special.expi(x)", "ExpIntegralEi[x]"),
        (Auto, "special.y0(x)", "bessely(0, x)"),
        (Matlab, "gammaln(x)", "loggamma(x)"),
        (Auto, "gammaln(x)", "ln(abs(gamma(x)))"),
        (Matlab, "psi(1, x)", "trigamma(x)"),
        (Auto, "PolyGamma[x]", "digamma(x + 1) - 1/x"),
        (Matlab, "airy(x)", "airyai(x)"),
        (Matlab, "airy(3, x)", "AiryBiPrime[x]"),
        (Auto, "sinc(x)", "sin(x)/x"),
        (Auto, "np.sinc(x)", "sin(pi x)/(pi x)"),
        (Matlab, "sinc(x)", "sin(pi x)/(pi x)"),
        (Auto, "EllipticK[x]", "elliptic_k(x)"),
        (Matlab, "ellipticE(x)", "elliptic_e(x)"),
        (Maple, "EllipticK(x)", "elliptic_k(x^2)"),
        (Maple, "Li(x)", "li(x)"),
        (Sympy, "Li(x)", "li(x) - li(2)"),
        (Auto, "ProductLog[x]", "LambertW(x, 0)"),
        (Auto, "ProductLog[-1, x]", "LambertW(x, -1)"),
        (Matlab, "lambertw(-1, x)", "LambertW(x, -1)"),
        (Auto, "InverseErfc[x]", "erfinv(1 - x)"),
        (Auto, "gcd(12, -18, 4) x/lcm(4, 6)", "x/6"),
    ] {
        reads(format, text, expected);
    }
}

#[test]
fn what_the_systems_read_differently_is_refused() {
    for (format, text, cause) in [
        (Auto, "Li(x)", "ambiguous"),
        (Auto, "si(x)", "ambiguous"),
        (Auto, "gamma(2, x)", "ambiguous"),
        (Auto, "gammainc(2, x)", "ambiguous"),
        (Auto, "EllipticK(x)", "ambiguous"),
        (Auto, "jn(1, x)", "ambiguous"),
        (Auto, "airy(x)", "ambiguous"),
        (Auto, "np.cos(x) + sinc(x)", "ambiguous"),
        (Auto, "LambertW(0, -1) x", "ambiguous"),
        (Auto, "\\operatorname{erf}^{-1}(x)", "ambiguous"),
        (Auto, "fresnel(x)", "several values"),
        (Auto, "LambertW(x, 1)", "0 or -1"),
        (Auto, "besselj(x, 1)", "rational constant"),
        (Auto, "besselj(pi, x)", "rational constant"),
        (Auto, "besselj(1000, x)", "from -200 to 200"),
        (Auto, "polygamma(1/2, x)", "whole number"),
        (Auto, "zeta(x, 2)", "takes 1 argument"),
        (Auto, "gcd(x)", "2 or more"),
        (Auto, "expint(2, x)", "only the order 1"),
        (Auto, "erf x", "parentheses"),
        (Auto, "gamma*x", "unknown name `gamma`"),
        (Auto, "\\gamma (x + 1)", "unknown name `gamma`"),
        (Maple, "gamma(x)", "Stieltjes"),
    ] {
        let outcome = Reader::new().format(format).parse(&format!("y = {text}"));
        let Err(error) = outcome else { panic!("accepted: {text}") };
        assert!(error.is_bad_input() && error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn the_users_names_come_first() {
    let expected = drawn(Reader::new(), "y = 6(x + 1)");
    for (names, text) in [
        (&[("S", "2"), ("i", "3")][..], "y = Si(x + 1)"),
        (&[("gamma", "6")], "y = gamma(x + 1)"),
        (&[("s", "2"), ("i", "3")], "y = six + 6"),
    ] {
        let reader = names
            .iter()
            .fold(Reader::new(), |reader, (name, value)| reader.parameter(name, value).unwrap());
        assert!(drawn(reader, text) == expected, "{text}");
    }
}

#[test]
fn contacts_asymptotes_and_poles_on_grid_lines_are_decided() {
    for (text, window, rows) in [
        ("y = erf(x)", "0,80,0,2", ["....", "####"]),
        ("y = erfc(x)", "0,80,-1,1", ["####", "...."]),
        ("y = besselk(0, x)", "1,4001,-1,1", ["####", "...."]),
        ("y = sinc(x)", "-2,2,0,2", [".##.", "####"]),
        ("y = factorial(x)", "1,5,0,12", [".##.", "###."]),
        ("y = zeta(x)", "-4,-2,-1,1", ["####", "#..#"]),
        ("y = li(x)", "-2,2,-1,1", [".###", ".###"]),
        ("gamma(x) = gamma(x)", "-1,-1/2,0,1", ["####", "####"]),
        ("gamma(floor(x)) > 0", "-2.5,1.5,0,1", ["...#", "...#"]),
        ("digamma(floor(x)) < 9", "-2.5,1.5,0,1", ["...#", "...#"]),
        ("y = bessely(-3/2, x)", "0,2,-2,0", ["####", "...."]),
        ("gcd(x, 6) = 2", "0.5,4.5,0,1", [".#.#", ".#.#"]),
        ("lcm(x, y) = 6", "0.5,4.5,1.5,3.5", [".#..", "..#."]),
        ("besselj(0, x^2 + y^2 - 1) = 1", "0,4,0.1,1.1", ["#...", "#..."]),
    ] {
        assert_eq!(ascii(&draw(text, &view(window, 4, 2))), rows, "{text}");
    }
}
