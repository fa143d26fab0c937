//! The thing to draw.

mod derived;
mod levels;
mod logarithms;

use std::sync::Arc;

use super::equation::Equation;
use crate::algebra::Sparse;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::expression::limits::{Budget, check_parts};
use crate::expression::{
    Atom, Condition, Exporter, Expression, Factored, Fault, Graph, Id, Kind, Node, Normaliser,
    Parsed, RealPolynomial, Test, factored, with_exact_constants,
};
use crate::typeset::{MOST_SHOWN, Notation, Record};
pub use levels::Level;

/// An equation, an inequality, or a combination of them, held exactly. Clones are cheap.
///
/// ```
/// let ring: zeroset::Relation = "1 < x^2 + y^2 < 4 and y != sin(x)".parse()?;
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Relation(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    text: Text,
    nodes: Vec<Node>,
    values: Vec<Value>,
    condition: Condition,
    has_z: bool,
}

/// The source, and after it the reader's settings.
#[derive(Clone, Debug)]
pub(super) struct Text {
    pub whole: Arc<str>,
    pub source_length: usize,
    pub window: Option<String>,
    /// `None` for a plain sum of monomials, which the parser never sees.
    pub record: Option<Arc<Record>>,
    pub equation: Arc<Equation>,
}

#[derive(Debug)]
struct Value {
    /// The node after its last.
    end: usize,
    degrees: [usize; 3],
    form: Form,
}

/// The most special form that a value has.
#[derive(Debug)]
pub enum Form {
    Polynomial(Factored),
    Real(Arc<RealPolynomial>),
    General,
}

impl Relation {
    pub(super) fn new(text: Text, nodes: Vec<Node>, budget: &mut Budget) -> Parsed<Self> {
        Expression::new(&nodes).check_limits()?;
        let nodes = with_exact_constants(nodes, budget)?;
        let mut normaliser = Normaliser { values: Vec::new(), budget };
        let condition = normaliser.condition(Expression::new(&nodes), false);
        let values = normaliser.values;
        check_parts(values.len(), 0)?;
        let describe = |value: Expression<'_>| {
            let form = match value.root().kind {
                Kind::Polynomial => Form::Polynomial(factored(value, budget)?),
                Kind::RealPolynomial => match RealPolynomial::new(value, budget) {
                    Some(real) => Form::Real(Arc::new(real)),
                    // A stop may be the reason.
                    None => {
                        budget.control().check().map(|()| Form::General).map_err(Fault::Stopped)?
                    }
                },
                _ => Form::General,
            };
            let end = (value.nodes().as_ptr_range().end.addr() - nodes.as_ptr().addr())
                / size_of::<Node>();
            Ok(Value { end, degrees: value.root().degrees.map(usize::from), form })
        };
        let values = values.into_iter().map(describe).collect::<Parsed<_>>()?;

