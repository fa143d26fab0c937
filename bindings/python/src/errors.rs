//! The library's errors as Python's exceptions.

use std::io;
use std::path::Path;

use pyo3::exceptions::{PyOSError, PyRuntimeError, PyTimeoutError, PyValueError};
use pyo3::prelude::*;
use zeroset::{Error, Remedy, Stopped};

pub fn exception(error: Error) -> PyErr {
    let hint = error.remedy().and_then(hint).map(|hint| format!("\nhint: {hint}"));
    let message = format!("{error}{}", hint.unwrap_or_default());
    match error {
        Error::Write { path, source, .. } => of_file(&path, &source, message),
        Error::Stopped(Stopped::TimedOut) => PyTimeoutError::new_err(message),
        _ if error.is_bad_input() => PyValueError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}

/// For a text that the caller has never seen.
pub fn without_place(error: Error) -> Error {
    match error {
        Error::Parse(fault) => Error::Invalid(fault.message().into()),
        other => other,
    }
}

/// Python chooses the subclass, such as `FileNotFoundError`, by the number.
fn of_file(path: &Path, source: &io::Error, message: String) -> PyErr {
    let Some(number) = source.raw_os_error() else {
        return io::Error::new(source.kind(), message).into();
    };
    let cause = source.to_string().replace(&format!(" (os error {number})"), "");
    PyOSError::new_err((number, cause, path.as_os_str().to_owned()))
}

/// The library names a setting, and this names Python's keyword for it.
fn hint(remedy: Remedy) -> Option<String> {
    Some(match remedy {
        Remedy::Variables => {
            "name the axes with variables=, and give other names values with parameters=".into()
        }
        Remedy::Parameter(name) => format!(
            "name other axes with variables=, or give a constant its value with parameters={{\"{name}\": 1}}"
        ),
        Remedy::Slice => {
            "use mesh, voxels or picture, or fix z with parameters={\"z\": 0}; in text, complex=\"z\" makes it x + iy"
                .into()
        }
        Remedy::Format => "say which system wrote this with format=".into(),
        _ => return None,
    })
}

/// The value that `keyword` names.
pub fn choice<T: Copy>(keyword: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let found = choices.iter().find(|(known, _)| *known == name);
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|(known, _)| format!("'{known}'")));
        let names = names.join(", ");
        PyValueError::new_err(format!("{keyword} must be one of {names}; got '{name}'"))
    })
}
