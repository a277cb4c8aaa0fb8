//! The preconditioned interval Newton step, in Krawczyk's form, on sparse rows.
//!
//! With c the centre of X, A a matrix of slopes on X, and C any matrix, every root in X lies in
//!
//! ```text
//! K = c − C·f(c) + (I − C·A)(X − c)
//! ```
//!
//! If K lies inside X, there is a root. If |I − C·A|·v < v for some v > 0, with A the whole Jacobian, there is at most
//! one. C inverts the midpoint of A on the *pivot* columns. All this holds for each value of the other inputs.
//!
//! C is dense even when A is not, so it is never stored. Small systems make its rows eight at a time from the LU
//! factors. Large ones first bound |C| by the factors alone, which costs no more than their nonzeros.

mod contractor;
mod jacobian;
mod second_order;

pub(super) use contractor::NewtonContractor;
pub(super) use jacobian::Jacobian;
use jacobian::Slopes;
pub(crate) use second_order::SecondOrderNewton;

use crate::Interval;
use crate::base::{Refuted, Stop};
use crate::linear::{Lu, SparseRows, rounding_allowance};
use crate::system::System;
use crate::vm::lanes::{LANES, Lanes, Reals, Row, vectorised, with_lanes};

/// Up to this many pivots, the rows of C are always made. Tuning chose it.
const SMALL: usize = 64;

/// A factorisation that took this much work is kept while no entry drifts by more than this share. Tuning chose both.
const COSTLY: u64 = 3_000_000;
const DRIFT: f64 = 1e-9;

/// The rows of C are always allowed if they cost no more than this many factorisations. Tuning chose it.
const DENSE: f64 = 4.0;

/// A row that elimination shrinks by this much nearly follows from the others. Tuning chose it.
const NEARLY_DEPENDENT: f64 = 1e-6;

/// K counts as blurred once the pivots' own widths add only this share to it. Tuning chose it.
const BLURRED: f64 = 0.25;

/// Which slopes stand for A.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Matrix {
    Hansen,
    Whole,
}

impl Matrix {
    #[inline(always)]
    fn of(self, slopes: &Slopes) -> Interval {
        if self == Self::Whole { slopes.anywhere } else { slopes.from_centre }
    }
}

/// One component of K − c: `shift` ± (`spread` + `blur`).
#[derive(Clone, Copy, Debug, Default)]
struct Component {
    shift: f64,
    /// What the widths of the pivot columns contribute.
    spread: f64,
    /// What the other inputs and the rounding of f(c) contribute.
    blur: f64,
}

pub(crate) struct Newton {
    pub jacobian: Jacobian,
    lu: Lu,
    /// The matrix that `lu` has the factors of. It has the pattern of the Jacobian, and stands for its midpoint.
    factored: SparseRows<f64>,
    variables: usize,
    stop: Stop,
    /// Whether a large system may make the rows of C, whose cost is quadratic in its size, and the work saved for that.
    thorough: bool,
    savings: f64,
    /// By step of the factorisation.
    components: Vec<Component>,
    row_errors: Vec<Component>,
    by_step: Vec<f64>,
    step_rows: Vec<Row>,
    /// By column.
    radius: Vec<f64>,
    by_column: Vec<f64>,
    column_rows: Vec<Row>,
}

