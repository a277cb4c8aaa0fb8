//! Proves a solver's claims again, with the [reference interpreter](crate::reference) alone.
//!
//! The proofs walk the model's expressions as written, so they rest on neither the compiler nor the virtual machine.
//! They cover what each box claims. They do not show that no solution was lost.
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

mod cell;
mod condition;
mod inner;
mod matrix;
mod reach;
mod root;
mod structure;
mod system;

use std::fmt;

use boxwood_frontend::Domain;

use crate::base::check_float_environment;
use crate::reference::{Enclosure, Set};
use crate::{Answer, Kind, Model, Region};
use cell::Budget;
use condition::Condition;

/// What a reader of the verdicts must be told.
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
    /// The box is `unknown` or `pending`, and so claims nothing.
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

/// Checks claims about one model. Threads can share it.
#[derive(Debug)]
pub struct Verifier<'a> {
    model: &'a Model,
    conditions: Vec<Condition>,
    effort: u32,
    /// Why the model could not be prepared.
    fault: Result<(), crate::Error>,
}

impl<'a> Verifier<'a> {
    /// Prepares to check claims about a model.
    pub fn new(model: &'a Model) -> Self {
        let fault = crate::base::check_model(model);
        let constraints = model.constraints.iter().filter(|_| fault.is_ok());
        let conditions = constraints.map(|constraint| Condition::new(model, constraint)).collect();
        Self { model, conditions, effort: 1, fault }
    }

    /// Multiplies the work that a box may take before it is undecided. The default, 1, is a few seconds' worth.
    #[must_use]
    pub fn effort(self, effort: u32) -> Self {
        Self { effort, ..self }
    }

    /// Checks one box by itself.
    pub fn region(&self, region: &Region) -> Verdict {
        self.check(region).0
    }

    /// Checks each box of an answer, and that no two of them claim the same root.
    pub fn answer(&self, answer: &Answer) -> Result<Vec<Verdict>, OtherModel> {
        self.boxes(&answer.variables, &answer.boxes)
    }

    /// As [`answer`](Self::answer), for a result that was read from a file. Reasons count the boxes from 1.
    pub fn boxes(&self, variables: &[impl AsRef<str>], boxes: &[Region]) -> Result<Vec<Verdict>, OtherModel> {
        self.check_names(variables)?;
        let (mut verdicts, mut roots) = (Vec::new(), Vec::new());
        for (k, region) in boxes.iter().enumerate() {
            let (verdict, root) = self.check(region);
            verdicts.push(verdict);
            roots.extend(root.filter(|root| region.kind != Kind::Manifold && !root.is_empty()).map(|root| (k, root)));
        }
        roots.sort_by(|a, b| a.1[0].lo().total_cmp(&b.1[0].lo()));
        for (at, (k, root)) in roots.iter().enumerate() {
            for (j, other) in roots[at + 1..].iter().take_while(|later| later.1[0].lo() <= root[0].hi()) {
                if cell::meets(root, other) {
                    let holds = |region, root| cell::within(root, &root::alone_in(region));
                    let same = holds(&boxes[*k], other) || holds(&boxes[*j], root);
                    let (first, second) = (k.min(j) + 1, *k.max(j));
                    if same {
                        verdicts[second] = Verdict::Refuted(format!("box {first} holds the same root"));
                    } else if verdicts[second].passes() {
                        verdicts[second] = Verdict::Undecided(format!("box {first} may hold the same root"));
                    }
                }
            }
        }
        Ok(verdicts)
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

    /// The verdict, and for a confirmed root a box that holds it.
    fn check(&self, region: &Region) -> (Verdict, Option<Vec<Enclosure>>) {
        let steps: usize = self.conditions.iter().map(|condition| condition.cost).sum();
        let size = steps + self.model.variables.len().min(matrix::MAX_ORDER).pow(2);
        let budget = Budget::new((10_000_000 + 100 * size as u64).saturating_mul(self.effort.into()));
        let usable = self.fault.clone().and_then(|()| check_float_environment());
        let ready = usable
            .map_err(|error| Verdict::Undecided(error.to_string()))
            .and(check_shape(region, self.model.variables.len()));
        let outcome = match region.kind {
            Kind::Unknown | Kind::Pending => return (Verdict::NoClaim, None),
            Kind::Inner => ready.and_then(|()| inner::check(self, region, &budget)).map(|()| None),
            Kind::Unique | Kind::Boundary | Kind::Manifold => {
                ready.and_then(|()| root::check(self, region, &budget)).map(Some)
            }
        };
        outcome.map_or_else(|verdict| (verdict, None), |root| (Verdict::Confirmed, root))
    }

    /// The domain of an input: a variable, or a parameter after them.
    fn domain(&self, input: usize) -> Domain {
        let Model { variables, parameters, .. } = self.model;
        variables.get(input).unwrap_or_else(|| &parameters[input - variables.len()]).domain
    }

    /// A region's bounds, followed by bounds on every value of the parameters.
    fn cell(&self, region: &Region) -> Vec<Enclosure> {
        let parameters = self.model.parameters.iter().map(|parameter| cell::outer(parameter.domain));
        region.bounds.iter().map(|&bounds| bounds.into()).chain(parameters).collect()
    }

    /// Checks that all points of a cell are in the variables' domains. `refutes` says when one is certainly not.
    fn check_domains(&self, cell: &[Enclosure], refutes: fn(Enclosure, Enclosure) -> bool) -> Result<(), Verdict> {
        let pairs = || cell.iter().zip(&self.model.variables);
        if let Some((_, variable)) = pairs().find(|(x, variable)| refutes(**x, cell::outer(variable.domain))) {
            return Err(Verdict::Refuted(format!("{} is outside its domain", variable.name)));
        }
        match pairs().find(|(x, variable)| x.meet(cell::inner(variable.domain)) != **x) {
            Some((_, variable)) => Err(Verdict::Undecided(format!("{} may be outside its domain", variable.name))),
            None => Ok(()),
        }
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
