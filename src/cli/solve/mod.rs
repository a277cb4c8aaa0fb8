//! `boxwood solve`.

mod checkpoint;
mod ibex;
mod input;
mod progress;

use std::ops::ControlFlow;
use std::path::PathBuf;

use checkpoint::CheckpointFlags;
use clap::Args;
use ibex::IbexFlags;
use progress::ProgressBar;

use super::exit::{Exit, Failure, note};
use super::flags::SearchFlags;
use super::model::ModelArguments;
use super::output::{OutputFlags, Report, check_distinct};
use super::signals;
use super::strategy::StrategyFlags;
use crate::io::format::{Header, Subject};
use crate::{Backend, Interval, Kind, Region, Solver, Stats, Status};

const EXAMPLES: &str = "\
Examples:
  boxwood solve robot.bch
  boxwood solve 'x^2 + y^2 = 1; y = x^2' --var x=-2:2 --var y=-2:2
  boxwood solve robot.bch --eps 1e-12 --timeout 60 --output roots.json
  boxwood solve 'x^4 + y^4 <= x*y' --var x=-1:1 --var y=-1:1 --plot region.svg
  boxwood solve large.bch --checkpoint large.checkpoint --resume

The flags of ibexsolve are accepted too. One that has no effect says why.";

const LIMIT_HINT: &str = "the search reached its limit on boxes. If the model has infinitely many solutions (is an \
    equation missing, or implied by the others?), a larger --eps covers them with fewer; if not, raise --max-boxes";

/// Find every solution of a model, and prove what is reported
#[derive(Args)]
#[command(after_help = EXAMPLES, version, disable_version_flag = true, display_name = "boxwood")]
pub struct Arguments {
    #[command(flatten)]
    model: ModelArguments,
    /// Search only the boxes of an earlier result, in JSON or COV
    #[arg(short, long, value_name = "RESULT", conflicts_with = "checkpoint")]
    input: Option<PathBuf>,
    #[command(flatten)]
    ibex: IbexFlags,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    long_run: CheckpointFlags,
    #[command(flatten)]
    strategy: StrategyFlags,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        check_distinct(&[
            ("the model", self.model.path()),
            ("the output", self.output.output.as_deref()),
            ("the picture", self.output.plot.as_deref()),
            ("the checkpoint", self.long_run.checkpoint.as_deref()),
        ])?;
        let model = self.model.load()?;
        self.ibex.explain();
        if model.objective.is_some() {
            note("the objective is ignored: `solve` finds every point that satisfies the constraints");
        }
        let mut options = self.search.options();
        options.strategy = self.strategy.strategy();
        options.backend = Some(Backend::detect()?);
        let mut solver = Solver::new(&model, &options)?;
        let header = Header {
            model: Some(self.model.name()),
            input: self.input.as_ref().map(|path| path.display().to_string()),
            backend: options.backend,
            // Imported boxes may overlap, and their volumes would then add up to too much.
            subject: if solver.finds_set() && self.input.is_none() { Subject::Set } else { Subject::Roots },
            ..Header::new(&model)
        };
        let start = self.input.as_ref().map_or(Ok(vec![solver.domain()]), |path| input::boxes(path, &header))?;

        let monitor = signals::monitor();
        solver.options_mut().monitor = Some(monitor.clone());
        let mut report = self.output.open(&header)?;
        let checkpoint = self.long_run.open(&model, &solver)?;
        let bar = self.output.leaves_room_for_progress(solver.finds_set()).then(|| ProgressBar::show(monitor));
        let (status, stats) = match checkpoint {
            Some(checkpoint) => self.long_run.search(checkpoint, bar, &mut report)?,
            None => search(&solver, start, bar, &mut report)?,
        };
        report.finish(status, &stats)?;
        self.strategy.show(&stats);
        if status == Status::Limit && !options.first {
            note(LIMIT_HINT);
        }
        Ok(status.into())
    }
}

/// Streams the pieces of a set into the report as they are found, and adds the other boxes once the bar is gone.
fn search(
    solver: &Solver,
    start: Vec<Vec<Interval>>,
    bar: Option<ProgressBar>,
    report: &mut Report,
) -> Result<(Status, Stats), Failure> {
    let (mut collector, mut written) = (solver.collector(), Ok(()));
    let progress = solver.search(start, |region| {
        if let Some(piece) = collector.add(region).filter(|_| written.is_ok()) {
            written = report.add(&piece);
        }
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    drop(bar);
    written?;
    let pending = progress.pending.into_iter().map(|bounds| Region::new(Kind::Pending, bounds));
    collector.finish().into_iter().chain(pending).try_for_each(|region| report.add(&region))?;
    Ok((progress.status, progress.stats))
}
