//! Proves a solver's claims again, with the [reference interpreter](crate::reference) alone.
//!
//! The proofs walk the model's expressions as written, so they rest on neither the compiler nor the virtual machine.
//! They cover what each box claims. Only a count of roots lets them show that no solution was lost.
//!
//! ```
//! use boxwood::verify::{Verdict, Verifier};
//! use boxwood::{Interval, Kind, Model, Region};
//!
//! let model = Model::parse("variables x in [0, 9]; constraints x^2 = 2; end")?;
//! let claim = |lo, hi| Region::new(Kind::Unique, vec![Interval::new(lo, hi)]);
//! let verifier = Verifier::new(&model);
//! assert_eq!(verifier.region(&claim(1.41, 1.42)), Verdict::Confirmed);
//! assert!(matches!(verifier.region(&claim(1.42, 1.43)), Verdict::Refuted(_)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod blocks;
mod budget;
mod cases;
mod cell;
mod claim;
mod condition;
mod count;
mod degenerate;
mod exact;
mod exists;
mod feasible;
mod inner;
mod isolation;
mod lifted;
mod linear;
mod optimum;
mod part;
mod problem;
mod reach;
mod result;
mod root;
mod sweep;
mod system;
mod values;

use std::fmt;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use crate::base::{Stop, check_float_environment, outer};
use crate::reference::Enclosure;
use crate::{Answer, Interval, Kind, Model, Monitor, Region, Status};
use budget::Budget;
use condition::Condition;
use exact::Exact;
use part::Part;
pub use sweep::SweepVerdicts;

/// The work that any claim may take, in interval operations: a few seconds' worth. Tuning chose it, and the rest.
const BASE_WORK: u64 = 10_000_000;
/// A claim may also take this many passes over the model.
const PASSES: u64 = 1000;
/// It may also take this much for each entry of a dense Jacobian, as far as this order.
const WORK_PER_ENTRY: u64 = 100;
const MAX_DENSE_ORDER: u64 = 4000;
/// And this much for each pair of a variable and a parameter, as far as this many pairs.
const WORK_PER_PAIR: u64 = 100_000;
const MAX_PAIRS: u64 = 10_000;

const TIMED_OUT: &str = "the time ran out";
const INTERRUPTED: &str = "the check was interrupted";

/// What a reader of the verdicts must be told, unless [`Verifier::completeness`] has something to say.
pub const NOT_CHECKED: &str = "Not checked: that no solution was lost, since only a new search could show it.";

/// What became of one box's claim.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The claim is proved.
    Confirmed,
    /// The claim is proved false, for this reason.
    Refuted(String),
    /// Neither was proved, for this reason.
    Undecided(String),
    /// The box claims nothing: it is `pending`, or `unknown` without [`exists`](Region::exists).
    NoClaim,
}

impl Verdict {
    /// The verdict in a word or two.
    pub const fn name(&self) -> &'static str {
        match self {
            Self::Confirmed => "confirmed",
            Self::Refuted(_) => "refuted",
            Self::Undecided(_) => "undecided",
            Self::NoClaim => "no claim",
        }
    }

    /// Why the claim was not confirmed.
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Refuted(reason) | Self::Undecided(reason) => Some(reason),
            Self::Confirmed | Self::NoClaim => None,
        }
    }

    /// Whether all that the box claims, if anything, is proved.
    pub fn passes(&self) -> bool {
        self.reason().is_none()
    }

    /// Whether it is undecided because of a timeout or a cancellation.
    pub(crate) fn was_cut_short(&self) -> bool {
        matches!(self.reason(), Some(TIMED_OUT | INTERRUPTED))
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        self.reason().map_or(Ok(()), |reason| write!(f, ": {reason}"))
    }
}

/// A result whose variables are not the model's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OtherModel(String);

impl fmt::Display for OtherModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the result belongs to another model: {}", self.0)
    }
}

impl std::error::Error for OtherModel {}

/// A verdict, and for a confirmed root a box that holds it.
type Outcome = (Verdict, Option<Vec<Interval>>);

/// Checks claims about one model. Threads can share it.
#[derive(Debug)]
pub struct Verifier<'a> {
    model: &'a Model,
    conditions: Vec<Condition>,
    /// What a pass over all of them takes from a budget.
    cost: u64,
    /// The parts that share no variable, for claims about roots.
    root_parts: OnceLock<Vec<Part>>,
    /// The parts that share no parameter, for `inner` boxes.
    inner_parts: OnceLock<Vec<Part>>,
    /// The same for the constraints on the parameters alone.
    restriction_parts: OnceLock<Vec<Part>>,
    /// Why no claim about the model can be confirmed.
    fault: Result<(), String>,
    effort: u32,
    threads: Option<usize>,
    timeout: Option<Duration>,
    monitor: Option<Arc<Monitor>>,
}

