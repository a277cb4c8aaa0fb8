//! The library's front door: compile a model once, and search it as often as needed.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use boxwood_frontend::{Domain, Model};
use boxwood_isa::Role;

use crate::base::cut::Precision;
use crate::base::{Stop, check_float_environment, check_model, outer};
use crate::contract::{Contract, UserContractors};
use crate::goals::count::{ComplexCounting, ComplexCounts, Counting, LastCounts};
use crate::goals::paving::{Paver, TrialRun};
use crate::prove::period;
use crate::search::{Driver, Progress, Sink};
use crate::system::{Problem, System};
use crate::{Answer, Backend, Collector, Error, Interval, Kind, Options, Region, Stats, Status, Strategy};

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
///
/// ```
/// use boxwood::{ModelBuilder, Options, Solver};
///
/// let builder = ModelBuilder::new();
/// let (x, a) = (builder.variable("x", ..), builder.parameter("a", 2.0));
/// builder.require(x.sqr().equals(a));
///
/// let mut solver = Solver::new(&builder.build()?, &Options::default())?;
/// assert_eq!(solver.solve()?.boxes.len(), 2);
/// solver.set_domain("x", 0.0..)?;
/// solver.set_parameter("a", 9.0)?;
/// assert!(solver.solve()?.boxes[0].bounds[0].contains(3.0));
/// # Ok::<(), boxwood::Error>(())
/// ```
#[derive(Clone)]
pub struct Solver {
    problem: Arc<Problem>,
    /// The domain of each variable, and then of each parameter.
    domains: Vec<Domain>,
    options: Options,
    contractors: UserContractors,
    default_backend: Backend,
    trial_run: Arc<TrialRun>,
    counts: Arc<LastCounts>,
    complex_counts: Option<Arc<ComplexCounts>>,
    /// The model as it was written, if it has an objective.
    with_objective: Option<Arc<Model>>,
}

impl Solver {
    /// Compiles a model. The strategy is fixed from here on; the other options can still change.
    pub fn new(model: &Model, options: &Options) -> Result<Self, Error> {
        Self::compile(model, options, Problem::new)
    }

    /// A solver whose constraints are the model's, one for one.
    pub(crate) fn as_written(model: &Model, options: &Options) -> Result<Self, Error> {
        Self::compile(model, options, |model, strategy, stop| Problem::as_written(model.clone(), strategy, stop))
    }

    /// Counts the roots of each polynomial block at once, where it would wait for the search to prove slow.
    pub(crate) fn counting_first(self) -> Self {
        Self { counts: Arc::new(LastCounts::first()), ..self }
    }

    fn compile(
        model: &Model,
        options: &Options,
        compile: fn(&Model, &Strategy, &Stop) -> Problem,
    ) -> Result<Self, Error> {
        check_model(model)?;
        if model.variables.is_empty() {
            return Err(Error::invalid("the model has no variables"));
        }
        options.check()?;
        Ok(Self {
            problem: Arc::new(compile(model, &options.strategy, &options.stop())),
            domains: model.variables.iter().chain(&model.parameters).map(|quantity| quantity.domain).collect(),
            options: options.clone(),
            contractors: UserContractors::default(),
            default_backend: options.backend.map_or_else(Backend::detect, Ok)?,
            trial_run: Arc::default(),
            counts: Arc::default(),
            complex_counts: ComplexCounts::new(model, &options.strategy, &options.stop()).map(Arc::new),
            with_objective: model.objective.map(|_| Arc::new(model.clone())),
        })
    }

    /// The options of the next search.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// Changes the domain of a variable, with no need to compile again.
    pub fn set_domain(&mut self, name: &str, domain: impl Into<Domain>) -> Result<(), Error> {
        self.set(Role::Variable, name, domain.into())
    }

    /// Changes a parameter to a double or a range, with no need to compile again.
    ///
    /// In a model's text a parameter is a constant with an interval, such as `a in [1, 2]`.
    pub fn set_parameter(&mut self, name: &str, value: impl Into<Domain>) -> Result<(), Error> {
        self.set(Role::Parameter, name, value.into())
    }

