//! Text that a careless reader takes for another formula. It is read as its own system does, or refused.

use zeroset::Format::{self, *};
use zeroset::{Error, Reader, Remedy};

use crate::command::{Shell, message};
use crate::support::{RENDERERS, view};

/// `expected` is spelled so that no dialect could read it in another way.
#[track_caller]
pub fn reads_with(reader: Reader, text: &str, expected: &str) {
    let view = view("-2.1,2,-2.2,2", 41, 37);
    let [found, expected] =
        [(reader, text), (Reader::new().format(Plain), expected)].map(|(reader, text)| {
            let relation = reader.parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
            RENDERERS[0].draw(&relation, &view).unwrap()
        });
    assert!(expected.counts().black > 0 && expected.counts().white > 0, "{text} shows nothing");
    assert!(found == expected, "{text} is misread");
}

#[track_caller]
pub fn reads(format: Format, text: &str, expected: &str) {
    reads_with(Reader::new().format(format), text, expected);
}

#[track_caller]
pub fn refuses(format: Format, text: &str, cause: &str) -> Error {
    let Err(error) = Reader::new().format(format).parse(text) else { panic!("accepted: {text}") };
    assert!(error.is_bad_input() && error.to_string().contains(cause), "{text}: {error}");
    error
}

const CIRCLE: &str = "x^2 + y^2 = 1";

#[test]
fn an_unknown_call_on_the_left_is_no_definition() {
    for text in ["norm(x,y) = 1", "norm(x, y) = x + y", "wrap(x, pi) = 0", "Norm[x, y] = 1"] {
        refuses(Auto, text, "unknown function");
    }
    refuses(Auto, "f(x, pi) = x", "distinct variables");
    refuses(Auto, "f(x, x) = x", "distinct variables");
    refuses(Auto, "f(x, y) = 0", "may define a constant");
    refuses(Auto, "h = 2", "may define a constant");
    refuses(Auto, "y := x^2", "may give `y` a value");
    refuses(Auto, "z(x, y) = x^2 + y^2", "unexpected `,`");
    for head in ["f(u, v) =", "F_1(u,v) =", "circle(u, v) :=", "circle[u_, v_] =", "lambda u, v:"] {
        reads(Auto, &format!("{head} u^2 + v^2 - 1"), CIRCLE);
    }
    reads(Auto, "max(x, y) = 1", "x = 1 and y <= 1 or y = 1 and x <= 1");
}

#[test]
fn a_parameter_is_not_hidden_by_a_declaration() {
    let reader = || Reader::new().parameter("a", "1").unwrap();
    reads_with(reader(), "f(u, v, a) = u^2 + v^2 - a", CIRCLE);
    reads_with(reader(), "f(x, a) = x - a", "x = 1");
    reads_with(reader(), "ring r = (0,a),(u,v),dp; poly c = u2+v2-a;", CIRCLE);
}

#[test]
fn only_a_whole_prompt_or_declaration_is_dropped() {
    reads(Auto, "Out[1]: x <= y", "x <= y");
    reads(Auto, "Out[2]//InputForm= x <= y", "x <= y");
    reads(Auto, "0.<x &&\n y > 0", "x > 0 and y > 0");
    reads(Auto, "x^2 # var(x)\n + y^2 = 1", CIRCLE);
    reads(Auto, "import sympy as sp # a; b\nx, y = sp.symbols('x y')\nx**2 + y**2 - 1", CIRCLE);
    reads(Auto, "poly = x^2 + y^2 - 1", CIRCLE);
    refuses(Auto, "y = covar(x)\nx - 1", "unknown function `covar`");
}

#[test]
fn what_is_not_supported_says_so() {
    refuses(Auto, r"y = \begin{cases} x \\ -x \end{cases}", "the condition of this row");
    refuses(Auto, r"y = \begin{pmatrix} x \\ 2 \end{pmatrix}", "`pmatrix` is not supported");
    refuses(Auto, "x > 0 xor y > 0", "`xor` is not supported");
    refuses(Auto, "y = +-sqrt(x)", "±");
}

