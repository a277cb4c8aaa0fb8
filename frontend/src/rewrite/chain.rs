//! Factorising a long chain of equations, as a discretised second derivative gives.
//!
//! Propagation learns nothing from 2xᵢ − xᵢ₋₁ − xᵢ₊₁ = tᵢ, however narrow t is: each variable is as wide as the mean of
//! its neighbours. The LU factors of the linear part give yᵢ = uᵢxᵢ − xᵢ₊₁ and yᵢ − lᵢyᵢ₋₁ = tᵢ, which carry exact
//! bounds along the whole chain in one sweep each way.

use rustc_hash::FxHashMap;

use super::algebra::{Algebra, Id, Row, RowRole, Sum, Term};
use crate::Number;
use crate::number::bits;

/// Shaving and the linear relaxation do as well on a shorter chain.
const MIN_LENGTH: usize = 16;
/// The most variables in a row of either factor.
const MAX_BAND: usize = 4;
/// A row is like a second difference if its largest coefficient is the sum of the others, to within this share.
const MAX_IMBALANCE: f64 = 0.05;
/// Factorising gives up at a coefficient of more bits than this.
const MAX_FACTOR_BITS: usize = 2048;

/// Adds the factored equations as redundant rows, if the linear part is a band that is close to singular.
/// It is factored from both ends, since each set of factors carries only its own end's condition.
pub(super) fn split_rows(algebra: &mut Algebra, rows: &mut Vec<Row>) {
    let is_input = |id: Id| matches!(algebra.term(id), Term::Input(_));
    let is_balanced = |row: &&Row| {
        let sizes = || row.sum.terms.iter().filter(|term| is_input(term.0)).map(|term| term.1.to_f64_fast());
        let (total, largest) =
            (sizes().map(f64::abs).sum::<f64>(), sizes().fold(0.0, |most: f64, size| most.max(size.abs())));
        (3..=MAX_BAND + 1).contains(&sizes().count()) && (total - 2.0 * largest).abs() < MAX_IMBALANCE * total
    };
    let equations: Vec<_> =
        rows.iter().filter(|row| algebra.is_equation[row.origin] && row.role == RowRole::Essential).cloned().collect();
    let balanced = equations.iter().filter(is_balanced).count();
    if balanced >= MIN_LENGTH && 2 * balanced > equations.len() {
        rows.extend(factorise(algebra, equations.iter().rev().cloned().collect()).unwrap_or_default());
        rows.extend(factorise(algebra, equations).unwrap_or_default());
    }
}

fn factorise(algebra: &mut Algebra, equations: Vec<Row>) -> Option<Vec<Row>> {
    // For each pivot, its row of U and the term that stands for that.
    let mut upper = FxHashMap::<Id, (Sum, Id)>::default();
    let mut factored = Vec::new();
    for Row { sum, origin, .. } in equations {
        let (linear, mut rest): (Vec<_>, Vec<_>) =
            sum.terms.into_iter().partition(|term| matches!(algebra.term(term.0), Term::Input(_)));
        let mut linear = Sum::new(Number::ZERO, linear);
        for _ in 0..MAX_BAND {
            let Some((pivot, value)) = linear.terms.iter().find(|term| upper.contains_key(&term.0)) else { break };
            let (row, name) = &upper[pivot];
            let multiplier = value / row.coefficient(*pivot)?;
            linear = linear.plus_multiple(&-&multiplier, row);
            rest.push((*name, multiplier));
        }
        let is_unfit = linear.terms.iter().any(|term| upper.contains_key(&term.0) || bits(&term.1) > MAX_FACTOR_BITS);
        if is_unfit || linear.terms.len() > MAX_BAND {
            return None;
        }
        if let Some(pivot) = linear
            .terms
            .iter()
            .max_by(|a, b| a.1.to_f64_fast().abs().total_cmp(&b.1.to_f64_fast().abs()))
            .map(|term| term.0)
        {
            let name = algebra.intern_sum(linear.clone());
            rest.push((name, Number::ONE));
            upper.insert(pivot, (linear, name));
        }
        factored.push(Row { sum: Sum::new(sum.offset, rest), origin, role: RowRole::ChainFactor });
    }
    Some(factored)
}
