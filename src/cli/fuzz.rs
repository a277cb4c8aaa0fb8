//! `boxwood fuzz`.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::exit::{Exit, Failure, tell};
use super::flags::seconds;
use super::output::print;
use crate::base::counted;
use crate::fuzz::{self, Case, Fuzzer};

const EXAMPLES: &str = "\
Examples:
  boxwood fuzz --seed 7 --seconds 60 > case.txt
  boxwood fuzz --replay case.txt

On a mismatch the exit status is 1, and standard output has the shrunk case.";

/// Compare the vector code with the reference interpreter on this processor, on random cases
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The seed of the cases [default: a new one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// How long to go on
    #[arg(long, value_name = "S", default_value = "10", value_parser = seconds)]
    seconds: Duration,

    /// Run one case that was printed earlier
    #[arg(long, value_name = "FILE", conflicts_with_all = ["seed", "seconds"])]
    replay: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()) >> 32);
        let fuzzer = Fuzzer::new(seed).time(self.seconds);
        if let Some(path) = &self.replay {
            return conclude(fuzzer.replay(&read_case(path)?), "No mismatch in this case.");
        }
        tell(format_args!("Fuzzing with --seed {seed} for {} s.", self.seconds.as_secs_f64()));
        let report = fuzzer.run();
        let backends: Vec<_> = report.backends.iter().map(|backend| backend.name()).collect();
        let cases = counted(report.cases as usize, "case");
        conclude(report.failure, &format!("No mismatch in {cases}, on {}.", backends.join(", ")))
    }
}

fn read_case(path: &Path) -> Result<Case, Failure> {
    let bytes = super::model::read_file(path)?;
    boxwood_frontend::decode(&bytes).parse().map_err(|error| Failure::in_file(path, error))
}

fn conclude(failure: Option<fuzz::Failure>, success: &str) -> Result<Exit, Failure> {
    print(format_args!("{}\n", failure.as_ref().map_or_else(|| success.into(), ToString::to_string)))?;
    let mismatch = "a check failed. Save the case above, and `boxwood fuzz --replay FILE` runs it again";
    failure.map_or(Ok(Exit::Success), |_| Err(Failure::failed(mismatch)))
}
