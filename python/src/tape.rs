//! Models from Python's expressions. They arrive as a flat list, operands first, so that depth costs no stack.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use boxwood::isa::Unary;
use boxwood_frontend::{Comparison, Constraint, Domain, Expr, Formula, Graph, Logic, Model, Node, Number, Parts};
use pyo3::prelude::*;

use crate::complex::{Complex, variable};
use crate::end::End;
use crate::error::{Failure, Result};

/// An operator, the earlier steps that are its operands, and a symbol's name or a number as a hexadecimal fraction.
pub type TapeEntry = (String, Vec<usize>, String);

/// Builds a model whose variables are the symbols, in order and unbounded. A `complex` symbol gives two.
///
/// Each `==`, `<=` and `<` is a constraint. A formula is made of `is==`, `is!=`, `is<=`, `is<`, `and` and `or`, and is
/// a constraint only under `require`. The objective is the step with that number, or the operand of `objective`.
/// `value` gives a constraint for its operand, or one for each part of a complex one.
pub fn build(steps: Vec<TapeEntry>, objective: Option<usize>, complex: &[String]) -> Result<Model> {
    boxwood_frontend::check_arithmetic().map_err(Failure::new)?;
    let mut tape = Tape::default();
    if !complex.is_empty() || steps.iter().any(|step| step.0 == "unit") {
        tape.complex = Some(Complex::new(&mut tape.model));
    }
    let complex: HashSet<_> = complex.iter().collect();
    for (operator, places, text) in steps {
        let value = match (&*operator, &mut tape.complex) {
            ("number", _) => tape.model.graph.number(Number::from_str_radix(&text, 16).map_err(Failure::new)?),
            ("symbol", Some(state)) if complex.contains(&text) => state.unknown(&mut tape.model, &text),
            ("symbol", _) => variable(&mut tape.model, &text),
            ("unit", Some(state)) => state.unit(),
            _ => tape.step(&operator, &places)?,
        };
        tape.values.push(value);
    }
    if let Some(step) = objective {
        tape.step("objective", &[step])?;
    }
    if let Some(state) = tape.complex {
        state.finish(&mut tape.model);
    }
    Ok(tape.model)
}

/// The doubles on both sides of the constant that the last step computes.
#[pyfunction]
pub fn enclose_constant(steps: Vec<TapeEntry>) -> Result<End> {
    let last = steps.len().checked_sub(1);
    let model = build(steps, last, &[])?;
    let value = model.objective.and_then(|expr| Domain::of_constant(&model.graph, expr));
    value.map(|value| End::of(value, 0)).ok_or_else(|| Failure::new("it is not a real constant"))
}

#[derive(Default)]
struct Tape {
    model: Model,
    /// The value of each step. One that has none, such as a formula, holds its first operand's.
    values: Vec<Expr>,
    logic: Logic,
    formulas: HashMap<usize, Formula>,
    complex: Option<Complex>,
}

impl Tape {
    fn step(&mut self, operator: &str, places: &[usize]) -> Result<Expr> {
        let earlier = |&step: &usize| self.values.get(step).copied();
        let operands = places.iter().map(earlier).collect::<Option<Vec<_>>>();
        let operands = operands.ok_or_else(|| Failure::new("a step is used before it is computed"))?;
        let formula = |operand: usize| {
            let known = self.formulas.get(&places[operand]).copied();
            known.ok_or_else(|| Failure::new(format!("{operator:?} takes formulas")))
        };
        match (operator, &*operands) {
            ("and" | "or", [_, _]) => {
                let join = if operator == "and" { Logic::and } else { Logic::or };
                let (a, b) = (formula(0)?, formula(1)?);
                self.formulas.insert(self.values.len(), join(&mut self.logic, a, b));
            }
            ("is==" | "is!=" | "is<=" | "is<", &[a, b]) => {
                let rows = self.rows(a, &operator[2..], b)?;
                let parts: Vec<_> = rows.into_iter().map(|(expr, sign)| self.logic.compare(expr, sign)).collect();
                let all = parts.into_iter().reduce(|a, b| self.logic.and(a, b));
                self.formulas.insert(self.values.len(), all.expect("a comparison has a row"));
            }
            ("require", [_]) => {
                let required = formula(0)?;
                let source = self.logic.describe(&self.model, required);
                let rows = self.logic.rows(&mut self.model.graph, required);
                self.record(rows, &source);
            }
            ("==" | "<=" | "<", &[a, b]) => self.constrain(a, operator, b)?,
            ("value", &[a]) => {
                let parts = self.parts(a)?;
                let written =
                    parts.written(&mut self.model.graph).into_iter().take(1 + usize::from(parts.im.is_some()));
                self.record(written.map(|part| (part, Comparison::Equal)).collect(), "a value");
            }
            ("objective", &[a]) => self.model.objective = Some(self.real(a)?),
            ("conj", &[a]) => {
                if let Some(complex) = &mut self.complex {
                    return complex.conjugate(&mut self.model.graph, a);
                }
            }
            ("sqrabs", &[a]) => return self.squared_size(a),
            ("re" | "im", &[a]) => return self.part(a, usize::from(operator == "im")),
            _ => return operation(&mut self.model.graph, operator, &operands).map_err(Failure::in_model),
        }
        Ok(operands[0])
    }

