//! A graph that counts the work done on it, so that a short text cannot ask for endless time or memory.

use boxwood_isa::{Binary, Unary};

use super::diagnostic::{Result, Span};
use super::limits::{MAX_ENTRIES, MAX_WORK, NODE_WORK, NUMBER_WORK};
use crate::{Expr, Graph, Node, Number, number};

#[derive(Default)]
pub struct Builder {
    pub graph: Graph,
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
        if self.work.saturating_add(steps) > MAX_WORK {
            return span.fail(format!("the model is too large: expanding it passes the limit of {MAX_WORK} steps"));
        }
        Ok(())
    }

    pub fn number(&mut self, value: impl Into<Number>) -> Expr {
        let (before, value) = (self.graph.len(), value.into());
        self.work += 1 + arithmetic_work(&value);
        let expr = self.graph.number(value);
        self.work += (self.graph.len() - before) * NUMBER_WORK;
        expr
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

    pub fn insert(&mut self, node: Node) -> Expr {
        let (nodes, operations) = (self.graph.len(), self.graph.operations());
        let expr = self.graph.insert(node);
        self.work += 1;
        if self.graph.operations() > operations {
            let work_on = |expr| self.graph.as_number(expr).map_or(0, arithmetic_work);
            self.work += NODE_WORK + work_on(expr);
            for operand in node.operands() {
                self.work += work_on(operand);
            }
            if self.graph.len() > nodes && self.graph.constant(expr).is_some() {
                self.work += NUMBER_WORK;
            }
        }
        expr
    }

    pub fn neg(&mut self, a: Expr) -> Expr {
        self.insert(Node::Neg(a))
    }

    pub fn add(&mut self, a: Expr, b: Expr) -> Expr {
        self.insert(Node::Add(a, b))
    }

    pub fn sub(&mut self, a: Expr, b: Expr) -> Expr {
        self.insert(Node::Sub(a, b))
    }

    pub fn mul(&mut self, a: Expr, b: Expr) -> Expr {
        self.binary(Binary::Mul, a, b)
    }

    pub fn div(&mut self, a: Expr, b: Expr) -> Expr {
        self.binary(Binary::Div, a, b)
    }

    pub fn unary(&mut self, op: Unary, a: Expr) -> Expr {
        self.insert(Node::Unary(op, a))
    }

    pub fn binary(&mut self, op: Binary, a: Expr, b: Expr) -> Expr {
        self.insert(Node::Binary(op, a, b))
    }

    pub fn chi(&mut self, condition: Expr, at_most_zero: Expr, above_zero: Expr) -> Expr {
        self.insert(Node::Chi(condition, at_most_zero, above_zero))
    }

    pub fn power(&mut self, base: Expr, exponent: i32) -> Expr {
        if exponent == 2 { self.unary(Unary::Sqr, base) } else { self.insert(Node::Power(base, exponent)) }
    }

    /// `a - b`, or just `a` if `b` is the number 0.
    pub fn difference(&mut self, a: Expr, b: Expr) -> Expr {
        if self.graph.as_number(b).is_some_and(Number::is_zero) { a } else { self.sub(a, b) }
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

/// Arithmetic on long fractions is dear.
fn arithmetic_work(value: &Number) -> usize {
    let words = number::bits(value) / 64;
    words * (16 + words / 4)
}
