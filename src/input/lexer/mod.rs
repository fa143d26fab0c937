//! From text to tokens. One lexer serves every dialect, as they differ mostly in spelling.

mod bars;
mod comment;
mod latex;
mod statement;

use self::bars::Bars;
use super::dialect::Dialect;
use super::format::Format;
use super::literal::Cursor;
use super::names::{Names, built_in, is_letter, is_name_part};
use super::token::{Gap, Lexeme, Scanned, Token};
use super::{Fault, Parsed};
use crate::error::Remedy;
use crate::expression::limits::Budget;
use crate::expression::{Comparison, Op, Unary};

pub struct Lexer<'a> {
    pub cursor: Cursor<'a>,
    pub names: Names,
    pub dialect: Dialect,
    /// Whether the last token ends a value.
    pub after_value: bool,
    after_variable: bool,
    bars: Bars,
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

impl<'a> Lexer<'a> {
    pub fn new(cursor: Cursor<'a>, names: Names, dialect: Dialect) -> Self {
        let bars = Bars::default();
        Self { cursor, names, dialect, after_value: false, after_variable: false, bars }
    }

    pub fn next(&mut self, budget: &mut Budget) -> Parsed<Lexeme> {
        let (after_last, mut gap, mut starts_line) = (self.cursor.position, Gap::None, false);
        let is_in_brackets = self.bars.is_in_brackets();
        if self.after_value {
            comment::check(self.cursor, self.dialect, &self.names, is_in_brackets)?;
        }
        loop {
            budget.tick(64)?;
            let before = self.cursor.position;
            starts_line |= self.cursor.skip_blank()?;
            let at = self.cursor.position;
            gap = gap.max(if at > before { Gap::Blank } else { Gap::None });
            let Some(first) = self.cursor.peek() else {
                let token = Token::End;
                return Ok(Lexeme {
                    token,
                    at: after_last,
                    end: after_last,
                    gap,
                    starts_line,
                    is_in_brackets,
                });
            };
            let token = match self.scan(first, at == after_last, budget)? {
                Scanned::Gap(Gap::Row) if self.bars.is_directly_in_cases() => Token::Row,
                Scanned::Gap(_) if first == '&' && self.bars.is_directly_in_cases() => {
                    Token::Column
                }
                Scanned::Gap(markup) => {
                    gap = gap.max(markup);
                    starts_line |= markup == Gap::Row;
                    continue;
                }
                Scanned::Bar => self.bar(at, at > after_last)?,
                Scanned::Token(mut token) => {
                    if self.after_value
                        && token == Token::Open('}', None)
                        && latex::opens_restriction(self.cursor.rest())
                    {
                        token = Token::Restriction;
                    }
                    self.bars.notice(&token);
                    token
                }
            };
            let blank = &self.cursor.text[before..at];
            if token.starts_value() && (blank.starts_with("  ") || blank.starts_with('\t')) {
                gap = gap.max(Gap::Spaced);
            }
            self.after_variable = matches!(token, Token::Atom(Op::Variable(_)));
            self.after_value = token.ends_value();
            return Ok(Lexeme {
                token,
                at,
                end: self.cursor.position,
                gap,
                starts_line,
                is_in_brackets,
            });
        }
    }

