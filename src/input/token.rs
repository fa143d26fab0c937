//! The words of the language, as the lexer hands them to the parser.

use crate::expression::{Binary, Comparison, Op, Part, Unary};

/// The closer of LaTeX's `cases`.
pub const END_OF_CASES: char = '∎';

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// A number, π or a variable.
    Atom(Op),
    Euler,
    /// Mathematica's π/180.
    Degree,
    Imaginary,
    /// A value that was set or defined. The arguments of a function are numbered after those.
    Parameter(usize),
    /// A function that was defined.
    Function(usize),
    Call(Call),
    /// √, which takes just the value after it.
    Radical(u32),
    /// LaTeX's `\frac`.
    Fraction,
    /// An exponent that needs no caret: a superscript, or Singular's digits after a variable.
    Exponent(i64),
    /// A `!` directly after a value.
    Factorial,
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    Underscore,
    /// With the character that closes it, and the function that it applies, as `|x|` does.
    Open(char, Option<Unary>),
    Close(char),
    Comma,
    /// A brace after a value, with a condition in it.
    Restriction,
    /// `\begin{cases}`, and the `&` and `\\` directly inside it.
    Cases,
    Column,
    Row,
    /// `True` or `otherwise`, as the condition of a last piece.
    Otherwise,
    Over,
    Compare(Comparison),
    And,
    Or,
    Not,
    /// The end of a statement.
    Stop,
    End,
}

impl Token {
    pub fn starts_value(&self) -> bool {
        matches!(
            self,
            Self::Atom(_)
                | Self::Euler
                | Self::Degree
                | Self::Parameter(_)
                | Self::Call(_)
                | Self::Radical(_)
                | Self::Fraction
                | Self::Imaginary
                | Self::Function(_)
                | Self::Cases
                | Self::Open(..)
        )
    }

    pub fn ends_value(&self) -> bool {
        matches!(
            self,
            Self::Atom(_)
                | Self::Euler
                | Self::Imaginary
                | Self::Parameter(_)
                | Self::Exponent(_)
                | Self::Degree
                | Self::Factorial
                | Self::Close(_)
        )
    }

    pub fn is_sign(&self) -> bool {
        matches!(self, Self::Plus | Self::Minus)
    }
}

/// How a call is built from its arguments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Of(Unary),
    /// 1/f(x)
    Reciprocal(Unary),
    /// f(1/x)
    OfReciprocal(Unary),
    /// f(x)/g(x)
    Ratio(Unary, Unary),
    /// Of two arguments; `min` and `max` take more.
    OfTwo(Binary),
    /// The remainder with the sign of the divisor.
    Mod,
    /// The remainder with the sign of the dividend.
    Rem,
    /// Halves go away from zero.
    Round,
    /// Halves go to the even neighbour.
    RoundToEven,
    Hypot,
    Part(Part),
    /// A bar above, which is a conjugate only above a complex variable.
    Overline,
    If,
    Piecewise,
    /// Natural, unless a base is given.
    Log,
    /// Of one argument, or of two as `atan2`.
    Atan,
    /// The spelling `arccot`, whose values for x < 0 depend on the dialect.
    Arccot,
    /// SymPy's `cbrt`, which is real only for x ≥ 0.
    PrincipalCubeRoot,
    Special(super::special::Name),
    Compare(Comparison),
    And,
    Or,
    Not,
}

/// What stands between two tokens, from the narrowest to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    /// Ordinary white space, or LaTeX's `\,`.
    Blank,
    /// Several blanks or LaTeX's `\;`, which may part two factors or two formulas.
    Spaced,
    /// LaTeX's `\quad` or `&`, which never stands for a product.
    Wide,
    /// LaTeX's `\\`.
    Row,
}

/// A token with its place.
pub struct Lexeme {
    pub token: Token,
    pub at: usize,
    pub end: usize,
    /// What stands before it.
    pub gap: Gap,
    pub starts_line: bool,
    /// A bracket before it is still open.
    pub is_in_brackets: bool,
}

/// What one piece of text comes to.
pub enum Scanned {
    Token(Token),
    /// A plain `|`, whose meaning depends on what came before.
    Bar,
    /// Markup that is no token.
    Gap(Gap),
}
