//! Sparse rows, stored one after another.

/// A matrix that is built row by row. Clearing it keeps its memory.
#[derive(Clone, Debug)]
pub(crate) struct SparseRows<T> {
    entries: Vec<(usize, T)>,
    /// Where each row starts, and where the last one ends.
    starts: Vec<usize>,
}

impl<T> Default for SparseRows<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), starts: vec![0] }
    }
}

impl<T> SparseRows<T> {
    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        self.starts.truncate(1);
    }

    /// Adds an entry to the row in the making.
    #[inline]
    pub(crate) fn push(&mut self, column: usize, value: T) {
        self.entries.push((column, value));
    }

    #[inline]
    pub(crate) fn finish_row(&mut self) {
        self.starts.push(self.entries.len());
    }

    /// Drops the row in the making.
    pub(crate) fn abandon_row(&mut self) {
        self.entries.truncate(self.starts[self.len()]);
    }

    /// The number of finished rows.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[(usize, T)] {
        &self.entries[self.starts[row]..self.starts[row + 1]]
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[(usize, T)]> {
        self.starts.windows(2).map(|ends| &self.entries[ends[0]..ends[1]])
    }

    pub(crate) fn nonzeros(&self) -> usize {
        self.entries.len()
    }
}
