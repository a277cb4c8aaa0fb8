//! One count in progress, which all threads share: the paths that are left, and the roots that their ends gave.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::candidates::Candidates;
use super::homotopy::Homotopy;
use super::krawczyk::Krawczyk;
use super::path::{Attempt, Path};
use super::roots::{Place, Root, Roots};
use super::tracker::{End, Tracker};
use crate::vm::lanes::LANES;
use crate::{Backend, Interval, RootCount};

// Tuning chose the constants of this file.

/// How often a path is followed again if it gives no proved root, or ends where another does.
const MAX_RETRIES: u8 = 3;

/// A count is short once this many attempts have failed, if that is more than one for so many paths that started.
const MANY_FAILURES: u64 = 3;
const RARE_FAILURE: u64 = 10;

/// The work of proving a batch of ends and of booking them, in rounds of the tracker.
const ROUNDS_PER_PROOF: u64 = 12;

/// Paths are taken this far apart, so that the first few are a fair sample. Rigour does not need it to be a prime
/// beyond any bound, but only then is every path taken.
const STRIDE: u128 = 2_654_435_761;

pub(super) enum Outcome {
    /// As many roots are proved as the bound allows.
    Complete(Candidates),
    /// Nothing follows about the roots that were not found.
    Short,
}

pub(super) struct Count {
    pub homotopy: Arc<Homotopy>,
    outcome: OnceLock<Outcome>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// How many paths have been started for the first time, and how many attempts have started and not been booked.
    started: u64,
    unbooked: u64,
    failures: u64,
    suspended: Vec<Path>,
    /// The paths that failed come first, since they may end the count. Those that collided come last, since the
    /// conjugates of other ends may make up for them.
    failed: Vec<Attempt>,
    collided: VecDeque<Attempt>,
    roots: Roots,
    /// For each entry of `roots`, the last path that ended at it, and at its conjugate.
    arrivals: Vec<[Option<Attempt>; 2]>,
    /// The entries before this one have been handed out by [`Count::take_real_boxes`].
    handed_out: usize,
    work: u64,
}