#[test]
fn bars_keep_their_direction() {
    for text in [
        r"y = \left|2\left|x\right|-1\right|",
        r"y = \lvert 2\lvert x\rvert-1\rvert",
        r"y = \left\vert 2|x|-1\right\vert",
        r"y = \bigl|2\left\lvert x\right\rvert-1\bigr|",
        "y = |(2|x|) - 1|",
    ] {
        reads(Auto, text, "y = abs(2*abs(x) - 1)");
    }
    reads(Auto, "2|x| + 3|y| = |x||y| + 2", "2*abs(x) + 3*abs(y) = abs(x)*abs(y) + 2");
    refuses(Auto, "y = |2|x|-1|", "close an outer one");
}

#[test]
fn a_gap_between_formulas_is_no_product() {
    for gap in [r"\quad", r"\qquad", "&", "$ $", r"\] \["] {
        refuses(Latex, &format!(r"y = x^2 {gap} x \ge 0"), "may part two formulas");
    }
    for gap in [r"\\", r"\;", r"\ ", "~", "  "] {
        refuses(Latex, &format!(r"y = x^2 {gap} x \ge 0"), "another curve");
    }
    refuses(Auto, r"y = x^2 \quad -1 < x < 1", "another curve");
    refuses(Auto, "y > x^2\n-y > 2", "another curve");
    refuses(Auto, r"y > x \\ -y > 2", "another curve");
    refuses(Auto, r"y = x^2 \qquad (2)", "may part two formulas");
    reads(Auto, r"\begin{align*} 1 &= x^2 \\ &\quad + y\;y \end{align*}", CIRCLE);
    reads(Auto, r"0 < 2\,x < 1 \quad\text{and}\quad y > 0", "0 < 2*x < 1 and y > 0");
    reads(Auto, "~(x^{2} > y)", "x^2 <= y");
}

#[test]
fn an_argument_without_brackets_must_end_plainly() {
    for argument in [
        "2(x+1)",
        r"2\left(x+1\right)",
        "x(x+1)",
        "2|x|",
        r"2\sqrt{x}",
        r"\pi\frac{x}{2}",
        "2e^x",
        r"2\cdot x",
        "x*x",
    ] {
        refuses(Auto, &format!(r"y = \sin {argument}"), "f(a)*b or f(a*b)");
    }
    reads(Auto, r"y = \sin 2 \cdot \cos x + \sin x \cdot x", "y = sin(2)*cos(x) + sin(x)*x");
    reads(Auto, r"y = \operatorname{atan}_{2}{\left(1,x \right)} - 1", "y = atan2(1, x) - 1");
    refuses(Auto, "y = log2x", "its base or a factor");
    refuses(Auto, "y = √x²", "(√a)² or √(a²)");
}

#[test]
fn latex_takes_one_digit_and_has_no_exponent_letter() {
    refuses(Auto, r"y = \sqrt23", "√(a)*b");
    refuses(Auto, r"y = \log_28x", r"\log_{23}");
    refuses(Auto, r"y = \frac{x}23", "with braces");
    refuses(Auto, r"y = 2\frac{1}{2}x", "a sum or a product");
    refuses(Auto, r"y = \sin x + 2e-1", "2e minus 1");
    refuses(Auto, r"y = \operatorname{log} x", "natural or base 10");
    reads(
        Auto,
        r"y = x^2\frac12 + \frac01x + 2\frac{x}{3} + \log_10 100",
        "y = x^2/2 + 2*x/3 + log10(100)",
    );
}

#[test]
fn brackets_with_another_meaning() {
    for text in ["x(1)^2 + x(2)^2 = 1", "x[1] + y = 1", "y(x) = x^2", "Eq(y(x), x**2)"] {
        refuses(Auto, text, "an index or a function's value");
    }
    refuses(Auto, "y = [x]", "its floor");
    refuses(Auto, r"y = \left\{x\right\}", "fractional part");
    reads(Auto, "y = [x(x - 1)]{x}", "y = x*(x - 1)*x");
}

