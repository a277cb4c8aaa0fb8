//! Finding the global optimum of a model's objective, with proof.

use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::time::Instant;

use crate::base::cut::Precision;
use crate::base::{Stop, check_float_environment, check_model, cluster_boxes, outer};
use crate::contract::UserContractors;
use crate::goals::optimum::{Component, Formulation, Gap, Minimum, Part, Record, SharedRecord};
use crate::search::Driver;
use crate::vm::scalar::sum_up;
use crate::{Backend, Error, Interval, Model, Optimum, Options, Outcome, Stats, Status};

/// The nodes that each of several parts gets before any is searched to its end. Tuning chose it.
const FIRST_NODES: u64 = 20;

/// With all optimisers wanted and no precision given: a box's width, as a multiple of a root's, and the most boxes.
const COARSER: f64 = 1e3;
const MAX_BOXES: usize = 20_000;

/// What an optimisation is to find. Start from `OptimizeOptions::default()` and set what you need.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OptimizeOptions {
    /// The search ends when the bounds on the optimum are this close. The default is 10⁻⁶.
    pub abs_gap: f64,
    /// It also ends when their distance is this share of the larger magnitude. The default is 10⁻⁶.
    pub rel_gap: f64,
    /// Lets each equation h = 0 hold as |h| ≤ this. By default equations hold exactly.
    pub eq_tol: Option<f64>,
    /// Encloses every global optimiser, in boxes as narrow as [`Options::eps`].
    pub all: bool,
}

impl Default for OptimizeOptions {
    fn default() -> Self {
        Self { abs_gap: 1e-6, rel_gap: 1e-6, eq_tol: None, all: false }
    }
}

impl OptimizeOptions {
    fn check(&self) -> Result<(), Error> {
        let sizes = [("abs-gap", self.abs_gap), ("rel-gap", self.rel_gap), ("eq-tol", self.eq_tol.unwrap_or(0.0))];
        if let Some((name, value)) = sizes.into_iter().find(|size| !(size.1.is_finite() && size.1 >= 0.0)) {
            return Err(Error::invalid(format!("{name} must be a finite number that is not negative, not {value}")));
        }
        if self.rel_gap >= 1.0 {
            return Err(Error::invalid(format!("rel-gap must be below 1, not {}", self.rel_gap)));
        }
        Ok(())
    }

    fn is_met_by(&self, bounds: Interval) -> bool {
        bounds.is_bounded() && sum_up(bounds.hi(), -bounds.lo()) <= self.abs_gap.max(self.rel_gap * bounds.magnitude())
    }
}

/// Finds the global optimum of a model's objective, and a feasible point that comes within the gap of it.
///
/// ```
/// use boxwood::{Model, OptimizeOptions, Options, Outcome};
///
/// let model = Model::parse("variables x; y; minimize x + y; constraints x^2 + y^2 = 2; end")?;
/// let optimum = boxwood::optimize(&model, &Options::default(), &OptimizeOptions::default())?;
/// assert_eq!(optimum.outcome, Outcome::Optimal);
/// assert!(optimum.objective.contains(-2.0) && optimum.objective.width() < 1e-5);
/// # Ok::<(), boxwood::Error>(())
/// ```
pub fn optimize(model: &Model, options: &Options, wanted: &OptimizeOptions) -> Result<Optimum, Error> {
    let optimizer = Optimizer::new(model, options, wanted)?;
    let mut state = optimizer.start();
    let status = optimizer.search(&mut state)?;
    Ok(optimizer.optimum(&state, status))
}

/// What an optimisation has found and has left to do.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct OptimizerState {
    /// One for each part of the model.
    pub(crate) records: Vec<Record>,
    pub stats: Stats,
}

impl OptimizerState {
    /// How many boxes are left to search.
    pub fn pending(&self) -> usize {
        self.records.iter().map(|record| record.pending.len()).sum()
    }

    /// Adds what a search of other boxes of the same model found, and what it left.
    pub fn merge(&mut self, other: Self) {
        self.records.iter_mut().zip(other.records).for_each(|(record, other)| record.merge(other));
        self.stats.absorb(&other.stats);
    }
}

/// An optimisation that can stop and go on, for checkpoints and clusters.
#[doc(hidden)]
pub struct Optimizer {
    formulation: Formulation,
    /// Each is compiled when it is first searched.
    parts: Vec<(Component, OnceLock<Part>)>,
    variables: Vec<String>,
    maximizes: bool,
    backend: Backend,
    pub options: Options,
    wanted: OptimizeOptions,
}