impl Count {
    pub(super) fn new(homotopy: Homotopy) -> Self {
        Self { homotopy: Arc::new(homotopy), outcome: OnceLock::new(), state: Mutex::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// It is none while the count is in progress.
    pub(super) fn outcome(&self) -> Option<&Outcome> {
        self.outcome.get()
    }

    /// What all threads have spent on it.
    pub(super) fn work(&self) -> u64 {
        self.state().work
    }

    /// The roots that are proved so far. Of two conjugates there is one.
    pub(super) fn roots(&self) -> Vec<Root> {
        self.state().roots.entries().to_vec()
    }

    /// Boxes for the roots that may be real, and that no earlier call has returned.
    pub(super) fn take_real_boxes(&self) -> Vec<Vec<Interval>> {
        let state = &mut *self.state();
        let first = std::mem::replace(&mut state.handed_out, state.roots.entries().len());
        self.real_boxes(&state.roots.entries()[first..])
    }

    fn real_boxes(&self, roots: &[Root]) -> Vec<Vec<Interval>> {
        let Homotopy { bound, scales, .. } = &*self.homotopy;
        roots.iter().filter(|root| root.may_be_real()).flat_map(|root| root.real_boxes(bound, scales)).collect()
    }

    /// The roots of a complete count of some variables, unless they have more coordinates than there is `room` for.
    pub(super) fn evidence(&self, variables: &[usize], room: &mut usize) -> Option<RootCount> {
        let (Homotopy { bound, scales, .. }, state) = (&*self.homotopy, self.state());
        let entries = matches!(self.outcome(), Some(Outcome::Complete(_))).then_some(state.roots.entries())?;
        *room = room.checked_sub(entries.len() * bound.coordinates())?;
        let roots = entries.iter().map(|root| root.complex_box(bound, scales)).collect::<Option<_>>()?;
        Some(RootCount {
            variables: variables.to_vec(),
            groups: bound.group_of[..bound.unknowns()].to_vec(),
            is_mixed_volume: bound.cells.is_some(),
            roots,
            others: Vec::new(),
        })
    }

    /// Follows paths for about so much work, and returns how much it did. That is none if other threads hold them all.
    pub(super) fn advance(&self, backend: Backend, allowance: u64) -> u64 {
        let homotopy = &self.homotopy;
        let (mut tracker, mut prover) = (Tracker::new(homotopy, backend), Krawczyk::new(homotopy, backend));
        let (round, mut work, mut ends) =
            (Tracker::round_cost(homotopy.bound.unknowns(), homotopy.cost()), 0, Vec::new());
        self.fill(&mut tracker);
        while self.outcome().is_none() && !tracker.is_idle() {
            let before = ends.len();
            tracker.round(&mut ends);
            work += round;
            // A step that is suspended starts anew, so a turn must be long enough for many.
            let is_over = work >= allowance.max(ROUNDS_PER_PROOF * round);
            let has_freed_lane = ends.len() > before;
            let is_urgent = is_over || tracker.is_idle() || ends.iter().any(|end| end.1.is_none());
            while ends.len() >= LANES || (is_urgent && !ends.is_empty()) {
                self.book(&mut prover, ends.drain(..ends.len().min(LANES)).collect());
                work += ROUNDS_PER_PROOF * round;
            }
            if is_over {
                break;
            }
            if has_freed_lane {
                self.fill(&mut tracker);
            }
        }
        let mut state = self.state();
        state.suspended.extend(tracker.suspend());
        state.work += work;
        work
    }

    fn fill(&self, tracker: &mut Tracker) {
        let paths = self.homotopy.bound.roots();
        while tracker.has_room() {
            let mut state = self.state();
            if let Some(path) = state.suspended.pop() {
                tracker.resume(path);
                continue;
            }
            let Some(attempt) = state.next_attempt(paths) else { return };
            state.unbooked += 1;
            drop(state);
            tracker.begin(attempt);
        }
    }

    /// Proves the ends of some paths, at most one for each lane, and sees whether that decides the count.
    fn book(&self, prover: &mut Krawczyk, ends: Vec<End>) {
        let bound = &*self.homotopy.bound;
        let mut roots = prover.prove(ends.iter().filter_map(|end| end.1.clone()).collect()).into_iter();
        let (mut state, mut is_short) = (self.state(), false);
        for (attempt, point) in ends {
            state.unbooked -= 1;
            match point.and_then(|_| roots.next()?).filter(|root| root.counts_towards(bound)) {
                Some(root) => {
                    let place = state.roots.insert(root, bound);
                    state.arrive(attempt, place);
                }
                None if attempt.retries < MAX_RETRIES => {
                    state.failed.push(attempt);
                    state.failures += 1;
                    is_short |= state.failures >= MANY_FAILURES && state.failures * RARE_FAILURE > state.started;
                }
                None => is_short = true,
            }
        }
        debug_assert!(state.roots.count() <= bound.roots(), "there are more roots than the bound allows");
        let is_spent = state.started == bound.roots() && state.failed.is_empty() && state.collided.is_empty();
        if state.roots.count() == bound.roots() {
            let candidates = || Candidates::new(self.real_boxes(state.roots.entries()), bound.unknowns());
            self.outcome.get_or_init(|| Outcome::Complete(candidates()));
        } else if is_short || (is_spent && state.unbooked == 0) {
            self.outcome.get_or_init(|| Outcome::Short);
        }
    }
}

impl State {
    fn next_attempt(&mut self, paths: u64) -> Option<Attempt> {
        if self.failed.is_empty() && self.started < paths {
            self.started += 1;
            return Some(Attempt {
                number: (u128::from(self.started) * STRIDE % u128::from(paths)) as u64,
                retries: 0,
            });
        }
        let last = self.failed.pop().or_else(|| self.collided.pop_front())?;
        Some(Attempt { retries: last.retries + 1, ..last })
    }

    /// Only one path leads to a regular root. If two end there, one has jumped, and both are followed again.
    fn arrive(&mut self, attempt: Attempt, place: Place) {
        self.arrivals.resize(self.arrivals.len().max(place.entry + 1), [None; 2]);
        let earlier = self.arrivals[place.entry][usize::from(place.conjugated)].replace(attempt);
        if let Some(earlier) = earlier.filter(|earlier| earlier.number != attempt.number) {
            for path in [earlier, attempt] {
                if path.retries < MAX_RETRIES && !self.collided.contains(&path) {
                    self.collided.push_back(path);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_paths_that_end_together_are_both_followed_again() {
        let mut state = State::default();
        let paths: Vec<_> = std::iter::from_fn(|| state.next_attempt(3)).collect();
        for (&path, conjugated) in paths.iter().zip([false, true, false]) {
            state.arrive(path, Place { entry: 0, conjugated });
        }
        let again: Vec<_> = std::iter::from_fn(|| state.next_attempt(3)).collect();
        assert_eq!(again, [paths[0], paths[2]].map(|path| Attempt { retries: 1, ..path }));
    }
}
