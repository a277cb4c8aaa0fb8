//! A search that is saved as it goes, and survives the end of its process at any moment.
//!
//! The [`state`] (pending boxes and roots) is replaced whole at each save. The pieces of a set may be many, so they are
//! appended to a [`journal`] beside it, and the state says how much of that counts.

mod file;
mod fingerprint;
mod journal;
mod optimizer;
mod optimizer_state;
mod record;
mod seal;
mod slices;
mod state;

use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

use file::CheckpointFile;
use fingerprint::Fingerprint;
use journal::Journal;
pub use optimizer::OptimizerCheckpoint;
use slices::{Slice, in_slices};
use state::State;

use crate::{Collector, Error, Interval, Kind, Model, Region, Solver, Stats, Status};

/// The shortest search between two saves.
const SHORTEST_SLICE: Duration = Duration::from_millis(1);
/// The shortest search between two saves of a set that chooses its precision, whose trial run must not be cut off.
const SHORTEST_SLICE_WITH_TRIAL_RUN: Duration = Duration::from_secs(20);

/// What a search has found and has left to do, tied to a file. No other run can open that file meanwhile.
///
/// ```
/// use std::time::Duration;
/// use boxwood::{Checkpoint, Model, Options, Solver, Status};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("roots.checkpoint");
/// let model = Model::parse("variables x in [1, 100]; constraints sin(x) = 0; end")?;
/// let solver = Solver::new(&model, &Options::default())?;
/// let mut checkpoint = match path.exists() {
///     true => Checkpoint::resume(&path, &model, &solver)?,
///     false => Checkpoint::create(&path, &model, &solver)?,
/// };
/// assert_eq!(checkpoint.search(Duration::from_secs(60))?, Status::Complete);
/// assert_eq!(checkpoint.into_regions()?.count(), 31);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Checkpoint {
    file: CheckpointFile,
    solver: Solver,
    collector: Collector,
    journal: Journal,
    pending: Vec<Vec<Interval>>,
    stats: Stats,
}

impl Checkpoint {
    /// Starts on the whole domain, and saves that. The solver must be the model's, and the file must not exist.
    pub fn create(path: impl AsRef<Path>, model: &Model, solver: &Solver) -> Result<Self, Error> {
        let mut checkpoint = Self::new(path.as_ref(), model, solver)?;
        checkpoint.save()?;
        Ok(checkpoint)
    }

    /// Loads a checkpoint. One that is damaged or in use, or is for another model, domain or precision, is refused.
    pub fn resume(path: impl AsRef<Path>, model: &Model, solver: &Solver) -> Result<Self, Error> {
        let mut checkpoint = Self::new(path.as_ref(), model, solver)?;
        let state = checkpoint.file.load(|bytes| {
            let state = State::read(bytes, model.variables.len())?;
            checkpoint.journal.reopen(state.journal).map(|()| state)
        })?;
        state.held.into_iter().for_each(|region| checkpoint.keep(region));
        (checkpoint.pending, checkpoint.stats) = (state.pending, state.stats);
        Ok(checkpoint)
    }

    /// The second file of a checkpoint, which holds the pieces of a set.
    #[cfg(feature = "cli")]
    pub(crate) fn journal_path(path: &Path) -> std::path::PathBuf {
        Journal::path_beside(path)
    }

    fn new(path: &Path, model: &Model, solver: &Solver) -> Result<Self, Error> {
        crate::base::check_model(model)?;
        Ok(Self {
            file: CheckpointFile::at(path, Fingerprint::new(model, solver)),
            solver: solver.clone(),
            collector: solver.collector(),
            journal: Journal::beside(path),
            pending: vec![solver.domain()],
            stats: Stats::default(),
        })
    }

    fn variables(&self) -> usize {
        self.solver.system().variables
    }

    /// Searches the pending boxes, saving every `interval` and at the end.
    ///
    /// The solver's timeout and limits count from this call. A save that fails does not stop the search. If the last
    /// one fails, that is the error, and [`into_regions`](Self::into_regions) still gives what was found.
    pub fn search(&mut self, interval: Duration) -> Result<Status, Error> {
        let mut last_save = Ok(());
        let status = self.search_with(interval, |saved| last_save = saved)?;
        last_save.map(|()| status)
    }

