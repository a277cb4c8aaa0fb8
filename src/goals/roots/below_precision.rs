//! A short search below the precision, for a cell that is still undecided there.
//!
//! It tells apart roots that are closer than the precision, and refutes near misses. At a multiple root or along a
//! curve it cannot succeed, so it is strictly bounded, and stops being tried once it has failed often.

use bumpalo::Bump;

use super::{Fate, RootSearch};
use crate::base::cut::Precision;
use crate::search::Tree;
use crate::{Interval, Region};

const MAX_NODES: usize = 48;
const MAX_FAILURES: usize = 64;
const FINER: f64 = 1e-4;

pub(crate) struct BelowPrecision<'arena> {
    tree: Tree<'arena>,
    failures: usize,
}

impl<'arena> BelowPrecision<'arena> {
    pub(crate) fn new(arena: &'arena Bump) -> Self {
        Self { tree: Tree::new(arena), failures: 0 }
    }

    /// Reports the roots of the cell that can be proved, and one undecided box for whatever is left.
    pub(crate) fn search(&mut self, examiner: &mut RootSearch, cell: &[Interval], mut report: impl FnMut(Region)) {
        let precision = examiner.precision;
        examiner.precision = Precision { absolute: FINER * precision.absolute, relative: FINER * precision.relative };
        self.tree.plant(cell, 0.0);
        for _ in 0..if self.failures < MAX_FAILURES { MAX_NODES } else { 0 } {
            let Some(node) = self.tree.pop_deepest() else { break };
            match examiner.examine(node.cell) {
                Fate::Split { variable, at } => self.tree.split(node, variable, at),
                Fate::Finished(region) => {
                    region.into_iter().for_each(&mut report);
                    self.tree.recycle(node);
                }
                Fate::Undecided => {
                    self.tree.push(node);
                    break;
                }
            }
        }
        examiner.precision = precision;

        let Some(rest) = self.tree.pop_deepest() else { return };
        while let Some(node) = self.tree.pop_deepest() {
            rest.cell.iter_mut().zip(&*node.cell).for_each(|(part, &other)| *part = part.hull(other));
            self.tree.recycle(node);
        }
        self.failures += 1;
        report(examiner.give_up(rest.cell));
        self.tree.recycle(rest);
    }
}