    /// Just after an opening bracket: the one name or whole number that the brackets hold, if that is all.
    pub fn lone_word_in_brackets(&self) -> Option<&'a str> {
        let mut cursor = self.cursor;
        cursor.take_while(|c| c == ' ');
        let word = cursor.take_while(is_name_part);
        cursor.take_while(|c| c == ' ');
        cursor.skip("\\right");
        (!word.is_empty() && [")", "]", "\\}"].iter().any(|closer| cursor.skip(closer)))
            .then_some(word)
    }

    /// Whether the token after the last one is a function.
    pub fn function_follows(&self) -> bool {
        let mut cursor = self.cursor;
        cursor.take_while(|c| c.is_whitespace() || c == '\\');
        matches!(built_in(cursor.take_while(is_name_part)), Some(Token::Call(_)))
    }

    fn scan(&mut self, first: char, is_attached: bool, budget: &mut Budget) -> Parsed<Scanned> {
        let at = self.cursor.position;
        let second = self.cursor.rest().as_bytes().get(1).copied();
        if first.is_ascii_digit()
            || first == '.' && second.is_some_and(|next| next.is_ascii_digit())
        {
            let is_exponent =
                self.dialect.format == Format::Singular && self.after_variable && is_attached;
            return Ok(Scanned::Token(match self.number(budget)? {
                Op::Integer(exponent) if is_exponent => Token::Exponent(exponent),
                number => Token::Atom(number),
            }));
        } else if is_letter(first) {
            if ["np.", "numpy.", "math.", "sp.", "sympy.", "scipy.", "special."]
                .iter()
                .any(|module| first < 'x' && self.cursor.skip(module))
            {
                return Ok(Scanned::Gap(Gap::None));
            }
            // After SciPy's module, `expi` is no product of e, x and pi.
            let mut after = self.cursor;
            if self.cursor.text[..at].ends_with("special.")
                && let Some(name) = super::special::spelled(after.take_while(is_name_part))
            {
                self.cursor = after;
                return Ok(Scanned::Token(Token::Call(super::token::Call::Special(name))));
            }
            let (token, length) = self.names.first(self.cursor.rest(), at)?;
            self.cursor.position += length;
            return Ok(Scanned::Token(token));
        } else if first == '⁻' || !first.is_ascii() && SUPERSCRIPTS.contains(&first) {
            return self.superscript().map(Scanned::Token);
        }
        self.cursor.position += first.len_utf8();
        let is_latex = self.dialect.format == Format::Latex;
        Ok(match first {
            // MATLAB's elementwise operators.
            '.' if matches!(second, Some(b'^' | b'*' | b'/')) => Scanned::Gap(Gap::None),
            '.' if self.cursor.skip("..") => self.continuation(at)?,
            '$' | '&' if is_latex => Scanned::Gap(Gap::Wide),
            '~' if is_latex => Scanned::Gap(Gap::Spaced),
            '\\' if self.dialect.format == Format::Matlab => {
                return Err(Fault::new(at, "MATLAB's `a\\b` is not supported; write `b/a`"));
            }
            '\\' => latex::command(&mut self.cursor, &mut self.names)?,
            '|' => Scanned::Bar,
            '!' if self.after_value && is_attached && !matches!(second, Some(b'=' | b'!')) => {
                Scanned::Token(Token::Factorial)
            }
            '+' if !self.after_value && second == Some(b'-') => {
                let cause = "ambiguous: `+-` may be ± or a minus sign; write `-`, or join two equations with `or`";
                return Err(Fault::new(at, cause));
            }
            _ => Scanned::Token(self.operator(first, at)?),
        })
    }

    /// A number. Mathematica and LaTeX have no exponent after a letter, so `2E-1` is 2·e − 1 there.
    fn number(&mut self, budget: &mut Budget) -> Parsed<Op> {
        let Dialect { format, may_be_mathematica } = self.dialect;
        let euler = match format {
            Format::Latex => b'e',
            _ if format == Format::Mathematica || may_be_mathematica => b'E',
            _ => return self.cursor.number(budget),
        };
        let (at, mut after) = (self.cursor.position, self.cursor);
        let mantissa = after.take_while(|c| c.is_ascii_digit() || c == '.');
        let has_signed_exponent = matches!(
            after.rest().as_bytes(),
            [letter, b'+' | b'-', b'0'..=b'9', ..] if *letter == euler
        );
        // Where nothing but `==` points to Mathematica, 1E-3 and 2.5E-3 have one likely meaning.
        let is_scientific = format == Format::Auto && (mantissa == "1" || mantissa.contains('.'));
        if !has_signed_exponent || is_scientific {
            self.cursor.number(budget)
        } else if format == Format::Mathematica && !may_be_mathematica {
            let mut alone = Cursor { text: &after.text[..after.position], position: at };
            let number = alone.number(budget);
            self.cursor.position = alone.position;
            number
        } else if format == Format::Latex {
            let cause =
                "ambiguous: 2e-1 may be 0.2, or 2e minus 1; write `2 \\cdot 10^{-1}` or `2e - 1`";
            Err(Fault::new(at, cause))
        } else {
            let cause = "ambiguous: 2E-1 may be 0.2, or 2E minus 1 as in Mathematica; write `2*10^-1` or `2E - 1`";
            Err(Fault::with_remedy(at, cause, Remedy::Format))
        }
    }

    /// MATLAB drops the rest of the line after `...`. Anywhere else, the dots stand for something left out.
    fn continuation(&mut self, at: usize) -> Parsed<Scanned> {
        self.cursor.skip_line();
        self.cursor.take_while(char::is_whitespace);
        if self.dialect.format == Format::Matlab && self.cursor.peek().is_some() {
            return Ok(Scanned::Gap(Gap::Blank));
        }
        let cause = "`...` can only end a line that goes on below; write out the terms or digits that it stands for";
        Err(Fault::new(at, cause))
    }

    /// The operator or bracket that starts with `first`, which the cursor has passed.
    fn operator(&mut self, first: char, at: usize) -> Parsed<Token> {
        let cursor = &mut self.cursor;
        Ok(match first {
            '+' => Token::Plus,
            '-' | '−' | '–' | '‐' | '‑' => Token::Minus,
            '*' if cursor.skip("*") => Token::Caret,
            '*' | '·' | '⋅' | '×' | '∗' | '∙' => Token::Times,
            '/' | '÷' | '∕' | '⁄' => Token::Slash,
            '^' => Token::Caret,
            '_' => Token::Underscore,
            '√' => Token::Radical(2),
            '∛' => Token::Radical(3),
            '(' => Token::Open(')', None),
            '[' => Token::Open(']', None),
            '{' => Token::Open('}', None),
            '⌊' => Token::Open('⌋', Some(Unary::Floor)),
            '⌈' => Token::Open('⌉', Some(Unary::Ceil)),
            ')' | ']' | '}' | '⌋' | '⌉' => Token::Close(first),
            ',' => Token::Comma,
            ';' | ':' => Token::Stop,
            '!' | '~' if cursor.skip("=") => Token::Compare(Comparison::NotEqual),
            '<' if cursor.skip(">") => Token::Compare(Comparison::NotEqual),
            '<' if cursor.skip("=") => Token::Compare(Comparison::LessOrEqual),
            '>' if cursor.skip("=") => Token::Compare(Comparison::GreaterOrEqual),
            '=' => {
                cursor.skip("=");
                Token::Compare(Comparison::Equal)
            }
            '<' => Token::Compare(Comparison::Less),
            '>' => Token::Compare(Comparison::Greater),
            '≠' => Token::Compare(Comparison::NotEqual),
            '≤' | '⩽' => Token::Compare(Comparison::LessOrEqual),
            '≥' | '⩾' => Token::Compare(Comparison::GreaterOrEqual),
            '&' | '∧' => {
                cursor.skip("&");
                Token::And
            }
            '∨' => Token::Or,
            '!' | '~' | '¬' if !self.after_value => Token::Not,
            other => return Err(Fault::new(at, format!("unexpected character {other:?}"))),
        })
    }

    /// A bar opens an absolute value, closes one, or is the `|` or `||` of `or`.
    fn bar(&mut self, at: usize, after_space: bool) -> Parsed<Token> {
        if self.after_value
            && let Some(closing) = self.bars.close()
        {
            return Ok(closing);
        }
        let between_groups = self.cursor.text[..self.cursor.position].ends_with(")|")
            && self.cursor.rest().starts_with('(');
        let is_or = self.after_value
            && self.dialect.format != Format::Latex
            && (self.cursor.skip("|")
                || between_groups
                || after_space && self.cursor.rest().starts_with(' '));
        if is_or { Ok(Token::Or) } else { self.bars.open(self.cursor, self.after_value, at) }
    }

    fn superscript(&mut self) -> Parsed<Token> {
        let at = self.cursor.position;
        let sign = if self.cursor.skip("⁻") { -1 } else { 1 };
        let digits = self.cursor.take_while(|c| SUPERSCRIPTS.contains(&c));
        let mut values =
            digits.chars().filter_map(|c| SUPERSCRIPTS.iter().position(|&digit| digit == c));
        let value =
            values.try_fold(0i64, |value, digit| value.checked_mul(10)?.checked_add(digit as i64));
        let value = value
            .filter(|_| !digits.is_empty())
            .ok_or_else(|| Fault::new(at, "expected a superscript number of up to 18 digits"))?;
        Ok(Token::Exponent(sign * value))
    }
}