    /// As [`search`](Self::search), but the outcome of each save goes to `on_save`.
    pub(crate) fn search_with(
        &mut self,
        interval: Duration,
        mut on_save: impl FnMut(Result<(), Error>),
    ) -> Result<Status, Error> {
        let mut solver = self.solver.clone();
        solver.options_mut().max_boxes = Some(self.solver.max_boxes());
        let options = self.solver.options();
        let has_trial_run = options.eps.is_none() && solver.system().is_set_as_written(options.pave);
        let shortest = if has_trial_run { SHORTEST_SLICE_WITH_TRIAL_RUN } else { SHORTEST_SLICE };
        in_slices(options.timeout, interval.max(shortest), |length| {
            solver.options_mut().timeout = Some(length);
            let (nodes, pending) = (self.stats.nodes, self.pending.len());
            let status = self.search_slice(&mut solver)?;
            on_save(self.save());
            Ok(Slice { status, nodes: self.stats.nodes - nodes, pending: [pending, self.pending.len()] })
        })
    }

    /// Runs one search, and takes what it used off the solver's limits.
    fn search_slice(&mut self, solver: &mut Solver) -> Result<Status, Error> {
        let (mut boxes, mut solved) = (0, false);
        let progress = solver.search(self.pending.clone(), |region| {
            boxes += 1;
            solved |= matches!(region.kind, Kind::Unique | Kind::Inner | Kind::Manifold);
            self.keep(region);
            if self.journal.is_full() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        self.advance(progress.pending, &progress.stats);
        let options = solver.options_mut();
        options.max_boxes = options.max_boxes.map(|limit| limit.saturating_sub(boxes));
        options.max_nodes = options.max_nodes.map(|limit| limit.saturating_sub(progress.stats.nodes));
        let is_spent = options.max_boxes == Some(0) || (options.first && solved);
        Ok(if progress.status == Status::Timeout && is_spent { Status::Limit } else { progress.status })
    }

    /// The boxes that are left to search.
    pub fn pending(&self) -> &[Vec<Interval>] {
        &self.pending
    }

    /// What all the runs so far have cost.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// Takes a region from a search that was run elsewhere, such as on a cluster.
    pub fn add(&mut self, region: Region) -> Result<(), Error> {
        if let Some(fault) = crate::io::format::region_fault(&region, self.variables()) {
            return Err(Error::invalid(format!("the box {fault}")));
        }
        self.keep(region);
        if self.journal.is_full() {
            self.journal.sync().map_err(|cause| self.file.failure("save", &cause))?;
        }
        Ok(())
    }

    fn keep(&mut self, region: Region) {
        if let Some(piece) = self.collector.add(region) {
            self.journal.append(&piece);
        }
    }

    /// Replaces the pending boxes after a search that was run elsewhere, and adds its cost.
    pub fn advance(&mut self, pending: Vec<Vec<Interval>>, cost: &Stats) {
        self.pending = pending;
        self.stats.absorb(cost);
    }

    /// Saves everything. If the process dies meanwhile, the file holds either this save or the one before.
    pub fn save(&mut self) -> Result<(), Error> {
        let failure = |cause| self.file.failure("save", &cause);
        if self.pending.iter().any(|bounds| bounds.len() != self.variables()) {
            return Err(failure(std::io::Error::other("a pending box does not have one interval for each variable")));
        }
        let (journal, held) = (self.journal.sync().map_err(failure)?, self.collector.held().to_vec());
        let state = State { held, pending: self.pending.clone(), stats: self.stats.clone(), journal };
        self.file.save(|bytes| state.push(bytes))
    }

    /// The boxes of the answer so far, the pending ones last. Those of a set are read from the disk as they are needed.
    pub fn into_regions(self) -> Result<impl Iterator<Item = Result<Region, Error>>, Error> {
        let (variables, path) = (self.variables(), self.file.into_path());
        let unreadable = move |cause| file::failure("read", &path, &cause);
        let pieces = self.journal.into_regions(variables).map_err(&unreadable)?;
        let pending = self.pending.into_iter().map(|bounds| Region::new(Kind::Pending, bounds));
        let rest = self.collector.finish().into_iter().chain(pending).map(Ok);
        Ok(pieces.map(move |piece| piece.map_err(&unreadable)).chain(rest))
    }
}
