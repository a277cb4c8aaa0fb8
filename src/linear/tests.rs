//! The LU's error bounds against exact arithmetic, and the simplex against `microlp`.

use boxwood_frontend::Number;
use microlp::{ComparisonOp, OptimizationDirection, Problem};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Lu, Simplex, SparseRows};
use crate::Backend;
use crate::base::Stop;
use crate::vm::lanes::with_lanes;

const ORDER: usize = 70;
const BAND: usize = 5;

fn exact(value: f64) -> Number {
    Number::try_from(value).unwrap()
}

/// A band matrix and its factors, unless it is singular.
fn factorised(bands: &[[f64; BAND]], diagonal: f64) -> Option<(SparseRows<f64>, Lu)> {
    let (mut matrix, mut lu) = (SparseRows::default(), Lu::new(ORDER, Stop::NEVER));
    for (row, band) in bands.iter().enumerate() {
        for (offset, &entry) in band.iter().enumerate() {
            if let Some(column) = (row + offset).checked_sub(BAND / 2).filter(|&column| column < ORDER) {
                matrix.push(column, entry + if column == row { diagonal } else { 0.0 });
            }
        }
        matrix.finish_row();
    }
    (lu.factorise(&matrix, |&entry| entry, |_| true) == ORDER).then_some((matrix, lu))
}

/// Rows over columns that lie in [−1, 1], each with the bounds on its sum.
type Rows = [(Vec<f64>, [f64; 2])];

/// The least of `sign` times a column by `microlp`, with the rows' bounds eased. `None` if no point is feasible.
fn least_by_microlp(rows: &Rows, column: usize, sign: f64, ease: f64) -> Option<f64> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let cost = |k| if k == column { sign } else { 0.0 };
    let columns: Vec<_> = (0..rows[0].0.len()).map(|k| problem.add_var(cost(k), (-1.0, 1.0))).collect();
    for (entries, [lo, hi]) in rows {
        let terms: Vec<_> = columns.iter().copied().zip(entries.iter().copied()).collect();
        problem.add_constraint(&terms, ComparisonOp::Ge, lo - ease);
        problem.add_constraint(&terms, ComparisonOp::Le, hi + ease);
    }
    match problem.solve() {
        Err(microlp::Error::Infeasible) => None,
        outcome => Some(outcome.unwrap().solution().unwrap().objective()),
    }
}

/// The bounds that the simplex gives each column. `None` if it refutes the rows.
fn hull_by_simplex(rows: &Rows, backend: Backend) -> Option<Vec<[f64; 2]>> {
    let (mut simplex, columns) = (Simplex::default(), rows[0].0.len());
    simplex.reset(rows.len(), columns);
    for (row, (entries, bounds)) in rows.iter().enumerate() {
        entries.iter().enumerate().for_each(|(column, &entry)| simplex.set(row, column, entry));
        simplex.bound_row(row, *bounds, columns as f64);
    }
    with_lanes!(backend, L => simplex.start::<L>(columns));
    for (column, sign) in (0..columns).flat_map(|column| [(column, 1.0), (column, -1.0)]) {
        with_lanes!(backend, L => simplex.tighten::<L>(column, sign, 1000)).ok()?;
    }
    Some((0..columns).map(|column| simplex.bounds(column)).collect())
}

