//! The settings for reading a relation.

use std::io::Read;
use std::str::FromStr;
use std::sync::Arc;

use rug::Rational;

use super::dialect::Dialect;
use super::equation::Equation;
use super::format::Format;
use super::lexer::Lexer;
use super::literal::Cursor;
use super::names::{Names, is_letter, is_name_part};
use super::parser::{Parser, check_is_constant};
use super::relation::Text;
use super::script::{self, Script};
use super::{Fault, Parsed, Relation, cgal, monomials, prelude, table, text};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::expression::limits::Budget;
use crate::expression::variables::{FIRST_INTEGER, VARIABLES};
use crate::expression::{Expression, Node, rounded_outward};
use crate::number::Exact;
use crate::typeset::Record;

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
    settings: Vec<(String, String)>,
    /// The value of each parameter in a complex formula.
    complex_values: Vec<Vec<Node>>,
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

    /// Makes `name` stand for x + iy.
    pub fn complex(mut self, name: &str) -> Result<Self> {
        let name = self.fresh_name(name)?;
        let mut usual = Names::default();
        usual.is_complex = true;
        let point = self.values("x + i y", usual).map_err(|fault| fault.within(""))?.concat();
        self.settings.push((name.clone(), "x + iy".into()));
        self.names.parameters.push((name, point.clone()));
        self.complex_values.push(point);
        (self.names.is_complex, self.names.expects_complex) = (true, true);
        Ok(self)
    }

    /// Gives `name` a value, such as `1/3`, `(1 + sqrt(5))/2` or `x^2 + y^2`. It may use earlier parameters.
    pub fn parameter(mut self, name: &str, value: &str) -> Result<Self> {
        let name = self.fresh_name(name)?;
        text::check_length(value.len())?;
        let complex = self.values(value, self.complex_names());
        let values = match self.values(value, self.names.clone()) {
            Err(Fault::Complex(_)) => {
                (self.names.is_complex, self.names.expects_complex) = (true, true);
                self.values(value, self.complex_names())
            }
            values => values,
        };
        let Ok([nodes]) = <[_; 1]>::try_from(values.map_err(|fault| fault.within(value))?) else {
            return Err(Error::invalid(format!(
                "`{name}` takes one value; write decimals with a point"
            )));
        };
        self.settings.push((name.clone(), value.trim().into()));
        self.complex_values.push(complex.map_or_else(|_| nodes.clone(), |values| values.concat()));
        self.names.parameters.push((name, nodes));
        Ok(self)
    }

    /// The names, for a formula in which √−1 is i.
    fn complex_names(&self) -> Names {
        let mut names = self.names.clone();
        names.is_complex = true;
        for (parameter, value) in names.parameters.iter_mut().zip(&self.complex_values) {
            parameter.1 = value.clone();
        }
        names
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

    /// Values with commas between them.
    fn values(&self, text: &str, names: Names) -> Parsed<Vec<Vec<Node>>> {
        let lexer = Lexer::new(Cursor::new(text), names, Dialect::named(Format::Plain));
        Parser::new(lexer, &mut Budget::new(&self.control)).list()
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
        let relation = self.script(text, &mut budget).and_then(
            |Script { nodes, mut record, equation, window }| {
                let window = window
                    .map(|sides| Vec::from_iter(sides.iter().map(Rational::to_string)).join(","));
                record.settings = self.settings.clone();
                let record = Some(Arc::new(record));
                Relation::new(
                    Text { window, record, equation: Arc::new(equation), ..self.described(text) },
                    nodes,
                    &mut budget,
                )
            },
        );
        relation.map_err(|fault| fault.within(text))
    }

    fn described(&self, text: &str) -> Text {
        let axes = ["x", "y", "z"]
            .iter()
            .zip(&self.names.variables)
            .map(|(axis, name)| format!("{name} along {axis}"));
        let integers = self.names.integers.iter().map(|name| format!("{name} whole"));
        let values = self.settings.iter().map(|(name, value)| format!("{name} = {value}"));
        let settings = Vec::from_iter(axes.chain(integers).chain(values)).join(", ");
        let source = text.trim();
        let whole = if settings.is_empty() {
            source.into()
        } else {
            format!("{source}, with {settings}").into()
        };
        Text {
            whole,
            source_length: source.len(),
            window: None,
            record: None,
            equation: Arc::default(),
        }
    }

    /// Like [`Self::parse`], from a file or a stream in UTF-8, UTF-16 or Windows-1252.
    pub fn read(&self, source: impl Read) -> Result<Relation> {
        self.parse(&text::read_text(source)?)
    }

    pub(super) fn script(&self, text: &str, budget: &mut Budget) -> Parsed<Script> {
        let nodes = match if self.format == Format::Auto { file_format(text)? } else { self.format }
        {
            Format::Table => table::read(text, budget)?,
            Format::Cgal => cgal::read(text, budget)?,
            format => return self.formula(text, format, budget),
        };
        let mut record = Record::of_polynomial(table::terms(&nodes));
        record.variables = self.names.of_variables();
        Ok(Script { nodes, record, equation: Equation::Plain, window: None })
    }

    fn formula(&self, text: &str, format: Format, budget: &mut Budget) -> Parsed<Script> {
        if !self.names.is_complex {
            match script::read(text, format, &self.names, budget) {
                Err(Fault::Complex(_)) => {}
                outcome => return outcome,
            }
        }
        script::read(text, format, &self.complex_names(), budget)
    }
}

pub(super) fn constants(text: &str) -> Result<Vec<Vec<Node>>> {
    text::check_length(text.len())?;
    let values = Reader::new().values(text, Names::default()).and_then(|values| {
        values.iter().try_for_each(|nodes| check_is_constant(nodes)).map(|()| values)
    });
    values.map_err(|fault| fault.within(text))
}

/// The low and the high side of each axis in turn. One that is not rational is rounded outward.
pub fn parse_sides(text: &str) -> Result<Vec<Rational>> {
    rounded_outward(constants(text)?, &mut Budget::new(&Control::new()))
        .map_err(|fault| fault.within(text))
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
    constants(text)?.into_iter().map(rational).collect()
}

impl FromStr for Exact {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let [value] =
            parse_constants(text)?.try_into().map_err(|_| Error::invalid("expected one number"))?;
        Ok(Self::new(value))
    }
}

impl Relation {
    /// Reads a relation, or an expression that is to equal zero. [`Reader`] has more settings.
    pub fn parse(text: &str) -> Result<Self> {
        Reader::new().parse(text)
    }
}

impl FromStr for Relation {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text)
    }
}
