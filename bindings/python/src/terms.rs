//! The library's values and conditions, as one type.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use zeroset::{Basis, Condition, Exact, Expr};

use crate::errors::{choice, exception, without_place};
use crate::job::Job;

#[pyclass(frozen, from_py_object, module = "zeroset._native")]
#[derive(Clone)]
pub struct Term(Sort);

#[derive(Clone)]
enum Sort {
    Value(Expr),
    Condition(Condition),
}

/// The first of these that fits is taken, so Python sends as text every integer that is too long.
#[derive(FromPyObject)]
enum Coefficients {
    Integers(Vec<i64>),
    Doubles(Vec<f64>),
    Text(Vec<String>),
}

#[pymethods]
impl Term {
    #[staticmethod]
    fn number(text: &str) -> PyResult<Self> {
        Ok(Self(Sort::Value(
            text.parse::<Exact>().map_err(without_place).map_err(exception)?.into(),
        )))
    }

    #[staticmethod]
    fn polynomial(
        py: Python<'_>,
        job: &Job,
        basis: &str,
        shape: Vec<usize>,
        coefficients: Coefficients,
    ) -> PyResult<Self> {
        let bases = [("monomial", Basis::Monomial), ("chebyshev", Basis::Chebyshev)];
        let basis = choice("basis", basis, &bases)?;
        let polynomial = job.run(py, move |_, _| match coefficients {
            Coefficients::Integers(numbers) => Expr::polynomial(basis, &shape, numbers),
            Coefficients::Doubles(numbers) => Expr::polynomial(basis, &shape, numbers),
            Coefficients::Text(texts) => {
                let numbers: Result<Vec<Exact>, _> =
                    texts.iter().map(|text| text.parse()).collect();
                Expr::polynomial(basis, &shape, numbers?)
            }
        })?;
        Ok(Self(Sort::Value(polynomial)))
    }

    /// `name` is a variable, a constant, an operator or a function.
    #[staticmethod]
    fn apply(name: &str, operands: Vec<Self>) -> PyResult<Self> {
        Ok(Self(match (name, &operands[..]) {
            ("and", [a, b]) => Sort::Condition(a.condition()? & b.condition()?),
            ("or", [a, b]) => Sort::Condition(a.condition()? | b.condition()?),
            ("not", [a]) => Sort::Condition(!a.condition()?),
            ("==", [a, b]) => Sort::Condition(a.value()?.eq(b.value()?)),
            ("!=", [a, b]) => Sort::Condition(a.value()?.ne(b.value()?)),
            ("<", [a, b]) => Sort::Condition(a.value()?.lt(b.value()?)),
            ("<=", [a, b]) => Sort::Condition(a.value()?.le(b.value()?)),
            (">", [a, b]) => Sort::Condition(a.value()?.gt(b.value()?)),
            (">=", [a, b]) => Sort::Condition(a.value()?.ge(b.value()?)),
            ("piecewise", _) => Sort::Value(piecewise(&operands)?),
            _ => {
                let values = operands.iter().map(Self::value).collect::<PyResult<Vec<_>>>()?;
                Sort::Value(of_values(name, &values))
            }
        }))
    }

    #[getter]
    fn is_condition(&self) -> bool {
        matches!(self.0, Sort::Condition(_))
    }
}

impl Term {
    fn value(&self) -> PyResult<Expr> {
        match &self.0 {
            Sort::Value(value) => Ok(value.clone()),
            Sort::Condition(_) => Err(PyTypeError::new_err("expected a number; got a comparison")),
        }
    }

    pub fn condition(&self) -> PyResult<Condition> {
        match &self.0 {
            Sort::Condition(condition) => Ok(condition.clone()),
            Sort::Value(_) => Err(PyTypeError::new_err("expected a comparison; got a number")),
        }
    }
}

fn of_values(name: &str, values: &[Expr]) -> Expr {
    match (name, values) {
        ("x", []) => Expr::x(),
        ("y", []) => Expr::y(),
        ("z", []) => Expr::z(),
        ("pi", []) => Expr::pi(),
        ("e", []) => Expr::e(),
        ("i", []) => Expr::i(),
        ("-", [a]) => -a,
        ("+", [a, b]) => a + b,
        ("-", [a, b]) => a - b,
        ("*", [a, b]) => a * b,
        ("/", [a, b]) => a / b,
        ("^", [a, b]) => a.pow(b),
        _ => Expr::call(name, values),
    }
}

/// Conditions and values in turn, and perhaps a last value.
fn piecewise(operands: &[Term]) -> PyResult<Expr> {
    let pairs = operands.chunks_exact(2);
    let otherwise = pairs.remainder().first().map(Term::value).transpose()?;
    let pieces = pairs.map(|pair| Ok((pair[0].condition()?, pair[1].value()?)));
    Ok(Expr::piecewise(pieces.collect::<PyResult<Vec<_>>>()?, otherwise))
}