impl<'a> Verifier<'a> {
    /// Prepares to check claims about a model.
    pub fn new(model: &'a Model) -> Self {
        let fault = crate::base::check_model(model).map_err(|error| error.to_string());
        let fault = fault.and_then(|()| check_parameters(model));
        let constraints = model.constraints.iter().filter(|_| fault.is_ok());
        let conditions: Vec<_> = constraints.map(|constraint| Condition::of_constraint(model, constraint)).collect();
        Self {
            model,
            cost: conditions.iter().map(|condition| condition.cost as u64).sum(),
            conditions,
            root_parts: OnceLock::new(),
            inner_parts: OnceLock::new(),
            restriction_parts: OnceLock::new(),
            fault,
            effort: 1,
            threads: None,
            timeout: None,
            monitor: None,
        }
    }

    /// Multiplies the work that a box may take before it is undecided. The default, 1, is a few seconds' worth.
    #[must_use]
    pub fn effort(self, effort: u32) -> Self {
        Self { effort, ..self }
    }

    /// Checks the boxes of a result on at most this many threads. The default is one for each core, and a short check
    /// uses only the calling thread. The verdicts do not depend on it.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Ends each call after this long. The claims that are left are undecided.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Lets another thread cancel the work, which leaves claims undecided as a timeout does, or watch the check of a
    /// result: the monitor counts each box as a node.
    #[must_use]
    pub fn monitor(self, monitor: Arc<Monitor>) -> Self {
        Self { monitor: Some(monitor), ..self }
    }

    /// Checks one box by itself.
    pub fn region(&self, region: &Region) -> Verdict {
        self.check(region, &self.stop()).0
    }

    /// Checks each box of an answer, and that no two of them claim the same root.
    pub fn answer(&self, answer: &Answer) -> Result<Vec<Verdict>, OtherModel> {
        self.boxes(&answer.variables, &answer.boxes)
    }

    /// As [`answer`](Self::answer), for a result that was read from a file. Reasons count the boxes from 1.
    pub fn boxes(&self, variables: &[impl AsRef<str>], boxes: &[Region]) -> Result<Vec<Verdict>, OtherModel> {
        self.check_names(variables)?;
        Ok(self.check_all(boxes, &self.stop()))
    }

    fn stop(&self) -> Stop {
        Stop::new(self.monitor.clone(), self.timeout)
    }

    fn check_names(&self, names: &[impl AsRef<str>]) -> Result<(), OtherModel> {
        let variables = &self.model.variables;
        if names.len() != variables.len() {
            return Err(OtherModel(format!("it has {} variables, and the model has {}", names.len(), variables.len())));
        }
        for (k, (name, variable)) in (1..).zip(names.iter().map(AsRef::as_ref).zip(variables)) {
            if name != &*variable.name {
                return Err(OtherModel(format!(
                    "its variable {k} is {name:?}, and the model's is {:?}",
                    variable.name
                )));
            }
        }
        Ok(())
    }

    fn check(&self, region: &Region, stop: &Stop) -> Outcome {
        if region.kind == Kind::Pending || (region.kind == Kind::Unknown && !region.exists) {
            return (Verdict::NoClaim, None);
        }
        let outcome = stopped(stop).map_or_else(|| self.prove(region, &Budget::new(self.work(), stop)), Err);
        match outcome {
            Ok(root) => (Verdict::Confirmed, root),
            Err(undecided @ Verdict::Undecided(_)) => (stopped(stop).unwrap_or(undecided), None),
            Err(refuted) => (refuted, None),
        }
    }

    /// The work that one claim may take.
    fn work(&self) -> u64 {
        let entries = (self.model.variables.len() as u64).min(MAX_DENSE_ORDER).pow(2);
        let pairs = (self.model.variables.len() as u64 * self.model.parameters.len() as u64).min(MAX_PAIRS);
        (BASE_WORK + PASSES * self.cost + WORK_PER_ENTRY * entries + WORK_PER_PAIR * pairs)
            .saturating_mul(self.effort.into())
    }

    /// Proves a claim, and returns a box that holds its root, if it is about one.
    fn prove(&self, region: &Region, budget: &Budget) -> Result<Option<Vec<Interval>>, Verdict> {
        self.fault.clone().map_err(Verdict::Undecided)?;
        check_float_environment().map_err(|error| Verdict::Undecided(error.to_string()))?;
        check_shape(region, self.model.variables.len())?;
        if region.kind == Kind::Inner {
            return self.prove_inner(&region.bounds, budget).map(|()| None);
        }
        self.prove_restrictions(&region.bounds, budget)?;
        let (proof, mut is_free) = (claim::alone_in(region), vec![false; region.bounds.len()]);
        region.free.iter().for_each(|&k| is_free[k] = region.kind == Kind::Manifold);
        let mut root = region.bounds.clone();
        let parts = self.root_parts().iter().filter(|part| part.variables > 0);
        let outcomes = parts.map(|part| {
            let cell = match region.kind {
                Kind::Unknown => exists::check(part, region, budget)?,
                _ => claim::check(part, region, &proof, &is_free, budget)?,
            };
            part.inputs[..part.variables].iter().zip(cell).for_each(|(&k, x)| root[k] = x.into());
            Ok(())
        });
        all_of(outcomes, budget).map(|()| Some(root))
    }

