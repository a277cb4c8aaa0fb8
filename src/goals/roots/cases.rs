//! Solving an undecided cell case by case.
//!
//! Where two factors of a product can both be zero, or a kink or a jump runs through the cell, no Jacobian is regular.
//! Each alternative by itself is a smooth system. The cases exclude each other, so no root is found in two.

use boxwood_frontend::{Comparison, Constraint, Domain, Expr, Graph, Model};
use boxwood_isa::{Relation, Unary};

use super::RootSearch;
use crate::base::cut::Precision;
use crate::base::{Refuted, meets, padded};
use crate::prove::{OnBox, Switch, compare};
use crate::search::Subsearch;
use crate::search::known_roots::KnownRoots;
use crate::system::{Problem, System};
use crate::{Interval, Kind, Region};

// Tuning chose the constants of this file.
const MAX_CASES: usize = 256;
/// Each case walks the whole graph, so a large model gets fewer: no more than walk this many nodes.
const MAX_NODES: usize = 300_000;
const NODES_PER_CASE: u64 = 24;

/// The solutions that were proved near a cell.
#[derive(Default)]
pub(super) struct Solutions {
    pub roots: Vec<Region>,
    /// The cell holds no other.
    pub is_complete: bool,
}

/// Finds nothing unless the cell has alternatives.
pub(super) fn solve(system: System, cell: &[Interval], precision: &Precision) -> Solutions {
    let room = |(k, &part): (usize, &Interval)| part + Interval::around(0.0, precision.width(k, part));
    let area: Vec<_> = cell[..system.variables].iter().enumerate().map(room).collect();
    let mut cases =
        Cases { graph: system.problem.model.graph.clone(), on_box: OnBox::new(system.variables, system.cell(&area)) };
    let Some(smooth) = cases.enumerate(system.problem.model.constraints.clone()) else { return Solutions::default() };

    let mut domains = system.domains.to_vec();
    for (variable, (domain, &part)) in domains.iter_mut().zip(&area).enumerate() {
        let side = |is_inside: bool| if is_inside { Domain::from(part) } else { *domain };
        *domain = side(part.lo() > system.inner(variable).lo()).up_to(side(part.hi() < system.inner(variable).hi()));
    }
    let mut solutions = Solutions { roots: Vec::new(), is_complete: true };
    for constraints in smooth {
        let mut model = Model { constraints, graph: cases.graph.clone(), ..system.problem.model.clone() };
        model
            .variables
            .iter_mut()
            .chain(&mut model.parameters)
            .zip(&domains)
            .for_each(|(input, &domain)| input.domain = domain);
        model.rebuild_graph(|leaf| leaf);
        let problem = Problem::new(&model, &system.problem.strategy, system.stop);
        let case = system.with(&problem, &domains);
        let goal = &mut RootSearch { tries_cases: false, ..RootSearch::new(case, precision.clone()) };
        let search =
            Subsearch::run(goal, case.cell_in_domain(&area), system.stop, |_, search| search.nodes < NODES_PER_CASE);
        let mut known = KnownRoots::default();
        solutions.is_complete &= search.open.is_empty();
        for region in search
            .found
            .into_iter()
            .filter_map(|region| if region.kind == Kind::Unique { known.admit(region) } else { Some(region) })
        {
            let is_new =
                region.kind == Kind::Unique && !solutions.roots.iter().any(|root| meets(&root.bounds, &region.bounds));
            solutions.is_complete &= is_new;
            solutions.roots.extend(is_new.then_some(region));
        }
        if !solutions.is_complete && !solutions.roots.is_empty() || system.stop.is_overdue() {
            solutions.is_complete = false;
            break;
        }
    }
    let is_alone = solutions.roots.len() == 1;
    for root in &mut solutions.roots {
        let room = if is_alone { padded(&root.bounds, 16.0, 0.0) } else { root.bounds.clone() };
        root.proof = Some(
            room.iter()
                .zip(&area)
                .zip(&root.bounds)
                .map(|((room, &area), &own)| room.intersection(area).hull(own))
                .collect(),
        );
        root.exists = true;
    }
    solutions
}

struct Cases {
    graph: Graph,
    on_box: OnBox,
}

impl Cases {
    /// Smooth systems that share out the solutions in the box, unless there are too many, or nothing to share out.
    fn enumerate(&mut self, constraints: Vec<Constraint>) -> Option<Vec<Vec<Constraint>>> {
        let (mut open, mut smooth) = (vec![constraints], Vec::new());
        for visited in 0..MAX_CASES.min(MAX_NODES / self.graph.len().max(1)) {
            let Some(case) = open.pop() else { return (visited > 1).then_some(smooth) };
            let Ok(case) = self.simplify(case) else { continue };
            match self.split_product(&case).or_else(|| self.split_switch(&case)) {
                Some(alternatives) => open.extend(alternatives),
                None => smooth.push(case),
            }
        }
        None
    }

    /// Takes the branches that are decided on the box, and drops the constraints that hold on all of it.
    fn simplify(&mut self, case: Vec<Constraint>) -> Result<Vec<Constraint>, Refuted> {
        let mut left = Vec::new();
        for constraint in case {
            let expr = self.on_box.resolve(&mut self.graph, constraint.expr);
            let value = self.on_box.evaluate(&self.graph, expr);
            if !(compare(value.value, Relation::from(constraint.comparison))? && value.defined) {
                left.push(Constraint { expr, ..constraint });
            }
        }
        Ok(left)
    }

    /// For the first equation that has factors, one case for each: it is zero, and those before it are not.
    fn split_product(&mut self, case: &[Constraint]) -> Option<Vec<Vec<Constraint>>> {
        let mut equations = case.iter().enumerate().filter(|(_, row)| row.comparison == Comparison::Equal);
        let (place, equation, factors) = equations.find_map(|(place, equation)| {
            let factors = self.on_box.vanishing_factors(&self.graph, equation.expr);
            (factors != [equation.expr]).then_some((place, equation, factors))
        })?;
        let like = |expr, comparison| Constraint { expr, comparison, source: equation.source.clone() };
        let mut common = case.to_vec();
        common.push(like(self.graph.zero_where_defined(equation.expr), Comparison::AtMost));
        let alternatives = factors.into_iter().map(|factor| {
            common[place] = like(factor, Comparison::Equal);
            let (alternative, square) = (common.clone(), self.graph.unary(Unary::Sqr, factor));
            common.push(like(self.graph.neg(square), Comparison::Below));
            alternative
        });
        Some(alternatives.collect())
    }

    /// For the outermost switch whose test is defined on the box, one case for each branch.
    fn split_switch(&mut self, case: &[Constraint]) -> Option<Vec<Vec<Constraint>>> {
        let roots = || case.iter().map(|constraint| constraint.expr);
        let (expr, switch) = self.graph.reachable(roots()).into_iter().rev().find_map(|expr| {
            let switch = Switch::of(&mut self.graph, expr)?;
            self.on_box.evaluate(&self.graph, switch.test).defined.then_some((expr, switch))
        })?;
        let opposite = self.graph.neg(switch.test);
        let mut branch = |taken: Expr, test: Expr, comparison: Comparison| {
            let copies = self.graph.substitute(roots(), [(expr, taken)]);
            let rows = case.iter().map(|row| Constraint { expr: copies[row.expr], ..row.clone() });
            rows.chain([Constraint { expr: test, comparison, source: case[0].source.clone() }]).collect()
        };
        Some(vec![
            branch(switch.at_most_zero, switch.test, Comparison::AtMost),
            branch(switch.above_zero, opposite, Comparison::Below),
        ])
    }
}