#[test]
fn maple() {
    for format in [Maple, Auto] {
        reads(format, "y = log[2](x)", "y = log2(x)");
        reads(format, "y = log[1/3](x)^2", "y = (ln(x)/ln(1/3))^2");
    }
    reads(Maple, "y = log[x](2)", "y = ln(2)/ln(x)");
    refuses(Auto, "y = log[x](2)", "may have the base b");
    reads(Auto, "y == Log[2] (x + 1)", "y = ln(2)*(x + 1)");
    refuses(Maple, "y = 2^x^2", "(a^b)^c or a^(b^c)");
    refuses(Maple, "y = sign(x)", "signum");
    refuses(Maple, "y = 2(x + 1)", "applies a to b");
}

#[test]
fn the_inverse_cotangent_has_two_ranges() {
    reads(Maple, "y = arccot(x) - 1", "y = pi/2 - atan(x) - 1");
    for (format, text) in
        [(Sage, "y == arccot(x)"), (Auto, "y == ArcCot[x]"), (Auto, "y = acot(x)")]
    {
        reads(format, text, "y = atan(x^-1)");
    }
    for text in ["y = arccot(x)", r"y = \operatorname{arccot} x"] {
        assert_eq!(refuses(Auto, text, "as in Maple").remedy(), Some(Remedy::Format));
    }
}

#[test]
fn matlab() {
    for (format, text) in
        [(Matlab, "y == 2^x^2"), (Auto, "y == 2.^x.^2"), (Auto, "@(x,y) y - 2^x^2")]
    {
        reads(format, text, "y = (2^x)^2");
    }
    reads(Auto, "y = 2^x^2 # not a.^b", "y = 2^(x^2)");
    refuses(Auto, "y = 2.^3.^x", "(a^b)^c or a^(b^c)");
    refuses(Matlab, "y == 2^-x^2", "(a^b)^c or a^(b^c)");
    refuses(Auto, "1 < x.^2 + y.^2 < 4", "a < b & b < c");
    refuses(Matlab, "~x > y", "(~a) > b");
    reads(Matlab, "~(x > y) & x > 0 | y < -1", "(x <= y and x > 0) or y < -1");
    refuses(Matlab, "x > 0 | y > 0 && x < 1", "(a | b) && c");
    refuses(Matlab, r"y == 2\pi", "write `b/a`");
    refuses(Auto, r"y == 2\x", r"`\x` is not supported");
    refuses(Matlab, "y == log(2, x)", "either argument");
}

#[test]
fn mathematica() {
    reads(Mathematica, "5 y == x + 2E-1", "5*y = x + 2*exp(1) - 1");
    for text in ["y == x + 2E-1", "y == Sin[x] + 1.5E+1"] {
        refuses(Auto, text, "as in Mathematica");
    }
    reads(Auto, "y == x + 1.5E-1", "y = x + 0.15");
    reads(Auto, "y == 2.*x + 2.*^-1 (* a (* b *) + x *) // Simplify", "y = 2*x + 0.2");
    refuses(Auto, "y == Sin[x] // Erf", "apply `Erf`");
    refuses(Mathematica, "x != y != 1", "compare a with c");
}

#[test]
fn an_odd_root_is_the_principal_one_in_the_systems() {
    let (principal, real) = ("y^3 = x and x >= 0", "y^3 = x");
    for format in [Sympy, Sage, Maple, Mathematica, Matlab] {
        reads(format, "y = x^(1/3)", principal);
    }
    for text in ["y == x.^(1/3)", "y == Power[x, 1/3]", "from sympy import *\ny - cbrt(x)"] {
        reads(Auto, text, principal);
    }
    for (format, text) in
        [(Auto, "y = x**(1/3)"), (Auto, "y == CubeRoot[x]"), (Sympy, "y - np.cbrt(x)")]
    {
        reads(format, text, real);
    }
}

