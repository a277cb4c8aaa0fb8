//! Determinants by expansion in minors. It never divides, so the result is defined wherever the entries are.

use std::collections::BTreeMap;

use crate::{Expr, Graph, Number};

/// A set of columns is one word.
const MAX_ROWS: usize = u64::BITS as usize;
/// A full matrix of n rows takes n·2ⁿ⁻¹ products, so this admits 12 rows. A banded one takes far fewer.
const MAX_PRODUCTS: usize = 30_000;

impl Graph {
    /// The determinant of a square matrix, given by its rows.
    #[doc(hidden)]
    pub fn determinant(&mut self, rows: &[Vec<Expr>]) -> Result<Expr, String> {
        if rows.iter().any(|row| row.len() != rows.len()) {
            return Err("`det` takes a square matrix".into());
        }
        let too_large = || format!("`det` takes at most {MAX_ROWS} rows, and 12 unless most entries are the number 0");
        if rows.len() > MAX_ROWS {
            return Err(too_large());
        }
        let (zero, one) = (self.number(0), self.number(1));
        // The minors of the rows so far that are not plainly zero, by their sets of columns.
        let (mut minors, mut products) = (BTreeMap::from([(0u64, one)]), 0);
        for row in rows {
            let mut larger = BTreeMap::new();
            for (columns, minor) in minors {
                for (column, &entry) in row.iter().enumerate().filter(|&(k, &e)| e != zero && columns >> k & 1 == 0) {
                    let term = if minor == one { entry } else { self.mul(minor, entry) };
                    let is_odd = (columns >> column).count_ones() % 2 == 1;
                    let sum = match (larger.get(&(columns | 1 << column)), is_odd) {
                        (None, false) => term,
                        (None, true) => self.neg(term),
                        (Some(&sum), false) => self.add(sum, term),
                        (Some(&sum), true) => self.sub(sum, term),
                    };
                    larger.insert(columns | 1 << column, sum);
                    products += 1;
                }
                if products > MAX_PRODUCTS {
                    return Err(too_large());
                }
            }
            minors = larger;
        }
        let value = minors.into_values().next().unwrap_or(zero);
        Ok(self.only_where_defined(value, &rows.concat()))
    }

    /// The value, made undefined wherever one of the entries is, although zeros may have kept that entry out of it.
    fn only_where_defined(&mut self, mut value: Expr, entries: &[Expr]) -> Expr {
        let used = self.reachable([value]);
        let parts = self.reachable(entries.iter().copied());
        self.work += used.len() + parts.len();
        if parts.into_iter().any(|part| self.may_be_undefined(part)) {
            for &entry in entries.iter().filter(|entry| used.binary_search(entry).is_err()) {
                let guard = self.zero_where_defined(entry);
                if !self.as_number(guard).is_some_and(Number::is_zero) {
                    value = self.add(value, guard);
                }
            }
        }
        value
    }
}
