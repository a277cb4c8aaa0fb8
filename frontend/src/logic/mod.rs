//! `and` and `or` of comparisons, and the rows of a [`Model`] that say the same.
//!
//! A model is a plain list of equations and inequalities. So `x = 1 or y = 2` becomes the one row `(x - 1)*(y - 2) =
//! 0`; `disjunction` has every shape. An alternative that is undefined at a point is false there, and leaves the others
//! to decide, so `definedness` first gives each of its rows a value everywhere.

mod definedness;
mod disjunction;

use std::collections::BTreeSet;
use std::fmt::Write;

use boxwood_isa::Unary;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Comparison, Expr, Graph, Model, Node};
use definedness::Definedness;

/// An expression, and how it compares with zero.
pub(crate) type Row = (Expr, Comparison);

/// How many characters of a formula a description shows.
const DESCRIBED: usize = 200;

/// A formula of a [`Logic`]. Its operands come before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Formula(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Connective {
    And,
    Or,
}

#[derive(Clone, Copy, Debug)]
enum Part {
    Row(Row),
    Join(Connective, Formula, Formula),
}

/// A store of formulas over the expressions of one graph. They can be very deep, so nothing here recurses.
#[derive(Debug, Default)]
pub struct Logic {
    parts: Vec<Part>,
    definedness: Definedness,
}

impl Logic {
    /// The formula that compares an expression with zero.
    pub fn compare(&mut self, expr: Expr, comparison: Comparison) -> Formula {
        self.push(Part::Row((expr, comparison)))
    }

    /// The formula that holds where both do.
    pub fn and(&mut self, a: Formula, b: Formula) -> Formula {
        self.push(Part::Join(Connective::And, a, b))
    }

    /// The formula that holds where at least one does.
    pub fn or(&mut self, a: Formula, b: Formula) -> Formula {
        self.push(Part::Join(Connective::Or, a, b))
    }

    /// Rows that all hold exactly where the formula does. There is at least one.
    pub fn rows(&mut self, graph: &mut Graph, root: Formula) -> Vec<(Expr, Comparison)> {
        self.rows_within(graph, root, usize::MAX).expect("there is no limit on work")
    }

    /// As [`rows`](Self::rows), unless the graph's work passes the limit.
    pub(crate) fn rows_within(&mut self, graph: &mut Graph, root: Formula, work_limit: usize) -> Option<Vec<Row>> {
        if let Part::Row(row) = self.parts[root.0] {
            return Some(vec![row]);
        }
        let mut lowered = FxHashMap::<Formula, Vec<Row>>::default();
        for choice in self.disjunctions(root) {
            let mut alternatives = Vec::new();
            for alternative in self.operands(choice, Connective::Or) {
                let mut rows = Vec::new();
                for conjunct in self.operands(alternative, Connective::And) {
                    match self.parts[conjunct.0] {
                        Part::Row((expr, comparison)) => rows.push((self.definedness.total(graph, expr), comparison)),
                        Part::Join(..) => rows.extend(&lowered[&conjunct]),
                    }
                    if graph.work() > work_limit {
                        return None;
                    }
                }
                alternatives.push(rows);
            }
            lowered.insert(choice, disjunction::any_of(graph, alternatives, work_limit)?);
        }
        let mut rows = Vec::new();
        for conjunct in self.operands(root, Connective::And) {
            match self.parts[conjunct.0] {
                Part::Row(row) => rows.push(row),
                Part::Join(..) => rows.extend(&lowered[&conjunct]),
            }
        }
        Some(rows)
    }

    /// The formula in the model language, cut short if it is long.
    pub fn describe(&self, model: &Model, root: Formula) -> String {
        enum Piece {
            Text(&'static str),
            Formula(Formula, Connective),
        }
        let (mut text, mut pending) = (String::new(), vec![Piece::Formula(root, Connective::Or)]);
        while text.len() < DESCRIBED
            && let Some(piece) = pending.pop()
        {
            match piece {
                Piece::Text(word) => text.push_str(word),
                Piece::Formula(formula, around) => match self.parts[formula.0] {
                    Part::Row(row) => describe_row(model, row, &mut text),
                    Part::Join(connective, a, b) => {
                        if (connective, around) == (Connective::Or, Connective::And) {
                            text.push('(');
                            pending.push(Piece::Text(")"));
                        }
                        let word = Piece::Text(if connective == Connective::And { " and " } else { " or " });
                        pending.extend([Piece::Formula(b, connective), word, Piece::Formula(a, connective)]);
                    }
                },
            }
        }
        if pending.is_empty() { text } else { text + "..." }
    }

    fn push(&mut self, part: Part) -> Formula {
        self.parts.push(part);
        Formula(self.parts.len() - 1)
    }

    /// The formulas that a run of one connective joins, each once, from left to right.
    fn operands(&self, root: Formula, connective: Connective) -> Vec<Formula> {
        let (mut found, mut stack, mut seen) = (Vec::new(), vec![root], FxHashSet::default());
        while let Some(formula) = stack.pop() {
            match self.parts[formula.0] {
                _ if !seen.insert(formula) => {}
                Part::Join(own, a, b) if own == connective => stack.extend([b, a]),
                _ => found.push(formula),
            }
        }
        found
    }

    /// The top of each run of `or` in a formula, inner ones first.
    fn disjunctions(&self, root: Formula) -> BTreeSet<Formula> {
        let (mut found, mut stack) = (BTreeSet::new(), vec![root]);
        while let Some(conjunction) = stack.pop() {
            for conjunct in self.operands(conjunction, Connective::And) {
                if matches!(self.parts[conjunct.0], Part::Join(..)) && found.insert(conjunct) {
                    stack.extend(self.operands(conjunct, Connective::Or));
                }
            }
        }
        found
    }
}

impl Graph {
    /// The row that holds where an expression is defined and not zero: `-abs(f) < 0`.
    #[doc(hidden)]
    pub fn nonzero(&mut self, expr: Expr) -> (Expr, Comparison) {
        let size = self.unary(Unary::Abs, expr);
        (self.neg(size), Comparison::Below)
    }
}

fn describe_row(model: &Model, (expr, comparison): Row, text: &mut String) {
    let negated = if let Node::Neg(operand) = model.graph.node(expr) { Some(model.graph.node(operand)) } else { None };
    let (expr, sign) = match (comparison, negated) {
        (Comparison::Equal, _) => (expr, "="),
        (Comparison::AtMost, _) => (expr, "<="),
        (Comparison::Below, Some(Node::Unary(Unary::Abs, operand))) => (operand, "!="),
        (Comparison::Below, _) => (expr, "<"),
    };
    let shown = model.graph.display(expr, |symbol| model.name(symbol));
    write!(text, "{shown:.100} {sign} 0").expect("a string takes any text");
}
