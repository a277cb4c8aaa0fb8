//! The linear algebra of the Krawczyk operator: a preconditioner C, and a bound on |I − C·A| for an interval matrix A.

use super::cell::{self, Budget};
use crate::reference::{Enclosure, Set};

/// The matrices here are dense, so larger systems are left undecided.
pub(super) const MAX_ORDER: usize = 4000;

/// About this many operations on doubles cost as much as one on intervals.
const FLOPS_PER_STEP: usize = 64;

/// A row of a sparse interval matrix: columns and their entries.
pub(super) type Row = Vec<(usize, Enclosure)>;

/// An approximate left inverse of a matrix's midpoint. It needs no rigour: a poor one only fails to prove.
pub(super) struct Preconditioner {
    pub rows: Vec<Vec<f64>>,
}

impl Preconditioner {
    /// Gaussian elimination with row pivoting, which also picks among the rows if there are more than columns.
    pub fn new(matrix: &[Row], columns: usize, budget: &Budget) -> Option<Self> {
        if matrix.len() < columns || matrix.len() > MAX_ORDER {
            return None;
        }
        let mut rows: Vec<_> = (0..matrix.len()).map(|k| augmented_row(matrix, k, columns)).collect();
        for k in 0..columns {
            let pivot = (k..rows.len()).max_by(|&a, &b| rows[a][k].abs().total_cmp(&rows[b][k].abs()))?;
            rows.swap(k, pivot);
            let (done, below) = rows.split_at_mut(k + 1);
            let divisor = Some(done[k][k]).filter(|divisor| divisor.is_normal())?;
            done[k].iter_mut().for_each(|entry| *entry /= divisor);
            eliminate(&done[k], k, below, budget);
        }
        rows.truncate(columns);
        for k in (0..columns).rev() {
            let (above, rest) = rows.split_at_mut(k);
            eliminate(&rest[0], k, above, budget);
        }
        rows.iter_mut().for_each(|row| *row = row.split_off(columns));
        rows.iter().flatten().all(|entry| entry.is_finite()).then_some(Self { rows })
    }

    /// C·v for a sparse vector.
    pub fn apply(&self, vector: &[(usize, Enclosure)], budget: &Budget) -> Vec<Enclosure> {
        budget.spend(self.rows.len() * vector.len());
        let product = |row: &Vec<f64>| {
            let terms =
                vector.iter().filter(|(k, _)| row[*k] != 0.0).map(|&(k, value)| Enclosure::point(row[k]) * value);
            terms.fold(Enclosure::point(0.0), |sum, term| sum + term)
        };
        self.rows.iter().map(product).collect()
    }

    /// A bound on |I − C·A| over all A in a matrix, unless that is unbounded.
    pub fn defect(&self, matrix: &[Row], budget: &Budget) -> Option<Defect> {
        // Rounding changes a sum of m products by at most m·ε/2 of the sum of their sizes, and by underflow.
        let slack = (matrix.len() + self.rows.len() + 8) as f64 * f64::EPSILON;
        let mut entries = Vec::new();
        for (k, row) in matrix.iter().enumerate() {
            for &(column, entry) in row {
                let middle = cell::middle(entry);
                let radius = ((entry - middle) + middle * Enclosure::new(-slack, slack)).bounds().magnitude();
                entries.push(radius.is_finite().then_some((k, column, middle.lo(), radius))?);
            }
        }
        budget.spend(4 * self.rows.len() * (entries.len() + self.rows.len()) / FLOPS_PER_STEP);
        let bound_row = |(i, row): (usize, &Vec<f64>)| {
            let mut sums = vec![[0.0; 2]; self.rows.len()];
            for &(k, column, middle, radius) in &entries {
                sums[column][0] += row[k] * middle;
                sums[column][1] += row[k].abs() * radius;
            }
            sums[i][0] -= 1.0;
            sums.iter().map(|[middle, radius]| middle.abs() + radius).collect()
        };
        Some(Defect { rows: self.rows.iter().enumerate().map(bound_row).collect(), slack })
    }
}

/// Row k of [midpoint | identity], scaled so that pivoting ignores the scale of an equation.
fn augmented_row(matrix: &[Row], k: usize, columns: usize) -> Vec<f64> {
    let largest = matrix[k].iter().fold(0.0, |largest, entry| entry.1.bounds().mid().abs().max(largest));
    let scale = if largest.is_normal() { 1.0 / largest } else { 1.0 };
    let mut row = vec![0.0; columns + matrix.len()];
    matrix[k].iter().for_each(|&(column, entry)| row[column] = entry.bounds().mid() * scale);
    row[columns + k] = scale;
    row
}

/// Clears a column of some rows. It skips zeros, which makes a banded matrix cheap.
fn eliminate(pivot: &[f64], column: usize, rows: &mut [Vec<f64>], budget: &Budget) {
    for row in rows.iter_mut().filter(|row| row[column] != 0.0) {
        let factor = row[column];
        row[column..].iter_mut().zip(&pivot[column..]).for_each(|(entry, pivot)| *entry -= factor * pivot);
        budget.spend(1 + row.len() / FLOPS_PER_STEP);
    }
}

/// A matrix G ≥ |I − C·A|, but for rounding errors that [`apply`](Self::apply) makes up for.
pub(super) struct Defect {
    rows: Vec<Vec<f64>>,
    slack: f64,
}

impl Defect {
    /// An upper bound on G·v, for v ≥ 0.
    pub fn apply(&self, sizes: &[f64], budget: &Budget) -> Vec<f64> {
        budget.spend(sizes.len() + sizes.len().pow(2) / FLOPS_PER_STEP);
        // No term is negative, so the errors of G and of this product together are relative, and under `slack`. Each
        // product that underflows loses at most ε/2 of the least normal double.
        let total = sizes.iter().fold(Enclosure::point(1.0), |total, &size| total + Enclosure::new(0.0, size));
        let underflow = total * Enclosure::point(2.0 * self.slack) * Enclosure::point(f64::MIN_POSITIVE);
        let bound = |row: &Vec<f64>| {
            let sum: f64 = row.iter().zip(sizes).map(|(entry, size)| entry * size).sum();
            let sum = Enclosure::new(0.0, if sum.is_nan() { f64::INFINITY } else { sum });
            (sum * Enclosure::point(1.0 + 2.0 * self.slack) + underflow).hi()
        };
        self.rows.iter().map(bound).collect()
    }

    /// Whether G·v < v for some v > 0, which proves that no matrix in A sends a vector other than zero to zero.
    pub fn proves_regularity(&self, budget: &Budget) -> bool {
        if self.rows.iter().enumerate().any(|(i, row)| row[i] >= 1.0) {
            return false;
        }
        let mut weights = vec![1.0; self.rows.len()];
        (0..50 + self.rows.len().min(200)).any(|_| {
            let image = self.apply(&weights, budget);
            let contracts = image.iter().zip(&weights).all(|(image, weight)| image < weight);
            weights = image.iter().map(|image| 1.0 + 1.001 * image).collect();
            contracts
        })
    }
}
