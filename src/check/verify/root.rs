//! A root that is proved to exist, and what follows about other functions there.

use std::cell::{OnceCell, RefCell};
use std::collections::HashSet;
use std::sync::Arc;

use super::budget::Budget;
use super::cases;
use super::condition::Condition;
use super::exact::{Algebra, Exact};
use crate::reference::{Enclosure, Function};

/// For each value of the inputs that are not unknowns, one point of the enclosure.
pub(super) struct Root<'a> {
    pub enclosure: Vec<Enclosure>,
    /// The coordinates that are known exactly.
    pins: Vec<(usize, Exact)>,
    /// Equations that hold at the point.
    zeros: Vec<Condition>,
    /// The addresses of their functions, by which they are known again with no algebra.
    addresses: HashSet<*const Function>,
    algebra: OnceCell<RefCell<Algebra<'a>>>,
    budget: &'a Budget,
}

impl<'a> Root<'a> {
    pub fn new(enclosure: Vec<Enclosure>, pins: &[(usize, Exact)], zeros: Vec<Condition>, budget: &'a Budget) -> Self {
        let addresses = zeros.iter().map(|zero| Arc::as_ptr(&zero.function)).collect();
        Self { enclosure, pins: pins.to_vec(), zeros, addresses, algebra: OnceCell::new(), budget }
    }

    /// Whether a condition is proved to hold at the point: by bounds, or as a consequence of its pins and equations.
    pub fn satisfies(&self, condition: &Condition) -> bool {
        if condition.is_equation() && self.addresses.contains(&Arc::as_ptr(&condition.function)) {
            return true;
        }
        let is_met = |value: Enclosure| condition.is_met_by(value);
        let may_hold = condition.may_hold(&self.enclosure, self.budget);
        may_hold && (condition.holds(&self.enclosure, self.budget) || self.algebra().shows(&condition.function, is_met))
    }

    fn algebra(&self) -> std::cell::RefMut<'_, Algebra<'a>> {
        let build = || {
            let mut algebra = Algebra::new(&self.enclosure, &self.pins, self.budget);
            // In u·v = 0 with u nonzero, v is zero too.
            let factors = cases::simplify(&self.zeros, &self.enclosure, self.budget).unwrap_or_default();
            for zero in factors.iter().chain(&self.zeros) {
                algebra.assume_zero(&zero.function);
            }
            RefCell::new(algebra)
        };
        self.algebra.get_or_init(build).borrow_mut()
    }
}
