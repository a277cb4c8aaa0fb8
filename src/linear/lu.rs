//! Sparse LU factorisation, row by row with column pivoting.
//!
//! Row k of the matrix is U_k + Σ L_kl·U_l over the earlier steps l. U_k has a pivot in a column of its own, and
//! nothing in earlier pivot columns. A band stays a band, so the cost follows the number of nonzeros.
//!
//! The matrix may have any shape. A row that finds no pivot is left out, and so is a column that no row chooses.

use super::{SparseRows, rounding_allowance};
use crate::base::Stop;
use crate::vm::lanes::{Lanes, Reals, Row};

/// A pivot may be this much smaller than the best one, if its column is shorter and so causes less fill. Tuning chose
/// it.
const PIVOT_THRESHOLD: f64 = 0.1;

/// An entry of the inverse is dropped below this, in units of its row. Any inverse is sound, so this is tuning.
const NEGLIGIBLE: f64 = 1e-150;

/// Factorisation gives up beyond this many entries, which take about 64 MB.
const MAX_FILL: usize = 1 << 22;

/// One row of the matrix that found a pivot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pivot {
    pub row: usize,
    pub column: usize,
    value: f64,
}

/// Where the row that is being eliminated has entries.
#[derive(Clone, Debug, Default)]
struct Pattern {
    occupied: Vec<bool>,
    /// Its columns that have no pivot yet.
    unpivoted: Vec<usize>,
    /// The earlier steps that it still has to be reduced by, one bit each.
    due: Vec<u64>,
}

