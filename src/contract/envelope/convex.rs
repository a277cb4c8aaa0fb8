//! Restating a quadratic form as a sum of squares, since the rows of its products cannot tell that it is convex.
//!
//! Floating point finds squares with Σ dₖ·(lₖ·x)² ≈ xᵀQ·x. What is left, xᵀE·x, is known in intervals, and is at least
//! Σ (Eᵢᵢ − Σⱼ |Eᵢⱼ|)·xᵢ².

use boxwood_isa::Unary;

use super::lifted::{Atom, Linear, times};
use super::lifter::Lifter;
use crate::Interval;
use crate::contract::relax::Curve;
use crate::vm::scalar;

// Tuning chose the constants of this file.

/// The most variables in a form.
const MAX_SIZE: usize = 100;

/// A form that is not convex is restated too if it has this many products for each variable.
const DENSE: usize = 6;

/// What is added to the diagonal, as a share of the size of its row: the first that makes the form convex.
const SHIFTS: [f64; 13] = [-1e-12, 0.0, 1e-12, 1e-3, 0.003, 0.01, 0.03, 0.06, 0.12, 0.25, 0.5, 1.0, 2.0];

/// A sum that is at most `row`, with squares in place of its products. `may_shift` allows concave squares too.
pub(super) fn convexify(lifter: &mut Lifter, row: &Linear, may_shift: bool) -> Option<Linear> {
    let factors = |column: usize| match *lifter.atoms.get(column.checked_sub(lifter.variables)?)? {
        Atom::Product(a, b) if a.max(b) < lifter.variables => Some([a, b]),
        Atom::Curve(Curve::Unary(Unary::Sqr), a) => Some([a, a]),
        _ => None,
    };
    let products: Vec<_> = row.terms.iter().filter_map(|term| factors(term.0)).filter(|[a, b]| a != b).collect();
    let mut variables = products.concat();
    variables.sort_unstable();
    variables.dedup();
    let n = Some(variables.len()).filter(|n| (2..=MAX_SIZE).contains(n))?;
    let (mut form, mut terms) = (vec![vec![Interval::ZERO; n]; n], Vec::new());
    for &(column, coefficient) in &row.terms {
        match factors(column).map(|pair| pair.map(|factor| variables.binary_search(&factor))) {
            Some([Ok(i), Ok(j)]) => {
                form[i][j] = if i == j { coefficient } else { times(coefficient, Interval::point(0.5)) };
                form[j][i] = form[i][j];
            }
            _ => terms.push((column, coefficient)),
        }
    }
    let shifts = if may_shift && products.len() > DENSE * n { &SHIFTS[..] } else { &SHIFTS[..3] };
    for (weight, direction) in shifts.iter().find_map(|&shift| squares(&form, shift))? {
        let entries: Vec<_> =
            direction.iter().enumerate().filter(|e| *e.1 != 0.0).map(|(i, &l)| (i, Interval::point(l))).collect();
        for &(i, left) in &entries {
            entries.iter().for_each(|&(j, right)| {
                form[i][j] = scalar::sum(form[i][j], -times(times(Interval::point(weight), left), right))
            });
        }
        let column = match entries[..] {
            [(only, _)] => variables[only],
            _ => lifter
                .push(Atom::Sum(Linear::new(Interval::ZERO, entries.iter().map(|e| (variables[e.0], e.1)).collect()))),
        };
        terms.push((lifter.product(column, column), Interval::point(weight)));
    }
    for (i, rest) in form.iter().enumerate() {
        let others = rest.iter().enumerate().filter(|entry| entry.0 != i);
        let least =
            others.fold(rest[i], |least, (_, entry)| scalar::sum(least, -Interval::point(entry.magnitude()))).lo();
        least.is_finite().then_some(())?;
        if least < 0.0 {
            terms.push((lifter.product(variables[i], variables[i]), Interval::point(least)));
        }
    }
    Some(Linear::new(row.constant, terms))
}

/// The LDLᵀ factors of a form with a shifted diagonal, if that is not indefinite: each weight with its direction.
fn squares(form: &[Vec<Interval>], shift: f64) -> Option<Vec<(f64, Vec<f64>)>> {
    let mut rest: Vec<Vec<_>> = form.iter().map(|row| row.iter().map(|entry| entry.mid()).collect()).collect();
    for (i, row) in rest.iter_mut().enumerate() {
        row[i] += shift * row.iter().map(|entry| entry.abs()).sum::<f64>();
    }
    let (mut open, mut found): (Vec<_>, _) = ((0..form.len()).collect(), Vec::new());
    while let Some(&pivot) = open.iter().max_by(|&&a, &&b| rest[a][a].total_cmp(&rest[b][b])) {
        if open.iter().all(|&i| open.iter().all(|&j| rest[i][j] == 0.0)) {
            break;
        }
        let weight = Some(rest[pivot][pivot]).filter(|weight| weight.is_normal() && *weight > 0.0)?;
        let mut direction = vec![0.0; form.len()];
        open.iter().for_each(|&i| direction[i] = rest[pivot][i] / weight);
        direction.iter().all(|entry| entry.is_finite()).then_some(())?;
        open.retain(|&i| i != pivot);
        for &i in &open {
            open.iter().for_each(|&j| rest[i][j] -= weight * direction[i] * direction[j]);
        }
        found.push((weight, direction));
    }
    Some(found)
}