    fn set(&mut self, role: Role, name: &str, domain: Domain) -> Result<(), Error> {
        check_float_environment()?;
        let Some(index) = self.problem.index_of(role, name) else {
            let what = if role == Role::Variable { "variable" } else { "parameter" };
            return Err(Error::invalid(format!("the model has no {what} {name:?}")));
        };
        domain.check(name).map_err(Error::invalid)?;
        self.domains[index] = domain;
        if let Some(model) = self.problem.pinning.as_ref().filter(|_| role == Role::Parameter) {
            let model = self.with_present_domains(model);
            self.problem = Arc::new(Problem::new(&model, &self.problem.strategy, &Stop::NEVER));
            self.counts = Arc::default();
        }
        Ok(())
    }

    fn with_present_domains(&self, model: &Model) -> Model {
        let mut model = model.clone();
        let quantities = model.variables.iter_mut().chain(&mut model.parameters);
        quantities.zip(&self.domains).for_each(|(quantity, &domain)| quantity.domain = domain);
        model
    }

    /// The model with the present domains and parameters, if it can be optimised.
    pub(super) fn model_to_optimize(&self) -> Result<Model, Error> {
        if !self.contractors.is_empty() {
            return Err(Error::invalid("an optimisation runs no contractors of your own: state them as constraints"));
        }
        let model = self.with_objective.as_ref().ok_or_else(|| Error::invalid("the model has no objective"))?;
        Ok(self.with_present_domains(model))
    }

    /// Runs a contractor of your own at every node of later searches, after those added before it.
    ///
    /// Solutions that it discards are missing from the answer. See [`contractors`](crate::contractors).
    pub fn add_contractor(&mut self, contractor: impl Contract) -> Result<(), Error> {
        contractor.check(&self.variables().collect::<Vec<_>>())?;
        self.contractors.push(contractor);
        Ok(())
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
        self.solve_with(|_| ControlFlow::Continue(()))
    }

    /// Searches the whole domain, and shows each proved box of the answer to `on_root`, which may stop the search.
    ///
    /// The calls come one at a time, from any thread of the search, as soon as each box is proved. Roots that move
    /// with interval parameters come at the end. To stream a paving without keeping it, use [`search`](Self::search).
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let model = boxwood::Model::parse("variables x in [1, 1000]; constraints sin(x) = 0; end")?;
    /// let mut roots = Vec::new();
    /// let answer = boxwood::Solver::new(&model, &Default::default())?.solve_with(|root| {
    ///     roots.push(root.bounds[0].mid());
    ///     if roots.len() < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    /// })?;
    /// assert_eq!((roots.len(), answer.status), (3, boxwood::Status::Interrupted));
    /// # Ok::<(), boxwood::Error>(())
    /// ```
    pub fn solve_with(&self, mut on_root: impl FnMut(&Region) -> ControlFlow<()> + Send) -> Result<Answer, Error> {
        let mut flow = ControlFlow::Continue(());
        let mut show = |region: &Region| {
            if flow.is_continue() && !matches!(region.kind, Kind::Unknown | Kind::Pending) {
                flow = on_root(region);
            }
            flow
        };
        // The collector may still narrow, merge or prove the boxes of roots that move.
        let shows_late = !self.finds_set() && (0..self.domains.len()).any(|input| self.system().is_adjustable(input));
        let (start, mut collector, mut boxes) = (Instant::now(), self.collector(), Vec::new());
        let progress = self.search(vec![self.domain()], |region| {
            let flow = if shows_late { ControlFlow::Continue(()) } else { show(&region) };
            boxes.extend(collector.add(region));
            flow
        })?;
        boxes.extend(collector.finish());
        if shows_late {
            _ = boxes.iter().try_for_each(show);
        }
        boxes.extend(progress.pending.into_iter().map(|bounds| Region::new(Kind::Pending, bounds)));
        let variables = self.variables().map(str::to_owned).collect();
        let stats = Stats { seconds: start.elapsed().as_secs_f64(), ..progress.stats };
        Ok(Answer { status: progress.status, variables, boxes, stats })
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
        let periodic = self.periodic()?;
        period::check(System { periodic: &periodic, ..self.system() })?;
        // A sink in another language may change its thread's arithmetic, and the search must not go on with that.
        let mut arithmetic = Ok(());
        let start = Instant::now();
        let mut progress = self.drive(pending, &periodic, &mut |region| {
            let flow = sink(region);
            check_float_environment().map_err(|error| arithmetic = Err(error)).map_or(ControlFlow::Break(()), |()| flow)
        });
        progress.stats.seconds = start.elapsed().as_secs_f64();
        arithmetic.map(|()| progress)
    }

