//! The constraints that wait to be revised.

/// A set of constraints, taken out in sweeps that go up and down by turns.
///
/// A first-in, first-out queue carries news against the order of the constraints one step for each round. Sweeps carry
/// it along a whole chain in either direction, as the equations of a discretised problem form.
#[derive(Clone, Debug)]
pub(super) struct Agenda {
    words: Vec<u64>,
    waiting: usize,
    /// The sweep goes on from between this constraint and the one before it.
    position: usize,
    rising: bool,
}

impl Agenda {
    pub(super) fn new(constraints: usize) -> Self {
        Self { words: vec![0; constraints / 64 + 1], waiting: 0, position: 0, rising: true }
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, constraint: usize) {
        let (word, bit) = (&mut self.words[constraint / 64], 1 << (constraint % 64));
        self.waiting += usize::from(*word & bit == 0);
        *word |= bit;
    }

    pub(super) fn clear(&mut self) {
        if self.waiting > 0 {
            self.words.fill(0);
        }
        (self.waiting, self.position, self.rising) = (0, 0, true);
    }

    #[inline(always)]
    pub(super) fn take(&mut self) -> Option<usize> {
        if self.waiting == 0 {
            return None;
        }
        let constraint = loop {
            match if self.rising { self.next_above() } else { self.next_below() } {
                Some(constraint) => break constraint,
                None => self.rising = !self.rising,
            }
        };
        self.words[constraint / 64] &= !(1 << (constraint % 64));
        self.waiting -= 1;
        self.position = constraint + usize::from(self.rising);
        Some(constraint)
    }

    #[inline(always)]
    fn next_above(&self) -> Option<usize> {
        let mut index = self.position / 64;
        let mut word = self.words[index] & u64::MAX << (self.position % 64);
        while word == 0 {
            index += 1;
            word = *self.words.get(index)?;
        }
        Some(64 * index + word.trailing_zeros() as usize)
    }

    #[inline(always)]
    fn next_below(&self) -> Option<usize> {
        let mut index = self.position / 64;
        let mut word = self.words[index] & !(u64::MAX << (self.position % 64));
        while word == 0 {
            index = index.checked_sub(1)?;
            word = self.words[index];
        }
        Some(64 * index + word.ilog2() as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::Agenda;

    #[test]
    fn sweeps_turn_round_at_the_ends() {
        let mut agenda = Agenda::new(200);
        for constraint in [130, 3, 64, 3] {
            agenda.insert(constraint);
        }
        assert_eq!([agenda.take(), agenda.take()], [Some(3), Some(64)]);
        for constraint in [0, 63, 64, 199] {
            agenda.insert(constraint);
        }
        assert_eq!(std::iter::from_fn(|| agenda.take()).collect::<Vec<_>>(), [130, 199, 64, 63, 0]);
    }
}
