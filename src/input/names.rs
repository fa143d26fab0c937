//! What names mean: variables, parameters, constants and functions.

use super::token::{Call, Token};
use super::{Fault, Parsed};
use crate::error::Remedy;
use crate::expression::variables::{ANGLE, FIRST_INTEGER, RADIUS, TIME};
use crate::expression::{Binary, Comparison, Node, Op, Unary};

const FUNCTIONS: &[(&str, Call)] = {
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
        ("mod", Call::Mod),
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

const RANGING: [(&str, usize); 5] =
    [("r", RADIUS), ("theta", ANGLE), ("θ", ANGLE), ("ϑ", ANGLE), ("t", TIME)];

#[derive(Clone, Debug, Default)]
pub struct Names {
    /// In the order of the axes.
    pub variables: Vec<String>,
    pub parameters: Vec<(String, Vec<Node>)>,
    pub integers: Vec<String>,
    /// The spelling and the place of the first use of r, θ and t.
    first_uses: [Option<(&'static str, usize)>; 3],
    /// How each default variable has been spelled so far.
    spellings: [Option<char>; 3],
}

impl Names {
    pub fn is_variable(&self, word: &str) -> bool {
        self.variables.iter().any(|name| name == word)
            || self.variables.is_empty()
                && matches!(word, "x" | "y" | "z" | "X" | "Y" | "Z")
                && !self.is_parameter(word)
    }

    pub fn is_parameter(&self, word: &str) -> bool {
        self.parameters.iter().any(|(name, _)| name == word)
    }

    /// Whether `word` is r, θ, t or a declared integer.
    pub fn is_ranging(&self, word: &str) -> bool {
        self.integers.iter().any(|name| name == word)
            || RANGING.iter().any(|(name, _)| *name == word) && !self.is_parameter(word)
    }

    pub fn first_use(&self, parameter: usize) -> (&'static str, usize) {
        let usual = RANGING.iter().find(|known| known.1 == parameter).map_or("", |known| known.0);
        self.first_uses[parameter - RADIUS].unwrap_or((usual, 0))
    }

    fn lookup(&mut self, word: &str, at: usize) -> Parsed<Option<Token>> {
        if let Some(axis) = self.variables.iter().position(|name| name == word) {
            return Ok(Some(Token::Atom(Op::Variable(axis))));
        } else if let Some(index) = self.parameters.iter().position(|(name, _)| name == word) {
            return Ok(Some(Token::Parameter(index)));
        } else if let Some(index) = self.integers.iter().position(|name| name == word) {
            return Ok(Some(Token::Atom(Op::Variable(FIRST_INTEGER + index))));
        } else if let Some(&(name, parameter)) = RANGING.iter().find(|known| known.0 == word) {
            self.first_uses[parameter - RADIUS].get_or_insert((name, at));
            return Ok(Some(Token::Atom(Op::Variable(parameter))));
        } else if let [letter @ (b'x'..=b'z' | b'X'..=b'Z')] = *word.as_bytes()
            && self.variables.is_empty()
        {
            let (axis, letter) =
                (usize::from(letter.to_ascii_lowercase() - b'x'), char::from(letter));
            let first = *self.spellings[axis].get_or_insert(letter);
            if first != letter {
                let cause = format!(
                    "ambiguous: `{first}` and `{letter}` may be one variable or two; use one spelling, or name the axes"
                );
                return Err(Fault::with_remedy(at, cause, Remedy::Variables));
            }
            return Ok(Some(Token::Atom(Op::Variable(axis))));
        }
        Ok(built_in(word))
    }

    /// The first name in `text`, and its length. Names may run together, as in `2xy`, `pix`, `xsin(y)`
    /// or `sinx`, but not so freely that a slip such as `sine(x)` would have a meaning.
    pub fn first(&mut self, text: &str, at: usize) -> Parsed<(Token, usize)> {
        let end = |accept: fn(char) -> bool| {
            text.char_indices()
                .take(64)
                .find(|(_, c)| !accept(*c))
                .map_or(text.floor_char_boundary(64), |found| found.0)
        };
        let (word, letters) = (&text[..end(is_name_part)], &text[..end(is_letter)]);
        if let Some(token) = self.lookup(word, at)? {
            return Ok((token, word.len()));
        } else if let Some((name, length)) = super::special::named(word, self) {
            return Ok((Token::Call(Call::Special(name)), length));
        }
        for length in
            (1..=letters.len().min(12)).rev().filter(|&length| letters.is_char_boundary(length))
        {
            let Some(token) = self.lookup(&letters[..length], at)? else { continue };
            let rest = &word[length..];
            let mut is_value = |c: char| {
                matches!(
                    self.lookup(c.encode_utf8(&mut [0; 4]), at),
                    Ok(Some(Token::Atom(_) | Token::Parameter(_)))
                )
            };
            let fits = match token {
                Token::Call(Call::Log) if rest.starts_with(|c: char| c.is_ascii_digit()) => {
                    let cause = "ambiguous: the digits after `log` may be its base or a factor; \
                        write, say, log_2(x) or log(2x)";
                    return Err(Fault::new(at, cause));
                }
                Token::Call(_) => {
                    rest.starts_with('_')
                        || rest.chars().all(|c| c.is_ascii_digit() || is_value(c))
                            && !rest.ends_with(|c: char| c.is_ascii_digit())
                }
                Token::Atom(_) | Token::Parameter(_) | Token::Euler => {
                    length == letters.len()
                        || rest.starts_with(is_value)
                        // `xor` is not `x or`.
                        || self.first(&text[length..], at).is_ok_and(|next| next.0.starts_value())
                }
                _ => false,
            };
            if fits {
                return Ok((token, length));
            }
        }
        Err(self.unknown(word, &text[word.len()..], at))
    }

    /// The fault for `word`, which is followed by `after`. A value is advised only for what looks like a
    /// constant: given to a function or to the imaginary unit, it would draw another set.
    pub fn unknown(&self, word: &str, after: &str, at: usize) -> Fault {
        let is_call = looks_called(word, after);
        let kind = if is_call { "function" } else { "name" };
        // In `axy`, it is `a` that lacks a meaning.
        let stem = word.trim_end_matches(|c: char| self.is_variable(c.encode_utf8(&mut [0; 4])));
        let name = if stem.chars().count() == 1 { stem } else { word };
        let cause = if let Some(near) = self.nearest(word) {
            format!("unknown {kind} `{word}`; did you mean `{near}`?")
        } else if is_call && word.chars().count() == 1 {
            format!("unknown function `{word}`; for the graph of {word}(x) = …, write y = …")
        } else if is_call {
            format!("unknown function `{word}`")
        } else if matches!(name, "I" | "i" | "j" | "ⅈ") {
            format!("`{name}` may be the imaginary unit, and complex values are not supported")
        } else if UNSUPPORTED_WORDS.contains(&&*word.to_lowercase()) {
            format!("`{word}` is not supported")
        } else {
            let variables = if self.variables.is_empty() {
                "x and y".into()
            } else {
                self.variables.join(" and ")
            };
            let cause = format!("unknown name `{name}`; the variables are {variables}");
            return Fault::with_remedy(at, cause, Remedy::Parameter(name.into()));
        };
        Fault::new(at, cause)
    }

    /// The known name of which `word` may be a slip.
    fn nearest(&self, word: &str) -> Option<&str> {
        let own = self.variables.iter().chain(self.parameters.iter().map(|(name, _)| name));
        let built_in = FUNCTIONS.iter().map(|(name, _)| *name).chain(["pi", "and"]);
        let (distance, name) = (own.map(String::as_str).chain(built_in))
            .map(|name| (strsim::damerau_levenshtein(name, &word.to_lowercase()), name))
            .min_by_key(|near| near.0)?;
        let is_slip = word.len() > 2 && 3 * distance <= word.len();
        (is_slip && !UNSUPPORTED_WORDS.contains(&&*word.to_lowercase())).then_some(name)
    }
}

/// Operators and constants of other languages, which no real value could stand for.
const UNSUPPORTED_WORDS: &[&str] = &[
    "mod", "div", "xor", "implies", "if", "else", "for", "in", "where", "true", "false", "inf",
    "infinity", "oo", "zoo", "nan",
];

/// Whether an unknown `word` is more likely a function of the bracket in `after` than a factor of it.
fn looks_called(word: &str, after: &str) -> bool {
    let after = after.strip_prefix("\\left").unwrap_or(after);
    let Some(inside) = after.strip_prefix(['(', '[']) else { return false };
    let after_first_name = inside.trim_start_matches(is_name_part);
    word.chars().count() > 1
        || matches!(word, "f" | "g" | "h")
        || after_first_name.starts_with([',', ')', ']'])
        || after_first_name.starts_with("\\right")
}

pub fn is_letter(c: char) -> bool {
    c.is_alphabetic()
}

pub fn is_name_part(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

/// More variables than any declaration has. A longer list is not worth scanning.
const MOST_LISTED: usize = 1000;

/// Two or more names with commas between them. Mathematica's patterns end in `_`.
pub fn name_list(text: &str) -> Option<Vec<String>> {
    let names = || text.split(',').map(|name| name.trim().trim_end_matches('_'));
    let is_name = |name: &str| name.starts_with(is_letter) && name.chars().all(is_name_part);
    let count = names().take(MOST_LISTED + 1).count();
    ((2..=MOST_LISTED).contains(&count) && names().all(is_name))
        .then(|| names().map(String::from).collect())
}
