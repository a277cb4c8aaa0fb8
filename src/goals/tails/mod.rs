//! The far parts of a vast domain, where values overflow and splitting never ends.
//!
//! A blow-up at infinity may prove that all solutions lie within a moderate box. Failing that, one constraint may keep
//! its [`sign`] on a whole tail.

mod sign;

use boxwood_frontend::algebra::{Algebra, Monomial, Polynomial};
use boxwood_frontend::{Comparison, Node};

use super::blow_up::{BlowUp, MAX_VARIABLES, PolynomialRow, greatest_reach, weightings};
use crate::Interval;
use crate::base::Refuted;
use crate::base::cut::{MODERATE, is_vast};
use crate::contract::budget::Account;
use crate::prove::OnBox;
use crate::system::System;

// Tuning chose the constants of this file.

/// The reciprocals of the sizes that the solutions may be proved to stay below. Rigour needs powers of two.
const REACHES: [f64; 4] = [1.0 / 32.0, 1.0 / 4096.0, 1.0 / (1u64 << 24) as f64, 1.0 / (1u64 << 50) as f64];

/// Tests may take this much work, and this share of the search's.
const ALLOWANCE: f64 = 6e7;
const SHARE: f64 = 0.125;

/// The most that the algebra may take for one cell.
const ALGEBRA_WORK: u64 = 20_000_000;

pub(super) struct Tails<'a> {
    system: System<'a>,
    /// The variables whose domain is vast.
    vast: Vec<usize>,
    /// Made for the first tail.
    analysis: Option<Analysis>,
    account: Account,
}

struct Analysis {
    algebra: Algebra,
    rows: Vec<PolynomialRow>,
    /// A box that holds every solution.
    hull: Vec<Interval>,
}

impl<'a> Tails<'a> {
    pub(super) fn new(system: System<'a>) -> Self {
        let vast = (0..system.variables).filter(|&variable| is_vast(system.outer(variable))).collect();
        Self { system, vast, analysis: None, account: Account::with_credit(ALLOWANCE) }
    }

    /// Whether a variable with a vast domain is at least this far from zero in all of a box.
    pub(super) fn is_beyond(&self, bounds: &[Interval], distance: f64) -> bool {
        self.vast.iter().any(|&variable| bounds[variable].mignitude() >= distance)
    }

    /// Narrows a box that reaches far out, and says whether it did. `work` is that of the search so far.
    pub(super) fn narrow(&mut self, bounds: &mut [Interval], work: u64) -> Result<bool, Refuted> {
        if self.analysis.is_none()
            && !(self.vast.iter().any(|&k| is_vast(bounds[k])) && self.is_beyond(bounds, MODERATE))
        {
            return Ok(false);
        }
        let is_due = self.is_beyond(bounds, MODERATE) && self.account.affords_from_share(SHARE, work);
        let mut spent = 0;
        let outcome = self.test(bounds, is_due, &mut spent);
        self.account.spend(spent);
        outcome
    }

    /// Confines a box to the hull of all solutions. If that does nothing and `is_due`, the box gets tests of its own.
    fn test(&mut self, bounds: &mut [Interval], is_due: bool, spent: &mut u64) -> Result<bool, Refuted> {
        let system = self.system;
        let analysis = self.analysis.get_or_insert_with(|| Analysis::new(system, spent));
        let mut is_narrowed = confine(bounds, &analysis.hull)?;
        if is_due && !is_narrowed && self.vast.iter().any(|&variable| is_vast(bounds[variable])) {
            let (cell, start) = (system.cell(bounds), analysis.algebra.work());
            analysis.algebra.allow_work(ALGEBRA_WORK);
            let signs = analysis.rows.iter().try_for_each(|row| sign::test(system, &mut analysis.algebra, row, &cell));
            let hull = signs.map(|()| analysis.hull_in(system, &cell, spent));
            *spent += analysis.algebra.work() - start;
            if let Some(hull) = hull? {
                is_narrowed = confine(bounds, &hull)?;
            }
        }
        Ok(is_narrowed)
    }
}

/// As [`Tails::narrow`] on a system's whole domain, for a caller whose constraints change from one box to the next.
pub(super) fn narrow_domain(system: System, bounds: &mut [Interval], work: &mut u64) -> Result<(), Refuted> {
    let mut analysis = Analysis::new(system, work);
    if confine(bounds, &analysis.hull)? {
        return Ok(());
    }
    let (cell, start) = (system.whole(), analysis.algebra.work());
    let signs = analysis.rows.iter().try_for_each(|row| sign::test(system, &mut analysis.algebra, row, &cell));
    *work += analysis.algebra.work() - start;
    signs
}

