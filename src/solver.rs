//! The library's front door: compile a model once, and search it as often as needed.

use std::ops::ControlFlow;
use std::sync::Arc;

use boxwood_frontend::{Domain, Model};

use crate::cut::Precision;
use crate::lanes::check_float_environment;
use crate::problem::Problem;
use crate::search::{self, Collector, Progress, Task};
use crate::sets::System;
use crate::{Answer, Backend, Error, Interval, Kind, Options, Region};

/// Finds every solution of a model.
///
/// ```
/// let model = boxwood::Model::parse("variables x in [-2, 2]; constraints x^2 = 2; end")?;
/// let answer = boxwood::solve(&model, &boxwood::Options::default())?;
/// assert_eq!(answer.boxes.len(), 2);
/// assert!(answer.boxes[1].bounds[0].contains(std::f64::consts::SQRT_2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(model: &Model, options: &Options) -> Result<Answer, Error> {
    Solver::new(model, options)?.solve()
}

/// A compiled model with its domains and options. Clones share the compiled code.
#[derive(Clone)]
pub struct Solver {
    problem: Arc<Problem>,
    /// Those of the variables, then those of the parameters.
    domains: Vec<Domain>,
    options: Options,
    default_backend: Backend,
}

impl Solver {
    /// Compiles a model. The strategy is fixed from here on; the other options can still change.
    pub fn new(model: &Model, options: &Options) -> Result<Self, Error> {
        check_float_environment()?;
        options.check()?;
        Ok(Self {
            problem: Arc::new(Problem::new(model, &options.strategy)),
            domains: model.variables.iter().chain(&model.parameters).map(|quantity| quantity.domain).collect(),
            options: options.clone(),
            default_backend: options.backend.map_or_else(Backend::detect, Ok)?,
        })
    }

    /// The options of the next search.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// The names of the variables.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.problem.system.program().inputs()[..self.problem.variables].iter().map(|input| &*input.name)
    }

    /// The box that a search starts from.
    pub fn domain(&self) -> Vec<Interval> {
        self.domains[..self.problem.variables].iter().map(|&domain| outer(domain)).collect()
    }

    /// Whether the solutions form curves or regions, so that the answer is a paving. They do if there are fewer
    /// equations than variables. With interval parameters they also do if there are more, or on [`Options::pave`].
    pub fn finds_set(&self) -> bool {
        self.system().is_set(self.options.pave)
    }

    /// Searches the whole domain.
    pub fn solve(&self) -> Result<Answer, Error> {
        let (mut collector, mut boxes) = (self.collector(), Vec::new());
        let progress = self.search(vec![self.domain()], |region| {
            boxes.extend(collector.add(region));
            ControlFlow::Continue(())
        })?;
        boxes.extend(collector.finish());
        boxes.extend(progress.pending.into_iter().map(|bounds| Region::new(Kind::Pending, bounds)));
        let variables = self.variables().map(str::to_owned).collect();
        Ok(Answer { status: progress.status, variables, boxes, stats: progress.stats })
    }

    /// Searches some boxes, and gives what it finds to `sink` as it goes. The sink may stop the search.
    ///
    /// Each solution in `pending` ends up in a region, or in a box of the returned progress, from which another call
    /// goes on. One call reports each root once; a [`Collector`] does the same across calls.
    pub fn search(
        &self,
        pending: Vec<Vec<Interval>>,
        mut sink: impl FnMut(Region) -> ControlFlow<()> + Send,
    ) -> Result<Progress, Error> {
        check_float_environment()?;
        self.options.check()?;
        let variables = self.problem.variables;
        if let Some(wrong) = pending.iter().find(|bounds| bounds.len() != variables) {
            return Err(Error::invalid(format!("a box has {} intervals for {variables} variables", wrong.len())));
        }
        search::run(&self.task(), pending, &mut sink)
    }

    /// Starts to gather the regions of one or more searches into an answer.
    pub fn collector(&self) -> Collector {
        Collector::new(self.finds_set(), self.precision())
    }

    pub(crate) fn system(&self) -> System<'_> {
        let (code, variables) = (&self.problem.system, self.problem.variables);
        System {
            code,
            variables,
            domains: &self.domains,
            backend: self.options.backend.unwrap_or(self.default_backend),
        }
    }

    fn precision(&self) -> Precision {
        Precision { absolute: self.options.eps.unwrap_or(1e-8), relative: self.options.rel_eps }
    }

    pub(crate) fn task(&self) -> Task<'_> {
        let default_limit = (4_000_000 / self.problem.variables.max(1)).min(200_000);
        Task {
            problem: &self.problem,
            system: self.system(),
            domains: &self.domains,
            options: &self.options,
            backend: self.options.backend.unwrap_or(self.default_backend),
            precision: self.precision(),
            max_boxes: self.options.max_boxes.unwrap_or(if self.finds_set() { usize::MAX } else { default_limit }),
        }
    }
}

/// The smallest interval of doubles that holds a domain.
pub(crate) fn outer(domain: Domain) -> Interval {
    let [lo, hi] = domain.outer();
    Interval::new(lo, hi)
}
