//! Exit statuses, and messages on standard error.

use std::fmt::Display;
use std::io;
use std::path::Path;

use boxwood_frontend::ModelError;

use super::pipe;
use crate::{Error, Status};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    /// A check did not pass, or the output could not be written.
    Failed = 1,
    BadInput = 2,
    StoppedEarly = 3,
    /// What a shell reports for a program that SIGPIPE ended.
    ClosedPipe = 141,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        if status == Status::Complete { Self::Success } else { Self::StoppedEarly }
    }
}

/// Why a subcommand gave up.
#[derive(Debug)]
pub struct Failure {
    exit: Exit,
    message: Option<String>,
}

impl Failure {
    pub fn input(message: impl Display) -> Self {
        Self { exit: Exit::BadInput, message: Some(format!("error: {message}")) }
    }

    pub fn failed(message: impl Display) -> Self {
        Self { exit: Exit::Failed, ..Self::input(message) }
    }

    /// Bad input in a file.
    pub fn in_file(path: &Path, message: impl Display) -> Self {
        Self { exit: Exit::BadInput, message: Some(format!("{}: error: {message}", path.display())) }
    }

    /// A write that failed. It has no message if the reader, such as `head`, has only seen enough.
    pub fn writing(destination: impl Display, error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self { exit: Exit::ClosedPipe, message: None };
        }
        Self::failed(format_args!("cannot write {destination}: {error}"))
    }

    pub fn report(self) -> Exit {
        if let Some(message) = self.message {
            tell(message);
        }
        self.exit
    }

    /// One failure that has the messages of both. A closed pipe gives way to the other.
    pub fn and(self, other: Self) -> Self {
        match (&self.message, &other.message) {
            (Some(first), Some(second)) => Self { message: Some(format!("{first}\n{second}")), ..self },
            (Some(_), None) => self,
            (None, _) => other,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::input(error)
    }
}

impl From<ModelError> for Failure {
    fn from(error: ModelError) -> Self {
        Self { exit: Exit::BadInput, message: Some(error.to_string()) }
    }
}

/// Prints a line on standard error. If that fails there is nowhere to say so, and the work goes on.
pub fn tell(message: impl Display) {
    let _ = pipe::write_to_stderr(&format!("{message}\n"));
}

pub fn warn(message: impl Display) {
    tell(format_args!("warning: {message}"));
}

pub fn note(message: impl Display) {
    tell(format_args!("note: {message}"));
}
