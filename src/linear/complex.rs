//! Gaussian elimination on a complex linear system in each lane.

use crate::Backend;
use crate::vm::complex::{ComplexRow, Complexes};
use crate::vm::lanes::{Lanes, Reals, vectorised, with_lanes};

/// A lane keeps its pivot unless the square of another's modulus is this many times greater. Each exchange costs all
/// lanes a pass over two rows. Tuning chose it.
const PIVOT_SLACK: f64 = 1e3;

/// A square matrix in each lane, with right-hand sides as further columns.
pub(crate) struct ComplexSystems {
    size: usize,
    width: usize,
    entries: Vec<ComplexRow>,
}

impl ComplexSystems {
    pub(crate) fn new(size: usize, right_sides: usize) -> Self {
        let width = size + right_sides;
        Self { size, width, entries: vec![ComplexRow::default(); size * width] }
    }

    #[inline(always)]
    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [ComplexRow] {
        &mut self.entries[row * self.width..][..self.width]
    }

    /// After [`solve`](Self::solve), the value of one unknown for each right-hand side.
    #[inline(always)]
    pub(crate) fn solutions(&self, unknown: usize) -> &[ComplexRow] {
        &self.entries[unknown * self.width..][self.size..self.width]
    }

    /// The work of solving systems of this shape. Tuning chose the weights.
    pub(crate) fn cost(size: usize, right_sides: usize) -> u64 {
        (size * size * (size / 3 + right_sides + 2) + 10 * size) as u64 * 2 / 3
    }

    /// Solves, and uses the matrices up. The solutions of a singular one are infinite or NaN.
    pub(crate) fn solve(&mut self, backend: Backend) {
        with_lanes!(backend, L => self.solve_on::<L>());
    }

    fn solve_on<L: Lanes>(&mut self) {
        vectorised!(L, {
            let (size, width) = (self.size, self.width);
            for k in 0..size {
                let (pivot_row, below) = self.entries[k * width..].split_at_mut(width);
                choose_pivots::<L>(k, pivot_row, below);
                let inverse = pivot_row[k].load::<L>().reciprocal();
                for entry in &mut pivot_row[k + 1..] {
                    entry.store(inverse * entry.load());
                }
                for row in below.chunks_exact_mut(width) {
                    let factor = row[k].load::<L>();
                    if (!factor.norm().eq(0.0)).to_set() != 0 {
                        subtract_multiple(&mut row[k + 1..], factor, &pivot_row[k + 1..]);
                    }
                }
            }
            for k in (1..size).rev() {
                let (above, solved) = self.entries.split_at_mut(k * width);
                for row in above.chunks_exact_mut(width) {
                    let factor = row[k].load::<L>();
                    subtract_multiple(&mut row[size..], factor, &solved[size..width]);
                }
            }
        });
    }
}

#[inline(always)]
fn subtract_multiple<L: Lanes>(row: &mut [ComplexRow], factor: Complexes<L>, other: &[ComplexRow]) {
    let factor = -factor;
    for (entry, other) in row.iter_mut().zip(other) {
        entry.store(factor.mul_add(other.load(), entry.load()));
    }
}

/// Brings the greatest entry of column `k` into the pivot row, in the lanes where the present one is too small.
#[inline(always)]
fn choose_pivots<L: Lanes>(k: usize, pivot_row: &mut [ComplexRow], below: &mut [ComplexRow]) {
    let mut greatest = Reals::<L>::splat(0.0);
    for row in below.chunks_exact(pivot_row.len()) {
        greatest = row[k].load().norm().max(greatest);
    }
    let mut is_wanted = greatest.gt(pivot_row[k].load().norm() * PIVOT_SLACK);
    for row in below.chunks_exact_mut(pivot_row.len()) {
        if is_wanted.to_set() == 0 {
            return;
        }
        let is_here = is_wanted & row[k].load().norm().eq(greatest);
        if is_here.to_set() != 0 {
            for (upper, lower) in pivot_row[k..].iter_mut().zip(&mut row[k..]) {
                let (a, b) = (upper.load(), lower.load());
                upper.store(Complexes::select(is_here, b, a));
                lower.store(Complexes::select(is_here, a, b));
            }
            is_wanted = is_wanted & !is_here;
        }
    }
}
