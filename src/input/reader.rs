//! The settings for reading a relation.

use std::io::Read;
use std::str::FromStr;

use rug::Rational;

use super::dialect::{Dialect, Format};
use super::lexer::Lexer;
use super::literal::Cursor;
use super::names::{Names, is_letter, is_name_part};
use super::parser::Parser;
use super::relation::Text;
use super::{Fault, Parsed, Relation, cgal, monomials, prelude, table, text};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::expression::limits::Budget;
use crate::expression::variables::{FIRST_INTEGER, VARIABLES};
use crate::expression::{Expression, Kind, Node};
use crate::number::Exact;

/// Reads relations whose variables have other names, that have parameters, or whose format is known.
///
/// ```
/// let reader = zeroset::Reader::new().variables(["u", "v"])?.parameter("a", "1/3")?;
/// let relation = reader.parse("v^2 = u^3 + a u")?;
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    format: Format,
    names: Names,
    control: Control,
    /// The parameters as they were given.
    settings: Vec<String>,
}

impl Reader {
    /// Detects the format, and takes x, y and z for the variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Overrides the detection.
    pub fn format(mut self, format: Format) -> Self {
        self.format = format;
        self
    }

    /// Lets `control` stop the reading of a very large input.
    pub fn control(mut self, control: &Control) -> Self {
        self.control = control.clone();
        self
    }

    /// Names the two axes of a curve, or the three of a surface.
    pub fn variables(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        self.names.variables.clear();
        for name in names {
            let name = self.fresh_name(name.as_ref())?;
            self.names.variables.push(name);
        }
        match self.names.variables.len() {
            2 | 3 => Ok(self),
            count => Err(Error::invalid(format!(
                "name two variables, or three for a surface; got {count}"
            ))),
        }
    }

    /// Names up to four whole numbers. A point is a solution if some values of them make the relation hold.
    pub fn integers(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        const MOST: usize = VARIABLES - FIRST_INTEGER;
        self.names.integers.clear();
        for name in names {
            if self.names.integers.len() == MOST {
                return Err(Error::invalid(format!("name at most {MOST} integers")));
            }
            let name = self.fresh_name(name.as_ref())?;
            self.names.integers.push(name);
        }
        Ok(self)
    }

    /// Gives `name` a constant value, such as `1/3` or `(1 + sqrt(5))/2`. It may use earlier parameters.
    pub fn parameter(mut self, name: &str, value: &str) -> Result<Self> {
        let name = self.fresh_name(name)?;
        let mut nodes = self.constants(value)?;
        self.settings.push(format!("{name} = {}", value.trim()));
        match nodes.pop().filter(|_| nodes.is_empty()) {
            Some(nodes) => self.names.parameters.push((name, nodes)),
            None => {
                return Err(Error::invalid(format!(
                    "`{name}` takes one value; write decimals with a point"
                )));
            }
        }
        Ok(self)
    }

    fn fresh_name(&self, name: &str) -> Result<String> {
        let name = name.trim();
        let mut taken = self
            .names
            .variables
            .iter()
            .chain(&self.names.integers)
            .chain(self.names.parameters.iter().map(|(name, _)| name));
        if !(name.starts_with(is_letter) && name.chars().all(is_name_part) && name.len() < 64) {
            Err(Error::invalid(format!(
                "`{name}` is not a name: use a letter, then letters, digits or `_`"
            )))
        } else if taken.any(|taken| taken == name) {
            Err(Error::invalid(format!("`{name}` is named twice")))
        } else {
            Ok(name.to_owned())
        }
    }

    fn constants(&self, text: &str) -> Result<Vec<Vec<Node>>> {
        text::check_length(text.len())?;
        let lexer =
            Lexer::new(Cursor::new(text), self.names.clone(), Dialect::named(Format::Plain));
        let mut budget = Budget::new(&self.control);
        let values = Parser::new(lexer, &mut budget)
            .and_then(Parser::list)
            .map_err(|fault| fault.within(text))?;
        let roots = values.iter().map(|nodes| Expression::new(nodes).root());
        match roots.into_iter().find(|root| !root.is_constant() || root.kind == Kind::Condition) {
            Some(root) => Err(Fault::new(root.at(), "expected a constant").within(text)),
            None => Ok(values),
        }
    }

