//! Exact linear elimination, with each distinct nonlinear term as an unknown of its own.

use rustc_hash::FxHashMap;

use super::algebra::{Algebra, Budget, Id, Row, Sum, Term, TermIndex};
use crate::Number;
use crate::number::bits;

/// Rows that are nearly one and the same long sum become that sum, named, plus what each differs by.
///
/// Taking pairs of rows apart would find only the sum less each pair's own terms, a different one every time.
pub(super) fn common_sum(algebra: &mut Algebra, rows: &mut [Row]) {
    let mut budget = Budget(400_000);
    let is_near = |differing: usize, row: &Sum| 2 * differing < row.terms.len();
    for model in 0..rows.len() {
        if rows[model].sum.terms.len() < 4 {
            continue;
        }
        let mut family = Vec::new();
        for (index, row) in rows.iter().enumerate().skip(model) {
            if !budget.spend(row.sum.terms.len()) {
                return;
            }
            if 2 * row.sum.shared_terms(&rows[model].sum) < row.sum.terms.len() {
                continue;
            }
            let alike = row.sum.commonest_ratio(&rows[model].sum);
            family
                .extend(alike.filter(|(_, ids)| 2 * ids.len() >= row.sum.terms.len()).map(|(ratio, _)| (index, ratio)));
        }
        if family.len() < 3 {
            continue;
        }
        let mut votes = FxHashMap::<(Id, Number), usize>::default();
        for (index, ratio) in &family {
            for (id, value) in &rows[*index].sum.terms {
                *votes.entry((*id, value / ratio)).or_default() += 1;
            }
        }
        let majority = votes.into_iter().filter(|(_, count)| 2 * count > family.len()).map(|(term, _)| term);
        let common = Sum::new(Number::ZERO, majority.collect());
        let rests =
            family.into_iter().map(|(index, ratio)| (index, rows[index].sum.plus_multiple(&-&ratio, &common), ratio));
        let rests: Vec<_> = rests.filter(|(index, rest, _)| is_near(rest.terms.len(), &rows[*index].sum)).collect();
        let own: usize = rests.iter().map(|(_, rest, _)| rest.terms.len()).sum();
        if rests.len() >= 3 && own <= 4 * rests.len() && common.terms.len() >= 3 {
            let named = Sum::of(algebra.intern(Term::Sum(common)));
            for (index, rest, ratio) in rests {
                rows[index].sum = rest.plus_multiple(&ratio, &named);
            }
        }
    }
}

/// Subtracts from each equation the multiple of another that leaves the fewest terms, if that is a good many fewer.
pub(super) fn sparsify(algebra: &Algebra, rows: &mut [Row]) {
    let mut budget = Budget(200_000);
    let equations: Vec<usize> = (0..rows.len()).filter(|&index| algebra.is_equation[rows[index].origin]).collect();
    for _ in 0..3 {
        let index_by_term =
            TermIndex::new(equations.iter().map(|&index| (index, rows[index].sum.terms.iter().map(|term| term.0))));
        let mut changed = false;
        for &index in equations.iter().rev() {
            let row = &rows[index].sum;
            let mut best = None;
            let mut fewest = 2 * row.terms.len() / 3 + 1;
            for (other, _) in
                index_by_term.sharing(row.terms.iter().map(|term| term.0), 2, &mut budget).into_iter().rev()
            {
                let partner = &rows[other].sum;
                if other == index || !budget.spend(row.terms.len()) {
                    continue;
                }
                let shared = row.shared_terms(partner);
                let in_either = row.terms.len() + partner.terms.len() - shared;
                if in_either - shared >= fewest {
                    continue;
                }
                if let Some((ratio, cancelled)) = row.commonest_ratio(partner).filter(|(ratio, _)| bits(ratio) <= 256)
                    && in_either - cancelled.len() < fewest
                {
                    (fewest, best) = (in_either - cancelled.len(), Some((other, ratio)));
                }
            }
            if let Some((other, ratio)) = best {
                rows[index].sum = row.plus_multiple(&-ratio, &rows[other].sum);
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
}
