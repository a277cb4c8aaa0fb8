//! Bounding the values of a model's expressions.

use std::sync::Arc;

use boxwood_frontend::{Comparison, Constraint, Domain, Layout, Model};

use crate::base::{Stop, check_float_environment, outer};
use crate::contract::extension::Workspace;
use crate::goals::range;
use crate::{Backend, Error, Extension, Interval, Monitor, Occurrence, TrueRange};

/// Bounds a model's expressions: for each constraint the one that is compared with zero, and then the objective.
///
/// A box has one interval for each variable, and then one for each parameter.
///
/// ```
/// use boxwood::{Bounder, Extension, Model};
///
/// let mut bounder = Bounder::new(&Model::parse("variables x in [0.5, 2]; constraints x^3 - x = 0; end")?)?;
/// let domain = bounder.domain();
/// assert!(bounder.bound(0, Extension::Natural, &domain)?.hi() >= 7.5);
/// assert!(bounder.bound(0, Extension::Og, &domain)?.hi() < 6.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bounder {
    /// With the objective as its last constraint.
    model: Arc<Model>,
    domains: Vec<Domain>,
    pub(super) written: Workspace,
    /// Compiled when it is first asked for.
    horner: Option<Workspace>,
    stop: Stop,
}

impl Bounder {
    /// Compiles a model for the default back end.
    pub fn new(model: &Model) -> Result<Self, Error> {
        crate::base::check_model(model)?;
        let mut model = model.clone();
        let objective = model.objective.take();
        let as_constraint = |expr| Constraint { expr, comparison: Comparison::AtMost, source: "the objective".into() };
        model.constraints.extend(objective.map(as_constraint));
        Ok(Self {
            written: Workspace::new(model.compile(Layout::Occurrences), Backend::detect()?),
            domains: model.variables.iter().chain(&model.parameters).map(|quantity| quantity.domain).collect(),
            model: Arc::new(model),
            horner: None,
            stop: Stop::default(),
        })
    }

    /// Lets another thread cancel [`true_range`](Self::true_range), which then gives the bounds that it has.
    pub fn set_monitor(&mut self, monitor: Arc<Monitor>) {
        self.stop = Stop::new(Some(monitor), None);
    }

    /// Where each expression comes from, in order.
    pub fn expressions(&self) -> Vec<&str> {
        self.model.constraints.iter().map(|constraint| &*constraint.source).collect()
    }

    /// The box of the model's domains.
    pub fn domain(&self) -> Vec<Interval> {
        self.domains.iter().map(|&domain| outer(domain)).collect()
    }

    /// Holds an expression's value at every point of a box where it is defined.
    pub fn bound(&mut self, expression: usize, extension: Extension, bounds: &[Interval]) -> Result<Interval, Error> {
        self.check(expression, bounds.len())?;
        let backend = self.written.machine.backend();
        let workspace = match extension {
            Extension::Horner => self.horner.get_or_insert_with(|| {
                let mut nested = Model::clone(&self.model);
                for constraint in &mut nested.constraints {
                    constraint.expr = nested.graph.horner(constraint.expr);
                }
                Workspace::new(nested.compile(Layout::Shared), backend)
            }),
            _ => &mut self.written,
        };
        Ok(workspace.forms(expression).bound(extension, bounds))
    }

    /// How [`Extension::Og`] groups an expression's occurrences on a box, variable by variable and from left to right.
    ///
    /// There are none where the expression may jump or be undefined.
    pub fn grouping(&mut self, expression: usize, bounds: &[Interval]) -> Result<Vec<Occurrence>, Error> {
        self.check(expression, bounds.len())?;
        Ok(self.written.forms(expression).grouping(bounds))
    }

    /// Subdivides the model's domain until both ends of an expression's true range are known to within `tolerance`.
    ///
    /// It gives up after some seconds, or when the doubles run out; the result then says so.
    pub fn true_range(&mut self, expression: usize, tolerance: f64) -> Result<TrueRange, Error> {
        self.check(expression, self.domains.len())?;
        if !(tolerance.is_finite() && tolerance > 0.0) {
            return Err(Error::invalid(format!("the tolerance must be a positive number, not {tolerance}")));
        }
        let mut range = range::true_range(&mut self.written.forms(expression), &self.domains, tolerance, &self.stop);
        if !range.converged {
            // A search that was cancelled may not have begun on the second end.
            range.outer = range.outer.intersection(self.bound(expression, Extension::Natural, &self.domain())?);
        }
        Ok(range)
    }

    pub(super) fn check(&self, expression: usize, intervals: usize) -> Result<(), Error> {
        let (expressions, size) = (self.model.constraints.len(), self.domains.len());
        if expression >= expressions {
            return Err(Error::invalid(format!("there is no expression {expression}: the model has {expressions}")));
        }
        if intervals != size {
            return Err(Error::invalid(format!("a box has {intervals} intervals where {size} are needed")));
        }
        check_float_environment()
    }
}
