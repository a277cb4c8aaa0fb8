//! Runs statements to build a [`Model`]: names are looked up, and loops, calls and matrices become scalars.

mod call;
mod complex;
mod constant;
mod constraint;
mod declare;
mod evaluate;
mod finish;
mod hint;
mod interval;
mod scope;
mod shown;
mod swept;
mod table;
mod value;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::Builder;
use super::diagnostic::{Result, Source, Span, Warnings, one_line};
use super::limits::{Nesting, TURN_WORK};
use super::syntax::{Context, Counter, Name, Statement};
use crate::read::names::{NameKey, Names};
use crate::{Expr, Logic, Model};
use scope::{Meaning, Scope};
use value::Value;

pub struct Expander<'a> {
    source: &'a Source<'a>,
    names: Names,
    build: Builder,
    logic: Logic,
    warnings: Warnings,
    nesting: Nesting,
    scope: Scope<'a>,
    /// The model so far. Its graph is still in `build`, and its parameters include every interval evaluated.
    model: Model,
    /// The exact ends of each parameter.
    intervals: Vec<interval::Ends>,
    /// The parameters that are one number and have no `*`, such as `n in [2, 2]`.
    point_parameters: FxHashSet<Expr>,
    /// The parameters that come from an interval with an uncertain bound, each with the place of that interval.
    loose_parameters: BTreeMap<Expr, Span>,
    /// Where each constraint was written.
    constraint_spans: Vec<Span>,
    /// Each declaration of variables, with the index of its first.
    declarations: Vec<(Span, usize)>,
    /// The variables that names stand for by being used, if the text may have such.
    free_variables: Option<FxHashMap<NameKey, Expr>>,
    /// For each temporary symbol, whether any turn of its loop used it.
    symbols: BTreeMap<Span, bool>,
    /// The counters of the loops that are running, outermost first.
    counters: Vec<(NameKey, i64)>,
    /// How many stand-ins for the arguments of functions there have been.
    placeholders: u32,
    /// The constant that is read as a parameter.
    swept: Option<swept::Swept>,
    complex: Option<complex::Complex<'a>>,
    /// The values to show, each with its name.
    shown: Vec<(Arc<str>, Expr)>,
}

impl<'a> Expander<'a> {
    pub fn new(source: &'a Source<'a>, context: Context, has_free_variables: bool) -> Self {
        let Context { names, build, warnings, nesting } = context;
        Self {
            source,
            names,
            build,
            logic: Logic::default(),
            warnings,
            nesting,
            scope: Scope::default(),
            model: Model::default(),
            intervals: Vec::new(),
            point_parameters: FxHashSet::default(),
            loose_parameters: BTreeMap::new(),
            constraint_spans: Vec::new(),
            declarations: Vec::new(),
            free_variables: has_free_variables.then(FxHashMap::default),
            symbols: BTreeMap::new(),
            counters: Vec::new(),
            placeholders: 0,
            swept: None,
            complex: None,
            shown: Vec::new(),
        }
    }

    pub fn run(&mut self, statements: &[Statement<'a>]) -> Result<()> {
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement<'a>) -> Result<()> {
        match *statement {
            Statement::Constant(constant) => self.constant(constant),
            Statement::Variable { declaration, domain, values } => self.variable_in_sweep(declaration, domain, values),
            Statement::Alias(name, term) => {
                let value = self.evaluate(term)?;
                self.declare(name, Meaning::Variable(value))
            }
            Statement::Function(function) => self.declare(function.name, Meaning::Function(function)),
            Statement::Objective { term, maximizes } => {
                let objective = Some(self.scalar(term).and_then(|value| self.real(value, term.span))?);
                if self.model.objective.is_none() {
                    (self.model.objective, self.model.maximizes) = (objective, maximizes);
                } else if (self.model.objective, self.model.maximizes) != (objective, maximizes) {
                    self.warnings.add(term.span, || "only the first objective is kept".into());
                }
                Ok(())
            }
            Statement::SymbolOrEquation(name, term, _) if self.is_new(name) => {
                let value = self.evaluate(term)?;
                self.scope.bind(name.key, name.span, Meaning::Local(value));
                Ok(())
            }
            Statement::Constraint(relation) | Statement::SymbolOrEquation(_, _, relation) => self.constrain(&relation),
            Statement::Loop(counter, body) => self.for_loop(counter, body),
        }
    }

    fn is_new(&self, name: Name) -> bool {
        self.scope.get(name.key).is_none() && !matches!(self.names.resolve(name.key), "pi" | "π")
    }

    fn for_loop(&mut self, counter: &Counter<'a>, body: &[Statement<'a>]) -> Result<()> {
        self.nesting.enter(counter.name.span)?;
        for count in self.counts(counter)? {
            let mark = self.bind_counter(counter, count)?;
            self.counters.push((counter.name.key, count));
            self.run(body)?;
            self.counters.pop();
            self.close_symbols(mark + 1);
            self.scope.truncate(mark);
        }
        self.nesting.leave();
        Ok(())
    }

    fn counts(&mut self, counter: &Counter<'a>) -> Result<RangeInclusive<i64>> {
        let (first, last) = (self.integer(&counter.first, "a bound")?, self.integer(&counter.last, "a bound")?);
        let turns = usize::try_from(last.saturating_sub(first).max(0)).unwrap_or(usize::MAX);
        self.build.afford(turns.saturating_mul(TURN_WORK), counter.name.span.to(counter.last.span))?;
        Ok(first..=last)
    }

    /// Binds a counter, and returns the size of the scope without it.
    fn bind_counter(&mut self, counter: &Counter<'a>, count: i64) -> Result<usize> {
        self.build.spend(TURN_WORK, counter.name.span.to(counter.last.span))?;
        let (mark, value) = (self.scope.len(), Value::Scalar(self.build.count(count)));
        self.scope.bind(counter.name.key, counter.name.span, Meaning::Local(value));
        Ok(mark)
    }

    /// Ends the temporary symbols above `mark`.
    fn close_symbols(&mut self, mark: usize) {
        while let Some(symbol) = self.scope.pop_above(mark) {
            *self.symbols.entry(symbol.span).or_default() |= symbol.used;
        }
    }

    /// A piece of the text, fit for a message.
    fn quote(&self, span: Span) -> String {
        one_line(span.of(self.source.text()))
    }
}
