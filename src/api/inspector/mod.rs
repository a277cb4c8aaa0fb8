//! What can be learnt at a proved box: derived values, more digits, and the Jacobian.

mod accuracy;
mod digits;
mod values;

use std::sync::Arc;

use boxwood_frontend::Derived;
use digits::Refiner;
use values::Values;

use crate::base::{Stop, check_float_environment, check_model, outer};
use crate::{Error, Interval, Kind, Model, Monitor, Region};

/// Adds derived values and more digits to the boxes of an answer, and gives the Jacobian there.
///
/// It has the parameters' values that the model had when it was made. After
/// [`Solver::set_parameter`](crate::Solver::set_parameter), change [`Model::parameters`] too and make a new one.
///
/// ```
/// use boxwood::{Inspector, Options, Reader};
///
/// let parsed = Reader::new().show("area = pi*r^2").read_inline("r^2 = 2; r >= 0", &[])?;
/// let mut root = boxwood::solve(&parsed.model, &Options::default())?.boxes.remove(0);
/// let mut inspector = Inspector::new(&parsed.model)?.with_values(&parsed.derived)?.with_digits(30)?;
/// inspector.annotate(&mut root)?;
/// assert!(root.values[0].bounds.contains(std::f64::consts::TAU));
/// assert!(root.digits.as_ref().unwrap()[0][0].starts_with("1.41421356237309504880168872420"));
/// assert!(inspector.jacobian(&root)?[0][0].contains(8f64.sqrt()));
/// # Ok::<(), boxwood::Error>(())
/// ```
pub struct Inspector {
    model: Model,
    values: Option<Values>,
    digits: Option<usize>,
    /// Each of these is made on its first use.
    refiner: Option<Refiner>,
    equations: Option<Values>,
    stop: Stop,
}

impl Inspector {
    /// The most digits that can be asked for.
    pub const MAX_DIGITS: usize = 1000;

    /// Prepares to inspect the solutions of a model.
    pub fn new(model: &Model) -> Result<Self, Error> {
        check_model(model)?;
        Ok(Self { model: model.clone(), values: None, digits: None, refiner: None, equations: None, stop: Stop::NEVER })
    }

    /// Makes [`annotate`](Self::annotate) fill [`Region::values`].
    pub fn with_values(self, derived: &Derived) -> Result<Self, Error> {
        let values = Values::new(derived.beside(&self.model).map_err(Error::invalid)?)?;
        Ok(Self { values: Some(values), ..self })
    }

    /// Makes [`annotate`](Self::annotate) fill [`Region::digits`], with this many significant digits.
    pub fn with_digits(self, digits: usize) -> Result<Self, Error> {
        if !(1..=Self::MAX_DIGITS).contains(&digits) {
            return Err(Error::invalid(format!("the digits must be from 1 to {}, not {digits}", Self::MAX_DIGITS)));
        }
        Ok(Self { digits: Some(digits), ..self })
    }

    /// Lets another thread cancel the work on digits.
    #[must_use]
    pub fn with_monitor(self, monitor: Arc<Monitor>) -> Self {
        self.with_stop(Stop::new(Some(monitor), None))
    }

    pub(crate) fn with_stop(self, stop: Stop) -> Self {
        Self { stop, refiner: None, ..self }
    }

    /// Gives a proved box its values, and a [`Unique`](Kind::Unique) one its digits. Other boxes stay as they are.
    ///
    /// If a root cannot be refined, the error says why, and the box still gets its values.
    pub fn annotate(&mut self, region: &mut Region) -> Result<(), Error> {
        if matches!(region.kind, Kind::Unknown | Kind::Pending) {
            return Ok(());
        }
        self.check(region)?;
        if let Some(values) = &mut self.values {
            region.values = values.on(&region.bounds);
        }
        let Some(digits) = self.digits.filter(|_| region.kind == Kind::Unique) else { return Ok(()) };
        let refiner = match &mut self.refiner {
            Some(refiner) => refiner,
            none => none.insert(Refiner::new(&self.model, self.stop.clone())?),
        };
        refiner.annotate(region, self.values.as_ref().map(|values| &values.model), digits)
    }

    /// Encloses the Jacobian on a box: a row for each equation `a = b`, with the derivative of `a − b` by each variable.
    ///
    /// At a kink it holds the slopes of both sides. It is an error if an equation may jump or be undefined in the box.
    pub fn jacobian(&mut self, region: &Region) -> Result<Vec<Vec<Interval>>, Error> {
        self.check(region)?;
        let equations = match &mut self.equations {
            Some(equations) => equations,
            none => none.insert(Values::of_equations(&self.model)?),
        };
        equations.gradients(&region.bounds)
    }

    fn check(&self, region: &Region) -> Result<(), Error> {
        let (given, needed) = (region.bounds.len(), self.model.variables.len());
        if given != needed {
            return Err(Error::invalid(format!("a box has {given} intervals for {needed} variables")));
        } else if region.bounds.iter().any(|interval| interval.is_empty()) {
            return Err(Error::invalid("a box has an interval that holds no number"));
        }
        check_float_environment()
    }
}

/// A box over a model's variables, followed by the domains of its parameters.
fn cell(model: &Model, bounds: &[Interval]) -> Vec<Interval> {
    bounds.iter().copied().chain(model.parameters.iter().map(|parameter| outer(parameter.domain))).collect()
}
