//! A model as Python holds it: immutable, and sharing its compiled code with those that differ only in their domains.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use boxwood::{Layout, Options, Solver};
use boxwood_frontend::{Domain, Node, Parsed, Quantity};
use pyo3::prelude::*;

use crate::analysis::{self, Batch, Ends};
use crate::boxes::{Bytes, Regions};
use crate::error::{Failure, Remark, Result, remark};
use crate::report;
use crate::search::{self, Outcome, Settings};
use crate::tape::{self, Step};
use crate::worker;

/// Two doubles around the lower end of a domain, and two around the upper end.
type Bounds = ([f64; 2], [f64; 2]);

#[pyclass(frozen, module = "boxwood._native")]
#[derive(Clone)]
pub struct Model {
    written: Arc<boxwood::Model>,
    compiled: Arc<OnceLock<Solver>>,
    /// The domains that are not as written, by the index of the variable, or of the parameter after the variables.
    changes: HashMap<usize, Domain>,
}

impl Model {
    fn new(model: boxwood::Model) -> Self {
        Self { written: Arc::new(model), compiled: Arc::default(), changes: HashMap::new() }
    }

    fn parse(py: Python, read: impl FnOnce() -> Result<Parsed> + Send + 'static) -> Result<(Self, Vec<Remark>)> {
        let Parsed { model, warnings, .. } = worker::run(py, |_| read())?;
        Ok((Self::new(model), warnings.iter().map(remark).collect()))
    }

    fn quantities(&self) -> impl Iterator<Item = &Quantity> {
        self.written.variables.iter().chain(&self.written.parameters)
    }

    /// The engine's model, with the present domains.
    pub fn current(&self) -> boxwood::Model {
        let mut model = boxwood::Model::clone(&self.written);
        for (index, quantity) in model.variables.iter_mut().chain(&mut model.parameters).enumerate() {
            quantity.domain = self.changes.get(&index).copied().unwrap_or(quantity.domain);
        }
        model
    }

    /// A solver with the present domains. The first call compiles the model.
    pub fn solver(&self, options: Options) -> Result<Solver> {
        let mut solver = match self.compiled.get() {
            Some(solver) => solver.clone(),
            None => {
                let solver = Solver::new(&self.written, &Options::default())?;
                self.compiled.get_or_init(|| solver).clone()
            }
        };
        for (index, quantity) in self.quantities().enumerate() {
            match self.changes.get(&index) {
                Some(&domain) if index < self.written.variables.len() => solver.set_domain(&quantity.name, domain)?,
                Some(&domain) => solver.set_parameter(&quantity.name, domain)?,
                None => {}
            }
        }
        *solver.options_mut() = options;
        Ok(solver)
    }

    /// Runs long work on the engine's model.
    fn study<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&boxwood::Model, &boxwood::Monitor) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let model = self.clone();
        worker::run(py, move |monitor| work(&model.current(), &monitor))
    }
}

#[pymethods]
impl Model {
    #[staticmethod]
    fn read(py: Python, name: String, contents: Bytes) -> Result<(Self, Vec<Remark>)> {
        Self::parse(py, move || Ok(boxwood_frontend::read(&name, &contents.0, None)?))
    }

    #[staticmethod]
    fn read_inline(py: Python, text: String) -> Result<(Self, Vec<Remark>)> {
        Self::parse(py, move || Ok(boxwood_frontend::read_inline(&text, &[])?))
    }

    #[staticmethod]
    fn read_expression(py: Python, text: String) -> Result<(Self, Vec<Remark>)> {
        Self::parse(py, move || Ok(boxwood_frontend::read_expression(&text, &[])?))
    }

    #[staticmethod]
    fn build(py: Python, steps: Vec<Step>, objective: Option<usize>) -> Result<Self> {
        worker::run(py, move |_| tape::build(steps, objective)).map(Self::new)
    }

    /// The same constraints on these variables and parameters, which together are a reordering of the present ones.
    fn arrange(&self, py: Python, variables: Vec<usize>, parameters: Vec<usize>) -> Result<Self> {
        self.study(py, move |model, _| arrange(model, &variables, &parameters)).map(Self::new)
    }

    fn with_domains(&self, domains: HashMap<usize, Bounds>) -> Self {
        let mut model = self.clone();
        model.changes.extend(domains.into_iter().map(|(index, (lower, upper))| (index, Domain { lower, upper })));
        model
    }

