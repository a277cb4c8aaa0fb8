//! The limit on the work for one claim.

use std::cell::Cell;

use crate::base::Stop;

/// The work between two looks at the signal to stop: about a millisecond. Tuning chose it.
const WORK_PER_LOOK: u64 = 20_000;

/// The work that a claim may still take, in interval operations. Only a signal to stop brings in the clock.
///
/// Whatever finds it spent returns at once, with an answer that is still true.
pub(super) struct Budget {
    left: Cell<u64>,
    left_at_last_look: Cell<u64>,
    stop: Stop,
}

impl Budget {
    pub fn new(work: u64, stop: &Stop) -> Self {
        Self { left: Cell::new(work), left_at_last_look: Cell::new(work), stop: stop.clone() }
    }

    pub fn spend(&self, work: usize) {
        let left = self.left.get().saturating_sub(work as u64);
        self.left.set(left);
        if self.left_at_last_look.get() - left >= WORK_PER_LOOK {
            self.left_at_last_look.set(left);
            if self.stop.is_due() {
                self.left.set(0);
            }
        }
    }

    pub fn is_spent(&self) -> bool {
        self.left.get() == 0
    }

    /// `None` once it is spent.
    pub fn remains(&self) -> Option<()> {
        (!self.is_spent()).then_some(())
    }

    #[cfg(test)]
    pub fn left(&self) -> u64 {
        self.left.get()
    }
}
