//! Turning a parameter of a model into a variable, and back.

use boxwood_frontend::{Domain, Model, Node};

use super::Error;

/// The model in which a parameter or a variable has a new domain, and is the last variable.
pub(crate) fn with_last_variable(model: &Model, name: &str, domain: Domain) -> Result<Model, Error> {
    let mut inputs = model.variables.iter().chain(&model.parameters);
    let Some(input) = inputs.position(|quantity| &*quantity.name == name) else {
        return Err(Error::invalid(format!("the model has no parameter or variable {name:?}")));
    };
    let others = model.variables.len() - usize::from(input < model.variables.len());
    let mut moved = move_input(model, input, others, others + 1);
    moved.variables[others].domain = domain;
    Ok(moved)
}

/// The model in which the last variable is the first parameter. Its inputs keep their order.
pub(crate) fn with_last_as_parameter(model: &Model) -> Model {
    let last = model.variables.len() - 1;
    move_input(model, last, last, last)
}

/// Moves one input to another place among all inputs, of which the first `variables` are then the variables.
fn move_input(model: &Model, from: usize, to: usize, variables: usize) -> Model {
    let leaf = |input: usize| {
        let closed = input - usize::from(input > from);
        let place = if input == from { to } else { closed + usize::from(closed >= to) };
        if place < variables { Node::Variable(place as u32) } else { Node::Parameter((place - variables) as u32) }
    };
    let mut moved = model.clone();
    moved.rebuild_graph(|old| match old {
        Node::Variable(index) => leaf(index as usize),
        Node::Parameter(index) => leaf(model.variables.len() + index as usize),
        other => other,
    });
    moved.variables.append(&mut moved.parameters);
    let quantity = moved.variables.remove(from);
    moved.variables.insert(to, quantity);
    moved.parameters = moved.variables.split_off(variables);
    moved
}
