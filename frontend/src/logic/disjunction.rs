//! The rows that say that at least one of several alternatives holds.
//!
//! Near a point where just one holds, each row is that alternative's own, or a nonzero multiple of it, or is satisfied
//! throughout. So Newton's method can prove a root there.
//!
//! | Alternatives | Rows |
//! |---|---|
//! | `f = 0 or g = 0` | `f*g = 0` |
//! | `p <= 0 or (q <= 0 and r <= 0)` | `min(p, max(q, r)) <= 0` |
//! | `p <= 0 or f = 0` | `chi(p, 0, f) = 0` |
//! | `(f1 = 0 and f2 = 0) or (g1 = 0 and g2 = 0)` | `chi(2*u - v, fk, chi(2*v - u, gk, 1)) = 0` for each k |
//!
//! In the last, u and v are the alternatives' residuals, `max(abs(f1), abs(f2))` and `max(abs(g1), abs(g2))`.

use boxwood_isa::{Binary, Unary};
use rustc_hash::FxHashSet;

use super::Row;
use crate::{Comparison, Expr, Graph};

/// An alternative that has an equation.
struct Case {
    equations: Vec<Expr>,
    /// All its inequalities, as one.
    inequality: Option<Row>,
}

/// The rows of an `or`, unless the graph's work passes the limit. Each alternative is rows that all hold.
///
/// The given rows must be defined everywhere, and so are those returned.
pub(super) fn any_of(graph: &mut Graph, alternatives: Vec<Vec<Row>>, work_limit: usize) -> Option<Vec<Row>> {
    let (mut cases, mut regions, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    for mut rows in alternatives {
        // A repeated factor would make each root a double one.
        if rows.iter().any(|&row| truth(graph, row) == Some(false)) || !seen.insert(rows.clone()) {
            continue;
        }
        rows.retain(|&row| truth(graph, row).is_none());
        let (equations, inequalities): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| row.1 == Comparison::Equal);
        let inequality = merge(graph, Binary::Max, &inequalities);
        match inequality {
            None if equations.is_empty() => return Some(vec![(graph.number(-1), Comparison::AtMost)]),
            Some(region) if equations.is_empty() => regions.push(region),
            _ => cases.push(Case { equations: equations.into_iter().map(|row| row.0).collect(), inequality }),
        }
    }
    let region = merge(graph, Binary::Min, &regions);
    let rows = match &cases[..] {
        [] => return Some(vec![region.unwrap_or_else(|| (graph.number(1), Comparison::AtMost))]),
        [only] => only.equations.iter().map(|&expr| (expr, Comparison::Equal)).chain(only.inequality).collect(),
        _ if cases.iter().all(|case| case.equations.len() == 1 && case.inequality.is_none()) => {
            let product = cases.iter().map(|case| case.equations[0]).reduce(|a, b| graph.mul(a, b))?;
            vec![(product, Comparison::Equal)]
        }
        _ => by_least_residual(graph, &cases, work_limit)?,
    };
    let Some(region) = region else { return Some(rows) };
    let outside_region = |(expr, comparison)| {
        let satisfied = graph.satisfying(comparison);
        (graph.choose(region, satisfied, expr), comparison)
    };
    Some(rows.into_iter().map(outside_region).collect())
}

/// Rows that are those of the case whose residual is at most half of every other's, and fail where there is none.
///
/// A case that holds has the residual 0, so it or another that holds is picked. Without the margin, two cases would
/// meet where their residuals tie, and no row could refute a point there at which each case fails in a different row.
fn by_least_residual(graph: &mut Graph, cases: &[Case], work_limit: usize) -> Option<Vec<Row>> {
    let residuals: Vec<_> = cases.iter().map(|case| residual(graph, case)).collect();
    let before = running_minima(graph, residuals.iter().copied());
    let after = running_minima(graph, residuals.iter().rev().copied());
    let two = graph.number(2);
    let mut tests = Vec::with_capacity(cases.len());
    for ((&own, before), after) in residuals.iter().zip(before).zip(after.into_iter().rev()) {
        let others = before.into_iter().chain(after).reduce(|a, b| graph.binary(Binary::Min, a, b))?;
        let twice = graph.mul(two, own);
        tests.push(graph.sub(twice, others));
    }

    let pick = |graph: &mut Graph, branches: Vec<Option<Expr>>, comparison| {
        let (satisfied, failed) = (graph.satisfying(comparison), graph.number(1));
        let choices = tests.iter().zip(branches).rev();
        let expr = choices.fold(failed, |rest, (&test, branch)| graph.chi(test, branch.unwrap_or(satisfied), rest));
        (graph.work() <= work_limit).then_some((expr, comparison))
    };
    let mut rows = Vec::new();
    for index in 0..cases.iter().map(|case| case.equations.len()).max()? {
        let branches = cases.iter().map(|case| case.equations.get(index).copied()).collect();
        rows.push(pick(graph, branches, Comparison::Equal)?);
    }
    if let Some(comparison) = common_comparison(cases.iter().filter_map(|case| case.inequality)) {
        let branches = cases.iter().map(|case| Some(restated(graph, case.inequality?, comparison))).collect();
        rows.push(pick(graph, branches, comparison)?);
    }
    Some(rows)
}

