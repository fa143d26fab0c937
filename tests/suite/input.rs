//! What the parser accepts, and how it refuses the rest.

use std::time::Duration;

use fastrand::Rng;
use zeroset::{Control, Error, Format, Reader, Relation, Renderer, Window};

use crate::multiplier::{multiplied, repeated};
use crate::support::{draw, view};

pub fn same(a: &str, b: &str) {
    let view = view("-2.1,2,-2.2,2", 61, 47);
    assert!(draw(a, &view) == draw(b, &view), "{a} and {b} differ");
    assert!(draw(a, &view).counts().black > 0);
}

pub fn refused(text: &str, column: usize, cause: &str) {
    let Err(Error::Parse(error)) = Relation::parse(text) else { panic!("accepted: {text:.60}") };
    assert!(error.message().contains(cause), "{error}");
    assert_eq!(error.column(), column, "{error}");
}

#[test]
fn notations() {
    same("2xy + x(x - 1)(y + 1) = 1", "2*x*y + x*(x-1)*(y+1) - 1");
    same("-x**2 + 2^3^2/512 == y", "y = 1 - (x^2)");
    same("x^2y = .5e1 - 40E-1", "y*x*x = 1");
    same("x/2/2 = -y^1*2^-1", "x + 2y");
    same("(x^0 + 0^0) y = 1", "2y = 1");
}

#[test]
fn decimals_are_exact() {
    assert_eq!(draw("x = 0.1 + 0.2", &view("0,1,0,1", 10, 1)).runs(0)[0].columns(), 2..4);
    assert_eq!("0.1,1/3,-1e-3,2^-1".parse::<Window>().unwrap().to_string(), "1/10,1/3,-1/1000,1/2");
}

#[test]
fn faults_are_located() {
    refused("", 1, "empty");
    refused("x + * y", 5, "expected a number");
    refused("x + (y", 5, "never closed");
    refused("x + y)", 6, "closes nothing");
    refused("x +", 4, "ends");
    refused("x\n + 2 3", 6, "operator");
    refused("x/(1 - 1)", 2, "division by zero");
    refused("1/2x = y", 4, "ambiguous");
    refused("x ? y", 3, "unexpected character");
    refused("x + w", 5, "unknown name");
}

#[test]
fn limits_are_refused_before_the_work() {
    refused("9^9^9^9 x", 4, "limit");
    refused("x = 1e999999999", 5, "limit");
    refused("x = 1e-99999999999999999999999", 5, "limit");
    refused("(x+y+1)^100000", 8, "degree in x passes 1024");
    refused("y^1000 y^25", 8, "degree in y");
    refused("(x + y + 9^30)^1024 = 1", 15, "256 MiB");
    refused(&format!("{}x{}", "(".repeat(1001), ")".repeat(1001)), 1001, "nested");
    refused(&"1^".repeat(2000), 2002, "nested");
    refused(&"x".repeat(1 << 20), 1025, "degree in x");
    assert!(Relation::parse(&"et".repeat(1 << 9)).is_err());
    let too_large = |text: String| {
        let message = Relation::parse(&text).unwrap_err().to_string();
        assert!(message.contains("the limit"));
    };
    too_large(vec!["x > y"; 400_000].join(" and "));
    too_large("x < ".repeat(400_000) + "y");
    too_large(vec!["sin(x)"; 1_000_000].join(" + "));
    too_large(vec!["x = y"; 70_000].join(" or "));
    let endless = Reader::new().read(std::io::repeat(b' ')).unwrap_err();
    assert!(endless.is_bad_input() && endless.to_string().contains("64 MiB"));
}

#[test]
fn input_at_the_limits_is_ordinary() {
    let nested = format!("{}x{}", "-(".repeat(1000), ")".repeat(1000));
    let small_stack = std::thread::Builder::new().stack_size(128 << 10);
    small_stack.spawn(move || Relation::parse(&nested).unwrap()).unwrap().join().unwrap();
    same(&format!("{} = 250000", ["x", "y^2"].repeat(250_000).join(" + ")), "x + y^2 = 1");
    same("x^1024 = 2^-1024", "4x^2 = 1");
}

const CONIC: &str = "3x^2 - x y + y^2/2 - 5/4";

