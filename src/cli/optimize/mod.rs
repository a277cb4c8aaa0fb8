//! `boxwood optimize`.

mod ibex;
mod verify;

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use ibex::IbexFlags;
pub(super) use verify::write_verdict;

use super::checkpoint::{CheckpointFlags, Saves};
use super::clock::Clock;
use super::exit::{Exit, Failure, note, tell};
use super::flags::{count, seconds, size};
use super::model::ModelArguments;
use super::output::{Destination, check_distinct};
use super::progress::ProgressBar;
use super::report::{FormatName, OutputFlags};
use super::signals;
use super::solve::end_search;
use super::strategy::StrategyFlags;
use crate::io::format::{Format, write_optimum};
use crate::io::notes;
use crate::{
    Backend, Inspector, Kind, Model, OptimizeOptions, Optimizer, OptimizerCheckpoint, Optimum, Options, Parsed, Region,
};

const EXAMPLES: &str = "\
Examples:
  boxwood optimize design.bch
  boxwood optimize 'x^4 - 3*x^2 + x' --var x=-2:2
  boxwood optimize 'x*y' --maximize --subject-to 'x^2 + y^2 <= 1' --all
  boxwood optimize plant.nl --rel-gap 1e-4 --timeout 60 --output best.json

The exit status is 0 if the optimum or infeasibility is proved, and 3 if the gap is left open.
The flags of ibexopt are accepted too. One that has no effect says why.";

/// Find the global minimum or maximum of an objective, with proof
#[derive(Args)]
#[command(after_help = EXAMPLES, version, disable_version_flag = true, display_name = "boxwood")]
#[command(mut_arg("source", |source| source.help(SOURCE_HELP).allow_hyphen_values(true)))]
pub struct Arguments {
    #[command(flatten)]
    model: ModelArguments,

    /// Add constraints, such as 'x^2 + y^2 <= 1; integer(y)' (may be repeated)
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    subject_to: Vec<String>,

    /// Maximise the objective
    #[arg(long, alias = "maximise")]
    maximize: bool,

    /// Enclose every global optimiser
    #[arg(long)]
    all: bool,

    #[command(flatten)]
    ibex: IbexFlags,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    output: ResultFlags,
    #[command(flatten)]
    long_run: CheckpointFlags,
    #[command(flatten)]
    strategy: StrategyFlags,
}

const SOURCE_HELP: &str = "A Minibex, RealPaver or .nl file with an objective, or an expression such as 'x^4 - x'";

#[derive(Args)]
#[command(next_help_heading = "Search")]
struct SearchFlags {
    /// Stop when the bounds on the optimum differ by this share of their magnitude
    #[arg(short, long, alias = "rel-eps-f", value_name = "SHARE", default_value = "1e-6", value_parser = size)]
    rel_gap: f64,

    /// Stop when they differ by this much
    #[arg(short, long, alias = "abs-eps-f", value_name = "GAP", default_value = "1e-6", value_parser = size)]
    abs_gap: f64,

    /// Let each equation hold to within this [default: exactly]
    #[arg(long, alias = "eps-h", value_name = "T", value_parser = size, allow_hyphen_values = true)]
    eq_tol: Option<f64>,

    /// Do not split a box that is narrower than this [default: as the gap needs; for --all, 1e-5 of each scale]
    #[arg(short, long, alias = "eps-x", value_name = "WIDTH", value_parser = size, allow_hyphen_values = true)]
    eps: Option<f64>,

    /// Stop this long after the start, and print the bounds so far
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    timeout: Option<Duration>,

    /// Use at most this many threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = count, allow_hyphen_values = true)]
    threads: Option<usize>,

    /// With --all, stop after this many boxes [default: 20000]
    #[arg(long, value_name = "N", value_parser = count, allow_hyphen_values = true, requires = "all")]
    max_boxes: Option<usize>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
struct ResultFlags {
    /// The format of the result [default: as the extension of --output says, or else text]
    #[arg(long, ignore_case = true)]
    format: Option<FormatName>,

    /// Write the result to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Bound an expression at the feasible point, such as 'area=pi*r^2' (may be repeated)
    #[arg(long, value_name = "[NAME=]EXPR", allow_hyphen_values = true)]
    show: Vec<String>,

