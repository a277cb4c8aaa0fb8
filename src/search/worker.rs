//! One thread's loop: take a cell from the pool, and search all that comes of it.

use bumpalo::Bump;

use super::frontier::{Covered, Frontier, OpenCell};
use super::pool::{Pool, StopOnPanic};
use super::report::Reporter;
use super::{Driver, Goal, Order};
use crate::{Region, Stats};

/// About half a millisecond. A search that ends sooner starts no thread. Tuning chose it.
const WORK_BEFORE_SPAWNING: u64 = 500_000;

/// The work between two visits to the reporter and the monitor, which all threads share. Tuning chose it.
const WORK_PER_REPORT: u64 = 50_000;

/// Searches until nothing is left or the search stops. `spawn_others` is called at most once.
pub(super) fn work<'a, G: Goal>(
    driver: &Driver,
    goal: &mut G,
    pool: &'a Pool<'a>,
    reporter: &Reporter,
    spawn_others: &mut dyn FnMut(),
) {
    let _guard = StopOnPanic(pool);
    let arena = Bump::new();
    let (mut frontier, mut found) = (Frontier::new(&arena, G::ORDER), Vec::<Region>::new());
    let mut user = driver.user_contractors.clone();
    let (mut stats, mut spawn_others, mut was_busy) = (Stats::default(), Some(spawn_others), false);
    while let Some(open) = pool.take(was_busy) {
        was_busy = true;
        frontier.insert(&open);
        if G::ORDER == Order::BestFirst {
            pool.take_share().iter().for_each(|open| frontier.insert(open));
        }
        while !frontier.is_empty() {
            let (next_report, mut covered) = (goal.work() + WORK_PER_REPORT, Covered::default());
            // A root does not wait, since the caller may want no more than that.
            let has_root = |found: &[Region]| found.last().is_some_and(|region| region.proof.is_some());
            while !frontier.is_empty() && goal.work() < next_report && !has_root(&found) {
                let count = pool.admit_nodes(frontier.len().min(G::BATCH));
                if count == 0 {
                    frontier.export_all().for_each(|open| pool.give(open));
                }
                let step = frontier.advance(goal, count, |cell| user.narrow(&mut cell[..driver.variables]), &mut found);
                covered = Covered { nodes: covered.nodes + step.nodes, share: covered.share + step.share };
            }
            stats.nodes += covered.nodes;
            if let Some(monitor) = &driver.options.monitor {
                monitor.advance(covered.nodes, covered.share);
            }
            found.retain(|region| user.keep(region));
            reporter.report(&mut found);
            // What comes after a limit goes back to being pending.
            found.drain(..).for_each(|region| pool.give(OpenCell::new(region.bounds)));
            if pool.has_idle() && frontier.len() > 1 {
                frontier.share_out().into_iter().for_each(|open| pool.give(open));
            }
            if let Some(spawn_others) = spawn_others.take_if(|_| goal.work() > WORK_BEFORE_SPAWNING) {
                spawn_others();
            }
        }
    }
    goal.tallies().into_iter().for_each(|tally| stats.add_contractor(tally));
    pool.add_stats(&stats);
}
