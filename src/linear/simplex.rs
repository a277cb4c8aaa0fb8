//! A dense dual simplex for small linear programs A·x = 0 in which every column is bounded on both sides.
//!
//! With such bounds any basis is dual feasible, so each objective starts from the basis of the one before. The
//! tableau is plain floating point and may drift or stop early: it only supplies multipliers y, and for *any* y
//!
//! ```text
//! c·x = (c − Aᵀy)·x
//! ```
//!
//! which is bounded rigorously over the columns' bounds (Neumaier and Shcherbina).

use super::rounding_allowance;
use crate::base::Refuted;
use crate::vm::lanes::{LANES, Lanes, Reals, Row, lanes_of, vectorised};

/// Columns span about [−1, 1] and rows are scaled alike, so tolerances can be absolute.
const FEASIBLE: f64 = 1e-6;
const SMALLEST_PIVOT: f64 = 1e-9;

/// A vector of columns, padded with zeros to whole rows of lanes.
#[derive(Clone, Debug, Default)]
struct Padded(Vec<Row>);

impl Padded {
    fn zero(&mut self, chunks: usize) {
        self.0.clear();
        self.0.resize(chunks, Row::default());
    }
}

impl std::ops::Index<usize> for Padded {
    type Output = f64;
    #[inline(always)]
    fn index(&self, column: usize) -> &f64 {
        &self.0[column / LANES].0[column % LANES]
    }
}

impl std::ops::IndexMut<usize> for Padded {
    #[inline(always)]
    fn index_mut(&mut self, column: usize) -> &mut f64 {
        &mut self.0[column / LANES].0[column % LANES]
    }
}

/// A column that the ratio test may bring into the basis.
#[derive(Clone, Copy, Debug, Default)]
struct Breakpoint {
    ratio: f64,
    /// How much of the violation it takes away by going to its other bound.
    relief: f64,
    column: usize,
}

/// The last columns are the rows' slacks, one for each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Simplex {
    rows: usize,
    first_slack: usize,
    /// The length of a row, in rows of lanes.
    chunks: usize,
    matrix: Padded,
    tableau: Padded,
    lower: Padded,
    upper: Padded,
    /// Where each column that is not basic stands; zero for a basic one.
    value: Padded,
    /// 1 for a column that is not basic, and otherwise 0.
    outside: Padded,
    reduced: Padded,
    residual: Padded,
    basis: Vec<usize>,
    basic_values: Vec<f64>,
    /// A bound on the sum of |entry × column| over each row of the matrix.
    row_sizes: Vec<f64>,
    breakpoints: Vec<Breakpoint>,
    pub work: u64,
}

impl Simplex {
    /// Starts a program with empty rows, whose columns other than the slacks lie in [−1, 1].
    pub(crate) fn reset(&mut self, rows: usize, columns: usize) {
        (self.rows, self.first_slack, self.chunks) = (rows, columns, (rows + columns).div_ceil(LANES));
        self.matrix.zero(rows * self.chunks);
        for vector in [
            &mut self.lower,
            &mut self.upper,
            &mut self.value,
            &mut self.outside,
            &mut self.reduced,
            &mut self.residual,
        ] {
            vector.zero(self.chunks);
        }
        for column in 0..columns {
            (self.lower[column], self.upper[column], self.outside[column]) = (-1.0, 1.0, 1.0);
        }
        self.basis.clear();
        self.basis.extend(columns..columns + rows);
        self.basic_values.resize(rows, 0.0);
        self.row_sizes.resize(rows, 0.0);
        self.breakpoints.resize(rows + columns, Breakpoint::default());
    }

    #[inline]
    pub(crate) fn set(&mut self, row: usize, column: usize, value: f64) {
        self.matrix[row * self.chunks * LANES + column] = value;
    }

    /// Requires the row's sum to lie between two bounds. Its entries add up to at most `norm` in absolute value.
    pub(crate) fn bound_row(&mut self, row: usize, [lo, hi]: [f64; 2], norm: f64) {
        let slack = self.first_slack + row;
        self.set(row, slack, 1.0);
        (self.lower[slack], self.upper[slack]) = (-hi, -lo);
        self.row_sizes[row] = norm + hi.max(-lo);
    }

    pub(crate) fn bounds(&self, column: usize) -> [f64; 2] {
        [self.lower[column], self.upper[column]]
    }

    /// Where a column stands in the last solution.
    pub(crate) fn solution(&self, column: usize) -> f64 {
        self.row_of(column).map_or(self.value[column], |row| self.basic_values[row])
    }

    #[inline]
    fn row_of(&self, column: usize) -> Option<usize> {
        if self.outside[column] == 0.0 { self.basis.iter().position(|&basic| basic == column) } else { None }
    }

    #[inline(always)]
    fn tableau_row(&self, row: usize) -> &[Row] {
        &self.tableau.0[row * self.chunks..][..self.chunks]
    }