#[test]
fn singular_forms_monomials_first() {
    for (polynomial, expected) in [
        ("2x^2+y^2-1", "4*x^2 + y^2 - 1"),
        ("x^2^3-y", "x^6 - y"),
        ("-xy^2+1", "1 - x^2*y^2"),
        ("3/2x2^2-2x*y**2", "9/4*x^4 - 2*x*y^2"),
        ("x/2/3-y2/3", "3/2*x - y^2/3"),
    ] {
        reads(Singular, polynomial, expected);
        reads(Auto, &format!("> ring r=0,(x,y),dp;\n> poly f={polynomial};"), expected);
    }
    refuses(Singular, "x/2y-1", "without the remainder");
    refuses(Singular, "3 / 2*x-y", "without the remainder");
}

#[test]
fn a_ring_must_have_real_coefficients() {
    let singular = |ring: &str| format!("ring r{ring}; poly f = x2+y2-1;");
    for field in ["0", "(0,a)", "QQ", "(real,50)", "integer"] {
        reads(Auto, &singular(&format!(" = {field},(x,y),dp")), CIRCLE);
    }
    reads(Auto, "ring r = QQ[u,v]; poly f = u2+v2-1;", CIRCLE);
    refuses(Auto, &singular(""), "characteristic 32003");
    refuses(Auto, &singular("=(7,a),(x,y),dp"), "characteristic is 7");
    for field in ["(integer,7)", "ZZ/7", "p"] {
        refuses(Auto, &singular(&format!("={field},(x,y),dp")), "not known to be real");
    }
    let sage = |ring: &str| format!("R.<x,y> = {ring}\nx^2 + y^2 - 1");
    for ring in ["QQ[]", "PolynomialRing(RR, 2, order='lex')"] {
        reads(Auto, &sage(ring), CIRCLE);
    }
    reads(Auto, "R.<x> = QQ[]; S.<y> = R[]; x^2 + y^2 - 1", CIRCLE);
    for ring in ["GF(7)[]", "PolynomialRing(Zmod(6))", "Integers(7)[]", "FreeAlgebra(QQ)", "K[]"] {
        refuses(Auto, &sage(ring), "not known to be real");
    }
    refuses(Auto, &format!("x,y\n{}\nx-y", "9".repeat(50)), "characteristic is 999");
}

#[test]
fn a_comment_hides_no_part_of_the_formula() {
    refuses(Auto, "y = 0.333... + x", "write out the terms");
    refuses(Auto, "y = 1 + x + ... + x^5\n+ 1", "write out the terms");
    refuses(Auto, "(x\n % 2\n - y)", "a remainder");
    refuses(Sympy, "y - x % period", "a remainder");
    reads(Auto, "x^2 + ...\n y^2 - 1", CIRCLE);
    reads(Auto, "x.^2 + y.^2\n%{\n + x\n%}\n - 1", CIRCLE);
    reads(Auto, "x^2 + y^2 <= 1 & x > 0 # from C:\\curves", "x^2 + y^2 <= 1 and x > 0");
}

#[test]
fn a_table_s_empty_cells_shift_nothing() {
    for table in [
        "-1,0,1\n,,\n1,0,0",
        ",,\n-1,0,1\n1,0,0",
        "-1\t0\t1\n\t\t\n1\t0\t0",
        "a;b;c\n;;\n-1;0;1\n1;0;0",
        "-1\r\n\r\n1\r\n",
    ] {
        refuses(Table, table, "empty row");
    }
    for table in [",-1,1\n,1,0", ";-1;1\n;1;0", "-1,,1\n1,,1", "[[,-1,1],[,1,0]]"] {
        refuses(Table, table, "empty cell");
    }
    refuses(Table, "[[-1,0,1],[],[1,0,0]]", "0 cells");
    refuses(Table, "NaN,NaN\n-1,1\n1,0", "may be a header");
    refuses(Table, ",a,b\n0,-1,1\n1,1,0", "may number the rows");
    refuses(Table, "y2,y1,y0\n1,0,-1\n0,0,1", "rising order");
    refuses(Table, "1.000;2,5\n1;1", "1.000 or 1000");
    reads(Auto, "-1,0,1,\r\n\r\n0,0,0,\r\n1,0,0,\r\n,,,\r\n", CIRCLE);
    reads(Table, "-1\n# no gap\n0\n1\n\n", "x^2 = 1");
}

