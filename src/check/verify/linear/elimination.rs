//! Sparse Gaussian elimination in floating point. It needs no rigour: poor factors only fail to prove.

use std::collections::BTreeSet;
use std::ops::{Div, Mul, Sub};

use super::{FLOPS_PER_STEP, FloatRow, Row};
use crate::check::verify::budget::Budget;
use crate::reference::{Enclosure, Set};

/// A pivot may be this much smaller than the best in its column, if its row is shorter. Tuning chose it.
const PIVOT_THRESHOLD: f64 = 0.5;

/// Among spare rows, an entry's radius counts this many times against it. Tuning chose it.
const RADIUS_PENALTY: f64 = 10.0;

/// Elimination gives up beyond this many entries, which take half a gigabyte.
const MAX_FILL: usize = 1 << 25;

/// L·U ≈ the midpoint of a matrix, with rows and columns numbered by the step at which they are pivots.
pub struct Factors {
    /// For each step, its row of the matrix. Spare rows have none.
    pub rows: Vec<usize>,
    pub(super) step_of_row: Vec<Option<usize>>,
    pub(super) step_of_column: Vec<usize>,
    /// The midpoint that was factorised.
    pub(super) middle: Vec<FloatRow>,
    /// Without its diagonal of ones.
    pub(super) lower: Vec<FloatRow>,
    /// Each row starts with its pivot.
    pub(super) upper: Vec<FloatRow>,
}

impl Factors {
    /// Takes the shortest column first, which keeps a band a band. If rows are to spare, pivoting picks among them.
    pub fn new(matrix: &[Row], columns: usize, budget: &Budget) -> Option<Self> {
        if matrix.len() < columns {
            return None;
        }
        let penalty = if matrix.len() > columns { RADIUS_PENALTY } else { 0.0 };
        let weights: Vec<_> = matrix.iter().map(|row| weight(row, penalty)).collect();
        let middle = |row: usize| -> FloatRow {
            let entries = matrix[row].iter().map(|&(column, entry)| (column, entry.bounds().mid()));
            entries.filter(|entry| entry.1 != 0.0 && weights[row] > 0.0).collect()
        };
        let mut active = Active::new((0..matrix.len()).map(middle).collect(), columns);
        let (mut lower, mut upper) = (vec![FloatRow::new(); matrix.len()], Vec::new());
        let (mut rows, mut step_of_row, mut step_of_column) = (Vec::new(), vec![None; matrix.len()], vec![0; columns]);
        let mut fill = 0;
        while let Some((_, column)) = active.by_length.pop_first() {
            let mut entries = active.take_column(column);
            let size = |&(row, value): &(usize, f64)| value.abs() * weights[row];
            let best = entries.iter().map(size).fold(0.0, f64::max);
            let usable = (0..entries.len()).filter(|&k| size(&entries[k]) >= PIVOT_THRESHOLD * best);
            // The bits of sizes are in the order of the sizes.
            let chosen = usable.min_by_key(|&k| (active.rows[entries[k].0].len(), !size(&entries[k]).to_bits()))?;
            let (row, pivot) = entries.swap_remove(chosen);
            pivot.is_normal().then_some(())?;
            let rest = std::mem::take(&mut active.rows[row]);
            for &(other, value) in &entries {
                lower[other].push((rows.len(), value / pivot));
                active.subtract(other, value / pivot, &rest);
                budget.spend(1 + active.rows[other].len() / FLOPS_PER_STEP);
            }
            rest.iter().for_each(|&(column, _)| active.recount(column));
            fill += entries.len() + rest.len();
            budget.spend(4 * (1 + rest.len()));
            budget.remains().filter(|()| fill <= MAX_FILL)?;
            (step_of_row[row], step_of_column[column]) = (Some(rows.len()), rows.len());
            rows.push(row);
            upper.push([(column, pivot)].into_iter().chain(rest).collect());
        }
        let by_step = |mut row: FloatRow| {
            row.iter_mut().for_each(|entry| entry.0 = step_of_column[entry.0]);
            row.sort_unstable_by_key(|entry| entry.0);
            row
        };
        let lower: Vec<_> = rows.iter().map(|&row| std::mem::take(&mut lower[row])).collect();
        let upper: Vec<_> = upper.into_iter().map(by_step).collect();
        let middle = rows.iter().map(|&row| by_step(middle(row))).collect();
        let is_finite = lower.iter().chain(&upper).flatten().all(|entry| entry.1.is_finite());
        is_finite.then_some(Self { rows, step_of_row, step_of_column, middle, lower, upper })
    }

