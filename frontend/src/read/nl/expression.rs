//! Expressions in prefix form. They can be very deep, so a stack stands in for recursion.

use boxwood_isa::Binary;
use rustc_hash::FxHashMap;

use super::Result;
use super::cursor::Cursor;
use super::operator::{Operator, read_operator};
use crate::graph::NODE_WORK;
use crate::logic::Row;
use crate::read::limits::MAX_WORK;
use crate::{Comparison, Expr, Graph, Node, Number};

/// Either kind may stand for the other: a truth is 1 or 0, and a number is true unless it is zero.
#[derive(Clone, Copy)]
pub enum Value {
    Number(Expr),
    Truth(Row),
}

/// The graph so far, and what each `v` stands for.
pub struct Expressions {
    pub graph: Graph,
    pub variables: Vec<Expr>,
    /// One past the last variable that an expression reads.
    pub nonlinear: usize,
    pub defined: FxHashMap<usize, Expr>,
}

impl Expressions {
    pub fn new(variables: usize) -> Self {
        let mut graph = Graph::default();
        let variables = (0..variables as u32).map(|index| graph.insert(Node::Variable(index))).collect();
        Self { graph, variables, nonlinear: 0, defined: FxHashMap::default() }
    }

    pub fn read(&mut self, cursor: &mut Cursor) -> Result<Value> {
        // Each waiting operator has the range of `values` that its operands are to fill.
        let (mut waiting, mut values) = (Vec::new(), Vec::new());
        loop {
            match cursor.letter() {
                Some(b'o') => {
                    let (operator, count) = read_operator(cursor)?;
                    waiting.push((operator, values.len()..values.len() + count));
                }
                letter => values.push(Value::Number(self.leaf(cursor, letter)?)),
            }
            while let Some((operator, operands)) = waiting.pop_if(|(_, operands)| operands.end == values.len()) {
                let value = self.apply(operator, &values[operands.clone()]).map_err(|fault| cursor.error(fault))?;
                values.truncate(operands.start);
                values.push(value);
                self.check_size(cursor, 0)?;
            }
            self.check_size(cursor, waiting.len() + values.len())?;
            cursor.end_record()?;
            if waiting.is_empty() {
                return Ok(values[0]);
            }
        }
    }

    /// Reads the index of a variable, which may be a defined one.
    pub fn variable(&mut self, cursor: &mut Cursor) -> Result<Expr> {
        let index = cursor.count()?;
        let known = self.variables.get(index).or_else(|| self.defined.get(&index));
        known.copied().ok_or_else(|| cursor.error(format!("there is no variable {index}, or it is not defined yet")))
    }

    pub fn check_size(&self, cursor: &Cursor, pending: usize) -> Result<()> {
        if self.graph.work() + pending * NODE_WORK > MAX_WORK {
            return Err(
                cursor.error(format!("the model is too large: reading it passes the limit of {MAX_WORK} steps"))
            );
        }
        Ok(())
    }

    pub fn exact(&mut self, finite: f64) -> Expr {
        self.graph.number(Number::try_from(finite).expect("a finite double is rational"))
    }

    pub fn number(&mut self, value: Value) -> Expr {
        match value {
            Value::Number(expr) => expr,
            Value::Truth(row) => {
                let (one, zero) = (self.graph.number(1), self.graph.number(0));
                self.graph.choose(row, one, zero)
            }
        }
    }

    pub fn truth(&mut self, value: Value) -> Row {
        match value {
            Value::Number(expr) => self.graph.nonzero(expr),
            Value::Truth(row) => row,
        }
    }

    fn leaf(&mut self, cursor: &mut Cursor, letter: Option<u8>) -> Result<Expr> {
        match letter {
            Some(b'n') => Ok(self.exact(cursor.finite()?)),
            Some(b's') => Ok(self.graph.number(cursor.short_integer()?)),
            Some(b'l') => Ok(self.graph.number(cursor.integer()?)),
            Some(b'v') => self.variable(cursor).inspect(|read| {
                self.nonlinear = self.nonlinear.max(self.variables.binary_search(read).map_or(0, |index| index + 1));
            }),
            _ => Err(cursor.unexpected("an operator, a number or a variable")),
        }
    }

    fn apply(&mut self, operator: Operator, operands: &[Value]) -> std::result::Result<Value, String> {
        let first = operands[0];
        Ok(match operator {
            Operator::Not => Value::Truth(match self.truth(first) {
                (expr, Comparison::Equal) => self.graph.nonzero(expr),
                (expr, Comparison::AtMost) => (self.graph.neg(expr), Comparison::Below),
                (expr, Comparison::Below) => (self.graph.neg(expr), Comparison::AtMost),
            }),
            Operator::And | Operator::Or => Value::Truth(self.join(matches!(operator, Operator::And), operands)),
            Operator::If => {
                let (test, then, otherwise) = (self.truth(first), self.number(operands[1]), self.number(operands[2]));
                Value::Number(self.graph.choose(test, then, otherwise))
            }
            _ => {
                let numbers: Vec<_> = operands.iter().map(|&operand| self.number(operand)).collect();
                calculate(&mut self.graph, operator, &numbers)?
            }
        })
    }

    /// `and` or `or`, where an operand need be defined only if those before it leave the answer open.
    fn join(&mut self, needs_all: bool, operands: &[Value]) -> Row {
        let rows: Vec<_> = operands.iter().map(|&operand| self.truth(operand)).collect();
        let joined = rows.into_iter().rev().reduce(|(later, comparison), test| {
            let (holds, fails) = (self.graph.satisfying(comparison), self.graph.number(1));
            let (inside, outside) = if needs_all { (later, fails) } else { (holds, later) };
            (self.graph.choose(test, inside, outside), comparison)
        });
        joined.expect("an operator has an operand")
    }
}

/// An operator whose operands are numbers.
fn calculate(graph: &mut Graph, operator: Operator, operands: &[Expr]) -> std::result::Result<Value, String> {
    let (a, b) = (operands[0], operands[operands.len() - 1]);
    Ok(Value::Number(match operator {
        Operator::Sum => operands[1..].iter().fold(a, |sum, &term| graph.add(sum, term)),
        Operator::Binary(op) => operands[1..].iter().fold(a, |left, &right| graph.binary(op, left, right)),
        Operator::Unary(op) => graph.unary(op, a),
        Operator::Sub => graph.sub(a, b),
        Operator::Neg => graph.neg(a),
        Operator::Power => graph.raise(a, b)?,
        Operator::Log10 => graph.call("log10", operands)?,
        Operator::Less => {
            let (excess, zero) = (graph.sub(a, b), graph.number(0));
            graph.binary(Binary::Max, excess, zero)
        }
        Operator::Compare(comparison) => return Ok(Value::Truth((graph.difference(a, b), comparison))),
        Operator::CompareReversed(comparison) => return Ok(Value::Truth((graph.difference(b, a), comparison))),
        Operator::Differ => {
            let gap = graph.difference(a, b);
            return Ok(Value::Truth(graph.nonzero(gap)));
        }
        Operator::Not | Operator::And | Operator::Or | Operator::If => unreachable!("its operands are truths"),
    }))
}
