//! Checking all the boxes of a result: on several threads, and that no two of them claim the same root.

use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use super::{Outcome, Verdict, Verifier, claim, stopped};
use crate::base::{Stop, encloses, meets};
use crate::{Interval, Kind, Region};

/// The calling thread works alone for this long, which is about what starting others costs. Tuning chose it.
const ALONE: Duration = Duration::from_millis(1);

/// What comparing two roots costs, in the units of [`Stop::poll`]. Tuning chose it.
const COMPARISON_WORK: u64 = 10;

impl Verifier<'_> {
    pub(super) fn check_all(&self, boxes: &[Region], stop: &Stop) -> Vec<Verdict> {
        let mut outcomes = self.check_each(boxes, stop);
        outcomes.sort_unstable_by_key(|outcome| outcome.0);
        let (mut verdicts, mut roots) = (Vec::new(), Vec::new());
        for (k, (verdict, root)) in outcomes {
            verdicts.push(verdict);
            roots.extend(root.filter(|root| boxes[k].kind != Kind::Manifold && !root.is_empty()).map(|root| (k, root)));
        }
        compare_roots(roots, boxes, &mut verdicts, stop.clone());
        verdicts
    }

    /// Each box's number and outcome, in any order.
    fn check_each(&self, boxes: &[Region], stop: &Stop) -> Vec<(usize, Outcome)> {
        let next = AtomicUsize::new(0);
        let check_next = || {
            let k = next.fetch_add(1, Relaxed);
            let outcome = self.check(boxes.get(k)?, stop);
            if let Some(monitor) = &self.monitor {
                monitor.advance(1, 1.0 / boxes.len() as f64);
            }
            Some((k, outcome))
        };
        let (start, mut outcomes) = (Instant::now(), Vec::new());
        while start.elapsed() < ALONE && outcomes.len() < boxes.len() {
            outcomes.extend(check_next());
        }
        let left = boxes.len() - outcomes.len();
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let threads = if left > 1 { self.threads.unwrap_or_else(cores).min(left) } else { 1 };
        let check_rest = || std::iter::from_fn(check_next).collect::<Vec<_>>();
        thread::scope(|scope| {
            // If a thread cannot be started, the others do its share.
            let others: Vec<_> =
                (1..threads).map_while(|_| thread::Builder::new().spawn_scoped(scope, check_rest).ok()).collect();
            outcomes.extend(check_rest());
            for other in others {
                outcomes.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
        });
        outcomes
    }
}

/// Sweeps along one axis, and faults the later of two boxes whose roots cannot be told apart.
fn compare_roots(mut roots: Vec<(usize, Vec<Interval>)>, boxes: &[Region], verdicts: &mut [Verdict], mut stop: Stop) {
    let variety = |&axis: &usize| {
        roots.iter().map(|root| root.1[axis].lo() as f32).map(f32::to_bits).collect::<HashSet<_>>().len()
    };
    let Some(axis) = roots.get(1).and_then(|root| (0..root.1.len()).max_by_key(variety)) else { return };
    roots.sort_by(|a, b| a.1[axis].lo().total_cmp(&b.1[axis].lo()));
    let mut work = 0;
    for (at, (k, root)) in roots.iter().enumerate() {
        for (j, other) in roots[at + 1..].iter().take_while(|later| later.1[axis].lo() <= root[axis].hi()) {
            work += COMPARISON_WORK;
            if !meets(root, other) {
                continue;
            }
            let is_only = |region: &Region, root| encloses(&claim::alone_in(region), root);
            let (first, second) = (k.min(j) + 1, *k.max(j));
            // An `unknown` box may hold a second solution, and so may still be right.
            let are_proved = [k, j].iter().all(|&&at| boxes[at].kind != Kind::Unknown);
            if are_proved && (is_only(&boxes[*k], other) || is_only(&boxes[*j], root)) {
                verdicts[second] = Verdict::Refuted(format!("box {first} holds the same root"));
            } else if verdicts[second].passes() {
                verdicts[second] = Verdict::Undecided(format!("box {first} may hold the same root"));
            }
        }
        if let Some(verdict) = stop.poll(work).then(|| stopped(&stop)).flatten() {
            return roots[at + 1..].iter().for_each(|(k, _)| verdicts[*k] = verdict.clone());
        }
    }
}
