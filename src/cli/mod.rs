//! The `boxwood` command: arguments and output only. It is part of the library so that the Python wheel can run it too.
//!
//! Each subcommand has a module with its `Arguments` and their `run`. They share `model` and `result` (loading),
//! `flags` (groups of options), `report` and `output` (results and their destinations), `clock`, `signals` and `pipe`
//! (stopping) and `exit` (statuses and messages).

mod ampl;
mod checkpoint;
mod clock;
mod completions;
mod dump;
mod exit;
mod flags;
mod fuzz;
mod inner;
mod model;
mod optimize;
mod output;
mod pipe;
mod plot;
mod progress;
mod range;
mod report;
mod result;
mod signals;
mod solve;
mod strategy;
mod sweep;
mod trace;
mod values;
mod verify;

use std::ffi::OsString;

use clap::{Parser, Subcommand};
use exit::{Exit, Failure};

const EXAMPLES: &str = "\
Examples:
  boxwood solve robot.bch
  boxwood solve 'x^2 + y^2 = 1; y = x^2' --var x=-2:2 --var y=-2:2
  boxwood solve robot.bch --output roots.json
  boxwood sweep reactor.bch --over Tc=290:310
  boxwood optimize 'x^4 - 3*x^2 + x' --var x=-2:2
  boxwood verify robot.bch roots.json
  boxwood plot roots.json --axes x,y
  boxwood range 'x^3 - x' --var x=0.5:2
  boxwood plant.nl -AMPL timeout=60   (as Pyomo, JuMP and AMPL call it; -= lists the options)

Exit status:
  0    the search is complete, with or without solutions
  1    a check did not pass, or a file could not be written
  2    bad input or arguments
  3    the search stopped early, and printed what it had
  141  the reader of the output closed the pipe";

/// Finds every real solution of a system of equations and inequalities inside a box, and proves what it reports.
#[derive(Parser)]
#[command(name = "boxwood", bin_name = "boxwood", version, after_help = EXAMPLES, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(Box<solve::Arguments>),
    Sweep(Box<sweep::Arguments>),
    #[command(alias = "optimise")]
    Optimize(Box<optimize::Arguments>),
    Verify(verify::Arguments),
    Plot(plot::Arguments),
    Range(range::Arguments),
    Inner(inner::Arguments),
    Dump(dump::Arguments),
    Fuzz(fuzz::Arguments),
    Completions(completions::Arguments),
}

impl Command {
    fn run(self) -> Result<Exit, Failure> {
        match self {
            Self::Solve(arguments) => arguments.run(),
            Self::Sweep(arguments) => arguments.run(),
            Self::Optimize(arguments) => arguments.run(),
            Self::Verify(arguments) => arguments.run(),
            Self::Plot(arguments) => arguments.run(),
            Self::Range(arguments) => arguments.run(),
            Self::Inner(arguments) => arguments.run(),
            Self::Dump(arguments) => arguments.run(),
            Self::Fuzz(arguments) => arguments.run(),
            Self::Completions(arguments) => arguments.run(),
        }
    }
}

/// Runs the command and returns its exit status. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    let arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    if let Some(outcome) = ampl::run(arguments.get(1..).unwrap_or_default()) {
        return outcome.unwrap_or_else(Failure::report) as u8;
    }
    let outcome = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments.command.run(),
        Err(message) => {
            let exit = if message.use_stderr() { Exit::BadInput } else { Exit::Success };
            message.print().map(|()| exit).map_err(|error| Failure::writing("the help", &error))
        }
    };
    outcome.unwrap_or_else(Failure::report) as u8
}
