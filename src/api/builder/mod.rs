//! Models from Rust expressions.
//!
//! Operators cannot return errors, so the builder remembers the first mistake and [`ModelBuilder::build`] reports it.

mod condition;
mod expr;
mod operand;

use std::cell::RefCell;
use std::collections::HashSet;
use std::sync::Arc;

use boxwood_frontend::{Constraint, Expr as Id, Logic, Node};
pub use condition::Condition;
pub use expr::Expr;
pub use operand::Operand;

use crate::base::check_float_environment;
use crate::{Domain, Error, Model, Quantity};

/// Builds a [`Model`] from Rust expressions.
///
/// ```
/// use boxwood::{ModelBuilder, Options};
///
/// let builder = ModelBuilder::new();
/// let x = builder.variable("x", -2.0..=2.0);
/// let y = builder.variable("y", ..);
/// builder.require((x.sqr() + y.sqr()).equals(1));
/// builder.require(y.equals(x.sin() + "0.1"));
/// builder.require(x.above(0));
///
/// let answer = boxwood::solve(&builder.build()?, &Options::default())?;
/// assert_eq!(answer.boxes.len(), 1);
/// # Ok::<(), boxwood::Error>(())
/// ```
#[derive(Debug)]
pub struct ModelBuilder {
    /// The model so far, or the first mistake.
    model: RefCell<Result<Model, Error>>,
    names: RefCell<HashSet<Arc<str>>>,
    logic: RefCell<Logic>,
    /// The node of π. It also stands for every expression that is made after a mistake.
    pi: Id,
}

impl Default for ModelBuilder {
    fn default() -> Self {
        Self::new()
    }
}

impl ModelBuilder {
    /// Starts an empty model.
    pub fn new() -> Self {
        let mut model = Model::default();
        let pi = model.graph.insert(Node::Pi);
        Self { model: RefCell::new(Ok(model)), names: RefCell::default(), logic: RefCell::default(), pi }
    }

    /// Declares an unknown. Its domain is a range such as `0.0..=1.0`, `0.0..` or `..`, or any other [`Domain`].
    pub fn variable(&self, name: &str, domain: impl Into<Domain>) -> Expr<'_> {
        let domain = domain.into();
        self.make(|model| {
            let index = self.declare(&mut model.variables, name, domain)?;
            Ok(model.graph.insert(Node::Variable(index)))
        })
    }

    /// Declares a constant that [`Solver::set_parameter`](crate::Solver::set_parameter) can change.
    ///
    /// Its value is a double, or a range. With a range, a point is a solution if some value in it makes it one.
    pub fn parameter(&self, name: &str, value: impl Into<Domain>) -> Expr<'_> {
        let domain = value.into();
        self.make(|model| {
            let index = self.declare(&mut model.parameters, name, domain)?;
            Ok(model.graph.insert(Node::Parameter(index)))
        })
    }

    /// A number as an expression. Arithmetic on numbers is exact, so `builder.number(1) / 3` is one third.
    pub fn number(&self, value: impl Operand) -> Expr<'_> {
        Expr { builder: self, id: value.enter(self) }
    }

    /// The real number π.
    pub fn pi(&self) -> Expr<'_> {
        Expr { builder: self, id: self.pi }
    }

    /// The Euclidean norm of a vector.
    pub fn norm(&self, entries: impl IntoIterator<Item: Operand>) -> Expr<'_> {
        self.call("hypot", &self.enter_all(entries))
    }

    /// The determinant of a square matrix, given by its rows. It may have 12 rows, or 64 if most entries are 0.
    pub fn det(&self, rows: impl IntoIterator<Item: IntoIterator<Item: Operand>>) -> Expr<'_> {
        let rows: Vec<_> = rows.into_iter().map(|row| self.enter_all(row)).collect();
        self.make(|model| model.graph.determinant(&rows).map_err(Error::invalid))
    }

    /// Adds a condition. A point where it is undefined is no solution.
    pub fn require(&self, condition: Condition<'_>) {
        let Some(formula) = condition.formula_of(self) else { return };
        self.edit(|model| {
            let mut logic = self.logic.borrow_mut();
            let source = format!("constraint {}: {}", model.constraints.len() + 1, logic.describe(model, formula));
            let source = Arc::<str>::from(source);
            for (expr, comparison) in logic.rows(&mut model.graph, formula) {
                model.constraints.push(Constraint { expr, comparison, source: source.clone() });
            }
            Ok(())
        });
    }

    /// Sets the objective that [`optimize`](crate::optimize) is to minimise, in place of any earlier one.
    pub fn minimize(&self, objective: impl Operand) {
        self.set_objective(objective, false);
    }

    /// As [`minimize`](Self::minimize), for an objective that is to be maximised.
    pub fn maximize(&self, objective: impl Operand) {
        self.set_objective(objective, true);
    }

    /// The model so far, or the first mistake: a name used twice, an empty domain, a number that is not one, or an
    /// expression of another builder.
    pub fn build(&self) -> Result<Model, Error> {
        self.model.borrow().clone()
    }

    fn declare(&self, list: &mut Vec<Quantity>, name: &str, domain: Domain) -> Result<u32, Error> {
        if name.is_empty() || name.contains(char::is_control) {
            return Err(Error::invalid(format!("{name:?} cannot be a name")));
        }
        domain.check(name).map_err(Error::invalid)?;
        let name = Arc::<str>::from(name);
        if !self.names.borrow_mut().insert(name.clone()) {
            return Err(Error::invalid(format!("`{name}` is declared twice")));
        }
        let index = u32::try_from(list.len()).map_err(|_| Error::invalid("the model has too many names"))?;
        list.push(Quantity { name, domain });
        Ok(index)
    }

    fn set_objective(&self, objective: impl Operand, maximizes: bool) {
        let objective = self.number(objective).id;
        self.edit(|model| {
            (model.objective, model.maximizes) = (Some(objective), maximizes);
            Ok(())
        });
    }

    fn enter_all(&self, values: impl IntoIterator<Item: Operand>) -> Vec<Id> {
        values.into_iter().map(|value| self.number(value).id).collect()
    }

    fn call(&self, function: &str, arguments: &[Id]) -> Expr<'_> {
        self.make(|model| model.graph.call(function, arguments).map_err(Error::invalid))
    }

    fn make(&self, insert: impl FnOnce(&mut Model) -> Result<Id, Error>) -> Expr<'_> {
        Expr { builder: self, id: self.edit(insert).unwrap_or(self.pi) }
    }

    /// Changes the model, unless there has been a mistake.
    fn edit<T>(&self, change: impl FnOnce(&mut Model) -> Result<T, Error>) -> Option<T> {
        let mut state = self.model.borrow_mut();
        let model = state.as_mut().ok()?;
        // The graph encloses each constant as it is inserted.
        check_float_environment().and_then(|()| change(model)).map_err(|error| *state = Err(error)).ok()
    }
}
