//! What can be learnt at the proved boxes of a result: derived values, more digits, and the Jacobian.

use std::collections::HashMap;

use boxwood::{Inspector, Interval, Kind, Region};
use boxwood_frontend::{Derived, Node};
use pyo3::prelude::*;

use crate::boxes::{Bytes, Regions};
use crate::error::{Failure, Result};
use crate::model::Model;

/// Decimal bounds on some numbers, or the reason why there are none.
#[derive(IntoPyObject)]
pub enum Digits {
    Found(Vec<Option<[String; 2]>>),
    Missing(String),
}

/// For each box, bounds on each constraint's expression in `values`. They are empty unless the box is proved.
#[pyfunction]
pub fn values(py: Python, model: &Model, regions: Regions, values: &Model) -> Result<Bytes> {
    let values = values.current();
    model.study(py, move |model, monitor| {
        let count = values.constraints.len();
        let mut inspector = Inspector::new(model)?.with_values(&among(model, values)?)?;
        let mut bounds = Vec::new();
        for mut region in regions.unpack(model.variables.len())?.into_iter().take_while(|_| !monitor.is_cancelled()) {
            inspector.annotate(&mut region)?;
            bounds.extend((0..count).map(|k| region.values.get(k).map_or(Interval::EMPTY, |value| value.bounds)));
        }
        Ok(Bytes::of(bounds))
    })
}

/// For each root, the digits of its variables, or else of the `values`.
#[pyfunction]
pub fn digits(
    py: Python,
    model: &Model,
    regions: Regions,
    digits: usize,
    values: Option<&Model>,
) -> Result<Vec<Digits>> {
    let values = values.map(Model::current);
    model.study(py, move |model, monitor| {
        let mut inspector = Inspector::new(model)?.with_digits(digits)?.with_monitor(monitor.clone());
        let has_values = values.is_some();
        if let Some(values) = values {
            inspector = inspector.with_values(&among(model, values)?)?;
        }
        let refine = |mut root: Region| match inspector.annotate(&mut root) {
            Err(error) => Digits::Missing(error.to_string()),
            Ok(()) if has_values => Digits::Found(root.values.into_iter().map(|value| value.digits).collect()),
            Ok(()) => Digits::Found(root.digits.into_iter().flatten().map(Some).collect()),
        };
        Ok(roots(model, &regions)?.take_while(|_| !monitor.is_cancelled()).map(refine).collect())
    })
}

/// For each root, the Jacobian row by row.
#[pyfunction]
pub fn jacobians(py: Python, model: &Model, regions: Regions) -> Result<Bytes> {
    model.study(py, move |model, monitor| {
        let (mut inspector, mut entries) = (Inspector::new(model)?, Vec::new());
        for root in roots(model, &regions)?.take_while(|_| !monitor.is_cancelled()) {
            entries.extend(inspector.jacobian(&root)?.into_iter().flatten());
        }
        Ok(Bytes::of(entries))
    })
}

fn roots(model: &boxwood::Model, regions: &Regions) -> Result<impl Iterator<Item = Region> + use<>> {
    Ok(regions.unpack(model.variables.len())?.into_iter().filter(|region| region.kind == Kind::Unique))
}

/// Restates values in the variables and parameters of a model, which has them by the same names in its own order.
fn among(model: &boxwood::Model, mut values: boxwood::Model) -> Result<Derived> {
    let variables = model.variables.iter().zip((0..).map(Node::Variable));
    let quantities = variables.chain(model.parameters.iter().zip((0..).map(Node::Parameter)));
    let mut leaves = HashMap::<_, Vec<_>>::new();
    quantities.for_each(|(quantity, leaf)| leaves.entry(&quantity.name).or_default().push(leaf));
    // A literal such as [1, 2] is a parameter named by its text, so a name can be repeated.
    let mut take = |name| leaves.get_mut(name).filter(|same| !same.is_empty()).map(|same| same.remove(0));
    let (mut variables, mut parameters, mut kept) = (Vec::new(), Vec::new(), model.parameters.clone());
    let (own_variables, own_parameters) = (values.variables.clone(), values.parameters.clone());
    for variable in &own_variables {
        let unknown = || Failure::in_model(format!("the model has no variable or parameter {:?}", variable.name));
        variables.push(take(&variable.name).ok_or_else(unknown)?);
    }
    for parameter in &own_parameters {
        parameters.push(take(&parameter.name).unwrap_or_else(|| {
            kept.push(parameter.clone());
            Node::Parameter(kept.len() as u32 - 1)
        }));
    }
    values.rebuild_graph(|leaf| match leaf {
        Node::Variable(index) => variables[index as usize],
        Node::Parameter(index) => parameters[index as usize],
        _ => leaf,
    });
    (values.variables, values.parameters) = (model.variables.clone(), kept);
    Ok(Derived { model: values })
}
