//! When to count. The search goes first, and each count has to be earned by the work that the search has spent.
//!
//! A block is multiplied out once that is a small share of the work on it. Its count starts once the search has spent
//! what the count is expected to cost. So a quick search pays next to nothing, and a long one about twice the count.
//! Tuning chose every constant here, and rigour needs none.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::bound::Bound;
use super::homotopy::Homotopy;
use super::paths::{Count, Outcome};
use super::polynomials::{Polynomials, Refusal};
use super::tracker::Tracker;
use crate::base::encloses;
use crate::search::Progress;
use crate::system::{Block, Problem, System};
use crate::vm::lanes::LANES;
use crate::{Interval, RootCount};

/// A block is multiplied out after this much work, and this many times that of evaluating its equations.
const WORK_BEFORE_EXPANDING: u64 = 400_000;
const EVALUATIONS_BEFORE_EXPANDING: u64 = 1000;
/// The most work that one attempt to multiply it out may take. It does not look at the signal to stop.
const MAX_EXPANDING: u64 = 60_000_000;

/// The rounds that a path is expected to take, with its share of a proof.
const ROUNDS_PER_PATH: u64 = 60;
/// The work of setting a count up, for each term.
const WORK_PER_TERM: u64 = 1000;
/// A count that has started may spend this many times what the search has.
const LEAD: u64 = 3;

/// The most coordinates of roots that a count may hold, which bounds its memory at about 200 MB.
const MAX_COORDINATES: u64 = 1 << 23;

/// How many counts of one block are kept, each for other values of what the block reads.
const KEPT_COUNTS: usize = 16;

/// The counts of a solver's last search, for the searches that go on from its pending boxes.
#[derive(Default)]
pub(crate) struct LastCounts(Mutex<Arc<Counts>>);

impl LastCounts {
    /// Makes every count go before the search, so that tests can reach them on small systems.
    pub(crate) fn first() -> Self {
        Self(Mutex::new(Arc::new(Counts { head_start: 1 << 40, ..Counts::default() })))
    }

    /// Runs a search with them. One of the whole domain starts anew, so that it repeats whatever came before.
    pub(crate) fn lend(&self, is_whole: bool, search: impl FnOnce(&Counts) -> Progress) -> Progress {
        let last = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut counts = Arc::clone(&last());
        if is_whole {
            counts = Arc::new(Counts { head_start: counts.head_start, ..Counts::default() });
        }
        let progress = search(&counts);
        if is_whole && !progress.pending.is_empty() {
            *last() = counts;
        }
        progress
    }
}

/// The counts of one problem, which all threads of a search share.
#[derive(Default)]
pub(crate) struct Counts {
    /// By stage.
    blocks: Mutex<BTreeMap<usize, BlockCounts>>,
    /// The work that the search is taken to have spent on each block before it begins.
    pub(super) head_start: u64,
}

#[derive(Default)]
struct BlockCounts {
    plan: Option<Plan>,
    /// The work that earns the next attempt at a plan, after one that ran out of work.
    next_attempt: u64,
    /// Each count that fell short doubles the work that the next has to wait for.
    shortfalls: u32,
    /// The newest first.
    instances: VecDeque<Instance>,
}

enum Plan {
    Unsuitable,
    /// The bounds are in the order in which to try them.
    Count(Polynomials, Vec<Arc<Bound>>),
}

/// A block, for some values of the parameters and the earlier variables that it reads.
struct Instance {
    given: Vec<Interval>,
    searched: u64,
    /// How many bounds have been tried in vain.
    tried: usize,
    count: Option<Arc<Count>>,
}

/// What a thread is to do about a block.
pub(super) enum Advice {
    /// Search on, and ask again after some work.
    Wait,
    /// Work on this count, or use it if it is complete.
    Count(Arc<Count>),
    /// Search on, and do not ask again for these values.
    GiveUp,
}

/// A block, and the intervals of the other inputs that its equations read.
pub(super) struct Subject<'a> {
    pub stage: usize,
    pub block: &'a Block,
    pub inputs: Vec<usize>,
    pub given: Vec<Interval>,
}

