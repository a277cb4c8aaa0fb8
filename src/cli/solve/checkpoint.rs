//! `--checkpoint` and `--resume`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::{Findings, end_search};
use crate::cli::exit::{Failure, note, warn};
use crate::cli::flags::seconds;
use crate::cli::progress::ProgressBar;
use crate::{Checkpoint, Model, Solver, Stats, Status};

#[derive(Args)]
#[command(next_help_heading = "Long runs")]
pub struct CheckpointFlags {
    /// Save the search to this file at intervals, and when it ends or is stopped
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,

    /// The time between two saves
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, requires = "checkpoint")]
    checkpoint_every: Duration,

    /// Go on from the checkpoint, if it exists yet
    #[arg(long, requires = "checkpoint")]
    resume: bool,
}

impl CheckpointFlags {
    pub fn open(&self, model: &Model, solver: &Solver) -> Result<Option<Checkpoint>, Failure> {
        let Some(path) = &self.checkpoint else { return Ok(None) };
        let name = path.display();
        match (self.resume, path.exists()) {
            (true, true) => return Ok(Some(Checkpoint::resume(path, model, solver)?)),
            (false, true) => return Err(Failure::input(format!("{name} exists: add --resume, or remove it"))),
            (true, false) => note(format_args!("there is no {name} yet, so the search starts from the beginning")),
            (false, false) => {}
        }
        Ok(Some(Checkpoint::create(path, model, solver)?))
    }

    /// Searches on, and then adds what this run and the earlier ones found to the report.
    pub fn search(
        &self,
        mut checkpoint: Checkpoint,
        bar: Option<ProgressBar>,
        findings: &mut Findings,
    ) -> Result<(Status, Stats), Failure> {
        let mut last_save = Ok(());
        let searched = checkpoint.search_with(self.checkpoint_every, |saved| {
            if let (Ok(()), Err(error)) = (&last_save, &saved) {
                warn(format_args!("{error}. What was found is kept, and each later save tries again"));
            }
            last_save = saved;
        });
        let status = searched.map_err(Failure::failed)?;
        end_search(bar, status);
        match last_save {
            Err(error) => findings.report.fail(Failure::failed(error)),
            Ok(()) if status != Status::Complete => note("the search is saved, and goes on with --resume"),
            Ok(()) => {}
        }
        let stats = checkpoint.stats().clone();
        for region in checkpoint.into_regions().map_err(Failure::failed)? {
            findings.add(region.map_err(Failure::failed)?);
        }
        Ok((status, stats))
    }
}
