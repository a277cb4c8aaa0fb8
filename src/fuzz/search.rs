//! The check on the contractors that work on a whole system. They run as they do in a search, for a few nodes.

use std::collections::HashMap;

use boxwood_frontend::{Comparison, Node, Number};

use super::checks::is_first;
use super::trial::require;
use super::{Outcome, Sample, Trial};
use crate::reference::{Enclosure, Function};
use crate::{Cse, Domain, Model, Options, Shaving};

/// Enough for every contractor to run. It also bounds the tracing of branches, so that a case repeats on any machine.
const NODES: u64 = 4;

const REWRITINGS: [Cse; 6] = [Cse::Auto, Cse::Full, Cse::Auto, Cse::NoConflicts, Cse::Basic, Cse::Off];

pub(super) fn keeps_solutions(trial: &Trial<'_>) -> Outcome {
    let Some(model) = trial.model.filter(|_| !trial.of_bytecode && trial.constraint == 0 && is_first(trial)) else {
        return Ok(());
    };
    for (index, (sample, cse)) in trial.samples.iter().zip(REWRITINGS).enumerate() {
        let Some(model) = solved_by(model, sample) else { continue };
        let mut options =
            Options { backend: Some(trial.backend), threads: Some(1), max_nodes: Some(NODES), ..Options::default() };
        (options.eps, options.strategy.cse) = (Some(1e-8), cse);
        options.strategy.shaving = if index % 2 == 0 { Shaving::All } else { Shaving::Off };
        let (boxes, solution) = (crate::solve(&model, &options)?.boxes, &sample.points[0]);
        let kept = boxes.iter().any(|region| region.bounds.iter().zip(solution).all(|(bounds, &x)| bounds.contains(x)));
        require!(kept, "with {:?}, the search of {:?} loses {solution:?}: {boxes:?}", options.strategy, sample.bounds);
    }
    Ok(())
}

/// A square model on the sample's box that its first point solves, if the constraints are defined there.
///
/// Each expression is set equal to its own value at that point, and spare variables are tied to their sum.
fn solved_by(model: &Model, Sample { bounds, points: [point, _] }: &Sample) -> Option<Model> {
    let inputs: Vec<_> = point.iter().copied().map(Enclosure::point).collect();
    let is_defined = |expr| Function::from_model(model, expr).forward::<Enclosure>(&inputs).image().defined;
    if !model.constraints.iter().all(|constraint| is_defined(constraint.expr)) {
        return None;
    }
    let mut model = model.clone();
    for (quantity, part) in model.variables.iter_mut().chain(&mut model.parameters).zip(bounds) {
        quantity.domain = Domain::exact(part.lo(), part.hi());
    }
    let (variables, graph) = (model.variables.len(), &mut model.graph);
    model.constraints.iter_mut().take(variables).for_each(|constraint| constraint.comparison = Comparison::Equal);
    while model.constraints.len() < variables {
        let (mut extra, spare) = (model.constraints.last()?.clone(), Node::Variable(model.constraints.len() as u32));
        let sum = Node::Add(extra.expr, graph.insert(spare));
        extra.expr = graph.insert(sum);
        model.constraints.push(extra);
    }

    let mut at_point = HashMap::new();
    for expr in graph.reachable(model.constraints.iter().map(|constraint| constraint.expr)) {
        let value = match graph.node(expr) {
            Node::Variable(k) => graph.number(Number::try_from(point[k as usize]).ok()?),
            Node::Parameter(k) => graph.number(Number::try_from(point[variables + k as usize]).ok()?),
            node => graph.insert(node.map(|operand| at_point[&operand])),
        };
        at_point.insert(expr, value);
    }
    for constraint in &mut model.constraints {
        constraint.expr = graph.insert(Node::Sub(constraint.expr, at_point[&constraint.expr]));
        if constraint.comparison == Comparison::Below {
            constraint.comparison = Comparison::AtMost;
        }
    }
    Some(model)
}
