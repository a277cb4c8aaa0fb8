//! `boxwood dump`.

use clap::Args;

use super::exit::{Exit, Failure};
use super::model::ModelArguments;
use super::output::print;
use super::trace::trace;

/// Print the bytecode that a model compiles to, or check and print a file of bytecode
#[derive(Args)]
#[command(after_help = "Example:\n  boxwood dump 'x*y - x/10 = 1'")]
pub struct Arguments {
    #[command(flatten)]
    model: ModelArguments,

    /// Show what each pass leaves in each register on the model's box, which --var can change
    #[arg(long)]
    trace: bool,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        if self.trace { print(trace(&self.model.load()?)?) } else { print(self.model.load_program()?) }?;
        Ok(Exit::Success)
    }
}