impl Optimizer {
    pub fn new(model: &Model, options: &Options, wanted: &OptimizeOptions) -> Result<Self, Error> {
        check_model(model)?;
        wanted.check()?;
        let objective = model.objective.ok_or_else(|| Error::invalid("the model has no objective"))?;
        let formulation = Formulation::new(model, objective, wanted.eq_tol);
        Ok(Self {
            // The optimisers of independent parts combine in every way, so all of them are sought in one search.
            parts: formulation.components(wanted.all).into_iter().map(|part| (part, OnceLock::new())).collect(),
            formulation,
            variables: model.variables.iter().chain(&model.parameters).map(|each| each.name.to_string()).collect(),
            maximizes: model.maximizes,
            backend: options.backend.map_or_else(Backend::detect, Ok)?,
            options: options.clone(),
            wanted: *wanted,
        })
    }

    /// The state in which the whole domain is left to search.
    pub fn start(&self) -> OptimizerState {
        OptimizerState {
            records: self.parts.iter().map(|part| Record::new(vec![domain(&part.0)])).collect(),
            stats: Stats::default(),
        }
    }

    /// Searches the pending boxes, within the limits of the options, which count from this call.
    pub fn search(&self, state: &mut OptimizerState) -> Result<Status, Error> {
        check_float_environment()?;
        self.options.check()?;
        let (start, stop) = (Instant::now(), self.options.stop());
        let last_node = self.options.max_nodes.map(|limit| state.stats.nodes.saturating_add(limit));
        let mut status = Status::Complete;
        // The gap of each part depends on the values of the others, so all get a first look.
        if self.parts.len() > 1 {
            self.search_parts(state, &stop, last_node, Some(FIRST_NODES));
        }
        while state.pending() > 0 || self.reopen(state) {
            status = self.search_parts(state, &stop, last_node, None);
            if status != Status::Complete {
                break;
            }
        }
        state.stats.seconds += start.elapsed().as_secs_f64();
        Ok(status)
    }

    fn search_parts(
        &self,
        state: &mut OptimizerState,
        stop: &Stop,
        last_node: Option<u64>,
        each: Option<u64>,
    ) -> Status {
        let mut total = total_value(&state.records);
        for (index, record) in state.records.iter_mut().enumerate().filter(|part| !part.1.pending.is_empty()) {
            if let Some(status) = stop.reason() {
                return status;
            }
            let left = last_node.map(|last| last.saturating_sub(state.stats.nodes));
            let options = Options { max_nodes: left.into_iter().chain(each).min(), ..self.options.clone() };
            let others = total - total_value(std::slice::from_ref(record));
            let status = self.search_part(index, record, self.gap(others), &options, stop, &mut state.stats);
            total = others + total_value(std::slice::from_ref(record));
            if record.lower() == f64::INFINITY {
                // One infeasible part settles the whole.
                state.records.iter_mut().for_each(|record| *record = Record::new(Vec::new()));
                break;
            }
            if status != Status::Complete && each.is_none() {
                return status;
            }
        }
        Status::Complete
    }

    /// Several parts share half of the gap, which leaves room for their values to change.
    fn gap(&self, offset: f64) -> Gap {
        let share = if self.parts.len() > 1 { 0.5 / self.parts.len() as f64 } else { 1.0 };
        Gap { absolute: share * self.wanted.abs_gap, relative: share * self.wanted.rel_gap, offset }
    }

    fn search_part(
        &self,
        index: usize,
        record: &mut Record,
        gap: Gap,
        options: &Options,
        stop: &Stop,
        stats: &mut Stats,
    ) -> Status {
        let (component, part) = &self.parts[index];
        let part = part.get_or_init(|| Part::new(component, &options.strategy, stop));
        let (system, precision) = (part.system(self.backend, stop), self.precision(component));
        let cells = record.pending.drain(..).filter_map(|bounds| part.cell(system, &bounds)).collect();
        let mut kept = std::mem::take(&mut record.kept);
        let show = |bounds: Interval| {
            let total = bounds + Interval::point(gap.offset);
            options
                .monitor
                .iter()
                .for_each(|monitor| monitor.show_optimum(if self.maximizes { -total } else { total }));
        };
        let shared = SharedRecord::new(record.clone(), gap, self.wanted.all, &show);
        let max_boxes = options.max_boxes.unwrap_or(MAX_BOXES);
        let driver = Driver {
            options,
            stop,
            max_boxes,
            variables: system.variables,
            user_contractors: &UserContractors::default(),
        };
        let progress = driver.run(cells, || Minimum::new(system, part, &shared, &precision), &mut |region| {
            kept.push(region.bounds);
            ControlFlow::Continue(())
        });
        *record = Record { pending: progress.pending, kept, ..shared.into_record() };
        stats.absorb(&progress.stats);
        progress.status
    }

