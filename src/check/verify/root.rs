//! A root that is proved to exist, and what follows about other functions there.

use std::cell::{OnceCell, RefCell};
use std::collections::HashSet;
use std::sync::Arc;

use super::budget::Budget;
use super::cases;
use super::condition::Condition;
use super::exact::{Algebra, Exact};
use crate::reference::{Enclosure, Function};

/// Variables are eliminated only in a system of at most this many equations. Tuning chose it.
const MAX_ELIMINATED: usize = 64;

/// For each value of the inputs that are not unknowns, one point of the enclosure.
pub(super) struct Root<'a> {
    pub enclosure: Vec<Enclosure>,
    /// The coordinates that are known exactly.
    pub pins: Vec<(usize, Exact)>,
    /// Equations that hold at the point. The first `restrictions` of them read only parameters.
    zeros: Vec<Condition>,
    restrictions: usize,
    /// The addresses of their functions, by which they are known again with no algebra.
    addresses: HashSet<*const Function>,
    /// The algebra with the equations as they are, and with as many variables eliminated as they allow.
    algebras: [OnceCell<RefCell<Algebra<'a>>>; 2],
    budget: &'a Budget,
}

impl<'a> Root<'a> {
    pub fn new(
        enclosure: Vec<Enclosure>,
        pins: Vec<(usize, Exact)>,
        [restrictions, equations]: [&[Condition]; 2],
        budget: &'a Budget,
    ) -> Self {
        let mut zeros: Vec<_> = restrictions.iter().filter(|row| row.is_equation()).cloned().collect();
        let restrictions = zeros.len();
        zeros.extend_from_slice(equations);
        let addresses = zeros.iter().map(|zero| Arc::as_ptr(&zero.function)).collect();
        Self { enclosure, pins, zeros, restrictions, addresses, algebras: Default::default(), budget }
    }

    /// Whether a condition is proved to hold at the point: by bounds, or as a consequence of its pins and equations.
    pub fn satisfies(&self, condition: &Condition) -> bool {
        if condition.is_low_enough(0.0) && self.addresses.contains(&Arc::as_ptr(&condition.function)) {
            return true;
        }
        let follows = |eliminates: bool| {
            let algebra = self.algebras[usize::from(eliminates)].get_or_init(|| self.algebra(eliminates).into());
            algebra.borrow_mut().shows(&condition.function, |value| condition.is_met_by(value))
        };
        condition.may_hold(&self.enclosure, self.budget)
            && (condition.holds(&self.enclosure, self.budget)
                || follows(false)
                || (self.zeros.len() <= MAX_ELIMINATED && follows(true)))
    }

    fn algebra(&self, eliminates: bool) -> Algebra<'a> {
        let mut algebra = Algebra::new(&self.enclosure, &self.pins, self.budget);
        // In u·v = 0 with u nonzero, v is zero too.
        let factors = cases::simplify(&self.zeros, &self.enclosure, self.budget).unwrap_or_default();
        for zero in if eliminates { &factors[..] } else { &self.zeros[..self.restrictions] } {
            algebra.eliminate_by(&zero.function);
        }
        for zero in factors.iter().chain(&self.zeros) {
            algebra.assume_zero(&zero.function);
        }
        algebra
    }
}
