//! The names that have a meaning in every input.

use crate::expression::{Binary, Comparison, Op, Part, Unary};
use crate::input::token::{Call, Token};

pub const FUNCTIONS: &[(&str, Call)] = {
    use Call::{Compare, Of, OfReciprocal, OfTwo, Ratio, Reciprocal};
    use Unary::*;
    &[
        ("sqrt", Of(Root(2))),
        ("cbrt", Of(Root(3))),
        ("cuberoot", Of(Root(3))),
        ("abs", Of(Abs)),
        ("sign", Of(Sign)),
        ("sgn", Of(Sign)),
        ("signum", Of(Sign)),
        ("floor", Of(Floor)),
        ("ceil", Of(Ceil)),
        ("ceiling", Of(Ceil)),
        ("exp", Of(Exp)),
        ("ln", Of(Ln)),
        ("log", Call::Log),
        ("log2", Of(Log2)),
        ("log10", Of(Log10)),
        ("sin", Of(Sin)),
        ("cos", Of(Cos)),
        ("tan", Ratio(Sin, Cos)),
        ("cot", Ratio(Cos, Sin)),
        ("sec", Reciprocal(Cos)),
        ("csc", Reciprocal(Sin)),
        ("asin", Of(Asin)),
        ("acos", Of(Acos)),
        ("atan", Call::Atan),
        ("acot", OfReciprocal(Atan)),
        ("asec", OfReciprocal(Acos)),
        ("acsc", OfReciprocal(Asin)),
        ("sinh", Of(Sinh)),
        ("cosh", Of(Cosh)),
        ("tanh", Of(Tanh)),
        ("coth", Reciprocal(Tanh)),
        ("sech", Reciprocal(Cosh)),
        ("csch", Reciprocal(Sinh)),
        ("asinh", Of(Asinh)),
        ("acosh", Of(Acosh)),
        ("atanh", Of(Atanh)),
        ("acoth", OfReciprocal(Atanh)),
        ("asech", OfReciprocal(Acosh)),
        ("acsch", OfReciprocal(Asinh)),
        ("atan2", OfTwo(Binary::Atan2)),
        ("min", OfTwo(Binary::Min)),
        ("max", OfTwo(Binary::Max)),
        ("pow", OfTwo(Binary::Power)),
        ("power", OfTwo(Binary::Power)),
        ("rational", OfTwo(Binary::Divide)),
        ("eq", Compare(Comparison::Equal)),
        ("ne", Compare(Comparison::NotEqual)),
        ("lt", Compare(Comparison::Less)),
        ("le", Compare(Comparison::LessOrEqual)),
        ("gt", Compare(Comparison::Greater)),
        ("ge", Compare(Comparison::GreaterOrEqual)),
    ]
};

/// A name that has its meaning in every input. Case does not matter, and `arc` may stand for `a`.
pub fn built_in(word: &str) -> Option<Token> {
    let lower = word.to_ascii_lowercase();
    let short = lower.strip_prefix("arc").map_or(lower.clone(), |rest| format!("a{rest}"));
    Some(match (word, &*short) {
        ("And", _) => Token::Call(Call::And),
        ("Or", _) => Token::Call(Call::Or),
        ("Not", _) => Token::Call(Call::Not),
        _ if lower == "arccot" && word != "ArcCot" => Token::Call(Call::Arccot),
        (_, "and") => Token::And,
        (_, "or") => Token::Or,
        (_, "not") => Token::Not,
        (_, "pi" | "π") => Token::Atom(Op::Pi),
        (_, "e") => Token::Euler,
        _ => Token::Call(FUNCTIONS.iter().find(|(name, _)| *name == short)?.1),
    })
}

/// These give way to a product of known names: with a parameter r, `re` is r·e.
pub const FURTHER_FUNCTIONS: &[(&str, Call)] = &[
    ("mod", Call::Mod),
    ("rem", Call::Rem),
    ("fmod", Call::Rem),
    ("round", Call::Round),
    ("rint", Call::RoundToEven),
    ("hypot", Call::Hypot),
    ("if", Call::If),
    ("where", Call::If),
    ("piecewise", Call::Piecewise),
    ("re", Call::Part(Part::Real)),
    ("real", Call::Part(Part::Real)),
    ("im", Call::Part(Part::Imaginary)),
    ("imag", Call::Part(Part::Imaginary)),
    ("arg", Call::Part(Part::Argument)),
    ("argument", Call::Part(Part::Argument)),
    ("angle", Call::Part(Part::Argument)),
    ("conj", Call::Part(Part::Conjugate)),
    ("conjugate", Call::Part(Part::Conjugate)),
];

pub fn further(word: &str) -> Option<Token> {
    Some(match &*word.to_ascii_lowercase() {
        "i" | "ⅈ" => Token::Imaginary,
        "degree" if word == "Degree" => Token::Degree,
        "true" | "otherwise" | "else" => Token::Otherwise,
        lower => Token::Call(FURTHER_FUNCTIONS.iter().find(|(name, _)| *name == lower)?.1),
    })
}
