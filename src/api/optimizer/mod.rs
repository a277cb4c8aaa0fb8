//! Finding the global optimum of a model's objective, with proof.

mod options;
mod result;
mod state;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::time::Instant;

pub use options::OptimizeOptions;
pub use state::OptimizerState;

use crate::base::cut::Precision;
use crate::base::{Stop, check_float_environment, check_model, outer, padded};
use crate::contract::UserContractors;
use crate::goals::optimum::{Component, Formulation, Gap, Minimum, Part, Record, SharedRecord};
use crate::search::Driver;
use crate::{Backend, Error, Interval, Model, Optimum, Options, Solver, Stats, Status};

/// The nodes that each of several parts gets before any is searched to its end. Tuning chose it.
const FIRST_NODES: u64 = 20;

/// With all optimisers wanted and no precision given: a box's width, as a multiple of a root's, and the most boxes.
const COARSER: f64 = 1e3;
const MAX_BOXES: usize = 20_000;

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

impl Solver {
    /// As [`optimize`], with the solver's present domains, parameters and options.
    ///
    /// Each call compiles the objective anew. A solver with contractors of your own is refused.
    ///
    /// ```
    /// use boxwood::{Model, OptimizeOptions, Options, Solver};
    ///
    /// let model = Model::parse("variables x in [-9, 9]; minimize x^2; constraints x <= 5; end")?;
    /// let mut solver = Solver::new(&model, &Options::default())?;
    /// solver.set_domain("x", 3.0..)?;
    /// assert!(solver.optimize(&OptimizeOptions::default())?.objective.contains(9.0));
    /// # Ok::<(), boxwood::Error>(())
    /// ```
    pub fn optimize(&self, wanted: &OptimizeOptions) -> Result<Optimum, Error> {
        optimize(&self.model_to_optimize()?, self.options(), wanted)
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
    /// The options of the next search. The strategy must not change.
    pub options: Options,
    pub(crate) wanted: OptimizeOptions,
}

impl Optimizer {
    /// Prepares to optimise a model, which must have an objective.
    pub fn new(model: &Model, options: &Options, wanted: &OptimizeOptions) -> Result<Self, Error> {
        check_model(model)?;
        wanted.check()?;
        let objective = model.objective.ok_or_else(|| Error::invalid("the model has no objective"))?;
        let formulation = Formulation::new(model, objective, wanted.eq_tol);
        Ok(Self {
            // The optimisers of independent parts combine in every way, so all of them are sought in one search.
            parts: formulation
                .components(wanted.all || !options.strategy.blocks)
                .into_iter()
                .map(|part| (part, OnceLock::new()))
                .collect(),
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
            parts: self.components().map(|component| component.variables.clone()).collect(),
            records: self.components().map(|component| Record::new(vec![domain(component)])).collect(),
            is_share: false,
            lent: 0,
            stats: Stats::default(),
        }
    }

    /// Starts again from a state whose parts another compiler chose. Only its best point is of use, and is proved anew.
    pub(crate) fn restart(&self, earlier: &OptimizerState) -> OptimizerState {
        let known: HashMap<_, _> = earlier.best_point().collect();
        let mut near = OptimizerState { is_share: true, ..self.start() };
        for (record, variables) in near.records.iter_mut().zip(&near.parts) {
            for (part, variable) in record.pending[0].iter_mut().zip(variables) {
                *part = known.get(variable).map_or(*part, |&best| padded(&[best], 1.0, 0.0)[0]);
            }
        }
        self.search_parts(&mut near, &self.options.stop(), None, Some(FIRST_NODES));
        let mut state = OptimizerState { stats: earlier.stats.clone(), ..self.start() };
        state.records.iter_mut().zip(near.records).for_each(|(record, near)| record.best = near.best);
        state
    }

    pub(crate) fn components(&self) -> impl Iterator<Item = &Component> {
        self.parts.iter().map(|part| &part.0)
    }

    /// Searches the pending boxes of a state or a share, within the limits of the options, which count from this call.
    pub fn search(&self, state: &mut OptimizerState) -> Result<Status, Error> {
        self.search_until(state, &self.options.stop(), self.last_node(state))
    }

    /// The count of nodes at which a search that begins now must end.
    pub(crate) fn last_node(&self, state: &OptimizerState) -> Option<u64> {
        self.options.max_nodes.map(|limit| state.stats.nodes.saturating_add(limit))
    }

    pub(crate) fn search_until(
        &self,
        state: &mut OptimizerState,
        stop: &Stop,
        last_node: Option<u64>,
    ) -> Result<Status, Error> {
        check_float_environment()?;
        self.options.check()?;
        self.check(state)?;
        let (start, mut status) = (Instant::now(), Status::Complete);
        // The gap of each part depends on the values of the others, so all get a first look.
        if self.parts.len() > 1 {
            self.search_parts(state, stop, last_node, Some(FIRST_NODES));
        }
        while status == Status::Complete && self.has_work(state) {
            status = self.search_parts(state, stop, last_node, None);
        }
        state.stats.seconds += start.elapsed().as_secs_f64();
        Ok(status)
    }

    /// Refuses a state that cannot be one of this optimisation.
    pub fn check(&self, state: &OptimizerState) -> Result<(), Error> {
        let fits = self.components().map(|component| &component.variables).eq(&state.parts);
        fits.then_some(()).ok_or_else(|| Error::invalid("the state belongs to another optimisation"))
    }

    /// Whether any box is pending. Once every share is back, this may settle the whole, or give a part new boxes.
    pub fn has_work(&self, state: &mut OptimizerState) -> bool {
        if state.is_whole() {
            if state.records.iter().any(Record::is_infeasible) {
                state.records.fill(Record::new(Vec::new()));
            } else if state.pending() == 0 {
                self.reopen(state);
            }
        }
        state.pending() > 0
    }

    fn search_parts(
        &self,
        state: &mut OptimizerState,
        stop: &Stop,
        last_node: Option<u64>,
        each: Option<u64>,
    ) -> Status {
        let (mut total, is_whole) = (total_value(&state.records), state.is_whole());
        for (index, record) in state.records.iter_mut().enumerate().filter(|part| !part.1.pending.is_empty()) {
            if let Some(status) = stop.reason() {
                return status;
            }
            let left = last_node.map(|last| last.saturating_sub(state.stats.nodes));
            let options = Options { max_nodes: left.into_iter().chain(each).min(), ..self.options.clone() };
            let others = total - total_value(std::slice::from_ref(record));
            let status = self.search_part(index, record, self.gap(others), &options, stop, &mut state.stats);
            total = others + total_value(std::slice::from_ref(record));
            if is_whole && record.is_infeasible() {
                // One infeasible part settles the whole.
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
        let max_boxes = options.max_boxes.unwrap_or(MAX_BOXES).saturating_sub(kept.len()).max(1);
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
        record.drop_beaten();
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

    /// Starts again on the parts whose gap has turned out too wide for the final value.
    fn reopen(&self, state: &mut OptimizerState) {
        let total = total_value(&state.records);
        if self.parts.len() > 1 && !self.wanted.is_met_by(self.bounds(state)) {
            for (record, part) in state.records.iter_mut().zip(&self.parts).filter(|part| part.0.stuck.is_none()) {
                let upper = record.upper();
                if record.floor < upper - 1.5 * self.gap(total - upper).at(upper) {
                    *record = Record { best: record.best.take(), ..Record::new(vec![domain(&part.0)]) };
                }
            }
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