    /// Solves L·U·x = b in the arithmetic of `T`. Both are numbered by step.
    pub(super) fn substitute<T>(&self, b: &mut [T], number: impl Fn(f64) -> T, budget: &Budget)
    where
        T: Copy + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
    {
        let less = |from: T, terms: &[(usize, f64)], b: &[T]| {
            budget.spend(1 + terms.len());
            terms.iter().fold(from, |sum, &(other, entry)| sum - number(entry) * b[other])
        };
        for (step, row) in self.lower.iter().enumerate() {
            b[step] = less(b[step], row, b);
        }
        for (step, row) in self.upper.iter().enumerate().rev() {
            b[step] = less(b[step], &row[1..], b) / number(row[0].1);
        }
    }

    /// An approximate solution, for a right side with one number for each row of the matrix.
    pub fn solve(&self, side: &[f64], budget: &Budget) -> Vec<f64> {
        let mut solution: Vec<_> = self.rows.iter().map(|&row| side[row]).collect();
        self.substitute(&mut solution, |entry| entry, budget);
        self.by_column(&solution)
    }

    pub(super) fn by_column<T: Copy>(&self, by_step: &[T]) -> Vec<T> {
        self.step_of_column.iter().map(|&step| by_step[step]).collect()
    }
}

/// The factor by which pivoting scales a row, so that it ignores an equation's units. It is zero for an unbounded row.
fn weight(row: &Row, radius_penalty: f64) -> f64 {
    let size = |&(_, entry): &(usize, Enclosure)| match entry.bounds() {
        bounds if bounds.is_bounded() => bounds.mid().abs() + radius_penalty * (bounds.hi() - bounds.mid()),
        _ => f64::INFINITY,
    };
    1.0 / row.iter().map(size).fold(f64::MIN_POSITIVE, f64::max)
}

/// The rows and columns that are not yet pivots.
struct Active {
    rows: Vec<FloatRow>,
    /// The rows that have an entry in each column, and perhaps some that have become pivots, which are empty.
    rows_of: Vec<Vec<usize>>,
    /// The columns, each with its length when it was last counted.
    by_length: BTreeSet<(usize, usize)>,
    lengths: Vec<usize>,
    /// The entries that each column has gained since then.
    gained: Vec<usize>,
    merged: FloatRow,
}

impl Active {
    fn new(rows: Vec<FloatRow>, columns: usize) -> Self {
        let mut rows_of = vec![Vec::new(); columns];
        for (row, entries) in rows.iter().enumerate() {
            entries.iter().for_each(|&(column, _)| rows_of[column].push(row));
        }
        let lengths: Vec<_> = rows_of.iter().map(Vec::len).collect();
        let by_length = lengths.iter().copied().zip(0..).collect();
        Self { rows, rows_of, by_length, lengths, gained: vec![0; columns], merged: Vec::new() }
    }

    /// Removes a column, and returns its entries by row.
    fn take_column(&mut self, column: usize) -> FloatRow {
        let take = |row: usize| {
            let place = self.rows[row].binary_search_by_key(&column, |entry| entry.0).ok()?;
            Some((row, self.rows[row].remove(place).1))
        };
        std::mem::take(&mut self.rows_of[column]).into_iter().filter_map(take).collect()
    }

    fn subtract(&mut self, row: usize, factor: f64, pivot_row: &FloatRow) {
        let mut own = self.rows[row].iter().copied().peekable();
        self.merged.clear();
        for &(column, value) in pivot_row {
            self.merged.extend(std::iter::from_fn(|| own.next_if(|entry| entry.0 < column)));
            let before = own.next_if(|entry| entry.0 == column);
            if before.is_none() {
                self.rows_of[column].push(row);
                self.gained[column] += 1;
            }
            self.merged.push((column, before.map_or(0.0, |entry| entry.1) - factor * value));
        }
        self.merged.extend(own);
        self.rows[row].clone_from(&self.merged);
    }

    /// Counts a column again, after one of its rows became a pivot.
    fn recount(&mut self, column: usize) {
        self.by_length.remove(&(self.lengths[column], column));
        self.lengths[column] += std::mem::take(&mut self.gained[column]);
        self.lengths[column] -= 1;
        self.by_length.insert((self.lengths[column], column));
    }
}
