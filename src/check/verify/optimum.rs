//! The claim of an optimum that needs no search: its box holds a feasible point whose value lies in its bounds.

use boxwood_frontend::{Comparison, Constraint, Node, Number};
use boxwood_isa::{Binary, Unary};

use super::budget::Budget;
use super::condition::Condition;
use super::part::Part;
use super::{OtherModel, Verdict, Verifier, all_of, check_shape, exists, feasible, inner, stopped};
use crate::base::check_float_environment;
use crate::reference::Enclosure;
use crate::{Interval, Kind, Model, Optimum, Region};

impl Verifier<'_> {
    /// Checks that an optimum's box holds a feasible point whose value is within its bounds.
    ///
    /// That proves the upper bound on a minimum, or the lower bound on a maximum. Only a new search could show the
    /// other bound, or that a model is infeasible. The sense and the tolerance on equations are the optimum's.
    pub fn optimum(&self, optimum: &Optimum) -> Result<Verdict, OtherModel> {
        if self.model.objective.is_none() {
            return Err(OtherModel("it is an optimum, and the model has no objective".into()));
        } else if self.model.maximizes && !optimum.maximizes {
            return Err(OtherModel("it is a minimum, and the model maximises".into()));
        }
        // The parameters are optimised over too.
        let variables = [&self.model.variables[..], &self.model.parameters].concat();
        let inputs = Model { variables, ..Model::default() };
        Verifier::new(&inputs).check_names(&optimum.variables)?;
        let (Some(point), stop) = (&optimum.point, self.stop()) else { return Ok(Verdict::NoClaim) };
        Ok(match self.prove_point(&inputs, optimum, point, &Budget::new(self.work(), &stop)) {
            Ok(()) => Verdict::Confirmed,
            Err(undecided @ Verdict::Undecided(_)) => stopped(&stop).unwrap_or(undecided),
            Err(refuted) => refuted,
        })
    }

    fn prove_point(
        &self,
        inputs: &Model,
        optimum: &Optimum,
        point: &[Interval],
        budget: &Budget,
    ) -> Result<(), Verdict> {
        self.fault.clone().map_err(Verdict::Undecided)?;
        check_float_environment().map_err(|error| Verdict::Undecided(error.to_string()))?;
        let region = Region::new(Kind::Unknown, point.to_vec());
        check_shape(&region, inputs.variables.len())?;
        let malformed = || Verdict::Refuted("its bounds or its tolerance are not numbers".into());
        let model = restated(self.model, optimum).ok_or_else(malformed)?;
        let mut conditions: Vec<_> =
            model.constraints.iter().map(|row| Condition::of_constraint(&model, row)).collect();
        let mut cell: Vec<Enclosure> = point.iter().map(|&x| x.into()).collect();
        let other_bound = conditions.pop().ok_or_else(malformed)?;
        if let Some(broken) = conditions.iter().find(|condition| !condition.may_hold(&cell, budget)) {
            return Err(Verdict::Refuted(format!("the point breaks {}", broken.source)));
        }
        let parts = Part::split(inputs, &conditions, |_| true);
        let outcomes = parts.iter().map(|part| {
            if part.variables == 0 {
                return inner::check(part, point, budget);
            }
            let found = feasible::find(part, point, budget).map_or_else(|| exists::check(part, &region, budget), Ok)?;
            part.inputs.iter().zip(found).for_each(|(&k, x)| cell[k] = x);
            Ok(())
        });
        all_of(outcomes, budget)?;
        match other_bound.may_hold(&cell, budget) {
            true => Ok(()),
            false => Err(Verdict::Refuted("the point is better than the optimum's other bound".into())),
        }
    }
}

/// The model with its equations relaxed as the optimum says, and two more constraints: the objective is no worse than
/// the bound that the point proves, and then that it is no better than the other.
fn restated(written: &Model, optimum: &Optimum) -> Option<Model> {
    let mut model = Model { constraints: Vec::new(), ..written.clone() };
    let Model { graph, constraints, .. } = &mut model;
    let at_most_zero = |expr, source: &str| Constraint { expr, comparison: Comparison::AtMost, source: source.into() };
    for constraint in &written.constraints {
        let is_integer = matches!(graph.node(constraint.expr), Node::Unary(Unary::Saw, _));
        match optimum.eq_tol.filter(|_| constraint.comparison == Comparison::Equal && !is_integer) {
            None => constraints.push(constraint.clone()),
            Some(tolerance) => {
                let tolerance = graph.number(Number::try_from(tolerance).ok()?);
                let sides = [constraint.expr, graph.neg(constraint.expr)];
                constraints.extend(sides.map(|side| at_most_zero(graph.sub(side, tolerance), &constraint.source)));
            }
        }
    }
    let (objective, bounds) = (written.objective?, Some(optimum.objective).filter(|bounds| !bounds.is_empty())?);
    let mut sides = [(objective, bounds.hi()), (graph.neg(objective), -bounds.lo())];
    sides.rotate_left(optimum.maximizes.into());
    for (side, limit) in sides {
        let (zero, limit) = (graph.number(0), Number::try_from(limit).ok().map(|limit| graph.number(limit)));
        // With no limit, the objective must still be defined.
        let expr = limit.map_or(Node::Binary(Binary::Min, side, zero), |limit| Node::Sub(side, limit));
        constraints.push(at_most_zero(graph.insert(expr), "the bound on the objective"));
    }
    Some(model)
}
