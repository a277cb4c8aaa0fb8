//! The independent parts of a square system. Each is traced by itself, so that the cost follows the coupling.

use boxwood_frontend::{Domain, Model, Node};
use boxwood_isa::Reg;

use crate::system::{Problem, System};
use crate::{Interval, Kind, Reason, Region};

/// The roots of the parts are combined in every way only if that gives no more than this many. Tuning chose it.
const MAX_COMBINATIONS: usize = 100_000;

/// Inputs and constraints that share nothing with the others.
pub(super) struct Part {
    /// In rising order, so the variables come first.
    inputs: Vec<usize>,
    constraints: Vec<usize>,
}

/// The parts of a system. There are none unless each is square.
pub(super) fn of(system: System) -> Vec<Part> {
    let (mut is_placed, mut is_used, mut parts) =
        (vec![false; system.domains.len()], vec![false; system.constraints().len()], Vec::new());
    for first in 0..system.variables {
        let (mut part, mut due) = (Part { inputs: Vec::new(), constraints: Vec::new() }, vec![first]);
        while let Some(input) = due.pop() {
            if std::mem::replace(&mut is_placed[input], true) {
                continue;
            }
            part.inputs.push(input);
            for constraint in system.code().readers(Reg(input as u32)).iter().map(|&reader| reader as usize) {
                if !std::mem::replace(&mut is_used[constraint], true) {
                    part.constraints.push(constraint);
                    due.extend(system.reads(constraint));
                }
            }
        }
        part.inputs.sort_unstable();
        part.constraints.sort_unstable();
        parts.extend((!part.inputs.is_empty()).then_some(part));
    }
    let is_square = |part: &Part| {
        part.constraints.iter().filter(|&&k| system.is_equation(k)).count() == part.variables(system).len()
    };
    if is_used.contains(&false) || !parts.iter().all(is_square) { Vec::new() } else { parts }
}

impl Part {
    pub(super) fn variables(&self, system: System) -> &[usize] {
        &self.inputs[..self.inputs.partition_point(|&input| input < system.variables)]
    }

    /// The part as a problem of its own, with its domains.
    pub(super) fn compile(&self, system: System) -> (Problem, Vec<Domain>) {
        let (whole, (variables, parameters)) =
            (&system.problem.model, self.inputs.split_at(self.variables(system).len()));
        let mut model = Model {
            variables: variables.iter().map(|&input| whole.variables[input].clone()).collect(),
            parameters: parameters.iter().map(|&input| whole.parameters[input - system.variables].clone()).collect(),
            constraints: self.constraints.iter().map(|&constraint| whole.constraints[constraint].clone()).collect(),
            ..Model::default()
        };
        let place = |among: &[usize], input: usize| among.partition_point(|&other| other < input) as u32;
        let copies =
            model.graph.import(&whole.graph, model.constraints.iter().map(|row| row.expr), |leaf| match leaf {
                Node::Variable(index) => Node::Variable(place(variables, index as usize)),
                Node::Parameter(index) => Node::Parameter(place(parameters, system.variables + index as usize)),
                other => other,
            });
        model.constraints.iter_mut().for_each(|row| row.expr = copies[row.expr]);
        let domains = self.inputs.iter().map(|&input| system.domains[input]).collect();
        (Problem::as_written(model, &system.problem.strategy, system.stop), domains)
    }
}

/// Every way to pick one region of each part, unless there are too many.
pub(super) fn combine(system: System, parts: &[Part], regions: &[Vec<Region>]) -> Option<Vec<Region>> {
    let count = regions
        .iter()
        .try_fold(1usize, |count, own| count.checked_mul(own.len()))
        .filter(|&count| count <= MAX_COMBINATIONS)?;
    let combination = |mut serial: usize| {
        let (mut kind, mut bounds) = (Kind::Unique, vec![Interval::EMPTY; system.variables]);
        for (part, own) in parts.iter().zip(regions) {
            let region = &own[serial % own.len()];
            (kind, serial) = (kind.max(region.kind), serial / own.len());
            part.variables(system)
                .iter()
                .zip(&region.bounds)
                .for_each(|(&variable, &interval)| bounds[variable] = interval);
        }
        match kind {
            Kind::Unknown => Region::unknown(Reason::Singular, bounds),
            proved => Region { proof: Some(bounds.clone()), ..Region::new(proved, bounds) },
        }
    };
    Some((0..count).map(combination).collect())
}
