//! An optimisation on a cluster. The driver lends shares of the pending boxes, and tasks search them for a while.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use boxwood::{Optimizer, OptimizerCheckpoint, OptimizerState};
use pyo3::prelude::*;

use crate::boxes::Bytes;
use crate::error::{Failure, Result};
use crate::model::Model;
use crate::optimum::{Document, Goal, document};
use crate::search::{self, Settings};
use crate::worker;

struct Ledger {
    model: boxwood::Model,
    optimizer: Optimizer,
    state: OptimizerState,
    /// Each share that is away, as it was lent, so that none is lost with its task.
    lent: HashMap<u64, OptimizerState>,
    next_number: u64,
    checkpoint: Option<OptimizerCheckpoint>,
}

impl Ledger {
    /// The state as it would be if every share came back unsearched.
    fn whole(&self, seconds: f64) -> Result<OptimizerState> {
        let mut whole = self.state.clone();
        self.lent.values().try_for_each(|share| whole.merge(share.clone()))?;
        whole.stats.seconds = seconds;
        Ok(whole)
    }
}

/// The driver uses all of it, and a task only `search`, which keeps the compiled code from one call to the next.
#[pyclass(frozen, module = "boxwood._native")]
pub struct Shares(Arc<Mutex<Ledger>>);

fn lock(ledger: &Mutex<Ledger>) -> MutexGuard<'_, Ledger> {
    ledger.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shares {
    fn with<T: Send>(&self, py: Python, work: impl FnOnce(&mut Ledger) -> T + Send) -> T {
        py.detach(|| work(&mut lock(&self.0)))
    }
}

#[pymethods]
impl Shares {
    #[new]
    fn new(
        py: Python,
        model: &Model,
        settings: Settings,
        goal: Goal,
        path: Option<PathBuf>,
        resume: bool,
    ) -> Result<Self> {
        model.study(py, move |model, monitor| {
            let (model, wanted) = goal.apply(model);
            let optimizer = Optimizer::new(&model, &settings.options(Arc::clone(monitor)), &wanted)?;
            let open = if resume { OptimizerCheckpoint::resume } else { OptimizerCheckpoint::create };
            let (checkpoint, state) = path.map(|path| open(&path, &model, &optimizer)).transpose()?.unzip();
            let state = state.unwrap_or_else(|| optimizer.start());
            let ledger = Ledger { model, optimizer, state, lent: HashMap::new(), next_number: 0, checkpoint };
            Ok(Self(Arc::new(Mutex::new(ledger))))
        })
    }

    fn seconds(&self, py: Python) -> f64 {
        self.with(py, |ledger| ledger.state.stats.seconds)
    }

    /// How many boxes there are to lend.
    fn pending(&self, py: Python) -> usize {
        self.with(py, |ledger| if ledger.optimizer.has_work(&mut ledger.state) { ledger.state.pending() } else { 0 })
    }

    /// A share of some boxes, and the number under which it comes back.
    fn lend(&self, py: Python, boxes: usize) -> (u64, Bytes) {
        self.with(py, |ledger| {
            let share = ledger.state.split_off(boxes);
            let bytes = Bytes(share.to_bytes());
            ledger.next_number += 1;
            ledger.lent.insert(ledger.next_number, share);
            (ledger.next_number, bytes)
        })
    }

    /// Takes a share back, and says whether its search got anywhere.
    fn take_back(&self, py: Python, number: u64, share: Bytes) -> Result<bool> {
        self.with(py, |ledger| {
            let share = OptimizerState::from_bytes(&share.0)?;
            let given = ledger.lent.get(&number).ok_or_else(|| Failure::new("that share is not away"))?.pending();
            let has_moved = share.pending() != given || share.stats.nodes > given as u64;
            ledger.state.merge(share)?;
            ledger.lent.remove(&number);
            Ok(has_moved)
        })
    }

    fn search(&self, py: Python, share: Bytes, seconds: f64) -> Result<Bytes> {
        let ledger = Arc::clone(&self.0);
        worker::run(py, move |monitor| {
            let (optimizer, mut share) = (&mut lock(&ledger).optimizer, OptimizerState::from_bytes(&share.0)?);
            let options = &mut optimizer.options;
            (options.timeout, options.monitor) = (Duration::try_from_secs_f64(seconds).ok(), Some(monitor));
            optimizer.search(&mut share)?;
            Ok(Bytes(share.to_bytes()))
        })
    }

    /// Saves the checkpoint, if there is one, with the time spent in all.
    fn save(&self, py: Python, seconds: f64) -> Result<()> {
        self.with(py, |ledger| {
            let whole = ledger.whole(seconds)?;
            Ok(ledger.checkpoint.iter_mut().try_for_each(|checkpoint| checkpoint.save(&whole))?)
        })
    }

    fn finish(&self, py: Python, status: &str, seconds: f64) -> Result<Document> {
        let status = search::status(status)?;
        self.with(py, |ledger| document(&ledger.model, &ledger.optimizer.optimum(&ledger.whole(seconds)?, status)))
    }

    /// Releases the checkpoint's file.
    fn close(&self, py: Python) {
        self.with(py, |ledger| ledger.checkpoint = None);
    }
}
