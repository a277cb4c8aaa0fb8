//! An optimisation that is saved as it goes.

use std::path::Path;
use std::time::Duration;

use xxhash_rust::xxh64::Xxh64;

use super::file::CheckpointFile;
use super::fingerprint::{Fingerprint, hash_model};
use super::optimizer_state;
use super::slices::{Slice, in_slices};
use crate::base::Stop;
use crate::io::binary::{Decoder, push_words};
use crate::{Error, Model, Optimizer, OptimizerState, Status};

/// The shortest search between two saves. Each slice needs the time to see that a gap cannot close.
const SHORTEST_SLICE: Duration = Duration::from_secs(2);

/// As [`Checkpoint`](super::Checkpoint), for an optimisation. The caller keeps the state.
#[doc(hidden)]
pub struct OptimizerCheckpoint {
    file: CheckpointFile,
    /// A hash of the parts that the compiler made of the model. The bounds in a state are about those.
    parts: u64,
}

impl OptimizerCheckpoint {
    /// Starts on the whole domain, and saves that. The optimiser must be the model's, and the file must not exist.
    pub fn create(path: &Path, model: &Model, optimizer: &Optimizer) -> Result<(Self, OptimizerState), Error> {
        let (mut checkpoint, state) = (Self::new(path, model, optimizer), optimizer.start());
        checkpoint.save(&state)?;
        Ok((checkpoint, state))
    }

    /// Loads a checkpoint. If its release split the model in another way, only its best point is kept.
    pub fn resume(path: &Path, model: &Model, optimizer: &Optimizer) -> Result<(Self, OptimizerState), Error> {
        let mut checkpoint = Self::new(path, model, optimizer);
        let (parts, state) = checkpoint.file.load(|bytes| {
            let mut file = Decoder::new(bytes);
            Ok((file.u64()?, optimizer_state::read(file.input)?))
        })?;
        let fits = parts == checkpoint.parts && optimizer.check(&state).is_ok();
        Ok((checkpoint, if fits { state } else { optimizer.restart(&state) }))
    }

    fn new(path: &Path, model: &Model, optimizer: &Optimizer) -> Self {
        let mut hasher = Xxh64::new(0);
        optimizer.components().for_each(|component| hasher.update(&hash_model(&component.model).to_le_bytes()));
        Self { file: CheckpointFile::at(path, Fingerprint::of_optimisation(model, optimizer)), parts: hasher.digest() }
    }

    /// Searches the pending boxes, saving every `interval` and at the end. The outcome of each save goes to `on_save`.
    pub fn search(
        &mut self,
        optimizer: &Optimizer,
        state: &mut OptimizerState,
        interval: Duration,
        mut on_save: impl FnMut(Result<(), Error>),
    ) -> Result<Status, Error> {
        let (options, last_node) = (&optimizer.options, optimizer.last_node(state));
        in_slices(options.timeout, interval.max(SHORTEST_SLICE), |length| {
            let (nodes, pending) = (state.stats.nodes, state.pending());
            let status = optimizer.search_until(state, &Stop::new(options.monitor.clone(), Some(length)), last_node)?;
            on_save(self.save(state));
            Ok(Slice { status, nodes: state.stats.nodes - nodes, pending: [pending, state.pending()] })
        })
    }

    /// Saves a state. While shares are away, save a clone that has a copy of each merged back.
    pub fn save(&mut self, state: &OptimizerState) -> Result<(), Error> {
        if !state.is_whole() {
            return Err(Error::invalid("a state that lacks some of its boxes cannot be saved"));
        }
        self.file.save(|bytes| {
            push_words(bytes, [self.parts]);
            bytes.extend(state.to_bytes());
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{OptimizeOptions, Options, Outcome};

    #[test]
    fn a_checkpoint_with_other_parts_keeps_only_its_best_point() {
        let text = "variables x in [-9, 9]; y in [-9, 9]; minimize sin(5*x) + (x - 7)^2/99 + cos(3*y) + (y + 5)^2/99;";
        let (model, folder) = (Model::parse(text).unwrap(), tempfile::tempdir().unwrap());
        let (path, mut options) = (folder.path().join("saved"), Options::default());
        let apart = Optimizer::new(&model, &options, &OptimizeOptions::default()).unwrap();
        options.strategy.blocks = false;
        let together = Optimizer::new(&model, &options, &OptimizeOptions::default()).unwrap();

        let (mut checkpoint, mut state) = OptimizerCheckpoint::create(&path, &model, &apart).unwrap();
        let status = checkpoint.search(&apart, &mut state, Duration::MAX, Result::unwrap).unwrap();
        let before = apart.optimum(&state, status).objective;
        drop(checkpoint);

        let (_, mut state) = OptimizerCheckpoint::resume(&path, &model, &together).unwrap();
        let restarted = together.optimum(&state, Status::Limit);
        assert!(restarted.outcome == Outcome::Open && (restarted.objective.hi() - before.hi()).abs() < 1e-6);
        let status = together.search(&mut state).unwrap();
        let after = together.optimum(&state, status);
        assert!(after.outcome == Outcome::Optimal && !after.objective.intersection(before).is_empty());
    }
}
