//! Contractors that users write, and how they are kept from spoiling a proof.

use crate::{Error, Interval, Region};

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
    pub contractor: Box<dyn Contract>,
    /// The box that it was last given.
    pub before: Vec<Interval>,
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

/// The user's contractors in one search. They see each cell before the goal does, and each region after.
#[derive(Clone, Default)]
pub(crate) struct UserContractors(Vec<Confined>);

impl UserContractors {
    pub(crate) fn push(&mut self, contractor: impl Contract) {
        self.0.push(Confined::new(contractor));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Narrows a box, and says whether any of it is left.
    #[inline]
    pub(crate) fn narrow(&mut self, bounds: &mut [Interval]) -> bool {
        self.0.iter_mut().all(|contractor| contractor.narrow(bounds))
    }

    /// Whether any of a region is wanted. It stays whole, since a proof may not hold for a part of it.
    pub(crate) fn keep(&mut self, region: &Region) -> bool {
        self.0.is_empty() || self.narrow(&mut region.bounds.clone())
    }
}