    /// Makes the first `wanted` columns basic as far as they are independent, which preconditions the rows.
    pub(crate) fn start<L: Lanes>(&mut self, wanted: usize) {
        self.tableau.0.clone_from(&self.matrix.0);
        for row in 0..self.rows {
            let size = |column: usize| self.tableau[row * self.chunks * LANES + column].abs() * self.outside[column];
            let best = (0..wanted)
                .fold((0, 0.0), |best, column| if size(column) > best.1 { (column, size(column)) } else { best });
            if best.1 > 1e-6 {
                self.pivot::<L>(row, best.0);
                // The slack has left the basis, and no cost may ever move it to a bound.
                let slack = self.first_slack + row;
                self.value[slack] = 0f64.max(self.lower[slack]).min(self.upper[slack]);
            }
        }
    }

    /// Raises the lower bound of a column (`sign` 1) or lowers its upper bound (`sign` −1) as far as the rows allow.
    ///
    /// Returns whether the last [`solution`](Self::solution) is feasible.
    pub(crate) fn tighten<L: Lanes>(&mut self, column: usize, sign: f64, max_pivots: usize) -> Result<bool, Refuted> {
        vectorised!(L, {
            self.price::<L>(column, sign);
            let mut feasible = false;
            for _ in 0..max_pivots {
                let Some((row, violation)) = self.worst_row::<L>(column) else {
                    feasible = true;
                    break;
                };
                let Some(entering) = self.ratio_test::<L>(row, violation) else {
                    self.residual.0.copy_from_slice(&self.tableau.0[row * self.chunks..][..self.chunks]);
                    if self.safe_bound::<L>(-violation.signum(), None) > 0.0 {
                        return Err(Refuted);
                    }
                    break;
                };
                let leaving = self.basis[row];
                self.pivot::<L>(row, entering);
                self.value[leaving] = if violation > 0.0 { self.upper[leaving] } else { self.lower[leaving] };
                let step = -self.reduced[entering];
                add_multiple::<L>(&mut self.reduced.0, step, &self.tableau.0[row * self.chunks..]);
            }

            let (near, far) = if sign > 0.0 {
                (self.lower[column], self.upper[column])
            } else {
                (-self.upper[column], -self.lower[column])
            };
            if feasible && sign * self.solution(column) <= near {
                return Ok(true);
            }
            self.residual.0.copy_from_slice(&self.reduced.0);
            let bound = self.safe_bound::<L>(1.0, Some((column, sign)));
            if bound > far {
                return Err(Refuted);
            } else if bound > near {
                *(if sign > 0.0 { &mut self.lower[column] } else { &mut self.upper[column] }) = sign * bound;
                self.value[column] =
                    self.outside[column] * self.value[column].clamp(self.lower[column], self.upper[column]);
            }
            Ok(feasible)
        })
    }

    /// Sets the reduced costs for minimising `sign` times a column.
    #[inline(always)]
    fn price<L: Lanes>(&mut self, column: usize, sign: f64) {
        self.reduced.0.fill(Row::default());
        self.reduced[column] = sign;
        if let Some(row) = self.row_of(column) {
            add_multiple::<L>(&mut self.reduced.0, -sign, &self.tableau.0[row * self.chunks..]);
        }
    }

    /// Puts each column outside the basis on the bound that its reduced cost asks for, and finds the basic one that is
    /// then furthest beyond a bound, and by how much. The objective's own bounds do not count.
    #[inline(always)]
    fn worst_row<L: Lanes>(&mut self, objective: usize) -> Option<(usize, f64)> {
        for chunk in 0..self.chunks {
            let load = |vector: &Padded| Reals::<L>::load(&vector.0[chunk]);
            let cost = load(&self.reduced);
            let wanted = cost.select_by_sign(load(&self.upper), load(&self.lower)) * load(&self.outside);
            cost.abs().gt(1e-11).select(wanted, load(&self.value)).store(&mut self.value.0[chunk]);
        }
        let (mut worst, mut worst_score) = (None, 0.0);
        for row in 0..self.rows {
            let (mut sum, mut length) = (Reals::<L>::splat(0.0), Reals::<L>::splat(0.0));
            for (entries, values) in self.tableau_row(row).iter().zip(&self.value.0) {
                let entries = Reals::load(entries);
                (sum, length) = (entries.mul_add(Reals::load(values), sum), entries.mul_add(entries, length));
            }
            let (value, basic) = (-sum.total(), self.basis[row]);
            self.basic_values[row] = value;
            let violation = value - value.max(self.lower[basic]).min(self.upper[basic]);
            if violation.abs() > FEASIBLE && basic != objective {
                let score = violation * violation / length.total();
                if score > worst_score {
                    (worst, worst_score) = (Some((row, violation)), score);
                }
            }
        }
        self.work += (self.rows * (3 + self.chunks)) as u64;
        worst
    }