    fn precision(&self, component: &Component) -> Precision {
        let suited = || {
            let roots = Precision::suited_to(&domain(component), self.options.rel_eps);
            Precision {
                absolute: roots.absolute.iter().map(|width| COARSER * width).collect(),
                relative: COARSER * roots.relative,
                ..roots
            }
        };
        self.options.eps.map_or_else(suited, |eps| Precision::uniform(eps, self.options.rel_eps))
    }

    /// Starts again on the parts whose gap has turned out too wide for the final value. Says whether there are any.
    fn reopen(&self, state: &mut OptimizerState) -> bool {
        let total = total_value(&state.records);
        if self.parts.len() > 1 && !self.wanted.is_met_by(self.bounds(state)) {
            for (record, part) in state.records.iter_mut().zip(&self.parts).filter(|part| part.0.stuck.is_none()) {
                let upper = record.upper();
                if record.floor < upper - 1.5 * self.gap(total - upper).at(upper) {
                    *record = Record { best: record.best.take(), ..Record::new(vec![domain(&part.0)]) };
                }
            }
        }
        state.pending() > 0
    }

    /// Bounds on the minimum of the formulation.
    fn bounds(&self, state: &OptimizerState) -> Interval {
        let (mut lower, mut upper) = (0.0, 0.0);
        for (record, (_, part)) in state.records.iter().zip(&self.parts) {
            let natural = part.get().map_or(f64::NEG_INFINITY, |part| part.natural_bound(self.backend));
            let least = record.lower().max(natural);
            if least == f64::INFINITY {
                return Interval::EMPTY;
            }
            (lower, upper) = (-sum_up(-lower, -least), sum_up(upper, record.upper()));
        }
        Interval::new(lower.min(f64::MAX), upper.max(f64::MIN))
    }

    /// What a state proves. `status` is that of the last search.
    pub fn optimum(&self, state: &OptimizerState, status: Status) -> Optimum {
        let bounds = self.bounds(state);
        let recover = |parts: &[&[Interval]]| {
            let known = self
                .parts
                .iter()
                .zip(parts)
                .flat_map(|(part, &bounds)| part.0.variables.iter().copied().zip(bounds.iter().copied()));
            self.formulation.recover(known)[..self.variables.len()].to_vec()
        };
        let best: Option<Vec<_>> = state.records.iter().map(|record| Some(&record.best.as_ref()?.bounds[..])).collect();
        let outcome = match bounds {
            _ if bounds.is_empty() => Outcome::Infeasible,
            _ if self.wanted.is_met_by(bounds) => Outcome::Optimal,
            _ => Outcome::Open,
        };
        let gave_up = outcome == Outcome::Open && status == Status::Complete;
        let obstacles = state.records.iter().filter_map(|record| Some(record.stuck?.1));
        let boxes = state.records.iter().flat_map(|record| record.kept.iter().chain(&record.pending));
        let boxes =
            boxes.filter(|cell| cell.last().is_some_and(|y| y.lo() <= bounds.hi())).map(|cell| recover(&[cell]));
        Optimum {
            status: if gave_up { Status::Limit } else { status },
            outcome,
            obstacle: gave_up.then(|| obstacles.min().unwrap_or(crate::Obstacle::Precision)),
            maximizes: self.maximizes,
            variables: self.variables.clone(),
            objective: if self.maximizes { -bounds } else { bounds },
            point: best.map(|parts| recover(&parts)),
            boxes: self
                .wanted
                .all
                .then(|| cluster_boxes(boxes.filter(|cell| cell.iter().all(|part| !part.is_empty())))),
            eq_tol: self.wanted.eq_tol,
            stats: state.stats.clone(),
        }
    }
}

fn domain(component: &Component) -> Vec<Interval> {
    component.model.variables.iter().map(|variable| outer(variable.domain)).collect()
}

/// The sum of the best values, of the parts that have one.
fn total_value(records: &[Record]) -> f64 {
    records.iter().map(Record::upper).filter(|value| value.is_finite()).sum()
}
