//! Mathematical notation: what stands beside, above and below what.

/// Every bracket that is to be seen is in the tree. It is shallow, so passes over it may be recursive.
#[derive(Clone, Debug, PartialEq)]
pub enum Notation {
    /// One slanted letter.
    Letter(char),
    /// Upright: the name of a function or a constant, or a name of several letters.
    Word(String),
    Number(String),
    Operator(Operator),
    /// None of these is itself a row.
    Row(Vec<Self>),
    /// Above, and below.
    Fraction(Box<[Self; 2]>),
    Scripts {
        base: Box<Self>,
        below: Option<Box<Self>>,
        above: Option<Box<Self>>,
    },
    Root {
        index: u32,
        radicand: Box<Self>,
    },
    Bracketed(Bracket, Box<Self>),
    /// Rows of a value and its condition, after a brace.
    Cases(Vec<[Self; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bracket {
    Round,
    Bars,
    Floor,
    Ceiling,
}

impl Bracket {
    pub fn symbols(self) -> [&'static str; 2] {
        match self {
            Self::Round => ["(", ")"],
            Self::Bars => ["|", "|"],
            Self::Floor => ["⌊", "⌋"],
            Self::Ceiling => ["⌈", "⌉"],
        }
    }
}

/// A sign or a joining word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Operator {
    /// Empty for a product that has no sign.
    pub text: &'static str,
    /// Before and after it, in ems.
    pub spaces: [f64; 2],
}

impl Operator {
    pub const PLUS: Self = Self::spaced("+", 0.22);
    pub const MINUS: Self = Self::spaced("−", 0.22);
    pub const NEGATIVE: Self = Self::spaced("−", 0.0);
    pub const DOT: Self = Self::spaced("⋅", 0.17);
    pub const CROSS: Self = Self::spaced("×", 0.11);
    pub const TIMES: Self = Self::spaced("", 0.0);
    pub const SPACED_TIMES: Self = Self::spaced("", 0.08);
    pub const FACTORIAL: Self = Self::spaced("!", 0.0);
    pub const ELLIPSIS: Self = Self::spaced("…", 0.0);
    pub const AND: Self = Self::spaced("and", 0.5);
    pub const OR: Self = Self::spaced("or", 0.5);
    pub const NOT: Self = Self::leading("not", 0.25);
    pub const COMMA: Self = Self::leading(",", 0.25);
    pub const IF: Self = Self::leading("if", 0.35);
    pub const OTHERWISE: Self = Self::leading("otherwise", 0.0);
    pub const WHERE: Self = Self::spaced("where", 0.5);

    pub const fn spaced(text: &'static str, space: f64) -> Self {
        Self { text, spaces: [space; 2] }
    }

    const fn leading(text: &'static str, space: f64) -> Self {
        Self { text, spaces: [0.0, space] }
    }
}

impl From<Operator> for Notation {
    fn from(operator: Operator) -> Self {
        Self::Operator(operator)
    }
}

impl Notation {
    pub const ELLIPSIS: Self = Self::Operator(Operator::ELLIPSIS);

    /// Cases are open to the right, so they get parentheses if anything follows them.
    pub fn row(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut row = Vec::new();
        for part in parts {
            if let Some(cases) = row.pop_if(|last| matches!(last, Self::Cases(_))) {
                row.push(cases.in_parentheses());
            }
            match part {
                Self::Row(inner) => row.extend(inner),
                part => row.push(part),
            }
        }
        <[Self; 1]>::try_from(row).map_or_else(Self::Row, |[only]| only)
    }

    pub fn in_parentheses(self) -> Self {
        Self::Bracketed(Bracket::Round, Box::new(self))
    }

    pub fn over(self, below: Self) -> Self {
        Self::Fraction(Box::new([self, below]))
    }

    pub fn with_subscript(self, below: Self) -> Self {
        Self::Scripts { base: Box::new(self), below: Some(Box::new(below)), above: None }
    }

    /// It goes above a subscript, if there is one.
    pub fn with_superscript(self, above: Self) -> Self {
        let (base, below) = match self {
            Self::Scripts { base, below, above: None } => (base, below),
            base => (Box::new(base), None),
        };
        Self::Scripts { base, below, above: Some(Box::new(above)) }
    }

    /// What stands at its left end, on the baseline.
    pub fn first(&self) -> &Self {
        match self {
            Self::Row(parts) => parts.first().map_or(self, Self::first),
            Self::Scripts { base, .. } => base.first(),
            _ => self,
        }
    }

    /// Likewise at its right end.
    pub fn last(&self) -> &Self {
        match self {
            Self::Row(parts) => parts.last().map_or(self, Self::last),
            Self::Scripts { base, .. } => base.last(),
            _ => self,
        }
    }

    /// Whether brackets around it must be taller than those of the font.
    pub fn is_tall(&self) -> bool {
        match self {
            Self::Letter(_) | Self::Word(_) | Self::Number(_) | Self::Operator(_) => false,
            Self::Fraction(_) | Self::Cases(_) => true,
            Self::Row(parts) => parts.iter().any(Self::is_tall),
            Self::Scripts { base, above, .. } => {
                base.is_tall() || above.as_deref().is_some_and(Self::is_tall)
            }
            Self::Root { radicand: inner, .. } | Self::Bracketed(_, inner) => inner.is_tall(),
        }
    }
}
