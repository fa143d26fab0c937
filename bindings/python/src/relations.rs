//! Relations, from text and from terms.

use std::str::FromStr;

use pyo3::prelude::*;
use zeroset::{Error, Format, Reader};

use crate::errors::{choice, without_place};
use crate::job::Job;
use crate::terms::Term;

const FORMATS: &[(&str, Format)] = &[
    ("auto", Format::Auto),
    ("plain", Format::Plain),
    ("unicode", Format::Plain),
    ("latex", Format::Latex),
    ("sympy", Format::Sympy),
    ("sage", Format::Sage),
    ("maple", Format::Maple),
    ("mathematica", Format::Mathematica),
    ("matlab", Format::Matlab),
    ("octave", Format::Matlab),
    ("singular", Format::Singular),
    ("msolve", Format::Msolve),
    ("cgal", Format::Cgal),
    ("table", Format::Table),
];

#[pyclass(frozen, from_py_object, module = "zeroset._native")]
#[derive(Clone)]
pub struct Relation(pub zeroset::Relation);

#[pymethods]
impl Relation {
    #[getter]
    fn source(&self) -> &str {
        self.0.source()
    }

    #[getter]
    fn window(&self) -> Option<&str> {
        self.0.window()
    }

    #[getter]
    fn is_curve(&self) -> bool {
        self.0.is_curve()
    }
}

/// The attributes of Python's `Text`.
#[derive(FromPyObject)]
pub struct Text {
    text: String,
    format: String,
    variables: Vec<String>,
    integers: Vec<String>,
    complex: Option<String>,
    parameters: Vec<(String, String)>,
    level: Option<String>,
}

#[pyfunction]
pub fn parse(py: Python<'_>, job: &Job, source: Text) -> PyResult<Relation> {
    let format = choice("format", &source.format, FORMATS)?;
    job.run(py, move |_, control| {
        let mut reader = Reader::new().control(control).format(format);
        if !source.variables.is_empty() {
            reader = reader.variables(&source.variables).map_err(within("variables"))?;
        }
        reader = reader.integers(&source.integers).map_err(within("integers"))?;
        if let Some(name) = &source.complex {
            reader = reader.complex(name).map_err(within("complex"))?;
        }
        for (name, value) in &source.parameters {
            reader = reader.parameter(name, value).map_err(within("parameters"))?;
        }
        let relation = reader.parse(&source.text)?;
        match &source.level {
            Some(level) => relation.level_set(level.parse()?, control).map(Relation),
            None => Ok(Relation(relation)),
        }
    })
}

#[pyfunction]
pub fn build(py: Python<'_>, job: &Job, condition: &Term) -> PyResult<Relation> {
    let condition = condition.condition()?;
    job.run(py, move |_, control| {
        condition.to_relation(control).map(Relation).map_err(without_place)
    })
}

/// A `Window` or a `Cuboid`. With no text it is the default one.
pub fn window<W: Default + FromStr<Err = Error>>(text: Option<&str>) -> zeroset::Result<W> {
    text.map_or_else(|| Ok(W::default()), |text| text.parse().map_err(within("window")))
}

/// Names the keyword at fault.
pub fn within(keyword: &'static str) -> impl Fn(Error) -> Error {
    move |error| match error.is_bad_input() {
        true => Error::Invalid(format!("{keyword}: {error}")),
        false => error,
    }
}
