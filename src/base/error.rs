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
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<crate::ModelError> for Error {
    fn from(error: crate::ModelError) -> Self {
        Self::invalid(error.to_string())
    }
}

impl From<String> for Error {
    /// An error with a message of your own, as from [`Contract::check`](crate::contractors::Contract::check).
    fn from(message: String) -> Self {
        Self { message }
    }
}
