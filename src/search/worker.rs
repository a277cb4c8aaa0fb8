//! One thread's loop: take a subtree, and search it depth first.

use bumpalo::Bump;

use super::Task;
use super::guests::Guests;
use super::pool::{Pool, StopOnPanic};
use super::report::Reporter;
use super::tree::Tree;
use crate::base::cut::split_point;
use crate::goals::branches::Sensitivity;
use crate::goals::roots::below_precision::BelowPrecision;
use crate::goals::roots::{Fate, RootSearch};
use crate::{Interval, Kind, Region, Stats};

/// About half a millisecond. A search that ends sooner starts no thread.
pub(super) const WORK_BEFORE_RECRUITING: u64 = 500_000;

/// How many nodes pass between two reports to the monitor.
const NODES_PER_REPORT: u64 = 16;

/// Searches until nothing is left or the search stops. `recruit` starts the other workers, and is called at most once.
pub(super) fn work<'a>(task: &Task, pool: &'a Pool<'a>, reporter: &Reporter, recruit: &mut dyn FnMut()) {
    let _guard = StopOnPanic(pool);
    let arena = Bump::new();
    let mut tree = Tree::new(&arena);
    let mut guests = Guests::new(task);
    let mut overtime = BelowPrecision::new(&arena);
    let mut examiner = RootSearch::new(task, pool);
    let mut spread = task.system.has_branches(task.options.pave).then(|| Sensitivity::new(task.system));
    let (mut stats, mut finished_share, mut recruit) = (Stats::default(), 0.0, Some(recruit));
    let advance = |nodes, share| task.options.monitor.iter().for_each(|monitor| monitor.advance(nodes, share));

    let mut was_busy = false;
    while let Some(subtree) = pool.take(was_busy) {
        was_busy = true;
        tree.plant(&subtree.cell, subtree.share);
        while let Some(node) = tree.pop_deepest() {
            if !pool.may_visit_node() {
                tree.push(node);
                std::iter::from_fn(|| tree.export_shallowest()).for_each(|subtree| pool.give(subtree));
                break;
            }
            if pool.has_idle() {
                tree.export_shallowest().into_iter().for_each(|subtree| pool.give(subtree));
            }
            stats.nodes += 1;
            let fate = if guests.narrow(node.cell) { examiner.examine(node.cell) } else { Fate::Finished(None) };
            match review(fate, node.cell, spread.as_mut(), task) {
                Fate::Split { variable, at } => tree.split(node, variable, at),
                leaf => {
                    let report = |region| {
                        if guests.keep(&region) {
                            reporter.report(region);
                        }
                    };
                    match leaf {
                        Fate::Finished(region) => region.into_iter().for_each(report),
                        _ => overtime.search(&mut examiner, node.cell, report),
                    }
                    finished_share += node.share;
                    tree.recycle(node);
                }
            }
            if stats.nodes.is_multiple_of(NODES_PER_REPORT) {
                advance(NODES_PER_REPORT, std::mem::take(&mut finished_share));
            }
            if let Some(recruit) = recruit.take_if(|_| examiner.work() > WORK_BEFORE_RECRUITING) {
                recruit();
            }
        }
    }
    advance(stats.nodes % NODES_PER_REPORT, finished_share);
    examiner.tallies().for_each(|tally| stats.add_contractor(tally));
    pool.add_stats(&stats);
}

/// Gives up on a cell that is no wider than the parameters move its roots. The collector proves what it holds.
fn review(fate: Fate, cell: &[Interval], spread: Option<&mut Sensitivity>, task: &Task) -> Fate {
    let (&Fate::Split { variable: chosen, .. }, Some(spread)) = (&fate, spread) else { return fate };
    match spread.review(cell, chosen, task.precision) {
        Some(variable) if variable == chosen => fate,
        Some(variable) => Fate::Split { variable, at: split_point(cell[variable]) },
        None => Fate::Finished(Some(Region::new(Kind::Unknown, cell[..task.problem.variables].to_vec()))),
    }
}
