//! A short search below the precision, for a cell that is still undecided there.
//!
//! It tells apart roots that are closer than the precision, and refutes near misses. At a multiple root or along a
//! curve it cannot succeed, so it is strictly bounded, and stops being tried once it has failed often.

use super::RootSearch;
use crate::base::cut::Precision;
use crate::base::include;
use crate::search::{Fate, Goal, Node, Subsearch};
use crate::{Interval, Region};

// Tuning chose the constants of this file.
const MAX_NODES: u64 = 48;
const MAX_FAILURES: usize = 64;
const FINER: f64 = 1e-4;

/// The search for roots, up to the first cell that is undecided.
struct BelowPrecision<'s, 'a> {
    roots: &'s mut RootSearch<'a>,
    is_stuck: bool,
}

impl Goal for BelowPrecision<'_, '_> {
    fn examine(&mut self, nodes: &mut [Node], found: &mut Vec<Region>) {
        for node in nodes {
            let fate = self.roots.decide(node.cell, found).break_value();
            self.is_stuck |= fate.is_none();
            node.fate = fate.unwrap_or(Fate::Again);
        }
    }

    fn work(&self) -> u64 {
        self.roots.work()
    }
}

impl RootSearch<'_> {
    /// Reports the roots of a cell that can be proved, and one undecided box for whatever is left.
    pub(super) fn search_below_precision(&mut self, cell: &[Interval], found: &mut Vec<Region>) -> Fate {
        if self.failures >= MAX_FAILURES {
            return self.give_up(cell, found);
        }
        let (precision, stop) = (self.pipeline.precision(), self.system.stop);
        let finer = Precision { absolute: FINER * precision.absolute, relative: FINER * precision.relative };
        self.pipeline.set_precision(finer);
        let goal = &mut BelowPrecision { roots: self, is_stuck: false };
        let mut search =
            Subsearch::run(goal, [cell.to_vec()], stop, |goal, search| !goal.is_stuck && search.nodes < MAX_NODES);
        self.pipeline.set_precision(precision);
        found.append(&mut search.found);
        if search.open.is_empty() {
            return Fate::Finished;
        }
        let mut rest = vec![Interval::EMPTY; cell.len()];
        search.open.iter().for_each(|open| include(&mut rest, &open.cell));
        self.failures += 1;
        self.give_up(&rest, found)
    }
}
