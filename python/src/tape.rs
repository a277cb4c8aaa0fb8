//! Models from Python's expressions. They arrive as a flat list, operands first, so that depth costs no stack.

use std::collections::HashMap;
use std::sync::Arc;

use boxwood_frontend::{Comparison, Constraint, Domain, Expr, Formula, Graph, Logic, Model, Node, Number, Quantity};
use pyo3::prelude::*;

use crate::end::End;
use crate::error::{Failure, Result};

/// An operator, the earlier steps that are its operands, and a symbol's name or a number as a hexadecimal fraction.
pub type TapeEntry = (String, Vec<usize>, String);

/// Builds a model whose variables are the symbols, in order and unbounded.
///
/// Each `==`, `<=` and `<` is a constraint. A formula is made of `is==`, `is!=`, `is<=`, `is<`, `and` and `or`, and is
/// a constraint only under `require`. The objective is the step with that number, or the operand of `minimize` or
/// `maximize`.
pub fn build(steps: Vec<TapeEntry>, objective: Option<usize>) -> Result<Model> {
    boxwood_frontend::check_arithmetic().map_err(Failure::new)?;
    let mut model = Model::default();
    let mut values = Vec::<Expr>::with_capacity(steps.len());
    let (mut logic, mut formulas) = (Logic::default(), HashMap::<usize, Formula>::new());
    for (operator, places, text) in steps {
        let operands = places.iter().map(|&step| earlier(&values, step)).collect::<Result<Vec<_>>>()?;
        let formula = |operand: usize| {
            formulas.get(&places[operand]).copied().ok_or_else(|| Failure::new(format!("{operator:?} takes formulas")))
        };
        let made = match (&*operator, &*operands) {
            ("and", [_, _]) => Some(logic.and(formula(0)?, formula(1)?)),
            ("or", [_, _]) => Some(logic.or(formula(0)?, formula(1)?)),
            ("require", [_]) => Some(require(&mut model, &mut logic, formula(0)?)),
            (_, &[a, b]) => comparison(&mut model, &mut logic, &operator, a, b),
            _ => None,
        };
        if let Some(made) = made {
            formulas.insert(values.len(), made);
            // A formula has no value, but keeps its place in the list.
            values.push(operands[0]);
            continue;
        }
        values.push(match (&*operator, &*operands) {
            ("number", []) => model.graph.number(Number::from_str_radix(&text, 16).map_err(Failure::new)?),
            ("symbol", []) => {
                model.variables.push(Quantity { name: text.into(), domain: Domain::ENTIRE });
                model.graph.insert(Node::Variable(model.variables.len() as u32 - 1))
            }
            ("==", &[a, b]) => constrain(&mut model, a, Comparison::Equal, b),
            ("<=", &[a, b]) => constrain(&mut model, a, Comparison::AtMost, b),
            ("<", &[a, b]) => constrain(&mut model, a, Comparison::Below, b),
            ("minimize" | "maximize", &[a]) => {
                (model.objective, model.maximizes) = (Some(a), operator == "maximize");
                a
            }
            _ => operation(&mut model.graph, &operator, &operands).map_err(Failure::new)?,
        });
    }
    model.objective = objective.map(|step| earlier(&values, step)).transpose()?.or(model.objective);
    Ok(model)
}

/// The doubles on both sides of the constant that the last step computes.
#[pyfunction]
pub fn enclose_constant(steps: Vec<TapeEntry>) -> Result<End> {
    let last = steps.len().checked_sub(1);
    let model = build(steps, last)?;
    let value = model.objective.and_then(|expr| Domain::of_constant(&model.graph, expr));
    value.map(|value| End::of(value, 0)).ok_or_else(|| Failure::new("it is not a real constant"))
}

fn earlier(values: &[Expr], step: usize) -> Result<Expr> {
    values.get(step).copied().ok_or_else(|| Failure::new(format!("step {step} is used before it is computed")))
}

fn operation(graph: &mut Graph, operator: &str, operands: &[Expr]) -> std::result::Result<Expr, String> {
    Ok(match (operator, operands) {
        ("pi", []) => graph.insert(Node::Pi),
        ("neg", &[a]) => graph.neg(a),
        ("add", &[a, b]) => graph.add(a, b),
        ("sub", &[a, b]) => graph.sub(a, b),
        ("diff", &[a, by]) => graph.derivative(a, by),
        ("det", _) => {
            let rows: Vec<_> = operands.chunks(operands.len().isqrt().max(1)).map(<[_]>::to_vec).collect();
            graph.determinant(&rows)?
        }
        _ => graph.call(operator, operands)?,
    })
}

/// The formula of an operator such as `is<=`, if it is one.
fn comparison(model: &mut Model, logic: &mut Logic, operator: &str, left: Expr, right: Expr) -> Option<Formula> {
    let sign = operator.strip_prefix("is")?;
    let difference = model.graph.difference(left, right);
    let (expr, comparison) = match sign {
        "==" => (difference, Comparison::Equal),
        "!=" => model.graph.nonzero(difference),
        "<=" => (difference, Comparison::AtMost),
        "<" => (difference, Comparison::Below),
        _ => return None,
    };
    Some(logic.compare(expr, comparison))
}

fn require(model: &mut Model, logic: &mut Logic, formula: Formula) -> Formula {
    let source = Arc::<str>::from(logic.describe(model, formula).replace(char::is_control, " "));
    for (expr, comparison) in logic.rows(&mut model.graph, formula) {
        model.constraints.push(Constraint { expr, comparison, source: source.clone() });
    }
    formula
}

fn constrain(model: &mut Model, left: Expr, comparison: Comparison, right: Expr) -> Expr {
    let expr = model.graph.difference(left, right);
    let sign = match comparison {
        Comparison::Equal => "=",
        Comparison::AtMost => "<=",
        Comparison::Below => "<",
    };
    let show = |side| format!("{:.100}", model.graph.display(side, |symbol| model.name(symbol)));
    let source = format!("{} {sign} {}", show(left), show(right)).replace(char::is_control, " ");
    model.constraints.push(Constraint { expr, comparison, source: source.into() });
    expr
}