    /// Print no text report and no progress bar
    #[arg(short, long)]
    quiet: bool,
}

impl Arguments {
    pub fn run(mut self) -> Result<Exit, Failure> {
        let SearchFlags { rel_gap, abs_gap, eq_tol, eps, timeout, threads, max_boxes } = self.search;
        let ResultFlags { format, ref output, ref show, quiet } = self.output;
        self.model.shown.clone_from(show);
        let flags = OutputFlags { format, output: output.clone(), all: false, quiet, plot: None, axes: None };
        if flags.format() == Format::Cov {
            return Err(Failure::input("an optimum has no form in COV: write it as JSON or CSV"));
        }
        let clock = Clock::start(timeout);
        let checkpoint = ("the checkpoint", self.long_run.checkpoint.as_deref());
        check_distinct(&[("the model", self.model.path()), ("the output", output.as_deref()), checkpoint])?;
        let Parsed { mut model, derived, .. } = clock.read_in_time(|| read(&self.model, &self.subject_to))?;
        model.maximizes |= self.maximize;
        let inspector = (!show.is_empty()).then(|| Inspector::new(&model)?.with_values(&derived)).transpose()?;
        let monitor = signals::monitor();
        self.ibex.explain();

        let (strategy, backend) = (self.strategy.strategy(), Some(Backend::detect()?));
        let options = Options {
            eps,
            threads,
            max_boxes,
            strategy,
            backend,
            monitor: Some(monitor.clone()),
            ..Options::default()
        };
        let mut optimizer =
            Optimizer::new(&model, &options, &OptimizeOptions { abs_gap, rel_gap, eq_tol, all: self.all })?;
        let destination = Destination::open(output.as_deref())?;
        optimizer.options.timeout = clock.left();
        let saved = self.long_run.open(
            |path| OptimizerCheckpoint::create(path, &model, &optimizer),
            |path| OptimizerCheckpoint::resume(path, &model, &optimizer),
        )?;
        let (mut checkpoint, state) = saved.unzip();
        let (mut state, mut saves) = (state.unwrap_or_else(|| optimizer.start()), Saves::default());
        let earlier_seconds = state.stats.seconds;

        let bar = flags.leaves_room_for_progress(false).then(|| ProgressBar::of_bounds(monitor));
        let status = match &mut checkpoint {
            Some(file) => file.search(&optimizer, &mut state, self.long_run.checkpoint_every, |saved| saves.add(saved)),
            None => optimizer.search(&mut state),
        }?;
        end_search(bar, status);
        let mut optimum = optimizer.optimum(&state, status);
        inspector.into_iter().try_for_each(|inspector| add_values(inspector, &model, &mut optimum))?;
        optimum.stats.seconds = earlier_seconds + clock.seconds();
        let written = write(destination, &flags, &optimum);
        self.strategy.show(&optimum.stats);
        notes::after_optimising(&model, &optimum, notes::Interface::Command).iter().for_each(note);
        match (written, checkpoint.map_or(Ok(()), |_| saves.finish(status))) {
            (Err(first), Err(second)) => Err(first.and(second)),
            (written, saved) => written.and(saved).map(|()| optimum.status.into()),
        }
    }
}

/// Reads a model that has an objective, or an expression, and adds the constraints of `--subject-to`.
pub(super) fn read(source: &ModelArguments, subject_to: &[String]) -> Result<Parsed, Failure> {
    let mut parsed = source.load_or_expression()?;
    if parsed.model.objective.is_none() {
        return Err(Failure::input(format!(
            "{} has no objective: add a `minimize` block, or find its solutions with `boxwood solve`",
            source.name()
        )));
    }
    for text in subject_to {
        parsed.model.constrain(text)?.iter().for_each(tell);
    }
    Ok(parsed)
}

fn add_values(mut inspector: Inspector, model: &Model, optimum: &mut Optimum) -> Result<(), Failure> {
    let Some(point) = &optimum.point else { return Ok(()) };
    let mut region = Region::new(Kind::Inner, point[..model.variables.len()].to_vec());
    inspector.annotate(&mut region)?;
    optimum.values = region.values;
    Ok(())
}

/// While another format goes to a file, standard output gets the text.
fn write(destination: Destination, flags: &OutputFlags, optimum: &Optimum) -> Result<(), Failure> {
    let (format, is_file) = (flags.format(), destination.is_file());
    if flags.quiet && format == Format::Text && flags.output.is_none() {
        return Ok(());
    }
    let written = destination.print(|out| write_optimum(out, format, optimum));
    let adds_text = is_file && (written.is_err() || (!flags.quiet && format != Format::Text));
    let shown =
        if adds_text { Destination::standard().print(|out| write_optimum(out, Format::Text, optimum)) } else { Ok(()) };
    written.and(shown)
}
