//! A model as Python holds it: immutable, and sharing its compiled code with those that differ only in their domains.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use boxwood::{Layout, Monitor, Options, Region, Solver, Status};
use boxwood_frontend::{Comparison, Diagnostic, Domain, Node, Quantity};
use pyo3::prelude::*;

use crate::analysis::{self, Batch, Ends, Verdict};
use crate::boxes::Bytes;
use crate::end::End;
use crate::error::{Failure, Remark, Result, remark};
use crate::report;
use crate::search::{self, Outcome, Settings};
use crate::worker::{self, Partial};

/// The lower and the upper end of a domain.
pub type Bounds = (End, End);

#[pyclass(frozen, module = "boxwood._native")]
#[derive(Clone)]
pub struct Model {
    written: Arc<boxwood::Model>,
    compiled: Arc<OnceLock<Solver>>,
    /// The domains that are not as written, by the index of the variable, or of the parameter after the variables.
    changes: HashMap<usize, Domain>,
    /// What the reader warned of, if this is the model as it was read.
    warnings: Arc<[Diagnostic]>,
}

impl Model {
    pub fn new(model: boxwood::Model) -> Self {
        Self { written: Arc::new(model), compiled: Arc::default(), changes: HashMap::new(), warnings: Arc::default() }
    }

    pub fn with_warnings(self, warnings: Vec<Diagnostic>) -> Self {
        Self { warnings: warnings.into(), ..self }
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

    /// A solver with the present domains. The first call compiles the model, and takes that off the timeout.
    pub fn solver(&self, mut options: Options) -> Result<Solver> {
        let start = Instant::now();
        let mut solver = match self.compiled.get() {
            Some(solver) => solver.clone(),
            None => {
                let solver = Solver::new(&self.written, &options)?;
                // Code that was compiled in a hurry is right, but would make every later search slow.
                let was_hurried = options.timeout.is_some_and(|timeout| start.elapsed() >= timeout)
                    || options.monitor.as_deref().is_some_and(Monitor::is_cancelled);
                if was_hurried { solver } else { self.compiled.get_or_init(|| solver).clone() }
            }
        };
        for (index, quantity) in self.quantities().enumerate() {
            match self.changes.get(&index) {
                Some(&domain) if index < self.written.variables.len() => solver.set_domain(&quantity.name, domain)?,
                Some(&domain) => solver.set_parameter(&quantity.name, domain)?,
                None => {}
            }
        }
        options.timeout = options.timeout.map(|timeout| timeout.saturating_sub(start.elapsed()));
        *solver.options_mut() = options;
        Ok(solver)
    }

    /// The notes on an answer from one of this model's solvers.
    pub fn notes(&self, solver: &Solver, regions: &[Region], status: Status) -> Vec<String> {
        search::notes(&self.written, solver, regions, status)
    }

    /// Runs long work on the engine's model.
    pub fn study<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&boxwood::Model, &Arc<Monitor>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let model = self.clone();
        worker::run(py, move |monitor| work(&model.current(), &monitor))
    }

    /// As [`study`](Self::study), for work that has something to show when it is cancelled.
    pub fn study_keeping_partial<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&boxwood::Model, Arc<Monitor>) -> Result<T> + Send + 'static,
    ) -> Result<Partial<T>> {
        let model = self.clone();
        worker::run_keeping_partial(py, move |monitor| work(&model.current(), monitor))
    }
}

#[pymethods]
impl Model {
    /// The same constraints on these variables and parameters, which together are a reordering of the present ones.
    fn arrange(&self, py: Python, variables: Vec<usize>, parameters: Vec<usize>) -> Result<Self> {
        self.study(py, move |model, _| arrange(model, &variables, &parameters)).map(Self::new)
    }

    fn with_domains(&self, domains: HashMap<usize, Bounds>) -> Self {
        let mut model = self.clone();
        model.changes.extend(domains.into_iter().map(|(index, (lower, upper))| (index, lower.up_to(&upper))));
        model
    }

    /// As `with_domains`, for a model that is not compiled yet.
    fn declare(&self, domains: HashMap<usize, Bounds>) -> Self {
        Self::new(self.with_domains(domains).current())
    }

    /// The warnings about a model that was read from `name`, now that `declared` has the domains of the `given` names.
    fn warnings(&self, py: Python, name: String, declared: &Self, given: Vec<String>) -> Result<Vec<Remark>> {
        let (model, warnings) = (declared.clone(), self.warnings.clone());
        worker::run(py, move |_| {
            let given: Vec<_> = given.iter().map(String::as_str).collect();
            Ok(model.current().revise_warnings(&name, &warnings, &given).iter().map(remark).collect())
        })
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

    fn equations(&self) -> usize {
        self.written.constraints.iter().filter(|constraint| constraint.comparison == Comparison::Equal).count()
    }

    fn has_objective(&self) -> bool {
        self.written.objective.is_some()
    }

    fn domains(&self) -> Vec<Bounds> {
        let domains = self.quantities().enumerate().map(|(k, written)| self.changes.get(&k).unwrap_or(&written.domain));
        domains.map(|&domain| (End::of(domain, 0), End::of(domain, 1))).collect()
    }

    fn solve(&self, py: Python, settings: Settings) -> Result<Partial<(Outcome, Vec<String>)>> {
        let model = self.clone();
        worker::run_keeping_partial(py, move |monitor| {
            let solver = model.solver(settings.options(monitor))?;
            let answer = solver.solve()?;
            Ok((Outcome::with_count(&model.written, &answer)?, model.notes(&solver, &answer.boxes, answer.status)))
        })
    }

    fn search(&self, py: Python, settings: Settings, pending: Bytes) -> Result<(Outcome, Bytes)> {
        let model = self.clone();
        worker::run(py, move |monitor| {
            // The timeout is that of one short task, and the compiled code serves all the later ones.
            let mut options = settings.options(monitor);
            let timeout = options.timeout.take();
            let mut solver = model.solver(options)?;
            solver.options_mut().timeout = timeout;
            search::slice(&solver, &pending)
        })
    }

    fn inner(&self, py: Python, start: Option<Vec<f64>>, order: Option<Vec<String>>) -> Result<Partial<Outcome>> {
        self.study_keeping_partial(py, |model, monitor| analysis::inner(model, start, order, monitor))
    }

    fn bound(&self, py: Python, extensions: Vec<String>) -> Result<Partial<Vec<Ends>>> {
        let extensions = extensions.iter().map(|name| Ok(name.parse()?)).collect::<Result<Vec<_>>>()?;
        self.study_keeping_partial(py, move |model, monitor| analysis::bound(model, &extensions, monitor))
    }

    fn true_range(&self, py: Python, tolerance: f64) -> Result<Partial<Vec<(Ends, bool)>>> {
        self.study_keeping_partial(py, move |model, monitor| analysis::true_range(model, tolerance, monitor))
    }

    fn evaluate(&self, py: Python, boxes: Bytes) -> Result<Batch> {
        self.study(py, move |model, monitor| analysis::evaluate(model, &boxes, monitor))
    }

    fn verify(&self, py: Python, outcome: Outcome, effort: u32) -> Result<Partial<(Vec<Verdict>, Verdict)>> {
        self.study_keeping_partial(py, move |model, monitor| analysis::verify(model, &outcome, effort, monitor))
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

/// Refuses two ends unless the first is certainly at most the second.
#[pyfunction]
pub fn check_order(lower: &str, upper: &str) -> Result<()> {
    Domain::parse(lower, upper).map(drop).map_err(|error| Failure::new(error.message()))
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
