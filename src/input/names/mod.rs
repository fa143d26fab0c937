//! What names mean: variables, parameters, constants and functions.

mod binding;
mod built_in;
mod special;
mod unknown;

pub use built_in::{FUNCTIONS, built_in};

use super::literal::Cursor;
use super::token::{Call, Token};
use super::{Fault, Parsed};
use crate::error::Remedy;
use crate::expression::variables::{ANGLE, AXES, FIRST_INTEGER, RADIUS, TIME};
use crate::expression::{Node, Op};

const RANGING: [(&str, usize); 5] =
    [("r", RADIUS), ("theta", ANGLE), ("θ", ANGLE), ("ϑ", ANGLE), ("t", TIME)];

/// How many values and functions were defined before a function, which are all that it may use.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    pub parameters: usize,
    pub functions: usize,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub arguments: Vec<String>,
    /// Its place in the text.
    pub body: std::ops::Range<usize>,
    pub scope: Scope,
}

#[derive(Clone, Debug, Default)]
pub struct Names {
    /// In the order of the axes.
    pub variables: Vec<String>,
    pub parameters: Vec<(String, Vec<Node>)>,
    pub functions: Vec<Function>,
    /// How many of the parameters and functions the text has defined.
    pub definitions: usize,
    /// Those of the function whose body is being read. They hide all other names.
    pub arguments: Vec<(String, Vec<Node>)>,
    pub scope: Option<Scope>,
    pub integers: Vec<String>,
    /// The text ends in a plotting call, whose variables have been bound.
    pub is_in_call: bool,
    /// The variable of a polar or parametric call, and which parameter it is.
    parameter_of_call: Option<(String, usize)>,
    /// The formula has the imaginary unit, or a complex parameter.
    pub is_complex: bool,
    /// The caller has asked for complex values, so `i` is no slip.
    pub expects_complex: bool,
    /// Only variables, parameters and the basic built-in names count.
    is_basic: bool,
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
            || self.is_parameter_of_call(word)
            || RANGING.iter().any(|(name, _)| *name == word) && !self.is_parameter(word)
    }

    pub fn first_use(&self, parameter: usize) -> (&'static str, usize) {
        let usual = RANGING.iter().find(|known| known.1 == parameter).map_or("", |known| known.0);
        self.first_uses[parameter - RADIUS].unwrap_or((usual, 0))
    }

    pub fn is_function(&self, word: &str) -> bool {
        self.functions.iter().any(|function| function.name == word)
    }

    /// Whether the text, and not the caller, has given `word` a value.
    pub fn is_defined(&self, word: &str) -> bool {
        let defined = self.parameters.iter().rev().take(self.definitions - self.functions.len());
        defined.chain(&self.arguments).any(|(name, _)| name == word)
    }

    /// What `word` is, if it is one whole name.
    pub fn meaning_of(&self, word: &str) -> Option<Token> {
        let (token, length) = self.clone().split(word, 0).ok()??;
        (length == word.len()).then_some(token)
    }

    /// A copy that knows only variables, parameters and the basic built-in names.
    pub fn basic(&self) -> Self {
        Self { is_basic: true, ..self.clone() }
    }

    pub fn axis_of(&self, word: &str) -> Option<usize> {
        let usual = ["x", "y", "z"].iter().position(|name| word.eq_ignore_ascii_case(name));
        let named = self.variables.iter().position(|name| name == word);
        named.or(usual).filter(|_| self.is_variable(word))
    }

    /// The name of each variable, by its number. Where its usual name has another meaning, it gets a prime.
    pub fn of_variables(&self) -> Vec<String> {
        let name = |(index, usual): (usize, &str)| match &self.parameter_of_call {
            Some((name, parameter)) if *parameter == index => name.clone(),
            _ if index < self.variables.len().min(AXES) => self.variables[index].clone(),
            _ => match self.spellings.get(index) {
                Some(Some(letter)) => letter.to_string(),
                _ if matches!(self.own(usual, 0), Ok(None)) => usual.into(),
                _ => format!("{usual}′"),
            },
        };
        let usual = ["x", "y", "z", "r", "θ", "t"].into_iter().enumerate();
        usual.map(name).chain(self.integers.iter().cloned()).collect()
    }

    /// A name that the caller or the text has given its meaning.
    fn own(&self, word: &str, at: usize) -> Parsed<Option<Token>> {
        let find = |list: &[(String, Vec<Node>)]| list.iter().position(|(name, _)| name == word);
        let (token, is_visible) = if let Some(index) = find(&self.arguments) {
            (Token::Parameter(self.parameters.len() + index), true)
        } else if let Some((_, parameter)) =
            self.parameter_of_call.as_ref().filter(|bound| bound.0 == word)
        {
            (Token::Atom(Op::Variable(*parameter)), true)
        } else if let Some(axis) = self.variables.iter().position(|name| name == word) {
            (Token::Atom(Op::Variable(axis)), true)
        } else if let Some(index) = find(&self.parameters) {
            (Token::Parameter(index), self.scope.is_none_or(|scope| index < scope.parameters))
        } else if let Some(index) = self.functions.iter().position(|known| known.name == word) {
            (Token::Function(index), self.scope.is_none_or(|scope| index < scope.functions))
        } else if let Some(index) = self.integers.iter().position(|name| name == word) {
            (Token::Atom(Op::Variable(FIRST_INTEGER + index)), true)
        } else {
            return Ok(None);
        };
        if !is_visible {
            let cause =
                format!("`{word}` is used before it is defined; a definition cannot be recursive");
            return Err(Fault::new(at, cause));
        }
        Ok(Some(token))
    }

    fn lookup(&mut self, word: &str, at: usize) -> Parsed<Option<Token>> {
        if let Some(token) = self.own(word, at)? {
            return Ok(Some(token));
        } else if let Some(&(name, parameter)) =
            RANGING.iter().find(|known| known.0 == word && !self.is_basic && !self.is_in_call)
        {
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
        Ok(built_in(word).or_else(|| built_in::further(word).filter(|_| !self.is_basic)))
    }

    /// The first name in `text`, and its length. Names may run together, as in `2xy`, `pix`, `xsin(y)`
    /// or `sinx`, but not so freely that a slip such as `sine(x)` would have a meaning.
    pub fn first(&mut self, text: &str, at: usize) -> Parsed<(Token, usize)> {
        // A product of basic names goes before any further name, unless the text is plainly of the further sort.
        let word = Cursor::new(&text[..text.floor_char_boundary(64)]).take_while(is_name_part);
        let is_further = self.is_complex
            || special::named(word, self).is_some()
            || self.definitions > 0
            || self.parameter_of_call.is_some()
            || !self.arguments.is_empty()
            || !self.integers.is_empty();
        if !is_further {
            let was_basic = std::mem::replace(&mut self.is_basic, true);
            let found = self.split(text, at);
            self.is_basic = was_basic;
            if let Some(found) = found? {
                return Ok(found);
            }
        }
        self.split(text, at)?.ok_or_else(|| self.unknown(word, &text[word.len()..], at))
    }

    /// Whether `letter` is a variable, or has been given a value.
    fn is_named_value(&self, letter: char) -> bool {
        let word = &*letter.encode_utf8(&mut [0; 4]).to_owned();
        self.is_variable(word)
            || self.is_parameter_of_call(word)
            || matches!(self.own(word, 0), Ok(Some(Token::Parameter(_))))
    }

    /// A name with a subscript in braces, as LaTeX writes `a_{1}`.
    fn subscripted(&self, word: &str, text: &str, at: usize) -> Parsed<Option<(Token, usize)>> {
        let mut cursor = Cursor { text, position: word.len() };
        if !(word.ends_with('_') && cursor.skip("{")) {
            return Ok(None);
        }
        let name = format!("{word}{}", cursor.take_while(char::is_alphanumeric));
        Ok(self.own(&name, at)?.filter(|_| cursor.skip("}")).map(|token| (token, cursor.position)))
    }

    fn split(&mut self, text: &str, at: usize) -> Parsed<Option<(Token, usize)>> {
        let end = |accept: fn(char) -> bool| {
            text.char_indices()
                .take(64)
                .find(|(_, c)| !accept(*c))
                .map_or(text.floor_char_boundary(64), |found| found.0)
        };
        let (word, letters) = (&text[..end(is_name_part)], &text[..end(is_letter)]);
        if let Some(found) = self.subscripted(word, text, at)? {
            return Ok(Some(found));
        } else if let Some(token) = self.lookup(word, at)? {
            return Ok(Some((token, word.len())));
        } else if let Some((name, length)) = special::named(word, self).filter(|_| !self.is_basic) {
            return Ok(Some((Token::Call(Call::Special(name)), length)));
        }
        for length in
            (1..=letters.len().min(12)).rev().filter(|&length| letters.is_char_boundary(length))
        {
            let Some(token) = self.lookup(&letters[..length], at)? else { continue };
            let rest = &word[length..];
            let mut is_value = |c: char| {
                matches!(
                    self.lookup(c.encode_utf8(&mut [0; 4]), at),
                    Ok(Some(Token::Atom(_) | Token::Parameter(_) | Token::Imaginary))
                )
            };
            let fits = match token {
                Token::Call(Call::Log) if rest.starts_with(|c: char| c.is_ascii_digit()) => {
                    let cause = "ambiguous: the digits after `log` may be its base or a factor; \
                        write, say, log_2(x) or log(2x)";
                    return Err(Fault::new(at, cause));
                }
                // `rex` and `imy` are more likely products.
                Token::Call(Call::Part(_) | Call::If) => false,
                Token::Call(_) => {
                    // A Greek letter plainly ends the name, as in `sinθcosθ`.
                    rest.starts_with(['_', 'θ', 'ϑ'])
                        || rest.chars().all(|c| c.is_ascii_digit() || is_value(c))
                            && !rest.ends_with(|c: char| c.is_ascii_digit())
                }
                Token::Atom(_) | Token::Parameter(_) | Token::Euler | Token::Imaginary => {
                    length == letters.len()
                        || rest.chars().next().is_some_and(|next| self.is_named_value(next))
                        // `xor` is not `x or`.
                        || matches!(self.split(&text[length..text.floor_char_boundary(64)], at), Ok(Some((next, _))) if next.starts_value())
                }
                _ => false,
            };
            if fits {
                return Ok(Some((token, length)));
            }
        }
        Ok(None)
    }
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
