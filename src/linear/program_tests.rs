//! The linear program's bounds against `microlp`, and the quadratic program's steps against their optimality conditions.

use microlp::{ComparisonOp, OptimizationDirection, Problem};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Limits, LinearProgram, QuadraticProgram, SparseRows, dot};
use crate::vm::lanes::with_lanes;
use crate::{Backend, Interval};

const COLUMNS: usize = 5;
const MAX_PIVOTS: usize = 200;

/// Small whole numbers, which make ties and dependent rows common.
fn coefficients() -> impl Strategy<Value = Vec<f64>> {
    vec((-3..=3).prop_map(f64::from), COLUMNS)
}

/// Each row's coefficients, and how far its sum may fall and rise from its value at some point.
type Rows = Vec<(Vec<f64>, [f64; 2])>;

fn rows() -> impl Strategy<Value = Rows> {
    let room = || prop::sample::select(vec![0.0, 0.5, 2.0, f64::INFINITY]);
    vec((coefficients(), [room(), room()]), 0..9)
}

fn terms(coefficients: &[f64]) -> Vec<(usize, Interval)> {
    coefficients.iter().copied().map(Interval::point).enumerate().filter(|term| term.1 != Interval::ZERO).collect()
}

fn program(columns: Interval, rows: &Rows, point: &[f64]) -> LinearProgram {
    let mut program = LinearProgram::default();
    program.reset(&[columns; COLUMNS]);
    for (row, [fall, rise]) in rows {
        program.add_row(&terms(row), Interval::new(dot(row, point) - fall, dot(row, point) + rise));
    }
    program
}

fn least_by_microlp(columns: Interval, rows: &Rows, point: &[f64], cost: &[f64]) -> Option<f64> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let variables: Vec<_> = cost.iter().map(|&cost| problem.add_var(cost, (columns.lo(), columns.hi()))).collect();
    for (row, [fall, rise]) in rows {
        for (comparison, room) in [(ComparisonOp::Ge, -fall), (ComparisonOp::Le, *rise)] {
            if room.is_finite() {
                let sum: Vec<_> = variables.iter().copied().zip(row.iter().copied()).collect();
                problem.add_constraint(&sum, comparison, dot(row, point) + room);
            }
        }
    }
    problem.solve().ok().map(|outcome| outcome.solution().unwrap().objective())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_bound_of_a_linear_program_is_safe_and_tight(
        rows in rows(),
        point in coefficients(),
        costs in vec(coefficients(), 3),
        reach in 1..5i32,
    ) {
        let (columns, backend) = (Interval::around(0.0, f64::from(reach)), Backend::detect().unwrap());
        let mut program = program(columns, &rows, &point);
        // Each cost starts from the basis of the one before.
        for cost in costs {
            let bound = program.minimise(backend, &terms(&cost), MAX_PIVOTS).ok().map(|(bound, _)| bound.value());
            match (bound, least_by_microlp(columns, &rows, &point, &cost)) {
                (Some(bound), Some(least)) => prop_assert!((-1e-9..1e-6).contains(&(least - bound)), "{bound} {least}"),
                (bound, least) => prop_assert_eq!(bound, least),
            }
            prop_assert!(reach < 3 || bound.is_some_and(|bound| bound <= dot(&cost, &point)));
        }
    }

    #[test]
    fn enclosing_unbounded_columns_keeps_a_feasible_point(rows in rows(), point in coefficients()) {
        let mut program = program(Interval::ENTIRE, &rows, &point);
        prop_assert!(program.enclose(Backend::detect().unwrap(), MAX_PIVOTS).is_ok());
        prop_assert!(program.columns.iter().zip(&point).all(|(column, &x)| column.contains(x)));
    }

    #[test]
    fn a_quadratic_step_meets_the_optimality_conditions(
        rows in rows(),
        point in coefficients(),
        gradient in coefficients(),
        units in vec(0.5..2.0, COLUMNS),
    ) {
        let (mut program, mut matrix, mut limits) = (QuadraticProgram::default(), SparseRows::default(), Vec::new());
        for (row, [fall, rise]) in &rows {
            row.iter().enumerate().for_each(|(column, &entry)| matrix.push(column, entry));
            matrix.finish_row();
            limits.push(Limits { lo: dot(row, &point) - fall, hi: dot(row, &point) + rise, noise: 1e-13, size: 1.0 });
        }
        program.reset(units.iter().copied());
        prop_assert!(with_lanes!(Backend::detect().unwrap(), L => program.solve::<L>(&gradient, &matrix, &limits)));
        for (((row, _), limits), &multiplier) in rows.iter().zip(&limits).zip(&program.multipliers) {
            let (above, below) = (dot(row, &program.step) - limits.lo, limits.hi - dot(row, &program.step));
            prop_assert!(above.min(below) > -1e-8);
            prop_assert!((multiplier < 1e-8 || above < 1e-8) && (multiplier > -1e-8 || below < 1e-8));
        }
        for column in 0..COLUMNS {
            let pull: f64 = rows.iter().zip(&program.multipliers).map(|(row, y)| y * row.0[column]).sum();
            prop_assert!((program.step[column] / (units[column] * units[column]) + gradient[column] - pull).abs() < 1e-7);
        }
    }
}

#[test]
fn rows_bound_the_columns_that_have_no_bounds() {
    let rows = (0..COLUMNS).map(|k| ((0..COLUMNS).map(|j| if j == k { 3.0 } else { 0.1 }).collect(), [1.0; 2]));
    let mut program = program(Interval::ENTIRE, &rows.collect(), &[0.0; COLUMNS]);
    assert!(program.enclose(Backend::detect().unwrap(), MAX_PIVOTS).is_ok());
    // The first row of the inverse has the entries 3.3 and −0.1, over 2.9·3.4.
    let reach = 3.7 / (2.9 * 3.4);
    assert!(program.columns.iter().all(|x| (x.hi() - reach).abs().max((x.lo() + reach).abs()) < 1e-9));
}

#[test]
fn an_update_makes_the_next_step_follow_the_measured_curvature() {
    let (mut program, step, mut change) = (QuadraticProgram::default(), [1.0, 2.0], [3.0, 1.0]);
    program.reset([1.0; 2].into_iter());
    program.update(&step, &step, &mut change);
    let (gradient, rows) = (change.map(|entry| -entry), SparseRows::default());
    assert!(with_lanes!(Backend::detect().unwrap(), L => program.solve::<L>(&gradient, &rows, &[])));
    assert!(program.step.iter().zip(step).all(|(found, wanted)| (found - wanted).abs() < 1e-12));
}
