//! Proving that polynomial constraints have no solution near the origin but the origin itself, or none near infinity.
//!
//! Each variable h is written as u·tʷ, with t > 0 and with u on the surface of a box. Its *weight* w is positive near
//! the origin, negative near infinity, and zero for a variable that stays as it is. Dividing each constraint by its
//! lowest power of t leaves a system that is well behaved at t = 0, and an ordinary search can refute it there.

use boxwood_frontend::algebra::{Algebra, Monomial, Polynomial, Span};
use boxwood_frontend::{Comparison, Constraint, Domain, Expr, Model, Node, Quantity};

use crate::base::cut::Precision;
use crate::base::{Refuted, outer};
use crate::contract::Pipeline;
use crate::prove::SolutionTest;
use crate::search::{Fate, Goal, Node as SearchNode, Subsearch};
use crate::system::{Problem, System};
use crate::{Interval, Region, Strategy};

// Tuning chose the constants of this file.

/// A blow-up searches two faces for each variable, so a larger system gets none.
pub(super) const MAX_VARIABLES: usize = 200;

/// The work that one search may take.
const WORK: u64 = 10_000_000;

/// The search fails at a cell that is this share of the first one.
const FINEST: f64 = 1e-4;

/// The most sets of weights that are tried, and the greatest weight.
const MAX_WEIGHTINGS: usize = 4;
const MAX_WEIGHT: i32 = 12;

/// A polynomial that is compared with zero.
pub(super) type PolynomialRow = (Polynomial, Comparison);

pub(super) struct BlowUp {
    /// Its variables are the u, and then t.
    problem: Problem,
    pub weights: Vec<i32>,
}

impl BlowUp {
    /// A variable with a weight may occur in the rows only as an atom. They may read `parameters` parameters.
    pub(super) fn new(
        system: System,
        algebra: &mut Algebra,
        rows: &[PolynomialRow],
        weights: Vec<i32>,
        parameters: usize,
    ) -> Self {
        let t = algebra.graph.insert(Node::Variable(weights.len() as u32));
        let with_t = |(polynomial, comparison): &PolynomialRow| {
            let weight =
                |&(atom, exponent): &(Expr, i32)| variable_of(algebra, atom).map_or(0, |k| weights[k] * exponent);
            let terms = polynomial.terms().map(|(monomial, coefficient)| {
                (monomial.times(&Monomial::power(t, monomial.powers().iter().map(weight).sum())), coefficient.clone())
            });
            (terms.collect(), *comparison)
        };
        let mut rows: Vec<PolynomialRow> = rows.iter().map(with_t).collect();
        // Where leading terms cancel between equations, their combination says what the next terms demand.
        rows.sort_by_key(|row| row.1 != Comparison::Equal);
        let mut span = Span::default();
        for (polynomial, comparison) in rows.clone() {
            let reduced = match comparison {
                Comparison::Equal => span.insert(algebra, polynomial.clone(), |monomial| monomial.exponent(t)),
                _ => span.reduce(algebra, polynomial.clone()),
            };
            rows.extend((reduced != polynomial).then_some((reduced, comparison)));
        }
        let mut constraints = Vec::new();
        for (polynomial, comparison) in rows {
            let lowest = polynomial.terms().map(|(monomial, _)| monomial.exponent(t)).min().unwrap_or(0);
            let expr = algebra.write(&polynomial.times(&Polynomial::term(Monomial::power(t, -lowest), 1.into())));
            constraints.push(Constraint { expr, comparison, source: "".into() });
        }
        let quantities = |count| vec![Quantity { name: "".into(), domain: Domain::ENTIRE }; count];
        let mut model =
            Model { variables: quantities(weights.len() + 1), parameters: quantities(parameters), ..Model::default() };
        let copies = model.graph.import(&algebra.graph, constraints.iter().map(|row| row.expr), |leaf| leaf);
        model.constraints = constraints.into_iter().map(|row| Constraint { expr: copies[row.expr], ..row }).collect();
        let strategy = Strategy { blocks: false, ..Strategy::default() };
        Self { problem: Problem::as_written(model, &strategy, system.stop), weights }
    }

