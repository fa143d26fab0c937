//! LaTeX's commands.

use super::bars::{CLOSING_BAR, OPENING_BAR};
use crate::expression::{Binary, Comparison, Unary};
use crate::input::literal::Cursor;
use crate::input::names::Names;
use crate::input::token::{Call, END_OF_CASES, Gap, Scanned, Token};
use crate::input::{Fault, Parsed};

/// Environments that only lay a formula out. Others, such as `cases`, give their rows a meaning.
const LAYOUTS: [&str; 11] = [
    "equation",
    "displaymath",
    "math",
    "dmath",
    "align",
    "aligned",
    "eqnarray",
    "gather",
    "gathered",
    "multline",
    "split",
];

/// Reads what follows a backslash.
pub fn command(cursor: &mut Cursor<'_>, names: &mut Names) -> Parsed<Scanned> {
    let at = cursor.position - 1;
    let mut name = cursor.take_while(|c| c.is_ascii_alphabetic());
    if name.is_empty() {
        name = &cursor.rest()[..cursor.peek().map_or(0, char::len_utf8)];
        cursor.position += name.len();
    }
    let gap = match name {
        "left" | "bigl" | "Bigl" | "biggl" | "Biggl" => return Ok(sized(cursor, OPENING_BAR)),
        "right" | "bigr" | "Bigr" | "biggr" | "Biggr" => return Ok(sized(cursor, CLOSING_BAR)),
        "vert" => return Ok(Scanned::Bar),
        "big" | "Big" | "bigg" | "Bigg" | "displaystyle" | "nonumber" | "!" => Gap::None,
        "," => Gap::Blank,
        ";" | ":" | " " => Gap::Spaced,
        "quad" | "qquad" | "[" | "]" | "(" | ")" => Gap::Wide,
        "\\" => Gap::Row,
        "label" => {
            braced(cursor);
            Gap::None
        }
        "begin" | "end" => match braced(cursor) {
            "cases" | "dcases" if name == "begin" => return Ok(Scanned::Token(Token::Cases)),
            "cases" | "dcases" => return Ok(Scanned::Token(Token::Close(END_OF_CASES))),
            layout if LAYOUTS.contains(&layout.trim_end_matches('*')) => Gap::Wide,
            other => {
                let cause = format!("the environment `{other:.40}` is not supported");
                return Err(Fault::new(at, cause));
            }
        },
        _ => {
            return symbol(name)
                .map_or_else(|| word(name, cursor, names, at), Ok)
                .map(Scanned::Token);
        }
    };
    Ok(Scanned::Gap(gap))
}

/// After `\left` or `\right`. Of all delimiters, only a bar needs the direction.
fn sized(cursor: &mut Cursor<'_>, bar: Token) -> Scanned {
    cursor.take_while(char::is_whitespace);
    if cursor.skip("|") || cursor.skip("\\vert") {
        Scanned::Token(bar)
    } else {
        Scanned::Gap(Gap::None)
    }
}

fn braced<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    cursor.take_while(|c| c == ' ');
    let inner = if cursor.skip("{") {
        let inner = cursor.take_while(|c| c != '}');
        cursor.skip("}");
        inner
    } else {
        cursor.take_while(char::is_alphanumeric)
    };
    inner.trim()
}

fn symbol(name: &str) -> Option<Token> {
    Some(match name {
        "{" => Token::Open('}', None),
        "}" => Token::Close('}'),
        "cdot" | "times" | "ast" => Token::Times,
        "div" => Token::Slash,
        "frac" | "dfrac" | "tfrac" => Token::Fraction,
        "over" => Token::Over,
        "bmod" => Token::Call(Call::Mod),
        "overline" | "bar" => Token::Call(Call::Overline),
        "sqrt" => Token::Radical(2),
        "le" | "leq" | "leqslant" => Token::Compare(Comparison::LessOrEqual),
        "ge" | "geq" | "geqslant" => Token::Compare(Comparison::GreaterOrEqual),
        "ne" | "neq" => Token::Compare(Comparison::NotEqual),
        "lt" => Token::Compare(Comparison::Less),
        "gt" => Token::Compare(Comparison::Greater),
        "land" | "wedge" => Token::And,
        "lor" | "vee" => Token::Or,
        "lnot" | "neg" => Token::Not,
        "lvert" => OPENING_BAR,
        "rvert" => CLOSING_BAR,
        "lfloor" => Token::Open('⌋', Some(Unary::Floor)),
        "rfloor" => Token::Close('⌋'),
        "lceil" => Token::Open('⌉', Some(Unary::Ceil)),
        "rceil" => Token::Close('⌉'),
        _ => return None,
    })
}

/// A command that stands for a name, such as `\pi` or `\operatorname{sgn}`.
fn word(command: &str, cursor: &mut Cursor<'_>, names: &mut Names, at: usize) -> Parsed<Token> {
    let is_wrapper =
        matches!(command, "operatorname" | "mathrm" | "text" | "textrm" | "mbox" | "mathit");
    let word = match if is_wrapper { braced(cursor) } else { command } {
        "for" | "when" if is_wrapper => "if",
        "otherwise." | "otherwise," => "otherwise",
        "vartheta" => "theta",
        word => word,
    };
    // No command has one letter, and MATLAB's `x\y` is a quotient.
    let known = names.first(word, at).ok().filter(|_| is_wrapper || word.len() > 1);
    match known.filter(|(_, length)| *length == word.len()) {
        Some((Token::Call(Call::Log), _)) if !cursor.rest().trim_start().starts_with('_') => {
            let cause =
                "ambiguous: `\\log` may be natural or base 10; write `\\ln` or `\\log_{10}`";
            Err(Fault::new(at, cause))
        }
        // SymPy's spelling of atan2.
        Some((Token::Call(Call::Atan), _)) if cursor.skip("_{2}") => {
            Ok(Token::Call(Call::OfTwo(Binary::Atan2)))
        }
        Some((token, _)) => Ok(token),
        None if command == "operatorname" => {
            Err(Fault::new(at, format!("unknown function `{word:.40}`")))
        }
        None if is_wrapper => Err(Fault::new(at, format!("unknown name `{word:.40}`"))),
        None if GREEK.split(' ').any(|letter| letter == command) => {
            Err(names.unknown(word, "", at))
        }
        None => Err(Fault::new(at, format!("the command `\\{command:.40}` is not supported"))),
    }
}

/// The letters that usually name a variable or a constant, and not a function.
const GREEK: &str = "alpha beta delta epsilon varepsilon eta theta kappa lambda mu nu xi rho sigma \
    tau phi varphi chi omega";

/// Just after an opening brace: whether it holds comparisons, and is no list of pieces.
pub fn opens_restriction(rest: &str) -> bool {
    const COMPARISONS: &str = "le leq leqslant ge geq geqslant lt gt ne neq";
    // Braces nest, and each is looked through. So none is followed far.
    let text = &rest[..rest.floor_char_boundary(1000)];
    let (mut depth, mut compares) = (0usize, false);
    for (at, c) in text.char_indices() {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' if depth == 0 => break,
            ')' | ']' | '}' => depth -= 1,
            _ if depth > 0 => {}
            ':' if !text[..at].ends_with('\\') => return false,
            '\\' => {
                let command =
                    Cursor { text, position: at + 1 }.take_while(|c| c.is_ascii_alphabetic());
                if command == "begin" {
                    break;
                }
                compares |= COMPARISONS.split(' ').any(|known| known == command);
            }
            _ => compares |= "<>=≤≥≠⩽⩾".contains(c),
        }
    }
    compares
}
