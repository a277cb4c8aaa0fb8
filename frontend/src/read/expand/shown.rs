//! The expressions that the caller gives beside a model's text, to learn their values.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Expander;
use super::declare::indexed_name;
use super::interval::Ends;
use super::scope::Meaning;
use super::value::Value;
use crate::read::diagnostic::{Result, Span};
use crate::read::limits::NAMED_WORK;
use crate::read::syntax::Shown;
use crate::{Derived, Model, Node, PART_SUFFIXES};

impl<'a> Expander<'a> {
    /// Evaluates the expressions among the variables and parameters of a model that has no text.
    pub fn show_in(mut self, model: &Model, shown: &[Shown<'a>]) -> Result<Derived> {
        (self.model.variables, self.model.parameters) = (model.variables.clone(), model.parameters.clone());
        let variables = (0..).map(Node::Variable).zip(&model.variables);
        for (leaf, quantity) in variables.chain((0..).map(Node::Parameter).zip(&model.parameters)) {
            let value = Value::Scalar(self.build.insert(leaf));
            self.scope.bind(self.names.intern(&quantity.name), Span::NOWHERE, Meaning::Variable(value));
        }
        for parameter in &model.parameters {
            let [lower, upper] = [0, 1].map(|side| parameter.domain.write_end(side, &mut self.build.graph));
            self.intervals.push(Ends { lower, upper });
        }
        self.show(shown)?;
        self.model.graph = std::mem::take(&mut self.build.graph);
        Ok(Derived::new(&self.model, self.shown))
    }

    /// Evaluates the expressions among the names that the model has left in scope.
    pub fn show(&mut self, shown: &[Shown<'a>]) -> Result<()> {
        if shown.is_empty() {
            return Ok(());
        }
        // From here on an unknown name is a mistake, and no new variable.
        for (key, value) in self.free_variables.take().unwrap_or_default() {
            self.scope.bind(key, Span::NOWHERE, Meaning::Variable(Value::Scalar(value)));
        }
        let variables: FxHashSet<_> = self.model.variables.iter().map(|variable| variable.name.clone()).collect();
        let mut taken = FxHashSet::default();
        for Shown { label, term } in shown {
            let (name, value, first) = (self.quote(*label), self.evaluate(term)?, self.shown.len());
            for (row, column) in value.shape().places() {
                self.build.spend(NAMED_WORK, term.span)?;
                let name = if value.shape().len() == 1 {
                    name.clone()
                } else {
                    indexed_name(&name, value.shape(), row, column)
                };
                let parts = self.parts(value.at(row, column), term.span)?;
                let [re, im] = parts.written(&mut self.build.graph);
                match parts.im {
                    None => self.shown.push((name.into(), re)),
                    Some(_) => self
                        .shown
                        .extend(PART_SUFFIXES.map(|end| Arc::from(name.clone() + end)).into_iter().zip([re, im])),
                }
            }
            if self.shown[first..].iter().any(|(name, _)| variables.contains(name)) {
                return label.fail(format!("`{name}` is a variable, and is in the result already"));
            } else if !self.shown[first..].iter().all(|(name, _)| taken.insert(name.clone())) {
                return label.fail(format!("there are two values named `{name}`"));
            }
        }
        Ok(())
    }
}
