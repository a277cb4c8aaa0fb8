//! `boxwood solve`.

use std::ops::ControlFlow;

use clap::Args;

use super::exit::{Exit, Failure, note};
use super::flags::SearchFlags;
use super::model::ModelArguments;
use super::output::{OutputFlags, check_distinct};
use super::signals;
use super::strategy::StrategyFlags;
use crate::format::Header;
use crate::{Backend, Kind, Region, Solver, Status};

/// Find every solution of a model, and prove what is reported
#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    model: ModelArguments,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    strategy: StrategyFlags,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        check_distinct(&[("the model", self.model.path()), ("the output", self.output.output.as_deref())])?;
        let model = self.model.load()?;
        if model.objective.is_some() {
            note("the objective is ignored: `solve` finds every point that satisfies the constraints");
        }
        let mut options = self.search.options();
        options.strategy = self.strategy.strategy();
        options.backend = Some(Backend::detect()?);
        options.monitor = Some(signals::monitor());
        let solver = Solver::new(&model, &options)?;
        let header = Header {
            model: Some(self.model.name()),
            backend: options.backend,
            is_set: solver.finds_set(),
            ..Header::new(&model)
        };
        let mut report = self.output.open(&header)?;

        let mut collector = solver.collector();
        let mut written = Ok(());
        let progress = solver.search(vec![solver.domain()], |region| {
            if let Some(piece) = collector.add(region).filter(|_| written.is_ok()) {
                written = report.add(&piece);
            }
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        written?;
        let pending = progress.pending.into_iter().map(|bounds| Region::new(Kind::Pending, bounds));
        collector.finish().into_iter().chain(pending).try_for_each(|region| report.add(&region))?;
        report.finish(progress.status, &progress.stats)?;
        self.strategy.show(&progress.stats);
        if progress.status == Status::Limit && !options.first {
            note(LIMIT_HINT);
        }
        Ok(progress.status.into())
    }
}

const LIMIT_HINT: &str = "the search reached its limit on boxes. If the model has infinitely many solutions (is an \
    equation missing, or implied by the others?), a larger --eps covers them with fewer boxes; if not, raise --max-boxes";
