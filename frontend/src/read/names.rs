//! The names in a text, each as a small number.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// Stands for one name. Keys count up from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameKey(u32);

impl NameKey {
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub struct Names(IndexSet<Box<str>, FxBuildHasher>);

impl Names {
    /// The key of a name, which is added if it is new.
    pub fn intern(&mut self, word: &str) -> NameKey {
        let index = self.0.get_index_of(word).unwrap_or_else(|| self.0.insert_full(word.into()).0);
        NameKey(u32::try_from(index).expect("readers limit the size of a model"))
    }

    pub fn resolve(&self, key: NameKey) -> &str {
        &self.0[key.index()]
    }

    pub fn contains(&self, word: &str) -> bool {
        self.0.contains(word)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}
