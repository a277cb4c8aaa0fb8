//! One thread's loop for a solution set: take a subtree, and pave it depth first, one cell in each lane.

use bumpalo::Bump;

use super::Task;
use super::guests::Guests;
use super::pool::{Pool, StopOnPanic};
use super::report::Reporter;
use super::tree::{Subtree, Tree};
use super::worker::WORK_BEFORE_RECRUITING;
use crate::Stats;
use crate::goals::paving::{Paver, Resolution};
use crate::vm::lanes::LANES;

/// The work between two visits to the reporter, which all threads share.
const WORK_PER_REPORT: u64 = 50_000;

/// Paves until nothing is left or the search stops. `recruit` starts the other workers, and is called at most once.
pub(super) fn work<'a>(
    task: &Task,
    resolution: &Resolution,
    pool: &'a Pool<'a>,
    reporter: &Reporter,
    recruit: &mut dyn FnMut(),
) {
    let _guard = StopOnPanic(pool);
    let (arena, system) = (Bump::new(), task.system);
    let (mut tree, mut paver, mut found) = (Tree::new(&arena), Paver::new(system), Vec::new());
    let (mut stats, mut recruit, mut was_busy) = (Stats::default(), Some(recruit), false);
    let mut guests = Guests::new(task);
    while let Some(subtree) = pool.take(was_busy) {
        was_busy = true;
        tree.plant(&subtree.cell[..system.domains.len()], subtree.share);
        while !tree.is_empty() {
            let (next_report, mut nodes, mut share) = (paver.work() + WORK_PER_REPORT, 0, 0.0);
            while !tree.is_empty() && paver.work() < next_report {
                let count = pool.admit_nodes(tree.len().min(LANES));
                if count == 0 {
                    std::iter::from_fn(|| tree.export_shallowest()).for_each(|subtree| pool.give(subtree));
                }
                let (left, discarded) = guests.narrow_deepest(&mut tree, count);
                share += discarded + paver.advance(&mut tree, left, resolution, &mut found);
                nodes += count as u64;
            }
            stats.nodes += nodes;
            task.options.monitor.iter().for_each(|monitor| monitor.advance(nodes, share));
            found.retain(|region| guests.keep(region));
            // What comes after a limit goes back to being pending.
            reporter.report_batch(&mut found);
            found.drain(..).for_each(|region| pool.give(Subtree { cell: system.cell(&region.bounds), share: 0.0 }));
            if pool.has_idle() && tree.len() > 1 {
                tree.export_shallowest().into_iter().for_each(|subtree| pool.give(subtree));
            }
            if let Some(recruit) = recruit.take_if(|_| paver.work() > WORK_BEFORE_RECRUITING) {
                recruit();
            }
        }
    }
    pool.add_stats(&stats);
}
