//! The choice of algorithms, for researchers. The default suits all models.

use crate::{Cse, Error};

/// Which algorithms a search uses.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Strategy {
    /// How propagation revises a constraint in which a variable is repeated.
    pub contractor: Contractor,
    /// Mohc's τ, from 0 to 1. At each node, [`Contractor::Mohc`] and [`Contractor::MohcOg`] run on the constraints
    /// whose evaluation by monotonicity is less than τ times as wide as the natural one; with 1, on all. By default τ
    /// adapts to each constraint.
    pub tau: Option<f64>,
    /// Mohc and Box search for a variable's bounds to within this share of its width. The default is 0.1.
    pub epsilon: f64,
    /// How many variables are shaved at each node.
    pub shaving: Shaving,
    /// Whether to contract with a linear relaxation, where that pays.
    pub relaxation: bool,
    /// How the system is rewritten for propagation.
    pub cse: Cse,
    /// Whether a system that falls into blocks is solved one block after another, and an optimisation in parts.
    pub blocks: bool,
    /// Whether a polynomial block that keeps the search busy is finished by counting its complex roots.
    pub counting: bool,
    /// Whether an optimisation bounds its objective by a linear program with a column for each nonlinear operation.
    pub envelope: bool,
    /// Whether an optimisation drops the points at which the objective's derivatives show a way down.
    pub stationarity: bool,
    /// Whether an optimisation improves its points with a local solver.
    pub local_search: bool,
}

impl Default for Strategy {
    fn default() -> Self {
        Self {
            contractor: Contractor::default(),
            tau: None,
            epsilon: 0.1,
            shaving: Shaving::default(),
            relaxation: true,
            cse: Cse::default(),
            blocks: true,
            counting: true,
            envelope: true,
            stationarity: true,
            local_search: true,
        }
    }
}

impl Strategy {
    pub(crate) fn check(&self) -> Result<(), Error> {
        if let Some(tau) = self.tau.filter(|tau| !(0.0..=1.0).contains(tau)) {
            return Err(Error::invalid(format!("tau must be from 0 to 1, not {tau}")));
        }
        if !(self.epsilon > 0.0 && self.epsilon <= 1.0) {
            return Err(Error::invalid(format!("epsilon must be above 0 and at most 1, not {}", self.epsilon)));
        }
        Ok(())
    }
}

/// How propagation revises a constraint. Each starts with HC4-Revise, which is all that it takes if no variable is
/// repeated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contractor {
    /// HC4-Revise alone.
    Hc4,
    /// Then BoxNarrow on each repeated variable.
    Box,
    /// Then Mohc-Revise, which exploits the variables in which the constraint is monotonic.
    Mohc,
    /// Then Mohc-Revise with occurrence grouping, which also exploits monotonic groups of the other variables.
    MohcOg,
    /// As `MohcOg` on the constraints where that is found to repay its work, and as `Hc4` on the others.
    #[default]
    Auto,
}

/// How many variables are shaved: cut into slices, each propagated in a lane, and replaced by the hull of what is left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shaving {
    /// None: propagation runs on the whole box.
    Off,
    /// Every variable, once (3BCID).
    All,
    /// As many as have been paying off (ACID).
    #[default]
    Adaptive,
}
