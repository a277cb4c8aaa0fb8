//! Showing that a root is alone one block of unknowns at a time, where treating the system as a whole is too coarse.

use super::cell;
use super::condition::Condition;
use super::system::System;
use crate::base::{components, match_rows};
use crate::reference::Enclosure;

/// How many boxes the search of one block may take. Tuning chose it.
const MAX_BOXES: usize = 200;

impl System<'_> {
    /// Whether the cell is proved to hold no root but the one that `root` encloses: any root agrees with that one on
    /// the earlier blocks, and so must also on the next.
    pub fn holds_no_other_by_blocks(&self, root: &[Enclosure], cell: &[Enclosure]) -> bool {
        let Some(blocks) = self.blocks().filter(|blocks| blocks.len() > 1) else { return false };
        let (mut cell, mut open) = (cell.to_vec(), vec![false; cell.len()]);
        self.unknowns.iter().for_each(|&k| open[k] = true);
        for block in blocks {
            block.unknowns.iter().for_each(|&k| open[k] = false);
            // Each block has its own numbering, so that its cost does not depend on the size of the whole.
            let (inputs, equations) = Condition::renumber(&block.equations, block.unknowns.iter().copied());
            let unknowns = (0..inputs.len()).filter(|&k| block.unknowns.binary_search(&inputs[k]).is_ok()).collect();
            let share = |cell: &[Enclosure]| inputs.iter().map(|&k| cell[k]).collect::<Vec<_>>();
            // The solver shares the order, so it is checked rather than trusted.
            let reads_ahead = inputs.iter().any(|&k| open[k]);
            let alone = System { equations, unknowns, budget: self.budget };
            if reads_ahead || !alone.search_finds_no_other(&share(root), &share(&cell)) {
                return false;
            }
            block.unknowns.iter().for_each(|&k| cell[k] = root[k]);
        }
        !open.contains(&true)
    }

    fn search_finds_no_other(&self, root: &[Enclosure], cell: &[Enclosure]) -> bool {
        let mut stack = vec![cell.to_vec()];
        for _ in 0..MAX_BOXES {
            let Some(part) = stack.pop() else { return true };
            let is_open = |part: &Vec<Enclosure>| !self.holds_no_other(root, part);
            let Some(part) = Some(part).filter(is_open).and_then(|part| self.contract(&part)).filter(is_open) else {
                continue;
            };
            match cell::split(&part, &self.unknowns, cell) {
                Some(halves) if !self.budget.is_spent() => stack.extend(halves),
                _ => break,
            }
        }
        false
    }

    /// The block-triangular form of a square system.
    pub fn blocks(&self) -> Option<Vec<Self>> {
        let column = |input| self.unknowns.binary_search(input).ok();
        let rows: Vec<Vec<_>> =
            self.equations.iter().map(|row| row.function.reads().iter().filter_map(column).collect()).collect();
        let row_of = (rows.len() == self.unknowns.len()).then(|| match_rows(&rows))??;
        let block = |mut columns: Vec<usize>| {
            columns.sort_unstable();
            let equations = columns.iter().map(|&column| self.equations[row_of[column]].clone()).collect();
            Self {
                equations,
                unknowns: columns.iter().map(|&column| self.unknowns[column]).collect(),
                budget: self.budget,
            }
        };
        Some(components(rows.len(), |column| &rows[row_of[column]]).into_iter().map(block).collect())
    }
}
