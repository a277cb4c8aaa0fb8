//! A graph with a limit on work, so that a short text cannot ask for endless time or memory.

use std::ops::{Deref, DerefMut};

use super::diagnostic::{Fault, Result, Span};
use super::limits::{MAX_ENTRIES, MAX_WORK};
use crate::graph::NODE_WORK;
use crate::{Expr, Graph};

#[derive(Default)]
pub struct Builder {
    pub graph: Graph,
    /// The work beside the graph's own.
    work: usize,
    /// The small counts met so far, which a loop finds here faster than in the graph.
    counts: Vec<Option<Expr>>,
}

impl Builder {
    /// Counts work, and refuses it at this place if the total is past the limit.
    pub fn spend(&mut self, steps: usize, span: Span) -> Result<()> {
        self.afford(steps, span)?;
        self.work += steps;
        Ok(())
    }

    /// Refuses at once what is sure to pass the limit.
    pub fn afford(&self, steps: usize, span: Span) -> Result<()> {
        if (self.work + self.graph.work()).saturating_add(steps) > MAX_WORK { Err(too_large(span)) } else { Ok(()) }
    }

    /// Runs an operation that gives up once the graph's work passes the number that it is handed.
    pub fn within_limit<T>(&mut self, span: Span, run: impl FnOnce(&mut Graph, usize) -> Option<T>) -> Result<T> {
        run(&mut self.graph, MAX_WORK.saturating_sub(self.work)).ok_or_else(|| too_large(span))
    }

    /// The value of a counter.
    pub fn count(&mut self, value: i64) -> Expr {
        let Some(slot) = usize::try_from(value).ok().filter(|&slot| slot <= MAX_ENTRIES) else {
            self.work += NODE_WORK;
            return self.number(value);
        };
        if slot >= self.counts.len() {
            self.counts.resize(slot + 1, None);
        }
        let expr = self.counts[slot].unwrap_or_else(|| self.number(value));
        *self.counts[slot].insert(expr)
    }

    /// The value of a constant that is certainly an integer.
    pub fn as_integer(&self, expr: Expr) -> Option<i64> {
        let value = self.graph.constant(expr)?;
        let integer = value.lo() as i64;
        (value.lo() == value.hi() && integer as f64 == value.lo() && integer != i64::MAX).then_some(integer)
    }

    /// The nodes that an expression depends on, operands first.
    pub fn walk(&mut self, root: Expr, span: Span) -> Result<Vec<Expr>> {
        let nodes = self.graph.reachable([root]);
        self.spend(nodes.len() * NODE_WORK, span)?;
        Ok(nodes)
    }
}

fn too_large(span: Span) -> Fault {
    span.fault(format!("the model is too large: expanding it passes the limit of {MAX_WORK} steps"))
}

impl Deref for Builder {
    type Target = Graph;
    fn deref(&self) -> &Graph {
        &self.graph
    }
}

impl DerefMut for Builder {
    fn deref_mut(&mut self) -> &mut Graph {
        &mut self.graph
    }
}