    /// As `with_domains`, for a model that is not compiled yet.
    fn declare(&self, domains: HashMap<usize, Bounds>) -> Self {
        Self::new(self.with_domains(domains).current())
    }

    fn variables(&self) -> Vec<&str> {
        self.written.variables.iter().map(|variable| &*variable.name).collect()
    }

    fn parameters(&self) -> Vec<&str> {
        self.written.parameters.iter().map(|parameter| &*parameter.name).collect()
    }

    fn constraints(&self) -> Vec<&str> {
        self.written.constraints.iter().map(|constraint| &*constraint.source).collect()
    }

    fn has_objective(&self) -> bool {
        self.written.objective.is_some()
    }

    fn domains(&self) -> Vec<Bounds> {
        let domains = self.quantities().enumerate().map(|(k, written)| self.changes.get(&k).unwrap_or(&written.domain));
        domains.map(|domain| (domain.lower, domain.upper)).collect()
    }

    fn solve(&self, py: Python, settings: Settings) -> Result<Outcome> {
        let model = self.clone();
        worker::run(py, move |monitor| Ok(Outcome::of(&model.solver(settings.options(monitor))?.solve()?)))
    }

    fn search(&self, py: Python, settings: Settings, pending: Bytes) -> Result<(Outcome, Bytes)> {
        let model = self.clone();
        worker::run(py, move |monitor| search::slice(&model.solver(settings.options(monitor))?, &pending))
    }

    fn inner(&self, py: Python, start: Option<Vec<f64>>, order: Option<Vec<String>>) -> Result<Outcome> {
        self.study(py, |model, _| analysis::inner(model, start, order))
    }

    fn bound(&self, py: Python, extension: String) -> Result<Vec<Ends>> {
        self.study(py, move |model, _| analysis::bound(model, extension.parse()?))
    }

    fn true_range(&self, py: Python, tolerance: f64) -> Result<Vec<(Ends, bool)>> {
        self.study(py, move |model, monitor| analysis::true_range(model, tolerance, monitor))
    }

    fn evaluate(&self, py: Python, boxes: Bytes) -> Result<Batch> {
        self.study(py, move |model, monitor| analysis::evaluate(model, &boxes, monitor))
    }

    fn verify(&self, py: Python, regions: Regions, effort: u32) -> Result<Vec<(&'static str, Option<String>)>> {
        self.study(py, move |model, monitor| analysis::verify(model, &regions, effort, monitor))
    }

    fn dump(&self, py: Python) -> Result<String> {
        self.study(py, |model, _| Ok(model.compile(Layout::Occurrences).to_string()))
    }

    fn write(&self, py: Python, outcome: Outcome, subject: String, format: String) -> Result<Bytes> {
        self.study(py, move |model, _| report::write(model, &outcome, &subject, &format))
    }

    fn finds_set(&self, py: Python, settings: Settings) -> Result<bool> {
        let model = self.clone();
        worker::run(py, move |monitor| Ok(model.solver(settings.options(monitor))?.finds_set()))
    }
}

/// The doubles on both sides of one end of a domain.
#[pyfunction]
pub fn read_bound(text: &str) -> Result<[f64; 2]> {
    Ok(boxwood_frontend::read_bound(text)?)
}

fn arrange(model: &boxwood::Model, variables: &[usize], parameters: &[usize]) -> Result<boxwood::Model> {
    let quantities: Vec<_> = model.variables.iter().chain(&model.parameters).collect();
    let new_variables = variables.iter().zip((0..).map(Node::Variable));
    let mut leaves: Vec<_> = new_variables.chain(parameters.iter().zip((0..).map(Node::Parameter))).collect();
    leaves.sort_by_key(|leaf| leaf.0);
    if !leaves.iter().map(|leaf| *leaf.0).eq(0..quantities.len()) {
        return Err(Failure::new("each name must be either a variable or a parameter"));
    }
    let pick = |indices: &[usize]| indices.iter().map(|&index| quantities[index].clone()).collect();
    let mut arranged = model.clone();
    arranged.rebuild_graph(|leaf| match leaf {
        Node::Variable(index) => leaves[index as usize].1,
        Node::Parameter(index) => leaves[model.variables.len() + index as usize].1,
        _ => leaf,
    });
    (arranged.variables, arranged.parameters) = (pick(variables), pick(parameters));
    Ok(arranged)
}
