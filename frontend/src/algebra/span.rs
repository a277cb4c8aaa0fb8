//! Exact Gaussian elimination, with each monomial as a column.

use rustc_hash::FxHashMap;

use super::{Algebra, Monomial, Polynomial, TERM_WORK};

/// The linear combinations of some polynomials. Where those are all zero, so is each combination.
#[derive(Default)]
pub struct Span {
    /// Each row has a pivot that no later row has.
    rows: Vec<Polynomial>,
    row_of_pivot: FxHashMap<Monomial, usize>,
}

impl Span {
    /// What is left of a polynomial when a combination is subtracted from it. It is zero for a member of the span,
    /// unless the algebra's allowance of work runs out.
    pub fn reduce(&self, algebra: &mut Algebra, mut rest: Polynomial) -> Polynomial {
        while !algebra.is_exhausted() {
            let pivots = rest.terms().filter_map(|term| Some((*self.row_of_pivot.get(term.0)?, term)));
            let Some((row, (pivot, coefficient))) = pivots.min_by_key(|pivot| pivot.0) else { break };
            let (row, words) = (&self.rows[row], 1 + crate::number::bits(coefficient) / 128);
            algebra.work += TERM_WORK * (row.len() * words + rest.len() / 8) as u64;
            let factor = -coefficient / row.coefficient(pivot);
            rest = rest.plus_multiple(&factor, row);
        }
        rest
    }

    /// Adds a polynomial, and returns what [`reduce`](Self::reduce) left of it. Its pivot is the term of least `rank`.
    pub fn insert<Rank: Ord>(
        &mut self,
        algebra: &mut Algebra,
        polynomial: Polynomial,
        rank: impl Fn(&Monomial) -> Rank,
    ) -> Polynomial {
        let rest = self.reduce(algebra, polynomial);
        let pivot = rest.terms().rev().map(|term| term.0).min_by_key(|monomial| rank(monomial));
        if let Some(pivot) = pivot.filter(|_| !algebra.is_exhausted()) {
            self.row_of_pivot.insert(pivot.clone(), self.rows.len());
            self.rows.push(rest.clone());
        }
        rest
    }
}
