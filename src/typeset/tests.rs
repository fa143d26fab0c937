use super::{Bracket, MOST_SHOWN, Notation};
use crate::expression::testing::{
    assert_means, condition_tape, grid_on, holds, value_as_written, values_of,
};
use crate::input::{Format, Reader, Relation};
use crate::testing::{Random, multiplied};

/// The notation on one line. Braces stand for the grouping that its layout shows.
fn flat(notation: &Notation) -> String {
    let script = |sign: char, script: &Option<Box<Notation>>| {
        script.as_ref().map_or(String::new(), |script| format!("{sign}{{{}}}", flat(script)))
    };
    match notation {
        Notation::Letter(letter) => letter.to_string(),
        Notation::Word(text) | Notation::Number(text) => text.clone(),
        Notation::Operator(operator) => {
            let [before, after] = operator.spaces.map(|space| if space > 0.2 { " " } else { "" });
            [before, operator.text, after].concat()
        }
        Notation::Row(parts) => parts.iter().map(flat).collect(),
        Notation::Fraction(parts) => format!("{{{} over {}}}", flat(&parts[0]), flat(&parts[1])),
        Notation::Scripts { base, below, above } => {
            flat(base) + &script('_', below) + &script('^', above)
        }
        Notation::Root { index: 2, radicand } => format!("√{{{}}}", flat(radicand)),
        Notation::Root { index, radicand } => format!("√[{index}]{{{}}}", flat(radicand)),
        Notation::Bracketed(bracket, inner) => bracket.symbols().join(&flat(inner)),
        Notation::Cases(rows) => {
            let rows = rows.iter().map(|[value, when]| format!("{} {}", flat(value), flat(when)));
            format!("[{}]", Vec::from_iter(rows).join("; "))
        }
    }
}

fn shown(relation: &Relation) -> String {
    flat(&relation.notation(MOST_SHOWN))
}