    fn prove_inner(&self, bounds: &[Interval], budget: &Budget) -> Result<(), Verdict> {
        let in_domains = bounds.iter().zip(&self.model.variables).map(|(&x, variable)| {
            if !outer(variable.domain).encloses(x) {
                Err(Verdict::Refuted(format!("{} is outside its domain", variable.name)))
            } else if !cell::within(&[Enclosure::from(x)], &[cell::inner(variable.domain)]) {
                Err(Verdict::Undecided(format!("{} may be outside its domain", variable.name)))
            } else {
                Ok(())
            }
        });
        let parts = self.inner_parts.get_or_init(|| self.split_by_parameters(&self.conditions));
        all_of(in_domains.chain(parts.iter().map(|part| inner::check(part, bounds, budget))), budget)
    }

    /// Proves that some values of the parameters satisfy the constraints on them alone. A claim about each such value
    /// would otherwise say nothing.
    fn prove_restrictions(&self, bounds: &[Interval], budget: &Budget) -> Result<(), Verdict> {
        let parts = self.restriction_parts.get_or_init(|| self.split_by_parameters(&self.restrictions()));
        all_of(parts.iter().map(|part| inner::check(part, bounds, budget)), budget)
    }

    fn restrictions(&self) -> Vec<Condition> {
        self.conditions.iter().filter(|condition| !condition.reads_below(self.model.variables.len())).cloned().collect()
    }

    fn split_by_parameters(&self, conditions: &[Condition]) -> Vec<Part> {
        let mut parts = Part::split(self.model, conditions, |input| input >= self.model.variables.len());
        parts.retain(|part| !part.conditions.is_empty());
        parts
    }

    /// A claim holds for each value of a parameter, so parts may share one, unless a constraint restricts it.
    fn root_parts(&self) -> &[Part] {
        self.root_parts.get_or_init(|| {
            let mut links = vec![true; self.model.variables.len()];
            links.resize(links.len() + self.model.parameters.len(), false);
            self.restrictions().iter().flat_map(|row| row.function.reads()).for_each(|&input| links[input] = true);
            Part::split(self.model, &self.conditions, |input| links[input])
        })
    }
}

/// The first refutation among the outcomes of a claim's parts, or else the first doubt.
fn all_of(outcomes: impl Iterator<Item = Result<(), Verdict>>, budget: &Budget) -> Result<(), Verdict> {
    let mut all = Ok(());
    for outcome in outcomes {
        if let Err(Verdict::Refuted(_)) = outcome {
            return outcome;
        }
        all = all.and(outcome);
        if all.is_err() && budget.is_spent() {
            break;
        }
    }
    all
}

/// The verdict on every claim that is left, once work is to stop.
fn stopped(stop: &Stop) -> Option<Verdict> {
    let reason = if stop.reason()? == Status::Timeout { TIMED_OUT } else { INTERRUPTED };
    Some(Verdict::Undecided(reason.into()))
}

/// Refuses a parameter that may have no value, since the model then has no solution whatever its constraints say.
///
/// Ends that are not known exactly and have the very same enclosure are taken to be one number, as in
/// `[sqrt(2), sqrt(2)]`. The reader checks that.
fn check_parameters(model: &Model) -> Result<(), String> {
    let may_be_empty = |domain: crate::Domain| {
        cell::inner(domain).is_empty()
            && match Exact::ends_of(domain) {
                [Some(lower), Some(upper)] => !lower.is_at_most(&upper),
                _ => domain.lower != domain.upper,
            }
    };
    match model.parameters.iter().find(|parameter| may_be_empty(parameter.domain)) {
        Some(parameter) => Err(format!("the interval of {} may be empty", parameter.name)),
        None => Ok(()),
    }
}

/// Refutes a claim that does not fit the model's variables.
fn check_shape(region: &Region, variables: usize) -> Result<(), Verdict> {
    let refuted = |reason: &str| Err(Verdict::Refuted(reason.into()));
    let proof = region.proof.as_ref().unwrap_or(&region.bounds);
    if region.bounds.len() != variables || proof.len() != variables {
        return refuted("it does not have one interval for each variable");
    }
    if region.bounds.iter().any(|bounds| bounds.is_empty()) {
        return refuted("it is empty");
    }
    if region.free.iter().any(|&free| free >= variables) {
        return refuted("it frees a variable that the model lacks");
    }
    Ok(())
}

#[cfg(test)]
mod tests;