        let has_z = Expression::new(&nodes).root().degrees[2] > 0;
        Ok(Self(Arc::new(Parts { text, nodes, values, condition, has_z })))
    }

    /// It needs no nodes, since a lone polynomial equation is never compiled.
    pub(super) fn of_polynomial(text: Text, polynomial: Sparse<3>) -> Self {
        let degrees = polynomial.degrees();
        let form = Form::Polynomial(Factored {
            sign: std::cmp::Ordering::Greater,
            factors: vec![(polynomial, 1)],
        });
        let (values, condition) = (
            vec![Value { end: 0, degrees, form }],
            Condition::Atom(Atom { value: 0, test: Test::Zero }),
        );
        Self(Arc::new(Parts { text, nodes: Vec::new(), values, condition, has_z: degrees[2] > 0 }))
    }

    /// Another relation under the same text. `None` if `condition` passes the limits on input, or after a stop.
    pub(crate) fn with_condition(
        &self,
        graph: &mut Graph,
        condition: Id,
        control: &Control,
    ) -> Option<Self> {
        let budget = &mut Budget::new(control);
        let nodes = Exporter::new(graph, budget).condition(condition)?;
        Self::new(self.0.text.clone(), nodes, budget).ok()
    }

    /// Whether it has polar coordinates, a t or whole parameters.
    pub(crate) fn has_parameters(&self) -> bool {
        self.0.nodes.last().is_some_and(|root| root.parameters != 0)
    }

    /// The text that it was read from, followed by any variables and parameters that were given.
    pub fn text(&self) -> &str {
        &self.0.text.whole
    }

    /// The text that it was read from, alone.
    pub fn source(&self) -> &str {
        &self.text()[..self.0.text.source_length]
    }

    /// The window of the plotting call that it was read from, if there was one. It parses as a
    /// [`Window`](crate::Window), or as a [`Cuboid`](crate::Cuboid) if the call has three variables.
    pub fn window(&self) -> Option<&str> {
        self.0.text.window.as_deref()
    }

    /// How it was read, typeset as one `<math>` element of MathML Core. Parameters keep their names, and the
    /// text's definitions follow the relation. A long formula is cut short with an ellipsis. Roots and tall
    /// brackets need a math font in the page's style, such as Latin Modern Math or STIX Two Math.
    ///
    /// ```
    /// let math = zeroset::Relation::parse("y = x^1/2")?.to_mathml();
    /// assert!(math.contains("<mfrac><msup><mi>x</mi><mn>1</mn></msup><mn>2</mn></mfrac>"));
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn to_mathml(&self) -> String {
        self.notation(MOST_SHOWN).to_mathml()
    }

    /// How it was read, cut short after about `most` numbers, names and operators.
    pub(crate) fn notation(&self, most: usize) -> Notation {
        if let Some(record) = &self.0.text.record {
            return record.notation(most);
        }
        let Form::Polynomial(Factored { factors, .. }) = self.form(0) else {
            unreachable!("only a polynomial has no record")
        };
        let terms = factors[0].0.terms().iter().rev().map(|(powers, c)| (*powers, c.into()));
        Record::of_polynomial(terms).notation(most)
    }

    /// The same, with the values that the reader gave to its names.
    pub(crate) fn notation_with_settings(&self, most: usize) -> Notation {
        match &self.0.text.record {
            Some(record) => record.notation_with_settings(most),
            None => self.notation(most),
        }
    }

    /// The names of its variables along x, y and z, as they were written.
    pub fn axis_names(&self) -> [&str; 3] {
        match &self.0.text.record {
            Some(record) => [0, 1, 2].map(|axis| &*record.variables[axis]),
            None => ["x", "y", "z"],
        }
    }

    /// Whether it has graphs. A plain sum of monomials is read straight into a polynomial.
    pub(crate) fn has_formula(&self) -> bool {
        !self.0.nodes.is_empty()
    }

    /// Whether every solution satisfies some equation, so that this is a curve and not a region.
    pub fn is_curve(&self) -> bool {
        self.condition().is_curve()
    }

    pub(crate) fn shared_text(&self) -> Arc<str> {
        self.0.text.whole.clone()
    }

    pub(crate) fn condition(&self) -> &Condition {
        &self.0.condition
    }

    pub(crate) fn form(&self, value: usize) -> &Form {
        &self.0.values[value].form
    }

    /// Upper bounds, for a value that is a polynomial.
    pub(crate) fn degrees(&self, value: usize) -> [usize; 3] {
        self.0.values[value].degrees
    }

    fn expression(&self, value: usize) -> Expression<'_> {
        Expression::new(&self.0.nodes[..self.0.values[value].end])
    }

    /// One of its values as a graph. The graph may be defined in more places.
    pub(crate) fn value_graph(&self, value: usize) -> (Graph, Id) {
        let mut graph = Graph::default();
        let (root, _) = graph.add_value(self.expression(value));
        (graph, root)
    }

    /// A condition on its values, as a graph.
    pub(crate) fn graph(&self, condition: &Condition) -> (Graph, Id) {
        let mut graph = Graph::default();
        let root = graph.add_condition(condition, &|value| self.expression(value));
        (graph, root)
    }

    pub(crate) fn check_planar(&self) -> Result<()> {
        match self.0.has_z {
            false => Ok(()),
            true => Err(Error::invalid(crate::error::THIRD_VARIABLE)),
        }
    }

    /// Whether this is an equation between polynomials in x and y with rational coefficients, or a union
    /// of such. Those are what [`Analysis`](crate::Analysis) takes.
    pub fn is_algebraic_curve(&self) -> bool {
        self.check_planar().is_ok() && self.equations().is_some()
    }

    fn equations(&self) -> Option<Vec<&Factored>> {
        let factored = |part: &Condition| match part {
            Condition::Atom(atom) if atom.test == Test::Zero => match self.form(atom.value) {
                Form::Polynomial(factored) => Some(factored),
                _ => None,
            },
            _ => None,
        };
        self.condition().alternatives().iter().map(factored).collect()
    }

    /// The polynomial of an algebraic curve, multiplied out.
    pub(crate) fn polynomial(&self, control: &Control) -> Result<Sparse<2>> {
        self.check_planar()?;
        self.polynomial_in_space(control).map(Sparse::narrowed)
    }

    pub(crate) fn polynomial_in_space(&self, control: &Control) -> Result<Sparse<3>> {
        let cause = "this needs a polynomial equation with rational coefficients; only drawing by the default method, and tracing, take others";
        let equations = self.equations().ok_or_else(|| Error::invalid(cause))?;
        if equations.iter().any(|equation| equation.sign.is_eq()) {
            return Ok(Sparse::new(Vec::new()));
        }
        let factors = equations.iter().flat_map(|equation| &equation.factors);
        Ok(Sparse::product(
            factors.flat_map(|(factor, power)| std::iter::repeat_n(factor, *power)),
            control,
        )?)
    }
}
