//! `--checkpoint` and `--resume`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::exit::{Failure, note, warn};
use super::flags::seconds;
use crate::{Error, Status};

#[derive(Args)]
#[command(next_help_heading = "Long runs")]
pub struct CheckpointFlags {
    /// Save the search to this file at intervals, and when it ends or is stopped
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,

    /// The time between two saves
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, requires = "checkpoint")]
    pub checkpoint_every: Duration,

    /// Go on from the checkpoint, if it exists yet
    #[arg(long, requires = "checkpoint")]
    resume: bool,
}

impl CheckpointFlags {
    /// Creates the checkpoint or resumes from it, if there is to be one.
    pub fn open<T>(
        &self,
        create: impl FnOnce(&Path) -> Result<T, Error>,
        resume: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> Result<Option<T>, Failure> {
        let Some(path) = &self.checkpoint else { return Ok(None) };
        let name = path.display();
        match (self.resume, path.exists()) {
            (true, true) => return Ok(Some(resume(path)?)),
            (false, true) => return Err(Failure::input(format!("{name} exists: add --resume, or remove it"))),
            (true, false) => note(format_args!("there is no {name} yet, so the search starts from the beginning")),
            (false, false) => {}
        }
        Ok(Some(create(path)?))
    }
}

/// What became of the saves of one run.
#[derive(Default)]
pub struct Saves {
    last_failure: Option<Error>,
}

impl Saves {
    /// Warns when saves begin to fail.
    pub fn add(&mut self, saved: Result<(), Error>) {
        if let (None, Err(error)) = (&self.last_failure, &saved) {
            warn(format_args!("{error}. What was found is kept, and each later save tries again"));
        }
        self.last_failure = saved.err();
    }

    /// Fails if the last save did, and otherwise says how to go on with a search that stopped early.
    pub fn finish(self, status: Status) -> Result<(), Failure> {
        match self.last_failure {
            Some(error) => return Err(Failure::failed(error)),
            None if status != Status::Complete => note("the search is saved, and goes on with --resume"),
            None => {}
        }
        Ok(())
    }
}