#[test]
fn each_tool_s_spelling() {
    for text in [
        "Eq(3*x**2 - x*y + Rational(1, 2)*y**2, 5/4)",
        "sage: R.<u,v> = QQ[]\nsage: f = 3*u^2 - u*v + 1/2*v^2 - 5/4",
        "# conic\r\nq := 1200\\\r\n00*x^2 - 40000*x*y\r\n + 20000*y^2 - 50000:",
        "(* conic *) f[s_, t_] := 3 s^2 - s t + t^2/2 == 1.25`16*^0",
        "syms x y; % conic\nh = @(a,b) 3*a.^2 - a.*b ... more\n + b.^2./2 - 1.25;",
        "ring r = 0,(x,y),dp;\npoly p = 3x2-xy+1/2y2-5/4; // conic",
        "12x2-4xy+2y2-5",
        r"\[ 3x^2-x\cdot y+\frac12 y^{2} \, = \left(\frac{\sqrt{25}}{4}\right) \]",
        "\u{feff}3X² − X·Y + Y²÷2 = 5×2⁻²",
        "p, q\n0\n12*p^2-4*p*q\n+2*q^2-5",
        "P[2(0,P[2(0,-5)(2,12)])(1,P[1(1,-4)])(2,P[0(0,2)])]",
        "-5 0 2\n0 -4 0\n12 0 0",
        "My conic\n\ny0;y1;y2\n-1,25;0;0,5\n\n0;-1;0\n3;0;0;\n;;\n",
        "\"-1,25\",0,\"0,5\"\n0,-1,0\n3,0,0",
        "[[-5/4, 0, .5], [0, -1, 0], [3e0, 0, 0]]",
    ] {
        same(text, CONIC);
    }
}

#[test]
fn each_encoding() {
    let (text, view) = ("3x² - x·y + y²/2 - 5/4\r\n", view("-2,2,-2,2", 50, 50));
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        Vec::from_iter(format!("{mark}{text}").encode_utf16().flat_map(bytes))
    };
    let latin = Vec::from_iter(text.chars().map(|c| c as u8));
    for bytes in [
        latin,
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
    ] {
        assert!(
            Renderer::new().draw(&Reader::new().read(&bytes[..]).unwrap(), &view).unwrap()
                == draw(CONIC, &view)
        );
    }
    assert!(
        Reader::new()
            .read(&b"\x89PNG\r\n\x1a\n\0\0"[..])
            .unwrap_err()
            .to_string()
            .contains("not text")
    );
}

#[test]
fn functions_in_each_spelling() {
    same(
        r"y=\sin^2 2x\cos x+\operatorname{sgn}\left|x\right|",
        "y = sin(2*x)^2*cos(x) + sign(abs(x))",
    );
    same("y == Log[3, x] + ArcTan[x, 2] Pi/E", "y = log(x, 3) + atan2(2, x)*pi/exp(1)");
    same(r"y = \log_{10} x + \sqrt[3]{x} + \lfloor x \rfloor", "y = log10(x) + x^(1/3) + floor(x)");
    same("(x > 0) & (y > x) | ~(y > -1)", "x > 0 and y > x or y <= -1");
    same("||x| - 1| = xsin(y)", "abs(abs(x) - 1) = x*np.sin(y)");
}

#[test]
fn ambiguity_is_named_and_never_guessed() {
    refused(r"y = \log x", 5, "natural or base 10");
    refused(r"$y = x^23$", 7, "x^{23}");
    refused("y = 1,5", 6, "decimal comma");
    refused("1,5", 2, "decimal comma");
    refused("x^2 - 1\ny - x", 1, "another curve");
    refused("x = 1\n-y = 2", 1, "another curve");
    refused("x,y\n0\nx^2-y,\nx-1", 1, "another curve");
    refused("x,y\n7\nx^2-y", 1, "characteristic is 7");
    refused("y = sin x/2", 10, "f(a)/b");
    refused("y = sin^-1(x)", 5, "inverse");
    refused("x + X = y", 5, "one variable or two");
    refused("1;1,250\n2;3", 3, "1.250 or 1250");
    refused("NaN,0,2\n1,2,3\n4,5,6", 1, "header");
    refused("1,0,2\n1,(2),3\n4,5,6", 3, "not a number");
    refused("1 2 3\n4 5", 1, "2 cells");
    refused("y = sine(x)", 5, "did you mean `sin`");
    refused("y = sqr(x)", 5, "did you mean `sqrt`");
    refused("a = x^2 + y", 1, "unknown name `a`");
    let surface = Renderer::new().draw(&"z = x y".parse().unwrap(), &view("0,1,0,1", 1, 1));
    assert!(surface.unwrap_err().to_string().contains("is a surface"));
}