impl Counts {
    fn blocks(&self) -> MutexGuard<'_, BTreeMap<usize, BlockCounts>> {
        self.blocks.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The roots of a system that is one block, if its count is complete and is about the user's own equations.
    pub(crate) fn evidence(&self, problem: &Problem) -> Option<Arc<RootCount>> {
        let is_as_written = problem.stages.len() == 1 && problem.spare.is_empty() && !problem.had_multiple_roots;
        self.blocks().get(&0).filter(|_| is_as_written)?.instances.front()?.count.as_ref()?.evidence().map(Arc::new)
    }

    /// Books some work that the search has spent on a block.
    pub(super) fn advise(&self, system: System, subject: &Subject, searched: u64) -> Advice {
        let mut blocks = self.blocks();
        let block = blocks.entry(subject.stage).or_default();
        let known = block.instances.iter().position(|instance| encloses(&instance.given, &subject.given));
        let known = known.and_then(|index| block.instances.remove(index));
        let mut instance =
            known.unwrap_or_else(|| Instance { given: subject.given.clone(), searched: 0, tried: 0, count: None });
        instance.searched += searched;
        let advice = block.advise(system, subject, &mut instance);
        block.instances.push_front(instance);
        block.instances.truncate(KEPT_COUNTS);
        advice
    }
}

impl BlockCounts {
    fn advise(&mut self, system: System, subject: &Subject, instance: &mut Instance) -> Advice {
        if let Some(count) = &instance.count {
            match count.outcome() {
                None if count.work() > LEAD * instance.searched => return Advice::Wait,
                None | Some(Outcome::Complete(_)) => return Advice::Count(Arc::clone(count)),
                Some(Outcome::Short) => {
                    (instance.count, instance.tried) = (None, instance.tried + 1);
                    self.shortfalls += 1;
                }
            }
        }
        if self.plan.is_none() {
            self.plan = self.make_plan(system, subject.block, instance.searched);
        }
        let (polynomials, bound) = match &self.plan {
            None => return Advice::Wait,
            Some(Plan::Count(polynomials, bounds)) if instance.tried < bounds.len() => {
                (polynomials, &bounds[instance.tried])
            }
            Some(_) => return Advice::GiveUp,
        };
        if instance.searched >> self.shortfalls.min(63) < expected_work(polynomials, bound) {
            return Advice::Wait;
        }
        let mut inputs = system.whole();
        subject.inputs.iter().zip(&instance.given).for_each(|(&input, &given)| inputs[input] = given);
        let coefficients = polynomials.coefficients(system, &inputs);
        let homotopy = coefficients.and_then(|coefficients| Homotopy::new(&polynomials.supports, coefficients, bound));
        instance.count = homotopy.map(|homotopy| Arc::new(Count::new(homotopy)));
        instance.count.clone().map_or(Advice::GiveUp, Advice::Count)
    }

    /// Returns none if the search has not earned it yet.
    fn make_plan(&mut self, system: System, block: &Block, searched: u64) -> Option<Plan> {
        let evaluation: u64 = block.equations().iter().map(|&equation| system.code().cost(equation)).sum();
        let copying = 100 * system.problem.model.graph.len() as u64;
        if searched
            < self.next_attempt.max(WORK_BEFORE_EXPANDING).max(EVALUATIONS_BEFORE_EXPANDING * evaluation + copying)
        {
            return None;
        }
        let allowance = (searched / 2).min(MAX_EXPANDING);
        match Polynomials::new(system, block, allowance) {
            Ok(polynomials) => {
                let fits = |bound: &Bound| bound.roots() <= MAX_COORDINATES / bound.coordinates() as u64;
                let bounds = Bound::candidates(&polynomials.supports).into_iter().filter(fits).map(Arc::new).collect();
                Some(Plan::Count(polynomials, bounds))
            }
            Err(Refusal::OutOfWork) if allowance < MAX_EXPANDING => {
                self.next_attempt = 4 * searched;
                None
            }
            Err(_) => Some(Plan::Unsuitable),
        }
    }
}

fn expected_work(polynomials: &Polynomials, bound: &Bound) -> u64 {
    let terms = polynomials.supports.iter().flatten();
    let factors = terms.clone().flatten().filter(|&&exponent| exponent > 0).count() as u64;
    let (terms, size) = (terms.count() as u64, bound.unknowns());
    let round = Tracker::round_cost(size, terms + factors + (size * size * bound.groups().len()) as u64);
    WORK_PER_TERM * terms + bound.roots().div_ceil(LANES as u64) * ROUNDS_PER_PATH * round
}
