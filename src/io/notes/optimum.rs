//! Remarks on an optimum. Their thresholds decide only whether one is made.

use boxwood_frontend::{Comparison, Constraint, Node};
use boxwood_isa::Unary;

use super::Interface;
use crate::base::outer;
use crate::prove::OnBox;
use crate::{Interval, Model, Obstacle, Optimum, Outcome, Status};

/// A point is against a strict inequality if it meets it by less than this.
const AGAINST: f64 = 1e-5;

/// A coordinate is far out beyond this.
const FAR_OUT: f64 = 1e7;

/// How many unbounded variables, the largest first, are tried further out, and by what factor.
const TRIED: usize = 8;
const FURTHER: f64 = 1e3;

/// What is worth knowing after an optimisation.
pub fn after_optimising(model: &Model, optimum: &Optimum, interface: Interface) -> Vec<String> {
    [rounded_equations(model, optimum, interface), unattained(model, optimum), flooded(optimum, interface)]
        .into_iter()
        .flatten()
        .collect()
}

fn rounded_equations(model: &Model, optimum: &Optimum, interface: Interface) -> Option<String> {
    let is_integer = |row: &Constraint| matches!(model.graph.node(row.expr), Node::Unary(Unary::Saw, _));
    let has_equations = model.constraints.iter().any(|row| row.comparison == Comparison::Equal && !is_integer(row));
    let lacks_proof =
        optimum.obstacle == Some(Obstacle::Unproved) || (optimum.outcome == Outcome::Open && optimum.point.is_none());
    let flag = if interface == Interface::Command { "--eq-tol 1e-8" } else { "eq_tol=1e-8" };
    let relax = format!("equations with rounded numbers may have no exact solution: {flag} lets them hold within that");
    let may_be_rounded = lacks_proof || optimum.outcome == Outcome::Infeasible;
    (has_equations && may_be_rounded && optimum.eq_tol.is_none()).then_some(relax)
}

fn flooded(optimum: &Optimum, interface: Interface) -> Option<String> {
    let [eps, max_boxes] = ["eps", "max-boxes"].map(|name| interface.option(name));
    (optimum.boxes.is_some() && optimum.status == Status::Limit && optimum.outcome == Outcome::Optimal).then(|| {
        format!(
            "the search reached a limit, so the boxes are coarse. Optimisers that form a curve or a region need a larger \
             {eps} or {max_boxes}"
        )
    })
}

fn unattained(model: &Model, optimum: &Optimum) -> Option<String> {
    let inputs = model.variables.len() + model.parameters.len();
    let point = optimum.point.as_ref().filter(|point| optimum.outcome == Outcome::Optimal && point.len() == inputs)?;
    let place = against_strict_inequality(model, point).or_else(|| far_out(model, optimum.maximizes, point))?;
    let limit = if optimum.maximizes { "supremum" } else { "infimum" };
    Some(format!("the best point lies {place}. The bounds hold the {limit}, which may not be attained"))
}

fn against_strict_inequality(model: &Model, point: &[Interval]) -> Option<String> {
    let mut on_box = OnBox::new(model.variables.len(), point.to_vec());
    let mut strict = model.constraints.iter().filter(|constraint| constraint.comparison == Comparison::Below);
    let tight = strict.find(|constraint| on_box.evaluate(&model.graph, constraint.expr).value.hi() > -AGAINST)?;
    Some(format!("against a strict inequality ({})", tight.source))
}

/// A variable counts if it is vast, or if a point much further out on it is better still and seems feasible.
fn far_out(model: &Model, maximizes: bool, point: &[Interval]) -> Option<String> {
    let is_open = |&variable: &usize| {
        let (domain, x) = (outer(model.variables[variable].domain), point[variable].mid());
        (x < -1.0 && domain.lo().is_infinite()) || (x > 1.0 && domain.hi().is_infinite())
    };
    let mut open: Vec<_> = (0..model.variables.len()).filter(is_open).collect();
    open.sort_by(|&a, &b| point[b].magnitude().total_cmp(&point[a].magnitude()));
    let cost = |point: Vec<Interval>| {
        let mut on_box = OnBox::new(model.variables.len(), point);
        let is_met = model.constraints.iter().all(|constraint| {
            let value = on_box.evaluate(&model.graph, constraint.expr).value;
            value.contains(0.0) || (constraint.comparison != Comparison::Equal && value.lo() < 0.0)
        });
        let objective = on_box.evaluate(&model.graph, model.objective?);
        (is_met && objective.defined).then(|| if maximizes { -objective.value } else { objective.value })
    };
    let is_far = |&variable: &usize| {
        let mut further = point.to_vec();
        further[variable] = Interval::point(FURTHER) * point[variable];
        let is_better = || Some(cost(further)?.hi() < cost(point.to_vec())?.lo());
        point[variable].magnitude() > FAR_OUT || is_better() == Some(true)
    };
    let variable = open.into_iter().take(TRIED).find(is_far)?;
    Some(format!("far out on {}, which has no bound there", model.variables[variable].name))
}