    /// Whether there is no solution with t up to `reach` and with some weighted u at ± its `size`.
    ///
    /// `inputs` has the range of each u, and then that of each parameter. The work is added to `work`, and the
    /// search gives up once that comes to `limit`.
    pub(super) fn is_refuted(
        &self,
        system: System,
        inputs: &[Interval],
        sizes: &[f64],
        reach: f64,
        work: &mut u64,
        limit: u64,
    ) -> bool {
        let (n, t) = (self.weights.len(), Interval::new(0.0, reach));
        let domains: Vec<Domain> = [&inputs[..n], &[t], &inputs[n..]].concat().into_iter().map(Domain::from).collect();
        let system = system.with(&self.problem, &domains);
        let ends = (0..n).filter(|&k| self.weights[k] != 0).flat_map(|k| [(k, -sizes[k]), (k, sizes[k])]);
        let faces = ends.filter_map(|(variable, end)| {
            let mut face = system.whole();
            face[variable] = Interval::point(end);
            system.cell_in_domain(&face)
        });
        let absolute = domains.iter().map(|&domain| FINEST * outer(domain).width().min(1.0)).chain([0.0]).collect();
        let pipeline = Pipeline::new(system, Precision { absolute, relative: FINEST, is_default: false });
        let goal = &mut Refutation { system, pipeline, test: SolutionTest::new(system), has_failed: false };
        let allowance = WORK.min(limit.saturating_sub(*work));
        let search = Subsearch::run(goal, faces, system.stop, |goal, _| !goal.has_failed && goal.work() < allowance);
        *work += goal.work();
        search.open.is_empty()
    }
}

fn variable_of(algebra: &Algebra, atom: Expr) -> Option<usize> {
    if let Node::Variable(index) = algebra.graph.node(atom) { Some(index as usize) } else { None }
}

/// Weights to try for the variables whose `signs` are ±1: all alike, and those that balance the pure powers of a row.
pub(super) fn weightings(algebra: &Algebra, rows: &[PolynomialRow], signs: &[i32]) -> Vec<Vec<i32>> {
    let mut found = vec![signs.to_vec()];
    for group in rows.chunks(1).chain([rows]) {
        // Near the origin the lowest power leads, and near infinity the highest.
        let mut degrees = vec![None; signs.len()];
        for (monomial, _) in group.iter().flat_map(|row| row.0.terms()) {
            let powers = monomial.powers().iter().filter_map(|&(atom, k)| Some((variable_of(algebra, atom)?, k)));
            if let [(variable, exponent @ 1..)] = powers.filter(|power| signs[power.0] != 0).collect::<Vec<_>>()[..] {
                let known = degrees[variable].get_or_insert(exponent);
                *known = if signs[variable] > 0 { exponent.min(*known) } else { exponent.max(*known) };
            }
        }
        let common = (1..=MAX_WEIGHT).find(|multiple| degrees.iter().flatten().all(|degree| multiple % degree == 0));
        let weights = common.map(|common| {
            degrees.iter().zip(signs).map(|(degree, sign)| sign * common / degree.unwrap_or(common)).collect()
        });
        found.extend(weights.filter(|weights| !found.contains(weights)));
    }
    found.truncate(MAX_WEIGHTINGS);
    found
}

/// The first of some falling reaches that is refuted. The last is tried first, since nothing helps if that fails.
pub(super) fn greatest_reach(reaches: &[f64], mut is_refuted: impl FnMut(f64) -> bool) -> Option<f64> {
    let (&least, others) = reaches.split_last().filter(|(least, _)| is_refuted(**least))?;
    Some(others.iter().copied().find(|&reach| is_refuted(reach)).unwrap_or(least))
}

/// A search that is to find nothing.
struct Refutation<'a> {
    system: System<'a>,
    pipeline: Pipeline<'a>,
    test: SolutionTest<'a>,
    has_failed: bool,
}

impl Refutation<'_> {
    fn split(&mut self, cell: &mut [Interval]) -> Result<Fate, Refuted> {
        let stage = &self.system.problem.stages[0];
        self.pipeline.begin(cell)?;
        self.pipeline.narrow(stage, cell, &mut |_, _| Ok(()))?;
        self.test.screen(cell)?;
        let (read, precision) = (|&k: &usize| self.system.problem.reader_count(k) > 0, self.pipeline.precision());
        let coarseness = |&k: &usize| cell[k].width() / precision.width(k, cell[k]);
        let open = (0..self.system.variables).filter(read).filter(|&k| !precision.is_met_by(k, cell[k]));
        let variable = open.max_by(|a, b| coarseness(a).total_cmp(&coarseness(b)));
        self.has_failed |= variable.is_none();
        Ok(variable.map_or(Fate::Again, |variable| Fate::bisect(cell, variable)))
    }
}

impl Goal for Refutation<'_> {
    fn examine(&mut self, nodes: &mut [SearchNode], _: &mut Vec<Region>) {
        for node in nodes {
            node.fate = self.split(node.cell).unwrap_or(Fate::Finished);
        }
    }

    fn work(&self) -> u64 {
        self.pipeline.work()
    }
}
