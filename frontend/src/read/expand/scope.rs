//! What each name stands for.

use super::value::Value;
use crate::read::diagnostic::Span;
use crate::read::names::NameKey;
use crate::read::syntax::Function;

#[derive(Clone)]
pub enum Meaning<'a> {
    Constant(Value),
    /// A variable, or an alias of an expression of variables.
    Variable(Value),
    Function(&'a Function<'a>),
    /// A counter, an argument, a function's local name or a temporary symbol.
    Local(Value),
}

pub struct Binding<'a> {
    pub key: NameKey,
    pub span: Span,
    pub meaning: Meaning<'a>,
    pub used: bool,
    /// The earlier binding of the same name.
    hides: Option<usize>,
}

/// The bindings that a function's body sees: those before the function, and its own.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    function: usize,
    first_local: usize,
}

/// A stack of bindings, with the latest of each name at hand.
#[derive(Default)]
pub struct Scope<'a> {
    bindings: Vec<Binding<'a>>,
    latest: Vec<Option<usize>>,
    /// The outermost binding of each name, which is the only one that a function's body can share.
    earliest: Vec<Option<usize>>,
    frame: Frame,
}

impl<'a> Scope<'a> {
    pub fn len(&self) -> usize {
        self.bindings.len()
    }

    /// How many bindings are declarations, which all come before the local names.
    pub fn declared(&self) -> usize {
        self.bindings.partition_point(|binding| !matches!(binding.meaning, Meaning::Local(_)))
    }

    pub fn bind(&mut self, key: NameKey, span: Span, meaning: Meaning<'a>) {
        let slot = key.index();
        if slot >= self.latest.len() {
            self.latest.resize(slot + 1, None);
            self.earliest.resize(slot + 1, None);
        }
        let hides = self.latest[slot].replace(self.bindings.len());
        self.earliest[slot].get_or_insert(self.bindings.len());
        self.bindings.push(Binding { key, span, meaning, used: false, hides });
    }

    /// Removes the latest binding, if there are more than `mark`.
    pub fn pop_above(&mut self, mark: usize) -> Option<Binding<'a>> {
        let binding = if self.bindings.len() > mark { self.bindings.pop()? } else { return None };
        self.latest[binding.key.index()] = binding.hides;
        if binding.hides.is_none() {
            self.earliest[binding.key.index()] = None;
        }
        Some(binding)
    }

    pub fn truncate(&mut self, mark: usize) {
        while self.pop_above(mark).is_some() {}
    }

    fn position(&self, key: NameKey) -> Option<usize> {
        let latest = (*self.latest.get(key.index())?)?;
        if latest >= self.frame.first_local {
            return Some(latest);
        }
        self.earliest[key.index()].filter(|&earliest| earliest < self.frame.function)
    }

    pub fn get(&self, key: NameKey) -> Option<&Binding<'a>> {
        self.position(key).map(|position| &self.bindings[position])
    }

    /// What a name means here, noting that it was used.
    pub fn mention(&mut self, key: NameKey) -> Option<Meaning<'a>> {
        let position = self.position(key)?;
        self.bindings[position].used = true;
        Some(self.bindings[position].meaning.clone())
    }

    /// Whether a name is bound, even if it is not seen from here.
    pub fn exists(&self, key: NameKey) -> bool {
        self.latest.get(key.index()).is_some_and(Option::is_some)
    }

    pub fn visible(&self) -> impl Iterator<Item = NameKey> {
        self.bindings.iter().map(|binding| binding.key).filter(|&key| self.position(key).is_some())
    }

    pub fn in_function(&self) -> bool {
        self.frame.first_local > 0
    }

    /// Whether the function being expanded has bound this name itself.
    pub fn is_own(&self, key: NameKey) -> bool {
        self.position(key).is_some_and(|position| position >= self.frame.first_local)
    }

    /// Enters the body of a function, and returns the caller's frame.
    pub fn enter(&mut self, function: NameKey) -> Frame {
        let function = self.position(function).expect("a function is looked up before it is called");
        std::mem::replace(&mut self.frame, Frame { function, first_local: self.bindings.len() })
    }

    pub fn leave(&mut self, caller: Frame) {
        self.truncate(self.frame.first_local);
        self.frame = caller;
    }
}