/// Intersects a box with another, and says whether that changed it.
fn confine(bounds: &mut [Interval], hull: &[Interval]) -> Result<bool, Refuted> {
    let mut is_changed = false;
    for (part, &limit) in bounds.iter_mut().zip(hull) {
        is_changed |= !limit.encloses(*part);
        *part = Some(part.intersection(limit)).filter(|part| !part.is_empty()).ok_or(Refuted)?;
    }
    Ok(is_changed)
}

impl Analysis {
    fn new(system: System, work: &mut u64) -> Self {
        let (model, mut algebra) = (&system.problem.model, Algebra::new(system.problem.model.graph.clone()));
        algebra.allow_work(ALGEBRA_WORK);
        let rows = model.constraints.iter().map(|row| (algebra.expand(row.expr), row.comparison)).collect();
        let mut analysis = Self { algebra, rows, hull: Vec::new() };
        analysis.hull = analysis.hull_in(system, &system.whole(), work).unwrap_or_default();
        *work += analysis.algebra.work();
        analysis
    }

    /// A bounded box that holds every solution in a cell, if a blow-up at infinity finds one.
    fn hull_in(&mut self, system: System, cell: &[Interval], work: &mut u64) -> Option<Vec<Interval>> {
        let n = system.variables;
        (n <= MAX_VARIABLES).then_some(())?;
        let signs: Vec<_> = cell[..n].iter().map(|&part| -i32::from(is_vast(part))).collect();
        let (mut parameters, mut on_box) = (cell[n..].to_vec(), OnBox::new(n, cell.to_vec()));
        let mut rows = Vec::new();
        for (polynomial, comparison) in &self.rows {
            let cleared = self.algebra.clear_denominators(polynomial, *comparison != Comparison::Equal);
            let bounded = with_bounded_atoms(&mut self.algebra, &cleared, &signs, &mut on_box, &mut parameters);
            rows.extend(bounded.map(|polynomial| (polynomial, *comparison)));
        }
        if rows.is_empty() || self.algebra.is_exhausted() {
            return None;
        }
        weightings(&self.algebra, &rows, &signs).into_iter().find_map(|weights| {
            let blow_up = BlowUp::new(system, &mut self.algebra, &rows, weights, parameters.len());
            let size = |k: usize, reach: f64| reach.powi(blow_up.weights[k]);
            let direction = |k: usize, reach: f64| match blow_up.weights[k] {
                0 => cell[k],
                _ => (cell[k] * Interval::point(1.0 / size(k, reach)))
                    .hull(Interval::ZERO)
                    .intersection(Interval::new(-1.0, 1.0)),
            };
            let reach = greatest_reach(&REACHES, |reach| {
                let inputs: Vec<_> = (0..n).map(|k| direction(k, reach)).chain(parameters.iter().copied()).collect();
                blow_up.is_refuted(system, &inputs, &vec![1.0; n], reach, work, u64::MAX)
            })?;
            Some((0..n).map(|k| if signs[k] == 0 { cell[k] } else { Interval::around(0.0, size(k, reach)) }).collect())
        })
    }
}

/// The polynomial with each function of a variable that has a sign replaced by a new parameter, if all are bounded.
fn with_bounded_atoms(
    algebra: &mut Algebra,
    polynomial: &Polynomial,
    signs: &[i32],
    on_box: &mut OnBox,
    parameters: &mut Vec<Interval>,
) -> Option<Polynomial> {
    let graph = &mut algebra.graph;
    let mut replace = |&(atom, exponent): &(_, i32)| {
        let is_far = |expr| matches!(graph.node(expr), Node::Variable(index) if signs[index as usize] != 0);
        if is_far(atom) || !graph.reachable([atom]).into_iter().any(is_far) {
            return Some(Monomial::power(atom, exponent));
        }
        parameters.push(Some(on_box.evaluate(graph, atom).value).filter(|range| range.is_bounded())?);
        Some(Monomial::power(graph.insert(Node::Parameter(parameters.len() as u32 - 1)), exponent))
    };
    let mut term = |monomial: &Monomial| {
        monomial.powers().iter().try_fold(Monomial::default(), |product, power| Some(product.times(&replace(power)?)))
    };
    polynomial.terms().map(|(monomial, coefficient)| Some((term(monomial)?, coefficient.clone()))).collect()
}