/// Each line has a text, `=>`, and how it is shown.
fn assert_shown(reader: &Reader, table: &str) {
    let cases = table.lines().filter_map(|line| line.trim().split_once(" => "));
    let wrong = Vec::from_iter(cases.filter_map(|(text, expected)| {
        let found = reader.parse(text).map_or_else(|error| error.to_string(), |read| shown(&read));
        (found != expected).then(|| format!("{text} => {found}"))
    }));
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn grouping_is_shown_as_it_was_read() {
    assert_shown(
        &Reader::new(),
        r"y = -x^2 => y = −x^{2}
        y = (-x)^2 => y = (−x)^{2}
        y = sin x^2 => y = sin(x^{2})
        y = sin(x)^2 + sin^2 x + sin(x)^y => y = sin^{2}(x) + sin^{2}(x) + (sin(x))^{y}
        y = 2^3^2 + (2^3)^2 => y = 2^{3^{2}} + (2^{3})^{2}
        e^xy = 1 => e^{x}y = 1
        x/y/z = x/(y/z) => {{x over y} over z} = {x over {y over z}}
        y = x^1/2 => y = {x^{1} over 2}
        y = 1/4 (x + 1) => y = {1 over 4}(x + 1)
        ((x)) - (y - 1) + (x + y) => x − (y − 1) + x + y = 0
        x + -y = x*-y - -(x + 1) => x + (−y) = x(−y) − (−(x + 1))
        2*3*x*4 = 2*x*y*(1/2) => 2⋅3x⋅4 = 2xy⋅{1 over 2}
        y = (x + 1)! + x!^2 => y = (x + 1)! + (x!)^{2}
        y = sqrt(x)^2 + cbrt(x) + |x|^2 + floor(x) ceil(y) => y = (√{x})^{2} + √[3]{x} + |x|^{2} + ⌊x⌋⌈y⌉
        1 < x^2 + y^2 <= 4 < x => 1 < x^{2} + y^{2} ≤ 4 < x
        x > 0 and y != 0 or not x >= y => (x > 0 and y ≠ 0) or not (x ≥ y)
        And(x > 0, Or(y > 0, Lt(y, x)), x < 1) => x > 0 and (y > 0 or y < x) and x < 1",
    );
    let mathematica = Reader::new().format(Format::Mathematica);
    assert_shown(&mathematica, "y == 1/2x + x^(1/3) => y = {1 over 2}x + x^{{1 over 3}}");
    assert_shown(&Reader::new().format(Format::Matlab), "y == 2^3^x => y = (2^{3})^{x}");
    assert_shown(&Reader::new().format(Format::Singular), "2x^2-xy2 => (2x)^{2} − xy^{2} = 0");
}

#[test]
fn numbers_are_exact_and_short() {
    assert_shown(
        &Reader::new(),
        r"y = 0.1 + 2.50 + 1e3 + 0.00012 + 22/7 + pi => y = 0.1 + 2.5 + 1000 + 0.00012 + {22 over 7} + π
        y = 1e-50 + 1.5e20 x + 2e-9^2 => y = 10^{−50} + 1.5×10^{20}x + (2×10^{−9})^{2}
        y = 1234567890123456789012345678901234567890123 => y = 12345678…0123
        [-1,0,0.5;0,0,0;1,-1/3,0] => −{1 over 3}x^{2}y + x^{2} + 0.5y^{2} − 1 = 0",
    );
}

#[test]
fn functions_that_are_written_out_keep_their_names() {
    assert_shown(
        &Reader::new(),
        r"y = tan x + sec(x) + asin(x) + acoth(x) + sign(x) => y = tan(x) + sec(x) + arcsin(x) + arccoth(x) + sgn(x)
        y = log(x) + log(x, 3) + log2(x) + log_y (x) => y = ln(x) + log_{3}(x) + log_{2}(x) + log_{y}(x)
        y == Log[3, x] + ArcTan[x, y] => y = log_{3}(x) + atan2(y, x)
        x mod 3 = max(x, y, 1) + round(x) + hypot(x, y) => mod(x, 3) = max(x, y, 1) + round(x) + hypot(x, y)
        y = gamma(x) + zeta(x) + besselj(1/2, x) + J_0(x)^2 => y = Γ(x) + ζ(x) + J_{0.5}(x) + J_{0}^{2}(x)
        y = lambertw(x) + lambertw(x, -1) + erfc(x) + expint(x) => y = W(x) + W_{−1}(x) + erfc(x) + E_{1}(x)
        y = lowergamma(2, x) + uppergamma(2, x) + trigamma(x) => y = γ(2, x) + Γ(2, x) + ψ_{1}(x)
        y = lgamma(x) + sinc(x) + airyaiprime(x) + gcd(x, y, 6) => y = ln(|Γ(x)|) + sinc(x) + Ai′(x) + gcd(x, y, 6)
        re((x + i y)^2) = abs(conj(x + i y)) => Re((x + iy)^{2}) = |conj(x + iy)|
        y = if(x < 0, -x, x^2) => y = [−x if x < 0; x^{2} otherwise]
        y = 2x {x > 0} and y < 1 => y = ([2x if x > 0]) and y < 1",
    );
}

#[test]
fn names_are_the_users() {
    assert_shown(
        &Reader::new(),
        r"r = cos(2 theta) => r = cos(2θ)
        r(theta) = theta => r = θ
        (cos t, sin t) => x = cos(t) and y = sin(t)
        X^2 + Y = 1 => X^{2} + Y = 1
        f(u) = u^2 => y = u^{2}
        Plot[y^2, {y, 0, 1}] => y′ = y^{2}
        PolarPlot[s, {s, 0, Pi}] => r = s and s ≥ 0 and s ≤ π
        a = 0.5; g(u) = u^2 - a; d = x y; g(d) = g(x) => g(d) = g(x) where a = 0.5, g(u) = u^{2} − a, d = xy",
    );
    let reader = Reader::new().variables(["u", "speed"]).unwrap().integers(["n"]).unwrap();
    let reader = reader.parameter("alpha", "1/3").unwrap().parameter("k_1", "u^2").unwrap();
    assert_shown(&reader, "2 speed u = alpha k_1 + n => 2speed⋅u = αk_{1} + n");
    assert_eq!(reader.parse("u = 1").unwrap().axis_names(), ["u", "speed", "z"]);
    let call = Relation::parse("ContourPlot[p == q, {q, 0, 1}, {p, 0, 1}]").unwrap();
    assert_eq!(call.axis_names(), ["q", "p", "z"]);
    assert_shown(&Reader::new().complex("z").unwrap(), "abs(z^2 - 1) < 1 => |z^{2} − 1| < 1");
}

#[test]
fn mathml_is_one_element_whose_text_is_escaped() {
    let math = Relation::parse("x < y/2").unwrap().to_mathml();
    let content = math.strip_suffix("</math>").unwrap().split_once('>').unwrap().1;
    let less = r#"<mo lspace="0.28em" rspace="0.28em">&lt;</mo>"#;
    assert_eq!(
        content,
        format!("<mrow><mi>x</mi>{less}<mfrac><mi>y</mi><mn>2</mn></mfrac></mrow>")
    );
}

#[test]
fn long_and_deep_formulas_are_cut_short() {
    let sum = |term: fn(usize) -> String| Vec::from_iter((1..3000).map(term)).join(" + ");
    let steps = String::from_iter((1..=30).map(|k| format!("u{k} = u{0}^2 + u{0} + y; ", k - 1)));
    let cases = [
        (sum(|k| format!("{k}*x^{}*y^{}", k % 50, k / 50)), " + … = 0"),
        (sum(|k| format!("{k} x^2")) + " = y + 1", " + … = y + 1"),
        (Vec::from_iter((0..2000).map(|k| format!("x = {k}"))).join(" or "), " or …"),
        (format!("y = {}x{}", "sin(".repeat(900), ")".repeat(900)), "))"),
        (format!("y = x{}", "/2".repeat(20_000)), ""),
        (format!("y = max(x{})", ", x".repeat(3000)), ", …)"),
        (format!("u0 = x; {}u30 = 1", steps.replace("+ y", "+ x y + 1")), ", …"),
    ];
    for (text, end) in cases {
        let shown = shown(&Relation::parse(&text).unwrap());
        assert!(shown.len() < 2000 && shown.contains('…') && shown.ends_with(end), "{shown}");
    }
}

/// Text in the language, which has parentheses only where the notation has them or its layout groups.
fn as_text(notation: &Notation) -> String {
    match notation {
        Notation::Operator(operator) => match operator.text {
            "" | "⋅" | "×" => "*".into(),
            "!" => "! ".into(),
            text => format!(" {text} "),
        },
        Notation::Row(parts) => parts.iter().map(as_text).collect(),
        Notation::Fraction(parts) => format!("(({})/({}))", as_text(&parts[0]), as_text(&parts[1])),
        Notation::Scripts { base, below, above } => {
            let scripts = [('_', below), ('^', above)].into_iter();
            let scripts = scripts.filter_map(|(sign, script)| {
                Some(format!("{sign}({})", as_text(script.as_ref()?)))
            });
            as_text(base) + &String::from_iter(scripts)
        }
        Notation::Root { index, radicand } => format!("√[{index}]({})", as_text(radicand)),
        Notation::Bracketed(Bracket::Bars, inner) => format!("abs({})", as_text(inner)),
        Notation::Bracketed(bracket, inner) => bracket.symbols().join(&as_text(inner)),
        Notation::Cases(rows) => {
            let row = |[value, when]: &[Notation; 2]| match as_text(when).strip_prefix(" if ") {
                Some(condition) => format!("{condition}, {}", as_text(value)),
                None => as_text(value),
            };
            format!("if({})", Vec::from_iter(rows.iter().map(row)).join(", "))
        }
        leaf => flat(leaf),
    }
}

/// `form`, with random values for each `#` and conditions for each `?`. Most are not in parentheses, so
/// that the parser chooses the grouping.
fn filled(form: &str, random: &mut Random, depth: usize) -> String {
    const LEAVES: &str = "x;y;x;y;2;3;0.5;1.25;1e-9;pi;e;2x;x y";
    const VALUES: &str = "# + #;# - #;# - (#);#*#;(#)(#);#/#;#/(#);-#;(-#);(#);#^2;(#)^3;2^#;(#)^(#);\
        sin #;sin(#);cos^2(#);tan(#);abs(#);floor(#);sqrt(#);cbrt(#);exp(#);log(#, 3);asinh(#);\
        max(#, #, #);mod(#, #);if(?, #, #)";
    const CONDITIONS: &str = "# < #;# >= #;# = #;# != #;# < # <= #;? and ?;? or ?;not ?;(?)";
    let mut fill = |forms: &str| {
        let forms = Vec::from_iter(forms.split(';'));
        let form = forms[random.below(forms.len())];
        let depth = depth.saturating_sub(1 + random.below(2));
        filled(form, random, depth)
    };
    let part = |letter| match (letter, depth) {
        ('#', 0) => fill(LEAVES),
        ('#', _) => fill(VALUES),
        ('?', 0) => fill("# > #"),
        ('?', _) => fill(CONDITIONS),
        _ => letter.to_string(),
    };
    form.chars().map(part).collect()
}

/// The text that is shown for `text`, unless that is refused as ambiguous.
fn shown_as_text(text: &str) -> Option<String> {
    Some(as_text(&Relation::parse(text).ok()?.notation(MOST_SHOWN)))
}

#[test]
fn what_is_shown_of_a_value_reads_back_as_that_value() {
    let (mut random, mut compared) = (Random::new(20), 0);
    let points = &grid_on([[-0.7, 1.9], [0.3, 2.3]])[6..10];
    for _ in 0..multiplied(600) {
        let text = filled("#", &mut random, 4);
        let Some(again) = shown_as_text(&text).filter(|_| !text.contains("if")) else { continue };
        let again = again.strip_suffix(" = 0").unwrap();
        let [before, after] = [&text, again].map(|text| value_as_written(text, points));
        for (before, after) in before.iter().zip(&after) {
            let Some(((a, _), (b, _))) = before.to_float().zip(after.to_float()) else { continue };
            assert!((a.clone() - b).abs() <= a.abs() * 1e-30, "`{text}` is shown as `{again}`");
            compared += 1;
        }
    }
    assert!(compared > multiplied(800), "{compared}");
}

#[test]
fn what_is_shown_of_a_relation_reads_back_as_that_relation() {
    let (mut random, mut compared) = (Random::new(21), 0);
    let points = &grid_on([[-0.7, 1.9], [0.3, 2.3]])[5..15];
    for _ in 0..multiplied(300) {
        let text = filled("?", &mut random, 4);
        let Some(again) = shown_as_text(&text) else { continue };
        let tape = condition_tape(&text);
        let truths = points.iter().map(|point| holds(&tape, &values_of(&tape, point), false));
        compared += assert_means(&condition_tape(&again), points, &Vec::from_iter(truths), &text);
        assert_eq!(shown_as_text(&again), Some(again), "{text}");
    }
    assert!(compared > multiplied(1000), "{compared}");
}
