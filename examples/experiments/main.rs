//! Repeats the experiments of the papers on occurrence grouping, Mohc and I-CSE, and prints Markdown tables with their
//! figures in brackets.
//!
//! ```text
//! cargo run --release --example experiments -- MODELS --timeout 60
//! ```

mod lab;
mod linear_program;
mod published;
mod tables;

use std::error::Error;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::{Parser, ValueEnum};
use lab::Lab;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Repeats the papers' experiments, and prints their figures in brackets beside Boxwood's
#[derive(Parser)]
struct Arguments {
    /// The folder with the Minibex files of the COPRIN benchmarks
    models: PathBuf,

    /// The time limit for each run
    #[arg(long, value_name = "SECONDS", default_value_t = 60.0)]
    timeout: f64,

    /// Make only these tables
    #[arg(long, value_name = "TABLE,...", value_delimiter = ',')]
    only: Vec<Experiment>,

    /// Also put each table between its two marks in this page
    #[arg(long, value_name = "PAGE")]
    update: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Experiment {
    /// Table 1: the width of og over that of the other extensions
    Widths,
    /// Table 2: Mohc with and without grouping
    Grouping,
    /// The slides' comparison of HC4, Box and Mohc
    Contractors,
    /// The time of grouping, beside the simplex and a natural evaluation
    Cost,
    /// The variants of I-CSE
    Cse,
}

fn main() -> ExitCode {
    run(&Arguments::parse()).map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(arguments: &Arguments) -> Outcome<()> {
    let timeout = Duration::try_from_secs_f64(arguments.timeout).map_err(|error| format!("--timeout: {error}"))?;
    let mut lab = Lab::new(&arguments.models, timeout)?;
    for experiment in if arguments.only.is_empty() { Experiment::value_variants() } else { &arguments.only } {
        let name = experiment.to_possible_value().ok_or("a table has no name")?;
        let table = match experiment {
            Experiment::Widths => tables::widths(&mut lab),
            Experiment::Grouping => tables::grouping(&mut lab),
            Experiment::Contractors => tables::contractors(&mut lab),
            Experiment::Cost => tables::cost(&mut lab),
            Experiment::Cse => tables::cse(&mut lab),
        }?;
        let table = format!("{table}\nEach run had at most {} s.\n", arguments.timeout);
        writeln!(std::io::stdout(), "## {}\n\n{table}", name.get_help().unwrap_or_default())?;
        if let Some(path) = &arguments.update {
            let in_page = |error: &dyn Error| format!("{}: {error}", path.display());
            let page = std::fs::read_to_string(path).map_err(|error| in_page(&error))?;
            let page = replace(&page, name.get_name(), &table).map_err(|error| in_page(&*error))?;
            std::fs::write(path, page).map_err(|error| in_page(&error))?;
        }
    }
    Ok(())
}

/// The page with new text between `<!-- name -->` and `<!-- /name -->`.
fn replace(page: &str, name: &str, table: &str) -> Outcome<String> {
    let (open, close) = (format!("<!-- {name} -->"), format!("<!-- /{name} -->"));
    let parts = page.split_once(&open).and_then(|(before, rest)| Some((before, rest.split_once(&close)?.1)));
    let (before, after) = parts.ok_or_else(|| format!("there is no {open} followed by {close}"))?;
    Ok(format!("{before}{open}\n{table}{close}{after}"))
}