#[test]
fn brackets_decide_a_table_s_rows() {
    for table in
        ["[-1,0;0,1;1,0]", "[-1 0; 0 1; 1 0];", "[-1, 0\n 0 1 # x\n 1, 0]", "[[-1,0];[0,1];[1,0]]"]
    {
        reads(Auto, table, "x^2 + x*y = 1");
    }
    reads(Auto, "[-1,1;1,0]", "x + y = 1");
    reads(Auto, "[-1;0;1]", "x^2 = 1");
    reads(Auto, "[\n\t[\n\t\t-1,\n\t\t2\n\t],\n\t[\n\t\t1,\n\t\t0\n\t]\n]", "x + 2*y = 1");
    reads(Auto, "[[-1 0\n  1 0]\n [ 1 0\n  0 0]]", "x + y^2 = 1");
    refuses(Auto, "-1,0;0,1;1,0", "decimal commas, or rows");
    refuses(Table, "A = [-1\n0\n1]", "may be a header");
    refuses(Table, "[[[1,2],[3,4]],[[5,6],[7,8]]]", "one list of rows");
    refuses(Auto, "P[1(0,P[1(1,2)(1,3)])(1,P[0(0,3)])]", "may appear once");
}

#[test]
fn a_table_past_the_limits_is_refused_whole() {
    refuses(Auto, &format!("1,2,3{}4", ",".repeat(1 << 16)), "65536 cells, the limit");
    refuses(Auto, &format!("1,2,3{}4,5,6", "\n".repeat(1 << 21)), "lines, the limit");
}

#[test]
fn a_value_is_advised_only_for_a_constant() {
    for (text, cause) in [
        ("struveh(0, x) = y", "unknown function `struveh`"),
        ("y == DawsonF[x]", "unknown function `DawsonF`"),
        (r"y = \operatorname{dawson} x", "unknown function `dawson`"),
        ("|x + jy| = 1", "imaginary unit"),
        ("y < oo", "`oo` is not supported"),
    ] {
        assert_eq!(refuses(Auto, text, cause).remedy(), None, "{text}");
    }
    for (text, name) in [("y = a(x + 1)", "a"), ("y = ax^2", "a"), (r"y = \alpha x", "alpha")] {
        let error = refuses(Auto, text, "unknown name");
        assert_eq!(error.remedy(), Some(Remedy::Parameter(name.into())));
    }
}

#[test]
fn only_the_command_names_its_options() {
    let shell = Shell::new();
    for (text, option) in [
        ("y=k*x", "--set k=VALUE"),
        ("x+X=y", "--vars"),
        ("f(a,b,c,d)=a*b-c*d", "--vars"),
        ("z=x*y", "--set z=0"),
        ("y=arccot(x)", "--format"),
    ] {
        let drawn =
            text.parse().and_then(|relation| RENDERERS[0].draw(&relation, &view("0,1,0,1", 1, 1)));
        assert!(!drawn.unwrap_err().to_string().contains("--"), "{text}");
        assert!(message(&shell.run(&format!("plot {text} -o a.png"))).contains(option), "{text}");
    }
    assert!(!message(&shell.run("plot y=struveh(0,x) -o a.png")).contains("--set"));
    let black =
        |arguments: &str| shell.json(&format!("plot {arguments} -o a.png"))["black"].clone();
    assert_eq!(black("y=2^x^2 --format matlab"), black("y=(2^x)^2"));
}