    /// Reads a relation, or an expression that is to equal zero.
    pub fn parse(&self, text: &str) -> Result<Relation> {
        text::check_length(text.len())?;
        if self.format == Format::Auto
            && self.names.variables.is_empty()
            && self.names.parameters.is_empty()
            && self.names.integers.is_empty()
            && let Some(sum) = monomials::read(text)
        {
            return Ok(Relation::of_polynomial(self.described(text), sum));
        }
        let mut budget = Budget::new(&self.control);
        let relation = self
            .nodes(text, &mut budget)
            .and_then(|nodes| Relation::new(self.described(text), nodes, &mut budget));
        relation.map_err(|fault| fault.within(text))
    }

    fn described(&self, text: &str) -> Text {
        let axes = ["x", "y", "z"]
            .iter()
            .zip(&self.names.variables)
            .map(|(axis, name)| format!("{name} along {axis}"));
        let integers = self.names.integers.iter().map(|name| format!("{name} whole"));
        let settings =
            Vec::from_iter(axes.chain(integers).chain(self.settings.iter().cloned())).join(", ");
        let source = text.trim();
        let whole = if settings.is_empty() {
            source.into()
        } else {
            format!("{source}, with {settings}").into()
        };
        Text { whole, source_length: source.len() }
    }

    /// Like [`Self::parse`], from a file or a stream in UTF-8, UTF-16 or Windows-1252.
    pub fn read(&self, source: impl Read) -> Result<Relation> {
        self.parse(&text::read_text(source)?)
    }

    pub(super) fn nodes(&self, text: &str, budget: &mut Budget) -> Parsed<Vec<Node>> {
        match if self.format == Format::Auto { file_format(text)? } else { self.format } {
            Format::Table => table::read(text, budget),
            Format::Cgal => cgal::read(text, budget),
            format => self.formula(text, format, budget),
        }
    }

    fn formula(&self, text: &str, format: Format, budget: &mut Budget) -> Parsed<Vec<Node>> {
        let (mut cursor, mut names) = (Cursor::new(text), self.names.clone());
        let prelude = prelude::skip(&mut cursor, format, &mut names, budget)?;
        let dialect = match format {
            Format::Auto => Dialect::detect(cursor, prelude.format, &names),
            named => Dialect::named(named),
        };
        let nodes = Parser::new(Lexer::new(cursor, names, dialect), budget)?.statement()?;
        match prelude.label.filter(|_| Expression::new(&nodes).root().is_constant()) {
            Some(at) => Err(Fault::new(
                at,
                "ambiguous: this may define a constant, or be an equation in a name that is not defined; \
                write the formula in place of the name",
            )),
            None => Ok(nodes),
        }
    }
}

/// The format of text that is more than a formula, or else `Auto`.
fn file_format(text: &str) -> Parsed<Format> {
    let mut cursor = Cursor::new(text);
    cursor.skip_blank()?;
    Ok(if cgal::looks_like_one(cursor.rest()) {
        Format::Cgal
    } else if prelude::msolve_header(&mut cursor).is_some() {
        Format::Msolve
    } else if table::looks_like_one(text) {
        Format::Table
    } else {
        Format::Auto
    })
}

/// Rational constants with commas between them, such as `-1/3, 1 + 1e-50`.
pub fn parse_constants(text: &str) -> Result<Vec<Rational>> {
    let rational = |nodes: Vec<Node>| {
        let root = Expression::new(&nodes).root();
        root.op.value().ok_or_else(|| {
            Fault::new(root.at(), "expected a rational number, such as 3.14 or 22/7").within(text)
        })
    };
    Reader::new().constants(text)?.into_iter().map(rational).collect()
}

impl FromStr for Exact {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let [value] =
            parse_constants(text)?.try_into().map_err(|_| Error::invalid("expected one number"))?;
        Ok(Self::new(value))
    }
}