/// Zero where a case holds, and positive elsewhere.
fn residual(graph: &mut Graph, case: &Case) -> Expr {
    let mut parts: Vec<_> = case.equations.iter().map(|&expr| graph.unary(Unary::Abs, expr)).collect();
    parts.extend(case.inequality.map(|row| restated(graph, row, Comparison::AtMost)));
    parts.into_iter().reduce(|a, b| graph.binary(Binary::Max, a, b)).expect("a case has an equation")
}

/// For each value, the least of those before it.
fn running_minima(graph: &mut Graph, values: impl Iterator<Item = Expr>) -> Vec<Option<Expr>> {
    let (mut minima, mut least) = (Vec::new(), None);
    for value in values {
        minima.push(least);
        least = Some(least.map_or(value, |least| graph.binary(Binary::Min, least, value)));
    }
    minima
}

/// Inequalities as one: `Max` says that all hold, and `Min` that one does.
fn merge(graph: &mut Graph, op: Binary, rows: &[Row]) -> Option<Row> {
    let comparison = common_comparison(rows.iter().copied())?;
    let exprs: Vec<_> = rows.iter().map(|&row| restated(graph, row, comparison)).collect();
    Some((exprs.into_iter().reduce(|a, b| graph.binary(op, a, b))?, comparison))
}

/// The comparison that some inequalities can all be restated with. It is strict only if they all are.
fn common_comparison(rows: impl Iterator<Item = Row>) -> Option<Comparison> {
    rows.map(|row| row.1).reduce(|a, b| if a == b { a } else { Comparison::AtMost })
}

/// An inequality's expression for `wanted`, which is its own comparison or `<=`: g < 0 is `chi(-g, 1, g) <= 0`.
fn restated(graph: &mut Graph, row @ (expr, comparison): Row, wanted: Comparison) -> Expr {
    if comparison == wanted {
        return expr;
    }
    let failed = graph.number(1);
    graph.choose(row, expr, failed)
}

/// Whether a row holds, if it is constant and that is certain.
fn truth(graph: &Graph, (expr, comparison): Row) -> Option<bool> {
    let value = graph.constant(expr)?;
    let (holds, fails) = match comparison {
        Comparison::Equal => (value.lo() == 0.0 && value.hi() == 0.0, value.lo() > 0.0 || value.hi() < 0.0),
        Comparison::AtMost => (value.hi() <= 0.0, value.lo() > 0.0),
        Comparison::Below => (value.hi() < 0.0, value.lo() >= 0.0),
    };
    (holds || fails).then_some(holds)
}

impl Graph {
    /// A number that satisfies a comparison with zero.
    pub(crate) fn satisfying(&mut self, comparison: Comparison) -> Expr {
        self.number(if comparison == Comparison::Equal { 0 } else { -1 })
    }

    /// `inside` where a row holds, and `outside` elsewhere.
    pub(crate) fn choose(&mut self, (test, comparison): Row, inside: Expr, outside: Expr) -> Expr {
        match comparison {
            Comparison::AtMost => self.chi(test, inside, outside),
            Comparison::Equal => {
                let size = self.unary(Unary::Abs, test);
                self.chi(size, inside, outside)
            }
            Comparison::Below => {
                let opposite = self.neg(test);
                self.chi(opposite, outside, inside)
            }
        }
    }
}
