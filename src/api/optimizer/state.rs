//! What an optimisation has found and has left to do, and its division among machines.

use crate::goals::optimum::Record;
use crate::{Error, Interval, Stats};

/// What an optimisation has found and has left to do.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct OptimizerState {
    /// The variables of each independent part of the model. The compiler chooses them.
    pub(crate) parts: Vec<Vec<usize>>,
    /// One for each part.
    pub(crate) records: Vec<Record>,
    /// It was split off from another state.
    pub(crate) is_share: bool,
    /// How many shares were split off from it, and have not come back.
    pub(crate) lent: usize,
    /// What the searches so far have cost.
    pub stats: Stats,
}

impl OptimizerState {
    /// How many boxes are left to search.
    pub fn pending(&self) -> usize {
        self.records.iter().map(|record| record.pending.len()).sum()
    }

    /// Moves up to `count` pending boxes, those with the lowest bounds, to a share that can be searched elsewhere.
    ///
    /// The share knows the best point of every part. It must come back by [`merge`](Self::merge), searched or not.
    pub fn split_off(&mut self, mut count: usize) -> Self {
        let share = |record: &mut Record| {
            let share = record.split_off(count);
            count -= share.pending.len();
            share
        };
        let records = self.records.iter_mut().map(share).collect();
        self.lent += 1;
        Self { parts: self.parts.clone(), records, is_share: true, lent: 0, stats: Stats::default() }
    }

    /// Takes a share back, with what its search found and left.
    pub fn merge(&mut self, share: Self) -> Result<(), Error> {
        if !share.is_share || self.lent == 0 || share.parts != self.parts {
            return Err(Error::invalid("the share was not split off from this optimisation"));
        }
        self.lent = self.lent - 1 + share.lent;
        self.records.iter_mut().zip(share.records).for_each(|(record, other)| record.merge(other));
        self.stats.absorb(&share.stats);
        Ok(())
    }

    /// Whether it accounts for the whole domain. Only then does a part with no boxes left prove anything.
    pub(crate) fn is_whole(&self) -> bool {
        !self.is_share && self.lent == 0
    }

    /// The interval of each variable at the best point, as far as its part has one.
    pub(super) fn best_point(&self) -> impl Iterator<Item = (usize, Interval)> {
        let bounds = self.records.iter().map(|record| record.best.iter().flat_map(|best| &best.bounds).copied());
        self.parts.iter().zip(bounds).flat_map(|(variables, bounds)| variables.iter().copied().zip(bounds))
    }
}