    /// Gives the driver the goal that suits the model.
    fn drive(&self, pending: Vec<Vec<Interval>>, periodic: &[usize], sink: &mut Sink) -> Progress {
        let (options, stop) = (&self.options, &self.options.stop());
        let (system, user_contractors) = (System { stop, periodic, ..self.system() }, &self.contractors);
        let driver =
            Driver { options, stop, max_boxes: self.max_boxes(), variables: system.variables, user_contractors };
        let cells = pending.iter().filter_map(|bounds| system.cell_in_domain(bounds));
        if !self.finds_set() {
            let is_whole = pending == [self.domain()];
            return self.counts.lend(is_whole, |counts| {
                let search = || Counting::new(system, self.precision(), counts, &pending);
                let goal = || ComplexCounting::new(search(), self.complex_counts.as_deref());
                let mut progress = driver.run(cells.collect(), goal, sink);
                // An answer that leaves roots out on purpose must not claim to hold them all.
                if is_whole && periodic.is_empty() && user_contractors.is_empty() {
                    progress.stats.count = counts.evidence(&self.problem);
                }
                progress
            });
        }
        let Some(resolution) = self.trial_run.resolution(system, options) else {
            return Progress { status: stop.reason().unwrap_or(Status::Timeout), pending, stats: Stats::default() };
        };
        driver.run(cells.map(|cell| system.cell(&cell)).collect(), || Paver::new(system, resolution.clone()), sink)
    }

    /// Starts to gather the regions of one or more searches into an answer.
    pub fn collector(&self) -> Collector {
        Collector::new(self.clone())
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    /// The problem with its domains, and a signal to stop that never comes.
    pub(crate) fn system(&self) -> System<'_> {
        static NEVER: Stop = Stop::NEVER;
        let backend = self.options.backend.unwrap_or(self.default_backend);
        System {
            problem: &self.problem,
            variables: self.problem.variables,
            domains: &self.domains,
            periodic: &[],
            backend,
            stop: &NEVER,
        }
    }

    /// The precision of a search for roots.
    pub(crate) fn precision(&self) -> Precision {
        let relative = self.options.rel_eps;
        self.options
            .eps
            .map_or_else(|| Precision::suited_to(&self.domain(), relative), |eps| Precision::uniform(eps, relative))
    }

    /// The indices of the periodic variables.
    pub(crate) fn periodic(&self) -> Result<Vec<usize>, Error> {
        let index = |name: &String| {
            let index = self.problem.index_of(Role::Variable, name);
            index.ok_or_else(|| {
                Error::invalid(format!("{name:?} is to be periodic, but the model has no such variable"))
            })
        };
        let mut indices = self.options.periodic.iter().map(index).collect::<Result<Vec<_>, _>>()?;
        indices.sort_unstable();
        indices.dedup();
        Ok(indices)
    }

    /// The limit on boxes that holds, whether it was asked for or not.
    pub(crate) fn max_boxes(&self) -> usize {
        let for_roots = (4_000_000 / self.problem.variables.max(1)).min(200_000);
        self.options.max_boxes.unwrap_or(if self.finds_set() { usize::MAX } else { for_roots })
    }
}
