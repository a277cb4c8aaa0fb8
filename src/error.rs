//! Why the engine refuses a request. A search that finds nothing, or stops early, is an answer and not an error.

use std::fmt;

/// A request that cannot be carried out, with the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
}

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self { message: message.into() }
    }

    pub(crate) fn float_environment(cause: &str) -> Self {
        Self::invalid(format!("nothing can be proved on this thread, because {cause}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
