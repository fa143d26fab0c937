//! What tools write before the formula: prompts, declarations and the left side of a definition.
//!
//! All of it is dropped, so each form is matched in full. What only resembles one is left to the parser.

mod head;
mod ring;

use std::collections::HashSet;

pub use head::Head;

use super::format::Format;
use super::literal::Cursor;
use super::names::{Names, is_letter, is_name_part, name_list};
use super::token::Token;
use super::{Fault, Parsed, pasted};
use crate::error::Remedy;
use crate::expression::limits::Budget;
use crate::expression::variables::{ANGLE, RADIUS};

/// The formula is a function of the variable `input`, and `output` is to equal it.
#[derive(Clone, Copy)]
pub struct Graph {
    pub input: usize,
    pub output: usize,
    pub at: usize,
}

/// What the skipped text says of the formula.
#[derive(Default)]
pub struct Prelude {
    /// The system that writes such text.
    pub format: Option<Format>,
    /// The place of a label that ends in `=`, which could also be the left side of an equation.
    pub label: Option<usize>,
    pub graph: Option<Graph>,
    /// The name that the formula is given, if any.
    name: String,
    variables: Option<Vec<String>>,
    /// Sage's rings so far, since a later one may be built on them.
    rings: HashSet<String>,
}

/// No prompt or declaration is longer. It bounds what is scanned for each.
const LONGEST_LINE: usize = 400;

const MAPLE_OPENINGS: [&str; 4] = ["with(plots):", "with(plots);", "restart:", "restart;"];

/// The variables and the characteristic.
pub fn msolve_header<'a>(cursor: &mut Cursor<'a>) -> Option<(Vec<String>, &'a str)> {
    let variables = name_list(cursor.skip_line().trim_end().trim_end_matches(','))?;
    cursor.skip_blank().ok()?;
    let characteristic = cursor.skip_line().trim();
    (!characteristic.is_empty() && characteristic.bytes().all(|digit| digit.is_ascii_digit()))
        .then_some((variables, characteristic))
}

impl Prelude {
    /// Moves `cursor` past what only the start of a text can have.
    pub fn start(cursor: &mut Cursor<'_>, format: Format) -> Parsed<Self> {
        cursor.skip_blank()?;
        let (start, mut prelude) = (cursor.position, Self::default());
        if format == Format::Msolve {
            let (variables, characteristic) = msolve_header(cursor).ok_or_else(|| {
                Fault::new(start, "expected a line of variables, then the characteristic")
            })?;
            ring::check_characteristic(characteristic, start)?;
            prelude.variables = Some(variables);
            cursor.skip_blank()?;
        }
        Ok(prelude)
    }

    /// Moves `cursor` past prompts and declarations, and before the last statement past its label too. Variables
    /// that were declared on the way are bound, unless the caller has named its own, or they are just x, y and z
    /// in some order.
    pub fn skip(
        &mut self,
        cursor: &mut Cursor<'_>,
        is_last: bool,
        names: &mut Names,
        budget: &mut Budget,
    ) -> Parsed<()> {
        let start = cursor.position;
        while let Some(length) = self.item(*cursor, is_last, names)? {
            budget.tick(LONGEST_LINE)?;
            cursor.position += length;
            cursor.skip_blank()?;
        }
        let mut declared = self.variables.take().unwrap_or_default();
        declared.retain(|name| !names.is_parameter(name));
        if names.variables.is_empty()
            && !declared.iter().all(|name| matches!(&**name, "x" | "y" | "z"))
        {
            if declared.len() > 3 {
                let cause = "there are more than three variables; name the axes, and give the others values";
                return Err(Fault::with_remedy(start, cause, Remedy::Variables));
            } else if names.has_used_a_variable() {
                return Err(Fault::new(
                    start,
                    "these variables are not the axes that were used before",
                ));
            }
            names.variables = declared;
        }
        Ok(())
    }

