//! `boxwood dump`.

use boxwood_frontend::{Cse, Rewriting};
use clap::Args;

use super::exit::{Exit, Failure};
use super::model::ModelArguments;
use super::output::print;
use super::strategy::{REWRITINGS, one_of};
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

    /// Show the system that propagation runs on, with its shared subexpressions named as `solve --cse` would
    #[arg(long, value_name = "WHICH", value_parser = one_of(REWRITINGS), conflicts_with = "trace")]
    cse: Option<Cse>,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        match self.cse {
            Some(cse) => {
                print(self.model.load()?.rewrite(Rewriting { cse, keep_written: false, describe: true }).program)
            }
            None if self.trace => print(trace(&self.model.load()?)?),
            None => print(self.model.load_program()?),
        }?;
        Ok(Exit::Success)
    }
}