    /// The column that enters for a violated row. Those with a smaller ratio go to their other bound (the long-step
    /// rule). If all of them together cannot mend the row, there is none.
    #[inline(always)]
    fn ratio_test<L: Lanes>(&mut self, row: usize, violation: f64) -> Option<usize> {
        let (mut count, mut total) = (0, Reals::<L>::splat(0.0));
        for chunk in 0..self.chunks {
            let load = |vector: &Padded| Reals::<L>::load(&vector.0[chunk]);
            let entry = Reals::<L>::load(&self.tableau_row(row)[chunk]).times_sign_of(violation) * load(&self.outside);
            let relief = (entry.select_by_sign(load(&self.lower), load(&self.upper)) - load(&self.value)) * entry;
            let helps = relief.gt(0.0) & entry.abs().gt(SMALLEST_PIVOT);
            total = total + helps.keep(relief);
            let (ratio, relief) = ((load(&self.reduced) / entry).abs().to_row(), relief.to_row());
            for lane in lanes_of(helps.to_set()) {
                self.breakpoints[count] =
                    Breakpoint { ratio: ratio.0[lane], relief: relief.0[lane], column: chunk * LANES + lane };
                count += 1;
            }
        }
        self.work += (20 + 4 * self.chunks + 6 * count) as u64;
        (total.total() >= violation.abs()).then(|| weighted_median(&mut self.breakpoints[..count], violation.abs()))
    }

    fn pivot<L: Lanes>(&mut self, row: usize, column: usize) {
        vectorised!(L, {
            let (chunk, lane) = (column / LANES, column % LANES);
            let (before, rest) = self.tableau.0.split_at_mut(row * self.chunks);
            let (own, after) = rest.split_at_mut(self.chunks);
            let scale = own[chunk].0[lane].recip();
            for entries in &mut *own {
                (Reals::<L>::load(entries) * scale).store(entries);
            }
            own[chunk].0[lane] = 1.0;
            for other in before.chunks_exact_mut(self.chunks).chain(after.chunks_exact_mut(self.chunks)) {
                let factor = other[chunk].0[lane];
                if factor != 0.0 {
                    add_multiple::<L>(other, -factor, own);
                }
            }
            self.outside[self.basis[row]] = 1.0;
            (self.outside[column], self.value[column], self.basis[row]) = (0.0, 0.0, column);
            self.work += (self.rows * (2 + self.chunks)) as u64;
        });
    }

    /// A rigorous lower bound on an objective, or on zero. The multipliers are the slacks' entries of `residual`, times
    /// `scale`. The result is NaN or −∞ after an overflow, and so proves nothing.
    #[inline(always)]
    fn safe_bound<L: Lanes>(&mut self, scale: f64, objective: Option<(usize, f64)>) -> f64 {
        for row in 0..self.rows {
            self.breakpoints[row].ratio = scale * self.residual[self.first_slack + row];
        }
        self.residual.0.fill(Row::default());
        if let Some((column, sign)) = objective {
            self.residual[column] = sign;
        }
        let mut size = 1.0;
        for row in 0..self.rows {
            let multiplier = self.breakpoints[row].ratio;
            add_multiple::<L>(&mut self.residual.0, multiplier, &self.matrix.0[row * self.chunks..]);
            size += multiplier.abs() * self.row_sizes[row];
        }
        let mut least = Reals::<L>::splat(0.0);
        for ((cost, lower), upper) in self.residual.0.iter().zip(&self.lower.0).zip(&self.upper.0) {
            let cost = Reals::<L>::load(cost);
            least = cost.mul_add(cost.select_by_sign(Reals::load(upper), Reals::load(lower)), least);
        }
        self.work += (self.rows * (2 + self.chunks)) as u64;
        // `size` is at least 1, so this covers underflow too.
        least.total() - size * rounding_allowance(self.rows + self.chunks + LANES)
    }
}

#[inline(always)]
fn add_multiple<L: Lanes>(to: &mut [Row], factor: f64, from: &[Row]) {
    for (to, from) in to.iter_mut().zip(from) {
        Reals::<L>::load(from).mul_add(factor, Reals::load(to)).store(to);
    }
}

/// The column at which the reliefs, in order of ratio, add up to `needed`. There is at least one breakpoint.
fn weighted_median(mut points: &mut [Breakpoint], mut needed: f64) -> usize {
    loop {
        let last = points.len() - 1;
        points.swap(last / 2, last);
        let middle = points[last];
        let (mut below, mut relief) = (0, 0.0);
        for next in 0..last {
            // Among equal ratios the largest relief goes first, which makes for a large pivot.
            let point = points[next];
            let earlier =
                (point.ratio < middle.ratio) | ((point.ratio == middle.ratio) & (point.relief > middle.relief));
            points.swap(below, next);
            below += usize::from(earlier);
            relief += f64::from(u8::from(earlier)) * point.relief;
        }
        if relief >= needed && below > 0 {
            points = &mut points[..below];
        } else if relief + middle.relief >= needed || below == last {
            return middle.column;
        } else {
            needed -= relief + middle.relief;
            points = &mut points[below..last];
        }
    }
}
