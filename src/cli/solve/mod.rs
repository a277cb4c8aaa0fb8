//! `boxwood solve`.

mod ibex;
mod input;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use ibex::IbexFlags;

use super::checkpoint::{CheckpointFlags, Saves};
use super::clock::Clock;
use super::exit::{Exit, Failure, note};
use super::flags::SearchFlags;
use super::model::ModelArguments;
use super::output::check_distinct;
use super::progress::ProgressBar;
use super::report::{OutputFlags, Report};
use super::strategy::StrategyFlags;
use super::values::{Annotator, ValueFlags};
use super::{pipe, signals};
use crate::base::Stop;
use crate::io::format::{Header, Subject};
use crate::io::notes::{self, Interface, Notes};
use crate::{Backend, Checkpoint, Interval, Kind, Parsed, Region, Solver, Stats, Status};

const EXAMPLES: &str = "\
Examples:
  boxwood solve robot.bch
  boxwood solve 'x^2 + y^2 = 1; y = x^2' --var x=-2:2 --var y=-2:2
  boxwood solve robot.bch --eps 1e-12 --timeout 60 --output roots.json
  boxwood solve 'x^4 + y^4 <= x*y' --var x=-1:1 --var y=-1:1 --plot region.svg
  boxwood solve acid.bch --show 'pH=-log10(H)' --digits 50
  boxwood solve 'z*exp(z) = 1' --complex z --var z=-20:20
  boxwood solve large.bch --checkpoint large.checkpoint --resume

The flags of ibexsolve are accepted too. One that has no effect says why.";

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
    values: ValueFlags,
    #[command(flatten)]
    long_run: CheckpointFlags,
    #[command(flatten)]
    strategy: StrategyFlags,
}

impl Arguments {
    pub fn run(mut self) -> Result<Exit, Failure> {
        self.model.shown.clone_from(&self.values.show);
        let mut options = self.search.options();
        let clock = Clock::start(options.timeout);
        self.check_files()?;
        // Until the input is read there is nothing to write, so a signal ends the process as it would any other.
        let (parsed, imported) = clock.read_in_time(|| self.read())?;
        let model = &parsed.model;
        let monitor = signals::monitor();
        self.ibex.explain();

        options.strategy = self.strategy.strategy();
        options.backend = Some(Backend::detect()?);
        (options.timeout, options.monitor) = (clock.left(), Some(monitor.clone()));
        let mut solver = Solver::new(model, &options)?;
        if !options.periodic.is_empty() {
            // A search of no boxes refuses a period that is not proved, before any file is made.
            solver.options_mut().timeout = Some(Duration::ZERO);
            solver.search(Vec::new(), |_| ControlFlow::Continue(()))?;
        }
        notes::before_search(model).iter().for_each(note);
        let mut header = Header {
            model: Some(self.model.name()),
            input: self.input.as_ref().map(|path| path.display().to_string()),
            backend: options.backend,
            // Imported boxes may overlap, and their volumes would then add up to too much.
            subject: if solver.finds_set() && self.input.is_none() { Subject::Set } else { Subject::Roots },
            ..Header::new(model)
        };
        let annotator = self.values.open(&parsed, &mut header, Stop::new(Some(monitor.clone()), clock.left()))?;
        let report = self.output.open(&header)?;
        solver.options_mut().timeout = clock.left();
        let checkpoint = self
            .long_run
            .open(|path| Checkpoint::create(path, model, &solver), |path| Checkpoint::resume(path, model, &solver))?;
        let earlier_seconds = checkpoint.as_ref().map_or(0.0, |checkpoint| checkpoint.stats().seconds);

        let mut findings = Findings { report, annotator, notes: Notes::new(model, &solver, Interface::Command) };
        let bar = self.output.leaves_room_for_progress(solver.finds_set()).then(|| ProgressBar::show(monitor));
        let (status, mut stats) = match checkpoint {
            Some(checkpoint) => search_saving(checkpoint, self.long_run.checkpoint_every, bar, &mut findings)?,
            None => search(&solver, imported.unwrap_or_else(|| vec![solver.domain()]), bar, &mut findings)?,
        };
        stats.seconds = earlier_seconds + clock.seconds();
        let written = findings.report.finish(status, &stats);
        self.strategy.show(&stats);
        findings.annotator.iter().for_each(|annotator| annotator.explain(self.output.format()));
        findings.notes.finish(status).iter().for_each(note);
        written.map(|()| status.into())
    }

    fn check_files(&self) -> Result<(), Failure> {
        let [output, picture] = self.output.files();
        let checkpoint = self.long_run.checkpoint.as_deref();
        let journal = checkpoint.map(Checkpoint::journal_path);
        check_distinct(&[
            ("the model", self.model.path()),
            output,
            picture,
            ("the checkpoint", checkpoint),
            ("the checkpoint's file of boxes", journal.as_deref()),
        ])?;
        // The output may replace the input, to go on with a search in place.
        check_distinct(&[("the input", self.input.as_deref().filter(|path| *path != Path::new("-"))), picture])
    }

    /// The model, and the boxes of `--input`.
    fn read(&self) -> Result<(Parsed, Option<Boxes>), Failure> {
        let parsed = self.model.load_with_values()?;
        let imported = self.input.as_ref().map(|path| input::boxes(path, &Header::new(&parsed.model))).transpose()?;
        Ok((parsed, imported))
    }
}

type Boxes = Vec<Vec<Interval>>;

/// Where the boxes of the answer go.
struct Findings<'a> {
    report: Report,
    annotator: Option<Annotator>,
    notes: Notes<'a>,
}

impl Findings<'_> {
    fn add(&mut self, mut region: Region) {
        self.annotator.iter_mut().for_each(|annotator| annotator.annotate(&mut region));
        self.notes.add(&region);
        self.report.add(&region);
    }
}

/// Streams the pieces of a set into the report as they are found, and adds the other boxes once the bar is gone.
fn search(
    solver: &Solver,
    start: Boxes,
    bar: Option<ProgressBar>,
    findings: &mut Findings,
) -> Result<(Status, Stats), Failure> {
    let mut collector = solver.collector();
    let progress = solver.search(start, |region| {
        if let Some(piece) = collector.add(region) {
            findings.add(piece);
        }
        findings.report.flow()
    })?;
    end_search(bar, progress.status);
    let pending = progress.pending.into_iter().map(|bounds| Region::new(Kind::Pending, bounds));
    collector.finish().into_iter().chain(pending).for_each(|region| findings.add(region));
    Ok((progress.status, progress.stats))
}

/// Searches on from a checkpoint, and then adds what this run and the earlier ones found to the report.
fn search_saving(
    mut checkpoint: Checkpoint,
    interval: Duration,
    bar: Option<ProgressBar>,
    findings: &mut Findings,
) -> Result<(Status, Stats), Failure> {
    let mut saves = Saves::default();
    let status = checkpoint.search_with(interval, |saved| saves.add(saved)).map_err(Failure::failed)?;
    end_search(bar, status);
    saves.finish(status).unwrap_or_else(|failure| findings.report.fail(failure));
    let stats = checkpoint.stats().clone();
    for region in checkpoint.into_regions().map_err(Failure::failed)? {
        findings.add(region.map_err(Failure::failed)?);
    }
    Ok((status, stats))
}

/// Clears the way for the result.
pub(super) fn end_search(bar: Option<ProgressBar>, status: Status) {
    drop(bar);
    // The reader of a search that ended in time, such as a person with a pager, may take as long as it likes.
    if status != Status::Timeout {
        pipe::give_up_at(None);
    }
}
