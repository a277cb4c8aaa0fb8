//! `boxwood dump`.

use clap::Args;

use super::exit::{Exit, Failure};
use super::model::ModelArguments;
use super::output::print;
use crate::Layout;

/// Print the bytecode that a model compiles to
#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    model: ModelArguments,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        print(self.model.load()?.compile(Layout::Occurrences))?;
        Ok(Exit::Success)
    }
}