impl Newton {
    pub(crate) fn new(system: System) -> Self {
        let inputs = system.program().inputs().len();
        Self {
            jacobian: Jacobian::new(system.code(), system.backend),
            lu: Lu::new(inputs, system.stop.clone()),
            factored: SparseRows::default(),
            variables: system.variables,
            stop: system.stop.clone(),
            thorough: false,
            savings: 0.0,
            components: vec![Component::default(); inputs],
            row_errors: vec![Component::default(); inputs],
            by_step: vec![0.0; inputs],
            step_rows: vec![Row::default(); inputs],
            radius: vec![0.0; inputs],
            by_column: vec![0.0; inputs],
            column_rows: vec![Row::default(); inputs],
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.jacobian.machine.work + self.lu.work
    }

    /// Adds to the work that a large system may spend on the rows of C, where the bound by the factors shows nothing.
    /// They are allowed until the next call if the savings cover them.
    pub(crate) fn allow_work(&mut self, work: f64) {
        self.savings += work;
        // On a dense system they cost little more than the factorisation has.
        self.thorough = self.savings.max(DENSE * self.lu.last_work() as f64) >= self.cost_of_rows() as f64;
    }

    /// Allows the rows of C whatever they cost, until the next call of `allow_work`.
    pub(crate) fn spare_no_work(&mut self) {
        self.thorough = true;
    }

    fn cost_of_rows(&self) -> u64 {
        (self.lu.steps().len().div_ceil(LANES) * 3 * (self.lu.nonzeros() + self.jacobian.slopes.nonzeros())) as u64
    }

    /// Chooses C for the Jacobian as last evaluated, with pivots among the `unknown` inputs. Returns their number.
    pub(crate) fn precondition(&mut self, unknown: impl Fn(usize) -> bool) -> usize {
        if !self.jacobian.is_valid {
            self.lu.clear();
            return 0;
        }
        if self.can_keep_factors(&unknown) {
            return self.lu.steps().len();
        }
        self.factored.clear();
        for row in self.jacobian.slopes.rows() {
            row.iter().for_each(|(column, slopes)| self.factored.push(*column, slopes.anywhere.mid()));
            self.factored.finish_row();
        }
        if self.jacobian.slopes.len() > self.variables {
            // With rows to spare, one that nearly follows from the earlier ones is best left out.
            self.lu.tolerance = NEARLY_DEPENDENT;
            let rank = self.lu.factorise(&self.factored, |&entry| entry, &unknown);
            self.lu.tolerance = 0.0;
            if rank == self.variables {
                return rank;
            }
        }
        self.lu.factorise(&self.factored, |&entry| entry, unknown)
    }

    /// Whether a costly factorisation is of nearly the present midpoint Jacobian. The bounds account for the
    /// difference.
    fn can_keep_factors(&self, unknown: impl Fn(usize) -> bool) -> bool {
        let (old, new) = (&self.factored, &self.jacobian.slopes);
        let is_near = |(&(column, old), (same, new)): (&(usize, f64), &(usize, Slopes))| {
            column == *same
                && unknown(column) == self.lu.is_pivot(column)
                && (new.anywhere.mid() - old).abs() <= DRIFT * old.abs()
        };
        self.lu.last_work() > COSTLY
            && self.lu.steps().len() == new.len()
            && old.len() == new.len()
            && old.rows().zip(new.rows()).all(|(old, new)| old.len() == new.len() && old.iter().zip(new).all(is_near))
    }

    /// The places, among the constraints of the Jacobian, of those that C uses.
    pub(crate) fn pivot_rows(&self) -> impl Iterator<Item = usize> {
        self.lu.steps().iter().map(|step| step.row)
    }

    /// After a step, whether K owes most of its width to the other inputs and to rounding. No split of a pivot helps
    /// then.
    pub(crate) fn is_blurred(&self) -> bool {
        self.components[..self.lu.steps().len()]
            .iter()
            .all(|part| part.blur.is_finite() && part.spread <= BLURRED * part.blur)
    }

    /// The inputs that C solves for.
    pub(crate) fn pivots(&self) -> impl Iterator<Item = usize> {
        self.lu.steps().iter().map(|step| step.column)
    }

    /// The ordinary Newton step from the centre, in floating point: each pivot with its change.
    pub(crate) fn float_step(&mut self) -> impl Iterator<Item = (usize, f64)> {
        for (side, step) in self.by_step.iter_mut().zip(self.lu.steps()) {
            *side = -self.jacobian.at_centre[step.row].mid();
        }
        self.lu.solve(&mut self.by_step, &mut self.by_column);
        self.pivots().map(|column| (column, self.by_column[column]))
    }

    /// K: each pivot with its interval.
    pub(crate) fn image(&mut self) -> impl Iterator<Item = (usize, Interval)> {
        self.reset_radius();
        self.bound(Matrix::Hansen);
        self.pivots().zip(&self.components).map(|(column, &Component { shift, spread, blur })| {
            let change = Interval::around(shift, (spread + blur) * (1.0 + f64::EPSILON));
            (column, Interval::point(self.jacobian.centre[column]) + change)
        })
    }

    /// K − c for any centre c in the box, once the caller has put f(c) and the distances from c into the Jacobian.
    /// Both may be scaled by one factor, and the result then is too.
    pub(crate) fn changes(&mut self) -> impl Iterator<Item = (usize, Interval)> {
        self.reset_radius();
        self.bound(Matrix::Whole);
        self.pivots().zip(&self.components).map(|(column, &Component { shift, spread, blur })| {
            (column, Interval::around(shift, (spread + blur) * (1.0 + f64::EPSILON)))
        })
    }

    /// Intersects the box with K. Returns the sum of the shares of their widths that the pivots have lost.
    pub(crate) fn contract(&mut self, cell: &mut [Interval]) -> Result<f64, Refuted> {
        let mut gain = 0.0;
        for (column, image) in self.image() {
            let narrowed = cell[column].intersection(image);
            if narrowed.is_empty() {
                return Err(Refuted);
            }
            gain += (1.0 - narrowed.width() / cell[column].width()).max(0.0);
            cell[column] = narrowed;
        }
        Ok(gain)
    }

    /// Whether the box certainly holds at most one root, for each value of the inputs that are not pivots.
    pub(crate) fn is_regular(&mut self) -> bool {
        self.reset_radius();
        // Any v > 0 will do. Each failed try moves it towards the best one, as in the power method.
        for _ in 0..4 {
            let largest = self.pivots().fold(1e-100, |largest: f64, column| largest.max(self.radius[column]));
            for step in self.lu.steps() {
                self.radius[step.column] = self.radius[step.column].max(1e-40 * largest);
            }
            self.bound(Matrix::Whole);
            let shrinking =
                self.pivots().zip(&self.components).filter(|(column, part)| part.spread < self.radius[*column]);
            match shrinking.count() {
                0 => return false,
                count if count == self.lu.steps().len() => return true,
                _ => {}
            }
            for (step, part) in self.lu.steps().iter().zip(&self.components) {
                self.radius[step.column] = 0.1 * self.radius[step.column] + part.spread;
            }
        }
        false
    }

    fn reset_radius(&mut self) {
        for &column in &self.jacobian.columns {
            self.radius[column] = self.jacobian.radius[column];
        }
    }

    fn bound(&mut self, matrix: Matrix) {
        if self.lu.steps().len() > SMALL {
            self.bound_by_factors(matrix);
            // Where the factors' signs cancel, that bound grows exponentially along the band.
            let is_useful = |(column, part): (usize, &Component)| {
                let rounding = 1e-9 * (1.0 + self.jacobian.centre[column].abs());
                part.blur <= self.radius[column] + rounding && part.spread <= 0.9 * self.radius[column] + 1e-200
            };
            if !self.thorough || self.pivots().zip(&self.components).all(is_useful) {
                return;
            }
            self.savings -= self.cost_of_rows() as f64;
        }
        with_lanes!(self.jacobian.machine.backend(), L => self.bound_by_rows::<L>(matrix));
        self.lu.work += self.cost_of_rows();
    }

    /// For each step, f(c) as `shift` ± `blur`, and how far A·(X − c) is from the same with the midpoint Jacobian.
    /// `carried` is the share of that midpoint product to add, on the pivot columns and on the others.
    fn measure_rows(&mut self, matrix: Matrix, carried: [f64; 2]) {
        for (errors, step) in self.row_errors.iter_mut().zip(self.lu.steps()) {
            let (value, row) = (self.jacobian.at_centre[step.row], self.jacobian.slopes.row(step.row));
            let mut sums = [f64::MIN_POSITIVE, value.radius_about(value.mid()) + carried[0] * value.mid().abs()];
            for ((column, slopes), &(_, middle)) in row.iter().zip(self.factored.row(step.row)) {
                let other = usize::from(!self.lu.is_pivot(*column));
                let error = matrix.of(slopes).radius_about(middle) + carried[other] * middle.abs() + f64::MIN_POSITIVE;
                sums[other] += error * self.radius[*column];
            }
            let grown = 1.0 + rounding_allowance(row.len());
            *errors =
                Component { shift: value.mid(), spread: sums[0] * grown, blur: sums[1] * grown + f64::MIN_POSITIVE };
        }
        self.lu.work += 3 * self.jacobian.slopes.nonzeros() as u64;
    }

    fn bound_by_rows<L: Lanes>(&mut self, matrix: Matrix) {
        let allowance = rounding_allowance(self.lu.steps().len() + self.jacobian.columns.len());
        self.measure_rows(matrix, [allowance; 2]);
        let (steps, columns) = (self.lu.steps(), &self.jacobian.columns);
        let underflow = f64::MIN_POSITIVE * columns.iter().fold(1.0, |sum, &column| sum + self.radius[column]);
        vectorised!(L, {
            for (group, components) in steps.chunks(LANES).zip(self.components.chunks_mut(LANES)) {
                if steps.len() > SMALL && self.stop.is_overdue() {
                    // These components keep the bounds from the factors.
                    break;
                }
                let identity = |rows: &mut [Row]| {
                    columns.iter().for_each(|&column| rows[column] = Row::default());
                    group.iter().enumerate().for_each(|(lane, step)| rows[step.column].0[lane] = 1.0);
                };
                identity(&mut self.column_rows);
                self.lu.solve_transposed::<L>(&mut self.column_rows, &mut self.step_rows);

                // From here on the rows of C are just numbers, and every rounding is covered by the allowance.
                identity(&mut self.column_rows);
                let zero = Reals::<L>::splat(0.0);
                let (mut shift, mut spread, mut blur) = (zero, zero, zero);
                for ((step, weight), errors) in steps.iter().zip(&self.step_rows).zip(&self.row_errors) {
                    let weight = -Reals::<L>::load(weight);
                    shift = weight.mul_add(errors.shift, shift);
                    spread = weight.abs().mul_add(errors.spread, spread);
                    blur = weight.abs().mul_add(errors.blur, blur);
                    for &(column, middle) in self.factored.row(step.row) {
                        let sum = &mut self.column_rows[column];
                        weight.mul_add(middle, Reals::load(sum)).store(sum);
                    }
                }
                for &column in columns {
                    let part = Reals::<L>::load(&self.column_rows[column]).abs() * self.radius[column];
                    if self.lu.is_pivot(column) { spread = spread + part } else { blur = blur + part }
                }
                let [shift, spread, blur] = [shift.to_row(), spread.to_row(), blur.to_row()];
                for (lane, (step, component)) in group.iter().zip(components).enumerate() {
                    let own = allowance * self.radius[step.column];
                    let (spread, blur) = (spread.0[lane] + own + underflow, blur.0[lane] + underflow);
                    *component = Component {
                        shift: shift.0[lane],
                        spread: spread * (1.0 + allowance),
                        blur: blur * (1.0 + allowance),
                    };
                }
            }
        });
    }

    /// With C = (LU)⁻¹ and d the floating-point step, K − c = d + C·((LU − A)(X − c) − f(c) − LU·d).
    fn bound_by_factors(&mut self, matrix: Matrix) {
        self.measure_rows(matrix, [0.0, 1.0]);
        self.float_step().for_each(drop);
        for (component, step) in self.components.iter_mut().zip(self.lu.steps()) {
            component.shift = self.by_column[step.column];
        }
        self.lu.bound_rounding(|column| self.by_column[column].abs(), &mut self.by_step);
        self.through_inverse(|component| &mut component.blur);
        self.lu.bound_rounding(|column| self.radius[column], &mut self.by_step);
        self.through_inverse(|component| &mut component.spread);
        self.lu.work += 12 * self.lu.nonzeros() as u64;
    }

    /// Sets one part of each component to |C| times that part of the row errors, plus the rounding in `by_step`.
    fn through_inverse(&mut self, part: impl Fn(&mut Component) -> &mut f64) {
        let count = self.lu.steps().len();
        for (side, errors) in self.by_step[..count].iter_mut().zip(&mut self.row_errors) {
            *side += *part(errors);
        }
        self.lu.bound_inverse(&mut self.by_step[..count], &mut self.by_column);
        for (component, step) in self.components.iter_mut().zip(self.lu.steps()) {
            *part(component) = self.by_column[step.column] + f64::MIN_POSITIVE;
        }
    }
}