    /// A function of one variable stands for its graph. `r(theta) = …` is polar.
    fn graph_of(&mut self, argument: &str, names: &mut Names, at: usize) -> Parsed<()> {
        let name = &*self.name;
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        let (input, output) = match (name, argument, names.axis_of(argument)) {
            ("r" | "ρ" | "rho", "theta" | "θ" | "ϑ", None) if names.is_ranging(argument) => {
                (ANGLE, RADIUS)
            }
            (.., None) if matches!(stem, "r" | "R" | "ρ" | "rho") => {
                let cause = "ambiguous: this may be a polar curve or a graph; \
                    write r = … with theta, or y = … with x";
                return Err(Fault::new(at, cause));
            }
            (.., Some(1)) => (1, 0),
            _ => names.bind_axes(&[argument.into()], at).map(|()| (0, 1))?,
        };
        self.graph = Some(Graph { input, output, at });
        Ok(())
    }

    /// The length of the prompt, declaration or label that `cursor` is at.
    fn item(
        &mut self,
        cursor: Cursor<'_>,
        is_last: bool,
        names: &mut Names,
    ) -> Parsed<Option<usize>> {
        let (at, rest) = (cursor.position, cursor.rest());
        let line = Cursor::new(&rest[..rest.floor_char_boundary(LONGEST_LINE)]).skip_line();
        if let Some(length) = self.prompt(line) {
            Ok(Some(length))
        } else if let Some(length) = self.declaration(line, at)? {
            Ok(Some(length))
        } else if !is_last || self.graph.is_some() {
            Ok(None)
        } else if let Some(length) = pasted::point_before_pair(cursor, names) {
            Ok(Some(length))
        } else if let Some(length) = self.anonymous_function(line, names, at)? {
            Ok(Some(length))
        } else {
            self.definition(cursor, names)
        }
    }

    fn prompt(&mut self, line: &str) -> Option<usize> {
        let mut cursor = Cursor::new(line);
        let format = if cursor.skip("sage:") {
            Some(Format::Sage)
        } else if MAPLE_OPENINGS.iter().any(|opening| cursor.skip(opening)) {
            Some(Format::Maple)
        } else if cursor.skip(">>>") || cursor.skip("> ") {
            None
        } else if cursor.skip(">>") {
            Some(Format::Matlab)
        } else if cursor.skip("Out[") {
            // Mathematica's `Out[1]=` or `Out[1]//InputForm=`, or IPython's `Out[1]:`.
            cursor.take_while(|c| c.is_ascii_alphanumeric() || "]/ ".contains(c));
            let is_mathematica = cursor.skip("=");
            if !is_mathematica && !cursor.skip(":") {
                return None;
            }
            is_mathematica.then_some(Format::Mathematica)
        } else {
            return None;
        };
        self.format = self.format.or(format);
        Some(cursor.position)
    }

    /// An import, or a statement that makes symbols or a ring.
    fn declaration(&mut self, line: &str, at: usize) -> Parsed<Option<usize>> {
        let statement = line.split([';', '#', '%']).next().unwrap_or_default();
        let statement = statement.split("//").next().unwrap_or_default();
        let format = if let Some(ring) = statement.strip_prefix("ring ") {
            self.variables = ring::singular(ring, at)?.or(self.variables.take());
            Some(Format::Singular)
        } else if let Some((name, ring)) = statement.split_once(".<")
            && name.starts_with(is_letter)
            && name.chars().all(is_name_part)
        {
            self.variables = ring::sage(ring, &self.rings, at)?.or(self.variables.take());
            self.rings.insert(name.into());
            Some(Format::Sage)
        } else if let Some(symbols) = statement.strip_prefix("syms ")
            && symbols.chars().all(|c| is_name_part(c) || c.is_whitespace() || "(),".contains(c))
        {
            Some(Format::Matlab)
        } else if statement.starts_with("from ") || statement.starts_with("import ") {
            statement.contains("sympy").then_some(Format::Sympy)
        } else if let Some(maker) = symbol_maker(statement) {
            Some(if maker == "var" { Format::Sage } else { Format::Sympy })
        } else {
            return Ok(None);
        };
        self.format = self.format.or(format);
        Ok(Some(statement.len() + usize::from(line[statement.len()..].starts_with(';'))))
    }

