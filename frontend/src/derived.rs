//! Named expressions whose values are wanted at a model's solutions.

use std::sync::Arc;

use crate::{Comparison, Constraint, Expr, Model};

/// Named expressions of a model's variables, such as `pH = -log10(H)`. They take no part in solving it.
///
/// A [`Reader`](crate::Reader) makes them beside a model's text, and [`parse`](Self::parse) for any model.
#[derive(Clone, Debug, Default)]
pub struct Derived {
    /// It has a constraint for each value, whose source is the value's name. Its variables and its first parameters are
    /// those of the model, and any further parameters are read only here.
    #[doc(hidden)]
    pub model: Model,
}

impl Derived {
    /// Names some expressions of a model's graph.
    #[doc(hidden)]
    pub fn new(model: &Model, values: impl IntoIterator<Item = (Arc<str>, Expr)>) -> Self {
        let constraint = |(source, expr)| Constraint { expr, comparison: Comparison::Equal, source };
        let mut constraints: Vec<_> = values.into_iter().map(constraint).collect();
        if constraints.is_empty() {
            return Self::default();
        }
        let mut graph = crate::Graph::default();
        let copies = graph.import(&model.graph, constraints.iter().map(|value| value.expr), |leaf| leaf);
        constraints.iter_mut().for_each(|value| value.expr = copies[value.expr]);
        let (variables, parameters) = (model.variables.clone(), model.parameters.clone());
        Self { model: Model { graph, variables, parameters, constraints, ..Model::default() } }
    }

    /// The name of each value. A vector `v` gives `v(1)`, `v(2)` and so on, and a complex `w` gives `w.re` and `w.im`.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.model.constraints.iter().map(|value| &*value.source)
    }

    /// The expressions as a model of their own, with the domains that `model` has now.
    #[doc(hidden)]
    pub fn beside(&self, model: &Model) -> Result<Model, String> {
        let mut own = self.model.clone();
        let names =
            |model: &Model| Vec::from_iter(model.variables.iter().chain(&model.parameters).map(|it| it.name.clone()));
        let fits = own.variables.len() == model.variables.len() && names(&own).starts_with(&names(model));
        if !fits && !own.constraints.is_empty() {
            return Err("the derived values belong to another model".into());
        }
        own.variables.clone_from(&model.variables);
        own.parameters.splice(..model.parameters.len().min(own.parameters.len()), model.parameters.iter().cloned());
        own.check().map(|()| own)
    }
}