#[test]
fn variables_parameters_and_formats_can_be_given() {
    let view = view("-2,2,-2,2", 50, 50);
    let reader = Reader::new()
        .variables(["y", "x"])
        .unwrap()
        .parameter("a", "5/4")
        .unwrap()
        .parameter("b", "sqrt(4a + 4)")
        .unwrap();
    let drawn =
        |reader: &Reader, text| Renderer::new().draw(&reader.parse(text).unwrap(), &view).unwrap();
    assert!(drawn(&reader, "by^2 - xy + x^2/2 = a") == draw(CONIC, &view));
    assert!(drawn(&Reader::new().format(Format::Table), "-1 2") == draw("2y = 1", &view));
    assert!(reader.parameter("x", "1").is_err() && Reader::new().parameter("a", "w").is_err());
}

#[test]
fn random_and_mutated_text_never_panics() {
    let words: Vec<&str> = "x y z 0 1 2 9 0.5 1e9 e pi + - - * / ^ ^ ( ( ) ) [ ] { } | , ; = < >= != and or not sin tan sqrt ln floor min atan2 ² ⁻ √ \\frac \\sqrt \\ \\left \\right \\quad \\\\ \\begin{ & log ring R.< Out[ %{ .^ 2E-1 $ P[ poly f := @( % # (* ... _ \" r t θ i I re abs conj mod round hypot if Piecewise True : .. -> \\over \\bmod \\{ \\} \\begin{cases} \\end{cases} a= g( é \n \n \t".split(' ').collect();
    let samples = [
        CONIC,
        "P[1(0,P[1(1,2)])(1,P[0(0,3)])]",
        "1;2,5\n3;4",
        "x,y\n0\nx*y-1",
        r"\frac{x}{2}\le\sqrt[3]{y}",
        "0 < x^y < tan(x) or sqrt(2)x = pi/y",
        "[[1,2],[3,4]]",
        "ring r=0,(x,y),dp; poly f=3/2xy2^2;",
        "@(x,y) 2.^x.^2 - y",
        "a = 2; g(u) = u^a\nd = g(x); g(d) = y",
        "y = if(x<0, mod(x,2), {y>1:2,3}) {x<1}",
        r"y=\begin{cases}{x\over 2}&x<0\\1&\text{else}\end{cases}",
        "y == Piecewise[{{x, x < 0}}, 1]",
        "z = x + i y; |asin(z)/z^2| = re(z^i)",
        "(cos t, r θ)",
        "ContourPlot[x == y, {x, 0, Pi}, {y, 0, 1}, PlotRange -> {{0, 1}, {0, 1}}]",
        "ParametricPlot[{t, t}, {t, 0, 1}]",
        "fimplicit(@(x,y) x - y, [0 1], 'r')",
        "implicitplot(x = y, x = 0..1, y = 0..1)",
    ];
    let (random, mut accepted) = (&mut Rng::with_seed(5), Vec::new());
    for round in repeated(0..80_000) {
        let mut text: Vec<String> = if round % 4 == 0 {
            Vec::new()
        } else {
            samples[round % samples.len()].chars().map(String::from).collect()
        };
        for _ in 0..random.usize(1..if text.is_empty() { 12 } else { 4 }) {
            let at = random.usize(..=text.len());
            text.splice(
                at..(at + random.usize(..2)).min(text.len()),
                [random.choice(&words).unwrap().to_string()],
            );
        }
        match Relation::parse(&text.concat()) {
            Ok(relation) if round % 32 < 3 => accepted.push(relation),
            Ok(relation) => assert!(!relation.to_mathml().contains('…'), "{}", relation.text()),
            Err(error) => assert!(error.is_bad_input() && !error.to_string().is_empty()),
        }
    }
    let draws = |relation: &&Relation| {
        let control = Control::new().stop_after(Duration::from_millis(5));
        Renderer::new().draw_with(relation, &view("-2,2,-2,2", 3, 3), &control).is_ok()
    };
    assert!(accepted.iter().filter(draws).count() > multiplied(100));
}

#[test]
fn a_spreadsheets_error_cell_is_not_a_comment() {
    for cell in ["#DIV/0!", "#N/A", "#NAME?", "#WERT!", "#####"] {
        for table in
            [format!("{cell},0,1\n0,0,0\n1,0,0"), format!("-1;0;{cell}\n0;0;{cell}\n1;0;{cell}")]
        {
            assert!(Relation::parse(&table).is_err(), "{table}");
        }
    }
    assert!(Relation::parse("#####\n# A circle!\n-1,0,1 # x^0\n0,0,0\n1,0,0").is_ok());
}
