//! Proofs that follow the structure of a system, where treating it as a whole is too coarse.

use super::cell;
use super::system::System;
use crate::base::{components, match_rows};
use crate::reference::{Enclosure, Set};

/// How many boxes the search of one block may take.
const BLOCK_PATIENCE: usize = 200;

impl System<'_> {
    /// Whether the cell is proved to hold no root but the one that `root` encloses, one block of unknowns at a time:
    /// any root agrees with that one on the earlier blocks, and so must also on the next.
    pub fn holds_no_other_by_blocks(&self, root: &[Enclosure], cell: &[Enclosure]) -> bool {
        let Some(blocks) = self.blocks().filter(|blocks| blocks.len() > 1) else { return false };
        let (mut cell, mut open) = (cell.to_vec(), vec![false; cell.len()]);
        self.unknowns.iter().for_each(|&k| open[k] = true);
        for block in blocks {
            block.unknowns.iter().for_each(|&k| open[k] = false);
            // The order is the solver's own, so it is checked rather than trusted.
            let reads_ahead = block.equations.iter().flat_map(|equation| equation.function.reads()).any(|&k| open[k]);
            if reads_ahead || !block.search_finds_no_other(root, &cell) {
                return false;
            }
            cell = block.with_unknowns(&cell, |_, k| root[k]);
        }
        !open.contains(&true)
    }

    fn search_finds_no_other(&self, root: &[Enclosure], cell: &[Enclosure]) -> bool {
        let mut stack = vec![cell.to_vec()];
        for _ in 0..BLOCK_PATIENCE {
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
    fn blocks(&self) -> Option<Vec<Self>> {
        let column = |input| self.unknowns.binary_search(input).ok();
        let rows: Vec<Vec<_>> =
            self.equations.iter().map(|row| row.function.reads().iter().filter_map(column).collect()).collect();
        let row_of = (rows.len() == self.unknowns.len()).then(|| match_rows(&rows))??;
        let block = |mut columns: Vec<usize>| {
            columns.sort_unstable();
            let equations = columns.iter().map(|&column| self.equations[row_of[column]]).collect();
            Self {
                equations,
                unknowns: columns.iter().map(|&column| self.unknowns[column]).collect(),
                budget: self.budget,
            }
        };
        Some(components(rows.len(), |column| &rows[row_of[column]]).into_iter().map(block).collect())
    }

    /// A root within `target` near the enclosure `rough`, some of whose unknowns are exactly zero or another double.
    ///
    /// Rounding blurs such unknowns. With them fixed, as many equations must vanish whatever the other unknowns are.
    pub fn root_with_exact_parts(&self, rough: &[Enclosure], target: &[Enclosure]) -> Option<Vec<Enclosure>> {
        let exact_value = |k: usize| {
            let guess = rough[k].meet(target[k]);
            if guess.holds(0.0) {
                Some(Enclosure::point(0.0))
            } else {
                Some(guess).filter(|&guess| cell::is_point(guess))
            }
        };
        [true, false].into_iter().find_map(|also_those_inside| {
            let fixed = |k: usize| {
                exact_value(k).filter(|_| {
                    also_those_inside || cell::is_point(rough[k]) || !cell::within(&rough[k..=k], &target[k..=k])
                })
            };
            let start = self.with_unknowns(rough, |_, k| fixed(k).unwrap_or(rough[k]));
            let (vanishing, equations): (Vec<_>, _) =
                self.equations.iter().partition(|equation| equation.vanishes(&start, self.budget));
            let unknowns = self.unknowns.iter().copied().filter(|&k| fixed(k).is_none()).collect();
            let rest = System { equations, unknowns, budget: self.budget };
            let root = rest.tighten(rest.locate(&start)?, target, |_| false);
            let still_vanish = vanishing.iter().all(|equation| equation.vanishes(&root, self.budget));
            (still_vanish && cell::within(&root, target)).then_some(root)
        })
    }
}
