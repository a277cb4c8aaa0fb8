//! Comparisons of expressions, and `and` and `or` of them.

use boxwood_frontend::{Comparison, Expr as Id, Formula, Graph, Logic};

use super::{Expr, ModelBuilder, Operand};
use crate::Error;

/// An equation or an inequality, or several joined by [`and`](Self::and) and [`or`](Self::or), for
/// [`ModelBuilder::require`].
#[derive(Clone, Copy)]
#[must_use = "a condition does nothing until it is passed to `require`"]
pub struct Condition<'a> {
    builder: &'a ModelBuilder,
    formula: Formula,
}

impl Condition<'_> {
    /// Holds where both do.
    pub fn and(self, other: Condition<'_>) -> Self {
        self.join(Logic::and, other)
    }

    /// Holds where at least one does. One that is undefined at a point is false there, and the other may still hold.
    ///
    /// ```
    /// let builder = boxwood::ModelBuilder::new();
    /// let x = builder.variable("x", -9.0..=9.0);
    /// builder.require(x.ln().equals(1).or(x.equals(-2)));
    /// let answer = boxwood::solve(&builder.build()?, &Default::default())?;
    /// assert_eq!(answer.boxes.len(), 2);
    /// # Ok::<(), boxwood::Error>(())
    /// ```
    pub fn or(self, other: Condition<'_>) -> Self {
        self.join(Logic::or, other)
    }

    fn join(self, connective: fn(&mut Logic, Formula, Formula) -> Formula, other: Condition<'_>) -> Self {
        let Some(other) = other.formula_of(self.builder) else { return self };
        Self { formula: connective(&mut self.builder.logic.borrow_mut(), self.formula, other), ..self }
    }

    /// Its formula, if it belongs to this builder. Otherwise the builder remembers the mistake.
    pub(super) fn formula_of(self, builder: &ModelBuilder) -> Option<Formula> {
        let foreign = || Error::invalid("the model has an expression of another builder");
        builder.edit(|_| std::ptr::eq(self.builder, builder).then_some(self.formula).ok_or_else(foreign))
    }
}

impl std::fmt::Debug for Condition<'_> {
    /// Prints it in the model language.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let text = self.builder.edit(|model| Ok(self.builder.logic.borrow().describe(model, self.formula)));
        f.write_str(text.as_deref().unwrap_or("<part of a model with a mistake>"))
    }
}

/// Comparisons.
impl<'a> Expr<'a> {
    /// `self = other`.
    pub fn equals(self, other: impl Operand) -> Condition<'a> {
        self.compare(other, |_, difference| (difference, Comparison::Equal))
    }

    /// `self ≠ other`, where both are defined.
    pub fn not_equals(self, other: impl Operand) -> Condition<'a> {
        self.compare(other, Graph::nonzero)
    }

    /// `self ≤ other`.
    pub fn at_most(self, other: impl Operand) -> Condition<'a> {
        self.compare(other, |_, difference| (difference, Comparison::AtMost))
    }

    /// `self ≥ other`.
    pub fn at_least(self, other: impl Operand) -> Condition<'a> {
        self.builder.number(other).at_most(self)
    }

    /// `self < other`.
    pub fn below(self, other: impl Operand) -> Condition<'a> {
        self.compare(other, |_, difference| (difference, Comparison::Below))
    }

    /// `self > other`.
    pub fn above(self, other: impl Operand) -> Condition<'a> {
        self.builder.number(other).below(self)
    }

    /// `self` is an integer.
    pub fn is_integer(self) -> Condition<'a> {
        self.saw().equals(0)
    }

    fn compare(self, other: impl Operand, row: fn(&mut Graph, Id) -> (Id, Comparison)) -> Condition<'a> {
        let other = self.builder.number(other).id;
        let made = self.builder.edit(|model| {
            let difference = model.graph.difference(self.id, other);
            Ok(row(&mut model.graph, difference))
        });
        // After a mistake any row will do, since no model is built.
        let (expr, comparison) = made.unwrap_or((self.id, Comparison::Equal));
        Condition { builder: self.builder, formula: self.builder.logic.borrow_mut().compare(expr, comparison) }
    }
}