    fn constrain(&mut self, left: Expr, sign: &str, right: Expr) -> Result<()> {
        let rows = self.rows(left, sign, right)?;
        if let (Some(complex), "==") = (&mut self.complex, sign) {
            complex.equations.push(self.model.graph.difference(left, right));
        }
        let show = |side| format!("{:.100}", self.model.graph.display(side, |symbol| self.model.name(symbol)));
        self.record(rows, &format!("{} {} {}", show(left), sign.replace("==", "="), show(right)));
        Ok(())
    }

    fn record(&mut self, rows: Vec<(Expr, Comparison)>, source: &str) {
        let source = Arc::<str>::from(source.replace(char::is_control, " "));
        let constraint = |(expr, comparison)| Constraint { expr, comparison, source: source.clone() };
        self.model.constraints.extend(rows.into_iter().map(constraint));
    }

    /// The real rows that together say what a comparison does.
    fn rows(&mut self, left: Expr, sign: &str, right: Expr) -> Result<Vec<(Expr, Comparison)>> {
        let difference = self.model.graph.difference(left, right);
        let Parts { re, im } = self.parts(difference)?;
        Ok(match sign {
            "==" => re.into_iter().chain(im).map(|part| (part, Comparison::Equal)).collect(),
            "!=" => {
                let gap = if im.is_some() { self.model.graph.unary(Unary::Abs, difference) } else { difference };
                let gap = self.real(gap)?;
                vec![self.model.graph.nonzero(gap)]
            }
            "<=" => vec![(self.real(difference)?, Comparison::AtMost)],
            _ => vec![(self.real(difference)?, Comparison::Below)],
        })
    }

    fn parts(&mut self, expr: Expr) -> Result<Parts> {
        match &mut self.complex {
            Some(complex) => complex.parts(&mut self.model.graph, expr),
            None => Ok(Parts { re: Some(expr), im: None }),
        }
    }

    fn real(&mut self, expr: Expr) -> Result<Expr> {
        match self.parts(expr)? {
            Parts { re: Some(real), im: None } => Ok(real),
            _ => Err(Failure::in_model("a complex number has no order; take its `real`, `imag` or `abs`".into())),
        }
    }

    /// |z|², which unlike the square of `abs` is smooth at 0.
    fn squared_size(&mut self, expr: Expr) -> Result<Expr> {
        let (Parts { re, im }, graph) = (self.parts(expr)?, &mut self.model.graph);
        let squares: Vec<_> = re.into_iter().chain(im).map(|part| graph.unary(Unary::Sqr, part)).collect();
        Ok(squares.into_iter().reduce(|a, b| graph.add(a, b)).unwrap_or_else(|| graph.number(0)))
    }

    /// The real part (0) or the imaginary part (1), which is defined only where the other is too.
    fn part(&mut self, expr: Expr, which: usize) -> Result<Expr> {
        let parts = self.parts(expr)?;
        let graph = &mut self.model.graph;
        let written = parts.written(graph);
        let (kept, dropped) = (written[which], written[1 - which]);
        if graph.node(dropped).operands().next().is_none() {
            return Ok(kept);
        }
        let guard = graph.zero_where_defined(dropped);
        Ok(graph.add(kept, guard))
    }
}

fn operation(graph: &mut Graph, operator: &str, operands: &[Expr]) -> std::result::Result<Expr, String> {
    Ok(match (operator, operands) {
        ("pi", []) => graph.insert(Node::Pi),
        ("neg", &[a]) => graph.neg(a),
        ("add", &[a, b]) => graph.add(a, b),
        ("sub", &[a, b]) => graph.sub(a, b),
        ("diff", &[a, by]) if matches!(graph.node(by), Node::Variable(_)) => graph.derivative(a, by),
        ("diff", _) => return Err("a derivative is by a real symbol, and not by a complex one".into()),
        ("det", _) => {
            let rows: Vec<_> = operands.chunks(operands.len().isqrt().max(1)).map(<[_]>::to_vec).collect();
            graph.determinant(&rows)?
        }
        _ => graph.call(operator, operands)?,
    })
}
