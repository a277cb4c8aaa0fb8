//! Contractors of your own, and ways to combine them.
//!
//! A contractor narrows a box. Run one by itself, or give it to [`Solver::add_contractor`](crate::Solver::add_contractor)
//! and it runs at every node of the search, and on each box that is found. A closure over a box is a contractor:
//!
//! ```
//! use boxwood::{Interval, Options, Solver};
//!
//! let model = boxwood::read_inline("x + y = 5; x*y = 6", &[])?.model;
//! let mut solver = Solver::new(&model, &Options::default())?;
//! // The model is symmetric, so look only where x ≤ y.
//! solver.add_contractor(|bounds: &mut [Interval]| {
//!     bounds[0] = Interval::new(bounds[0].lo(), bounds[0].hi().min(bounds[1].hi()));
//! })?;
//! let answer = solver.solve()?;
//! assert_eq!(answer.boxes.len(), 1);
//! assert!(answer.boxes[0].bounds[0].contains(2.0));
//! # Ok::<(), boxwood::Error>(())
//! ```
//!
//! # The guarantee
//!
//! Boxwood takes a contractor's word for what it discards: the answer holds every solution *that no contractor
//! discarded*. A contractor cannot cause a false proof. Each [`Kind`](crate::Kind) still says what it says about the
//! model alone, and a box that a contractor widens is cut back.
//!
//! A contractor is not a constraint. A box that is found is dropped if a contractor discards all of it, and is
//! otherwise reported whole. So it may hold points that the contractor would have discarded from a smaller box.

mod combine;
mod propagation;

pub use combine::{fixed_point, q_intersection, sequence, union};
pub use propagation::propagation;

use crate::{Error, Interval};

/// A contractor: it narrows a box, and keeps every point that matters.
///
/// It must be `Clone`. Each thread of each search works on a fresh clone, so it may keep scratch space in itself.
pub trait Contract: dyn_clone::DynClone + Send + Sync + 'static {
    /// Narrows a box, which has one interval for each variable. To discard it all, make any interval empty.
    fn contract(&mut self, bounds: &mut [Interval]);

    /// Refuses to join a solver whose variables, given by name and in order, are not those that it expects.
    fn check(&self, _variables: &[&str]) -> Result<(), Error> {
        Ok(())
    }

    /// Hides its type, so that it can share a list with other contractors.
    fn boxed(self) -> Box<dyn Contract>
    where
        Self: Sized,
    {
        Box::new(self)
    }
}

dyn_clone::clone_trait_object!(Contract);

impl<F: FnMut(&mut [Interval]) + Clone + Send + Sync + 'static> Contract for F {
    fn contract(&mut self, bounds: &mut [Interval]) {
        self(bounds);
    }
}

impl Contract for Box<dyn Contract> {
    fn contract(&mut self, bounds: &mut [Interval]) {
        (**self).contract(bounds);
    }

    fn check(&self, variables: &[&str]) -> Result<(), Error> {
        (**self).check(variables)
    }

    fn boxed(self) -> Self {
        self
    }
}

/// A contractor that is not trusted to leave a box inside the one that it was given.
#[derive(Clone)]
pub(crate) struct Confined {
    contractor: Box<dyn Contract>,
    before: Vec<Interval>,
}

impl Confined {
    pub(crate) fn new(contractor: impl Contract) -> Self {
        Self { contractor: contractor.boxed(), before: Vec::new() }
    }

    /// Narrows a box, and says whether any of it is left. If none is, all its intervals are empty.
    pub(crate) fn narrow(&mut self, bounds: &mut [Interval]) -> bool {
        let is_left = |bounds: &[Interval]| !bounds.iter().any(|part| part.is_empty());
        if is_left(bounds) {
            bounds.clone_into(&mut self.before);
            self.contractor.contract(bounds);
            bounds.iter_mut().zip(&self.before).for_each(|(part, before)| *part = before.intersection(*part));
        }
        if !is_left(bounds) {
            bounds.fill(Interval::EMPTY);
            return false;
        }
        true
    }
}
