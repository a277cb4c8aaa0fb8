//! A search that is saved as it goes, and survives the end of its process at any moment.
//!
//! The [`state`] (pending boxes and roots) is replaced whole at each save. The pieces of a set may be many, so they are
//! appended to a [`journal`] beside it, and the state says how much of that counts.

mod fingerprint;
mod journal;
mod record;
mod state;

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use fingerprint::Fingerprint;
use journal::Journal;
use state::State;

use crate::io::lock::Lock;
use crate::io::replace::Replacement;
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
    path: PathBuf,
    /// Each save is locked before it takes the place of the last, so the path is never free.
    lock: Option<Lock>,
    fingerprint: Fingerprint,
    solver: Solver,
    collector: Collector,
    journal: Journal,
    pending: Vec<Vec<Interval>>,
    stats: Stats,
}

impl Checkpoint {
    /// Starts on the whole domain, and saves that. The solver must be the model's, and the file must not exist.
    pub fn create(path: impl AsRef<Path>, model: &Model, solver: &Solver) -> Result<Self, Error> {
        let path = path.as_ref();
        if path.exists() {
            return Err(Error::invalid(format!("{} exists: resume from it, or remove it", path.display())));
        }
        crate::base::check_model(model)?;
        let mut checkpoint = Self::new(path, model, solver);
        checkpoint.write(Replacement::commit_new).map_err(|cause| match cause.kind() {
            io::ErrorKind::AlreadyExists => failure("create", path, &in_use()),
            _ => failure("save", path, &cause),
        })?;
        Ok(checkpoint)
    }

    /// Loads a checkpoint. One that is damaged or in use, or is for another model, domain or precision, is refused.
    pub fn resume(path: impl AsRef<Path>, model: &Model, solver: &Solver) -> Result<Self, Error> {
        crate::base::check_model(model)?;
        let mut checkpoint = Self::new(path.as_ref(), model, solver);
        checkpoint.load().map_err(|cause| failure("resume from", path.as_ref(), &cause))?;
        Ok(checkpoint)
    }

    /// The second file of a checkpoint, which holds the pieces of a set.
    #[cfg(feature = "cli")]
    pub(crate) fn journal_path(path: &Path) -> PathBuf {
        Journal::path_beside(path)
    }

    fn new(path: &Path, model: &Model, solver: &Solver) -> Self {
        Self {
            path: path.into(),
            lock: None,
            fingerprint: Fingerprint::new(model, solver),
            solver: solver.clone(),
            collector: solver.collector(),
            journal: Journal::beside(path),
            pending: vec![solver.domain()],
            stats: Stats::default(),
        }
    }

    fn load(&mut self) -> io::Result<()> {
        let lock = self.lock.insert(Lock::open(&self.path)?.ok_or_else(in_use)?);
        let state = State::read(lock, &self.fingerprint)?;
        self.journal.reopen(state.journal)?;
        for region in state.held {
            self.keep(region);
        }
        (self.pending, self.stats) = (state.pending, state.stats);
        Ok(())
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
        let (mut solver, start) = (self.solver.clone(), Instant::now());
        let timeout = solver.options_mut().timeout.unwrap_or(Duration::MAX);
        solver.options_mut().max_boxes = Some(self.solver.max_boxes());
        let has_trial_run = self.fingerprint.precision[0].is_infinite();
        let mut slice = interval.max(if has_trial_run { SHORTEST_SLICE_WITH_TRIAL_RUN } else { SHORTEST_SLICE });
        loop {
            let left = timeout.saturating_sub(start.elapsed());
            solver.options_mut().timeout = Some(slice.min(left));
            let (nodes, pending) = (self.stats.nodes, self.pending.len());
            let status = self.search_slice(&mut solver)?;
            on_save(self.save());
            if status != Status::Timeout || left <= slice {
                return Ok(status);
            }
            // A slice that is too short to finish one node would be repeated for ever.
            if self.pending.len() == pending && self.stats.nodes - nodes <= pending as u64 {
                slice = slice.saturating_mul(2);
            }
        }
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
        if let Some(fault) = crate::io::format::region_fault(&region, self.fingerprint.variables) {
            return Err(Error::invalid(format!("the box {fault}")));
        }
        self.keep(region);
        if self.journal.is_full() {
            self.journal.sync().map_err(|cause| failure("save", &self.path, &cause))?;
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
        self.write(Replacement::commit).map_err(|cause| failure("save", &self.path, &cause))
    }

    fn write(&mut self, commit: fn(Replacement) -> io::Result<Option<Lock>>) -> io::Result<()> {
        if self.pending.iter().any(|bounds| bounds.len() != self.fingerprint.variables) {
            return Err(io::Error::other("a pending box does not have one interval for each variable"));
        }
        let (journal, held) = (self.journal.sync()?, self.collector.held().to_vec());
        let state = State { held, pending: self.pending.clone(), stats: self.stats.clone(), journal };
        let mut file = Replacement::create(&self.path)?;
        file.write_all(&state.encode(&self.fingerprint))?;
        self.lock = commit(file)?;
        Ok(())
    }

    /// The boxes of the answer so far, the pending ones last. Those of a set are read from the disk as they are needed.
    pub fn into_regions(self) -> Result<impl Iterator<Item = Result<Region, Error>>, Error> {
        let unreadable = move |cause| failure("read", &self.path, &cause);
        let pieces = self.journal.into_regions(self.fingerprint.variables).map_err(&unreadable)?;
        let pending = self.pending.into_iter().map(|bounds| Region::new(Kind::Pending, bounds));
        let rest = self.collector.finish().into_iter().chain(pending).map(Ok);
        Ok(pieces.map(move |piece| piece.map_err(&unreadable)).chain(rest))
    }
}

fn in_use() -> io::Error {
    io::Error::other("another run is using it")
}

fn failure(action: &str, path: &Path, cause: &io::Error) -> Error {
    Error::invalid(format!("cannot {action} the checkpoint {}: {cause}", path.display()))
}