    /// MATLAB's `@(x, y)`, Maple's `(x, y) ->` or Python's `lambda x, y:`.
    fn anonymous_function(
        &mut self,
        line: &str,
        names: &mut Names,
        at: usize,
    ) -> Parsed<Option<usize>> {
        let mut cursor = Cursor::new(line);
        let Some(arguments) = head::anonymous_arguments(&mut cursor) else {
            return match line.starts_with("@(") {
                true => Err(Fault::new(at, "expected one, two or three variables")),
                false => Ok(None),
            };
        };
        let is_arrow = line[..cursor.position].ends_with("->");
        let format =
            line.starts_with('@').then_some(Format::Matlab).or(is_arrow.then_some(Format::Maple));
        self.format = self.format.or(format);
        match &arguments[..] {
            [argument] => self.graph_of(argument, names, at)?,
            _ => self.variables = Some(arguments),
        }
        Ok(Some(cursor.position))
    }

    /// The left side of `f := …`, `f = …`, `f(x, y) = …` or Singular's `poly f = …`.
    fn definition(&mut self, mut cursor: Cursor<'_>, names: &mut Names) -> Parsed<Option<usize>> {
        let at = cursor.position;
        let Some(head) = Head::read(&mut cursor) else { return Ok(None) };
        let (name, has_patterns) = (&*head.name, head.has_patterns);
        let is_taken =
            names.is_variable(name) || names.is_parameter(name) || names.is_function(name);
        let is_of_one = head.arguments.as_ref().is_some_and(|list| list.len() == 1);
        let is_call =
            head.arguments.is_some() && matches!(names.meaning_of(name), Some(Token::Call(_)));
        if head.is_singular {
            self.format = Some(Format::Singular);
        } else if head.is_assignment || has_patterns {
            if is_taken {
                let cause = format!(
                    "ambiguous: this may give `{name}` a value, or only name a formula; \
                    write `{name} = …` for an equation, or use another name"
                );
                return Err(Fault::new(at, cause));
            }
        } else if is_taken
            || is_call
                && (is_of_one || !head.is_usual_label() || super::names::built_in(name).is_some())
        {
            return Ok(None);
        } else if is_of_one && (!head.is_usual_label() || names.basic().first(name, at).is_ok()) {
            // As in `xsin(y) = 1`.
            return Ok(None);
        } else if head.is_usual_label() {
            self.label = Some(at);
        } else if head.arguments.is_some() {
            let cause = format!(
                "unknown function `{name}`; if this is its definition, write `f` for its name"
            );
            return Err(Fault::new(at, cause));
        } else {
            return Ok(None);
        }
        if !head.has_distinct_arguments() {
            let cause = format!("unknown function `{name}`; a definition lists distinct variables");
            return Err(Fault::new(at, cause));
        }
        self.name = name.into();
        match head.arguments.as_deref() {
            Some([argument]) => self.graph_of(argument, names, at)?,
            Some(list) => self.variables = Some(list.to_vec()),
            None => {}
        }
        self.format = self.format.or(has_patterns.then_some(Format::Mathematica));
        Ok(Some(cursor.position - at))
    }
}

/// The function in a whole statement such as `var('x y')` or `x, y = sp.symbols('x y')`.
fn symbol_maker(statement: &str) -> Option<&str> {
    let (before, arguments) = statement.split_once('(')?;
    let (targets, function) = before.split_once('=').unwrap_or(("", before));
    let maker = function.trim().rsplit('.').next()?;
    let is_whole = targets.chars().all(|c| is_name_part(c) || c == ',' || c == ' ')
        && function.trim().chars().all(|c| is_name_part(c) || c == '.')
        && arguments.split_once(')')?.1.trim().is_empty();
    (is_whole && matches!(maker, "var" | "symbols")).then_some(maker)
}
