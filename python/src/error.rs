//! The engine's errors as the exceptions of `boxwood._errors`.

use boxwood_frontend::{Diagnostic, ModelError};
use pyo3::prelude::*;

mod raised {
    pyo3::import_exception!(boxwood._errors, Error);
    pyo3::import_exception!(boxwood._errors, ModelError);
}

pub type Result<T> = std::result::Result<T, Failure>;

/// An exception, which any thread can make.
pub struct Failure(PyErr);

impl Failure {
    pub fn new(cause: impl ToString) -> Self {
        Self(raised::Error::new_err(cause.to_string()))
    }

    /// A fault of a model as a whole, with no place in it.
    pub fn in_model(cause: String) -> Self {
        Self(raised::ModelError::new_err(cause))
    }
}

/// A diagnostic's marked source, its bare message, its line and its column.
pub type Remark = (String, String, Option<usize>, Option<usize>);

pub fn remark(diagnostic: &Diagnostic) -> Remark {
    (diagnostic.to_string(), diagnostic.message().into(), diagnostic.line(), diagnostic.column())
}

impl From<ModelError> for Failure {
    fn from(error: ModelError) -> Self {
        Self(raised::ModelError::new_err(remark(&error)))
    }
}

impl From<boxwood::Error> for Failure {
    fn from(error: boxwood::Error) -> Self {
        Self::new(error)
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::new(error)
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}