impl Pattern {
    /// `step` is the one that has its pivot in the column.
    #[inline]
    fn occupy(&mut self, column: usize, step: Option<u32>) {
        if !std::mem::replace(&mut self.occupied[column], true) {
            match step {
                Some(step) => self.due[step as usize / 64] |= 1 << (step % 64),
                None => self.unpivoted.push(column),
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lu {
    steps: Vec<Pivot>,
    /// Indexed by step in both directions.
    lower: SparseRows<f64>,
    /// Indexed by step and column, without the pivots.
    upper: SparseRows<f64>,
    step_of_column: Vec<Option<u32>>,
    column_lengths: Vec<u32>,
    /// The row being eliminated: its values, and where they are.
    dense: Vec<f64>,
    pattern: Pattern,
    longest_row: usize,
    stop: Stop,
    /// A row finds no pivot if elimination leaves less than this share of its greatest entry.
    pub tolerance: f64,
    pub work: u64,
    /// The work before the last factorisation.
    start: u64,
}

impl Lu {
    pub(crate) fn new(columns: usize, stop: Stop) -> Self {
        Self {
            stop,
            step_of_column: vec![None; columns],
            column_lengths: vec![0; columns],
            dense: vec![0.0; columns],
            pattern: Pattern { occupied: vec![false; columns], unpivoted: Vec::new(), due: vec![0; columns / 64 + 1] },
            ..Self::default()
        }
    }

    pub(crate) fn steps(&self) -> &[Pivot] {
        &self.steps
    }

    pub(crate) fn is_pivot(&self, column: usize) -> bool {
        self.step_of_column[column].is_some()
    }

    pub(crate) fn nonzeros(&self) -> usize {
        self.steps.len() + self.lower.nonzeros() + self.upper.nonzeros()
    }

    /// The work since the last factorisation began.
    pub(crate) fn last_work(&self) -> u64 {
        self.work - self.start
    }

    /// Leaves no pivots.
    pub(crate) fn clear(&mut self) {
        for step in self.steps.drain(..) {
            self.step_of_column[step.column] = None;
        }
        self.lower.clear();
        self.upper.clear();
        self.longest_row = 0;
    }

    /// Factorises the columns of `matrix` that are `usable`, and returns the number of pivots found.
    pub(crate) fn factorise<T>(
        &mut self,
        matrix: &SparseRows<T>,
        value: impl Fn(&T) -> f64,
        usable: impl Fn(usize) -> bool,
    ) -> usize {
        self.start = self.work;
        self.clear();
        matrix.rows().flatten().for_each(|&(column, _)| self.column_lengths[column] = 0);
        matrix.rows().flatten().for_each(|&(column, _)| self.column_lengths[column] += 1);
        for (row, entries) in matrix.rows().enumerate() {
            let (mut first_due, mut size) = (self.steps.len(), 0.0f64);
            for (column, entry) in entries.iter().filter(|(column, _)| usable(*column)) {
                self.pattern.occupy(*column, self.step_of_column[*column]);
                self.dense[*column] = value(entry);
                size = size.max(self.dense[*column].abs());
                self.column_lengths[*column] -= 1;
                first_due = first_due.min(self.step_of_column[*column].map_or(usize::MAX, |step| step as usize));
            }
            self.reduce(first_due);
            self.finish_row(row, self.tolerance * size);
            if self.nonzeros() > MAX_FILL || self.stop.poll(self.work) {
                break;
            }
        }
        self.work += 4 * (matrix.nonzeros() + self.nonzeros()) as u64;
        self.steps.len()
    }

    /// Clears the earlier pivot columns from the dense row. A step makes only later ones due.
    fn reduce(&mut self, first_due: usize) {
        for word in first_due / 64..self.steps.len().div_ceil(64) {
            while self.pattern.due[word] != 0 {
                let index = 64 * word + self.pattern.due[word].trailing_zeros() as usize;
                self.pattern.due[word] &= self.pattern.due[word] - 1;
                let Pivot { column, value: pivot, .. } = self.steps[index];
                let multiplier = std::mem::take(&mut self.dense[column]) / pivot;
                self.pattern.occupied[column] = false;
                self.lower.push(index, multiplier);
                let (row, dense) = (self.upper.row(index), &mut self.dense[..]);
                for &(column, value) in row {
                    // An entry that is not zero is in the pattern already, as nearly all are.
                    if dense[column] == 0.0 {
                        self.pattern.occupy(column, self.step_of_column[column]);
                    }
                    dense[column] -= multiplier * value;
                }
                self.work += row.len() as u64;
            }
        }
    }

    fn finish_row(&mut self, row: usize, least_pivot: f64) {
        let size = |column: usize| self.dense[column].abs();
        let largest = self.pattern.unpivoted.iter().fold(0.0, |largest: f64, &column| largest.max(size(column)));
        let candidates =
            self.pattern.unpivoted.iter().copied().filter(|&column| size(column) >= PIVOT_THRESHOLD * largest);
        let cost = |column: usize| f64::from(self.column_lengths[column] + 4) / size(column);
        let chosen = candidates
            .min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
            .filter(|_| largest.is_normal() && largest >= least_pivot);
        match chosen {
            Some(column) => {
                self.step_of_column[column] = Some(self.steps.len() as u32);
                self.steps.push(Pivot { row, column, value: self.dense[column] });
                for &other in self.pattern.unpivoted.iter().filter(|&&other| other != column) {
                    self.upper.push(other, self.dense[other]);
                }
                self.upper.finish_row();
                self.lower.finish_row();
                self.longest_row =
                    self.longest_row.max(self.pattern.unpivoted.len() + self.lower.row(self.steps.len() - 1).len());
            }
            None => self.lower.abandon_row(),
        }
        for column in self.pattern.unpivoted.drain(..) {
            (self.dense[column], self.pattern.occupied[column]) = (0.0, false);
        }
    }

    /// Solves LU·x = b for the pivot columns of x. `b` is indexed by step, and is used up.
    pub(crate) fn solve(&self, b: &mut [f64], x: &mut [f64]) {
        self.substitute(b, x, |entry| -entry, |pivot| pivot);
    }

    /// Bounds |(LU)⁻¹|·b for b ≥ 0, as [`solve`](Self::solve) takes them.
    ///
    /// This is exact for the factors of an M-matrix, and loose where their signs cancel.
    pub(crate) fn bound_inverse(&self, b: &mut [f64], x: &mut [f64]) {
        let grown = 1.0 + rounding_allowance(self.longest_row);
        b.iter_mut().for_each(|b| *b = *b * grown * grown + f64::MIN_POSITIVE);
        // Each path through the substitution gains a factor for each row that it passes, as its rounding errors do.
        self.substitute(b, x, |entry| entry.abs() * grown + f64::MIN_POSITIVE, |pivot| pivot.abs() / grown);
    }

    fn substitute(&self, b: &mut [f64], x: &mut [f64], entry: impl Fn(f64) -> f64, pivot: impl Fn(f64) -> f64) {
        for (step, earlier) in self.lower.rows().enumerate() {
            b[step] = earlier.iter().fold(b[step], |sum, &(other, value)| sum + entry(value) * b[other]);
        }
        for (index, step) in self.steps.iter().enumerate().rev() {
            let later = self.upper.row(index).iter().filter(|(column, _)| self.is_pivot(*column));
            x[step.column] =
                later.fold(b[index], |sum, &(column, value)| sum + entry(value) * x[column]) / pivot(step.value);
        }
    }

    /// For v ≥ 0 on the pivot columns, bounds by step what rounding can add to LU·v: the difference between LU and the
    /// matrix, and the backward error of `solve`. Both are small multiples of |L||U|·v (Higham, theorems 9.3 and 9.4).
    pub(crate) fn bound_rounding(&self, v: impl Fn(usize) -> f64, bounds: &mut [f64]) {
        let (mut total, mut largest) = (1.0, 1.0f64);
        for (index, step) in self.steps.iter().enumerate() {
            let later = self.upper.row(index).iter().filter(|(column, _)| self.is_pivot(*column));
            bounds[index] =
                later.fold(step.value.abs() * v(step.column), |sum, &(column, value)| sum + value.abs() * v(column));
            (total, largest) = (total + v(step.column), largest.max(step.value.abs()));
        }
        let underflow = f64::MIN_POSITIVE * largest * total;
        for index in (0..self.steps.len()).rev() {
            let size = self
                .lower
                .row(index)
                .iter()
                .fold(bounds[index], |sum, &(other, value)| sum + value.abs() * bounds[other]);
            bounds[index] = size * 2.0 * rounding_allowance(self.longest_row) + underflow;
        }
    }

    /// Rows of the inverse, one in each lane: y with yᵀ·LU = t. `t` is indexed by column and used up; y is by step.
    #[inline(always)]
    pub(crate) fn solve_transposed<L: Lanes>(&self, t: &mut [Row], y: &mut [Row]) {
        for (index, step) in self.steps.iter().enumerate() {
            let weight = Reals::<L>::load(&t[step.column]) * step.value.recip();
            weight.store(&mut y[index]);
            for &(column, value) in self.upper.row(index) {
                weight.mul_add(-value, Reals::load(&t[column])).store(&mut t[column]);
            }
        }
        for index in (0..self.steps.len()).rev() {
            // The inverse of a band decays quickly, and subnormal numbers are slow.
            let weight = Reals::<L>::load(&y[index]);
            let weight = (weight * self.steps[index].value).abs().gt(NEGLIGIBLE).keep(weight);
            weight.store(&mut y[index]);
            for &(other, value) in self.lower.row(index) {
                weight.mul_add(-value, Reals::load(&y[other])).store(&mut y[other]);
            }
        }
    }
}