/// Sparse rows that a point nearly satisfies. Some are shifted off it, which often leaves no feasible point.
fn programs() -> impl Strategy<Value = Vec<(Vec<f64>, [f64; 2])>> {
    (2..12usize).prop_flat_map(|columns| {
        let entries = vec(prop_oneof![Just(0.0), Just(1.0), -1.0..1.0, -1.0..1.0], columns);
        let row = (entries, 0.001..0.5, prop_oneof![9 => Just(0.0), 1 => -2.0..2.0]);
        (vec(-1.0..1.0, columns), vec(row, 1..14)).prop_map(|(point, rows)| {
            let bounded = |(entries, slack, shift): (Vec<f64>, f64, f64)| {
                let sum = entries.iter().zip(&point).fold(shift, |sum, (entry, x): (_, &f64)| sum + entry * x);
                (entries, [sum - slack, sum + slack])
            };
            rows.into_iter().map(bounded).collect()
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_rounding_bound_holds_the_exact_residual(
        bands in vec([-1.0..1.0f64, -1.0..1.0, -1.0..1.0, -1.0..1.0, -1.0..1.0], ORDER),
        diagonal in 0.0..4.0f64,
        sides in vec(-1e3..1e3f64, ORDER),
    ) {
        let Some((matrix, lu)) = factorised(&bands, diagonal) else { return Ok(()) };
        let (mut solution, mut bounds) = (vec![0.0; ORDER], vec![0.0; ORDER]);
        lu.solve(&mut sides.clone(), &mut solution);
        lu.bound_rounding(|column| solution[column].abs(), &mut bounds);
        for ((step, side), bound) in lu.steps().iter().zip(sides).zip(bounds) {
            let terms = matrix.row(step.row).iter().map(|&(column, entry)| exact(entry) * exact(solution[column]));
            let residual = terms.fold(-exact(side), |sum, term| sum + term);
            prop_assert!((-exact(bound)..=exact(bound)).contains(&residual), "row {}", step.row);
        }
    }

    #[test]
    fn the_inverse_bound_holds_for_every_choice_of_signs(
        bands in vec([-1.0..1.0f64, -1.0..1.0, -1.0..1.0, -1.0..1.0, -1.0..1.0], ORDER),
        diagonal in 0.0..4.0f64,
        sizes in vec(0.0..1e3f64, ORDER),
    ) {
        let Some((_, lu)) = factorised(&bands, diagonal) else { return Ok(()) };
        let (mut bounds, mut sums, mut column) = (vec![0.0; ORDER], vec![0.0; ORDER], vec![0.0; ORDER]);
        lu.bound_inverse(&mut sizes.clone(), &mut bounds);
        for (step, &size) in sizes.iter().enumerate() {
            let mut side = vec![0.0; ORDER];
            side[step] = size;
            lu.solve(&mut side, &mut column);
            sums.iter_mut().zip(&column).for_each(|(sum, entry)| *sum += entry.abs());
        }
        prop_assert!(sums.iter().zip(&bounds).all(|(sum, bound)| sum <= bound), "{sums:?} against {bounds:?}");
    }

    #[test]
    fn the_simplex_finds_the_hull_that_microlp_finds(rows in programs()) {
        // The simplex may stop at a point that breaks a row by its tolerance, so it is compared with two programs.
        let (columns, ease) = (rows[0].0.len(), 1e-4);
        let least = |ease| -> Option<Vec<[f64; 2]>> {
            let ends = |k| Some([least_by_microlp(&rows, k, 1.0, ease)?, -least_by_microlp(&rows, k, -1.0, ease)?]);
            (0..columns).map(ends).collect()
        };
        let (tight, eased) = (least(0.0), least(ease));
        let holds = |outer: &[[f64; 2]], inner: &[[f64; 2]]| {
            outer.iter().zip(inner).all(|(outer, inner)| outer[0] <= inner[0] + 1e-8 && inner[1] <= outer[1] + 1e-8)
        };
        for backend in Backend::available() {
            let found = hull_by_simplex(&rows, backend);
            let is_within = |outer: &Option<Vec<_>>, inner: &Option<Vec<_>>| {
                inner.as_ref().is_none_or(|inner| outer.as_ref().is_some_and(|outer| holds(outer, inner)))
            };
            prop_assert!(is_within(&found, &tight), "{found:?} loses points of {tight:?}");
            prop_assert!(is_within(&eased, &found), "{found:?} is wider than {eased:?}");
        }
    }
}
