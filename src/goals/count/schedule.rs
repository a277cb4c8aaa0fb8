//! When to count. The search goes first, and each count has to be earned by the work that the search has spent.
//!
//! A block is multiplied out once that is a small share of the work on it. Its count starts once the search has spent
//! what the count is expected to cost. So a quick search pays next to nothing, and a long one about twice the count.
//! Tuning chose every constant here, and rigour needs none.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::paths::{Count, Outcome};
use super::plan::Plan;
use super::polynomials::{Polynomials, Refusal};
use crate::base::encloses;
use crate::search::Progress;
use crate::system::{Block, Problem, System};
use crate::{Interval, RootCount};

/// A block is multiplied out after this much work, and no sooner than this many evaluations of its equations and this
/// much for each node of the model's graph, which is copied.
const WORK_BEFORE_EXPANDING: u64 = 1_000_000;
const EVALUATIONS_BEFORE_EXPANDING: u64 = 1000;
const WORK_PER_GRAPH_NODE: u64 = 100;
/// So many units of the search earn one for an attempt. Long rationals make its units the dearer ones.
const WORK_PER_WORK_ON_EXPANDING: u64 = 12;
/// Any attempt may take this much, which is enough for most small blocks.
const MIN_EXPANDING: u64 = 500_000;
/// The most work that one attempt to multiply it out may take. It does not look at the signal to stop.
const MAX_EXPANDING: u64 = 60_000_000;

/// After this much work, each further so many units earn one for enumerating mixed cells.
const WORK_BEFORE_CELLS: u64 = 4_000_000;
const WORK_PER_WORK_ON_CELLS: u64 = 24;

/// A count that has started may spend this many times what the search has.
const LEAD: u64 = 3;

/// How many counts of one block are kept, each for other values of what the block reads.
const KEPT_COUNTS: usize = 16;

/// The most coordinates that a result carries, which is about 6 MB of JSON.
const MAX_EVIDENCE: usize = 1 << 16;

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

struct BlockCounts {
    plan: Planning,
    /// The work of the search on all instances.
    searched: u64,
    /// Each count that fell short quadruples the work that the next has to wait for.
    shortfalls: u32,
    /// The newest first.
    instances: VecDeque<Instance>,
}

enum Planning {
    /// Until the search has spent this much on one instance.
    Waiting(u64),
    Unsuitable,
    Done(Box<Plan>),
}

/// A block, for some values of the parameters and the earlier variables that it reads.
struct Instance {
    given: Vec<Interval>,
    searched: u64,
    /// The indices of the bounds that have been tried.
    tried: Vec<usize>,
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

    /// The roots of the counts that are complete, if those are about the user's own equations.
    pub(crate) fn evidence(&self, problem: &Problem) -> Option<Arc<RootCount>> {
        (problem.spare.is_empty() && !problem.had_multiple_roots).then_some(())?;
        let (blocks, mut room) = (self.blocks(), MAX_EVIDENCE);
        let instances = blocks.iter().flat_map(|(&stage, block)| block.instances.iter().map(move |own| (stage, own)));
        let mut counts = instances.filter_map(|(stage, instance)| {
            instance.count.as_ref()?.evidence(&problem.stages[stage].block.variables, &mut room)
        });
        let first = counts.next()?;
        Some(Arc::new(RootCount { others: counts.collect(), ..first }))
    }

    /// Books some work that the search has spent on a block.
    pub(super) fn advise(&self, system: System, subject: &Subject, searched: u64) -> Advice {
        let mut blocks = self.blocks();
        let block = blocks.entry(subject.stage).or_insert_with(|| BlockCounts {
            plan: Planning::Waiting(WORK_BEFORE_EXPANDING),
            searched: 0,
            shortfalls: 0,
            instances: VecDeque::new(),
        });
        let known = block.instances.iter().position(|instance| encloses(&instance.given, &subject.given));
        let known = known.and_then(|index| block.instances.remove(index));
        let mut instance = known.unwrap_or_else(|| Instance {
            given: subject.given.clone(),
            searched: 0,
            tried: Vec::new(),
            count: None,
        });
        (instance.searched, block.searched) = (instance.searched + searched, block.searched + searched);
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
                Some(Outcome::Short) => (instance.count, self.shortfalls) = (None, self.shortfalls + 1),
            }
        }
        if let Planning::Waiting(earned) = self.plan {
            self.plan = plan(system, subject.block, instance.searched, earned);
        }
        let plan = match &mut self.plan {
            Planning::Waiting(_) => return Advice::Wait,
            Planning::Unsuitable => return Advice::GiveUp,
            Planning::Done(plan) => plan,
        };
        let earned = instance.searched >> self.shortfalls.saturating_mul(2).min(63);
        let next = |plan: &Plan| {
            let mut bounds = plan.bounds.iter().enumerate();
            bounds.position(|(index, bound)| !instance.tried.contains(&index) && plan.expected_work(bound) <= earned)
        };
        if next(plan).is_none() {
            plan.enumerate_cells(self.searched.saturating_sub(WORK_BEFORE_CELLS) / WORK_PER_WORK_ON_CELLS);
        }
        let Some(index) = next(plan) else {
            let is_spent = instance.tried.len() == plan.bounds.len() && !plan.may_gain_bound();
            return if is_spent { Advice::GiveUp } else { Advice::Wait };
        };
        instance.tried.push(index);
        let mut inputs = system.whole();
        subject.inputs.iter().zip(&instance.given).for_each(|(&input, &given)| inputs[input] = given);
        instance.count = plan.homotopy(index, system, &inputs).map(|homotopy| Arc::new(Count::new(homotopy)));
        instance.count.clone().map_or(Advice::GiveUp, Advice::Count)
    }
}

/// Multiplies a block out, once the search has spent `earned` on it and enough for its size.
fn plan(system: System, block: &Block, searched: u64, earned: u64) -> Planning {
    let evaluation: u64 = block.equations().iter().map(|&equation| system.code().cost(equation)).sum();
    let size =
        EVALUATIONS_BEFORE_EXPANDING * evaluation + WORK_PER_GRAPH_NODE * system.problem.model.graph.len() as u64;
    if searched < earned.max(size) {
        return Planning::Waiting(earned.max(size));
    }
    let allowance = (searched / WORK_PER_WORK_ON_EXPANDING).clamp(MIN_EXPANDING, MAX_EXPANDING);
    match Polynomials::new(system, block, allowance) {
        Ok(polynomials) => Planning::Done(Box::new(Plan::new(polynomials))),
        Err(Refusal::OutOfWork) if allowance < MAX_EXPANDING => Planning::Waiting(4 * searched),
        Err(_) => Planning::Unsuitable,
    }
}
